//! How symbols compare, what that costs, and which way they are read.

mod cost;
mod digest;
mod direction;
mod equivalence;

pub(crate) use cost::Cost;
pub(crate) use digest::{DIGEST_BITS, MIXERS, digest};
pub(crate) use direction::{Backward, Direction, Forward};
pub(crate) use equivalence::sealed::Kind;
pub use equivalence::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};
pub(crate) use equivalence::{CASE_BIT, case_bit};

//! How symbols compare, what that costs, and which way they are read.

mod cost;
mod direction;
mod equivalence;
mod hash;

pub(crate) use cost::Cost;
pub(crate) use direction::{Backward, Direction, Forward};
pub(crate) use equivalence::sealed::Kind;
pub use equivalence::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};
pub(crate) use equivalence::{CASE_BIT, case_bit};
pub(crate) use hash::{HASH_BITS, MIXERS, hash_of};

//! How symbols compare, what a comparison costs, and which way a search reads them.
//!
//! A *symbol* is an item of a slice. The layers above are generic over its type `T`, a relation
//! `E: Equivalence<T>` and often a direction `D: Direction`. All that they ask about those types is known
//! at compile time, so each search is compiled with only the code that its types need.
//!
//! | module | contents |
//! | --- | --- |
//! | [`relation`] | the sealed trait through which the crate compares symbols |
//! | [`equivalence`] | the public trait [`Equivalence`], and the relations [`Exact`], [`By`] and [`ByKey`] |
//! | [`ascii_case`] | the relation [`IgnoreAsciiCase`] |
//! | [`cost`] | a guess at how expensive a type's `==` is |
//! | [`hash`] | symbols as numbers, and their hashes, for the lookups of a set |
//! | [`direction`] | reading forward or backward with the same code |

mod ascii_case;
mod cost;
mod direction;
mod equivalence;
mod hash;
mod relation;

pub use ascii_case::{IgnoreAsciiCase, TextUnit};
pub use equivalence::{By, ByKey, Equivalence, Exact};

pub(crate) use ascii_case::{CASE_BIT, case_bit};
pub(crate) use cost::Cost;
pub(crate) use direction::{Backward, Direction, Forward};
pub(crate) use hash::{HASH_BITS, MIXERS, hash_of};
pub(crate) use relation::Kind;

//! Finds a slice inside a slice, for any `T: Eq`: fast, safe, and never quadratic.
//!
//! ```
//! use eqfind::Finder;
//!
//! assert_eq!(eqfind::find(b"one two three", b"two"), Some(4));
//! assert_eq!(eqfind::rfind(&["to", "be", "or", "not", "to", "be"], &["to", "be"]), Some(4));
//!
//! let finder = Finder::ignore_ascii_case("chapter");
//! assert!(finder.find_iter(b"CHAPTER 1, chapter 2").eq([0, 11]));
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | search once | [`find`], [`rfind`], [`contains`], or the methods of [`SliceSearch`] |
//! | visit the matches | [`find_iter`], [`rfind_iter`], [`find_overlapping_iter`] |
//! | search many haystacks, split or replace | [`Finder`], and [`FinderRev`] from the right |
//! | decide what is equal | [`Finder::by`], [`Finder::by_key`], [`Finder::ignore_ascii_case`] |
//! | search input that arrives in chunks | [`StreamFinder`] |
//! | study a word's periods | [`factorize`], [`local_period`] |
//!
//! Offsets start at 0 and count symbols. `n` is the haystack's length and `m` the needle's. Where
//! [`str`] defines an answer, ours is the same, so the empty needle matches at each of `0..=n`.
//!
//! # Guarantees
//!
//! - Every operation takes O(n + m) time, a whole iteration and a whole stream included.
//! - Preparing a needle takes O(m) memory for a moment, and none on the heap up to 64 symbols. A
//!   prepared search allocates nothing, apart from the result of `replace`.
//! - If `==` or a relation is not an equivalence, offsets are unspecified. They still lie in range,
//!   and the call returns without a panic.
//!
//! A search is for one needle at a time, and there is no Unicode case folding.
//!
//! # Features
//!
//! `simd`, on by default, scans `char` and integers of up to 64 bits with the best vector
//! instructions that the processor has, also when called from generic code. It needs std. Without it
//! the crate is `no_std` with `alloc`, and has no dependencies.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(test)]
extern crate self as eqfind;

mod borders;
mod compare;
mod direction;
mod equivalence;
mod factorization;
mod finder;
mod finder_rev;
mod instrument;
mod iter;
mod needle;
mod one_call;
mod opening;
mod prepared;
#[cfg(feature = "simd")]
mod primitive;
/// Without the `simd` feature a primitive is a type like any other.
#[cfg(not(feature = "simd"))]
mod primitive {
    pub(crate) fn bytes<T>(_: &[T]) -> Option<&[u8]> {
        None
    }

    pub(crate) fn value<T>(_: &T) -> Option<u64> {
        None
    }
}
mod query;
mod scan;
mod search;
mod slice_search;
mod split;
mod stream;
#[cfg(test)]
mod tests;
mod two_way;

pub use equivalence::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};
pub use factorization::{Factorization, factorize, factorize_by, local_period};
pub use finder::Finder;
pub use finder_rev::FinderRev;
pub use iter::{FindIter, FindOverlappingIter, RFindIter};
pub use one_call::{contains, find, find_iter, find_overlapping_iter, rfind, rfind_iter};
pub use slice_search::SliceSearch;
pub use split::{Split, SplitN};
pub use stream::{StreamFinder, StreamMatches};

/// Compiles and runs the code in the manual.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/guide.md")]
struct Manual;

//! Finds a slice inside a slice, for any `T: Eq`: fast, and never quadratic.
//!
//! ```
//! use eqfind::{FinderSet, TextFinder};
//!
//! assert_eq!(eqfind::find(b"one two three", b"two"), Some(4));
//! assert_eq!(eqfind::rfind(&["to", "be", "or", "not", "to", "be"], &["to", "be"]), Some(4));
//!
//! let finder = TextFinder::ignore_case("глава");
//! assert!(finder.find_iter("ГЛАВА 1, глава 2").eq([0..10, 14..24]));
//!
//! let line_ends = FinderSet::new(["\n", "\r\n"]);
//! assert!(line_ends.split(b"a\r\nb\nc").eq([b"a", b"b", b"c"]));
//! ```
//!
//! | to | use |
//! | --- | --- |
//! | search once | [`find`], [`rfind`], [`contains`], or the methods of [`SliceSearch`] |
//! | visit the matches | [`find_iter`], [`rfind_iter`], [`find_overlapping_iter`] |
//! | search many haystacks, split or replace | [`Finder`], and [`FinderRev`] from the right |
//! | decide what is equal | [`Finder::by`], [`Finder::by_key`], [`Finder::ignore_ascii_case`] |
//! | search a `str`, also ignoring case in every script | [`TextFinder`] |
//! | search for several needles | [`FinderSet`], or [`TextSet`] in a `str` |
//! | stop at the first end, or mask each secret | a set with a [`MatchKind`] |
//! | search input that arrives in chunks | [`StreamFinder`] for offsets, [`Splitter`] or [`TextSplitter`] for the text too |
//! | read up to a needle, or rewrite from a reader to a writer | `Finder::read_until`, `FinderSet::replace_stream` |
//! | study a word's periods | [`factorize`], [`local_period`] |
//!
//! Offsets start at 0 and count symbols, or bytes in a `str`. `n` is the haystack's length and `m`
//! the needle's. Where [`str`] defines an answer, ours is the same, so the empty needle matches at
//! each of `0..=n`.
//!
//! # Guarantees
//!
//! - Every operation on one needle takes O(n + m) time, a whole iteration and a whole stream
//!   included. A set of needles, of M symbols in all, takes O(n + M) on primitives, and
//!   at most k times that for k needles of other symbols.
//! - Preparing a [`Finder`] takes O(m) memory for a moment, and none on the heap up to 64 symbols.
//!   Its searches, and those of a [`TextFinder`], allocate nothing but the result of `replace`.
//! - If `==` or a relation is not an equivalence, offsets are unspecified. They still lie in range,
//!   and the call returns without a panic.
//!
//! # Features
//!
//! `simd`, on by default, scans integers, `char` and a few other primitives with the best vector
//! instructions that the processor has, or else a word at a time, also when called from generic
//! code. Without it the crate forbids unsafe code and has no dependencies.
//!
//! `std`, on by default, adds the methods for readers and writers. Without it the crate is `no_std`
//! with `alloc`.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![deny(unsafe_code, clippy::undocumented_unsafe_blocks)]
#![warn(missing_docs)]

#[cfg(target_pointer_width = "16")]
compile_error!("eqfind needs pointers of 32 bits or more");

extern crate alloc;
#[cfg(test)]
extern crate self as eqfind;
#[cfg(any(feature = "std", fuzzing))]
extern crate std;

// From the bottom up: each layer uses only those before it. Rustdoc lists methods in this order too.
mod factorization;
mod vector;

mod symbol;

mod query;

mod scan;

mod engine;

mod set;
mod stream;

mod text;

mod api;

mod instrument;
#[cfg(test)]
mod tests;

pub use api::finder::Finder;
pub use api::finder_rev::FinderRev;
pub use api::iter::{FindIter, FindOverlappingIter, IntoFindIter, RFindIter};
pub use api::one_call::{contains, find, find_iter, find_overlapping_iter, rfind, rfind_iter};
pub use api::slice_search::SliceSearch;
pub use api::split::{Split, SplitN};
pub use factorization::{Factorization, factorize, factorize_by, local_period};
pub use set::{FinderSet, Match, MatchKind, Piece, Pieces, SetMatches, SetSplit, Splitter};
pub use stream::{IterMatches, StreamFinder, StreamMatches};
pub use symbol::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};
pub use text::{TextFinder, TextMatches, TextSplit};
pub use text::{TextPiece, TextPieces, TextSet, TextSetMatches, TextSetSplit, TextSplitter};

/// Exists only in a fuzzer's build, and is no part of the interface.
#[cfg(fuzzing)]
#[doc(hidden)]
pub fn choose_level(choice: u8) {
    vector::choose_level(choice);
}

/// Compiles and runs the code in the manual.
#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/guide.md")]
struct Manual;

//! Finds a slice inside a slice in linear time, for any `T: Eq`.
//!
//! `windows(needle.len()).position(..)` compares the needle afresh at each position, so on repetitive
//! input it is quadratic. The two-way search of Crochemore and Perrin is linear. It cuts the needle at a
//! *critical point* and compares from there, which lets it skip ahead after a mismatch with no table. The
//! usual way to find that point picks the suffix that sorts last, and so needs `Ord`. This crate finds it
//! with `==` alone, by Algorithm 2 of D. Kosolobov's
//! [*Finding the Leftmost Critical Factorization on Unordered Alphabet*][paper].
//! [`factorize`] is that algorithm, and [`find`] is the search that it makes possible.
//!
//! ```text
//! needle           a   b   b | a   a   b   b   a     It repeats every 4 symbols: its period is 4.
//! local period   1   3   1   4   1   4   1   3
//!                            ^ The critical point is the first cut whose local period is also 4.
//! ```
//!
//! The *local period* of a cut is the length of the shortest block that stands on both sides of it, where
//! the block may overhang the needle's ends: `(a)abb|aabb`.
//!
//! [paper]: https://arxiv.org/abs/1509.01018
//!
//! # Examples
//!
//! ```
//! let factorization = eqfind::factorize(b"abbaabba");
//! assert_eq!((factorization.critical_point(), factorization.period()), (3, 4)); // abb|aabba
//!
//! #[derive(PartialEq, Eq)] // No Ord, Hash or Clone.
//! enum Step { Left, Right }
//! use Step::{Left, Right};
//! assert_eq!(eqfind::find(&[Left, Left, Right, Left], &[Right, Left]), Some(2));
//! ```
//!
//! The crate also searches text ignoring case, and for many needles at once.
//!
//! ```
//! use eqfind::{FinderSet, TextFinder};
//!
//! let finder = TextFinder::ignore_case("глава");
//! assert!(finder.find_iter("ГЛАВА 1, глава 2").eq([0..10, 14..24]));
//!
//! let line_ends = FinderSet::new(["\n", "\r\n"]);
//! assert!(line_ends.split(b"a\r\nb\nc").eq([b"a", b"b", b"c"]));
//! ```
//!
//! # Symbols and primitives
//!
//! A search looks for a *needle* in a *haystack*. Both are slices, and their items are *symbols*:
//! bytes, token ids, words or values of your own type. `n` is the haystack's length and `m` the
//! needle's. Offsets start at 0 and count symbols, or bytes in a `str`. Where [`str`] defines an answer,
//! ours is the same, so the empty needle matches at each of `0..=n`, or at each character boundary. In a
//! set it never matches.
//!
//! The *primitives* are the symbols that the crate knows to be equal exactly when their bytes are: the
//! integers, `char`, `bool`, `NonZero` of `u8` to `u64` and `usize`, and byte arrays of length 2, 4, 8
//! and 16. It scans them with vector instructions, also when it is called from generic code, and a set
//! can hash them. Without the feature `simd`, no type is a primitive.
//!
//! # What to use
//!
//! | to | use |
//! | --- | --- |
//! | find a word's critical point and its periods | [`factorize`], [`factorize_by`], [`local_period`] |
//! | search once | [`find`], [`rfind`], [`contains`], or the methods of [`SliceSearch`] |
//! | visit the matches | [`find_iter`], [`rfind_iter`], [`find_overlapping_iter`] |
//! | search many haystacks, split or replace | [`Finder`], and [`FinderRev`] from the right |
//! | decide what is equal | [`Finder::by`], [`Finder::by_key`], [`Finder::ignore_ascii_case`] |
//! | search a `str`, also ignoring case in every script | [`TextFinder`] |
//! | search for several needles | [`FinderSet`], or [`TextSet`] in a `str` |
//! | stop at the match that ends first, or mask secrets that overlap | a set with a [`MatchKind`] |
//! | search input that arrives in chunks | [`StreamFinder`] for offsets, [`Splitter`] or [`TextSplitter`] for the text too |
//! | read up to a needle, or rewrite from a reader to a writer | `Finder::read_until`, `FinderSet::replace_stream` (feature `std`) |
//!
//! # Guarantees
//!
//! - Every operation on one needle takes O(n + m) time, a whole iteration and a whole stream
//!   included.
//! - For a set of k needles with M symbols in all, building and searching take O((n + M) log k) time
//!   on primitives, whoever chose the needles. On other symbols they take at most k times that.
//!   Listing overlapping matches also takes a step for each.
//! - Preparing a [`Finder`] takes O(m) memory for a moment, and none on the heap up to 64 symbols.
//!   Its searches, and those of a [`TextFinder`], allocate nothing but the result of `replace`.
//! - If `==`, or a function given in its place, is not an equivalence, offsets are unspecified.
//!   They still lie in range, and the call returns without a panic.
//!
//! # Features
//!
//! `simd`, on by default, recognizes primitives, and scans them with the best vector instructions that
//! the processor has, or else a word at a time. Without it the crate forbids unsafe code and has no
//! dependencies.
//!
//! `std`, on by default, adds `read_until` and `replace_stream`. Without it the crate is `no_std`
//! with `alloc`.

#![cfg_attr(not(test), no_std)]
#![cfg_attr(not(feature = "simd"), forbid(unsafe_code))]
#![cfg_attr(docsrs, feature(doc_cfg))]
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
mod instrument;
mod vector;

mod symbol;

mod query;

mod prefilter;
mod scan;

mod engine;

mod set;
mod stream;

mod text;

mod api;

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
pub fn choose_instruction_set(choice: u8) {
    vector::choose_instruction_set(choice);
}

/// Compiles and runs the code in the manual.
#[cfg(all(doctest, feature = "std"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/guide.md")]
struct Manual;

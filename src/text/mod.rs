//! Searches in a `str`, exactly or ignoring case.
//!
//! An exact search is a search for bytes. Ignoring case is harder, because equal characters may
//! differ in length: `k` has one byte, and the Kelvin sign has three. A *spelling* of a needle is a
//! string that equals it when case is ignored. The haystack is never converted as a whole, and all
//! offsets refer to the original.
//!
//! | module | job |
//! | --- | --- |
//! | [`case`] | tells which characters are equal |
//! | [`finder`], [`iter`] | the public [`TextFinder`] for one needle, and its iterators |
//! | [`bytes`] | searches for one needle exactly, or in any ASCII case |
//! | [`folded`] | searches for one needle in any case |
//! | [`word_search`] | keeps the occurrences of one needle that are whole words |
//! | [`options`] | names the options that finders and sets share |
//! | [`set`] | the public [`TextSet`] for several needles, its iterators and its splitter |
//!
//! Searches and constructors that are not generic are `#[inline]`. They are then compiled, with their
//! kernels, only for a program that calls them.

mod bytes;
mod case;
mod finder;
mod folded;
mod iter;
mod options;
mod set;
mod word_search;

pub use finder::TextFinder;
pub use iter::{TextMatches, TextSplit};
pub use set::{
    TextPiece, TextPieces, TextSet, TextSetMatches, TextSetMatchesAt, TextSetSplit, TextSplitter,
};

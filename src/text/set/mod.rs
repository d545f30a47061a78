//! Searches for several needles in a `str`, exactly or in any case.
//!
//! The search is that of [`crate::set`], on the bytes of UTF-8. This module adds what a `str`
//! needs: matches that lie on character boundaries, and case folding that may change a character's
//! length.
//!
//! | module | job |
//! | --- | --- |
//! | [`finder`] | the public [`TextSet`], and its iterators |
//! | [`splitter`] | the public [`TextSplitter`], for text that arrives in chunks |
//! | [`index`] | builds the trie and the prefilter, and applies them to a `str` |
//! | [`folding`] | lets the trie read a text as if each character were folded |
//! | [`prefixes`] | lists the first bytes of each spelling, for the prefilter |

mod finder;
mod folding;
mod index;
mod prefixes;
mod splitter;

pub use finder::{TextSet, TextSetMatches, TextSetMatchesAt, TextSetSplit};
pub use splitter::{TextPiece, TextPieces, TextSplitter};

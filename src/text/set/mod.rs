//! Searches for several needles in a `str`, exactly or in any case.
//!
//! The search is that of [`crate::set`], on the bytes of UTF-8. A [`TextSet`] has an [`index`] with
//! a trie and a prefilter, and its [`reader`] tells the set's cursor how to apply them to a `str`.
//! The iterators and the splitter are thin wrappers of that cursor. All that is needed to ignore
//! case is in [`folding`].

mod finder;
mod folding;
mod index;
mod iter;
mod reader;
mod splitter;
mod string_list;

pub use finder::TextSet;
pub use iter::{TextSetMatches, TextSetMatchesAt, TextSetSplit};
pub use splitter::{TextPiece, TextPieces, TextSplitter};

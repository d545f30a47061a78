//! Searches for several needles at once, in slices and in streams.
//!
//! The needles form a [`trie`]. A [`cursor`] moves through the haystack from left to right: the
//! [`prefilter`] proposes candidate starts, and the trie verifies them. The iterators are thin
//! wrappers of a cursor. A splitter also has a [`hold_back`], which keeps the input that the next
//! chunk may turn into a match.
//!
//! The cursor and the hold-back see a set only as a [`NeedleSet`](needle_set::NeedleSet), so they
//! serve both [`FinderSet`] and [`TextSet`](crate::TextSet). Each row below uses only the rows
//! under it.
//!
//! | modules | job |
//! | --- | --- |
//! | `replace_stream` | replaces matches on the way from a set to a writer |
//! | [`finder`], [`iter`], [`splitter`], [`pieces`] | the public types for slices |
//! | [`hold_back`] | carries a search from chunk to chunk |
//! | [`cursor`] | goes from match to match in one text |
//! | [`anchored`] | finds the matches at one given start |
//! | [`choice`] | chooses a match among the needles along a path |
//! | [`set`] | says what a cursor needs from a set |
//! | [`rule`] | pairs a match kind with its table |
//! | [`trie`] | tells which needles match at a start |
//! | [`prefilter`] | rules out most starts |
//! | [`matches`](mod@matches), [`limit`] | define a match, and the maximum size of a set |

pub(crate) mod anchored;
pub(crate) mod cursor;
mod finder;
pub(crate) mod hold_back;
mod iter;
pub(crate) mod limit;
mod matches;
pub(crate) mod needle_set;
pub(crate) mod prefilter;
#[cfg(feature = "std")]
mod replace_stream;
pub(crate) mod rule;
mod splitter;
pub(crate) mod trie;

pub use finder::FinderSet;
pub(crate) use finder::expect_one_for_each;
pub use iter::{SetMatches, SetMatchesAt, SetSplit};
pub use matches::Match;
pub use rule::MatchKind;
pub use splitter::{Piece, Pieces, Splitter};

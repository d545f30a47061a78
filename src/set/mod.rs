//! Searches for several needles at once, in slices and in streams.
//!
//! The needles form a [`trie`]. A [`cursor`] moves through the haystack from left to right: the
//! [`prefilter`] proposes candidate starts, the trie tells which needles match there, and the
//! [`rule`] takes one of them as a [`Match`]. The iterators are thin wrappers of a cursor. A
//! splitter also has a [`hold_back`], which keeps the input that the next chunk may turn into a
//! match.
//!
//! | question | module |
//! | --- | --- |
//! | How does a candidate become a match, and why is that linear? Start here. | [`cursor`] |
//! | Which starts are worth verifying? | [`prefilter`] |
//! | Which needles match at a start? | [`trie`] |
//! | Which of those does a set take? | [`rule`] |
//! | What does a splitter hold back? | [`hold_back`] |
//! | What matches at one given start? | [`anchored`] |
//! | How does one search serve both a [`FinderSet`] and a [`TextSet`](crate::TextSet)? | [`needle_set`] |
//! | What can a user call, for slices? | [`finder`], [`iter`], [`splitter`], `replace_stream` |

pub(crate) mod anchored;
pub(crate) mod cursor;
mod finder;
pub(crate) mod hold_back;
mod iter;
pub(crate) mod needle_set;
pub(crate) mod prefilter;
#[cfg(feature = "std")]
mod replace_stream;
pub(crate) mod rule;
mod splitter;
pub(crate) mod trie;

use core::ops::Range;

pub use finder::FinderSet;
pub(crate) use finder::expect_one_for_each;
pub use iter::{SetMatches, SetMatchesAt, SetSplit};
pub use rule::MatchKind;
pub use splitter::{Piece, Pieces, Splitter};

/// The place where a needle of a [`FinderSet`] or a [`TextSet`](crate::TextSet) occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    /// The needle's place in the list that the set was made from.
    needle: usize,
    /// The offset of the first symbol.
    start: usize,
    /// The offset just past the last symbol.
    end: usize,
}

impl Match {
    /// Returns the needle's place in the list that the set was made from.
    #[inline]
    #[must_use]
    pub fn needle(&self) -> usize {
        self.needle
    }

    /// Returns the offset of the match's first symbol.
    #[inline]
    #[must_use]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Returns the offset just past the match's last symbol.
    #[inline]
    #[must_use]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Returns the range from the match's start to its end.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Returns the length of the match in the haystack, which is never 0.
    #[inline]
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "a match is never empty")]
    pub fn len(&self) -> usize {
        self.end - self.start
    }
}

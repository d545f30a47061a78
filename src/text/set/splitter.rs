//! A set that cuts a stream of `str`s into text and matches.

use alloc::string::String;
use core::fmt;
use core::iter::FusedIterator;

use super::TextSet;
use super::folding::OffsetMap;
use crate::set::hold_back::{Cuts, HoldBack};

/// A part of a stream, as a [`TextSplitter`] hands it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextPiece<'a> {
    /// Text that is in no match. It is never empty, and another may follow it.
    Text(&'a str),
    /// A match.
    Match {
        /// The needle's place in the list that the set was made from.
        needle: usize,
        /// The match as the input has it.
        text: &'a str,
    },
}

/// As a [`Splitter`](crate::Splitter), for `str`s. Made by [`TextSet::into_splitter`].
///
/// # Examples
///
/// ```
/// use eqfind::{TextPiece, TextSet};
///
/// let mut splitter = TextSet::ignore_case(["straße"]).into_splitter();
/// assert!(splitter.push("Die STRA").eq([TextPiece::Text("Die ")]));
/// assert!(splitter.push("ẞE").eq([TextPiece::Match { needle: 0, text: "STRAẞE" }]));
/// ```
#[derive(Clone)]
pub struct TextSplitter {
    set: TextSet,
    hold_back: HoldBack<String, OffsetMap>,
}

impl TextSplitter {
    #[inline]
    pub(super) fn new(set: TextSet) -> Self {
        Self { set, hold_back: HoldBack::default() }
    }

    /// Takes the next chunk, and yields all that no later input can change.
    ///
    /// Dropping the iterator early discards the rest of its pieces, and the stream goes on.
    #[inline]
    pub fn push<'a>(&'a mut self, chunk: &'a str) -> TextPieces<'a> {
        TextPieces { set: &self.set, cuts: self.hold_back.cut(&self.set, chunk, true) }
    }

    /// Ends the input, and yields the pieces of what was held back. A new stream may follow.
    #[inline]
    pub fn finish(&mut self) -> TextPieces<'_> {
        TextPieces { set: &self.set, cuts: self.hold_back.cut(&self.set, "", false) }
    }

    /// What is held back, as in [`Splitter::pending`](crate::Splitter::pending). **It may contain
    /// whole matches**, unless the kind is [`Earliest`](crate::MatchKind::Earliest).
    #[inline]
    #[must_use]
    pub fn pending(&self) -> &str {
        self.hold_back.pending()
    }

    /// Discards what is held back, to start a new stream. O(1).
    #[inline]
    pub fn reset(&mut self) {
        self.hold_back.reset();
    }
}

impl fmt::Debug for TextSplitter {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("TextSplitter", formatter).field("pending", &self.pending()).finish()
    }
}

/// The pieces that a chunk completes. Made by [`TextSplitter::push`] and [`TextSplitter::finish`].
///
/// Dropping it searches the rest of the chunk, and discards those pieces.
#[must_use = "dropping the pieces discards them"]
pub struct TextPieces<'a> {
    set: &'a TextSet,
    cuts: Cuts<'a, str, OffsetMap>,
}

impl<'a> Iterator for TextPieces<'a> {
    type Item = TextPiece<'a>;

    #[inline]
    fn next(&mut self) -> Option<TextPiece<'a>> {
        Some(match self.cuts.next(self.set)? {
            (text, Some(needle)) => TextPiece::Match { needle, text },
            (text, None) => TextPiece::Text(text),
        })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.cuts.most())
    }
}

impl FusedIterator for TextPieces<'_> {}

impl Drop for TextPieces<'_> {
    #[inline]
    fn drop(&mut self) {
        self.cuts.discard(self.set);
    }
}

impl fmt::Debug for TextPieces<'_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("TextPieces", formatter).finish_non_exhaustive()
    }
}

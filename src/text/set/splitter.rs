//! The public splitter, which splits a stream of `str`s into text and matches.
//!
//! A [`TextSplitter`] pairs a set with a [`HoldBack`], whose [module](crate::set::hold_back)
//! explains how it works.

use alloc::string::String;
use core::fmt;
use core::iter::FusedIterator;

use super::TextSet;
use super::folding::OriginalOffsets;
use crate::set::hold_back::{ChunkPiece, ChunkPieces, HoldBack};
use crate::symbol::{COMPLETE, PARTIAL};

/// A part of a stream, as a [`TextSplitter`] yields it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TextPiece<'a> {
    /// Text that is in no match. This piece is never empty, and another `Text` may follow it.
    Text(&'a str),
    /// A match.
    Match {
        /// The needle's place in the list that the set was made from.
        needle: usize,
        /// The match as the input has it.
        text: &'a str,
    },
}

/// Splits `str`s that arrive in chunks into text and matches, as a [`Splitter`](crate::Splitter)
/// does for slices. Made by [`TextSet::into_splitter`].
///
/// If only [whole words](TextSet::whole_words_by) match, the splitter also holds back a match that
/// ends in a word character, until the next character or [`finish`](Self::finish). A word may go on
/// from one chunk to the next, but not across `finish` or [`reset`](Self::reset).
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
    /// The needles to search for.
    set: TextSet,
    /// The pending input, and the state of the search.
    hold_back: HoldBack<String, OriginalOffsets>,
}

impl TextSplitter {
    /// Returns a splitter at the start of a stream.
    #[inline]
    pub(super) fn new(set: TextSet) -> Self {
        Self { set, hold_back: HoldBack::default() }
    }

    /// Takes the next chunk, and yields the pieces of all the input that is not
    /// [pending](Self::pending).
    ///
    /// Dropping the iterator early discards the rest of its pieces, and the stream goes on.
    #[inline]
    pub fn push<'a>(&'a mut self, chunk: &'a str) -> TextPieces<'a> {
        TextPieces {
            set: &self.set,
            remaining: self.hold_back.begin_chunk(&self.set, chunk, PARTIAL),
        }
    }

    /// Ends the input, and yields the pieces of the pending input. A new stream may follow.
    #[inline]
    pub fn finish(&mut self) -> TextPieces<'_> {
        TextPieces {
            set: &self.set,
            remaining: self.hold_back.begin_chunk(&self.set, "", COMPLETE),
        }
    }

    /// Returns the input that is held back, as [`Splitter::pending`](crate::Splitter::pending)
    /// does. **It may contain complete matches**, unless the kind is
    /// [`Earliest`](crate::MatchKind::Earliest) and the set does not ask for whole words.
    #[inline]
    #[must_use]
    pub fn pending(&self) -> &str {
        self.hold_back.pending()
    }

    /// Discards the pending input, to start a new stream. O(1).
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
/// Dropping the iterator searches the rest of the chunk, and discards the remaining pieces.
#[must_use = "dropping the pieces discards them"]
pub struct TextPieces<'a> {
    /// The needles to search for.
    set: &'a TextSet,
    /// The pieces that have not been yielded.
    remaining: ChunkPieces<'a, str, OriginalOffsets>,
}

impl<'a> Iterator for TextPieces<'a> {
    type Item = TextPiece<'a>;

    #[inline(always)] // A call would be a large part of the work on a small chunk.
    fn next(&mut self) -> Option<TextPiece<'a>> {
        let ChunkPiece { text, needle } = self.remaining.next(self.set)?;
        Some(match needle {
            Some(needle) => TextPiece::Match { needle, text },
            None => TextPiece::Text(text),
        })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.remaining.max_pieces())
    }
}

impl FusedIterator for TextPieces<'_> {}

impl Drop for TextPieces<'_> {
    #[inline]
    fn drop(&mut self) {
        self.remaining.discard(self.set);
    }
}

impl fmt::Debug for TextPieces<'_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("TextPieces", formatter).finish_non_exhaustive()
    }
}

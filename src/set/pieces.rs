//! The public pieces of a stream of slices, and the iterator that yields them.
//!
//! [`ChunkPieces`] does the work. This module gives its results their public form.

use core::fmt;
use core::iter::FusedIterator;

use super::finder::FinderSet;
use super::hold_back::{ChunkPiece, ChunkPieces};
use crate::symbol::{Equivalence, Exact};

/// A part of a stream, as a [`Splitter`](crate::Splitter) yields it.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Piece<'a, T> {
    /// Symbols that are in no match. This piece is never empty, and another `Text` may follow it.
    Text(&'a [T]),
    /// A match.
    Match {
        /// The needle's place in the list that the set was made from.
        needle: usize,
        /// The symbols as the input has them.
        symbols: &'a [T],
    },
}

// Derived impls would require `T: Copy` and `T: Clone`, which a reference does not need.
impl<T> Copy for Piece<'_, T> {}

impl<T> Clone for Piece<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

/// The pieces that a chunk completes. Made by [`Splitter::push`](crate::Splitter::push) and
/// [`Splitter::finish`](crate::Splitter::finish).
///
/// Dropping the iterator searches the rest of the chunk, and discards the remaining pieces.
#[must_use = "dropping the pieces discards them"]
pub struct Pieces<'a, T, E: Equivalence<T> = Exact> {
    /// The needles to search for.
    pub(super) set: &'a FinderSet<'a, T, E>,
    /// The pieces that have not been yielded.
    pub(super) remaining: ChunkPieces<'a, [T]>,
}

impl<'a, T, E: Equivalence<T>> Iterator for Pieces<'a, T, E> {
    type Item = Piece<'a, T>;

    #[inline(always)] // A call would be a large part of the work on a small chunk.
    fn next(&mut self) -> Option<Piece<'a, T>> {
        let ChunkPiece { text, needle } = self.remaining.next(self.set)?;
        Some(match needle {
            Some(needle) => Piece::Match { needle, symbols: text },
            None => Piece::Text(text),
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.remaining.max_pieces())
    }
}

impl<T, E: Equivalence<T>> FusedIterator for Pieces<'_, T, E> {}

impl<T, E: Equivalence<T>> Drop for Pieces<'_, T, E> {
    #[inline]
    fn drop(&mut self) {
        self.remaining.discard(self.set);
    }
}

impl<T: fmt::Debug, E: Equivalence<T> + fmt::Debug> fmt::Debug for Pieces<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("Pieces", formatter).finish_non_exhaustive()
    }
}

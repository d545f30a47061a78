//! The pieces that a splitter hands back.

use core::fmt;
use core::iter::FusedIterator;

use super::finder::FinderSet;
use super::hold_back::Cuts;
use crate::symbol::{Equivalence, Exact};

/// A part of a stream, as a [`Splitter`](crate::Splitter) hands it back.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Piece<'a, T> {
    /// Symbols that are in no match. It is never empty, and another may follow it.
    Text(&'a [T]),
    /// A match.
    Match {
        /// The needle's place in the list that the set was made from.
        needle: usize,
        /// The symbols as the input has them.
        symbols: &'a [T],
    },
}

impl<T> Copy for Piece<'_, T> {}

impl<T> Clone for Piece<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

/// The pieces that a chunk completes. Made by [`Splitter::push`](crate::Splitter::push) and
/// [`Splitter::finish`](crate::Splitter::finish).
///
/// Dropping it searches the rest of the chunk, and discards those pieces.
#[must_use = "dropping the pieces discards them"]
pub struct Pieces<'a, T, E: Equivalence<T> = Exact> {
    pub(super) set: &'a FinderSet<'a, T, E>,
    pub(super) cuts: Cuts<'a, [T]>,
}

impl<'a, T, E: Equivalence<T>> Iterator for Pieces<'a, T, E> {
    type Item = Piece<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Piece<'a, T>> {
        Some(match self.cuts.next(self.set)? {
            (symbols, Some(needle)) => Piece::Match { needle, symbols },
            (text, None) => Piece::Text(text),
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.cuts.most())
    }
}

impl<T, E: Equivalence<T>> FusedIterator for Pieces<'_, T, E> {}

impl<T, E: Equivalence<T>> Drop for Pieces<'_, T, E> {
    #[inline]
    fn drop(&mut self) {
        self.cuts.discard(self.set);
    }
}

impl<T: fmt::Debug, E: Equivalence<T> + fmt::Debug> fmt::Debug for Pieces<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("Pieces", formatter).finish_non_exhaustive()
    }
}

//! [`Splitter`], the public type that splits a stream of slices into text and matches, and the
//! pieces that it yields.
//!
//! A splitter pairs a set with a [`HoldBack`], which does the work. Its [module](super::hold_back)
//! explains what is held back, and why.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::finder::FinderSet;
use super::hold_back::{ChunkPiece, ChunkPieces, HoldBack};
use crate::symbol::{COMPLETE, Equivalence, Exact, PARTIAL};

/// Splits input that arrives in chunks into text and matches. Made by [`FinderSet::into_splitter`].
///
/// The pieces, joined, are the input as it was pushed. However the input is divided into chunks,
/// the matches are those of [`FinderSet::find_iter`] on the whole input, and the stream has the
/// same bound on time. The memory is proportional to the longest needle.
///
/// Text is split only at matches, at the edges of chunks and where pending input starts. So if the
/// chunks and needles are UTF-8, and the set is exact or ignores ASCII case, each piece is UTF-8.
///
/// # Examples
///
/// ```
/// use eqfind::{FinderSet, Piece};
///
/// let mut splitter = FinderSet::new(["STOP", "END"]).into_splitter();
/// assert!(splitter.push(b"go S").eq([Piece::Text(b"go ")]));
/// assert_eq!(splitter.pending(), b"S");
/// assert!(splitter.push(b"TOPE").eq([Piece::Match { needle: 0, symbols: b"STOP" }]));
/// assert!(splitter.finish().eq([Piece::Text(b"E")]));
/// ```
#[derive(Clone)]
pub struct Splitter<'n, T, E = Exact> {
    /// The needles to search for.
    set: FinderSet<'n, T, E>,
    /// The pending input, and the state of the search.
    hold_back: HoldBack<Vec<T>>,
}

impl<'n, T: Clone, E: Equivalence<T>> Splitter<'n, T, E> {
    /// Returns a splitter at the start of a stream.
    pub(super) fn new(set: FinderSet<'n, T, E>) -> Self {
        Self { set, hold_back: HoldBack::default() }
    }

    /// Takes the next chunk, and yields the pieces of all the input that is not
    /// [pending](Self::pending).
    ///
    /// Dropping the iterator early discards the rest of its pieces, and the stream goes on.
    #[inline]
    pub fn push<'a>(&'a mut self, chunk: &'a [T]) -> Pieces<'a, T, E> {
        self.set.pieces(&mut self.hold_back, chunk, PARTIAL)
    }

    /// Ends the input, and yields the pieces of the pending input. A new stream may follow.
    #[inline]
    pub fn finish(&mut self) -> Pieces<'_, T, E> {
        self.set.pieces(&mut self.hold_back, &[], COMPLETE)
    }
}

impl<T, E> Splitter<'_, T, E> {
    /// Returns the input that the splitter holds back. O(1).
    ///
    /// It starts at the first place after the last piece from which all the remaining input is a
    /// proper prefix of a needle. [`Covering`](crate::MatchKind::Covering) also looks for such a
    /// place inside the earlier matches. If there is one, all the input after the last piece is
    /// pending.
    ///
    /// **It may contain whole matches**, unless the kind is
    /// [`Earliest`](crate::MatchKind::Earliest). Passing it on would leak those matches: only
    /// [`finish`](Self::finish) releases it safely.
    #[inline]
    #[must_use]
    pub fn pending(&self) -> &[T] {
        self.hold_back.pending()
    }

    /// Discards the pending input, to start a new stream. O(1).
    #[inline]
    pub fn reset(&mut self) {
        self.hold_back.reset();
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for Splitter<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("Splitter", formatter).field("pending", &self.pending()).finish()
    }
}

/// A part of a stream, as a [`Splitter`] yields it.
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

/// The pieces that a chunk completes. Made by [`Splitter::push`](Splitter::push) and
/// [`Splitter::finish`](Splitter::finish).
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

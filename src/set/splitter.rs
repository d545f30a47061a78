//! A set that cuts a stream into text and matches.

use alloc::vec::Vec;
use core::fmt;

use super::finder::FinderSet;
use super::hold_back::HoldBack;
use super::pieces::Pieces;
use crate::symbol::{Equivalence, Exact};

/// Cuts input that arrives in chunks into text and matches. Made by [`FinderSet::into_splitter`].
///
/// The pieces, joined, are the input as it was pushed. However that was cut, the matches are those
/// of [`FinderSet::find_iter`] on the whole. The whole stream takes the time of that, and memory
/// in proportion to the longest needle.
///
/// Text is cut only at matches, at the edges of chunks and where a hold-back starts. So if the chunks
/// and needles are UTF-8, and the set is exact or ignores ASCII case, each piece is UTF-8.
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
    set: FinderSet<'n, T, E>,
    hold_back: HoldBack<Vec<T>>,
}

impl<'n, T: Clone, E: Equivalence<T>> Splitter<'n, T, E> {
    pub(super) fn new(set: FinderSet<'n, T, E>) -> Self {
        Self { set, hold_back: HoldBack::default() }
    }

    /// Takes the next chunk, and yields all that no later input can change.
    ///
    /// Dropping the iterator early discards the rest of its pieces, and the stream goes on.
    #[inline]
    pub fn push<'a>(&'a mut self, chunk: &'a [T]) -> Pieces<'a, T, E> {
        self.set.pieces(&mut self.hold_back, chunk, true)
    }

    /// Ends the input, and yields the pieces of what was held back. A new stream may follow.
    #[inline]
    pub fn finish(&mut self) -> Pieces<'_, T, E> {
        self.set.pieces(&mut self.hold_back, &[], false)
    }
}

impl<T, E> Splitter<'_, T, E> {
    /// What is held back. Reading on from the last piece, it starts at the first place from which
    /// all the input is a proper prefix of a needle. With [`Covering`](crate::MatchKind::Covering)
    /// that place may lie in earlier matches, and all after the last piece is then held. O(1).
    ///
    /// **It may contain whole matches**, unless the kind is [`Earliest`](crate::MatchKind::Earliest).
    /// So to pass it on would leak them: only [`finish`](Self::finish) releases it safely.
    #[inline]
    #[must_use]
    pub fn pending(&self) -> &[T] {
        self.hold_back.pending()
    }

    /// Discards what is held back, to start a new stream. O(1).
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

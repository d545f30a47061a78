//! Search over input that arrives in chunks.

mod chunk;
mod matches;
mod symbols;

use core::borrow::Borrow;
use core::fmt;

pub(crate) use chunk::Progress;
pub use matches::StreamMatches;
pub use symbols::IterMatches;

use crate::engine::Prepared;
use crate::symbol::{Equivalence, Exact};

/// Finds a needle in a stream of chunks. Made by [`Finder::into_stream`](crate::Finder::into_stream).
///
/// However the input is cut, the offsets are those of `find_iter` on the whole, and the whole
/// stream takes O(n + m) time. No symbol of a chunk is kept, and pushing allocates nothing.
///
/// # Examples
///
/// ```
/// let mut stream = eqfind::Finder::new("STOP").into_stream();
/// assert_eq!(stream.push(b"go S").count(), 0);
/// assert_eq!(stream.pending(), 1); // "go " is safe to pass on
/// assert!(stream.push(b"TOP, STOP").eq([3, 9]));
/// assert_eq!((stream.position(), stream.pending()), (13, 0));
/// ```
pub struct StreamFinder<'n, T, E = Exact> {
    pub(crate) prepared: Prepared<'n, T, E>,
    pub(crate) progress: Progress,
}

impl<'n, T, E: Equivalence<T>> StreamFinder<'n, T, E> {
    pub(crate) fn new(prepared: Prepared<'n, T, E>) -> Self {
        Self { progress: Progress::of(&prepared), prepared }
    }

    /// Takes the next chunk, and yields the start of each match that ends in it, counted from the
    /// stream's beginning. Amortized O(1) per symbol.
    ///
    /// The chunk is consumed even if the iterator is dropped early. The empty needle's match at 0
    /// is reported by the first push.
    ///
    /// # Examples
    ///
    /// ```
    /// let mut stream = eqfind::Finder::new(&[7, 8]).into_stream();
    /// stream.push(&[7, 8, 7]);
    /// assert!(stream.push(&[8]).eq([2]));
    /// ```
    #[inline]
    pub fn push<'c>(&mut self, chunk: &'c [T]) -> StreamMatches<'c, '_, T, E> {
        self.progress.start(self.prepared.query(chunk));
        StreamMatches { chunk, prepared: &self.prepared, progress: &mut self.progress }
    }

    /// As [`push`](Self::push), for symbols that are in no slice. The two mix freely.
    ///
    /// It is lazy: it takes no symbol past the end of the match that it yields, and those that it
    /// has not taken are not pushed.
    ///
    /// # Examples
    ///
    /// ```
    /// let mut stream = eqfind::Finder::new(&['é', 't']).into_stream();
    /// assert!(stream.push_iter("un été".chars()).eq([3]));
    /// assert!(stream.push(&['t']).eq([5]));
    /// ```
    #[inline]
    pub fn push_iter<I: IntoIterator<Item: Borrow<T>>>(
        &mut self,
        symbols: I,
    ) -> IterMatches<'_, I::IntoIter, T, E> {
        let symbols = symbols.into_iter().fuse();
        IterMatches { symbols, prepared: &self.prepared, progress: &mut self.progress }
    }
}

impl<T, E> StreamFinder<'_, T, E> {
    /// The exact hold-back: the length of the longest tail, after the last match, that is a proper
    /// prefix of the needle. No later match can include anything before that tail. O(1).
    #[inline]
    #[must_use]
    pub fn pending(&self) -> usize {
        self.progress.pending
    }

    /// The number of symbols pushed so far. O(1).
    #[inline]
    #[must_use]
    pub fn position(&self) -> u64 {
        self.progress.position
    }

    /// Forgets all input, to start a new stream with the same needle. O(1).
    pub fn reset(&mut self) {
        self.progress = Progress::new(core::mem::take(&mut self.progress.borders));
    }
}

impl<T, E: Clone> Clone for StreamFinder<'_, T, E> {
    fn clone(&self) -> Self {
        Self { prepared: self.prepared.clone(), progress: self.progress.clone() }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for StreamFinder<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut output = self.prepared.query(&[]).describe("StreamFinder", formatter);
        output.field("position", &self.position()).field("pending", &self.pending()).finish()
    }
}

//! The public type of a stream, which pairs a prepared needle with its [`Progress`].

use core::borrow::Borrow;
use core::fmt;
use core::iter::Fuse;

use super::matches::StreamMatches;
use super::progress::Progress;
use super::symbols::IterMatches;
use crate::engine::Prepared;
use crate::symbol::{Equivalence, Exact};

/// Finds a needle in a stream of chunks. Made by
/// [`Finder::into_stream`](crate::Finder::into_stream).
///
/// However the input is divided into chunks, the offsets are the same as those of `find_iter` on
/// the whole input, and the whole stream takes O(n + m) time. No symbol of a chunk is kept, and
/// pushing allocates nothing.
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
    /// The needle, its relation and its plan, none of which change.
    pub(crate) prepared: Prepared<'n, T, E>,
    /// The border table, and the state that the input changes.
    pub(crate) progress: Progress,
}

impl<'n, T, E: Equivalence<T>> StreamFinder<'n, T, E> {
    /// Creates a stream that has had no input. Building the border table takes O(m) time.
    pub(crate) fn new(prepared: Prepared<'n, T, E>) -> Self {
        Self { progress: Progress::of(&prepared), prepared }
    }

    /// Takes the next chunk, and yields the start of each match that ends in it, counted from the
    /// stream's beginning. Takes amortized O(1) time per symbol.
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
        let chunk_start = self.progress.position;
        self.progress.position = chunk_start.saturating_add(chunk.len() as u64);
        self.progress.start(self.prepared.query(chunk), chunk_start);
        StreamMatches { chunk, prepared: &self.prepared, progress: &mut self.progress }
    }

    /// Works like [`push`](Self::push), but takes the symbols from an iterator. Calls to the two
    /// methods can be mixed freely.
    ///
    /// The returned iterator is lazy: it takes no symbol past the end of the match that it yields.
    /// Symbols that it has not taken are not pushed.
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
        let symbols: Fuse<I::IntoIter> = symbols.into_iter().fuse();
        IterMatches { symbols, prepared: &self.prepared, progress: &mut self.progress }
    }
}

impl<T, E> StreamFinder<'_, T, E> {
    /// Returns the exact hold-back: the length of the longest tail of the input, after the last
    /// match, that is a proper prefix of the needle. No later match can include anything before
    /// that tail. O(1).
    #[inline]
    #[must_use]
    pub fn pending(&self) -> usize {
        self.progress.pending
    }

    /// Returns the number of symbols pushed so far. O(1).
    #[inline]
    #[must_use]
    pub fn position(&self) -> u64 {
        self.progress.position
    }

    /// Forgets all input, to start a new stream with the same needle. O(1).
    pub fn reset(&mut self) {
        self.progress.reset();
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

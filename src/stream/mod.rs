//! Searches for one needle in input that arrives in chunks.
//!
//! A match may cross the edge between two chunks, yet a stream keeps no input. The input that may
//! still become a match is always a prefix of the needle, so the stream remembers only its length,
//! `pending`. Here the needle is `STOP`:
//!
//! ```text
//! offset in the stream    0 1 2 3   4 5   6 7 8 9
//! chunks                | g o . S | T O | P , . S |
//! partial matches               S   T O   P     S
//! pending after a chunk           1     3         1
//! ```
//!
//! The third chunk starts with `pending` at 3, so its first symbol is compared with `needle[3]`.
//! That completes the match, which ends at offset 7 and is reported as 7 - 4 = 3. Had the symbol
//! differed, the needle's [`borders`] would have given the next shorter
//! partial match.
//!
//! This file has the public types.
//!
//! | module | job |
//! | --- | --- |
//! | [`chunk`] | the state of a stream, and the search of one chunk |
//! | [`borders`] | the next partial match to try, at the edges of a chunk |
//! | [`edge_scan`] | the next place at which a match or a partial match may start |
//! | `read_until` | reads from a reader up to the next match |

mod borders;
mod chunk;
mod edge_scan;
#[cfg(feature = "std")]
mod read_until;

use core::borrow::Borrow;
use core::fmt;
use core::iter::{Fuse, FusedIterator};

pub(crate) use borders::BorderTable;

use crate::finder::{Finder, Prepared, Slices};
use crate::symbol::{Equivalence, Exact};
use chunk::{Phase, Progress};

impl<'n, T, E: Equivalence<T>> Finder<'n, T, E> {
    /// Converts this finder into a finder for input that arrives in chunks.
    ///
    /// Takes O(m) time, and allocates one `usize` for each symbol of the needle past the first 64.
    ///
    /// # Examples
    ///
    /// ```
    /// let mut stream = eqfind::Finder::new("STOP").into_stream();
    /// assert_eq!(stream.push(b"go ST").next(), None);
    /// assert_eq!(stream.push(b"OP").next(), Some(3));
    /// ```
    #[must_use]
    pub fn into_stream(self) -> StreamFinder<'n, T, E> {
        StreamFinder { progress: Progress::of(&self.prepared), prepared: self.prepared }
    }
}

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
    prepared: Prepared<'n, T, E>,
    /// The border table, and the state that the input changes.
    progress: Progress,
}

impl<'n, T, E: Equivalence<T>> StreamFinder<'n, T, E> {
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
        self.progress.start(self.prepared.input(chunk), chunk_start);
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
        let symbols = symbols.into_iter().fuse();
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
        let mut output = self.prepared.input(&[]).describe("StreamFinder", formatter);
        output.field("position", &self.position()).field("pending", &self.pending()).finish()
    }
}

/// The starts of the matches that end in one chunk. Made by
/// [`StreamFinder::push`].
///
/// Dropping the iterator searches the rest of the chunk, in time linear in that rest.
pub struct StreamMatches<'c, 's, T, E: Equivalence<T> = Exact> {
    /// The chunk that was pushed.
    chunk: &'c [T],
    /// The stream's needle.
    prepared: &'s Prepared<'s, T, E>,
    /// The stream's state, on which [`Progress::start`] has been called for `chunk`.
    progress: &'s mut Progress,
}

impl<T, E: Equivalence<T>> StreamMatches<'_, '_, T, E> {
    /// Folds the match at `start`, which the caller has taken already, and then all later matches.
    #[inline(never)] // Most small chunks have no match, and `fold` should stay small.
    fn fold_from<B>(mut self, mut start: u64, mut sum: B, mut add: impl FnMut(B, u64) -> B) -> B {
        loop {
            sum = add(sum, start);
            // The matches that the searcher has queued are folded in a tight loop of their own.
            if let Progress { phase: Phase::Inside, searcher, chunk_start, end, .. } = self.progress
            {
                let queued = searcher.drain();
                let needle_len = self.prepared.needle().len();
                let last_start = queued.clone().next_back();
                *end = last_start.map_or(*end, |index| index + needle_len);
                let starts = queued.map(|index| chunk_start.wrapping_add(index as u64));
                sum = starts.fold(sum, &mut add);
            }
            let Some(next) = self.next() else { return sum };
            start = next;
        }
    }
}

impl<T, E: Equivalence<T>> Iterator for StreamMatches<'_, '_, T, E> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let progress = &mut *self.progress;
        let needle_len = self.prepared.needle().len();
        if progress.phase == Phase::Done {
            return None;
        }
        if progress.phase == Phase::Inside
            && let Some(start) = progress.searcher.queued_match()
        {
            progress.end = start + needle_len;
        } else if !progress.advance(self.prepared, self.chunk) {
            return None;
        }
        // The start is computed from the end, because it may lie in an earlier chunk.
        Some(progress.end_in_stream() - needle_len as u64)
    }

    #[inline]
    fn fold<B, F: FnMut(B, u64) -> B>(mut self, sum: B, add: F) -> B {
        match self.next() {
            Some(start) => self.fold_from(start, sum, add),
            None => sum,
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let input = self.prepared.input(self.chunk);
        match self.progress.phase {
            Phase::Edge => {
                // The quotient is rounded up, because the first match may need only one more
                // symbol.
                let unsearched = self.chunk.len() - self.progress.end;
                (0, Some(unsearched.div_ceil(input.needle.len())))
            }
            Phase::Inside => self.progress.searcher.size_hint(&input),
            Phase::Done => (0, Some(0)),
        }
    }
}

impl<T, E: Equivalence<T>> FusedIterator for StreamMatches<'_, '_, T, E> {}

impl<T, E: Equivalence<T>> Drop for StreamMatches<'_, '_, T, E> {
    #[inline]
    fn drop(&mut self) {
        if self.progress.phase != Phase::Done {
            self.progress.finish(self.prepared, self.chunk);
        }
    }
}

impl<T: fmt::Debug, E: Equivalence<T> + fmt::Debug> fmt::Debug for StreamMatches<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let searched_up_to = match self.progress.phase {
            Phase::Edge | Phase::Inside => self.progress.end_in_stream(),
            Phase::Done => self.progress.position,
        };
        let mut output = self.prepared.input(&[]).describe("StreamMatches", formatter);
        output.field("position", &searched_up_to).finish()
    }
}

/// The starts of the matches that end among an iterator's symbols. Made by
/// [`StreamFinder::push_iter`].
#[must_use = "iterators are lazy, so this pushes nothing unless consumed"]
pub struct IterMatches<'s, I, T, E = Exact> {
    /// The symbols that have not been pushed yet.
    symbols: Fuse<I>,
    /// The stream's needle.
    prepared: &'s Prepared<'s, T, E>,
    /// The stream's state.
    progress: &'s mut Progress,
}

impl<I: Iterator<Item: Borrow<T>>, T, E: Equivalence<T>> Iterator for IterMatches<'_, I, T, E> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let Slices { needle, relation, .. } = self.prepared.input(&[]);
        let progress = &mut *self.progress;
        // There is no slice to scan, so each symbol takes one step through the borders. The partial
        // match is the one that chunks use, which is why `push` and `push_iter` can be mixed.
        //
        // The empty needle matches once before any symbol, and then after each symbol in the loop.
        if needle.is_empty() && !core::mem::replace(&mut progress.has_reported_zero, true) {
            return Some(0);
        }
        // The partial match moves into a local. If the caller's code panics, a symbol is lost, and
        // the partial match must be lost with it.
        let mut pending = core::mem::take(&mut progress.pending);
        for symbol in &mut self.symbols {
            progress.position = progress.position.saturating_add(1);
            if !needle.is_empty() {
                pending = progress.borders.step(needle, relation, pending, symbol.borrow());
            }
            if pending == needle.len() {
                // Matches do not overlap, so the next one starts from nothing.
                return Some(progress.position - needle.len() as u64);
            }
        }
        progress.pending = pending;
        None
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (_, max_symbols) = self.symbols.size_hint();
        let symbols_per_match = self.prepared.needle().len().max(1);
        // One more match may complete the pending symbols, or be the empty needle's match at 0.
        (0, max_symbols.and_then(|symbols| (symbols / symbols_per_match).checked_add(1)))
    }
}

impl<I: Iterator<Item: Borrow<T>>, T, E: Equivalence<T>> FusedIterator
    for IterMatches<'_, I, T, E>
{
}

impl<I, T: fmt::Debug, E: fmt::Debug> fmt::Debug for IterMatches<'_, I, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut output = self.prepared.input(&[]).describe("IterMatches", formatter);
        output.field("position", &self.progress.position).finish()
    }
}

//! The iterator over the matches that end in one chunk.
//!
//! Each step takes a match from the cursor's queue if it can, and otherwise calls
//! [`Progress::advance`]. Dropping the iterator finishes the chunk, so that the stream can go on.

use core::fmt;
use core::iter::FusedIterator;

use super::progress::{Phase, Progress};
use crate::engine::Prepared;
use crate::query::Query;
use crate::symbol::{Equivalence, Exact};

/// The starts of the matches that end in one chunk. Made by
/// [`StreamFinder::push`](super::StreamFinder::push).
///
/// Dropping the iterator searches the rest of the chunk, in time linear in that rest.
pub struct StreamMatches<'c, 's, T, E: Equivalence<T> = Exact> {
    /// The chunk that was pushed.
    pub(super) chunk: &'c [T],
    /// The stream's needle.
    pub(super) prepared: &'s Prepared<'s, T, E>,
    /// The stream's state, on which [`Progress::start`] has been called for `chunk`.
    pub(super) progress: &'s mut Progress,
}

impl<T, E: Equivalence<T>> StreamMatches<'_, '_, T, E> {
    /// Folds the match at `start`, which the caller has taken already, and then all later matches.
    #[inline(never)] // This keeps `fold` small enough to inline, and most small chunks have no match.
    fn fold_from<B>(mut self, mut start: u64, mut sum: B, mut add: impl FnMut(B, u64) -> B) -> B {
        loop {
            sum = add(sum, start);
            // The matches that the cursor has queued are folded in a tight loop of their own.
            if let Progress { phase: Phase::Inside, cursor, chunk_start, end, .. } = self.progress {
                let queued = cursor.drain();
                let needle_len: usize = self.prepared.needle().len();
                let last_start: Option<usize> = queued.clone().next_back();
                *end = last_start.map_or(*end, |index: usize| index + needle_len);
                let starts = queued.map(|index: usize| chunk_start.wrapping_add(index as u64));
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
        let progress: &mut Progress = self.progress;
        let needle_len: usize = self.prepared.needle().len();
        if progress.phase == Phase::Done {
            return None;
        }
        if progress.phase == Phase::Inside
            && let Some(start) = progress.cursor.queued_match()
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
        let query: Query<'_, '_, T, E> = self.prepared.query(self.chunk);
        match self.progress.phase {
            Phase::Edge => {
                // The quotient is rounded up, because the first match may need only one more
                // symbol.
                let unsearched: usize = self.chunk.len() - self.progress.end;
                (0, Some(unsearched.div_ceil(query.needle.len())))
            }
            Phase::Inside => self.progress.cursor.size_hint(&query),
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
        let searched_up_to: u64 = match self.progress.phase {
            Phase::Edge | Phase::Inside => self.progress.end_in_stream(),
            Phase::Done => self.progress.position,
        };
        let mut output = self.prepared.query(&[]).describe("StreamMatches", formatter);
        output.field("position", &searched_up_to).finish()
    }
}

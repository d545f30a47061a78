//! The iterator over the matches of a chunk.

use core::fmt;
use core::iter::FusedIterator;

use super::chunk::{Progress, Stage};
use crate::engine::Prepared;
use crate::symbol::{Equivalence, Exact};

/// The starts of the matches that end in one chunk. Made by [`StreamFinder::push`](super::StreamFinder::push).
///
/// Dropping it searches the rest of the chunk, in time linear in that rest.
pub struct StreamMatches<'c, 's, T, E: Equivalence<T> = Exact> {
    pub(super) chunk: &'c [T],
    pub(super) prepared: &'s Prepared<'s, T, E>,
    pub(super) progress: &'s mut Progress,
}

impl<T, E: Equivalence<T>> StreamMatches<'_, '_, T, E> {
    #[inline(never)] // So that the rest of `fold` is inlined: most small chunks have no match.
    fn fold_from<B>(mut self, mut start: u64, mut sum: B, mut add: impl FnMut(B, u64) -> B) -> B {
        loop {
            sum = add(sum, start);
            if let Progress { stage: Stage::Inside, cursor, base, end, .. } = self.progress {
                let (starts, len) = (cursor.drain(), self.prepared.needle().len());
                *end = starts.clone().next_back().map_or(*end, |last| last + len);
                sum = starts.map(|start| base.wrapping_add(start as u64)).fold(sum, &mut add);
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
        let (progress, len) = (&mut *self.progress, self.prepared.needle().len());
        if progress.stage == Stage::Done {
            return None;
        } else if progress.stage == Stage::Inside
            && let Some(start) = progress.cursor.queued_match()
        {
            progress.end = start + len;
        } else if !progress.advance(self.prepared, self.chunk) {
            return None;
        }
        Some(progress.base.saturating_add(progress.end as u64) - len as u64)
    }

    #[inline]
    fn fold<B, F: FnMut(B, u64) -> B>(mut self, sum: B, add: F) -> B {
        match self.next() {
            Some(start) => self.fold_from(start, sum, add),
            None => sum,
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let query = self.prepared.query(self.chunk);
        match self.progress.stage {
            Stage::Edge => {
                (0, Some((self.chunk.len() - self.progress.end).div_ceil(query.needle.len())))
            }
            Stage::Inside => self.progress.cursor.size_hint(&query),
            Stage::Done => (0, Some(0)),
        }
    }
}

impl<T, E: Equivalence<T>> FusedIterator for StreamMatches<'_, '_, T, E> {}

impl<T, E: Equivalence<T>> Drop for StreamMatches<'_, '_, T, E> {
    #[inline]
    fn drop(&mut self) {
        if self.progress.stage != Stage::Done {
            self.progress.finish(self.prepared, self.chunk);
        }
    }
}

impl<T: fmt::Debug, E: Equivalence<T> + fmt::Debug> fmt::Debug for StreamMatches<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Progress { stage, base, end, position, .. } = *self.progress;
        let position =
            if stage == Stage::Done { position } else { base.saturating_add(end as u64) };
        let mut output = self.prepared.query(&[]).describe("StreamMatches", formatter);
        output.field("position", &position).finish()
    }
}

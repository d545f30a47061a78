//! The search of one chunk: the cursor for the inside of a long one, and borders at its edges.

use core::fmt;
use core::iter::FusedIterator;

use super::Progress;
use crate::engine::{Borders, Partial};
use crate::scan::{Found, Query, glance_past_end};
use crate::symbol::{Equivalence, Exact, Forward};

/// Up to this many symbols are quicker to step through than to call a kernel for.
const STEPPED: usize = 6;
/// From this many bytes of whole windows on, the cursor is faster than glances (`multipart`).
const CURSOR_BYTES: usize = 1024;

/// Where the search of a chunk stands.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Partial matches are followed by their borders.
    Edge,
    /// The cursor has the next match.
    Inside,
    /// The chunk is used up, or the relation has panicked.
    Done,
}

/// The starts of the matches that end in one chunk. Made by [`StreamFinder::push`](super::StreamFinder::push).
///
/// Dropping it searches the rest of the chunk, in time linear in that rest.
pub struct StreamMatches<'c, 's, T, E: Equivalence<T> = Exact> {
    query: Query<'c, 's, T, E>,
    borders: &'s Borders,
    progress: &'s mut Progress,
    /// The stream's position at the chunk's start.
    base: u64,
    /// The index of the first symbol that is neither passed nor held.
    end: usize,
    stage: Stage,
}

impl<'c, 's, T, E: Equivalence<T>> StreamMatches<'c, 's, T, E> {
    #[inline]
    pub(super) fn new(
        query: Query<'c, 's, T, E>,
        borders: &'s Borders,
        progress: &'s mut Progress,
    ) -> Self {
        let Query { haystack: chunk, needle, relation, .. } = query;
        let (base, mut end, mut stage) = (progress.position, 0, Stage::Edge);
        progress.position = base.saturating_add(chunk.len() as u64);
        if needle.is_empty() {
            // The match at the chunk's start was reported as the end of the one before.
            progress.cursor.restart(&query, usize::from(progress.started));
            (progress.started, stage) = (true, Stage::Inside);
        } else if chunk.len() <= STEPPED {
            // A symbol that may complete a match is left to the iterator.
            let mut held = progress.held;
            while end < chunk.len() && held + 1 < needle.len() {
                held = borders.step(needle, held, relation.same_as(&chunk[end]));
                end += 1;
            }
            progress.held = held;
            stage = if end == chunk.len() { Stage::Done } else { Stage::Edge };
        }
        Self { query, borders, progress, base, end, stage }
    }

    /// Moves `end` to the end of the next match, if there is one.
    #[inline(never)] // Each place that pushes would get a copy.
    fn advance(&mut self) -> bool {
        let (query, cursor) = (&self.query, &mut self.progress.cursor);
        let (chunk_len, len) = (query.haystack.len(), query.needle.len());
        let mut stage = core::mem::replace(&mut self.stage, Stage::Done);
        let mut partial = Partial { end: self.end, held: core::mem::take(&mut self.progress.held) };
        loop {
            let Partial { end, held } = partial;
            if stage == Stage::Inside {
                if let Some(start) = cursor.next::<Forward, T, E>(query) {
                    (self.end, self.stage) = (start + len, stage);
                    return true;
                } else if len == 0 {
                    return false;
                }
                (partial.end, stage) = (end.max(chunk_len - (len - 1)), Stage::Edge);
            } else if held == len {
                (self.end, self.stage) = (end, stage);
                return true;
            } else if end == chunk_len {
                self.progress.held = held;
                return false;
            } else if held <= end && is_long::<T, E>(query, (chunk_len - end).saturating_sub(len)) {
                cursor.restart(query, end - held);
                (partial, stage) = (Partial { end: end - held, held: 0 }, Stage::Inside);
            } else if held > 0 || size_of::<T>() == 0 {
                partial = self.borders.extend(*query, partial);
            } else {
                partial = match glance_past_end(*query, end) {
                    Found::Match(start) => {
                        let held = len.min(chunk_len - start);
                        Partial { end: start + held, held }
                    }
                    Found::Candidate(end) => self.borders.extend(*query, Partial { end, held }),
                    Found::Nothing => return false,
                };
            }
        }
    }

    /// Searches the rest of the chunk, for what it leaves held.
    #[inline(never)] // Most iterators are used up.
    fn finish(&mut self) {
        if self.query.is_trivial() {
            // Every window matches, and there may be too many to visit.
            let rest = (self.query.haystack.len() - self.end) as u128 + self.progress.held as u128;
            self.progress.held =
                rest.checked_rem(self.query.needle.len() as u128).unwrap_or(0) as usize;
        } else {
            self.for_each(drop);
        }
    }
}

/// Whether the cursor should search this many windows.
#[inline]
fn is_long<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>, windows: usize) -> bool {
    // Other symbols have no glance that is any faster than the cursor.
    windows * size_of::<T>() >= if query.bytes().is_some() { CURSOR_BYTES } else { 32 }
}

impl<T, E: Equivalence<T>> Iterator for StreamMatches<'_, '_, T, E> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let len = self.query.needle.len();
        if self.stage == Stage::Inside
            && let Some(start) = self.progress.cursor.queued_match()
        {
            self.end = start + len;
        } else if self.stage == Stage::Done || !self.advance() {
            return None;
        }
        Some(self.base.saturating_add(self.end as u64) - len as u64)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        match self.stage {
            Stage::Edge => {
                let rest = self.query.haystack.len() - self.end;
                (0, Some(rest.div_ceil(self.query.needle.len())))
            }
            Stage::Inside => self.progress.cursor.size_hint(&self.query),
            Stage::Done => (0, Some(0)),
        }
    }
}

impl<T, E: Equivalence<T>> FusedIterator for StreamMatches<'_, '_, T, E> {}

impl<T, E: Equivalence<T>> Drop for StreamMatches<'_, '_, T, E> {
    #[inline]
    fn drop(&mut self) {
        if self.stage != Stage::Done {
            self.finish();
        }
    }
}

impl<T: fmt::Debug, E: Equivalence<T> + fmt::Debug> fmt::Debug for StreamMatches<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = if self.stage == Stage::Done { self.query.haystack.len() } else { self.end };
        let position = self.base.saturating_add(end as u64);
        self.query.describe("StreamMatches", formatter).field("position", &position).finish()
    }
}

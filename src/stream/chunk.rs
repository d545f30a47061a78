//! The search of one chunk: the cursor for the inside of a long one, and borders at its edges.

use crate::engine::{Borders, Cursor, Partial, Prepared};
use crate::query::Query;
use crate::scan::{Found, quick_scan_open};
use crate::symbol::{Equivalence, Forward};

/// Up to this many symbols are quicker to step through than to call a kernel for.
const STEPPED: usize = 6;
/// From this many bytes of whole windows on, the cursor is faster than a glance (`multipart`).
const CURSOR_BYTES: usize = 4096;

/// Where the search of a chunk stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stage {
    /// Partial matches are followed by their borders.
    Edge,
    /// The cursor has the next match.
    Inside,
    /// The chunk is used up, or the relation has panicked.
    Done,
}

/// All of a stream that is not its needle. A chunk's iterator only points here, so it is cheap to
/// make and to move.
#[derive(Clone)]
pub(crate) struct Progress {
    pub(super) borders: Borders,
    /// The stream's position at the chunk's start, and at its end.
    pub(super) base: u64,
    pub(super) position: u64,
    /// Whether the empty needle's match at 0 has been reported.
    pub(super) started: bool,
    pub(super) stage: Stage,
    /// The chunk is searched up to index `end`, where the partial match has length `pending`.
    pub(super) end: usize,
    pub(super) pending: usize,
    /// Keeps its probes from one chunk to the next.
    pub(super) cursor: Cursor,
}

impl Progress {
    pub(crate) fn of<T, E: Equivalence<T>>(prepared: &Prepared<'_, T, E>) -> Self {
        Self::new(Borders::new(prepared.needle(), prepared.query(&[]).relation))
    }

    /// Takes `chunk` up to the end of its first match, and gives that end. It looks no further than
    /// `find` does, so that a call for each match is linear.
    #[cfg(feature = "std")]
    pub(crate) fn take_first<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) -> Option<usize> {
        let (position, len) = (self.position, prepared.needle().len());
        let edge = chunk.len().min(len - 1);
        let is_all_edge = edge == chunk.len();
        let mut end = None;
        if self.pending > 0 || is_all_edge {
            end = self.first_end(prepared, &chunk[..edge]);
        }
        if end.is_none() && !is_all_edge {
            self.pending = 0;
            end = crate::engine::first::<Forward, T, E>(prepared.query(chunk))
                .map(|start| start + len)
                .or_else(|| self.first_end(prepared, &chunk[chunk.len() - edge..]));
        }
        self.position = position.saturating_add(end.unwrap_or(chunk.len()) as u64);
        end
    }

    #[cfg(feature = "std")]
    fn first_end<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) -> Option<usize> {
        self.start(prepared.query(chunk));
        (self.stage != Stage::Done && self.advance(prepared, chunk)).then_some(self.end)
    }

    #[inline]
    pub(super) fn new(borders: Borders) -> Self {
        let (stage, cursor) = (Stage::Done, Cursor::disjoint());
        Self { borders, base: 0, position: 0, started: false, stage, end: 0, pending: 0, cursor }
    }

    /// Turns to the chunk that is the query's haystack.
    #[inline]
    pub(super) fn start<T, E: Equivalence<T>>(&mut self, query: Query<'_, '_, T, E>) {
        let Query { haystack: chunk, needle, relation, .. } = query;
        let (base, mut end, mut stage) = (self.position, 0, Stage::Edge);
        self.position = base.saturating_add(chunk.len() as u64);
        if needle.is_empty() {
            // The match at the chunk's start was reported as the end of the one before.
            self.cursor.restart(&query, usize::from(self.started));
            (self.started, stage) = (true, Stage::Inside);
        } else if chunk.len() <= STEPPED {
            // A symbol that may complete a match is left to `advance`.
            let mut pending = self.pending;
            while end < chunk.len() && pending + 1 < needle.len() {
                pending = self.borders.step(needle, pending, relation.same_as(&chunk[end]));
                end += 1;
            }
            self.pending = pending;
            if end == chunk.len() {
                self.stage = Stage::Done;
                return;
            }
        }
        (self.base, self.end, self.stage) = (base, end, stage);
    }

    /// Moves `end` to the end of the next match, if there is one.
    #[inline(never)] // Each place that pushes would get a copy.
    pub(super) fn advance<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) -> bool {
        let query = &prepared.query(chunk);
        let len = query.needle.len();
        let mut stage = core::mem::replace(&mut self.stage, Stage::Done);
        let mut partial = Partial { end: self.end, pending: core::mem::take(&mut self.pending) };
        loop {
            let Partial { end, pending } = partial;
            if stage == Stage::Inside {
                if let Some(start) = self.cursor.next::<Forward, T, E>(query) {
                    (self.end, self.stage) = (start + len, stage);
                    return true;
                } else if len == 0 {
                    return false;
                }
                (partial.end, stage) = (end.max(chunk.len() - (len - 1)), Stage::Edge);
            } else if pending == len {
                (self.end, self.stage) = (end, stage);
                return true;
            } else if end == chunk.len() {
                self.pending = pending;
                return false;
            } else if pending <= end && is_for_cursor(query, end) {
                self.cursor.restart(query, end - pending);
                (partial, stage) = (Partial { end: end - pending, pending: 0 }, Stage::Inside);
            } else if pending > 0 || size_of::<T>() == 0 {
                partial = self.borders.extend(query, partial);
            } else {
                partial = match quick_scan_open(query, end) {
                    Found::Match(start) => {
                        let pending = len.min(chunk.len() - start);
                        Partial { end: start + pending, pending }
                    }
                    Found::Candidate(end) => self.borders.extend(query, Partial { end, pending }),
                    Found::Nothing => return false,
                };
            }
        }
    }

    /// Searches the rest of the chunk, for what it leaves held.
    #[inline(never)] // Most iterators are used up.
    pub(super) fn finish<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) {
        if prepared.query(chunk).is_trivial() {
            // Every window matches, and there may be too many to visit.
            let rest = (chunk.len() - self.end) as u128 + self.pending as u128;
            self.pending = rest.checked_rem(prepared.needle().len() as u128).unwrap_or(0) as usize;
        } else {
            while self.advance(prepared, chunk) {}
        }
    }
}

/// Whether the cursor should search the windows from `end` on.
#[inline]
fn is_for_cursor<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>, end: usize) -> bool {
    let least = match query.bytes() {
        // Other symbols have no glance that is any faster than the cursor.
        None => 32,
        // Where one glance has stopped at a match or given up, more are likely to.
        Some(_) if end > query.needle.len() => CURSOR_BYTES / 8,
        Some(_) => CURSOR_BYTES,
    };
    (query.haystack.len() - end).saturating_sub(query.needle.len()) * size_of::<T>() >= least
}

//! Searches one chunk of a stream.
//!
//! The engine's cursor is the fastest way through a long chunk, but it sees only whole windows. So
//! the search follows partial matches at the chunk's edges. Here the needle is `STOP`, and the
//! chunk before ended in `S`:
//!
//! ```text
//!       S | T O P . . . . . S T O P . . . . . . . . . . . S T |
//! phase     Edge  Inside                                Edge
//!           ^^^^^ ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ ^^^^^
//!           1     2                                     3
//! ```
//!
//! 1. The partial match from the earlier chunk is extended, until it is complete or has fallen back to
//!    a border that starts in this chunk.
//! 2. The cursor searches all the windows that fit in the rest of the chunk.
//! 3. No whole window starts in the last `needle.len() - 1` symbols. They are searched for the partial
//!    match that the next chunk will continue, here `ST`.
//!
//! A chunk that is too short to repay starting the cursor stays in [`Phase::Edge`], where the quick
//! scan skips to each place at which a match or a partial match may start. A chunk of only a few
//! symbols is simply stepped through.
//!
//! The small steps are `#[inline(always)]`. A chunk may be a single byte, and then even one more
//! call is a large part of its cost.

use super::borders::Partial;
use super::progress::{Phase, Progress};
use crate::engine::Prepared;
use crate::query::Query;
use crate::scan::{Found, quick_scan_open};
use crate::symbol::{Equivalence, Forward};

/// The maximum length of a chunk that is stepped through one symbol at a time. Stepping spares the
/// call to a kernel, but takes longer for each symbol.
const MAX_STEPPED_LEN: usize = 6;

/// The cursor takes over a chunk of primitives if the rest of the chunk is at least this many bytes
/// longer than the needle. With fewer, starting the cursor costs more than it saves over the quick
/// scan. The benchmark `multipart` set the value.
const MIN_CURSOR_BYTES: usize = 4096;

/// Replaces [`MIN_CURSOR_BYTES`] once the search is more than a needle's length into the chunk. A
/// quick scan has then usually stopped at a match or given up, and further quick scans are likely
/// to stop too.
const MIN_CURSOR_BYTES_AFTER_STOP: usize = MIN_CURSOR_BYTES / 8;

/// Replaces [`MIN_CURSOR_BYTES`] for symbols that are not primitives. It is small because their
/// quick scan is no faster than the cursor.
const MIN_CURSOR_BYTES_WITHOUT_KERNEL: usize = 32;

impl Progress {
    /// Begins the search of the query's haystack, which is the chunk at offset `chunk_start` of the
    /// stream. Most chunks of a few symbols are finished here, and need no call to `advance`.
    #[inline]
    pub(super) fn start<T, E: Equivalence<T>>(
        &mut self,
        query: Query<'_, '_, T, E>,
        chunk_start: u64,
    ) {
        let chunk: &[T] = query.haystack;
        let mut end: usize = 0;
        let mut phase: Phase = Phase::Edge;
        if query.needle.is_empty() {
            self.restart_cursor_for_empty_needle(&query);
            phase = Phase::Inside;
        } else if chunk.len() <= MAX_STEPPED_LEN {
            end = self.step_through(query);
            if end == chunk.len() {
                self.phase = Phase::Done;
                return;
            }
        }
        self.chunk_start = chunk_start;
        self.end = end;
        self.phase = phase;
    }

    /// Points the cursor at the empty needle's first new match. That needle matches at both ends of
    /// each chunk, so only the stream's first chunk reports the match at its index 0.
    #[inline(always)]
    fn restart_cursor_for_empty_needle<T, E>(&mut self, query: &Query<'_, '_, T, E>) {
        let first_window: usize = usize::from(self.has_reported_zero);
        self.cursor.restart(query, first_window);
        self.has_reported_zero = true;
    }

    /// Updates `pending` for one symbol of the chunk after another, and returns the number of
    /// symbols taken. It stops before a symbol that may complete a match, since only `advance`
    /// reports matches.
    #[inline(always)]
    fn step_through<T, E: Equivalence<T>>(&mut self, query: Query<'_, '_, T, E>) -> usize {
        let Query { haystack: chunk, needle, relation, .. } = query;
        let mut end: usize = 0;
        // If the relation panics, the partial match must be gone, since the next chunk does not follow it.
        let mut pending: usize = core::mem::take(&mut self.pending);
        while end < chunk.len() && pending + 1 < needle.len() {
            pending = self.borders.step(needle, relation, pending, &chunk[end]);
            end += 1;
        }
        self.pending = pending;
        end
    }

    /// Moves `end` to the end of the chunk's next match, and returns `true`. If there is no such
    /// match, it returns `false`, and leaves in `pending` the partial match at the chunk's end.
    ///
    /// The caller must pass the chunk that was given to `start`, and the phase must not be `Done`.
    #[inline(never)] // Otherwise each caller of `push` would get a copy.
    pub(super) fn advance<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) -> bool {
        debug_assert!(self.phase != Phase::Done, "the chunk has been searched already");
        let query: &Query<'_, '_, T, E> = &prepared.query(chunk);
        let needle_len: usize = query.needle.len();
        // The state moves into locals, and `self` says "done, with nothing pending" until a return
        // below says otherwise. So if the relation panics, dropping the iterator searches no
        // further.
        let mut phase: Phase = core::mem::replace(&mut self.phase, Phase::Done);
        let mut partial: Partial =
            Partial { end: self.end, pending: core::mem::take(&mut self.pending) };
        loop {
            if phase == Phase::Inside {
                if let Some(start) = self.cursor.next::<Forward, T, E>(query) {
                    self.pause_at_match(start + needle_len, phase);
                    return true;
                }
                if needle_len == 0 {
                    // The empty needle has no partial matches.
                    return false;
                }
                partial = skip_whole_windows(query, partial);
                phase = Phase::Edge;
            } else if partial.pending == needle_len {
                self.pause_at_match(partial.end, phase);
                return true;
            } else if partial.end == chunk.len() {
                self.pending = partial.pending;
                return false;
            } else if starts_in_chunk(partial) && is_worth_the_cursor(query, partial.end) {
                partial = self.hand_over_to_cursor(query, partial);
                phase = Phase::Inside;
            } else if partial.pending > 0 || size_of::<T>() == 0 {
                // Zero-sized symbols match everywhere, so there is nothing to scan for.
                partial = self.borders.extend(query, partial);
            } else if let Some(next) = self.scan_for_partial(query, partial) {
                partial = next;
            } else {
                return false;
            }
        }
    }

    /// Records a match that ends at index `end`, and the phase in which the search goes on after
    /// it.
    #[inline(always)]
    fn pause_at_match(&mut self, end: usize, phase: Phase) {
        self.end = end;
        self.phase = phase;
    }

    /// Points the cursor at the start of `partial`, whose symbols the cursor then compares again.
    /// Returns the empty partial match at that place.
    ///
    /// The caller must pass a partial match that starts in the chunk.
    #[inline(always)]
    fn hand_over_to_cursor<T, E>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        partial: Partial,
    ) -> Partial {
        let start: usize = partial.end - partial.pending;
        self.cursor.restart(query, start);
        Partial { end: start, pending: 0 }
    }

    /// Skips with the quick scan to the next place at which the needle may start, and returns the
    /// next partial match to try. Returns `None` if not even a partial match starts in the rest of
    /// the chunk.
    ///
    /// The caller must pass an `empty` partial match, which tells where the scan begins.
    #[inline(always)]
    fn scan_for_partial<T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        empty: Partial,
    ) -> Option<Partial> {
        debug_assert!(empty.pending == 0, "the scan would lose a partial match");
        match quick_scan_open(query, empty.end) {
            Found::Match(start) => {
                // The open scan also reports a match that the chunk's end cuts short.
                let pending: usize = query.needle.len().min(query.haystack.len() - start);
                Some(Partial { end: start + pending, pending })
            }
            Found::Candidate(start) => {
                Some(self.borders.extend(query, Partial { end: start, ..empty }))
            }
            Found::Nothing => None,
        }
    }

    /// Searches the rest of the chunk and discards its matches, so that `pending` is right for the
    /// next chunk.
    ///
    /// The caller must pass the chunk that was given to `start`, and the phase must not be `Done`.
    #[inline(never)] // Most iterators are consumed to the end, and never call this method.
    pub(super) fn finish<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) {
        if prepared.query(chunk).is_trivial() {
            // Every window matches, and there may be too many matches to visit. They lie end to
            // end, so the remainder after dividing by the needle's length is pending. For
            // zero-sized symbols the sum can exceed a `usize`.
            let unmatched: u128 = (chunk.len() - self.end) as u128 + self.pending as u128;
            let needle_len: u128 = prepared.needle().len() as u128;
            self.pending = unmatched.checked_rem(needle_len).unwrap_or(0) as usize;
        } else {
            while self.advance(prepared, chunk) {}
        }
    }
}

/// Returns whether `partial` has no symbols in an earlier chunk.
#[inline(always)]
fn starts_in_chunk(partial: Partial) -> bool {
    partial.pending <= partial.end
}

/// Returns whether enough of the chunk is left after index `end` to repay starting the cursor.
#[inline]
fn is_worth_the_cursor<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>, end: usize) -> bool {
    let min_bytes: usize = match query.bytes() {
        None => MIN_CURSOR_BYTES_WITHOUT_KERNEL,
        Some(_) if end > query.needle.len() => MIN_CURSOR_BYTES_AFTER_STOP,
        Some(_) => MIN_CURSOR_BYTES,
    };
    let later_windows: usize = (query.haystack.len() - end).saturating_sub(query.needle.len());
    later_windows * size_of::<T>() >= min_bytes
}

/// Moves an `empty` partial match past the starts of all whole windows, which the cursor has
/// searched. It stays where it is if the last match ended later than that.
///
/// The caller must pass a needle that is not empty and fits in the chunk.
#[inline(always)]
fn skip_whole_windows<T, E>(query: &Query<'_, '_, T, E>, empty: Partial) -> Partial {
    let after_last_window: usize = query.haystack.len() - (query.needle.len() - 1);
    Partial { end: empty.end.max(after_last_window), ..empty }
}

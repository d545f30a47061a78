//! Searches one chunk of a stream.
//!
//! A [`Searcher`] is the fastest way through a long chunk, but it sees only whole windows. So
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
//! 1. The partial match from the earlier chunk is extended, until it is complete or has fallen back
//!    to a border that starts in this chunk.
//! 2. The searcher takes all the windows that fit in the rest of the chunk.
//! 3. No whole window starts in the last `needle.len() - 1` symbols. They are searched for the
//!    partial match that the next chunk will continue, here `ST`.
//!
//! A chunk that is too short to repay starting the searcher stays in [`Phase::Edge`], where the
//! [edge scan](super::edge_scan) skips to each place at which a match or a partial match may start.
//! A chunk of only a few symbols is simply stepped through.
//!
//! The small steps are `#[inline(always)]`. A chunk may be a single byte, and then even one more
//! call is a large part of its cost.

use super::borders::{Borders, Partial};
use super::edge_scan::edge_scan;
use crate::finder::prefilter::{Reason, Stop};
use crate::finder::{Input, Prepared, Searcher, Slices, Wanted};
use crate::symbol::{Equivalence, Forward};

/// The maximum length of a chunk that is stepped through one symbol at a time. Stepping spares the
/// call to a kernel, but takes longer for each symbol. It makes the row "stream in chunks of 1 B to
/// 8 kB" 1.5 times as fast.
const MAX_STEPPED_LEN: usize = 6;

/// The searcher takes over a chunk of primitives if the rest of the chunk is at least this many
/// bytes longer than the needle. With fewer, starting the searcher costs more than it saves over
/// the edge scan. The row "stream in chunks of 1 B to 8 kB" set the value.
const MIN_SEARCHER_BYTES: usize = 4096;

/// Replaces [`MIN_SEARCHER_BYTES`] once the search is more than a needle's length into the chunk.
/// An edge scan has then usually stopped at a match or given up, and further edge scans are likely
/// to stop too.
const MIN_SEARCHER_BYTES_AFTER_STOP: usize = MIN_SEARCHER_BYTES / 8;

/// Replaces [`MIN_SEARCHER_BYTES`] for symbols that are not primitives. It is small because their
/// edge scan is no faster than the searcher.
const MIN_SEARCHER_BYTES_WITHOUT_KERNEL: usize = 32;

/// The way in which the search of a chunk goes on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// The search follows partial matches, which may cross an edge of the chunk.
    Edge,
    /// The searcher goes through the windows that lie wholly inside the chunk.
    Inside,
    /// The chunk has been searched to its end, or the relation has panicked.
    Done,
}

/// The whole state of a stream, apart from its needle.
///
/// The state of the current chunk is here too. A chunk's iterator then only holds references, so it
/// is cheap to create and to move.
///
/// ```text
///                      chunk_start                                 position
///                           v                                         v
/// stream    earlier chunks  |              current chunk              |
///                           |<---------- end ---------->|
///                                       |<-- pending -->|
/// ```
///
/// `chunk_start` and `position` count from the stream's beginning. They are `u64`s, because a
/// stream can be longer than any slice.
#[derive(Clone)]
pub(super) struct Progress {
    /// The borders of the needle's prefixes.
    pub(super) borders: Borders,
    /// The number of symbols before the current chunk. It may be stale in [`Phase::Done`].
    pub(super) chunk_start: u64,
    /// The number of symbols pushed so far. `push` counts a whole chunk before it searches the
    /// chunk.
    pub(super) position: u64,
    /// Whether the match at offset 0 has been reported. Only the empty needle uses this flag.
    pub(super) has_reported_zero: bool,
    /// How the search of the current chunk goes on.
    pub(super) phase: Phase,
    /// The index up to which the current chunk has been searched. After a match, it is that match's
    /// end. It may be stale in [`Phase::Done`].
    pub(super) end: usize,
    /// The length of the partial match that ends at `end`. Between chunks, it ends at `position`.
    pub(super) pending: usize,
    /// Searches in [`Phase::Inside`]. It keeps the probes that it has learned from chunk to chunk.
    pub(super) searcher: Searcher,
}

impl Progress {
    /// Builds the border table of a needle, and returns the state of a stream that has had no
    /// input.
    pub(super) fn of<T, E: Equivalence<T>>(prepared: &Prepared<'_, T, E>) -> Self {
        let relation = prepared.input(&[]).relation;
        Self {
            borders: Borders::new(prepared.needle(), relation),
            chunk_start: 0,
            position: 0,
            has_reported_zero: false,
            phase: Phase::Done,
            end: 0,
            pending: 0,
            searcher: Searcher::new(Wanted::Disjoint),
        }
    }

    /// Forgets all input. The fields that describe the current chunk are set anew for the next one.
    #[inline]
    pub(super) fn reset(&mut self) {
        self.position = 0;
        self.has_reported_zero = false;
        self.pending = 0;
        self.searcher = Searcher::new(Wanted::Disjoint);
    }

    /// Returns [`end`](Self::end) as an offset from the stream's beginning.
    #[inline(always)] // It is one addition, which each match needs.
    pub(super) fn end_in_stream(&self) -> u64 {
        self.chunk_start.saturating_add(self.end as u64)
    }

    /// Begins the search of the input's haystack, which is the chunk at offset `chunk_start` of the
    /// stream. Most chunks of a few symbols are finished here, and need no call to `advance`.
    #[inline]
    pub(super) fn start<T, E: Equivalence<T>>(
        &mut self,
        input: Slices<'_, '_, T, E>,
        chunk_start: u64,
    ) {
        let chunk = input.haystack;
        let mut end = 0;
        let mut phase = Phase::Edge;
        if input.needle.is_empty() {
            self.restart_searcher_for_empty_needle(&input);
            phase = Phase::Inside;
        } else if chunk.len() <= MAX_STEPPED_LEN {
            end = self.step_through(input);
            if end == chunk.len() {
                self.phase = Phase::Done;
                return;
            }
        }
        self.chunk_start = chunk_start;
        self.end = end;
        self.phase = phase;
    }

    /// Points the searcher at the empty needle's first new match. That needle matches at both ends
    /// of each chunk, so only the stream's first chunk reports the match at its index 0.
    #[inline(always)]
    fn restart_searcher_for_empty_needle<T, E: Equivalence<T>>(
        &mut self,
        input: &Slices<'_, '_, T, E>,
    ) {
        let first_window = usize::from(self.has_reported_zero);
        self.searcher.restart(input, first_window);
        self.has_reported_zero = true;
    }

    /// Updates `pending` for one symbol of the chunk after another, and returns the number of
    /// symbols taken. It stops before a symbol that may complete a match, since only `advance`
    /// reports matches.
    #[inline(always)]
    fn step_through<T, E: Equivalence<T>>(&mut self, input: Slices<'_, '_, T, E>) -> usize {
        let Slices { haystack: chunk, needle, relation, .. } = input;
        let mut end = 0;
        // If the relation panics, the partial match must be gone, since the next chunk does not
        // follow it.
        let mut pending = core::mem::take(&mut self.pending);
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
        let input = &prepared.input(chunk);
        let needle_len = input.needle.len();
        // The state moves into locals, and `self` says "done, with nothing pending" until a return
        // below says otherwise. So if the relation panics, dropping the iterator searches no
        // further.
        let mut phase = core::mem::replace(&mut self.phase, Phase::Done);
        let mut partial = Partial { end: self.end, pending: core::mem::take(&mut self.pending) };
        loop {
            if phase == Phase::Inside {
                if let Some(start) = self.searcher.next::<Forward, _>(input) {
                    self.pause_at_match(start + needle_len, phase);
                    return true;
                }
                if needle_len == 0 {
                    // The empty needle has no partial matches.
                    return false;
                }
                partial = skip_whole_windows(input, partial);
                phase = Phase::Edge;
            } else if partial.pending == needle_len {
                self.pause_at_match(partial.end, phase);
                return true;
            } else if partial.end == chunk.len() {
                self.pending = partial.pending;
                return false;
            } else if starts_in_chunk(partial) && is_worth_the_searcher(input, partial.end) {
                partial = self.hand_over_to_searcher(input, partial);
                phase = Phase::Inside;
            } else if partial.pending > 0 || size_of::<T>() == 0 {
                // Zero-sized symbols match everywhere, so there is nothing to scan for.
                partial = self.borders.extend(input, partial);
            } else if let Some(next) = self.scan_for_partial(input, partial) {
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

    /// Points the searcher at the start of `partial`, whose symbols the searcher then compares
    /// again. Returns the empty partial match at that place.
    ///
    /// The caller must pass a partial match that starts in the chunk.
    #[inline(always)]
    fn hand_over_to_searcher<T, E: Equivalence<T>>(
        &mut self,
        input: &Slices<'_, '_, T, E>,
        partial: Partial,
    ) -> Partial {
        let start = partial.end - partial.pending;
        self.searcher.restart(input, start);
        Partial { end: start, pending: 0 }
    }

    /// Skips with the edge scan to the next place at which the needle may start, and returns the
    /// next partial match to try. Returns `None` if not even a partial match starts in the rest of
    /// the chunk.
    ///
    /// The caller must pass an `empty` partial match, which tells where the scan begins.
    #[inline(always)]
    fn scan_for_partial<T, E: Equivalence<T>>(
        &mut self,
        input: &Slices<'_, '_, T, E>,
        empty: Partial,
    ) -> Option<Partial> {
        debug_assert!(empty.pending == 0, "the scan would lose a partial match");
        let Stop { window: start, reason } = edge_scan(input, empty.end)?;
        if let Reason::Match = reason {
            // The edge scan also reports a match that the chunk's end cuts short.
            let pending = input.needle.len().min(input.haystack.len() - start);
            return Some(Partial { end: start + pending, pending });
        }
        Some(self.borders.extend(input, Partial { end: start, ..empty }))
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
        if prepared.input(chunk).is_trivial() {
            // Every window matches, and there may be too many matches to visit. They lie end to
            // end, so the remainder after dividing by the needle's length is pending. For
            // zero-sized symbols the sum can exceed a `usize`.
            let unmatched = (chunk.len() - self.end) as u128 + self.pending as u128;
            let needle_len = prepared.needle().len() as u128;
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

/// Returns whether enough of the chunk is left after index `end` to repay starting the searcher.
#[inline]
fn is_worth_the_searcher<T, E: Equivalence<T>>(input: &Slices<'_, '_, T, E>, end: usize) -> bool {
    let min_bytes = match input.bytes() {
        None => MIN_SEARCHER_BYTES_WITHOUT_KERNEL,
        Some(_) if end > input.needle.len() => MIN_SEARCHER_BYTES_AFTER_STOP,
        Some(_) => MIN_SEARCHER_BYTES,
    };
    let later_windows = (input.haystack.len() - end).saturating_sub(input.needle.len());
    later_windows * size_of::<T>() >= min_bytes
}

/// Moves an `empty` partial match past the starts of all whole windows, which the searcher has
/// searched. It stays where it is if the last match ended later than that.
///
/// The caller must pass a needle that is not empty and fits in the chunk.
#[inline(always)]
fn skip_whole_windows<T, E>(input: &Slices<'_, '_, T, E>, empty: Partial) -> Partial {
    let after_last_window = input.haystack.len() - (input.needle.len() - 1);
    Partial { end: empty.end.max(after_last_window), ..empty }
}

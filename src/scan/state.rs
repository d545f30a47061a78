//! The scan of a long search, which keeps state from one match to the next.
//!
//! [`Scan`] has three ways to move on:
//!
//! - The [batch scan](super::batch) is the usual way.
//! - The [skip loop](super::skip) serves haystacks that are too short for a batch, and symbols whose
//!   comparison is expensive.
//! - [`Scan::follow_run`] finds matches of primitives that recur at a fixed distance, without testing
//!   any window.

use super::batch::{BatchScan, MAX_ROUND, QueuedMatches, max_run_len};
use super::outcome::{Failure, Found, Goal};
use super::skip::skip;
use crate::query::Query;
use crate::symbol::{Cost, Direction, Equivalence, agreement};

/// The state of a long scan.
///
/// Every call must pass the same query and direction, and windows that never move back, until
/// [`restart`](Self::restart) turns to another haystack.
#[derive(Clone, Default)]
pub(crate) struct Scan {
    /// The batch scan, which is created when it is first needed because it is large.
    batch_scan: Option<BatchScan>,
    /// The probe of the skip loop. It advances after each failure, and so stays longest on rare symbols.
    single_probe: usize,
    /// The window of the last match that was found or queued.
    latest_match: Option<usize>,
    /// The distance to `latest_match` from the match before it, or 0 if that distance is unknown.
    gap: usize,
}

impl Scan {
    /// Takes the window of the next match from the queue, if the queue has one.
    #[inline(always)] // Most calls of an iterator do nothing else.
    pub(crate) fn queued_match(&mut self) -> Option<usize> {
        self.batch_scan.as_mut()?.queue.pop_match()
    }

    /// Takes all the queued matches.
    #[inline]
    pub(crate) fn drain_matches(&mut self) -> Option<QueuedMatches<'_>> {
        Some(self.batch_scan.as_mut()?.queue.drain_matches())
    }

    /// Returns the number of queued matches.
    pub(crate) fn queued_matches(&self) -> usize {
        self.batch_scan.as_ref().map_or(0, |scan: &BatchScan| scan.queue.matches_left())
    }

    /// Takes the queued matches and the matches that were only counted, and returns their number.
    #[inline]
    pub(crate) fn take_count(&mut self) -> usize {
        self.batch_scan.as_mut().map_or(0, |scan: &mut BatchScan| scan.queue.take_count())
    }

    /// Returns the window of the last match that was found or queued.
    #[inline]
    pub(crate) fn latest_match(&self) -> Option<usize> {
        self.latest_match
    }

    /// Turns to another haystack. The probes stay, since the chunks of a stream tend to be alike.
    #[inline]
    pub(crate) fn restart(&mut self) {
        self.latest_match = None;
        self.gap = 0;
        if let Some(batch_scan) = &mut self.batch_scan {
            batch_scan.restart();
        }
    }

    /// Returns the first candidate or match from `window` on, and may queue later ones.
    ///
    /// The caller must pass a window that fits in the haystack.
    #[inline]
    pub(crate) fn next<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
        goal: Goal,
    ) -> Found {
        let windows: usize = query.windows();
        debug_assert!(window < windows, "the window must fit in the haystack");
        if !suits_batches(query) {
            let candidate: Option<usize> =
                skip::<D, T, E>(query, self.single_probe, window..windows);
            return candidate.map_or(Found::Nothing, Found::Candidate);
        }
        let batch_scan: &mut BatchScan =
            self.batch_scan.get_or_insert_with(|| BatchScan::new(query));
        let found: Found = batch_scan.next::<D, T, E>(query, window, goal);
        if batch_scan.queue.counted > 0 {
            // Matches that were only counted lie after the latest, so the next gap would be too long.
            self.latest_match = None;
        }
        if let Found::Match(_) = found {
            batch_scan.queue.last_two().for_each(|window: usize| self.note_match(window));
        }
        found
    }

    /// Records a match at `window`, so that [`follow_run`](Self::follow_run) can continue from it.
    #[inline]
    pub(crate) fn note_match(&mut self, window: usize) {
        let previous: Option<usize> = self.latest_match.replace(window);
        self.gap = previous.map_or(0, |previous: usize| window - previous);
    }

    /// Records a candidate that the engine rejected after comparing `compared` equal symbols, so that
    /// the probes can improve.
    #[inline]
    pub(crate) fn note_failure<T>(&mut self, needle: &[T], failure: Failure, compared: usize) {
        self.single_probe =
            if self.single_probe + 1 < needle.len() { self.single_probe + 1 } else { 0 };
        if let Some(batch_scan) = &mut self.batch_scan {
            batch_scan.probes.note_failures(1, failure, compared * size_of::<T>());
        }
    }

    /// Queues the matches in a *run*, and returns the first of them. Returns `None` if no run follows,
    /// or if the symbols are not primitives.
    ///
    /// A run is a part of the haystack that repeats itself with a period. While the haystack repeats at
    /// the distance between the last two matches, the matches repeat too. So one comparison of the
    /// haystack with itself finds many of them. Here the needle is `ab`, and the gap is 3:
    ///
    /// ```text
    ///            latest match
    ///                 v
    /// haystack  a b _ a b _ a b _ a b _ x
    /// ahead               _ a b _ a b _ x     all that follows the latest match
    /// behind              _ a b _ a b _ a     the haystack, 3 symbols earlier
    /// ```
    ///
    /// Seven symbols agree. That is two whole gaps, so two more matches follow.
    #[inline]
    pub(crate) fn follow_run<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let latest: usize = self.latest_match?;
        let gap: usize = self.gap;
        // A batch has already decided on the windows before its end.
        let scanned: usize = self.batch_scan.as_ref().map_or(0, |scan: &BatchScan| scan.queue.end);
        if gap == 0 || query.bytes().is_none() || latest + gap < scanned {
            return None;
        }
        let match_end: usize = latest + query.needle.len();
        let len: usize = (query.haystack.len() - match_end).min(max_run_len(gap));
        let ahead: &[T] = D::span(query.haystack, match_end, len);
        let behind: &[T] = D::span(query.haystack, match_end - gap, len);
        let repeated: usize = agreement::<D, T, E>(query.relation, ahead, behind);
        if repeated < gap {
            return None;
        }
        let count: usize = repeated / gap;
        let batch_scan: &mut BatchScan =
            self.batch_scan.get_or_insert_with(|| BatchScan::new(query));
        self.latest_match = Some(latest + count * gap);
        batch_scan.queue.fill_with_run(latest + gap, gap, count);
        batch_scan.queue.pop_match()
    }
}

/// Returns whether the haystack has windows enough for a round, and symbols that are cheap enough to
/// compare in bulk.
#[inline(always)] // Most of this test is constant.
fn suits_batches<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> bool {
    match query.bytes() {
        Some(_) => (query.windows() - 1) * size_of::<T>() >= MAX_ROUND,
        None => (const { !matches!(E::COST, Cost::High) }) && query.windows() >= MAX_ROUND,
    }
}

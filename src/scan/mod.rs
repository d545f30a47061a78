//! Finds the next window worth comparing.
//!
//! A *probe* is an index into the needle. A *candidate* is a window that equals the needle at
//! every probe. The scan only moves on, and it tests each window a bounded number of times, so it
//! keeps the engine's linear bound. It compares a short needle whole, and so gives its matches.
//!
//! A search starts with a [`quick_scan`], which needs no set-up. If it goes on for long, a [`Scan`]
//! takes over, which learns better probes and queues what it finds.

mod batch;
mod outcome;
mod probe;
mod quick;
mod skip;

pub(crate) use outcome::{Found, Goal};
pub(crate) use quick::{quick_scan, quick_scan_open};

use crate::query::{Query, agreement};
use crate::symbol::{Cost, Direction, Equivalence};
use batch::{BatchScan, LONGEST_ROUND, queue};

/// The scan's state. Each call on it must name the same direction, and no window may go back.
#[derive(Clone, Default)]
pub(crate) struct Scan {
    /// Started when first needed, for symbols that are cheap to compare.
    batch: Option<BatchScan>,
    /// The probe of the skip loop. It moves on after each failure, so it rests on rare symbols.
    single_probe: usize,
    /// The last match that was found or queued, and its distance from the one before, or 0.
    latest: Option<usize>,
    gap: usize,
}

impl Scan {
    /// Takes the next match from the queue, if it has one.
    #[inline(always)] // The whole of most steps of an iterator.
    pub(crate) fn queued_match(&mut self) -> Option<usize> {
        self.batch.as_mut()?.queue.pop_match()
    }

    /// Takes all the queued matches, as a base and offsets.
    #[inline]
    pub(crate) fn drain_matches(&mut self) -> Option<(usize, &[u16])> {
        Some(self.batch.as_mut()?.queue.drain_matches())
    }

    pub(crate) fn queued_matches(&self) -> usize {
        self.batch.as_ref().map_or(0, |batch| batch.queue.matches_left())
    }

    /// Takes the queued matches and those that were only counted, and gives their number.
    #[inline]
    pub(crate) fn tally(&mut self) -> usize {
        self.batch.as_mut().map_or(0, |batch| batch.queue.tally())
    }

    /// The last match that was found or queued.
    #[inline]
    pub(crate) fn latest(&self) -> Option<usize> {
        self.latest
    }

    /// Turns to another haystack, and keeps the probes.
    #[inline]
    pub(crate) fn restart(&mut self) {
        (self.latest, self.gap) = (None, 0);
        if let Some(batch) = &mut self.batch {
            batch.restart();
        }
    }

    /// The first candidate or match from `window` on, which exists. More matches may be queued.
    #[inline]
    pub(crate) fn next<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
        goal: Goal,
    ) -> Found {
        let windows = query.haystack.len() - query.needle.len() + 1;
        let in_rounds = match query.bytes() {
            Some(_) => (windows - 1) * size_of::<T>() >= LONGEST_ROUND,
            None => (const { !matches!(E::COST, Cost::High) }) && windows >= LONGEST_ROUND,
        };
        if !in_rounds {
            let skipped = skip::skip::<D, T, E>(query, self.single_probe, window..windows);
            return skipped.map_or(Found::Nothing, Found::Candidate);
        }
        let batch = self.batch.get_or_insert_with(|| BatchScan::new(query));
        let found = batch.next::<D, T, E>(query, window, goal);
        // The gap across matches that were only counted is no sign of a run.
        self.latest = self.latest.filter(|_| batch.queue.counted == 0);
        if let Found::Match(_) = found {
            batch.queue.last_two().for_each(|window| self.note_match(window));
        }
        found
    }

    #[inline]
    pub(crate) fn note_match(&mut self, window: usize) {
        self.gap = self.latest.replace(window).map_or(0, |before| window - before);
    }

    /// Notes that `window` differs at `index` of the needle, after `compared` equal symbols.
    #[inline]
    pub(crate) fn note_failure<T>(
        &mut self,
        needle: &[T],
        window: usize,
        index: usize,
        compared: usize,
    ) {
        self.single_probe =
            if self.single_probe + 1 < needle.len() { self.single_probe + 1 } else { 0 };
        if let Some(batch) = &mut self.batch {
            batch.probes.note_failures(1, window, index, compared * size_of::<T>());
        }
    }

    /// Queues the matches of a *run*, and gives the first: while the haystack repeats itself at the
    /// distance between the last two matches, so do they. One comparison of bytes finds many.
    #[inline]
    pub(crate) fn follow_run<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let (latest, gap) = (self.latest?, self.gap);
        // What the batch has scanned already is not scanned again.
        let scanned = self.batch.as_ref().map_or(0, |batch| batch.queue.end);
        if gap == 0 || query.bytes().is_none() || latest + gap < scanned {
            return None;
        }
        let end = latest + query.needle.len();
        let room = (query.haystack.len() - end).min(queue::longest_run(gap));
        let [ahead, behind] = [end, end - gap].map(|from| D::span(query.haystack, from, room));
        let repeated = agreement::<D, T, E>(query.relation, ahead, behind);
        if repeated < gap {
            return None;
        }
        let (count, batch) =
            (repeated / gap, self.batch.get_or_insert_with(|| BatchScan::new(query)));
        self.latest = Some(latest + count * gap);
        batch.queue.fill_with_run(latest + gap, gap, count);
        batch.queue.pop_match()
    }
}

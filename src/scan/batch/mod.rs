//! Scans a long haystack a batch at a time, and queues what it finds.

mod breaks;
mod primitives;
mod probes;
pub(super) mod queue;
mod rounds;
mod symbols;

use core::marker::PhantomData;

pub(super) use rounds::LONGEST_ROUND;

use super::outcome::{Found, Goal};
use super::probe::{AnyWidth, Folded};
use crate::query::{Query, may_be_primitive};
use crate::symbol::{Cost, Direction, Equivalence, Kind};
use crate::vector;
use primitives::Fill;
use probes::Probes;
use queue::Queue;
use rounds::{Report, Rounds};

/// The scan of a haystack that has a round of windows or more.
#[derive(Clone)]
pub(super) struct BatchScan {
    pub(super) queue: Queue,
    pub(super) probes: Probes,
    /// The needle's short period, once it has been asked for.
    period: Option<Option<usize>>,
    /// The window from which a search for breaks reads no byte again.
    unread_from: usize,
}

impl BatchScan {
    #[inline]
    pub(super) fn new<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> Self {
        Self { queue: Queue::EMPTY, probes: Probes::new(query), period: None, unread_from: 0 }
    }

    #[inline]
    pub(super) fn restart(&mut self) {
        self.queue.clear(0);
        self.unread_from = 0;
        self.probes.change_haystack();
    }

    /// The first candidate or match from `window` on.
    #[inline]
    pub(super) fn next<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
        goal: Goal,
    ) -> Found {
        loop {
            if let Some(window) = self.queue.pop_from(window) {
                return if query.is_short() {
                    Found::Match(window)
                } else {
                    Found::Candidate(window)
                };
            }
            let from = window.max(self.queue.end);
            if from > query.haystack.len() - query.needle.len() {
                return Found::Nothing;
            }
            self.refill::<D, T, E>(query, from, goal);
        }
    }

    /// A window from `from` on, before which each breaks the needle's period.
    #[cold]
    fn skip_breaks<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        from: usize,
    ) -> usize {
        let Query { haystack, needle, relation, .. } = *query;
        match self.period.get_or_insert_with(|| breaks::short_period(needle, relation)) {
            Some(period) if from >= self.unread_from => {
                let window = breaks::skip::<D, T, E>(query, *period, from);
                self.unread_from = window + needle.len();
                window.min(haystack.len() - needle.len())
            }
            _ => from,
        }
    }

    #[inline(never)] // Rare beside taking from the queue.
    fn refill<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        mut from: usize,
        goal: Goal,
    ) {
        if const { may_be_primitive::<T, E>() }
            && query.bytes().is_some()
            && self.probes.are_beaten()
        {
            from = self.skip_breaks::<D, T, E>(query, from);
        }
        let limits = self.probes.adapt::<D, T, E>(query, goal.is_first);
        let (bytes, len, probes) = (query.bytes(), query.needle.len(), self.probes.indices());
        // The unit of rounds is the byte for primitives, and the symbol otherwise.
        let width = if bytes.is_some() { size_of::<T>() } else { 1 };
        let verifies = query.is_short() && probes.len() < len * width;
        // A caller's relation may be unlawful, so only primitives are trusted not to overlap.
        let (is_first, rest) = (query.relation.same_as(&query.needle[0]), &query.needle[1..]);
        let may_overlap = || rest.iter().any(|symbol| bytes.is_none() || is_first(symbol));
        let stride = if query.is_short() && may_overlap() { goal.stride(len) * width } else { 1 };
        let counts = goal.counting && query.is_short() && !verifies && stride == 1 && width == 1;
        self.queue.clear(from * width);
        let (queue, report) = (&mut self.queue, Report::default());
        let mut rounds = Rounds { probes, width, limits, verifies, counts, stride, queue, report };
        if const { may_be_primitive::<T, E>() }
            && let Some((haystack, needle)) = bytes
        {
            if const { matches!(E::KIND, Kind::AsciiCase) } {
                vector::run(Fill::<D, Folded>(&mut rounds, PhantomData), haystack, needle);
            } else {
                vector::run(Fill::<D, AnyWidth>(&mut rounds, PhantomData), haystack, needle);
            }
        } else if const { !matches!(E::COST, Cost::High) } {
            symbols::fill::<D, T, E>(query, &mut rounds);
        }
        let Report { candidates_per_mask, failures, failed } = rounds.report;
        // Looking on from the last probe, a lone one moves through the needle to a rare symbol.
        let suspect = if bytes.is_some() { 0 } else { (probes[probes.len() - 1] + 1) % len };
        self.queue.scale_down(width);
        if query.is_short() {
            self.queue.confirm();
        }
        self.probes.note_failures(failures, failed / width, suspect, 0);
        let scanned = (self.queue.end - from) * size_of::<T>();
        self.probes.note_progress(scanned, candidates_per_mask);
    }
}

//! The batch scan: scans a long haystack one batch of windows at a time, and queues what it finds.
//!
//! Stopping at each candidate would cost a mispredicted branch each time. So a batch first tests
//! thousands of windows, and the search then takes its candidates or matches from a [queue]. When the
//! queue is empty, [`BatchScan::refill`] runs the next batch:
//!
//! 1. The [probes] change if too many candidates have failed. If that has not helped, the scan first tries
//!    to skip ahead by [breaks] in the needle's period.
//! 2. The [batch plan](plan) says how far the batch may go, and which candidates it keeps.
//! 3. The batch tests its windows in [rounds], with vectors for [primitives] or loops for other [symbols].
//! 4. The probes are told how many candidates failed.
//!
//! # Units
//!
//! The engine counts symbols, but rounds of primitives count bytes. `refill` converts on the way in and
//! out. Here it searches 1,000 `u32`s for a needle of three, from window 100 on:
//!
//! | | in symbols | in bytes |
//! | --- | --- | --- |
//! | windows | 998 | 3,989, of which every fourth starts at a symbol |
//! | the first window of the batch | 100 | 400 |
//! | a probe in the needle's last symbol | | 8, 9, 10 or 11 |
//! | the minimum distance between disjoint matches | 3 | 12 |
//! | a match that is queued | 110 | 440 |

mod breaks;
mod masks;
mod plan;
mod primitives;
mod probes;
mod queue;
mod rounds;
mod symbols;

pub(super) use masks::MAX_ROUND;
pub(crate) use queue::QueuedMatches;
pub(super) use queue::max_run_len;

use super::outcome::{Failure, Found, Goal};
use super::probe::{AnyCase, AnyWidth};
use crate::query::Query;
use crate::symbol::{Cost, Direction, Equivalence, Kind, may_be_primitive};
use breaks::BreakSkipper;
use plan::{BatchPlan, Handling, Limits};
use probes::Probes;
use queue::Queue;
use rounds::{Report, Rounds};

/// The state that runs the batches of one search.
#[derive(Clone)]
pub(super) struct BatchScan {
    /// The candidates or matches of the last batch that the engine has not taken yet.
    pub(super) queue: Queue,
    pub(super) probes: Probes,
    break_skipper: BreakSkipper,
}

impl BatchScan {
    #[inline]
    pub(super) fn new<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> Self {
        Self { queue: Queue::EMPTY, probes: Probes::new(query), break_skipper: BreakSkipper::NEW }
    }

    /// Turns to another haystack, and keeps what was learned about the needle.
    #[inline]
    pub(super) fn restart(&mut self) {
        self.queue.clear(0);
        self.break_skipper.restart();
        self.probes.restart();
    }

    /// Returns the first candidate or match from `window` on.
    ///
    /// The caller must pass a haystack that has at least [`MAX_ROUND`] windows, in the unit of rounds.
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
            let from: usize = window.max(self.queue.end);
            if from >= query.windows() {
                return Found::Nothing;
            }
            self.refill::<D, T, E>(query, from, goal);
        }
    }

    /// Runs one batch, which starts at window `from`, and replaces the queue's entries with its finds.
    #[inline(never)] // This is rare beside taking an entry from the queue.
    fn refill<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        mut from: usize,
        goal: Goal,
    ) {
        if const { may_be_primitive::<T, E>() }
            && query.bytes().is_some()
            && self.probes.keep_failing()
        {
            from = self.break_skipper.skip::<D, T, E>(query, from);
        }
        let plan: BatchPlan = self.plan_batch::<D, T, E>(query, goal);
        let report: Report = self.run_rounds::<D, T, E>(query, from, plan);
        debug_assert!(self.queue.end > from, "each batch must move the scan forward");
        self.record_outcome(query, from, report);
    }

    /// Updates the probes, and decides how the next batch runs.
    #[inline(always)] // This is a step of `refill`.
    fn plan_batch<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        goal: Goal,
    ) -> BatchPlan {
        self.probes.adapt::<D, T, E>(query);
        let limits: Limits = self.probes.limits(goal.wanted);
        let width: usize = if query.bytes().is_some() { size_of::<T>() } else { 1 };
        let handling = Handling::new(query, goal, self.probes.indices().len(), width);
        BatchPlan { width, limits, handling }
    }

    /// Fills the queue from window `from` on. The queue and the report that result count symbols.
    #[inline(always)] // This is a step of `refill`.
    fn run_rounds<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        from: usize,
        plan: BatchPlan,
    ) -> Report {
        self.queue.clear(from * plan.width);
        let mut rounds: Rounds<'_> = Rounds::new(self.probes.indices(), plan, &mut self.queue);
        // The constant tests keep a type from compiling the code of other types.
        if const { may_be_primitive::<T, E>() }
            && let Some((haystack, needle)) = query.bytes()
        {
            if const { matches!(E::KIND, Kind::AsciiCase) } {
                primitives::run_rounds::<D, AnyCase>(&mut rounds, haystack, needle);
            } else {
                primitives::run_rounds::<D, AnyWidth>(&mut rounds, haystack, needle);
            }
        } else if const { !matches!(E::COST, Cost::High) } {
            symbols::run_rounds::<D, T, E>(&mut rounds, query);
        }
        let report: Report = rounds.report;
        self.queue.convert_to_symbols(plan.width);
        if query.is_short() {
            self.queue.mark_as_matches();
        }
        Report { last_failed: report.last_failed / plan.width, ..report }
    }

    /// Tells the probes how the batch that started at window `from` went.
    #[inline(always)] // This is a step of `refill`.
    fn record_outcome<T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        from: usize,
        report: Report,
    ) {
        // Rounds do not report where a candidate differs. For primitives the search for that place
        // starts at the needle's front. For other symbols it starts after the newest probe, so that a
        // single probe moves through the needle until it reaches a rare symbol.
        let index: usize = match query.bytes() {
            Some(_) => 0,
            None => (self.probes.newest() + 1) % query.needle.len(),
        };
        let last_failure = Failure { window: report.last_failed, index };
        self.probes.note_failures(report.failures, last_failure, 0);
        let scanned_bytes: usize = (self.queue.end - from) * size_of::<T>();
        self.probes.note_batch(scanned_bytes, report.candidates_per_mask);
    }
}

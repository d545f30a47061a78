//! The work of one batch, in three passes.
//!
//! 1. [`Rounds::test`] tests rounds of windows, and records the [masks](super::masks) that have
//!    candidates.
//! 2. [`Rounds::list`] turns the bits of those masks into entries of the queue.
//! 3. [`Rounds::verify`] compares the entries with a short needle, and keeps the matches.
//!
//! Doing all three for one candidate after another would branch on where each candidate lies, which the
//! processor cannot predict. Separate passes need far fewer such branches.
//!
//! Positions here count bytes for primitives, and symbols otherwise. Every function here is part of a
//! kernel, and so is `#[inline(always)]`.

use core::hint::select_unpredictable;

use super::masks::{MAX_MASKS, RecordedMasks, RoundMasks, without_windows_before};
use super::plan::{BatchPlan, Handling, Limits};
use super::queue::{MAX_SPAN, Queue};
use crate::symbol::Direction;
use crate::vector::{self, LANES, symbol_starts};

/// The number of bytes of a cache line. A load that straddles two lines is slower.
const CACHE_LINE: usize = 64;

/// The part of a batch that depends on the type of symbol: comparing windows with the needle.
pub(super) trait Tester {
    /// The number of windows in a round: a multiple of [`LANES`], and at most
    /// [`MAX_ROUND`](super::MAX_ROUND).
    const ROUND: usize;

    /// Tests one round after another from `steps` on, and returns the masks of the first round that has
    /// a candidate. Returns `None` once the next round would start after `last`. In both cases `steps`
    /// moves past the rounds that were tested.
    ///
    /// The caller must pass a `last` at which a whole round fits.
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<RoundMasks>;

    /// Returns whether the needle, which must be short, occurs at `index` of the haystack.
    fn is_match(&self, index: usize) -> bool;

    /// Does the job of [`vector::list_lanes`], for which some instruction sets have a faster way.
    #[inline(always)]
    fn list_lanes(&self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        vector::list_lanes(mask, backward, first, list);
    }
}

/// What a batch has learned about its probes.
#[derive(Clone, Copy, Default)]
pub(super) struct Report {
    /// The average number of candidates in a mask that had any, rounded down.
    pub(super) candidates_per_mask: usize,
    /// The number of candidates that the batch verified and that did not match.
    pub(super) failures: usize,
    /// The window of the last such candidate, if there was one.
    pub(super) last_failed: usize,
}

/// One batch: its arguments, and where its results go.
pub(super) struct Rounds<'a> {
    /// The indices of the probes in the needle.
    pub(super) probes: &'a [usize],
    plan: BatchPlan,
    /// The queue to fill. It starts empty, and its `end` is the batch's first window.
    queue: &'a mut Queue,
    pub(super) report: Report,
}

/// Consecutive rounds, given by the steps at which they start.
struct RoundStarts {
    first: usize,
    /// No round starts after this.
    last: usize,
}

impl<'a> Rounds<'a> {
    #[inline(always)]
    pub(super) fn new(probes: &'a [usize], plan: BatchPlan, queue: &'a mut Queue) -> Self {
        debug_assert!(queue.len == 0, "a batch must start with an empty queue");
        Self { probes, plan, queue, report: Report::default() }
    }

    /// Runs the batch. `column` is the column of the first probe, and so has an item for each window.
    ///
    /// The caller must pass at least one round of windows.
    #[inline(always)]
    pub(super) fn run<D: Direction, T, S: Tester>(&mut self, column: &[T], tester: &mut S) {
        let mut recorded = RecordedMasks {
            masks: &mut [0; MAX_MASKS],
            steps: &mut [0; MAX_MASKS],
            len: 0,
            base: 0,
        };
        let from: usize = self.queue.end;
        self.test::<D, T, S>(column, tester, &mut recorded);
        self.list::<D, S>(column.len(), from, tester, &recorded);
        match self.plan.handling {
            Handling::Verified { stride } => self.verify::<D, S>(column.len(), stride, tester),
            Handling::Spaced { stride } => self.queue.keep_spaced(stride),
            Handling::All | Handling::Count => {}
        }
    }

    /// Tests rounds until the batch reaches one of its limits, and moves the queue's `end` past them.
    ///
    /// ```text
    /// 0         steps    tested                            last = stop           last_round    column.len()
    /// |---------|--------|---------------------------------|---------------------|-------------|
    ///           [ round       ][ round       ][ round       ]
    /// ```
    ///
    /// The windows before `tested` are done, and the batch should end at about `stop`. Rounds start at
    /// `steps`, which is a little before `tested` so that their loads are aligned. They go on while they
    /// start by `last`, which is `stop` unless a round would not fit there.
    ///
    /// The outer loop works these positions out again after the first candidate, because that candidate
    /// brings `stop` nearer, and for an extra round at either end of the haystack.
    #[inline(always)]
    fn test<D: Direction, T, S: Tester>(
        &mut self,
        column: &[T],
        tester: &mut S,
        recorded: &mut RecordedMasks<'_>,
    ) {
        let size: usize = size_of::<T>().max(1);
        let limits: Limits = self.plan.limits;
        let Some(last_round) = column.len().checked_sub(S::ROUND) else { return };
        let mut tested: usize = self.queue.end;
        // The limit is rounded up, since a batch of no windows would be run again forever.
        let max_windows: usize = limits.bytes.div_ceil(size);
        let mut stop: usize = column.len().min(tested.saturating_add(max_windows));
        while tested < stop && recorded.len < limits.masks {
            let RoundStarts { first: mut steps, last } =
                aligned_start::<D, T>(column, tested, stop, last_round);
            let awaits_first_candidate: bool = recorded.len == 0;
            let enough_masks: usize = if awaits_first_candidate { 1 } else { limits.masks };
            while let Some(masks) = tester.seek::<D>(&mut steps, last) {
                self.record_masks::<D, S>(&masks, steps - S::ROUND, tested, recorded);
                if recorded.len >= enough_masks {
                    break;
                }
            }
            if awaits_first_candidate && recorded.len > 0 {
                // The base is rounded down so that a symbol of any width starts there.
                recorded.base = (steps - S::ROUND) / LANES * LANES;
                stop = stop.min(recorded.base + MAX_SPAN.min(limits.bytes_ahead / size));
            }
            tested = steps;
        }
        self.queue.end = tested;
    }

    /// Records the `masks` of the round that starts after `round_steps` windows, in reading order. A
    /// batch that only counts adds up their candidates from window `tested` on instead.
    #[inline(always)]
    fn record_masks<D: Direction, S: Tester>(
        &mut self,
        masks: &RoundMasks,
        round_steps: usize,
        tested: usize,
        recorded: &mut RecordedMasks<'_>,
    ) {
        let mut record = {
            #[inline(always)]
            |block: usize| {
                if block * LANES >= S::ROUND {
                    return;
                }
                let mask: u64 = masks[D::index(S::ROUND / LANES, block, 1)];
                let steps: usize = round_steps + block * LANES;
                if matches!(self.plan.handling, Handling::Count) {
                    let new_matches: u64 = without_windows_before::<D>(tested, mask, steps);
                    self.queue.counted += new_matches.count_ones() as usize;
                } else {
                    recorded.push(mask, steps);
                }
            }
        };
        // A build for size would not unroll a loop.
        record(0);
        record(1);
        record(2);
        record(3);
    }

    /// Queues each recorded candidate from window `from` on, in a haystack of `windows` windows.
    ///
    /// If the queue fills up, its `end` moves back, and the next batch tests the remaining windows again.
    #[inline(always)]
    fn list<D: Direction, S: Tester>(
        &mut self,
        windows: usize,
        mut from: usize,
        tester: &S,
        recorded: &RecordedMasks<'_>,
    ) {
        let queue: &mut Queue = self.queue;
        let base: usize = recorded.base;
        let mut listed_candidates: usize = 0;
        let mut listed_masks: usize = 0;
        for (&mask, &low_steps) in recorded.masks[..recorded.len].iter().zip(&*recorded.steps) {
            let offset: u16 = low_steps.wrapping_sub(base as u16);
            let steps: usize = base + offset as usize;
            let Some(room) = queue.offsets[listed_candidates..].first_chunk_mut() else {
                queue.end = steps.max(from);
                break;
            };
            let starts: u64 = symbol_starts(self.plan.width, D::index(windows, steps, LANES), 1);
            let candidates: u64 = without_windows_before::<D>(from, mask & starts, steps);
            tester.list_lanes(candidates, D::BACKWARD, offset, room);
            listed_masks += 1;
            listed_candidates += candidates.count_ones() as usize;
            from = from.max(steps + LANES);
        }
        queue.base = base;
        queue.len = listed_candidates;
        self.report.candidates_per_mask = listed_candidates / listed_masks.max(1);
    }

    /// Keeps the queued candidates that match. A candidate that lies less than `stride` after a match is
    /// dropped without being compared.
    #[inline(always)]
    fn verify<D: Direction, S: Tester>(&mut self, windows: usize, stride: usize, tester: &S) {
        let base: usize = self.queue.base;
        let mut next_allowed: usize = 0;
        let mut failures: usize = 0;
        let mut last_failed: usize = 0;
        self.queue.retain(
            #[inline(always)]
            |offset: usize| {
                if offset < next_allowed {
                    return false;
                }
                let is_match: bool = tester.is_match(D::index(windows, base + offset, 1));
                next_allowed = select_unpredictable(is_match, offset + stride, next_allowed);
                last_failed = select_unpredictable(is_match, last_failed, offset);
                failures += usize::from(!is_match);
                is_match
            },
        );
        self.report.failures = failures;
        self.report.last_failed = base + last_failed;
    }
}

/// Returns the rounds that cover the windows from `tested` to `stop`, or as many of them as can run in
/// one row. No round fits in the haystack after `last_round`.
///
/// The first round steps back from `tested` to where the loads of `column` straddle no cache lines.
#[inline(always)]
fn aligned_start<D: Direction, T>(
    column: &[T],
    tested: usize,
    stop: usize,
    last_round: usize,
) -> RoundStarts {
    let misalignment: usize = D::past_alignment(column, tested, CACHE_LINE) / size_of::<T>().max(1);
    let first: usize = last_round.min(tested.saturating_sub(misalignment));
    // At the haystack's very start there is no room to step back. One unaligned round makes that room.
    let last: usize = if misalignment > tested { first } else { last_round.min(stop) };
    RoundStarts { first, last }
}

//! Chooses the probes of batches, and adapts them to the haystack.
//!
//! Each probe slows the scan, and each failed candidate wastes a verification. The best number of
//! probes, and the best places for them, depend on the haystack. So the scan keeps a *debt*, whose
//! unit is the time that one more probe adds for one byte. Failed candidates add to the debt, and
//! scanned bytes pay it off.
//!
//! - When the debt grows too large, the scan adds a probe that would have ruled out the last
//!   failure.
//! - After a long time without such a change, it drops the oldest probe, in case fewer are enough.
//!
//! For example, probes on the `h` and the `a` of `that` keep failing in a text that is full of
//! `what`. The needle differs from `what` at index 0, so index 0 becomes a probe, and the failures
//! stop.
//!
//! Probes change only between batches, so a change never makes the scan test a window again.

use super::Strategy;
use super::batch::{CAPACITY, Failures, Limits, MAX_BLOCKS, MAX_MASKS};
use crate::finder::input::Input;
use crate::symbol::rarity::RareBytes;
use crate::symbol::{Direction, Forward};
use crate::vector::{self, LANES};

/// The scan stops dropping probes at this number. A single probe is faster only for a very rare
/// byte, and prose has few of those.
const MIN_PROBES: usize = 2;

/// The scan never has more probes than this, which bounds its work for each window. Text of four
/// letters needs five or six probes, and text of two letters uses all of them.
pub(super) const MAX_PROBES: usize = 8;

/// The debt for one failed candidate of primitives: a failure costs as much as one more probe costs
/// over this many bytes. A larger number adds probes sooner. The row "long bytes, forwards" set it.
pub(super) const FAILURE_COST: usize = 1024;

/// The debt for each byte that the verifier compared before a candidate failed. The row "periodic,
/// flawed needle" set it.
const COMPARISON_COST: usize = 8;

/// The debt above which a probe is added. With less, a cluster of failures, such as a word that
/// recurs in one paragraph, would add a needless probe. With more, bad probes would stay for
/// longer.
const TOLERATED_DEBT: usize = 8 * FAILURE_COST;

/// After this many attempts in quick succession to add a probe, no choice of probes is expected to
/// help.
const FUTILE_ATTEMPTS: usize = 3;

/// With fewer lanes than this, a probe takes longer in proportion. With more, the cache is the
/// limit.
const WIDE_LANES: usize = 32;

/// The number of bytes to scan before the first attempt to drop a probe. An attempt that fails
/// costs a burst of false candidates, so a shorter wait slows the row "long bytes, forwards". A
/// longer one keeps needless probes, and never dropping any costs the row "periodic, flawed needle"
/// a seventh.
const FIRST_WAIT: usize = 64 * 1024;

/// Each attempt to drop a probe waits this many times as long as the previous one, so that failed
/// attempts take an ever smaller share of the time.
const WAIT_GROWTH: usize = 4;

/// The number of masks that a batch may record after the number of probes has changed. The new
/// probes may be poor, and a small batch finds that out cheaply, which is worth a tenth in the row
/// "periodic, flawed haystack". Later batches double this number.
const FIRST_MASKS: usize = 8;

/// The number of bytes that the first batch scans past its first candidate. The case `i386` of the
/// row "long bytes, forwards", which wants only first matches, set this.
const FIRST_BYTES_AHEAD: usize = 2048;

/// A candidate that turned out not to match.
#[derive(Clone, Copy)]
pub(crate) struct Failure {
    pub(crate) window: usize,
    /// The index of the needle's symbol at which to start looking for the difference.
    pub(crate) index: usize,
}

/// The probes in use, and the record of how well they work.
#[derive(Clone)]
pub(crate) struct Probes {
    /// The first `count` items are the probes, distinct and oldest first. They are indices of the
    /// needle's bytes if its symbols are primitives, and otherwise of its symbols.
    indices: [usize; MAX_PROBES],
    count: usize,
    /// The probes with which a search of primitives has started.
    initial: [usize; 2],
    /// The maximum number of probes that pay for this type of symbol.
    max_count: usize,
    /// The last candidate that failed, from which the next probe is derived.
    last_failure: Failure,
    /// The debt for one failed candidate.
    failure_cost: usize,
    debt: usize,
    /// The number of attempts to add a probe since the last stretch of [`TOLERATED_DEBT`] bytes
    /// that needed none.
    recent_attempts: usize,
    /// The number of bytes of the last batch, which [`adapt`](Self::adapt) is yet to take off the
    /// debt.
    last_batch_bytes: usize,
    /// The number of bytes that were scanned since the last attempt to add or drop a probe.
    bytes_since_change: usize,
    /// The number of bytes that were scanned in all.
    total_bytes: usize,
    /// The value of `bytes_since_change` at which to drop a probe.
    wait: usize,
    /// The number of masks that the next batch may record.
    next_masks: usize,
}

impl Probes {
    /// Starts with the first two [`RareBytes`] of a needle of primitives, or else with its first
    /// symbol.
    #[inline]
    pub(crate) fn new<'h, I: Input<'h>>(input: &I) -> Self {
        let strategy = Strategy::of(input);
        let mut probes = Self {
            indices: [0; MAX_PROBES],
            count: 1,
            initial: [0; 2],
            max_count: strategy.max_probes,
            last_failure: Failure { window: 0, index: 0 },
            failure_cost: strategy.failure_cost,
            debt: 0,
            recent_attempts: 0,
            last_batch_bytes: 0,
            bytes_since_change: 0,
            total_bytes: 0,
            wait: FIRST_WAIT,
            next_masks: FIRST_MASKS,
        };
        if let Some((_, needle)) = input.bytes() {
            let rare = match input.plan() {
                Some(plan) => plan.rare,
                None => RareBytes::new(needle, strategy.width),
            };
            let [rarest, second_rarest, _] = rare.indices.map(usize::from);
            probes.initial = [rarest, second_rarest];
            // The oldest probe is dropped first, so the rarest byte goes last.
            probes.indices[..2].copy_from_slice(&[second_rarest, rarest]);
            probes.count = if rarest == second_rarest { 1 } else { 2 };
        }
        probes
    }

    /// Turns to another haystack, in which the window of the last failure may not exist.
    #[inline]
    pub(crate) fn restart(&mut self) {
        self.last_failure.window = 0;
    }

    /// Returns the probes, oldest first. There is always at least one.
    #[inline]
    pub(super) fn indices(&self) -> &[usize] {
        &self.indices[..self.count]
    }

    /// Returns whether candidates keep failing after several attempts to add a probe.
    #[inline]
    pub(super) fn keep_failing(&self) -> bool {
        self.recent_attempts >= FUTILE_ATTEMPTS
            && self.debt.saturating_sub(self.last_batch_bytes) > TOLERATED_DEBT
    }

    /// Returns an estimate of the time that batches of primitives take for a byte, in the unit of
    /// the debt with wide vectors.
    #[inline]
    pub(super) fn cost_per_byte(&self) -> usize {
        // Text that needs more than three probes also has failures that are too few to add another.
        let failures = self.count.saturating_sub(3);
        let narrowness = WIDE_LANES.div_ceil(vector::line_lanes());
        (self.count + failures) * narrowness
    }

    /// Adds the debt for `count` failed candidates, of which `last` came last. The verifier
    /// compared `compared_bytes` equal bytes to find them out.
    #[inline]
    pub(crate) fn note_failures(&mut self, count: usize, last: Failure, compared_bytes: usize) {
        if count > 0 {
            let comparing = COMPARISON_COST * compared_bytes.min(TOLERATED_DEBT);
            self.debt = self.debt.saturating_add(count * self.failure_cost + comparing);
            self.last_failure = last;
        }
    }

    /// Adds the debt for the candidates that a batch has dropped.
    ///
    /// A batch does not report where they differ. For primitives the search for that place starts
    /// at the needle's front. For other symbols it starts after the newest probe, so that a single
    /// probe moves through the needle until it reaches a rare symbol.
    #[inline]
    pub(super) fn note_batch_failures<'h>(&mut self, input: &impl Input<'h>, failures: Failures) {
        let index = match input.bytes() {
            Some(_) => 0,
            None => (self.indices[self.count - 1] + 1) % input.needle().len(),
        };
        self.note_failures(failures.count, Failure { window: failures.last_window, index }, 0);
    }

    /// Records a batch that scanned `bytes`, and sizes the next batch by its `candidates_per_mask`.
    #[inline]
    pub(super) fn note_batch(&mut self, bytes: usize, candidates_per_mask: usize) {
        // Masks whose candidates do not fit in the queue are wasted, since the next batch makes
        // them again. A batch may pass its limit by one round, so the limit leaves room for that.
        let fitting_masks = (CAPACITY - LANES) / (candidates_per_mask + 1);
        let max_masks = fitting_masks.clamp(1, MAX_MASKS - MAX_BLOCKS);
        self.next_masks = max_masks.min(2 * self.next_masks);
        self.last_batch_bytes = bytes;
        self.bytes_since_change = self.bytes_since_change.saturating_add(bytes);
        self.total_bytes = self.total_bytes.saturating_add(bytes);
    }

    /// Adds or drops a probe if the record calls for that. Each batch starts with this.
    #[inline]
    pub(super) fn adapt<'h, D: Direction, I: Input<'h>>(&mut self, input: &I) {
        self.debt = self.debt.saturating_sub(self.last_batch_bytes);
        if self.bytes_since_change >= TOLERATED_DEBT {
            self.recent_attempts = 0;
        }
        if self.debt > TOLERATED_DEBT {
            self.recent_attempts = self.recent_attempts.saturating_add(1);
            self.add(self.against_last_failure::<D, I>(input));
            self.debt = 0;
            self.bytes_since_change = 0;
        } else if self.count > MIN_PROBES && self.bytes_since_change >= self.wait {
            self.drop_oldest();
            self.bytes_since_change = 0;
            self.next_masks = FIRST_MASKS;
            self.wait = self.wait.saturating_mul(WAIT_GROWTH);
        }
        debug_assert!((1..=self.max_count).contains(&self.count), "the scan needs a probe");
    }

    /// Returns how far the next batch may go, which is at most `max_bytes`. The caller must call
    /// [`adapt`](Self::adapt) first.
    #[inline]
    pub(super) fn limits(&self, max_bytes: usize) -> Limits {
        // The batch ends when it is time to drop a probe.
        let bytes =
            if self.count > MIN_PROBES { self.wait - self.bytes_since_change } else { usize::MAX };
        // Scanning past a candidate makes batches longer and so cheaper, but is wasted if the
        // caller stops there. So the distance grows with the work that is already done.
        let bytes_ahead = FIRST_BYTES_AHEAD + self.total_bytes / 4;
        Limits { bytes: bytes.min(max_bytes), bytes_ahead, masks: self.next_masks }
    }

    /// Makes `index` a probe, in place of the oldest one if there is no room for more.
    fn add(&mut self, index: usize) {
        if self.indices().contains(&index) {
            return;
        }
        if self.count == self.max_count {
            self.drop_oldest();
        } else {
            self.next_masks = FIRST_MASKS;
        }
        self.indices[self.count] = index;
        self.count += 1;
    }

    fn drop_oldest(&mut self) {
        self.indices.copy_within(1.., 0);
        self.count -= 1;
    }

    /// Returns a probe that would have ruled out the last failure.
    ///
    /// The search for a difference covers at most [`LANES`] symbols from the failure's index on, so
    /// that it takes constant time. If it finds none, the result is still a valid probe.
    #[inline(never)] // Probes seldom change.
    fn against_last_failure<'h, D: Direction, I: Input<'h>>(&self, input: &I) -> usize {
        let Failure { window, index } = self.last_failure;
        let (start, len) = (input.start::<D>(window), input.needle().len());
        let symbol =
            input.first_mismatch::<Forward>(start, index..len.min(index + LANES)).min(len - 1);
        let Some((haystack, needle)) = input.bytes() else { return symbol };

        // A probe of primitives is one byte of that symbol, unless an initial probe that was
        // dropped differs too. That one would seldom return otherwise: among padded numbers, the
        // first difference is nearly always in the needle's padding. A case of the row "a needle
        // that is mostly one byte" would take twelve times as long.
        let width = size_of::<I::NeedleSymbol>();
        let dropped = self.initial.into_iter().filter(|probe| !self.indices().contains(probe));
        let differs = |&byte: &usize| haystack[start * width + byte] != needle[byte];
        let first_byte = symbol * width;
        dropped.chain(first_byte..first_byte + width).find(differs).unwrap_or(first_byte)
    }
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use crate::Finder;
    use crate::instrument::work_of;

    /// The only probe that rules out most windows here is on the needle's comma. A long search
    /// drops it after a while, and must then find it again.
    #[test]
    fn a_needle_that_is_mostly_padding_keeps_few_probes() {
        let field = |number| format!("{:020},", number * 37 % 1000);
        let haystack = String::from_iter((0..50_000_usize).map(field));
        let needle = format!(",{}", "0".repeat(69));
        let (found, work) = work_of(|| Finder::new(&needle).find(haystack.as_bytes()));
        assert_eq!(found, None);
        assert!((1..5 * haystack.len()).contains(&work), "{work} for {} bytes", haystack.len());
    }
}

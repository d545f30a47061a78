//! Chooses the probes of the batch scan, and adapts them to the haystack.
//!
//! Each probe slows the scan, and each failed candidate wastes a verification. The best number of
//! probes, and the best places for them, depend on the haystack. So the scan keeps a *debt*, measured in
//! the time that it takes to scan one byte. Failed candidates add to the debt, and scanned bytes pay it
//! off.
//!
//! - When the debt grows too large, the scan adds a probe that would have ruled out the last failure.
//! - After a long time without such a change, it drops the oldest probe, in case fewer are enough.
//!
//! For example, probes on the `h` and the last `t` of `that` keep failing in a text that is full of
//! `what`. The needle differs from `what` at index 0, so index 0 becomes a probe, and the failures stop.
//!
//! Probes change only between batches, so a change never makes the scan test a window again.

use super::masks::{MASKS_PER_ROUND, MAX_MASKS};
use super::plan::Limits;
use super::queue::CAPACITY;
use crate::query::Query;
use crate::scan::outcome::{Failure, Wanted};
use crate::symbol::rarity::RareBytes;
use crate::symbol::{Cost, Direction, Equivalence, Forward, agreement};
use crate::vector::LANES;

/// The scan stops dropping probes at this number. A single probe is faster only for a very rare byte,
/// and prose has few of those.
const MIN_PROBES: usize = 2;

/// The scan never has more probes than this, which bounds its work for each window. Text of four
/// letters needs five or six probes, and text of two letters uses all of them.
const MAX_PROBES: usize = 8;

/// The debt for one failed candidate of primitives: a failure costs as much as one more probe costs over
/// this many bytes. A larger number adds probes sooner. The benchmarks on prose and `md5-huge` set it.
const FAILURE_COST: usize = 1024;

/// The debt for one failed candidate of other symbols. It is larger because a round of such symbols is
/// tested twice if it has a candidate. The benchmark of `struct Token(u32)` set it.
const SYMBOL_FAILURE_COST: usize = 3 * FAILURE_COST;

/// The debt for each byte that the engine compared before a candidate failed. The benchmark of periodic
/// needles of 3,000 bytes with a flaw set it.
const COMPARISON_COST: usize = 8;

/// The debt above which a probe is added. With less, a cluster of failures, such as a word that recurs
/// in one paragraph, would add a needless probe. With more, bad probes would stay for longer.
const TOLERATED_DEBT: usize = 8 * FAILURE_COST;

/// The number of bytes to scan before the first attempt to drop a probe. An attempt that fails costs a
/// burst of false candidates, so a shorter wait slows the benchmark `md5-huge`. A longer one keeps
/// needless probes.
const FIRST_WAIT: usize = 64 * 1024;

/// Each attempt to drop a probe waits this many times as long as the previous one, so that failed
/// attempts take an ever smaller share of the time.
const WAIT_GROWTH: usize = 4;

/// The number of masks that a batch may record after the number of probes has changed. The new probes
/// may be poor, and a small batch finds that out cheaply, as in the benchmark `defeat-simple-vector`.
/// Later batches double this number.
const FIRST_MASKS: usize = 8;

/// The probes in use, and the record of how well they work.
#[derive(Clone)]
pub(crate) struct Probes {
    /// The first `count` items are the probes, distinct and oldest first. They are indices of the
    /// needle's bytes if its symbols are primitives, and otherwise of its symbols.
    indices: [usize; MAX_PROBES],
    count: usize,
    /// The maximum number of probes that pay for this type of symbol.
    max_count: usize,
    /// The last candidate that failed, from which the next probe is derived.
    last_failure: Failure,
    /// The debt for one failed candidate.
    failure_cost: usize,
    debt: usize,
    /// The number of bytes of the last batch, which [`adapt`](Self::adapt) is yet to take off the debt.
    last_batch_bytes: usize,
    /// The number of bytes that were scanned since the probes last changed.
    bytes_since_change: usize,
    /// The number of bytes that were scanned in all.
    total_bytes: usize,
    /// The value of `bytes_since_change` at which to drop a probe.
    wait: usize,
    /// The number of masks that the next batch may record.
    next_masks: usize,
}

impl Probes {
    /// Starts with the two rarest bytes of a needle of primitives, or else with its first symbol.
    #[inline]
    pub(super) fn new<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> Self {
        let mut probes = Self {
            indices: [0; MAX_PROBES],
            count: 1,
            max_count: if E::COST == Cost::Flat { MAX_PROBES } else { 1 },
            last_failure: Failure { window: 0, index: 0 },
            failure_cost: SYMBOL_FAILURE_COST,
            debt: 0,
            last_batch_bytes: 0,
            bytes_since_change: 0,
            total_bytes: 0,
            wait: FIRST_WAIT,
            next_masks: FIRST_MASKS,
        };
        if let Some((haystack, needle)) = query.bytes() {
            let rare: RareBytes = match query.plan {
                Some(plan) => plan.rare,
                None => RareBytes::new(part_worth_ranking(needle, haystack), size_of::<T>()),
            };
            let [rarest, second_rarest, _] = rare.indices.map(usize::from);
            // The oldest probe is dropped first, so the rarest byte goes last.
            probes.indices[0] = second_rarest;
            probes.indices[1] = rarest;
            probes.count = if rarest == second_rarest { 1 } else { 2 };
            probes.max_count = MAX_PROBES;
            probes.failure_cost = FAILURE_COST;
        }
        probes
    }

    /// Turns to another haystack, in which the window of the last failure may not exist.
    #[inline]
    pub(super) fn restart(&mut self) {
        self.last_failure.window = 0;
    }

    /// Returns the probes, oldest first. There is always at least one.
    #[inline]
    pub(super) fn indices(&self) -> &[usize] {
        &self.indices[..self.count]
    }

    /// Returns the probe that was added last.
    #[inline]
    pub(super) fn newest(&self) -> usize {
        self.indices[self.count - 1]
    }

    /// Returns whether candidates keep failing although several probes were added.
    #[inline]
    pub(super) fn keep_failing(&self) -> bool {
        self.count > MAX_PROBES / 2
            && self.debt.saturating_sub(self.last_batch_bytes) > TOLERATED_DEBT
    }

    /// Adds the debt for `count` failed candidates, of which `last` came last. The engine compared
    /// `compared_bytes` equal bytes to find them out.
    #[inline]
    pub(crate) fn note_failures(&mut self, count: usize, last: Failure, compared_bytes: usize) {
        if count > 0 {
            let comparing: usize = COMPARISON_COST * compared_bytes.min(TOLERATED_DEBT);
            self.debt = self.debt.saturating_add(count * self.failure_cost + comparing);
            self.last_failure = last;
        }
    }

    /// Records a batch that scanned `bytes`, and sizes the next batch by its `candidates_per_mask`.
    #[inline]
    pub(super) fn note_batch(&mut self, bytes: usize, candidates_per_mask: usize) {
        // Masks whose candidates do not fit in the queue are wasted, since the next batch makes them
        // again. A batch may pass its limit by one round, so the limit leaves room for that.
        let fitting_masks: usize = (CAPACITY - LANES) / (candidates_per_mask + 1);
        let max_masks: usize = fitting_masks.clamp(1, MAX_MASKS - MASKS_PER_ROUND);
        self.next_masks = max_masks.min(2 * self.next_masks);
        self.last_batch_bytes = bytes;
        self.bytes_since_change = self.bytes_since_change.saturating_add(bytes);
        self.total_bytes = self.total_bytes.saturating_add(bytes);
    }

    /// Adds or drops a probe if the record calls for that. The batch scan calls this before each batch.
    #[inline]
    pub(super) fn adapt<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) {
        self.debt = self.debt.saturating_sub(self.last_batch_bytes);
        if self.debt > TOLERATED_DEBT {
            self.add(probe_against::<D, T, E>(query, self.last_failure));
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

    /// Returns how far the next batch may go. The caller must call [`adapt`](Self::adapt) first.
    #[inline]
    pub(super) fn limits(&self, wanted: Wanted) -> Limits {
        // The batch ends when it is time to drop a probe.
        let bytes: usize =
            if self.count > MIN_PROBES { self.wait - self.bytes_since_change } else { usize::MAX };
        // Scanning past a candidate makes batches longer and so cheaper, but is wasted if the caller stops
        // there. So the distance grows with the work that is already done, and is smaller in a search for
        // the first match, as in the benchmark `i386`.
        let bytes_ahead: usize = match wanted {
            Wanted::First => 2048 + self.total_bytes / 8,
            Wanted::Disjoint | Wanted::Overlapping => 8192 + self.total_bytes,
        };
        Limits { bytes, bytes_ahead, masks: self.next_masks }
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
}

/// Returns the front of a needle that was not prepared, as far as ranking its bytes is worth the time.
///
/// Ranking one byte takes about as long as scanning 64, and should stay a small share of the search.
#[inline]
fn part_worth_ranking<'n>(needle: &'n [u8], haystack: &[u8]) -> &'n [u8] {
    /// The number of bytes of the widest primitive, so that the part has whole symbols.
    const STEP: usize = 16;
    /// The number of bytes of haystack that pay for ranking one more step.
    const HAYSTACK_PER_STEP: usize = 8192;
    &needle[..needle.len().min(STEP + haystack.len() / HAYSTACK_PER_STEP * STEP)]
}

/// Returns a probe that would have ruled out `failure`.
///
/// The search for a difference covers at most [`LANES`] symbols from the failure's index on, so that it
/// takes constant time. If it finds none, the result is still a valid probe.
#[inline(never)] // Probes seldom change.
fn probe_against<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    Failure { window, index }: Failure,
) -> usize {
    let start: usize = query.start::<D>(window);
    let len: usize = query.needle.len();
    let text: &[T] = &query.haystack[start + index..];
    let expected: &[T] = &query.needle[index..len.min(index + LANES)];
    let agreed: usize = agreement::<Forward, T, E>(query.relation, text, expected);
    let symbol: usize = (index + agreed).min(len - 1);

    // A probe of primitives is one byte of that symbol.
    let Some((haystack, needle)) = query.bytes() else { return symbol };
    let width: usize = size_of::<T>();
    let first_byte: usize = symbol * width;
    let differs = |&byte: &usize| haystack[start * width + byte] != needle[byte];
    (first_byte..first_byte + width).find(differs).unwrap_or(first_byte)
}

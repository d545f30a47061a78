//! Which parts of the needle a batch tests, and how that choice follows the haystack.
//!
//! Failed candidates run up a debt, and scanned bytes pay it off. When the debt grows, an index at
//! which the last candidate failed becomes a probe. After a stretch with no such change the oldest probe is
//! dropped again. This suits any symbol and any data.

use super::queue::CAPACITY;
use super::rounds::{Limits, MASKS, MASKS_PER_ROUND};
use crate::query::rarity::RareBytes;
use crate::query::{Query, agreement};
use crate::symbol::{Cost, Direction, Equivalence, Forward};
use crate::vector::LANES;

/// Few bytes of prose are so rare that one probe would be faster.
const MIN_PROBES: usize = 2;
/// Four-letter text settles on five or six; two-letter text uses them all.
const MAX_PROBES: usize = 8;

/// The bytes over which one more probe costs as much as one failure. Set by prose and `md5-huge`.
const FAILURE_COST: usize = 1024;
/// A round of other symbols is tested twice if it has a candidate (`Token`).
const SYMBOL_FAILURE_COST: usize = 3 * FAILURE_COST;
/// Comparing a byte takes as long as scanning this many. Set by flawed needles of 3,000.
const COMPARISON_COST: usize = 8;
/// Lets a cluster of failures pass, such as a word that recurs in one paragraph.
const TOLERATED_DEBT: usize = 8 * FAILURE_COST;

/// The bytes before a first try with one probe fewer; each later try waits four times as long.
/// A try that fails costs a burst of false candidates, so a shorter wait slows text such as `md5-huge`.
const FIRST_WAIT: usize = 64 * 1024;

/// New probes may be poor, so their first batch is small (`defeat-simple-vector`).
const FIRST_MASKS: usize = 8;

/// The probes in use, and the record of their failures. They index bytes if the symbols are
/// primitives.
#[derive(Clone)]
pub(in crate::scan) struct Probes {
    /// Distinct up to `count`, and oldest first.
    indices: [usize; MAX_PROBES],
    count: usize,
    most: usize,
    /// The last window that failed, and an index near which it did.
    last_failure: (usize, usize),
    failure_cost: usize,
    debt: usize,
    /// Bytes scanned: for the last batch, since the probes last changed, and in all.
    earned: usize,
    unchanged: usize,
    scanned: usize,
    wait: usize,
    masks: usize,
}

impl Probes {
    #[inline]
    pub(super) fn new<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> Self {
        let mut indices = [0; MAX_PROBES];
        let (count, most) = if let Some((haystack, needle)) = query.bytes() {
            // Ranking a byte takes as long as scanning about 64, and should be a small share.
            let ranked = &needle[..needle.len().min(16 + haystack.len() / 8192 * 16)];
            let rare = match query.plan {
                Some(plan) => plan.rare,
                None => RareBytes::new(ranked, size_of::<T>()),
            };
            // The rarest goes last, to be kept longest.
            [indices[1], indices[0], _] = rare.indices.map(usize::from);
            (1 + usize::from(indices[0] != indices[1]), MAX_PROBES)
        } else {
            (1, if E::COST == Cost::Flat { MAX_PROBES } else { 1 })
        };
        Self {
            indices,
            count,
            most,
            last_failure: (0, 0),
            failure_cost: if query.bytes().is_some() { FAILURE_COST } else { SYMBOL_FAILURE_COST },
            debt: 0,
            earned: 0,
            unchanged: 0,
            scanned: 0,
            wait: FIRST_WAIT,
            masks: FIRST_MASKS,
        }
    }

    /// Forgets the last failure, whose window may not exist in the next haystack.
    #[inline]
    pub(super) fn change_haystack(&mut self) {
        self.last_failure.0 = 0;
    }

    #[inline]
    pub(super) fn indices(&self) -> &[usize] {
        &self.indices[..self.count]
    }

    /// Whether candidates keep failing though probes were added.
    #[inline]
    pub(super) fn are_beaten(&self) -> bool {
        self.count > MAX_PROBES / 2 && self.debt.saturating_sub(self.earned) > TOLERATED_DEBT
    }

    /// Notes `count` candidates that failed. The last was `window`, near `index` of the needle and
    /// after `compared` equal bytes.
    #[inline]
    pub(in crate::scan) fn note_failures(
        &mut self,
        count: usize,
        window: usize,
        index: usize,
        compared: usize,
    ) {
        if count > 0 {
            let cost = count * self.failure_cost + COMPARISON_COST * compared.min(TOLERATED_DEBT);
            (self.debt, self.last_failure) = (self.debt.saturating_add(cost), (window, index));
        }
    }

    /// Notes a batch of `bytes`, whose masks had `candidates` each.
    #[inline]
    pub(super) fn note_progress(&mut self, bytes: usize, candidates: usize) {
        // Masks that overflow the queue would be made again.
        let room = ((CAPACITY - LANES) / (candidates + 1)).clamp(1, MASKS - MASKS_PER_ROUND);
        (self.earned, self.masks) = (bytes, room.min(2 * self.masks));
        self.unchanged = self.unchanged.saturating_add(bytes);
        self.scanned = self.scanned.saturating_add(bytes);
    }

    /// Changes the probes if their record calls for it, and says how far the next batch may go.
    ///
    /// Probes change only between batches, so no window is scanned again on their account.
    #[inline]
    pub(super) fn adapt<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        is_for_first: bool,
    ) -> Limits {
        self.debt = self.debt.saturating_sub(self.earned);
        if self.debt > TOLERATED_DEBT {
            let (window, index) = self.last_failure;
            self.add(probe_against::<D, T, E>(query, window, index));
            (self.debt, self.unchanged) = (0, 0);
        } else if self.count > MIN_PROBES && self.unchanged >= self.wait {
            self.drop_oldest();
            (self.unchanged, self.masks) = (0, FIRST_MASKS);
            self.wait = self.wait.saturating_mul(4);
        }
        let bytes = if self.count > MIN_PROBES { self.wait - self.unchanged } else { usize::MAX };
        // A search that ends at the first candidate loses little to the look-ahead (`i386`).
        let bytes_ahead = if is_for_first { 2048 + self.scanned / 8 } else { 8192 + self.scanned };
        Limits { bytes, bytes_ahead, masks: self.masks }
    }

    fn add(&mut self, index: usize) {
        if self.indices().contains(&index) {
            return;
        }
        if self.count == self.most {
            self.drop_oldest();
        } else {
            self.masks = FIRST_MASKS;
        }
        self.indices[self.count] = index;
        self.count += 1;
    }

    fn drop_oldest(&mut self) {
        self.indices.copy_within(1.., 0);
        self.count -= 1;
    }
}

/// A probe that would have ruled out `window`, which differs at `index` or soon after.
#[inline(never)] // Rare.
fn probe_against<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
    index: usize,
) -> usize {
    let (start, len, width) = (query.start::<D>(window), query.needle.len(), size_of::<T>());
    let (text, needle) =
        (&query.haystack[start + index..], &query.needle[index..len.min(index + LANES)]);
    let index = (index + agreement::<Forward, T, E>(query.relation, text, needle)).min(len - 1);
    let Some((haystack, needle)) = query.bytes() else { return index };
    let differs = |&at: &usize| haystack[start * width + at] != needle[at];
    (index * width..(index + 1) * width).find(differs).unwrap_or(index * width)
}

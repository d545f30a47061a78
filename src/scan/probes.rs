//! Which parts of the needle a batch tests, and how that choice follows the haystack.
//!
//! Failed candidates run up a debt, and scanned bytes pay it off. When the debt grows, an index at
//! which the last candidate failed becomes a probe. After a calm stretch the oldest probe is
//! dropped again. This suits any symbol and any data.

use core::ops::RangeInclusive;

use super::Query;
use super::queue::CAPACITY;
use super::rarity::FirstProbes;
use crate::symbol::{Cost, Equivalence};
use crate::vector::LANES;

/// Four-letter text settles on five or six; two-letter text uses them all.
const MAX_PROBES: usize = 8;

/// The bytes over which one more probe costs as much as one failure. Set by prose and `md5-huge`.
const FAILURE_COST: usize = 2048;
/// Comparing a byte takes as long as scanning this many. Set by flawed needles of 3,000.
const COMPARISON_COST: usize = 8;
/// Lets a cluster of failures pass, such as a word that recurs in one paragraph.
const TOLERATED_DEBT: usize = 5 * FAILURE_COST;
/// Where failures are dense, one takes as long as testing this many bytes at one probe.
const DENSE_FAILURE_COST: usize = 128;

/// The calm bytes before a first try with one probe fewer; each later try waits four times as long.
/// At 16 kB the failed tries left `md5-huge` behind memchr.
const FIRST_PATIENCE: usize = 64 * 1024;

/// New probes may be poor, so their first batch is small (`defeat-simple-vector`).
const FIRST_CANDIDATES: usize = 8;

static EVERY_INDEX: [usize; LANES] = {
    let (mut indices, mut index) = ([0; LANES], 0);
    while index < LANES {
        indices[index] = index;
        index += 1;
    }
    indices
};

/// How far one batch may go.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The bytes to scan in all, and past the first candidate.
    pub(super) bytes: usize,
    pub(super) bytes_ahead: usize,
    /// The candidates after which to start no further round.
    pub(super) candidates: usize,
}

/// The probes in use, and the record of their failures. They index bytes if the symbols are
/// primitives.
#[derive(Clone)]
pub(super) struct Probes {
    /// Distinct up to `count`, and oldest first.
    indices: [usize; MAX_PROBES],
    count: usize,
    counts: RangeInclusive<usize>,
    /// The bytes of a short needle of primitives, or 0. When no few probes will do, it is tested at
    /// all of them, which leaves no failures.
    short_len: usize,
    tests_all: bool,
    /// The last window that failed, and an index near which it did.
    last_failure: (usize, usize),
    debt: usize,
    /// Bytes scanned: for the last batch, since the probes last changed, and in all.
    earned: usize,
    calm: usize,
    scanned: usize,
    patience: usize,
    candidates: usize,
}

impl Probes {
    #[inline]
    pub(super) fn new<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> Self {
        let (mut indices, mut short_len) = ([0; MAX_PROBES], 0);
        let (count, counts) = if let Some((haystack, needle)) = query.bytes() {
            // Ranking a byte takes as long as scanning about 64, and should be a small share.
            let ranked = &needle[..needle.len().min(16 + haystack.len() / 8192 * 16)];
            let first = query
                .plan
                .map_or_else(|| FirstProbes::rare(ranked, size_of::<T>()), |plan| plan.probes);
            // The rarest goes last, to be kept longest.
            [indices[1], indices[0], _] = first.indices();
            short_len = if query.is_short() { needle.len() } else { 0 };
            // Starting with one probe was no faster on prose, where few bytes are rare enough.
            (1 + usize::from(indices[0] != indices[1]), 2..=MAX_PROBES)
        } else {
            (1, 1..=if E::COST == Cost::Flat { MAX_PROBES } else { 1 })
        };
        Self {
            indices,
            count,
            counts,
            short_len,
            tests_all: false,
            last_failure: (0, 0),
            debt: 0,
            earned: 0,
            calm: 0,
            scanned: 0,
            patience: FIRST_PATIENCE,
            candidates: FIRST_CANDIDATES,
        }
    }

    /// Forgets the last failure, whose window may not exist in the next haystack.
    #[inline]
    pub(super) fn change_haystack(&mut self) {
        self.last_failure.0 = 0;
    }

    #[inline]
    pub(super) fn indices(&self) -> &[usize] {
        if self.tests_all { &EVERY_INDEX[..self.short_len] } else { &self.indices[..self.count] }
    }

    /// Notes `count` candidates that failed. The last was `window`, near `index` of the needle and
    /// after `compared` equal bytes.
    #[inline]
    pub(super) fn note_failures(
        &mut self,
        count: usize,
        window: usize,
        index: usize,
        compared: usize,
    ) {
        if count > 0 {
            let cost = count * FAILURE_COST + COMPARISON_COST * compared.min(TOLERATED_DEBT);
            (self.debt, self.last_failure) = (self.debt.saturating_add(cost), (window, index));
        }
    }

    #[inline]
    pub(super) fn note_progress(&mut self, bytes: usize) {
        self.earned = bytes;
        self.calm = self.calm.saturating_add(bytes);
        self.scanned = self.scanned.saturating_add(bytes);
    }

    /// Changes the probes if their record calls for it, and says how far the next batch may go.
    /// `probe_against` is given the first probe and the last failure.
    ///
    /// Probes change only between batches, so no window is scanned again on their account.
    #[inline]
    pub(super) fn adapt(
        &mut self,
        probe_against: impl FnOnce(usize, usize, usize) -> usize,
    ) -> Reach {
        let has_spare = |probes: &Self| probes.count > *probes.counts.start();
        self.debt = self.debt.saturating_sub(self.earned);
        if self.debt > TOLERATED_DEBT {
            let (window, index) = self.last_failure;
            self.add(probe_against(self.indices[0], window, index));
            (self.debt, self.calm) = (0, 0);
        } else if has_spare(self) && self.calm >= self.patience {
            if !core::mem::take(&mut self.tests_all) {
                self.drop_oldest();
            }
            (self.calm, self.candidates) = (0, FIRST_CANDIDATES);
            self.patience = self.patience.saturating_mul(4);
        }
        let candidates = self.candidates;
        self.candidates = CAPACITY.min(2 * candidates);
        let bytes = if has_spare(self) { self.patience - self.calm } else { usize::MAX };
        // A search that ends at the first candidate loses little to the look-ahead (`i386`).
        Reach { bytes, bytes_ahead: 2048 + self.scanned / 8, candidates }
    }

    fn add(&mut self, index: usize) {
        if self.indices().contains(&index) {
            return;
        }
        if self.count == *self.counts.end() {
            let failures_cost = self.debt / FAILURE_COST * DENSE_FAILURE_COST;
            let probes_cost = self.short_len.saturating_sub(self.count).saturating_mul(self.earned);
            self.tests_all = self.short_len > 0 && probes_cost < failures_cost;
            self.drop_oldest();
        } else {
            self.candidates = FIRST_CANDIDATES;
        }
        self.indices[self.count] = index;
        self.count += 1;
    }

    fn drop_oldest(&mut self) {
        self.indices.copy_within(1.., 0);
        self.count -= 1;
    }
}

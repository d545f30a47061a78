//! Which needle symbols the scan tests, and how that choice follows the haystack.
//!
//! Failed candidates run up a debt, and scanned bytes pay it off. When the debt grows, an index at
//! which the last candidate failed becomes a probe. After a calm stretch the oldest probe is
//! dropped again. This suits any symbol and any data.

use super::batch::{MOST_MASKS, Reach};

/// Starting with one probe was no faster on prose, where few bytes are rare enough.
pub(super) const MIN_PROBES: usize = 2;
/// Four-letter text settles on five or six; two-letter text uses them all.
pub(super) const MAX_PROBES: usize = 8;

/// The bytes over which one more probe costs as much as one failure. Set by prose and `md5-huge`.
const FAILURE_COST: usize = 2048;
/// Comparing a byte takes as long as scanning this many. Set by flawed needles of 3,000.
const COMPARISON_COST: usize = 8;
/// Lets a cluster of failures pass, such as a word that recurs in one paragraph.
const TOLERATED_DEBT: usize = 5 * FAILURE_COST;

/// The calm bytes before a first try with one probe fewer; each later try waits four times as long.
/// At 16 kB the failed tries left `md5-huge` behind memchr.
const FIRST_PATIENCE: usize = 64 * 1024;

/// New probes may be poor, so their first batch is small (`defeat-simple-vector`).
const FIRST_MASKS: usize = 8;

/// A window that differed from the needle, and an index at which it did.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Failure {
    pub(crate) window: usize,
    pub(crate) index: usize,
}

/// The probes in use, and the record of their failures.
#[derive(Clone, Debug)]
pub(crate) struct Probes {
    /// Distinct up to `count`, and oldest first.
    indices: [usize; MAX_PROBES],
    count: usize,
    last_failure: Failure,
    debt: usize,
    /// Bytes scanned: for the last batch, since the probes last changed, and in all.
    earned: usize,
    calm: usize,
    scanned: usize,
    patience: usize,
    masks: usize,
}

impl Probes {
    #[inline]
    pub(crate) fn new([rarest, other]: [u8; 2]) -> Self {
        let mut indices = [usize::from(rarest); MAX_PROBES];
        indices[0] = other.into();
        let count = if rarest == other { 1 } else { 2 };
        let (patience, masks) = (FIRST_PATIENCE, FIRST_MASKS);
        Self {
            indices,
            count,
            last_failure: Failure::default(),
            debt: 0,
            earned: 0,
            calm: 0,
            scanned: 0,
            patience,
            masks,
        }
    }

    /// Forgets the last failure, whose window may not exist in the next haystack.
    #[inline]
    pub(super) fn change_haystack(&mut self) {
        self.last_failure.window = 0;
    }

    #[inline]
    pub(super) fn indices(&self) -> &[usize] {
        &self.indices[..self.count]
    }

    /// Whether every candidate is a match, for a needle of `len` symbols.
    #[inline]
    pub(crate) fn cover(&self, len: usize) -> bool {
        self.count == len
    }

    /// Notes a candidate that failed after `compared` equal bytes.
    #[inline]
    pub(crate) fn note_failure(&mut self, failure: Failure, compared: usize) {
        self.debt =
            self.debt.saturating_add(FAILURE_COST + COMPARISON_COST * compared.min(TOLERATED_DEBT));
        self.last_failure = failure;
    }

    #[inline]
    pub(super) fn note_progress(&mut self, bytes: usize) {
        self.earned = bytes;
        self.calm = self.calm.saturating_add(bytes);
        self.scanned = self.scanned.saturating_add(bytes);
    }

    /// The one probe of a skip loop. It moves on after each failure, so it rests on rare symbols.
    #[inline]
    pub(super) fn single(&mut self, len: usize) -> usize {
        self.count = 1;
        if core::mem::take(&mut self.debt) > 0 {
            self.indices[0] = if self.indices[0] + 1 == len { 0 } else { self.indices[0] + 1 };
        }
        self.indices[0]
    }

    /// Changes the probes if their record calls for it, and says how far the next batch may go.
    ///
    /// Probes change only between batches, so no window is scanned again on their account.
    #[inline]
    pub(super) fn adapt(&mut self, probe_against: impl FnOnce(usize, Failure) -> usize) -> Reach {
        self.debt = self.debt.saturating_sub(self.earned);
        if self.debt > TOLERATED_DEBT {
            self.add(probe_against(self.indices[0], self.last_failure));
            (self.debt, self.calm) = (0, 0);
        } else if self.count > MIN_PROBES && self.calm >= self.patience {
            self.drop_oldest();
            (self.calm, self.masks) = (0, FIRST_MASKS);
            self.patience = self.patience.saturating_mul(4);
        }
        let masks = self.masks;
        self.masks = MOST_MASKS.min(2 * masks);
        let bytes = if self.count > MIN_PROBES { self.patience - self.calm } else { usize::MAX };
        // A search that ends at the first candidate loses little to the look-ahead (`i386`).
        Reach { bytes, bytes_ahead: 2048 + self.scanned / 8, masks }
    }

    fn add(&mut self, index: usize) {
        if self.indices().contains(&index) {
            return;
        }
        if self.count == MAX_PROBES {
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

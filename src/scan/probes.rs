//! Which needle symbols the scan tests, and how that choice follows the haystack.

use super::batch::Reach;

pub(super) const MAX_PROBES: usize = 6;
pub(super) const MIN_PROBES: usize = 2;
const FAILURE_COST: usize = 1024;
const TOLERATED_DEBT: usize = 8 * FAILURE_COST;
const FIRST_PATIENCE: usize = 16 * 1024;
const FURTHEST_AHEAD: usize = 16 * 1024;

/// The probes in use, and the record of their failures.
#[derive(Clone, Debug)]
pub(crate) struct Probes {
    indices: [usize; MAX_PROBES],
    count: usize,
    failed_at: usize,
    debt: usize,
    earned: usize,
    calm: usize,
    patience: usize,
}

impl Probes {
    #[inline]
    pub(crate) fn new(pair: [u8; 2]) -> Self {
        let [first, second] = pair.map(usize::from);
        let mut indices = [first; MAX_PROBES];
        indices[1] = second;
        let count = if first == second { 1 } else { 2 };
        Self { indices, count, failed_at: 0, debt: 0, earned: 0, calm: 0, patience: FIRST_PATIENCE }
    }

    #[inline(always)]
    pub(super) fn indices(&self) -> &[usize] {
        &self.indices[..self.count]
    }

    /// Whether every candidate is a match, for a needle of `len` symbols.
    #[inline(always)]
    pub(crate) fn cover(&self, len: usize) -> bool {
        self.count == len
    }

    /// Notes that a candidate differed from the needle at `index`.
    #[inline(always)]
    pub(crate) fn note_failure(&mut self, index: usize, compared: usize) {
        self.debt = self.debt.saturating_add(FAILURE_COST + 8 * compared);
        self.failed_at = index;
    }

    #[inline(always)]
    pub(super) fn note_progress(&mut self, bytes: usize) {
        self.earned = bytes;
        self.calm = self.calm.saturating_add(bytes);
    }

    #[inline(always)]
    pub(super) fn single(&mut self, len: usize) -> usize {
        self.count = 1;
        if core::mem::take(&mut self.debt) > 0 {
            self.indices[0] = if self.indices[0] + 1 == len { 0 } else { self.indices[0] + 1 };
        }
        self.indices[0]
    }

    #[inline]
    pub(super) fn adapt(&mut self) -> Reach {
        self.debt = self.debt.saturating_sub(self.earned);
        if self.debt > TOLERATED_DEBT {
            if !self.indices().contains(&self.failed_at) {
                if self.count == MAX_PROBES {
                    self.drop_oldest();
                }
                self.indices[self.count] = self.failed_at;
                self.count += 1;
            }
            (self.debt, self.calm) = (0, 0);
        } else if self.count > MIN_PROBES && self.calm >= self.patience {
            self.drop_oldest();
            self.calm = 0;
            self.patience = self.patience.saturating_mul(2);
        }
        let total = if self.count > MIN_PROBES { self.patience - self.calm } else { usize::MAX };
        Reach { total, ahead: FURTHEST_AHEAD.min(self.calm / 8) }
    }

    fn drop_oldest(&mut self) {
        self.indices.copy_within(1.., 0);
        self.count -= 1;
    }
}

//! Which needle symbols the scan tests, and how that choice follows the haystack.

use super::batch::{MAX_BLOCKS, Reach};

const MAX_PROBES: usize = 8;
const MIN_PROBES: usize = 2;
const FAILURE_COST: usize = 2048;
const TOLERATED_DEBT: usize = 4 * FAILURE_COST;
const FIRST_PATIENCE: usize = 16 * 1024;

/// The probes in use, and the record of their failures.
#[derive(Clone, Debug)]
pub(crate) struct Probes {
    indices: [usize; MAX_PROBES],
    count: usize,
    failures: usize,
    failed_at: usize,
    debt: usize,
    calm: usize,
    patience: usize,
    blocks: usize,
}

impl Probes {
    #[inline]
    pub(crate) fn new([first, second]: [usize; 2]) -> Self {
        let mut indices = [first; MAX_PROBES];
        indices[1] = second;
        let count = if first == second { 1 } else { 2 };
        Self {
            indices,
            count,
            failures: 0,
            failed_at: 0,
            debt: 0,
            calm: 0,
            patience: FIRST_PATIENCE,
            blocks: 1,
        }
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
    pub(crate) fn note_failure(&mut self, index: usize) {
        self.failures += 1;
        self.failed_at = index;
    }

    #[inline(always)]
    pub(super) fn single(&mut self, len: usize) -> usize {
        self.count = 1;
        if core::mem::take(&mut self.failures) > 0 {
            self.indices[0] = if self.indices[0] + 1 == len { 0 } else { self.indices[0] + 1 };
        }
        self.indices[0]
    }

    #[inline]
    pub(super) fn adapt(&mut self, scanned: usize) -> Reach {
        let failures = core::mem::take(&mut self.failures);
        self.debt = (self.debt + failures * FAILURE_COST).saturating_sub(scanned);
        self.calm += scanned;
        self.blocks = MAX_BLOCKS.min(2 * self.blocks);
        if self.debt > TOLERATED_DEBT {
            if !self.indices().contains(&self.failed_at) {
                if self.count == MAX_PROBES {
                    self.drop_oldest();
                } else {
                    self.blocks = 2;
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
        let bytes = if self.count > MIN_PROBES { self.patience } else { usize::MAX };
        Reach { bytes, blocks: self.blocks }
    }

    fn drop_oldest(&mut self) {
        self.indices.copy_within(1.., 0);
        self.count -= 1;
    }
}

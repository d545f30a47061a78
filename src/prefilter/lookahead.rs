//! Hands out the candidates of a filter one at a time.

use crate::vector::LANES;

/// What is known of the *block* of [`LANES`] starts from `start` on: those of `mask` are candidates.
#[derive(Clone, Copy)]
pub(crate) struct Candidates {
    pub(crate) start: usize,
    pub(crate) mask: u64,
}

impl Candidates {
    pub(crate) const ALL: Self = Self { start: 0, mask: u64::MAX };
}

/// The last block that was sifted.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lookahead {
    /// Each start before this one is in `mask`, whose last lane is just before it, or ruled out.
    end: usize,
    mask: u64,
    /// How much of the text has matched since then.
    pub(crate) matched: usize,
}

impl Lookahead {
    /// Lets the first start through, and knows nothing of the others.
    pub(crate) const FIRST: Self = Self { end: 1, mask: 1 << (LANES - 1), matched: 0 };

    /// The first candidate from `from` on and before `stop`. `sift` is given a start, from which it
    /// counts, and what was `matched`.
    #[inline(always)] // Part of the inner loop of a walk.
    pub(crate) fn next(
        &mut self,
        mut from: usize,
        stop: usize,
        sift: impl Fn(usize, usize) -> Candidates,
    ) -> Option<usize> {
        while from < stop {
            if from >= self.end {
                let Candidates { start, mask } = sift(from, core::mem::take(&mut self.matched));
                from += start;
                (self.end, self.mask) = (from + LANES, mask);
            }
            match self.mask >> ((from + LANES - self.end) % LANES) {
                0 => from = self.end,
                mask => return Some(from + mask.trailing_zeros() as usize).filter(|&at| at < stop),
            }
        }
        None
    }
}

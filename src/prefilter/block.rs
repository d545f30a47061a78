//! Candidates as bit masks, 64 starts at a time.

use core::num::NonZero;

use crate::vector::LANES;

/// The bytes that any stage reads for a block: its own starts, and what the needles reach from the last.
pub(super) const BLOCK_READ: usize = 2 * LANES;

/// Up to [`LANES`] starts in a row, of which those in `mask` are candidates.
///
/// A stage that is asked for the next block may pass over some starts. It has then ruled out all that
/// lie before `start`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Block {
    start: usize,
    end: usize,
    /// Bit `i` stands for `start + i`.
    mask: u64,
}

impl Block {
    /// Lets the text's first start through, and says nothing of the others.
    pub(crate) const FIRST_START: Self = Self { start: 0, end: 1, mask: 1 };

    #[inline]
    pub(crate) fn new(start: usize, mask: u64) -> Self {
        Self { start, end: start + LANES, mask }
    }

    /// Says only that no start before `end` is a candidate.
    #[inline]
    pub(super) fn none_before(end: usize) -> Self {
        Self { start: end, end, mask: 0 }
    }

    #[inline]
    pub(super) fn start(self) -> usize {
        self.start
    }

    #[inline]
    pub(super) fn mask(self) -> u64 {
        self.mask
    }

    /// Takes a block that was found in `&text[from..]`, and returns the same block of `text`.
    #[inline]
    pub(crate) fn offset_by(self, from: usize) -> Self {
        Self { start: from + self.start, end: from + self.end, mask: self.mask }
    }

    /// Returns the first candidate from `from` on and before `stop`.
    ///
    /// Whenever this block is used up, it is replaced by `block_from`, which is given the first start
    /// that is not yet ruled out. So a search keeps one block, and `from` must not fall from call to call.
    #[inline(always)] // Part of the inner loop of a search.
    pub(crate) fn next_candidate(
        &mut self,
        mut from: usize,
        stop: usize,
        mut block_from: impl FnMut(usize) -> Self,
    ) -> Option<usize> {
        while from < stop {
            if from >= self.end {
                *self = block_from(from);
                debug_assert!(self.end > from, "each block must make progress");
            }
            from = from.max(self.start);
            match self.mask >> ((from - self.start) % LANES) {
                0 => from = self.end,
                mask => return Some(from + mask.trailing_zeros() as usize).filter(|&at| at < stop),
            }
        }
        None
    }
}

/// The places of the bits that are set in a word, from the lowest.
#[inline(always)] // Part of kernels.
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let place: usize = NonZero::new(bits)?.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(place)
        },
    )
}

/// The bytes that the stages may read for block number `index` of `text`. Panics unless they are there.
#[inline(always)] // Part of kernels.
pub(super) fn bytes_of_block(text: &[u8], index: usize) -> &[u8; BLOCK_READ] {
    let bytes: &[u8] = &text[index * LANES..index * LANES + BLOCK_READ];
    bytes.first_chunk().expect("the range has that length")
}

//! The candidates of one block, as a mask with a bit for each of 64 starts.
//!
//! A search keeps one [`CandidateBlock`] and takes candidates from it until it is used up. Only then does
//! the search ask the stages for another block.
//!
//! ```text
//! lane     ... 99 | 100 101 102 103 ... 163 | 164 ...
//! bit             |   0   1   2   3 ...  63 |
//! mask            |   0   1   0   1 ...   0 |            101 and 103 are candidates
//!       ruled out | start                   | end: not yet tested
//! ```

use core::num::NonZero;

use crate::vector::{InstructionSet, LANES, VectorOps};

/// The maximum number of bytes that a stage reads for one block. They are the block's own lanes,
/// and one more block for the prefixes that begin in the last of those lanes.
pub(super) const BLOCK_READ: usize = 2 * LANES;

/// A vector that holds a whole block, in the instruction set `I`.
pub(super) type BlockVector<I> = <<I as InstructionSet>::Block as VectorOps>::Vector;

/// The candidates among up to [`LANES`] consecutive starts.
///
/// A stage that is asked for the next block may return a block further on. The stage has then
/// ruled out every start before that block.
#[derive(Clone, Copy, Default)]
pub(crate) struct CandidateBlock {
    /// The first start that the mask describes.
    start: usize,
    /// The first start about which nothing is known.
    end: usize,
    /// Bit `i` is set if `start + i` is a candidate.
    mask: u64,
}

/// A whole block that a kernel has found. Unlike a [`CandidateBlock`], it can be returned in two registers.
pub(super) struct FoundBlock {
    /// The index of the block's first start in the kernel's text.
    pub(super) start: usize,
    /// Bit `i` is set if `start + i` is a candidate.
    pub(super) mask: u64,
}

impl CandidateBlock {
    /// Makes the text's first start a candidate, and says nothing about the other starts.
    pub(crate) const FIRST_START: Self = Self { start: 0, end: 1, mask: 1 };

    /// Returns the block of [`LANES`] starts from `start` on, whose candidates are in `mask`.
    #[inline]
    pub(crate) fn new(start: usize, mask: u64) -> Self {
        Self { start, end: start + LANES, mask }
    }

    /// Returns an empty block, which says only that no start before `end` is a candidate.
    #[inline]
    pub(super) fn none_before(end: usize) -> Self {
        Self { start: end, end, mask: 0 }
    }

    /// Returns the start that bit 0 of the mask stands for.
    #[inline]
    pub(super) fn start(self) -> usize {
        self.start
    }

    /// Returns the mask of the candidates.
    #[inline]
    pub(super) fn mask(self) -> u64 {
        self.mask
    }

    /// Converts a block that was found in `&text[from..]` to the same block of `text`.
    #[inline]
    pub(crate) fn offset_by(self, from: usize) -> Self {
        Self { start: from + self.start, end: from + self.end, mask: self.mask }
    }

    /// Returns the first candidate in `from..stop`.
    ///
    /// Whenever this block is used up, it is replaced by the result of `block_from`. That function
    /// is given the first start that is not yet ruled out, and must return a block that ends after
    /// that start. The caller must not decrease `from` between calls, since earlier blocks are gone.
    #[inline(always)] // This function is part of the inner loop of a search.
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
            // The remainder changes nothing, but shows the compiler that the shift is in range.
            let remaining: u64 = self.mask >> ((from - self.start) % LANES);
            if remaining == 0 {
                from = self.end;
            } else {
                let candidate: usize = from + remaining.trailing_zeros() as usize;
                return Some(candidate).filter(|&start: &usize| start < stop);
            }
        }
        None
    }
}

/// Returns the indices of the bits that are set in `bits`, from the lowest to the highest.
#[inline(always)] // Kernels call this function.
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let index: usize = NonZero::new(bits)?.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(index)
        },
    )
}

/// Returns the bytes that the stages may read for block number `index` of `text`. The array's fixed
/// length spares the loads from it their bounds checks.
///
/// The caller must pass a text that has all of those bytes, or this function panics.
#[inline(always)] // Kernels call this function.
pub(super) fn bytes_of_block(text: &[u8], index: usize) -> &[u8; BLOCK_READ] {
    let bytes: &[u8] = &text[index * LANES..index * LANES + BLOCK_READ];
    bytes.first_chunk().expect("the range has that length")
}

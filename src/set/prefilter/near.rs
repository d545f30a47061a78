//! The near scan, which hands out the first few candidates of a complete text.
//!
//! The quick scan hashes a whole block before it names a candidate, and that can take as long as
//! finding five matches that are near. The near scan hands out Teddy's first candidate as it is,
//! and hashes each later candidate only once it is that candidate's turn.

use core::ops::Range;

use super::candidates::CandidateBlock;
use super::teddy::{LONG, MIN_VECTOR_STARTS, SHORT};
use super::{Hashes, Prefilter};
use crate::symbol::COMPLETE;
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps};

/// A near scan tries at most this many positions with Teddy, since it does not adapt to the text.
const MAX_NEAR_POSITIONS: usize = 4 * LANES;

/// Once the fingerprints have ruled out this many candidates, a match is not likely to be near, and
/// the scan samples each crowded block.
const MAX_UNSAMPLED_CANDIDATES: usize = 12;

/// The state of a near scan. It counts positions, and each call must be given the same prefilter
/// and the same text.
#[derive(Clone, Copy)]
pub(crate) struct NearScan {
    /// The first start of the current block.
    start: usize,
    /// The block's candidates that are yet to be handed out.
    mask: u64,
    /// The scan tries only the starts before this one.
    pub(crate) stop: usize,
}

impl NearScan {
    /// Begins a scan of the front part of `starts`. The caller must pass only starts at which the
    /// shortest prefix fits.
    #[inline(always)] // A short text should go straight to a kernel.
    pub(crate) fn new(prefilter: &Prefilter, text: &[u8], starts: Range<usize>) -> Self {
        let mut from = starts.start;
        // Where matches are many, a block filter would pass the first block anyway.
        if !prefilter.expects_many_matches {
            from += prefilter.skip_with_first_filter(&text[from..], starts.len(), COMPLETE);
        }
        // The pairs are too slow for more than a few starts.
        let max_starts = if prefilter.has_lookups { MAX_NEAR_POSITIONS } else { MIN_VECTOR_STARTS };
        let stop = starts.end.min(from + max_starts);
        if from == stop {
            Self { start: from, mask: 0, stop }
        } else {
            Self::at(prefilter, text, from, stop)
        }
    }

    /// Returns a scan that stands at its next block from `from` on.
    #[inline(always)] // A short text should go straight to a kernel.
    fn at(prefilter: &Prefilter, text: &[u8], from: usize, stop: usize) -> Self {
        let (rest, starts) = (&text[from..], &text[from..stop]);
        let block = if rest.len() < LANES + prefilter.teddy.reach() {
            vector::run(NearBlock::<SHORT> { prefilter }, rest, starts)
        } else {
            vector::run(NearBlock::<LONG> { prefilter }, rest, starts)
        };
        Self { start: from + block.start(), mask: block.mask, stop }
    }

    /// Returns whether the scan has no candidates left.
    #[inline(always)] // This is two tests.
    pub(crate) fn is_over(&self) -> bool {
        self.mask == 0 && self.start + LANES >= self.stop
    }

    /// Returns the block's next candidate, with no further test, and keeps it.
    #[inline(always)] // This is two instructions.
    pub(crate) fn peek(&self) -> Option<usize> {
        (self.mask != 0).then_some(self.start + self.mask.trailing_zeros() as usize)
    }

    /// Drops the candidate that [`peek`](Self::peek) has returned.
    #[inline(always)] // This is two instructions.
    pub(crate) fn pop(&mut self) {
        self.mask &= self.mask - 1;
    }

    /// Returns the next candidate that passes all stages.
    #[inline(always)] // The state should stay in registers.
    pub(crate) fn next(&mut self, prefilter: &Prefilter, text: &[u8]) -> Option<usize> {
        let (mut ruled_out, mut is_sampled) = (0, false);
        while !self.is_over() {
            let Some(candidate) = self.peek() else {
                *self = Self::at(prefilter, text, self.start + LANES, self.stop);
                is_sampled = false;
                continue;
            };
            self.pop();
            let Some(Hashes { offset, qgrams, fingerprints }) = &prefilter.hashes else {
                return Some(candidate);
            };
            if fingerprints.passes_at(text, candidate + offset) {
                return Some(candidate);
            }
            ruled_out += 1;
            if ruled_out >= MAX_UNSAMPLED_CANDIDATES && !is_sampled {
                is_sampled = true;
                if self.mask.count_ones() as usize > qgrams.crowd {
                    let (block, starts) = (&text[self.start + offset..], self.stop - self.start);
                    self.mask &=
                        super::out_of_line(|| qgrams.sample_block(block, starts.min(LANES)));
                }
            }
        }
        None
    }
}

/// The kernel that finds a near scan's next block. The length of its second slice is the number of
/// starts, and the mask has no later starts.
struct NearBlock<'a, const IS_SHORT: bool> {
    prefilter: &'a Prefilter,
}

impl<const IS_SHORT: bool> Kernel for NearBlock<'_, IS_SHORT> {
    type Output = CandidateBlock;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], start_bytes: &[u8]) -> CandidateBlock {
        let (Prefilter { pairs, teddy, .. }, starts) = (self.prefilter, start_bytes.len());
        if const { !I::LOOKS_UP } || (!I::MASKS_LOADS && starts < MIN_VECTOR_STARTS) {
            return CandidateBlock::new(0, pairs.mask(text, starts) & teddy.symbol_starts);
        }
        let block = teddy.first_block_in_kernel::<I, IS_SHORT>(simd, text, start_bytes);
        CandidateBlock {
            mask: block.mask & simd.block().first_lanes(starts - block.start()),
            ..block
        }
    }
}

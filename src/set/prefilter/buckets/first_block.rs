//! Finds the first block in which the buckets allow a start, for the quick scan.
//!
//! The kernel loops over *whole* blocks, for which the text has every byte that the probes read.
//! The block after those is *clipped*: some of its probes may lie past the end of the text. In an
//! open text such a probe allows every bucket, because any byte may still arrive there.
//!
//! ```text
//! open text           . . . . c a|       bucket 0 holds cat
//! start                       ^
//! probe at offset 0           c          allows bucket 0
//! probe at offset 2               ?      allows every bucket, so the start is a candidate
//! ```
//!
//! Every function here picks the kernel or is part of it, and so is `#[inline(always)]`.

use super::{Buckets, FIRST_PROBES, allowed_by_three};
use crate::instrument;
use crate::set::prefilter::block::{BLOCK_READ, BlockVector, CandidateBlock, FoundBlock};
use crate::vector::{self, CommonBits, InstructionSet, Kernel, LANES, VectorOps};

/// A block of zeros, and then a block of bytes that allow every bucket. A load from index
/// `LANES - n` is zero in its first `n` lanes, and allows every bucket in its other lanes.
static PAST_END: [[u8; LANES]; 2] = [[0; LANES], [!0; LANES]];

impl Buckets {
    /// Returns a block of `text` before which there is no candidate. Only the first `starts` of the
    /// text matter, and later starts may be missing from the mask.
    ///
    /// The result is usually the first block that has a candidate. But the scan also stops at the
    /// block of the last start, at the first clipped block, and at the first block that needs slow
    /// lookups. The mask may then be empty.
    #[inline(always)]
    pub(crate) fn first_block(&self, text: &[u8], starts: usize, is_open: bool) -> CandidateBlock {
        // A kernel takes two slices anyway, so passing `starts` as a length spares a register.
        let start_bytes: &[u8] = &text[..starts];
        let is_short: bool = text.len() < self.read_len;
        let buckets: &Self = self;
        let FoundBlock { start, mask } = match (is_open, is_short) {
            (true, true) => vector::run(FirstBlock::<true, true> { buckets }, text, start_bytes),
            (true, false) => vector::run(FirstBlock::<true, false> { buckets }, text, start_bytes),
            (false, true) => vector::run(FirstBlock::<false, true> { buckets }, text, start_bytes),
            (false, false) => {
                vector::run(FirstBlock::<false, false> { buckets }, text, start_bytes)
            }
        };
        CandidateBlock::new(start, mask)
    }

    /// Returns whether some start has the common bits at each of the first probes. `load` returns
    /// the bytes that a probe tests.
    ///
    /// This test needs no lookups. Where lookups are slow, it spares most of them.
    #[inline(always)]
    fn has_common_bits<V: VectorOps>(&self, simd: V, load: impl Fn(usize) -> V::Vector) -> bool {
        let difference_at = {
            #[inline(always)]
            |probe: usize| {
                let CommonBits { mask, ones } = self.common_bits[probe];
                simd.and(simd.xor(load(probe), simd.splat(ones)), simd.splat(mask))
            }
        };
        let differences: V::Vector =
            simd.or(simd.or(difference_at(0), difference_at(1)), difference_at(2));
        simd.any_marked(simd.mark_zeros(differences))
    }
}

/// The kernel of [`Buckets::first_block`].
///
/// `IS_OPEN` says whether more text may follow. `IS_SHORT` says that the text has no whole block.
/// Such a text gets a kernel of its own, so that it does not pay for setting up the loop.
struct FirstBlock<'a, const IS_OPEN: bool, const IS_SHORT: bool> {
    /// The probes to test.
    buckets: &'a Buckets,
}

impl<const IS_OPEN: bool, const IS_SHORT: bool> Kernel for FirstBlock<'_, IS_OPEN, IS_SHORT> {
    type Output = FoundBlock;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], start_bytes: &[u8]) -> FoundBlock {
        let buckets: &Buckets = self.buckets;
        let starts: usize = start_bytes.len();
        let mut start: usize = 0;
        while !IS_SHORT && start + buckets.read_len <= text.len() {
            let Some(allowed) = self.whole_block(simd, &text[start..]) else { break };
            let mask: u64 = allowed & buckets.symbol_starts;
            if mask != 0 || start + LANES >= starts {
                return FoundBlock { start, mask };
            }
            start += LANES;
        }
        let allowed: u64 = self.clipped_block(simd, &text[start..], starts - start);
        FoundBlock { start, mask: allowed & buckets.symbol_starts }
    }
}

impl<const IS_OPEN: bool, const IS_SHORT: bool> FirstBlock<'_, IS_OPEN, IS_SHORT> {
    /// Returns the mask of the allowed starts in the block at the front of `text`. The caller must
    /// pass every byte that the probes read.
    ///
    /// Where lookups are slow, this function tests only the common bits. It returns `None` if some
    /// start has them, and leaves that block to [`clipped_block`](Self::clipped_block).
    #[inline(always)]
    fn whole_block<I: InstructionSet>(&self, simd: I, text: &[u8]) -> Option<u64> {
        let simd: I::Block = simd.block();
        let buckets: &Buckets = self.buckets;
        if !I::LOOKS_UP {
            let load = {
                #[inline(always)]
                |probe: usize| buckets.load(simd, text, probe)
            };
            let is_ruled_out: bool = !buckets.has_common_bits(simd, load);
            return is_ruled_out.then_some(0);
        }
        let allowed_by = {
            #[inline(always)]
            |probe: usize| buckets.allowed(simd, text, probe)
        };
        let by_first_probes: BlockVector<I> = allowed_by_three(simd, 0, allowed_by);
        if !simd.any_set(by_first_probes) {
            return Some(0);
        }
        let by_other_probes: BlockVector<I> = allowed_by_three(simd, FIRST_PROBES, allowed_by);
        Some(simd.packed_nonzeros(simd.and(by_first_probes, by_other_probes)))
    }

    /// Returns the mask of the allowed starts in the block at the front of `text`, which may end
    /// anywhere. It tests one register of starts at a time, until it has covered `starts`.
    #[inline(always)]
    fn clipped_block<I: InstructionSet>(&self, simd: I, text: &[u8], starts: usize) -> u64 {
        // Unless loads can be masked, one padded copy costs less than clipping each probe's load.
        let mut padded: [u8; BLOCK_READ] = [0; BLOCK_READ];
        let mut copied: usize = 0;
        while !I::MASKS_LOADS && copied < text.len().min(BLOCK_READ) {
            simd.store(simd.load_clipped(text, copied), &mut padded, copied);
            copied += I::BYTES;
        }
        let readable: &[u8] = if I::MASKS_LOADS { text } else { &padded };

        let mut start: usize = 0;
        let mut mask: u64 = 0;
        while start < starts.min(LANES) {
            mask |= self.clipped_register(simd, readable, text.len(), start) << start;
            start += I::BYTES;
        }
        mask
    }

    /// Returns the mask of the allowed starts in one register, from index `start` of a block on.
    ///
    /// The text has `text_len` bytes from the front of the block on. As `readable`, the caller must
    /// pass the text itself if loads can be masked, and otherwise a padded copy.
    #[inline(always)]
    fn clipped_register<I: InstructionSet>(
        &self,
        simd: I,
        readable: &[u8],
        text_len: usize,
        start: usize,
    ) -> u64 {
        let buckets: &Buckets = self.buckets;
        let load = {
            #[inline(always)]
            |probe: usize| {
                instrument::work(I::BYTES);
                if I::MASKS_LOADS {
                    simd.load_clipped(readable, start + buckets.offset(probe))
                } else {
                    // The remainder changes nothing, but lets the compiler drop the bounds check.
                    simd.load(readable, start % LANES + buckets.offset(probe))
                }
            }
        };

        // Where lookups are slow, two cheaper tests come first. The common bits need no lookups,
        // and the low halves need half of them. Neither test allows for bytes that may follow,
        // so an open text goes without them.
        let allowed_by_low_half = {
            #[inline(always)]
            |probe: usize| simd.look_up(&buckets.classes[probe].by_low_nibble, load(probe))
        };
        if !I::LOOKS_UP && !IS_OPEN {
            let may_pass: bool = buckets.has_common_bits(simd, load)
                && simd.any_set(allowed_by_three(simd, 0, allowed_by_low_half));
            if !may_pass {
                return 0;
            }
        }

        // A lane past the end may hold any byte. In a closed text that loses no match: a prefix
        // that fits in the text ends before that lane, so its bucket allows every byte there.
        let allowed_by = {
            #[inline(always)]
            |probe: usize| {
                let allowed: I::Vector = simd.classify(&buckets.classes[probe], load(probe));
                if !IS_OPEN {
                    return allowed;
                }
                let lanes_in_text: usize = text_len.saturating_sub(start + buckets.offset(probe));
                let past_end: I::Vector =
                    simd.load(PAST_END.as_flattened(), LANES - lanes_in_text.min(I::BYTES));
                simd.or(allowed, past_end)
            }
        };
        let by_first_probes: I::Vector = allowed_by_three(simd, 0, allowed_by);
        let passed_in_text: u64 = !simd.zeros(by_first_probes) & simd.first_lanes(text_len - start);
        if passed_in_text == 0 {
            return 0;
        }
        let by_other_probes: I::Vector = allowed_by_three(simd, FIRST_PROBES, allowed_by);
        simd.packed_nonzeros(simd.and(by_first_probes, by_other_probes))
    }
}

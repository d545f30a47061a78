//! The candidates of a *batch*: up to 64 consecutive blocks that are prefiltered in one go.
//!
//! The [batch scan](super::batch_scan) fills a [`Batch`]. A search then reads it a block at a time,
//! or as a list of offsets. A block is *live* until a stage has ruled out all of its starts.
//!
//! ```text
//! block            0          1          2          3         start = 1000, end = 1256
//! bit in `live`    0          1          0          1
//! bits in `masks`  anything   2, 5       anything   0
//! offsets                     66, 69                192
//! candidates                  1066, 1069            1192
//! ```

use super::block::{CandidateBlock, set_bits};
use crate::vector::{self, InstructionSet, Kernel, LANES, first_lanes};

/// The maximum number of blocks in a batch. Each block has a bit in [`Batch::live`].
pub(super) const MAX_BLOCKS: usize = u64::BITS as usize;

/// A mask of candidates for each block of a batch.
pub(super) type Masks = [u64; MAX_BLOCKS];

/// The maximum number of candidates that one call of [`Batch::list`] returns.
pub(crate) const MAX_LISTED: usize = 2 * LANES;

/// The buffer for a list of candidates. It has [`LANES`] spare entries, because listing a block may
/// write that many, however few candidates the block has.
type ListBuffer = [u16; MAX_LISTED + LANES];

/// The candidates among the lanes `start..end`, which are a whole number of blocks.
///
/// The text continues for at least one more block after the last block of a batch.
#[derive(Clone)]
pub(crate) struct Batch {
    /// The first lane of the first block.
    pub(super) start: usize,
    /// The lane after the last block.
    pub(super) end: usize,
    /// Bit `i` is set if block `i` is live.
    pub(super) live: u64,
    /// The candidates of each live block. The masks of the other blocks may hold anything.
    pub(super) masks: Masks,
    /// The total number of candidates in the live blocks.
    pub(super) candidates: u32,
}

impl Batch {
    /// Returns a batch that covers no lanes.
    #[inline]
    pub(super) fn new() -> Self {
        Self { start: 0, end: 0, live: 0, masks: [0; MAX_BLOCKS], candidates: 0 }
    }

    /// Returns the first lane of the batch, from which its offsets count.
    #[inline]
    pub(crate) fn start(&self) -> usize {
        self.start
    }

    /// Returns the lane after the batch.
    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.end
    }

    /// Returns the number of candidates.
    #[inline]
    pub(crate) fn candidate_count(&self) -> usize {
        self.candidates as usize
    }

    /// Returns the number of live blocks.
    #[inline]
    pub(crate) fn live_block_count(&self) -> usize {
        self.live.count_ones() as usize
    }

    /// Returns each live block that ends after lane `from`. The masks leave out the candidates before
    /// `from`.
    #[inline(always)] // Kernels call this function.
    pub(crate) fn masks_from(&self, from: usize) -> impl Iterator<Item = LiveBlock> {
        let from_offset: usize = from.saturating_sub(self.start);
        let remaining_blocks: u64 = self.live & !first_lanes(from_offset / LANES);
        set_bits(remaining_blocks).map(
            #[inline(always)]
            move |block: usize| {
                let offset: usize = block * LANES;
                let passed: u64 = first_lanes(from_offset.saturating_sub(offset));
                LiveBlock { offset, mask: self.masks[block] & !passed }
            },
        )
    }

    /// Returns the first live block that ends after lane `from`. If there is no such block, it
    /// returns an empty block at the end of the batch.
    #[inline]
    pub(super) fn block_from(&self, from: usize) -> CandidateBlock {
        match self.masks_from(from).next() {
            Some(LiveBlock { offset, mask }) => CandidateBlock::new(self.start + offset, mask),
            None => CandidateBlock::none_before(self.end),
        }
    }

    /// Writes the offsets of the candidates from lane `from` on to the front of `buffer`, for as many
    /// whole blocks as fit in [`MAX_LISTED`] entries.
    #[inline]
    pub(crate) fn list(&self, from: usize, buffer: &mut ListBuffer) -> Listed {
        vector::run(List { batch: self, from, buffer }, &[], &[])
    }

    /// Updates `live` and `candidates` after a stage has changed the masks. Returns the number of
    /// candidates that are left.
    #[inline(always)] // The caller's instruction set counts bits faster than the baseline does.
    pub(super) fn recount(&mut self) -> u32 {
        let mut live: u64 = 0;
        let mut candidates: u32 = 0;
        for block in set_bits(self.live) {
            live |= u64::from(self.masks[block] != 0) << block;
            candidates += self.masks[block].count_ones();
        }
        self.live = live;
        self.candidates = candidates;
        candidates
    }
}

/// A block of a batch that has not been ruled out.
pub(crate) struct LiveBlock {
    /// The number of lanes from the start of the batch to the start of the block.
    pub(crate) offset: usize,
    /// The candidates of the block.
    pub(crate) mask: u64,
}

/// The kernel of [`Batch::list`].
struct List<'a> {
    /// The batch whose candidates are listed.
    batch: &'a Batch,
    /// The first lane that may be listed.
    from: usize,
    /// Receives the offsets.
    buffer: &'a mut ListBuffer,
}

/// How far [`Batch::list`] got.
pub(crate) struct Listed {
    /// The number of offsets at the front of the buffer.
    pub(crate) len: usize,
    /// The lane up to which the list is complete.
    pub(crate) end: usize,
}

impl Kernel for List<'_> {
    type Output = Listed;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, _: &[u8], _: &[u8]) -> Listed {
        let Self { batch, from, buffer } = self;
        let mut len: usize = 0;
        for LiveBlock { offset, mask } in batch.masks_from(from) {
            if len + mask.count_ones() as usize > MAX_LISTED {
                return Listed { len, end: batch.start + offset };
            }
            let unused: &mut [u16; LANES] =
                buffer[len..].first_chunk_mut().expect("there is room for a block more");
            let backward: bool = false;
            simd.list_lanes(mask, backward, offset as u16, unused);
            len += mask.count_ones() as usize;
        }
        Listed { len, end: batch.end }
    }
}

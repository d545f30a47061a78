//! The candidates of up to 64 blocks in a row, and the ways to read them out.

use super::block::{Block, set_bits};
use crate::vector::{self, InstructionSet, Kernel, LANES, first_lanes};

/// The most blocks of a round. Each has a bit in one word.
pub(super) const MOST_BLOCKS: usize = u64::BITS as usize;

/// A mask for each block of a round.
pub(super) type Masks = [u64; MOST_BLOCKS];

/// The most candidates that [`Batch::list`] gives at once.
pub(crate) const MOST_LISTED: usize = 2 * LANES;

/// Room for a list. A block is listed whole, and may write past its last candidate.
type Room = [u16; MOST_LISTED + LANES];

/// What is known of the lanes from `start` to `end`, which are whole blocks. The text goes on for at
/// least one more block.
#[derive(Clone)]
pub(crate) struct Batch {
    pub(super) start: usize,
    pub(super) end: usize,
    /// Bit `i` is set unless block `i` was ruled out.
    pub(super) live: u64,
    /// The candidates of each live block. The masks of the others hold anything.
    pub(super) masks: Masks,
    /// The number of candidates in all.
    pub(super) candidates: u32,
}

impl Batch {
    #[inline]
    pub(super) fn new() -> Self {
        Self { start: 0, end: 0, live: 0, masks: [0; MOST_BLOCKS], candidates: 0 }
    }

    #[inline]
    pub(crate) fn start(&self) -> usize {
        self.start
    }

    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.end
    }

    #[inline]
    pub(crate) fn candidates(&self) -> usize {
        self.candidates as usize
    }

    #[inline]
    pub(crate) fn live_blocks(&self) -> usize {
        self.live.count_ones() as usize
    }

    /// Gives the candidates from lane `from` on. Each item is the offset of a live block in the round,
    /// and its mask.
    #[inline(always)] // Part of kernels.
    pub(crate) fn masks_from(&self, from: usize) -> impl Iterator<Item = (usize, u64)> {
        let passed: usize = from.saturating_sub(self.start);
        set_bits(self.live & !first_lanes(passed / LANES)).map(
            #[inline(always)]
            move |block: usize| {
                let offset: usize = block * LANES;
                (offset, self.masks[block] & !first_lanes(passed.saturating_sub(offset)))
            },
        )
    }

    /// Returns the first live block that ends after lane `from`.
    #[inline]
    pub(super) fn block_from(&self, from: usize) -> Block {
        match self.masks_from(from).next() {
            Some((offset, mask)) => Block::new(self.start + offset, mask),
            None => Block::none_before(self.end),
        }
    }

    /// Lists the candidates from lane `from` on, as offsets from the round's start.
    /// Returns as many blocks of them as fit, and the lane up to which the list is complete.
    #[inline]
    pub(crate) fn list<'r>(&self, from: usize, room: &'r mut Room) -> (&'r [u16], usize) {
        let (len, end) = vector::run(List { batch: self, from, room }, &[], &[]);
        (&room[..len], end)
    }

    /// Drops the blocks whose masks are empty, and returns the number of candidates that are left.
    #[inline(always)] // So that the caller's instruction set counts the bits.
    pub(super) fn recount(&mut self) -> u32 {
        let (mut live, mut candidates): (u64, u32) = (0, 0);
        for block in set_bits(self.live) {
            live |= u64::from(self.masks[block] != 0) << block;
            candidates += self.masks[block].count_ones();
        }
        (self.live, self.candidates) = (live, candidates);
        candidates
    }
}

/// The kernel of [`Batch::list`].
struct List<'a> {
    batch: &'a Batch,
    from: usize,
    room: &'a mut Room,
}

impl Kernel for List<'_> {
    /// The length of the list, and the lane up to which it is complete.
    type Output = (usize, usize);

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, _: &[u8], _: &[u8]) -> (usize, usize) {
        let (Self { batch, from, room }, mut len) = (self, 0);
        for (offset, mask) in batch.masks_from(from) {
            if len + mask.count_ones() as usize > MOST_LISTED {
                return (len, batch.start + offset);
            }
            let rest = room[len..].first_chunk_mut().expect("there is room for a block more");
            simd.list_lanes(mask, false, offset as u16, rest);
            len += mask.count_ones() as usize;
        }
        (len, batch.end)
    }
}

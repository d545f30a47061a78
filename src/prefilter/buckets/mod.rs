//! Locates candidates by a few of their bytes, which vectors test.
//!
//! The prefixes are sorted into eight *buckets*. Each probe is an offset, with a table of the buckets
//! that allow each byte there. A start is a candidate if some bucket is allowed by all probes. This is
//! the idea of Teddy, from Hyperscan.
//!
//! ```text
//! bucket 0: cat    probe at offset 0   c -> {0}   d -> {1}
//! bucket 1: dog    probe at offset 2   t -> {0}   g -> {1}
//! "cut" has {0} at both probes, and is a candidate. "dot" has {1} and {0}, and is none.
//! ```

mod choice;

use super::batch::Masks;
use super::block::{BLOCK_READ, Block, bytes_of_block, set_bits};
use super::schedule::Cycles;
use crate::instrument;
use crate::vector::{
    self, Classes, CommonBits, InstructionSet, Kernel, LANES, VectorOps, symbol_starts,
};

pub(crate) const BUCKETS: usize = 8;
/// The most probes that buckets have.
pub(crate) const PROBES: usize = 6;
/// In the quick scan, these first probes test every vector, and the others only those that pass.
const FIRST_PROBES: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Buckets {
    /// The most telling first. Each is less than [`LANES`].
    pub(crate) offsets: [u8; PROBES],
    pub(crate) classes: [Classes; PROBES],
    /// The number of probes that say something. If the prefixes are too short for all, the rest repeat.
    pub(super) probes: usize,
    /// The bits in which the bytes that each of the first probes allows agree, if those were noted.
    common_bits: [CommonBits; FIRST_PROBES],
    /// The bytes that a block of starts needs.
    span: usize,
    symbol_starts: u64,
}

impl Buckets {
    /// Buckets that allow nothing yet, for symbols of `width` bytes.
    #[inline]
    pub(crate) fn new(offsets: [u8; PROBES], width: usize) -> Self {
        Self {
            offsets,
            classes: [Classes::EMPTY; PROBES],
            probes: PROBES,
            common_bits: [CommonBits::default(); FIRST_PROBES],
            span: usize::from(offsets.into_iter().fold(0, u8::max)) + LANES,
            symbol_starts: symbol_starts(width, 0, 1),
        }
    }

    /// Prepares buckets whose classes are complete for a processor on which lookups are slow. It then
    /// looks up only the blocks in which some start has the bits that the allowed bytes agree in.
    #[inline]
    pub(crate) fn note_common_bits(&mut self) {
        self.common_bits = core::array::from_fn(|probe: usize| self.classes[probe].common_bits());
    }

    #[inline]
    pub(super) fn cost_per_block(&self) -> Cycles {
        5 + 4 * self.probes as Cycles
    }

    /// Returns the first block of `text` that has a candidate, or else the block of the last of its
    /// first `starts`. Starts after those may be missing from the mask. If `is_open`, more text may follow.
    #[inline(always)] // It only picks a kernel.
    pub(crate) fn first_block(&self, text: &[u8], starts: usize, is_open: bool) -> Block {
        // The number travels as a slice, since the kernel's other arguments fill the registers.
        let starts: &[u8] = &text[..starts];
        let (start, mask) = match (is_open, text.len() < self.span) {
            (true, true) => vector::run(FirstBlock::<true, true>(self), text, starts),
            (true, false) => vector::run(FirstBlock::<true, false>(self), text, starts),
            (false, true) => vector::run(FirstBlock::<false, true>(self), text, starts),
            (false, false) => vector::run(FirstBlock::<false, false>(self), text, starts),
        };
        Block::new(start, mask)
    }

    /// Writes the mask of the candidates in each of the `live` blocks of `text`.
    #[inline]
    pub(super) fn locate(&self, text: &[u8], live: u64, masks: &mut Masks) {
        vector::run(Locate { buckets: self, live, masks }, text, &[]);
    }

    #[inline(always)] // Part of kernels.
    fn offset(&self, probe: usize) -> usize {
        // The remainder changes nothing, but lets the compiler drop the bounds checks of a block.
        usize::from(self.offsets[probe]) % LANES
    }

    /// Returns the bytes that `probe` tests, for the vector of starts at the front of `text`.
    #[inline(always)] // Part of kernels.
    pub(super) fn load<L: VectorOps>(&self, simd: L, text: &[u8], probe: usize) -> L::Vector {
        instrument::work(L::BYTES);
        simd.load(text, self.offset(probe))
    }

    /// Returns the buckets that `probe` allows, for the vector of starts at the front of `text`.
    #[inline(always)] // Part of kernels.
    pub(super) fn allowed<L: VectorOps>(&self, simd: L, text: &[u8], probe: usize) -> L::Vector {
        simd.classify(&self.classes[probe], self.load(simd, text, probe))
    }

    /// Whether some start has, at the first probes, the bits that all their bytes share. Where looking
    /// bytes up is slow, this spares most of it.
    #[inline(always)] // Part of kernels.
    fn has_common_bits<L: VectorOps>(&self, simd: L, load: impl Fn(usize) -> L::Vector) -> bool {
        let difference = {
            #[inline(always)]
            |probe: usize| {
                let CommonBits { mask, ones } = self.common_bits[probe];
                simd.and(simd.xor(load(probe), simd.splat(ones)), simd.splat(mask))
            }
        };
        let differences = simd.or(simd.or(difference(0), difference(1)), difference(2));
        simd.any_marked(simd.mark_zeros(differences))
    }
}

/// Returns the buckets that three probes in a row all allow, given what each of them does.
#[inline(always)] // Part of kernels.
pub(super) fn three_probes<L: VectorOps>(
    simd: L,
    first: usize,
    allowed: impl Fn(usize) -> L::Vector,
) -> L::Vector {
    simd.and(simd.and(allowed(first), allowed(first + 1)), allowed(first + 2))
}

struct Locate<'a> {
    buckets: &'a Buckets,
    live: u64,
    masks: &'a mut Masks,
}

impl Kernel for Locate<'_> {
    type Output = ();

    /// No branch depends on the text, since this runs where many blocks have candidates.
    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, text: &[u8], _: &[u8]) {
        let (simd, buckets) = (simd.block(), *self.buckets);
        for block in set_bits(self.live) {
            let bytes = bytes_of_block(text, block);
            let mut allowed =
                simd.and(buckets.allowed(simd, bytes, 0), buckets.allowed(simd, bytes, 1));
            if buckets.probes > 2 {
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 2));
            }
            if buckets.probes > 3 {
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 3));
            }
            if buckets.probes > 4 {
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 4));
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 5));
            }
            self.masks[block] = simd.packed_nonzeros(allowed) & buckets.symbol_starts;
        }
    }
}

/// The kernel of [`Buckets::first_block`]. A text that `IS_SHORT` has no whole block, and gets a kernel
/// of its own so as not to pay for setting up the loop.
struct FirstBlock<'a, const IS_OPEN: bool, const IS_SHORT: bool>(&'a Buckets);

impl<const IS_OPEN: bool, const IS_SHORT: bool> Kernel for FirstBlock<'_, IS_OPEN, IS_SHORT> {
    /// The block's start and mask, which fit in registers.
    type Output = (usize, u64);

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, text: &[u8], starts: &[u8]) -> (usize, u64) {
        let (buckets, starts, mut start) = (self.0, starts.len(), 0);
        while !IS_SHORT && start + buckets.span <= text.len() {
            let Some(mask) = self.whole_block(simd, &text[start..]) else { break };
            let mask: u64 = mask & buckets.symbol_starts;
            if mask != 0 || start + LANES >= starts {
                return (start, mask);
            }
            start += LANES;
        }
        (start, self.clipped_block(simd, &text[start..], starts - start) & buckets.symbol_starts)
    }
}

/// The lanes that a load takes from the second half stand for what is past the end of a text.
static PAST_END: [[u8; LANES]; 2] = [[0; LANES], [!0; LANES]];

/// These methods are part of a kernel, and so `#[inline(always)]`.
impl<const IS_OPEN: bool, const IS_SHORT: bool> FirstBlock<'_, IS_OPEN, IS_SHORT> {
    /// Returns the mask of the block at the front of `text`, which must have all that the probes read.
    /// Where lookups are slow, it returns `None` for a block that needs them.
    #[inline(always)]
    fn whole_block<L: InstructionSet>(&self, simd: L, text: &[u8]) -> Option<u64> {
        let (simd, buckets) = (simd.block(), self.0);
        if !L::LOOKS_UP {
            let load = {
                #[inline(always)]
                |probe: usize| buckets.load(simd, text, probe)
            };
            return (!buckets.has_common_bits(simd, load)).then_some(0);
        }
        let allowed = {
            #[inline(always)]
            |probe: usize| buckets.allowed(simd, text, probe)
        };
        let first = three_probes(simd, 0, allowed);
        if !simd.any_set(first) {
            return Some(0);
        }
        Some(simd.packed_nonzeros(simd.and(first, three_probes(simd, FIRST_PROBES, allowed))))
    }

    /// Returns the mask of the block at the front of `text`, which may end anywhere. It goes a register
    /// at a time, and only as far as `starts`.
    #[inline(always)]
    fn clipped_block<L: InstructionSet>(&self, simd: L, text: &[u8], starts: usize) -> u64 {
        // Unless loads can be masked, one padded copy costs less than clipping the load of each probe.
        let (mut copy, mut copied): ([u8; BLOCK_READ], usize) = ([0; BLOCK_READ], 0);
        while !L::MASKS_LOADS && copied < text.len().min(BLOCK_READ) {
            simd.store(simd.load_clipped(text, copied), &mut copy, copied);
            copied += L::BYTES;
        }
        let readable: &[u8] = if L::MASKS_LOADS { text } else { &copy };
        let (mut lane, mut mask): (usize, u64) = (0, 0);
        while lane < starts.min(LANES) {
            mask |= self.clipped_register(simd, readable, text.len(), lane) << lane;
            lane += L::BYTES;
        }
        mask
    }

    /// Returns the mask of one register's starts, from index `start` on. The text has `len` bytes, and is
    /// `readable` as it is if loads can be masked, and otherwise as a padded copy.
    #[inline(always)]
    fn clipped_register<L: InstructionSet>(
        &self,
        simd: L,
        readable: &[u8],
        len: usize,
        start: usize,
    ) -> u64 {
        let buckets: &Buckets = self.0;
        let load = {
            #[inline(always)]
            |probe: usize| {
                instrument::work(L::BYTES);
                match L::MASKS_LOADS {
                    true => simd.load_clipped(readable, start + buckets.offset(probe)),
                    false => simd.load(readable, start % LANES + buckets.offset(probe)),
                }
            }
        };
        // Where lookups are slow, two cheaper tests come first. The second takes half the lookups.
        let by_low_half = {
            #[inline(always)]
            |probe: usize| simd.look_up(&buckets.classes[probe].by_low_half, load(probe))
        };
        if !L::LOOKS_UP && !IS_OPEN {
            let may_pass: bool = buckets.has_common_bits(simd, load)
                && simd.any_set(three_probes(simd, 0, by_low_half));
            if !may_pass {
                return 0;
            }
        }
        // A lane past the end holds anything. In a closed text that does no harm, as a bucket whose
        // prefix is short enough to fit allows every byte there.
        let allowed = {
            #[inline(always)]
            |probe: usize| {
                let allowed = simd.classify(&buckets.classes[probe], load(probe));
                if !IS_OPEN {
                    return allowed;
                }
                let inside: usize = len.saturating_sub(start + buckets.offset(probe));
                simd.or(allowed, simd.load(PAST_END.as_flattened(), LANES - inside.min(L::BYTES)))
            }
        };
        let first = three_probes(simd, 0, allowed);
        if !simd.zeros(first) & simd.first_lanes(len - start) == 0 {
            return 0;
        }
        simd.packed_nonzeros(simd.and(first, three_probes(simd, FIRST_PROBES, allowed)))
    }
}

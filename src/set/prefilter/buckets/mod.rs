//! Locates candidates by a few of their bytes, a vector of starts at a time.
//!
//! The prefixes are divided among eight *buckets*, so that a set of buckets fits in one byte. Each
//! probe is an offset, with tables that give the buckets that *allow* a byte at that offset. A
//! start is a candidate if some bucket is allowed at all probes. This is the idea of Teddy, from
//! Hyperscan.
//!
//! A vector instruction can look up only half a byte. So a probe has a table for each half, and a
//! byte is allowed by the buckets that both tables give. Here bucket 0 holds `cat`, bucket 1 holds
//! `dog`, and there are just two probes. The entries that are not shown are empty.
//!
//! ```text
//! offset   bytes                 by_high_nibble           by_low_nibble
//! 0        c = 0x63, d = 0x64    6 -> {0, 1}            3 -> {0}, 4 -> {1}
//! 2        t = 0x74, g = 0x67    7 -> {0}, 6 -> {1}     4 -> {0}, 7 -> {1}
//!
//! text     at offset 0           at offset 2            at both
//! cut      {0, 1} & {0} = {0}    {0} & {0} = {0}        {0}, so it is a candidate
//! dot      {0, 1} & {1} = {1}    {0} & {0} = {0}        {}, so it is ruled out
//! ```
//!
//! A bucket with several prefixes also allows every mixture of their bytes, so the buckets rule out
//! less as a set grows. If a prefix ends before a probe, its bucket allows every byte there.
//!
//! [`choice`] fills the buckets of a set. This file has the kernel for a batch, and [`first_block`]
//! has the kernel for the quick scan.

mod choice;
mod first_block;

use super::batch::Masks;
use super::block::{BLOCK_READ, BlockVector, bytes_of_block, set_bits};
use super::schedule::Cycles;
use crate::instrument;
use crate::vector::{
    self, Classes, CommonBits, InstructionSet, Kernel, LANES, VectorOps, symbol_starts,
};

/// The number of buckets. Each bucket is one bit of a table entry.
pub(crate) const BUCKETS: usize = 8;

/// The number of probes. Each further probe rules out more starts, but costs two lookups for each
/// vector. The kernels are written out for exactly this many.
pub(crate) const PROBES: usize = 6;

/// The quick scan tests every vector with this many probes. It uses the other probes only on the
/// vectors in which some start has passed.
const FIRST_PROBES: usize = 3;

/// The time that locating takes for one block, apart from its probes.
const BASE_COST: Cycles = 5;

/// The time that one probe takes for one block.
const COST_PER_PROBE: Cycles = 4;

/// The probes and their tables.
#[derive(Clone, Copy)]
pub(crate) struct Buckets {
    /// The offset of each probe, which is less than [`LANES`]. The best probe comes first.
    pub(crate) offsets: [u8; PROBES],
    /// For each probe, the buckets that allow each byte at its offset.
    pub(crate) classes: [Classes; PROBES],
    /// The number of probes that are worth testing. If the prefixes are too short for all
    /// [`PROBES`], the other probes repeat an offset, so testing them does no harm.
    pub(super) useful_probes: usize,
    /// For each of the first probes, the bits in which all of its allowed bytes agree. They rule
    /// out nothing until [`note_common_bits`](Self::note_common_bits) is called.
    common_bits: [CommonBits; FIRST_PROBES],
    /// The number of bytes that the probes read for a whole block of starts.
    read_len: usize,
    /// The mask of the lanes in a block at which a symbol starts.
    symbol_starts: u64,
}

impl Buckets {
    /// Returns buckets that allow nothing yet, for symbols of `width` bytes. The caller must pass
    /// offsets that are less than [`LANES`].
    #[inline]
    pub(crate) fn new(offsets: [u8; PROBES], width: usize) -> Self {
        Self {
            offsets,
            classes: [Classes::EMPTY; PROBES],
            useful_probes: PROBES,
            common_bits: [CommonBits::default(); FIRST_PROBES],
            read_len: usize::from(offsets.into_iter().fold(0, u8::max)) + LANES,
            symbol_starts: symbol_starts(width, 0, 1),
        }
    }

    /// Prepares the buckets for a processor on which lookups are slow.
    ///
    /// This function notes the bits in which the allowed bytes of a probe agree. The quick scan
    /// compares those bits first, and looks up only the blocks in which some start has them. The
    /// caller must not add bytes to `classes` afterwards.
    ///
    /// Only a single needle of text in any case needs this, as a set uses the pairs on such a processor.
    #[inline]
    pub(crate) fn note_common_bits(&mut self) {
        self.common_bits = core::array::from_fn(|probe: usize| self.classes[probe].common_bits());
    }

    /// Returns the time that [`locate`](Self::locate) takes for one block.
    #[inline]
    pub(super) fn cost_per_block(&self) -> Cycles {
        BASE_COST + COST_PER_PROBE * self.useful_probes as Cycles
    }

    /// Writes to `masks` the mask of the candidates in each of the `live` blocks of `text`.
    #[inline]
    pub(super) fn locate(&self, text: &[u8], live: u64, masks: &mut Masks) {
        vector::run(Locate { buckets: self, live, masks }, text, &[]);
    }

    /// Returns the offset of `probe`.
    #[inline(always)] // Kernels call this function.
    fn offset(&self, probe: usize) -> usize {
        // The remainder changes nothing, but lets the compiler drop the bounds checks of a block.
        usize::from(self.offsets[probe]) % LANES
    }

    /// Returns the bytes that `probe` tests, for the vector of starts at the front of `text`.
    #[inline(always)] // Kernels call this function.
    pub(super) fn load<V: VectorOps>(&self, simd: V, text: &[u8], probe: usize) -> V::Vector {
        instrument::work(V::BYTES);
        simd.load(text, self.offset(probe))
    }

    /// Returns the buckets that are allowed at `probe`, for the vector of starts at the front of
    /// `text`.
    #[inline(always)] // Kernels call this function.
    pub(super) fn allowed<V: VectorOps>(&self, simd: V, text: &[u8], probe: usize) -> V::Vector {
        simd.classify(&self.classes[probe], self.load(simd, text, probe))
    }
}

/// Returns the buckets that are allowed at all three probes from number `first_probe` on.
/// `allowed_by` returns the buckets that are allowed at one probe.
#[inline(always)] // Kernels call this function.
pub(super) fn allowed_by_three<V: VectorOps>(
    simd: V,
    first_probe: usize,
    allowed_by: impl Fn(usize) -> V::Vector,
) -> V::Vector {
    let first_two: V::Vector = simd.and(allowed_by(first_probe), allowed_by(first_probe + 1));
    simd.and(first_two, allowed_by(first_probe + 2))
}

/// The kernel of [`Buckets::locate`].
///
/// This kernel runs on the blocks that the gates have passed, many of which have candidates. So it
/// tests all useful probes in every block, and no branch depends on the text.
struct Locate<'a> {
    /// The probes to test.
    buckets: &'a Buckets,
    /// Bit `i` is set if block `i` is to be tested.
    live: u64,
    /// Receives the mask of each block that is tested.
    masks: &'a mut Masks,
}

impl Kernel for Locate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], _: &[u8]) {
        let simd: I::Block = simd.block();
        // The buckets are copied so that their tables can stay in registers.
        let buckets: Buckets = *self.buckets;
        for block in set_bits(self.live) {
            let bytes: &[u8; BLOCK_READ] = bytes_of_block(text, block);
            // The probes are written out, because a build for size would not unroll a loop.
            let mut allowed: BlockVector<I> =
                simd.and(buckets.allowed(simd, bytes, 0), buckets.allowed(simd, bytes, 1));
            if buckets.useful_probes > 2 {
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 2));
            }
            if buckets.useful_probes > 3 {
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 3));
            }
            if buckets.useful_probes > 4 {
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 4));
                allowed = simd.and(allowed, buckets.allowed(simd, bytes, 5));
            }
            self.masks[block] = simd.packed_nonzeros(allowed) & buckets.symbol_starts;
        }
    }
}

//! The tests that a gate can make of a block. All of this is part of kernels, and so `#[inline(always)]`.

use crate::instrument;
use crate::prefilter::buckets::Buckets;
use crate::prefilter::byte_set::ByteSet;
use crate::vector::{LANES, VectorOps};

pub(super) trait BlockTest: Copy {
    /// The most bytes that the test reads past the end of a block.
    const REACH: usize;
    /// A test that compares bytes gives the [marks](VectorOps::mark_zeros) of their differences. One that
    /// looks them up gives a vector that is not 0 in the lanes that pass.
    const COMPARES: bool;

    /// Tests the block at the front of `bytes`.
    fn apply<L: VectorOps>(self, simd: L, bytes: &[u8]) -> L::Vector;

    /// Whether a result of [`apply`](Self::apply) has a lane that passed.
    #[inline(always)]
    fn passes<L: VectorOps>(simd: L, result: L::Vector) -> bool {
        if Self::COMPARES { simd.any_marked(result) } else { simd.any_set(result) }
    }

    /// Combines two results into one that passes if either does.
    #[inline(always)]
    fn either<L: VectorOps>(simd: L, a: L::Vector, b: L::Vector) -> L::Vector {
        if Self::COMPARES { simd.either(a, b) } else { simd.or(a, b) }
    }
}

/// Looks for any of up to three bytes.
#[derive(Clone, Copy)]
pub(super) struct AnyOf<const COUNT: usize>(pub(super) [u8; COUNT]);

impl<const COUNT: usize> BlockTest for AnyOf<COUNT> {
    const REACH: usize = 0;
    const COMPARES: bool = true;

    #[inline(always)]
    fn apply<L: VectorOps>(self, simd: L, bytes: &[u8]) -> L::Vector {
        instrument::work(L::BYTES);
        let bytes = simd.load(bytes, 0);
        let marks = {
            #[inline(always)]
            |index: usize| simd.mark_zeros(simd.xor(bytes, simd.splat(self.0[index])))
        };
        match COUNT {
            1 => marks(0),
            2 => simd.either(marks(0), marks(1)),
            _ => simd.either(simd.either(marks(0), marks(1)), marks(2)),
        }
    }
}

/// Looks for any member of the set.
impl BlockTest for &ByteSet {
    const REACH: usize = 0;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<L: VectorOps>(self, simd: L, bytes: &[u8]) -> L::Vector {
        self.members(simd, simd.load(bytes, 0))
    }
}

/// Looks for a start with two bytes that all the prefixes have at the same offsets.
#[derive(Clone, Copy)]
pub(super) struct SharedBytes {
    pub(super) offsets: [u8; 2],
    pub(super) bytes: [u8; 2],
    pub(super) compared_bits: u8,
}

impl BlockTest for SharedBytes {
    const REACH: usize = LANES;
    const COMPARES: bool = true;

    #[inline(always)]
    fn apply<L: VectorOps>(self, simd: L, bytes: &[u8]) -> L::Vector {
        let difference = {
            #[inline(always)]
            |probe: usize| {
                instrument::work(L::BYTES);
                let found = simd.load(bytes, usize::from(self.offsets[probe]) % LANES);
                simd.xor(found, simd.splat(self.bytes[probe]))
            }
        };
        let differences = simd.or(difference(0), difference(1));
        simd.mark_zeros(simd.and(differences, simd.splat(self.compared_bits)))
    }
}

/// Tests up to four probes of the buckets, but only by the low half of each byte. That takes less than
/// half the instructions of a whole lookup, and tells most letters apart.
#[derive(Clone, Copy)]
pub(super) struct LowHalves<'a>(pub(super) &'a Buckets);

impl BlockTest for LowHalves<'_> {
    const REACH: usize = LANES;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<L: VectorOps>(self, simd: L, bytes: &[u8]) -> L::Vector {
        let allowed = {
            #[inline(always)]
            |probe: usize| {
                simd.look_up(&self.0.classes[probe].by_low_half, self.0.load(simd, bytes, probe))
            }
        };
        let first_two = simd.and(allowed(0), allowed(1));
        if self.0.probes <= 2 {
            return first_two;
        }
        simd.and(first_two, simd.and(allowed(2), allowed(3)))
    }
}

/// Tests up to three probes of the buckets.
#[derive(Clone, Copy)]
pub(super) struct FirstProbes<'a>(pub(super) &'a Buckets);

impl BlockTest for FirstProbes<'_> {
    const REACH: usize = LANES;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<L: VectorOps>(self, simd: L, bytes: &[u8]) -> L::Vector {
        let allowed = {
            #[inline(always)]
            |probe: usize| self.0.allowed(simd, bytes, probe)
        };
        let first_two = simd.and(allowed(0), allowed(1));
        if self.0.probes <= 2 { first_two } else { simd.and(first_two, allowed(2)) }
    }
}

/// Passes every block.
#[derive(Clone, Copy)]
pub(super) struct Always;

impl BlockTest for Always {
    const REACH: usize = 0;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<L: VectorOps>(self, simd: L, _: &[u8]) -> L::Vector {
        simd.splat(1)
    }
}

//! The tests that a gate can apply to one block.
//!
//! A test returns a vector rather than a `bool`, so that the results of several blocks can be
//! combined and then checked with one branch. Every function here is part of a kernel, and so is
//! `#[inline(always)]`.

use crate::instrument;
use crate::set::prefilter::buckets::Buckets;
use crate::set::prefilter::byte_set::ByteSet;
use crate::vector::{LANES, NibbleTable, VectorOps};

/// A test of one block.
pub(super) trait BlockTest: Copy {
    /// The maximum number of bytes that the test reads past the end of a block.
    const REACH: usize;

    /// Whether the test compares bytes, rather than looking them up in tables.
    ///
    /// A test that compares returns the [marks](VectorOps::mark_zeros) of the lanes that have no
    /// difference. A test that looks up returns a vector that is nonzero in the lanes that pass.
    const COMPARES: bool;

    /// Tests the block at the front of `bytes`. The caller must pass `LANES + REACH` bytes or more.
    fn apply<V: VectorOps>(self, simd: V, bytes: &[u8]) -> V::Vector;

    /// Returns whether any lane has passed in a result of [`apply`](Self::apply).
    #[inline(always)]
    fn passes<V: VectorOps>(simd: V, result: V::Vector) -> bool {
        if Self::COMPARES { simd.any_marked(result) } else { simd.any_set(result) }
    }

    /// Combines two results into a result that passes if either of them does.
    #[inline(always)]
    fn either<V: VectorOps>(simd: V, a: V::Vector, b: V::Vector) -> V::Vector {
        if Self::COMPARES { simd.either(a, b) } else { simd.or(a, b) }
    }
}

/// Looks for any of `COUNT` bytes, where `COUNT` is 1, 2 or 3.
#[derive(Clone, Copy)]
pub(super) struct AnyOf<const COUNT: usize> {
    /// The bytes to look for.
    pub(super) bytes: [u8; COUNT],
}

impl<const COUNT: usize> BlockTest for AnyOf<COUNT> {
    const REACH: usize = 0;
    const COMPARES: bool = true;

    #[inline(always)]
    fn apply<V: VectorOps>(self, simd: V, bytes: &[u8]) -> V::Vector {
        instrument::work(V::BYTES);
        let block: V::Vector = simd.load(bytes, 0);
        let marks_of = {
            #[inline(always)]
            |index: usize| simd.mark_zeros(simd.xor(block, simd.splat(self.bytes[index])))
        };
        // The calls are written out, because a build for size would not unroll a loop.
        match COUNT {
            1 => marks_of(0),
            2 => simd.either(marks_of(0), marks_of(1)),
            _ => simd.either(simd.either(marks_of(0), marks_of(1)), marks_of(2)),
        }
    }
}

/// Looks for any member of the set.
impl BlockTest for &ByteSet {
    const REACH: usize = 0;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<V: VectorOps>(self, simd: V, bytes: &[u8]) -> V::Vector {
        self.members(simd, simd.load(bytes, 0))
    }
}

/// Looks for a start with two bytes that all the prefixes have at the same offsets.
#[derive(Clone, Copy)]
pub(super) struct SharedBytes {
    /// The offset of each of the two bytes from a start. Both are less than [`LANES`].
    pub(super) offsets: [u8; 2],
    /// The byte that the prefixes have at each of those offsets.
    pub(super) bytes: [u8; 2],
    /// The bits of a byte that must agree. They lack the case bit if case is folded.
    pub(super) compared_bits: u8,
}

impl BlockTest for SharedBytes {
    const REACH: usize = LANES;
    const COMPARES: bool = true;

    #[inline(always)]
    fn apply<V: VectorOps>(self, simd: V, bytes: &[u8]) -> V::Vector {
        let difference_at = {
            #[inline(always)]
            |probe: usize| {
                instrument::work(V::BYTES);
                // The remainder changes nothing, but lets the compiler drop the bounds check.
                let found: V::Vector = simd.load(bytes, usize::from(self.offsets[probe]) % LANES);
                simd.xor(found, simd.splat(self.bytes[probe]))
            }
        };
        let differences: V::Vector = simd.or(difference_at(0), difference_at(1));
        simd.mark_zeros(simd.and(differences, simd.splat(self.compared_bits)))
    }
}

/// Tests up to four probes of the buckets, but only by the low half of each byte.
///
/// Looking up the low half takes less than half the instructions of looking up the whole byte, and
/// still tells most letters apart.
#[derive(Clone, Copy)]
pub(super) struct LowHalves<'a> {
    /// The buckets whose probes are tested.
    pub(super) buckets: &'a Buckets,
}

impl BlockTest for LowHalves<'_> {
    const REACH: usize = LANES;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<V: VectorOps>(self, simd: V, bytes: &[u8]) -> V::Vector {
        let allowed_by = {
            #[inline(always)]
            |probe: usize| {
                let table: &NibbleTable = &self.buckets.classes[probe].by_low_nibble;
                simd.look_up(table, self.buckets.load(simd, bytes, probe))
            }
        };
        let first_two: V::Vector = simd.and(allowed_by(0), allowed_by(1));
        if self.buckets.useful_probes <= 2 {
            return first_two;
        }
        simd.and(first_two, simd.and(allowed_by(2), allowed_by(3)))
    }
}

/// Tests up to three probes of the buckets, by both halves of each byte.
#[derive(Clone, Copy)]
pub(super) struct FirstProbes<'a> {
    /// The buckets whose probes are tested.
    pub(super) buckets: &'a Buckets,
}

impl BlockTest for FirstProbes<'_> {
    const REACH: usize = LANES;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<V: VectorOps>(self, simd: V, bytes: &[u8]) -> V::Vector {
        let allowed_by = {
            #[inline(always)]
            |probe: usize| self.buckets.allowed(simd, bytes, probe)
        };
        let first_two: V::Vector = simd.and(allowed_by(0), allowed_by(1));
        if self.buckets.useful_probes <= 2 { first_two } else { simd.and(first_two, allowed_by(2)) }
    }
}

/// Passes every block. It replaces the tests that use lookups where lookups are slow.
#[derive(Clone, Copy)]
pub(super) struct Always;

impl BlockTest for Always {
    const REACH: usize = 0;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<V: VectorOps>(self, simd: V, _: &[u8]) -> V::Vector {
        simd.splat(1)
    }
}

//! The tests that a gate can make of a block. All of this is part of kernels, and so `#[inline(always)]`.

use crate::instrument;
use crate::prefilter::buckets::Buckets;
use crate::prefilter::byte_set::ByteSet;
use crate::vector::{LANES, Level};

pub(super) trait BlockTest: Copy {
    /// The most bytes that the test reads past the end of a block.
    const REACH: usize;
    /// A test that compares bytes gives the [marks](Level::mark_zeros) of their differences. One that
    /// looks them up gives a vector that is not 0 in the lanes that pass.
    const COMPARES: bool;

    /// Tests the block at the front of `bytes`.
    fn apply<L: Level>(self, level: L, bytes: &[u8]) -> L::Vector;

    /// Whether a result of [`apply`](Self::apply) has a lane that passed.
    #[inline(always)]
    fn passes<L: Level>(level: L, result: L::Vector) -> bool {
        if Self::COMPARES { level.any_marked(result) } else { level.any_set(result) }
    }

    /// Combines two results into one that passes if either does.
    #[inline(always)]
    fn either<L: Level>(level: L, a: L::Vector, b: L::Vector) -> L::Vector {
        if Self::COMPARES { level.either(a, b) } else { level.or(a, b) }
    }
}

/// Looks for any of up to three bytes.
#[derive(Clone, Copy)]
pub(super) struct AnyOf<const COUNT: usize>(pub(super) [u8; COUNT]);

impl<const COUNT: usize> BlockTest for AnyOf<COUNT> {
    const REACH: usize = 0;
    const COMPARES: bool = true;

    #[inline(always)]
    fn apply<L: Level>(self, level: L, bytes: &[u8]) -> L::Vector {
        instrument::work(L::BYTES);
        let bytes = level.load(bytes, 0);
        let marks = {
            #[inline(always)]
            |index: usize| level.mark_zeros(level.xor(bytes, level.splat(self.0[index])))
        };
        match COUNT {
            1 => marks(0),
            2 => level.either(marks(0), marks(1)),
            _ => level.either(level.either(marks(0), marks(1)), marks(2)),
        }
    }
}

/// Looks for any member of the set.
impl BlockTest for &ByteSet {
    const REACH: usize = 0;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<L: Level>(self, level: L, bytes: &[u8]) -> L::Vector {
        self.members(level, level.load(bytes, 0))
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
    fn apply<L: Level>(self, level: L, bytes: &[u8]) -> L::Vector {
        let difference = {
            #[inline(always)]
            |probe: usize| {
                instrument::work(L::BYTES);
                let found = level.load(bytes, usize::from(self.offsets[probe]) % LANES);
                level.xor(found, level.splat(self.bytes[probe]))
            }
        };
        let differences = level.or(difference(0), difference(1));
        level.mark_zeros(level.and(differences, level.splat(self.compared_bits)))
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
    fn apply<L: Level>(self, level: L, bytes: &[u8]) -> L::Vector {
        let allowed = {
            #[inline(always)]
            |probe: usize| {
                level.look_up(&self.0.classes[probe].by_low_half, self.0.load(level, bytes, probe))
            }
        };
        let first_two = level.and(allowed(0), allowed(1));
        if self.0.probes <= 2 {
            return first_two;
        }
        level.and(first_two, level.and(allowed(2), allowed(3)))
    }
}

/// Tests up to three probes of the buckets.
#[derive(Clone, Copy)]
pub(super) struct FirstProbes<'a>(pub(super) &'a Buckets);

impl BlockTest for FirstProbes<'_> {
    const REACH: usize = LANES;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<L: Level>(self, level: L, bytes: &[u8]) -> L::Vector {
        let allowed = {
            #[inline(always)]
            |probe: usize| self.0.allowed(level, bytes, probe)
        };
        let first_two = level.and(allowed(0), allowed(1));
        if self.0.probes <= 2 { first_two } else { level.and(first_two, allowed(2)) }
    }
}

/// Passes every block.
#[derive(Clone, Copy)]
pub(super) struct Always;

impl BlockTest for Always {
    const REACH: usize = 0;
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<L: Level>(self, level: L, _: &[u8]) -> L::Vector {
        level.splat(1)
    }
}

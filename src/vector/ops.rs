//! What a level can do, and what a kernel is.

use super::{Classes, HalfTable};

/// The lanes of a *block*: the widest vector, which narrower levels make of several registers.
pub(crate) const LANES: usize = 64;

/// Code that is compiled once for each level. Its fields are its further arguments: with at most
/// two of them, all arguments travel in registers.
pub(crate) trait Kernel {
    type Output;

    fn run<L: InstructionSet>(self, simd: L, haystack: &[u8], needle: &[u8]) -> Self::Output;
}

/// A level at the width of its registers, and the same at two other widths.
pub(crate) trait InstructionSet: VectorOps {
    /// For long haystacks: [`LANES`] lanes, with one bit for each in a mask.
    type Block: VectorOps;
    /// For short ones. It is a block where covering a line with no branch is quicker.
    type Line: VectorOps;

    /// Whether [`VectorOps::look_up`] takes a few instructions, and not some for each lane.
    const LOOKS_UP: bool = true;

    fn block(self) -> Self::Block;
    fn line(self) -> Self::Line;

    /// Returns a vector with the bytes from index `at` on, or with those up to the slice's end. Near the
    /// end a byte may be in another lane than [`VectorOps::load`] would give it, and the other lanes hold
    /// anything. Slices of one length get the same lanes. The caller must pass at least 16 bytes.
    #[inline(always)]
    fn load_covering(self, bytes: &[u8], at: usize) -> Self::Vector {
        if Self::MASKS_LOADS {
            return self.load_clipped(bytes, at);
        }
        self.load(bytes, at.min(bytes.len() - Self::BYTES))
    }

    /// Writes `vector` from index `at` on. Panics unless it fits.
    fn store(self, vector: Self::Vector, bytes: &mut [u8], at: usize);
}

/// Operations on vectors of bytes. In a *mask*, bit `i * SPACING` stands for lane `i`.
pub(crate) trait VectorOps: Copy {
    type Vector: Copy;

    const BYTES: usize;
    const SPACING: usize = 1;
    /// Whether [`load_clipped`](Self::load_clipped) costs no more than a whole load.
    const MASKS_LOADS: bool = false;
    /// The mask of all lanes.
    const ALL: u64 = every(Self::SPACING) & first_lanes(Self::BYTES * Self::SPACING);

    fn splat(self, byte: u8) -> Self::Vector;

    /// The bytes from index `at` on. Panics unless they fill the vector.
    fn load(self, bytes: &[u8], at: usize) -> Self::Vector;

    /// Like `load`, for any `at`. Lanes past the slice's end hold anything, and are not read.
    fn load_clipped(self, bytes: &[u8], at: usize) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Replaces each lane by the entry of `table` for its low four bits.
    fn look_up(self, table: &HalfTable, vector: Self::Vector) -> Self::Vector;

    /// Moves the high four bits of each lane to its low four. The high four then hold anything.
    fn high_halves(self, vector: Self::Vector) -> Self::Vector;

    /// The classes of each lane's byte.
    #[inline(always)]
    fn classify(self, classes: &Classes, vector: Self::Vector) -> Self::Vector {
        let by_high_half = self.look_up(&classes.by_high_half, self.high_halves(vector));
        self.and(self.look_up(&classes.by_low_half, vector), by_high_half)
    }

    /// The mask of the lanes that are 0.
    fn zeros(self, vector: Self::Vector) -> u64;

    /// [`zeros`](Self::zeros) of vectors in a row, with one bit for each lane.
    #[inline(always)]
    fn zeros_of_two(self, low: Self::Vector, high: Self::Vector) -> u64 {
        self.zeros(low) | self.zeros(high) << Self::BYTES
    }

    /// The same for four.
    #[inline(always)]
    fn zeros_of_four(self, [a, b, c, d]: [Self::Vector; 4]) -> u64 {
        self.zeros_of_two(a, b) | self.zeros_of_two(c, d) << (2 * Self::BYTES)
    }

    /// The same for one.
    #[inline(always)]
    fn packed_zeros(self, vector: Self::Vector) -> u64 {
        match Self::SPACING {
            1 => self.zeros(vector),
            _ => self.zeros_of_two(vector, vector) & first_lanes(Self::BYTES),
        }
    }

    /// The lanes that are not 0, with one bit for each.
    #[inline(always)]
    fn packed_nonzeros(self, vector: Self::Vector) -> u64 {
        !self.packed_zeros(vector) & first_lanes(Self::BYTES)
    }

    /// *Marks* tell whether any lane of some vectors is 0, for less than their masks would cost.
    #[inline(always)]
    fn mark_zeros(self, vector: Self::Vector) -> Self::Vector {
        vector
    }

    /// Combines two results of `mark_zeros`, so that one call to `any_marked` tells whether either vector
    /// had a zero byte.
    fn either(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    #[inline(always)]
    fn any_marked(self, marks: Self::Vector) -> bool {
        self.zeros(marks) != 0
    }

    /// Whether any lane is not 0.
    #[inline(always)]
    fn any_set(self, vector: Self::Vector) -> bool {
        self.zeros(vector) != Self::ALL
    }

    /// Whether two slices are equal. They have one length, of at most [`LANES`].
    #[inline(always)]
    fn equal(self, a: &[u8], b: &[u8]) -> bool {
        #[inline(always)]
        fn ends<const WIDTH: usize>(a: &[u8], b: &[u8]) -> bool {
            (a.first_chunk::<WIDTH>() == b.first_chunk())
                & (a.last_chunk::<WIDTH>() == b.last_chunk())
        }
        match b.len() {
            ..2 => ends::<1>(a, b),
            2..4 => ends::<2>(a, b),
            4..8 => ends::<4>(a, b),
            8..16 => ends::<8>(a, b),
            16..32 => ends::<16>(a, b),
            32.. => ends::<32>(a, b),
        }
    }

    /// The mask of the first `count` lanes, or of all.
    #[inline(always)]
    fn first_lanes(self, count: usize) -> u64 {
        if count < Self::BYTES { Self::ALL & first_lanes(count * Self::SPACING) } else { Self::ALL }
    }

    /// As [`list_lanes`].
    #[inline(always)]
    fn list_lanes(self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        list_lanes(mask, backward, first, list);
    }
}

/// Each `gap`-th bit from the first. `gap` is a power of two.
const fn every(gap: usize) -> u64 {
    if gap < LANES { u64::MAX / ((1 << gap) - 1) } else { 1 }
}

/// The lanes at which symbols of `width` bytes start, in a vector loaded from index `start` whose
/// mask has `spacing`.
#[inline(always)]
pub(crate) fn symbol_starts(width: usize, start: usize, spacing: usize) -> u64 {
    let masks = const { &[every(1), every(2), every(4), every(8), every(16), every(32), 1, 1] };
    let first = (start.wrapping_neg() & (width - 1)) * spacing;
    if spacing > 1 && first >= LANES {
        0
    } else {
        masks[(width * spacing).trailing_zeros() as usize % 8] << (first % LANES)
    }
}

/// The mask of the first `count` lanes of a block, or of all.
#[inline(always)]
pub(crate) const fn first_lanes(count: usize) -> u64 {
    if count < LANES { (1 << count) - 1 } else { u64::MAX }
}

/// Writes `first + i` for each lane `i` of `mask` to the start of `list`, and anything to its rest.
/// If `backward`, lanes are numbered and listed from the last.
#[inline(always)]
pub(crate) fn list_lanes(mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
    let mut mask = if backward { mask.reverse_bits() } else { mask };
    // Four at a time, as a branch on each lane would often be mispredicted.
    for four in list.as_chunks_mut::<4>().0 {
        for entry in four {
            *entry = first.wrapping_add(mask.trailing_zeros() as u16);
            mask &= mask.wrapping_sub(1);
        }
        if mask == 0 {
            break;
        }
    }
}

/// Implements lane-wise operations of [`VectorOps`], each with one intrinsic.
#[allow(unused_macros, reason = "some targets have no intrinsics")]
macro_rules! lane_wise {
    ($($operation:ident: $intrinsic:ident),*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "wasm's intrinsics are safe")]
        fn $operation(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            // SAFETY: `self` proves that the processor has the instruction.
            unsafe { $intrinsic(a, b) }
        }
    )*};
}

#[allow(unused_imports, reason = "as above")]
pub(super) use lane_wise;

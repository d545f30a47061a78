//! What a level can do, and what a kernel is.

use super::Classes;

/// The bytes in a kernel's vector, on every level. Narrower levels use several registers.
pub(crate) const LANES: usize = 64;

/// Code that is compiled once for each level. Its fields are its further arguments: with at most
/// two of them, all arguments travel in registers.
#[allow(dead_code, reason = "some targets have no level")]
pub(crate) trait Kernel {
    type Output;

    fn run<L: Level>(self, level: L, haystack: &[u8], needle: &[u8]) -> Self::Output;
}

/// Operations on vectors of bytes. In a mask, bit `i` stands for lane `i`.
#[allow(dead_code, reason = "some targets have no level")]
pub(crate) trait Level: Copy {
    type Vector: Copy;

    /// The lanes of a vector: [`LANES`] in a kernel.
    const BYTES: usize;

    fn splat(self, byte: u8) -> Self::Vector;

    /// The bytes from index `at` on. Panics unless they fill the vector.
    fn load(self, bytes: &[u8], at: usize) -> Self::Vector;

    /// Like `load`, for any `at`. Lanes past the slice's end hold anything, and are not read.
    fn load_clipped(self, bytes: &[u8], at: usize) -> Self::Vector;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The classes of each lane's byte.
    fn classify(self, classes: &Classes, vector: Self::Vector) -> Self::Vector;

    /// The mask of the lanes that are 0.
    fn zeros(self, vector: Self::Vector) -> u64;

    /// Whether any lane is 0.
    #[inline(always)]
    fn any_zero(self, vector: Self::Vector) -> bool {
        self.zeros(vector) != 0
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

    /// As [`first_lanes`].
    #[inline(always)]
    fn first_lanes(self, count: usize) -> u64 {
        first_lanes(count)
    }

    /// As [`list_lanes`].
    #[inline(always)]
    fn list_lanes(self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        list_lanes(mask, backward, first, list);
    }
}

/// The mask of the first `count` lanes, or of all.
#[inline(always)]
pub(crate) fn first_lanes(count: usize) -> u64 {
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

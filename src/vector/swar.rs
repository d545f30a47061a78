//! SWAR, or "SIMD within a register": the fallback instruction set, for targets without vectors. It
//! has eight lanes in a `u64`, in safe code.
//!
//! Lane 0 is the lowest byte. Ordinary arithmetic works on all eight lanes at once, as long as
//! a carry from one lane into the next is either prevented or harmless.
//! The methods `zeros` and `mark_zeros` each draw an example.
//!
//! The free functions of this file are the fallbacks of the dispatch. [The parent module](super)
//! imports all of them, and a family of processors replaces some with its own.

use super::classes::{NibbleTable, look_up_in_u64};
use super::clipped::{assert_room, clipped_u64};
use super::mask::pack_mask;
use super::ops::{Doubled, VectorOps};
use super::{InstructionSet, Kernel};

/// The instruction set whose vector is a `u64`. Every processor has it.
#[derive(Clone, Copy)]
struct Swar;

/// The lowest bit of each lane.
const LOW_BITS: u64 = 0x0101_0101_0101_0101;

/// The highest bit of each lane.
const HIGH_BITS: u64 = 0x8080_8080_8080_8080;

/// Runs `kernel` with SWAR.
#[inline(never)] // Otherwise each place that searches would get a copy of the kernel.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Swar, haystack, needle)
}

/// Returns the number of lanes in the [`InstructionSet::Line`] that [`run`] gives to a kernel.
#[inline(always)] // The result is a constant.
pub(crate) fn line_lanes() -> usize {
    Swar::BYTES
}

/// Calls `work`. Only x86 replaces this function, to compile `work` with better instructions than
/// the target guarantees.
#[inline]
pub(crate) fn vectorize(work: impl FnOnce()) {
    work();
}

/// Runs `test` once, with the target's only instruction set. Only x86 has several.
#[cfg(test)]
pub(crate) fn on_each_instruction_set(test: &dyn Fn()) {
    test();
}

/// Does nothing, because only x86 has several instruction sets for a fuzz target to choose from.
#[cfg(fuzzing)]
pub(crate) fn choose_instruction_set(_: u8) {}

impl InstructionSet for Swar {
    type Block = Doubled<Doubled<Doubled<Self>>>;
    type Line = Self;

    const LOOKS_UP: bool = false;

    #[inline(always)]
    fn block(self) -> Self::Block {
        Doubled { half: Doubled { half: Doubled { half: self } } }
    }

    #[inline(always)]
    fn line(self) -> Self {
        self
    }
}

impl VectorOps for Swar {
    type Vector = u64;

    const BYTES: usize = 8;
    const SPACING: usize = 8;

    #[inline(always)]
    fn splat(self, byte: u8) -> u64 {
        LOW_BITS * u64::from(byte)
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> u64 {
        assert_room(bytes, at, Self::BYTES);
        // After that check the fallback is never used. It adds no code for a second panic.
        u64::from_le_bytes(*bytes[at..].first_chunk().unwrap_or(&[0; 8]))
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> u64 {
        clipped_u64(bytes, at)
    }

    #[inline(always)]
    fn and(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn or(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn look_up(self, table: &NibbleTable, vector: u64) -> u64 {
        look_up_in_u64(table, vector)
    }

    #[inline(always)]
    fn high_nibbles(self, vector: u64) -> u64 {
        vector >> 4
    }

    /// Returns a vector with 1 in each lane that was 0, and 0 in the other lanes.
    ///
    /// Adding `7f` to a lane's low seven bits carries into its high bit unless all seven are 0. The
    /// sum is at most `fe`, so it never carries into the next lane.
    ///
    /// ```text
    /// vector             00  01  7f  80  ff
    /// low_seven          00  01  7f  00  7f
    /// + 7f               7f  80  fe  7f  fe
    /// | vector           7f  81  ff  ff  ff      the high bit is set unless the lane was 0
    /// result             01  00  00  00  00
    /// ```
    #[inline(always)]
    fn zeros(self, vector: u64) -> u64 {
        let low_seven = vector & !HIGH_BITS;
        let high_bit_if_nonzero = (low_seven + !HIGH_BITS) | vector;
        !(high_bit_if_nonzero >> 7) & LOW_BITS
    }

    #[inline(always)]
    fn zeros_of_two(self, low: u64, high: u64) -> u64 {
        pack_mask(self.zeros(low)) | pack_mask(self.zeros(high)) << 8
    }

    /// Returns a vector in which some lane has its high bit set if, and only if, some lane was 0.
    ///
    /// Subtracting 1 turns a zero lane into `ff`, and `& !vector` drops the high bits that were set
    /// before. A zero lane also borrows from the next lane, which may then be marked wrongly. That
    /// cannot happen in a vector that has no zero lane.
    ///
    /// ```text
    /// lane               0   1   2   3
    /// vector             41  00  01  80
    /// - 01 in each lane  40  ff  ff  7e
    /// & !vector          00  ff  fe  7e
    /// marked             .   x   x   .       lane 2 is marked only because lane 1 borrowed
    /// ```
    #[inline(always)]
    fn mark_zeros(self, vector: u64) -> u64 {
        vector.wrapping_sub(LOW_BITS) & !vector
    }

    #[inline(always)]
    fn either(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn any_marked(self, marks: u64) -> bool {
        marks & HIGH_BITS != 0
    }

    #[inline(always)]
    fn any_set(self, vector: u64) -> bool {
        vector != 0
    }
}

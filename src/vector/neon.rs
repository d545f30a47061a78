//! The NEON instruction set of little-endian aarch64, with 16 lanes in a register.
//!
//! This file is compiled only if the target has NEON, so there is no detection at run time.
//!
//! NEON has no instruction that gathers one bit from each lane. For one register, `zeros` instead
//! keeps four bits of each lane, which is why `SPACING` is 4. For a block, `zeros_of_four` builds a
//! packed mask with additions.

use core::arch::aarch64::*;

use super::classes::NibbleTable;
use super::clipped::{assert_room, clipped_by_shuffle, clipped_u64};
use super::ops::{Doubled, VectorOps, lane_wise};
use super::{InstructionSet, Kernel};

/// The NEON instruction set. Creating a value needs no check, because the target has NEON.
#[derive(Clone, Copy)]
struct Neon;

/// Runs `kernel` with NEON.
#[inline(never)] // Otherwise each place that searches would get a copy of the kernel.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Neon, haystack, needle)
}

/// Returns the number of lanes in the [`InstructionSet::Line`] that [`run`] gives to a kernel.
#[inline(always)] // The result is a constant.
pub(crate) fn line_lanes() -> usize {
    Neon::BYTES
}

impl InstructionSet for Neon {
    type Block = Doubled<Doubled<Self>>;
    type Line = Self;

    #[inline(always)]
    fn block(self) -> Self::Block {
        Doubled { half: Doubled { half: self } }
    }

    #[inline(always)]
    fn line(self) -> Self::Line {
        self
    }
}

impl VectorOps for Neon {
    type Vector = uint8x16_t;

    const BYTES: usize = 16;
    const SPACING: usize = 4;

    #[inline(always)]
    fn splat(self, byte: u8) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vdupq_n_u8(byte) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> uint8x16_t {
        assert_room(bytes, at, Self::BYTES);
        // SAFETY: the target has NEON, the 16 bytes lie in the slice, and any alignment will do.
        unsafe { vld1q_u8(bytes.as_ptr().add(at)) }
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> uint8x16_t {
        // SAFETY: the target has NEON.
        let load_short = || unsafe {
            vcombine_u8(vcreate_u8(clipped_u64(bytes, 0)), vcreate_u8(clipped_u64(bytes, 8)))
        };
        // SAFETY: the target has NEON.
        let shuffle = |vector, lanes| unsafe { vqtbl1q_u8(vector, lanes) };
        clipped_by_shuffle(self, bytes, at, load_short, shuffle)
    }

    lane_wise!(and: vandq_u8, or: vorrq_u8, xor: veorq_u8, either: vminq_u8);

    #[inline(always)]
    fn look_up(self, table: &NibbleTable, vector: uint8x16_t) -> uint8x16_t {
        // The lookup gives 0 for an index above 15, so the high four bits must be cleared.
        // SAFETY: the target has NEON.
        unsafe { vqtbl1q_u8(self.load(table, 0), self.and(vector, self.splat(0x0f))) }
    }

    #[inline(always)]
    fn high_nibbles(self, vector: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vshrq_n_u8::<4>(vector) }
    }

    /// Returns the mask of the zero lanes, with four bits for each lane.
    ///
    /// The comparison turns each zero lane into `ff`, and the others into `00`. A narrowing shift
    /// then keeps the middle eight bits of each pair of lanes. For a pair in which only the first
    /// lane was 0:
    ///
    /// ```text
    ///                  second    first
    /// compared        00000000 11111111
    /// narrowed            0000 1111
    /// & ALL               0000 0001
    /// ```
    #[inline(always)]
    fn zeros(self, vector: uint8x16_t) -> u64 {
        // SAFETY: the target has NEON.
        let narrowed = unsafe { vshrn_n_u16::<4>(vreinterpretq_u16_u8(vceqzq_u8(vector))) };
        // SAFETY: the target has NEON.
        Self::ALL & unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(narrowed)) }
    }

    #[inline(always)]
    fn zeros_of_two(self, low: uint8x16_t, high: uint8x16_t) -> u64 {
        // The mask of four has the mask of two twice, and the shift leaves one copy.
        self.zeros_of_four([low, high, low, high]) >> 32
    }

    /// Returns the packed mask of the zero lanes of four registers.
    ///
    /// Each zero lane `i` becomes the number `1 << (i % 8)`, and each other lane becomes 0. Adding
    /// up neighbours three times then sums each group of eight lanes into one byte of the mask.
    #[inline(always)]
    fn zeros_of_four(self, [a, b, c, d]: [uint8x16_t; 4]) -> u64 {
        let bits = self.load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128], 0);
        // SAFETY: the target has NEON.
        unsafe {
            let low_pairs = vpaddq_u8(vandq_u8(vceqzq_u8(a), bits), vandq_u8(vceqzq_u8(b), bits));
            let high_pairs = vpaddq_u8(vandq_u8(vceqzq_u8(c), bits), vandq_u8(vceqzq_u8(d), bits));
            let fours = vpaddq_u8(low_pairs, high_pairs);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }

    #[inline(always)]
    fn any_set(self, vector: uint8x16_t) -> bool {
        // The maximum of each pair of lanes reduces 16 lanes to 8, which fit in a `u64`.
        // SAFETY: the target has NEON.
        unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(vector, vector))) != 0 }
    }
}

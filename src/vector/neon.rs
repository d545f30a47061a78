//! NEON, on little-endian aarch64. This file is compiled only if the target has it.

use core::arch::aarch64::*;

use super::clipped::{assert_room, clipped_by_shuffle, clipped_word};
use super::doubled::Doubled;
use super::ops::lane_wise;
use super::{HalfTable, InstructionSet, Kernel, VectorOps};

#[derive(Clone, Copy)]
struct Neon;

#[inline(never)] // Each place that searches would get a copy of the kernel.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Neon, haystack, needle)
}

#[inline(always)]
pub(crate) fn line_lanes() -> usize {
    Neon::BYTES
}

impl InstructionSet for Neon {
    type Block = Doubled<Doubled<Self>>;
    type Line = Self;

    #[inline(always)]
    fn block(self) -> Self::Block {
        Doubled(Doubled(self))
    }

    #[inline(always)]
    fn line(self) -> Self::Line {
        self
    }

    #[inline(always)]
    fn store(self, vector: uint8x16_t, bytes: &mut [u8], at: usize) {
        assert_room(bytes, at, Self::BYTES);
        // SAFETY: the target has NEON, the 16 bytes lie in the slice, and any alignment will do.
        unsafe { vst1q_u8(bytes.as_mut_ptr().add(at), vector) }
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
            vcombine_u8(vcreate_u8(clipped_word(bytes, 0)), vcreate_u8(clipped_word(bytes, 8)))
        };
        // SAFETY: as above.
        let shuffle = |vector: uint8x16_t, lanes: uint8x16_t| unsafe { vqtbl1q_u8(vector, lanes) };
        clipped_by_shuffle(bytes, at, |piece| self.load(piece, 0), load_short, shuffle)
    }

    lane_wise!(and: vandq_u8, or: vorrq_u8, xor: veorq_u8, either: vminq_u8);

    #[inline(always)]
    fn look_up(self, table: &HalfTable, vector: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vqtbl1q_u8(self.load(table, 0), self.and(vector, self.splat(0x0f))) }
    }

    #[inline(always)]
    fn high_halves(self, vector: uint8x16_t) -> uint8x16_t {
        // SAFETY: the target has NEON.
        unsafe { vshrq_n_u8::<4>(vector) }
    }

    #[inline(always)]
    fn zeros(self, vector: uint8x16_t) -> u64 {
        // NEON has no mask instruction. A narrowing shift keeps four bits of each lane.
        // SAFETY: the target has NEON.
        let halves = unsafe { vshrn_n_u16::<4>(vreinterpretq_u16_u8(vceqzq_u8(vector))) };
        // SAFETY: as above.
        Self::ALL & unsafe { vget_lane_u64::<0>(vreinterpret_u64_u8(halves)) }
    }

    #[inline(always)]
    fn zeros_of_two(self, low: uint8x16_t, high: uint8x16_t) -> u64 {
        self.zeros_of_four([low, high, low, high]) >> 32
    }

    #[inline(always)]
    fn zeros_of_four(self, [a, b, c, d]: [uint8x16_t; 4]) -> u64 {
        // Each lane keeps its own bit, and neighbours are added up.
        let bits = self.load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128], 0);
        // SAFETY: the target has NEON.
        unsafe {
            let low = vpaddq_u8(vandq_u8(vceqzq_u8(a), bits), vandq_u8(vceqzq_u8(b), bits));
            let high = vpaddq_u8(vandq_u8(vceqzq_u8(c), bits), vandq_u8(vceqzq_u8(d), bits));
            let fours = vpaddq_u8(low, high);
            vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpaddq_u8(fours, fours)))
        }
    }

    #[inline(always)]
    fn any_set(self, vector: uint8x16_t) -> bool {
        // SAFETY: the target has NEON.
        unsafe { vgetq_lane_u64::<0>(vreinterpretq_u64_u8(vpmaxq_u8(vector, vector))) != 0 }
    }
}

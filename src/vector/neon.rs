//! NEON, on little-endian aarch64. This file is compiled only if the target has it.

use core::arch::aarch64::*;

use super::narrow::{Doubled, assert_room, clipped_16, lane_wise};
use crate::vector::{Classes, Kernel, Level};

#[derive(Clone, Copy)]
struct Neon;

#[inline(never)] // Each place that searches would get a copy of the kernel.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Doubled(Doubled(Neon)), haystack, needle)
}

impl Level for Neon {
    type Vector = uint8x16_t;

    const BYTES: usize = 16;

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
        self.load(&clipped_16(bytes, at).to_le_bytes(), 0)
    }

    lane_wise!(and: vandq_u8, or: vorrq_u8, xor: veorq_u8, min: vminq_u8);

    #[inline(always)]
    fn classify(self, classes: &Classes, vector: uint8x16_t) -> uint8x16_t {
        let (by_low, by_high) =
            (self.load(&classes.by_low_half, 0), self.load(&classes.by_high_half, 0));
        let low = self.and(vector, self.splat(0x0f));
        // SAFETY: the target has NEON.
        unsafe { vandq_u8(vqtbl1q_u8(by_low, low), vqtbl1q_u8(by_high, vshrq_n_u8::<4>(vector))) }
    }

    #[inline(always)]
    fn zeros(self, vector: uint8x16_t) -> u64 {
        // NEON has no mask instruction. Each lane keeps its own bit, and neighbours are added up.
        let bits = self.load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128], 0);
        // SAFETY: the target has NEON.
        unsafe {
            let ones = vandq_u8(vceqzq_u8(vector), bits);
            let twos = vpaddq_u8(ones, ones);
            let fours = vpaddq_u8(twos, twos);
            vgetq_lane_u16::<0>(vreinterpretq_u16_u8(vpaddq_u8(fours, fours))).into()
        }
    }

    #[inline(always)]
    fn any_zero(self, vector: uint8x16_t) -> bool {
        // SAFETY: the target has NEON.
        unsafe { vminvq_u8(vector) == 0 }
    }
}

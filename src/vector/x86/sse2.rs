//! SSE2, which every x86 target with hardware floats has.

use super::arch::*;
use crate::vector::target::narrow::{Doubled, assert_room, clipped_16, lane_wise};
use crate::vector::{Classes, Kernel, Level};

/// This file is compiled only if the target has SSE2, so anyone may make one.
#[derive(Clone, Copy)]
pub(super) struct Sse2;

pub(super) fn enter<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Doubled(Doubled(Sse2)), haystack, needle)
}

impl Level for Sse2 {
    type Vector = __m128i;

    const BYTES: usize = 16;

    #[inline(always)]
    fn splat(self, byte: u8) -> __m128i {
        // SAFETY: the target has SSE2.
        unsafe { _mm_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> __m128i {
        assert_room(bytes, at, Self::BYTES);
        // SAFETY: the target has SSE2, the 16 bytes lie in the slice, and any alignment will do.
        unsafe { _mm_loadu_si128(bytes.as_ptr().add(at).cast()) }
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> __m128i {
        self.load(&clipped_16(bytes, at).to_le_bytes(), 0)
    }

    lane_wise!(and: _mm_and_si128, or: _mm_or_si128, xor: _mm_xor_si128, min: _mm_min_epu8);

    #[inline(always)]
    fn classify(self, classes: &Classes, vector: __m128i) -> __m128i {
        // SAFETY: both types are 16 bytes, with any value allowed.
        let bytes = unsafe { core::mem::transmute::<__m128i, [u8; 16]>(vector) };
        // SSE2 has no instruction that looks bytes up.
        self.load(&bytes.map(|byte| classes.of(byte)), 0)
    }

    #[inline(always)]
    fn zeros(self, vector: __m128i) -> u64 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(vector, _mm_setzero_si128())) as u64 }
    }
}

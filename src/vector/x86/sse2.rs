//! The SSE2 instruction set, with 16 lanes in a register. It is the baseline on x86.
//!
//! SSE2 cannot shuffle bytes. So a clipped load and a table lookup each work on two `u64`s, and
//! then put those together in a register.

use super::arch::{
    __m128i, _mm_and_si128, _mm_cmpeq_epi8, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
    _mm_set_epi64x, _mm_set1_epi8, _mm_setzero_si128, _mm_srli_epi16, _mm_xor_si128,
};
use crate::vector::classes::{NibbleTable, look_up_in_u64};
use crate::vector::clipped::{U64_BYTES, clipped_u64, load_unaligned};
use crate::vector::ops::{Doubled, VectorOps, lane_wise};
use crate::vector::{InstructionSet, Kernel};

/// The SSE2 instruction set. Creating a value needs no check, because this file is compiled only if
/// the target has SSE2. AVX2 and AVX-512 use it for their loads of 16 bytes.
#[derive(Clone, Copy)]
pub(super) struct Sse2;

/// Runs `kernel` with SSE2.
pub(super) fn enter<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Sse2, haystack, needle)
}

impl InstructionSet for Sse2 {
    type Block = Doubled<Doubled<Self>>;
    type Line = Self::Block;

    const LOOKS_UP: bool = false;

    #[inline(always)]
    fn block(self) -> Self::Block {
        Doubled { half: Doubled { half: self } }
    }

    #[inline(always)]
    fn line(self) -> Self::Line {
        self.block()
    }
}

impl Sse2 {
    /// Returns a vector with `low` in lanes 0 to 7, and `high` in lanes 8 to 15.
    #[inline(always)]
    pub(super) fn of_halves(self, low: u64, high: u64) -> __m128i {
        // SAFETY: the target has SSE2.
        unsafe { _mm_set_epi64x(high as i64, low as i64) }
    }
}

impl VectorOps for Sse2 {
    type Vector = __m128i;

    const BYTES: usize = 16;

    #[inline(always)]
    fn splat(self, byte: u8) -> __m128i {
        // SAFETY: the target has SSE2.
        unsafe { _mm_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> __m128i {
        // SAFETY: every bit pattern is a valid vector.
        unsafe { load_unaligned(bytes, at) }
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> __m128i {
        self.of_halves(clipped_u64(bytes, at), clipped_u64(bytes, at + U64_BYTES))
    }

    lane_wise!(and: _mm_and_si128, or: _mm_or_si128, xor: _mm_xor_si128, either: _mm_min_epu8);

    #[inline(always)]
    fn look_up(self, table: &NibbleTable, vector: __m128i) -> __m128i {
        // SAFETY: both types have 16 bytes, and every bit pattern is valid for both.
        let [low, high] = unsafe { core::mem::transmute::<__m128i, [u64; 2]>(vector) };
        self.of_halves(look_up_in_u64(table, low), look_up_in_u64(table, high))
    }

    #[inline(always)]
    fn high_nibbles(self, vector: __m128i) -> __m128i {
        // SAFETY: the target has SSE2.
        unsafe { _mm_srli_epi16::<4>(vector) }
    }

    #[inline(always)]
    fn zeros(self, vector: __m128i) -> u64 {
        // SAFETY: the target has SSE2.
        unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(vector, _mm_setzero_si128())) as u64 }
    }
}

//! The AVX2 instruction set, with 32 lanes in a register. It includes BMI1, BMI2 and POPCNT, the
//! bit instructions that speed up work on masks.
//!
//! AVX2 shuffles bytes only within each half of a register. So a clipped load is made of two loads
//! of 16 lanes, and a lookup table is copied into both halves.

use core::mem::transmute;

use super::arch::{
    __m128i, __m256, __m256i, _mm_shuffle_epi8, _mm256_and_ps, _mm256_broadcastsi128_si256,
    _mm256_cmpeq_epi8, _mm256_min_epu8, _mm256_movemask_epi8, _mm256_or_ps, _mm256_set_m128i,
    _mm256_set1_epi8, _mm256_setzero_si256, _mm256_shuffle_epi8, _mm256_srli_epi16,
    _mm256_testz_si256, _mm256_xor_ps,
};
use super::sse2::Sse2;
use crate::vector::classes::NibbleTable;
use crate::vector::clipped::{
    U64_BYTES, clipped_by_shuffle, clipped_u64, clipped_u64_by_halves, load_unaligned,
};
use crate::vector::ops::{Doubled, VectorOps, lane_wise};
use crate::vector::{InstructionSet, Kernel, in_own_frame};

/// The AVX2 instruction set. Only [`enter`] may create a value, so that a value proves that the
/// processor has AVX2.
#[derive(Clone, Copy)]
struct Avx2;

/// Runs `kernel` with AVX2. The caller must know that the processor has the features enabled here.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub(super) fn enter<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Avx2, haystack, needle)
}

impl Avx2 {
    /// Does a clipped load of 16 lanes. A shuffle moves the bytes into place, with no branch on
    /// `at`.
    #[inline(always)]
    fn clipped_half(self, bytes: &[u8], at: usize) -> __m128i {
        clipped_by_shuffle(
            Sse2,
            bytes,
            at,
            #[inline(always)]
            || match bytes.len() {
                4.. => {
                    let low = clipped_u64_by_halves(bytes, 0);
                    let high = clipped_u64_by_halves(bytes, U64_BYTES);
                    Sse2.of_halves(low, high)
                }
                _ => Sse2.of_halves(clipped_u64(bytes, 0), 0),
            },
            // SAFETY: `self` proves AVX2, which includes SSSE3.
            #[inline(always)]
            |vector, lanes| unsafe { _mm_shuffle_epi8(vector, lanes) },
        )
    }
}

impl InstructionSet for Avx2 {
    type Block = Doubled<Self>;
    type Line = Self::Block;

    #[inline(always)]
    fn block(self) -> Self::Block {
        Doubled { half: self }
    }

    #[inline(always)]
    fn line(self) -> Self::Line {
        self.block()
    }

    /// Moves each half of the load back separately, because the slice may have only 16 bytes.
    #[inline(always)]
    fn load_covering(self, bytes: &[u8], at: usize) -> __m256i {
        let last_start = bytes.len().checked_sub(Sse2::BYTES).expect("the slice has 16 bytes");
        let low = Sse2.load(bytes, at.min(last_start));
        let high = Sse2.load(bytes, (at + Sse2::BYTES).min(last_start));
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set_m128i(high, low) }
    }

    #[inline(always)]
    fn call_apart<R>(self, part: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        #[inline]
        fn call<R>(part: impl FnOnce() -> R) -> R {
            part()
        }
        // SAFETY: `self` proves AVX2, with the features that `enter` has enabled.
        unsafe { call(part) }
    }
}

/// Implements bitwise methods of [`VectorOps`] by the intrinsics for floats.
///
/// An optimized build gets the same code from those as from the intrinsics for integers. In a debug
/// build, the ones for integers make further calls, and take several times as long.
macro_rules! bitwise {
    ($($operation:ident: $intrinsic:ident),*) => {$(
        #[inline(always)]
        fn $operation(self, a: __m256i, b: __m256i) -> __m256i {
            // SAFETY: `self` proves AVX2, which includes AVX. Every bit pattern is valid for both
            // types.
            unsafe {
                let (a, b) = (transmute::<__m256i, __m256>(a), transmute::<__m256i, __m256>(b));
                transmute::<__m256, __m256i>($intrinsic(a, b))
            }
        }
    )*};
}

impl VectorOps for Avx2 {
    type Vector = __m256i;

    const BYTES: usize = 32;

    #[inline(always)]
    fn splat(self, byte: u8) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> __m256i {
        // SAFETY: every bit pattern is a valid vector.
        unsafe { load_unaligned(bytes, at) }
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> __m256i {
        let low = in_own_frame!(self, self.clipped_half(bytes, at));
        let high = in_own_frame!(self, self.clipped_half(bytes, at + Sse2::BYTES));
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_set_m128i(high, low) }
    }

    bitwise!(and: _mm256_and_ps, or: _mm256_or_ps, xor: _mm256_xor_ps);
    lane_wise!(either: _mm256_min_epu8);

    #[inline(always)]
    fn look_up(self, table: &NibbleTable, vector: __m256i) -> __m256i {
        // The shuffle gives 0 for a lane whose highest bit is set, so that bit must be cleared.
        let low_nibbles = self.and(vector, self.splat(0x0f));
        // SAFETY: `self` proves AVX2.
        unsafe {
            _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(Sse2.load(table, 0)), low_nibbles)
        }
    }

    #[inline(always)]
    fn high_nibbles(self, vector: __m256i) -> __m256i {
        // SAFETY: `self` proves AVX2.
        unsafe { _mm256_srli_epi16::<4>(vector) }
    }

    #[inline(always)]
    fn zeros(self, vector: __m256i) -> u64 {
        // SAFETY: `self` proves AVX2.
        let mask =
            unsafe { _mm256_movemask_epi8(_mm256_cmpeq_epi8(vector, _mm256_setzero_si256())) };
        // The cast to `u32` keeps the bit of lane 31 from being extended as a sign.
        mask as u32 as u64
    }

    #[inline(always)]
    fn any_set(self, vector: __m256i) -> bool {
        // SAFETY: `self` proves AVX2, which includes AVX.
        unsafe { _mm256_testz_si256(vector, vector) == 0 }
    }
}

//! The AVX-512 instruction set, with 64 lanes in a register. One register is a whole block.
//!
//! A *masked load* reads only the lanes of a mask, and sets the other lanes to 0. So AVX-512 can
//! load a slice of any length without a branch, and needs none of the shifts in
//! [`clipped`](crate::vector::clipped).

use super::arch::{
    __m512i, _mm512_add_epi16, _mm512_and_si512, _mm512_broadcast_i32x4, _mm512_castsi512_si256,
    _mm512_cmpeq_epi8_mask, _mm512_cmpneq_epi32_mask, _mm512_cvtepu8_epi16,
    _mm512_extracti64x4_epi64, _mm512_maskz_compress_epi8, _mm512_maskz_loadu_epi8,
    _mm512_min_epu8, _mm512_or_si512, _mm512_permutexvar_epi8, _mm512_set1_epi8, _mm512_set1_epi16,
    _mm512_setzero_si512, _mm512_srli_epi16, _mm512_storeu_si512, _mm512_sub_epi8,
    _mm512_xor_si512,
};
use super::sse2::Sse2;
use crate::vector::classes::NibbleTable;
use crate::vector::clipped::load_unaligned;
use crate::vector::mask::LANES;
use crate::vector::ops::{VectorOps, lane_wise};
use crate::vector::{InstructionSet, Kernel};

/// The AVX-512 instruction set. Only [`enter`] may create a value, so that a value proves that the
/// processor has AVX-512.
#[derive(Clone, Copy)]
struct Avx512;

/// Runs `kernel` with AVX-512. The caller must know that the processor has the features enabled
/// here.
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn enter<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Avx512, haystack, needle)
}

/// The numbers 0 to 63. Loaded as a vector, each lane holds its own number.
static LANE_NUMBERS: [u8; LANES] = {
    let mut numbers = [0; LANES];
    let mut lane = 0;
    while lane < LANES {
        numbers[lane] = lane as u8;
        lane += 1;
    }
    numbers
};

impl InstructionSet for Avx512 {
    type Block = Self;
    type Line = Self;

    #[inline(always)]
    fn block(self) -> Self::Block {
        self
    }

    #[inline(always)]
    fn line(self) -> Self::Line {
        self
    }

    #[inline(always)]
    fn call_apart<R>(self, part: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
        #[inline]
        fn call<R>(part: impl FnOnce() -> R) -> R {
            part()
        }
        // SAFETY: `self` proves AVX-512, with the features that `enter` has enabled.
        unsafe { call(part) }
    }
}

impl VectorOps for Avx512 {
    type Vector = __m512i;

    const BYTES: usize = LANES;
    const MASKS_LOADS: bool = true;

    #[inline(always)]
    fn splat(self, byte: u8) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_set1_epi8(byte as i8) }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> __m512i {
        // SAFETY: every bit pattern is a valid vector.
        unsafe { load_unaligned(bytes, at) }
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> __m512i {
        let inside = self.first_lanes(bytes.len().saturating_sub(at));
        // SAFETY: `self` proves AVX-512. Only the lanes of `inside` are read, and those lie in the
        // slice. The others cannot fault, wherever they point.
        unsafe { _mm512_maskz_loadu_epi8(inside, bytes.as_ptr().wrapping_add(at).cast()) }
    }

    lane_wise!(and: _mm512_and_si512, or: _mm512_or_si512, xor: _mm512_xor_si512, either: _mm512_min_epu8);

    #[inline(always)]
    fn look_up(self, table: &NibbleTable, vector: __m512i) -> __m512i {
        // The permutation indexes by the low six bits of a lane. With four copies of the table in
        // the register, only the low four bits matter.
        // SAFETY: `self` proves AVX-512 with VBMI.
        unsafe { _mm512_permutexvar_epi8(vector, _mm512_broadcast_i32x4(Sse2.load(table, 0))) }
    }

    #[inline(always)]
    fn high_nibbles(self, vector: __m512i) -> __m512i {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_srli_epi16::<4>(vector) }
    }

    #[inline(always)]
    fn zeros(self, vector: __m512i) -> u64 {
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpeq_epi8_mask(vector, _mm512_setzero_si512()) }
    }

    #[inline(always)]
    fn equal(self, a: &[u8], b: &[u8]) -> bool {
        // The slices have the same length, so both masked loads set the same lanes to 0.
        let a = self.load_clipped(a, 0);
        let b = self.load_clipped(b, 0);
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpneq_epi32_mask(a, b) == 0 }
    }

    /// Clears the bits from `count` on with one instruction. That instruction needs 64-bit
    /// registers, so 32-bit x86 uses the default method.
    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn first_lanes(self, count: usize) -> u64 {
        // The instruction reads only the low byte of its count, so a larger count must be capped.
        let capped = if count < LANES { count } else { LANES };
        // SAFETY: `self` proves BMI2.
        unsafe { super::arch::_bzhi_u64(u64::MAX, capped as u32) }
    }

    /// Lists the lanes of `mask` with no loop. For the lanes 1, 5 and 60, and a `first` of 100:
    ///
    /// ```text
    ///                               forward         backward
    /// compress the lane numbers     1   5   60      1   5   60
    /// reverse their order                           60  5   1
    /// count from the other end                      3   58  62
    /// widen, and add `first`        101 105 160     103 158 162
    /// ```
    #[inline(always)]
    fn list_lanes(self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        let numbers = self.load(&LANE_NUMBERS, 0);
        // An entry has 16 bits, so each half of the list is one vector.
        let halves = list.as_mut_ptr().cast();
        // SAFETY: `self` proves AVX-512 with VBMI and VBMI2. `list` has room for two vectors, and
        // any alignment will do.
        unsafe {
            let mut lanes = _mm512_maskz_compress_epi8(mask, numbers);
            if backward {
                let last = self.splat((mask.count_ones() as u8).wrapping_sub(1));
                lanes = _mm512_permutexvar_epi8(_mm512_sub_epi8(last, numbers), lanes);
                // For a number below 64, `number ^ 63` equals `63 - number`.
                lanes = self.xor(lanes, self.splat(LANES as u8 - 1));
            }
            let first = _mm512_set1_epi16(first as i16);
            let low = _mm512_cvtepu8_epi16(_mm512_castsi512_si256(lanes));
            _mm512_storeu_si512(halves, _mm512_add_epi16(low, first));
            if mask.count_ones() > 32 {
                let high = _mm512_cvtepu8_epi16(_mm512_extracti64x4_epi64::<1>(lanes));
                _mm512_storeu_si512(halves.add(1), _mm512_add_epi16(high, first));
            }
        }
    }
}

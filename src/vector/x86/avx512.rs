//! AVX-512, whose masked loads read a slice of any length without a branch.

use super::arch::{
    __m512i, _mm512_add_epi16, _mm512_and_si512, _mm512_broadcast_i32x4, _mm512_castsi512_si256,
    _mm512_cmpeq_epi8_mask, _mm512_cmpneq_epi32_mask, _mm512_cvtepu8_epi16,
    _mm512_extracti64x4_epi64, _mm512_loadu_si512, _mm512_maskz_compress_epi8,
    _mm512_maskz_loadu_epi8, _mm512_min_epu8, _mm512_or_si512, _mm512_permutexvar_epi8,
    _mm512_set1_epi8, _mm512_set1_epi16, _mm512_setzero_si512, _mm512_srli_epi16,
    _mm512_storeu_si512, _mm512_sub_epi8, _mm512_xor_si512,
};
use super::sse2::Sse2;
use crate::vector::clipped::assert_room;
use crate::vector::ops::lane_wise;
use crate::vector::{HalfTable, InstructionSet, Kernel, LANES, VectorOps};

/// Made only by [`enter`].
#[derive(Clone, Copy)]
struct Avx512;

#[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2,bmi1,bmi2,popcnt")]
pub(super) fn enter<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Avx512, haystack, needle)
}

static LANE_NUMBERS: [u8; LANES] = {
    let (mut numbers, mut lane) = ([0; LANES], 0);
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
    fn store(self, vector: __m512i, bytes: &mut [u8], at: usize) {
        assert_room(bytes, at, Self::BYTES);
        // SAFETY: `self` proves AVX-512, the 64 bytes lie in the slice, and any alignment will do.
        unsafe { _mm512_storeu_si512(bytes.as_mut_ptr().add(at).cast(), vector) }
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
        assert_room(bytes, at, LANES);
        // SAFETY: `self` proves AVX-512, the 64 bytes lie in the slice, and any alignment will do.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().add(at).cast()) }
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
    fn look_up(self, table: &HalfTable, vector: __m512i) -> __m512i {
        // The instruction looks at six bits. With four copies of the table, only the low four matter.
        // SAFETY: `self` proves AVX-512 with VBMI.
        unsafe { _mm512_permutexvar_epi8(vector, _mm512_broadcast_i32x4(Sse2.load(table, 0))) }
    }

    #[inline(always)]
    fn high_halves(self, vector: __m512i) -> __m512i {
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
        // Both loads leave the same lanes 0.
        let (a, b) = (self.load_clipped(a, 0), self.load_clipped(b, 0));
        // SAFETY: `self` proves AVX-512.
        unsafe { _mm512_cmpneq_epi32_mask(a, b) == 0 }
    }

    #[cfg(target_arch = "x86_64")]
    #[inline(always)]
    fn first_lanes(self, count: usize) -> u64 {
        // SAFETY: `self` proves BMI2.
        unsafe {
            super::arch::_bzhi_u64(u64::MAX, if count < LANES { count } else { LANES } as u32)
        }
    }

    #[inline(always)]
    fn list_lanes(self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        let (numbers, halves) = (self.load(&LANE_NUMBERS, 0), list.as_mut_ptr().cast::<__m512i>());
        // SAFETY: `self` proves AVX-512 with VBMI and VBMI2. `list` has room for two vectors, and any
        // alignment will do.
        unsafe {
            let mut lanes = _mm512_maskz_compress_epi8(mask, numbers);
            if backward {
                let last = self.splat((mask.count_ones() as u8).wrapping_sub(1));
                lanes = _mm512_permutexvar_epi8(_mm512_sub_epi8(last, numbers), lanes);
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

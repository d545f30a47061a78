//! WebAssembly's simd128 instruction set, with 16 lanes in a register.
//!
//! WebAssembly cannot detect features at run time, so this file is compiled only if the target
//! enables simd128. Its intrinsics are safe, except for those that take a pointer.

use core::arch::wasm32::*;

use super::classes::NibbleTable;
use super::clipped::{assert_room, clipped_by_shuffle, clipped_u64};
use super::ops::{Doubled, VectorOps, lane_wise};
use super::{InstructionSet, Kernel};

/// The simd128 instruction set. Creating a value needs no check, because the target has simd128.
#[derive(Clone, Copy)]
struct Simd128;

/// Runs `kernel` with simd128.
#[inline(never)] // Otherwise each place that searches would get a copy of the kernel.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Simd128, haystack, needle)
}

/// Returns the number of lanes in the [`InstructionSet::Line`] that [`run`] gives to a kernel.
#[inline(always)] // The result is a constant.
pub(crate) fn line_lanes() -> usize {
    Simd128::BYTES
}

impl InstructionSet for Simd128 {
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

impl VectorOps for Simd128 {
    type Vector = v128;

    const BYTES: usize = 16;

    #[inline(always)]
    fn splat(self, byte: u8) -> v128 {
        u8x16_splat(byte)
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> v128 {
        assert_room(bytes, at, Self::BYTES);
        // SAFETY: the 16 bytes lie in the slice, and any alignment will do.
        unsafe { v128_load(bytes.as_ptr().add(at).cast()) }
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> v128 {
        let load_short = || u64x2(clipped_u64(bytes, 0), clipped_u64(bytes, 8));
        let shuffle = |vector, lanes| u8x16_swizzle(vector, lanes);
        clipped_by_shuffle(self, bytes, at, load_short, shuffle)
    }

    lane_wise!(and: v128_and, or: v128_or, xor: v128_xor, either: u8x16_min);

    #[inline(always)]
    fn look_up(self, table: &NibbleTable, vector: v128) -> v128 {
        // The swizzle gives 0 for an index above 15, so the high four bits must be cleared.
        u8x16_swizzle(self.load(table, 0), v128_and(vector, u8x16_splat(0x0f)))
    }

    #[inline(always)]
    fn high_nibbles(self, vector: v128) -> v128 {
        u16x8_shr(vector, 4)
    }

    #[inline(always)]
    fn zeros(self, vector: v128) -> u64 {
        u8x16_bitmask(u8x16_eq(vector, u8x16_splat(0))).into()
    }

    #[inline(always)]
    fn any_marked(self, marks: v128) -> bool {
        !u8x16_all_true(marks)
    }

    #[inline(always)]
    fn any_set(self, vector: v128) -> bool {
        v128_any_true(vector)
    }
}

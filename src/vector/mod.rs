//! Vector instructions behind a safe interface. All of the crate's `unsafe` is in this folder.
//!
//! A *level* is a set of instructions, and a value of its type proves that the processor has them.
//! A *kernel* is code written once for every level. [`run`] calls it on the best one.
//!
//! Whatever a kernel calls with vectors is `#[inline(always)]`, here and in the kernels. Only code
//! that is inlined into a level's entry is compiled with that level's instructions. A kernel also
//! has no loop that must be unrolled to be fast, as a build for size unrolls none.

#![cfg_attr(feature = "simd", allow(unsafe_code))]

mod classes;
mod clipped;
mod doubled;
#[cfg(all(test, unix, feature = "simd"))]
pub(crate) mod guarded;
mod ops;
mod primitive;
#[allow(dead_code, reason = "a target that has vectors runs it only in tests")]
mod word;

// A soft-float target has neither `sse2` nor `neon`, and so gets words.
#[cfg(all(
    feature = "simd",
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
mod neon;
#[cfg(all(feature = "simd", target_arch = "wasm32", target_feature = "simd128"))]
mod wasm;
#[cfg(all(feature = "simd", target_feature = "sse2"))]
mod x86;

pub(crate) use classes::{Classes, CommonBits, HalfTable};
pub(crate) use clipped::{WORD, Words, clipped_word, clipped_words, word_at};
pub(crate) use ops::{
    InstructionSet, Kernel, LANES, VectorOps, first_lanes, list_lanes, symbol_starts,
};
pub(crate) use primitive::bytes;
pub(crate) use word::mask_of;

// What a family of processors names here takes the place of that of `word`.
#[cfg(all(
    feature = "simd",
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
pub(crate) use neon::{line_lanes, run};
#[cfg(all(feature = "simd", target_arch = "wasm32", target_feature = "simd128"))]
pub(crate) use wasm::{line_lanes, run};
#[allow(unused_imports, reason = "as above")]
pub(crate) use word::*;
#[cfg(all(fuzzing, feature = "simd", target_feature = "sse2"))]
pub(crate) use x86::choose_instruction_set;
#[cfg(all(test, feature = "simd", target_feature = "sse2"))]
pub(crate) use x86::on_each_instruction_set;
#[cfg(all(feature = "simd", target_feature = "sse2"))]
pub(crate) use x86::{line_lanes, run, vectorize};

/// [`InstructionSet::LOOKS_UP`] of the best level.
#[inline]
pub(crate) fn looks_up() -> bool {
    struct Ask;

    impl Kernel for Ask {
        type Output = bool;

        #[inline(always)]
        fn run<L: InstructionSet>(self, _: L, _: &[u8], _: &[u8]) -> bool {
            L::LOOKS_UP
        }
    }
    run(Ask, &[], &[])
}

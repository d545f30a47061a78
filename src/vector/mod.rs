//! Vector instructions behind a safe interface. All of the crate's `unsafe` is in this folder.
//!
//! An *instruction set* is a family of vector instructions, such as AVX2. Each has a zero-sized type,
//! and a value of that type proves that the processor has the instructions. A *kernel* is code that is
//! written once, against traits, and compiled for each instruction set. A *lane* is one byte of a
//! vector, a *block* is 64 lanes, and a *mask* is a `u64` with a bit for each lane.
//!
//! ```text
//! vector::run(kernel, haystack, needle)     picks the best instruction set, such as AVX2
//!   kernel.run(Avx2, haystack, needle)      the kernel, compiled for AVX2
//!     simd.load(..), simd.zeros(..), ..     the methods of `VectorOps`, which wrap the intrinsics
//! ```
//!
//! | module | contents |
//! | --- | --- |
//! | [`kernel`] | the traits [`Kernel`] and [`InstructionSet`] |
//! | [`ops`] | the trait [`VectorOps`]: all that a kernel can do with vectors |
//! | [`mask`] | the layout of a mask, and functions that make and read masks |
//! | [`classes`] | lookup tables that sort bytes into classes |
//! | [`clipped`] | loads that would pass the end of a slice |
//! | [`doubled`] | a wide vector that is made of two narrower vectors |
//! | [`primitive`] | which symbol types may be read as bytes |
//! | `x86`, `neon`, `wasm` | the instruction sets of each family of processors |
//! | [`word`] | the fallback instruction set, which has eight lanes in a `u64` |
//! | `guarded` | for tests: memory between unreadable pages |
//!
//! # Rules for kernels
//!
//! Every function or closure that a kernel calls with vectors is `#[inline(always)]`, both in this
//! folder and in the kernels. The reason is that only code that is inlined into an instruction set's
//! entry function is compiled with that set's instructions.
//!
//! A kernel has no loop that is fast only when unrolled, because a build for size unrolls no loops.
//!
//! # Adding an instruction set
//!
//! No kernel has to change. The registers must have a fixed width of 8, 16, 32 or 64 lanes.
//!
//! 1. **Create a file.** For a new family of processors, copy `wasm.rs`, which is the simplest, to a file
//!    beside it. For x86, copy `x86/avx2.rs`. The file has one zero-sized type, which no code may create
//!    unless the processor has the instructions.
//! 2. **Implement [`VectorOps`].** It requires `Vector`, `BYTES`, `splat`, `load`, `load_clipped`, `and`,
//!    `or`, `xor`, `either`, `look_up`, `high_halves` and `zeros`. If you set `SPACING` above 1, you must
//!    also override `zeros_of_two`. The other methods have defaults, which you may override for speed.
//! 3. **Implement [`InstructionSet`].** It requires `Block`, `Line`, `block`, `line` and `store`. If a
//!    register has more than 16 lanes and no masked load, you must also override `load_covering`. If there
//!    is no instruction for `look_up`, set `LOOKS_UP` to `false`.
//! 4. **Dispatch to it.**
//!    - For a new family, define `run` and `line_lanes` in the new file. Then add two items to this file,
//!      under the same `#[cfg]`: a `mod` line beside `mod wasm`, and a `use` line beside
//!      `use wasm::{line_lanes, run}`.
//!    - For x86, define `enter` in the new file, with the `#[target_feature]` that it needs. In
//!      `x86/detect.rs`, give the instruction set a number, test for its features in `detect`, add it to
//!      `NAMES`, and start `CEILING` at the highest number. Unsafe code relies on each instruction set
//!      including all those with lower numbers, so you may have to renumber them. In `x86/mod.rs`, add
//!      the `mod` line, and put `enter` at that number in the table of `run`. Keep `ENTRY_COUNT` a power
//!      of two, and fill spare entries with `first_run`. If its `Line` is not a block, change
//!      `line_lanes` too.
//! 5. **Test it.** It needs no new tests. The tests in `src/tests` wrap their checks in
//!    `on_each_instruction_set`, which reaches the new code on any machine that can run it.
//!    - `instruction_sets.rs` compares searches for each width of symbol with the naive search.
//!    - `edges.rs` crashes if a load reads outside a slice.
//!    - `prefilter.rs` checks `look_up` and `high_halves` against the tables.
//!
//!    To run a new family under an emulator, add its target to `scripts/cross-test`.
//! 6. **List it** in `docs/platforms.md`. Also list the file of a new family in `exclude_globs` in
//!    `.cargo/mutants.toml`, because an x86 machine does not compile that file.

#![cfg_attr(feature = "simd", allow(unsafe_code))]

mod classes;
mod clipped;
mod doubled;
#[cfg(all(test, unix, feature = "simd"))]
pub(crate) mod guarded;
mod kernel;
mod mask;
mod ops;
mod primitive;
#[allow(dead_code, reason = "a target that has vectors uses words only in tests")]
mod word;

// At most one of these three families is compiled. A soft-float target has neither `sse2` nor `neon`,
// and so falls back to words.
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
pub(crate) use kernel::{InstructionSet, Kernel};
pub(crate) use mask::{LANES, first_lanes, list_lanes, mask_of, symbol_starts};
pub(crate) use ops::VectorOps;
pub(crate) use primitive::bytes;

// The dispatch. The glob brings in the fallback for each of `run`, `line_lanes`, `vectorize`,
// `on_each_instruction_set` and `choose_instruction_set`. An import by name shadows a glob, so a family
// of processors replaces a fallback by importing its own function below.
#[allow(unused_imports, reason = "x86 replaces all of the fallbacks")]
pub(crate) use word::*;

#[cfg(all(
    feature = "simd",
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
pub(crate) use neon::{line_lanes, run};

#[cfg(all(feature = "simd", target_arch = "wasm32", target_feature = "simd128"))]
pub(crate) use wasm::{line_lanes, run};

#[cfg(all(fuzzing, feature = "simd", target_feature = "sse2"))]
pub(crate) use x86::detect::choose_instruction_set;
#[cfg(all(test, feature = "simd", target_feature = "sse2"))]
pub(crate) use x86::detect::on_each_instruction_set;
#[cfg(all(feature = "simd", target_feature = "sse2"))]
pub(crate) use x86::{line_lanes, run, vectorize};

/// Returns [`InstructionSet::LOOKS_UP`] of the instruction set that [`run`] picks.
#[inline]
pub(crate) fn looks_up() -> bool {
    /// A kernel that only reads the constant.
    struct ReadLooksUp;

    impl Kernel for ReadLooksUp {
        type Output = bool;

        #[inline(always)]
        fn run<I: InstructionSet>(self, _: I, _: &[u8], _: &[u8]) -> bool {
            I::LOOKS_UP
        }
    }
    run(ReadLooksUp, &[], &[])
}

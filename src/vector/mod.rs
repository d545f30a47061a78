//! Vector instructions behind a safe interface. All of the crate's `unsafe` is in this folder.
//!
//! An *instruction set* is a family of vector instructions, such as AVX2. Each has a zero-sized
//! type, and a value of that type proves that the processor has the instructions. A *kernel* is
//! code that is written once, against traits, and compiled for each instruction set. A *lane* is
//! one byte of a vector, a *block* is 64 lanes, and a *mask* is a `u64` with a bit for each lane.
//!
//! ```text
//! vector::run(kernel, haystack, needle)     picks the best instruction set, such as AVX2
//!   kernel.run(Avx2, haystack, needle)      the kernel, compiled for AVX2
//!     simd.load(..), simd.zeros(..), ..     the methods of `VectorOps`, which wrap the intrinsics
//! ```
//!
//! This file has the traits [`Kernel`] and [`InstructionSet`], and [`bytes`], which tells whether
//! symbols may be read as bytes.
//!
//! | module | contents |
//! | --- | --- |
//! | [`ops`] | the trait [`VectorOps`]: all that a kernel can do with vectors |
//! | [`mask`] | the layout of a mask, and functions that make and read masks |
//! | [`classes`] | lookup tables that sort bytes into classes |
//! | [`clipped`] | loads that would pass the end of a slice |
//! | `x86`, `neon`, `wasm` | the instruction sets of each family of processors |
//! | [`swar`] | the fallback instruction set, which has eight lanes in a `u64` |
//! | `guarded` | for tests: memory between unreadable pages |
//!
//! # Rules for kernels
//!
//! Every function or closure that a kernel calls with vectors is `#[inline(always)]`, both in this
//! folder and in the kernels. The reason is that only code that is inlined into an instruction
//! set's entry function is compiled with that set's instructions.
//!
//! A kernel evaluates each of its large parts [`in_own_frame!`].
//!
//! A kernel has no loop that is fast only when unrolled, because a build for size unrolls no loops.
//!
//! # Adding an instruction set
//!
//! No kernel has to change. The registers must have a fixed width of 8, 16, 32 or 64 lanes.
//!
//! 1. **Create a file.** For a new family of processors, copy `wasm.rs`, which is the simplest, to
//!    a file beside it. For x86, copy `x86/avx2.rs`. The file has one zero-sized type, which no
//!    code may create unless the processor has the instructions.
//! 2. **Implement [`VectorOps`].** It requires `Vector`, `BYTES`, `splat`, `load`, `load_clipped`,
//!    `and`, `or`, `xor`, `either`, `look_up`, `high_nibbles` and `zeros`. If you set `SPACING`
//!    above 1, you must also override `zeros_of_two`. The other methods have defaults, which you
//!    may override for speed.
//! 3. **Implement [`InstructionSet`].** It requires `Block`, `Line`, `block` and `line`.
//!    If a register has more than 16 lanes and no masked load, you must also override
//!    `load_covering`. If there is no instruction for `look_up`, set `LOOKS_UP` to `false`. If the
//!    target does not guarantee the instructions, override `call_apart`.
//! 4. **Dispatch to it.**
//!    - For a new family, define `run` and `line_lanes` in the new file. Then add two items to this
//!      file, under the same `#[cfg]`: a `mod` line beside `mod wasm`, and a `use` line beside
//!      `use wasm::{line_lanes, run}`.
//!    - For x86, define `enter` in the new file, with the `#[target_feature]` that it needs. In
//!      `x86/detect.rs`, give the instruction set a number, test for its features in `detect`, add
//!      it to `NAMES`, and start `CEILING` at the highest number. Unsafe code relies on each
//!      instruction set including all those with lower numbers, so you may have to renumber them.
//!      In `x86/mod.rs`, add the `mod` line, and put `enter` at that number in the table of `run`.
//!      Keep `ENTRY_COUNT` a power of two, and fill spare entries with `first_run`. If its `Line`
//!      is not a block, change `line_lanes` too.
//! 5. **Test it.** It needs no new tests. The tests in `src/tests` wrap their checks in
//!    `on_each_instruction_set`, which reaches the new code on any machine that can run it.
//!    - `instruction_sets.rs` compares searches for each width of symbol with the naive search.
//!    - `edges.rs` crashes if a load reads outside a slice.
//!    - `prefilter.rs` checks `look_up` and `high_nibbles` against the tables.
//!
//!    To run a new family under an emulator, add its target to `scripts/cross-test`.
//! 6. **List it** in `docs/platforms.md`. Also list the file of a new family in `exclude_globs` in
//!    `.cargo/mutants.toml`, because an x86 machine does not compile that file.

#![cfg_attr(feature = "simd", allow(unsafe_code))]

mod classes;
mod clipped;
#[cfg(all(test, unix, feature = "simd"))]
pub(crate) mod guarded;
mod mask;
mod ops;
#[allow(dead_code, reason = "a target that has vectors uses SWAR only in tests")]
mod swar;

// At most one of these three families is compiled. A soft-float target has neither `sse2` nor
// `neon`, and so falls back to SWAR.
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

pub(crate) use classes::{Classes, CommonBits};
pub(crate) use clipped::{
    U64_BYTES, U64Pair, clipped_u64, clipped_u64_pair, load_near_end, u64_at,
};
pub(crate) use mask::{LANES, first_lanes, mask_of, set_bits, symbol_starts};
pub(crate) use ops::VectorOps;

// The dispatch. The glob brings in the fallback for each of `run`, `line_lanes`, `vectorize`,
// `on_each_instruction_set` and `choose_instruction_set`. An import by name shadows a glob, so a
// family of processors replaces a fallback by importing its own function below.
#[allow(unused_imports, reason = "x86 replaces all of the fallbacks")]
pub(crate) use swar::*;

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

/// Code that is compiled once for each instruction set. Pass a kernel to [`run`] to call it.
///
/// The trait stands in for a closure, which cannot be generic over the instruction set. A kernel's
/// fields are its arguments other than the two slices. With at most two fields, all arguments are
/// passed in registers.
pub(crate) trait Kernel {
    /// The kernel's result.
    type Output;

    /// Does the kernel's work with the instructions of `simd`. An implementation must be
    /// `#[inline(always)]`.
    ///
    /// The two slices are passed on from [`run`] unchanged. A kernel may give them other
    /// meanings than their names suggest, or ignore them.
    fn run<I: InstructionSet>(self, simd: I, haystack: &[u8], needle: &[u8]) -> Self::Output;
}

/// A family of vector instructions. A value of the type proves that the processor has the
/// instructions.
///
/// A kernel is given an instruction set, and chooses one of three vector widths from it. All three
/// implement [`VectorOps`], so the same generic code can run at any of them.
///
/// | lanes | `simd`: one register | `simd.line()`: for short haystacks | `simd.block()`: for long haystacks |
/// | --- | --- | --- | --- |
/// | SWAR | 8 | 8 | 64 |
/// | NEON, simd128 | 16 | 16 | 64 |
/// | SSE2 | 16 | 64 | 64 |
/// | AVX2 | 32 | 64 | 64 |
/// | AVX-512 | 64 | 64 | 64 |
///
/// A vector that is wider than a register is made of several, by [`Doubled`](ops::Doubled).
pub(crate) trait InstructionSet: VectorOps {
    /// The operations on a block: [`LANES`] lanes, whose mask has a
    /// [`SPACING`](VectorOps::SPACING) of 1. Kernels use this width for long haystacks.
    type Block: VectorOps;

    /// The operations at the width that kernels use for a short haystack, such as a line of text.
    ///
    /// This is either one register (`Self`) or a whole block (`Self::Block`), whichever is faster.
    /// A haystack that fits in one `Line` vector is loaded once and tested with no loop. So a block
    /// saves branches for haystacks of up to 64 bytes, but spends instructions on all 64 lanes,
    /// however few of them the haystack fills. The x86 instruction sets use a block, and the others
    /// use one register.
    type Line: VectorOps;

    /// Whether [`VectorOps::look_up`] takes only a few instructions. If not, it looks up each lane
    /// separately, and callers should avoid it.
    const LOOKS_UP: bool = true;

    /// Returns the operations for long haystacks.
    fn block(self) -> Self::Block;

    /// Returns the operations for short haystacks.
    fn line(self) -> Self::Line;

    /// Calls `part` in a function of its own, which is compiled with this instruction set. Kernels
    /// use it through [`in_own_frame!`].
    #[inline]
    fn call_apart<R>(self, part: impl FnOnce() -> R) -> R {
        part()
    }

    /// Returns a vector that contains the bytes from index `at` on, as many as fill it or as the
    /// slice has.
    ///
    /// This is a cheaper [`VectorOps::load_clipped`], for a caller that asks only whether some lane
    /// passes a test. Near the end of the slice the load may move back, so a byte may be in a
    /// different lane than usual, and the remaining lanes hold anything. Slices of equal length get
    /// the same arrangement, so their vectors can be combined lane by lane.
    ///
    /// The caller must pass a slice of at least 16 bytes. If a register has more than 16 lanes, the
    /// instruction set must either have [masked loads](VectorOps::MASKS_LOADS) or override this
    /// method.
    #[inline(always)]
    fn load_covering(self, bytes: &[u8], at: usize) -> Self::Vector {
        if Self::MASKS_LOADS {
            return self.load_clipped(bytes, at);
        }
        self.load(bytes, at.min(bytes.len() - Self::BYTES))
    }
}

/// Evaluates `$part` of a kernel, in a debug build as a call of its own.
///
/// Such a build gives each inlined copy of a variable its own place on the stack, so the parts of a
/// kernel would otherwise add up to one huge frame.
macro_rules! in_own_frame {
    ($simd:expr, $part:expr) => {
        if const { cfg!(debug_assertions) } {
            $simd.call_apart(
                #[inline(always)]
                || $part,
            )
        } else {
            $part
        }
    };
}

pub(crate) use in_own_frame;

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

/// Returns `None`. Viewing symbols as bytes takes unsafe code, so without the `simd` feature no
/// type counts as a primitive.
#[cfg(not(feature = "simd"))]
#[inline(always)]
pub(crate) fn bytes<T>(_: &[T]) -> Option<&[u8]> {
    None
}

/// Returns the bytes of `symbols` if `T` is one of the primitives listed here, and otherwise
/// `None`.
///
/// A *primitive* is a type whose `==` compares its bytes, so kernels can search a slice of
/// primitives as plain bytes. Each is 1, 2, 4, 8 or 16 bytes wide. Stable Rust has no
/// specialization, so this function compares the type's id with a fixed list. An optimized build
/// evaluates that test at compile time.
#[cfg(feature = "simd")]
#[inline(always)] // In a debug build, a call would cost as much as the test.
pub(crate) fn bytes<T>(symbols: &[T]) -> Option<&[u8]> {
    use core::any::TypeId;
    use core::num::NonZero;

    // `TypeId::of` would require `T: 'static`.
    let id = typeid::of::<T>();
    // The sizes are compared first, and as constants, so that even a debug build compares few ids.
    macro_rules! is_any_of {
        ($($primitive:ty),*) => {
            $((const { size_of::<T>() == size_of::<$primitive>() } && id == TypeId::of::<$primitive>()))||*
        };
    }
    let is_primitive = is_any_of!(u8, u16, u32, u64, u128, usize, char, bool)
        || is_any_of!(i8, i16, i32, i64, i128, isize, [u8; 2], [u8; 4], [u8; 8], [u8; 16])
        || is_any_of!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>);
    if !is_primitive {
        return None;
    }
    // SAFETY: none of the listed types has a lifetime, so `T` is exactly one of them. None has
    // padding or interior mutability, so the slice's bytes are initialized and stay as they are.
    Some(unsafe { core::slice::from_raw_parts(symbols.as_ptr().cast(), size_of_val(symbols)) })
}

/// Asks the processor to bring the byte at `_index` into its cache. This is only a hint, so the
/// index may lie outside the slice. Stable Rust has the instruction only for x86.
#[inline(always)] // This is one instruction.
pub(crate) fn prefetch(_bytes: &[u8], _index: usize) {
    #[cfg(all(feature = "simd", target_feature = "sse2"))]
    x86::prefetch(_bytes.as_ptr().wrapping_add(_index));
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use super::bytes;
    use crate::tests::support::symbols::OnlyEq;

    /// A primitive that was not recognized would still give right answers, only slowly, so the
    /// recognition is checked directly. A newtype, a reference and a tuple must not count as
    /// primitives.
    #[test]
    fn primitives_are_recognized_inside_generic_code() {
        fn bytes_seen<T>(symbol: T) -> Option<usize> {
            bytes(&[symbol]).map(<[u8]>::len)
        }
        macro_rules! assert_recognized {
            ($($symbol:ty),*) => {$(
                assert_eq!(bytes_seen(<$symbol>::default()), Some(size_of::<$symbol>()));
            )*};
        }
        assert_recognized!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);
        assert_recognized!(char, bool, [u8; 2], [u8; 4], [u8; 8], [u8; 16]);
        assert_eq!(bytes_seen(core::num::NonZeroU64::MIN), Some(8));
        assert_eq!(
            [bytes_seen(OnlyEq(1)), bytes_seen(&1_u8), bytes_seen((1_u8, 1_u16))],
            [None; 3]
        );
    }
}

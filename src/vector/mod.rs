//! Vector instructions behind a safe interface. All of the crate's `unsafe` is in this folder.
//!
//! A *level* is a set of instructions, and a value of its type proves that the processor has them.
//! A *kernel* is code written once for every level. [`run`] calls it on the best one.
//!
//! Whatever a kernel calls with vectors is `#[inline(always)]`, here and in `scan`. Only code that
//! is inlined into a level's entry is compiled with that level's instructions.

mod classes;
#[cfg(all(test, unix, feature = "simd"))]
pub(crate) mod guarded;
mod level;

pub(crate) use classes::Classes;
pub(crate) use level::{Kernel, LANES, Level, first_lanes, list_lanes};
pub(crate) use target::*;

// A soft-float target has neither `sse2` nor `neon`, and so gets no vectors.
#[cfg(all(
    feature = "simd",
    any(
        target_feature = "sse2",
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    )
))]
#[allow(unsafe_code)]
#[path = "."]
mod target {
    mod narrow;
    mod primitive;

    #[cfg_attr(target_feature = "sse2", path = "x86/mod.rs")]
    #[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
    #[cfg_attr(target_arch = "wasm32", path = "wasm.rs")]
    mod family;

    pub(crate) use family::*;
    pub(crate) use primitive::bytes;
}

#[cfg(not(all(
    feature = "simd",
    any(
        target_feature = "sse2",
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    )
)))]
#[path = "none.rs"]
mod target;

/// Runs `work`. Only on x86 are there better instructions than the target's to give it.
#[cfg(not(all(feature = "simd", target_feature = "sse2")))]
#[inline]
pub(crate) fn vectorize(work: impl FnOnce()) {
    work();
}

/// Runs `test`. Only x86 has more than one level.
#[cfg(all(test, not(all(feature = "simd", target_feature = "sse2"))))]
pub(crate) fn on_each_level(test: impl Fn()) {
    test();
}

//! The instruction sets of x86, and the dispatch that chooses among them at run time.
//!
//! Each instruction set has a function `enter`, which is compiled with that set's instructions and
//! has the kernel inlined into it. [`run`] keeps these functions in a table, and indexes the table
//! with the number that [`best`] returns:
//!
//! ```text
//! 0  UNKNOWN   first_run       asks the processor, and calls `run` again
//! 1  SSE2      sse2::enter
//! 2  AVX2      avx2::enter
//! 3  AVX512    avx512::enter
//! ```
//!
//! So `run` needs no branch to learn whether the processor has been asked yet.

mod avx2;
mod avx512;
pub(super) mod detect;
mod sse2;

// The files of this folder take their intrinsics from `arch`, so that they serve 32 and 64 bits
// alike.
#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;

use super::Kernel;
use super::mask::LANES;
use super::swar;
use detect::{AVX2, best, detect, detect_once, is_limited_to_swar};

/// The length of the table in [`run`]. The index is taken modulo this length to spare a bounds
/// check. So keep it a power of two, and fill any spare entries with `first_run`.
const ENTRY_COUNT: u8 = 4;

/// Returns the number of lanes in the [`Line`](super::InstructionSet::Line) of the instruction set
/// that [`run`] picks. For every x86 instruction set, that is a block.
#[inline(always)] // Outside tests and fuzzers, the result is a constant.
pub(crate) fn line_lanes() -> usize {
    if is_limited_to_swar() { swar::line_lanes() } else { LANES }
}

/// Runs `kernel` with the best instruction set that the processor has.
#[inline(always)] // The table is a constant, so the body is only two loads and a call.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    /// A function that runs a kernel. The caller must know that the processor has its instructions.
    type Entry<K> = unsafe fn(K, &[u8], &[u8]) -> <K as Kernel>::Output;

    /// Detects the best instruction set, and then runs `kernel` with it.
    #[cold]
    fn first_run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
        detect();
        run(kernel, haystack, needle)
    }

    #[cfg(any(test, fuzzing))]
    if is_limited_to_swar() {
        return swar::run(kernel, haystack, needle);
    }
    let entries: &[Entry<K>; ENTRY_COUNT as usize] =
        &[first_run, sse2::enter, avx2::enter, avx512::enter];
    // SAFETY: each entry's index is the number of its instruction set, and `best` returns only
    // `UNKNOWN` or the number of an instruction set that the processor has.
    unsafe { entries[(best() % ENTRY_COUNT) as usize](kernel, haystack, needle) }
}

/// Calls `work`, and lets the compiler use AVX2 and its bit instructions in `work` if the processor
/// has them. This is for plain loops, which use no [`VectorOps`](super::VectorOps).
///
/// The caller must mark the closure `#[inline(always)]`, or it may be compiled without AVX2.
///
/// There is no form for AVX-512, because each form is compiled again for each of a caller's symbol
/// types.
#[inline]
pub(crate) fn vectorize(work: impl FnOnce()) {
    /// Calls `work`, which is inlined here and so compiled with these features.
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn with_avx2(work: impl FnOnce()) {
        work();
    }
    detect_once();
    if best() >= AVX2 {
        // SAFETY: the processor has the instruction set `best()`, which includes all with lower
        // numbers.
        unsafe { with_avx2(work) }
    } else {
        work();
    }
}

/// Brings the cache line of `address` into the nearest cache, if the address is valid.
#[inline(always)] // This is one instruction.
pub(super) fn prefetch(address: *const u8) {
    // SAFETY: the target has SSE, and a prefetch neither faults nor reads, whatever its address.
    unsafe { arch::_mm_prefetch::<{ arch::_MM_HINT_T0 }>(address.cast()) }
}

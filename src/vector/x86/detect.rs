//! Finds out which instruction sets an x86 processor has.
//!
//! The instruction sets are numbered, and each includes all of those with lower numbers. The
//! processor is asked when the first search needs to know, and the highest number that it has is
//! kept in [`BEST`].
//!
//! Tests and fuzzers must reach the lower instruction sets too. So in their builds each thread has
//! a `CEILING`, which limits the number that [`best`] returns.

use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::arch;

/// The value of [`BEST`] until the processor has been asked.
const UNKNOWN: u8 = 0;
/// The number of SSE2. This folder is compiled only for targets that have SSE2.
const SSE2: u8 = 1;
/// The number of AVX2, with the extensions that [`detect`] lists.
pub(super) const AVX2: u8 = 2;
/// The number of AVX-512, with the extensions that [`detect`] lists.
const AVX512: u8 = 3;

/// The number of the best instruction set that the processor has, or [`UNKNOWN`].
///
/// Soundness depends on this number never being too high. Relaxed ordering is enough, because
/// threads that race to set it all store the same number.
static BEST: AtomicU8 = AtomicU8::new(UNKNOWN);

/// Asks the processor for its best instruction set, stores the number in [`BEST`], and returns it.
///
/// The lists have each feature that a kernel enables, and each older feature that the compiler then
/// takes for granted. A virtual machine may hide any of them. `scripts/cross-test x86` checks that
/// the lists are complete.
#[cold]
pub(super) fn detect() -> u8 {
    cpufeatures::new!(
        has_avx2, "avx2", "avx", "sse4.2", "sse4.1", "ssse3", "sse3", "bmi1", "bmi2", "popcnt"
    );
    // Requiring VBMI2 also leaves out the first AVX-512 processors, which slow their clocks to run
    // it.
    cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512vbmi", "avx512vbmi2", "fma");
    // Benchmarks set `eqfind_without_avx512`, to measure AVX2 on a processor that has AVX-512.
    let has_avx512 = cfg!(not(eqfind_without_avx512)) && has_avx512::get() && has_f16c();
    let best = if !has_avx2::get() {
        SSE2
    } else if has_avx512 {
        AVX512
    } else {
        AVX2
    };
    BEST.store(best, Relaxed);
    best
}

/// Returns whether the processor has F16C. The compiler assumes that AVX-512 includes F16C, and
/// `cpufeatures` cannot ask for it.
///
/// The caller must have found AVX-512 first. Then either the target enables both at compile time,
/// or it is a target that allows `cpuid`.
#[allow(unused_unsafe, reason = "`__cpuid` is unsafe in our oldest Rust")]
fn has_f16c() -> bool {
    /// The bit of `ecx` in which leaf 1 of `cpuid` reports F16C.
    const F16C_BIT: u32 = 29;
    // SAFETY: each processor with SSE2 has `cpuid`, and its leaf 1.
    cfg!(target_feature = "f16c") || unsafe { arch::__cpuid(1) }.ecx >> F16C_BIT & 1 == 1
}

/// Calls [`detect`], unless [`BEST`] is already known.
#[inline]
pub(super) fn detect_once() {
    if BEST.load(Relaxed) == UNKNOWN {
        detect();
    }
}

/// Returns the number of the instruction set to use, or [`UNKNOWN`] if [`detect`] has not run yet.
#[inline(always)] // The body is a single load.
pub(super) fn best() -> u8 {
    let best = BEST.load(Relaxed);
    #[cfg(any(test, fuzzing))]
    let best = best.min(CEILING.get());
    best
}

/// Returns whether a test or a fuzzer has chosen SWAR, the instruction set of targets without
/// vectors.
#[inline(always)] // Outside tests and fuzzers, the result is a constant.
pub(super) fn is_limited_to_swar() -> bool {
    #[cfg(any(test, fuzzing))]
    return CEILING.get() < SSE2;
    #[cfg(not(any(test, fuzzing)))]
    false
}

#[cfg(any(test, fuzzing))]
std::thread_local! {
    /// The highest number of an instruction set that this thread may use. Here 0 stands for SWAR.
    static CEILING: core::cell::Cell<u8> = const { core::cell::Cell::new(AVX512) };
}

/// Makes this thread use SWAR or one of the processor's instruction sets, so that a fuzz target
/// reaches them all. Any `choice` is valid.
#[cfg(fuzzing)]
pub(crate) fn choose_instruction_set(choice: u8) {
    CEILING.set(choice % (detect() + 1));
}

/// Runs `test` with SWAR, and then with each instruction set that the processor has. If the test
/// fails, this prints the name of the instruction set.
#[cfg(test)]
pub(crate) fn on_each_instruction_set(test: &dyn Fn()) {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    /// The name for each value of `CEILING`.
    const NAMES: &[&str] = &["SWAR", "SSE2", "AVX2", "AVX-512"];

    detect_once();
    for ceiling in 0..=BEST.load(Relaxed) {
        CEILING.set(ceiling);
        if let Err(failure) = catch_unwind(AssertUnwindSafe(test)) {
            println!("on {}", NAMES[usize::from(ceiling)]);
            resume_unwind(failure);
        }
    }
}

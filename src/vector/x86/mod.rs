//! Picks the best level of an x86 processor at run time.

mod avx2;
mod avx512;
mod sse2;

#[cfg(target_arch = "x86")]
use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64 as arch;
use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::{Kernel, LANES, word};

const UNKNOWN: u8 = 0;
const SSE2: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;

/// Never above what the processor has.
static BEST: AtomicU8 = AtomicU8::new(UNKNOWN);

#[cold]
fn detect() -> u8 {
    cpufeatures::new!(has_avx2, "avx2", "bmi1", "bmi2", "popcnt");
    // VBMI2 also leaves out the first AVX-512 processors, which slow their clocks to run it.
    cpufeatures::new!(has_avx512, "avx512f", "avx512bw", "avx512vbmi", "avx512vbmi2", "fma");
    // Benchmarks set this flag, to measure AVX2 on a processor that has more.
    let has_avx512 = cfg!(not(eqfind_without_avx512)) && has_avx512::get() && has_f16c();
    let level = match (has_avx2::get(), has_avx512) {
        (true, true) => AVX512,
        (true, false) => AVX2,
        (false, _) => SSE2,
    };
    BEST.store(level, Relaxed);
    level
}

/// The compiler takes AVX-512 to include it, and cpufeatures cannot ask for it. This is called only
/// once AVX-512 was found, so the target has both or else allows `cpuid`.
#[allow(unused_unsafe, reason = "`__cpuid` is unsafe in our oldest Rust")]
fn has_f16c() -> bool {
    // SAFETY: each processor with SSE2 has `cpuid`, and its leaf 1.
    cfg!(target_feature = "f16c") || unsafe { arch::__cpuid(1) }.ecx >> 29 & 1 == 1
}

/// Makes [`BEST`] known, if it is not yet.
#[inline]
fn detect_once() {
    if BEST.load(Relaxed) == UNKNOWN {
        detect();
    }
}

#[inline(always)] // One load.
fn best() -> u8 {
    let level = BEST.load(Relaxed);
    #[cfg(any(test, fuzzing))]
    let level = level.min(CEILING.get());
    level
}

/// Tests and fuzzers also run the level of targets that have no vectors.
#[inline(always)] // A constant, outside them.
fn is_held_to_words() -> bool {
    #[cfg(any(test, fuzzing))]
    return CEILING.get() < SSE2;
    #[cfg(not(any(test, fuzzing)))]
    false
}

#[inline(always)] // As above.
pub(crate) fn line_lanes() -> usize {
    if is_held_to_words() { word::line_lanes() } else { LANES }
}

/// Runs `kernel` on the best level.
#[inline(always)] // Two loads and a call. The table is a constant.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    type Entry<K> = unsafe fn(K, &[u8], &[u8]) -> <K as Kernel>::Output;

    #[cold]
    fn first_run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
        detect();
        run(kernel, haystack, needle)
    }

    #[cfg(any(test, fuzzing))]
    if is_held_to_words() {
        return word::run(kernel, haystack, needle);
    }
    let entries: &[Entry<K>; 4] = &[first_run, sse2::enter, avx2::enter, avx512::enter];
    // SAFETY: the entries are in the order of the levels, and the processor has level `best()`.
    unsafe { entries[(best() % 4) as usize](kernel, haystack, needle) }
}

/// Lets the compiler vectorize `work`, which must be `#[inline(always)]`, with AVX2 if there is any.
///
/// This is compiled for each of a caller's types, so it has just one form beside the baseline.
#[inline]
pub(crate) fn vectorize(work: impl FnOnce()) {
    #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
    fn with_avx2(work: impl FnOnce()) {
        work();
    }
    detect_once();
    if best() >= AVX2 {
        // SAFETY: the processor has level `best()`, and each level has all of the one below.
        unsafe { with_avx2(work) }
    } else {
        work();
    }
}

#[cfg(any(test, fuzzing))]
std::thread_local! {
    /// Below [`SSE2`] it stands for words.
    static CEILING: core::cell::Cell<u8> = const { core::cell::Cell::new(AVX512) };
}

/// Lets a fuzz target reach each level: `choice` picks one of those that this processor has.
#[cfg(fuzzing)]
pub(crate) fn choose_instruction_set(choice: u8) {
    CEILING.set(choice % (detect() + 1));
}

/// Runs `test` on each level that this processor has, and names the level if the test fails.
#[cfg(test)]
pub(crate) fn on_each_instruction_set(test: &dyn Fn()) {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    detect_once();
    for level in 0..=BEST.load(Relaxed) {
        CEILING.set(level);
        if let Err(failure) = catch_unwind(AssertUnwindSafe(test)) {
            println!("on {}", ["words", "SSE2", "AVX2", "AVX-512"][usize::from(level)]);
            resume_unwind(failure);
        }
    }
}

//! Rules out windows by the needle's period, where the [filter](super::filter)'s table cannot.
//!
//! If the needle is periodic and the haystack nearly so, most q-grams are present, and every choice
//! of probes lets many windows through. The flaws of the haystack are then all that rules windows
//! out, and two tests find them with no table.
//!
//! # Other symbols
//!
//! A needle of period 1 is *uniform*. Any other symbol is then an absent q-gram with a q of 1, and
//! the stride is the whole needle. So if lines are one symbol too short for a match, every sample
//! is a line end, where a longer q-gram would soon miss them. Without this test, a case of the row
//! "a long run, in shorter runs" takes 200 times as long.
//!
//! # Breaks
//!
//! A *break* is a byte that differs from the byte one period later. The needle has none, so a
//! window that contains both bytes cannot match.
//!
//! Here the needle is `ababab`, whose period is 2. A match needs 6 - 2 = 4 bytes in a row with no
//! break:
//!
//! ```text
//! haystack          a b a b b b a b a b a b
//! 2 bytes later     a b b b a b a b a b
//! breaks            . . x . x . . . . .
//!                             ^ the first window that may match
//! ```
//!
//! One comparison of vectors finds the breaks of a whole block, where looking back would mispredict
//! a branch at each flaw. Without this test, the row "uneven flaws, and zeros" takes five times as
//! long.

use core::marker::PhantomData;

use super::bytes::ignores_case;
use crate::finder::input::Input;
use crate::instrument;
use crate::symbol::{CASE_BIT, Direction, Equivalence, Forward, agreement};
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps};

/// The longest period for which breaks are sought. With a longer period, the shifts of two-way
/// search are long enough by themselves.
const MAX_PERIOD: usize = 64;

/// The number of bytes in the shortest needle that counts as uniform. A batch passes as many
/// windows of a shorter one in the time that testing one symbol takes.
const MIN_UNIFORM_BYTES: usize = 24;

/// Returns whether the needle is uniform: one primitive, repeated often enough to skip with.
#[inline(never)] // The long search should be built in place.
pub(super) fn is_uniform<'h>(input: &impl Input<'h>) -> bool {
    let needle = input.needle();
    input.bytes().is_some()
        && size_of_val(needle) >= MIN_UNIFORM_BYTES
        && match input.plan() {
            Some(plan) => plan.factorization.period() == 1,
            None => {
                agreement::<Forward, _, _>(input.relation(), needle, &needle[1..])
                    == needle.len() - 1
            }
        }
}

/// Passes over windows that have another symbol than the [uniform](is_uniform) needle.
/// Returns the window at which the search should go on, which may lie past the last window.
///
/// The caller must pass a window `from` that fits in the haystack.
#[inline(never)] // Few needles are uniform.
pub(super) fn skip_other_symbols<'h, D: Direction, I: Input<'h>>(input: &I, from: usize) -> usize {
    let (haystack, len, is_same) = (input.haystack(), input.needle().len(), input.test_for(0));
    let skip_by_last_symbol = |mut window: usize| {
        let mut index = D::index(haystack.len(), window + len - 1, 1);
        while haystack.get(index).is_some_and(|symbol| !is_same(symbol)) {
            index = if D::BACKWARD { index.wrapping_sub(len) } else { index + len };
            window += len;
            instrument::work(1);
        }
        window
    };
    let window = skip_by_last_symbol(from);
    if window >= input.windows() {
        return window;
    }
    // One step past the next other symbol brings the windows into line with the haystack's lines.
    match input.first_mismatch::<D>(window, 0..len) {
        agreed if agreed == len => window,
        agreed if window + agreed + 1 >= input.windows() => window + agreed + 1,
        agreed => skip_by_last_symbol(window + agreed + 1),
    }
}

/// Passes over windows that have a break, a block at a time. Returns the window at which the search
/// should go on, which may lie past the last window, or `None` if the needle has no short period.
///
/// The caller must pass a window that fits in the haystack.
#[cold]
pub(super) fn skip_breaks<'h, D: Direction, I: Input<'h>>(input: &I, from: usize) -> Option<usize> {
    let (haystack, needle) = input.bytes()?;
    let period = find_period(input.needle(), input.relation())?;
    let width = size_of::<I::NeedleSymbol>();
    let kernel = SkipBreaks::<D> {
        period: period * width,
        significant_bits: if ignores_case::<I>() { !CASE_BIT } else { u8::MAX },
        direction: PhantomData,
    };
    Some(from + vector::run(kernel, D::rest(haystack, from * width), needle) / width)
}

/// Returns the minimal period of `needle`, if that period is short.
fn find_period<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Option<usize> {
    let mut period = 1;
    while period <= MAX_PERIOD.min(needle.len() / 2) {
        let shifted = &needle[period..];
        let agreed = agreement::<Forward, T, E>(relation, needle, shifted);
        if agreed == shifted.len() {
            return Some(period);
        }
        // By the lemma of Fine and Wilf, no length up to `agreed` is a period of the whole needle.
        period = period.max(agreed) + 1;
    }
    None
}

/// The kernel that returns a number of bytes at the haystack's start at which no match can begin.
struct SkipBreaks<D> {
    /// The needle's period in bytes.
    period: usize,
    /// The bits in which two bytes must differ to be a break. Leaving out the case bit of every
    /// byte overlooks some breaks, which only skips less.
    significant_bits: u8,
    direction: PhantomData<D>,
}

impl<D: Direction> Kernel for SkipBreaks<D> {
    type Output = usize;

    #[inline(always)] // This is part of a kernel.
    fn run<S: InstructionSet>(self, simd: S, haystack: &[u8], needle: &[u8]) -> usize {
        let simd = simd.block();
        let len = haystack.len() - self.period;
        let earlier = &haystack[..len];
        let later = &haystack[self.period..];
        let significant_bits = simd.splat(self.significant_bits);
        // A match needs this many bytes in a row that are no breaks.
        let needed = needle.len() - self.period;
        let mut steps = 0;
        // This many bytes just before `steps` are no breaks.
        let mut unbroken = 0;
        while len - steps >= LANES {
            instrument::work(LANES);
            let index = D::index(len, steps, LANES);
            let difference = simd.xor(simd.load(earlier, index), simd.load(later, index));
            let no_breaks = simd.zeros(simd.and(difference, significant_bits));
            let low_ones = no_breaks.trailing_ones() as usize;
            let high_ones = no_breaks.leading_ones() as usize;
            let before_first_break = if D::BACKWARD { high_ones } else { low_ones };
            let after_last_break = if D::BACKWARD { low_ones } else { high_ones };
            // A short needle may also fit between two breaks of the block. Without this test for
            // room, one of 64 bytes takes twice as long as one of 66, in the row "a long run, in
            // shorter runs".
            let has_room = needed < LANES && before_first_break + needed + after_last_break < LANES;
            if unbroken + before_first_break >= needed
                || has_room && has_ones_in_a_row(no_breaks, needed)
            {
                break;
            }
            steps += LANES;
            unbroken = after_last_break + if after_last_break == LANES { unbroken } else { 0 };
        }
        steps - unbroken
    }
}

/// Returns whether `mask` has `len` ones in a row. The caller must pass a `len` from 1 to 63.
#[inline(always)] // This is part of a kernel.
fn has_ones_in_a_row(mut mask: u64, len: usize) -> bool {
    // A bit stays set if `row` ones start at it. Each step doubles that length.
    let mut row = 1;
    while 2 * row < len {
        mask &= mask >> row;
        row *= 2;
    }
    mask & mask >> (len - row) != 0
}

//! Passes over the windows in which the haystack breaks the needle's period.
//!
//! If the needle is periodic and the haystack nearly so, every choice of probes lets many windows
//! through. But a window can match only if it has the needle's period too. A *break* is a byte that
//! differs from the byte one period later, and a window that contains both bytes cannot match.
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
//! One comparison of vectors finds the breaks of a whole block.

use core::marker::PhantomData;

use crate::finder::input::Input;
use crate::instrument;
use crate::symbol::{CASE_BIT, Direction, Equivalence, Forward, Kind, Relation, agreement};
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps};

/// The longest period for which breaks are sought. With a longer period, the shifts of two-way
/// search are long enough by themselves.
const MAX_PERIOD: usize = 64;

/// What a long search remembers between two searches for breaks.
#[derive(Clone)]
pub(crate) struct BreakSkipper {
    period: Period,
    /// The first window at which the next search may start. An earlier start would read the bytes
    /// of the last search again, which for a long needle would not be linear.
    next_start: usize,
}

/// The needle's period, which is worked out only when it is first needed.
#[derive(Clone, Copy)]
enum Period {
    Unknown,
    /// The needle has no period that is at most [`MAX_PERIOD`] and fits in it twice.
    TooLong,
    Short(usize),
}

impl BreakSkipper {
    pub(crate) const NEW: Self = Self { period: Period::Unknown, next_start: 0 };

    /// Turns to another haystack.
    #[inline]
    pub(crate) fn restart(&mut self) {
        self.next_start = 0;
    }

    /// Passes over windows that have a break, from window `from` on, and returns the window at
    /// which the scan should go on. That window fits in the haystack.
    #[cold]
    pub(crate) fn skip<'h, D: Direction, I: Input<'h>>(&mut self, input: &I, from: usize) -> usize {
        if matches!(self.period, Period::Unknown) {
            self.period = find_period(input.needle(), input.relation());
        }
        match (self.period, input.bytes()) {
            (Period::Short(period), Some((haystack, needle))) if from >= self.next_start => {
                let width = size_of::<I::NeedleSymbol>();
                let kernel = SkipBreaks::<D> {
                    period: period * width,
                    significant_bits: if I::Relation::KIND == Kind::AsciiCase {
                        !CASE_BIT
                    } else {
                        u8::MAX
                    },
                    direction: PhantomData,
                };
                let skipped = vector::run(kernel, D::rest(haystack, from * width), needle);
                let window = from + skipped / width;
                self.next_start = window + input.needle().len();
                window.min(input.windows() - 1)
            }
            _ => from,
        }
    }
}

/// Returns the minimal period of `needle`, if that period is short.
fn find_period<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Period {
    let mut period = 1;
    while period <= MAX_PERIOD.min(needle.len() / 2) {
        let shifted = &needle[period..];
        let agreed = agreement::<Forward, T, E>(relation, needle, shifted);
        if agreed == shifted.len() {
            return Period::Short(period);
        }
        // By the lemma of Fine and Wilf, no length up to `agreed` is a period of the whole needle.
        period = period.max(agreed) + 1;
    }
    Period::TooLong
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
            if unbroken + before_first_break >= needed
                || needed < LANES && has_ones_in_a_row(no_breaks, needed)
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
    // A bit stays set if `row` ones start at it. Each turn doubles that length.
    let mut row = 1;
    while 2 * row < len {
        mask &= mask >> row;
        row *= 2;
    }
    mask & mask >> (len - row) != 0
}

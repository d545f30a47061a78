//! Passes over the windows in which the haystack breaks the needle's period.
//!
//! This is what helps when no choice of probes does, as for `ababab` in `ababbbabaaab…`. A *break*
//! is a byte that differs from the one a period later.

use core::marker::PhantomData;

use crate::instrument;
use crate::query::{Query, agreement};
use crate::symbol::{Direction, Equivalence, Forward, Kind};
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps};

/// With a longer period the two-way shifts are long enough.
const LONGEST_PERIOD: usize = 64;

/// The least period of `needle`, if it is short and occurs twice.
pub(super) fn short_period<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Option<usize> {
    let mut period = 1;
    while period <= LONGEST_PERIOD.min(needle.len() / 2) {
        let shifted = &needle[period..];
        match agreement::<Forward, T, E>(relation, needle, shifted) {
            agreed if agreed == shifted.len() => return Some(period),
            // By the lemma of Fine and Wilf, no period of the whole needle lies between.
            agreed => period = period.max(agreed) + 1,
        }
    }
    None
}

/// A window from `window` on, before which each has a break. The symbols are primitives.
pub(super) fn skip<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    period: usize,
    window: usize,
) -> usize {
    let (Some((haystack, needle)), width) = (query.bytes(), size_of::<T>()) else { return window };
    let kernel = Unbroken::<D> {
        period: period * width,
        significant_bits: if E::KIND == Kind::AsciiCase { !0x20 } else { !0 },
        direction: PhantomData,
    };
    window + vector::run(kernel, D::rest(haystack, window * width), needle) / width
}

struct Unbroken<D> {
    period: usize,
    significant_bits: u8,
    direction: PhantomData<D>,
}

impl<D: Direction> Kernel for Unbroken<D> {
    type Output = usize;

    #[inline(always)] // Part of a kernel.
    fn run<L: InstructionSet>(self, simd: L, haystack: &[u8], needle: &[u8]) -> usize {
        let simd = simd.block();
        let (len, needed) = (haystack.len() - self.period, needle.len() - self.period);
        let (earlier, later) = (&haystack[..len], &haystack[self.period..]);
        let significant_bits = simd.splat(self.significant_bits);
        // The `unbroken` bytes before `steps` are no breaks.
        let (mut steps, mut unbroken) = (0, 0);
        while len - steps >= LANES {
            instrument::work(LANES);
            let index = D::index(len, steps, LANES);
            let difference = simd.xor(simd.load(earlier, index), simd.load(later, index));
            let kept = simd.zeros(simd.and(difference, significant_bits));
            let (low, high) = (kept.trailing_ones() as usize, kept.leading_ones() as usize);
            let (first, last) = if D::BACKWARD { (high, low) } else { (low, high) };
            if unbroken + first >= needed || needed < LANES && has_ones_in_a_row(kept, needed) {
                break;
            }
            (steps, unbroken) = (steps + LANES, last + if last == LANES { unbroken } else { 0 });
        }
        steps - unbroken
    }
}

/// Whether `mask` has `len` ones in a row.
#[inline(always)] // Part of a kernel.
fn has_ones_in_a_row(mut mask: u64, len: usize) -> bool {
    let mut known = 1;
    while 2 * known < len {
        mask &= mask >> known;
        known *= 2;
    }
    mask & mask >> (len - known) != 0
}

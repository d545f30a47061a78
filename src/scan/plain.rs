//! Scans symbols that are not primitives, in loops that the compiler may vectorize.

use core::mem::discriminant;
use core::ops::Range;

use super::compare::BLOCK;
use super::glance::PATIENCE;
use super::job::{Job, MASKS_PER_ROUND, Masks, Sieve};
use super::query::SHORT_SYMBOLS;
use super::{Found, Query, agreement, unlikely};
use crate::instrument;
use crate::symbol::{Cost, Direction, Equivalence, Forward};
use crate::vector::{self, LANES};

/// Few enough windows that their hits fit in four registers of AVX2 (the enum of four bases).
const ROUND: usize = 2 * LANES;
/// The windows after which a glance gives way to a batch (`Token`).
const REACH: usize = 2048;

/// The first of `windows` that has the needle's symbol at `probe`.
#[inline]
pub(super) fn skip<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    probe: usize,
    windows: Range<usize>,
) -> Option<usize> {
    let column = &query.haystack[probe..=probe + query.haystack.len() - query.needle.len()];
    let column = D::span(column, windows.start, windows.end - windows.start);
    let (is_hit, mut steps) = (query.relation.same_as(&query.needle[probe]), 0);
    if const { matches!(E::COST, Cost::Flat) } {
        let any = |block: &[T]| block.iter().fold(false, |any, symbol| any | is_hit(symbol));
        while steps + BLOCK <= column.len() && !any(D::span(column, steps, BLOCK)) {
            steps += BLOCK;
        }
    }
    // The compiler unrolls no loop with two exits, and four to a turn is a half faster (`by`).
    let found = 'search: {
        while steps + 4 <= column.len() {
            let four = D::span(column, steps, 4);
            for i in 0..4 {
                if is_hit(D::symbol(four, i)) {
                    unlikely();
                    break 'search Some(steps + i);
                }
            }
            steps += 4;
        }
        (steps..column.len()).find(|&steps| is_hit(D::symbol(column, steps)))
    };
    instrument::work(found.map_or(column.len(), |steps| steps + 1));
    Some(windows.start + found?)
}

/// As [`glance`](super::glance()). It takes the query in parts, which travel in registers.
#[inline(never)] // Each place that searches would get a copy.
pub(super) fn glance<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    window: usize,
) -> Found {
    let windows = haystack.len() - needle.len() + 1;
    if windows - window > BLOCK {
        return glance_far::<D, T, E>(haystack, needle, relation, window);
    }
    let (query, is_first) =
        (Query { haystack, needle, relation, plan: None }, relation.same_as(&needle[0]));
    for window in window..windows {
        instrument::work(1);
        if is_first(&haystack[query.start::<D>(window)])
            && let Some(found) = confirm::<D, T, E>(&query, window)
        {
            return found;
        }
    }
    Found::Nothing
}

#[inline(never)] // So that a glance at a few windows does not pay for its set-up.
fn glance_far<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    mut window: usize,
) -> Found {
    let query = Query { haystack, needle, relation, plan: None };
    let windows = haystack.len() - needle.len() + 1;
    let stop = windows.min(window + REACH);
    for _ in 0..PATIENCE {
        let candidate = if const { matches!(E::COST, Cost::Flat) } {
            skip_to_both_ends::<D, T, E>(&query, window..stop)
        } else {
            skip::<D, T, E>(&query, 0, window..stop)
        };
        let Some(candidate) = candidate else {
            window = window.max(stop);
            break;
        };
        if let Some(found) = confirm::<D, T, E>(&query, candidate) {
            return found;
        }
        window = candidate + 1;
    }
    if window < windows { Found::Candidate(window) } else { Found::Nothing }
}

/// The first window that has the needle's first and last symbol, in the blocks that cover `windows`.
/// The haystack has a block of windows or more.
#[inline]
fn skip_to_both_ends<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    windows: Range<usize>,
) -> Option<usize> {
    let Query { haystack, needle, relation, .. } = *query;
    let (last, lasts) = (needle.len() - 1, &haystack[needle.len() - 1..]);
    let firsts = &haystack[..lasts.len()];
    let (is_first, is_last) = (relation.same_as(&needle[0]), relation.same_as(&needle[last]));
    let mut window = windows.start;
    while window < windows.end {
        instrument::work(2 * BLOCK);
        // The last block overlaps the one before it.
        let from = window.min(lasts.len() - BLOCK);
        let (firsts, lasts) = (D::span(firsts, from, BLOCK), D::span(lasts, from, BLOCK));
        let mut hits = [0; BLOCK];
        for i in 0..BLOCK {
            hits[i] = u8::from(is_first(&firsts[i]) & is_last(&lasts[i])).wrapping_neg();
        }
        if hits.iter().fold(false, |any, &hit| any | (hit != 0)) {
            let hits = if D::BACKWARD { u128::from_be_bytes } else { u128::from_le_bytes }(hits);
            let new_hits = hits >> (8 * (window - from));
            return (new_hits != 0).then(|| window + new_hits.trailing_zeros() as usize / 8);
        }
        window += BLOCK;
    }
    None
}

/// Compares the next few symbols of a window that has the needle's first.
#[inline]
fn confirm<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Option<Found> {
    let head = &query.needle[1..query.needle.len().min(SHORT_SYMBOLS)];
    let text = &query.haystack[query.start::<D>(window) + 1..];
    instrument::work(head.len());
    let is_short = query.needle.len() <= SHORT_SYMBOLS;
    let found = if is_short { Found::Match(window) } else { Found::Candidate(window) };
    text.iter().zip(head).all(|(a, b)| query.relation.same(a, b)).then_some(found)
}

#[inline]
pub(crate) fn to_mask(hits: &[u8; LANES]) -> u64 {
    to_masks(hits)[0]
}

pub(super) fn fill<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    job: &mut Job<'_>,
) {
    let column = &query.haystack[job.probes[0]..][..query.haystack.len() - query.needle.len() + 1];
    let mut sieve =
        PlainSieve { query: *query, probes: job.probes, expects_hits: false, is_mixed: true };
    vector::vectorize(
        #[inline(always)] // As `vectorize` asks.
        || job.run::<D, T, _>(column, &mut sieve),
    );
}

/// Its methods are `#[inline(always)]`, to be compiled with the instructions of `vectorize`.
struct PlainSieve<'a, T, E> {
    query: Query<'a, 'a, T, E>,
    probes: &'a [usize],
    /// Whether the last round had any.
    expects_hits: bool,
    /// False once nearly all symbols of a round were of one variant.
    is_mixed: bool,
}

impl<T, E: Equivalence<T>> PlainSieve<'_, T, E> {
    /// Tells `note`, for each window `start + i` of a round, whether it passes one or two `probes`.
    /// Taken one at a time, their hits would go through memory after each.
    #[inline(always)]
    fn test(&self, probes: &[usize], start: usize, mut note: impl FnMut(usize, bool)) {
        let Query { haystack, needle, relation, .. } = self.query;
        instrument::work(ROUND * probes.len());
        let (first, is_first) =
            (&haystack[start + probes[0]..][..ROUND], relation.same_as(&needle[probes[0]]));
        if const { matches!(E::COST, Cost::Flat) }
            && let [_, probe] = *probes
        {
            let (second, is_second) =
                (&haystack[start + probe..][..ROUND], relation.same_as(&needle[probe]));
            for i in 0..ROUND {
                note(i, is_first(&first[i]) & is_second(&second[i]));
            }
        } else {
            for (i, symbol) in first.iter().enumerate() {
                note(i, is_first(symbol));
            }
        }
    }

    #[inline(always)]
    fn round(&mut self, start: usize) -> Option<Masks> {
        if const { matches!(E::COST, Cost::Tagged) } && self.is_mixed {
            return self.round_by_variant(start);
        }
        // Few probes mean few candidates, so most rounds need no masks (`Token`).
        if self.probes.len() <= 2 && !self.expects_hits {
            let mut any = false;
            self.test(self.probes, start, |_, hit| any |= hit);
            if !any {
                return None;
            }
        }
        let mut hits = [1; ROUND];
        for probes in self.probes.chunks(2) {
            self.test(probes, start, |i, hit| hits[i] &= u8::from(hit));
        }
        self.expects_hits = hits.iter().fold(0, |any, hit| any | hit) != 0;
        if !self.expects_hits {
            return None;
        }
        Some(to_masks(&hits))
    }

    /// Compares the symbols of the probe's variant after the others, so that in each pass the
    /// branches of `==` go one way.
    #[inline(always)]
    fn round_by_variant(&mut self, start: usize) -> Option<Masks> {
        let Query { haystack, needle, relation, .. } = self.query;
        let (symbol, column) =
            (&needle[self.probes[0]], &haystack[start + self.probes[0]..][..ROUND]);
        let (mut open, mut any) = ([0; ROUND], false);
        instrument::work(ROUND);
        for (open, other) in open.iter_mut().zip(column) {
            let is_alike = discriminant(other) == discriminant(symbol);
            // Variants may equal each other, as those of `Cow` do.
            *open = u8::from(is_alike || relation.same(other, symbol));
        }
        let mut masks = to_masks(&open);
        self.is_mixed = masks[0].count_ones() < 56;
        for (mask, column) in masks.iter_mut().zip(column.as_chunks::<LANES>().0) {
            let mut left = core::mem::take(mask);
            while left != 0 {
                if relation.same(&column[left.trailing_zeros() as usize % LANES], symbol) {
                    (*mask, any) = (*mask | left & left.wrapping_neg(), true);
                }
                left &= left - 1;
            }
        }
        any.then_some(masks)
    }
}

impl<T, E: Equivalence<T>> Sieve for PlainSieve<'_, T, E> {
    const ROUND: usize = ROUND;

    #[inline(always)]
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<Masks> {
        let windows = self.query.haystack.len() - self.query.needle.len() + 1;
        while *steps <= last {
            let masks = self.round(D::index(windows, *steps, ROUND));
            *steps += ROUND;
            if masks.is_some() {
                return masks;
            }
        }
        None
    }

    #[inline(always)]
    fn is_match(&self, index: usize) -> bool {
        let Query { haystack, needle, relation, .. } = self.query;
        agreement::<Forward, T, E>(relation, &haystack[index..], needle) == needle.len()
    }

    #[inline(always)]
    fn list_lanes(&self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        vector::list_lanes(mask, backward, first, list);
    }
}

/// Packs bytes of 0 and 1.
#[inline(always)] // To be compiled with the instructions of `vectorize`.
fn to_masks<const N: usize>(hits: &[u8; N]) -> Masks {
    let mut masks = [0; MASKS_PER_ROUND];
    for (i, eight) in hits.as_chunks::<8>().0.iter().enumerate() {
        // The product has the low bit of each of the eight bytes in its top byte.
        let bits = u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        masks[i / 8] |= bits << (i % 8 * 8);
    }
    masks
}

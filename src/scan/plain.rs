//! Scans symbols that are not primitives, in loops that the compiler may vectorize.

use core::ops::Range;

use super::batch::{Job, MASKS_PER_ROUND, Sieve};
use super::glance::PATIENCE;
use super::query::SHORT_SYMBOLS;
use super::{Found, Query, agreement};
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
        while steps + 16 <= column.len() && !any(D::span(column, steps, 16)) {
            steps += 16;
        }
    }
    // The compiler unrolls no loop with two exits, and four to a turn is a half faster (`by`).
    let found = 'search: {
        while steps + 4 <= column.len() {
            let four = D::span(column, steps, 4);
            for i in 0..4 {
                if is_hit(D::symbol(four, i)) {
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
    mut window: usize,
) -> Found {
    let query = Query { haystack, needle, relation, plan: None };
    let windows = haystack.len() - needle.len() + 1;
    let (stop, head) = (windows.min(window + REACH), &needle[1..needle.len().min(SHORT_SYMBOLS)]);
    for _ in 0..PATIENCE {
        let Some(candidate) = skip::<D, T, E>(&query, 0, window..stop) else {
            window = stop;
            break;
        };
        let text = &haystack[query.start::<D>(candidate) + 1..][..head.len()];
        instrument::work(head.len());
        if text.iter().zip(head).all(|(a, b)| relation.same(a, b)) {
            let is_short = needle.len() <= SHORT_SYMBOLS;
            return if is_short { Found::Match(candidate) } else { Found::Candidate(candidate) };
        }
        window = candidate + 1;
    }
    if window < windows { Found::Candidate(window) } else { Found::Nothing }
}

pub(super) fn fill<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    job: &mut Job<'_>,
) {
    let column = &query.haystack[job.probes[0]..][..query.haystack.len() - query.needle.len() + 1];
    let mut sieve = PlainSieve { query: *query, probes: job.probes, expects_hits: false };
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
}

impl<T, E: Equivalence<T>> Sieve for PlainSieve<'_, T, E> {
    const ROUND: usize = ROUND;

    #[inline(always)]
    fn round(&mut self, start: usize) -> Option<[u64; MASKS_PER_ROUND]> {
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
        let mut masks = [0; MASKS_PER_ROUND];
        for (i, eight) in hits.as_chunks::<8>().0.iter().enumerate() {
            // The product has the low bit of each of the eight bytes in its top byte.
            let bits = u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
            masks[i / 8] |= bits << (i % 8 * 8);
        }
        Some(masks)
    }

    #[inline(always)]
    fn is_match(&self, index: usize) -> bool {
        let Query { haystack, needle, relation, .. } = self.query;
        agreement::<Forward, T, E>(relation, &haystack[index..], needle) == needle.len()
    }

    #[inline(always)]
    fn list_lanes(&self, mask: u64, first: u16, list: &mut [u16; LANES]) {
        vector::list_lanes(mask, first, list);
    }
}

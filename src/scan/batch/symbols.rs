//! Tests rounds of symbols that are not primitives, in loops that the compiler may vectorize.

use core::mem::discriminant;

use super::rounds::{Masks, Rounds, Tester};
use crate::instrument;
use crate::query::{Query, agreement};
use crate::symbol::{Cost, Direction, Equivalence, Forward};
use crate::vector::{self, LANES, mask_of};

/// Few enough windows that their hits fit in four registers of AVX2 (the enum of four bases).
const ROUND: usize = 2 * LANES;

pub(super) fn fill<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    rounds: &mut Rounds<'_>,
) {
    let column =
        &query.haystack[rounds.probes[0]..][..query.haystack.len() - query.needle.len() + 1];
    let mut tester =
        Loops { query: *query, probes: rounds.probes, expects_hits: false, is_mixed: true };
    vector::vectorize(
        #[inline(always)] // As `vectorize` asks.
        || rounds.run::<D, T, _>(column, &mut tester),
    );
}

/// Its methods are `#[inline(always)]`, to be compiled with the instructions of `vectorize`.
struct Loops<'a, T, E> {
    query: Query<'a, 'a, T, E>,
    probes: &'a [usize],
    /// Whether the last round had any.
    expects_hits: bool,
    /// False once nearly all symbols of a round were of one variant.
    is_mixed: bool,
}

impl<T, E: Equivalence<T>> Loops<'_, T, E> {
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

impl<T, E: Equivalence<T>> Tester for Loops<'_, T, E> {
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
}

#[inline(always)] // To be compiled with the instructions of `vectorize`.
fn to_masks(hits: &[u8; ROUND]) -> Masks {
    let blocks = hits.as_chunks().0;
    [mask_of(&blocks[0]), mask_of(&blocks[1]), 0, 0]
}

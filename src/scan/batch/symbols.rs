//! Tests rounds of symbols that are not primitives.
//!
//! The crate cannot look inside such symbols, so it cannot write vector code for them. Instead the loops
//! here have a fixed length and no early exit, which lets the compiler vectorize a simple `==`. A *hit*
//! is a window that has passed the probes so far.
//!
//! The tester's functions are `#[inline(always)]`, so that they are compiled with the instructions that
//! [`vector::vectorize`] allows.

use core::mem::discriminant;

use super::masks::RoundMasks;
use super::rounds::{Rounds, Tester};
use crate::instrument;
use crate::query::Query;
use crate::symbol::{Cost, Direction, Equivalence, Forward, agreement};
use crate::vector::{self, LANES, mask_of};

/// The number of windows in a round. Their hits just fit in four registers of AVX2, and a shorter round
/// would branch more often. The benchmark of an enum of four bases set this number.
const ROUND: usize = 2 * LANES;

/// The number of probes that one loop tests together. With one loop for each probe, the hits would go
/// through memory twice as often.
const PROBES_PER_LOOP: usize = 2;

/// If this many symbols of a block are of the probe's variant, the branches of `==` are easy to predict,
/// and sorting the symbols by variant costs more than it saves.
const MIN_UNIFORM_SYMBOLS: u32 = 56;

/// Runs a batch on the symbols of `query`.
pub(super) fn run_rounds<D: Direction, T, E: Equivalence<T>>(
    rounds: &mut Rounds<'_>,
    query: &Query<'_, '_, T, E>,
) {
    let probes: &[usize] = rounds.probes;
    let column: &[T] = &query.haystack[probes[0]..][..query.windows()];
    let mut tester = LoopTester { query: *query, probes, expects_hits: false, variants_mix: true };
    vector::vectorize(
        #[inline(always)]
        || rounds.run::<D, T, _>(column, &mut tester),
    );
}

/// The [`Tester`] for symbols that are not primitives.
struct LoopTester<'a, T, E> {
    query: Query<'a, 'a, T, E>,
    /// The indices of the probes in the needle. Only [flat](Cost::Flat) symbols have more than one.
    probes: &'a [usize],
    /// Whether the last round had a candidate, in which case the next one probably has too.
    expects_hits: bool,
    /// For an enum with fields: whether the haystack has had a mix of variants so far in this batch.
    variants_mix: bool,
}

impl<T, E: Equivalence<T>> LoopTester<'_, T, E> {
    /// Returns the masks of the round whose first window is at index `start`, if it has a candidate.
    #[inline(always)]
    fn test_round(&mut self, start: usize) -> Option<RoundMasks> {
        if const { matches!(E::COST, Cost::Tagged) } && self.variants_mix {
            return self.test_round_by_variant(start);
        }
        // The scan has few probes only while candidates are rare. Most rounds then have none, and asking
        // whether there is any is faster than storing each hit, as the benchmark of `Token` shows.
        if self.probes.len() <= PROBES_PER_LOOP && !self.expects_hits {
            let mut has_hit: bool = false;
            self.test_probes(self.probes, start, |_, is_hit: bool| has_hit |= is_hit);
            if !has_hit {
                return None;
            }
        }
        let mut hits: [u8; ROUND] = [1; ROUND];
        for probes in self.probes.chunks(PROBES_PER_LOOP) {
            self.test_probes(probes, start, |i: usize, is_hit: bool| hits[i] &= u8::from(is_hit));
        }
        self.expects_hits = hits.iter().fold(0, |any: u8, hit: &u8| any | hit) != 0;
        if !self.expects_hits {
            return None;
        }
        Some(to_masks(&hits))
    }

    /// Tests a round at one or two `probes`. For the window at each index `start + i`, it calls `note`
    /// with `i` and whether the window passed.
    #[inline(always)]
    fn test_probes(&self, probes: &[usize], start: usize, mut note: impl FnMut(usize, bool)) {
        let Query { haystack, needle, relation, .. } = self.query;
        instrument::work(ROUND * probes.len());
        let first_column: &[T] = &haystack[start + probes[0]..][..ROUND];
        let is_first = relation.same_as(&needle[probes[0]]);
        if const { matches!(E::COST, Cost::Flat) }
            && let [_, second_probe] = *probes
        {
            let second_column: &[T] = &haystack[start + second_probe..][..ROUND];
            let is_second = relation.same_as(&needle[second_probe]);
            for i in 0..ROUND {
                note(i, is_first(&first_column[i]) & is_second(&second_column[i]));
            }
        } else {
            for (i, symbol) in first_column.iter().enumerate() {
                note(i, is_first(symbol));
            }
        }
    }

    /// Does the job of [`test_round`](Self::test_round) for an enum with fields.
    ///
    /// Such an `==` starts with a branch on whether the variants agree, which is mispredicted where
    /// variants mix. So one pass compares the symbols of other variants than the probe's, and a second
    /// pass compares the rest. In each pass that branch always goes the same way.
    #[inline(always)]
    fn test_round_by_variant(&mut self, start: usize) -> Option<RoundMasks> {
        let Query { haystack, needle, relation, .. } = self.query;
        let expected: &T = &needle[self.probes[0]];
        let column: &[T] = &haystack[start + self.probes[0]..][..ROUND];
        instrument::work(ROUND);

        let mut undecided: [u8; ROUND] = [0; ROUND];
        for (is_undecided, symbol) in undecided.iter_mut().zip(column) {
            let is_same_variant: bool = discriminant(symbol) == discriminant(expected);
            // Different variants may be equal, as those of `Cow` are, so they must be compared too.
            *is_undecided = u8::from(is_same_variant || relation.same(symbol, expected));
        }
        let mut masks: RoundMasks = to_masks(&undecided);
        self.variants_mix = masks[0].count_ones() < MIN_UNIFORM_SYMBOLS;

        let mut has_hit: bool = false;
        for (mask, block) in masks.iter_mut().zip(column.as_chunks::<LANES>().0) {
            let mut remaining: u64 = core::mem::take(mask);
            while remaining != 0 {
                // The remainder changes nothing, but spares a bounds check.
                if relation.same(&block[remaining.trailing_zeros() as usize % LANES], expected) {
                    let lowest_bit: u64 = remaining & remaining.wrapping_neg();
                    *mask |= lowest_bit;
                    has_hit = true;
                }
                remaining &= remaining - 1;
            }
        }
        has_hit.then_some(masks)
    }
}

impl<T, E: Equivalence<T>> Tester for LoopTester<'_, T, E> {
    const ROUND: usize = ROUND;

    #[inline(always)]
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<RoundMasks> {
        let windows: usize = self.query.windows();
        while *steps <= last {
            let masks: Option<RoundMasks> = self.test_round(D::index(windows, *steps, ROUND));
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

/// Packs a round's flags, which are 0 or 1, into masks.
#[inline(always)]
fn to_masks(flags: &[u8; ROUND]) -> RoundMasks {
    let (blocks, _) = flags.as_chunks::<LANES>();
    [mask_of(&blocks[0]), mask_of(&blocks[1]), 0, 0]
}

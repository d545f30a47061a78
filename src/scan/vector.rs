//! The sieve for primitives: one kernel for every width, direction, case rule and vector level.

use core::ops::Range;

use fearless_simd::prelude::*;

use super::batch::{Job, MASK_BITS, MASKS_PER_ROUND, Sieve};
use super::dispatch::run_kernel;
use super::lane::{Lane, Probe};
use super::probes::MAX_PROBES;
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::query::Query;

/// Vectors in a round. Four of 64 bytes fill its masks, and two to a round were no faster on AVX2.
const VECTORS: usize = MASKS_PER_ROUND;

/// Runs `job` if `T` is a primitive, and hands it back if not.
#[inline(always)]
pub(super) fn fill<'j, 'a, D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    job: &'j mut Job<'a>,
) -> Result<(), &'j mut Job<'a>> {
    run_kernel!(kernel::<D, T, E>(query, job: &mut Job<'_>) -> ())
}

#[inline(always)]
fn kernel<D: Direction, S: Simd, L: Lane, const FOLD: bool>(
    simd: S,
    haystack: &[L],
    needle: &[L],
    job: &mut Job<'_>,
) {
    let count = job.probes.len();
    let probe = |i: usize| job.probes[i.min(count - 1)];
    let first = Probe::new(simd, haystack, needle, probe(0)).expect("a probe is in the needle");
    let mut sieve = VectorSieve::<S, L, FOLD> { simd, probes: [first; MAX_PROBES], count };
    for (i, slot) in sieve.probes.iter_mut().enumerate().skip(1) {
        *slot = Probe::new(simd, haystack, needle, probe(i)).expect("a probe is in the needle");
    }
    job.run::<D, L, _>(first.column, &sieve);
}

struct VectorSieve<'h, S: Simd, L: Lane, const FOLD: bool> {
    simd: S,
    /// Slots past `count` repeat a probe, so that one bounds check serves all columns.
    probes: [Probe<'h, L, L::Line<S>, FOLD>; MAX_PROBES],
    count: usize,
}

impl<S: Simd, L: Lane, const FOLD: bool> VectorSieve<'_, S, L, FOLD> {
    /// Marks the windows of a round that differ at a probe in `slots`. Fixed slots let the loop
    /// unroll, so that the symbols stay in registers.
    #[inline(always)]
    fn add_differences(
        &self,
        slots: Range<usize>,
        start: usize,
        differences: &mut [L::Line<S>; VECTORS],
    ) {
        let lanes = Self::ROUND / VECTORS;
        for slot in slots {
            if slot >= self.count.max(1) {
                break;
            }
            let Probe { symbol, column } = &self.probes[slot];
            let column = &column[start..][..Self::ROUND];
            for (i, difference) in differences.iter_mut().enumerate() {
                *difference |= symbol.difference(&column[i * lanes..][..lanes]);
            }
        }
    }
}

impl<S: Simd, L: Lane, const FOLD: bool> Sieve for VectorSieve<'_, S, L, FOLD> {
    const ROUND: usize = VECTORS * <L::Line<S> as SimdBase<S>>::LEN;

    #[inline(always)]
    fn masks(&self, start: usize) -> Option<[u64; MASKS_PER_ROUND]> {
        let lanes = Self::ROUND / VECTORS;
        let zero: L::Line<S> = SimdBase::splat(self.simd, L::default());
        let mut differences = [zero; VECTORS];
        // One loop over all slots is too long to unroll when case is ignored on AVX2.
        self.add_differences(0..3, start, &mut differences);
        self.add_differences(3..MAX_PROBES, start, &mut differences);
        let [a, b, c, d] = differences;
        let hits = [a.simd_eq(zero), b.simd_eq(zero), c.simd_eq(zero), d.simd_eq(zero)];
        // One test of the minimum gains 4% on prose, but few levels have a minimum for 64 bits.
        let any = match size_of::<L>() {
            8 => (hits[0] | hits[1]) | (hits[2] | hits[3]),
            _ => a.min(b).min(c.min(d)).simd_eq(zero),
        };
        if !any.any_true() {
            return None;
        }
        let mut masks = [0; MASKS_PER_ROUND];
        for (i, hits) in hits.iter().enumerate() {
            masks[i * lanes / MASK_BITS] |= hits.to_bitmask() << (i * lanes % MASK_BITS);
        }
        Some(masks)
    }
}

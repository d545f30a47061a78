//! The sieve for primitives: one kernel for every width, direction and vector level.

use fearless_simd::dispatch;
use fearless_simd::prelude::*;

use super::batch::{BLOCK, Job, Sieve};
use super::lane::{Lane, Splat, precompiled};
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::instrument;
use crate::query::Query;

const UNROLL: usize = 4;

/// Runs `job` if `T` is a primitive, and hands it back if not.
#[inline(always)]
pub(super) fn fill<'a, D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    job: Job<'a>,
) -> Result<(), Job<'a>> {
    precompiled!(on_best_level::<D, T, E>(query, job: Job<'_>) -> ())
}

#[inline(always)]
fn on_best_level<D: Direction, L: Lane, const FOLD: bool>(
    haystack: &[L],
    needle: &[L],
    job: Job<'_>,
) {
    dispatch!(instrument::level(), simd => run::<D, _, L, FOLD>(simd, haystack, needle, job));
}

#[inline(always)]
fn run<D: Direction, S: Simd, L: Lane, const FOLD: bool>(
    simd: S,
    haystack: &[L],
    needle: &[L],
    job: Job<'_>,
) {
    let windows = haystack.len() - needle.len() + 1;
    let (first, second) = (job.probes[0], *job.probes.get(1).unwrap_or(&job.probes[0]));
    let sieve = VectorSieve::<S, L, FOLD> {
        simd,
        haystack,
        needle,
        columns: [&haystack[first..][..windows], &haystack[second..][..windows]],
        symbols: [Splat::new(simd, needle[first]), Splat::new(simd, needle[second])],
        more_probes: job.probes.get(2..).unwrap_or_default(),
    };
    job.run::<D, L, _>(sieve.columns[0], &sieve);
}

struct VectorSieve<'a, S: Simd, L: Lane, const FOLD: bool> {
    simd: S,
    haystack: &'a [L],
    needle: &'a [L],
    columns: [&'a [L]; 2],
    symbols: [Splat<L::Vector<S>, FOLD>; 2],
    more_probes: &'a [usize],
}

impl<S: Simd, L: Lane, const FOLD: bool> VectorSieve<'_, S, L, FOLD> {
    const LANES: usize = <L::Vector<S> as SimdBase<S>>::LEN;

    #[inline(always)]
    fn load(&self, lanes: &[L], vector: usize) -> L::Vector<S> {
        SimdBase::from_slice(self.simd, &lanes[vector * Self::LANES..][..Self::LANES])
    }

    /// The first `count` vectors from `start` on, with zero in the lanes of candidates.
    #[inline(always)]
    fn differences(&self, start: usize, count: usize) -> [L::Vector<S>; UNROLL] {
        let width = count * Self::LANES;
        let mut differences = [SimdBase::splat(self.simd, L::default()); UNROLL];
        let (first, second) =
            (&self.columns[0][start..start + width], &self.columns[1][start..start + width]);
        for (i, difference) in differences[..count].iter_mut().enumerate() {
            *difference = self.symbols[0].difference(self.load(first, i))
                | self.symbols[1].difference(self.load(second, i));
        }
        for &probe in self.more_probes {
            let symbol = Splat::<L::Vector<S>, FOLD>::new(self.simd, self.needle[probe]);
            let column = &self.haystack[start + probe..][..width];
            for (i, difference) in differences[..count].iter_mut().enumerate() {
                *difference |= symbol.difference(self.load(column, i));
            }
        }
        differences
    }
}

impl<S: Simd, L: Lane, const FOLD: bool> Sieve for VectorSieve<'_, S, L, FOLD> {
    const ROUND: usize = UNROLL * Self::LANES;

    #[inline(always)]
    fn any(&self, start: usize) -> bool {
        let zero = L::default();
        let [a, b, c, d] = self.differences(start, UNROLL);
        ((a.simd_eq(zero) | b.simd_eq(zero)) | (c.simd_eq(zero) | d.simd_eq(zero))).any_true()
    }

    #[inline(always)]
    fn mask(&self, start: usize) -> u64 {
        let count = UNROLL.min(BLOCK / Self::LANES);
        let mut mask = 0;
        for group in 0..BLOCK / (count * Self::LANES) {
            let offset = group * count * Self::LANES;
            let differences = self.differences(start + offset, count);
            for (i, difference) in differences[..count].iter().enumerate() {
                mask |= difference.simd_eq(L::default()).to_bitmask() << (offset + i * Self::LANES);
            }
        }
        mask
    }
}

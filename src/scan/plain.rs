//! The sieve for small symbols that are not primitives: branch-free loops over `==`, shaped so
//! that the compiler vectorizes them. Probes go in pairs: one at a time, the hits went through memory
//! after each, and an enum was searched four times slower.

use super::batch::{Job, MASK_BITS, MASKS_PER_ROUND, Sieve};
use super::probes::MIN_PROBES;
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::query::Query;

/// Few enough windows that their hits fit in four registers of AVX2 (the enum of four bases).
const ROUND: usize = 2 * MASK_BITS;

/// This is compiled anew for each of a caller's types, so it has one form beside the baseline.
pub(super) fn fill<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    job: &mut Job<'_>,
) {
    #[cfg(all(feature = "simd", target_feature = "sse2"))]
    if let Some(avx2) = crate::instrument::level().as_avx2() {
        return fearless_simd::Simd::vectorize(
            avx2,
            #[inline(always)]
            || run::<D, T, E>(query, job),
        );
    }
    run::<D, T, E>(query, job);
}

#[inline(always)]
fn run<D: Direction, T, E: Equivalence<T>>(query: Query<'_, '_, T, E>, job: &mut Job<'_>) {
    let windows = query.haystack.len() - query.needle.len() + 1;
    let column = &query.haystack[job.probes[0]..][..windows];
    job.run::<D, T, _>(column, &PlainSieve { query, probes: job.probes });
}

struct PlainSieve<'a, T, E> {
    query: Query<'a, 'a, T, E>,
    probes: &'a [usize],
}

impl<T, E: Equivalence<T>> PlainSieve<'_, T, E> {
    /// Tests window `start + i` on two probes, from the `first` on.
    #[inline(always)]
    fn pair(&self, first: usize, start: usize) -> impl Fn(usize) -> bool {
        let Query { haystack, needle, relation } = self.query;
        let (a, b) = (self.probes[first], self.probes[(first + 1).min(self.probes.len() - 1)]);
        let (column_a, column_b) =
            (&haystack[start + a..][..ROUND], &haystack[start + b..][..ROUND]);
        let (a, b) = (&needle[a], &needle[b]);
        #[inline(always)]
        move |i| relation.same(&column_a[i], a) & relation.same(&column_b[i], b)
    }
}

impl<T, E: Equivalence<T>> Sieve for PlainSieve<'_, T, E> {
    const ROUND: usize = ROUND;

    #[inline(always)]
    fn masks(&self, start: usize) -> Option<[u64; MASKS_PER_ROUND]> {
        // Few probes mean few candidates, so most rounds need no masks (`Token`).
        if self.probes.len() <= MIN_PROBES {
            let (test, mut any) = (self.pair(0, start), false);
            for i in 0..ROUND {
                any |= test(i);
            }
            if !any {
                return None;
            }
        }
        let mut hits = [1; ROUND];
        for first in 0..self.probes.len().div_ceil(2) {
            let test = self.pair(2 * first, start);
            for (i, hit) in hits.iter_mut().enumerate() {
                *hit &= u8::from(test(i));
            }
        }
        if hits.iter().fold(0, |any, hit| any | hit) == 0 {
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
}

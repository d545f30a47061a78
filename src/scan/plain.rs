//! The sieve for small symbols that are not primitives: branch-free loops over `==`, shaped so
//! that the compiler can vectorize them.

use super::batch::{Job, MASK_BITS, MASKS_PER_ROUND, Sieve};
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::query::Query;

pub(super) fn fill<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    job: &mut Job<'_>,
) {
    let windows = query.haystack.len() - query.needle.len() + 1;
    let column = &query.haystack[job.probes[0]..][..windows];
    let sieve = PlainSieve { query, probes: job.probes };
    #[cfg(feature = "simd")]
    fearless_simd::dispatch!(crate::instrument::level(), _ => job.run::<D, T, _>(column, &sieve));
    #[cfg(not(feature = "simd"))]
    job.run::<D, T, _>(column, &sieve);
}

struct PlainSieve<'a, T, E> {
    query: Query<'a, 'a, T, E>,
    probes: &'a [usize],
}

impl<T, E: Equivalence<T>> Sieve for PlainSieve<'_, T, E> {
    const ROUND: usize = MASK_BITS;

    #[inline(always)]
    fn masks(&self, start: usize) -> Option<[u64; MASKS_PER_ROUND]> {
        let mut hits = [1; MASK_BITS];
        for &probe in self.probes {
            let symbol = &self.query.needle[probe];
            let block = &self.query.haystack[start + probe..][..MASK_BITS];
            for i in 0..MASK_BITS {
                hits[i] &= u8::from(self.query.relation.same(&block[i], symbol));
            }
        }
        if hits.iter().fold(0, |any, hit| any | hit) == 0 {
            return None;
        }
        let mut masks = [0; MASKS_PER_ROUND];
        for (i, eight) in hits.as_chunks::<8>().0.iter().enumerate() {
            masks[0] |=
                u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * i);
        }
        Some(masks)
    }
}

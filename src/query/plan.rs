//! What a finder computes from its needle in advance, so that each search can start at once.

use crate::factorization::Factorization;
use crate::symbol::rarity::RareBytes;
use crate::symbol::{Direction, Equivalence, bytes};

/// The results of preparing a needle, for one relation and one direction.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    /// The cut and the period that two-way search needs, counted in the direction of reading.
    pub(crate) factorization: Factorization,
    /// The probes with which the scan starts. They are all 0, and unused, unless kernels can search for the
    /// needle.
    pub(crate) rare: RareBytes,
}

impl Plan {
    /// Prepares `needle` for searches in direction `D`.
    #[inline]
    pub(crate) fn new<D: Direction, T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        let rare: RareBytes = match bytes::<T, E>(needle) {
            Some(bytes) => RareBytes::new(bytes, size_of::<T>()),
            None => RareBytes::default(),
        };
        Self { factorization: Self::factorize::<D, T, E>(needle, relation), rare }
    }

    /// Returns the factorization of `needle` as it is read in direction `D`.
    pub(crate) fn factorize<D: Direction, T, E: Equivalence<T>>(
        needle: &[T],
        relation: &E,
    ) -> Factorization {
        Factorization::of::<D, T>(needle, |a, b| relation.same(a, b))
    }
}

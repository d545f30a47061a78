//! Compares candidates with the needle, and factorizes the needle only once that pays.
//!
//! A prepared needle is already factorized, so it uses [two-way](super::two_way) comparison from the
//! start. A needle that was passed to a single call is not, and in most searches factorizing it would
//! take longer than all the comparisons. So the verifier begins by comparing naively, and counts the
//! work that this wastes. It switches to two-way before the waste can become quadratic.

use super::two_way::{Mismatch, TwoWay, first_mismatch};
use crate::factorization::Factorization;
use crate::query::{Plan, Query};
use crate::symbol::{Direction, Equivalence};

/// Naive comparison may waste this many times the length of a needle of primitives. Vectors compare such
/// a needle many times over in the time that factorizing it takes.
const PRIMITIVE_WASTE_FACTOR: usize = 8;

/// The way in which candidates are compared.
#[derive(Clone, Copy)]
pub(super) enum Verifier {
    /// Compares each candidate from its start, and then shifts by one.
    Naive {
        /// The number of symbols that were found equal in windows that failed, or in matches that the
        /// next window overlaps.
        wasted: usize,
    },
    TwoWay(TwoWay),
}

impl Verifier {
    #[inline]
    pub(super) fn new<T, E>(query: &Query<'_, '_, T, E>) -> Self {
        match query.plan {
            Some(plan) => Self::TwoWay(TwoWay::new(plan.factorization)),
            None => Self::Naive { wasted: 0 },
        }
    }

    /// Returns whether the next window must be verified without a scan. See [`TwoWay::has_memory`].
    #[inline]
    pub(super) fn has_memory(&self) -> bool {
        matches!(self, Self::TwoWay(two_way) if two_way.has_memory())
    }

    /// Compares `window` with the needle.
    #[inline]
    pub(super) fn verify<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
    ) -> Result<(), Mismatch> {
        if self.has_wasted_too_much(query, window) {
            let factorization: Factorization =
                Plan::factorize::<D, T, E>(query.needle, query.relation);
            *self = Self::TwoWay(TwoWay::new(factorization));
        }
        match self {
            Self::TwoWay(two_way) => two_way.verify::<D, T, E>(query, window),
            Self::Naive { wasted } => {
                let len: usize = query.needle.len();
                let steps: usize = first_mismatch::<D, T, E>(query, window, 0..len);
                if steps == len {
                    return Ok(());
                }
                *wasted = wasted.saturating_add(steps);
                Err(Mismatch { steps, compared: steps, shift: 1 })
            }
        }
    }

    /// Returns whether naive comparison has wasted more than one symbol for each window before `window`,
    /// plus about the cost of factorizing. Up to that point the search has taken O(n + m) time.
    #[inline(always)] // This is a step of `verify`.
    fn has_wasted_too_much<T, E: Equivalence<T>>(
        &self,
        query: &Query<'_, '_, T, E>,
        window: usize,
    ) -> bool {
        let len: usize = query.needle.len();
        let allowance: usize = match query.bytes() {
            Some(_) => len.saturating_mul(PRIMITIVE_WASTE_FACTOR),
            None => len / 2,
        };
        matches!(*self, Self::Naive { wasted } if wasted.saturating_sub(window) > allowance)
    }

    /// Returns the distance from a match of `len` symbols to the next window that may match too.
    #[inline]
    pub(super) fn shift_after_match(&mut self, len: usize) -> usize {
        match self {
            Self::TwoWay(two_way) => two_way.shift_by_period(len),
            Self::Naive { wasted } => {
                *wasted = wasted.saturating_add(len);
                1
            }
        }
    }
}

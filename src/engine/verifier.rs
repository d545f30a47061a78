//! Compares candidates, and factorizes a needle that was not prepared only once that pays.

use super::two_way::{Mismatch, TwoWay, first_mismatch};
use crate::query::{Plan, Query};
use crate::symbol::{Direction, Equivalence};

#[derive(Clone, Copy)]
pub(super) enum Verifier {
    /// Compares each candidate whole. That alone could be quadratic, so it ends when the symbols
    /// that were `wasted`, compared and not then passed, exceed O(m) plus the windows passed.
    Whole {
        wasted: usize,
    },
    TwoWay(TwoWay),
}

impl Verifier {
    #[inline]
    pub(super) fn new<T, E>(query: &Query<'_, '_, T, E>) -> Self {
        match query.plan {
            Some(plan) => Self::TwoWay(TwoWay::new(plan.factorization)),
            None => Self::Whole { wasted: 0 },
        }
    }

    /// As [`TwoWay::remembers`].
    #[inline]
    pub(super) fn remembers(&self) -> bool {
        matches!(self, Self::TwoWay(two_way) if two_way.remembers())
    }

    #[inline]
    pub(super) fn compare<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
    ) -> Result<(), Mismatch> {
        let len = query.needle.len();
        // Vectors compare a needle many times over in the time that factorizing it takes.
        let allowance = if query.bytes().is_some() { len.saturating_mul(8) } else { len / 2 };
        if matches!(*self, Self::Whole { wasted } if wasted.saturating_sub(window) > allowance) {
            *self =
                Self::TwoWay(TwoWay::new(Plan::factorize::<D, T, E>(query.needle, query.relation)));
        }
        match self {
            Self::TwoWay(two_way) => two_way.compare::<D, T, E>(query, window),
            Self::Whole { wasted } => match first_mismatch::<D, T, E>(query, window, 0..len) {
                steps if steps == len => Ok(()),
                steps => {
                    *wasted = wasted.saturating_add(steps);
                    Err(Mismatch { steps, compared: steps, shift: 1 })
                }
            },
        }
    }

    /// The distance from a match to the next window that may match too.
    #[inline]
    pub(super) fn overlapping_shift(&mut self, len: usize) -> usize {
        match self {
            Self::TwoWay(two_way) => two_way.shift_by_period(len),
            Self::Whole { wasted } => {
                *wasted = wasted.saturating_add(len);
                1
            }
        }
    }
}

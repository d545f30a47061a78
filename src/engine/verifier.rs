//! Compares candidates with the needle, and factorizes the needle only once that pays.
//!
//! A prepared needle is already factorized, so it uses [two-way](crate::two_way) comparison from the
//! start. A needle that was passed to a single call is not, and in most searches factorizing it would
//! take longer than all the comparisons. So the verifier begins by comparing naively, and counts the
//! work that this wastes. It switches to two-way before the waste can become quadratic.

use core::ops::Range;

use crate::HAS_ALLOCATOR;
use crate::factorization::matcher_in_constant_space;
use crate::query::{Plan, Query};
use crate::symbol::{Direction, Equivalence, agreement};
use crate::two_way::{Mismatch, TwoWay};

/// The size in bytes of the largest symbol, other than a primitive, for which a search never allocates. The
/// public documentation promises this number.
const MAX_SMALL_SYMBOL_SIZE: usize = 8;

/// Naive comparison may waste this many times the length of a needle of primitives. Vectors compare such
/// a needle many times over in the time that finding its cut takes.
const PRIMITIVE_WASTE_FACTOR: usize = 16;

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
            Some(plan) => Self::TwoWay(plan.factorization.matcher()),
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
            *self = Self::TwoWay(prepare_matcher::<D, T, E>(query));
        }
        let len = query.needle.len();
        let first_mismatch = |steps| first_mismatch::<D, T, E>(query, window, steps);
        match self {
            Self::TwoWay(two_way) => two_way.verify(len, first_mismatch),
            Self::Naive { wasted } => {
                let steps = first_mismatch(0..len);
                if steps == len {
                    return Ok(());
                }
                *wasted = wasted.saturating_add(steps);
                Err(Mismatch { steps, compared: steps, shift: 1 })
            }
        }
    }

    /// Returns whether naive comparison has wasted more than one symbol for each window before `window`,
    /// plus an allowance in proportion to the needle. Up to that point the search has taken O(n + m) time.
    #[inline(always)] // This is a step of `verify`.
    fn has_wasted_too_much<T, E: Equivalence<T>>(
        &self,
        query: &Query<'_, '_, T, E>,
        window: usize,
    ) -> bool {
        let len: usize = query.needle.len();
        let allowance: usize = match query.bytes() {
            Some(_) => len.saturating_mul(PRIMITIVE_WASTE_FACTOR),
            // These comparisons are calls of the caller's `==`, which may be costly.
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

/// Returns a matcher for a needle that was not prepared.
///
/// The cut is found in constant space, so that the search does not allocate. That takes several times the
/// comparisons of Algorithm 2, which therefore serves large symbols if there is an allocator.
#[inline(never)] // This is rare, and would crowd the registers of the search loop.
fn prepare_matcher<D: Direction, T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> TwoWay {
    let Query { needle, relation, .. } = *query;
    // The constant test keeps a search of small symbols from compiling Algorithm 2.
    if const { HAS_ALLOCATOR && size_of::<T>() > MAX_SMALL_SYMBOL_SIZE } && query.bytes().is_none()
    {
        Plan::factorize::<D, T, E>(needle, relation).matcher()
    } else {
        matcher_in_constant_space::<D, T>(needle, &|a, b| relation.same(a, b))
    }
}

/// Returns the first of `steps` at which `window` differs from the needle, or else the end of `steps`.
#[inline]
pub(crate) fn first_mismatch<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
    steps: Range<usize>,
) -> usize {
    let len = steps.end - steps.start;
    let text = D::span(query.haystack, window + steps.start, len);
    let expected = D::span(query.needle, steps.start, len);
    steps.start + agreement::<D, T, E>(query.relation, text, expected)
}

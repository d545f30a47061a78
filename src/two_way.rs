//! The two-way engine of Crochemore and Perrin.
//!
//! The *cut* splits the needle at its leftmost critical point. A window is compared from the cut
//! to the end, and only then before the cut. The *memory* is the length of a prefix of the window
//! that is already known to match. `docs/algorithm.md` shows why each shift is safe.

use core::mem::take;

use crate::compare;
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::factorization::Factorization;
use crate::query::Query;
use crate::scan::{self, Alphabet, Failure, Probes, Scan};

/// All that is worked out from a needle before it is searched for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) factorization: Factorization,
    pub(crate) first_probes: [u8; 2],
    alphabet: Alphabet,
}

impl Plan {
    #[inline]
    pub(crate) fn new<D: Direction, T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        let same = |i: usize, j: usize| relation.same(D::symbol(needle, i), D::symbol(needle, j));
        let factorization = Factorization::of::<T>(needle.len(), same);
        Self {
            factorization,
            first_probes: scan::first_probes(needle),
            alphabet: Alphabet::of::<T, E>(needle),
        }
    }
}

/// A search in progress, for a needle that is not empty. Its size does not depend on the input.
#[derive(Clone, Debug)]
pub(crate) struct TwoWay {
    factorization: Factorization,
    alphabet: Alphabet,
    memory: usize,
    pub(crate) scan: Scan,
}

impl TwoWay {
    #[inline(always)]
    pub(crate) fn new(plan: Plan, learned: Option<Probes>) -> Self {
        let scan = Scan::new(learned.unwrap_or_else(|| Probes::new(plan.first_probes)));
        Self { factorization: plan.factorization, alphabet: plan.alphabet, memory: 0, scan }
    }

    /// The shift to make once the right part has matched: one period.
    ///
    /// The windows then share `len - period` symbols, which are remembered if they reach past the
    /// cut. A shorter memory saves too little to be worth doing without the scan.
    #[inline(always)]
    pub(crate) fn shift_by_period(&mut self, len: usize) -> usize {
        let (cut, period) = (self.factorization.critical_point(), self.factorization.period());
        self.memory = if len - period > cut { len - period } else { 0 };
        period
    }

    /// The first matching window from `window` on. The haystack is the same on each call.
    ///
    /// This part is inlined into callers, and only hands out the queued matches of a short needle.
    #[inline(always)]
    pub(crate) fn find<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
    ) -> Option<usize> {
        if self.memory == 0
            && let Some(candidate) = self.scan.queued::<D, T, E>(window)
        {
            if self.is_plain_match::<D, T, E>(*query, candidate) {
                return Some(candidate);
            }
            return self.compare_from::<D, T, E>(query, candidate, true);
        }
        self.compare_from::<D, T, E>(query, window, false)
    }

    /// Whether a candidate is seen to match in constant time.
    #[inline(always)]
    fn is_plain_match<D: Direction, T, E: Equivalence<T>>(
        &self,
        query: Query<'_, '_, T, E>,
        candidate: usize,
    ) -> bool {
        self.scan.probes.cover(query.needle.len())
            || compare::is_short_match::<D, T, E>(query, candidate)
    }

    /// The two-way loop. `is_candidate` says that the scan has already stopped at `window`.
    #[inline(never)]
    fn compare_from<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        &query: &Query<'_, '_, T, E>,
        mut window: usize,
        mut is_candidate: bool,
    ) -> Option<usize> {
        let (len, last) = (query.needle.len(), query.last_window()?);
        let cut = self.factorization.critical_point();
        while window <= last {
            let memory = take(&mut self.memory);
            // A skip would void the memory, and comparing those symbols again is not linear.
            if memory == 0 && !take(&mut is_candidate) {
                window = self.scan.next_candidate::<D, T, E>(query, window)?;
                if self.is_plain_match::<D, T, E>(query, window) {
                    return Some(window);
                }
            }
            let failed = window;
            let mut mismatch =
                compare::first_mismatch::<D, T, E>(query, window, cut.max(memory)..len);
            let compared = if mismatch < len {
                window += mismatch - cut + 1;
                mismatch - cut
            } else {
                mismatch = compare::first_mismatch::<D, T, E>(query, window, cut.min(memory)..cut);
                if mismatch == cut {
                    return Some(window);
                }
                window += self.shift_by_period(len);
                len - cut + mismatch
            };
            let failure = Failure { window: failed, index: D::index(len, mismatch, 1) };
            self.scan.probes.note_failure(failure, compared * size_of::<T>());
            if self.memory == 0 {
                window = self.alphabet.skip::<D, T, E>(query, window);
            }
        }
        None
    }
}

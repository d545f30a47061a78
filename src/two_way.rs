//! The two-way engine of Crochemore and Perrin.
//!
//! The *cut* splits the needle at its leftmost critical point. A window is compared from the cut
//! to the end, and only then before the cut. The *memory* is the length of a prefix of the window
//! that is already known to match. `docs/algorithm.md` shows why each shift is safe.

use crate::compare::agreement;
use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::factorization::Factorization;
use crate::query::Query;
use crate::scan::{self, Probes, Scan};

/// All that is worked out from a needle before it is searched for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) factorization: Factorization,
    first_probes: [usize; 2],
}

impl Plan {
    #[inline]
    pub(crate) fn new<D: Direction, T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        let same = |i: usize, j: usize| relation.same(D::symbol(needle, i), D::symbol(needle, j));
        let factorization = Factorization::of::<T>(needle.len(), same);
        Self { factorization, first_probes: scan::first_probes(needle) }
    }
}

/// A search in progress, for a needle that is not empty. Its size does not depend on the input.
#[derive(Clone, Debug)]
pub(crate) struct TwoWay {
    factorization: Factorization,
    memory: usize,
    scan: Scan,
}

impl TwoWay {
    #[inline]
    pub(crate) fn new(plan: &Plan) -> Self {
        let scan = Scan::new(Probes::new(plan.first_probes));
        Self { factorization: plan.factorization, memory: 0, scan }
    }

    /// After a match, the shift to the nearest window that can overlap it. What the two share is
    /// remembered, so `len` symbols are not compared again for each match.
    #[inline(always)]
    pub(crate) fn overlap(&mut self, len: usize) -> usize {
        self.memory = len - self.factorization.period();
        self.factorization.period()
    }

    /// The first matching window from `window` on. The haystack is the same on each call.
    #[inline(always)]
    pub(crate) fn find<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: Query<'_, '_, T, E>,
        mut window: usize,
    ) -> Option<usize> {
        let Query { haystack, needle, relation } = query;
        let (len, last) = (needle.len(), query.last_window()?);
        let (cut, period) = (self.factorization.critical_point(), self.factorization.period());
        let mut memory = core::mem::take(&mut self.memory);

        while window <= last {
            // A skip would void the memory, and comparing those symbols again is not linear.
            if memory == 0 {
                window = self.scan.next_candidate::<D, T, E>(query, window)?;
                if self.scan.probes.cover(len) {
                    return Some(window);
                }
            }
            let text = D::span(haystack, window, len);
            let agree_until = |from: usize, to: usize| {
                let (text, needle) =
                    (D::span(text, from, to - from), D::span(needle, from, to - from));
                from + agreement::<D, T, E>(relation, text, needle)
            };

            let mut mismatch = agree_until(cut.max(memory), len);
            if mismatch < len {
                window += mismatch - cut + 1;
                memory = 0;
            } else {
                mismatch = agree_until(cut.min(memory), cut);
                if mismatch == cut {
                    return Some(window);
                }
                window += period;
                memory = len - period;
            }
            self.scan.probes.note_failure(D::index(len, mismatch, 1));
        }
        None
    }
}

//! The two-way comparison of Crochemore and Perrin.
//!
//! The *cut* splits the needle at its leftmost critical point. A window is compared from the cut
//! to the end, and only then before the cut. The *memory* is the length of a prefix of the window
//! that is already known to match. `docs/algorithm.md` shows why each shift is safe.

use core::ops::Range;

use crate::factorization::Factorization;
use crate::query::{Query, agreement};
use crate::symbol::{Direction, Equivalence};

/// Why a window is no match.
pub(crate) struct Mismatch {
    /// The steps into the needle at which it differs, and the equal symbols that were compared.
    pub(crate) steps: usize,
    pub(crate) compared: usize,
    /// The distance to the next window that may match.
    pub(crate) shift: usize,
}

/// The state between two windows, for a needle that is not empty.
#[derive(Clone, Copy)]
pub(crate) struct TwoWay {
    factorization: Factorization,
    memory: usize,
}

impl TwoWay {
    #[inline]
    pub(crate) fn new(factorization: Factorization) -> Self {
        Self { factorization, memory: 0 }
    }

    /// Whether the next window must be the one that the last shift led to. A skip would void the
    /// memory, and comparing those symbols again is not linear.
    #[inline]
    pub(crate) fn remembers(&self) -> bool {
        self.memory > 0
    }

    #[inline]
    pub(crate) fn compare<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
    ) -> Result<(), Mismatch> {
        let (len, cut) = (query.needle.len(), self.factorization.critical_point());
        let memory = core::mem::take(&mut self.memory);
        let steps = first_mismatch::<D, T, E>(query, window, cut.max(memory)..len);
        if steps < len {
            return Err(Mismatch { steps, compared: steps - cut, shift: steps - cut + 1 });
        }
        let steps = first_mismatch::<D, T, E>(query, window, cut.min(memory)..cut);
        if steps < cut {
            let shift = self.shift_by_period(len);
            return Err(Mismatch { steps, compared: len - cut + steps, shift });
        }
        Ok(())
    }

    /// The shift to make once the right part has matched: one period.
    ///
    /// The windows then share `len - period` symbols, which are remembered if they reach past the
    /// cut. A shorter memory saves too little to be worth doing without the scan.
    #[inline]
    pub(crate) fn shift_by_period(&mut self, len: usize) -> usize {
        let (cut, period) = (self.factorization.critical_point(), self.factorization.period());
        self.memory = if len - period > cut { len - period } else { 0 };
        period
    }
}

/// The first of `steps` at which `window` differs from the needle, or the end of `steps`.
#[inline]
pub(super) fn first_mismatch<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
    steps: Range<usize>,
) -> usize {
    let (from, width) = (steps.start, steps.end - steps.start);
    let text = D::span(query.haystack, window + from, width);
    from + agreement::<D, T, E>(query.relation, text, D::span(query.needle, from, width))
}

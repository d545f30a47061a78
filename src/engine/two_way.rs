//! The two-way comparison of Crochemore and Perrin.
//!
//! The *cut* splits the needle at its leftmost critical point. A window is compared with the right part
//! first, and with the left part only if the right part matched. The needle `abbaabba` has its cut at 3
//! and the period 4:
//!
//! ```text
//! needle            a b b|a a b b a
//! one window        . . .|a a x . .             the right part fails after 2 symbols: shift by 2 + 1
//! another window    b b b|a a b b a             the left part fails: shift by the period
//! the window after          a b b|a . . . .     its first 4 symbols have just matched
//! ```
//!
//! The length of that matched prefix is the *memory*, and its symbols are not compared again. A
//! memory that does not reach past the cut is dropped, which costs at most the left part's comparisons.
//! `docs/algorithm.md` shows why each shift is safe, and why the total time is linear.

use core::ops::Range;

use crate::factorization::Factorization;
use crate::query::{Query, agreement};
use crate::symbol::{Direction, Equivalence};

/// Why a window does not match, and what follows from that.
pub(super) struct Mismatch {
    /// The number of steps into the needle at which the window differs.
    pub(super) steps: usize,
    /// The number of symbols that were found or remembered to be equal before that.
    pub(super) compared: usize,
    /// The distance to the next window that may match.
    pub(super) shift: usize,
}

/// The state of two-way search between two windows, for a needle that is not empty.
#[derive(Clone, Copy)]
pub(super) struct TwoWay {
    factorization: Factorization,
    /// The length of the next window's prefix that is sure to match.
    memory: usize,
}

impl TwoWay {
    #[inline]
    pub(super) fn new(factorization: Factorization) -> Self {
        Self { factorization, memory: 0 }
    }

    /// Returns whether there is a memory. If so, the caller must verify exactly the window that the last
    /// shift led to, and may not scan past it. The memory would be wrong for any other window, and
    /// dropping it would mean comparing its symbols again, which is not linear.
    #[inline]
    pub(super) fn has_memory(&self) -> bool {
        self.memory > 0
    }

    /// Compares `window` with the needle.
    #[inline]
    pub(super) fn verify<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
    ) -> Result<(), Mismatch> {
        let len: usize = query.needle.len();
        let cut: usize = self.factorization.critical_point();
        let memory: usize = core::mem::take(&mut self.memory);
        debug_assert!(cut < len && memory < len, "the right part must have a symbol to compare");

        let right_part: Range<usize> = cut.max(memory)..len;
        let steps: usize = first_mismatch::<D, T, E>(query, window, right_part);
        if steps < len {
            let compared: usize = steps - cut;
            return Err(Mismatch { steps, compared, shift: compared + 1 });
        }

        let left_part: Range<usize> = cut.min(memory)..cut;
        let steps: usize = first_mismatch::<D, T, E>(query, window, left_part);
        if steps < cut {
            let shift: usize = self.shift_by_period(len);
            return Err(Mismatch { steps, compared: len - cut + steps, shift });
        }
        Ok(())
    }

    /// Returns the shift to make after the right part has matched, which is one period, and sets the
    /// memory for the window that this shift leads to.
    #[inline]
    pub(super) fn shift_by_period(&mut self, len: usize) -> usize {
        let period: usize = self.factorization.period();
        let overlap: usize = len - period;
        // A memory keeps the scan from running. One that does not reach past the cut saves too little.
        self.memory = if overlap > self.factorization.critical_point() { overlap } else { 0 };
        period
    }
}

/// Returns the first of `steps` at which `window` differs from the needle, or else the end of `steps`.
#[inline]
pub(super) fn first_mismatch<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
    steps: Range<usize>,
) -> usize {
    let len: usize = steps.end - steps.start;
    let text: &[T] = D::span(query.haystack, window + steps.start, len);
    let expected: &[T] = D::span(query.needle, steps.start, len);
    steps.start + agreement::<D, T, E>(query.relation, text, expected)
}

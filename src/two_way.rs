//! The two-way matcher of Crochemore and Perrin.
//!
//! The *cut* splits the needle at a critical point that is less than the needle's period. A window
//! is compared with the right part first, and with the left part only if the right part matched.
//! The needle `abbaabba` has its cut at 3 and the period 4:
//!
//! ```text
//! needle           a b b|a a b b a
//! one window       . . .|a a x . .            the right part fails after 2 symbols: shift by 2 + 1
//! another window   b b b|a a b b a            the left part fails: shift by the period
//! the window after         a b b|a . . . .    its first 4 symbols have just matched
//! ```
//!
//! The length of that matched prefix is the *memory*, and its symbols are not compared again. A
//! memory that does not reach past the cut is dropped, which costs at most the left part's
//! comparisons. `docs/algorithm.md` shows why each shift is safe, and why the total time is linear.
//!
//! The matcher sees no symbols, and asks its caller where a window differs from the needle. So it
//! serves the [search for one needle](crate::finder) as well as the searches inside
//! [`factorization`](crate::factorization).

use core::iter;
use core::ops::Range;

/// Why a window does not match, and what follows from that.
pub(crate) struct Mismatch {
    /// The number of steps into the needle at which the window differs.
    pub(crate) steps: usize,
    /// The number of symbols that were found or remembered to be equal before that.
    pub(crate) compared: usize,
    /// The distance to the next window that may match.
    pub(crate) shift: usize,
}

/// The state of two-way search between two windows, for a needle that is not empty.
#[derive(Clone, Copy)]
pub(crate) struct TwoWay {
    /// The length of the left part.
    cut: usize,
    /// The needle's period, or what [`with_long_period`](Self::with_long_period) puts in its place.
    period: usize,
    /// The length of the next window's prefix that is sure to match.
    memory: usize,
}

impl TwoWay {
    /// Makes a matcher for a needle whose least period is known.
    #[inline]
    pub(crate) fn new(cut: usize, period: usize) -> Self {
        Self { cut, period, memory: 0 }
    }

    /// Makes a matcher for a needle of `len` symbols, whose period is only known to exceed both
    /// parts.
    ///
    /// A shift by one more than the longer part is then safe. It is more than half of the needle,
    /// so the search stays linear, and it leaves no overlap that reaches past the cut, so there is
    /// never a memory.
    #[inline]
    pub(crate) fn with_long_period(cut: usize, len: usize) -> Self {
        let longer_part = cut.max(len - cut);
        // Only an unlawful `==` makes a part as long as the needle.
        Self::new(cut, len.min(longer_part + 1))
    }

    /// Returns the length of the left part.
    #[inline]
    pub(crate) fn cut(&self) -> usize {
        self.cut
    }

    /// Returns whether there is a memory. If so, the caller must verify exactly the window that the
    /// last shift led to, and may not scan past it. The memory would be wrong for any other window,
    /// and dropping it would mean comparing its symbols again, which is not linear.
    #[inline]
    pub(crate) fn has_memory(&self) -> bool {
        self.memory > 0
    }

    /// Compares a window with a needle of `len` symbols.
    ///
    /// `first_mismatch` must return the first of the given steps at which the two differ, or else
    /// the end of those steps.
    #[inline]
    pub(crate) fn verify(
        &mut self,
        len: usize,
        first_mismatch: impl Fn(Range<usize>) -> usize,
    ) -> Result<(), Mismatch> {
        let cut = self.cut;
        let memory = core::mem::take(&mut self.memory);
        debug_assert!(cut < len && memory < len, "the right part must have a symbol to compare");

        let right_part = cut.max(memory)..len;
        let steps = first_mismatch(right_part);
        if steps < len {
            let compared = steps - cut;
            return Err(Mismatch { steps, compared, shift: compared + 1 });
        }

        let left_part = cut.min(memory)..cut;
        let steps = first_mismatch(left_part);
        if steps < cut {
            let shift = self.shift_by_period(len);
            return Err(Mismatch { steps, compared: len - cut + steps, shift });
        }
        Ok(())
    }

    /// Returns the shift to make after the right part has matched, which is one period, and sets
    /// the memory for the window that this shift leads to.
    #[inline]
    pub(crate) fn shift_by_period(&mut self, len: usize) -> usize {
        let overlap = len - self.period;
        // A memory keeps the scan from running. One that does not reach past the cut saves too
        // little.
        self.memory = if overlap > self.cut { overlap } else { 0 };
        self.period
    }

    /// Yields each of `windows` that matches a needle of `len` symbols. This is the whole search,
    /// with no scan in front of it.
    ///
    /// `same(i, k)` compares symbol `i` of the text with symbol `k` of the needle.
    #[inline]
    pub(crate) fn matches(
        mut self,
        len: usize,
        mut windows: Range<usize>,
        same: impl Fn(usize, usize) -> bool,
    ) -> impl Iterator<Item = usize> {
        iter::from_fn(move || {
            while !windows.is_empty() {
                let window = windows.start;
                let first_mismatch = |steps: Range<usize>| {
                    steps.clone().find(|&k| !same(window + k, k)).unwrap_or(steps.end)
                };
                match self.verify(len, first_mismatch) {
                    Ok(()) => {
                        windows.start += self.shift_by_period(len);
                        return Some(window);
                    }
                    Err(mismatch) => windows.start += mismatch.shift,
                }
            }
            None
        })
    }
}

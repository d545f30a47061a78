//! The inputs of a search, and what can be known about them before the search starts.
//!
//! A [`Query`] holds the inputs of a search for one needle. A *window* is a part of the haystack that is as
//! long as the needle. Windows are numbered by the steps that lead to them in the direction of reading.
//! For a needle of three symbols in `abcde`:
//!
//! ```text
//! window       starts at index   Forward number   Backward number
//! a b c . .    0                 0                2
//! . b c d .    1                 1                1
//! . . c d e    2                 2                0
//! ```
//!
//! Only searches for one needle use [`plan`]. The other modules serve sets too.
//!
//! | module | contents |
//! | --- | --- |
//! | [`needle`] | a needle that is borrowed or owned |
//! | [`plan`] | what a finder computes from its needle in advance |
//! | [`gaps`] | the parts between matches, for `split` and `replace` |
//!
//! The functions of this file that a search calls are `#[inline(always)]`, so that the query stays in
//! registers and a debug build does not pay for a call.

pub(crate) mod gaps;
mod needle;
mod plan;

use core::fmt;

pub(crate) use needle::Needle;
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
pub(crate) use needle::Shared;
pub(crate) use plan::Plan;

use crate::symbol::{Direction, Equivalence, Exact, byte_match_is_exact, bytes};
use crate::vector::LANES;

/// The maximum length of a [short](Query::is_short) needle whose symbols kernels cannot search.
///
/// With a larger value, each candidate could cost more comparisons. With a smaller value, more needles
/// would need the verifier.
pub(crate) const MAX_SHORT_SYMBOLS: usize = 8;

/// A haystack, a needle, and how their symbols compare.
pub(crate) struct Query<'h, 'n, T, E> {
    /// The slice to search in.
    pub(crate) haystack: &'h [T],
    /// The slice to search for.
    pub(crate) needle: &'n [T],
    /// The test of whether two symbols are the same.
    pub(crate) relation: &'n E,
    /// What a finder computed from the needle, or `None` if the needle was not prepared.
    pub(crate) plan: Option<&'n Plan>,
}

/// Returns the number of windows of `haystack`, for code that has the two slices but no [`Query`].
///
/// The caller must guarantee that the needle fits in the haystack. It must also rule out an empty needle in
/// `usize::MAX` zero-sized symbols, for which the count overflows.
#[inline(always)]
pub(crate) fn window_count<T>(haystack: &[T], needle: &[T]) -> usize {
    haystack.len() - needle.len() + 1
}

impl<'h, 'n, T> Query<'h, 'n, T, Exact> {
    /// Returns a query that compares symbols with `==`, and that has no plan for its needle.
    #[inline(always)]
    pub(crate) fn unprepared(haystack: &'h [T], needle: &'n [T]) -> Self {
        Self { haystack, needle, relation: &Exact, plan: None }
    }
}

impl<T, E> Query<'_, '_, T, E> {
    /// Returns the number of windows.
    ///
    /// The caller must guarantee that the needle fits in the haystack, as for [`window_count`].
    #[inline(always)]
    pub(crate) fn windows(&self) -> usize {
        window_count(self.haystack, self.needle)
    }

    /// Returns the number of the last window, or `None` if the needle is longer than the haystack.
    #[inline(always)]
    pub(crate) fn last_window(&self) -> Option<usize> {
        self.haystack.len().checked_sub(self.needle.len())
    }

    /// Returns the index at which the window with the number `window` starts.
    ///
    /// The caller must pass a window that fits in the haystack.
    #[inline(always)]
    pub(crate) fn start<D: Direction>(&self, window: usize) -> usize {
        D::index(self.haystack.len(), window, self.needle.len())
    }

    /// Returns whether every window is known to match, because the needle is empty or the symbols are
    /// zero-sized. A zero-sized type has only one value, and its slices can be too long to loop over.
    #[inline(always)]
    pub(crate) fn is_trivial(&self) -> bool {
        size_of::<T>() == 0 || self.needle.is_empty()
    }
}

impl<'h, 'n, T, E: Equivalence<T>> Query<'h, 'n, T, E> {
    /// Returns the bytes of the haystack and the bytes of the needle, if kernels can search them.
    #[inline(always)]
    pub(crate) fn bytes(&self) -> Option<(&'h [u8], &'n [u8])> {
        Some((bytes::<T, E>(self.haystack)?, bytes::<T, E>(self.needle)?))
    }

    /// Returns whether the needle is *short*. The scan compares a short needle whole, in constant time, and
    /// so reports matches instead of candidates.
    #[inline(always)]
    pub(crate) fn is_short(&self) -> bool {
        match bytes::<T, E>(self.needle) {
            Some(needle) => needle.len() <= LANES && byte_match_is_exact::<T, E>(),
            None => self.needle.len() <= MAX_SHORT_SYMBOLS,
        }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> Query<'_, '_, T, E> {
    /// Starts the `Debug` output of the public type `name`, with the needle and the relation as its first
    /// fields. The caller may add more fields, and must finish the output.
    pub(crate) fn describe<'a, 'f>(
        self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f> {
        let mut output: fmt::DebugStruct<'a, 'f> = formatter.debug_struct(name);
        output.field("needle", &self.needle).field("equivalence", self.relation);
        output
    }
}

// Deriving `Copy` and `Clone` would require them of `T` and `E`, to which a query only refers.
impl<T, E> Copy for Query<'_, '_, T, E> {}

impl<T, E> Clone for Query<'_, '_, T, E> {
    fn clone(&self) -> Self {
        *self
    }
}

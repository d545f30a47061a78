//! Splits a haystack at the matches of one needle, or replaces those matches.
//!
//! [`gaps`] does the work for every kind of finder, and takes matches as ranges. This file turns
//! the starts that a [`FindIter`] returns into those ranges. With the needle `", "`:
//!
//! ```text
//! haystack  "a, b, "
//! starts    1, 4
//! ranges    1..3, 4..6
//! pieces    0..1, 3..4, 6..6    that is "a", "b" and ""
//! ```

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::gaps::{self, Gaps};
use super::iter::FindIter;
use crate::symbol::{Equivalence, Exact};

/// Returns a copy of the haystack of `matches`, in which each match is replaced by `with`.
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
#[inline]
pub(super) fn replace<T: Clone, E: Equivalence<T>>(
    matches: FindIter<'_, '_, T, E>,
    with: &[T],
) -> Vec<T> {
    let haystack = matches.input.haystack;
    let needle_len = matches.input.needle.len();
    let replacements = matches.map(|start| (start..start + needle_len, with));
    gaps::replace(haystack, replacements, Vec::with_capacity, Vec::extend_from_slice)
}

/// An iterator over the pieces between matches.
///
/// It is returned by [`Finder::split`](crate::Finder::split) and
/// [`split_slice`](crate::SliceSearch::split_slice).
///
/// A whole iteration takes O(n + m) time.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Split<'h, 'n, T, E = Exact> {
    /// The matches that have not ended a piece yet.
    matches: FindIter<'h, 'n, T, E>,
    /// Tracks where the next piece starts, and whether the last piece has been returned.
    gaps: Gaps,
}

impl<'h, 'n, T, E> Split<'h, 'n, T, E> {
    /// Returns the pieces around `matches`. The caller must not have advanced `matches`.
    #[inline]
    pub(super) fn new(matches: FindIter<'h, 'n, T, E>) -> Self {
        Self { matches, gaps: Gaps::START }
    }

    /// Limits the split to `limit` pieces, of which the last is all the rest of the haystack.
    #[inline]
    pub(super) fn limited(self, limit: usize) -> SplitN<'h, 'n, T, E> {
        SplitN { split: self, pieces_left: limit }
    }
}

impl<'h, T, E: Equivalence<T>> Iterator for Split<'h, '_, T, E> {
    type Item = &'h [T];

    #[inline]
    fn next(&mut self) -> Option<&'h [T]> {
        let haystack = self.matches.input.haystack;
        let needle_len = self.matches.input.needle.len();
        let find_match = || self.matches.next().map(|start| start..start + needle_len);
        self.gaps.next(haystack, find_match)
    }

    #[inline(always)] // A call would copy the iterator.
    fn fold<B, F: FnMut(B, &'h [T]) -> B>(self, initial: B, combine: F) -> B {
        let haystack = self.matches.input.haystack;
        let needle_len = self.matches.input.needle.len();
        let range_of = |start| start..start + needle_len;
        self.gaps.fold(haystack, self.matches.map(range_of), initial, combine)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.gaps.size_hint(self.matches.size_hint())
    }
}

impl<T, E: Equivalence<T>> FusedIterator for Split<'_, '_, T, E> {}

impl<T, E> Clone for Split<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { matches: self.matches.clone(), gaps: self.gaps }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for Split<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matches
            .input
            .describe("Split", formatter)
            .field("position", &self.gaps.next_start)
            .finish()
    }
}

/// An iterator over a limited number of pieces between matches.
///
/// It is returned by [`Finder::splitn`](crate::Finder::splitn).
///
/// A whole iteration takes O(n) time.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SplitN<'h, 'n, T, E = Exact> {
    /// The same split without a limit.
    split: Split<'h, 'n, T, E>,
    /// The maximum number of pieces that may still be returned.
    pieces_left: usize,
}

impl<'h, T, E: Equivalence<T>> Iterator for SplitN<'h, '_, T, E> {
    type Item = &'h [T];

    #[inline]
    fn next(&mut self) -> Option<&'h [T]> {
        self.pieces_left = self.pieces_left.checked_sub(1)?;
        if self.pieces_left > 0 {
            return self.split.next();
        }
        // The last piece is all the rest of the haystack, as if there were no further match.
        self.split.gaps.next(self.split.matches.input.haystack, || None)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (lower, upper) = self.split.size_hint();
        (lower.min(self.pieces_left), Some(upper.unwrap_or(usize::MAX).min(self.pieces_left)))
    }
}

impl<T, E: Equivalence<T>> FusedIterator for SplitN<'_, '_, T, E> {}

impl<T, E> Clone for SplitN<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { split: self.split.clone(), pieces_left: self.pieces_left }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for SplitN<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut output = self.split.matches.input.describe("SplitN", formatter);
        output
            .field("position", &self.split.gaps.next_start)
            .field("left", &self.pieces_left)
            .finish()
    }
}

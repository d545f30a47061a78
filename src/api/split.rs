//! The pieces of a haystack that lie between matches.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::iter::FindIter;
use crate::query::gaps::{self, Gaps};
use crate::symbol::{Equivalence, Exact};

/// A copy of the haystack in which `with` stands for each of `matches`.
#[inline]
pub(super) fn replace<T: Clone, E: Equivalence<T>>(
    matches: FindIter<'_, '_, T, E>,
    with: &[T],
) -> Vec<T> {
    let (haystack, len) = (matches.source.haystack, matches.source.needle.len());
    let matches = matches.map(|start| (start..start + len, with));
    gaps::replace(haystack, matches, Vec::with_capacity, Vec::extend_from_slice)
}

/// The pieces between matches. Made by [`Finder::split`](crate::Finder::split) and
/// [`split_slice`](crate::SliceSearch::split_slice).
///
/// A whole iteration takes O(n + m) time.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Split<'h, 'n, T, E = Exact> {
    matches: FindIter<'h, 'n, T, E>,
    gaps: Gaps,
}

impl<'h, 'n, T, E> Split<'h, 'n, T, E> {
    #[inline]
    pub(super) fn new(matches: FindIter<'h, 'n, T, E>) -> Self {
        Self { matches, gaps: Gaps::START }
    }

    #[inline]
    pub(super) fn limited(self, limit: usize) -> SplitN<'h, 'n, T, E> {
        SplitN { split: self, left: limit }
    }
}

impl<'h, T, E: Equivalence<T>> Iterator for Split<'h, '_, T, E> {
    type Item = &'h [T];

    #[inline]
    fn next(&mut self) -> Option<&'h [T]> {
        let (haystack, len) = (self.matches.source.haystack, self.matches.source.needle.len());
        self.gaps.next(haystack, || self.matches.next().map(|start| start..start + len))
    }

    #[inline(always)] // A call would copy the iterator.
    fn fold<B, F: FnMut(B, &'h [T]) -> B>(self, sum: B, add: F) -> B {
        let (haystack, len) = (self.matches.source.haystack, self.matches.source.needle.len());
        self.gaps.fold(haystack, self.matches.map(|start| start..start + len), sum, add)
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
        self.matches.source.describe("Split", formatter).field("position", &self.gaps.0).finish()
    }
}

/// A limited number of pieces between matches. Made by [`Finder::splitn`](crate::Finder::splitn).
///
/// A whole iteration takes O(n) time.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SplitN<'h, 'n, T, E = Exact> {
    split: Split<'h, 'n, T, E>,
    left: usize,
}

impl<'h, T, E: Equivalence<T>> Iterator for SplitN<'h, '_, T, E> {
    type Item = &'h [T];

    #[inline]
    fn next(&mut self) -> Option<&'h [T]> {
        self.left = self.left.checked_sub(1)?;
        if self.left > 0 {
            return self.split.next();
        }
        self.split.gaps.next(self.split.matches.source.haystack, || None)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (least, most) = self.split.size_hint();
        (least.min(self.left), Some(most.unwrap_or(usize::MAX).min(self.left)))
    }
}

impl<T, E: Equivalence<T>> FusedIterator for SplitN<'_, '_, T, E> {}

impl<T, E> Clone for SplitN<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { split: self.split.clone(), left: self.left }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for SplitN<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut output = self.split.matches.source.describe("SplitN", formatter);
        output.field("position", &self.split.gaps.0).field("left", &self.left).finish()
    }
}

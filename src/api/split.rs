//! The pieces of a haystack that lie between matches.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::iter::Search;
use crate::symbol::{Equivalence, Exact, Forward};

/// What lies either side of the `len` symbols at `start`.
#[inline]
pub(super) fn around<T>(haystack: &[T], start: usize, len: usize) -> (&[T], &[T]) {
    (&haystack[..start], &haystack[start + len..])
}

/// The pieces between matches. Made by [`Finder::split`](crate::Finder::split) and
/// [`split_slice`](crate::SliceSearch::split_slice).
///
/// A whole iteration takes O(n + m) time.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Split<'h, 'n, T, E = Exact> {
    search: Search<'h, 'n, T, E>,
    /// Where the next piece starts; `None` after the last.
    start: Option<usize>,
}

impl<'h, 'n, T, E: Equivalence<T>> Split<'h, 'n, T, E> {
    #[inline]
    pub(super) fn new(search: Search<'h, 'n, T, E>) -> Self {
        Self { search, start: Some(0) }
    }

    #[inline]
    pub(super) fn limited(self, limit: usize) -> SplitN<'h, 'n, T, E> {
        SplitN { split: self, left: limit }
    }

    pub(super) fn join(mut self, separator: &[T]) -> Vec<T>
    where
        T: Clone,
    {
        // Growing would copy all again, so there is room for a few longer replacements.
        let (len, may_grow) =
            (self.search.query.haystack.len(), separator.len() > self.search.query.needle.len());
        let mut joined =
            Vec::with_capacity(if may_grow { len.saturating_add(len / 8) } else { len });
        while let Some(piece) = self.next() {
            joined.extend_from_slice(piece);
            if self.start.is_some() {
                joined.extend_from_slice(separator);
            }
        }
        joined
    }

    fn rest(&mut self) -> Option<&'h [T]> {
        Some(&self.search.query.haystack[self.start.take()?..])
    }
}

impl<'h, T, E: Equivalence<T>> Iterator for Split<'h, '_, T, E> {
    type Item = &'h [T];

    #[inline]
    fn next(&mut self) -> Option<&'h [T]> {
        let start = self.start?;
        let Some(end) = self.search.next::<Forward>() else { return self.rest() };
        self.start = Some(end + self.search.query.needle.len());
        Some(&self.search.query.haystack[start..end])
    }

    #[inline(always)] // A call would copy the iterator.
    fn fold<B, F: FnMut(B, &'h [T]) -> B>(mut self, sum: B, mut add: F) -> B {
        let (Some(start), query) = (self.start, self.search.query) else { return sum };
        let (sum, start) = self.search.fold::<Forward, _>((sum, start), |(sum, start), end| {
            (add(sum, &query.haystack[start..end]), end + query.needle.len())
        });
        add(sum, &query.haystack[start..])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        if self.start.is_none() {
            return (0, Some(0));
        }
        let (least, most) = self.search.size_hint();
        (least.saturating_add(1), most.and_then(|most| most.checked_add(1)))
    }
}

impl<T, E: Equivalence<T>> FusedIterator for Split<'_, '_, T, E> {}

impl<T, E> Clone for Split<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { search: self.search.clone(), start: self.start }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for Split<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.search.query.describe("Split", formatter).field("position", &self.start).finish()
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
        if self.left == 0 { self.split.rest() } else { self.split.next() }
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
        let mut output = self.split.search.query.describe("SplitN", formatter);
        output.field("position", &self.split.start).field("left", &self.left).finish()
    }
}

//! [`Match`].

use core::ops::Range;

/// The place where a needle of a [`FinderSet`](crate::FinderSet) or a [`TextSet`](crate::TextSet)
/// occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    /// The needle's place in the list that the set was made from.
    pub(super) needle: usize,
    /// The offset of the first symbol.
    pub(super) start: usize,
    /// The offset just past the last symbol.
    pub(super) end: usize,
}

impl Match {
    /// Returns the needle's place in the list that the set was made from.
    #[inline]
    #[must_use]
    pub fn needle(&self) -> usize {
        self.needle
    }

    /// Returns the offset of the match's first symbol.
    #[inline]
    #[must_use]
    pub fn start(&self) -> usize {
        self.start
    }

    /// Returns the offset just past the match's last symbol.
    #[inline]
    #[must_use]
    pub fn end(&self) -> usize {
        self.end
    }

    /// Returns the range from the match's start to its end.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// Returns the length of the match in the haystack, which is never 0.
    #[inline]
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "a match is never empty")]
    pub fn len(&self) -> usize {
        self.end - self.start
    }
}

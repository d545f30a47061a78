//! What a set finds, and which of its matches it gives.

use core::ops::Range;

/// Where one of the needles of a [`FinderSet`](crate::FinderSet) or a [`TextSet`](crate::TextSet)
/// occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    pub(super) needle: usize,
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Match {
    /// The needle's place in the list that the set was made from.
    #[inline]
    #[must_use]
    pub fn needle(&self) -> usize {
        self.needle
    }

    /// The offset of the match's first symbol.
    #[inline]
    #[must_use]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset just past its last symbol.
    #[inline]
    #[must_use]
    pub fn end(&self) -> usize {
        self.end
    }

    /// From its start to its end.
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// Which matches a [`FinderSet`](crate::FinderSet) or a [`TextSet`](crate::TextSet) gives. They
/// never overlap, and of equal needles the first listed wins.
///
/// | needles | haystack | `Longest` | `Earliest` | `Covering` |
/// | --- | --- | --- | --- | --- |
/// | `abcd`, `bc` | `abcd` | 0..4 | 1..3 | 0..4 |
/// | `abc`, `cde` | `abcde` | 0..3 | 0..3 | 0..3, 3..5 |
/// | `aaa` | `aaaaaa` | 0..3, 3..6 | 0..3, 3..6 | 0..3, 3..5, 5..6 |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchKind {
    /// The leftmost match after the last, and the longest of those: for tokens and replacing.
    #[default]
    Longest,
    /// The first to end after the last, and the longest of those: for stop sequences, prompts and
    /// line ends. A splitter gives it from the push that brings its last symbol.
    Earliest,
    /// Matches that together cover each symbol of each occurrence: for masking secrets.
    ///
    /// If occurrences start before the end of the last match and end after it, the next match is the
    /// one that ends last, then the longest, cut to start at that end. Otherwise it is as `Longest`.
    ///
    /// Keep a set of secrets out of logs: [`Debug`] prints its needles, and for a splitter also the
    /// input that is held back.
    Covering,
}

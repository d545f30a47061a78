//! [`Match`], which a set finds, and [`MatchKind`], which chooses among overlapping occurrences.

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

/// Which matches a [`FinderSet`](crate::FinderSet) or a [`TextSet`](crate::TextSet) reports. The
/// matches never overlap, and of equal needles the first listed wins.
///
/// | needles | haystack | `Longest` | `Earliest` | `Covering` | `FirstListed` |
/// | --- | --- | --- | --- | --- | --- |
/// | `abcd`, `bc` | `abcd` | 0..4 | 1..3 | 0..4 | 0..4 |
/// | `abc`, `cde` | `abcde` | 0..3 | 0..3 | 0..3, 3..5 | 0..3 |
/// | `aaa` | `aaaaaa` | 0..3, 3..6 | 0..3, 3..6 | 0..3, 3..5, 5..6 | 0..3, 3..6 |
/// | `ab`, `a`, `abc` | `abc` | 0..3 | 0..1 | 0..3 | 0..2 |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchKind {
    /// After the previous match, takes the occurrence that starts first, and the longest if several
    /// do. Use it for tokens and for replacing.
    #[default]
    Longest,
    /// After the previous match, takes the occurrence that ends first, and the longest if several
    /// do. Use it for stop sequences, prompts and line ends. A splitter yields such a match from
    /// the push that brings its last symbol, unless the next character must show that it is a whole
    /// word.
    Earliest,
    /// Takes matches that together cover each symbol of each occurrence. Use it for masking
    /// secrets.
    ///
    /// If occurrences start before the end of the previous match and end after it, the next match
    /// is the occurrence that ends last, and the longest if several do. It is trimmed to start
    /// where the previous match ends. Otherwise the next match is that of `Longest`.
    ///
    /// Keep a set of secrets out of logs: [`Debug`] prints its needles, and for a splitter also the
    /// pending input.
    Covering,
    /// After the previous match, takes the occurrence that starts first, and the first listed if
    /// several do. Use it for priorities, as in an alternation of a regex.
    FirstListed,
}

//! Which matches a set gives.

use super::trie::{Inner, Needles, Trie};
use crate::engine::Shared;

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

/// A kind, with what a walk needs for it.
#[derive(Clone, Default)]
pub(crate) enum Rule {
    #[default]
    Longest,
    /// For each needle, the first to end within it.
    Earliest(Shared<[Inner]>),
    Covering,
}

impl Rule {
    pub(crate) fn changed<N: Needles>(
        &self,
        kind: MatchKind,
        trie: &Trie,
        needles: impl FnOnce() -> N,
    ) -> Self {
        match kind {
            _ if kind == self.kind() => self.clone(),
            MatchKind::Longest => Self::Longest,
            MatchKind::Earliest => Self::Earliest(trie.first_to_end(&needles()).collect()),
            MatchKind::Covering => Self::Covering,
        }
    }

    #[inline]
    pub(crate) fn kind(&self) -> MatchKind {
        match self {
            Self::Longest => MatchKind::Longest,
            Self::Earliest(_) => MatchKind::Earliest,
            Self::Covering => MatchKind::Covering,
        }
    }
}

//! The private form of a [`MatchKind`], which also holds the table that a cursor needs for it.
//!
//! A table is built only when its kind is chosen. That of `Earliest` takes about as long as the trie.

use super::matches::MatchKind;
use super::trie::{InnerMatch, Needles, Trie, WholeWords};
use crate::finder::Shared;

/// The way in which a set chooses among the needles that match.
#[derive(Clone, Default)]
pub(crate) enum Rule {
    /// The rule of [`MatchKind::Longest`].
    #[default]
    Longest,
    /// The rule of [`MatchKind::Earliest`]. Entry `i` of the table is the needle that ends first
    /// inside needle `i`. With `abcd` and `bc`, the entry for `abcd` is `bc`, which ends at depth 3.
    Earliest(Shared<[InnerMatch]>),
    /// The rule of [`MatchKind::Covering`].
    Covering,
    /// The rule of [`MatchKind::FirstListed`]. Entry `i` of the table is the first listed of the needles
    /// that match where needle `i` is the longest match. With `ab` and `abc`, both entries are `ab`.
    FirstListed(Shared<[u32]>),
}

impl Rule {
    /// Returns the rule for `kind`, for a set with `trie` and perhaps with whole `words`.
    ///
    /// `needles` is called only if the needles must be searched. It must return the needles of `trie`.
    pub(crate) fn new<N: Needles>(
        kind: MatchKind,
        trie: &Trie,
        words: Option<&WholeWords>,
        needles: impl FnOnce() -> N,
    ) -> Self {
        match kind {
            MatchKind::Longest => Self::Longest,
            MatchKind::Earliest => Self::Earliest(trie.first_to_end(&needles(), words).collect()),
            MatchKind::Covering => Self::Covering,
            MatchKind::FirstListed => {
                let first_listed = |needle: usize| trie.first_listed_prefix(needle, words) as u32;
                Self::FirstListed((0..trie.count()).map(first_listed).collect())
            }
        }
    }

    /// Returns whether the rule takes a needle at the leftmost start, and goes on at that needle's end.
    #[inline]
    pub(crate) fn is_leftmost(&self) -> bool {
        matches!(self, Self::Longest | Self::FirstListed(_))
    }

    /// Returns the match kind that this rule implements.
    #[inline]
    pub(crate) fn kind(&self) -> MatchKind {
        match self {
            Self::Longest => MatchKind::Longest,
            Self::Earliest(_) => MatchKind::Earliest,
            Self::Covering => MatchKind::Covering,
            Self::FirstListed(_) => MatchKind::FirstListed,
        }
    }
}

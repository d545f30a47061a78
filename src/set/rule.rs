//! The private form of a [`MatchKind`], which also holds the table that a cursor needs for it.
//!
//! Only `Earliest` has a table. It takes about as long to build as the trie, so it is built only
//! when that kind is chosen.

use super::matches::MatchKind;
use super::trie::{InnerMatch, Needles, Trie};
use crate::query::Shared;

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
}

impl Rule {
    /// Returns the rule for `kind`, which shares this rule's table if the kind is the same.
    ///
    /// `needles` is called only if a table must be built. It must return the needles of `trie`.
    pub(crate) fn with_kind<N: Needles>(
        &self,
        kind: MatchKind,
        trie: &Trie,
        needles: impl FnOnce() -> N,
    ) -> Self {
        if kind == self.kind() {
            return self.clone();
        }
        match kind {
            MatchKind::Longest => Self::Longest,
            MatchKind::Earliest => Self::Earliest(trie.first_to_end(&needles()).collect()),
            MatchKind::Covering => Self::Covering,
        }
    }

    /// Returns the match kind that this rule implements.
    #[inline]
    pub(crate) fn kind(&self) -> MatchKind {
        match self {
            Self::Longest => MatchKind::Longest,
            Self::Earliest(_) => MatchKind::Earliest,
            Self::Covering => MatchKind::Covering,
        }
    }
}

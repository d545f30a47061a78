//! A match kind, with the table that a cursor needs for it.

use super::matches::MatchKind;
use super::trie::{Inner, Needles, Trie};
use crate::query::Shared;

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

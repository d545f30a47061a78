//! The private form of a [`MatchKind`], which also holds the table that a cursor needs for it.
//!
//! A table is built only when its kind is chosen. That of `Earliest` takes about as long as the
//! trie.

use super::matches::MatchKind;
use super::trie::WordText;
use super::trie::{Needles, Trie, WholeWords, ZBox};
use crate::finder::Shared;
use crate::symbol::CLOSED;
use alloc::vec::Vec;

/// The way in which a set chooses among the needles that match.
#[derive(Clone, Default)]
pub(crate) enum Rule {
    /// The rule of [`MatchKind::Longest`].
    #[default]
    Longest,
    /// The rule of [`MatchKind::Earliest`]. Entry `i` of the table is the needle that ends first
    /// inside needle `i`. With `abcd` and `bc`, the entry for `abcd` is `bc`, which ends at depth
    /// 3.
    Earliest(Shared<[InnerMatch]>),
    /// The rule of [`MatchKind::Covering`].
    Covering,
    /// The rule of [`MatchKind::FirstListed`]. Entry `i` of the table is the first listed of the
    /// needles that match where needle `i` is the longest match. With `ab` and `abc`, both entries
    /// are `ab`.
    FirstListed(Shared<[u32]>),
}

impl Rule {
    /// Returns the rule for `kind`, for a set with `trie` and perhaps with whole `words`.
    ///
    /// `needles` is called only if the needles must be searched. It must return the needles of
    /// `trie`.
    pub(crate) fn new<N: Needles>(
        kind: MatchKind,
        trie: &Trie,
        words: Option<&WholeWords>,
        needles: impl FnOnce() -> N,
    ) -> Self {
        match kind {
            MatchKind::Longest => Self::Longest,
            MatchKind::Earliest => Self::Earliest(first_to_end(trie, &needles(), words).collect()),
            MatchKind::Covering => Self::Covering,
            MatchKind::FirstListed => {
                let first_listed = |needle| trie.first_listed_prefix(needle, words) as u32;
                Self::FirstListed((0..trie.count()).map(first_listed).collect())
            }
        }
    }

    /// Returns whether the rule takes a needle at the leftmost start, and goes on at that needle's
    /// end.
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

/// A match of one needle within an outer needle, which may be the same needle.
#[derive(Clone, Copy)]
pub(crate) struct InnerMatch {
    /// The needle that matches.
    pub(crate) needle: usize,
    /// The number of symbols of the outer needle up to the end of the match.
    pub(crate) end: usize,
}

/// Returns, for each needle in the order of the list, the match within it that ends first. Of
/// matches that end together, the longest is returned.
///
/// A search for the earliest match wants the match that ends first, which may start in the middle
/// of a path. A path is a prefix of a needle, so the answer for that needle serves every path along
/// it that is deep enough.
///
/// With the needles `abcd` and `bc`, the first to end within `abcd` is `bc`, after 3 symbols. So a
/// path along `abcd` contains a match exactly if its depth is at least 3.
///
/// If only whole words match, an occurrence that cuts a word of the outer needle is left out. That
/// is right for any text that agrees with the outer needle around the occurrence. The text may
/// differ where a path ends, so a search must still look there.
fn first_to_end(
    trie: &Trie,
    needles: &impl Needles,
    words: Option<&WholeWords>,
) -> impl Iterator<Item = InnerMatch> {
    let shortest_prefixes: Vec<usize> =
        (0..trie.count()).map(|needle| trie.shortest_prefix(needle, words)).collect();
    (0..trie.count()).map(move |outer| {
        let outer_words = words.map(|words| words.in_text(trie.text_of(outer), CLOSED));
        first_to_end_within(trie, needles, outer, outer_words, &shortest_prefixes)
    })
}

/// Searches the needle `outer` as a text, and returns the match that ends first. If only whole
/// words match, `outer_words` must be that text. `shortest_prefixes` must hold the [shortest
/// prefix](Trie::shortest_prefix) of each needle.
#[inline(always)] // The function is the body of a loop over all needles.
fn first_to_end_within(
    trie: &Trie,
    needles: &impl Needles,
    outer: usize,
    outer_words: Option<WordText<'_>>,
    shortest_prefixes: &[usize],
) -> InnerMatch {
    let shortest_at = |offset, longest| {
        let needle = shortest_prefixes[longest];
        InnerMatch { needle, end: offset + trie.len_of(needle) }
    };
    let mut z_box = ZBox::default();
    let mut longest_at = |offset| {
        let follow = |from| needles.follow(trie, outer, from);
        let path = z_box.path(trie, offset, |range| range.len(), follow);
        let longest = trie.longest_on(path)?;
        match outer_words {
            Some(words) if words.cuts(offset) => None,
            Some(words) => words.longest_whole(longest, offset + trie.len_of(longest)),
            None => Some(longest),
        }
    };

    let mut first = shortest_at(0, outer);
    let mut offset = 1;
    // The search stops where not even the shortest needle could end before `first` does.
    while offset < first.end.saturating_sub(trie.shortest) {
        if let Some(longest) = longest_at(offset) {
            let shortest = shortest_at(offset, longest);
            if shortest.end < first.end {
                first = shortest;
            }
        }
        offset += 1;
    }
    first
}

//! Finds, for each needle, the first needle that ends within it.
//!
//! A search for the earliest match wants the match that ends first, which may start in the middle
//! of a path. A path is a prefix of a needle, so the answer for that needle serves every path along
//! it that is deep enough.
//!
//! With the needles `abcd` and `bc`, the first to end within `abcd` is `bc`, after 3 symbols. So a
//! path along `abcd` contains a match exactly if its depth is at least 3.
//!
//! If only whole words match, an occurrence that cuts a word of the outer needle is left out. That is
//! right for any text that agrees with the outer needle around the occurrence. The text may differ where a
//! path ends, so a search must still [look there](crate::set::choice).

use alloc::vec::Vec;
use core::ops::Range;

use super::Trie;
use super::needles::Needles;
use super::path::Path;
use super::whole_words::{WholeWords, WordText};
use super::z_box::ZBox;
use crate::symbol::CLOSED;

/// A match of one needle within an outer needle, which may be the same needle.
#[derive(Clone, Copy)]
pub(crate) struct InnerMatch {
    /// The needle that matches.
    pub(crate) needle: usize,
    /// The number of symbols of the outer needle up to the end of the match.
    pub(crate) end: usize,
}

impl Trie {
    /// Returns, for each needle in the order of the list, the match within it that ends first. Of
    /// matches that end together, the longest is returned.
    pub(crate) fn first_to_end(
        &self,
        needles: &impl Needles,
        words: Option<&WholeWords>,
    ) -> impl Iterator<Item = InnerMatch> {
        let shortest_prefixes: Vec<usize> =
            (0..self.count()).map(|needle: usize| self.shortest_prefix(needle, words)).collect();
        (0..self.count()).map(move |outer: usize| {
            let outer_words: Option<WordText<'_>> =
                words.map(|words: &WholeWords| words.in_text(self.text_of(outer), CLOSED));
            self.first_to_end_within(needles, outer, outer_words, &shortest_prefixes)
        })
    }

    /// Searches the needle `outer` as a text, and returns the match that ends first. If only whole words
    /// match, `outer_words` must be that text. `shortest_prefixes` must hold the
    /// [shortest prefix](Self::shortest_prefix) of each needle.
    #[inline(always)] // The function is the body of a loop over all needles.
    fn first_to_end_within(
        &self,
        needles: &impl Needles,
        outer: usize,
        outer_words: Option<WordText<'_>>,
        shortest_prefixes: &[usize],
    ) -> InnerMatch {
        let shortest_at = |offset: usize, longest: usize| {
            let needle: usize = shortest_prefixes[longest];
            InnerMatch { needle, end: offset + self.len_of(needle) }
        };
        let mut z_box: ZBox = ZBox::default();
        let mut longest_at = |offset: usize| {
            let follow = |from: Path| needles.follow(self, outer, from);
            let path: Path = z_box.path(self, offset, |range: Range<usize>| range.len(), follow);
            let longest: usize = self.longest_on(path)?;
            match outer_words {
                Some(words) if words.cuts(offset) => None,
                Some(words) => words.longest_whole(longest, offset + self.len_of(longest)),
                None => Some(longest),
            }
        };

        let mut first: InnerMatch = shortest_at(0, outer);
        let mut offset: usize = 1;
        // The search stops where not even the shortest needle could end before `first` does.
        while offset < first.end.saturating_sub(self.shortest) {
            if let Some(longest) = longest_at(offset) {
                let shortest: InnerMatch = shortest_at(offset, longest);
                if shortest.end < first.end {
                    first = shortest;
                }
            }
            offset += 1;
        }
        first
    }
}

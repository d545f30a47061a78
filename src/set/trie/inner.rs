//! Finds, for each needle, the first needle that ends within it.
//!
//! A search for the earliest match wants the match that ends first, which may start in the middle
//! of a path. A path is a prefix of a needle, so the answer for that needle serves every path along
//! it that is deep enough.
//!
//! With the needles `abcd` and `bc`, the first to end within `abcd` is `bc`, after 3 symbols. So a
//! path along `abcd` contains a match exactly if its depth is at least 3.

use alloc::vec::Vec;
use core::ops::Range;

use super::Trie;
use super::needles::Needles;
use super::node::NONE;
use super::path::Path;
use super::z_box::ZBox;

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
    pub(crate) fn first_to_end(&self, needles: &impl Needles) -> impl Iterator<Item = InnerMatch> {
        let shortest_prefixes: Vec<InnerMatch> =
            (0..self.count()).map(|needle: usize| self.shortest_prefix(needle)).collect();
        (0..self.count())
            .map(move |outer: usize| self.first_to_end_within(needles, outer, &shortest_prefixes))
    }

    /// Returns the shortest needle that is a prefix of `outer`, which may be `outer` itself.
    #[inline(always)] // The function is the body of a loop over all needles.
    fn shortest_prefix(&self, outer: usize) -> InnerMatch {
        let mut needle: usize = outer;
        while self.members[needle].shorter != NONE {
            needle = self.members[needle].shorter as usize;
        }
        InnerMatch { needle, end: self.len_of(needle) }
    }

    /// Searches the needle `outer` as a text, and returns the match that ends first.
    /// `shortest_prefixes` must hold the [shortest prefix](Self::shortest_prefix) of each needle.
    #[inline(always)] // The function is the body of a loop over all needles.
    fn first_to_end_within(
        &self,
        needles: &impl Needles,
        outer: usize,
        shortest_prefixes: &[InnerMatch],
    ) -> InnerMatch {
        let mut first: InnerMatch = shortest_prefixes[outer];
        let mut z_box: ZBox = ZBox::default();
        let mut offset: usize = 1;
        // The search stops where not even the shortest needle could end before `first` does.
        while offset < first.end.saturating_sub(self.shortest) {
            let follow = |from: Path| needles.follow(self, outer, from);
            let path: Path = z_box.path(self, offset, |range: Range<usize>| range.len(), follow);
            if let Some(longest) = self.longest_on(path) {
                let shortest: InnerMatch = shortest_prefixes[longest];
                let end: usize = offset + shortest.end;
                if end < first.end {
                    first = InnerMatch { needle: shortest.needle, end };
                }
            }
            offset += 1;
        }
        first
    }
}

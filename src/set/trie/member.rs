//! The trie's record of each needle.
//!
//! Where a needle matches, every needle that equals it or is a prefix of it matches too. Two links
//! in each record lead to those needles, so a search only has to find the longest match.
//!
//! ```text
//! needle      shorter  next
//! 0  "he"     none     2
//! 1  "her"    0        0
//! 2  "he"     none     none
//! ```
//!
//! From `her`, the `next` links visit needles 1, 0 and 2: the longest first, and equal needles in
//! the order of the list.
//!
//! If only whole words match, some prefixes do not count. The methods here then take the links of
//! [`WholeWords`] in place of `shorter`.

use core::iter;

use super::Trie;
use super::node::NONE;
use super::whole_words::WholeWords;

/// What the trie knows of one needle.
#[derive(Clone, Copy)]
pub(super) struct Member {
    /// The number of symbols in the needle. Only zero-sized symbols need more than 32 bits here.
    pub(super) len: usize,
    /// The index at which the needle starts in `Trie::bytes`. Only a trie of bytes uses it.
    pub(super) bytes_start: u32,
    /// The index of the needle's first record in `Trie::overlaps`.
    pub(super) overlaps_start: u32,
    /// The longest needle that is a proper prefix of this needle, or [`NONE`]. Of several equal
    /// needles, the link names the first listed. It never names an empty needle.
    pub(super) shorter: u32,
    /// The next needle in the list that equals this needle, or else the same as `shorter`.
    pub(super) next: u32,
}

impl Trie {
    /// Returns the number of needles, including the empty ones.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.members.len()
    }

    /// Returns the number of symbols in `needle`.
    #[inline]
    pub(crate) fn len_of(&self, needle: usize) -> usize {
        self.members[needle].len
    }

    /// Returns the trie's copy of `needle`. The trie must be a trie of bytes.
    #[inline]
    pub(crate) fn bytes_of(&self, needle: usize) -> &[u8] {
        let member: &Member = &self.members[needle];
        &self.bytes[member.bytes_start as usize..][..member.len]
    }

    /// Returns the longest proper prefix of `needle` that matches wherever `needle` does.
    #[inline]
    fn longest_prefix(&self, needle: usize, words: Option<&WholeWords>) -> Option<usize> {
        if let Some(words) = words {
            return words.link(needle);
        }
        let shorter: u32 = self.members[needle].shorter;
        (shorter != NONE).then_some(shorter as usize)
    }

    /// Returns `needle`, and then its proper prefixes that match wherever it does, from the longest to
    /// the shortest. Of equal prefixes it returns only the first listed.
    #[inline]
    pub(crate) fn prefixes(
        &self,
        needle: usize,
        words: Option<&WholeWords>,
    ) -> impl Iterator<Item = usize> {
        iter::successors(Some(needle), move |&longer: &usize| self.longest_prefix(longer, words))
    }

    /// Returns the shortest of the [`prefixes`](Self::prefixes) of `needle`.
    #[inline]
    pub(crate) fn shortest_prefix(&self, needle: usize, words: Option<&WholeWords>) -> usize {
        self.prefixes(needle, words).last().unwrap_or(needle)
    }

    /// Returns the first listed of the [`prefixes`](Self::prefixes) of `needle`.
    #[inline]
    pub(crate) fn first_listed_prefix(&self, needle: usize, words: Option<&WholeWords>) -> usize {
        self.prefixes(needle, words).fold(needle, usize::min)
    }

    /// Returns the needle to report after `needle`, among the needles that match at the same start.
    #[inline]
    pub(crate) fn next_at_same_start(
        &self,
        needle: usize,
        words: Option<&WholeWords>,
    ) -> Option<usize> {
        let Member { shorter, next, .. } = self.members[needle];
        if words.is_some() && next == shorter {
            // No equal needle is left, and the longest prefix may cut a word.
            return self.longest_prefix(needle, words);
        }
        (next != NONE).then_some(next as usize)
    }
}

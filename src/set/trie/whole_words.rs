//! Finds the longest whole word at a start, with a single look at the text.
//!
//! The longest needle on a path may [cut a word](WordChars) at its end. Trying each shorter needle
//! against the text would then take a step for each needle. But a shorter needle ends inside the
//! longest, so the characters on both sides of its end are known when the set is built. Each needle
//! therefore links to its longest prefix that is a needle and does not cut a word of it.
//!
//! ```text
//! needle         link
//! "sea"          none
//! "sea l"        "sea"
//! "sea lion"     "sea"      "sea l" is longer, but it ends inside "lion".
//! ```
//!
//! In `sea lioness`, the longest needle is `sea lion`. Its end cuts a word, so its link is the
//! match.

use alloc::vec::Vec;

use super::Trie;
use super::node::NONE;
use super::verdict::Verdict;
use super::word_table::WordTable;
use crate::symbol::{CLOSED, WordChars};
use crate::vector::set_bits;

/// What a set of text needs in order to match only whole words.
pub(crate) struct WholeWords {
    /// The characters of which words consist.
    table: WordTable,
    /// For each needle, the longest of its proper prefixes that is a needle and does not cut a word
    /// of it, or [`NONE`]. Of several equal needles, the link names the first listed.
    links: Vec<u32>,
}

/// A text in which only whole words match.
///
/// All sets of text share the cursor's loops, so the methods that those loops call are `#[cold]`.
/// That keeps them out of line, and a set without whole words pays only for testing an `Option`.
#[derive(Clone, Copy)]
pub(crate) struct WordText<'a> {
    /// The set's word characters and links.
    words: &'a WholeWords,
    /// The text.
    text: &'a str,
    /// Whether more text may follow.
    is_open: bool,
}

impl WholeWords {
    /// Links the needles of `trie`, in O(M) time. The trie must be a trie of bytes, built from
    /// `str`s.
    #[inline]
    pub(crate) fn new(trie: &Trie, word_chars: WordChars) -> Self {
        let link_of = |needle: usize| {
            let text: &str = trie.text_of(needle);
            let is_whole = |&prefix: &usize| !word_chars.cuts(text, trie.len_of(prefix), CLOSED);
            let mut proper_prefixes = trie.prefixes(needle, None).skip(1);
            proper_prefixes.find(is_whole).map_or(NONE, |prefix: usize| prefix as u32)
        };
        let links: Vec<u32> = (0..trie.count()).map(link_of).collect();
        Self { table: WordTable::new(trie, word_chars), links }
    }

    /// Returns the longest proper prefix of `needle` that is a needle and does not cut a word of
    /// it.
    #[inline]
    pub(super) fn link(&self, needle: usize) -> Option<usize> {
        let link: u32 = self.links[needle];
        (link != NONE).then_some(link as usize)
    }

    /// Returns `text` as a text in which only whole words match. If it `is_open`, more may follow.
    #[inline(always)] // The result should stay in registers.
    pub(crate) fn in_text<'a>(&'a self, text: &'a str, is_open: bool) -> WordText<'a> {
        WordText { words: self, text, is_open }
    }
}

impl WordText<'_> {
    /// Returns whether `index` cuts a word. The end of an open text does so if the next character
    /// could continue a word.
    #[cold]
    #[inline]
    pub(crate) fn cuts(self, index: usize) -> bool {
        self.words.table.cuts(self.text, index, self.is_open)
    }

    /// Returns `mask` without the starts that cut a word. Bit `i` stands for the start
    /// `block_start + i`.
    #[inline(always)] // It is part of the loop that fills a queue.
    pub(crate) fn word_starts(self, block_start: usize, mask: u64) -> u64 {
        let cuts = |lane: usize| self.words.table.cuts(self.text, block_start + lane, self.is_open);
        set_bits(mask).fold(mask, |left: u64, lane: usize| left ^ (u64::from(cuts(lane)) << lane))
    }

    /// Returns whether the text's first character is a word character.
    #[inline]
    pub(crate) fn starts_with_word_char(self) -> bool {
        self.text.starts_with(self.words.table.word_chars.0)
    }

    /// Returns the longest prefix of `needle` that is a needle and does not cut a word at its end.
    /// That may be `needle` itself, which must occur in the text and end at `end`.
    #[inline]
    pub(crate) fn longest_whole(self, needle: usize, end: usize) -> Option<usize> {
        if self.cuts(end) { self.words.link(needle) } else { Some(needle) }
    }

    /// Works like [`amend`](Self::amend), for a single candidate in the cursor's loop.
    #[cold]
    #[inline]
    pub(crate) fn amend_one(self, trie: &Trie, start: usize, verdict: Verdict) -> Verdict {
        self.amend(trie, start, verdict)
    }

    /// Turns a `verdict` on `start` into one that counts only whole words. The caller must know
    /// that `start` does not cut a word.
    #[inline(always)] // It is part of the loop that fills a queue.
    pub(crate) fn amend(self, trie: &Trie, start: usize, verdict: Verdict) -> Verdict {
        let Some(longest) = verdict.longest() else {
            return verdict;
        };
        let end: usize = start + usize::from(verdict.len);
        if !self.words.table.cuts(self.text, end, self.is_open) {
            return verdict;
        }
        if end == self.text.len() {
            // The next chunk may or may not continue the word.
            return Verdict::UNDECIDED;
        }
        trie.shorten_verdict(verdict, self.words.link(longest))
    }
}

impl Trie {
    /// Returns the trie's copy of `needle`. The trie must be a trie of bytes, built from `str`s.
    #[inline]
    pub(super) fn text_of(&self, needle: usize) -> &str {
        str::from_utf8(self.bytes_of(needle)).expect("only a set of text has whole words")
    }
}

//! Finds the longest whole word at a start, with a single look at the text.
//!
//! The longest needle on a path may not end at a [word boundary](WordChars). Trying each shorter
//! needle against the text would then take a step for each needle. But a shorter needle ends inside
//! the longest, so the characters on both sides of its end are known when the set is built. Each
//! needle therefore links to its longest prefix that is a needle and ends at one of its word
//! boundaries.
//!
//! ```text
//! needle         link
//! "sea"          none
//! "sea l"        "sea"
//! "sea lion"     "sea"      "sea l" is longer, but it ends inside "lion".
//! ```
//!
//! In `sea lioness`, the longest needle is `sea lion`. Its end is no word boundary, so its link is
//! the match.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::verdict::Verdict;
use super::{NONE, Trie};
use crate::instrument;
use crate::symbol::utf8::{TWO_BYTE_END, two_byte_code};
use crate::symbol::{COMPLETE, WordChars};
use crate::vector::set_bits;

/// What a set of text needs in order to match only whole words.
pub(crate) struct WholeWords {
    /// The characters of which words consist.
    table: WordTable,
    /// For each needle, the longest of its proper prefixes that is a needle and ends at one of its
    /// word boundaries, or [`NONE`]. Of several equal needles, the link names the first listed.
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
    is_partial: bool,
}

impl WholeWords {
    /// Links the needles of `trie`, in O(M) time. The trie must be a trie of bytes, built from
    /// `str`s.
    #[inline]
    pub(crate) fn new(trie: &Trie, word_chars: WordChars) -> Self {
        let link_of = |needle| {
            let text = trie.text_of(needle);
            let is_whole =
                |&prefix: &usize| word_chars.is_boundary(text, trie.len_of(prefix), COMPLETE);
            let mut proper_prefixes = trie.prefixes(needle, None).skip(1);
            proper_prefixes.find(is_whole).map_or(NONE, |prefix| prefix as u32)
        };
        let links: Vec<u32> = (0..trie.count()).map(link_of).collect();
        Self { table: WordTable::new(trie, word_chars), links }
    }

    /// Returns the longest proper prefix of `needle` that is a needle and ends at one of its word
    /// boundaries.
    #[inline]
    pub(super) fn link(&self, needle: usize) -> Option<usize> {
        let link = self.links[needle];
        (link != NONE).then_some(link as usize)
    }

    /// Returns `text` as a text in which only whole words match. If it `is_partial`, more may
    /// follow.
    #[inline(always)] // The result should stay in registers.
    pub(crate) fn in_text<'a>(&'a self, text: &'a str, is_partial: bool) -> WordText<'a> {
        WordText { words: self, text, is_partial }
    }
}

impl WordText<'_> {
    /// Returns whether `index` is a word boundary. The end of a partial text is none if the next
    /// character could continue a word.
    #[cold]
    #[inline]
    pub(crate) fn is_boundary(self, index: usize) -> bool {
        self.words.table.is_boundary(self.text, index, self.is_partial)
    }

    /// Returns `mask` without the starts that are no word boundary. Bit `i` stands for the start
    /// `block_start + i`.
    #[inline(always)] // It is part of the loop that fills a queue.
    pub(crate) fn word_starts(self, block_start: usize, mask: u64) -> u64 {
        let fails =
            |lane| !self.words.table.is_boundary(self.text, block_start + lane, self.is_partial);
        set_bits(mask).fold(mask, |left, lane| left ^ (u64::from(fails(lane)) << lane))
    }

    /// Returns whether the text's first character is a word character.
    #[inline]
    pub(crate) fn starts_with_word_char(self) -> bool {
        self.text.starts_with(self.words.table.word_chars.0)
    }

    /// Returns the longest prefix of `needle` that is a needle and ends at a word boundary.
    /// That may be `needle` itself, which must occur in the text and end at `end`.
    #[inline]
    pub(crate) fn longest_whole(self, needle: usize, end: usize) -> Option<usize> {
        if self.is_boundary(end) { Some(needle) } else { self.words.link(needle) }
    }

    /// Works like [`amend`](Self::amend), for a single candidate in the cursor's loop.
    #[cold]
    #[inline]
    pub(crate) fn amend_one(self, trie: &Trie, start: usize, verdict: Verdict) -> Verdict {
        self.amend(trie, start, verdict)
    }

    /// Turns a `verdict` on `start` into one that counts only whole words. The caller must know
    /// that `start` is a word boundary.
    #[inline(always)] // It is part of the loop that fills a queue.
    pub(crate) fn amend(self, trie: &Trie, start: usize, verdict: Verdict) -> Verdict {
        let Some(longest) = verdict.longest() else {
            return verdict;
        };
        let end = start + usize::from(verdict.len);
        if self.words.table.is_boundary(self.text, end, self.is_partial) {
            return verdict;
        }
        if end == self.text.len() {
            // The next chunk may or may not continue the word.
            return Verdict::UNDECIDED;
        }
        trie.shorten_verdict(verdict, self.words.link(longest))
    }
}

/// What the table knows of a character. The product of two entries is the entry for the index
/// between them: it is [`OTHER`] if either character is, and [`WORD_CHAR`] if both are.
type CharKind = u8;

/// The entry of a character that is not a word character.
const OTHER: CharKind = 0;

/// The entry of a word character.
const WORD_CHAR: CharKind = 1;

/// The entry of a character about which the test has not been asked.
const UNKNOWN: CharKind = 2;

/// The number of characters of two bytes that have the same first byte.
const ROW_LEN: usize = 64;

/// The number of ASCII characters.
const ASCII_END: usize = 128;

/// A set's word characters, in a table that tests an index with two lookups and no call.
///
/// A list of common words has a candidate at almost every letter, and most of those lie inside a
/// word. Decoding two characters and calling the caller's test for each would take longer than the
/// rest of the search. So the test is asked in advance about the characters that are likely to
/// stand beside a needle's end: ASCII, and the characters of two bytes that share their first byte
/// with a character of some needle. That covers most letters of Latin, Greek, Cyrillic, Hebrew or
/// Arabic prose. All other characters are decoded and tested when they come up, and so are the
/// characters near the two ends of a text. Without the table, the row "1 to 3,000 whole words"
/// loses a sixth.
struct WordTable {
    /// The caller's test, which decides where the entries do not.
    word_chars: WordChars,
    /// An entry for each code point of one or two bytes. The last entry stands for all longer
    /// characters.
    entries: [CharKind; TWO_BYTE_END + 1],
}

impl WordTable {
    /// Builds the table for the needles of `trie`, which must be a trie of bytes, in O(M) time.
    #[inline]
    fn new(trie: &Trie, word_chars: WordChars) -> Self {
        let mut table = Self { word_chars, entries: [UNKNOWN; TWO_BYTE_END + 1] };
        table.ask_about(0..ASCII_END);
        for &byte in &trie.bytes {
            let row_start = two_byte_code(byte, 0);
            if row_start < TWO_BYTE_END && table.entries[row_start] == UNKNOWN {
                table.ask_about(row_start..row_start + ROW_LEN);
            }
        }
        table
    }

    /// Fills in the entries of `code_points`, none of which may have more than two bytes.
    #[inline]
    fn ask_about(&mut self, code_points: Range<usize>) {
        for code_point in code_points {
            let is_word = char::from_u32(code_point as u32).is_some_and(self.word_chars.0);
            self.entries[code_point] = if is_word { WORD_CHAR } else { OTHER };
        }
    }

    /// Gives the same answer as [`WordChars::is_boundary`]. It takes no branch on that answer.
    #[inline(always)] // It is the body of a loop over candidates.
    fn is_boundary(&self, text: &str, index: usize, is_partial: bool) -> bool {
        instrument::work(1);
        let around = text.as_bytes().get(index.wrapping_sub(2)..).and_then(<[u8]>::first_chunk);
        let entry = around.map_or(UNKNOWN, |&around| self.entry_between(around));
        if entry < UNKNOWN {
            entry != WORD_CHAR
        } else {
            self.is_boundary_by_decoding(text, index, is_partial)
        }
    }

    /// Returns the product of the entries of the two characters that meet in the middle of four
    /// bytes.
    #[inline(always)] // It is the body of a loop over candidates.
    fn entry_between(&self, [second_last, last, first, second]: [u8; 4]) -> CharKind {
        // This branch is predictable, as it mostly goes one way in text of one script.
        if (last | first).is_ascii() {
            return self.entries[usize::from(last)] * self.entries[usize::from(first)];
        }
        let entry_of = |nearest: u8, two_byte_code: usize| {
            let other = two_byte_code.min(TWO_BYTE_END);
            self.entries[select_unpredictable(nearest.is_ascii(), nearest.into(), other)]
        };
        entry_of(last, two_byte_code(second_last, last))
            * entry_of(first, two_byte_code(first, second))
    }

    /// Asks the caller's test about the characters beside `index`.
    #[cold]
    #[inline]
    fn is_boundary_by_decoding(&self, text: &str, index: usize, is_partial: bool) -> bool {
        self.word_chars.is_boundary(text, index, is_partial)
    }
}

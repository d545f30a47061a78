//! Tells whether an index cuts a word, with two lookups and no call.
//!
//! A list of common words has a candidate at almost every letter, and most of those cut a word.
//! Decoding two characters and calling the caller's test for each would take longer than the rest
//! of the search. So the test is asked in advance about the characters that are likely to stand
//! beside a needle's end: ASCII, and the characters of two bytes that share their first byte with a
//! character of some needle. That covers most letters of Latin, Greek, Cyrillic, Hebrew or Arabic
//! prose. All other characters are decoded and tested when they come up, and so are the characters
//! near the two ends of a text. Without the table, the row "1 to 3,000 whole words" loses a sixth.

use core::hint::select_unpredictable;
use core::ops::Range;

use super::Trie;
use crate::instrument;
use crate::symbol::WordChars;
use crate::symbol::utf8::{TWO_BYTE_END, two_byte_code};

/// What the table knows of a character. The product of two entries is the entry for the index
/// between them: it is [`OTHER`] if either character is, and [`WORD`] if both are.
type Entry = u8;

/// The entry of a character that is not a word character.
const OTHER: Entry = 0;

/// The entry of a word character.
const WORD: Entry = 1;

/// The entry of a character about which the test has not been asked.
const UNKNOWN: Entry = 2;

/// The number of characters of two bytes that have the same first byte.
const ROW_LEN: usize = 64;

/// The number of ASCII characters.
const ASCII_END: usize = 128;

/// A set's word characters.
pub(super) struct WordTable {
    /// The caller's test, which decides where the entries do not.
    pub(super) word_chars: WordChars,
    /// An entry for each code point of one or two bytes. The last entry stands for all longer
    /// characters.
    entries: [Entry; TWO_BYTE_END + 1],
}

impl WordTable {
    /// Builds the table for the needles of `trie`, which must be a trie of bytes, in O(M) time.
    #[inline]
    pub(super) fn new(trie: &Trie, word_chars: WordChars) -> Self {
        let mut table: Self = Self { word_chars, entries: [UNKNOWN; TWO_BYTE_END + 1] };
        table.ask_about(0..ASCII_END);
        for &byte in &trie.bytes {
            let row_start: usize = two_byte_code(byte, 0);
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
            let is_word: bool = char::from_u32(code_point as u32).is_some_and(self.word_chars.0);
            self.entries[code_point] = if is_word { WORD } else { OTHER };
        }
    }

    /// Gives the same answer as [`WordChars::cuts`]. It takes no branch on that answer.
    #[inline(always)] // It is the body of a loop over candidates.
    pub(super) fn cuts(&self, text: &str, index: usize, is_open: bool) -> bool {
        instrument::work(1);
        let around: Option<&[u8; 4]> =
            text.as_bytes().get(index.wrapping_sub(2)..).and_then(<[u8]>::first_chunk);
        let entry: Entry = around.map_or(UNKNOWN, |&around: &[u8; 4]| self.entry_between(around));
        if entry < UNKNOWN { entry == WORD } else { self.cuts_by_decoding(text, index, is_open) }
    }

    /// Returns the product of the entries of the two characters that meet in the middle of four
    /// bytes.
    #[inline(always)] // It is the body of a loop over candidates.
    fn entry_between(&self, [second_last, last, first, second]: [u8; 4]) -> Entry {
        // This branch is predictable, as it mostly goes one way in text of one script.
        if (last | first).is_ascii() {
            return self.entries[usize::from(last)] * self.entries[usize::from(first)];
        }
        let entry_of = |nearest: u8, two_byte_code: usize| {
            let other: usize = two_byte_code.min(TWO_BYTE_END);
            self.entries[select_unpredictable(nearest.is_ascii(), nearest.into(), other)]
        };
        entry_of(last, two_byte_code(second_last, last))
            * entry_of(first, two_byte_code(first, second))
    }

    /// Asks the caller's test about the characters beside `index`.
    #[cold]
    #[inline]
    fn cuts_by_decoding(&self, text: &str, index: usize, is_open: bool) -> bool {
        self.word_chars.cuts(text, index, is_open)
    }
}

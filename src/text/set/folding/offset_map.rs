//! Converts the length of a match, which counts folded bytes, to its end in the original text.
//!
//! A short match is simply decoded again. Doing that for long matches that overlap would take
//! quadratic time, so an [`OffsetMap`] remembers the characters that were decoded for them. It has
//! an entry for each folded byte, which tells where that byte's character ends in the original:
//!
//! ```text
//! original offset   0    1    2    3    4    5    6    7    8
//! original text     | O  | Kelvin sign  | ẞ            | !  |
//! folded text       | o  | k            | ß            | !  |
//! entries           | 1  | 4            | 7, 7         | 8  |
//! ```
//!
//! A match of 4 folded bytes from offset 0 ends at the fourth entry, 7. For a match from offset 1,
//! the first entry is dropped and the others are used again.
//!
//! The steps of [`Folding::original_end`] are `#[inline(always)]`, because they run for each match
//! whose length folding has changed.

use alloc::collections::VecDeque;

use super::table::Folding;
use crate::set::reader;

/// The maximum folded length of a match that is decoded again, without the offset map. Decoding is
/// faster for short matches and allocates nothing, but overlapping matches decode the same text
/// repeatedly. The documentation of `TextSet` promises this number.
const MAX_DECODED_LEN: usize = 64;

/// Maps folded offsets, counted from the start of the latest long match, to offsets in the original
/// text.
#[derive(Clone, Default)]
pub(crate) struct OffsetMap {
    /// For each folded byte, the offset at which its character ends in the original text, plus
    /// `base`.
    ends: VecDeque<usize>,
    /// The amount by which a stream has moved the text's start, which may wrap around. Adding to
    /// this field moves all entries in O(1) time.
    base: usize,
}

/// The lengths in bytes of one character.
struct CharLens {
    /// The length in the original text.
    original: usize,
    /// The length of the folded form.
    folded: usize,
}

impl Folding {
    /// Converts a match length of `len` folded bytes, counted from `start`, into the match's end in
    /// the original text.
    ///
    /// The caller must not let `start` decrease from call to call with one `offset_map`.
    #[inline]
    pub(crate) fn original_end(
        &self,
        offset_map: &mut OffsetMap,
        text: &str,
        start: usize,
        len: usize,
    ) -> usize {
        if len <= MAX_DECODED_LEN {
            self.end_by_decoding(text, start, len)
        } else {
            self.end_by_map(offset_map, text, start, len)
        }
    }

    /// Returns the end of `len` folded bytes from `start`, by decoding all their characters.
    #[inline(always)]
    fn end_by_decoding(&self, text: &str, start: usize, len: usize) -> usize {
        let mut end: usize = start;
        let mut folded_len: usize = 0;
        for lens in self.char_lens(&text[start..]) {
            if folded_len >= len {
                break;
            }
            end += lens.original;
            folded_len += lens.folded;
        }
        end
    }

    /// Returns the end of `len` folded bytes from `start`, by decoding only the characters that the
    /// map lacks, and adding them to it.
    #[inline(always)]
    fn end_by_map(&self, map: &mut OffsetMap, text: &str, start: usize, len: usize) -> usize {
        map.drop_before(start);
        let mut mapped_end: usize =
            map.ends.back().map_or(start, |entry: &usize| entry.wrapping_sub(map.base));
        for lens in self.char_lens(&text[mapped_end..]) {
            if map.ends.len() >= len {
                break;
            }
            mapped_end += lens.original;
            let entry: usize = mapped_end.wrapping_add(map.base);
            map.ends.extend(core::iter::repeat_n(entry, lens.folded));
        }
        map.ends[len - 1].wrapping_sub(map.base)
    }

    /// Returns the lengths of each character of `text`.
    #[inline(always)]
    fn char_lens(&self, text: &str) -> impl Iterator<Item = CharLens> {
        text.chars().map(|character: char| CharLens {
            original: character.len_utf8(),
            folded: self.fold(character).len_utf8(),
        })
    }
}

impl OffsetMap {
    /// Drops the entries of all characters that end at offset `start` or earlier.
    #[inline]
    fn drop_before(&mut self, start: usize) {
        while self.ends.front().is_some_and(|entry: &usize| entry.wrapping_sub(self.base) <= start)
        {
            self.ends.pop_front();
        }
    }
}

impl reader::OffsetMap for OffsetMap {
    #[inline]
    fn rebase(&mut self, from: usize) {
        self.drop_before(from);
        self.base = self.base.wrapping_add(from);
    }
}

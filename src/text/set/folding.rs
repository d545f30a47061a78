//! Lets a set ignore case, by reading text as if each character were folded.
//!
//! The *folded form* of a character is one fixed variant of its [class](case): the shortest. If
//! several are that short, lower case wins, and then the lowest code point. It is not always the
//! variant that Unicode's tables fold to. [`CaseClasses`] looks up the classes of the needles'
//! characters, and [`Folding`] turns them into tables. The trie holds the folded needles.
//!
//! # Following a text down the trie
//!
//! Most characters of most text are folded already. So in [`follow_in_any_case`] the trie reads the
//! text's own bytes, and folds only ASCII. Where the path stops at a character that folding would
//! change, it is taken back to the start of that character, and goes on through a buffer of folded
//! bytes. It then returns to the text. Here the needle is `дом!`, and the text is `дОМ!`:
//!
//! ```text
//!           д       О       М       !
//! text      D0 B4   D0 9E   D0 9C   21
//! 1         D0 B4   D0                     the text's bytes fail at 9E, inside a character
//! 2         D0 B4                          the path goes back to the start of that character
//! 3                 D0 BE   D0 BC          it goes on through `ом`, in the buffer
//! 4                                 21     and then through the text again
//! ```
//!
//! # Offsets
//!
//! Folding can shorten a character, so there are two kinds of offset. The trie's depths and lengths
//! count folded bytes, but a match must be reported in the bytes of the original text. Here the
//! needle is `okß!`:
//!
//! ```text
//! original offset   0    1    2    3    4    5    6    7    8
//! original text     | O  | Kelvin sign  | ẞ            | !  |
//! folded text       | o  | k            | ß            | !  |
//! folded offset     0    1              2    3         4    5
//! offset map        | 1  | 4            | 7, 7         | 8  |
//! ```
//!
//! The Kelvin sign has three bytes and `k` has one. `ẞ` has three bytes and `ß` has two. So the
//! path of this match has depth 5, and the match ends at offset 8.
//!
//! [`Folding::original_end`] finds that end. A short match is simply decoded again. Doing that for
//! long matches that overlap would take quadratic time, so the *offset map*, [`OriginalOffsets`],
//! remembers the characters that were decoded for them. It has an entry for each folded byte, which
//! tells where that byte's character ends in the original. A match of 4 folded bytes from offset 0
//! ends at the fourth entry, 7. For a match from offset 1, the first entry is dropped and the
//! others are used again.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::ControlFlow;

use crate::finder::gaps::boundary_up_to;
use crate::instrument;
use crate::set::needle_set::OffsetMap;
use crate::set::trie::{FOLD_ASCII, KEEP_CASE, Path, Trie};
use crate::symbol::utf8::{MAX_CHAR_LEN, two_byte_code};
use crate::text::case::{self, Class};

/// In UTF-8, the first byte of a character of two bytes is at least this.
const MIN_TWO_BYTE_LEAD: u8 = 0xc2;

/// The first byte of a character is at least this if the character has three or four bytes.
const MIN_THREE_BYTE_LEAD: u8 = 0xe0;

/// The maximum number of bytes that are folded ahead of a path. A larger buffer wastes more work on
/// a path that fails early, and a smaller one needs more calls to the trie. Few words in capitals
/// are longer.
const MAX_FOLDED_AHEAD: usize = 16;

/// The maximum folded length of a match that is decoded again, without the offset map. Decoding is
/// faster for short matches and allocates nothing, but overlapping matches decode the same text
/// repeatedly. The documentation of `TextSet` promises this number.
const MAX_DECODED_LEN: usize = 64;

/// The classes of the characters that occur in a set's needles.
///
/// Finding a class takes a pass over the table of irregular classes, and building a set needs the
/// class of each character several times. So the classes are found once, and kept while the set is
/// built.
pub(super) struct CaseClasses {
    /// One entry for each distinct character, sorted by character.
    entries: Vec<CharWithClass>,
}

/// A character with its class.
struct CharWithClass {
    /// A character of some needle.
    character: char,
    /// All the variants of that character.
    class: Class,
}

impl CaseClasses {
    /// Finds the class of each character of `text`.
    #[inline]
    pub(super) fn of(text: &str) -> Self {
        let mut characters: Vec<char> = text.chars().collect();
        characters.sort_unstable();
        characters.dedup();
        let entry_of = |character| CharWithClass { character, class: case::class(character) };
        Self { entries: characters.into_iter().map(entry_of).collect() }
    }

    /// Returns all the classes. A class occurs once for each of its variants that the needles have.
    #[inline]
    fn all(&self) -> impl Iterator<Item = &Class> {
        self.entries.iter().map(|entry| &entry.class)
    }

    /// Returns the class of each character of `needle`, in order.
    ///
    /// The caller must pass a part of the text that was given to [`of`](Self::of).
    #[inline]
    pub(super) fn of_needle(&self, needle: &str) -> impl Iterator<Item = &Class> + Clone {
        needle.chars().map(|character| {
            let index = self.entries.partition_point(|entry| entry.character < character);
            &self.entries[index].class
        })
    }

    /// Returns the length in bytes of the longest spelling of `needle`, which must be a part of
    /// the text that was given to [`of`](Self::of).
    #[inline]
    pub(super) fn max_spelling_len(&self, needle: &str) -> usize {
        self.of_needle(needle).map(case::max_len).sum()
    }
}

/// The tables with which a set maps each character to its folded form.
///
/// The tables cover only ASCII and the classes of the needles' characters. Any other character is
/// left as it is, since it cannot be part of a match. There are three ways to fold:
///
/// | character | method |
/// | --- | --- |
/// | ASCII | conversion to lower case |
/// | two bytes, as in Greek and Cyrillic | a table of UTF-8, indexed by code point |
/// | any but ASCII | a binary search |
pub(super) struct Folding {
    /// Each variant of the needles' characters that is neither folded nor ASCII, sorted by variant.
    mappings: Vec<Mapping>,
    /// The folded UTF-8 of each character from the first to the last variant of two bytes in
    /// `mappings`. An entry is `None` if the folded form has only one byte, as for `ſ`. Folding
    /// does not change a character of two bytes that lies outside the table.
    two_byte_table: Vec<Option<[u8; 2]>>,
    /// The code point of the first entry of `two_byte_table`.
    table_start: usize,
}

/// A character that folding changes.
#[derive(Clone, Copy)]
struct Mapping {
    /// The character as a text may have it.
    variant: char,
    /// The character as the trie has it.
    folded: char,
}

impl Folding {
    /// Builds the tables for the characters of a set's needles.
    #[inline]
    pub(super) fn new(classes: &CaseClasses) -> Self {
        let mappings = mappings_of(classes);
        let two_byte_variants = || {
            let variants = mappings.iter().map(|mapping| mapping.variant);
            variants.filter(|variant| variant.len_utf8() == 2)
        };
        // If there are no such variants, the defaults make `first..=last` empty.
        let first = two_byte_variants().next().unwrap_or('\u{80}');
        let last = two_byte_variants().next_back().unwrap_or('\0');

        // `fold` needs only the mappings, so it can fill the table.
        let mut folding =
            Self { mappings, two_byte_table: Vec::new(), table_start: first as usize };
        let entry_of = |character| {
            let mut buffer = [0; MAX_CHAR_LEN];
            let folded = folding.fold(character).encode_utf8(&mut buffer).as_bytes();
            <[u8; 2]>::try_from(folded).ok()
        };
        folding.two_byte_table = (first..=last).map(entry_of).collect();
        folding
    }

    /// Returns the folded form of `character`.
    #[inline]
    fn fold(&self, character: char) -> char {
        instrument::work(1);
        if character.is_ascii() {
            return character.to_ascii_lowercase();
        }
        let found = self.mappings.binary_search_by_key(&character, |mapping| mapping.variant);
        found.map_or(character, |index| self.mappings[index].folded)
    }

    /// Returns a copy of `text` in which each character is folded.
    #[inline]
    pub(super) fn fold_str(&self, text: &str) -> String {
        text.chars().map(|character| self.fold(character)).collect()
    }

    /// Returns the number of bytes that `text` has when it is folded.
    #[inline]
    pub(super) fn folded_len(&self, text: &str) -> usize {
        text.chars().map(|character| self.fold(character).len_utf8()).sum()
    }

    /// Returns the folded form of the first character of `text`, or `None` unless both the
    /// character and its folded form have two bytes.
    #[inline(always)] // It is the body of the loop that folds a word in capitals.
    fn fold_two_bytes(&self, text: &[u8]) -> Option<[u8; 2]> {
        let &[lead @ MIN_TWO_BYTE_LEAD..MIN_THREE_BYTE_LEAD, second] = text.first_chunk()? else {
            return None;
        };
        instrument::work(1);
        // A code point below the table wraps to a large index, so one bounds check serves both
        // ends.
        let index = two_byte_code(lead, second).wrapping_sub(self.table_start);
        let unchanged = Some([lead, second]);
        *self.two_byte_table.get(index).unwrap_or(&unchanged)
    }
}

/// Returns a mapping for each variant in `classes` that is neither folded nor ASCII, sorted by
/// variant.
#[inline]
fn mappings_of(classes: &CaseClasses) -> Vec<Mapping> {
    let of_class =
        |class: &Class| class.map(|variant| Mapping { variant, folded: folded_form(class) });
    let mut mappings: Vec<Mapping> = classes.all().flat_map(of_class).collect();
    mappings.retain(|&Mapping { variant, folded }| variant != folded && !variant.is_ascii());
    mappings.sort_unstable_by_key(|mapping| mapping.variant);
    mappings.dedup_by_key(|mapping| mapping.variant);
    mappings
}

/// Returns the variant to which all of `class` folds: the shortest, and of those the first in lower
/// case.
#[inline]
fn folded_form(class: &Class) -> char {
    let rank = |variant: &char| (variant.len_utf8(), !variant.is_lowercase());
    case::variants(class).min_by_key(rank).unwrap_or(class[0])
}

/// One or more characters of the text, in their folded form.
struct FoldedChars<'b> {
    /// The folded characters, in UTF-8.
    bytes: &'b [u8],
    /// The number of bytes that the characters have in the original text.
    original_len: usize,
}

/// Makes `path` as long as the folded form of `text` allows. Without a `folding`, only ASCII is
/// folded. The depth of a path counts folded bytes, and its end is an offset in `text`.
#[inline(always)] // It is the inner loop of a set that ignores case.
pub(super) fn follow_in_any_case(
    folding: Option<&Folding>,
    trie: &Trie,
    text: &str,
    mut path: Path,
) -> Path {
    loop {
        path = trie.follow_bytes::<FOLD_ASCII>(text.as_bytes(), path);
        // A path is complete at the end of the text, or at an ASCII byte, which the trie has
        // folded.
        if text.as_bytes().get(path.end).is_none_or(u8::is_ascii) {
            return path;
        }
        let Some(folding) = folding else { return path };
        match folding.follow_variant(trie, text, path) {
            ControlFlow::Continue(longer) => path = longer,
            ControlFlow::Break(complete) => return complete,
        }
    }
}

/// The steps of [`follow_in_any_case`]. The small ones are `#[inline(always)]`, because they run
/// for each word in capitals.
impl Folding {
    /// Folds the character at or in which `path` has stopped, and perhaps the next few, and follows
    /// them. Returns `Continue` if the trie takes them all, and `Break` if the path can go no
    /// further.
    #[inline]
    fn follow_variant(&self, trie: &Trie, text: &str, path: Path) -> ControlFlow<Path, Path> {
        let start = boundary_up_to(text, path.end);
        let mut buffer = [0; MAX_FOLDED_AHEAD];
        let Some(folded) = self.fold_variant(trie, text, start, path.depth, &mut buffer) else {
            return ControlFlow::Break(path);
        };
        let before = trie.shorten(path, path.end - start);
        // `after.end` is an index into the buffer, until it is converted below.
        let after = trie.follow_bytes::<KEEP_CASE>(folded.bytes, before.ending_at(0));
        if after.end == folded.bytes.len() {
            return ControlFlow::Continue(after.ending_at(start + folded.original_len));
        }
        // The path must not end inside a folded character, since the text has other bytes there.
        // The buffer holds either characters that have two bytes in both forms, or a single
        // character.
        let has_two_byte_chars = folded.bytes.len() == folded.original_len
            && text.as_bytes()[start] < MIN_THREE_BYTE_LEAD;
        let whole_chars_len = if has_two_byte_chars { after.end & !1 } else { 0 };
        let complete = after.truncated(before.depth + whole_chars_len);
        ControlFlow::Break(complete.ending_at(start + whole_chars_len))
    }

    /// Folds the character at offset `start` into `buffer`, and perhaps the next few, for a path of
    /// `depth`. Returns `None` if that character is folded already, since the trie has then tried
    /// its bytes.
    #[inline(always)]
    fn fold_variant<'b>(
        &self,
        trie: &Trie,
        text: &str,
        start: usize,
        depth: usize,
        buffer: &'b mut [u8; MAX_FOLDED_AHEAD],
    ) -> Option<FoldedChars<'b>> {
        let rest = &text.as_bytes()[start..];
        match self.fold_two_bytes(rest) {
            Some(folded) if rest.starts_with(&folded) => None,
            Some(_) => {
                // No path is longer than the longest needle. The 1 is added because `depth` may
                // already count the character's first byte.
                let max_len = (trie.longest + 1 - depth).clamp(2, MAX_FOLDED_AHEAD);
                let len = self.fold_two_byte_chars(rest, &mut buffer[..max_len]);
                Some(FoldedChars { bytes: &buffer[..len], original_len: len })
            }
            None => {
                let character = text[start..].chars().next()?;
                let folded = self.fold(character);
                if folded == character {
                    return None;
                }
                let bytes = folded.encode_utf8(buffer).as_bytes();
                Some(FoldedChars { bytes, original_len: character.len_utf8() })
            }
        }
    }

    /// Folds characters from the front of `text` into `buffer`, for as long as they have two bytes
    /// in both forms and fit. Returns the number of bytes written. A word in capitals thus takes
    /// one call to the trie, and not one for each letter.
    #[inline]
    fn fold_two_byte_chars(&self, text: &[u8], buffer: &mut [u8]) -> usize {
        let (slots, _odd_byte) = buffer.as_chunks_mut::<2>();
        let mut len = 0;
        for slot in slots {
            let Some(folded) = self.fold_two_bytes(&text[len..]) else { break };
            *slot = folded;
            len += 2;
        }
        len
    }
}

/// The [offset map](self#offsets) of a cursor. It maps folded offsets, counted from the start of
/// the latest long match, to offsets in the original text.
#[derive(Clone, Default)]
pub(crate) struct OriginalOffsets {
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

/// The conversion of a folded length to an original offset. Its steps are `#[inline(always)]`,
/// because they run for each match whose length folding has changed.
impl Folding {
    /// Converts a match length of `len` folded bytes, counted from `start`, into the match's end in
    /// the original text.
    ///
    /// The caller must not let `start` decrease from call to call with one `offset_map`.
    #[inline]
    pub(super) fn original_end(
        &self,
        offset_map: &mut OriginalOffsets,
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
        let mut end = start;
        let mut folded_len = 0;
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
    fn end_by_map(&self, map: &mut OriginalOffsets, text: &str, start: usize, len: usize) -> usize {
        map.drop_before(start);
        let mut mapped_end = map.ends.back().map_or(start, |entry| entry.wrapping_sub(map.base));
        for lens in self.char_lens(&text[mapped_end..]) {
            if map.ends.len() >= len {
                break;
            }
            mapped_end += lens.original;
            let entry = mapped_end.wrapping_add(map.base);
            map.ends.extend(core::iter::repeat_n(entry, lens.folded));
        }
        map.ends[len - 1].wrapping_sub(map.base)
    }

    /// Returns the lengths of each character of `text`.
    #[inline(always)]
    fn char_lens(&self, text: &str) -> impl Iterator<Item = CharLens> {
        text.chars().map(|character| CharLens {
            original: character.len_utf8(),
            folded: self.fold(character).len_utf8(),
        })
    }
}

impl OriginalOffsets {
    /// Drops the entries of all characters that end at offset `start` or earlier.
    #[inline]
    fn drop_before(&mut self, start: usize) {
        while self.ends.front().is_some_and(|entry| entry.wrapping_sub(self.base) <= start) {
            self.ends.pop_front();
        }
    }
}

impl OffsetMap for OriginalOffsets {
    #[inline]
    fn rebase(&mut self, from: usize) {
        self.drop_before(from);
        self.base = self.base.wrapping_add(from);
    }
}

//! Maps each character to its folded form.
//!
//! The tables cover only ASCII and the classes of the needles' characters. Any other character is
//! left as it is, since it cannot be part of a match. There are three ways to fold:
//!
//! | character | method |
//! | --- | --- |
//! | ASCII | conversion to lower case |
//! | two bytes, as in Greek and Cyrillic | a table of UTF-8, indexed by code point |
//! | any but ASCII | a binary search |

use alloc::string::String;
use alloc::vec::Vec;

use super::classes::CaseClasses;
use crate::instrument;
use crate::symbol::utf8::{MAX_CHAR_LEN, two_byte_code};
use crate::text::case::{self, Class};

/// In UTF-8, the first byte of a character of two bytes is at least this.
const MIN_TWO_BYTE_LEAD: u8 = 0xc2;

/// The first byte of a character is at least this if the character has three or four bytes.
pub(super) const MIN_THREE_BYTE_LEAD: u8 = 0xe0;

/// The tables with which a set folds characters.
pub(crate) struct Folding {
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
    pub(crate) fn new(classes: &CaseClasses) -> Self {
        let mappings: Vec<Mapping> = mappings_of(classes);
        let two_byte_variants = || {
            let variants = mappings.iter().map(|mapping: &Mapping| mapping.variant);
            variants.filter(|variant: &char| variant.len_utf8() == 2)
        };
        // If there are no such variants, the defaults make `first..=last` empty.
        let first: char = two_byte_variants().next().unwrap_or('\u{80}');
        let last: char = two_byte_variants().next_back().unwrap_or('\0');

        // `fold` needs only the mappings, so it can fill the table.
        let mut folding: Self =
            Self { mappings, two_byte_table: Vec::new(), table_start: first as usize };
        let entry_of = |character: char| {
            let mut buffer: [u8; MAX_CHAR_LEN] = [0; MAX_CHAR_LEN];
            let folded: &[u8] = folding.fold(character).encode_utf8(&mut buffer).as_bytes();
            <[u8; 2]>::try_from(folded).ok()
        };
        folding.two_byte_table = (first..=last).map(entry_of).collect();
        folding
    }

    /// Returns the folded form of `character`.
    #[inline]
    pub(super) fn fold(&self, character: char) -> char {
        instrument::work(1);
        if character.is_ascii() {
            return character.to_ascii_lowercase();
        }
        let found: Result<usize, usize> =
            self.mappings.binary_search_by_key(&character, |mapping: &Mapping| mapping.variant);
        found.map_or(character, |index: usize| self.mappings[index].folded)
    }

    /// Returns a copy of `text` in which each character is folded.
    #[inline]
    pub(crate) fn fold_str(&self, text: &str) -> String {
        text.chars().map(|character: char| self.fold(character)).collect()
    }

    /// Returns the number of bytes that `text` has when it is folded.
    #[inline]
    pub(crate) fn folded_len(&self, text: &str) -> usize {
        text.chars().map(|character: char| self.fold(character).len_utf8()).sum()
    }

    /// Returns the folded form of the first character of `text`, or `None` unless both the
    /// character and its folded form have two bytes.
    #[inline(always)] // It is the body of the loop that folds a word in capitals.
    pub(super) fn fold_two_bytes(&self, text: &[u8]) -> Option<[u8; 2]> {
        let &[lead @ MIN_TWO_BYTE_LEAD..MIN_THREE_BYTE_LEAD, second] = text.first_chunk()? else {
            return None;
        };
        instrument::work(1);
        // A code point below the table wraps to a large index, so one bounds check serves both
        // ends.
        let index: usize = two_byte_code(lead, second).wrapping_sub(self.table_start);
        let unchanged: Option<[u8; 2]> = Some([lead, second]);
        *self.two_byte_table.get(index).unwrap_or(&unchanged)
    }
}

/// Returns a mapping for each variant in `classes` that is neither folded nor ASCII, sorted by
/// variant.
#[inline]
fn mappings_of(classes: &CaseClasses) -> Vec<Mapping> {
    let of_class =
        |class: &Class| class.map(|variant: char| Mapping { variant, folded: folded_form(class) });
    let mut mappings: Vec<Mapping> = classes.all().flat_map(of_class).collect();
    mappings
        .retain(|&Mapping { variant, folded }: &Mapping| variant != folded && !variant.is_ascii());
    mappings.sort_unstable_by_key(|mapping: &Mapping| mapping.variant);
    mappings.dedup_by_key(|mapping: &mut Mapping| mapping.variant);
    mappings
}

/// Returns the variant to which all of `class` folds: the shortest, and of those the first in lower
/// case.
#[inline]
fn folded_form(class: &Class) -> char {
    let rank = |variant: &char| (variant.len_utf8(), !variant.is_lowercase());
    case::variants(class).min_by_key(rank).unwrap_or(class[0])
}

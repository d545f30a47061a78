//! Tells where a text is in the middle of a word, so that a whole word can neither start nor end
//! there.
//!
//! Here every index is a *word boundary* unless it lies between two word characters, or inside a
//! character. With whole words, an occurrence counts only if it starts and ends at word boundaries.
//! So `tea` and `g++` are whole words in this text, but `te` and `+1` are not:
//!
//! ```text
//! text          t e a   g + + 1 4
//! no boundary    ^ ^           ^
//! ```

use core::ops::Range;

use crate::instrument;

/// The value of `is_partial` for *partial input*, which more may follow, such as a chunk of a
/// stream.
pub(crate) const PARTIAL: bool = true;

/// The value of `is_partial` for *complete input*, which nothing follows.
pub(crate) const COMPLETE: bool = false;

/// The characters of which words consist, as a test for one character.
#[derive(Clone, Copy)]
pub(crate) struct WordChars(pub(crate) fn(char) -> bool);

impl WordChars {
    /// Returns whether `index` is a word boundary of `text`.
    ///
    /// If the text `is_partial`, the next character may be a word character. So the text's end is
    /// then no word boundary if the last character is a word character.
    #[inline]
    pub(crate) fn is_boundary(self, text: &str, index: usize, is_partial: bool) -> bool {
        instrument::work(1);
        let Some((before, after)) = text.split_at_checked(index) else {
            return false;
        };
        !before.chars().next_back().is_some_and(self.0)
            || !after.chars().next().map_or(is_partial, self.0)
    }

    /// Returns whether `range` starts and ends at word boundaries of the complete input `text`.
    #[inline]
    pub(crate) fn is_whole(self, text: &str, range: &Range<usize>) -> bool {
        self.is_boundary(text, range.start, COMPLETE) && self.is_boundary(text, range.end, COMPLETE)
    }
}

/// Returns whether `character` is a word character of `whole_words`. With a few exceptions, those
/// are the characters that have the Unicode property XID_Continue.
#[cfg(feature = "words")]
#[inline]
pub(crate) fn is_unicode_word_char(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() | (character == '_');
    }
    match character {
        // The soft hyphen and the word joiner stand unseen inside words.
        '\u{ad}' | '\u{2060}' => true,
        // The three middle dots are allowed in identifiers, but in text they are mostly
        // punctuation.
        '\u{b7}' | '\u{387}' | '\u{ff65}' => false,
        // These variation selectors belong to the emoji before them, and not to the word after
        // them.
        '\u{fe0e}' | '\u{fe0f}' => false,
        _ => unicode_ident::is_xid_continue(character) && !is_written_without_spaces(character),
    }
}

/// Returns whether `character` is in one of the main scripts that do not mark where their words
/// end. A word may start and end anywhere in those scripts.
#[cfg(feature = "words")]
#[inline]
fn is_written_without_spaces(character: char) -> bool {
    matches!(
        character,
        '\u{0e00}'..='\u{0eff}' // Thai and Lao
            | '\u{1000}'..='\u{109f}' // Myanmar
            | '\u{1780}'..='\u{17ff}' // Khmer
            | '\u{3000}'..='\u{30ff}' // The marks of Chinese and Japanese, hiragana and katakana
            | '\u{31f0}'..='\u{31ff}' // More katakana
            | '\u{3400}'..='\u{9fff}' // Han
            | '\u{f900}'..='\u{faff}' // Han for compatibility
            | '\u{ff66}'..='\u{ff9f}' // Katakana of half the width
            | '\u{20000}'..='\u{3ffff}' // Rare Han
    )
}

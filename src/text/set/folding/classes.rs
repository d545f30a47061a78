//! Looks up the class of each distinct character in a set's needles.
//!
//! Finding a class takes a pass over the table of irregular classes, and building a set needs the
//! class of each character several times. So the classes are found once, and kept while the set is
//! built.

use alloc::vec::Vec;

use crate::text::case::{self, Class};

/// The classes of the characters that occur in a set's needles.
pub(crate) struct CaseClasses {
    /// One entry for each distinct character, sorted by character.
    entries: Vec<Entry>,
}

/// A character with its class.
struct Entry {
    /// A character of some needle.
    character: char,
    /// All the variants of that character.
    class: Class,
}

impl CaseClasses {
    /// Finds the class of each character of `text`.
    #[inline]
    pub(crate) fn of(text: &str) -> Self {
        let mut characters: Vec<char> = text.chars().collect();
        characters.sort_unstable();
        characters.dedup();
        let entry_of = |character: char| Entry { character, class: case::class(character) };
        Self { entries: characters.into_iter().map(entry_of).collect() }
    }

    /// Returns all the classes. A class occurs once for each of its variants that the needles have.
    #[inline]
    pub(super) fn all(&self) -> impl Iterator<Item = &Class> {
        self.entries.iter().map(|entry: &Entry| &entry.class)
    }

    /// Returns the class of each character of `needle`, in order.
    ///
    /// The caller must pass a part of the text that was given to [`of`](Self::of).
    #[inline]
    pub(super) fn of_needle(&self, needle: &str) -> impl Iterator<Item = &Class> + Clone {
        needle.chars().map(|character: char| {
            let index: usize =
                self.entries.partition_point(|entry: &Entry| entry.character < character);
            &self.entries[index].class
        })
    }

    /// Returns the length in bytes of the longest spelling of `needle`.
    ///
    /// The caller must pass a part of the text that was given to [`of`](Self::of).
    #[inline]
    pub(crate) fn max_spelling_len(&self, needle: &str) -> usize {
        self.of_needle(needle).map(case::max_len).sum()
    }
}

//! The occurrences of a set's needles in one haystack, and the definitions that choose among them
//! by start.

use std::cmp::Reverse;

use eqfind::MatchKind;

use super::oracle;
use super::sets::Found;

/// The occurrences that a search may report.
pub struct Occurrences {
    /// The occurrences that are whole words: by start, then longest first, then as listed.
    pub all: Vec<Found>,
    /// Whether each symbol of the haystack is a word character. It is empty if the search has no
    /// words.
    word_chars: Vec<bool>,
}

impl Occurrences {
    /// Keeps those of `all` that neither start nor end between two `word_chars`.
    pub fn new(mut all: Vec<Found>, word_chars: Vec<bool>) -> Self {
        let words = Self { all: Vec::new(), word_chars };
        all.retain(|(_, range)| !words.cuts_word(range.start) && !words.cuts_word(range.end));
        Self { all, ..words }
    }

    /// Returns every occurrence of `needles` in a haystack of letters, for a search that knows
    /// nothing of words.
    pub fn of_letters(haystack: &[u8], needles: &[Vec<u8>]) -> Self {
        let mut all = Vec::new();
        for (place, needle) in needles.iter().enumerate().filter(|(_, needle)| !needle.is_empty()) {
            let starts = oracle::matches(haystack, needle);
            all.extend(starts.into_iter().map(|start| (place, start..start + needle.len())));
        }
        all.sort_by_key(|(place, range)| (range.start, Reverse(range.end), *place));
        Self { all, word_chars: Vec::new() }
    }

    /// Returns whether the symbol before `index` is a word character.
    pub fn follows_word_char(&self, index: usize) -> bool {
        index > 0 && self.word_chars.get(index - 1) == Some(&true)
    }

    /// Returns whether `index` lies between two word characters.
    pub fn cuts_word(&self, index: usize) -> bool {
        self.follows_word_char(index) && self.follows_word_char(index + 1)
    }

    /// Returns the occurrences that start at `start` or later.
    fn starting_from(&self, start: usize) -> &[Found] {
        &self.all[self.all.partition_point(|(_, range)| range.start < start)..]
    }

    /// Returns the occurrences that start exactly at `start`.
    pub fn at(&self, start: usize) -> &[Found] {
        let later = self.starting_from(start);
        &later[..later.partition_point(|(_, range)| range.start == start)]
    }

    /// Returns the first match of `kind` that starts at `start` or later.
    pub fn find_at(&self, kind: MatchKind, start: usize) -> Option<Found> {
        first_match(kind, self.starting_from(start))
    }

    /// Returns the match of `kind` that starts exactly at `start`.
    pub fn match_at(&self, kind: MatchKind, start: usize) -> Option<Found> {
        first_match(kind, self.at(start))
    }
}

/// Returns the one of `occurrences` that `kind` takes first.
fn first_match(kind: MatchKind, occurrences: &[Found]) -> Option<Found> {
    let each = occurrences.iter();
    let first = match kind {
        MatchKind::Earliest => each.min_by_key(|(needle, range)| (range.end, range.start, *needle)),
        MatchKind::FirstListed => each.min_by_key(|(needle, range)| (range.start, *needle)),
        _ => each.min_by_key(|(needle, range)| (range.start, Reverse(range.end), *needle)),
    };
    first.cloned()
}

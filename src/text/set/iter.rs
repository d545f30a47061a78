//! The iterators of a [`TextSet`]: over its matches in a `str`, and over the pieces between them.
//!
//! They are thin wrappers of a [`Cursor`] or an [`Anchored`].

use core::fmt;
use core::iter::FusedIterator;

use super::finder::TextSet;
use super::folding::OffsetMap;
use crate::finder::gaps::Gaps;
use crate::set::Match;
use crate::set::anchored::Anchored;
use crate::set::cursor::{Cursor, Selection};

/// The matches of a set. Made by [`TextSet::find_iter`] and [`TextSet::find_overlapping_iter`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSetMatches<'h, 's> {
    /// The set that made this iterator.
    set: &'s TextSet,
    /// The text that is searched.
    haystack: &'h str,
    /// Which of the needles' occurrences the iterator yields.
    selection: Selection,
    /// The state of the search.
    cursor: Cursor<OffsetMap>,
}

impl<'h, 's> TextSetMatches<'h, 's> {
    /// Creates an iterator that starts at the beginning of `haystack`.
    #[inline]
    pub(super) fn new(set: &'s TextSet, haystack: &'h str, selection: Selection) -> Self {
        Self { set, haystack, selection, cursor: Cursor::default() }
    }
}

impl Iterator for TextSetMatches<'_, '_> {
    type Item = Match;

    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    fn next(&mut self) -> Option<Match> {
        self.cursor.next_match(self.set, self.haystack, &mut self.selection)
    }

    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the iterator.
    fn fold<B, F: FnMut(B, Match) -> B>(self, sum: B, add: F) -> B {
        self.cursor.fold(self.set, self.haystack, self.selection, sum, add)
    }

    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the iterator.
    fn count(self) -> usize {
        self.cursor.count(self.set, self.haystack, self.selection)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.cursor.max_matches(self.set, self.haystack, self.selection))
    }
}

impl FusedIterator for TextSetMatches<'_, '_> {}

impl fmt::Debug for TextSetMatches<'_, '_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set
            .describe("TextSetMatches", formatter)
            .field("position", &self.cursor.place)
            .finish()
    }
}

/// The matches of a set at one start. Made by [`TextSet::matches_at`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSetMatchesAt<'h, 's> {
    /// The set that made this iterator.
    pub(super) set: &'s TextSet,
    /// The text that is searched.
    pub(super) haystack: &'h str,
    /// The matches that are left.
    pub(super) anchored: Anchored<OffsetMap>,
}

impl Iterator for TextSetMatchesAt<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.anchored.take(self.set, self.haystack)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.anchored.size_hint(self.set)
    }
}

impl FusedIterator for TextSetMatchesAt<'_, '_> {}

impl fmt::Debug for TextSetMatchesAt<'_, '_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("TextSetMatchesAt", formatter).field("next", &self.anchored.next).finish()
    }
}

/// The pieces between the matches of a set. Made by [`TextSet::split`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSetSplit<'h, 's> {
    /// The matches that separate the pieces.
    pub(super) matches: TextSetMatches<'h, 's>,
    /// Where the next piece starts.
    pub(super) gaps: Gaps,
}

impl<'h> Iterator for TextSetSplit<'h, '_> {
    type Item = &'h str;

    #[inline]
    fn next(&mut self) -> Option<&'h str> {
        self.gaps
            .next(self.matches.haystack, || self.matches.next().map(|found: Match| found.range()))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.gaps.size_hint(self.matches.size_hint())
    }
}

impl FusedIterator for TextSetSplit<'_, '_> {}

impl fmt::Debug for TextSetSplit<'_, '_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matches
            .set
            .describe("TextSetSplit", formatter)
            .field("position", &self.gaps.next_start)
            .finish()
    }
}

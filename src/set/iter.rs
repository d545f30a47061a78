//! The public iterators over a set's matches in a slice, and over the pieces between the matches.
//!
//! A [`Cursor`] or an [`Anchored`] does the work. The iterators only keep it together with the set
//! and the haystack.

use core::fmt;
use core::iter::FusedIterator;

use super::Match;
use super::anchored::Anchored;
use super::cursor::{Cursor, Route};
use super::finder::FinderSet;
use crate::finder::gaps::Gaps;
use crate::symbol::{Equivalence, Exact};

/// The matches of a set. Made by [`FinderSet::find_iter`] and [`FinderSet::find_overlapping_iter`].
///
/// A whole iteration takes linear time. [`FinderSet`] states the bounds.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SetMatches<'h, 's, T, E = Exact> {
    /// The needles to search for.
    set: &'s FinderSet<'s, T, E>,
    /// The whole haystack, from whose start all offsets count.
    haystack: &'h [T],
    /// The way to the matches that the iterator yields.
    route: Route,
    /// The state of the search.
    cursor: Cursor,
}

impl<'h, 's, T, E> SetMatches<'h, 's, T, E> {
    /// Returns an iterator at the start of `haystack`.
    #[inline]
    pub(super) fn new(set: &'s FinderSet<'s, T, E>, haystack: &'h [T], route: Route) -> Self {
        Self { set, haystack, route, cursor: Cursor::default() }
    }
}

impl<T, E: Equivalence<T>> Iterator for SetMatches<'_, '_, T, E> {
    type Item = Match;

    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    fn next(&mut self) -> Option<Match> {
        self.cursor.next_match(self.set, self.haystack, &mut self.route)
    }

    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the iterator.
    fn fold<B, F: FnMut(B, Match) -> B>(self, sum: B, add: F) -> B {
        self.cursor.fold(self.set, self.haystack, self.route, sum, add)
    }

    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the iterator.
    fn count(self) -> usize {
        self.cursor.count(self.set, self.haystack, self.route)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.cursor.max_matches(self.set, self.haystack, self.route))
    }
}

impl<T, E: Equivalence<T>> FusedIterator for SetMatches<'_, '_, T, E> {}

// A derived `Clone` would require `T: Clone` and `E: Clone`, which references do not need.
impl<T, E> Clone for SetMatches<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { cursor: self.cursor.clone(), ..*self }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for SetMatches<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("SetMatches", formatter).field("position", &self.cursor.place).finish()
    }
}

/// The matches of a set at one start. Made by [`FinderSet::matches_at`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SetMatchesAt<'h, 's, T, E = Exact> {
    /// The needles to search for.
    pub(super) set: &'s FinderSet<'s, T, E>,
    /// The whole haystack, from whose start all offsets count.
    pub(super) haystack: &'h [T],
    /// The matches that are left.
    pub(super) anchored: Anchored,
}

impl<T, E: Equivalence<T>> Iterator for SetMatchesAt<'_, '_, T, E> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.anchored.take(self.set, self.haystack)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.anchored.size_hint(self.set)
    }
}

impl<T, E: Equivalence<T>> FusedIterator for SetMatchesAt<'_, '_, T, E> {}

impl<T, E> Clone for SetMatchesAt<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { anchored: self.anchored.clone(), ..*self }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for SetMatchesAt<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("SetMatchesAt", formatter).field("next", &self.anchored.next).finish()
    }
}

/// The pieces between the matches of a set. Made by [`FinderSet::split`].
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct SetSplit<'h, 's, T, E = Exact> {
    /// The matches that separate the pieces.
    pub(super) matches: SetMatches<'h, 's, T, E>,
    /// The start of the next piece.
    pub(super) gaps: Gaps,
}

impl<'h, T, E: Equivalence<T>> Iterator for SetSplit<'h, '_, T, E> {
    type Item = &'h [T];

    #[inline]
    fn next(&mut self) -> Option<&'h [T]> {
        let haystack = self.matches.haystack;
        self.gaps.next(haystack, || self.matches.next().map(|found| found.range()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.gaps.size_hint(self.matches.size_hint())
    }
}

impl<T, E: Equivalence<T>> FusedIterator for SetSplit<'_, '_, T, E> {}

impl<T, E> Clone for SetSplit<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { matches: self.matches.clone(), gaps: self.gaps }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for SetSplit<'_, '_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matches
            .set
            .describe("SetSplit", formatter)
            .field("position", &self.gaps.next_start)
            .finish()
    }
}

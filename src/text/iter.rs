//! The iterators of a [`TextFinder`]: over its matches in a `str`, and over the pieces between
//! them.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::finder::{Method, TextFinder};
use crate::engine::Cursor;
use crate::prefilter::CandidateBlock;
use crate::query::gaps::Gaps;
use crate::scan::Wanted;

/// The byte ranges of non-overlapping matches. Made by [`TextFinder::find_iter`].
///
/// A whole iteration takes O(n) time.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextMatches<'h, 'f> {
    /// The finder that made this iterator.
    finder: &'f TextFinder<'f>,
    /// The text that is searched.
    haystack: &'h str,
    /// The end of the last match, before which the next match cannot start.
    position: usize,
    /// The state of the search, unless the finder's method is [`Method::Folded`].
    cursor: Cursor,
    /// The prefilter's latest candidates, if the finder's method is [`Method::Folded`].
    block: CandidateBlock,
}

impl<'h, 'f> TextMatches<'h, 'f> {
    /// Creates an iterator that starts at the beginning of `haystack`.
    #[inline(always)] // Inlining builds the large cursor in place.
    pub(super) fn new(finder: &'f TextFinder<'f>, haystack: &'h str) -> Self {
        Self {
            finder,
            haystack,
            position: 0,
            // A whole word may overlap an occurrence that is not a whole word.
            cursor: Cursor::new(if finder.word_chars.is_some() {
                Wanted::Overlapping
            } else {
                Wanted::Disjoint
            }),
            block: CandidateBlock::default(),
        }
    }
}

impl Iterator for TextMatches<'_, '_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let Self { finder, haystack, position, .. } = *self;
        let needle: &str = finder.needle();
        let is_wanted = |found: &Range<usize>| match finder.word_chars {
            Some(word_chars) => found.start >= position && word_chars.is_whole(haystack, found),
            // Only the empty needle can occur inside a character.
            None => !needle.is_empty() || haystack.is_char_boundary(found.start),
        };
        let cursor: &mut Cursor = &mut self.cursor;
        let found: Option<Range<usize>> = match &finder.method {
            // The cursor remembers that it has ended, so `position` can then stay as it is.
            Method::Exact(bytes) => Some(bytes.next(needle, haystack, cursor, is_wanted)?),
            Method::AsciiCase(bytes) => Some(bytes.next(needle, haystack, cursor, is_wanted)?),
            Method::Folded(folded) => folded.next(haystack, position, &mut self.block, is_wanted),
        };
        self.position =
            found.as_ref().map_or(self.haystack.len(), |found: &Range<usize>| found.end);
        found
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        // The empty needle can match before each remaining byte, and after the last.
        (0, Some(self.haystack.len() - self.position + 1))
    }
}

impl FusedIterator for TextMatches<'_, '_> {}

impl fmt::Debug for TextMatches<'_, '_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.finder.describe("TextMatches", formatter).field("position", &self.position).finish()
    }
}

/// The pieces of a `str` between matches. Made by [`TextFinder::split`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSplit<'h, 'f> {
    /// The matches that separate the pieces.
    pub(super) matches: TextMatches<'h, 'f>,
    /// Where the next piece starts.
    pub(super) gaps: Gaps,
}

impl<'h> Iterator for TextSplit<'h, '_> {
    type Item = &'h str;

    #[inline]
    fn next(&mut self) -> Option<&'h str> {
        self.gaps.next(self.matches.haystack, || self.matches.next())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.gaps.size_hint(self.matches.size_hint())
    }
}

impl FusedIterator for TextSplit<'_, '_> {}

impl fmt::Debug for TextSplit<'_, '_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matches
            .finder
            .describe("TextSplit", formatter)
            .field("position", &self.gaps.next_start)
            .finish()
    }
}

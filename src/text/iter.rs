//! The matches in a `str`, and what lies between them.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::{Method, TextFinder};
use crate::engine::Cursor;
use crate::prefilter::Block;
use crate::query::gaps::Gaps;
use crate::symbol::Forward;

/// The byte ranges of non-overlapping matches. Made by [`TextFinder::find_iter`].
///
/// A whole iteration takes O(n) time.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextMatches<'h, 'f> {
    finder: &'f TextFinder<'f>,
    haystack: &'h str,
    /// The end of the last match.
    position: usize,
    /// The finder's method uses one or the other.
    cursor: Cursor,
    block: Block,
}

impl<'h, 'f> TextMatches<'h, 'f> {
    #[inline(always)] // So that the cursor is built in place.
    pub(super) fn new(finder: &'f TextFinder<'f>, haystack: &'h str) -> Self {
        Self { finder, haystack, position: 0, cursor: Cursor::disjoint(), block: Block::default() }
    }
}

impl Iterator for TextMatches<'_, '_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        let found = match &self.finder.method {
            Method::Bytes(plan, _) => loop {
                let query = self.finder.query(plan, self.haystack);
                let start = self.cursor.next::<Forward, u8, _>(&query)?;
                // Only the empty needle can match inside a character.
                if !query.needle.is_empty() || self.haystack.is_char_boundary(start) {
                    break Some(start..start + query.needle.len());
                }
            },
            Method::Folded(folded) => folded.next(self.haystack, self.position, &mut self.block),
        };
        self.position = found.as_ref().map_or(self.haystack.len(), |found| found.end);
        found
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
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
    pub(super) matches: TextMatches<'h, 'f>,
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
            .field("position", &self.gaps.0)
            .finish()
    }
}

//! The iterators of a [`TextFinder`]: over its matches in a `str`, and over the pieces between
//! them.

use core::fmt;
use core::iter::FusedIterator;
use core::mem;
use core::ops::Range;

use super::finder::{Method, TextFinder};
use super::word_search::WordSearch;
use crate::finder::gaps::Gaps;
use crate::finder::{Searcher, Wanted};
use crate::set::prefilter::CandidateBlock;
use crate::symbol::Forward;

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
    searcher: Searcher,
    /// The prefilter's latest candidates, if the finder's method is [`Method::Folded`].
    block: CandidateBlock,
}

impl<'h, 'f> TextMatches<'h, 'f> {
    /// Creates an iterator that starts at the beginning of `haystack`.
    #[inline(always)] // Inlining builds the large searcher in place.
    pub(super) fn new(finder: &'f TextFinder<'f>, haystack: &'h str) -> Self {
        Self {
            finder,
            haystack,
            position: 0,
            // A whole word may overlap an occurrence that is not a whole word.
            searcher: Searcher::new(if finder.word_chars.is_some() {
                Wanted::Overlapping
            } else {
                Wanted::Disjoint
            }),
            block: CandidateBlock::default(),
        }
    }

    /// Returns the position, and moves the iterator to the haystack's end. So after a search that finds
    /// nothing, or in which the test for words panics, the iterator skips the rest of the haystack.
    #[inline(always)] // It is a step of `next`.
    fn take_position(&mut self) -> usize {
        mem::replace(&mut self.position, self.haystack.len())
    }
}

impl Iterator for TextMatches<'_, '_> {
    type Item = Range<usize>;

    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    fn next(&mut self) -> Option<Range<usize>> {
        let Self { finder, haystack, .. } = *self;
        let found: Range<usize> = match (finder.word_chars, &finder.method) {
            // The searcher remembers that it has ended, so `position` can then stay as it is.
            (None, Method::Exact(bytes)) => {
                bytes.next::<Forward>(finder.needle(), haystack, &mut self.searcher)?
            }
            (None, Method::AsciiCase(bytes)) => {
                bytes.next::<Forward>(finder.needle(), haystack, &mut self.searcher)?
            }
            (None, Method::Folded(folded)) => {
                folded.next(haystack, self.take_position(), &mut self.block)?
            }
            (Some(word_chars), _) => {
                let search: WordSearch<'_> = WordSearch { finder, haystack, word_chars };
                search.next(self.take_position(), &mut self.searcher, &mut self.block)?
            }
        };
        self.position = found.end;
        Some(found)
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

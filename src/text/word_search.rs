//! Finds the occurrences of one needle that are whole words.
//!
//! A whole word may overlap an occurrence that is not a whole word, as `la-la` does in `hula-la-la`. So after
//! a rejected occurrence, the search can neither go on at its end, which would lose that match, nor start
//! anew one character later, which would take quadratic time. It goes through the overlapping occurrences
//! instead, which each [`Method`] lists in linear time.
//!
//! The methods are `#[cold]`. That keeps them out of line, so that a finder without whole words pays only
//! for testing an `Option`.

use core::iter;
use core::ops::Range;

use super::finder::{Method, TextFinder};
use crate::finder::Searcher;
use crate::set::prefilter::CandidateBlock;
use crate::symbol::{Direction, Forward, WordChars};

/// A search for whole words.
#[derive(Clone, Copy)]
pub(super) struct WordSearch<'a> {
    /// The needle, and the method that finds its occurrences.
    pub(super) finder: &'a TextFinder<'a>,
    /// The text that is searched.
    pub(super) haystack: &'a str,
    /// The finder's word characters.
    pub(super) word_chars: WordChars,
}

impl WordSearch<'_> {
    /// Returns the first whole word in direction `D`, from the occurrence `found` on.
    #[cold]
    #[inline]
    pub(super) fn first_from<D: Direction>(self, found: Range<usize>) -> Option<Range<usize>> {
        let Self { finder, haystack, word_chars } = self;
        let is_whole = |found: &Range<usize>| word_chars.is_whole(haystack, found);
        if is_whole(&found) {
            return Some(found);
        }
        let needle: &str = finder.needle();
        match &finder.method {
            Method::Exact(bytes) => bytes.all_after::<D>(needle, haystack, &found).find(is_whole),
            Method::AsciiCase(bytes) => {
                bytes.all_after::<D>(needle, haystack, &found).find(is_whole)
            }
            // A search in any case cannot step backwards, so it starts again from the end of `found`. All
            // occurrences have the same number of characters, so those that start earlier end earlier too.
            Method::Folded(folded) if const { D::BACKWARD } => {
                folded.last(&haystack[..found.end], is_whole)
            }
            Method::Folded(folded) => {
                folded.all_from(haystack, found, &mut CandidateBlock::default()).find(is_whole)
            }
        }
    }

    /// Returns an iterator's next whole word, which starts at `from` or later. The `searcher` and the `block`
    /// are the iterator's state, and the searcher must be one for overlapping occurrences.
    #[cold]
    #[inline]
    pub(super) fn next(
        self,
        from: usize,
        searcher: &mut Searcher,
        block: &mut CandidateBlock,
    ) -> Option<Range<usize>> {
        let Self { finder, haystack, word_chars } = self;
        let needle: &str = finder.needle();
        let is_wanted =
            |found: &Range<usize>| found.start >= from && word_chars.is_whole(haystack, found);
        match &finder.method {
            Method::Exact(bytes) => {
                iter::from_fn(|| bytes.next::<Forward>(needle, haystack, searcher)).find(is_wanted)
            }
            Method::AsciiCase(bytes) => {
                iter::from_fn(|| bytes.next::<Forward>(needle, haystack, searcher)).find(is_wanted)
            }
            Method::Folded(folded) => {
                let first: Range<usize> = folded.next(haystack, from, block)?;
                folded.all_from(haystack, first, block).find(is_wanted)
            }
        }
    }
}

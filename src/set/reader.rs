//! What a cursor needs to know of a set and of its kind of text.

use core::ops::Range;

use super::rule::Rule;
use super::trie::{Path, Trie};
use crate::prefilter::Candidates;
use crate::query::gaps::Haystack;

/// How a set reads its kind of text. Positions are indices into the text, and the lengths of needles
/// count the trie's symbols. The two differ only where case is ignored in a `str`.
pub(crate) trait Reader {
    type Text: Haystack + ?Sized;
    type OffsetMap: OffsetMap;

    /// Whether A-Z in the [`bytes`](Self::bytes) count as a-z.
    const FOLDS_BYTES: bool = false;

    fn trie(&self) -> &Trie;

    fn rule(&self) -> &Rule;

    /// Returns the first of `starts` that the prefilter lets through. If `is_open`, more text may follow.
    /// If the starts are few, `IS_SHORT` gives the prefilter a shorter way.
    fn candidate<const IS_SHORT: bool>(
        &self,
        candidates: &mut Candidates,
        text: &Self::Text,
        starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize>;

    /// Returns the bytes of `text`, if the trie is one of bytes and reads them one for one.
    fn bytes<'t>(&self, text: &'t Self::Text) -> Option<&'t [u8]>;

    /// Makes a path as long as the text allows.
    fn follow(&self, text: &Self::Text, from: Path) -> Path;

    /// Returns for how long the text from `start` on is the same as the text a `period` earlier.
    fn repeats(&self, text: &Self::Text, start: usize, period: usize) -> usize;

    /// The most text that a match takes.
    #[inline]
    fn longest(&self) -> usize {
        self.trie().longest
    }

    /// Counts the trie's symbols in a range of the text.
    #[inline]
    fn measure(&self, _: &Self::Text, range: Range<usize>) -> usize {
        range.len()
    }

    /// Returns the index at which `len` of the trie's symbols end, counted from `start`. The caller
    /// must not let `start` fall from call to call.
    #[inline]
    fn advance(&self, _: &mut Self::OffsetMap, _: &Self::Text, start: usize, len: usize) -> usize {
        start + len
    }
}

/// What a reader remembers of a text in which the trie's symbols vary in length.
pub(crate) trait OffsetMap: Default {
    /// Turns to another text, which starts at index `from` of this one.
    #[inline]
    fn rebase(&mut self, _from: usize) {}
}

impl OffsetMap for () {}

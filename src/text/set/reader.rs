//! Tells a set's cursor how to read a `str`.
//!
//! An exact set reads the text as bytes, and only has to skip candidates that lie inside a
//! character. A set that ignores case passes each step that involves the trie's bytes to its
//! [folding](super::folding).
//!
//! Most methods are `#[inline(always)]`, because together they are the inner loop of a cursor.

use core::ops::Range;

use super::finder::TextSet;
use super::folding::OffsetMap;
use crate::prefilter::{Candidates, Prefilter};
use crate::query::agreement;
use crate::set::reader::Reader;
use crate::set::rule::Rule;
use crate::set::trie::{KEEP_CASE, Path, Trie};
use crate::symbol::{Exact, Forward};

impl Reader for TextSet {
    type Text = str;
    type OffsetMap = OffsetMap;

    #[inline(always)]
    fn trie(&self) -> &Trie {
        &self.index.trie
    }

    #[inline(always)]
    fn rule(&self) -> &Rule {
        &self.rule
    }

    #[inline(always)]
    fn candidate<const IS_SHORT: bool>(
        &self,
        candidates: &mut Candidates,
        text: &str,
        mut starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize> {
        let prefilter: &Prefilter = self.index.prefilter.as_ref()?;
        let bytes: &[u8] = text.as_bytes();
        loop {
            let start: usize =
                candidates.next::<u8, IS_SHORT>(prefilter, bytes, starts.clone(), is_open)?;
            // The prefilter sees only bytes, so a candidate may lie inside a character.
            if text.is_char_boundary(start) {
                return Some(start);
            }
            starts.start = start + 1;
        }
    }

    #[inline(always)]
    fn bytes<'t>(&self, text: &'t str) -> Option<&'t [u8]> {
        self.index.folding.is_none().then_some(text.as_bytes())
    }

    #[inline(always)]
    fn follow(&self, text: &str, from: Path) -> Path {
        match &self.index.folding {
            Some(folding) => folding.follow(self.trie(), text, from),
            None => self.trie().follow_bytes::<KEEP_CASE>(text.as_bytes(), from),
        }
    }

    /// Compares bytes even if case is ignored. A repetition in another case is then not noticed,
    /// which costs only time.
    #[inline]
    fn run_len(&self, text: &str, start: usize, period: usize) -> usize {
        let bytes: &[u8] = text.as_bytes();
        agreement::<Forward, u8, _>(&Exact, &bytes[start - period..], &bytes[start..])
    }

    #[inline(always)]
    fn max_match_len(&self) -> usize {
        self.index.max_match_len
    }

    #[inline]
    fn depth_of(&self, text: &str, range: Range<usize>) -> usize {
        match &self.index.folding {
            Some(folding) => folding.folded_len(&text[range]),
            None => range.len(),
        }
    }

    #[inline]
    fn index_after(
        &self,
        offset_map: &mut OffsetMap,
        text: &str,
        start: usize,
        len: usize,
    ) -> usize {
        match &self.index.folding {
            Some(folding) => folding.original_end(offset_map, text, start, len),
            None => start + len,
        }
    }
}

//! Tells a set's cursor how to read a `str`.
//!
//! A set that is exact or ignores ASCII case reads the text as bytes. A set that ignores any case
//! passes each step that involves the trie's bytes to its [folding](super::folding). Both skip the
//! candidates that lie inside a character, and with whole words also those that lie inside a word.
//!
//! Most methods are `#[inline(always)]`, because together they are the inner loop of a cursor.

use core::ops::Range;

use super::finder::TextSet;
use super::folding::{OffsetMap, follow_in_any_case};
use crate::finder::{Input, Slices};
use crate::set::prefilter::{Candidates, Prefilter};
use crate::set::reader::Reader;
use crate::set::rule::Rule;
use crate::set::trie::{KEEP_CASE, Path, Trie, WholeWords, WordText};
use crate::symbol::{CLOSED, Exact, Forward, agreement};
use crate::text::options::IgnoredCase;

impl Reader for TextSet {
    type Text = str;
    type OffsetMap = OffsetMap;

    const WIDTH: usize = 1;

    #[inline(always)]
    fn trie(&self) -> &Trie {
        &self.index.trie
    }

    #[inline(always)]
    fn rule(&self) -> &Rule {
        &self.rule
    }

    #[inline(always)]
    fn whole_words(&self) -> Option<&WholeWords> {
        self.words.as_deref()
    }

    #[inline(always)]
    fn word_text<'a>(&'a self, text: &'a str, is_open: bool) -> Option<WordText<'a>> {
        Some(self.whole_words()?.in_text(text, is_open))
    }

    #[inline(always)]
    fn may_start_at(&self, text: &str, start: usize) -> bool {
        match self.word_text(text, CLOSED) {
            Some(words) => !words.cuts(start),
            None => text.is_char_boundary(start),
        }
    }

    #[inline(always)]
    fn candidate(
        &self,
        candidates: &mut Candidates,
        text: &str,
        mut starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize> {
        let prefilter = self.index.prefilter.as_ref()?;
        let bytes = text.as_bytes();
        loop {
            let start = candidates.next::<u8>(prefilter, bytes, starts.clone(), is_open)?;
            // The prefilter sees only bytes, so a candidate may lie inside a character or a word.
            if self.may_start_at(text, start) {
                return Some(start);
            }
            starts.start = start + 1;
        }
    }

    #[inline(always)]
    fn prefilter_of_bytes<'a>(&'a self, text: &'a str) -> Option<(&'a Prefilter, &'a [u8])> {
        Some((self.index.prefilter.as_ref()?, text.as_bytes()))
    }

    #[inline(always)]
    fn one_needle<'a>(&'a self, text: &'a str, from: usize) -> Option<(usize, impl Input<'a>)> {
        let one = self.index.one_needle.as_ref().filter(|_| self.words.is_none())?;
        let (haystack, needle) = (&text.as_bytes()[from..], self.trie().bytes_of(one.needle));
        Some((one.needle, Slices { haystack, needle, relation: &Exact, plan: Some(&one.plan) }))
    }

    #[inline(always)]
    fn bytes<'t>(&self, text: &'t str) -> Option<&'t [u8]> {
        self.index.folding.is_none().then_some(text.as_bytes())
    }

    #[inline(always)]
    fn by_case<O>(&self, if_folded: impl FnOnce() -> O, if_kept: impl FnOnce() -> O) -> O {
        if self.index.ignored_case == IgnoredCase::None { if_kept() } else { if_folded() }
    }

    #[inline(always)]
    fn follow(&self, text: &str, from: Path) -> Path {
        if self.index.ignored_case == IgnoredCase::None {
            self.trie().follow_bytes::<KEEP_CASE>(text.as_bytes(), from)
        } else {
            follow_in_any_case(self.index.folding.as_ref(), self.trie(), text, from)
        }
    }

    /// Compares bytes even if case is ignored. A repetition in another case is then not noticed,
    /// which costs only time.
    #[inline]
    fn run_len(&self, text: &str, start: usize, period: usize) -> usize {
        let bytes = text.as_bytes();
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

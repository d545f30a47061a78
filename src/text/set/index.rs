//! Builds the trie and the prefilter of a set of text, and tells a cursor how to apply them to a
//! `str`.
//!
//! | the set matches | the trie holds | the prefilter is built from |
//! | --- | --- | --- |
//! | exactly | the needles | the needles |
//! | in any ASCII case | the needles, with A-Z as a-z | the needles |
//! | in any case | the [folded](super::folding) needles | their [`SpellingPrefixes`] |
//!
//! A [`TextIndex`] holds both, and a cursor reaches them through the set's [`NeedleSet`]. A set
//! that is exact or ignores ASCII case reads the text as bytes: folding only A-Z changes no length,
//! so the trie does that itself. A set that ignores any case passes each step that involves the
//! trie's bytes to its [`Folding`]. Every set skips the candidates that lie inside a character, and
//! with whole words also those that are not at a word boundary.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::finder::TextSet;
use super::folding::{CaseClasses, Folding, OriginalOffsets, follow_in_any_case};
use super::prefixes::SpellingPrefixes;
use crate::finder::{Input, Slices};
use crate::set::cursor::OneNeedle;
use crate::set::needle_set::NeedleSet;
use crate::set::prefilter::{Candidates, Encoding, Prefilter};
use crate::set::rule::Rule;
use crate::set::trie::{
    COST_OF_PATH, KEEP_CASE, Path, Trie, WholeWords, WordText, checked_against_limit,
};
use crate::symbol::{COMPLETE, Exact, Forward, agreement};
use crate::text::IgnoredCase;

/// The needles of a set, and all that is built from them. It never changes once it is built.
pub(super) struct TextIndex {
    /// The needles as they were given.
    pub(super) needles: StringList,
    /// Verifies the candidates.
    pub(super) trie: Trie,
    /// Finds the candidates. It is `None` if every needle is empty.
    prefilter: Option<Prefilter>,
    /// The only needle that is not empty, if the set has just one and matches it exactly.
    one_needle: Option<OneNeedle>,
    /// The letters whose case is ignored.
    pub(super) ignored_case: IgnoredCase,
    /// Folds the characters of a haystack, if case is ignored in every script.
    folding: Option<Folding>,
    /// The maximum number of bytes that a match takes in a haystack. If case is ignored, this can
    /// exceed the length of the trie's longest needle.
    max_match_len: usize,
}

impl TextIndex {
    /// Builds the index of a set that reads the text as bytes. `folds` is
    /// [`FOLD_ASCII`](crate::set::trie::FOLD_ASCII) if A-Z count as a-z, and otherwise
    /// [`KEEP_CASE`].
    #[inline]
    pub(super) fn of_bytes(needles: StringList, folds: bool) -> Self {
        let needle_bytes = || needles.iter().map(str::as_bytes);
        let trie = Trie::of_bytes(needle_bytes(), folds);

        let prefixes = needle_bytes().filter(|needle| !needle.is_empty()).collect();
        let prefilter = Prefilter::new(prefixes, Encoding { width: 1, folds }, trie.failure_cost());
        let one_needle = if folds { None } else { OneNeedle::of(needle_bytes(), &Exact) };

        let max_match_len = trie.longest;
        let ignored_case = if folds { IgnoredCase::Ascii } else { IgnoredCase::None };
        Self { needles, trie, prefilter, one_needle, ignored_case, folding: None, max_match_len }
    }

    /// Builds the index of a set that ignores case in every script.
    #[inline]
    pub(super) fn in_any_case(needles: StringList) -> Self {
        let classes = CaseClasses::of(needles.joined());
        let folding = Folding::new(&classes);

        // Folding makes no character longer, so the needles' own length is enough capacity.
        let folded_needles = needles.iter().map(|needle| folding.fold_str(needle));
        let folded = StringList::join(folded_needles, needles.joined().len());
        // The needles are folded already, so the trie stores them unchanged.
        let trie = Trie::of_bytes(folded.iter().map(str::as_bytes), KEEP_CASE);

        let mut prefixes = SpellingPrefixes::default();
        needles.iter().for_each(|needle| prefixes.add(&classes, needle));
        // A verdict cannot fold characters, so each candidate costs a path through the trie.
        let prefilter =
            Prefilter::new(prefixes.list(), Encoding { width: 1, folds: true }, COST_OF_PATH);

        let max_match_len =
            needles.iter().map(|needle| classes.max_spelling_len(needle)).fold(0, usize::max);
        Self {
            needles,
            trie,
            prefilter,
            one_needle: None,
            ignored_case: IgnoredCase::All,
            folding: Some(folding),
            max_match_len,
        }
    }
}

/// Most methods are `#[inline(always)]`, because together they are the inner loop of a cursor.
impl NeedleSet for TextSet {
    type Text = str;
    type OffsetMap = OriginalOffsets;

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
    fn word_text<'a>(&'a self, text: &'a str, is_partial: bool) -> Option<WordText<'a>> {
        Some(self.whole_words()?.in_text(text, is_partial))
    }

    #[inline(always)]
    fn may_start_at(&self, text: &str, start: usize) -> bool {
        match self.word_text(text, COMPLETE) {
            Some(words) => words.is_boundary(start),
            None => text.is_char_boundary(start),
        }
    }

    #[inline(always)]
    fn candidate(
        &self,
        candidates: &mut Candidates,
        text: &str,
        mut starts: Range<usize>,
        is_partial: bool,
    ) -> Option<usize> {
        let prefilter = self.index.prefilter.as_ref()?;
        let bytes = text.as_bytes();
        loop {
            let start = candidates.next::<u8>(prefilter, bytes, starts.clone(), is_partial)?;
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
        offset_map: &mut OriginalOffsets,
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

/// A list of strings that are stored end to end, in two allocations however many they are.
///
/// ```text
/// strings   "he", "", "his"
/// joined    "hehis"
/// ends      [2, 2, 5]
/// ```
pub(super) struct StringList {
    /// All the strings, with nothing between them.
    joined: String,
    /// For each string, the offset in `joined` at which it ends.
    ends: Vec<usize>,
}

impl StringList {
    /// Copies a caller's needles. If they are too many or too long, it panics before it copies any.
    pub(super) fn of_needles<N: AsRef<str>>(needles: impl IntoIterator<Item = N>) -> Self {
        let needles: Vec<N> =
            checked_against_limit(needles, |needle| needle.as_ref().as_bytes()).collect();
        let total_len = needles.iter().map(|needle| needle.as_ref().len()).sum();
        Self::join(needles, total_len)
    }

    /// Copies `strings`. If they have at most `capacity` bytes in all, their buffer never has to
    /// grow.
    fn join<S: AsRef<str>>(strings: impl IntoIterator<Item = S>, capacity: usize) -> Self {
        let mut joined = String::with_capacity(capacity);
        let append = |string: S| {
            joined.push_str(string.as_ref());
            joined.len()
        };
        let ends = strings.into_iter().map(append).collect();
        Self { joined, ends }
    }

    /// Returns all the strings as one.
    #[inline]
    fn joined(&self) -> &str {
        &self.joined
    }

    /// Returns the string at `index`, or `None` if the list is shorter.
    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&str> {
        (index < self.ends.len()).then(|| self.at(index))
    }

    /// Returns the strings, in order.
    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.ends.len()).map(|index| self.at(index))
    }

    /// Returns the string at `index`, which must be in the list.
    #[inline]
    fn at(&self, index: usize) -> &str {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.joined[start..self.ends[index]]
    }
}

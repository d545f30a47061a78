//! How a [`TextSet`] is prepared, and how it reads a `str`.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::TextSet;
use super::folding::{CaseClasses, Folding, OffsetMap, Prefix};
use crate::prefilter::{Candidates, Encoding, Prefilter};
use crate::query::agreement;
use crate::set::limit::checked_against_limit;
use crate::set::reader::Reader;
use crate::set::rule::Rule;
use crate::set::trie::{COST_OF_FOLLOWING, Path, Trie};
use crate::symbol::{Exact, Forward};

/// Strings, end to end.
pub(super) struct List {
    joined: String,
    ends: Vec<usize>,
}

impl List {
    /// Copies a caller's needles. Panics before it copies any, if they are too many or too long.
    pub(super) fn of_needles<N: AsRef<str>>(needles: impl IntoIterator<Item = N>) -> Self {
        let needles: Vec<N> =
            checked_against_limit(needles, |needle: &N| needle.as_ref().as_bytes()).collect();
        let bytes: usize = needles.iter().map(|needle: &N| needle.as_ref().len()).sum();
        Self::join(needles, bytes)
    }

    /// Copies `strings`, which should have at most `bytes` in all.
    fn join(strings: impl IntoIterator<Item: AsRef<str>>, bytes: usize) -> Self {
        let mut joined = String::with_capacity(bytes);
        let mut add = |string: &str| {
            joined.push_str(string);
            joined.len()
        };
        let ends: Vec<usize> = strings.into_iter().map(|string| add(string.as_ref())).collect();
        Self { joined, ends }
    }

    #[inline]
    pub(super) fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        let start = |place: usize| if place == 0 { 0 } else { self.ends[place - 1] };
        (0..self.ends.len()).map(move |place| &self.joined[start(place)..self.ends[place]])
    }
}

/// All that is worked out from the needles.
pub(super) struct Index {
    pub(super) needles: List,
    pub(super) trie: Trie,
    /// `None` if every needle is empty.
    prefilter: Option<Prefilter>,
    /// `None` unless it ignores case.
    pub(super) folding: Option<Folding>,
    longest: usize,
}

impl Index {
    #[inline]
    pub(super) fn exact(needles: List) -> Self {
        let bytes = || needles.iter().map(str::as_bytes);
        let trie = Trie::of_bytes(bytes(), false);
        let mut prefixes: Vec<&[u8]> = bytes().filter(|needle| !needle.is_empty()).collect();
        let prefilter = Prefilter::new(
            &mut prefixes,
            Encoding { width: 1, folds: false },
            trie.cost_of_failure(),
        );
        Self { needles, longest: trie.longest, trie, prefilter, folding: None }
    }

    #[inline]
    pub(super) fn in_any_case(needles: List) -> Self {
        let classes = CaseClasses::of(&needles.joined);
        let folding = classes.folding();
        let folded =
            List::join(needles.iter().map(|needle| folding.folded(needle)), needles.joined.len());
        let trie = Trie::of_bytes(folded.iter().map(str::as_bytes), false);
        let mut spellings: Vec<Prefix> = Vec::new();
        needles.iter().for_each(|needle| classes.add_prefixes(needle, &mut spellings));
        let mut prefixes: Vec<&[u8]> =
            spellings.iter().map(|(bytes, len)| &bytes[..*len]).collect();
        let prefilter =
            Prefilter::new(&mut prefixes, Encoding { width: 1, folds: true }, COST_OF_FOLLOWING);
        let longest = needles.iter().map(|needle| classes.longest(needle)).fold(0, usize::max);
        Self { needles, trie, prefilter, folding: Some(folding), longest }
    }
}

/// Its methods are `#[inline(always)]`, as together they are the inner loop of a cursor.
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
        loop {
            match candidates.next::<u8, IS_SHORT>(
                prefilter,
                text.as_bytes(),
                starts.clone(),
                is_open,
            )? {
                start if text.is_char_boundary(start) => return Some(start),
                start => starts.start = start + 1,
            }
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
            None => self.trie().follow_bytes::<false>(text.as_bytes(), from),
        }
    }

    #[inline]
    fn repeats(&self, text: &str, start: usize, period: usize) -> usize {
        agreement::<Forward, u8, _>(
            &Exact,
            &text.as_bytes()[start - period..],
            &text.as_bytes()[start..],
        )
    }

    #[inline(always)]
    fn longest(&self) -> usize {
        self.index.longest
    }

    #[inline]
    fn measure(&self, text: &str, range: Range<usize>) -> usize {
        self.index.folding.as_ref().map_or(range.len(), |folding| folding.measure(&text[range]))
    }

    #[inline]
    fn advance(&self, offset_map: &mut OffsetMap, text: &str, start: usize, len: usize) -> usize {
        self.index
            .folding
            .as_ref()
            .map_or(start + len, |folding| folding.advance(offset_map, text, start, len))
    }
}

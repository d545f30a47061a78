//! Goes from start to start in a text, and settles each once.

use core::ops::Range;

use super::matches::{Match, MatchKind};
use super::trie::{Inner, Needles, Path, Trie, ZBox};
use crate::prefilter::Lookahead;
use crate::query::Shared;
use crate::query::gaps::Haystack;

/// How a set reads its kind of text. Places are indices into the text, and lengths of needles count
/// the trie's symbols.
pub(crate) trait Reader {
    type Text: Haystack + ?Sized;
    type OffsetMap: OffsetMap;

    fn trie(&self) -> &Trie;

    fn rule(&self) -> &Rule;

    /// The first of `starts` that the filter lets through. If `is_open`, more text may follow.
    fn candidate(
        &self,
        lookahead: &mut Lookahead,
        text: &Self::Text,
        starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize>;

    /// Makes a path as long as the text allows.
    fn follow(&self, text: &Self::Text, from: Path) -> Path;

    /// For how long the text from `start` on is the same as that a `period` earlier.
    fn repeats(&self, text: &Self::Text, start: usize, period: usize) -> usize;

    /// The most text that a match takes.
    #[inline]
    fn longest(&self) -> usize {
        self.trie().longest
    }

    /// The trie's symbols in a range of the text.
    #[inline]
    fn measure(&self, _: &Self::Text, range: Range<usize>) -> usize {
        range.len()
    }

    /// The end of `len` of the trie's symbols from `start`, which does not fall from call to call.
    #[inline]
    fn advance(&self, _: &mut Self::OffsetMap, _: &Self::Text, start: usize, len: usize) -> usize {
        start + len
    }
}

/// What a reader remembers of a text in which the trie's symbols vary in length.
pub(crate) trait OffsetMap: Default {
    /// As [`Cursor::rebase`].
    #[inline]
    fn rebase(&mut self, _from: usize) {}
}

impl OffsetMap for () {}

/// A kind, with what a cursor needs for it.
#[derive(Clone, Default)]
pub(crate) enum Rule {
    #[default]
    Longest,
    /// For each needle, the first to end within it.
    Earliest(Shared<[Inner]>),
    Covering,
}

impl Rule {
    pub(crate) fn changed<N: Needles>(
        &self,
        kind: MatchKind,
        trie: &Trie,
        needles: impl FnOnce() -> N,
    ) -> Self {
        match kind {
            _ if kind == self.kind() => self.clone(),
            MatchKind::Longest => Self::Longest,
            MatchKind::Earliest => Self::Earliest(trie.first_to_end(&needles()).collect()),
            MatchKind::Covering => Self::Covering,
        }
    }

    #[inline]
    pub(crate) fn kind(&self) -> MatchKind {
        match self {
            Self::Longest => MatchKind::Longest,
            Self::Earliest(_) => MatchKind::Earliest,
            Self::Covering => MatchKind::Covering,
        }
    }
}

/// What a cursor came to.
pub(crate) enum Hit {
    Match(Match),
    /// All from here on is a proper prefix of a needle.
    Prefix(usize),
}

/// A place in a search for a set. It holds no references, so each call is given the same reader.
#[derive(Clone, Default)]
pub(crate) struct Cursor<U = ()> {
    /// The first start that is not settled.
    pub(crate) place: usize,
    lookahead: Lookahead,
    z_box: ZBox,
    offset_map: U,
    /// The text before this was compared with itself already.
    compared: usize,
    /// When matches overlap: the start and the needle of the next one that is known.
    queued: Option<(usize, usize)>,
    /// When they cover: the end of the last, and the needle and end of the occurrence that goes furthest.
    covered: usize,
    furthest: (usize, usize),
}

impl<U: OffsetMap> Cursor<U> {
    /// A cursor that is at the first candidate of `text`, if there is one.
    #[inline(always)] // The whole of most small chunks.
    pub(crate) fn begin<R: Reader<OffsetMap = U>>(
        reader: &R,
        text: &R::Text,
        is_open: bool,
    ) -> Option<Self> {
        let mut lookahead = Lookahead::default();
        let place = reader.candidate(
            &mut lookahead,
            text,
            0..fitting(reader.trie(), text, is_open),
            is_open,
        )?;
        Some(Self { place, lookahead, ..Self::default() })
    }

    /// Turns to another text, which starts at index `from` of this one.
    #[inline]
    pub(crate) fn rebase(&mut self, from: usize) {
        self.place = self.place.saturating_sub(from);
        self.compared = self.compared.saturating_sub(from);
        self.covered = self.covered.saturating_sub(from);
        self.furthest.1 = self.furthest.1.saturating_sub(from);
        // Most often it is a start that was held back, and is still a prefix.
        self.lookahead = Lookahead::FIRST;
        self.z_box.rebase(from);
        self.offset_map.rebase(from);
    }

    /// The next match in a text that is complete: by the reader's rule, or the next of all.
    #[inline]
    pub(crate) fn next_match<R: Reader<OffsetMap = U>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        overlapping: bool,
    ) -> Option<Match> {
        if self.place == 0 && !self.seek_first(reader, text) {
            return None;
        }
        let rule = if overlapping { &Rule::Longest } else { reader.rule() };
        let found = match self.queued {
            Some((start, needle)) => {
                let end =
                    reader.advance(&mut self.offset_map, text, start, reader.trie().len_of(needle));
                Match { needle, start, end }
            }
            None => match self.next(reader, rule, text, text.end(), false)? {
                Hit::Match(found) => found,
                Hit::Prefix(_) => return None,
            },
        };
        if overlapping {
            (self.place, self.lookahead.matched) = (found.start + 1, 0);
            self.queued = reader.trie().after(found.needle).map(|needle| (found.start, needle));
        }
        Some(found)
    }

    /// Moves to the first candidate, and says whether there is one. Most lines have none, and this
    /// has far less to set up than [`next`](Self::next).
    #[inline(never)] // Each place that searches would get a copy.
    fn seek_first<R: Reader<OffsetMap = U>>(&mut self, reader: &R, text: &R::Text) -> bool {
        let first = reader.candidate(
            &mut self.lookahead,
            text,
            0..fitting(reader.trie(), text, false),
            false,
        );
        self.place = first.unwrap_or(text.end());
        first.is_some()
    }

    /// Bounds the matches that are left.
    #[inline]
    pub(crate) fn most<R: Reader<OffsetMap = U>>(
        &self,
        reader: &R,
        text: &R::Text,
        overlapping: bool,
    ) -> Option<usize> {
        // The last start that was settled may have more.
        let starts = (text.end() - self.place).checked_add(1)?;
        if overlapping { starts.checked_mul(reader.trie().count()) } else { starts.checked_add(1) }
    }

    /// The next hit from a start before `stop`. There are prefixes only if the text `is_open`.
    #[inline(never)] // Each place that searches would get a copy.
    pub(crate) fn next<R: Reader<OffsetMap = U>>(
        &mut self,
        reader: &R,
        rule: &Rule,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        let trie = reader.trie();
        let fitting = stop.min(fitting(trie, text, is_open));
        // The start, needle and depth of the last path, if it had no match.
        let mut failed: (usize, u32, usize) = (0, 0, 0);
        loop {
            if R::Text::IS_ZERO_SIZED {
                self.pass_zero_sized(trie, text.end(), is_open);
            }
            let start = reader.candidate(&mut self.lookahead, text, self.place..fitting, is_open);
            self.place = start.unwrap_or(self.place.max(stop));
            if self.covered < self.furthest.1 && self.covered <= self.place {
                let (needle, end) = self.furthest;
                return Some(Hit::Match(Match {
                    needle,
                    start: core::mem::replace(&mut self.covered, end),
                    end,
                }));
            }
            let start = start?;
            let path = self.z_box.path(
                trie,
                start,
                |range| reader.measure(text, range),
                #[inline(always)]
                |from| reader.follow(text, from),
            );
            let is_prefix = is_open && path.end == text.end() && trie.goes_on(path);
            let found = match rule {
                Rule::Earliest(inner) => Some(inner[path.needle as usize])
                    .filter(|inner| inner.end <= path.depth)
                    .map(|Inner { needle, end }| (needle, end - trie.len_of(needle), end)),
                _ if is_prefix => None,
                _ => trie.longest_on(path).map(|needle| (needle, 0, trie.len_of(needle))),
            };
            let Some((needle, from, to)) = found else {
                if is_prefix {
                    return Some(Hit::Prefix(start));
                }
                self.place = start + 1;
                if (failed.1 == path.needle) & (failed.2 == path.depth) & (path.depth > 1) {
                    self.pass_repeats(reader, text, start, start - failed.0);
                }
                failed = (start, path.needle, path.depth);
                continue;
            };
            let is_even = path.end - start == path.depth;
            let mut advance = |len: usize| {
                if is_even {
                    start + len
                } else {
                    reader.advance(&mut self.offset_map, text, start, len)
                }
            };
            let found = Match { needle, start: advance(from), end: advance(to) };
            if !matches!(rule, Rule::Covering) {
                self.lookahead.matched = self.lookahead.matched.wrapping_add(to);
                self.place = found.end;
                return Some(Hit::Match(found));
            }
            (self.place, failed) = (start + 1, (0, 0, 0));
            if found.end > self.furthest.1 {
                self.furthest = (needle, found.end);
            }
            if start >= self.covered {
                self.covered = found.end;
                return Some(Hit::Match(found));
            }
        }
    }

    /// Zero-sized symbols may have too many covered starts to visit. The last at which the same
    /// needle fits goes furthest.
    fn pass_zero_sized(&mut self, trie: &Trie, len: usize, is_open: bool) {
        if self.place < self.covered {
            let last = (self.covered - 1).min(len.saturating_sub(trie.len_of(self.furthest.0)));
            let is_settled = !is_open && self.furthest.1 == len;
            self.place = if is_settled { self.covered } else { self.place.max(last) };
        }
    }

    /// No needle starts in the `period` before `start`, so none does while the text repeats that.
    #[cold]
    fn pass_repeats<R: Reader<OffsetMap = U>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        start: usize,
        period: usize,
    ) {
        if start >= self.compared {
            self.compared = start + reader.repeats(text, start, period);
            self.place = self.place.max(self.compared.saturating_sub(reader.longest()));
        }
    }
}

/// The end of the starts at which a needle may fit.
#[inline]
fn fitting(trie: &Trie, text: &(impl Haystack + ?Sized), is_open: bool) -> usize {
    match trie.shortest {
        0 => 0,
        _ if is_open => text.end(),
        shortest => text.end().saturating_sub(shortest - 1),
    }
}

//! Goes from start to start in a text, and settles each once.

use core::ops::Range;

use super::Match;
use super::filter::Lookahead;
use super::trie::{Known, Path, Trie};
use crate::engine::gaps::Haystack;

/// How a set reads its kind of text. Places are indices into the text, and lengths of needles count
/// the trie's symbols.
pub(crate) trait Reader {
    type Text: Haystack + ?Sized;

    fn trie(&self) -> &Trie;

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
}

/// What a walk came to.
pub(crate) enum Hit {
    Match(Match),
    /// All from here on is a proper prefix of a needle.
    Prefix(usize),
}

/// A place in a search for a set. It holds no references, so each call is given the same reader.
#[derive(Clone, Default)]
pub(crate) struct Walk {
    /// The first start that is not settled.
    pub(crate) place: usize,
    lookahead: Lookahead,
    known: Known,
    /// The text before this was compared with itself already.
    compared: usize,
    /// When matches overlap: the last one.
    latest: Option<Match>,
}

impl Walk {
    /// Starts anew, at the first candidate of `text`, and says whether there is one.
    #[inline(always)] // The whole of most small chunks.
    pub(crate) fn begin<R: Reader>(&mut self, reader: &R, text: &R::Text, is_open: bool) -> bool {
        let mut lookahead = Lookahead::default();
        let starts = 0..fitting(reader.trie(), text, is_open);
        let first = reader.candidate(&mut lookahead, text, starts, is_open);
        first.map(|place| *self = Self { place, lookahead, ..Self::default() }).is_some()
    }

    /// Turns to another text, which starts at index `from` of this one.
    #[inline]
    pub(crate) fn rebase(&mut self, from: usize) {
        self.place = self.place.saturating_sub(from);
        self.compared = self.compared.saturating_sub(from);
        // Most often it is a start that was held back, and is still a prefix.
        self.lookahead = Lookahead::FIRST;
        self.known.rebase(from);
    }

    /// The next match in a text that is complete, and which overlaps no earlier one.
    #[inline]
    pub(crate) fn next_match<R: Reader>(&mut self, reader: &R, text: &R::Text) -> Option<Match> {
        match self.next(reader, text, text.end(), false)? {
            Hit::Match(found) => Some(found),
            Hit::Prefix(_) => None,
        }
    }

    /// The next of all the matches in a text that is complete.
    #[inline]
    pub(crate) fn next_overlapping<R: Reader>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        let trie = reader.trie();
        self.latest =
            match self.latest.and_then(|latest| Some((latest.start, trie.after(latest.needle)?))) {
                Some((start, needle)) => {
                    Some(Match { needle, start, end: start + trie.len_of(needle) })
                }
                None => self.next_match(reader, text).inspect(|found| self.place = found.start + 1),
            };
        self.latest
    }

    /// The next hit from a start before `stop`. There are prefixes only if the text `is_open`.
    #[inline(never)] // Each place that searches would get a copy.
    pub(crate) fn next<R: Reader>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        let trie = reader.trie();
        let fitting = stop.min(fitting(trie, text, is_open));
        // The start and the path of the last failure.
        let mut failed: (usize, u32, usize) = (0, 0, usize::MAX);
        while let Some(start) =
            reader.candidate(&mut self.lookahead, text, self.place..fitting, is_open)
        {
            let path = self.known.path(
                trie,
                start,
                |range| range.len(),
                #[inline(always)]
                |from| reader.follow(text, from),
            );
            if is_open && path.end == text.end() && trie.goes_on(path) {
                self.place = start;
                return Some(Hit::Prefix(start));
            } else if let Some(needle) = trie.longest_on(path) {
                self.place = start + trie.len_of(needle);
                self.lookahead.matched = self.lookahead.matched.wrapping_add(self.place - start);
                return Some(Hit::Match(Match { needle, start, end: self.place }));
            }
            self.place = start + 1;
            if (failed.1 == path.needle) & (failed.2 == path.depth) & (path.depth > 1) {
                self.pass_repeats(reader, text, start, start - failed.0);
            }
            failed = (start, path.needle, path.depth);
        }
        self.place = self.place.max(stop);
        None
    }

    /// No needle starts in the `period` before `start`, so none does while the text repeats that.
    #[cold]
    fn pass_repeats<R: Reader>(&mut self, reader: &R, text: &R::Text, start: usize, period: usize) {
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

/// The first match in a text that is complete.
#[inline(never)] // Each place that searches would get a copy.
pub(crate) fn first<R: Reader>(reader: &R, text: &R::Text) -> Option<Match> {
    let mut walk = Walk::default();
    walk.begin(reader, text, false).then(|| walk.next_match(reader, text))?
}

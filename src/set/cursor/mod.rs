//! Searches for many needles from left to right. The prefilter proposes candidate starts, and the trie
//! tells which needles match there.
//!
//! The path of each candidate is found once, in order. Where candidates are many, the
//! [queue] has verified most of them in advance. The match kinds differ only in what they make of a
//! path. Here `abc` and `cde` are sought in `abcde`:
//!
//! ```text
//! start  path  Longest and Earliest           Covering
//! 0      abc   give 0..3, and go on at 3      gives 0..3, and goes on at 1
//! 2      cde                                  notes that cde goes furthest, to 5
//! none                                        gives the part of it that is not covered, 3..5
//! ```
//!
//! A text is *open* if more may follow it, as for a chunk of a stream, and otherwise *closed*.

mod closed;
mod coverage;
mod queue;
mod steps;

pub(crate) use closed::Selection;

use super::matches::Match;
use super::reader::{OffsetMap, Reader};
use super::rule::Rule;
use super::trie::{Path, Trie, ZBox};
use crate::prefilter::{Block, Candidates, LEAST_BATCHED};
use crate::query::gaps::Haystack;
use coverage::Coverage;
use queue::{Candidate, Queue, Resume};
use steps::{Failure, Selected, select_longest};

/// What a cursor comes to next.
pub(crate) enum Hit {
    Match(Match),
    /// All the text from here on is a proper prefix of a needle.
    Pending(usize),
}

/// A place in a search for a set. It holds no references, so each call must be given the same reader.
///
/// The last two fields have room for a batch and for a queue, which a short search leaves unwritten. With
/// that room after the other fields, the compiler builds a new cursor in place and does not copy it.
#[derive(Clone, Default)]
#[repr(C)]
pub(crate) struct Cursor<M = ()> {
    /// The first start that is yet to be verified.
    pub(crate) place: usize,
    /// The text before this index was compared with itself already, to find where it repeats.
    compared: usize,
    z_box: ZBox,
    coverage: Coverage,
    /// When matches overlap: the last one, at whose start further needles may match.
    last_overlapping: Option<Match>,
    offset_map: M,
    candidates: Candidates,
    queue: Option<Queue>,
}

impl<M: OffsetMap> Cursor<M> {
    /// Starts anew on `text`. Returns `false` if that is short and has no candidate, so that it needs no
    /// search.
    #[inline(always)] // The whole of most small chunks.
    pub(crate) fn restart<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        is_open: bool,
    ) -> bool {
        self.candidates.restart(Block::default());
        let starts = 0..end_of_starts(reader.trie(), text, is_open);
        let first: Option<usize> = match starts.end {
            ..LEAST_BATCHED => {
                reader.candidate::<true>(&mut self.candidates, text, starts, is_open)
            }
            _ => Some(0),
        };
        let Some(first) = first else {
            return false;
        };
        (self.place, self.compared) = (first, 0);
        (self.z_box, self.offset_map, self.coverage) = Default::default();
        self.queue.iter_mut().for_each(Queue::clear);
        true
    }

    /// Turns to another text, which starts at index `from` of this one.
    #[inline]
    pub(crate) fn rebase(&mut self, from: usize) {
        let Coverage { given_end, furthest_end, .. } = &mut self.coverage;
        for index in [&mut self.place, &mut self.compared, given_end, furthest_end] {
            *index = index.saturating_sub(from);
        }
        // Most often the first start was pending, and is still a prefix of a needle.
        self.candidates.restart(Block::FIRST_START);
        self.queue.iter_mut().for_each(Queue::clear);
        self.z_box.rebase(from);
        self.offset_map.rebase(from);
    }

    /// Returns the next hit that starts before `stop`. Text is pending only if it `is_open`.
    #[inline(always)] // It only picks a function. A stream of small chunks has no queue.
    pub(crate) fn next_hit<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        match self.queue {
            Some(_) => self.take_or_search(reader, text, stop, is_open),
            None => self.search(reader, text, stop, is_open),
        }
    }

    /// Does the job of [`next_hit`](Self::next_hit), and sets up nothing for a match that the queue has.
    #[inline(never)] // Each place that searches would get a copy.
    fn take_or_search<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        if matches!(reader.rule(), Rule::Longest)
            && let Some(found) = self.take_queued(stop)
        {
            return Some(Hit::Match(found));
        }
        self.search(reader, text, stop, is_open)
    }

    /// Does the job of [`next_hit`](Self::next_hit), for every rule.
    #[inline(never)] // Each place that searches would get a copy.
    fn search<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        let (trie, rule) = (reader.trie(), reader.rule());
        let stop_of_starts: usize = stop.min(end_of_starts(trie, text, is_open));
        // `Earliest` may take a shorter match than the longest, and so go on from inside that.
        let resume = if matches!(rule, Rule::Longest) { Resume::AtEnd } else { Resume::AfterStart };
        let mut previous = Failure::default();
        loop {
            if R::Text::IS_ZERO_SIZED {
                self.pass_zero_sized(trie, text.end(), is_open);
            }
            let candidate = self.next_candidate(reader, text, stop_of_starts, is_open, resume);
            self.place = candidate.map_or(self.place.max(stop), |candidate| candidate.start);
            if let Some(rest) = self.coverage.take_covering_match(self.place) {
                return Some(Hit::Match(rest));
            }
            let candidate: Candidate = candidate?;
            let (start, path) = (candidate.start, self.path_of(reader, text, candidate));
            // A verdict holds whatever text follows.
            let may_go_on: bool = is_open && path.end == text.end() && candidate.longest.is_none();
            let is_pending: bool = may_go_on && trie.goes_on(path);
            let Some(selected) = select_match(rule, trie, path, is_pending) else {
                if is_pending {
                    return Some(Hit::Pending(start));
                }
                self.record_failure(reader, text, start, path, &mut previous);
                continue;
            };
            let found: Match = self.match_of(reader, text, start, path, selected);
            if !matches!(rule, Rule::Covering) {
                self.place = found.end;
                return Some(Hit::Match(found));
            }
            (self.place, previous) = (start + 1, Failure::default());
            if self.coverage.add(found) {
                return Some(Hit::Match(found));
            }
        }
    }

    /// Zero-sized symbols may have too many covered starts to visit. Of those, the last at which the
    /// same needle fits goes furthest, so the cursor moves there.
    fn pass_zero_sized(&mut self, trie: &Trie, len: usize, is_open: bool) {
        let Coverage { given_end, furthest_needle, furthest_end } = self.coverage;
        if self.place < given_end {
            let last = (given_end - 1).min(len.saturating_sub(trie.len_of(furthest_needle)));
            let is_final = !is_open && furthest_end == len;
            self.place = if is_final { given_end } else { self.place.max(last) };
        }
    }
}

/// Returns the needle along `path` that `rule` takes. While a path `is_pending`, a longer needle may yet
/// match, so only [`Rule::Earliest`] takes any.
#[inline(always)] // Part of the inner loop.
fn select_match(rule: &Rule, trie: &Trie, path: Path, is_pending: bool) -> Option<Selected> {
    match rule {
        Rule::Earliest(first_to_end) => {
            Some(first_to_end[path.needle as usize]).filter(|inner| inner.end <= path.depth)
        }
        _ if is_pending => None,
        _ => select_longest(trie, path),
    }
}

/// Returns the end of the starts at which a needle may fit.
#[inline]
fn end_of_starts(trie: &Trie, text: &(impl Haystack + ?Sized), is_open: bool) -> usize {
    match trie.shortest {
        0 => 0,
        _ if is_open => text.end(),
        shortest => text.end().saturating_sub(shortest - 1),
    }
}

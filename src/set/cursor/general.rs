//! The general search, which serves every match kind in both open and closed texts.
//!
//! A splitter always uses this search. An iterator uses it for `Earliest` and `Covering`, and has
//! [faster loops](super::closed) for the other kinds. The path of each candidate has one of three outcomes:
//!
//! | outcome | when | the cursor then |
//! | --- | --- | --- |
//! | match | the rule selects a needle along the path | goes on at the match's end, or with `Covering` at the next start |
//! | pending | more text could make the path longer or continue its last word, and the rule must wait for it | stays at the start |
//! | failure | neither holds | goes on at the next start |

use super::Cursor;
use super::candidate::{Candidate, end_of_starts};
use super::coverage::Coverage;
use super::queue::Resume;
use super::steps::Failure;
use crate::finder::gaps::Haystack;
use crate::set::matches::Match;
use crate::set::reader::{OffsetMap, Reader};
use crate::set::rule::Rule;
use crate::set::trie::{Path, Trie, WordText};
use crate::symbol::OPEN;

/// The reason for which a search has stopped before the end of its starts.
pub(crate) enum Hit {
    /// The search has found the next match.
    Match(Match),
    /// The search cannot go on without more text.
    Pending {
        /// All the text from this index on is a proper prefix of a needle, or a whole word that the
        /// next character may spoil. A splitter keeps it as its [tail](crate::set::hold_back), which
        /// can be longer than its pending input.
        start: usize,
    },
}

impl<M: OffsetMap> Cursor<M> {
    /// Returns the next hit among the starts before `stop`. Only a text that `is_open` can have a
    /// [`Hit::Pending`].
    #[inline(always)] // It only picks a function. A stream of small chunks has no queue to try.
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

    /// Returns the next hit as [`search`](Self::search) does, but tries the queue first. A queued
    /// match thus does not pay for setting up the search's loop.
    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn take_or_search<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        if reader.rule().is_leftmost()
            && let Some(found) = self.take_queued(stop)
        {
            return Some(Hit::Match(found));
        }
        self.search(reader, text, stop, is_open)
    }

    /// Verifies the candidates before `stop` in order, and returns the first hit by the reader's rule.
    #[inline(never)] // Otherwise each place that searches would get a copy.
    pub(super) fn search<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        let trie: &Trie = reader.trie();
        let rule: &Rule = reader.rule();
        let stop_of_starts: usize = stop.min(end_of_starts(trie, text, is_open));
        // `Covering` visits the starts inside a match. `Earliest` may take a match that ends before the
        // longest match does, and so go on from inside the longest.
        let resume: Resume = if rule.is_leftmost() { Resume::AtEnd } else { Resume::AfterStart };
        let mut previous: Failure = Failure::default();
        loop {
            if R::Text::IS_ZERO_SIZED {
                self.pass_covered_zero_sized(trie, text.end(), is_open);
            }
            let candidate: Option<Candidate> =
                self.next_candidate(reader, text, stop_of_starts, is_open, resume);
            // No start is left to verify before the candidate, or before `stop` if there is none.
            self.place = candidate.map_or(self.place.max(stop), |next: Candidate| next.start);
            // With `Covering`, that progress may complete a match. The candidate is then left for
            // the next call.
            if let Some(found) = self.coverage.take_covering_match(self.place) {
                return Some(Hit::Match(found));
            }

            let candidate: Candidate = candidate?;
            let start: usize = candidate.start;
            let path: Path = self.path_of(reader, text, candidate);
            // A verdict holds whatever text follows, so only an undecided candidate can be pending.
            let reaches_open_end: bool =
                is_open && path.end == text.end() && candidate.longest.is_none();
            let is_pending: bool = reaches_open_end && awaits_more_text(reader, text, path);
            let Some(found) = self.choice(reader, text, is_open, start, &path).by_rule(is_pending)
            else {
                if is_pending {
                    return Some(Hit::Pending { start });
                }
                self.record_failure(reader, text, start, path, &mut previous);
                continue;
            };

            if !matches!(rule, Rule::Covering) {
                self.place = found.end;
                return Some(Hit::Match(found));
            }
            self.place = start + 1;
            // Two failures say nothing of the text between them if a needle starts there.
            previous = Failure::default();
            if self.coverage.add(found) {
                return Some(Hit::Match(found));
            }
        }
    }

    /// Skips starts inside the last match of `Covering`, in a text of `text_len` zero-sized symbols.
    ///
    /// Such a match may have too many starts to visit. The symbols are all equal, so the last of
    /// those starts at which the same needle still fits has the occurrence that reaches furthest.
    fn pass_covered_zero_sized(&mut self, trie: &Trie, text_len: usize, is_open: bool) {
        let Coverage { covered_end, furthest_needle, furthest_end } = self.coverage;
        if self.place < covered_end {
            let last_fitting: usize = text_len.saturating_sub(trie.len_of(furthest_needle));
            let best_start: usize = (covered_end - 1).min(last_fitting);
            // No occurrence can reach further than the end of a closed text.
            let is_final: bool = !is_open && furthest_end == text_len;
            self.place = if is_final { covered_end } else { self.place.max(best_start) };
        }
    }
}

/// Returns whether the text that follows can change the matches along `path`, which must reach the end of
/// an open `text`. More text may extend the path, or may continue the word in which the path ends.
#[inline(always)] // It is part of the inner loop.
fn awaits_more_text<R: Reader>(reader: &R, text: &R::Text, path: Path) -> bool {
    reader.trie().is_proper_prefix(path)
        || reader.word_text(text, OPEN).is_some_and(|words: WordText<'_>| words.cuts(path.end))
}

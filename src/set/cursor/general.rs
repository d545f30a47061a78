//! The general search, which serves every match kind in both open and closed texts.
//!
//! The path of each candidate has one of three outcomes:
//!
//! | outcome | when | the cursor then |
//! | --- | --- | --- |
//! | match | the rule selects a needle along the path | goes on at the match's end, or with `Covering` at the next start |
//! | pending | more text could make the path longer or continue its last word, and the rule must wait for it | stays at the start |
//! | failure | neither holds | goes on at the next start |

use core::ops::ControlFlow;

use super::Cursor;
use super::candidate::end_of_starts;
use super::coverage::Coverage;
use super::queue::Resume;
use super::steps::Failure;
use crate::finder::gaps::Haystack;
use crate::set::matches::Match;
use crate::set::reader::{OffsetMap, Reader};
use crate::set::rule::Rule;
use crate::set::trie::{Path, Trie};
use crate::symbol::OPEN;

/// Which match a search takes at a start.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The match of the reader's rule.
    ByRule,
    /// The longest match, whatever the rule. The caller goes on at the next start.
    LongestAtEachStart,
}

impl<M: OffsetMap> Cursor<M> {
    /// Returns the next match among the starts before `stop`, for a splitter.
    ///
    /// If there is none, the cursor's place is `stop` or later, unless the search cannot go on
    /// without more text. The cursor then stays at the start that is pending. All the text from
    /// there on is a proper prefix of a needle, or a whole word that the next character may spoil.
    /// A splitter keeps it as its [tail](crate::set::hold_back). Only a text that `is_open` can
    /// have such a start.
    #[inline(always)] // It only picks a function. A stream of small chunks has no queue to try.
    pub(crate) fn next_in_stream<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Match> {
        if self.queue.is_some() || reader.one_needle(text, 0).is_some() {
            self.try_faster_ways(reader, text, stop, is_open)
        } else {
            self.search(reader, text, stop, is_open, Goal::ByRule)
        }
    }

    /// Does the job of [`next_in_stream`](Self::next_in_stream), but first tries the search for one
    /// needle and the queue. Their matches thus do not pay for setting up the general loop.
    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn try_faster_ways<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
    ) -> Option<Match> {
        if let ControlFlow::Break(found) =
            self.next_of_one_needle_in_stream(reader, text, stop, is_open)
        {
            return found;
        }
        if reader.rule().is_leftmost()
            && let Some(found) = self.take_queued(stop)
        {
            return Some(found);
        }
        self.search(reader, text, stop, is_open, Goal::ByRule)
    }

    /// Verifies the candidates before `stop` in order, and returns the first match. It also
    /// stops at a pending start, as [`next_in_stream`](Self::next_in_stream) describes.
    #[inline(never)] // Otherwise each place that searches would get a copy.
    pub(super) fn search<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
        goal: Goal,
    ) -> Option<Match> {
        let trie = reader.trie();
        let stop_of_starts = stop.min(end_of_starts(trie, text, is_open));
        let (rule, resume) = match (goal, reader.rule()) {
            (Goal::LongestAtEachStart, _) => (const { &Rule::Longest }, Resume::AfterStart),
            (Goal::ByRule, rule) if rule.is_leftmost() => (rule, Resume::AtEnd),
            // `Covering` visits the starts inside a match. `Earliest` may take a match that ends
            // before the longest match does, and so go on from inside the longest.
            (Goal::ByRule, rule) => (rule, Resume::AfterStart),
        };
        let mut previous = Failure::default();
        loop {
            if R::Text::IS_ZERO_SIZED {
                self.pass_covered_zero_sized(trie, text.end(), is_open);
            }
            let candidate = self.next_candidate(reader, text, stop_of_starts, is_open, resume);
            // No start is left to verify before the candidate, or before `stop` if there is none.
            self.place = candidate.map_or(self.place.max(stop), |next| next.start);
            // With `Covering`, that progress may complete a match. The candidate is then left for
            // the next call.
            if let Some(found) = self.coverage.take_covering_match(self.place) {
                return Some(found);
            }

            let candidate = candidate?;
            let start = candidate.start;
            let path = self.path_of(reader, text, candidate);
            // A verdict holds whatever text follows, so only an undecided candidate can be pending.
            let reaches_open_end = is_open && path.end == text.end() && candidate.longest.is_none();
            let is_pending = reaches_open_end && awaits_more_text(reader, text, path);
            let Some(found) =
                self.choice(reader, text, is_open, start, &path).by_rule(rule, is_pending)
            else {
                if is_pending {
                    return None;
                }
                self.record_failure(reader, text, start, path, &mut previous);
                continue;
            };

            if !matches!(rule, Rule::Covering) {
                self.place = found.end;
                return Some(found);
            }
            self.place = start + 1;
            // Two failures say nothing of the text between them if a needle starts there.
            previous = Failure::default();
            if self.coverage.add(found) {
                return Some(found);
            }
        }
    }

    /// Skips starts inside the last match of `Covering`, in a text of `text_len` zero-sized
    /// symbols.
    ///
    /// Such a match may have too many starts to visit. The symbols are all equal, so the last of
    /// those starts at which the same needle still fits has the occurrence that reaches furthest.
    fn pass_covered_zero_sized(&mut self, trie: &Trie, text_len: usize, is_open: bool) {
        let Coverage { covered_end, furthest_needle, furthest_end } = self.coverage;
        if self.place < covered_end {
            let last_fitting = text_len.saturating_sub(trie.len_of(furthest_needle));
            let best_start = (covered_end - 1).min(last_fitting);
            // No occurrence can reach further than the end of a closed text.
            let is_final = !is_open && furthest_end == text_len;
            self.place = if is_final { covered_end } else { self.place.max(best_start) };
        }
    }
}

/// Returns whether the text that follows can change the matches along `path`, which must reach the
/// end of an open `text`. More text may extend the path, or may continue the word in which the path
/// ends.
#[inline(always)] // It is part of the inner loop.
fn awaits_more_text<R: Reader>(reader: &R, text: &R::Text, path: Path) -> bool {
    reader.trie().is_proper_prefix(path)
        || reader.word_text(text, OPEN).is_some_and(|words| words.cuts(path.end))
}

//! Goes through a text from match to match, and turns each candidate into a match or rejects it.
//!
//! # From a candidate to a match
//!
//! [`Cursor::search`] repeats three steps, for every match kind and every kind of text:
//!
//! ```text
//! prefilter --> candidate --> verdict --+-- no match --> the next candidate
//!                                       +-- the longest match ------------+--> rule --> match
//!                                       +-- undecided --> Z-box --> path -+
//! ```
//!
//! 1. The [prefilter](super::prefilter) proposes the [next candidate](Cursor::next_candidate). In a
//!    text of bytes, that start gets a [`Verdict`] from the trie, which reads at most 64 bytes and
//!    decides most candidates. Without a verdict, a candidate is undecided.
//! 2. For an undecided candidate, the cursor finds [its path](Cursor::path_of): the way that the
//!    text from there takes down the trie. The [`ZBox`] supplies the part that was read before.
//! 3. The [`Rule`] takes one of the needles that end along the path. A verdict's match counts as a
//!    path that ends with that match.
//!
//! | outcome | when | the cursor then |
//! | --- | --- | --- |
//! | match | the rule takes a needle | goes on at the match's end, or at the next start if [the rule](super::rule) needs the starts inside it |
//! | waiting | more text could make the path longer or continue its last word, and the rule must wait for it | stays at the start |
//! | failure | neither holds | goes on at the next start, or [past a run](Cursor::pass_repeats) |
//!
//! A text is *partial* if more may follow it, as for a chunk of a stream, and otherwise *complete*.
//! Only a partial text can make the cursor wait.
//!
//! # Why that is linear
//!
//! The cursor takes the starts in order, and never returns to a start that it has finished. For
//! each start, the prefilter, the verdict and the rule do a bounded amount of work. Three steps
//! have no such bound, and so each remembers how far it has read:
//!
//! - A path may be as long as a needle. The Z-box sees to it that all paths together read each
//!   symbol once, apart from a few symbols for each start.
//! - Passing a run compares the text with itself, but only from where the last such comparison
//!   ended.
//! - Where case is ignored in a `str`, finding a match's end may take decoding. An [`OffsetMap`]
//!   keeps what was decoded.
//!
//! Each step down the trie is one lookup for bytes. The bounds for other symbols are stated at
//! [`FinderSet`](crate::FinderSet).
//!
//! # Faster ways
//!
//! The loop alone would give every answer. The other modules find the same matches in less time.
//!
//! | module | job |
//! | --- | --- |
//! | [`queue`] | takes verdicts ahead of the loop, where candidates are many |
//! | [`first_match`] | finds a first match that is near, with no cursor |
//! | [`one_needle`] | hands a set of one needle to the search that a `Finder` has |
//! | [`iteration`] | picks among those ways for an iterator |

mod first_match;
mod iteration;
pub(crate) mod one_needle;
mod queue;

use core::ops::ControlFlow;

pub(crate) use first_match::{find_at, is_match};
pub(crate) use iteration::Route;
pub(crate) use one_needle::OneNeedle;

use super::Match;
use super::needle_set::{NeedleSet, OffsetMap};
use super::prefilter::{CandidateBlock, Candidates, MIN_BATCHED_POSITIONS};
use super::rule::{Coverage, PathInText, Rule};
use super::trie::{Path, Question, Trie, Verdict, ZBox};
use crate::finder::gaps::Haystack;
use crate::symbol::PARTIAL;
use crate::symbol::utf8::MAX_CHAR_LEN;
use one_needle::OneNeedleSearch;
use queue::VerdictQueue;

/// The minimum depth at which two equal failures suggest that the text repeats.
///
/// Shorter paths are too often equal by chance, and the text would be compared with itself in vain.
/// With a larger minimum, a run in which each path fails early would be verified start by start.
const MIN_REPEAT_DEPTH: usize = 2;

/// The state of a search for a set, between two matches.
///
/// A cursor holds no references. So each call must be given the same set, and also the same text
/// until [`restart`](Self::restart) or [`rebase`](Self::rebase) is called.
///
/// Most of a cursor is room for a batch, a queue and a searcher, which a short search never writes.
/// `repr(C)` keeps that room after the other fields. The compiler then builds a new cursor in place
/// and does not copy it.
#[derive(Clone, Default)]
#[repr(C)]
pub(crate) struct Cursor<M = ()> {
    /// The first start that is yet to be verified.
    pub(crate) place: usize,
    /// The index up to which [`pass_repeats`](Self::pass_repeats) has compared the text with
    /// itself. It never compares that text again, which keeps the search linear.
    compared_end: usize,
    /// The text that is known to equal part of a needle, and so need not be read again.
    z_box: ZBox,
    /// The progress of [`Covering`](crate::MatchKind::Covering). The other match kinds leave it
    /// zero.
    coverage: Coverage,
    /// The last match of an overlapping search. Further needles may match at its start.
    last_overlapping: Option<Match>,
    /// The search's memory of where the trie's symbols end in the text.
    offset_map: M,
    /// The state of the prefilter, which includes the room for a batch.
    candidates: Candidates,
    /// The candidates that were verified in advance. It is `None` until a batch has many
    /// candidates.
    queue: Option<VerdictQueue>,
    /// The search of a set of one needle. It is `None` until that search is needed.
    one_needle: Option<OneNeedleSearch>,
}

/// A candidate that its verdict, if it got one, has not ruled out.
#[derive(Clone, Copy)]
struct Candidate {
    /// The index of the start in the text.
    start: usize,
    /// The longest match at the start, if a verdict has found it, or the prefix of that match to
    /// which the verdict was [amended](queue#amending). Otherwise the candidate is *undecided*, and
    /// the cursor must follow its path.
    longest: Option<Match>,
}

impl Candidate {
    /// Returns the candidate at `start`, given the `needle` and the `len` of its [`Verdict`]. A
    /// `len` of 0 means that the candidate is undecided.
    #[inline(always)] // It is part of an iterator's `next`.
    fn new(start: usize, needle: u32, len: u16) -> Self {
        let longest = Match { needle: needle as usize, start, end: start + usize::from(len) };
        Self { start, longest: (len > 0).then_some(longest) }
    }
}

/// Returns the index just past the last start of `text` at which a needle may match.
#[inline]
fn end_of_starts(trie: &Trie, text: &(impl Haystack + ?Sized), is_partial: bool) -> usize {
    if trie.shortest == 0 {
        // The set has only empty needles, or none, so nothing matches.
        0
    } else if is_partial {
        // A match may end in the text that follows.
        text.end()
    } else {
        text.end().saturating_sub(trie.shortest - 1)
    }
}

/// A start whose path had no match. The default has a depth of 0, and stands for no failure.
#[derive(Clone, Copy, Default)]
struct FailedStart {
    /// The index of the start in the text.
    start: usize,
    /// A needle of which the path is a prefix.
    needle: u32,
    /// The length of the path, in the trie's symbols.
    depth: usize,
}

/// This is the cursor's loop, with its steps. The steps are `#[inline(always)]`, because together
/// they are the inner loop of a search.
impl<M: OffsetMap> Cursor<M> {
    /// Verifies the candidates before `stop` in order, and returns the first match that `rule`
    /// takes. It also stops at a start that must wait, as [`next_in_stream`](Self::next_in_stream)
    /// describes.
    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn search<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        stop: usize,
        is_partial: bool,
        rule: &Rule,
    ) -> Option<Match> {
        let trie = set.trie();
        let stop_of_starts = stop.min(end_of_starts(trie, text, is_partial));
        let mut previous = FailedStart::default();
        loop {
            if S::Text::IS_ZERO_SIZED {
                self.pass_covered_zero_sized(trie, text.end(), is_partial);
            }
            let candidate = self.next_candidate(set, text, stop_of_starts, is_partial, rule);
            // No start is left to verify before the candidate, or before `stop` if there is none.
            self.place = candidate.map_or(self.place.max(stop), |next| next.start);
            // With `Covering`, that progress may complete a match. The candidate is then left for
            // the next call.
            if let Some(found) = self.coverage.take_covering_match(self.place) {
                return Some(found);
            }

            let candidate = candidate?;
            let start = candidate.start;
            let path = self.path_of(set, text, candidate);
            // A verdict holds whatever text follows, so only an undecided candidate may have to
            // wait. A path that the Z-box finds without reading has its start as its `end`, and so
            // does not count.
            let reaches_partial_end =
                is_partial && path.end == text.end() && candidate.longest.is_none();
            let may_change = reaches_partial_end && awaits_more_text(set, text, path);
            let offset_map = &mut self.offset_map;
            let in_text = PathInText { set, text, is_partial, offset_map, start, path: &path };
            let Some(found) = rule.take_along(in_text, may_change) else {
                if may_change {
                    return None;
                }
                self.record_failure(set, text, start, path, &mut previous);
                continue;
            };

            if !matches!(rule, Rule::Covering) {
                self.place = found.end;
                return Some(found);
            }
            self.place = start + 1;
            // Two failures say nothing of the text between them if a needle starts there.
            previous = FailedStart::default();
            if self.coverage.add(found) {
                return Some(found);
            }
        }
    }

    /// Returns the first candidate from the cursor's place on and before `stop`.
    ///
    /// The candidate comes from the queue, or else from the prefilter. In a text of bytes it also
    /// gets a verdict, and is skipped if that rules it out. It stays the next candidate until the
    /// caller moves the cursor past it.
    #[inline(always)]
    fn next_candidate<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        stop: usize,
        is_partial: bool,
        rule: &Rule,
    ) -> Option<Candidate> {
        // Without these bytes there are no verdicts, and thus no queued candidates either.
        let bytes = set.bytes(text);
        let question =
            if is_partial { Question::LongestWhateverFollows } else { Question::Longest };
        loop {
            if bytes.is_some()
                && let Some(queue) = &mut self.queue
            {
                if let Some(candidate) = queue.peek(self.place) {
                    return Some(candidate).filter(|next| next.start < stop);
                }
                self.place = self.place.max(queue.verified_end.min(stop));
            }

            let starts = self.place..stop;
            let start = set.candidate(&mut self.candidates, text, starts, is_partial)?;
            // Inside the Z-box the path is known without reading the text, so a verdict saves
            // nothing.
            let Some(bytes) = bytes.filter(|_| !self.z_box.covers(set.trie(), start)) else {
                return Some(Candidate { start, longest: None });
            };
            if let Some(batch) = self.candidates.batch_at(start)
                && VerdictQueue::should_fill(&mut self.queue, set, batch)
            {
                let words = set.word_text(text, is_partial);
                VerdictQueue::fill(&mut self.queue, set, bytes, batch, start, rule, words);
                continue;
            }

            let mut verdict = set.verify(bytes, start, question);
            if let Some(words) = set.word_text(text, is_partial) {
                verdict = words.amend_one(set.trie(), start, verdict);
            }
            let Verdict { may_match, needle, len } = verdict;
            if may_match {
                return Some(Candidate::new(start, needle, len));
            }
            self.place = start + 1;
        }
    }

    /// Returns the path of `candidate`, which must be the last result of
    /// [`next_candidate`](Self::next_candidate). If the longest match is known already, the path
    /// ends with that match, and the candidate leaves the queue.
    #[inline(always)]
    fn path_of<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        candidate: Candidate,
    ) -> Path {
        let Candidate { start, longest } = candidate;
        if let Some(Match { needle, end, .. }) = longest {
            // If the match did not come from the queue, the queue is empty and stays so.
            if let Some(queue) = &mut self.queue {
                queue.pop();
            }
            return Path::of_match(start, needle, end - start);
        }
        self.z_box.path(
            set.trie(),
            start,
            |range| set.depth_of(text, range),
            #[inline(always)]
            |from| set.follow(text, from),
        )
    }

    /// Moves past a start whose path has no match, and stores that failure in `previous`.
    ///
    /// If the previous failure had the same path, the text may repeat itself, and the cursor tries
    /// to skip the whole run. The caller must reset `previous` at each start that has a match.
    #[inline(always)]
    fn record_failure<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        start: usize,
        path: Path,
        previous: &mut FailedStart,
    ) {
        self.place = start + 1;
        // The tests are joined by `&`, so that together they take one branch.
        let same_path = (previous.needle == path.needle) & (previous.depth == path.depth);
        if same_path & (path.depth >= MIN_REPEAT_DEPTH) {
            debug_assert!(previous.start < start, "candidates must move forward");
            let period = start - previous.start;
            self.pass_repeats(set, text, start, period);
        }
        *previous = FailedStart { start, needle: path.needle, depth: path.depth };
    }

    /// Skips the run in which the text from `start` on repeats with `period`. The caller must know
    /// that no match starts in the period before `start`, and that the first start of that period
    /// is a word boundary.
    ///
    /// A match inside the run would also occur one period earlier, and so on back to that first
    /// period. So a match must reach past the end of the run. Here the needle is `abac`:
    ///
    /// ```text
    /// index   0 1 2 3 4 5 6 7 8 9
    /// text    a b a b a b a b a c
    ///         ^   ^                 Both starts fail after aba, so the period is 2.
    ///             '-----------'     This text repeats, so the run ends at 9.
    ///                   ^           The cursor moves to 9 - 4, a needle's length before that end.
    /// ```
    #[cold]
    fn pass_repeats<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        start: usize,
        period: usize,
    ) {
        if start >= self.compared_end {
            self.compared_end = start + set.run_len(text, start, period);
            // Whether a match is a whole word also depends on the character after it.
            let next_char_len = if set.whole_words().is_some() { MAX_CHAR_LEN } else { 0 };
            let reach = set.max_match_len() + next_char_len;
            self.place = self.place.max(self.compared_end.saturating_sub(reach));
        }
    }

    /// Skips starts inside the last match of `Covering`, in a text of `text_len` zero-sized
    /// symbols.
    ///
    /// Such a match may have too many starts to visit. The symbols are all equal, so the last of
    /// those starts at which the same needle still fits has the occurrence that reaches furthest.
    fn pass_covered_zero_sized(&mut self, trie: &Trie, text_len: usize, is_partial: bool) {
        let Coverage { covered_end, furthest_needle, furthest_end } = self.coverage;
        if self.place < covered_end {
            let last_fitting = text_len.saturating_sub(trie.len_of(furthest_needle));
            let best_start = (covered_end - 1).min(last_fitting);
            // No occurrence can reach further than the end of a complete text.
            let is_final = !is_partial && furthest_end == text_len;
            self.place = if is_final { covered_end } else { self.place.max(best_start) };
        }
    }

    /// Takes the longest match at the next candidate, and moves to its end. Returns `None` unless
    /// the queue knows that match and it starts before `stop`.
    #[inline(always)]
    fn take_queued(&mut self, stop: usize) -> Option<Match> {
        let queue = self.queue.as_mut()?;
        let candidate = queue.peek(self.place)?;
        let found = candidate.longest.filter(|found| found.start < stop)?;
        queue.pop();
        self.place = found.end;
        Some(found)
    }
}

/// Returns whether the text that follows can change the matches along `path`, which must reach the
/// end of a partial `text`. More text may extend the path, or may continue the word in which the
/// path ends.
#[inline(always)] // It is part of the inner loop.
fn awaits_more_text<S: NeedleSet>(set: &S, text: &S::Text, path: Path) -> bool {
    set.trie().is_proper_prefix(path)
        || set.word_text(text, PARTIAL).is_some_and(|words| !words.is_boundary(path.end))
}

/// These methods serve a splitter, which takes one cursor through many texts.
impl<M: OffsetMap> Cursor<M> {
    /// Returns the next match among the starts before `stop`, for a splitter.
    ///
    /// If there is none, the cursor's place is `stop` or later, unless the search cannot go on
    /// without more text. The cursor then stays at the start that must wait. All the text from
    /// there on is a proper prefix of a needle, or a whole word that the next character may spoil.
    /// A splitter keeps it as its [tail](crate::set::hold_back). Only a text that `is_partial` can
    /// have such a start.
    #[inline(always)] // It only picks a function. A stream of small chunks has no queue to try.
    pub(crate) fn next_in_stream<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        stop: usize,
        is_partial: bool,
    ) -> Option<Match> {
        if self.queue.is_some() || set.one_needle(text, 0).is_some() {
            self.try_faster_ways(set, text, stop, is_partial)
        } else {
            self.search(set, text, stop, is_partial, set.rule())
        }
    }

    /// Does the job of [`next_in_stream`](Self::next_in_stream), but first tries the search for one
    /// needle and the queue. Their matches thus do not pay for setting up the cursor's loop.
    #[inline(never)] // Otherwise each place that searches would get a copy.
    fn try_faster_ways<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        stop: usize,
        is_partial: bool,
    ) -> Option<Match> {
        if let ControlFlow::Break(found) =
            self.next_of_one_needle_in_stream(set, text, stop, is_partial)
        {
            return found;
        }
        if set.rule().is_leftmost()
            && let Some(found) = self.take_queued(stop)
        {
            return Some(found);
        }
        self.search(set, text, stop, is_partial, set.rule())
    }

    /// Starts a new search in `text`, and returns whether the text needs a search.
    ///
    /// A short text is scanned for its first candidate at once. If it has none, the result is
    /// `false` and the cursor is not reset, so the caller must restart it again before any search.
    /// The back-offs of the prefilter and the queue are always kept, so they span a stream's
    /// chunks.
    #[inline(always)] // This is all the work that most small chunks need.
    pub(crate) fn restart<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        is_partial: bool,
    ) -> bool {
        let starts = 0..end_of_starts(set.trie(), text, is_partial);
        let is_short = starts.end < MIN_BATCHED_POSITIONS;
        // The cursor would get the same block itself, but only through a call.
        self.candidates.restart(match set.prefilter_of_bytes(text) {
            Some((prefilter, bytes)) if is_short => {
                prefilter.quick_scan(bytes, starts.end * S::WIDTH, is_partial)
            }
            _ => CandidateBlock::default(),
        });
        let first_start = if is_short {
            set.candidate(&mut self.candidates, text, starts, is_partial)
        } else {
            Some(0)
        };
        let Some(first_start) = first_start else {
            return false;
        };
        self.place = first_start;
        self.compared_end = 0;
        self.z_box = ZBox::default();
        self.offset_map = M::default();
        self.coverage = Coverage::default();
        self.clear_queue();
        if let Some(search) = &mut self.one_needle {
            search.rebase(usize::MAX);
        }
        true
    }

    /// Continues the search in another text, which starts at index `from` of the current text. The
    /// caller must see to it that the two texts are equal where they overlap.
    #[inline]
    pub(crate) fn rebase(&mut self, from: usize) {
        self.place = self.place.saturating_sub(from);
        self.compared_end = self.compared_end.saturating_sub(from);
        self.coverage.rebase(from);
        // Most often the new text starts with a splitter's tail, which is a prefix of a needle. So
        // its first start is made a candidate without a scan.
        self.candidates.restart(CandidateBlock::FIRST_START);
        self.clear_queue();
        if let Some(search) = &mut self.one_needle {
            search.rebase(from);
        }
        self.z_box.rebase(from);
        self.offset_map.rebase(from);
    }

    /// Empties the queue, if there is a queue.
    #[inline(always)] // It runs for most chunks of a stream.
    fn clear_queue(&mut self) {
        if let Some(queue) = &mut self.queue {
            queue.clear();
        }
    }
}

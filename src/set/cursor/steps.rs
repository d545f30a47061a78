//! The steps from a place in the text to a match, of which the [general search](super::general)
//! consists.
//!
//! The search takes the [next candidate](Cursor::next_candidate) and [its path](Cursor::path_of).
//! It then makes a [choice](Cursor::choice) among the needles along that path, or else it [records
//! a failure](Cursor::record_failure).
//!
//! The steps are `#[inline(always)]`, because together they are the inner loop of a search.

use super::Cursor;
use super::candidate::Candidate;
use super::queue::{
    Amendment, MIN_CANDIDATES_TO_QUEUE, MIN_WORD_CANDIDATES_TO_QUEUE, Queue, Resume,
};
use crate::set::choice::Choice;
use crate::set::matches::Match;
use crate::set::prefilter::Batch;
use crate::set::reader::{OffsetMap, Reader};
use crate::set::trie::{FOLD_ASCII, KEEP_CASE, Path, Question, Trie, Verdict};
use crate::symbol::utf8::MAX_CHAR_LEN;

/// The minimum depth at which two equal failures suggest that the text repeats.
///
/// Shorter paths are too often equal by chance, and the text would be compared with itself in vain.
/// With a larger minimum, a run in which each path fails early would be verified start by start.
const MIN_REPEAT_DEPTH: usize = 2;

/// [`Queue::fill`], for a set that folds ASCII case or for one that does not.
type Fill = fn(&mut Option<Queue>, &Trie, &[u8], &Batch, usize, Resume);

/// A start whose path had no match. The default has a depth of 0, and stands for no failure.
#[derive(Clone, Copy, Default)]
pub(super) struct Failure {
    /// The index of the start in the text.
    start: usize,
    /// A needle of which the path is a prefix.
    needle: u32,
    /// The length of the path, in the trie's symbols.
    depth: usize,
}

impl<M: OffsetMap> Cursor<M> {
    /// Takes the longest match at the next candidate, and moves to its end. Returns `None` unless
    /// the queue knows that match and it starts before `stop`.
    #[inline(always)]
    pub(super) fn take_queued(&mut self, stop: usize) -> Option<Match> {
        let queue = self.queue.as_mut()?;
        let candidate = queue.peek(self.place)?;
        let found = candidate.longest.filter(|found| found.start < stop)?;
        queue.pop();
        self.place = found.end;
        Some(found)
    }

    /// Returns the first candidate from the cursor's place on and before `stop`.
    ///
    /// The candidate comes from the queue, or else from the prefilter. In a text of bytes it also
    /// gets a verdict, and is skipped if that rules it out. It stays the next candidate until the
    /// caller moves the cursor past it.
    #[inline(always)]
    pub(super) fn next_candidate<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
        resume: Resume,
    ) -> Option<Candidate> {
        // Without these bytes there are no verdicts, and thus no queued candidates either.
        let bytes = reader.bytes(text);
        let question = if is_open { Question::LongestWhateverFollows } else { Question::Longest };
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
            let start = reader.candidate(&mut self.candidates, text, starts, is_open)?;
            // Inside the Z-box the path is known without reading the text, so a verdict saves
            // nothing.
            let Some(bytes) = bytes.filter(|_| !self.z_box.covers(reader.trie(), start)) else {
                return Some(Candidate { start, longest: None });
            };
            if self.try_fill_queue(reader, text, bytes, start, is_open, resume) {
                continue;
            }

            let mut verdict = reader.verify(bytes, start, question);
            if let Some(words) = reader.word_text(text, is_open) {
                verdict = words.amend_one(reader.trie(), start, verdict);
            }
            let Verdict { may_match, needle, len } = verdict;
            if may_match {
                return Some(Candidate::new(start, needle, len));
            }
            self.place = start + 1;
        }
    }

    /// Fills the queue with the candidates from `start` on, and returns whether it did. It does so
    /// if `start` lies in a batch with many candidates, unless the queue rests.
    #[inline(always)]
    fn try_fill_queue<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        bytes: &[u8],
        start: usize,
        is_open: bool,
        resume: Resume,
    ) -> bool {
        let min_candidates = || match reader.whole_words() {
            Some(_) => MIN_WORD_CANDIDATES_TO_QUEUE,
            None => MIN_CANDIDATES_TO_QUEUE,
        };
        if let Some(batch) = self.candidates.batch_at(start)
            && batch.candidates >= min_candidates()
            && !self.queue.as_mut().is_some_and(Queue::rests)
        {
            let queue = &mut self.queue;
            match Amendment::of(reader, text, is_open, resume) {
                Some(amendment) => {
                    Queue::fill_amended(queue, reader, bytes, batch, start, resume, amendment)
                }
                None => {
                    let fill = reader
                        .by_case::<Fill>(|| Queue::fill::<FOLD_ASCII>, || Queue::fill::<KEEP_CASE>);
                    fill(queue, reader.trie(), bytes, batch, start, resume);
                }
            }
            return true;
        }
        false
    }

    /// Returns the path of `candidate`, which must be the last result of
    /// [`next_candidate`](Self::next_candidate). If the longest match is known already, the path
    /// ends with that match, and the candidate leaves the queue.
    #[inline(always)]
    pub(super) fn path_of<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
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
            reader.trie(),
            start,
            |range| reader.depth_of(text, range),
            #[inline(always)]
            |from| reader.follow(text, from),
        )
    }

    /// Returns the choice of matches along the `path` of `start`.
    #[inline(always)]
    pub(super) fn choice<'a, R: Reader<OffsetMap = M>>(
        &'a mut self,
        reader: &'a R,
        text: &'a R::Text,
        is_open: bool,
        start: usize,
        path: &'a Path,
    ) -> Choice<'a, R> {
        Choice { reader, text, is_open, offset_map: &mut self.offset_map, start, path }
    }

    /// Moves past a start whose path has no match, and stores that failure in `previous`.
    ///
    /// If the previous failure had the same path, the text may repeat itself, and the cursor tries
    /// to skip the whole run. The caller must reset `previous` at each start that has a match.
    #[inline(always)]
    pub(super) fn record_failure<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        start: usize,
        path: Path,
        previous: &mut Failure,
    ) {
        self.place = start + 1;
        // The tests are joined by `&`, so that together they take one branch.
        let same_path = (previous.needle == path.needle) & (previous.depth == path.depth);
        if same_path & (path.depth >= MIN_REPEAT_DEPTH) {
            debug_assert!(previous.start < start, "candidates must move forward");
            let period = start - previous.start;
            self.pass_repeats(reader, text, start, period);
        }
        *previous = Failure { start, needle: path.needle, depth: path.depth };
    }

    /// Skips the run in which the text from `start` on repeats with `period`. The caller must know
    /// that no match starts in the period before `start`, and that the first start of that period
    /// cuts no word.
    ///
    /// A match inside the run would also occur one period earlier, and so on back to that first
    /// period. So a match must reach past the end of the run. Here the needle is `abac`:
    ///
    /// ```text
    /// index   0 1 2 3 4 5 6 7 8 9
    /// text    a b a b a b a b a c
    ///         ^   ^                 Both starts fail after aba, so the period is 2.
    ///             '-----------'     This text repeats, so the run ends at 9.
    ///                   ^           The cursor moves to 9 - 4, one needle's length before that end.
    /// ```
    #[cold]
    fn pass_repeats<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        start: usize,
        period: usize,
    ) {
        if start >= self.compared_end {
            self.compared_end = start + reader.run_len(text, start, period);
            // Whether a match is a whole word also depends on the character after it.
            let next_char_len = if reader.whole_words().is_some() { MAX_CHAR_LEN } else { 0 };
            let reach = reader.max_match_len() + next_char_len;
            self.place = self.place.max(self.compared_end.saturating_sub(reach));
        }
    }
}

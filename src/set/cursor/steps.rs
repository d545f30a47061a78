//! The steps from a place in the text to a match, which the cursor's loops share.
//!
//! A loop takes the [next candidate](Cursor::next_candidate) and [its path](Cursor::path_of). It then
//! selects a needle along that path and makes a [match](Cursor::match_of) of it, or else it
//! [records a failure](Cursor::record_failure).
//!
//! The steps are `#[inline(always)]`, because together they are the inner loop of a search.

use core::ops::Range;

use super::Cursor;
use super::candidate::Candidate;
use super::queue::{MIN_CANDIDATES_TO_QUEUE, Queue, Resume};
use crate::set::matches::Match;
use crate::set::reader::{MAY_BATCH, OffsetMap, Reader};
use crate::set::trie::{FOLD_ASCII, InnerMatch, KEEP_CASE, Path, Trie, Verdict};

/// The minimum length in bytes of a text whose candidates get verdicts.
///
/// Most verdicts need 16 or 64 bytes after the start, and are undecided without them. If this were
/// smaller, small chunks would pay for such verdicts. If it were larger, more texts would follow
/// paths that a shortcut could have decided.
const MIN_LEN_FOR_VERDICTS: usize = 32;

/// The minimum depth at which two equal failures suggest that the text repeats.
///
/// Shorter paths are too often equal by chance, and the text would be compared with itself in vain.
/// With a larger minimum, a run in which each path fails early would be verified start by start.
const MIN_REPEAT_DEPTH: usize = 2;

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

/// A needle that lies along a path, and ends after `end` symbols of that path. Only
/// [`Earliest`](crate::MatchKind::Earliest) selects a needle that starts later than the path does.
pub(super) type Selected = InnerMatch;

impl<M: OffsetMap> Cursor<M> {
    /// Takes the longest match at the next candidate, and moves to its end. Returns `None` unless the
    /// queue knows that match and it starts before `stop`.
    #[inline(always)]
    pub(super) fn take_queued(&mut self, stop: usize) -> Option<Match> {
        let queue: &mut Queue = self.queue.as_mut()?;
        let candidate: Candidate = queue.peek(self.place)?;
        let found: Match = candidate.longest.filter(|found: &Match| found.start < stop)?;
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
        let bytes: Option<&[u8]> =
            reader.bytes(text).filter(|bytes: &&[u8]| bytes.len() >= MIN_LEN_FOR_VERDICTS);
        loop {
            if bytes.is_some()
                && let Some(queue) = &mut self.queue
            {
                if let Some(candidate) = queue.peek(self.place) {
                    return Some(candidate).filter(|next: &Candidate| next.start < stop);
                }
                self.place = self.place.max(queue.verified_end.min(stop));
            }

            let starts: Range<usize> = self.place..stop;
            let start: usize =
                reader.candidate::<MAY_BATCH>(&mut self.candidates, text, starts, is_open)?;
            // Inside the Z-box the path is known without reading the text, so a verdict saves nothing.
            let Some(bytes) = bytes.filter(|_| !self.z_box.covers(reader.trie(), start)) else {
                return Some(Candidate { start, longest: None });
            };
            if self.try_fill_queue(reader, bytes, start, resume) {
                continue;
            }

            let Verdict { may_match, needle, len } =
                reader.trie().verify(R::FOLDS_BYTES, &bytes[start..]);
            if may_match {
                return Some(Candidate::new(start, needle, len));
            }
            self.place = start + 1;
        }
    }

    /// Fills the queue with the candidates from `start` on, and returns whether it did. It does so if
    /// `start` lies in a batch with many candidates, unless the queue rests.
    #[inline(always)]
    fn try_fill_queue<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        bytes: &[u8],
        start: usize,
        resume: Resume,
    ) -> bool {
        if let Some(batch) = self.candidates.batch_at(start)
            && batch.candidate_count() >= MIN_CANDIDATES_TO_QUEUE
            && !self.queue.as_mut().is_some_and(Queue::rests)
        {
            // `FOLDS_BYTES` depends on `R`, so it cannot be passed on as a const argument.
            let fill = if const { R::FOLDS_BYTES } {
                Queue::fill::<FOLD_ASCII>
            } else {
                Queue::fill::<KEEP_CASE>
            };
            fill(&mut self.queue, reader.trie(), bytes, batch, start, resume);
            return true;
        }
        false
    }

    /// Removes from the queue the match that [`next_candidate`](Self::next_candidate) has returned.
    /// If that match did not come from the queue, the queue is empty and stays so.
    #[inline(always)]
    pub(super) fn pop_queued(&mut self) {
        if let Some(queue) = &mut self.queue {
            queue.pop();
        }
    }

    /// Returns the path of `candidate`, which must be the last result of
    /// [`next_candidate`](Self::next_candidate). If the longest match is known already, the path ends
    /// with that match, and the candidate leaves the queue.
    #[inline(always)]
    pub(super) fn path_of<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        candidate: Candidate,
    ) -> Path {
        let Candidate { start, longest } = candidate;
        if let Some(Match { needle, end, .. }) = longest {
            self.pop_queued();
            return Path::of_match(start, needle, end - start);
        }
        self.z_box.path(
            reader.trie(),
            start,
            |range: Range<usize>| reader.depth_of(text, range),
            #[inline(always)]
            |from: Path| reader.follow(text, from),
        )
    }

    /// Returns the match of the needle that was `selected` along the path from `start`. This converts
    /// depths in the path to indices in the text.
    #[inline(always)]
    pub(super) fn match_of<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        start: usize,
        path: Path,
        selected: Selected,
    ) -> Match {
        let Selected { needle, end: end_depth } = selected;
        // Folding case never makes a character longer. So if the whole path is as long in the text as
        // in the trie, each part of it is too, and the reader need not decode it.
        let depths_are_offsets: bool = path.end - start == path.depth;
        let mut index_of = |depth: usize| {
            if depths_are_offsets {
                start + depth
            } else {
                reader.index_after(&mut self.offset_map, text, start, depth)
            }
        };
        let start_depth: usize = end_depth - reader.trie().len_of(needle);
        Match { needle, start: index_of(start_depth), end: index_of(end_depth) }
    }

    /// Moves past a start whose path has no match, and stores that failure in `previous`.
    ///
    /// If the previous failure had the same path, the text may repeat itself, and the cursor tries to
    /// skip the whole run. The caller must reset `previous` at each start that has a match.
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
        let same_path: bool = (previous.needle == path.needle) & (previous.depth == path.depth);
        if same_path & (path.depth >= MIN_REPEAT_DEPTH) {
            debug_assert!(previous.start < start, "candidates must move forward");
            let period: usize = start - previous.start;
            self.pass_repeats(reader, text, start, period);
        }
        *previous = Failure { start, needle: path.needle, depth: path.depth };
    }

    /// Skips the run in which the text from `start` on repeats with `period`. The caller must know
    /// that no needle starts in the period before `start`.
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
            self.place = self.place.max(self.compared_end.saturating_sub(reader.max_match_len()));
        }
    }
}

/// Returns the longest needle that is a prefix of `path`.
#[inline(always)]
pub(super) fn select_longest(trie: &Trie, path: Path) -> Option<Selected> {
    trie.longest_on(path).map(|needle: usize| Selected { needle, end: trie.len_of(needle) })
}

//! The steps from a place in the text to a match, which the cursor's loops share.
//!
//! A loop takes the [next candidate](Cursor::next_candidate) and [its path](Cursor::path_of). It then
//! selects a needle along that path and makes a [match](Cursor::match_of) of it, or else it
//! [records a failure](Cursor::record_failure).

use super::Cursor;
use super::queue::{Candidate, LEAST_QUEUED, Queue, Resume};
use crate::set::matches::Match;
use crate::set::reader::{OffsetMap, Reader};
use crate::set::trie::{Inner, Path, Trie, Verdict};

/// In a text of fewer bytes than this, such as a small chunk, hardly any verdict could decide.
const LEAST_JUDGED: usize = 32;

/// Two paths that fail after fewer symbols than this are too often alike by chance.
const MIN_REPEAT_DEPTH: usize = 2;

/// A path that had no match.
#[derive(Clone, Copy, Default)]
pub(super) struct Failure {
    start: usize,
    needle: u32,
    depth: usize,
}

/// A needle that lies along a path, and ends after `end` of its symbols.
pub(super) type Selected = Inner;

impl<M: OffsetMap> Cursor<M> {
    /// Takes the longest match at the next candidate, if the queue knows it and it starts before `stop`.
    #[inline(always)] // The whole of most steps, where matches are many.
    pub(super) fn take_queued(&mut self, stop: usize) -> Option<Match> {
        let queue: &mut Queue = self.queue.as_mut()?;
        let found: Match = queue.peek(self.place)?.longest.filter(|found| found.start < stop)?;
        queue.pop();
        self.place = found.end;
        Some(found)
    }

    /// Returns the first candidate from the cursor's place on and before `stop`: from the queue, or else
    /// from the prefilter.
    #[inline(always)] // Part of the inner loop.
    pub(super) fn next_candidate<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
        resume: Resume,
    ) -> Option<Candidate> {
        let bytes: Option<&[u8]> = reader.bytes(text).filter(|bytes| bytes.len() >= LEAST_JUDGED);
        loop {
            if bytes.is_some()
                && let Some(queue) = &mut self.queue
            {
                if let Some(candidate) = queue.peek(self.place) {
                    return Some(candidate).filter(|candidate| candidate.start < stop);
                }
                self.place = self.place.max(queue.end.min(stop));
            }
            let start: usize =
                reader.candidate::<false>(&mut self.candidates, text, self.place..stop, is_open)?;
            // Inside the Z-box the path is known without reading the text.
            let Some(bytes) = bytes.filter(|_| !self.z_box.covers(reader.trie(), start)) else {
                return Some(Candidate { start, longest: None });
            };
            if let Some(batch) = self.candidates.batch_at(start)
                && batch.candidates() >= LEAST_QUEUED
                && !self.queue.as_mut().is_some_and(Queue::rests)
            {
                let fill = if const { R::FOLDS_BYTES } {
                    Queue::fill::<true>
                } else {
                    Queue::fill::<false>
                };
                fill(&mut self.queue, reader.trie(), bytes, batch, start, resume);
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

    /// Takes `candidate`, and returns its path, or the part of it that is its longest match.
    #[inline(always)] // Part of the inner loop.
    pub(super) fn path_of<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        Candidate { start, longest }: Candidate,
    ) -> Path {
        if let Some(Match { needle, end, .. }) = longest {
            self.queue.iter_mut().for_each(Queue::pop);
            return Path::of_match(start, needle, end - start);
        }
        self.z_box.path(
            reader.trie(),
            start,
            |range| reader.measure(text, range),
            #[inline(always)]
            |from: Path| reader.follow(text, from),
        )
    }

    /// Returns the match of a needle that lies along the path from `start`.
    #[inline(always)] // Part of the inner loop.
    pub(super) fn match_of<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        start: usize,
        path: Path,
        Selected { needle, end }: Selected,
    ) -> Match {
        let is_one_for_one: bool = path.end - start == path.depth;
        let mut index_of = |depth: usize| match is_one_for_one {
            true => start + depth,
            false => reader.advance(&mut self.offset_map, text, start, depth),
        };
        Match { needle, start: index_of(end - reader.trie().len_of(needle)), end: index_of(end) }
    }

    /// Moves past a start whose path has no match. If the `previous` such path was the same, the text
    /// may repeat itself.
    #[inline(always)] // Part of the inner loop.
    pub(super) fn record_failure<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        start: usize,
        path: Path,
        previous: &mut Failure,
    ) {
        self.place = start + 1;
        let same_path = (previous.needle == path.needle) & (previous.depth == path.depth);
        if same_path & (path.depth >= MIN_REPEAT_DEPTH) {
            debug_assert!(previous.start < start, "candidates must move forward");
            self.pass_repeats(reader, text, start, start - previous.start);
        }
        *previous = Failure { start, needle: path.needle, depth: path.depth };
    }

    /// No needle starts in the `period` before `start`. So none does for as long as the text repeats
    /// that period, and the cursor moves to where a match could reach past the repetition.
    #[cold]
    fn pass_repeats<R: Reader<OffsetMap = M>>(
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

/// Returns the longest needle along `path`.
#[inline(always)] // Part of the inner loop.
pub(super) fn select_longest(trie: &Trie, path: Path) -> Option<Selected> {
    trie.longest_on(path).map(|needle: usize| Selected { needle, end: trie.len_of(needle) })
}

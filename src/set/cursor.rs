//! Searches for many needles from left to right. The prefilter proposes candidate starts, and the trie
//! tells which needles match there.
//!
//! The path of each candidate is found once, in order. Where candidates are many, the
//! [queue](super::queue) has found most paths in advance. The match kinds differ only in what they make
//! of a path. Here `abc` and `cde` are sought in `abcde`:
//!
//! ```text
//! start  path  Longest and Earliest           Covering
//! 0      abc   give 0..3, and go on at 3      gives 0..3, and goes on at 1
//! 2      cde                                  notes that cde goes furthest, to 5
//! none                                        gives the part of it that is not covered, 3..5
//! ```

use super::matches::Match;
use super::queue::{Candidate, LEAST_QUEUED, Queue};
use super::reader::{OffsetMap, Reader};
use super::rule::Rule;
use super::trie::{Inner, Path, Trie, Verdict, ZBox};
use crate::prefilter::{Block, Candidates, LEAST_BATCHED};
use crate::query::gaps::Haystack;

/// Two paths that fail after fewer symbols than this are too often alike by chance.
const MIN_REPEAT_DEPTH: usize = 2;

/// Which matches of a closed text a cursor gives.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Selection {
    /// Those of [`Rule::Longest`], whatever the reader's rule is. They have the shortest way.
    Longest,
    /// Those of the reader's rule.
    ByRule,
    /// Every match of every needle.
    Overlapping,
}

impl Selection {
    #[inline]
    pub(crate) fn of(rule: &Rule) -> Self {
        if matches!(rule, Rule::Longest) { Self::Longest } else { Self::ByRule }
    }
}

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

/// How far the matches of [`Rule::Covering`] have come.
#[derive(Clone, Copy, Default)]
struct Coverage {
    /// The end of the last match that was given.
    given_end: usize,
    /// The occurrence that ends last, of those that were seen.
    furthest_needle: usize,
    furthest_end: usize,
}

/// A path that had no match.
#[derive(Clone, Copy, Default)]
struct Failure {
    start: usize,
    needle: u32,
    depth: usize,
}

/// A needle that lies along a path, and ends after `end` of its symbols.
type Selected = Inner;

impl<M: OffsetMap> Cursor<M> {
    /// Starts anew on `text`. Returns `false` if that is short and has no candidate, and then needs no search.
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

    /// Returns the next match in a closed text.
    #[inline(always)] // So that a queued match takes no call.
    pub(crate) fn next_match<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
    ) -> Option<Match> {
        if selection == Selection::Longest
            && let Some(found) = self.queue.as_mut().and_then(|queue| queue.take(self.place))
        {
            self.place = found.end;
            return Some(found);
        }
        // Taking the result apart lets the queued match above stay in registers.
        let Match { needle, start, end } = self.next_by_call(reader, text, selection)?;
        Some(Match { needle, start, end })
    }

    /// Folds the matches that are left in a closed text.
    #[inline(always)] // A call would copy the cursor.
    pub(crate) fn fold<R: Reader<OffsetMap = M>, B>(
        self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
        mut sum: B,
        mut add: impl FnMut(B, Match) -> B,
    ) -> B {
        // Moving the whole cursor would copy the room for a batch and a queue, even if there are none.
        // They only look ahead, so a new cursor can do without what they have found.
        let Self { place, z_box, offset_map, compared, last_overlapping, coverage, .. } = self;
        let mut cursor = Self::default();
        (cursor.place, cursor.z_box, cursor.offset_map) = (place, z_box, offset_map);
        (cursor.compared, cursor.last_overlapping, cursor.coverage) =
            (compared, last_overlapping, coverage);
        loop {
            if selection == Selection::Longest
                && let Some(queue) = &mut cursor.queue
            {
                sum = queue.fold(&mut cursor.place, sum, &mut add);
            }
            let Some(found) = cursor.next_by_call(reader, text, selection) else { return sum };
            sum = add(sum, found);
        }
    }

    /// Does all the job of [`next_match`](Self::next_match), of which that inlines only the quickest case.
    #[inline(never)] // Each place that searches would get a copy.
    fn next_by_call<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
    ) -> Option<Match> {
        match selection {
            Selection::Longest => self.next_longest(reader, text, true),
            Selection::ByRule => self.next_by_rule(reader, text),
            Selection::Overlapping => self.next_overlapping(reader, text),
        }
    }

    #[inline(never)] // So that the way to the longest match sets up nothing for this.
    fn next_by_rule<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        match self.search(reader, text, text.end(), false)? {
            Hit::Match(found) => Some(found),
            Hit::Pending(_) => None,
        }
    }

    /// Returns the next hit that starts before `stop`. Text is pending only if it `is_open`.
    #[inline(never)] // Each place that searches would get a copy.
    pub(crate) fn next_hit<R: Reader<OffsetMap = M>>(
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

    /// Bounds the matches that are left.
    #[inline]
    pub(crate) fn most<R: Reader<OffsetMap = M>>(
        &self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
    ) -> Option<usize> {
        // The last start that was verified may have more.
        let starts = (text.end() - self.place).checked_add(1)?;
        if selection == Selection::Overlapping {
            starts.checked_mul(reader.trie().count())
        } else {
            starts.checked_add(1)
        }
    }

    /// Returns the next leftmost-longest match in a closed text. Unless the caller `passes_matches`, it
    /// goes on from just after the match's start.
    #[inline(always)] // It only picks a function.
    fn next_longest<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        passes_matches: bool,
    ) -> Option<Match> {
        if let Some(found) = self.take_queued(text.end()) {
            Some(found)
        } else if text.end() - self.place < LEAST_BATCHED {
            self.search_short(reader, text)
        } else {
            self.search_longest(reader, text, passes_matches)
        }
    }

    /// Returns the next shorter or equal needle at the start of the last match. If there is none, it
    /// returns the longest at the next start that has any.
    #[inline(never)] // So that the way to the longest match sets up nothing for this.
    fn next_overlapping<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        let trie: &Trie = reader.trie();
        let same_start = self.last_overlapping.and_then(|Match { needle, start, .. }| {
            let needle: usize = trie.after(needle)?;
            let end: usize = reader.advance(&mut self.offset_map, text, start, trie.len_of(needle));
            Some(Match { needle, start, end })
        });
        self.last_overlapping = same_start.or_else(|| self.next_longest(reader, text, false));
        self.place = self.last_overlapping?.start + 1;
        self.last_overlapping
    }

    /// Takes the longest match at the next candidate, if the queue knows it and it starts before `stop`.
    #[inline(always)] // The whole of most steps, where matches are many.
    fn take_queued(&mut self, stop: usize) -> Option<Match> {
        let queue: &mut Queue = self.queue.as_mut()?;
        let found: Match = queue.peek(self.place)?.longest.filter(|found| found.start < stop)?;
        queue.pop();
        self.place = found.end;
        Some(found)
    }

    /// Does the job of [`search_longest`](Self::search_longest) for the rest of a line or a word. Most
    /// of those have no candidate, or one that a shortcut decides, so this sets up nothing for the others.
    #[inline(never)] // Each place that searches would get a copy.
    fn search_short<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        let starts = self.place..end_of_starts(reader.trie(), text, false);
        let Some(start) = reader.candidate::<true>(&mut self.candidates, text, starts, false)
        else {
            self.place = text.end();
            return None;
        };
        let found = reader.bytes(text).zip(reader.trie().shortcuts.as_ref()).and_then(
            |(bytes, shortcuts)| {
                if const { R::FOLDS_BYTES } {
                    shortcuts.find_at::<true>(bytes, start)
                } else {
                    shortcuts.find_at::<false>(bytes, start)
                }
            },
        );
        let Some((needle, len)) = found else {
            self.place = start;
            return self.search_longest(reader, text, false);
        };
        self.place = start + len;
        Some(Match { needle, start, end: self.place })
    }

    /// Does the job of [`search`](Self::search) for [`Rule::Longest`] and a closed text. That is most
    /// searches, and a loop without the other cases keeps its state in registers.
    #[inline(never)] // Each place that searches would get a copy.
    fn search_longest<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        passes_matches: bool,
    ) -> Option<Match> {
        let trie: &Trie = reader.trie();
        let (stop, mut previous) = (end_of_starts(trie, text, false), Failure::default());
        loop {
            let Some(candidate) = self.next_candidate(reader, text, stop, false, passes_matches)
            else {
                self.place = text.end();
                return None;
            };
            if let Some(found) = candidate.longest {
                self.queue.iter_mut().for_each(Queue::pop);
                self.place = found.end;
                return Some(found);
            }
            let path: Path = self.path_of(reader, text, candidate);
            if let Some(longest) = select_longest(trie, path) {
                let found: Match = self.locate(reader, text, candidate.start, path, longest);
                self.place = found.end;
                return Some(found);
            }
            self.record_failure(reader, text, candidate.start, path, &mut previous);
        }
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
        let mut previous = Failure::default();
        loop {
            if R::Text::IS_ZERO_SIZED {
                self.pass_zero_sized(trie, text.end(), is_open);
            }
            let candidate = self.next_candidate(
                reader,
                text,
                stop_of_starts,
                is_open,
                matches!(rule, Rule::Longest),
            );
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
            let found: Match = self.locate(reader, text, start, path, selected);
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

    /// Returns the first candidate from the cursor's place on and before `stop`: from the queue, or else
    /// from the prefilter.
    #[inline(always)] // Part of the inner loop.
    fn next_candidate<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        stop: usize,
        is_open: bool,
        passes_matches: bool,
    ) -> Option<Candidate> {
        let bytes: Option<&[u8]> = reader.bytes(text);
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
            if let Some(round) = self.candidates.round_at(start)
                && round.candidates() >= LEAST_QUEUED
                && !self.queue.as_mut().is_some_and(Queue::rests)
            {
                if const { R::FOLDS_BYTES } {
                    Queue::fill::<true>(
                        &mut self.queue,
                        reader.trie(),
                        bytes,
                        round,
                        start,
                        passes_matches,
                    );
                } else {
                    Queue::fill::<false>(
                        &mut self.queue,
                        reader.trie(),
                        bytes,
                        round,
                        start,
                        passes_matches,
                    );
                }
                continue;
            }
            let Verdict { may_match, needle, len } = if const { R::FOLDS_BYTES } {
                reader.trie().verify::<true>(&bytes[start..])
            } else {
                reader.trie().verify::<false>(&bytes[start..])
            };
            if may_match {
                return Some(Candidate::new(start, needle, len));
            }
            self.place = start + 1;
        }
    }

    /// Takes `candidate`, and returns its path, or the part of it that is its longest match.
    #[inline(always)] // Part of the inner loop.
    fn path_of<R: Reader<OffsetMap = M>>(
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
    fn locate<R: Reader<OffsetMap = M>>(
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
    fn record_failure<R: Reader<OffsetMap = M>>(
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

impl Coverage {
    /// Notes an occurrence, and returns whether it is the next match as it stands.
    #[inline]
    fn add(&mut self, found: Match) -> bool {
        if found.end > self.furthest_end {
            (self.furthest_needle, self.furthest_end) = (found.needle, found.end);
        }
        let is_next: bool = found.start >= self.given_end;
        if is_next {
            self.given_end = found.end;
        }
        is_next
    }

    /// Returns the part of the furthest occurrence that no match covers yet. It does so only once all
    /// the starts inside the last match were seen, which is when `place` has passed them.
    #[inline]
    fn take_covering_match(&mut self, place: usize) -> Option<Match> {
        (self.given_end < self.furthest_end && self.given_end <= place).then(|| Match {
            needle: self.furthest_needle,
            start: core::mem::replace(&mut self.given_end, self.furthest_end),
            end: self.furthest_end,
        })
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

#[inline(always)] // Part of the inner loop.
fn select_longest(trie: &Trie, path: Path) -> Option<Selected> {
    trie.longest_on(path).map(|needle: usize| Selected { needle, end: trie.len_of(needle) })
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

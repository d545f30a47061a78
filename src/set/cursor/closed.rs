//! The matches in a closed text, as the iterators take them.
//!
//! The [general search](Cursor::search) could give them all. But most searches want leftmost-longest
//! matches, so those have three shorter ways. Each leaves to the next what it cannot do.
//!
//! | way | for |
//! | --- | --- |
//! | [`next_match`](Cursor::next_match) itself, with no call | a match that the queue has ready |
//! | [`search_short`](Cursor::search_short) | a line with no candidate, or with one that a shortcut decides |
//! | [`search_longest`](Cursor::search_longest) | all the rest |

use super::queue::{Queue, Resume};
use super::steps::{Failure, select_longest};
use super::{Cursor, Hit, end_of_starts};
use crate::prefilter::LEAST_BATCHED;
use crate::query::gaps::Haystack;
use crate::set::matches::Match;
use crate::set::reader::{OffsetMap, Reader};
use crate::set::rule::Rule;
use crate::set::trie::{Path, Trie};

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

impl<M: OffsetMap> Cursor<M> {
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
            Selection::Longest => self.next_longest(reader, text, Resume::AtEnd),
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

    /// Returns the next leftmost-longest match in a closed text.
    #[inline(always)] // It only picks a function.
    fn next_longest<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        resume: Resume,
    ) -> Option<Match> {
        if let Some(found) = self.take_queued(text.end()) {
            Some(found)
        } else if text.end() - self.place < LEAST_BATCHED {
            self.search_short(reader, text, resume)
        } else {
            self.search_longest(reader, text, resume)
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
        self.last_overlapping =
            same_start.or_else(|| self.next_longest(reader, text, Resume::AfterStart));
        self.place = self.last_overlapping?.start + 1;
        self.last_overlapping
    }

    /// Does the job of [`search_longest`](Self::search_longest) for the rest of a line or a word. Most
    /// of those have no candidate, or one that a shortcut decides, so this sets up nothing for the others.
    #[inline(never)] // Each place that searches would get a copy.
    fn search_short<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        resume: Resume,
    ) -> Option<Match> {
        let starts = self.place..end_of_starts(reader.trie(), text, false);
        let Some(start) = reader.candidate::<true>(&mut self.candidates, text, starts, false)
        else {
            self.place = text.end();
            return None;
        };
        let found = (reader.bytes(text).zip(reader.trie().shortcuts.as_ref()))
            .and_then(|(bytes, shortcuts)| shortcuts.find_at(R::FOLDS_BYTES, bytes, start));
        let Some((needle, len)) = found else {
            self.place = start;
            return self.search_longest(reader, text, resume);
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
        resume: Resume,
    ) -> Option<Match> {
        let trie: &Trie = reader.trie();
        let (stop, mut previous) = (end_of_starts(trie, text, false), Failure::default());
        loop {
            let Some(candidate) = self.next_candidate(reader, text, stop, false, resume) else {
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
                let found: Match = self.match_of(reader, text, candidate.start, path, longest);
                self.place = found.end;
                return Some(found);
            }
            self.record_failure(reader, text, candidate.start, path, &mut previous);
        }
    }
}

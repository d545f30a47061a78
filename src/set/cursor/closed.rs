//! Finds the matches in a closed text, for the iterators and for `find`.
//!
//! The [general search](super::general) could find all but the overlapping matches. But most searches
//! want leftmost-longest matches, which have three faster ways. Each way sets up only what its own
//! case needs, and leaves the other cases to the ways below it.
//!
//! | way | case |
//! | --- | --- |
//! | [`next_match`](Cursor::next_match) itself, with no call | the queue has the match ready |
//! | [`search_short`](Cursor::search_short) | a short text has no candidate, or a shortcut finds a match at the first |
//! | [`search_longest`](Cursor::search_longest) | all others |
//!
//! The calls go as follows. Only `next_match` and `fold` are inlined into the user's code. Most
//! of the others are `#[inline(never)]`. Otherwise each place that searches would get a copy of them,
//! and their callers would have to set up registers and stack for them even on the faster ways.
//!
//! ```text
//! next_match, fold
//!   next_out_of_line
//!     Longest       next_longest --> search_short --> search_longest
//!     FirstListed   next_first_listed --> next_longest, and then takes a prefix of its match
//!     ByRule        next_by_rule --> the general search
//!     Overlapping   next_overlapping --> next_longest, once a start has no more needles
//! ```

use core::mem;
use core::ops::Range;

use super::Cursor;
use super::candidate::end_of_starts;
use super::general::Hit;
use super::queue::{Queue, Resume};
use super::steps::Failure;
use crate::finder::gaps::Haystack;
use crate::set::anchored::{choose_prefix, next_at_same_start};
use crate::set::matches::Match;
use crate::set::prefilter::MIN_BATCHED_LANES;
use crate::set::reader::{OffsetMap, QUICK_SCAN_ONLY, Reader};
use crate::set::rule::Rule;
use crate::set::trie::{FOLD_ASCII, KEEP_CASE, Path, Shortcuts, Trie, WordText};
use crate::symbol::CLOSED;

/// Which matches of a closed text a cursor returns. The caller must use one variable for a whole search.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Selection {
    /// The matches of [`Rule::Longest`], which are the fastest to find. With any other rule, they tell only
    /// whether there is a match.
    Longest,
    /// The matches of the reader's rule, which must be [`Rule::FirstListed`].
    FirstListed,
    /// The matches of the reader's rule, found by the general search.
    ByRule,
    /// Every match of every needle.
    Overlapping,
    /// No matches, because the caller's relation or test for words has panicked. That may have left the
    /// cursor halfway through a step, so the cursor must not be used again.
    Nothing,
}

impl Selection {
    /// Returns the fastest selection that has the matches of `rule`.
    #[inline]
    pub(crate) fn of(rule: &Rule) -> Self {
        match rule {
            Rule::Longest => Self::Longest,
            Rule::FirstListed(_) => Self::FirstListed,
            Rule::Earliest(_) | Rule::Covering => Self::ByRule,
        }
    }

    /// Returns whether a queued match is a match of this selection as it stands.
    #[inline(always)] // It is part of an iterator's `next`.
    fn takes_queued(self) -> bool {
        matches!(self, Self::Longest | Self::FirstListed)
    }
}

impl<M: OffsetMap> Cursor<M> {
    /// Returns the first match of the reader's rule that starts at `start` or later in a closed text.
    /// `start` may be any number.
    #[inline]
    #[expect(clippy::field_reassign_with_default, reason = "`..default()` moves the large fields")]
    pub(crate) fn find_at<R: Reader<OffsetMap = M>>(
        reader: &R,
        text: &R::Text,
        start: usize,
    ) -> Option<Match> {
        let mut cursor: Self = Self::default();
        cursor.place = start.min(text.end());
        cursor.next_match(reader, text, &mut Selection::of(reader.rule()))
    }

    /// Returns the next match in a closed text. A panic leaves [`Selection::Nothing`] in `selection`, and
    /// so ends the search.
    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    pub(crate) fn next_match<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        selection: &mut Selection,
    ) -> Option<Match> {
        if selection.takes_queued()
            && let Some(found) =
                self.queue.as_mut().and_then(|queue: &mut Queue| queue.take(self.place))
        {
            self.place = found.end;
            return Some(found);
        }
        let wanted = mem::replace(selection, Selection::Nothing);
        let found = self.next_out_of_line(reader, text, wanted);
        *selection = wanted;
        // The call returns its result in memory. Taking that result apart and building it again lets
        // the queued match above stay in registers.
        let Match { needle, start, end } = found?;
        Some(Match { needle, start, end })
    }

    /// Folds the matches that are left in a closed text, as [`Iterator::fold`] does. It takes queued
    /// matches in a loop of their own, and so is faster than [`next_match`](Self::next_match).
    #[inline(always)] // A call would copy the cursor.
    #[expect(clippy::field_reassign_with_default, reason = "`..default()` moves the large fields")]
    pub(crate) fn fold<R: Reader<OffsetMap = M>, B>(
        self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
        mut sum: B,
        mut add: impl FnMut(B, Match) -> B,
    ) -> B {
        // Moving the whole cursor would copy the room for a batch and a queue, even if it is unused.
        // So only the small fields move to a new cursor. The batch and the queue only look ahead, and
        // the new cursor finds their candidates again.
        let Self { place, z_box, offset_map, compared_end, last_overlapping, coverage, .. } = self;
        let mut cursor: Self = Self::default();
        cursor.place = place;
        cursor.z_box = z_box;
        cursor.offset_map = offset_map;
        cursor.compared_end = compared_end;
        cursor.last_overlapping = last_overlapping;
        cursor.coverage = coverage;
        loop {
            if selection.takes_queued()
                && let Some(queue) = &mut cursor.queue
            {
                sum = queue.fold(&mut cursor.place, sum, &mut add);
            }
            let Some(found) = cursor.next_out_of_line(reader, text, selection) else {
                return sum;
            };
            sum = add(sum, found);
        }
    }

    /// Returns an upper bound on the number of matches that are left, or `None` if that overflows.
    #[inline]
    pub(crate) fn max_matches<R: Reader<OffsetMap = M>>(
        &self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
    ) -> Option<usize> {
        // The last start that was verified counts too, as more needles may match there.
        let starts: usize = (text.end() - self.place).checked_add(1)?;
        if selection == Selection::Overlapping {
            starts.checked_mul(reader.trie().count())
        } else {
            // `Covering` may still have to return part of an occurrence that starts earlier.
            starts.checked_add(1)
        }
    }

    /// Returns the next match of any selection. [`next_match`](Self::next_match) calls it unless the
    /// queue has the match ready.
    #[inline(never)]
    fn next_out_of_line<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
    ) -> Option<Match> {
        match selection {
            Selection::Longest => self.next_longest(reader, text, Resume::AtEnd),
            Selection::FirstListed => self.next_first_listed(reader, text),
            Selection::ByRule => self.next_by_rule(reader, text),
            Selection::Overlapping => self.next_overlapping(reader, text),
            Selection::Nothing => None,
        }
    }

    /// Returns the next match of [`Rule::FirstListed`], which is a prefix of the next longest match.
    #[inline(never)]
    fn next_first_listed<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        let longest: Match = self.next_longest(reader, text, Resume::AtEnd)?;
        let found: Match = choose_prefix(reader, &mut self.offset_map, text, longest);
        self.place = found.end;
        Some(found)
    }

    /// Returns the next match of the reader's rule.
    #[inline(never)]
    fn next_by_rule<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        match self.search(reader, text, text.end(), CLOSED)? {
            Hit::Match(found) => Some(found),
            // A closed text has nothing pending.
            Hit::Pending { .. } => None,
        }
    }

    /// Returns the next of all the matches of all the needles.
    ///
    /// The needles that match at one start are all prefixes of the longest, so the trie lists them
    /// without reading the text. Once that list is used up, the search goes on at the next start.
    #[inline(never)]
    fn next_overlapping<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        let at_same_start: Option<Match> = self
            .last_overlapping
            .and_then(|last: Match| next_at_same_start(reader, &mut self.offset_map, text, last));
        self.last_overlapping =
            at_same_start.or_else(|| self.next_longest(reader, text, Resume::AfterStart));
        // `next_longest` has moved to the end of its match, but other matches may start inside it.
        self.place = self.last_overlapping?.start + 1;
        self.last_overlapping
    }

    /// Returns the next leftmost-longest match, and moves to its end. `resume` tells the queue whether
    /// the caller will go on from there. If it will, and the rule is [`Rule::FirstListed`], the queue may
    /// already have shortened the match to the first listed.
    #[inline(always)] // It only tries the queue and picks a function.
    fn next_longest<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        resume: Resume,
    ) -> Option<Match> {
        if let Some(found) = self.take_queued(text.end()) {
            Some(found)
        } else if text.end() - self.place < MIN_BATCHED_LANES {
            self.search_short(reader, text, resume)
        } else {
            self.search_longest(reader, text, resume)
        }
    }

    /// Returns the next leftmost-longest match where little text is left, as in a line or a word.
    ///
    /// Most such texts have no candidate, or a shortcut finds a match at their first candidate. All
    /// others go on to [`search_longest`](Self::search_longest).
    #[inline(never)]
    fn search_short<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        resume: Resume,
    ) -> Option<Match> {
        let starts: Range<usize> = self.place..end_of_starts(reader.trie(), text, CLOSED);
        let first_candidate: Option<usize> =
            reader.candidate::<QUICK_SCAN_ONLY>(&mut self.candidates, text, starts, CLOSED);
        let Some(start) = first_candidate else {
            self.place = text.end();
            return None;
        };

        let bytes: Option<&[u8]> = reader.bytes(text);
        let shortcuts: Option<&Shortcuts> = reader.trie().shortcuts.as_ref();
        let folds: bool = reader.by_case(|| FOLD_ASCII, || KEEP_CASE);
        let by_shortcut: Option<Match> =
            bytes.zip(shortcuts).and_then(|(bytes, shortcuts): (&[u8], &Shortcuts)| {
                shortcuts.find_at(folds, bytes, start)
            });
        let words: Option<WordText<'_>> = reader.word_text(text, CLOSED);
        let is_whole =
            |found: &Match| words.is_none_or(|words: WordText<'_>| !words.cuts(found.end));
        let Some(found) = by_shortcut.filter(is_whole) else {
            self.place = start;
            return self.search_longest(reader, text, resume);
        };
        self.place = found.end;
        Some(found)
    }

    /// Returns the next leftmost-longest match in a text of any length.
    ///
    /// This is the loop of the [general search](Self::search) without the other rules and without open
    /// texts. It serves most searches, and is small enough to keep its state in registers.
    #[inline(never)]
    fn search_longest<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        resume: Resume,
    ) -> Option<Match> {
        let trie: &Trie = reader.trie();
        let stop: usize = end_of_starts(trie, text, CLOSED);
        let mut previous: Failure = Failure::default();
        loop {
            let Some(candidate) = self.next_candidate(reader, text, stop, CLOSED, resume) else {
                self.place = text.end();
                return None;
            };
            if let Some(found) = candidate.longest {
                self.pop_queued();
                self.place = found.end;
                return Some(found);
            }
            let path: Path = self.path_of(reader, text, candidate);
            if let Some(found) = self.choice(reader, text, CLOSED, candidate.start, &path).longest()
            {
                self.place = found.end;
                return Some(found);
            }
            self.record_failure(reader, text, candidate.start, path, &mut previous);
        }
    }
}

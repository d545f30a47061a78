//! Finds the matches in a complete text, for the iterators.
//!
//! Only [`next_match`](Cursor::next_match), [`fold`](Cursor::fold) and [`count`](Cursor::count) are
//! inlined into the user's code. They take a match that is queued with no call, and leave all
//! others to [`next_out_of_line`](Cursor::next_out_of_line), which picks the search for the
//! [`Selection`].
//!
//! The methods that take a cursor by value are not inlined in a debug build, where each would add
//! several copies of the cursor to its caller's frame.

use core::mem;

use super::Cursor;
use super::first_match::{Outcome, near_search};
use crate::finder::gaps::Haystack;
use crate::finder::{Searcher, Wanted};
use crate::set::matches::Match;
use crate::set::reader::{OffsetMap, Reader};
use crate::set::rule::{Rule, next_at_same_start};
use crate::set::trie::Question;
use crate::symbol::{COMPLETE, Forward};

/// Which matches of a complete text a cursor returns. The caller must use one variable for a whole
/// search.
#[derive(Clone, Copy)]
pub(crate) enum Selection {
    /// The matches of the reader's rule, which [is leftmost](Rule::is_leftmost). A queued match is
    /// one of them as it stands.
    Leftmost,
    /// The matches of any other rule.
    ByRule,
    /// Every match of every needle.
    Overlapping,
    /// These matches of a set that is searched [as one needle](super::one_needle).
    OfOneNeedle(Wanted),
    /// No matches, because the caller's relation or test for words has panicked. That may have left
    /// the cursor halfway through a step, so the cursor must not be used again.
    Nothing,
}

impl Selection {
    /// Returns the fastest selection that has the matches of the reader's rule in `text`.
    #[inline]
    pub(crate) fn by_rule<R: Reader>(reader: &R, text: &R::Text) -> Self {
        match reader.rule() {
            Rule::Covering => Self::ByRule,
            _ if reader.one_needle(text, 0).is_some() => Self::OfOneNeedle(Wanted::Disjoint),
            Rule::Earliest(_) => Self::ByRule,
            Rule::Overlapping => Self::Overlapping,
            Rule::Longest | Rule::FirstListed(_) => Self::Leftmost,
        }
    }

    /// Returns the fastest selection that has every match in `text`.
    #[inline]
    pub(crate) fn overlapping<R: Reader>(reader: &R, text: &R::Text) -> Self {
        match reader.one_needle(text, 0) {
            Some(_) => Self::OfOneNeedle(Wanted::Overlapping),
            None => Self::Overlapping,
        }
    }
}

impl<M: OffsetMap> Cursor<M> {
    /// Returns the next match in a complete text. A panic leaves [`Selection::Nothing`] in
    /// `selection`, and so ends the search.
    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    pub(crate) fn next_match<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        selection: &mut Selection,
    ) -> Option<Match> {
        if let Selection::Leftmost = selection
            && let Some(found) = self.queue.as_mut().and_then(|queue| queue.take(self.place))
        {
            self.place = found.end;
            return Some(found);
        }
        if let Selection::OfOneNeedle(wanted) = *selection
            && let Some(found) = self.take_queued_of_one_needle(reader, text, wanted)
        {
            return Some(found);
        }
        let current = mem::replace(selection, Selection::Nothing);
        let found = self.next_out_of_line(reader, text, current);
        *selection = current;
        // The call returns its result in memory. Taking that result apart and building it again
        // lets the queued match above stay in registers.
        let Match { needle, start, end } = found?;
        Some(Match { needle, start, end })
    }

    /// Folds the matches that are left in a complete text, as [`Iterator::fold`] does. It takes
    /// queued matches in a loop of their own, and so is faster than
    /// [`next_match`](Self::next_match).
    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the cursor.
    #[expect(clippy::field_reassign_with_default, reason = "`..default()` moves the large fields")]
    pub(crate) fn fold<R: Reader<OffsetMap = M>, B>(
        self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
        mut sum: B,
        mut add: impl FnMut(B, Match) -> B,
    ) -> B {
        if let Selection::OfOneNeedle(wanted) = selection
            && let Some((needle, input)) = reader.one_needle(text, self.place)
        {
            let (from, len) = (self.place, reader.trie().longest);
            return Searcher::new(wanted).fold::<Forward, _, _>(&input, sum, |sum, start| {
                add(sum, Match { needle, start: from + start, end: from + start + len })
            });
        }
        // Moving the whole cursor would copy the room for a batch and a queue, even if it is
        // unused. So only the small fields move to a new cursor. The batch and the queue only look
        // ahead, and the new cursor finds their candidates again.
        let Self { place, z_box, offset_map, compared_end, last_overlapping, coverage, .. } = self;
        let mut cursor = Self::default();
        cursor.place = place;
        cursor.z_box = z_box;
        cursor.offset_map = offset_map;
        cursor.compared_end = compared_end;
        cursor.last_overlapping = last_overlapping;
        cursor.coverage = coverage;
        loop {
            if let Selection::Leftmost = selection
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

    /// Counts the matches that are left in a complete text. A searcher can count those of one
    /// needle without listing them.
    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the cursor.
    pub(crate) fn count<R: Reader<OffsetMap = M>>(
        self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
    ) -> usize {
        if let Selection::OfOneNeedle(wanted) = selection
            && let Some((_, input)) = reader.one_needle(text, self.place)
        {
            return Searcher::new(wanted).count::<Forward, _>(&input);
        }
        self.fold(reader, text, selection, 0, |count, _| count + 1)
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
        let starts = (text.end() - self.place).checked_add(1)?;
        if let Selection::Overlapping = selection {
            starts.checked_mul(reader.trie().count())
        } else {
            // `Covering` may still have to return part of an occurrence that starts earlier.
            starts.checked_add(1)
        }
    }

    /// Returns the next match of any selection. [`next_match`](Self::next_match) calls it unless
    /// the queue has the match ready.
    #[inline(never)]
    fn next_out_of_line<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        selection: Selection,
    ) -> Option<Match> {
        match selection {
            Selection::Leftmost if self.place == 0 => self.first_leftmost(reader, text),
            Selection::Leftmost => self.next_by(reader, text, reader.rule()),
            Selection::ByRule => self.search(reader, text, text.end(), COMPLETE, reader.rule()),
            Selection::Overlapping => self.next_overlapping(reader, text),
            Selection::OfOneNeedle(wanted) => self.next_of_one_needle(reader, text, wanted),
            Selection::Nothing => None,
        }
    }

    /// Returns the first match of a leftmost rule. Most short texts have none, which the near
    /// search tells soonest.
    #[inline(never)] // The later matches should not pay for setting up its loop.
    fn first_leftmost<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
    ) -> Option<Match> {
        match near_search(reader, text, 0, Question::Longest) {
            Outcome::Found(longest) => {
                let found =
                    reader.rule().take_at_start(reader, &mut self.offset_map, text, longest);
                self.place = found.end;
                Some(found)
            }
            Outcome::Nothing => {
                self.place = text.end();
                None
            }
            Outcome::GaveUp(place) => {
                self.place = place;
                self.next_by(reader, text, reader.rule())
            }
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
        let at_same_start = self
            .last_overlapping
            .and_then(|last| next_at_same_start(reader, &mut self.offset_map, text, last));
        self.last_overlapping =
            at_same_start.or_else(|| self.next_by(reader, text, const { &Rule::Overlapping }));
        // The search has moved to the end of its match, but other matches may start inside it.
        self.place = self.last_overlapping?.start + 1;
        self.last_overlapping
    }

    /// Returns the next match of `rule`, and moves to its end. The rule must take a queued match as
    /// it stands.
    #[inline(always)] // It only tries the queue and makes a call.
    fn next_by<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        rule: &Rule,
    ) -> Option<Match> {
        if let Some(found) = self.take_queued(text.end()) {
            return Some(found);
        }
        self.search(reader, text, text.end(), COMPLETE, rule)
    }
}

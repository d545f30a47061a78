//! Finds the matches in a complete text, for the iterators.
//!
//! Only [`next_match`](Cursor::next_match), [`fold`](Cursor::fold) and [`count`](Cursor::count) are
//! inlined into the user's code. They take a match that is queued with no call, and leave all
//! others to [`next_out_of_line`](Cursor::next_out_of_line), which follows the [`Route`].
//!
//! The methods that take a cursor by value are not inlined in a debug build, where each would add
//! several copies of the cursor to its caller's frame.

use core::mem;

use super::Cursor;
use super::first_match::{Outcome, near_search};
use crate::finder::gaps::Haystack;
use crate::finder::{Searcher, Wanted};
use crate::set::Match;
use crate::set::needle_set::{NeedleSet, OffsetMap};
use crate::set::rule::{Rule, next_at_same_start, take_at_start};
use crate::set::trie::Question;
use crate::symbol::{COMPLETE, Forward};

/// The fastest way to the matches of an iterator's [`Rule`]. An iterator keeps its route from call
/// to call, so that a panic can [stop](Self::Stopped) it for good.
#[derive(Clone, Copy)]
pub(crate) enum Route {
    /// The queue, and else the cursor's loop. The set's rule [is leftmost](Rule::is_leftmost), and
    /// so takes a queued match as it stands.
    Leftmost,
    /// The cursor's loop alone, with the set's rule.
    Loop,
    /// The longest match at each start, and then its prefixes.
    Overlapping,
    /// The search [for one needle](super::one_needle).
    OneNeedle(Wanted),
    /// No search, because the caller's relation or test for words has panicked. That may have left
    /// the cursor halfway through a step, so the cursor must not be used again.
    Stopped,
}

impl Route {
    /// Returns the route to the matches of `rule` in `text`. The rule must be the set's own, or
    /// [`Rule::Overlapping`].
    #[inline]
    pub(crate) fn of<S: NeedleSet>(set: &S, text: &S::Text, rule: &Rule) -> Self {
        let is_one_needle = || set.one_needle(text, 0).is_some();
        match rule {
            Rule::Overlapping if is_one_needle() => Self::OneNeedle(Wanted::Overlapping),
            Rule::Overlapping => Self::Overlapping,
            Rule::Covering => Self::Loop,
            _ if is_one_needle() => Self::OneNeedle(Wanted::Disjoint),
            Rule::Earliest(_) => Self::Loop,
            Rule::Longest | Rule::FirstListed(_) => Self::Leftmost,
        }
    }
}

impl<M: OffsetMap> Cursor<M> {
    /// Returns the next match in a complete text. A panic leaves [`Route::Stopped`] in `route`, and
    /// so ends the search.
    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    pub(crate) fn next_match<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        route: &mut Route,
    ) -> Option<Match> {
        if let Route::Leftmost = route
            && let Some(found) = self.queue.as_mut().and_then(|queue| queue.take(self.place))
        {
            self.place = found.end;
            return Some(found);
        }
        if let Route::OneNeedle(wanted) = *route
            && let Some(found) = self.take_queued_of_one_needle(set, text, wanted)
        {
            return Some(found);
        }
        let current = mem::replace(route, Route::Stopped);
        let found = self.next_out_of_line(set, text, current);
        *route = current;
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
    pub(crate) fn fold<S: NeedleSet<OffsetMap = M>, B>(
        self,
        set: &S,
        text: &S::Text,
        route: Route,
        mut sum: B,
        mut add: impl FnMut(B, Match) -> B,
    ) -> B {
        if let Route::OneNeedle(wanted) = route
            && let Some((needle, input)) = set.one_needle(text, self.place)
        {
            let (from, len) = (self.place, set.trie().longest);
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
            if let Route::Leftmost = route
                && let Some(queue) = &mut cursor.queue
            {
                sum = queue.fold(&mut cursor.place, sum, &mut add);
            }
            let Some(found) = cursor.next_out_of_line(set, text, route) else {
                return sum;
            };
            sum = add(sum, found);
        }
    }

    /// Counts the matches that are left in a complete text. A searcher can count those of one
    /// needle without listing them.
    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the cursor.
    pub(crate) fn count<S: NeedleSet<OffsetMap = M>>(
        self,
        set: &S,
        text: &S::Text,
        route: Route,
    ) -> usize {
        if let Route::OneNeedle(wanted) = route
            && let Some((_, input)) = set.one_needle(text, self.place)
        {
            return Searcher::new(wanted).count::<Forward, _>(&input);
        }
        self.fold(set, text, route, 0, |count, _| count + 1)
    }

    /// Returns an upper bound on the number of matches that are left, or `None` if that overflows.
    #[inline]
    pub(crate) fn max_matches<S: NeedleSet<OffsetMap = M>>(
        &self,
        set: &S,
        text: &S::Text,
        route: Route,
    ) -> Option<usize> {
        // The last start that was verified counts too, as more needles may match there.
        let starts = (text.end() - self.place).checked_add(1)?;
        if let Route::Overlapping = route {
            starts.checked_mul(set.trie().count())
        } else {
            // `Covering` may still have to return part of an occurrence that starts earlier.
            starts.checked_add(1)
        }
    }

    /// Returns the next match by any route. [`next_match`](Self::next_match) calls it unless the
    /// queue has the match ready.
    #[inline(never)]
    fn next_out_of_line<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        route: Route,
    ) -> Option<Match> {
        match route {
            Route::Leftmost if self.place == 0 => self.first_leftmost(set, text),
            Route::Leftmost => self.next_by(set, text, set.rule()),
            Route::Loop => self.search(set, text, text.end(), COMPLETE, set.rule()),
            Route::Overlapping => self.next_overlapping(set, text),
            Route::OneNeedle(wanted) => self.next_of_one_needle(set, text, wanted),
            Route::Stopped => None,
        }
    }

    /// Returns the first match of a leftmost rule. Most short texts have none, which the near
    /// search tells soonest.
    #[inline(never)] // The later matches should not pay for setting up its loop.
    fn first_leftmost<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
    ) -> Option<Match> {
        match near_search(set, text, 0, Question::Longest) {
            Outcome::Found(longest) => {
                let found = take_at_start(set, &mut self.offset_map, text, longest);
                self.place = found.end;
                Some(found)
            }
            Outcome::Nothing => {
                self.place = text.end();
                None
            }
            Outcome::GaveUp(place) => {
                self.place = place;
                self.next_by(set, text, set.rule())
            }
        }
    }

    /// Returns the next of all the matches of all the needles.
    ///
    /// The needles that match at one start are all prefixes of the longest, so the trie lists them
    /// without reading the text. Once that list is used up, the search goes on at the next start.
    #[inline(never)]
    fn next_overlapping<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
    ) -> Option<Match> {
        let at_same_start = self
            .last_overlapping
            .and_then(|last| next_at_same_start(set, &mut self.offset_map, text, last));
        self.last_overlapping =
            at_same_start.or_else(|| self.next_by(set, text, const { &Rule::Overlapping }));
        // The search has moved to the end of its match, but other matches may start inside it.
        self.place = self.last_overlapping?.start + 1;
        self.last_overlapping
    }

    /// Returns the next match of `rule`, and moves to its end. The rule must take a queued match as
    /// it stands.
    #[inline(always)] // It only tries the queue and makes a call.
    fn next_by<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        rule: &Rule,
    ) -> Option<Match> {
        if let Some(found) = self.take_queued(text.end()) {
            return Some(found);
        }
        self.search(set, text, text.end(), COMPLETE, rule)
    }
}

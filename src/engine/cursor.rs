//! The place of a search between two matches. Iterators, splits and streams all use a [`Cursor`].
//!
//! Each call takes the cheapest way that is open to it:
//!
//! 1. If the scan has queued a match, the cursor takes that match.
//! 2. Otherwise it runs the [quick scan](quick_scan), which needs no state.
//! 3. Once a quick scan cannot decide, or matches turn out to be many, the cursor starts a
//!    [`LongSearch`]. From then on, that takes the place of the quick scan.

use super::long_search::{FirstStep, LongSearch, NextMatch};
use crate::query::Query;
use crate::scan::{Found, Goal, QueuedMatches, Wanted, quick_scan};
use crate::symbol::{Direction, Equivalence};

/// After this many matches from quick scans, the cursor expects more and starts a long search. A match
/// from the queue takes a fifth of the time of a quick scan, but a long search takes time to start.
const MAX_QUICK_MATCHES: u8 = 3;

/// If fewer bytes than this remain, many matches are no reason to start a long search, because too few
/// more can follow to pay for its start.
const MIN_LONG_SEARCH_BYTES: usize = 512;

/// A place in a search for one needle.
///
/// A cursor holds no references, so that it can live beside the needle that it searches for. Every call
/// must pass the same query and direction, until [`restart`](Self::restart) turns to another haystack.
#[derive(Clone)]
pub(crate) struct Cursor {
    /// The first window that may still match and is not queued, or `None` at the end. It is also `None`
    /// during a search, so a panic in the caller's relation ends the search.
    window: Option<usize>,
    goal: Goal,
    /// The number of matches that quick scans have found, up to [`MAX_QUICK_MATCHES`].
    quick_matches: u8,
    long_search: Option<LongSearch>,
}

/// The constructors are `#[inline(always)]` so that the cursor is built in place, and the large room for
/// its long search is left unwritten.
impl Cursor {
    /// Makes a cursor for matches that do not overlap.
    #[inline(always)]
    pub(crate) fn disjoint() -> Self {
        Self::new(Wanted::Disjoint)
    }

    /// Makes a cursor for every match.
    #[inline(always)]
    pub(crate) fn overlapping() -> Self {
        Self::new(Wanted::Overlapping)
    }

    /// Makes a cursor for the `wanted` matches.
    #[inline(always)]
    pub(crate) fn new(wanted: Wanted) -> Self {
        let goal = Goal { wanted, is_counting: false };
        Self { window: Some(0), goal, quick_matches: 0, long_search: None }
    }
}

impl Cursor {
    /// Turns to `window` of the query's haystack, and keeps what was learned about the needle.
    #[inline]
    pub(crate) fn restart<T, E>(&mut self, query: &Query<'_, '_, T, E>, window: usize) {
        self.window = Some(window);
        if let Some(long_search) = &mut self.long_search {
            long_search.restart(query);
        }
    }

    /// Returns the index at which the next match starts.
    #[inline(always)] // This is only a look at the queue and a call.
    pub(crate) fn next<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let window: usize = match self.queued_match() {
            Some(window) => window,
            None => self.search::<D, T, E>(query)?,
        };
        Some(query.start::<D>(window))
    }

    /// Takes the window of the next match, if that match is queued.
    #[inline(always)] // Most calls of an iterator do nothing else.
    pub(crate) fn queued_match(&mut self) -> Option<usize> {
        self.long_search.as_mut()?.scan.queued_match()
    }

    /// Takes the windows of all the queued matches.
    #[inline]
    pub(crate) fn drain(&mut self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let queued: Option<QueuedMatches<'_>> =
            self.long_search.as_mut().and_then(|long: &mut LongSearch| long.scan.drain_matches());
        let QueuedMatches { base, offsets } = queued.unwrap_or_default();
        offsets.iter().map(move |&offset: &u16| base + usize::from(offset))
    }

    /// Folds the starts of the remaining matches. It takes a whole queue at a time, which is faster than
    /// calling [`next`](Self::next) for each.
    #[inline(always)] // The sum should stay in registers.
    pub(crate) fn fold<D: Direction, T, E: Equivalence<T>, B>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        mut sum: B,
        mut add: impl FnMut(B, usize) -> B,
    ) -> B {
        while let Some(start) = self.next::<D, T, E>(query) {
            sum = add(sum, start);
            sum = self.drain().map(|window: usize| query.start::<D>(window)).fold(sum, &mut add);
        }
        sum
    }

    /// Takes all the remaining matches, and returns their number.
    pub(crate) fn count<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> usize {
        self.goal.is_counting = true;
        let mut count: usize = 0;
        loop {
            // Even the search that finds nothing more may have counted matches on its way.
            if let Some(long_search) = &mut self.long_search {
                count += long_search.scan.take_count();
            }
            if self.window.is_none() {
                return count;
            }
            count += usize::from(self.search::<D, T, E>(query).is_some());
        }
    }

    /// Returns bounds on the number of remaining matches, as [`Iterator::size_hint`] does.
    pub(crate) fn size_hint<T, E>(&self, query: &Query<'_, '_, T, E>) -> (usize, Option<usize>) {
        let queued: usize =
            self.long_search.as_ref().map_or(0, |long: &LongSearch| long.scan.queued_matches());
        let Some(later_windows) = self.window.and_then(|window| windows_after(query, window))
        else {
            return (queued, Some(queued));
        };
        let later_matches: usize = later_windows / self.goal.stride(query.needle.len());
        let max: Option<usize> = later_matches.checked_add(1 + queued);
        // The empty needle matches at every window.
        let min: usize = if query.needle.is_empty() { max.unwrap_or(usize::MAX) } else { queued };
        (min, max)
    }

    /// Returns the index at which the next window that may match starts. `Debug` shows it.
    pub(crate) fn position<D: Direction, T, E>(
        &self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let window: usize = self.clone().queued_match().or(self.window)?;
        (window <= query.last_window()?).then(|| query.start::<D>(window))
    }

    /// Returns the window of the next match. The caller must have emptied the queue.
    #[inline(never)] // Each place that iterates would get a copy.
    fn search<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let window: usize = self.window.take()?;
        let later_windows: usize = windows_after(query, window)?;
        if self.long_search.is_some() || self.expects_many_matches(query, later_windows) {
            return self.search_long::<D, T, E>(query, window, FirstStep::Scan);
        }
        match quick_scan::<D, T, E>(query, window) {
            Found::Match(window) => {
                self.window = window.checked_add(self.goal.stride(query.needle.len()));
                self.quick_matches = MAX_QUICK_MATCHES.min(self.quick_matches + 1);
                Some(window)
            }
            Found::Candidate(window) => {
                self.search_long::<D, T, E>(query, window, FirstStep::Verify)
            }
            Found::Nothing => None,
        }
    }

    /// Returns whether enough matches are likely to follow that a long search would pay.
    #[inline(always)] // This is a step of `search`.
    fn expects_many_matches<T, E>(
        &self,
        query: &Query<'_, '_, T, E>,
        later_windows: usize,
    ) -> bool {
        self.quick_matches == MAX_QUICK_MATCHES
            && !query.is_trivial()
            && (later_windows + query.needle.len()) * size_of::<T>() >= MIN_LONG_SEARCH_BYTES
    }

    /// Returns the window of the first match from `window` on, and starts the long search if necessary.
    ///
    /// The caller must pass a window that fits in the haystack.
    #[inline(never)] // A call that needs only the quick scan should have few registers to save.
    pub(super) fn search_long<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
        step: FirstStep,
    ) -> Option<usize> {
        debug_assert!(windows_after(query, window).is_some(), "the window must fit");
        let long_search: &mut LongSearch =
            self.long_search.get_or_insert_with(|| LongSearch::new(query));
        let NextMatch { window, resume_at } =
            long_search.next_match::<D, T, E>(query, window, step, self.goal)?;
        self.window = Some(resume_at);
        Some(window)
    }
}

/// Returns the number of windows that follow `window`, or `None` if that window does not fit.
#[inline(always)] // A debug build should not pay a call for this.
fn windows_after<T, E>(query: &Query<'_, '_, T, E>, window: usize) -> Option<usize> {
    query.last_window()?.checked_sub(window)
}

//! Goes from one match of a needle to the next, in linear time.
//!
//! Most searches end within a line, and setting up any state would cost as much as they do. So a
//! search has two stages:
//!
//! 1. It starts with the prefilter's [quick scan](quick_scan), which has no state.
//! 2. Once a quick scan cannot decide, or matches turn out to be many, it starts a [`LongSearch`]
//!    and stays with that. There the prefilter finds the matches of a short needle, or else
//!    proposes candidates, which the [`Verifier`] compares with the needle. With a long needle of
//!    primitives, it skips most of the haystack.
//!
//! [`first_match`] does this for `find` and its relatives, and a [`Searcher`] for iterators and
//! streams.
//!
//! The time is linear for these reasons:
//!
//! - The prefilter spends constant time on each window. A batch whose queue fills up leaves some
//!   windows to be tested again, but only a bounded number of them.
//! - The verifier is the [two-way matcher](crate::two_way) whenever naive comparison could be slow.
//!   While the matcher remembers a part of the next window, the prefilter stays out of its way.
//! - [Following a run](LongSearch::follow_run) costs no more than the distance that it covers, plus
//!   that between the last two matches.
//! - The [`Filter`] pays for its work from a credit, to which each byte adds at most a constant.

use super::input::Input;
use super::prefilter::{
    Failure, Filter, Probes, Queue, Reason, Stop, Strategy, Wanted, count_matches, fill_queue,
    quick_scan, skip,
};
use crate::factorization::{Factorization, matcher_in_constant_space};
use crate::symbol::{Direction, Exact, Forward, Kind, Relation, agreement};
use crate::two_way::{Mismatch, TwoWay};
use crate::{HAS_ALLOCATOR, vector};

/// After this many matches from quick scans, a searcher expects more and starts a long search. A
/// match from the queue takes a fifth of the time of a quick scan, but a long search takes time to
/// start. Without this limit, the row "long bytes, forwards" loses a fifth.
const MAX_QUICK_MATCHES: u8 = 3;

/// If fewer bytes than this remain, many matches are no reason to start a long search, because too
/// few more can follow to pay for its start.
const MIN_LONG_SEARCH_BYTES: usize = 512;

/// The size in bytes of the largest symbol, other than a primitive, for which a search never
/// allocates. The public documentation promises this number.
const MAX_SMALL_SYMBOL_SIZE: usize = 8;

/// Returns the start of the first match in direction `D`.
#[inline(always)] // Only a test of the lengths should stand between the caller and a kernel.
pub(crate) fn first_match<'h, D: Direction, I: Input<'h>>(input: I) -> Option<usize> {
    if input.haystack().len() <= input.needle().len() {
        return is_whole_match(&input).then_some(0);
    }
    if input.is_trivial() {
        return Some(input.start::<D>(0));
    }
    match quick_scan::<D, I>(&input, 0)? {
        Stop { window, reason: Reason::Match } => Some(input.start::<D>(window)),
        // A reference to `input` itself would put it in memory for every search. The braces make a
        // copy, which only this branch has to store.
        stop => first_match_from::<D, I>(&{ input }, stop),
    }
}

/// Returns whether the whole haystack equals the needle. A scan would take twice as long for that
/// one window, in the row "one call on a few symbols".
#[inline(always)] // A call would cost as much as the comparison.
fn is_whole_match<'h, I: Input<'h>>(input: &I) -> bool {
    let (haystack, needle) = (input.haystack(), input.needle());
    haystack.len() == needle.len()
        && match input.bytes() {
            Some((haystack, needle)) if const { matches!(I::Relation::KIND, Kind::Exact) } => {
                haystack == needle
            }
            _ => input.agreement::<Forward>(haystack, needle) == needle.len(),
        }
}

/// Returns the start of the first match, given where the quick scan has stopped without one.
#[inline(never)] // Each place that searches would get a copy.
fn first_match_from<'h, D: Direction, I: Input<'h>>(input: &I, stop: Stop) -> Option<usize> {
    let len = input.needle().len();
    let window = match stop.reason {
        // Most candidates are matches of a needle that was too long for the quick scan to compare.
        // Starting a long search would more than double the time for those, in the row "rows, and a
        // new needle each call".
        Reason::Candidate if input.first_mismatch::<D>(stop.window, 0..len) == len => stop.window,
        _ => Searcher::new(Wanted::First).search_long::<D, I>(input, stop.window)?,
    };
    Some(input.start::<D>(window))
}

/// The state of a search between two matches.
///
/// A searcher holds no references, so that it can live beside the needle that it searches for.
/// Every call must pass the same input and direction, until [`restart`](Self::restart) turns to
/// another haystack.
#[derive(Clone)]
pub(crate) struct Searcher {
    /// The first window that may match after the last match that was found or queued, or `None` at
    /// the end. It is also `None` during a search, so a panic in the caller's relation ends the
    /// search.
    window: Option<usize>,
    wanted: Wanted,
    /// The number of matches that quick scans have found, up to [`MAX_QUICK_MATCHES`].
    quick_matches: u8,
    long_search: Option<LongSearch>,
}

impl Searcher {
    #[inline(always)] // The room for the long search should be left unwritten.
    pub(crate) fn new(wanted: Wanted) -> Self {
        Self { window: Some(0), wanted, quick_matches: 0, long_search: None }
    }

    /// Returns the start of the next match.
    #[inline(always)] // This is only a look at the queue and a call.
    pub(crate) fn next<'h, D: Direction, I: Input<'h>>(&mut self, input: &I) -> Option<usize> {
        let window = match self.queued_match() {
            Some(window) => window,
            None => self.search::<D, I>(input)?,
        };
        Some(input.start::<D>(window))
    }

    /// Takes the window of the next match, if that match is queued.
    #[inline(always)] // Most calls of an iterator do nothing else.
    pub(crate) fn queued_match(&mut self) -> Option<usize> {
        self.long_search.as_mut()?.queue.pop_match()
    }

    /// Returns the window of the next match. The caller must have taken all queued matches.
    #[inline(never)] // Each place that iterates would get a copy.
    fn search<'h, D: Direction, I: Input<'h>>(&mut self, input: &I) -> Option<usize> {
        let mut window = self.window.take()?;
        let later_windows = input.windows_after(window)?;
        let len = input.needle().len();
        if input.is_trivial() {
            self.window = window.checked_add(self.wanted.min_distance(len));
            return Some(window);
        }
        let expects_many_matches = self.quick_matches == MAX_QUICK_MATCHES
            && (later_windows + len) * size_of::<I::HaystackSymbol>() >= MIN_LONG_SEARCH_BYTES;
        if self.long_search.is_none() && !expects_many_matches {
            let stop = quick_scan::<D, I>(input, window)?;
            window = stop.window;
            let is_match = match stop.reason {
                Reason::Match => true,
                // A match that is near should not wait for the filter to fill its table. But only
                // the verifier can compare a long needle time after time and stay linear.
                Reason::Candidate if input.bytes().is_some() => {
                    self.quick_matches < MAX_QUICK_MATCHES
                        && input.first_mismatch::<D>(window, 0..len) == len
                }
                Reason::Candidate | Reason::GaveUp => false,
            };
            if is_match {
                self.window = Some(window + self.wanted.min_distance(len));
                self.quick_matches = MAX_QUICK_MATCHES.min(self.quick_matches + 1);
                return Some(window);
            }
        }
        self.search_long::<D, I>(input, window)
    }

    /// Returns the window of the first match from `window` on, and starts the long search if
    /// necessary.
    #[inline(never)] // A call that needs only the quick scan should have few registers to save.
    fn search_long<'h, D: Direction, I: Input<'h>>(
        &mut self,
        input: &I,
        window: usize,
    ) -> Option<usize> {
        let long_search = self.long_search.get_or_insert_with(|| LongSearch::new(input));
        let found = long_search.next_match::<D, I>(input, window, self.wanted)?;
        // Later matches may have been queued, and the search goes on after the last of them.
        let len = input.needle().len();
        let shift = match self.wanted {
            Wanted::Overlapping => long_search.verifier.shift_after_match(len),
            Wanted::First | Wanted::Disjoint => len,
        };
        self.window = long_search.latest_match.map(|latest| latest + shift);
        Some(found)
    }

    /// Folds the starts of the remaining matches. It takes a whole queue at a time, which is faster
    /// than calling [`next`](Self::next) for each.
    #[inline(always)] // The sum should stay in registers.
    pub(crate) fn fold<'h, D: Direction, I: Input<'h>, B>(
        &mut self,
        input: &I,
        mut sum: B,
        mut add: impl FnMut(B, usize) -> B,
    ) -> B {
        while let Some(start) = self.next::<D, I>(input) {
            sum = add(sum, start);
            sum = self.drain().map(|window| input.start::<D>(window)).fold(sum, &mut add);
        }
        sum
    }

    /// Takes all the remaining matches, and returns their number.
    pub(crate) fn count<'h, D: Direction, I: Input<'h>>(&mut self, input: &I) -> usize {
        let mut count = self.drain().count();
        if let Some(window) = self.window
            && input.windows_after(window).is_some()
            && let Some((counted, next_window)) = count_matches::<D, I>(input, window)
        {
            count += counted;
            self.restart(input, next_window);
        }
        self.fold::<D, I, _>(input, count, |count, _| count + 1)
    }

    /// Takes the windows of all the queued matches.
    #[inline]
    pub(crate) fn drain(&mut self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let (base, offsets) = match &mut self.long_search {
            Some(long_search) => long_search.queue.drain_matches(),
            None => (0, &[][..]),
        };
        offsets.iter().map(move |&offset| base + usize::from(offset))
    }

    /// Turns to `window` of another haystack. The probes stay, since the chunks of a stream tend to
    /// be alike.
    #[inline]
    pub(crate) fn restart<'h>(&mut self, input: &impl Input<'h>, window: usize) {
        self.window = Some(window);
        if let Some(long_search) = &mut self.long_search {
            long_search.queue.clear();
            long_search.probes.restart();
            long_search.filter.restart();
            long_search.verifier = Verifier::new(input);
            long_search.latest_match = None;
        }
    }

    /// Returns bounds on the number of remaining matches, as [`Iterator::size_hint`] does.
    pub(crate) fn size_hint<'h>(&self, input: &impl Input<'h>) -> (usize, Option<usize>) {
        let queued = self.long_search.as_ref().map_or(0, |long| long.queue.matches_left());
        let Some(later_windows) = self.window.and_then(|window| input.windows_after(window)) else {
            return (queued, Some(queued));
        };
        let len = input.needle().len();
        let max = (later_windows / self.wanted.min_distance(len)).checked_add(1 + queued);
        // The empty needle matches at every window.
        let min = if len == 0 { max.unwrap_or(usize::MAX) } else { queued };
        (min, max)
    }

    /// Returns the start of the next window that may match, for a needle of `len` symbols in a
    /// haystack of `haystack_len`. `Debug` shows it.
    pub(crate) fn position<D: Direction>(&self, haystack_len: usize, len: usize) -> Option<usize> {
        let window = self.clone().queued_match().or(self.window)?;
        (window <= haystack_len.checked_sub(len)?).then(|| D::index(haystack_len, window, len))
    }
}

/// The state of a search that the quick scan has not been enough for.
#[derive(Clone)]
struct LongSearch {
    /// What the last batch, turn of the filter or run has found, and the search has not yet taken.
    queue: Queue,
    /// The probes of batches.
    probes: Probes,
    /// Skips ahead of the batches, or in their place.
    filter: Filter,
    /// The probe of the skip loop. It advances after each failure, and so stays longest on rare
    /// symbols.
    skip_probe: usize,
    verifier: Verifier,
    /// The window of the last match that was found or queued.
    latest_match: Option<usize>,
    /// The distance to `latest_match` from the match before it, or 0 if there is no such match.
    match_distance: usize,
}

impl LongSearch {
    #[inline(always)] // The queue should be built in place.
    fn new<'h>(input: &impl Input<'h>) -> Self {
        let probes = Probes::new(input);
        Self {
            queue: Queue::EMPTY,
            filter: Filter::new(input, &probes),
            probes,
            skip_probe: 0,
            verifier: Verifier::new(input),
            latest_match: None,
            match_distance: 0,
        }
    }

    /// Returns the window of the first match from `window` on, and may queue further matches.
    ///
    /// The caller must have taken all the matches that were queued before, and must pass an input
    /// that is not trivial and has a window.
    #[inline(always)] // The only caller is out of line itself.
    fn next_match<'h, D: Direction, I: Input<'h>>(
        &mut self,
        input: &I,
        mut window: usize,
        wanted: Wanted,
    ) -> Option<usize> {
        debug_assert!(self.queue.matches_left() == 0, "queued matches would be lost");
        if let Some(found) = self.follow_run::<D, I>(input) {
            return Some(found);
        }
        while window < input.windows() {
            if !self.verifier.has_memory() {
                let stop = self.scan::<D, I>(input, window, wanted)?;
                window = stop.window;
                if let Reason::Match = stop.reason {
                    // The search resumes after the last queued match, and a run may follow that.
                    self.queue.last_two().for_each(|window| self.note_match(window));
                    return Some(window);
                }
            }
            let Err(mismatch) = self.verifier.verify::<D, I>(input, window) else {
                self.note_match(window);
                return Some(window);
            };
            debug_assert!(mismatch.shift > 0, "a failure must move the search forward");
            self.note_failure::<D, I>(input, window, &mismatch);
            window += mismatch.shift;
        }
        None
    }

    /// Returns the prefilter's first candidate or match from `window` on.
    #[inline]
    fn scan<'h, D: Direction, I: Input<'h>>(
        &mut self,
        input: &I,
        window: usize,
        wanted: Wanted,
    ) -> Option<Stop> {
        let strategy = Strategy::of(input);
        if !strategy.has_batches(input.windows()) {
            return Reason::Candidate.at(skip::<D, I>(
                input,
                self.skip_probe,
                window..input.windows(),
            )?);
        }
        loop {
            if let Some(stop) = self.queue.pop_from(window) {
                return Some(stop);
            }
            let from = window.max(self.queue.end());
            if from >= input.windows() {
                return None;
            }
            let Self { filter, probes, queue, .. } = self;
            fill_queue::<D, I>(input, from, wanted, filter, probes, queue);
        }
    }

    #[inline]
    fn note_match(&mut self, window: usize) {
        let previous = self.latest_match.replace(window);
        self.match_distance = previous.map_or(0, |previous| window - previous);
    }

    /// Tells the prefilter where `window` has differed from the needle, so that its probes can
    /// improve.
    #[inline]
    fn note_failure<'h, D: Direction, I: Input<'h>>(
        &mut self,
        input: &I,
        window: usize,
        mismatch: &Mismatch,
    ) {
        let len = input.needle().len();
        self.skip_probe = if self.skip_probe + 1 < len { self.skip_probe + 1 } else { 0 };
        let failure = Failure { window, index: D::index(len, mismatch.steps, 1) };
        self.probes.note_failures(1, failure, mismatch.compared * size_of::<I::HaystackSymbol>());
    }

    /// Queues the matches in a *run*, and returns the first of them. Returns `None` if no run
    /// follows, or if the symbols are not primitives.
    ///
    /// A run is a part of the haystack that repeats itself with a period. While the haystack
    /// repeats at the distance between the last two matches, the matches repeat too. So one
    /// comparison of the haystack with itself finds many of them. Here the needle is `ab`, and the
    /// distance is 3:
    ///
    /// ```text
    ///            latest match
    ///                 v
    /// haystack  a b _ a b _ a b _ a b _ x
    /// ahead               _ a b _ a b _ x     all that follows the latest match
    /// behind              _ a b _ a b _ a     the haystack, 3 symbols earlier
    /// ```
    ///
    /// Seven symbols agree. That is room for the distance twice, so two more matches follow.
    /// Without this, the row "uneven flaws, and zeros" takes nearly three times as long.
    #[inline]
    fn follow_run<'h, D: Direction, I: Input<'h>>(&mut self, input: &I) -> Option<usize> {
        let (latest, distance) = (self.latest_match?, self.match_distance);
        let (haystack, needle) = input.bytes()?;
        // A batch has already decided on the windows before the queue's end.
        if distance == 0 || latest + distance < self.queue.end() {
            return None;
        }
        let width = size_of::<I::HaystackSymbol>();
        let (match_end, period) = (latest * width + needle.len(), distance * width);
        let len = (haystack.len() - match_end).min(Queue::max_run_len(distance) * width);
        let ahead = D::span(haystack, match_end, len);
        let behind = D::span(haystack, match_end - period, len);
        let repeated = agreement::<D, u8, _>(&Exact, ahead, behind);
        if repeated < period {
            return None;
        }
        let count = repeated / period;
        self.latest_match = Some(latest + count * distance);
        self.queue.fill_with_run(latest + distance, distance, count);
        self.queue.pop_match()
    }
}

/// Compares candidates with the needle, and factorizes the needle only once that pays.
///
/// A prepared needle is already factorized, so it has a two-way matcher from the start. A needle
/// that was passed to a single call is not, and in most searches factorizing it would take longer
/// than all the comparisons. So the verifier then begins by comparing naively, and counts the work
/// that this wastes. It switches to two-way before the waste can become quadratic.
#[derive(Clone, Copy)]
enum Verifier {
    /// Compares each candidate from its start, and then shifts by one.
    Naive {
        /// The number of symbols that were found equal in windows that failed, or in matches that
        /// the next window overlaps.
        wasted: usize,
    },
    TwoWay(TwoWay),
}

impl Verifier {
    #[inline]
    fn new<'h>(input: &impl Input<'h>) -> Self {
        match input.plan() {
            Some(plan) => Self::TwoWay(plan.factorization.matcher()),
            None => Self::Naive { wasted: 0 },
        }
    }

    /// Returns whether the next window must be verified with no prefilter. See
    /// [`TwoWay::has_memory`].
    #[inline]
    fn has_memory(&self) -> bool {
        matches!(self, Self::TwoWay(two_way) if two_way.has_memory())
    }

    /// Compares `window` with the needle.
    #[inline]
    fn verify<'h, D: Direction, I: Input<'h>>(
        &mut self,
        input: &I,
        window: usize,
    ) -> Result<(), Mismatch> {
        // With one wasted symbol for each window so far, plus an allowance in proportion to the
        // needle, the search has still taken O(n + m) time.
        if let Self::Naive { wasted } = *self
            && wasted.saturating_sub(window) > Strategy::of(input).waste_allowance
        {
            *self = Self::TwoWay(prepare_matcher::<D, I>(input));
        }
        let len = input.needle().len();
        let first_mismatch = |steps| input.first_mismatch::<D>(window, steps);
        match self {
            Self::TwoWay(two_way) => two_way.verify(len, first_mismatch),
            Self::Naive { wasted } => {
                let steps = first_mismatch(0..len);
                if steps == len {
                    return Ok(());
                }
                *wasted = wasted.saturating_add(steps);
                Err(Mismatch { steps, compared: steps, shift: 1 })
            }
        }
    }

    /// Returns the distance from a match of `len` symbols to the next window that may match too.
    #[inline]
    fn shift_after_match(&mut self, len: usize) -> usize {
        match self {
            Self::TwoWay(two_way) => two_way.shift_by_period(len),
            Self::Naive { wasted } => {
                *wasted = wasted.saturating_add(len);
                1
            }
        }
    }
}

/// Returns a matcher for a needle that was not prepared.
///
/// The matcher's [cut](crate::two_way) is found in constant space, so that the search does not
/// allocate. That takes several times the comparisons of [Algorithm 2](crate::factorize), which
/// therefore serves large symbols if there is an allocator.
#[inline(never)] // This is rare, and would crowd the registers of the search loop.
fn prepare_matcher<'h, D: Direction, I: Input<'h>>(input: &I) -> TwoWay {
    let (needle, relation) = (input.needle(), input.relation());
    let same = |a: &I::NeedleSymbol, b: &I::NeedleSymbol| relation.same(a, b);
    // The constant test keeps a search of small symbols from compiling Algorithm 2.
    if const { HAS_ALLOCATOR && size_of::<I::NeedleSymbol>() > MAX_SMALL_SYMBOL_SIZE }
        && vector::bytes(needle).is_none()
    {
        Factorization::of::<D, _>(needle, same).matcher()
    } else {
        matcher_in_constant_space::<D, _>(needle, &same)
    }
}

//! The walk from match to match that every search is made of.
//!
//! Each step is a [`quick_scan`] until one gives up or the matches turn out many. From then on the
//! engine runs: it takes candidates from the scan and has the verifier compare them.

use super::two_way::{Mismatch, first_mismatch};
use super::verifier::Verifier;
use crate::query::{Plan, Query, all_same};
use crate::scan::{Found, Goal, Scan, quick_scan};
use crate::symbol::{Direction, Equivalence, Kind};

/// After this many matches the engine takes over, if this many bytes are left: from its queue a
/// match takes a fifth of the time of a glance.
const GLANCED_MATCHES: u8 = 3;
const ENGINE_BYTES: usize = 512;

/// The start of the first match: the first step of a [`Cursor`], without the state, which on a word
/// or a line would cost as much as the search.
#[inline(always)] // A length test and a call, to go straight from the caller to a kernel.
pub(crate) fn first<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
) -> Option<usize> {
    let Query { haystack, needle, relation, plan } = query;
    if haystack.len() <= needle.len() {
        let fits = haystack.len() == needle.len();
        return (fits && all_same(relation, haystack, needle)).then_some(0);
    }
    let window = match quick_scan::<D, T, E>(&query, 0) {
        Found::Match(window) => window,
        Found::Candidate(window) => {
            first_from::<D, T, E>(haystack, needle, relation, plan, window)?
        }
        Found::Nothing => return None,
    };
    Some(query.start::<D>(window))
}

/// Takes the query in parts, so that its callers need not keep one in memory.
#[inline(never)]
fn first_from<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    plan: Option<&Plan>,
    candidate: usize,
) -> Option<usize> {
    let query = &Query { haystack, needle, relation, plan };
    // Most often it is the match of a long needle. A `by` finder has no calls to spare on that.
    let whole = 0..needle.len();
    if E::KIND != Kind::Opaque && first_mismatch::<D, T, E>(query, candidate, whole) == needle.len()
    {
        return Some(candidate);
    }
    let goal = Goal { is_first: true, overlapping: false, counting: false };
    Cursor::new(goal).run_engine::<D, T, E>(query, candidate, true)
}

/// A place in a search. It holds no references, so each call is given the query, which must be the
/// same, as must the direction.
#[derive(Clone)]
pub(crate) struct Cursor {
    /// The first window that may still match and is not queued. `None` at the end, and after the
    /// relation panicked.
    window: Option<usize>,
    goal: Goal,
    glanced_matches: u8,
    engine: Option<Engine>,
}

#[derive(Clone)]
struct Engine {
    scan: Scan,
    verifier: Verifier,
}

impl Cursor {
    /// For matches that do not overlap.
    #[inline(always)] // So that the cursor is built in place, and its engine is left unwritten.
    pub(crate) fn disjoint() -> Self {
        Self::new(Goal { is_first: false, overlapping: false, counting: false })
    }

    #[inline(always)] // As above.
    pub(crate) fn overlapping() -> Self {
        Self::new(Goal { is_first: false, overlapping: true, counting: false })
    }

    #[inline(always)] // As above.
    fn new(goal: Goal) -> Self {
        Self { window: Some(0), goal, glanced_matches: 0, engine: None }
    }

    /// Turns to `window` of the query's haystack, and keeps what was learned of the needle.
    #[inline]
    pub(crate) fn restart<T, E>(&mut self, query: &Query<'_, '_, T, E>, window: usize) {
        self.window = Some(window);
        if let Some(engine) = &mut self.engine {
            engine.scan.restart();
            engine.verifier = Verifier::new(query);
        }
    }

    /// The start of the next match.
    #[inline(always)] // A look at the queue and a call.
    pub(crate) fn next<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let window = match self.queued_match() {
            Some(window) => window,
            None => self.advance::<D, T, E>(query)?,
        };
        Some(query.start::<D>(window))
    }

    /// Takes the next matching window, if that takes no searching.
    #[inline(always)] // The whole of most steps of an iterator.
    pub(crate) fn queued_match(&mut self) -> Option<usize> {
        self.engine.as_mut()?.scan.queued_match()
    }

    /// Takes all the matching windows that take no searching.
    #[inline]
    pub(crate) fn drain(&mut self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        let queued = self.engine.as_mut().and_then(|engine| engine.scan.drain_matches());
        let (base, offsets) = queued.unwrap_or_default();
        offsets.iter().map(move |&offset| base + usize::from(offset))
    }

    /// Folds the starts of the matches that are left, a queue at a time.
    #[inline(always)] // So that the sum stays in registers.
    pub(crate) fn fold<D: Direction, T, E: Equivalence<T>, B>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        mut sum: B,
        mut add: impl FnMut(B, usize) -> B,
    ) -> B {
        while let Some(start) = self.next::<D, T, E>(query) {
            sum = add(sum, start);
            sum = self.drain().map(|window| query.start::<D>(window)).fold(sum, &mut add);
        }
        sum
    }

    /// Takes all the matches that are left, and gives their number.
    pub(crate) fn count<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> usize {
        self.goal.counting = true;
        let mut count = 0;
        loop {
            count += self.engine.as_mut().map_or(0, |engine| engine.scan.tally());
            if self.window.is_none() {
                return count;
            }
            count += usize::from(self.advance::<D, T, E>(query).is_some());
        }
    }

    /// Bounds on the number of matches that are left.
    pub(crate) fn size_hint<T, E>(&self, query: &Query<'_, '_, T, E>) -> (usize, Option<usize>) {
        let queued = self.engine.as_ref().map_or(0, |engine| engine.scan.queued_matches());
        let span = query.last_window().zip(self.window).and_then(|(last, at)| last.checked_sub(at));
        let Some(span) = span else { return (queued, Some(queued)) };
        let most = (span / self.goal.stride(query.needle.len())).checked_add(1 + queued);
        (if query.needle.is_empty() { most.unwrap_or(usize::MAX) } else { queued }, most)
    }

    /// The start of the next window that may match, for `Debug`.
    pub(crate) fn position<D: Direction, T, E>(
        &self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let window = self.clone().queued_match().or(self.window)?;
        (window <= query.last_window()?).then(|| query.start::<D>(window))
    }

    /// The next matching window, when the queue has none.
    #[inline(never)] // Each place that iterates would get a copy.
    fn advance<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
    ) -> Option<usize> {
        let window = self.window.take()?;
        let left = query.last_window()?.checked_sub(window)?;
        let is_worth_it =
            || !query.is_trivial() && (left + query.needle.len()) * size_of::<T>() >= ENGINE_BYTES;
        if self.engine.is_some() || self.glanced_matches == GLANCED_MATCHES && is_worth_it() {
            return self.run_engine::<D, T, E>(query, window, false);
        }
        match quick_scan::<D, T, E>(query, window) {
            Found::Match(window) => {
                self.window = window.checked_add(self.goal.stride(query.needle.len()));
                self.glanced_matches = GLANCED_MATCHES.min(self.glanced_matches + 1);
                Some(window)
            }
            Found::Candidate(window) => self.run_engine::<D, T, E>(query, window, true),
            Found::Nothing => None,
        }
    }

    /// The first match from `window` on, which exists. `is_candidate` says that a glance stopped there.
    #[inline(never)] // So that a step that only glances saves few registers.
    fn run_engine<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        mut window: usize,
        mut is_candidate: bool,
    ) -> Option<usize> {
        let (len, last) = (query.needle.len(), query.last_window()?);
        let start = || Engine { scan: Scan::default(), verifier: Verifier::new(query) };
        let Engine { scan, verifier } = self.engine.get_or_insert_with(start);
        let mut found = scan.follow_run::<D, T, E>(query);
        while found.is_none() && window <= last {
            if !core::mem::take(&mut is_candidate) && !verifier.remembers() {
                window = match scan.next::<D, T, E>(query, window, self.goal) {
                    // The scan may have counted the windows that follow, so it must get the next.
                    Found::Match(window) => {
                        self.window = scan.latest().map(|latest| latest + self.goal.stride(len));
                        return Some(window);
                    }
                    Found::Candidate(window) => window,
                    Found::Nothing => return None,
                };
            }
            match verifier.compare::<D, T, E>(query, window) {
                Ok(()) => {
                    scan.note_match(window);
                    found = Some(window);
                }
                Err(Mismatch { steps, compared, shift }) => {
                    scan.note_failure(query.needle, window, D::index(len, steps, 1), compared);
                    window += shift;
                }
            }
        }
        let latest = found.and(scan.latest())?;
        let shift = if self.goal.overlapping { verifier.overlapping_shift(len) } else { len };
        self.window = Some(latest + shift);
        found
    }
}

//! The walk from match to match that every public operation is made of.

use core::ops::ControlFlow::{Break, Continue};

use crate::direction::{Direction, Forward};
use crate::equivalence::Equivalence;
use crate::opening;
use crate::query::Query;
use crate::scan::Probes;
use crate::two_way::{Plan, TwoWay};

/// The index of the first match from `window` on. `plan` is `None` if the needle was not prepared.
///
/// This is [`Search::next`] without the state, which on a word or a line costs as much as the scan.
#[inline(always)]
pub(crate) fn first<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    plan: Option<&Plan>,
    window: usize,
) -> Option<usize> {
    let Query { haystack, needle, relation } = query;
    query.last_window().filter(|&last| window <= last)?;
    let found = if needle.is_empty() {
        window
    } else {
        match opening::glance::<D, T, E>(query, plan, window) {
            Break(answer) => answer?,
            Continue(window) => settle::<D, T, E>(haystack, needle, relation, plan, window)?,
        }
    };
    Some(D::index(haystack.len(), found, needle.len()))
}

/// Takes the query in parts, so that its callers need not keep one in memory.
#[inline(never)]
fn settle<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    plan: Option<&Plan>,
    window: usize,
) -> Option<usize> {
    let query = Query { haystack, needle, relation };
    match opening::find::<D, T, E>(query, plan, window) {
        Break(answer) => answer,
        Continue(window) => {
            Search::new(query, plan, window).start_engine::<D>(None).find::<D, T, E>(&query, window)
        }
    }
}

/// The matches of a query that are still to come. Each call on it must name the same direction.
#[derive(Debug)]
pub(crate) struct Search<'h, 'n, T, E> {
    pub(crate) query: Query<'h, 'n, T, E>,
    /// `None` for a needle that was not prepared.
    plan: Option<&'n Plan>,
    /// The first window that may still match; `None` at the end, and after the relation panicked.
    pub(crate) window: Option<usize>,
    /// Started when the opening is over.
    engine: Option<TwoWay>,
}

impl<'h, 'n, T, E: Equivalence<T>> Search<'h, 'n, T, E> {
    #[inline(always)]
    pub(crate) fn new(query: Query<'h, 'n, T, E>, plan: Option<&'n Plan>, window: usize) -> Self {
        Self { query, plan, window: Some(window), engine: None }
    }

    /// The index of the next match that does not overlap the one before.
    #[inline(always)]
    pub(crate) fn next<D: Direction>(&mut self) -> Option<usize> {
        let (window, len) = (self.window.take()?, self.query.needle.len());
        let found = match &mut self.engine {
            Some(engine) => engine.find::<D, T, E>(&self.query, window),
            None if window > self.query.last_window()? => None,
            None if len == 0 => {
                self.window = window.checked_add(1);
                return Some(D::index(self.query.haystack.len(), window, 0));
            }
            None if !opening::reaches_end(self.query, window, 0) => self.settle::<D>(window),
            None => match opening::glance::<D, T, E>(self.query, self.plan, window) {
                Break(answer) => answer,
                Continue(window) => self.settle::<D>(window),
            },
        };
        self.window = found.map(|found| found + len);
        Some(D::index(self.query.haystack.len(), found?, len))
    }

    /// Folds over what [`Self::next`] would give. While glances find the matches, the search stays
    /// in registers, which nearly halves the time on a line of text.
    #[inline(always)]
    pub(crate) fn fold<D: Direction, B>(
        self,
        mut folded: B,
        mut combine: impl FnMut(B, usize) -> B,
    ) -> B {
        let Self { query, plan, mut window, engine } = self;
        let len = query.needle.len();
        while let (Some(from), None, 1..) = (window, &engine, len) {
            if query.last_window().is_none_or(|last| from > last) {
                return folded;
            } else if !opening::reaches_end(query, from, 0) {
                break;
            }
            match opening::glance::<D, T, E>(query, plan, from) {
                Break(None) => return folded,
                Break(Some(found)) => {
                    folded = combine(folded, D::index(query.haystack.len(), found, len));
                    window = Some(found + len);
                }
                Continue(from) => {
                    window = Some(from);
                    break;
                }
            }
        }
        let mut rest = Self { query, plan, window, engine };
        while let Some(start) = rest.next::<D>() {
            folded = combine(folded, start);
        }
        folded
    }

    /// Keeps to the opening only if it can reach the end: between many matches the engine is faster.
    #[inline(never)]
    fn settle<D: Direction>(&mut self, mut window: usize) -> Option<usize> {
        let (query, len) = (self.query, self.query.needle.len());
        if opening::reaches_end(query, window, if self.plan.is_some() { 0 } else { len }) {
            window = match opening::find::<D, T, E>(query, self.plan, window) {
                Break(answer) => return answer,
                Continue(window) => window,
            };
        }
        self.start_engine::<D>(None).find::<D, T, E>(&query, window)
    }

    /// Starts the engine, for a needle that is not empty, with the `learned` probes if there are any.
    #[inline(never)]
    pub(crate) fn start_engine<D: Direction>(&mut self, learned: Option<Probes>) -> &mut TwoWay {
        let Query { needle, relation, .. } = self.query;
        let plan = self.plan.copied().unwrap_or_else(|| Plan::new::<D, T, E>(needle, relation));
        self.engine.insert(TwoWay::new(plan, learned))
    }

    /// The probes that this search has settled on, if it needed the engine.
    pub(crate) fn learned(&self) -> Option<&Probes> {
        Some(&self.engine.as_ref()?.scan.probes)
    }

    /// The index of the next match, even if it overlaps the one before.
    #[inline(always)]
    pub(crate) fn next_overlapping(&mut self) -> Option<usize> {
        let (start, len) = (self.next::<Forward>()?, self.query.needle.len());
        if len > 1 {
            // Only the engine's memory keeps overlapping matches linear.
            let engine = match &mut self.engine {
                Some(engine) => engine,
                None => self.start_engine::<Forward>(None),
            };
            self.window = Some(start + engine.shift_by_period(len));
        }
        Some(start)
    }

    /// Bounds on the matches to come, if they are at least `stride` apart.
    pub(crate) fn size_hint(&self, stride: usize) -> (usize, Option<usize>) {
        let span =
            self.query.last_window().zip(self.window).and_then(|(last, at)| last.checked_sub(at));
        let Some(span) = span else { return (0, Some(0)) };
        let most = (span / stride.max(1)).checked_add(1);
        (if self.query.needle.is_empty() { most.unwrap_or(usize::MAX) } else { 0 }, most)
    }
}

impl<T, E> Clone for Search<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { engine: self.engine.clone(), ..*self }
    }
}

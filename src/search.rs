//! The walk from match to match that every public operation is made of.

use crate::direction::{Direction, Forward};
use crate::equivalence::Equivalence;
use crate::query::Query;
use crate::two_way::{Plan, TwoWay};

/// The matches of a query that are still to come. Each call on it must name the same direction.
#[derive(Debug)]
pub(crate) struct Search<'h, 'n, T, E> {
    pub(crate) query: Query<'h, 'n, T, E>,
    /// `None` for a needle that was not prepared.
    plan: Option<&'n Plan>,
    /// The first window that may still match; `None` at the end.
    window: Option<usize>,
    /// Started on first need.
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
        let (query, len) = (self.query, self.query.needle.len());
        let last = query.last_window()?;
        let mut window = self.window.take().filter(|&window| window <= last)?;
        if len > 0 {
            let engine = self.engine.get_or_insert_with(|| match self.plan {
                Some(plan) => TwoWay::new(plan),
                None => TwoWay::new(&Plan::new::<D, T, E>(query.needle, query.relation)),
            });
            window = engine.find::<D, T, E>(query, window)?;
        }
        self.window = window.checked_add(len.max(1));
        Some(D::index(query.haystack.len(), window, len))
    }

    /// The index of the next match, even if it overlaps the one before.
    #[inline(always)]
    pub(crate) fn next_overlapping(&mut self) -> Option<usize> {
        let start = self.next::<Forward>()?;
        if let Some(engine) = &mut self.engine {
            self.window = Some(start + engine.overlap(self.query.needle.len()));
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

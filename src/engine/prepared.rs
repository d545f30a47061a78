//! What every kind of finder holds.

use crate::factorization::Factorization;
use crate::query::Needle;
use crate::query::{Plan, Query};
use crate::symbol::{Direction, Equivalence};

/// A needle with its relation, and the plan for reading it in one direction.
pub(crate) struct Prepared<'n, T, E> {
    needle: Needle<'n, [T]>,
    relation: E,
    plan: Plan,
}

impl<'n, T, E> Prepared<'n, T, E> {
    #[inline]
    pub(crate) fn new<D: Direction>(needle: &'n [T], relation: E) -> Self
    where
        E: Equivalence<T>,
    {
        let plan = Plan::new::<D, T, E>(needle, &relation);
        Self { needle: Needle::Borrowed(needle), relation, plan }
    }

    #[inline(always)] // So that the query stays in registers.
    pub(crate) fn query<'h>(&self, haystack: &'h [T]) -> Query<'h, '_, T, E> {
        let Self { needle, relation, plan } = self;
        Query { haystack, needle: needle.symbols(), relation, plan: Some(plan) }
    }

    #[inline]
    pub(crate) fn needle(&self) -> &[T] {
        self.needle.symbols()
    }

    pub(crate) fn factorization(&self) -> Factorization {
        self.plan.factorization
    }

    pub(crate) fn into_owned<'any>(self) -> Prepared<'any, T, E>
    where
        T: Clone,
    {
        Prepared { needle: self.needle.into_owned(), relation: self.relation, plan: self.plan }
    }
}

impl<T, E: Clone> Clone for Prepared<'_, T, E> {
    fn clone(&self) -> Self {
        Self { needle: self.needle.clone(), relation: self.relation.clone(), plan: self.plan }
    }
}

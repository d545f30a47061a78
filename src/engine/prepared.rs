//! A needle that is ready to be searched for. `Finder`, `FinderRev` and `StreamFinder` each search with a
//! [`Prepared`].

use crate::factorization::Factorization;
use crate::query::{Needle, Plan, Query};
use crate::symbol::{Direction, Equivalence};

/// A needle with its relation, and the plan for reading it in one direction.
pub(crate) struct Prepared<'n, T, E> {
    needle: Needle<'n, [T]>,
    /// How symbols are compared.
    relation: E,
    /// The needle's factorization and rare bytes.
    plan: Plan,
}

impl<'n, T, E> Prepared<'n, T, E> {
    /// Prepares `needle` in O(m) time. Every search with the result must read in direction `D`.
    #[inline]
    pub(crate) fn new<D: Direction>(needle: &'n [T], relation: E) -> Self
    where
        E: Equivalence<T>,
    {
        let plan: Plan = Plan::new::<D, T, E>(needle, &relation);
        Self { needle: Needle::Borrowed(needle), relation, plan }
    }

    /// Returns the query for this needle in `haystack`.
    #[inline(always)] // The query should stay in registers.
    pub(crate) fn query<'h>(&self, haystack: &'h [T]) -> Query<'h, '_, T, E> {
        let Self { needle, relation, plan } = self;
        Query { haystack, needle: needle.symbols(), relation, plan: Some(plan) }
    }

    #[inline]
    pub(crate) fn needle(&self) -> &[T] {
        self.needle.symbols()
    }

    /// Returns the factorization of the needle as it is read, so reversed for a backward search.
    pub(crate) fn factorization(&self) -> Factorization {
        self.plan.factorization
    }

    /// Copies the needle if it is borrowed, so that the result can outlive it.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    pub(crate) fn into_owned<'any>(self) -> Prepared<'any, T, E>
    where
        T: Clone,
    {
        Prepared { needle: self.needle.into_owned(), relation: self.relation, plan: self.plan }
    }
}

// A derived `Clone` would need `T: Clone`, though the symbols are shared and not copied.
impl<T, E: Clone> Clone for Prepared<'_, T, E> {
    fn clone(&self) -> Self {
        Self { needle: self.needle.clone(), relation: self.relation.clone(), plan: self.plan }
    }
}

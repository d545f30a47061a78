//! Iterators over the offsets of matches.

use core::fmt;
use core::iter::FusedIterator;

use crate::engine::Cursor;
use crate::scan::Query;
use crate::symbol::{Backward, Direction, Equivalence, Exact, Forward};

/// A cursor beside its query.
///
/// Its methods are `#[inline(always)]` so that it is built in place, and not copied.
pub(super) struct Search<'h, 'n, T, E> {
    pub(super) query: Query<'h, 'n, T, E>,
    cursor: Cursor,
}

impl<'h, 'n, T, E: Equivalence<T>> Search<'h, 'n, T, E> {
    #[inline(always)]
    pub(super) fn new(query: Query<'h, 'n, T, E>) -> Self {
        Self { query, cursor: Cursor::new(false) }
    }

    #[inline(always)]
    pub(super) fn overlapping(query: Query<'h, 'n, T, E>) -> Self {
        Self { query, cursor: Cursor::new(true) }
    }

    #[inline(always)]
    pub(super) fn next<D: Direction>(&mut self) -> Option<usize> {
        self.cursor.next::<D, T, E>(&self.query)
    }

    #[inline(always)]
    pub(super) fn fold<D: Direction, B>(
        &mut self,
        mut sum: B,
        mut add: impl FnMut(B, usize) -> B,
    ) -> B {
        while let Some(start) = self.next::<D>() {
            let (query, so_far) = (&self.query, add(sum, start));
            sum = self.cursor.drain().map(|window| query.start::<D>(window)).fold(so_far, &mut add);
        }
        sum
    }

    pub(super) fn size_hint(&self) -> (usize, Option<usize>) {
        self.cursor.size_hint(&self.query)
    }
}

impl<T, E> Clone for Search<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { query: self.query, cursor: self.cursor.clone() }
    }
}

macro_rules! match_iterator {
    ($(#[$doc:meta])* $name:ident, $direction:ty) => {
        $(#[$doc])*
        ///
        /// A whole iteration takes O(n + m) time.
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<'h, 'n, T, E = Exact>(pub(super) Search<'h, 'n, T, E>);

        impl<T, E: Equivalence<T>> Iterator for $name<'_, '_, T, E> {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.0.next::<$direction>()
            }

            #[inline(always)] // A call would copy the iterator.
            fn fold<B, F: FnMut(B, usize) -> B>(mut self, sum: B, add: F) -> B {
                self.0.fold::<$direction, B>(sum, add)
            }

            #[inline(always)] // A call would copy the iterator.
            fn count(mut self) -> usize {
                self.0.cursor.count::<$direction, T, E>(&self.0.query)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl<T, E: Equivalence<T>> FusedIterator for $name<'_, '_, T, E> {}

        impl<T, E> Clone for $name<'_, '_, T, E> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for $name<'_, '_, T, E> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let Search { query, cursor } = &self.0;
                let position = cursor.position::<$direction, T, E>(query);
                query.describe(stringify!($name), formatter).field("position", &position).finish()
            }
        }
    };
}

match_iterator! {
    /// The starts of non-overlapping matches, from the left. Made by [`find_iter`](crate::find_iter)
    /// and [`Finder::find_iter`](crate::Finder::find_iter).
    FindIter, Forward
}

match_iterator! {
    /// The starts of non-overlapping matches, from the right. Made by
    /// [`rfind_iter`](crate::rfind_iter) and [`FinderRev::rfind_iter`](crate::FinderRev::rfind_iter).
    RFindIter, Backward
}

match_iterator! {
    /// The start of every match, from the left. Made by
    /// [`find_overlapping_iter`](crate::find_overlapping_iter) and
    /// [`Finder::find_overlapping_iter`](crate::Finder::find_overlapping_iter).
    FindOverlappingIter, Forward
}

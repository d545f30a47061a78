//! Iterators over the offsets of matches.

use core::fmt;
use core::iter::FusedIterator;

use crate::engine::{Cursor, Prepared};
use crate::query::Query;
use crate::symbol::{Backward, Equivalence, Exact, Forward};

/// A haystack beside a needle that the iterator owns.
pub(crate) struct Owned<'h, 'n, T, E> {
    pub(super) haystack: &'h [T],
    pub(super) prepared: Prepared<'n, T, E>,
}

/// Defines an iterator that is a cursor beside a `source`, from which `$query` makes its query.
macro_rules! match_iterator {
    ($(#[$doc:meta])* $name:ident, $direction:ty) => {
        match_iterator! { $(#[$doc])* $name, $direction, |source: Query| source }

        impl<T, E> Clone for $name<'_, '_, T, E> {
            fn clone(&self) -> Self {
                Self { source: self.source, cursor: self.cursor.clone() }
            }
        }
    };
    ($(#[$doc:meta])* $name:ident, $direction:ty, |$source:ident: $kind:ident| $query:expr) => {
        $(#[$doc])*
        ///
        /// A whole iteration takes O(n + m) time.
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<'h, 'n, T, E = Exact> {
            pub(crate) source: $kind<'h, 'n, T, E>,
            pub(crate) cursor: Cursor,
        }

        impl<T, E: Equivalence<T>> Iterator for $name<'_, '_, T, E> {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                let $source = &self.source;
                self.cursor.next::<$direction, T, E>($query)
            }

            #[inline(always)] // A call would copy the iterator.
            fn fold<B, F: FnMut(B, usize) -> B>(mut self, sum: B, add: F) -> B {
                let $source = &self.source;
                self.cursor.fold::<$direction, T, E, B>($query, sum, add)
            }

            #[inline(always)] // A call would copy the iterator.
            fn count(mut self) -> usize {
                let $source = &self.source;
                self.cursor.count::<$direction, T, E>($query)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                let $source = &self.source;
                self.cursor.size_hint($query)
            }
        }

        impl<T, E: Equivalence<T>> FusedIterator for $name<'_, '_, T, E> {}

        impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for $name<'_, '_, T, E> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $source = &self.source;
                let position = self.cursor.position::<$direction, T, E>($query);
                $query.describe(stringify!($name), formatter).field("position", &position).finish()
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

match_iterator! {
    /// As [`FindIter`], but it owns its finder. Made by
    /// [`Finder::into_find_iter`](crate::Finder::into_find_iter).
    IntoFindIter, Forward, |source: Owned| &source.prepared.query(source.haystack)
}

impl<T, E: Clone> Clone for IntoFindIter<'_, '_, T, E> {
    fn clone(&self) -> Self {
        let source =
            Owned { haystack: self.source.haystack, prepared: self.source.prepared.clone() };
        Self { source, cursor: self.cursor.clone() }
    }
}

//! Iterators over the offsets of matches.

use core::iter::FusedIterator;

use crate::direction::{Backward, Forward};
use crate::equivalence::{Equivalence, Exact};
use crate::search::Search;

macro_rules! match_iterator {
    ($(#[$doc:meta])* $name:ident, next: $next:expr, least_gap: $least_gap:expr $(, fold: $direction:ty)?) => {
        $(#[$doc])*
        ///
        /// A whole iteration takes O(n + m) time.
        #[derive(Debug)]
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<'h, 'n, T, E = Exact>(pub(crate) Search<'h, 'n, T, E>);

        impl<T, E: Equivalence<T>> Iterator for $name<'_, '_, T, E> {
            type Item = usize;

            #[inline(always)]
            fn next(&mut self) -> Option<usize> {
                $next(&mut self.0)
            }

            $(
                #[inline(always)]
                fn fold<B, F: FnMut(B, usize) -> B>(self, initial: B, combine: F) -> B {
                    self.0.fold::<$direction, B>(initial, combine)
                }
            )?

            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint($least_gap(self.0.query.needle))
            }
        }

        impl<T, E: Equivalence<T>> FusedIterator for $name<'_, '_, T, E> {}

        impl<T, E> Clone for $name<'_, '_, T, E> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }
    };
}

match_iterator! {
    /// The starts of non-overlapping matches, from the left. Made by [`find_iter`](crate::find_iter)
    /// and [`Finder::find_iter`](crate::Finder::find_iter).
    FindIter, next: Search::next::<Forward>, least_gap: <[T]>::len, fold: Forward
}

match_iterator! {
    /// The starts of non-overlapping matches, from the right. Made by
    /// [`rfind_iter`](crate::rfind_iter) and [`FinderRev::rfind_iter`](crate::FinderRev::rfind_iter).
    RFindIter, next: Search::next::<Backward>, least_gap: <[T]>::len, fold: Backward
}

match_iterator! {
    /// The start of every match, from the left. Made by
    /// [`find_overlapping_iter`](crate::find_overlapping_iter) and
    /// [`Finder::find_overlapping_iter`](crate::Finder::find_overlapping_iter).
    FindOverlappingIter, next: Search::next_overlapping, least_gap: |_| 1
}

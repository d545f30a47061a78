//! The iterators over the starts of matches.
//!
//! Each iterator is an input beside a [`Searcher`], which holds the state of the search. They
//! differ only in the direction, in the matches that they want, and in whether they own the needle.

use core::fmt;
use core::iter::FusedIterator;

use super::input::Slices;
use super::prefilter::Wanted;
use super::prepared::Prepared;
use super::search::Searcher;
use crate::symbol::{Backward, Equivalence, Exact, Forward};

/// Implements `Iterator` and `Debug` for `$name`, which has a field `searcher` and reads in
/// `$direction`.
///
/// The last argument is something like a closure, which makes the input from the iterator. It is
/// pasted into each method, so that it can borrow some fields while the searcher changes.
macro_rules! iterate {
    ($name:ident, $direction:ty, |$iterator:ident| $input:expr) => {
        impl<T, E: Equivalence<T>> Iterator for $name<'_, '_, T, E> {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                let $iterator = self;
                $iterator.searcher.next::<$direction, _>(&$input)
            }

            #[inline(always)] // A call would copy the iterator.
            fn fold<B, F: FnMut(B, usize) -> B>(mut self, initial: B, combine: F) -> B {
                let $iterator = &mut self;
                $iterator.searcher.fold::<$direction, _, B>(&$input, initial, combine)
            }

            #[inline(always)] // A call would copy the iterator.
            fn count(mut self) -> usize {
                let $iterator = &mut self;
                $iterator.searcher.count::<$direction, _>(&$input)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                let $iterator = self;
                $iterator.searcher.size_hint(&$input)
            }
        }

        impl<T, E: Equivalence<T>> FusedIterator for $name<'_, '_, T, E> {}

        impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for $name<'_, '_, T, E> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let $iterator = self;
                let Slices { haystack, needle, .. } = $input;
                let position = self.searcher.position::<$direction>(haystack.len(), needle.len());
                $input.describe(stringify!($name), formatter).field("position", &position).finish()
            }
        }
    };
}

/// Defines the public iterator `$name`, which borrows its needle.
macro_rules! borrowing_iterator {
    ($(#[$doc:meta])* $name:ident, $direction:ty, $wanted:expr) => {
        $(#[$doc])*
        ///
        /// A whole iteration takes O(n + m) time.
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<'h, 'n, T, E = Exact> {
            pub(super) input: Slices<'h, 'n, T, E>,
            searcher: Searcher,
        }

        impl<'h, 'n, T, E> $name<'h, 'n, T, E> {
            #[inline(always)] // The searcher should be built in place.
            pub(super) fn new(input: Slices<'h, 'n, T, E>) -> Self {
                Self { input, searcher: Searcher::new($wanted) }
            }
        }

        iterate!($name, $direction, |iterator| iterator.input);

        // A derived `Clone` would need `T: Clone`.
        impl<T, E> Clone for $name<'_, '_, T, E> {
            fn clone(&self) -> Self {
                Self { input: self.input, searcher: self.searcher.clone() }
            }
        }
    };
}

borrowing_iterator! {
    /// An iterator over the starts of non-overlapping matches, from the left.
    ///
    /// It is returned by [`find_iter`](crate::find_iter) and
    /// [`Finder::find_iter`](crate::Finder::find_iter).
    FindIter, Forward, Wanted::Disjoint
}

borrowing_iterator! {
    /// An iterator over the starts of non-overlapping matches, from the right.
    ///
    /// It is returned by [`rfind_iter`](crate::rfind_iter) and
    /// [`FinderRev::rfind_iter`](crate::FinderRev::rfind_iter).
    RFindIter, Backward, Wanted::Disjoint
}

borrowing_iterator! {
    /// An iterator over the starts of all matches, including those that overlap, from the left.
    ///
    /// It is returned by [`find_overlapping_iter`](crate::find_overlapping_iter) and
    /// [`Finder::find_overlapping_iter`](crate::Finder::find_overlapping_iter).
    FindOverlappingIter, Forward, Wanted::Overlapping
}

/// An iterator like [`FindIter`] that owns its finder.
///
/// It is returned by [`Finder::into_find_iter`](crate::Finder::into_find_iter).
///
/// A whole iteration takes O(n + m) time.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct IntoFindIter<'h, 'n, T, E = Exact> {
    /// An input borrows from this, so the iterator cannot store one, and makes one for each call.
    prepared: Prepared<'n, T, E>,
    haystack: &'h [T],
    searcher: Searcher,
}

impl<'h, 'n, T, E> IntoFindIter<'h, 'n, T, E> {
    #[inline(always)] // The searcher should be built in place.
    pub(super) fn new(prepared: Prepared<'n, T, E>, haystack: &'h [T]) -> Self {
        Self { prepared, haystack, searcher: Searcher::new(Wanted::Disjoint) }
    }
}

iterate!(IntoFindIter, Forward, |iterator| iterator.prepared.input(iterator.haystack));

impl<T, E: Clone> Clone for IntoFindIter<'_, '_, T, E> {
    fn clone(&self) -> Self {
        Self { prepared: self.prepared.clone(), searcher: self.searcher.clone(), ..*self }
    }
}

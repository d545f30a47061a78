//! The four iterators over the starts of matches.
//!
//! Each iterator is a [`Cursor`], which holds the state of the search but no references, beside a
//! *source*, which provides the [`Query`] for each call to the cursor. The iterators differ only in
//! these choices, so one macro defines them all:
//!
//! | iterator                | direction  | source          | its constructors pass |
//! | ----------------------- | ---------- | --------------- | --------------------- |
//! | [`FindIter`]            | `Forward`  | [`Query`]       | `Cursor::disjoint`    |
//! | [`RFindIter`]           | `Backward` | [`Query`]       | `Cursor::disjoint`    |
//! | [`FindOverlappingIter`] | `Forward`  | [`Query`]       | `Cursor::overlapping` |
//! | [`IntoFindIter`]        | `Forward`  | [`OwnedSource`] | `Cursor::disjoint`    |
//!
//! `fold` and `count` take the iterator by value. They are `#[inline(always)]` because a call would
//! copy the iterator. `Clone` is written by hand because a derive would require `T: Clone`.

use core::fmt;
use core::iter::FusedIterator;

use crate::engine::{Cursor, Prepared};
use crate::query::Query;
use crate::symbol::{Backward, Equivalence, Exact, Forward};

/// The source of an [`IntoFindIter`].
///
/// A [`Query`] borrows from a prepared needle, so an iterator that owns the prepared needle cannot
/// also store a query. Such an iterator builds a query from these fields for each call.
pub(crate) struct OwnedSource<'h, 'n, T, E> {
    /// The slice that is searched.
    pub(super) haystack: &'h [T],
    /// The contents of the finder that the iterator has consumed.
    pub(super) prepared: Prepared<'n, T, E>,
}

/// Defines the public iterator `$name`, which searches in `$direction`.
macro_rules! match_iterator {
    // The short form is for an iterator whose source is the query itself. It also implements `Clone`.
    ($(#[$doc:meta])* $name:ident, $direction:ty) => {
        match_iterator! { $(#[$doc])* $name, $direction, |source: Query| source }

        impl<T, E> Clone for $name<'_, '_, T, E> {
            fn clone(&self) -> Self {
                Self { source: self.source, cursor: self.cursor.clone() }
            }
        }
    };
    // The long form ends in something like a closure, which turns a reference to the source into a
    // reference to a query. It is pasted into each method, so `$query` may borrow a temporary.
    ($(#[$doc:meta])* $name:ident, $direction:ty, |$source:ident: $source_type:ident| $query:expr) => {
        $(#[$doc])*
        ///
        /// A whole iteration takes O(n + m) time.
        #[must_use = "iterators are lazy and do nothing unless consumed"]
        pub struct $name<'h, 'n, T, E = Exact> {
            /// The haystack, the needle and the relation.
            pub(crate) source: $source_type<'h, 'n, T, E>,
            /// The state of the search after the last match that was returned.
            pub(crate) cursor: Cursor,
        }

        impl<T, E: Equivalence<T>> Iterator for $name<'_, '_, T, E> {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                let $source = &self.source;
                self.cursor.next::<$direction, T, E>($query)
            }

            #[inline(always)]
            fn fold<B, F: FnMut(B, usize) -> B>(mut self, initial: B, combine: F) -> B {
                let $source = &self.source;
                self.cursor.fold::<$direction, T, E, B>($query, initial, combine)
            }

            #[inline(always)]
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
    /// An iterator over the starts of non-overlapping matches, from the left.
    ///
    /// It is returned by [`find_iter`](crate::find_iter) and
    /// [`Finder::find_iter`](crate::Finder::find_iter).
    FindIter, Forward
}

match_iterator! {
    /// An iterator over the starts of non-overlapping matches, from the right.
    ///
    /// It is returned by [`rfind_iter`](crate::rfind_iter) and
    /// [`FinderRev::rfind_iter`](crate::FinderRev::rfind_iter).
    RFindIter, Backward
}

match_iterator! {
    /// An iterator over the starts of all matches, including those that overlap, from the left.
    ///
    /// It is returned by [`find_overlapping_iter`](crate::find_overlapping_iter) and
    /// [`Finder::find_overlapping_iter`](crate::Finder::find_overlapping_iter).
    FindOverlappingIter, Forward
}

match_iterator! {
    /// An iterator like [`FindIter`] that owns its finder.
    ///
    /// It is returned by [`Finder::into_find_iter`](crate::Finder::into_find_iter).
    IntoFindIter, Forward, |source: OwnedSource| &source.prepared.query(source.haystack)
}

impl<T, E: Clone> Clone for IntoFindIter<'_, '_, T, E> {
    fn clone(&self) -> Self {
        let source: OwnedSource<'_, '_, T, E> =
            OwnedSource { haystack: self.source.haystack, prepared: self.source.prepared.clone() };
        Self { source, cursor: self.cursor.clone() }
    }
}

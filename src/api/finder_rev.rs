//! [`FinderRev`], a needle that is prepared for searching from right to left.
//!
//! This file mirrors [`finder`](super::finder), with [`Backward`] as the direction. Neither the
//! needle nor the haystack is reversed in memory: the direction only changes how the engine turns
//! its steps into indices.

use core::fmt;

use super::iter::RFindIter;
use crate::engine::{self, Cursor, Prepared};
use crate::factorization::Factorization;
use crate::query::gaps;
use crate::symbol::{Backward, By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};

/// A needle, prepared once to search many haystacks from right to left.
///
/// A search takes O(n) time and allocates nothing. Offsets still count from the haystack's start.
/// The [`factorization`](Self::factorization) is that of the reversed needle.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::FinderRev::new("/").rfind(b"src/scan/mod.rs"), Some(8));
/// ```
pub struct FinderRev<'n, T, E = Exact> {
    /// The needle, its relation, and the plan for reading the needle backwards.
    prepared: Prepared<'n, T, E>,
}

impl<'n, T> FinderRev<'n, T> {
    /// Prepares `needle` like [`Finder::new`](crate::Finder::new), but to search from the right.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::new(&[20_u32, 30]);
    /// assert_eq!(finder.rfind(&[10, 20, 30]), Some(1));
    /// ```
    #[inline]
    #[must_use]
    pub fn new(needle: &'n (impl AsRef<[T]> + ?Sized)) -> Self
    where
        T: PartialEq,
    {
        Self { prepared: Prepared::new::<Backward>(needle.as_ref(), Exact) }
    }

    /// Prepares `needle` like [`Finder::by`](crate::Finder::by), but to search from the right.
    ///
    /// # Examples
    ///
    /// ```
    /// use eqfind::FinderRev;
    ///
    /// let finder = FinderRev::by(&["b", "c"], |x: &&str, y: &&str| x.trim() == y.trim());
    /// assert_eq!(finder.rfind(&["a", "  b", "c "]), Some(1));
    /// ```
    #[must_use]
    pub fn by<F: Fn(&T, &T) -> bool>(
        needle: &'n (impl AsRef<[T]> + ?Sized),
        same: F,
    ) -> FinderRev<'n, T, By<F>> {
        FinderRev { prepared: Prepared::new::<Backward>(needle.as_ref(), By(same)) }
    }

    /// Prepares `needle` like [`Finder::by_key`](crate::Finder::by_key), but to search from the right.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::by_key(&[0.5, f64::NAN], |x: &f64| x.to_bits());
    /// assert_eq!(finder.rfind(&[0.0, 0.5, f64::NAN]), Some(1));
    /// ```
    #[must_use]
    pub fn by_key<K: Eq, F: Fn(&T) -> K>(
        needle: &'n (impl AsRef<[T]> + ?Sized),
        key: F,
    ) -> FinderRev<'n, T, ByKey<F>> {
        FinderRev { prepared: Prepared::new::<Backward>(needle.as_ref(), ByKey(key)) }
    }

    /// Prepares `needle` like [`Finder::ignore_ascii_case`](crate::Finder::ignore_ascii_case), but to
    /// search from the right.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::ignore_ascii_case("host:");
    /// assert_eq!(finder.rfind(b"\r\nHost: a"), Some(2));
    /// ```
    #[must_use]
    pub fn ignore_ascii_case(
        needle: &'n (impl AsRef<[T]> + ?Sized),
    ) -> FinderRev<'n, T, IgnoreAsciiCase>
    where
        T: TextUnit,
    {
        FinderRev { prepared: Prepared::new::<Backward>(needle.as_ref(), IgnoreAsciiCase) }
    }
}

impl<T, E> FinderRev<'_, T, E> {
    /// Returns the needle as it was given, in O(1) time.
    #[inline]
    #[must_use]
    pub fn needle(&self) -> &[T] {
        self.prepared.needle()
    }

    /// Returns the factorization of the needle, in O(1) time. The needle is read in this finder's
    /// direction, and its symbols are compared by this finder's relation.
    #[must_use]
    pub fn factorization(&self) -> Factorization {
        self.prepared.factorization()
    }

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive the borrow.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::new(&vec![2, 3]).into_owned();
    /// assert_eq!(finder.rfind(&[1, 2, 3]), Some(1));
    /// ```
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    #[must_use]
    pub fn into_owned(self) -> FinderRev<'static, T, E>
    where
        T: Clone,
    {
        FinderRev { prepared: self.prepared.into_owned() }
    }
}

impl<T, E: Equivalence<T>> FinderRev<'_, T, E> {
    /// Returns the start of the last match, in O(n) time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::FinderRev::new("an").rfind(b"banana"), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn rfind(&self, haystack: &[T]) -> Option<usize> {
        engine::first::<Backward, T, E>(self.prepared.query(haystack))
    }

    /// Iterates over the starts of non-overlapping matches, from the right, in O(n) total time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::FinderRev::new("aa").rfind_iter(b"aaaaa").eq([3, 1]));
    /// ```
    #[inline]
    pub fn rfind_iter<'h>(&self, haystack: &'h [T]) -> RFindIter<'h, '_, T, E> {
        RFindIter { source: self.prepared.query(haystack), cursor: Cursor::disjoint() }
    }

    /// Returns the parts of `haystack` before and after the last match, in O(n) time.
    ///
    /// # Examples
    ///
    /// ```
    /// let (path, name) = eqfind::FinderRev::new("::").rsplit_once(b"a::b::c").unwrap();
    /// assert_eq!((path, name), (&b"a::b"[..], &b"c"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn rsplit_once<'h>(&self, haystack: &'h [T]) -> Option<(&'h [T], &'h [T])> {
        let start: usize = self.rfind(haystack)?;
        Some(gaps::around(haystack, start..start + self.needle().len()))
    }
}

impl<T, E: Clone> Clone for FinderRev<'_, T, E> {
    fn clone(&self) -> Self {
        Self { prepared: self.prepared.clone() }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for FinderRev<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only the needle and the relation are printed, so any haystack will do.
        self.prepared.query(&[]).describe("FinderRev", formatter).finish()
    }
}

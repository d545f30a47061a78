//! A needle prepared for searching from right to left.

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
pub struct FinderRev<'n, T, E = Exact>(Prepared<'n, T, E>);

impl<'n, T> FinderRev<'n, T> {
    /// As [`Finder::new`](crate::Finder::new), to search from the right.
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
        T: Eq,
    {
        Self(Prepared::new::<Backward>(needle.as_ref(), Exact))
    }

    /// As [`Finder::by`](crate::Finder::by), to search from the right.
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
        FinderRev(Prepared::new::<Backward>(needle.as_ref(), By(same)))
    }

    /// As [`Finder::by_key`](crate::Finder::by_key), to search from the right.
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
        FinderRev(Prepared::new::<Backward>(needle.as_ref(), ByKey(key)))
    }

    /// As [`Finder::ignore_ascii_case`](crate::Finder::ignore_ascii_case), to search from the right.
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
        FinderRev(Prepared::new::<Backward>(needle.as_ref(), IgnoreAsciiCase))
    }
}

impl<T, E> FinderRev<'_, T, E> {
    /// The needle, as it was given. O(1).
    #[inline]
    #[must_use]
    pub fn needle(&self) -> &[T] {
        self.0.needle()
    }

    /// The factorization of the needle, read in this finder's direction and compared as
    /// this finder compares. O(1).
    #[must_use]
    pub fn factorization(&self) -> Factorization {
        self.0.factorization()
    }

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive it.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::new(&vec![2, 3]).into_owned();
    /// assert_eq!(finder.rfind(&[1, 2, 3]), Some(1));
    /// ```
    #[must_use]
    pub fn into_owned(self) -> FinderRev<'static, T, E>
    where
        T: Clone,
    {
        FinderRev(self.0.into_owned())
    }
}

impl<T, E: Equivalence<T>> FinderRev<'_, T, E> {
    /// The start of the last match. O(n).
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::FinderRev::new("an").rfind(b"banana"), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn rfind(&self, haystack: &[T]) -> Option<usize> {
        engine::first::<Backward, T, E>(self.0.query(haystack))
    }

    /// The starts of non-overlapping matches, from the right. O(n) in all.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::FinderRev::new("aa").rfind_iter(b"aaaaa").eq([3, 1]));
    /// ```
    #[inline]
    pub fn rfind_iter<'h>(&self, haystack: &'h [T]) -> RFindIter<'h, '_, T, E> {
        RFindIter { source: self.0.query(haystack), cursor: Cursor::disjoint() }
    }

    /// What comes before and after the last match. O(n).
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
        let start = self.rfind(haystack)?;
        Some(gaps::around(haystack, start..start + self.needle().len()))
    }
}

impl<T, E: Clone> Clone for FinderRev<'_, T, E> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for FinderRev<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.query(&[]).describe("FinderRev", formatter).finish()
    }
}

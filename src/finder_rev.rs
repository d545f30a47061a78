//! A needle prepared for searching from right to left.

use crate::direction::Backward;
use crate::equivalence::{Equivalence, Exact};
use crate::iter::RFindIter;
use crate::prepared::{Prepared, finder_basics};
use crate::split;

/// A needle, prepared once to search many haystacks from right to left.
///
/// A search takes O(n) time and allocates nothing. Offsets still count from the haystack's start.
/// The [`factorization`](Self::factorization) is that of the reversed needle.
///
/// ```
/// assert_eq!(eqfind::FinderRev::new("/").rfind(b"src/scan/mod.rs"), Some(8));
/// ```
#[derive(Debug)]
pub struct FinderRev<'n, T, E = Exact>(Prepared<'n, T, E>);

finder_basics!(FinderRev, Backward, "rfind");

impl<T, E: Equivalence<T>> FinderRev<'_, T, E> {
    /// The start of the last match. O(n).
    ///
    /// ```
    /// assert_eq!(eqfind::FinderRev::new("an").rfind(b"banana"), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn rfind(&self, haystack: &[T]) -> Option<usize> {
        self.0.first::<Backward>(haystack, 0)
    }

    /// The starts of non-overlapping matches, from the right. O(n) in all.
    ///
    /// ```
    /// assert!(eqfind::FinderRev::new("aa").rfind_iter(b"aaaaa").eq([3, 1]));
    /// ```
    #[inline]
    pub fn rfind_iter<'h>(&self, haystack: &'h [T]) -> RFindIter<'h, '_, T, E> {
        RFindIter(self.0.search(haystack, 0))
    }

    /// What comes before and after the last match. O(n).
    ///
    /// ```
    /// let (path, name) = eqfind::FinderRev::new("::").rsplit_once(b"a::b::c").unwrap();
    /// assert_eq!((path, name), (&b"a::b"[..], &b"c"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn rsplit_once<'h>(&self, haystack: &'h [T]) -> Option<(&'h [T], &'h [T])> {
        Some(split::around(haystack, self.rfind(haystack)?, self.needle().len()))
    }
}

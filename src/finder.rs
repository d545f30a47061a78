//! A needle prepared for searching from left to right.

use crate::direction::Forward;
use crate::equivalence::{Equivalence, Exact};
use crate::iter::FindIter;
use crate::prepared::{Prepared, finder_basics};

/// A needle, prepared once to search many haystacks from left to right.
///
/// A search takes O(n) time and allocates nothing. `E` says how symbols compare.
///
/// ```
/// let finder = eqfind::Finder::new("you");
/// assert_eq!(finder.find(b"thank you"), Some(6));
/// assert_eq!(finder.find(b"thanks"), None);
/// ```
#[derive(Debug)]
pub struct Finder<'n, T, E = Exact>(pub(crate) Prepared<'n, T, E>);

finder_basics!(Finder, Forward, "find");

impl<'n, T, E: Equivalence<T>> Finder<'n, T, E> {
    /// The start of the first match. O(n).
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("an").find(b"banana"), Some(1));
    /// ```
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &[T]) -> Option<usize> {
        self.find_at(haystack, 0)
    }

    /// The first match that starts at `start` or later, as an offset from the haystack's start.
    /// `None` if `start` is past its end. O(n - `start`).
    ///
    /// To visit every match, use an iterator: it carries what it knows from match to match.
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("an").find_at(b"banana", 2), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(&self, haystack: &[T], start: usize) -> Option<usize> {
        self.0.search(haystack, start).next::<Forward>()
    }

    /// The starts of non-overlapping matches, from the left. O(n) in all.
    ///
    /// ```
    /// assert!(eqfind::Finder::new("aa").find_iter(b"aaaaa").eq([0, 2]));
    /// ```
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h [T]) -> FindIter<'h, '_, T, E> {
        FindIter(self.0.search(haystack, 0))
    }
}

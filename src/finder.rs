//! A needle prepared for searching from left to right.

use alloc::vec::Vec;

use crate::direction::Forward;
use crate::equivalence::{Equivalence, Exact};
use crate::iter::{FindIter, FindOverlappingIter};
use crate::prepared::{Prepared, finder_basics};
use crate::split::{self, Split, SplitN};
use crate::stream::StreamFinder;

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
        self.0.first::<Forward>(haystack, start)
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

    /// The start of every match, from the left, overlapping ones too. O(n) in all.
    ///
    /// ```
    /// assert!(eqfind::Finder::new("aa").find_overlapping_iter(b"aaaaa").eq([0, 1, 2, 3]));
    /// ```
    #[inline]
    pub fn find_overlapping_iter<'h>(
        &self,
        haystack: &'h [T],
    ) -> FindOverlappingIter<'h, '_, T, E> {
        FindOverlappingIter(self.0.search(haystack, 0))
    }

    /// The pieces between matches, as [`str::split`] gives them. O(n) in all.
    ///
    /// ```
    /// assert!(eqfind::Finder::new(", ").split(b"a, b, ").eq([&b"a"[..], b"b", b""]));
    /// ```
    #[inline]
    pub fn split<'h>(&self, haystack: &'h [T]) -> Split<'h, '_, T, E> {
        Split::new(self.0.search(haystack, 0))
    }

    /// At most `limit` pieces between matches; the last holds all the rest. O(n) in all.
    ///
    /// ```
    /// assert!(eqfind::Finder::new("::").splitn(b"a::b::c", 2).eq([&b"a"[..], b"b::c"]));
    /// ```
    #[inline]
    pub fn splitn<'h>(&self, haystack: &'h [T], limit: usize) -> SplitN<'h, '_, T, E> {
        self.split(haystack).limited(limit)
    }

    /// What comes before and after the first match. O(n).
    ///
    /// ```
    /// let (name, value) = eqfind::Finder::new(": ").split_once(b"to: a: b").unwrap();
    /// assert_eq!((name, value), (&b"to"[..], &b"a: b"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn split_once<'h>(&self, haystack: &'h [T]) -> Option<(&'h [T], &'h [T])> {
        Some(split::around(haystack, self.find(haystack)?, self.needle().len()))
    }

    /// A copy of `haystack` in which `with` stands for each non-overlapping match.
    ///
    /// Takes time linear in n and in the result, which is all that it allocates.
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("\r\n").replace(b"a\r\nb\r\n", b"\n"), b"a\nb\n");
    /// ```
    #[must_use]
    pub fn replace(&self, haystack: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone,
    {
        self.split(haystack).join(with)
    }

    /// Turns this into a finder for input that arrives in chunks.
    ///
    /// Takes O(m) time, and keeps a table of one `usize` per needle symbol.
    ///
    /// ```
    /// let mut stream = eqfind::Finder::new("STOP").into_stream();
    /// assert_eq!(stream.push(b"go ST").next(), None);
    /// assert_eq!(stream.push(b"OP").next(), Some(3));
    /// ```
    #[must_use]
    pub fn into_stream(self) -> StreamFinder<'n, T, E> {
        StreamFinder::new(self.0)
    }
}

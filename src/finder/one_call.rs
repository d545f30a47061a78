//! The free functions, which search in one call and need no finder, and [`SliceSearch`], which
//! offers them as methods of slices.
//!
//! These functions do not prepare the needle, because most searches end without needing its
//! factorization. A search finds a cut on its way if comparisons become costly.

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec::Vec;

use super::input::Slices;
use super::iter::{FindIter, FindOverlappingIter, RFindIter};
use super::search::first_match;
use super::split::{self, Split};
use crate::symbol::{Backward, Forward};

/// Returns the start of the first match of `needle` in `haystack`, in O(n + m) time.
///
/// The empty needle matches at 0. The search allocates nothing, unless the needle has more than 64
/// symbols that are each larger than 8 bytes and are not
/// [primitives](crate#symbols-and-primitives).
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::find(&["to", "be", "or", "not"], &["or", "not"]), Some(2));
/// ```
#[inline]
#[must_use]
pub fn find<T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    first_match::<Forward, _>(Slices::unprepared(haystack, needle))
}

/// Returns the start of the last match of `needle` in `haystack`, in O(n + m) time.
///
/// The empty needle matches at n.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::rfind(b"banana", b"an"), Some(3));
/// ```
#[inline]
#[must_use]
pub fn rfind<T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    first_match::<Backward, _>(Slices::unprepared(haystack, needle))
}

/// Returns whether `needle` occurs in `haystack`, in O(n + m) time.
///
/// # Examples
///
/// ```
/// assert!(eqfind::contains(&[1_u16, 2, 3], &[2, 3]));
/// ```
#[inline]
#[must_use]
pub fn contains<T: PartialEq>(haystack: &[T], needle: &[T]) -> bool {
    find(haystack, needle).is_some()
}

/// Iterates over the starts of non-overlapping matches, from the left, in O(n + m) total time.
///
/// The empty needle matches at every offset in `0..=n`.
///
/// # Examples
///
/// ```
/// assert!(eqfind::find_iter(b"aaaaa", b"aa").eq([0, 2]));
/// ```
#[inline]
pub fn find_iter<'h, 'n, T: PartialEq>(haystack: &'h [T], needle: &'n [T]) -> FindIter<'h, 'n, T> {
    FindIter::new(Slices::unprepared(haystack, needle))
}

/// Iterates over the starts of non-overlapping matches, from the right, in O(n + m) total time.
///
/// # Examples
///
/// ```
/// assert!(eqfind::rfind_iter(b"aaaaa", b"aa").eq([3, 1]));
/// ```
#[inline]
pub fn rfind_iter<'h, 'n, T: PartialEq>(
    haystack: &'h [T],
    needle: &'n [T],
) -> RFindIter<'h, 'n, T> {
    RFindIter::new(Slices::unprepared(haystack, needle))
}

/// Iterates over the starts of all matches, including those that overlap, from the left. Takes
/// O(n + m) total time.
///
/// # Examples
///
/// ```
/// assert!(eqfind::find_overlapping_iter(b"aaaaa", b"aa").eq([0, 1, 2, 3]));
/// ```
#[inline]
pub fn find_overlapping_iter<'h, 'n, T: PartialEq>(
    haystack: &'h [T],
    needle: &'n [T],
) -> FindOverlappingIter<'h, 'n, T> {
    FindOverlappingIter::new(Slices::unprepared(haystack, needle))
}

/// Keeps other crates from implementing [`SliceSearch`], because they cannot name its supertrait.
mod sealed {
    /// The supertrait of `SliceSearch`, which only slices implement.
    pub trait Sealed {}

    impl<T> Sealed for [T] {}
}

/// Search methods for `[T]`, and therefore also for arrays and `Vec`s. The trait is sealed.
///
/// The suffix `_slice` avoids clashes with the names of methods in std.
pub trait SliceSearch<T: PartialEq>: sealed::Sealed {
    /// Returns the start of the first match, like [`find`], in O(n + m) time.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert_eq!([1, 2, 1, 2].find_slice(&[1, 2]), Some(0));
    /// ```
    #[must_use]
    fn find_slice(&self, needle: &[T]) -> Option<usize>;

    /// Returns the start of the last match, like [`rfind`], in O(n + m) time.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert_eq!([1, 2, 1, 2].rfind_slice(&[1, 2]), Some(2));
    /// ```
    #[must_use]
    fn rfind_slice(&self, needle: &[T]) -> Option<usize>;

    /// Returns whether `needle` occurs in this slice, in O(n + m) time.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert!(['a', 'b', 'c'].contains_slice(&['b', 'c']));
    /// ```
    #[must_use]
    fn contains_slice(&self, needle: &[T]) -> bool;

    /// Iterates over the pieces between matches, like [`str::split`], in O(n + m) total time.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert!([1, 0, 0, 2].split_slice(&[0, 0]).eq([[1], [2]]));
    /// ```
    fn split_slice<'h, 'n>(&'h self, needle: &'n [T]) -> Split<'h, 'n, T>;

    /// Returns a copy in which each non-overlapping match is replaced by `with`. Takes time linear
    /// in n, m and the length of the result.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert_eq!([1, 0, 0, 2].replace_slice(&[0, 0], &[9]), [1, 9, 2]);
    /// ```
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    #[must_use]
    fn replace_slice(&self, needle: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone;
}

impl<T: PartialEq> SliceSearch<T> for [T] {
    #[inline]
    fn find_slice(&self, needle: &[T]) -> Option<usize> {
        find(self, needle)
    }

    #[inline]
    fn rfind_slice(&self, needle: &[T]) -> Option<usize> {
        rfind(self, needle)
    }

    #[inline]
    fn contains_slice(&self, needle: &[T]) -> bool {
        contains(self, needle)
    }

    #[inline]
    fn split_slice<'h, 'n>(&'h self, needle: &'n [T]) -> Split<'h, 'n, T> {
        Split::new(find_iter(self, needle))
    }

    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    fn replace_slice(&self, needle: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone,
    {
        split::replace(find_iter(self, needle), with)
    }
}

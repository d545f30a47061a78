//! [`SliceSearch`], which offers the searches of [`one_call`] as methods of slices.

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec::Vec;

use super::one_call;
use super::split::{self, Split};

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
    /// Returns the start of the first match, like [`find`](crate::find), in O(n + m) time.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert_eq!([1, 2, 1, 2].find_slice(&[1, 2]), Some(0));
    /// ```
    #[must_use]
    fn find_slice(&self, needle: &[T]) -> Option<usize>;

    /// Returns the start of the last match, like [`rfind`](crate::rfind), in O(n + m) time.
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

    /// Returns a copy in which each non-overlapping match is replaced by `with`. Takes time linear in
    /// n, m and the length of the result.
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
        one_call::find(self, needle)
    }

    #[inline]
    fn rfind_slice(&self, needle: &[T]) -> Option<usize> {
        one_call::rfind(self, needle)
    }

    #[inline]
    fn contains_slice(&self, needle: &[T]) -> bool {
        one_call::contains(self, needle)
    }

    #[inline]
    fn split_slice<'h, 'n>(&'h self, needle: &'n [T]) -> Split<'h, 'n, T> {
        Split::new(one_call::find_iter(self, needle))
    }

    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    fn replace_slice(&self, needle: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone,
    {
        split::replace(one_call::find_iter(self, needle), with)
    }
}

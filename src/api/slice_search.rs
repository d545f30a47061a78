//! The one-call searches as methods of slices.

use alloc::vec::Vec;

use super::one_call;
use super::split::{self, Split};

mod sealed {
    pub trait Sealed {}

    impl<T> Sealed for [T] {}
}

/// Search methods for `[T]`, and so for arrays and `Vec`s. It is sealed.
///
/// The suffix `_slice` keeps the names clear of those in std.
pub trait SliceSearch<T: Eq>: sealed::Sealed {
    /// The start of the first match, as [`find`](crate::find) gives it. O(n + m).
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert_eq!([1, 2, 1, 2].find_slice(&[1, 2]), Some(0));
    /// ```
    #[must_use]
    fn find_slice(&self, needle: &[T]) -> Option<usize>;

    /// The start of the last match, as [`rfind`](crate::rfind) gives it. O(n + m).
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert_eq!([1, 2, 1, 2].rfind_slice(&[1, 2]), Some(2));
    /// ```
    #[must_use]
    fn rfind_slice(&self, needle: &[T]) -> Option<usize>;

    /// Whether `needle` occurs. O(n + m).
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert!(['a', 'b', 'c'].contains_slice(&['b', 'c']));
    /// ```
    #[must_use]
    fn contains_slice(&self, needle: &[T]) -> bool;

    /// The pieces between matches, as [`str::split`] gives them. O(n + m) in all.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert!([1, 0, 0, 2].split_slice(&[0, 0]).eq([[1], [2]]));
    /// ```
    fn split_slice<'h, 'n>(&'h self, needle: &'n [T]) -> Split<'h, 'n, T>;

    /// A copy in which `with` stands for each non-overlapping match. Linear in n, m and the result.
    ///
    /// # Examples
    ///
    /// ```
    /// # use eqfind::SliceSearch;
    /// assert_eq!([1, 0, 0, 2].replace_slice(&[0, 0], &[9]), [1, 9, 2]);
    /// ```
    #[must_use]
    fn replace_slice(&self, needle: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone;
}

impl<T: Eq> SliceSearch<T> for [T] {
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

    fn replace_slice(&self, needle: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone,
    {
        split::replace(one_call::find_iter(self, needle), with)
    }
}

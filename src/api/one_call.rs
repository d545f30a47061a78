//! The free functions, which search in one call and need no finder.
//!
//! These functions do not prepare the needle, because most searches end without needing its
//! factorization. The engine finds a cut during a search if comparisons become costly.

use super::iter::{FindIter, FindOverlappingIter, RFindIter};
use crate::engine::{self, Cursor};
use crate::query::Query;
use crate::symbol::{Backward, Forward};

/// Returns the start of the first match of `needle` in `haystack`, in O(n + m) time.
///
/// The empty needle matches at 0. The search allocates nothing, unless the needle has more than 64 symbols
/// that are each larger than 8 bytes and are not [primitives](crate#symbols-and-primitives).
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::find(&["to", "be", "or", "not"], &["or", "not"]), Some(2));
/// ```
#[inline]
#[must_use]
pub fn find<T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    engine::first::<Forward, T, _>(Query::unprepared(haystack, needle))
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
    engine::first::<Backward, T, _>(Query::unprepared(haystack, needle))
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
    FindIter { source: Query::unprepared(haystack, needle), cursor: Cursor::disjoint() }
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
    RFindIter { source: Query::unprepared(haystack, needle), cursor: Cursor::disjoint() }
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
    FindOverlappingIter {
        source: Query::unprepared(haystack, needle),
        cursor: Cursor::overlapping(),
    }
}

//! Searches that need no finder.

use super::iter::{FindIter, FindOverlappingIter, RFindIter};
use crate::engine::{self, Cursor};
use crate::query::Query;
use crate::symbol::{Backward, Exact, Forward};

#[inline(always)] // So that the query stays in registers.
fn query<'h, 'n, T>(haystack: &'h [T], needle: &'n [T]) -> Query<'h, 'n, T, Exact> {
    Query { haystack, needle, relation: &Exact, plan: None }
}

/// The start of the first match of `needle` in `haystack`. O(n + m).
///
/// The empty needle matches at 0.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::find(&["to", "be", "or", "not"], &["or", "not"]), Some(2));
/// ```
#[inline]
#[must_use]
pub fn find<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    engine::first::<Forward, T, _>(query(haystack, needle))
}

/// The start of the last match of `needle` in `haystack`. O(n + m).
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
pub fn rfind<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    engine::first::<Backward, T, _>(query(haystack, needle))
}

/// Whether `needle` occurs in `haystack`. O(n + m).
///
/// # Examples
///
/// ```
/// assert!(eqfind::contains(&[1_u16, 2, 3], &[2, 3]));
/// ```
#[inline]
#[must_use]
pub fn contains<T: Eq>(haystack: &[T], needle: &[T]) -> bool {
    find(haystack, needle).is_some()
}

/// The starts of non-overlapping matches, from the left. O(n + m) in all.
///
/// The empty needle matches at each of `0..=n`.
///
/// # Examples
///
/// ```
/// assert!(eqfind::find_iter(b"aaaaa", b"aa").eq([0, 2]));
/// ```
#[inline]
pub fn find_iter<'h, 'n, T: Eq>(haystack: &'h [T], needle: &'n [T]) -> FindIter<'h, 'n, T> {
    FindIter { source: query(haystack, needle), cursor: Cursor::disjoint() }
}

/// The starts of non-overlapping matches, from the right. O(n + m) in all.
///
/// # Examples
///
/// ```
/// assert!(eqfind::rfind_iter(b"aaaaa", b"aa").eq([3, 1]));
/// ```
#[inline]
pub fn rfind_iter<'h, 'n, T: Eq>(haystack: &'h [T], needle: &'n [T]) -> RFindIter<'h, 'n, T> {
    RFindIter { source: query(haystack, needle), cursor: Cursor::disjoint() }
}

/// The start of every match, from the left, overlapping ones too. O(n + m) in all.
///
/// # Examples
///
/// ```
/// assert!(eqfind::find_overlapping_iter(b"aaaaa", b"aa").eq([0, 1, 2, 3]));
/// ```
#[inline]
pub fn find_overlapping_iter<'h, 'n, T: Eq>(
    haystack: &'h [T],
    needle: &'n [T],
) -> FindOverlappingIter<'h, 'n, T> {
    FindOverlappingIter { source: query(haystack, needle), cursor: Cursor::overlapping() }
}

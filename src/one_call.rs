//! Searches that need no finder.

use crate::direction::{Backward, Forward};
use crate::equivalence::Exact;
use crate::iter::{FindIter, FindOverlappingIter, RFindIter};
use crate::query::Query;
use crate::search::{Search, first};

#[inline(always)]
pub(crate) fn search<'h, 'n, T: Eq>(
    haystack: &'h [T],
    needle: &'n [T],
) -> Search<'h, 'n, T, Exact> {
    Search::new(Query { haystack, needle, relation: &Exact }, None, 0)
}

/// The start of the first match of `needle` in `haystack`. O(n + m).
///
/// The empty needle matches at 0.
///
/// ```
/// assert_eq!(eqfind::find(&["to", "be", "or", "not"], &["or", "not"]), Some(2));
/// ```
#[inline]
#[must_use]
pub fn find<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    first::<Forward, T, _>(Query { haystack, needle, relation: &Exact }, None, 0)
}

/// The start of the last match of `needle` in `haystack`. O(n + m).
///
/// The empty needle matches at n.
///
/// ```
/// assert_eq!(eqfind::rfind(b"banana", b"an"), Some(3));
/// ```
#[inline]
#[must_use]
pub fn rfind<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    first::<Backward, T, _>(Query { haystack, needle, relation: &Exact }, None, 0)
}

/// Whether `needle` occurs in `haystack`. O(n + m).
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
/// ```
/// assert!(eqfind::find_iter(b"aaaaa", b"aa").eq([0, 2]));
/// ```
#[inline]
pub fn find_iter<'h, 'n, T: Eq>(haystack: &'h [T], needle: &'n [T]) -> FindIter<'h, 'n, T> {
    FindIter(search(haystack, needle))
}

/// The starts of non-overlapping matches, from the right. O(n + m) in all.
///
/// ```
/// assert!(eqfind::rfind_iter(b"aaaaa", b"aa").eq([3, 1]));
/// ```
#[inline]
pub fn rfind_iter<'h, 'n, T: Eq>(haystack: &'h [T], needle: &'n [T]) -> RFindIter<'h, 'n, T> {
    RFindIter(search(haystack, needle))
}

/// The start of every match, from the left, overlapping ones too. O(n + m) in all.
///
/// ```
/// assert!(eqfind::find_overlapping_iter(b"aaaaa", b"aa").eq([0, 1, 2, 3]));
/// ```
#[inline]
pub fn find_overlapping_iter<'h, 'n, T: Eq>(
    haystack: &'h [T],
    needle: &'n [T],
) -> FindOverlappingIter<'h, 'n, T> {
    FindOverlappingIter(search(haystack, needle))
}

//! Searches for one needle by its bytes, exactly or in any ASCII case.
//!
//! The [engine](crate::engine) does the work. In UTF-8, the bytes of a needle that is not empty can match
//! only on character boundaries. Ignoring ASCII case does not change that, as it touches no other bytes.
//!
//! Each search takes a test `is_wanted`, by which the finder rejects what is not a whole word. A wanted
//! occurrence may overlap a rejected one, as `la-la` does in `hula-la-la`. So the search then goes through
//! the overlapping occurrences, which the engine lists in linear time.

use core::iter;
use core::ops::Range;

use crate::engine::{self, Cursor};
use crate::factorization::STACK_SYMBOLS;
use crate::query::{Plan, Query};
use crate::symbol::{Backward, Direction, Equivalence, Forward};

/// What is prepared for a needle whose bytes are compared by the relation `E`.
///
/// It does not hold the needle, so each method must be given the needle that it was built from.
#[derive(Clone)]
pub(super) struct ByBytes<E> {
    /// How bytes are compared.
    relation: E,
    /// The plan for searching from the left.
    forward: Plan,
    /// The plan for searching from the right, which must not allocate. It is `None` if the needle is
    /// short enough to be factorized on the stack, as a search can then do that itself when it has to.
    backward: Option<Plan>,
}

impl<E: Equivalence<u8>> ByBytes<E> {
    /// Prepares `needle` for both directions, in O(m) time.
    #[inline]
    pub(super) fn new(needle: &str, relation: E) -> Self {
        let bytes: &[u8] = needle.as_bytes();
        let backward: Option<Plan> =
            (bytes.len() > STACK_SYMBOLS).then(|| Plan::new::<Backward, u8, E>(bytes, &relation));
        Self { forward: Plan::new::<Forward, u8, E>(bytes, &relation), backward, relation }
    }

    /// Returns the first wanted occurrence in direction `D`, of those that start at offset `from` or later.
    /// The caller must pass an offset in `0..=haystack.len()`.
    #[inline(always)] // Inlining keeps the query in registers.
    pub(super) fn first<D: Direction>(
        &self,
        needle: &str,
        haystack: &str,
        from: usize,
        is_wanted: impl Fn(&Range<usize>) -> bool,
    ) -> Option<Range<usize>> {
        let rest: &[u8] = &haystack.as_bytes()[from..];
        let range_of = |start: usize| from + start..from + start + needle.len();
        let mut start: usize = engine::first::<D, u8, E>(self.query::<D>(needle, rest))?;
        if !is_wanted(&range_of(start)) {
            start = self.first_after::<D>(needle, rest, start, |start: usize| {
                is_wanted(&range_of(start))
            })?;
        }
        Some(range_of(start))
    }

    /// Returns the start of the first wanted occurrence that follows the start `rejected` in direction `D`.
    #[inline(never)] // A search that rejects nothing should not make room for a cursor.
    fn first_after<D: Direction>(
        &self,
        needle: &str,
        haystack: &[u8],
        rejected: usize,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let query: Query<'_, '_, u8, E> = self.query::<D>(needle, haystack);
        let rejected_window: usize = D::index(haystack.len(), rejected, needle.len());
        let mut cursor: Cursor = Cursor::overlapping();
        cursor.restart(&query, rejected_window + 1);
        iter::from_fn(|| cursor.next::<D, u8, E>(&query)).find(|&start: &usize| is_wanted(start))
    }

    /// Advances `cursor` from the left, and returns the next wanted occurrence. The empty needle also
    /// occurs inside characters.
    #[inline(always)] // It is the whole of an iterator's `next`.
    pub(super) fn next(
        &self,
        needle: &str,
        haystack: &str,
        cursor: &mut Cursor,
        is_wanted: impl Fn(&Range<usize>) -> bool,
    ) -> Option<Range<usize>> {
        loop {
            let query: Query<'_, '_, u8, E> = self.query::<Forward>(needle, haystack.as_bytes());
            let start: usize = cursor.next::<Forward, u8, E>(&query)?;
            let found: Range<usize> = start..start + needle.len();
            if is_wanted(&found) {
                return Some(found);
            }
        }
    }

    /// Returns the engine's query for a search in direction `D`.
    #[inline(always)] // Inlining keeps the query in registers.
    fn query<'h, 'n, D: Direction>(
        &'n self,
        needle: &'n str,
        haystack: &'h [u8],
    ) -> Query<'h, 'n, u8, E> {
        let plan: Option<&Plan> =
            if D::BACKWARD { self.backward.as_ref() } else { Some(&self.forward) };
        Query { haystack, needle: needle.as_bytes(), relation: &self.relation, plan }
    }
}

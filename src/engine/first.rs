//! Finds the first match of a needle, for `find` and its relatives.
//!
//! This is the first call of a [`Cursor`] without the cursor. In a short haystack, setting up its state
//! would cost as much as the search. So a cursor is made only if the quick scan cannot decide.

use super::cursor::Cursor;
use super::long_search::FirstStep;
use super::verifier::first_mismatch;
use crate::query::{Plan, Query};
use crate::scan::{Found, Wanted, quick_scan};
use crate::symbol::{Direction, Equivalence, Kind, all_same};

/// Returns the index at which the first match in direction `D` starts.
#[inline(always)] // Only a test of the lengths should stand between the caller and a kernel.
pub(crate) fn first<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
) -> Option<usize> {
    let Query { haystack, needle, relation, plan } = query;
    if haystack.len() <= needle.len() {
        let fits: bool = haystack.len() == needle.len();
        return (fits && all_same(relation, haystack, needle)).then_some(0);
    }
    let window: usize = match quick_scan::<D, T, E>(&query, 0) {
        Found::Match(window) => window,
        Found::Candidate(window) => {
            first_from_candidate::<D, T, E>(haystack, needle, relation, plan, window)?
        }
        Found::Nothing => return None,
    };
    Some(query.start::<D>(window))
}

/// Returns the window of the first match, given that the quick scan stopped at `candidate`.
///
/// The query comes in parts, so that callers need not keep one in memory.
#[inline(never)] // Each place that searches would get a copy.
fn first_from_candidate<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    plan: Option<&Plan>,
    candidate: usize,
) -> Option<usize> {
    let query: &Query<'_, '_, T, E> = &Query { haystack, needle, relation, plan };
    // Most often the candidate is a match of a needle that was too long for the quick scan to verify.
    // `Finder::by` skips this attempt, which would break its promise of at most 2n calls.
    if E::KIND != Kind::Opaque
        && first_mismatch::<D, T, E>(query, candidate, 0..needle.len()) == needle.len()
    {
        return Some(candidate);
    }
    Cursor::new(Wanted::First).search_long::<D, T, E>(query, candidate, FirstStep::Verify)
}

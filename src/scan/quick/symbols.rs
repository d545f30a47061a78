//! The quick scan of symbols that are not primitives.
//!
//! A candidate here is a window that starts with the needle's first symbol. If symbols are
//! [flat](Cost::Flat), a group of windows is tested at once, at the last symbol too, in a loop that the
//! compiler can vectorize.
//!
//! The two entry points take the query in parts, because the parts travel in registers.

use core::ops::Range;

use super::limits::{MAX_FAILURES, MAX_SYMBOL_WINDOWS};
use crate::instrument;
use crate::query::{MAX_SHORT_SYMBOLS, Query};
use crate::scan::outcome::Found;
use crate::scan::skip::skip;
use crate::symbol::{Cost, Direction, Equivalence, FLAT_GROUP};

/// Does the job of [`quick_scan`](super::quick_scan()), with the simplest loop if the windows are few.
#[inline(never)] // Each place that searches would get a copy.
pub(super) fn quick_scan<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    window: usize,
) -> Found {
    let query: Query<'_, '_, T, E> = Query { haystack, needle, relation, plan: None };
    let windows: usize = query.windows();
    if windows - window > FLAT_GROUP {
        return scan_many_windows::<D, T, E>(haystack, needle, relation, window);
    }
    let is_first = relation.same_as(&needle[0]);
    for window in window..windows {
        instrument::work(1);
        if is_first(&haystack[query.start::<D>(window)])
            && let Some(found) = verify::<D, T, E>(&query, window)
        {
            return found;
        }
    }
    Found::Nothing
}

/// Does the job of [`quick_scan`] when more than a group of windows remain.
#[inline(never)] // A scan of a few windows should not pay for this function's set-up.
fn scan_many_windows<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    mut window: usize,
) -> Found {
    let query: Query<'_, '_, T, E> = Query { haystack, needle, relation, plan: None };
    let windows: usize = query.windows();
    let stop: usize = windows.min(window + MAX_SYMBOL_WINDOWS);
    for _ in 0..MAX_FAILURES {
        let candidate: Option<usize> = if const { matches!(E::COST, Cost::Flat) } {
            skip_by_groups::<D, T, E>(&query, window..stop)
        } else {
            skip::<D, T, E>(&query, 0, window..stop)
        };
        let Some(candidate) = candidate else {
            window = window.max(stop);
            break;
        };
        if let Some(found) = verify::<D, T, E>(&query, candidate) {
            return found;
        }
        window = candidate + 1;
    }
    if window < windows { Found::Candidate(window) } else { Found::Nothing }
}

/// Returns the first window from `windows.start` on that has the needle's first and last symbol.
///
/// Whole groups are tested, so the result may lie a little past `windows.end`. The caller must pass a
/// haystack with at least one group of windows.
#[inline]
fn skip_by_groups<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    windows: Range<usize>,
) -> Option<usize> {
    let Query { haystack, needle, relation, .. } = *query;
    let last_probe: usize = needle.len() - 1;
    let last_column: &[T] = &haystack[last_probe..];
    let first_column: &[T] = &haystack[..last_column.len()];
    let is_first = relation.same_as(&needle[0]);
    let is_last = relation.same_as(&needle[last_probe]);
    let mut window: usize = windows.start;
    while window < windows.end {
        instrument::work(2 * FLAT_GROUP);
        // The last group overlaps the one before it, so that it ends at the last window.
        let group: usize = window.min(last_column.len() - FLAT_GROUP);
        let firsts: &[T] = D::span(first_column, group, FLAT_GROUP);
        let lasts: &[T] = D::span(last_column, group, FLAT_GROUP);
        // A hit is a byte of ones, which is the form in which vector comparisons give their results.
        let mut hits: [u8; FLAT_GROUP] = [0; FLAT_GROUP];
        for i in 0..FLAT_GROUP {
            hits[i] = u8::from(is_first(&firsts[i]) & is_last(&lasts[i])).wrapping_neg();
        }
        if hits.iter().fold(false, |any: bool, &hit: &u8| any | (hit != 0)) {
            return first_hit::<D>(hits, window - group).map(|steps: usize| window + steps);
        }
        window += FLAT_GROUP;
    }
    None
}

/// Passes over `seen` of a group's `hits` in reading order, and returns the further steps to a hit.
#[inline(always)] // The hits should stay in a register.
fn first_hit<D: Direction>(hits: [u8; FLAT_GROUP], seen: usize) -> Option<usize> {
    let in_reading_order: u128 =
        if D::BACKWARD { u128::from_be_bytes(hits) } else { u128::from_le_bytes(hits) };
    let unseen: u128 = in_reading_order >> (8 * seen);
    (unseen != 0).then(|| unseen.trailing_zeros() as usize / 8)
}

/// Compares the next few symbols of a window that starts with the needle's first symbol. Returns `None`
/// if they differ.
///
/// At most [`MAX_SHORT_SYMBOLS`] symbols are compared, so a longer needle yields only a candidate.
#[inline]
fn verify<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Option<Found> {
    let expected: &[T] = &query.needle[1..query.needle.len().min(MAX_SHORT_SYMBOLS)];
    let text: &[T] = &query.haystack[query.start::<D>(window) + 1..];
    instrument::work(expected.len());
    let is_short: bool = query.needle.len() <= MAX_SHORT_SYMBOLS;
    let found: Found = if is_short { Found::Match(window) } else { Found::Candidate(window) };
    text.iter().zip(expected).all(|(a, b): (&T, &T)| query.relation.same(a, b)).then_some(found)
}

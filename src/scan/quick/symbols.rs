//! A glance at symbols that are not primitives.

use core::ops::Range;

use crate::instrument;
use crate::query::{FLAT_GROUP, Query, SHORT_SYMBOLS};
use crate::scan::outcome::{Found, MOST_FAILURES};
use crate::scan::skip::skip;
use crate::symbol::{Cost, Direction, Equivalence};

/// The windows after which a glance gives way to a batch (`Token`).
const MOST_WINDOWS: usize = 2048;

/// As [`quick_scan`](super::quick_scan()). It takes the query in parts, which travel in registers.
#[inline(never)] // Each place that searches would get a copy.
pub(super) fn quick_scan<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    window: usize,
) -> Found {
    let windows = haystack.len() - needle.len() + 1;
    if windows - window > FLAT_GROUP {
        return glance_far::<D, T, E>(haystack, needle, relation, window);
    }
    let (query, is_first) =
        (Query { haystack, needle, relation, plan: None }, relation.same_as(&needle[0]));
    for window in window..windows {
        instrument::work(1);
        if is_first(&haystack[query.start::<D>(window)])
            && let Some(found) = confirm::<D, T, E>(&query, window)
        {
            return found;
        }
    }
    Found::Nothing
}

#[inline(never)] // So that a glance at a few windows does not pay for its set-up.
fn glance_far<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    mut window: usize,
) -> Found {
    let query = Query { haystack, needle, relation, plan: None };
    let windows = haystack.len() - needle.len() + 1;
    let stop = windows.min(window + MOST_WINDOWS);
    for _ in 0..MOST_FAILURES {
        let candidate = if const { matches!(E::COST, Cost::Flat) } {
            skip_to_both_ends::<D, T, E>(&query, window..stop)
        } else {
            skip::<D, T, E>(&query, 0, window..stop)
        };
        let Some(candidate) = candidate else {
            window = window.max(stop);
            break;
        };
        if let Some(found) = confirm::<D, T, E>(&query, candidate) {
            return found;
        }
        window = candidate + 1;
    }
    if window < windows { Found::Candidate(window) } else { Found::Nothing }
}

/// The first window that has the needle's first and last symbol, in the blocks that cover `windows`.
/// The haystack has a block of windows or more.
#[inline]
fn skip_to_both_ends<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    windows: Range<usize>,
) -> Option<usize> {
    let Query { haystack, needle, relation, .. } = *query;
    let (last, lasts) = (needle.len() - 1, &haystack[needle.len() - 1..]);
    let firsts = &haystack[..lasts.len()];
    let (is_first, is_last) = (relation.same_as(&needle[0]), relation.same_as(&needle[last]));
    let mut window = windows.start;
    while window < windows.end {
        instrument::work(2 * FLAT_GROUP);
        // The last block overlaps the one before it.
        let from = window.min(lasts.len() - FLAT_GROUP);
        let (firsts, lasts) = (D::span(firsts, from, FLAT_GROUP), D::span(lasts, from, FLAT_GROUP));
        let mut hits = [0; FLAT_GROUP];
        for i in 0..FLAT_GROUP {
            hits[i] = u8::from(is_first(&firsts[i]) & is_last(&lasts[i])).wrapping_neg();
        }
        if hits.iter().fold(false, |any, &hit| any | (hit != 0)) {
            let hits = if D::BACKWARD { u128::from_be_bytes } else { u128::from_le_bytes }(hits);
            let new_hits = hits >> (8 * (window - from));
            return (new_hits != 0).then(|| window + new_hits.trailing_zeros() as usize / 8);
        }
        window += FLAT_GROUP;
    }
    None
}

/// Compares the next few symbols of a window that has the needle's first.
#[inline]
fn confirm<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Option<Found> {
    let head = &query.needle[1..query.needle.len().min(SHORT_SYMBOLS)];
    let text = &query.haystack[query.start::<D>(window) + 1..];
    instrument::work(head.len());
    let is_short = query.needle.len() <= SHORT_SYMBOLS;
    let found = if is_short { Found::Match(window) } else { Found::Candidate(window) };
    text.iter().zip(head).all(|(a, b)| query.relation.same(a, b)).then_some(found)
}

//! The start of a scan: fixed probes, no state and no set-up. It settles most searches that end soon.
//!
//! A glance gives up after a fixed number of windows or of failures, so it takes constant time.
//! The functions here are `#[inline(always)]` so that a caller goes straight to a kernel.

mod primitives;
mod symbols;

use super::outcome::Found;
use super::probe::{AnyWidth, Bytes, Folded};
use super::skip::skip;
use crate::query::{Query, bytes_decide, may_be_primitive};
use crate::symbol::{Direction, Equivalence, Forward, Kind};
use primitives::{QuickScan, Source, Spread};

/// The first match or candidate from `window` on, which exists.
#[inline(always)]
pub(crate) fn quick_scan<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Found {
    if query.is_trivial() {
        Found::Match(window)
    } else if const { matches!(E::KIND, Kind::Opaque) } {
        // The two-way loop alone keeps the bound of 2n calls.
        Found::Candidate(window)
    } else if let Some(found) = at_bytes::<D, T, E, false>(query, window) {
        found
    } else {
        symbols::quick_scan::<D, T, E>(query.haystack, query.needle, query.relation, window)
    }
}

/// Like [`quick_scan`] forwards, but windows go on to the haystack's last symbol, and what they have
/// past its end counts as equal. The query is not trivial.
#[inline(always)]
pub(crate) fn quick_scan_open<T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Found {
    at_bytes::<Forward, T, E, true>(query, window).unwrap_or_else(|| {
        let start = Query { needle: &query.needle[..1], ..*query };
        let skipped = skip::<Forward, T, E>(&start, 0, window..query.haystack.len());
        skipped.map_or(Found::Nothing, Found::Candidate)
    })
}

/// Glances with a kernel, or gives `None` if the symbols are no primitives.
#[inline(always)]
fn at_bytes<D: Direction, T, E: Equivalence<T>, const IS_OPEN: bool>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Option<Found> {
    if const { !may_be_primitive::<T, E>() } {
        return None;
    }
    let (Some((haystack, needle)), width) = (query.bytes(), size_of::<T>()) else { return None };
    let rest = D::rest(haystack, window * width);
    let found = match query.plan {
        Some(plan) => in_form::<D, T, E, _, IS_OPEN>(rest, needle, &plan.rare),
        // Only exact searches have a form without a finder, so no other compiles these kernels.
        None => {
            if const { IS_OPEN || !matches!(E::KIND, Kind::Exact) } {
                return None;
            } else {
                in_form::<D, T, E, _, false>(rest, needle, Spread)
            }
        }
    };
    // Kernels give indices, as the start that most callers want is then ready soonest.
    let (Found::Match(index) | Found::Candidate(index)) = found else { return Some(found) };
    let window = window + D::index(rest.len(), index, needle.len()) / width;
    Some(match found {
        Found::Match(_) if const { bytes_decide::<T, E>() } => Found::Match(window),
        _ => Found::Candidate(window),
    })
}

#[inline(always)]
fn in_form<D: Direction, T, E: Equivalence<T>, S: Source, const IS_OPEN: bool>(
    haystack: &[u8],
    needle: &[u8],
    source: S,
) -> Found {
    if const { matches!(E::KIND, Kind::AsciiCase) } {
        QuickScan::<D, Folded, S, IS_OPEN>::at(haystack, needle, source, size_of::<T>())
    } else if const { size_of::<T>() == 1 } {
        QuickScan::<D, Bytes, S, IS_OPEN>::at(haystack, needle, source, 1)
    } else {
        QuickScan::<D, AnyWidth, S, IS_OPEN>::at(haystack, needle, source, size_of::<T>())
    }
}

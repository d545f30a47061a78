//! The quick scan: the stateless first part of a search.
//!
//! The quick scan uses fixed probes and needs no set-up, so it is the fastest way to search a word or a
//! line, or to find a match that is near. Its probes may suit the haystack badly, so it gives up after a
//! fixed number of windows or of failed candidates. With those [limits] it takes constant time.
//!
//! This file picks the code for the type of symbol: a kernel for [primitives], or plain loops for other
//! [symbols]. Its functions are `#[inline(always)]`, so that a caller goes straight to that code.

mod haystack_end;
mod limits;
mod primitives;
mod probe_source;
mod symbols;

use super::outcome::Found;
use super::probe::{AnyCase, AnyWidth, Bytes};
use super::skip::skip;
use crate::query::Query;
use crate::symbol::{
    CLOSED, Direction, Equivalence, Forward, Kind, OPEN, byte_match_is_exact, may_be_primitive,
};
use primitives::QuickScan;
use probe_source::{ProbeSource, Spread};

/// Returns the first window from `window` on that the quick scan has not ruled out, or
/// [`Found::Nothing`].
///
/// The caller must pass a window that fits in the haystack.
#[inline(always)]
pub(crate) fn quick_scan<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Found {
    if query.is_trivial() {
        Found::Match(window)
    } else if const { matches!(E::KIND, Kind::Opaque) } {
        // `Finder::by` promises at most 2n calls of its relation, which leaves none for a quick scan.
        Found::Candidate(window)
    } else if let Some(found) = scan_primitives::<D, T, E, CLOSED>(query, window) {
        found
    } else {
        symbols::quick_scan::<D, T, E>(query.haystack, query.needle, query.relation, window)
    }
}

/// Does a forward [`quick_scan`] of an *open* haystack, which more text may follow.
///
/// A window starts at every symbol, and the part of a window that lies past the haystack's end counts
/// as equal to the needle. So `STOP` matches in `go ST` at window 3.
///
/// The caller must pass a query that is not [trivial](Query::is_trivial), and a window that starts in
/// the haystack.
#[inline(always)]
pub(crate) fn quick_scan_open<T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Found {
    debug_assert!(window < query.haystack.len(), "the window must start in the haystack");
    scan_primitives::<Forward, T, E, OPEN>(query, window).unwrap_or_else(|| {
        // Every window has a first symbol, even if the haystack's end cuts the rest off.
        let first_symbol: Query<'_, '_, T, E> = Query { needle: &query.needle[..1], ..*query };
        let candidate: Option<usize> =
            skip::<Forward, T, E>(&first_symbol, 0, window..query.haystack.len());
        candidate.map_or(Found::Nothing, Found::Candidate)
    })
}

/// Runs the quick scan in a kernel. Returns `None` if no kernel serves this query.
#[inline(always)]
fn scan_primitives<D: Direction, T, E: Equivalence<T>, const IS_OPEN: bool>(
    query: &Query<'_, '_, T, E>,
    window: usize,
) -> Option<Found> {
    if const { !may_be_primitive::<T, E>() } {
        return None;
    }
    let (haystack, needle) = query.bytes()?;
    let width: usize = size_of::<T>();
    let rest: &[u8] = D::rest(haystack, window * width);
    let found: Found = match query.plan {
        Some(plan) => run_kernel::<D, T, E, _, IS_OPEN>(rest, needle, &plan.rare),
        None => {
            // Only exact searches of closed haystacks can lack a plan. The constant test keeps other
            // searches from compiling a kernel that they never call.
            if const { IS_OPEN || !matches!(E::KIND, Kind::Exact) } {
                return None;
            } else {
                run_kernel::<D, T, E, _, CLOSED>(rest, needle, Spread)
            }
        }
    };
    // A kernel returns an index of a byte and not a window. Most callers turn the window straight back
    // into an index, and the compiler then cancels the two conversions.
    let (Found::Match(index) | Found::Candidate(index)) = found else { return Some(found) };
    let window: usize = window + D::index(rest.len(), index, needle.len()) / width;
    Some(match found {
        Found::Match(_) if const { byte_match_is_exact::<T, E>() } => Found::Match(window),
        _ => Found::Candidate(window),
    })
}

/// Runs the kernel that is compiled for the [form](super::probe::Form) of these symbols.
#[inline(always)]
fn run_kernel<D: Direction, T, E: Equivalence<T>, S: ProbeSource, const IS_OPEN: bool>(
    haystack: &[u8],
    needle: &[u8],
    source: S,
) -> Found {
    if const { matches!(E::KIND, Kind::AsciiCase) } {
        QuickScan::<D, AnyCase, S, IS_OPEN>::run(haystack, needle, source, size_of::<T>())
    } else if const { size_of::<T>() == 1 } {
        QuickScan::<D, Bytes, S, IS_OPEN>::run(haystack, needle, source, 1)
    } else {
        QuickScan::<D, AnyWidth, S, IS_OPEN>::run(haystack, needle, source, size_of::<T>())
    }
}

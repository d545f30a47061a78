//! The start of a search, before the engine is worth setting up.
//!
//! The opening needs no factorization and keeps no state: it finds a candidate and compares it
//! whole. That alone could be quadratic, so it hands over to the engine as soon as its failures
//! have cost more than O(m) plus the windows passed.

use core::ops::ControlFlow::{self, Break, Continue};

use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::equivalence::sealed::Kind;
use crate::query::Query;
use crate::two_way::Plan;
use crate::{compare, primitive, scan};

/// A failure counts as this many symbols, beside those that it compared.
const FAILURE_COST: usize = 64;
/// Eight failures in a row take about as long as preparing a short needle (`Finder::new`).
const ALLOWANCE: usize = 8 * FAILURE_COST;

/// `Break` with the search's answer, or `Continue` with the first window that is not ruled out.
pub(crate) type Outcome = ControlFlow<Option<usize>, usize>;

/// The windows that the opening passes at most, while `unprepared` symbols wait to be factorized.
#[inline(always)]
pub(crate) fn reach<T, E: Equivalence<T>>(unprepared: usize) -> usize {
    if E::KIND == Kind::Opaque || size_of::<T>() == 0 {
        // The engine alone keeps the bound of 2n calls.
        0
    } else if primitive::bytes::<T>(&[]).is_some() {
        // The base keeps the engine's start off haystacks of 1 kB and a few times that. Factorizing
        // a symbol takes about as long as scanning 64 bytes (needles of 100 in one call).
        unprepared.saturating_mul(64).saturating_add(4096) / size_of::<T>()
    } else {
        // Here the opening has no vectors, so it gives way to the engine much sooner (`Token`).
        unprepared.saturating_mul(2).saturating_add(256)
    }
}

/// Whether the opening can reach the haystack's end from `window`, which exists.
#[inline(always)]
pub(crate) fn reaches_end<T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    window: usize,
    unprepared: usize,
) -> bool {
    query.haystack.len() - query.needle.len() - window < reach::<T, E>(unprepared)
}

/// The part that is inlined into callers: it settles most searches that end soon.
#[inline(always)]
pub(crate) fn glance<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    plan: Option<&Plan>,
    window: usize,
) -> Outcome {
    if reach::<T, E>(0) == 0 {
        Continue(window)
    } else if reaches_end(query, window, 0) {
        glance_at_all::<D, T, E>(query, plan, window)
    } else {
        glance_within_reach::<D, T, E>(query.haystack, query.needle, query.relation, plan, window)
    }
}

#[inline(always)]
fn glance_at_all<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    plan: Option<&Plan>,
    window: usize,
) -> Outcome {
    match scan::glance::<D, T, E>(query, window, plan.map(|plan| plan.first_probes)) {
        Some(candidate) if !compare::is_short::<T, E>(query.needle) => Continue(candidate),
        answer => Break(answer),
    }
}

/// Out of line, and with the query in parts, so that short haystacks pay nothing for it.
#[inline(never)]
fn glance_within_reach<D: Direction, T, E: Equivalence<T>>(
    haystack: &[T],
    needle: &[T],
    relation: &E,
    plan: Option<&Plan>,
    window: usize,
) -> Outcome {
    let last = window + reach::<T, E>(0);
    let near = Query { haystack: D::span(haystack, 0, last + needle.len()), needle, relation };
    match glance_at_all::<D, T, E>(near, plan, window) {
        Break(None) => Continue(last),
        outcome => outcome,
    }
}

/// Searches from `start`, which it compares first, until its reach or its allowance ends.
#[inline]
pub(crate) fn find<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    plan: Option<&Plan>,
    start: usize,
) -> Outcome {
    let len = query.needle.len();
    let reach = reach::<T, E>(if plan.is_some() { 0 } else { len });
    let (mut window, mut spent) = (start, 0);
    while window - start < reach && spent <= ALLOWANCE + len + (window - start) {
        let agreed = compare::first_mismatch::<D, T, E>(query, window, 0..len);
        if agreed == len {
            return Break(Some(window));
        } else if window + len == query.haystack.len() {
            return Break(None);
        }
        spent += agreed + FAILURE_COST;
        window = glance::<D, T, E>(query, plan, window + 1)?;
    }
    Continue(window)
}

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
/// Eight failures take about as long as preparing a short needle and starting the engine.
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
        // On prose the engine's faster scan wins back its start after about 4 kB, and factorizing a
        // symbol takes as long as scanning 64 bytes.
        unprepared.saturating_mul(64).saturating_add(4096) / size_of::<T>()
    } else {
        unprepared.saturating_mul(2).saturating_add(256)
    }
}

/// The part that is inlined into callers: it settles most searches of a short haystack.
#[inline(always)]
pub(crate) fn glance<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    plan: Option<&Plan>,
    window: usize,
) -> Outcome {
    if query.haystack.len() - query.needle.len() - window >= reach::<T, E>(0) {
        return Continue(window);
    }
    match scan::glance::<D, T, E>(query, window, plan.map(|plan| plan.first_probes)) {
        Some(candidate) if !compare::is_short::<T, E>(query.needle) => Continue(candidate),
        answer => Break(answer),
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
    if reach == 0 {
        return Continue(start);
    }
    let end = query.haystack.len().min((start + len).saturating_add(reach));
    let near = Query { haystack: D::span(query.haystack, 0, end), ..query };
    let (mut window, mut spent) = (start, 0);
    loop {
        let agreed = compare::first_mismatch::<D, T, E>(query, window, 0..len);
        if agreed == len {
            return Break(Some(window));
        }
        window += 1;
        spent += agreed + FAILURE_COST;
        if spent > ALLOWANCE + len + (window - start) {
            return Continue(window);
        }
        match scan::glance::<D, T, E>(near, window, plan.map(|plan| plan.first_probes)) {
            Some(candidate) => window = candidate,
            None if end == query.haystack.len() => return Break(None),
            None => return Continue(end - len + 1),
        }
    }
}

//! How one batch runs: how far it may go, and which of its candidates it keeps.

use crate::query::Query;
use crate::scan::outcome::Goal;
use crate::symbol::Equivalence;

/// Everything that is decided before a batch starts, apart from its probes.
#[derive(Clone, Copy)]
pub(super) struct BatchPlan {
    /// The number of positions that a symbol takes in the rounds: its bytes if it is a primitive, and
    /// otherwise 1.
    pub(super) width: usize,
    pub(super) limits: Limits,
    pub(super) handling: Handling,
}

/// How far one batch may go. The batch ends at the first limit that it reaches, give or take a round.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The number of bytes to scan in all. This is never 0.
    pub(super) bytes: usize,
    /// The number of bytes to scan past the first candidate.
    pub(super) bytes_ahead: usize,
    /// The number of masks with candidates to record.
    pub(super) masks: usize,
}

/// What a batch does with its candidates.
///
/// A `stride` is the minimum distance between two queued matches, in the unit of the rounds.
#[derive(Clone, Copy)]
pub(super) enum Handling {
    /// Queue every candidate. Either the engine verifies them, or each is a wanted match.
    All,
    /// Every candidate is a wanted match, and the caller needs only their number.
    Count,
    /// Every candidate is a match, but must be dropped if it overlaps the match before it.
    Spaced { stride: usize },
    /// Compare each candidate with the needle, and queue the matches.
    Verified { stride: usize },
}

impl Handling {
    /// Picks the least work that gives the matches of `goal`, for a batch that has `probes` distinct
    /// probes and symbols that take `width` positions.
    #[inline(always)] // Most of these tests are constant.
    pub(super) fn new<T, E: Equivalence<T>>(
        query: &Query<'_, '_, T, E>,
        goal: Goal,
        probes: usize,
        width: usize,
    ) -> Self {
        if !query.is_short() {
            return Self::All;
        }
        let len: usize = query.needle.len();
        let stride: usize = if may_overlap(query) { goal.stride(len) * width } else { 1 };
        let is_fully_probed: bool = probes >= len * width;
        if !is_fully_probed {
            Self::Verified { stride }
        } else if stride > 1 {
            Self::Spaced { stride }
        } else if goal.is_counting && width == 1 {
            // The masks of wide symbols also have bits inside symbols, and so cannot just be counted.
            Self::Count
        } else {
            Self::All
        }
    }
}

/// Returns whether two matches may overlap. They can only if the needle's first symbol recurs in it.
#[inline(always)] // Part of this test is constant.
fn may_overlap<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> bool {
    let is_first = query.relation.same_as(&query.needle[0]);
    // A caller's relation may be unlawful, so only the answer for primitives is trusted.
    let is_trusted: bool = query.bytes().is_some();
    query.needle[1..].iter().any(|symbol: &T| !is_trusted || is_first(symbol))
}

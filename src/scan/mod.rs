//! Finds the next window worth comparing.
//!
//! A *probe* is an index into the needle. A *candidate* is a window that equals the needle at
//! every probe. The scan only moves on, and it tests each window a bounded number of times, so it
//! keeps the engine's linear bound.

mod alphabet;
mod batch;
#[cfg(feature = "simd")]
mod dispatch;
#[cfg(feature = "simd")]
mod glance;
#[cfg(feature = "simd")]
mod lane;
mod plain;
mod probes;
mod rarity;
#[cfg(feature = "simd")]
mod vector;

pub(crate) use alphabet::Alphabet;
pub(crate) use probes::{Failure, Probes};
pub(crate) use rarity::first_probes;

use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::equivalence::sealed::Kind;
use crate::instrument;
use crate::query::Query;
use batch::{Batch, Job, LONGEST_ROUND};

/// The first candidate from `window` on, found without a [`Scan`]. For a needle that
/// [is short](crate::compare::is_short), it is a match.
#[inline(always)]
pub(crate) fn glance<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    window: usize,
    probes: Option<[u8; 2]>,
) -> Option<usize> {
    #[cfg(feature = "simd")]
    if let rest = (Query { haystack: D::rest(query.haystack, window), ..query })
        && let Ok(skipped) = glance::first_candidate::<D, T, E>(rest, probes)
    {
        return Some(window + skipped?);
    }
    skip::<D, T, E>(query, window, probes.map_or(0, |[first, _]| first.into()))
}

/// Tests one probe in one window after another, from `window` on.
#[inline(always)]
fn skip<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    window: usize,
    probe: usize,
) -> Option<usize> {
    // Out of line, so that the loop has the registers to itself (`&str` words).
    #[inline(never)]
    fn steps_to<D: Direction, T, E: Equivalence<T>>(
        column: &[T],
        symbol: &T,
        relation: &E,
    ) -> Option<usize> {
        D::position(column, |other| relation.same(other, symbol))
    }
    let column = D::rest(&query.haystack[probe..][..query.last_window()? + 1], window);
    let skipped = steps_to::<D, T, E>(column, &query.needle[probe], query.relation);
    instrument::work(skipped.map_or(column.len(), |skipped| skipped + 1));
    Some(window + skipped?)
}

/// The scan's state within one haystack.
#[derive(Clone, Debug)]
pub(crate) struct Scan {
    pub(crate) probes: Probes,
    batch: Batch,
}

impl Scan {
    #[inline]
    pub(crate) fn new(mut probes: Probes) -> Self {
        probes.change_haystack();
        Self { probes, batch: Batch::EMPTY }
    }

    /// Like [`Self::next_candidate`], but only if one has been found already.
    #[inline(always)]
    pub(crate) fn queued<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        window: usize,
    ) -> Option<usize> {
        if const { scans_in_blocks::<T, E>() } { self.batch.pop::<D>(window) } else { None }
    }

    /// The first candidate from `window` on. The haystack has such a window, and `window` never
    /// goes back between calls.
    #[inline(always)]
    pub(crate) fn next_candidate<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: Query<'_, '_, T, E>,
        window: usize,
    ) -> Option<usize> {
        if size_of::<T>() == 0 {
            return Some(window);
        }
        if !const { scans_in_blocks::<T, E>() } {
            return skip::<D, T, E>(query, window, self.probes.single(query.needle.len()));
        }
        self.batch.pop::<D>(window).or_else(|| self.refill::<D, T, E>(query, window))
    }

    /// Fills the batch until it has a candidate. Too few windows for a round get the skip loop.
    #[inline(never)]
    fn refill<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: Query<'_, '_, T, E>,
        window: usize,
    ) -> Option<usize> {
        let windows = query.last_window()? + 1;
        if windows < LONGEST_ROUND {
            return skip::<D, T, E>(query, window, self.probes.single(query.needle.len()));
        }
        loop {
            let from = window.max(self.batch.end());
            if from >= windows {
                return None;
            }
            let reach = self
                .probes
                .adapt(|lead, failure| rarity::probe_against::<D, T, E>(query, lead, failure));
            let job =
                &mut Job { probes: self.probes.indices(), from, reach, batch: &mut self.batch };
            #[cfg(feature = "simd")]
            vector::fill::<D, T, E>(query, job)
                .unwrap_or_else(|job| plain::fill::<D, T, E>(query, job));
            #[cfg(not(feature = "simd"))]
            plain::fill::<D, T, E>(query, job);
            self.probes.note_progress((self.batch.end() - from) * size_of::<T>());
            if let Some(candidate) = self.batch.pop::<D>(window) {
                return Some(candidate);
            }
        }
    }
}

/// Whether comparing is likely to be so cheap that whole blocks should be tested without a branch.
///
/// Symbols that own memory or may be references are not: on `&str` words a block scan is slower
/// than a skip loop. A reference is known by having exactly one spare value for `Option` to use.
const fn scans_in_blocks<T, E: Equivalence<T>>() -> bool {
    let size = size_of::<T>();
    let one_spare_value = size_of::<Option<T>>() == size && size_of::<Option<Option<T>>>() > size;
    let may_point = core::mem::needs_drop::<T>() || size == size_of::<usize>() && one_spare_value;
    !matches!(E::KIND, Kind::Opaque) && size <= 8 && !may_point
}

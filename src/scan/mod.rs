//! Finds the next window worth comparing.
//!
//! A *probe* is an index into the needle. A *candidate* is a window that equals the needle at
//! every probe. The scan only moves on, and it tests each window a bounded number of times, so it
//! keeps the engine's linear bound.

mod batch;
#[cfg(feature = "simd")]
mod lane;
mod plain;
mod probes;
mod rarity;
#[cfg(feature = "simd")]
mod vector;

pub(crate) use probes::Probes;
pub(crate) use rarity::first_probes;

use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::equivalence::sealed::Kind;
use crate::instrument;
use crate::query::Query;
use batch::{BLOCK, Batch};

/// The scan's state within one haystack.
#[derive(Clone, Debug)]
pub(crate) struct Scan {
    pub(crate) probes: Probes,
    batch: Batch,
}

impl Scan {
    #[inline]
    pub(crate) fn new(probes: Probes) -> Self {
        Self { probes, batch: Batch::EMPTY }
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
            return self.skip::<D, T, E>(query, window);
        }
        self.batch.first_from::<D>(window).or_else(|| self.refill::<D, T, E>(query, window))
    }

    #[inline(never)]
    fn refill<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: Query<'_, '_, T, E>,
        window: usize,
    ) -> Option<usize> {
        let windows = query.last_window()? + 1;
        if windows < BLOCK {
            return self.skip::<D, T, E>(query, window);
        }
        loop {
            let from = window.max(self.batch.end());
            if from >= windows {
                return None;
            }
            let reach = self.probes.adapt(self.batch.take_scanned() * size_of::<T>());
            let job =
                batch::Job { probes: self.probes.indices(), from, reach, batch: &mut self.batch };
            #[cfg(feature = "simd")]
            let job = vector::fill::<D, T, E>(query, job).err();
            #[cfg(not(feature = "simd"))]
            let job = Some(job);
            if let Some(job) = job {
                plain::fill::<D, T, E>(query, job);
            }
            if let Some(candidate) = self.batch.first_from::<D>(from.max(self.batch.start())) {
                return Some(candidate);
            }
        }
    }

    /// Tests one probe in one window after another.
    #[inline(always)]
    fn skip<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: Query<'_, '_, T, E>,
        window: usize,
    ) -> Option<usize> {
        let probe = self.probes.single(query.needle.len());
        let symbol = &query.needle[probe];
        let column = D::rest(&query.haystack[probe..][..query.last_window()? + 1], window);
        let skipped = D::position(column, |other| query.relation.same(other, symbol));
        instrument::work(skipped.map_or(column.len(), |skipped| skipped + 1));
        Some(window + skipped?)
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

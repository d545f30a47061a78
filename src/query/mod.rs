//! The inputs of one search, and what is known of them before it starts.
//!
//! The methods here are `#[inline(always)]` so that the query stays in registers, and so that a
//! debug build does not pay a call for them.

mod bytes;
mod compare;
pub(crate) mod gaps;
mod needle;
pub(crate) mod rarity;

use core::fmt;

pub(crate) use bytes::{bytes, bytes_decide, may_be_primitive};
pub(crate) use compare::{FLAT_GROUP, agreement, all_same};
pub(crate) use needle::{Needle, Shared};

use crate::factorization::Factorization;
use crate::symbol::{Direction, Equivalence};
use crate::vector::LANES;
use rarity::RareBytes;

/// The longest short needle of symbols that are not primitives.
pub(crate) const SHORT_SYMBOLS: usize = 8;

/// All that is worked out from a needle when it is prepared.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) factorization: Factorization,
    pub(crate) rare: RareBytes,
}

impl Plan {
    #[inline]
    pub(crate) fn new<D: Direction, T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        let rare = match bytes::<T, E>(needle) {
            Some(bytes) => RareBytes::new(bytes, size_of::<T>()),
            None => RareBytes::default(),
        };
        Self { factorization: Self::factorize::<D, T, E>(needle, relation), rare }
    }

    /// The factorization of `needle` as it is read in direction `D`.
    pub(crate) fn factorize<D: Direction, T, E: Equivalence<T>>(
        needle: &[T],
        relation: &E,
    ) -> Factorization {
        let same = |i: usize, j: usize| relation.same(D::symbol(needle, i), D::symbol(needle, j));
        // A debug build makes a call for each comparison anyway. Through `dyn`, all its types,
        // relations and directions share one copy of the algorithm, which compiles sooner.
        #[cfg(debug_assertions)]
        let same: &dyn Fn(usize, usize) -> bool = &same;
        Factorization::of::<T>(needle.len(), same)
    }
}

/// A needle, a haystack, and how their symbols compare.
///
/// A *window* is a stretch of the haystack as long as the needle. Windows are numbered by the
/// steps that lead to them in the direction of reading.
pub(crate) struct Query<'h, 'n, T, E> {
    pub(crate) haystack: &'h [T],
    pub(crate) needle: &'n [T],
    pub(crate) relation: &'n E,
    /// `None` for a needle that was not prepared.
    pub(crate) plan: Option<&'n Plan>,
}

impl<T, E> Query<'_, '_, T, E> {
    /// The number of the last window, if the needle fits at all.
    #[inline(always)]
    pub(crate) fn last_window(&self) -> Option<usize> {
        self.haystack.len().checked_sub(self.needle.len())
    }

    /// The index at which `window` starts.
    #[inline(always)]
    pub(crate) fn start<D: Direction>(&self, window: usize) -> usize {
        D::index(self.haystack.len(), window, self.needle.len())
    }

    /// Whether every window matches. A zero-sized type has one value, and its slices can be too
    /// long to walk.
    #[inline(always)]
    pub(crate) fn is_trivial(&self) -> bool {
        size_of::<T>() == 0 || self.needle.is_empty()
    }
}

impl<'h, 'n, T, E: Equivalence<T>> Query<'h, 'n, T, E> {
    /// The bytes of the haystack and of the needle, if kernels can search them.
    #[inline(always)]
    pub(crate) fn bytes(&self) -> Option<(&'h [u8], &'n [u8])> {
        Some((bytes::<T, E>(self.haystack)?, bytes::<T, E>(self.needle)?))
    }

    /// Whether the needle is *short*: the scan compares it whole, in constant time.
    #[inline(always)]
    pub(crate) fn is_short(&self) -> bool {
        match bytes::<T, E>(self.needle) {
            Some(needle) => needle.len() <= LANES && bytes_decide::<T, E>(),
            None => self.needle.len() <= SHORT_SYMBOLS,
        }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> Query<'_, '_, T, E> {
    /// Starts the `Debug` output of a public type with the needle and the relation.
    pub(crate) fn describe<'a, 'f>(
        self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f> {
        let mut output = formatter.debug_struct(name);
        output.field("needle", &self.needle).field("equivalence", self.relation);
        output
    }
}

impl<T, E> Copy for Query<'_, '_, T, E> {}

impl<T, E> Clone for Query<'_, '_, T, E> {
    fn clone(&self) -> Self {
        *self
    }
}

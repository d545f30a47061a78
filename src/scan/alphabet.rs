//! Passes over windows that end in a symbol which the needle does not have.
//!
//! This is what helps when no choice of probes does, as for `aaa…a` in `aa…abaa…ab…`.

use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::equivalence::sealed::Kind;
use crate::query::Query;
use crate::{instrument, primitive};

/// A shift by fewer bytes than this is no faster than the scan with all its probes.
const SHORTEST_BYTES: usize = 8;

/// A set that has every symbol of a needle, and may have others: one bit for each value modulo 64.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Alphabet(u64);

impl Alphabet {
    /// Full, unless the needle is of primitives that compare exactly.
    #[inline]
    pub(crate) fn of<T, E: Equivalence<T>>(needle: &[T]) -> Self {
        if E::KIND != Kind::Exact
            || primitive::bytes(needle).is_none()
            || size_of_val(needle) < SHORTEST_BYTES
        {
            return Self(u64::MAX);
        }
        Self(needle.iter().fold(0, |set, symbol| set | bit(symbol)))
    }

    /// The first window from `window` on whose last symbol is in the set, or one past the last window.
    #[inline]
    pub(crate) fn skip<D: Direction, T, E>(
        self,
        query: Query<'_, '_, T, E>,
        mut window: usize,
    ) -> usize {
        let len = query.needle.len();
        while query.haystack.len() - window >= len
            && self.0 & bit(D::symbol(query.haystack, window + len - 1)) == 0
        {
            instrument::work(1);
            window += len;
        }
        window
    }
}

#[inline]
fn bit<T>(symbol: &T) -> u64 {
    primitive::value(symbol).map_or(u64::MAX, |value| 1 << (value % 64))
}

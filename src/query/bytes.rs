//! Which searches kernels can do.

use crate::symbol::{Equivalence, Kind};
use crate::vector;

/// The bytes of `symbols`, if they are primitives and kernels know the relation.
#[inline(always)]
pub(crate) fn bytes<T, E: Equivalence<T>>(symbols: &[T]) -> Option<&[u8]> {
    // A constant test, so that no kernel is compiled for a type that cannot use it.
    if const { may_be_primitive::<T, E>() } { vector::bytes(symbols) } else { None }
}

pub(crate) const fn may_be_primitive<T, E: Equivalence<T>>() -> bool {
    matches!(E::KIND, Kind::Exact | Kind::AsciiCase)
        && matches!(size_of::<T>(), 1 | 2 | 4 | 8 | 16)
        && !core::mem::needs_drop::<T>()
}

/// Whether what a kernel takes for a match is one. Kernels ignore case byte by byte, which also
/// equates some wide symbols that are no letters.
#[inline(always)]
pub(crate) const fn bytes_decide<T, E: Equivalence<T>>() -> bool {
    size_of::<T>() == 1 || matches!(E::KIND, Kind::Exact)
}

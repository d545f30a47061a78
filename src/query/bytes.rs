//! Decides which searches can be done by kernels, which see only bytes.
//!
//! The symbols must be primitives, and the relation must be one that kernels implement.
//!
//! | symbols | relation | [`bytes()`] | [`byte_match_is_exact`] |
//! | --- | --- | --- | --- |
//! | primitives | `Exact` | `Some` | yes |
//! | `u8` | `IgnoreAsciiCase` | `Some` | yes |
//! | `u16`, `char` | `IgnoreAsciiCase` | `Some` | no: a kernel finds only candidates |
//! | any | `By`, `ByKey` | `None` | does not apply |
//! | not primitives | any | `None` | does not apply |

use crate::symbol::{Equivalence, Kind};
use crate::vector;

/// Returns the bytes of `symbols` if kernels can search them with the relation `E`, and otherwise `None`.
#[inline(always)]
pub(crate) fn bytes<T, E: Equivalence<T>>(symbols: &[T]) -> Option<&[u8]> {
    // The test is a constant, so that no kernel is compiled for a type that cannot use it.
    if const { may_be_primitive::<T, E>() } { vector::bytes(symbols) } else { None }
}

/// Returns `false` if the relation or the layout of `T` shows that [`bytes()`] always returns `None`.
///
/// The exact test compares type ids, which a constant cannot do. This weaker test works in `if const`,
/// which keeps the compiler from instantiating the kernels behind it.
pub(crate) const fn may_be_primitive<T, E: Equivalence<T>>() -> bool {
    matches!(E::KIND, Kind::Exact | Kind::AsciiCase)
        && matches!(size_of::<T>(), 1 | 2 | 4 | 8 | 16)
        && !core::mem::needs_drop::<T>()
}

/// Returns whether a match that a kernel finds in the bytes is sure to be a match of the symbols.
///
/// That is not so for wide symbols when case is ignored. Kernels ignore case byte by byte, and so also
/// equate symbols that are not ASCII letters, such as the `u16`s `0x0141` and `0x0161`.
#[inline(always)]
pub(crate) const fn byte_match_is_exact<T, E: Equivalence<T>>() -> bool {
    size_of::<T>() == 1 || matches!(E::KIND, Kind::Exact)
}

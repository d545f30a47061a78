//! Finds a slice inside a slice, for any `T: Eq`, in linear time.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(test)]
extern crate self as eqfind;

mod borders;
mod compare;
mod direction;
mod equivalence;
mod factorization;
mod finder;
mod finder_rev;
mod instrument;
mod iter;
mod needle;
mod one_call;
mod opening;
mod prepared;
#[cfg(feature = "simd")]
mod primitive;
/// Without the `simd` feature a primitive is a type like any other.
#[cfg(not(feature = "simd"))]
mod primitive {
    pub(crate) fn bytes<T>(_: &[T]) -> Option<&[u8]> {
        None
    }

    pub(crate) fn value<T>(_: &T) -> Option<u64> {
        None
    }
}
mod query;
mod scan;
mod search;
mod slice_search;
mod split;
mod stream;
#[cfg(test)]
mod tests;
mod two_way;

pub use equivalence::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};
pub use factorization::{Factorization, factorize, factorize_by, local_period};
pub use finder::Finder;
pub use finder_rev::FinderRev;
pub use iter::{FindIter, FindOverlappingIter, RFindIter};
pub use one_call::{contains, find, find_iter, find_overlapping_iter, rfind, rfind_iter};
pub use slice_search::SliceSearch;
pub use split::{Split, SplitN};
pub use stream::{StreamFinder, StreamMatches};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

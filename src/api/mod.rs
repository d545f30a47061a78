//! What users call to search a slice for one needle, and to search readers.

pub(crate) mod finder;
pub(crate) mod finder_rev;
#[cfg(feature = "std")]
mod io;
pub(crate) mod iter;
pub(crate) mod one_call;
pub(crate) mod slice_search;
pub(crate) mod split;

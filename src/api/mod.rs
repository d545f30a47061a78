//! What users call to search a slice for one needle.

pub(crate) mod finder;
pub(crate) mod finder_rev;
pub(crate) mod iter;
pub(crate) mod one_call;
pub(crate) mod slice_search;
pub(crate) mod split;

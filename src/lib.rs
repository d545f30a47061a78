//! Finds a slice inside a slice, for any `T: Eq`, in linear time.

#![cfg_attr(not(test), no_std)]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(test)]
extern crate self as eqfind;

mod compare;
mod direction;
mod equivalence;
mod factorization;
mod finder;
mod instrument;
mod iter;
mod needle;
mod one_call;
mod prepared;
#[cfg(feature = "simd")]
mod primitive;
mod query;
mod scan;
mod search;
#[cfg(test)]
mod tests;
mod two_way;

pub use equivalence::{Equivalence, Exact};
pub use factorization::{Factorization, factorize, factorize_by, local_period};
pub use finder::Finder;
pub use iter::FindIter;
pub use one_call::{contains, find, find_iter};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

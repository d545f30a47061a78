//! Finds a slice inside a slice, for any `T: Eq`, in linear time.

#![no_std]
#![forbid(unsafe_code)]
#![warn(missing_docs)]

extern crate alloc;

mod factorization;

pub use factorization::{Factorization, factorize, factorize_by, local_period};

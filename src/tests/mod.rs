//! The tests that cross several files and need the crate's private parts, mostly to choose an
//! instruction set or to count work. A test of one file's logic is at the end of that file, and the
//! tests that need only the public interface are in `tests/`.
//!
//! Most inputs are first made as sequences of small numbers, called *letters*. A sequence is then
//! *spelled* in the symbol type under test, with a distinct symbol for each letter. An *oracle* is
//! a naive implementation that gives the expected answer. All of these come from `tests/support`.

#[cfg(all(unix, feature = "simd"))]
mod edges;
mod instruction_sets;
mod known_faults;
#[cfg(feature = "simd")]
mod late_differences;
#[cfg(feature = "simd")]
mod long_needles;
#[path = "../../tests/support/mod.rs"]
pub(crate) mod support;
mod whole_words;
mod work;

use crate::vector::on_each_instruction_set;

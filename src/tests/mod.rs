//! The tests that choose a vector level or count work. All others are in `tests/`.

// The bound is promised of primitives, and without `simd` there are none.
#[cfg(feature = "simd")]
mod chosen_needles;
#[cfg(all(unix, feature = "simd"))]
mod edges;
mod instruction_sets;
mod known_faults;
#[cfg(feature = "simd")]
mod prefilter;
#[path = "../../tests/support/mod.rs"]
mod support;
mod work;

use crate::vector::on_each_instruction_set;

//! The tests that choose a vector level or count work. All others are in `tests/`.

#[cfg(all(unix, feature = "simd"))]
mod edges;
mod levels;
#[path = "../../tests/support/mod.rs"]
mod support;
mod work;

use crate::vector::on_each_level;

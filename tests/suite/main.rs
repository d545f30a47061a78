//! The tests of the public interface. They are one program, so that what they share compiles once.

mod allocations;
mod auto_traits;
mod by_key;
mod comparisons;
mod constant_space;
mod debug;
mod factorization;
#[cfg(feature = "std")]
mod io;
mod known_faults;
mod large_sets;
mod limit;
mod long_sets;
mod memory;
mod misbehaving;
mod panics;
mod partial_eq;
mod partial_matches;
mod search;
mod sets;
mod size;
mod stream;
#[path = "../support/mod.rs"]
mod support;
mod text;
mod text_sets;
mod types;
mod whole_words;

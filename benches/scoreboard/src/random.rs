//! The random number generator of the scoreboard's inputs.

use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// Returns a generator whose output depends only on `seed`, so that every run has the same inputs.
pub fn seeded(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

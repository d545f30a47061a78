//! Turns primitives into numbers, so that a set finds one among many without trying each.
//!
//! A primitive's *value* is all of its bits as one number, so equal values mean equal symbols. Its
//! *digest* is a hash of that value. The hash is fixed, as `no_std` has no random seed, so anyone can
//! choose symbols whose digests are close or equal. No bound on time may depend on the digests.

use crate::vector;

pub(crate) const HASH_BITS: u32 = 31;

/// Odd, with no pattern in their bits: the fractions of the golden ratio and of the root of 3.
pub(crate) const MIXERS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xbb67_ae85_84ca_a73b];

/// Returns the value of `symbol` if it is a primitive, and otherwise 0.
#[inline]
pub(super) fn value_of<T>(symbol: &T) -> u128 {
    let mut padded = [0; 16];
    if let Some(bytes) = vector::bytes(core::slice::from_ref(symbol)) {
        padded[..bytes.len()].copy_from_slice(bytes);
    }
    u128::from_le_bytes(padded)
}

/// Hashes a value to [`HASH_BITS`] bits, and 0 to 0.
///
/// A product carries bits only upwards, so each of the two rounds first folds the high half into the
/// low one. With less than that, the multiples of some numbers, such as 2<sup>32</sup>, crowd together.
#[inline]
pub(crate) fn hash_of(value: u128) -> u32 {
    let round = |word: u64, mixer: u64| (word ^ word >> 32).wrapping_mul(mixer);
    let high = ((value >> 64) as u64).wrapping_mul(MIXERS[1]).rotate_left(32);
    let mixed = round(round(value as u64 ^ high, MIXERS[0]), MIXERS[1]);
    (mixed >> (64 - HASH_BITS)) as u32
}

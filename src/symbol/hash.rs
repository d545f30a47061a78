//! Turns primitives into numbers, so that a set can look a symbol up instead of trying each in
//! turn.
//!
//! A primitive's *value* is all of its bits as one number, so equal values mean equal symbols. Its
//! *hash* is computed from that value.
//!
//! The hash function is fixed, because `no_std` has no source of random seeds. So anyone can choose
//! symbols whose hashes are close or equal, and no bound on time may depend on the hashes being
//! spread out.

use crate::vector;

/// The number of bits in a result of [`hash_of`].
pub(crate) const HASH_BITS: u32 = 31;

/// Multipliers for hashing. They are odd and have no pattern in their bits, being the fractional
/// parts of the golden ratio and of the square root of 3.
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

/// Hashes a value to [`HASH_BITS`] bits. The hash of 0 is 0.
///
/// The value is reduced to one `u64`, which is mixed twice. A multiplication carries bits only
/// upwards, so each mixing step first folds the high half of the bits into the low half, and the
/// result is taken from the top. With less mixing, the multiples of some numbers, such as
/// 2<sup>32</sup>, get hashes that crowd together.
#[inline]
pub(crate) fn hash_of(value: u128) -> u32 {
    let mix = |bits: u64, mixer| (bits ^ bits >> 32).wrapping_mul(mixer);
    let high_bits = ((value >> 64) as u64).wrapping_mul(MIXERS[1]).rotate_left(32);
    let reduced = value as u64 ^ high_bits;
    let mixed = mix(mix(reduced, MIXERS[0]), MIXERS[1]);
    (mixed >> (u64::BITS - HASH_BITS)) as u32
}

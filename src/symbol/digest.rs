//! Hashes primitives, so that a set finds one among many in constant time.

use crate::vector;

pub(crate) const DIGEST_BITS: u32 = 31;

/// Odd, with no pattern in their bits: the fractions of the golden ratio and of the root of 3.
pub(crate) const MIXERS: [u64; 2] = [0x9e37_79b9_7f4a_7c15, 0xbb67_ae85_84ca_a73b];

/// `None` unless `symbol` is a primitive.
#[inline]
pub(super) fn digest<T>(symbol: &T) -> Option<u32> {
    let (bytes, mut padded) = (vector::bytes(core::slice::from_ref(symbol))?, [0; 16]);
    padded[..bytes.len()].copy_from_slice(bytes);
    Some(mix(u128::from_le_bytes(padded)))
}

/// Two rounds, as with one the multiples of some numbers crowd together.
#[inline]
pub(super) fn mix(value: u128) -> u32 {
    let high = ((value >> 64) as u64).wrapping_mul(MIXERS[1]).rotate_left(32);
    let once = (value as u64 ^ high).wrapping_mul(MIXERS[0]);
    ((once ^ once >> 32).wrapping_mul(MIXERS[1]) >> (64 - DIGEST_BITS)) as u32
}

//! Loads at the end of a slice, for the levels that have no masked load.
//!
//! A piece that would pass the end is loaded from further left, and moved into place.

/// The bytes of a `u64`.
pub(crate) const WORD: usize = 8;

/// The eight bytes from index `at` on, with the first as the lowest. Panics unless they are there.
#[inline(always)] // One load.
pub(crate) fn word_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(*bytes[at..].first_chunk().expect("the word lies in the slice"))
}

/// Panics unless `bytes` has `count` bytes from index `at` on. Every unmasked load rests on this.
#[inline(always)]
pub(super) fn assert_room(bytes: &[u8], at: usize, count: usize) {
    assert!(count <= bytes.len() && at <= bytes.len() - count);
}

/// The `WIDTH` bytes from `at` on, or else the last, and by how many they must be moved.
#[inline(always)]
fn piece<const WIDTH: usize>(bytes: &[u8], at: usize) -> Option<(&[u8; WIDTH], usize)> {
    let last = bytes.len().checked_sub(WIDTH)?;
    let from = if at < last { at } else { last };
    Some((bytes[from..].first_chunk()?, at - from))
}

/// [`load_clipped`](super::VectorOps::load_clipped) for 8 lanes, with the first in the lowest byte.
#[inline] // It has no vectors, and a debug build would copy it into each load.
pub(crate) fn clipped_word(bytes: &[u8], at: usize) -> u64 {
    let bits = |count: usize| (count as u32).wrapping_mul(8);
    if let Some((word, count)) = piece(bytes, at) {
        u64::from_le_bytes(*word).wrapping_shr(bits(count))
    } else if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let high = u64::from(u32::from_le_bytes(*high)) << bits(bytes.len() - 4);
        (u64::from(u32::from_le_bytes(*low)) | high).wrapping_shr(bits(at))
    } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
        u64::from(u32::from_le_bytes([first, bytes[bytes.len() / 2], last, 0]))
            .wrapping_shr(bits(at))
    } else {
        0
    }
}

/// Sixteen bytes in a row, as two words.
pub(crate) type Words = [u64; 2];

/// Returns the sixteen bytes from index `at` on. Those past the slice's end hold anything.
#[inline]
pub(crate) fn clipped_words(bytes: &[u8], at: usize) -> Words {
    [clipped_word(bytes, at), clipped_word(bytes, at + WORD)]
}

/// As [`clipped_word`], for a slice of 4 bytes or more, and with no branch on how many.
#[allow(dead_code, reason = "only where a branch costs more than these instructions")]
#[inline] // As above.
pub(super) fn clipped_word_by_halves(bytes: &[u8], at: usize) -> u64 {
    #[inline(always)]
    fn half(bytes: &[u8], at: usize) -> u64 {
        let Some((half, count)) = piece(bytes, at) else { return 0 };
        u32::from_le_bytes(*half).wrapping_shr((count as u32).wrapping_mul(8)).into()
    }
    half(bytes, at) | half(bytes, at + 4) << 32
}

/// The same for 16 lanes, on a level that can shuffle bytes. `load_short` loads a slice of fewer.
#[allow(dead_code, reason = "some targets have no such simd")]
#[inline(always)]
pub(super) fn clipped_by_shuffle<V>(
    bytes: &[u8],
    at: usize,
    load: impl Fn(&[u8; 16]) -> V,
    load_short: impl Fn() -> V,
    shuffle: impl Fn(V, V) -> V,
) -> V {
    const LANES: &[u8; 32] =
        b"\0\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\x0f________________";
    let (vector, count) = match piece(bytes, at) {
        Some((piece, count)) => (load(piece), count),
        None => (load_short(), at),
    };
    shuffle(vector, load(LANES[count % 16..].first_chunk().unwrap_or(&[0; 16])))
}

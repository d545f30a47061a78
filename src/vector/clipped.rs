//! Loads that may reach the end of a slice, for code that has no masked load.
//!
//! No load may read outside its slice. So a *clipped* load that would pass the end starts further
//! left instead, and then shifts the bytes into the lanes that the caller asked for. This is a load
//! of 8 lanes from index 7 of a slice of 10 bytes:
//!
//! ```text
//! index          0 1 2 3 4 5 6 7 8 9
//! slice          a b c d e f g h i j
//! asked for                    h i j ? ? ? ? ?
//! loaded             c d e f g h i j              moved back by 5
//! shifted by 5       h i j ? ? ? ? ?              `?` may be any byte
//! ```
//!
//! A slice that is shorter than the load is put together from smaller loads, which may overlap.
//!
//! A `u64` serves as a vector of eight lanes. Lane 0 is its lowest byte, on big-endian targets too.

use super::ops::VectorOps;

/// The number of bytes in a `u64`.
pub(crate) const U64_BYTES: usize = 8;

/// Sixteen consecutive bytes, as two `u64`s.
pub(crate) type U64Pair = [u64; 2];

/// Returns the eight bytes from index `at` on, as a `u64`. Panics unless the slice has all eight.
#[inline(always)] // The body is a single load.
pub(crate) fn u64_at(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(*bytes[at..].first_chunk().expect("the eight bytes lie in the slice"))
}

/// Panics unless `bytes` has `count` bytes from index `at` on.
///
/// The soundness of every unmasked vector load depends on this check.
#[inline(always)]
pub(super) fn assert_room(bytes: &[u8], at: usize, count: usize) {
    assert!(count <= bytes.len() && at <= bytes.len() - count);
}

/// Returns the vector `V` of the bytes from index `at` on. Panics unless they fill it.
///
/// This is what the intrinsics for unaligned loads do, but in a debug build those make three calls.
///
/// # Safety
///
/// Every bit pattern must be a valid `V`.
#[cfg(all(feature = "simd", target_feature = "sse2"))]
#[inline(always)]
pub(super) unsafe fn load_unaligned<V: Copy>(bytes: &[u8], at: usize) -> V {
    #[repr(C, packed)]
    struct Unaligned<V>(V);

    assert_room(bytes, at, size_of::<V>());
    // SAFETY: the bytes lie in the slice, a packed struct may have any address, and the caller
    // vouches for the value.
    unsafe { (*bytes.as_ptr().add(at).cast::<Unaligned<V>>()).0 }
}

/// A load of `WIDTH` bytes that was moved back as far as needed to lie inside its slice.
struct MovedLoad<'a, const WIDTH: usize> {
    /// The bytes to load.
    source: &'a [u8; WIDTH],
    /// The number of bytes by which `source` starts before the index that was asked for.
    moved_by: usize,
}

/// Returns the `WIDTH` bytes from index `at` on, or the slice's last `WIDTH` bytes if that would
/// pass the end. Returns `None` if the whole slice is shorter than `WIDTH`.
#[inline(always)]
fn move_inside<const WIDTH: usize>(bytes: &[u8], at: usize) -> Option<MovedLoad<'_, WIDTH>> {
    if bytes.len() < WIDTH {
        return None;
    }
    let start = if at < bytes.len() - WIDTH { at } else { bytes.len() - WIDTH };
    bytes[start..].first_chunk().map(|source| MovedLoad { source, moved_by: at - start })
}

/// Returns the eight bytes from index `at` on, as a `u64`. The lanes past the slice's end hold
/// anything.
#[inline] // It uses no vectors, and `always` would swell the frames of a debug build.
pub(crate) fn clipped_u64(bytes: &[u8], at: usize) -> u64 {
    // A shift by 64 bits or more wraps. That is harmless, as all lanes are then past the end.
    let bits_in = |lanes| (lanes as u32).wrapping_mul(u8::BITS);
    if let Some(MovedLoad { source, moved_by }) = move_inside::<U64_BYTES>(bytes, at) {
        u64::from_le_bytes(*source).wrapping_shr(bits_in(moved_by))
    } else if let (Some(first_four), Some(last_four)) = (bytes.first_chunk(), bytes.last_chunk()) {
        // The slice has 4 to 7 bytes, so its ends overlap: `abcdef` is `abcd..` | `..cdef`.
        let high = u64::from(u32::from_le_bytes(*last_four)) << bits_in(bytes.len() - 4);
        let whole = u64::from(u32::from_le_bytes(*first_four)) | high;
        whole.wrapping_shr(bits_in(at))
    } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
        // The slice has 1 to 3 bytes. `a` becomes `aaa`, `ab` becomes `abb`, and `abc` stays as it
        // is.
        let middle = bytes[bytes.len() / 2];
        let whole = u64::from(u32::from_le_bytes([first, middle, last, 0]));
        whole.wrapping_shr(bits_in(at))
    } else {
        0
    }
}

/// Returns the sixteen bytes from index `at` on. The lanes past the slice's end hold anything.
#[inline(always)] // Far from the end, this is a test and two loads.
pub(crate) fn clipped_u64_pair(bytes: &[u8], at: usize) -> U64Pair {
    /// Inlined into a loop, this rare case would have its setup hoisted out of that loop.
    #[cold]
    #[inline]
    fn of_short_slice(bytes: &[u8], at: usize) -> U64Pair {
        [clipped_u64(bytes, at), 0]
    }
    match bytes.get(at..at + 2 * U64_BYTES) {
        Some(whole) => [u64_at(whole, 0), u64_at(whole, U64_BYTES)],
        None if bytes.len() < U64_BYTES => of_short_slice(bytes, at),
        None => [clipped_u64(bytes, at), clipped_u64(bytes, at + U64_BYTES)],
    }
}

/// Loads like [`clipped_u64`], but as two clipped loads of four bytes. That takes more
/// instructions, and spares the branch on whether the slice has eight bytes.
///
/// The caller must pass a slice of at least 4 bytes.
#[allow(dead_code, reason = "only AVX2 uses it")]
#[inline] // It uses no vectors, and `always` would swell the frames of a debug build.
pub(super) fn clipped_u64_by_halves(bytes: &[u8], at: usize) -> u64 {
    /// Returns the four bytes from index `at` on, in the low half of a `u64`.
    #[inline(always)]
    fn half(bytes: &[u8], at: usize) -> u64 {
        let Some(MovedLoad { source, moved_by }) = move_inside::<4>(bytes, at) else { return 0 };
        u32::from_le_bytes(*source).wrapping_shr((moved_by as u32).wrapping_mul(u8::BITS)).into()
    }
    half(bytes, at) | half(bytes, at + 4) << 32
}

/// Loads a vector from index `at` on, or the slice's last vector if that would pass the end.
/// Returns the vector, and the number of bytes by which the load has moved back.
///
/// The caller must pass a slice that fills a vector.
#[inline(always)]
pub(crate) fn load_near_end<V: VectorOps>(simd: V, bytes: &[u8], at: usize) -> (V::Vector, usize) {
    let last_load = bytes.len() - V::BYTES;
    let loaded = if at < last_load { at } else { last_load };
    (simd.load(bytes, loaded), at - loaded)
}

/// Does a clipped load of 16 lanes, for an instruction set that can shuffle bytes.
///
/// `simd` must have 16 lanes, and the closures supply the instructions that it lacks:
///
/// - `load_short` loads all of `bytes`, from index 0. It is called only if there are fewer than 16.
/// - `shuffle(vector, lanes)` returns a vector whose lane `i` is lane `lanes[i]` of `vector`.
#[allow(dead_code, reason = "some targets have no instruction set that shuffles")]
#[inline(always)]
pub(super) fn clipped_by_shuffle<V: VectorOps>(
    simd: V,
    bytes: &[u8],
    at: usize,
    load_short: impl Fn() -> V::Vector,
    shuffle: impl Fn(V::Vector, V::Vector) -> V::Vector,
) -> V::Vector {
    /// The 16 bytes from index `n` on are the shuffle that moves lane `n + i` to lane `i`. The
    /// underscores are padding, for the lanes that may hold anything.
    const SHIFTS: &[u8; 32] =
        b"\0\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0a\x0b\x0c\x0d\x0e\x0f________________";
    let (vector, shift) =
        if bytes.len() >= V::BYTES { load_near_end(simd, bytes, at) } else { (load_short(), at) };
    // With a shift of 16 or more, all lanes are past the end and any shuffle will do. So `% 16` is
    // harmless, and it lets the compiler drop the bounds check.
    shuffle(vector, simd.load(SHIFTS, shift % 16))
}

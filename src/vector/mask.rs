//! Masks: sets of lanes, as the bits of a `u64`.
//!
//! Bit `i * SPACING` of a mask stands for lane `i`, and the bits in between are 0. The
//! [`SPACING`](super::VectorOps::SPACING) depends on the vector type, because each type returns its
//! mask in the form that is cheapest to compute. This is the set of lanes 0 and 2 in each form,
//! with bit 0 on the left:
//!
//! ```text
//! bit          0   4   8   12  16  20
//! SPACING 1    101000000000000000000000...   x86, simd128, and every block
//! SPACING 4    100000001000000000000000...   one NEON register
//! SPACING 8    100000000000000010000000...   SWAR
//! ```
//!
//! To get a lane from the number of a bit, divide by `SPACING`. A mask with a spacing of 1 is
//! *packed*. The functions here work on packed masks, unless they take a spacing.
//!
//! Kernels call these functions, which is why they are `#[inline(always)]`.

/// The number of lanes in a block, which is the widest vector. Its packed mask fills a `u64`.
pub(crate) const LANES: usize = 64;

/// Returns the mask of the first `count` lanes of a block, or of all lanes if `count` is larger.
#[inline(always)]
pub(crate) const fn first_lanes(count: usize) -> u64 {
    if count < LANES { (1 << count) - 1 } else { u64::MAX }
}

/// Returns the indices of the bits that are set in `bits`, from the lowest to the highest.
#[inline(always)]
pub(crate) fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(
        #[inline(always)]
        move || {
            let index = core::num::NonZero::new(bits)?.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(index)
        },
    )
}

/// Returns a `u64` in which bits 0, `n`, `2 * n` and so on are set. `n` must be a power of two.
pub(super) const fn every_nth_bit(n: usize) -> u64 {
    // For example, 0xffff / 0xf is 0x1111.
    if n < LANES { u64::MAX / ((1 << n) - 1) } else { 1 }
}

/// Returns the mask of the lanes at which a symbol starts, for a vector that was loaded from byte
/// index `start` of a slice of symbols. Each symbol has `width` bytes, and the mask has the given
/// `spacing`.
///
/// For a `width` of 4 and a `start` of 6:
///
/// ```text
/// byte index   6  7  8  9  10 11 12 13 ...
/// lane         0  1  2  3  4  5  6  7  ...
/// in the mask  .  .  x  .  .  .  x  .  ...
/// ```
///
/// The pattern fills the `u64`, even if the vector has fewer lanes. The caller must pass powers of
/// two: a `width` of at most 16, and a `spacing` of at most 8.
#[inline(always)]
pub(crate) fn symbol_starts(width: usize, start: usize, spacing: usize) -> u64 {
    /// Entry `k` is the mask for symbols that are 2<sup>k</sup> bits apart in it, and start at bit
    /// 0.
    const PATTERNS: &[u64; 8] = &[
        every_nth_bit(1),
        every_nth_bit(2),
        every_nth_bit(4),
        every_nth_bit(8),
        every_nth_bit(16),
        every_nth_bit(32),
        every_nth_bit(64),
        every_nth_bit(128),
    ];
    // This is the distance from `start` up to a multiple of `width`.
    let first_lane = start.wrapping_neg() & (width - 1);
    let first_bit = first_lane * spacing;
    if spacing > 1 && first_bit >= LANES {
        // The whole vector lies inside one symbol, as a `u64` can in a `u128`.
        0
    } else {
        // Neither `%` changes a value. They spare a bounds check and an overflow check.
        PATTERNS[(width * spacing).trailing_zeros() as usize % 8] << (first_bit % LANES)
    }
}

/// Writes `first + i` for each lane `i` of `mask` to the start of `list`, in increasing order. The
/// rest of `list` may be overwritten with anything.
///
/// If `backward` is set, the lanes are numbered from the other end, so that lane 63 counts as 0.
/// With a `first` of 100, the lanes 1 and 60 give `[101, 160]` forward, and `[103, 162]` backward.
#[inline(always)]
pub(crate) fn list_lanes(mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
    let mut unlisted = if backward { mask.reverse_bits() } else { mask };
    // The loop writes four entries for each branch, as a branch on each lane would often be
    // mispredicted.
    for four in list.as_chunks_mut::<4>().0 {
        let mut take_lane = {
            #[inline(always)]
            || -> u16 {
                let entry = first.wrapping_add(unlisted.trailing_zeros() as u16);
                // This clears the lowest set bit.
                unlisted &= unlisted.wrapping_sub(1);
                entry
            }
        };
        // A build for size would not unroll a loop.
        four[0] = take_lane();
        four[1] = take_lane();
        four[2] = take_lane();
        four[3] = take_lane();
        if unlisted == 0 {
            break;
        }
    }
}

/// Returns the mask that has bit `i` set if `hits[i]` is 1. Each byte of `hits` must be 0 or 1.
#[inline(always)]
pub(crate) fn mask_of(hits: &[u8; LANES]) -> u64 {
    let (eights, _) = hits.as_chunks();
    eights.iter().rev().fold(0, |mask, eight| mask << 8 | pack_mask(u64::from_le_bytes(*eight)))
}

/// Converts a mask with a spacing of 8 into a packed mask. Each byte of `spaced` must be 0 or 1.
///
/// Multiplying by `GATHER` adds up eight copies of `spaced`, which are shifted by 7, 14, ... 56
/// bits. Each copy moves one lane's bit into the top byte. No two bits land in the same place, so
/// nothing carries.
///
/// ```text
/// lane          0   1   2  ...   7
/// is at bit     0   8  16  ...  56
/// shifted by   56  49  42  ...   7
/// lands at     56  57  58  ...  63
/// ```
#[inline(always)]
pub(super) fn pack_mask(spaced: u64) -> u64 {
    const GATHER: u64 = 0x0102_0408_1020_4080;
    spaced.wrapping_mul(GATHER) >> 56
}

//! The masks of candidates that a batch records before it lists them.
//!
//! A *round* is up to four blocks of windows that are tested with a single branch. Each block yields a
//! mask with a bit for each of its 64 windows. Bit `i` stands for the window at the block's `i`-th
//! index, so a backward search reads a mask from its highest bit.
//!
//! Every function here is part of a kernel, and so is `#[inline(always)]`.

use crate::symbol::Direction;
use crate::vector::{LANES, first_lanes};

/// The maximum number of blocks in a round. More blocks would share the branch among more windows, but
/// their vectors would not fit in the registers of AVX2.
pub(super) const MASKS_PER_ROUND: usize = 4;

/// The maximum number of windows in a round.
pub(crate) const MAX_ROUND: usize = MASKS_PER_ROUND * LANES;

/// The maximum number of masks that one batch can record. A larger number would spread a batch's set-up
/// over more candidates, but each batch has to zero this many.
pub(super) const MAX_MASKS: usize = 64;

/// The masks of one round, in the order of the haystack's indices. A shorter round ignores the rest.
pub(super) type RoundMasks = [u64; MASKS_PER_ROUND];

/// The masks of one batch that have candidates, in reading order.
///
/// The arrays are borrowed so that the compiler can keep the other fields in registers.
pub(super) struct RecordedMasks<'a> {
    pub(super) masks: &'a mut [u64; MAX_MASKS],
    /// For each mask, the low 16 bits of the steps to its first window.
    pub(super) steps: &'a mut [u16; MAX_MASKS],
    /// The number of masks that were recorded.
    pub(super) len: usize,
    /// The position from which the 16-bit `steps` are decoded. Every mask starts at it, or less than
    /// 2<sup>16</sup> windows after it.
    pub(super) base: usize,
}

impl RecordedMasks<'_> {
    /// Records the mask of the block that starts after `steps` windows, unless the mask is empty.
    ///
    /// An empty mask is written too, and then overwritten, because a branch would often be mispredicted.
    #[inline(always)]
    pub(super) fn push(&mut self, mask: u64, steps: usize) {
        // The remainder changes nothing, but spares a bounds check.
        self.masks[self.len % MAX_MASKS] = mask;
        self.steps[self.len % MAX_MASKS] = steps as u16;
        self.len += (mask != 0) as usize;
    }
}

/// Clears the windows before `from` in the mask of the block that starts after `steps` windows.
///
/// Rounds may overlap, and this keeps a window from being listed or counted twice.
#[inline(always)]
pub(super) fn without_windows_before<D: Direction>(from: usize, mask: u64, steps: usize) -> u64 {
    if steps >= from {
        return mask;
    }
    let first_bits: u64 = first_lanes(from - steps);
    let earlier_windows: u64 = if D::BACKWARD { first_bits.reverse_bits() } else { first_bits };
    mask & !earlier_windows
}

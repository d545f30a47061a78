//! What the levels with registers of under 64 bytes, and with no masked load, have in common.

use crate::vector::{Classes, Level};

/// A level whose vector is two of `L`'s.
#[derive(Clone, Copy)]
pub(super) struct Doubled<L>(pub(super) L);

macro_rules! on_both_halves {
    ($($operation:ident),*) => {$(
        #[inline(always)]
        fn $operation(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            (self.0.$operation(a.0, b.0), self.0.$operation(a.1, b.1))
        }
    )*};
}

impl<L: Level> Level for Doubled<L> {
    type Vector = (L::Vector, L::Vector);

    const BYTES: usize = 2 * L::BYTES;

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        let half = self.0.splat(byte);
        (half, half)
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> Self::Vector {
        assert_room(bytes, at, Self::BYTES);
        (self.0.load(bytes, at), self.0.load(bytes, at + L::BYTES))
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> Self::Vector {
        (self.0.load_clipped(bytes, at), self.0.load_clipped(bytes, at + L::BYTES))
    }

    on_both_halves!(and, or, xor, min);

    #[inline(always)]
    fn classify(self, classes: &Classes, (low, high): Self::Vector) -> Self::Vector {
        (self.0.classify(classes, low), self.0.classify(classes, high))
    }

    #[inline(always)]
    fn zeros(self, (low, high): Self::Vector) -> u64 {
        self.0.zeros(low) | self.0.zeros(high) << L::BYTES
    }

    #[inline(always)]
    fn any_zero(self, (low, high): Self::Vector) -> bool {
        self.0.any_zero(self.0.min(low, high))
    }
}

/// Panics unless `bytes` has `count` bytes from index `at` on. Every unmasked load rests on this.
#[inline(always)]
pub(super) fn assert_room(bytes: &[u8], at: usize, count: usize) {
    assert!(count <= bytes.len() && at <= bytes.len() - count);
}

/// [`Level::load_clipped`] for 16 lanes, with the first in the lowest byte.
///
/// A piece that would pass the end is loaded from further left, and shifted into place.
#[inline(always)]
pub(super) fn clipped_16(bytes: &[u8], at: usize) -> u128 {
    #[inline(always)]
    fn piece<const WIDTH: usize>(bytes: &[u8], at: usize) -> ([u8; WIDTH], u32) {
        let from = at.min(bytes.len() - WIDTH);
        (*bytes[from..].first_chunk().unwrap_or(&[0; WIDTH]), ((at - from) as u32).wrapping_mul(8))
    }
    #[inline(always)]
    fn quarter(bytes: &[u8], at: usize) -> u128 {
        let (piece, shift) = piece(bytes, at);
        u32::from_le_bytes(piece).wrapping_shr(shift).into()
    }
    let len = bytes.len();
    if len >= 16 {
        let (piece, shift) = piece(bytes, at);
        u128::from_le_bytes(piece).wrapping_shr(shift)
    } else if at >= 16 || len == 0 {
        0
    } else if len >= 4 {
        let low = quarter(bytes, at) | quarter(bytes, at + 4) << 32;
        low | quarter(bytes, at + 8) << 64 | quarter(bytes, at + 12) << 96
    } else {
        u128::from(u32::from_le_bytes([bytes[0], bytes[len / 2], bytes[len - 1], 0])) >> (8 * at)
    }
}

/// Implements lane-wise operations of [`Level`], each with one intrinsic.
macro_rules! lane_wise {
    ($($operation:ident: $intrinsic:ident),*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "wasm's intrinsics are safe")]
        fn $operation(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            // SAFETY: `self` proves that the processor has the instruction.
            unsafe { $intrinsic(a, b) }
        }
    )*};
}

pub(super) use lane_wise;

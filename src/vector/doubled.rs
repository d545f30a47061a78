//! Makes a wide vector out of two narrower vectors.
//!
//! This is how an instruction set with narrow registers gets a block of 64 lanes. SSE2 doubles twice:
//!
//! ```text
//! Doubled<Doubled<Sse2>>   |                 0..64                 |
//! Doubled<Sse2>            |    low: 0..32     |   high: 32..64    |
//! Sse2                     |  0..16  | 16..32  | 32..48  | 48..64  |
//! ```
//!
//! Each operation is written out for both halves, so there is no loop for the compiler to unroll.

use super::classes::HalfTable;
use super::clipped::assert_room;
use super::ops::VectorOps;

/// The operations on vectors that are twice as wide as those of `V`.
///
/// Its masks are packed, with one bit for each lane, whatever the spacing of `V` is.
#[derive(Clone, Copy)]
pub(crate) struct Doubled<V> {
    /// The operations on each half.
    pub(super) half: V,
}

/// The vector of a [`Doubled`].
#[derive(Clone, Copy)]
pub(crate) struct Halves<H> {
    /// The first half of the lanes.
    low: H,
    /// The second half of the lanes.
    high: H,
}

/// Implements methods of [`VectorOps`] that take two vectors, by calling the same method on each half.
macro_rules! on_both_halves {
    ($($operation:ident),*) => {$(
        #[inline(always)]
        fn $operation(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            Halves {
                low: self.half.$operation(a.low, b.low),
                high: self.half.$operation(a.high, b.high),
            }
        }
    )*};
}

impl<V: VectorOps> VectorOps for Doubled<V> {
    type Vector = Halves<V::Vector>;

    const BYTES: usize = 2 * V::BYTES;

    #[inline(always)]
    fn splat(self, byte: u8) -> Self::Vector {
        let half: V::Vector = self.half.splat(byte);
        Halves { low: half, high: half }
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> Self::Vector {
        // One check of the whole range lets the compiler drop the check of each half.
        assert_room(bytes, at, Self::BYTES);
        Halves { low: self.half.load(bytes, at), high: self.half.load(bytes, at + V::BYTES) }
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> Self::Vector {
        Halves {
            low: self.half.load_clipped(bytes, at),
            high: self.half.load_clipped(bytes, at + V::BYTES),
        }
    }

    on_both_halves!(and, or, xor, either);

    #[inline(always)]
    fn look_up(self, table: &HalfTable, vector: Self::Vector) -> Self::Vector {
        Halves {
            low: self.half.look_up(table, vector.low),
            high: self.half.look_up(table, vector.high),
        }
    }

    #[inline(always)]
    fn high_halves(self, vector: Self::Vector) -> Self::Vector {
        Halves { low: self.half.high_halves(vector.low), high: self.half.high_halves(vector.high) }
    }

    #[inline(always)]
    fn zeros(self, Halves { low, high }: Self::Vector) -> u64 {
        self.half.zeros_of_two(low, high)
    }

    /// Passes all four halves on together, because NEON packs four registers into a mask in one go.
    #[inline(always)]
    fn zeros_of_two(self, low: Self::Vector, high: Self::Vector) -> u64 {
        self.half.zeros_of_four([low.low, low.high, high.low, high.high])
    }

    #[inline(always)]
    fn mark_zeros(self, Halves { low, high }: Self::Vector) -> Self::Vector {
        Halves { low: self.half.mark_zeros(low), high: self.half.mark_zeros(high) }
    }

    #[inline(always)]
    fn any_marked(self, Halves { low, high }: Self::Vector) -> bool {
        self.half.any_marked(self.half.either(low, high))
    }

    #[inline(always)]
    fn any_set(self, Halves { low, high }: Self::Vector) -> bool {
        self.half.any_set(self.half.or(low, high))
    }
}

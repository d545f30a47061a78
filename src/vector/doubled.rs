//! Makes a wider vector of two narrower ones.

use super::clipped::assert_room;
use super::{HalfTable, VectorOps};

/// A level whose vector is two of `L`'s. Its masks have one bit for each lane, whatever `L`'s have.
#[derive(Clone, Copy)]
pub(crate) struct Doubled<L>(pub(super) L);

macro_rules! on_both_halves {
    ($($operation:ident),*) => {$(
        #[inline(always)]
        fn $operation(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
            (self.0.$operation(a.0, b.0), self.0.$operation(a.1, b.1))
        }
    )*};
}

impl<L: VectorOps> VectorOps for Doubled<L> {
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

    on_both_halves!(and, or, xor, either);

    #[inline(always)]
    fn look_up(self, table: &HalfTable, vector: Self::Vector) -> Self::Vector {
        (self.0.look_up(table, vector.0), self.0.look_up(table, vector.1))
    }

    #[inline(always)]
    fn high_halves(self, vector: Self::Vector) -> Self::Vector {
        (self.0.high_halves(vector.0), self.0.high_halves(vector.1))
    }

    #[inline(always)]
    fn zeros(self, (low, high): Self::Vector) -> u64 {
        self.0.zeros_of_two(low, high)
    }

    #[inline(always)]
    fn zeros_of_two(self, low: Self::Vector, high: Self::Vector) -> u64 {
        self.0.zeros_of_four([low.0, low.1, high.0, high.1])
    }

    #[inline(always)]
    fn mark_zeros(self, (low, high): Self::Vector) -> Self::Vector {
        (self.0.mark_zeros(low), self.0.mark_zeros(high))
    }

    #[inline(always)]
    fn any_marked(self, (low, high): Self::Vector) -> bool {
        self.0.any_marked(self.0.either(low, high))
    }

    #[inline(always)]
    fn any_set(self, (low, high): Self::Vector) -> bool {
        self.0.any_set(self.0.or(low, high))
    }
}

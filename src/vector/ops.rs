//! The operations that a kernel can do on vectors of bytes.
//!
//! There is no comparison of two vectors. A kernel takes their `xor`, in which the equal lanes are
//! 0, combines such differences with `or`, and then asks which lanes are 0:
//!
//! ```text
//! lane                 0   1   2   3
//! load of "abca"       61  62  63  61
//! splat of b'a'        61  61  61  61
//! xor of the two       00  03  02  00
//! zeros of the xor     x   .   .   x       the mask of lanes 0 and 3
//! ```
//!
//! The module [`mask`](super::mask) draws the layout of a mask.
//!
//! # Marks
//!
//! Most vectors of a haystack have no zero lane, and a mask is a costly way to learn that. *Marks*
//! are cheaper: they record that some lane was 0, but not reliably which. The marks of several
//! vectors can be merged, and then tested with one branch:
//!
//! ```text
//! a ─► mark_zeros ─┐
//!                  ├─► either ─► any_marked: whether `a` or `b` has a zero lane
//! b ─► mark_zeros ─┘
//! ```
//!
//! With real vector instructions, a vector serves as its own marks, and `either` is the minimum:
//!
//! ```text
//! a               07  03  09  01
//! b               02  00  0c  05
//! either(a, b)    02  00  09  01      a lane is 0, so `any_marked` is true
//! ```
//!
//! [SWAR](super::swar) has no such minimum, and keeps its marks in the high bit of each lane. So a
//! kernel must pass marks only to `either` and `any_marked`.

use super::classes::{Classes, NibbleTable};
use super::clipped::assert_room;
use super::mask::{LANES, every_nth_bit, first_lanes, list_lanes};

/// Operations on vectors of one width.
///
/// An implementing type is zero-sized. Each method takes `self` as the proof that the processor has
/// the instructions, and checks the bounds of its slices. That is why the methods are safe to call.
pub(crate) trait VectorOps: Copy {
    /// A vector of [`BYTES`](Self::BYTES) lanes.
    type Vector: Copy;

    /// The number of lanes in a vector. It is a power of two, and at most [`LANES`].
    const BYTES: usize;

    /// The distance between the bits of a mask: bit `i * SPACING` stands for lane `i`. The product
    /// of `BYTES` and `SPACING` is at most 64.
    const SPACING: usize = 1;

    /// Whether the processor has masked loads, so that [`load_clipped`](Self::load_clipped) costs
    /// no more than [`load`](Self::load).
    const MASKS_LOADS: bool = false;

    /// The mask of all lanes.
    const ALL: u64 = every_nth_bit(Self::SPACING) & first_lanes(Self::BYTES * Self::SPACING);

    /// Returns a vector that has `byte` in every lane.
    fn splat(self, byte: u8) -> Self::Vector;

    /// Returns the bytes from index `at` on, with `bytes[at]` in lane 0. Panics unless they fill
    /// the vector.
    fn load(self, bytes: &[u8], at: usize) -> Self::Vector;

    /// Loads like [`load`](Self::load), but allows the vector to reach past the end of the slice.
    /// The lanes past the end hold anything, and no memory outside the slice is read.
    fn load_clipped(self, bytes: &[u8], at: usize) -> Self::Vector;

    /// Returns `a & b`.
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Returns `a | b`.
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Returns `a ^ b`.
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Replaces each lane by the entry of `table` for its low four bits. The high four bits are
    /// ignored.
    fn look_up(self, table: &NibbleTable, vector: Self::Vector) -> Self::Vector;

    /// Moves the high four bits of each lane to its low four bits. The high four bits then hold
    /// anything.
    fn high_nibbles(self, vector: Self::Vector) -> Self::Vector;

    /// Replaces the byte in each lane by the bits of the classes that the byte is in.
    #[inline(always)]
    fn classify(self, classes: &Classes, vector: Self::Vector) -> Self::Vector {
        let by_high_nibble = self.look_up(&classes.by_high_nibble, self.high_nibbles(vector));
        let by_low_nibble = self.look_up(&classes.by_low_nibble, vector);
        self.and(by_low_nibble, by_high_nibble)
    }

    /// Returns the mask of the lanes that are 0, with this type's [`SPACING`](Self::SPACING).
    fn zeros(self, vector: Self::Vector) -> u64;

    /// Returns one packed mask of the zero lanes of two vectors, with the lanes of `low` first.
    ///
    /// The caller must ensure that the two have at most [`LANES`] lanes together. The default is
    /// correct only for a `SPACING` of 1, so a type with any other spacing must override it.
    #[inline(always)]
    fn zeros_of_two(self, low: Self::Vector, high: Self::Vector) -> u64 {
        self.zeros(low) | self.zeros(high) << Self::BYTES
    }

    /// Returns one packed mask of the zero lanes of four vectors, with the lanes of `a` first.
    ///
    /// The caller must ensure that the four have at most [`LANES`] lanes together.
    #[inline(always)]
    fn zeros_of_four(self, [a, b, c, d]: [Self::Vector; 4]) -> u64 {
        self.zeros_of_two(a, b) | self.zeros_of_two(c, d) << (2 * Self::BYTES)
    }

    /// Returns the packed mask of the lanes that are 0: bit `i` stands for lane `i`, whatever the
    /// `SPACING`.
    #[inline(always)]
    fn packed_zeros(self, vector: Self::Vector) -> u64 {
        match Self::SPACING {
            1 => self.zeros(vector),
            _ => self.zeros_of_two(vector, vector) & first_lanes(Self::BYTES),
        }
    }

    /// Returns the packed mask of the lanes that are not 0.
    #[inline(always)]
    fn packed_nonzeros(self, vector: Self::Vector) -> u64 {
        !self.packed_zeros(vector) & first_lanes(Self::BYTES)
    }

    /// Returns the [marks](self#marks) of `vector`, which record whether any of its lanes is 0.
    #[inline(always)]
    fn mark_zeros(self, vector: Self::Vector) -> Self::Vector {
        vector
    }

    /// Combines two results of `mark_zeros`, so that one call to `any_marked` tells whether either
    /// vector had a zero byte.
    fn either(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Returns whether any of the vectors that `marks` were made from had a zero lane.
    #[inline(always)]
    fn any_marked(self, marks: Self::Vector) -> bool {
        self.zeros(marks) != 0
    }

    /// Returns whether any lane is not 0.
    #[inline(always)]
    fn any_set(self, vector: Self::Vector) -> bool {
        self.zeros(vector) != Self::ALL
    }

    /// Returns whether two short slices are equal, with no loop and no call.
    ///
    /// The caller must pass slices of the same length, which is at most [`LANES`].
    #[inline(always)]
    fn equal(self, a: &[u8], b: &[u8]) -> bool {
        match b.len() {
            ..2 => ends_are_equal::<1>(a, b),
            2..4 => ends_are_equal::<2>(a, b),
            4..8 => ends_are_equal::<4>(a, b),
            8..16 => ends_are_equal::<8>(a, b),
            16..32 => ends_are_equal::<16>(a, b),
            32.. => ends_are_equal::<32>(a, b),
        }
    }

    /// Returns the mask of the first `count` lanes, or of all lanes if `count` is larger. The mask
    /// has this type's [`SPACING`](Self::SPACING).
    #[inline(always)]
    fn first_lanes(self, count: usize) -> u64 {
        if count < Self::BYTES { Self::ALL & first_lanes(count * Self::SPACING) } else { Self::ALL }
    }

    /// Lists the lanes of a packed mask, as the function [`list_lanes`] does. This is a method so
    /// that AVX-512 can do it without a loop.
    #[inline(always)]
    fn list_lanes(self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        list_lanes(mask, backward, first, list);
    }
}

/// Returns whether two slices agree in their first `WIDTH` bytes and in their last `WIDTH` bytes.
///
/// The two ends may overlap, so they cover any length from `WIDTH` to `2 * WIDTH`.
#[inline] // It uses no vectors, and `always` would swell the frames of a debug build.
fn ends_are_equal<const WIDTH: usize>(a: &[u8], b: &[u8]) -> bool {
    // `&` spares the branch that `&&` would take.
    (a.first_chunk::<WIDTH>() == b.first_chunk()) & (a.last_chunk::<WIDTH>() == b.last_chunk())
}

/// Implements methods of [`VectorOps`] that take two vectors and are one intrinsic each, as in
/// `lane_wise!(and: _mm_and_si128, or: _mm_or_si128)`.
#[allow(unused_macros, reason = "some targets have no intrinsics")]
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

#[allow(unused_imports, reason = "some targets have no intrinsics")]
pub(super) use lane_wise;

/// The operations on vectors that are twice as wide as those of `V`.
///
/// This is how an instruction set with narrow registers gets a block of 64 lanes. SSE2 doubles
/// twice:
///
/// ```text
/// Doubled<Doubled<Sse2>>   |                 0..64                 |
/// Doubled<Sse2>            |    low: 0..32     |   high: 32..64    |
/// Sse2                     |  0..16  | 16..32  | 32..48  | 48..64  |
/// ```
///
/// Each operation is written out for both halves, so there is no loop for the compiler to unroll.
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

/// Implements methods of [`VectorOps`] that take two vectors, by calling the same method on each
/// half.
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
        let half = self.half.splat(byte);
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
    fn look_up(self, table: &NibbleTable, vector: Self::Vector) -> Self::Vector {
        Halves {
            low: self.half.look_up(table, vector.low),
            high: self.half.look_up(table, vector.high),
        }
    }

    #[inline(always)]
    fn high_nibbles(self, vector: Self::Vector) -> Self::Vector {
        Halves {
            low: self.half.high_nibbles(vector.low),
            high: self.half.high_nibbles(vector.high),
        }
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

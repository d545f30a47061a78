//! Which way a search reads.
//!
//! A search counts *steps* from where reading starts. A direction converts steps into
//! the *indices* of a slice. So one piece of code searches both ways, and no slice is ever
//! reversed.
//!
//! ```text
//! slice             a  b  c  d  e  f  g
//! index             0  1  2  3  4  5  6
//! Forward steps     0  1  2  3  4  5  6
//! Backward steps    6  5  4  3  2  1  0
//! ```
//!
//! A part of a slice is given by the steps before it and its width. The part keeps its usual order
//! in either direction, and its index is that of its leftmost symbol. With 1 step and a width of 2:
//!
//! ```text
//!                                            index   span   rest
//! Forward  ─►       a [b  c] d  e  f  g      1       bc     bcdefg
//! Backward ◄─       a  b  c  d [e  f] g      4       ef     abcdef
//! ```
//!
//! Each method is a few instructions in an inner loop. The methods are `#[inline(always)]` so that
//! a debug build does not pay for a call.

/// A direction of reading: [`Forward`] or [`Backward`].
///
/// The caller of each method must ensure that the steps, and the width after them, fit in the
/// slice.
pub(crate) trait Direction: Copy {
    /// Whether reading starts at the end of a slice.
    const BACKWARD: bool;

    /// Returns the index of the `width` symbols that follow the first `steps`, in a slice of `len`
    /// symbols.
    ///
    /// The conversion is its own inverse: given that index in place of `steps`, it returns the
    /// steps.
    #[inline(always)]
    fn index(len: usize, steps: usize, width: usize) -> usize {
        if Self::BACKWARD { len - width - steps } else { steps }
    }

    /// Returns the symbol that follows the first `steps` symbols.
    #[inline(always)]
    fn symbol<T>(slice: &[T], steps: usize) -> &T {
        &slice[Self::index(slice.len(), steps, 1)]
    }

    /// Returns the `width` symbols that follow the first `steps` symbols.
    #[inline(always)]
    fn span<T>(slice: &[T], steps: usize, width: usize) -> &[T] {
        let index = Self::index(slice.len(), steps, width);
        &slice[index..index + width]
    }

    /// Returns all symbols that follow the first `steps` symbols.
    #[inline(always)]
    fn rest<T>(slice: &[T], steps: usize) -> &[T] {
        if Self::BACKWARD { &slice[..slice.len() - steps] } else { &slice[steps..] }
    }

    /// Returns how many bytes reading has gone past an address that is a multiple of `alignment`,
    /// after `steps` symbols. `alignment` must be a power of two.
    ///
    /// At address 70 with an alignment of 64, that is 6 going forward (from 64), and 58 going
    /// backward (from 128).
    #[inline(always)]
    fn past_alignment<T>(slice: &[T], steps: usize, alignment: usize) -> usize {
        let address = slice.as_ptr().addr() + Self::index(slice.len(), steps, 0) * size_of::<T>();
        (if Self::BACKWARD { address.wrapping_neg() } else { address }) % alignment
    }

    /// Returns the number of the set bit that reading reaches first: the lowest going forward, and
    /// the highest going backward.
    ///
    /// The caller must pass a mask that is not 0.
    #[inline(always)]
    fn first_bit(mask: u64) -> usize {
        // For a count below 64, `63 ^ count` equals `63 - count`.
        (if Self::BACKWARD { 63 ^ mask.leading_zeros() } else { mask.trailing_zeros() }) as usize
    }
}

/// Reads from the start of a slice to its end.
#[derive(Clone, Copy)]
pub(crate) struct Forward;

impl Direction for Forward {
    const BACKWARD: bool = false;
}

/// Reads from the end of a slice to its start.
#[derive(Clone, Copy)]
pub(crate) struct Backward;

impl Direction for Backward {
    const BACKWARD: bool = true;
}

//! Which way a search reads.
//!
//! The engine and the scan count *steps* from where reading starts. A direction turns steps into
//! the *indices* of a slice, so nothing is copied or written twice to search backwards.
//!
//! Each method is a few instructions in an inner loop. They are `#[inline(always)]` so that a debug
//! build does not pay a call for them.

pub(crate) trait Direction: Copy {
    const BACKWARD: bool;

    /// The index at which `width` symbols, `steps` into a slice of `len`, begin. It also turns such
    /// an index back into steps.
    #[inline(always)]
    fn index(len: usize, steps: usize, width: usize) -> usize {
        if Self::BACKWARD { len - width - steps } else { steps }
    }

    /// The symbol `steps` into `slice`.
    #[inline(always)]
    fn symbol<T>(slice: &[T], steps: usize) -> &T {
        &slice[Self::index(slice.len(), steps, 1)]
    }

    /// The `width` symbols that follow the first `steps`.
    #[inline(always)]
    fn span<T>(slice: &[T], steps: usize, width: usize) -> &[T] {
        let index = Self::index(slice.len(), steps, width);
        &slice[index..index + width]
    }

    /// All that follows the first `steps` symbols.
    #[inline(always)]
    fn rest<T>(slice: &[T], steps: usize) -> &[T] {
        if Self::BACKWARD { &slice[..slice.len() - steps] } else { &slice[steps..] }
    }

    /// The bytes by which the place `steps` into `slice` is past a multiple of `alignment`.
    #[inline(always)]
    fn past_alignment<T>(slice: &[T], steps: usize, alignment: usize) -> usize {
        let place = slice.as_ptr().addr() + Self::index(slice.len(), steps, 0) * size_of::<T>();
        (if Self::BACKWARD { place.wrapping_neg() } else { place }) % alignment
    }

    /// The bit of `mask`, which is not 0, that reading comes to first.
    #[inline(always)]
    fn first_bit(mask: u64) -> usize {
        (if Self::BACKWARD { 63 ^ mask.leading_zeros() } else { mask.trailing_zeros() }) as usize
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Forward;

impl Direction for Forward {
    const BACKWARD: bool = false;
}

#[derive(Clone, Copy)]
pub(crate) struct Backward;

impl Direction for Backward {
    const BACKWARD: bool = true;
}

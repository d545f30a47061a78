//! Which way a search reads.
//!
//! The engine and the scan count *steps* from where reading starts. A direction turns steps into
//! the *indices* of a slice, so nothing is copied or written twice to search backwards.

pub(crate) trait Direction: Copy {
    const BACKWARD: bool;

    /// The index at which `width` symbols, `steps` into a slice of `len`, begin.
    #[inline]
    fn index(len: usize, steps: usize, width: usize) -> usize {
        if Self::BACKWARD { len - width - steps } else { steps }
    }

    /// The symbol `steps` into `slice`.
    #[inline]
    fn symbol<T>(slice: &[T], steps: usize) -> &T {
        &slice[Self::index(slice.len(), steps, 1)]
    }

    /// The `width` symbols that follow the first `steps`.
    #[inline]
    fn span<T>(slice: &[T], steps: usize, width: usize) -> &[T] {
        &slice[Self::index(slice.len(), steps, width)..][..width]
    }

    /// All that follows the first `steps` symbols.
    #[inline]
    fn rest<T>(slice: &[T], steps: usize) -> &[T] {
        if Self::BACKWARD { &slice[..slice.len() - steps] } else { &slice[steps..] }
    }

    /// The whole blocks of `WIDTH` bytes that reading passes.
    #[inline]
    fn blocks<const WIDTH: usize>(bytes: &[u8]) -> &[[u8; WIDTH]] {
        if Self::BACKWARD { bytes.as_rchunks().1 } else { bytes.as_chunks().0 }
    }

    /// The steps to the first symbol that passes `test`.
    #[inline]
    fn position<T>(slice: &[T], test: impl FnMut(&T) -> bool) -> Option<usize> {
        if Self::BACKWARD { slice.iter().rev().position(test) } else { slice.iter().position(test) }
    }

    /// The steps to the first set bit of `mask`, whose bit `i` stands for index `i` of 64.
    #[inline]
    fn first_bit(mask: u64) -> usize {
        (if Self::BACKWARD { mask.leading_zeros() } else { mask.trailing_zeros() }) as usize
    }

    /// `mask`, which is not 0, without its first set bit.
    #[inline]
    fn without_first_bit(mask: u64) -> u64 {
        if Self::BACKWARD { mask ^ 1 << 63 >> mask.leading_zeros() } else { mask & (mask - 1) }
    }

    /// `mask` with its first `steps` bits cleared.
    #[inline]
    fn without_steps(mask: u64, steps: usize) -> u64 {
        match steps {
            64.. => 0,
            _ if Self::BACKWARD => mask & u64::MAX >> steps,
            _ => mask & u64::MAX << steps,
        }
    }

    /// Moves a mask of `width` bits to where [`Self::first_bit`] starts to count.
    #[inline]
    fn align_bits(mask: u64, width: usize) -> u64 {
        mask << Self::index(64, 0, width)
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

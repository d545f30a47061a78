//! The input from which each stage is built.

use crate::symbol::CASE_BIT;

/// How the bytes of the prefixes and of the haystack are to be read.
#[derive(Clone, Copy)]
pub(crate) struct Encoding {
    /// The bytes of a symbol. Matches start only at multiples of this.
    pub(crate) width: usize,
    /// Whether bytes that differ only by [`CASE_BIT`] must pass alike.
    pub(crate) folds: bool,
}

impl Encoding {
    /// The bits of a byte that are not compared.
    #[inline]
    pub(super) fn ignored_bits(self) -> u8 {
        if self.folds { CASE_BIT } else { 0 }
    }

    /// The bits of a word that are compared, if only its first `len` bytes are.
    #[inline]
    pub(super) fn word_mask(self, len: usize) -> u64 {
        crate::vector::first_lanes(8 * len) & u64::from_ne_bytes([!self.ignored_bits(); 8])
    }
}

/// The length of the shortest of `prefixes`.
#[inline]
pub(super) fn shortest(prefixes: &[&[u8]]) -> usize {
    prefixes.iter().fold(usize::MAX, |least: usize, prefix: &&[u8]| prefix.len().min(least))
}

/// Up to `most` of `prefixes`, from all over the list. A choice that is made from these takes the same
/// time for a set of any size.
#[inline]
pub(super) fn some_of<'p>(prefixes: &[&'p [u8]], most: usize) -> impl Iterator<Item = &'p [u8]> {
    let step: usize = if prefixes.len() <= most { 1 } else { prefixes.len().div_ceil(most) };
    prefixes.iter().copied().step_by(step)
}

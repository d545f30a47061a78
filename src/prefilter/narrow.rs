//! Lets the prefilter see one byte of each wide symbol, where that byte tells the needles' symbols apart.
//!
//! The stages look at 16 bytes of a start or so. Of `u32`s with four values that is four symbols, which
//! says little. *Narrowed* to a byte each it is sixteen, and a block has four times the symbols too.

use alloc::vec::Vec;

use super::buckets::BUCKETS;
use super::prefixes::some_of;
use crate::vector::{self, LANES};

/// A haystack may have symbols that share their byte with a needle's. They should make a candidate of
/// less than this share of its starts.
const MOST_CHANCE_HITS: f32 = 1.0 / 64.0;

#[derive(Clone, Copy)]
pub(super) struct Narrowing {
    /// The bytes of a symbol.
    pub(super) width: usize,
    /// The index of the byte that is kept.
    kept: usize,
}

impl Narrowing {
    /// Returns a narrowing that keeps the symbols of the prefixes apart, if there is one and it helps.
    /// A few prefixes need none, as each has a bucket of its own.
    #[inline]
    pub(super) fn choose(prefixes: &[&[u8]], width: usize) -> Option<Self> {
        let chance_of =
            |prefix: &&[u8]| 1.0 / (1_u32 << (8 * (prefix.len() / width).min(3))) as f32;
        if width == 1
            || prefixes.len() <= BUCKETS
            || prefixes.iter().map(chance_of).sum::<f32>() > MOST_CHANCE_HITS
        {
            return None;
        }
        (0..width).map(|kept: usize| Self { width, kept }).find(|each| each.keeps_apart(prefixes))
    }

    /// Whether the different symbols in some of the prefixes have different bytes.
    #[inline]
    fn keeps_apart(self, prefixes: &[&[u8]]) -> bool {
        let mut symbol_of_byte: [Option<&[u8]>; 256] = [None; 256];
        let mut symbols =
            some_of(prefixes, 64).flat_map(|prefix| prefix.chunks(self.width).take(16));
        symbols.all(|symbol: &[u8]| {
            *symbol_of_byte[usize::from(symbol[self.kept])].get_or_insert(symbol) == symbol
        })
    }

    /// The symbols that are kept of a prefix. No stage looks further than a block.
    #[inline]
    fn len_of(self, prefix: &[u8]) -> usize {
        LANES.min(prefix.len() / self.width)
    }

    /// Returns the narrowed prefixes, end to end.
    #[inline]
    pub(super) fn join_prefixes(self, prefixes: &[&[u8]]) -> Vec<u8> {
        let mut joined: Vec<u8> = Vec::new();
        for prefix in prefixes {
            joined.extend(prefix[self.kept..].iter().step_by(self.width).take(self.len_of(prefix)));
        }
        joined
    }

    /// Cuts the result of [`join_prefixes`](Self::join_prefixes) into its prefixes.
    #[inline]
    pub(super) fn split_prefixes<'j>(
        self,
        prefixes: &[&[u8]],
        mut joined: &'j [u8],
    ) -> Vec<&'j [u8]> {
        prefixes.iter().filter_map(|prefix| joined.split_off(..self.len_of(prefix))).collect()
    }

    /// Narrows as many of the symbols in `text` as `buffer` has room for, and returns them. They must be
    /// of type `T`, which gives the loop a constant width.
    #[inline]
    pub(super) fn narrow<'b, T>(self, text: &[u8], buffer: &'b mut [u8]) -> &'b [u8] {
        debug_assert!(
            size_of::<T>() == self.width,
            "a set searches the type that it was built for"
        );
        let len: usize = buffer.len().min(text.len() / size_of::<T>());
        let narrowed: &mut [u8] = &mut buffer[..len];
        vector::vectorize(
            #[inline(always)]
            || {
                for (byte, symbol) in narrowed.iter_mut().zip(text.chunks_exact(size_of::<T>())) {
                    *byte = kept_byte(symbol, self.kept % size_of::<T>());
                }
            },
        );
        narrowed
    }
}

/// Returns `symbol[kept]`. Where it can, it shifts a number, which the compiler can vectorize.
#[inline(always)] // Part of the loop in `narrow`.
fn kept_byte(symbol: &[u8], kept: usize) -> u8 {
    match *symbol {
        [a, b] => (u16::from_le_bytes([a, b]) >> (8 * kept)) as u8,
        [a, b, c, d] => (u32::from_le_bytes([a, b, c, d]) >> (8 * kept)) as u8,
        _ => symbol[kept],
    }
}

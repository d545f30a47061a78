//! Lets the stages see just one byte of each wide symbol, if that byte tells the symbols apart.
//!
//! The stages look at about 16 bytes from a start on. That is only four symbols of type `u32`, and
//! four symbols rule out little if the needles use only a few different values. If each symbol is
//! *narrowed* to one of its bytes, the same 16 bytes span 16 symbols, and a block covers four times
//! as many starts.
//!
//! Here the needles consist of the `u32` values 0x41, 0x43 and 0x47, so the lowest byte is kept:
//!
//! ```text
//! haystack   0x41          0x47          0x143         0x41
//! bytes      41 00 00 00   47 00 00 00   43 01 00 00   41 00 00 00     (little-endian)
//! narrowed   41            47            43            41
//! ```
//!
//! The prefixes are narrowed once, and the haystack is narrowed piece by piece into a buffer. Equal
//! symbols have equal bytes, so no match is lost. But 0x143 now looks like 0x43, which may make a
//! false candidate.

use alloc::vec::Vec;

use super::buckets::BUCKETS;
use super::prefixes::spread_subset;
use crate::vector::{self, LANES};

/// A set is narrowed only if its narrowed prefixes would match at most this share of the starts in
/// random bytes. A larger value would narrow more sets with very short needles, and those get many
/// false candidates from symbols that merely share the kept byte.
const MAX_CHANCE_HITS: f32 = 1.0 / 64.0;

/// The chance of a hit counts at most this many symbols of a prefix, so that the number of their
/// combinations fits in a `u32`.
const MAX_CHANCE_SYMBOLS: usize = 3;

/// The maximum number of prefixes that are checked to choose the kept byte. Checking more would
/// take longer to build, and a poor choice costs only time.
const MAX_CHECKED_PREFIXES: usize = 64;

/// The maximum number of symbols that are checked in each prefix, to choose the kept byte.
const MAX_CHECKED_SYMBOLS: usize = 16;

/// The choice of the byte that stands for a wide symbol.
#[derive(Clone, Copy)]
pub(super) struct Narrowing {
    /// The number of bytes in a symbol.
    width: usize,
    /// The index within a symbol of the byte that is kept.
    kept_index: usize,
}

impl Narrowing {
    /// Chooses the first byte that tells the symbols of `prefixes` apart. Returns `None` if there
    /// is no such byte, or if narrowing would not help.
    ///
    /// Narrowing does not help a set of up to [`BUCKETS`] prefixes, since each has its own bucket.
    #[inline]
    pub(super) fn choose(prefixes: &[&[u8]], width: usize) -> Option<Self> {
        let chance_of_hit = |prefix: &&[u8]| {
            let symbols: usize = (prefix.len() / width).min(MAX_CHANCE_SYMBOLS);
            let combinations: u32 = 1 << (8 * symbols);
            1.0 / combinations as f32
        };
        if width == 1
            || prefixes.len() <= BUCKETS
            || prefixes.iter().map(chance_of_hit).sum::<f32>() > MAX_CHANCE_HITS
        {
            return None;
        }
        (0..width)
            .map(|kept_index: usize| Self { width, kept_index })
            .find(|narrowing: &Self| narrowing.tells_symbols_apart(prefixes))
    }

    /// Returns whether different symbols have different kept bytes, in a subset of `prefixes`.
    #[inline]
    fn tells_symbols_apart(self, prefixes: &[&[u8]]) -> bool {
        let mut symbol_of_byte: [Option<&[u8]>; 256] = [None; 256];
        let mut symbols = spread_subset(prefixes, MAX_CHECKED_PREFIXES)
            .flat_map(|prefix: &[u8]| prefix.chunks(self.width).take(MAX_CHECKED_SYMBOLS));
        symbols.all(|symbol: &[u8]| {
            let byte: usize = usize::from(symbol[self.kept_index]);
            let first_with_byte: &[u8] = symbol_of_byte[byte].get_or_insert(symbol);
            first_with_byte == symbol
        })
    }

    /// Returns the length of `prefix` after narrowing. The length is at most a block, because no
    /// stage looks further from a start.
    #[inline]
    fn narrowed_len(self, prefix: &[u8]) -> usize {
        LANES.min(prefix.len() / self.width)
    }

    /// Narrows each of `prefixes`, and returns the results end to end.
    #[inline]
    pub(super) fn join_prefixes(self, prefixes: &[&[u8]]) -> Vec<u8> {
        let mut joined: Vec<u8> = Vec::new();
        for prefix in prefixes {
            let kept_bytes = prefix[self.kept_index..].iter().step_by(self.width);
            joined.extend(kept_bytes.take(self.narrowed_len(prefix)));
        }
        joined
    }

    /// Splits the result of [`join_prefixes`](Self::join_prefixes) into the narrowed prefixes. The
    /// caller must pass the same `prefixes` to both functions.
    #[inline]
    pub(super) fn split_prefixes<'j>(
        self,
        prefixes: &[&[u8]],
        mut joined: &'j [u8],
    ) -> Vec<&'j [u8]> {
        prefixes
            .iter()
            .filter_map(|prefix: &&[u8]| joined.split_off(..self.narrowed_len(prefix)))
            .collect()
    }

    /// Narrows as many symbols of `text` as fit in `buffer`, and returns the part that it filled.
    ///
    /// The caller must pass the type of the symbols as `T`, which gives the loop a constant width.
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
                    // The remainder changes nothing, but lets the compiler drop a bounds check.
                    *byte = byte_of_symbol(symbol, self.kept_index % size_of::<T>());
                }
            },
        );
        narrowed
    }
}

/// Returns `symbol[index]`. A symbol of two or four bytes is shifted as a number, because the
/// compiler can vectorize a loop of shifts.
#[inline(always)] // This function is the body of the loop in `narrow`.
fn byte_of_symbol(symbol: &[u8], index: usize) -> u8 {
    match *symbol {
        [a, b] => (u16::from_le_bytes([a, b]) >> (8 * index)) as u8,
        [a, b, c, d] => (u32::from_le_bytes([a, b, c, d]) >> (8 * index)) as u8,
        _ => symbol[index],
    }
}

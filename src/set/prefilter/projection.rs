//! Lets the stages see just one byte of each wide symbol, if that byte tells the symbols apart.
//!
//! The stages look at about 16 bytes from a start on. That is only four symbols of type `u32`, and
//! four symbols rule out little if the needles use only a few different values. If each symbol is
//! *projected* to one of its bytes, the same 16 bytes span 16 symbols, and a block covers four
//! times as many starts.
//!
//! Here the needles consist of the `u32` values 0x41, 0x43 and 0x47, so the lowest byte is kept:
//!
//! ```text
//! haystack   0x41          0x47          0x143         0x41
//! bytes      41 00 00 00   47 00 00 00   43 01 00 00   41 00 00 00     (little-endian)
//! projected  41            47            43            41
//! ```
//!
//! The prefixes are projected once, and the haystack is projected piece by piece into a buffer.
//! Equal symbols have equal bytes, so no match is lost. But 0x143 now looks like 0x43, which may
//! make a false candidate.
//!
//! Without projection, the row "set of 100 to 30,000, u32 of few values" takes 25 times as long.

use alloc::vec::Vec;

use super::prefixes::{Encoding, common_front, spread_indices};
use super::teddy::BUCKETS;
use crate::vector;

/// A set is projected only if its projected prefixes would match at most this share of the starts
/// in random bytes. A larger value would project more sets with very short needles, and those get
/// many false candidates from symbols that merely share the kept byte.
const MAX_CHANCE_HITS: f32 = 1.0 / 64.0;

/// The chance of a hit counts at most this many symbols of a prefix, so that the number of their
/// combinations fits in a `u32`.
const MAX_CHANCE_SYMBOLS: usize = 3;

/// The maximum number of prefixes that are checked to choose the kept byte. Checking more would
/// take longer to build, and a poor choice costs only time.
const MAX_CHECKED_PREFIXES: usize = 64;

/// The maximum number of symbols that are checked in each prefix, to choose the kept byte.
const MAX_CHECKED_SYMBOLS: usize = 16;

/// The maximum length of a projected prefix, which bounds the buffers that a search needs. A set is
/// not projected if its common front would fill much of that.
pub(super) const MAX_PROJECTED_LEN: usize = 128;

/// The choice of the byte that stands for a wide symbol.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    /// The number of bytes in a symbol.
    width: usize,
    /// The index within a symbol of the byte that is kept.
    kept_index: usize,
}

impl Projection {
    /// Chooses the first byte that tells the symbols of `prefixes` apart. Returns `None` if there
    /// is no such byte, or if projection would not help.
    ///
    /// Projection does not help a set of up to [`BUCKETS`] prefixes, since each has its own bucket.
    #[inline]
    pub(super) fn choose(prefixes: &[&[u8]], encoding: Encoding) -> Option<Self> {
        let width = encoding.width;
        let chance_of_hit = |prefix: &&[u8]| {
            let symbols = (prefix.len() / width).min(MAX_CHANCE_SYMBOLS);
            let combinations = 1 << (8 * symbols);
            1.0 / combinations as f32
        };
        if width == 1
            || prefixes.len() <= BUCKETS
            || prefixes.iter().map(chance_of_hit).sum::<f32>() > MAX_CHANCE_HITS
            || common_front(prefixes, encoding, 0) / width > MAX_PROJECTED_LEN / 2
        {
            return None;
        }
        (0..width)
            .map(|kept_index| Self { width, kept_index })
            .find(|projection| projection.tells_symbols_apart(prefixes))
    }

    /// Returns whether different symbols have different kept bytes, in a subset of `prefixes`.
    #[inline]
    fn tells_symbols_apart(self, prefixes: &[&[u8]]) -> bool {
        let mut symbol_of_byte: [Option<&[u8]>; 256] = [None; 256];
        let mut symbols = spread_indices(prefixes.len(), MAX_CHECKED_PREFIXES)
            .flat_map(|index| prefixes[index].chunks(self.width).take(MAX_CHECKED_SYMBOLS));
        symbols.all(|symbol| {
            let byte = usize::from(symbol[self.kept_index]);
            let first_with_byte = *symbol_of_byte[byte].get_or_insert(symbol);
            first_with_byte == symbol
        })
    }

    /// Returns the length of `prefix` after projection.
    #[inline]
    fn projected_len(self, prefix: &[u8]) -> usize {
        MAX_PROJECTED_LEN.min(prefix.len() / self.width)
    }

    /// Projects each of `prefixes`, and returns the results end to end.
    #[inline]
    pub(super) fn join_prefixes(self, prefixes: &[&[u8]]) -> Vec<u8> {
        let mut joined = Vec::new();
        for prefix in prefixes {
            let kept_bytes = prefix[self.kept_index..].iter().step_by(self.width);
            joined.extend(kept_bytes.take(self.projected_len(prefix)));
        }
        joined
    }

    /// Splits the result of [`join_prefixes`](Self::join_prefixes) into the projected prefixes. The
    /// caller must pass the same `prefixes` to both functions.
    #[inline]
    pub(super) fn split_prefixes<'j>(
        self,
        prefixes: &[&[u8]],
        mut joined: &'j [u8],
    ) -> Vec<&'j [u8]> {
        prefixes
            .iter()
            .filter_map(|prefix| joined.split_off(..self.projected_len(prefix)))
            .collect()
    }

    /// Projects as many symbols of `text` as fit in `buffer`, and returns the part that it filled.
    ///
    /// The caller must pass the type of the symbols as `T`, which gives the loop a constant width.
    #[inline]
    pub(super) fn apply<'b, T>(self, text: &[u8], buffer: &'b mut [u8]) -> &'b [u8] {
        debug_assert!(
            size_of::<T>() == self.width,
            "a set searches the type that it was built for"
        );
        let len = buffer.len().min(text.len() / size_of::<T>());
        let projected = &mut buffer[..len];
        vector::vectorize(
            #[inline(always)]
            || {
                for (byte, symbol) in projected.iter_mut().zip(text.chunks_exact(size_of::<T>())) {
                    // The remainder changes nothing, but lets the compiler drop a bounds check.
                    *byte = byte_of_symbol(symbol, self.kept_index % size_of::<T>());
                }
            },
        );
        projected
    }
}

/// Returns `symbol[index]`. A symbol of two or four bytes is shifted as a number, because the
/// compiler can vectorize a loop of shifts.
#[inline(always)] // This function is the body of the loop in `apply`.
fn byte_of_symbol(symbol: &[u8], index: usize) -> u8 {
    match *symbol {
        [a, b] => (u16::from_le_bytes([a, b]) >> (8 * index)) as u8,
        [a, b, c, d] => (u32::from_le_bytes([a, b, c, d]) >> (8 * index)) as u8,
        _ => symbol[index],
    }
}

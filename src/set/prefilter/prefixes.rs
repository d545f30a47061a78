//! Describes the prefixes from which the stages are built, and has the helpers that the stages
//! share while they are built.

use crate::symbol::CASE_BIT;
use crate::vector::{U64_BYTES, first_lanes};

/// The minimum number of entries that a hash table has for each key. With fewer entries, more
/// lookups would pass by collision.
const MIN_ENTRIES_PER_KEY: usize = 4;

/// The number of entries for each key that a hash table has while it is small.
const SMALL_TABLE_ENTRIES_PER_KEY: usize = 64;

/// The maximum number of entries in a small hash table. An entry is one byte, so such a table stays
/// in the processor's fastest cache.
const MAX_SMALL_TABLE_LEN: usize = 1 << 14;

/// How the bytes of the prefixes and of the haystack are to be read.
#[derive(Clone, Copy)]
pub(crate) struct Encoding {
    /// The number of bytes in a symbol, which is a power of two. Matches start only at multiples of
    /// the width.
    pub(crate) width: usize,
    /// Whether the stages must treat two bytes as equal if they differ only in [`CASE_BIT`].
    pub(crate) folds: bool,
}

impl Encoding {
    /// Returns the bits of a byte that are not compared.
    #[inline]
    pub(super) fn ignored_bits(self) -> u8 {
        if self.folds { CASE_BIT } else { 0 }
    }

    /// Returns the other byte that must pass wherever `byte` passes. If case is not folded, there
    /// is no such byte, and the result is `byte` itself.
    #[inline(always)] // A call would cost more than the work.
    pub(super) fn other_case(self, byte: u8) -> u8 {
        byte ^ self.ignored_bits()
    }

    /// Returns the mask of the compared bits in the first `len` bytes of a `u64`. If `len` is more
    /// than eight, the mask covers all eight.
    #[inline]
    pub(super) fn compared_bits(self, len: usize) -> u64 {
        first_lanes(8 * len) & u64::from_ne_bytes([!self.ignored_bits(); U64_BYTES])
    }
}

/// Returns the length in bytes of the shortest of `prefixes`.
#[inline]
pub(super) fn shortest_len(prefixes: &[&[u8]]) -> usize {
    prefixes.iter().fold(usize::MAX, |shortest, prefix| prefix.len().min(shortest))
}

/// Returns the length in bytes of the *common front*: the symbols that all `prefixes` begin with.
///
/// Such a front tends to be common in the haystack too, as indentation or a log's time stamp is. So
/// the stages look past it. It leaves at least `min_rest` bytes of each prefix, or all of a
/// shorter prefix.
#[inline]
pub(super) fn common_front(prefixes: &[&[u8]], encoding: Encoding, min_rest: usize) -> usize {
    let compared_bits = !encoding.ignored_bits();
    let mut len = shortest_len(prefixes).saturating_sub(min_rest);
    for prefix in &prefixes[1..] {
        let pairs = prefix[..len].iter().zip(prefixes[0]);
        len = pairs.take_while(|&(a, b)| (a ^ b) & compared_bits == 0).count();
    }
    len - len % encoding.width
}

/// Returns at most `max_count` of the indices below `len`, evenly spread. A choice that looks only
/// at those prefixes takes a bounded time, however large the set is.
#[inline]
pub(super) fn spread_indices(len: usize, max_count: usize) -> impl Iterator<Item = usize> {
    (0..len).step_by(if len <= max_count { 1 } else { len.div_ceil(max_count) })
}

/// Returns the number of entries of a hash table for that many `keys`. It is a power of two.
///
/// A sparse table has few collisions, but a large table misses the cache. So a table is very sparse
/// only as long as it stays small.
#[inline]
pub(super) fn hash_table_len(keys: usize) -> usize {
    let min_len = MIN_ENTRIES_PER_KEY * keys;
    let small_len = (SMALL_TABLE_ENTRIES_PER_KEY * keys).min(MAX_SMALL_TABLE_LEN);
    min_len.max(small_len).next_power_of_two()
}

//! Rules out single candidates by a hash of up to 16 of their bytes.
//!
//! A hash of more bytes rules out more candidates. But the hash must not cover more bytes than the
//! shortest prefix that may match at the candidate. So the test has two steps. First, the
//! candidate's first few bytes look up that length in a table. Then a hash of that many bytes, the
//! candidate's *fingerprint*, is looked up in the set of the prefixes' fingerprints.
//!
//! ```text
//! prefixes       cat, castle, castor          the shortest has 3 bytes
//! length table   cat -> 3, cas -> 6
//! fingerprints   the hashes of cat, castle and castor
//! ```
//!
//! The text `cashew` looks up `cas` and gets 6. The hash of the six bytes `cashew` is not in the
//! set, so the candidate is ruled out.
//!
//! The length table is indexed by a hash too. Where prefixes collide, the entry holds the smallest
//! of their lengths. So a collision may let more candidates pass, but never loses a match.
//!
//! Without fingerprints, the row "set of 100 to 20,000" loses a third, and its worst case 90%.

use alloc::vec;
use alloc::vec::Vec;

use super::prefixes::{Encoding, hash_table_len, shortest_len};
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{U64_BYTES, U64Pair, clipped_u64, clipped_u64_pair, set_bits};

/// The maximum number of bytes that a fingerprint covers.
const MAX_FINGERPRINT_LEN: usize = 2 * U64_BYTES;

/// The entry of a length table for a hash that no prefix has.
const NO_PREFIX: u8 = MAX_FINGERPRINT_LEN as u8 + 1;

/// The number of bits of a fingerprint that select a bit within a byte of the set.
const BIT_INDEX_BITS: u32 = u8::BITS.ilog2();

/// The fingerprints of a set's prefixes.
pub(super) struct Fingerprints {
    /// Entry `len` selects the compared bits of the first `len` of 16 bytes.
    masks: [U64Pair; NO_PREFIX as usize + 1],
    /// The length of the shortest prefix, or [`MAX_FINGERPRINT_LEN`] if that is less.
    min_len: usize,
    /// The length of the longest prefix, or [`MAX_FINGERPRINT_LEN`] if that is less. Neither stage
    /// that hashes depends on more bytes from a start on.
    pub(super) max_len: usize,
    /// Up to two tables, each of which maps a hash to the length of the shortest prefix with that
    /// hash. The first table hashes `min_len` bytes, and the second as many as the first has given.
    /// Neither hashes more than eight bytes.
    length_tables: Vec<Vec<u8>>,
    /// The set of fingerprints, with one bit for each. It has as many bytes as a length table.
    bits: Vec<u8>,
    /// The right shift that turns a 64-bit hash into an index of a length table.
    shift: u32,
}

impl Fingerprints {
    /// Builds the fingerprints of `prefixes`.
    ///
    /// One length table is needed if the prefixes differ in length. `has_short_prefixes` says that
    /// a few prefixes are shorter than all the rest. The first lookup then hashes too few bytes to
    /// tell the longer prefixes apart, so a second table follows.
    #[inline]
    pub(super) fn new(prefixes: &[&[u8]], encoding: Encoding, has_short_prefixes: bool) -> Self {
        let entries = hash_table_len(prefixes.len());
        let masks_of_len = |len: usize| {
            [len, len.saturating_sub(U64_BYTES)].map(|bytes| encoding.compared_bits(bytes))
        };
        let mut fingerprints = Self {
            masks: core::array::from_fn(masks_of_len),
            min_len: shortest_len(prefixes).min(MAX_FINGERPRINT_LEN),
            max_len: prefixes.iter().map(|prefix| usable_len(prefix)).fold(0, usize::max),
            length_tables: Vec::new(),
            bits: vec![0; entries],
            shift: u64::BITS - entries.ilog2(),
        };
        let lengths_differ = fingerprints.max_len > fingerprints.min_len;
        let table_count = usize::from(lengths_differ) + usize::from(has_short_prefixes);
        for _ in 0..table_count {
            fingerprints.add_length_table(prefixes, entries);
        }
        for prefix in prefixes {
            let bit = fingerprints.fingerprint(clipped_u64_pair(prefix, 0));
            fingerprints.bits[bit / 8] |= 1 << (bit % 8);
        }
        fingerprints
    }

    /// Appends a length table, which hashes as many bytes as the earlier tables allow.
    #[inline(always)] // This function is a step of `new`, its only caller.
    fn add_length_table(&mut self, prefixes: &[&[u8]], entries: usize) {
        let mut table = vec![NO_PREFIX; entries];
        for prefix in prefixes {
            let head = clipped_u64_pair(prefix, 0);
            let entry = &mut table[self.length_index(head, self.len_to_hash(head))];
            *entry = u8::min(*entry, usable_len(prefix) as u8);
        }
        self.length_tables.push(table);
    }

    /// Returns whether `text` has the fingerprint of some prefix at `start`. Unlike
    /// [`passing_starts`](Self::passing_starts), it branches, and so stops at the first lookup that
    /// fails.
    #[inline(always)] // This function is the body of the near scan's loop.
    pub(super) fn passes_at(&self, text: &[u8], start: usize) -> bool {
        instrument::work(1);
        let first_eight = clipped_u64(text, start);
        let has_no_prefix =
            |table: &Vec<u8>| table[self.length_index([first_eight, 0], self.min_len)] == NO_PREFIX;
        !self.length_tables.first().is_some_and(has_no_prefix)
            && self.contains([first_eight, clipped_u64(text, start + U64_BYTES)])
    }

    /// Returns the starts in `mask` that have the fingerprint of some prefix. `head_at` returns
    /// the 16 bytes from a start on.
    #[inline(always)] // The loop should be compiled with the caller's instruction set.
    pub(super) fn passing_starts(&self, mut mask: u64, head_at: impl Fn(usize) -> U64Pair) -> u64 {
        for start in set_bits(mask) {
            instrument::work(1);
            // The start is cleared by arithmetic, so that no branch depends on the text.
            mask ^= u64::from(!self.contains(head_at(start))) << start;
        }
        mask
    }

    /// Returns whether a text that begins with `head` has the fingerprint of some prefix.
    #[inline(always)] // This function is part of the loop in `passing_starts`.
    fn contains(&self, head: U64Pair) -> bool {
        let bit = self.fingerprint(head);
        self.bits[bit / 8] >> (bit % 8) & 1 == 1
    }

    /// Hashes the first `len` bytes, but at most eight, to an index of a length table.
    #[inline(always)] // This function is part of the loop in `passing_starts`.
    fn length_index(&self, [first_eight, _]: U64Pair, len: usize) -> usize {
        let hashed_bytes = first_eight & self.masks[len][0];
        (hashed_bytes.wrapping_mul(MIXERS[0]) >> self.shift) as usize
    }

    /// Returns how many bytes of `head` the fingerprint covers. Every prefix that agrees with
    /// `head` is at least that long.
    #[inline(always)] // This function is part of the loop in `passing_starts`.
    fn len_to_hash(&self, head: U64Pair) -> usize {
        let mut len = self.min_len;
        for table in &self.length_tables {
            len = table[self.length_index(head, len)].into();
        }
        len
    }

    /// Returns the fingerprint of `head`, which is the index of a bit in the set.
    #[inline(always)] // This function is part of the loop in `passing_starts`.
    fn fingerprint(&self, head: U64Pair) -> usize {
        let [first_mask, second_mask] = self.masks[self.len_to_hash(head)];
        let second_hash = (head[1] & second_mask).wrapping_mul(MIXERS[0]).rotate_left(32);
        let hash = (head[0] & first_mask).wrapping_add(second_hash).wrapping_mul(MIXERS[1]);
        (hash >> (self.shift - BIT_INDEX_BITS)) as usize
    }
}

/// Returns how many bytes of `prefix` a fingerprint can cover.
#[inline(always)] // A call would cost more than the comparison.
fn usable_len(prefix: &[u8]) -> usize {
    prefix.len().min(MAX_FINGERPRINT_LEN)
}

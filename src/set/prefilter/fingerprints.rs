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

use alloc::vec;
use alloc::vec::Vec;

use super::block::set_bits;
use super::prefixes::{Encoding, hash_table_len, shortest_len};
use super::schedule::Cycles;
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{WORD, Words, clipped_words};

/// The maximum number of bytes that a fingerprint covers.
pub(super) const MAX_FINGERPRINT_LEN: usize = 2 * WORD;

/// The time that it takes to compute one fingerprint and to look it up, once its length is known.
const COST_OF_FINGERPRINT: Cycles = 6;

/// The time that one lookup in a length table takes.
const COST_PER_LENGTH_TABLE: Cycles = 3;

/// The number of bits of a fingerprint that select a bit within a byte of the set.
const BIT_INDEX_BITS: u32 = u8::BITS.ilog2();

/// The fingerprints of a set's prefixes.
pub(super) struct Fingerprints {
    /// Entry `len` selects the compared bits of the first `len` bytes of two words.
    masks: [Words; MAX_FINGERPRINT_LEN + 1],
    /// The length of the shortest prefix, or [`MAX_FINGERPRINT_LEN`] if that is less.
    min_len: usize,
    /// Up to two tables, each of which maps a hash to the length of the shortest prefix with that
    /// hash. The first table hashes `min_len` bytes, and the second as many as the first has given.
    /// Neither hashes more than a word.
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
        let entries: usize = hash_table_len(prefixes.len());
        let masks_of_len = |len: usize| {
            [len, len.saturating_sub(WORD)].map(|bytes: usize| encoding.word_mask(bytes))
        };
        let mut fingerprints: Self = Self {
            masks: core::array::from_fn(masks_of_len),
            min_len: shortest_len(prefixes).min(MAX_FINGERPRINT_LEN),
            length_tables: Vec::new(),
            bits: vec![0; entries],
            shift: u64::BITS - entries.ilog2(),
        };
        let lengths_differ: bool =
            prefixes.iter().any(|prefix: &&[u8]| usable_len(prefix) > fingerprints.min_len);
        let table_count: usize = usize::from(lengths_differ) + usize::from(has_short_prefixes);
        for _ in 0..table_count {
            fingerprints.add_length_table(prefixes, entries);
        }
        for prefix in prefixes {
            let bit: usize = fingerprints.fingerprint(clipped_words(prefix, 0));
            fingerprints.bits[bit / 8] |= 1 << (bit % 8);
        }
        fingerprints
    }

    /// Appends a length table, which hashes as many bytes as the earlier tables allow.
    #[inline(always)] // This function is a step of `new`, its only caller.
    fn add_length_table(&mut self, prefixes: &[&[u8]], entries: usize) {
        let mut table: Vec<u8> = vec![MAX_FINGERPRINT_LEN as u8; entries];
        for prefix in prefixes {
            let words: Words = clipped_words(prefix, 0);
            let entry: &mut u8 = &mut table[self.length_index(words, self.len_to_hash(words))];
            *entry = u8::min(*entry, usable_len(prefix) as u8);
        }
        self.length_tables.push(table);
    }

    /// Returns the time that it takes to test one candidate.
    #[inline]
    pub(super) fn cost_per_candidate(&self) -> Cycles {
        COST_OF_FINGERPRINT + COST_PER_LENGTH_TABLE * self.length_tables.len() as Cycles
    }

    /// Returns the starts in `mask` that have the fingerprint of some prefix. `words_at` returns
    /// the 16 bytes from a start on.
    #[inline(always)] // The loop should be compiled with the caller's instruction set.
    pub(super) fn passing_starts(&self, mut mask: u64, words_at: impl Fn(usize) -> Words) -> u64 {
        for start in set_bits(mask) {
            instrument::work(1);
            let bit: usize = self.fingerprint(words_at(start));
            // The start is cleared by arithmetic, so that no branch depends on the text.
            let is_missing: u8 = (!self.bits[bit / 8] >> (bit % 8)) & 1;
            mask ^= u64::from(is_missing) << start;
        }
        mask
    }

    /// Hashes the first `len` bytes, but at most one word, to an index of a length table.
    #[inline(always)] // This function is part of the loop in `passing_starts`.
    fn length_index(&self, [first_word, _]: Words, len: usize) -> usize {
        let hashed_bytes: u64 = first_word & self.masks[len][0];
        (hashed_bytes.wrapping_mul(MIXERS[0]) >> self.shift) as usize
    }

    /// Returns how many bytes of `words` the fingerprint covers. Every prefix that agrees with
    /// `words` is at least that long.
    #[inline(always)] // This function is part of the loop in `passing_starts`.
    fn len_to_hash(&self, words: Words) -> usize {
        let mut len: usize = self.min_len;
        for table in &self.length_tables {
            len = table[self.length_index(words, len)].into();
        }
        len
    }

    /// Returns the fingerprint of `words`, which is the index of a bit in the set.
    #[inline(always)] // This function is part of the loop in `passing_starts`.
    fn fingerprint(&self, words: Words) -> usize {
        let [first_mask, second_mask]: Words = self.masks[self.len_to_hash(words)];
        let second_hash: u64 = (words[1] & second_mask).wrapping_mul(MIXERS[0]).rotate_left(32);
        let hash: u64 = (words[0] & first_mask).wrapping_add(second_hash).wrapping_mul(MIXERS[1]);
        (hash >> (self.shift - BIT_INDEX_BITS)) as usize
    }
}

/// Returns how many bytes of `prefix` a fingerprint can cover.
#[inline(always)] // A call would cost more than the comparison.
fn usable_len(prefix: &[u8]) -> usize {
    prefix.len().min(MAX_FINGERPRINT_LEN)
}

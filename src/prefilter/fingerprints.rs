//! Rules out single candidates by a hash of up to 16 of their bytes.
//!
//! A longer hash rules out more, but may cover no more than the shortest needle that can start there.
//! So a candidate's first few bytes look up that length, and a hash of that many bytes, its
//! *fingerprint*, is then looked up in a set of bits.
//!
//! ```text
//! prefixes   cat, castle, castor       the shortest has 3 bytes
//! lengths    cat -> 3, cas -> 6
//! "cashew" looks up "cas", and is ruled out since the bit of "cashew" is not set.
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::block::set_bits;
use super::grams::table_len;
use super::prefixes::{Encoding, shortest};
use super::schedule::Cycles;
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{WORD, Words, clipped_words};

/// The most bytes that a fingerprint covers.
pub(super) const LONGEST_FINGERPRINT: usize = 2 * WORD;

pub(super) struct Fingerprints {
    /// For each length, the bits of the two words that are hashed.
    masks: [Words; LONGEST_FINGERPRINT + 1],
    /// The length of the shortest prefix, up to [`LONGEST_FINGERPRINT`].
    first_len: usize,
    /// Each table turns the hash of some first bytes into the least length of the prefixes that have
    /// those. There is none if the lengths are equal, and a second if the first length is very short.
    lengths: Vec<Vec<u8>>,
    /// The set of fingerprints, with eight bits for each entry of a table of lengths.
    bits: Vec<u8>,
    /// A hash is shifted by this to index a table of lengths.
    shift: u32,
}

impl Fingerprints {
    /// If there are `a_few_short` prefixes, most of the others are much longer.
    #[inline]
    pub(super) fn new(prefixes: &[&[u8]], encoding: Encoding, a_few_short: bool) -> Self {
        let entries: usize = table_len(prefixes.len());
        let masks_of =
            |len: usize| [len, len.saturating_sub(WORD)].map(|len| encoding.word_mask(len));
        let mut this = Self {
            masks: core::array::from_fn(masks_of),
            first_len: shortest(prefixes).min(LONGEST_FINGERPRINT),
            lengths: Vec::new(),
            bits: vec![0; entries],
            shift: u64::BITS - entries.ilog2(),
        };
        let covered = |prefix: &[u8]| prefix.len().min(LONGEST_FINGERPRINT);
        let lengths_vary: bool = prefixes.iter().any(|prefix| covered(prefix) > this.first_len);
        for _ in 0..usize::from(lengths_vary) + usize::from(a_few_short) {
            let mut lengths: Vec<u8> = vec![LONGEST_FINGERPRINT as u8; entries];
            for prefix in prefixes {
                let words: Words = clipped_words(prefix, 0);
                let least: &mut u8 = &mut lengths[this.entry(words, this.len(words))];
                *least = u8::min(*least, covered(prefix) as u8);
            }
            this.lengths.push(lengths);
        }
        for prefix in prefixes {
            let bit: usize = this.bit(clipped_words(prefix, 0));
            this.bits[bit / 8] |= 1 << (bit % 8);
        }
        this
    }

    #[inline]
    pub(super) fn cost_per_candidate(&self) -> Cycles {
        6 + 3 * self.lengths.len() as Cycles
    }

    /// Returns those of the starts in `mask` that have the fingerprint of a prefix. `words_at` gives
    /// the bytes from a start on.
    #[inline(always)] // So that the caller's instruction set applies.
    pub(super) fn confirm(&self, mut mask: u64, words_at: impl Fn(usize) -> Words) -> u64 {
        for start in set_bits(mask) {
            instrument::work(1);
            let bit: usize = self.bit(words_at(start));
            let is_missing: u8 = !self.bits[bit / 8] >> (bit % 8) & 1;
            mask ^= u64::from(is_missing) << start;
        }
        mask
    }

    /// Returns the index into a table of lengths for the first `len` bytes. At most eight are hashed.
    #[inline(always)] // Part of `confirm`.
    fn entry(&self, [low, _]: Words, len: usize) -> usize {
        ((low & self.masks[len][0]).wrapping_mul(MIXERS[0]) >> self.shift) as usize
    }

    /// Returns a length that no prefix which agrees with `words` falls short of.
    #[inline(always)] // Part of `confirm`.
    fn len(&self, words: Words) -> usize {
        let mut len: usize = self.first_len;
        for lengths in &self.lengths {
            len = lengths[self.entry(words, len)].into();
        }
        len
    }

    /// Returns the fingerprint of `words`, as the place of its bit.
    #[inline(always)] // Part of `confirm`.
    fn bit(&self, words: Words) -> usize {
        let [low_mask, high_mask] = self.masks[self.len(words)];
        let high: u64 = (words[1] & high_mask).wrapping_mul(MIXERS[0]).rotate_left(32);
        let hash: u64 = (words[0] & low_mask).wrapping_add(high).wrapping_mul(MIXERS[1]);
        (hash >> (self.shift - 3)) as usize
    }
}

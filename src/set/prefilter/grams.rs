//! Rules out starts by hashing samples of the text, at a cost that does not grow with the set.
//!
//! A *gram* is up to eight consecutive bytes, which are hashed as one word. A *sample* is a gram of
//! the text. One sample is taken every `stride` bytes. It tests the start at its own position, and
//! the `stride - 1` starts before it. So each prefix enters its first `stride` grams into a table,
//! one for each of those starts. An entry has a bit for each start that the sample allows.
//!
//! Here the stride is 4, and a gram has 3 bytes:
//!
//! ```text
//! prefix    s e c r e t
//! grams     s e c           sets bit 3: a match may start at the sample
//!             e c r         sets bit 2: a match may start 1 byte before the sample
//!               c r e       sets bit 1: 2 bytes before
//!                 r e t     sets bit 0: 3 bytes before
//!
//! index     0 1 2 3 4 5 6 7 8 9
//! text      a - s e c r e t - b
//! samples         e c r             has bit 2, so of the starts 0 to 3 it allows only 2
//!                         t - b     has no bit, so it rules out the starts 4 to 7
//! ```
//!
//! The entries of consecutive samples, put side by side, are the mask of a block. A longer stride
//! takes fewer samples. But all the grams must fit in the shortest prefix, so a longer stride makes
//! them shorter, and then more samples pass by chance.

use alloc::vec;
use alloc::vec::Vec;

use super::block::{BLOCK_READ, bytes_of_block, set_bits};
use super::prefixes::{Encoding, hash_table_len, shortest_len, spread_subset};
use super::schedule::Cycles;
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{self, LANES, WORD, clipped_word, word_at};

/// From this stride on, each sample is looked up in two tables with different hashes. The second
/// lookup removes most collisions, but would take too long with the many samples of a short stride.
const MIN_TWO_TABLE_STRIDE: usize = 4;

/// The number of samples that one iteration of the sampling loop takes.
const SAMPLES_PER_GROUP: usize = 8;

/// A gram counts as rare if a random sample is expected to equal at most this many of the prefixes'
/// grams at one offset. A smaller value asks for longer grams, and so for a shorter stride.
const MAX_CHANCE_HITS: f32 = 1.0 / 256.0;

/// The maximum number of prefixes from which the frequencies of bytes are estimated.
const MAX_COUNTED_PREFIXES: usize = 32;

/// The maximum number of bytes of each prefix that are counted to estimate the frequencies.
const MAX_COUNTED_BYTES: usize = 2 * WORD;

/// When the tables are sized, up to this many grams of a prefix count as one key. So the tables are
/// larger only at the longest stride, where a prefix of bytes has eight grams.
const GRAMS_PER_KEY: usize = 4;

/// The time that sampling a block takes apart from its lookups.
const BASE_COST: Cycles = 6;

/// The time that it takes to hash a sample and to look it up in one table.
const COST_PER_LOOKUP: Cycles = 2;

/// The grams of a set's prefixes.
pub(super) struct Grams {
    /// The number of bytes from one sample to the next: 1, 2, 4 or 8.
    stride: usize,
    /// The offset of a block's first sample. It is the last offset below `stride` at which a symbol
    /// can start.
    first_sample: usize,
    /// Turns a gram into indices of the tables.
    hasher: GramHasher,
    /// Maps the hash of a sample to the mask of the `stride` starts that the sample allows. From
    /// [`MIN_TWO_TABLE_STRIDE`] on, there are two such tables of equal length, end to end.
    tables: Vec<u8>,
}

/// The two hash functions for grams.
#[derive(Clone, Copy)]
struct GramHasher {
    /// The bits of a word that belong to a gram and are compared.
    mask: u64,
    /// The right shift that turns a 64-bit hash into an index of a table.
    shift: u32,
}

impl GramHasher {
    /// Returns the index in each of the two tables for the gram at the front of `word`.
    #[inline(always)] // This function is part of a loop that is unrolled.
    fn indices(self, word: u64) -> [usize; 2] {
        MIXERS.map(|mixer: u64| ((word & self.mask).wrapping_mul(mixer) >> self.shift) as usize)
    }
}

/// Estimates how many bytes a gram needs to be rare, and returns at most [`WORD`].
///
/// The text is assumed to have the same frequencies of bytes as the prefixes. Each byte of a gram
/// then multiplies the number of chance hits by the probability that two random bytes are equal.
#[inline]
fn min_rare_len(prefixes: &[&[u8]]) -> usize {
    let mut counts: [u32; 256] = [0; 256];
    let mut total: u32 = 0;
    // The number of ordered pairs of equal bytes, which is the sum of the squares of `counts`.
    let mut equal_pairs: u32 = 0;
    let counted_bytes = spread_subset(prefixes, MAX_COUNTED_PREFIXES)
        .flat_map(|prefix: &[u8]| prefix.iter().take(MAX_COUNTED_BYTES));
    for &byte in counted_bytes {
        equal_pairs += 2 * counts[usize::from(byte)] + 1;
        counts[usize::from(byte)] += 1;
        total += 1;
    }
    let mut len: usize = 0;
    let mut chance_hits: f32 = prefixes.len() as f32;
    while len < WORD && chance_hits > MAX_CHANCE_HITS {
        let chance_of_equal_byte: f32 = equal_pairs as f32 / (total * total) as f32;
        chance_hits *= chance_of_equal_byte;
        len += 1;
    }
    len
}

impl Grams {
    /// Builds the tables for `prefixes`, with the longest stride that leaves the grams long enough
    /// to be rare.
    #[inline]
    pub(super) fn new(prefixes: &[&[u8]], encoding: Encoding) -> Self {
        // Matches start only at multiples of this step, so the starts between need no grams.
        let step: usize = encoding.width.min(WORD);
        let shortest: usize = shortest_len(prefixes);
        // The bytes of the shortest prefix that a rare gram does not need let the stride grow.
        let spare_bytes: usize = shortest.saturating_sub(min_rare_len(prefixes));
        let max_stride: usize = (spare_bytes + step).min(WORD);
        let stride: usize = 1 << max_stride.ilog2();
        let first_sample: usize = stride - step;

        let grams_per_prefix: usize = stride / step;
        let entries: usize =
            hash_table_len(prefixes.len() * grams_per_prefix.div_ceil(GRAMS_PER_KEY));
        let gram_len: usize = WORD.min(shortest - first_sample);
        let hasher: GramHasher =
            GramHasher { mask: encoding.word_mask(gram_len), shift: u64::BITS - entries.ilog2() };

        let mut tables: Vec<u8> =
            vec![0; if stride >= MIN_TWO_TABLE_STRIDE { 2 * entries } else { entries }];
        for prefix in prefixes {
            for start in (0..stride).step_by(step) {
                // If the prefix occurs at `start`, the first sample sees these bytes of it.
                let gram: u64 = clipped_word(prefix, first_sample - start);
                let [first_index, second_index]: [usize; 2] = hasher.indices(gram);
                tables[first_index] |= 1 << start;
                if stride >= MIN_TWO_TABLE_STRIDE {
                    tables[entries + second_index] |= 1 << start;
                }
            }
        }
        Self { stride, first_sample, hasher, tables }
    }

    /// Returns the time that it takes to sample one block.
    #[inline]
    pub(super) fn cost_per_block(&self) -> Cycles {
        let samples: usize = LANES / self.stride;
        let lookups_per_sample: usize = if self.stride >= MIN_TWO_TABLE_STRIDE { 2 } else { 1 };
        BASE_COST + COST_PER_LOOKUP * (samples * lookups_per_sample) as Cycles
    }

    /// Samples each of the `live` blocks of `text`, and adds the starts that the samples allow to
    /// the block's entry in `masks`. Only the first `starts` of each block are sure to be tested.
    #[inline]
    pub(super) fn add_allowed(&self, text: &[u8], live: u64, starts: usize, masks: &mut [u64]) {
        match self.stride {
            1 => self.add_allowed_with_stride::<1>(text, live, starts, masks),
            2 => self.add_allowed_with_stride::<2>(text, live, starts, masks),
            4 => self.add_allowed_with_stride::<4>(text, live, starts, masks),
            _ => self.add_allowed_with_stride::<8>(text, live, starts, masks),
        }
    }

    /// Does the work of [`add_allowed`](Self::add_allowed) with the stride as a constant.
    #[inline(never)] // In a function of its own, each stride's loop has all the registers.
    fn add_allowed_with_stride<const STRIDE: usize>(
        &self,
        text: &[u8],
        live: u64,
        starts: usize,
        masks: &mut [u64],
    ) {
        debug_assert!(STRIDE == self.stride, "the tables were built for one stride");
        vector::vectorize(
            #[inline(always)]
            || {
                let sampler: Sampler = self.sampler();
                for block in set_bits(live) {
                    masks[block] |=
                        sampler.allowed_starts::<STRIDE>(bytes_of_block(text, block), starts);
                }
            },
        );
    }

    /// Returns the values that the sampling loop needs.
    #[inline(always)] // The compiler must see that both tables have the same length.
    fn sampler(&self) -> Sampler<'_> {
        let len: usize = 1 << (u64::BITS - self.hasher.shift);
        Sampler {
            hasher: self.hasher,
            first_sample: self.first_sample,
            tables: [&self.tables[..len], &self.tables[self.tables.len() - len..][..len]],
        }
    }
}

/// The parts of [`Grams`] that the sampling loop needs, as values that can stay in registers.
struct Sampler<'g> {
    /// Turns a sample into indices of the tables.
    hasher: GramHasher,
    /// The offset of a block's first sample.
    first_sample: usize,
    /// The table for each hash. If there is only one table, both slices refer to it.
    tables: [&'g [u8]; 2],
}

impl Sampler<'_> {
    /// Returns the mask of the starts that the samples allow, in the block at the front of `bytes`.
    /// It takes only as many groups of samples as the first `starts` need.
    ///
    /// The samples are taken from the last to the first, so that each entry can be shifted into the
    /// low end of the mask. No branch depends on the text.
    #[inline(always)] // Once inlined, the loop over a group is unrolled.
    fn allowed_starts<const STRIDE: usize>(&self, bytes: &[u8; BLOCK_READ], starts: usize) -> u64 {
        let starts_per_group: usize = SAMPLES_PER_GROUP * STRIDE;
        let mut mask: u64 = 0;
        // `index_mask` and the two remainders below change no value. They show the compiler that the
        // indices are in range, so that it drops the bounds checks.
        let index_mask: usize = self.tables[0].len() - 1;
        let groups: usize = starts.min(LANES).div_ceil(starts_per_group);
        for group in (0..groups).rev() {
            instrument::work(SAMPLES_PER_GROUP);
            let group_offset: usize = group * starts_per_group % LANES + self.first_sample % STRIDE;
            for sample in (0..SAMPLES_PER_GROUP).rev() {
                let word: u64 = word_at(bytes, group_offset + sample * STRIDE);
                let [first_index, second_index]: [usize; 2] = self.hasher.indices(word);
                let mut allowed: u8 = self.tables[0][first_index & index_mask];
                if STRIDE >= MIN_TWO_TABLE_STRIDE {
                    allowed &= self.tables[1][second_index & index_mask];
                }
                mask = (mask << STRIDE) + u64::from(allowed);
            }
        }
        mask
    }
}

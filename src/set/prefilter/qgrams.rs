//! The q-gram filter, which hashes samples of the text at a cost that does not grow with the set.
//!
//! A *q-gram* is up to eight consecutive bytes, which are hashed as one `u64`. A *sample* is a
//! q-gram of the text. One sample is taken every `stride` bytes. It tests the start at its own
//! position, and the `stride - 1` starts before it. So each prefix enters its first `stride`
//! q-grams into a table, one for each of those starts. An entry has a bit for each start that the
//! sample allows.
//!
//! Here the stride is 4, and a q-gram has 3 bytes:
//!
//! ```text
//! prefix    s e c r e t
//! q-grams   s e c           sets bit 3: a match may start at the sample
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
//! takes fewer samples. But all the q-grams must fit in the shortest prefix, so a longer stride
//! makes them shorter, and then more samples pass by chance.
//!
//! For the same reason, one short prefix would weaken the q-grams of the whole set. A few short
//! prefixes are therefore left out, and get a [`Teddy`] of their own. A start passes if either test
//! allows it.

use alloc::vec;
use alloc::vec::Vec;

use super::batch::{Batch, BlockMasks};
use super::prefixes::{Encoding, hash_table_len, shortest_len, spread_indices};
use super::teddy::Teddy;
use super::{BLOCK_READ, bytes_of_block};
use crate::instrument;
use crate::symbol::{COMPLETE, MIXERS};
use crate::vector::{self, LANES, U64_BYTES, clipped_u64, set_bits, u64_at};

/// From this stride on, each sample is looked up in two tables with different hashes. The second
/// lookup removes most collisions, but would take too long with the many samples of a short stride.
const MIN_TWO_TABLE_STRIDE: usize = 4;

/// The number of samples that one iteration of the sampling loop takes.
const SAMPLES_PER_GROUP: usize = 8;

/// A q-gram counts as rare if a random sample is expected to equal at most this many of the
/// prefixes' q-grams at one offset. A smaller value asks for longer q-grams, and so for a shorter
/// stride.
const MAX_CHANCE_HITS: f32 = 1.0 / 256.0;

/// The maximum number of prefixes from which the frequencies of bytes are estimated.
const MAX_COUNTED_PREFIXES: usize = 32;

/// The maximum number of bytes of each prefix that are counted to estimate the frequencies.
const MAX_COUNTED_BYTES: usize = 2 * U64_BYTES;

/// When the tables are sized, up to this many q-grams of a prefix count as one key. So the tables
/// are larger only at the longest stride, where a prefix of bytes has eight q-grams.
const GRAMS_PER_KEY: usize = 4;

/// The maximum number of short prefixes that are left out of the q-grams. With more, their Teddy
/// would pass too many starts. With none, some cases of the rows "set of 100 to 20,000" and "set of
/// 5 to 3,000, every match" take twice as long.
const MAX_SHORT_PREFIXES: usize = 16;

/// A fingerprint takes about as long as this many lookups of samples, or of one of Teddy's probes.
const LOOKUPS_PER_FINGERPRINT: usize = 4;

/// The q-grams of a set's prefixes.
pub(super) struct QGramFilter {
    /// A block is *crowded* if it has more candidates than this. Testing their fingerprints would
    /// then take longer than sampling the block.
    pub(super) crowd: usize,
    /// The test for the short prefixes, or `None` if the q-grams hold every prefix.
    short_prefixes: Option<Teddy>,
    /// The number of bytes from one sample to the next: 1, 2, 4 or 8.
    stride: usize,
    /// The offset of a block's first sample. It is the last offset below `stride` at which a symbol
    /// can start.
    first_sample: usize,
    /// Turns a q-gram into indices of the tables.
    hasher: QGramHasher,
    /// Maps the hash of a sample to the mask of the `stride` starts that the sample allows. From
    /// [`MIN_TWO_TABLE_STRIDE`] on, there are two such tables of equal length, end to end.
    tables: Vec<u8>,
}

/// The two hash functions for q-grams.
#[derive(Clone, Copy)]
struct QGramHasher {
    /// The bits of a `u64` that belong to a q-gram and are compared.
    mask: u64,
    /// The right shift that turns a 64-bit hash into an index of a table.
    shift: u32,
}

impl QGramHasher {
    /// Returns the index in each of the two tables for the q-gram at the front of `packed`.
    #[inline(always)] // This function is part of a loop that is unrolled.
    fn indices(self, packed: u64) -> [usize; 2] {
        MIXERS.map(|mixer| ((packed & self.mask).wrapping_mul(mixer) >> self.shift) as usize)
    }
}

/// Estimates how many bytes a q-gram needs to be rare, and returns at most eight.
///
/// The text is assumed to have the same frequencies of bytes as the prefixes. Each byte of a q-gram
/// then multiplies the number of chance hits by the probability that two random bytes are equal.
#[inline]
fn min_rare_len(prefixes: &[&[u8]]) -> usize {
    let mut counts = [0_u32; 256];
    let mut total = 0;
    // The number of ordered pairs of equal bytes, which is the sum of the squares of `counts`.
    let mut equal_pairs = 0;
    let counted_bytes = spread_indices(prefixes.len(), MAX_COUNTED_PREFIXES)
        .flat_map(|index| prefixes[index].iter().take(MAX_COUNTED_BYTES));
    for &byte in counted_bytes {
        equal_pairs += 2 * counts[usize::from(byte)] + 1;
        counts[usize::from(byte)] += 1;
        total += 1;
    }
    let mut len = 0;
    let mut chance_hits = prefixes.len() as f32;
    while len < U64_BYTES && chance_hits > MAX_CHANCE_HITS {
        let chance_of_equal_byte = equal_pairs as f32 / (total * total) as f32;
        chance_hits *= chance_of_equal_byte;
        len += 1;
    }
    len
}

/// Moves the prefixes that are to be left out of the q-grams to the front, and returns their
/// number.
///
/// Those are the prefixes below some length of up to eight bytes. The length is the largest that
/// makes at most [`MAX_SHORT_PREFIXES`] prefixes short, and at most half of all prefixes.
#[inline]
fn move_short_to_front(prefixes: &mut [&[u8]]) -> usize {
    let mut count_of_len = [0; U64_BYTES + 1];
    prefixes.iter().for_each(|prefix| count_of_len[prefix.len().min(U64_BYTES)] += 1);
    let max_short_count = MAX_SHORT_PREFIXES.min(prefixes.len() / 2);
    let (mut min_long_len, mut short_count) = (1, 0);
    while min_long_len < U64_BYTES && short_count + count_of_len[min_long_len] <= max_short_count {
        short_count += count_of_len[min_long_len];
        min_long_len += 1;
    }
    let mut moved = 0;
    for index in 0..prefixes.len() {
        if prefixes[index].len() < min_long_len {
            prefixes.swap(index, moved);
            moved += 1;
        }
    }
    moved
}

impl QGramFilter {
    /// Builds the tables for `prefixes`, which it may reorder. The stride is the longest that
    /// leaves the q-grams long enough to be rare.
    #[inline]
    pub(super) fn new(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        // Where lookups are slow, a Teddy for the short prefixes would cost more than it saves.
        let short_count = if vector::looks_up() { move_short_to_front(prefixes) } else { 0 };
        let (short, prefixes) = prefixes.split_at_mut(short_count);
        let short_prefixes = (short_count > 0).then(|| Teddy::new(short, encoding));

        // Matches start only at multiples of this step, so the starts between need no q-grams.
        let step = encoding.width.min(U64_BYTES);
        let shortest = shortest_len(prefixes);
        // The bytes of the shortest prefix that a rare q-gram does not need let the stride grow.
        let spare_bytes = shortest.saturating_sub(min_rare_len(prefixes));
        let max_stride = (spare_bytes + step).min(U64_BYTES);
        let stride: usize = 1 << max_stride.ilog2();
        let first_sample = stride - step;

        let grams_per_prefix = stride / step;
        let entries = hash_table_len(prefixes.len() * grams_per_prefix.div_ceil(GRAMS_PER_KEY));
        let gram_len = U64_BYTES.min(shortest - first_sample);
        let hasher = QGramHasher {
            mask: encoding.compared_bits(gram_len),
            shift: u64::BITS - entries.ilog2(),
        };

        let table_count = if stride >= MIN_TWO_TABLE_STRIDE { 2 } else { 1 };
        let mut tables = vec![0; table_count * entries];
        for prefix in prefixes {
            for start in (0..stride).step_by(step) {
                // If the prefix occurs at `start`, the first sample sees these bytes of it.
                let qgram = clipped_u64(prefix, first_sample - start);
                let [first_index, second_index] = hasher.indices(qgram);
                tables[first_index] |= 1 << start;
                if stride >= MIN_TWO_TABLE_STRIDE {
                    tables[entries + second_index] |= 1 << start;
                }
            }
        }
        let teddy_lookups = short_prefixes.map_or(0, |teddy| 2 * teddy.useful_probes);
        let crowd = (table_count * LANES / stride + teddy_lookups) / LOOKUPS_PER_FINGERPRINT;
        Self { crowd, short_prefixes, stride, first_sample, hasher, tables }
    }

    #[inline]
    pub(super) fn has_short_prefixes(&self) -> bool {
        self.short_prefixes.is_some()
    }

    /// Returns the mask of the starts that pass, in the block at the front of `text`. The text may
    /// end anywhere.
    ///
    /// Only the first `starts` bits of the mask are meaningful. The caller must pass at most a
    /// block of starts.
    #[inline(always)] // This function should be compiled with the caller's instruction set.
    pub(super) fn sample_block(&self, text: &[u8], starts: usize) -> u64 {
        let mut padded;
        let bytes = match text.first_chunk() {
            Some(bytes) => bytes,
            None => {
                padded = [0; BLOCK_READ];
                padded[..text.len()].copy_from_slice(text);
                &padded
            }
        };
        // No probe reads past the end of `bytes`, so it does not matter whether more text follows.
        let by_teddy = |teddy: &Teddy| teddy.first_block(bytes, starts, COMPLETE).mask;
        // The samples see a batch that has just one block.
        let (live, mut allowed) = (1, [self.short_prefixes.as_ref().map_or(0, by_teddy)]);
        self.add_allowed(bytes, live, starts, &mut allowed);
        allowed[0]
    }

    /// Returns the mask of the starts that pass, for each of the `live` blocks of `text`.
    #[inline]
    pub(super) fn sample_blocks(&self, text: &[u8], live: u64) -> BlockMasks {
        let mut allowed = Batch::of_blocks(live);
        if let Some(teddy) = &self.short_prefixes {
            teddy.fill_masks(text, &mut allowed);
        }
        self.add_allowed(text, live, LANES, &mut allowed.masks);
        allowed.masks
    }

    /// Samples each of the `live` blocks of `text`, and adds the starts that the samples allow to
    /// the block's entry in `masks`. Only the first `starts` of each block are sure to be tested.
    #[inline]
    fn add_allowed(&self, text: &[u8], live: u64, starts: usize, masks: &mut [u64]) {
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
                let sampler = self.sampler();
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
        let len = 1 << (u64::BITS - self.hasher.shift);
        Sampler {
            hasher: self.hasher,
            first_sample: self.first_sample,
            tables: [&self.tables[..len], &self.tables[self.tables.len() - len..][..len]],
        }
    }
}

/// The parts of [`QGramFilter`] that the sampling loop needs, as values that can stay in registers.
struct Sampler<'g> {
    /// Turns a sample into indices of the tables.
    hasher: QGramHasher,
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
        let starts_per_group = SAMPLES_PER_GROUP * STRIDE;
        let mut mask = 0;
        // `index_mask` and the two remainders below change no value. They show the compiler that
        // the indices are in range, so that it drops the bounds checks.
        let index_mask = self.tables[0].len() - 1;
        let groups = starts.min(LANES).div_ceil(starts_per_group);
        for group in (0..groups).rev() {
            instrument::work(SAMPLES_PER_GROUP);
            let group_offset = group * starts_per_group % LANES + self.first_sample % STRIDE;
            for sample in (0..SAMPLES_PER_GROUP).rev() {
                let packed = u64_at(bytes, group_offset + sample * STRIDE);
                let [first_index, second_index] = self.hasher.indices(packed);
                let mut allowed = self.tables[0][first_index & index_mask];
                if STRIDE >= MIN_TWO_TABLE_STRIDE {
                    allowed &= self.tables[1][second_index & index_mask];
                }
                mask = (mask << STRIDE) + u64::from(allowed);
            }
        }
        mask
    }
}

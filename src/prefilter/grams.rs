//! Rules out starts by hashing samples of the text, at a cost that does not grow with the set.
//!
//! A *gram* is a few bytes in a row, which are hashed as one word. Each prefix enters its first
//! `stride` grams into a table. A sample in every `stride` bytes of the text then meets one gram of each
//! match, and its entry says which of the starts before it are still possible.
//!
//! ```text
//! prefix   s e c r e t        grams of 3 bytes, and a stride of 2
//! grams    s e c              a match may start at this sample
//!            e c r            a match may start one byte before this sample
//! ```

use alloc::vec;
use alloc::vec::Vec;

use super::block::{BLOCK_READ, bytes_of_block, set_bits};
use super::prefixes::{Encoding, shortest, some_of};
use super::schedule::Cycles;
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{self, LANES, WORD, clipped_word, word_at};

/// From this stride on there is time to look each sample up twice, in two tables with different hashes.
const LONG_STRIDE: usize = 4;

pub(super) struct Grams {
    /// The bytes from one sample to the next: 1, 2, 4 or 8.
    stride: usize,
    /// The bytes from a block's first start to its first sample.
    lead: usize,
    hash: Hash,
    /// For each hash of a sample, the mask of the `stride` starts that it allows. A long stride has two
    /// such tables, end to end.
    tables: Vec<u8>,
}

#[derive(Clone, Copy)]
struct Hash {
    /// The bits of a word that belong to a gram.
    mask: u64,
    /// A product is shifted by this to index a table.
    shift: u32,
}

impl Hash {
    /// Returns the index of the gram at the front of `word` in each table.
    #[inline(always)] // Part of a loop that is unrolled.
    fn entries(self, word: u64) -> [usize; 2] {
        MIXERS.map(|mixer: u64| ((word & self.mask).wrapping_mul(mixer) >> self.shift) as usize)
    }
}

/// Returns the length from which a gram should be rare, or [`WORD`] if that is less.
#[inline]
fn telling_len(prefixes: &[&[u8]]) -> usize {
    // The chance that two bytes of the prefixes are equal says how much each byte tells.
    let (mut counts, mut total, mut equal_pairs): ([u32; 256], u32, u32) = ([0; 256], 0, 0);
    for &byte in some_of(prefixes, 32).flat_map(|prefix: &[u8]| prefix.iter().take(2 * WORD)) {
        equal_pairs += 2 * counts[usize::from(byte)] + 1;
        counts[usize::from(byte)] += 1;
        total += 1;
    }
    let (mut len, mut chance_hits): (usize, f32) = (0, prefixes.len() as f32);
    while len < WORD && chance_hits > 1.0 / 256.0 {
        chance_hits *= equal_pairs as f32 / (total * total) as f32;
        len += 1;
    }
    len
}

/// The entries of a hash table for `count` prefixes. A small table stays in the nearest cache, so it
/// is generous only while it fits there.
#[inline]
pub(super) fn table_len(count: usize) -> usize {
    (4 * count).max((64 * count).min(1 << 14)).next_power_of_two()
}

impl Grams {
    /// Takes the longest stride that leaves the grams long enough to be rare.
    #[inline]
    pub(super) fn new(prefixes: &[&[u8]], encoding: Encoding) -> Self {
        // Matches start only at multiples of this, so the grams between those need no entry.
        let unit: usize = encoding.width.min(WORD);
        let shortest: usize = shortest(prefixes);
        let spare: usize = shortest.saturating_sub(telling_len(prefixes));
        let stride: usize = 1 << (spare + unit).min(WORD).ilog2();
        let lead: usize = stride - unit;
        // At the longest stride each prefix has eight grams, and needs more room.
        let entries: usize = table_len(prefixes.len() * (stride / unit).div_ceil(4));
        let hash = Hash {
            mask: encoding.word_mask(WORD.min(shortest - lead)),
            shift: u64::BITS - entries.ilog2(),
        };
        let mut tables: Vec<u8> =
            vec![0; if stride >= LONG_STRIDE { 2 * entries } else { entries }];
        for prefix in prefixes {
            for start in (0..stride).step_by(unit) {
                let [first, second] = hash.entries(clipped_word(prefix, lead - start));
                tables[first] |= 1 << start;
                if stride >= LONG_STRIDE {
                    tables[entries + second] |= 1 << start;
                }
            }
        }
        Self { stride, lead, hash, tables }
    }

    #[inline]
    pub(super) fn cost_per_block(&self) -> Cycles {
        let lookups: usize = LANES / self.stride * if self.stride >= LONG_STRIDE { 2 } else { 1 };
        6 + 2 * lookups as Cycles
    }

    /// Adds to the mask of each of the `live` blocks of `text` the starts that their samples allow. Starts
    /// after the first `starts` of a block may be left out.
    #[inline]
    pub(super) fn add_allowed(&self, text: &[u8], live: u64, starts: usize, masks: &mut [u64]) {
        match self.stride {
            1 => self.add_allowed_by::<1>(text, live, starts, masks),
            2 => self.add_allowed_by::<2>(text, live, starts, masks),
            4 => self.add_allowed_by::<4>(text, live, starts, masks),
            _ => self.add_allowed_by::<8>(text, live, starts, masks),
        }
    }

    #[inline(never)] // So that each stride's loop has all the registers.
    fn add_allowed_by<const STRIDE: usize>(
        &self,
        text: &[u8],
        live: u64,
        starts: usize,
        masks: &mut [u64],
    ) {
        vector::vectorize(
            #[inline(always)]
            || {
                let sampler: Sampler = self.sampler();
                for block in set_bits(live) {
                    masks[block] |= sampler.mask::<STRIDE>(bytes_of_block(text, block), starts);
                }
            },
        );
    }

    #[inline(always)] // So that the compiler sees that both tables have one length.
    fn sampler(&self) -> Sampler<'_> {
        let len: usize = 1 << (u64::BITS - self.hash.shift);
        Sampler {
            hash: self.hash,
            lead: self.lead,
            tables: [&self.tables[..len], &self.tables[self.tables.len() - len..][..len]],
        }
    }
}

/// What the loop over a text needs of [`Grams`], as values that can stay in registers.
struct Sampler<'g> {
    hash: Hash,
    lead: usize,
    tables: [&'g [u8]; 2],
}

impl Sampler<'_> {
    /// Takes the samples in groups of eight, from the last to the first, with no branch on the text.
    #[inline(always)] // So that a group is unrolled.
    fn mask<const STRIDE: usize>(&self, bytes: &[u8; BLOCK_READ], starts: usize) -> u64 {
        let (group_len, mut mask): (usize, u64) = (8 * STRIDE, 0);
        // An index is in range already, but with this mask the compiler knows that too.
        let last: usize = self.tables[0].len() - 1;
        for group in (0..starts.min(LANES).div_ceil(group_len)).rev() {
            instrument::work(8);
            let first_sample: usize = group * group_len % LANES + self.lead % STRIDE;
            for sample in (0..8).rev() {
                let [first, second] =
                    self.hash.entries(word_at(bytes, first_sample + sample * STRIDE));
                let mut allowed: u8 = self.tables[0][first & last];
                if STRIDE >= LONG_STRIDE {
                    allowed &= self.tables[1][second & last];
                }
                mask = (mask << STRIDE) + u64::from(allowed);
            }
        }
        mask
    }
}

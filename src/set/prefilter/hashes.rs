//! The two stages that hash, for sets whose locator passes too many starts.
//!
//! The [grams](super::grams) take a fixed time for each block, and the
//! [fingerprints](super::fingerprints) take a fixed time for each candidate. A block is *crowded*
//! if the fingerprints of its candidates would take longer than sampling the block with the grams.
//! After the locator, only the crowded blocks are sampled.
//!
//! A gram can be no longer than the shortest prefix that the grams hold, so one short prefix would
//! weaken the grams of the whole set. A few short prefixes are therefore left out of the grams, and
//! get [buckets](super::buckets) of their own. Sampling passes a start if the grams or those
//! buckets allow it.

use super::batch::{MAX_BLOCKS, Masks};
use super::block::{BLOCK_READ, CandidateBlock};
use super::buckets::Buckets;
use super::fingerprints::{Fingerprints, MAX_FINGERPRINT_LEN};
use super::grams::Grams;
use super::prefixes::Encoding;
use super::schedule::Cycles;
use crate::vector::{self, LANES, WORD};

/// The maximum number of short prefixes that are left out of the grams. With more, their buckets
/// would pass too many starts. With fewer, more sets would have short grams.
const MAX_SHORT_PREFIXES: usize = 16;

/// The grams and the fingerprints of a set.
pub(super) struct Hashes {
    /// The grams of all prefixes that are not short.
    grams: Grams,
    /// The buckets of the short prefixes, or `None` if the grams hold every prefix.
    short_buckets: Option<Buckets>,
    /// The fingerprints of all prefixes.
    pub(super) fingerprints: Fingerprints,
    /// These stages can test a start of an open text only once this many of its bytes have arrived.
    pub(super) reach: usize,
}

impl Hashes {
    /// Builds both stages for `prefixes`, which it may reorder.
    #[inline]
    pub(super) fn new(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        // Where lookups are slow, buckets for the short prefixes would cost more than they save.
        let short_count: usize = if vector::looks_up() { move_short_to_front(prefixes) } else { 0 };
        let has_short_prefixes: bool = short_count > 0;
        let longest: usize =
            prefixes.iter().fold(0, |longest: usize, prefix: &&[u8]| prefix.len().max(longest));
        Self {
            grams: Grams::new(&prefixes[short_count..], encoding),
            short_buckets: has_short_prefixes
                .then(|| Buckets::choose(&mut prefixes[..short_count], encoding)),
            fingerprints: Fingerprints::new(prefixes, encoding, has_short_prefixes),
            reach: longest.min(MAX_FINGERPRINT_LEN),
        }
    }

    /// Returns the time that it takes to test the fingerprints of the candidates in `mask`.
    #[inline(always)] // The caller's instruction set counts bits faster than the baseline does.
    pub(super) fn cost_of_fingerprints(&self, mask: u64) -> Cycles {
        mask.count_ones() * self.fingerprints.cost_per_candidate()
    }

    /// Returns the time that it takes to sample one block, including the test for short prefixes.
    #[inline]
    pub(super) fn cost_of_sampling(&self) -> Cycles {
        self.grams.cost_per_block() + self.short_buckets.as_ref().map_or(0, Buckets::cost_per_block)
    }

    /// Samples the block at the front of `text`, which may end anywhere. Returns the mask of the
    /// starts that the grams or the short prefixes allow.
    ///
    /// Only the first `starts` bits of the mask are meaningful. The caller must pass at most a
    /// block of starts.
    #[inline(always)] // This function should be compiled with the caller's instruction set.
    pub(super) fn sample_block(&self, text: &[u8], starts: usize) -> u64 {
        let mut padded: [u8; BLOCK_READ];
        let bytes: &[u8; BLOCK_READ] = match text.first_chunk() {
            Some(bytes) => bytes,
            None => {
                padded = [0; BLOCK_READ];
                padded[..text.len()].copy_from_slice(text);
                &padded
            }
        };
        // No probe reads past the end of `bytes`, so it does not matter whether more text follows.
        let is_open: bool = false;
        let short_block: Option<CandidateBlock> = self
            .short_buckets
            .as_ref()
            .map(|buckets: &Buckets| buckets.first_block(bytes, starts, is_open));
        // The grams see a batch that has just one block.
        let mut allowed: [u64; 1] = [short_block.map_or(0, CandidateBlock::mask)];
        let live: u64 = 1;
        self.grams.add_allowed(bytes, live, starts, &mut allowed);
        allowed[0]
    }

    /// Samples each of the `live` blocks of `text`. Returns for each block the mask of the starts
    /// that the grams or the short prefixes allow.
    #[inline]
    pub(super) fn sample_blocks(&self, text: &[u8], live: u64) -> Masks {
        let mut allowed: Masks = [0; MAX_BLOCKS];
        if let Some(buckets) = &self.short_buckets {
            buckets.locate(text, live, &mut allowed);
        }
        self.grams.add_allowed(text, live, LANES, &mut allowed);
        allowed
    }
}

/// Moves the prefixes that are to be left out of the grams to the front, and returns their number.
#[inline]
fn move_short_to_front(prefixes: &mut [&[u8]]) -> usize {
    let min_long_len: usize = choose_min_long_len(prefixes);
    let mut moved: usize = 0;
    for index in 0..prefixes.len() {
        if prefixes[index].len() < min_long_len {
            prefixes.swap(index, moved);
            moved += 1;
        }
    }
    moved
}

/// Returns the length below which a prefix counts as short.
///
/// The result is the largest length, up to a [`WORD`], that makes at most [`MAX_SHORT_PREFIXES`]
/// prefixes short, and at most half of all prefixes.
#[inline(always)] // This function is a step of `move_short_to_front`, its only caller.
fn choose_min_long_len(prefixes: &[&[u8]]) -> usize {
    let mut count_of_len: [usize; WORD + 1] = [0; WORD + 1];
    prefixes.iter().for_each(|prefix: &&[u8]| count_of_len[prefix.len().min(WORD)] += 1);
    let max_short_count: usize = MAX_SHORT_PREFIXES.min(prefixes.len() / 2);
    let mut min_long_len: usize = 1;
    let mut short_count: usize = 0;
    while min_long_len < WORD && short_count + count_of_len[min_long_len] <= max_short_count {
        short_count += count_of_len[min_long_len];
        min_long_len += 1;
    }
    min_long_len
}

//! The two stages that hash, for sets that are too large for their buckets to be nearly exact.
//!
//! The [grams](super::grams) take a fixed time for a block, and the [fingerprints](super::fingerprints)
//! a fixed time for each candidate. So a block is sampled first only if it is *crowded*: if the
//! fingerprints of its candidates would take longer than that.

use super::batch::{MOST_BLOCKS, Masks};
use super::block::{BLOCK_READ, Block};
use super::buckets::Buckets;
use super::fingerprints::{Fingerprints, LONGEST_FINGERPRINT};
use super::grams::Grams;
use super::prefixes::Encoding;
use super::schedule::Cycles;
use crate::vector::{self, LANES, WORD};

/// The most short prefixes that are kept out of the grams. More would crowd their buckets.
const MOST_SHORT: usize = 16;

pub(super) struct Hashes {
    grams: Grams,
    /// Grams can be no longer than the shortest prefix that they hold. So a few short prefixes are left
    /// out of them, and have these buckets instead.
    short: Option<Buckets>,
    pub(super) fingerprints: Fingerprints,
    /// The bytes from a start on by which these stages can rule it out.
    pub(super) reach: usize,
}

impl Hashes {
    #[inline]
    pub(super) fn new(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        // Where lookups are slow, buckets for the short prefixes would cost more than they save.
        let short: usize = if vector::looks_up() { move_short_to_front(prefixes) } else { 0 };
        let longest: usize = prefixes.iter().fold(0, |longest, prefix| prefix.len().max(longest));
        Self {
            grams: Grams::new(&prefixes[short..], encoding),
            short: (short > 0).then(|| Buckets::choose(&mut prefixes[..short], encoding)),
            fingerprints: Fingerprints::new(prefixes, encoding, short > 0),
            reach: longest.min(LONGEST_FINGERPRINT),
        }
    }

    /// The time that the fingerprints of a block's candidates take.
    #[inline(always)] // So that the caller's instruction set counts the bits.
    pub(super) fn cost_of_fingerprints(&self, mask: u64) -> Cycles {
        mask.count_ones() * self.fingerprints.cost_per_candidate()
    }

    #[inline]
    pub(super) fn cost_of_sampling(&self) -> Cycles {
        self.grams.cost_per_block() + self.short.as_ref().map_or(0, Buckets::cost_per_block)
    }

    /// Returns those of the first `starts` of `text` that the grams or the short prefixes allow.
    #[inline(always)] // So that the caller's instruction set applies.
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
        let short = self.short.as_ref().map(|short| short.first_block(bytes, starts, false));
        let mut allowed: [u64; 1] = [short.map_or(0, Block::mask)];
        self.grams.add_allowed(bytes, 1, starts, &mut allowed);
        allowed[0]
    }

    /// Does the job of [`sample_block`](Self::sample_block) for each of the `live` blocks of `text`.
    #[inline]
    pub(super) fn sample(&self, text: &[u8], live: u64) -> Masks {
        let mut allowed: Masks = [0; MOST_BLOCKS];
        if let Some(short) = &self.short {
            short.locate(text, live, &mut allowed);
        }
        self.grams.add_allowed(text, live, LANES, &mut allowed);
        allowed
    }
}

/// Moves the prefixes to the front that would make grams shorter than they could be, if they are few.
/// Returns their number.
#[inline]
fn move_short_to_front(prefixes: &mut [&[u8]]) -> usize {
    let mut count_of_len: [usize; WORD + 1] = [0; WORD + 1];
    prefixes.iter().for_each(|prefix: &&[u8]| count_of_len[prefix.len().min(WORD)] += 1);
    let most: usize = MOST_SHORT.min(prefixes.len() / 2);
    let (mut least_kept, mut short): (usize, usize) = (1, 0);
    while least_kept < WORD && short + count_of_len[least_kept] <= most {
        short += count_of_len[least_kept];
        least_kept += 1;
    }
    let mut moved: usize = 0;
    for index in 0..prefixes.len() {
        if prefixes[index].len() < least_kept {
            prefixes.swap(index, moved);
            moved += 1;
        }
    }
    moved
}

//! The locator, which is the stage that tells which starts of a block are candidates.
//!
//! A gate says only that a block may have a candidate. The locator gives the block its mask. It has
//! three implementations, and the prefixes and the processor decide which of them a set uses.

use super::Prefilter;
use super::batch::Masks;
use super::block::{CandidateBlock, bytes_of_block, set_bits};
use super::byte_set::ByteSet;
use super::pairs::Pairs;
use super::prefixes::Encoding;
use super::schedule::Cycles;
use crate::vector::{self, LANES};

/// The test that serves as a set's locator.
pub(super) enum Locator {
    /// Every prefix is a single byte, and the locator looks for exactly those bytes.
    Bytes(ByteSet),
    /// The locator uses the prefilter's [buckets](super::buckets).
    Buckets,
    /// The locator uses the prefilter's [pairs](super::pairs), because the processor has no
    /// instruction that looks up the bytes of a vector in a table.
    Pairs,
}

impl Locator {
    /// Chooses the locator. `are_single_bytes` must say whether every prefix is one byte long.
    #[inline]
    pub(super) fn choose(prefixes: &[&[u8]], encoding: Encoding, are_single_bytes: bool) -> Self {
        if !vector::looks_up() {
            Self::Pairs
        } else if are_single_bytes {
            let both_cases = |prefix: &&[u8]| [prefix[0], encoding.other_case(prefix[0])];
            Self::Bytes(ByteSet::new(prefixes.iter().flat_map(both_cases)))
        } else {
            Self::Buckets
        }
    }
}

impl Prefilter {
    /// Returns the time that the locator takes for one block.
    #[inline]
    pub(super) fn cost_of_locating(&self) -> Cycles {
        match self.locator {
            Locator::Bytes(_) => ByteSet::COST_PER_BLOCK,
            Locator::Buckets => self.buckets.cost_per_block(),
            Locator::Pairs => Pairs::COST_PER_BLOCK,
        }
    }

    /// Runs the locator for the quick scan. Returns a block of `text` before which there is no
    /// candidate. Only the first `starts` of the text matter.
    #[inline(always)] // This function only picks a kernel.
    pub(super) fn locate_first(&self, text: &[u8], starts: usize, is_open: bool) -> CandidateBlock {
        match &self.locator {
            Locator::Buckets => self.buckets.first_block(text, starts, is_open),
            Locator::Bytes(set) => set.first_block(&text[..starts]),
            // All starts go on to the grams, which are faster than the pairs and rule out more.
            Locator::Pairs if self.hashes.is_some() => CandidateBlock::new(0, self.symbol_starts),
            Locator::Pairs => CandidateBlock::new(0, self.pairs.mask(text, starts)),
        }
    }

    /// Runs the locator for a batch. Writes to `masks` the mask of the candidates in each of the
    /// `live` blocks of `text`.
    #[inline]
    pub(super) fn locate(&self, text: &[u8], live: u64, masks: &mut Masks) {
        match &self.locator {
            Locator::Bytes(set) => set.locate(text, live, masks),
            Locator::Buckets => self.buckets.locate(text, live, masks),
            Locator::Pairs => set_bits(live).for_each(|block: usize| {
                masks[block] =
                    self.pairs.mask(bytes_of_block(text, block), LANES) & self.symbol_starts;
            }),
        }
    }
}

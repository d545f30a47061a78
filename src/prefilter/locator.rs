//! The stage that tells which starts of a block are candidates.

use super::Prefilter;
use super::batch::Masks;
use super::block::{Block, bytes_of_block, set_bits};
use super::byte_set::ByteSet;
use super::prefixes::Encoding;
use super::schedule::Cycles;
use crate::vector::{self, LANES};

pub(super) enum Locator {
    /// Every prefix is one byte, and this is the set of those.
    Bytes(ByteSet),
    /// The prefilter's buckets, which some of its gates share.
    Buckets,
    /// The prefilter's pairs, because the processor cannot look up the bytes of a vector.
    Pairs,
}

impl Locator {
    #[inline]
    pub(super) fn choose(prefixes: &[&[u8]], encoding: Encoding, are_single_bytes: bool) -> Self {
        if !vector::looks_up() {
            Self::Pairs
        } else if are_single_bytes {
            let cases = |prefix: &&[u8]| [prefix[0], prefix[0] ^ encoding.ignored_bits()];
            Self::Bytes(ByteSet::new(prefixes.iter().flat_map(cases)))
        } else {
            Self::Buckets
        }
    }
}

impl Prefilter {
    #[inline]
    pub(super) fn cost_of_locating(&self) -> Cycles {
        match self.locator {
            Locator::Bytes(_) => ByteSet::COST_PER_BLOCK,
            Locator::Buckets => self.buckets.cost_per_block(),
            Locator::Pairs => 2 * LANES as Cycles,
        }
    }

    /// Returns a block of `text` before which there is no candidate, for the quick scan. Only its first
    /// `starts` matter. If `is_open`, more text may follow.
    #[inline(always)] // It only picks a kernel.
    pub(super) fn locate_first(&self, text: &[u8], starts: usize, is_open: bool) -> Block {
        match &self.locator {
            Locator::Buckets => self.buckets.first_block(text, starts, is_open),
            Locator::Bytes(set) => set.first_block(&text[..starts]),
            // The grams are quicker than the pairs, and rule out more.
            Locator::Pairs if self.hashes.is_some() => Block::new(0, self.symbol_starts),
            Locator::Pairs => Block::new(0, self.pairs.mask(text, starts)),
        }
    }

    /// Writes the mask of the candidates in each of the `live` blocks of `text`.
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

//! The quick scan, which finds the next block with a candidate and keeps no state.
//!
//! The first gate skips as far as it can, the locator tries a few blocks, and the hashes check one.
//! It is the whole of a short search, and the start and the end of a long one. Unlike a batch, it can
//! read up to the last byte of a text, and knows that more may follow an open one.

use super::Prefilter;
use super::block::Block;
use super::gates::line;
use super::hashes::Hashes;
use super::locator::Locator;
use crate::vector::{self, LANES, clipped_words, first_lanes};

/// From this many starts on, a gate saves more than it takes to call.
const GATED_STARTS: usize = 4 * LANES;

/// The locator gives up after this many starts, so that a batch can find a cheaper stage.
const MOST_LOCATED: usize = 8 * LANES;

impl Prefilter {
    /// Returns a block of `text` before which there is no candidate. Only its first `starts` matter. If
    /// `is_open`, more text may follow. Otherwise the shortest prefix must fit at each of those starts.
    #[inline(always)] // So that a short text goes straight to a kernel.
    pub(super) fn quick_scan(&self, text: &[u8], starts: usize, is_open: bool) -> Block {
        // So few starts are quicker to test by their first two bytes than to set up vectors for.
        if starts < line::LEAST_STARTS {
            return Block::new(0, self.pairs.mask(text, starts) & self.symbol_starts);
        }
        let skipped: usize = match self.gates.first() {
            Some(gate) if starts >= GATED_STARTS => self.skip(gate, text, starts, is_open),
            _ if !is_open && matches!(self.locator, Locator::Buckets) => {
                self.line_gate.skip(text, starts)
            }
            _ => 0,
        };
        if skipped == starts {
            return Block::none_before(starts);
        }
        let (text, starts) = (&text[skipped..], MOST_LOCATED.min(starts - skipped));
        let mut block: Block = self.locate_first(text, starts, is_open);
        if block.mask() != 0
            && let Some(hashes) = &self.hashes
        {
            let (text, starts) = (&text[block.start()..], LANES.min(starts - block.start()));
            let mask: u64 = match is_open {
                true => self.hash_block::<true>(hashes, text, starts, block.mask()),
                false => self.hash_block::<false>(hashes, text, starts, block.mask()),
            };
            block = Block::new(block.start(), mask);
        }
        block.offset_by(skipped)
    }

    /// Returns those of the candidates in `mask` that the hashes let through. They are among the first
    /// `starts` of `text`, which are at most a block.
    #[inline(never)] // So that the way to the locator stays short.
    fn hash_block<const IS_OPEN: bool>(
        &self,
        hashes: &Hashes,
        text: &[u8],
        starts: usize,
        mask: u64,
    ) -> u64 {
        // The hashes cannot judge a start whose bytes are yet to come, but the pairs can.
        let judged: usize = if IS_OPEN {
            starts.min((text.len() + 1).saturating_sub(hashes.reach))
        } else {
            starts
        };
        let mut unjudged: u64 = mask & first_lanes(starts) & !first_lanes(judged);
        if unjudged != 0 {
            unjudged &= self.pairs.mask(&text[judged..], starts - judged) << judged;
        }
        let mut mask: u64 = mask & first_lanes(judged);
        vector::vectorize(
            #[inline(always)]
            || {
                if hashes.cost_of_fingerprints(mask) > hashes.cost_of_sampling() {
                    mask &= hashes.sample_block(text, judged);
                }
                mask = hashes.fingerprints.confirm(mask, |start: usize| clipped_words(text, start));
            },
        );
        mask | unjudged
    }
}

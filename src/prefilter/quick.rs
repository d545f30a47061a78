//! The quick scan, which takes one block through the stages and keeps no state.
//!
//! It is the whole of a short search, and the start and the end of a long one. Unlike a batch, it can
//! read up to the last byte of a text, and knows that more may follow an open one.

use super::block::{BLOCK_READ, Block};
use super::fingerprints::clipped_words;
use super::gates::{Gate, line};
use super::{Hashes, Locator, Prefilter};
use crate::vector::{self, LANES, first_lanes};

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
        let mut block: Block = match &self.locator {
            Locator::Buckets => self.buckets.first_block(text, starts, is_open),
            Locator::Bytes(set) => set.first_block(&text[..starts]),
            Locator::Pairs if self.hashes.is_some() => Block::new(0, self.symbol_starts),
            Locator::Pairs => Block::new(0, self.pairs.mask(text, starts)),
        };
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

    /// Returns how many of the first `starts` of `text` the gate passes over.
    #[inline]
    pub(super) fn skip(&self, gate: &Gate, text: &[u8], starts: usize, is_open: bool) -> usize {
        // No gate looks further from a start than this, so the rest of the text cannot matter.
        let text: &[u8] = &text[..text.len().min(starts + LANES)];
        let skipped: usize = gate.skip(&self.buckets, text, is_open);
        starts.min(skipped & self.width.wrapping_neg())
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

impl Hashes {
    /// Returns those of the first `starts` of `text` that the grams or the short prefixes allow.
    #[inline(always)] // So that the caller's instruction set applies.
    fn sample_block(&self, text: &[u8], starts: usize) -> u64 {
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
}

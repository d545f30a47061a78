//! The quick scan, which looks for the next block with a candidate and keeps no state.
//!
//! The quick scan has three steps. A gate skips as far as it can, the locator tries the next few
//! blocks, and the hashes check the block at which the locator stopped.
//!
//! A short search uses only the quick scan, and a long search uses it at its start and at its end.
//! Unlike the batch scan, the quick scan can test starts up to the last byte of a text. So it must
//! allow for the bytes that may follow an open text.

use super::Prefilter;
use super::block::CandidateBlock;
use super::gates::line::MIN_VECTOR_STARTS;
use super::hashes::Hashes;
use super::locator::Locator;
use crate::symbol::{CLOSED, OPEN};
use crate::vector::{self, LANES, clipped_words, first_lanes};

/// The minimum number of starts for which the first gate is run. For fewer starts, calling the gate
/// takes more time than it saves.
const MIN_GATED_STARTS: usize = 4 * LANES;

/// The maximum number of starts that the locator tries in one quick scan. With a larger value, a
/// search would take longer to reach the batch scan, which may find a cheaper stage. With a smaller
/// value, more searches would pay for setting up the batch scan.
const MAX_LOCATED_STARTS: usize = 8 * LANES;

impl Prefilter {
    /// Returns a block of `text` before which there is no candidate. The block may be empty, and
    /// only the first `starts` of the text matter.
    ///
    /// In a closed text, the caller must pass only starts at which the shortest prefix fits.
    #[inline(always)] // A short text should go straight to a kernel, with no call before it.
    pub(super) fn quick_scan(&self, text: &[u8], starts: usize, is_open: bool) -> CandidateBlock {
        // Testing so few starts by their first two bytes is faster than setting up vectors.
        if starts < MIN_VECTOR_STARTS {
            return CandidateBlock::new(0, self.pairs.mask(text, starts) & self.symbol_starts);
        }
        let skipped: usize = self.skip_with_best_gate(text, starts, is_open);
        if skipped == starts {
            return CandidateBlock::none_before(starts);
        }
        let rest: &[u8] = &text[skipped..];
        let rest_starts: usize = MAX_LOCATED_STARTS.min(starts - skipped);
        let mut block: CandidateBlock = self.locate_first(rest, rest_starts, is_open);
        if block.mask() != 0
            && let Some(hashes) = &self.hashes
        {
            let block_text: &[u8] = &rest[block.start()..];
            let block_starts: usize = LANES.min(rest_starts - block.start());
            let mask: u64 = if is_open {
                self.hash_block::<OPEN>(hashes, block_text, block_starts, block.mask())
            } else {
                self.hash_block::<CLOSED>(hashes, block_text, block_starts, block.mask())
            };
            block = CandidateBlock::new(block.start(), mask);
        }
        block.offset_by(skipped)
    }

    /// Runs the gate that suits the number of `starts`, and returns how many starts at the front of
    /// `text` the gate rules out. Returns 0 if no gate suits.
    #[inline(always)] // This function only picks a kernel.
    fn skip_with_best_gate(&self, text: &[u8], starts: usize, is_open: bool) -> usize {
        match self.gates.first() {
            Some(gate) if starts >= MIN_GATED_STARTS => self.skip(gate, text, starts, is_open),
            _ if !is_open && matches!(self.locator, Locator::Buckets) => {
                self.line_gate.skip(text, starts)
            }
            _ => 0,
        }
    }

    /// Returns the candidates in `mask` that are among the first `starts` of `text` and that the
    /// hashes do not rule out. The caller must pass at most a block of starts.
    #[inline(never)] // Inlining this function would bloat the path that leads to the locator.
    fn hash_block<const IS_OPEN: bool>(
        &self,
        hashes: &Hashes,
        text: &[u8],
        starts: usize,
        mask: u64,
    ) -> u64 {
        debug_assert!(starts <= LANES, "a mask covers one block");
        // Near the end of an open text, the bytes that the hashes need have not all arrived.
        let hashable_starts: usize = if IS_OPEN {
            starts.min((text.len() + 1).saturating_sub(hashes.reach))
        } else {
            starts
        };
        // The pairs test the candidates in that part instead.
        let mut near_end: u64 = mask & first_lanes(starts) & !first_lanes(hashable_starts);
        if near_end != 0 {
            let allowed: u64 = self.pairs.mask(&text[hashable_starts..], starts - hashable_starts);
            near_end &= allowed << hashable_starts;
        }
        let mut hashed: u64 = mask & first_lanes(hashable_starts);
        vector::vectorize(
            #[inline(always)]
            || {
                let is_crowded: bool =
                    hashes.cost_of_fingerprints(hashed) > hashes.cost_of_sampling();
                if is_crowded {
                    hashed &= hashes.sample_block(text, hashable_starts);
                }
                let words_at = |start: usize| clipped_words(text, start);
                hashed = hashes.fingerprints.passing_starts(hashed, words_at);
            },
        );
        hashed | near_end
    }
}

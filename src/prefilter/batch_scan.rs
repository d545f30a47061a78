//! The state of a long search, which takes a *round* of up to 64 blocks through one stage at a time.
//!
//! A word with a bit for each block says which are still *live*. A stage loops over those, and clears
//! the bits of the blocks that it rules out. No branch depends on what a single block holds, so a stage
//! that passes half of them costs no mispredictions.
//!
//! ```text
//! blocks              0 1 2 3 4 5 6 7
//! after the gates     . x . . x x . .
//! after the locator   . x . . . x . .     each live block now has a mask of candidates
//! after the hashes    . . . . . x . .
//! ```
//!
//! After each stage, its [account](super::schedule) is charged and credited.

use core::ops::Range;

use super::batch::{Batch, MOST_BLOCKS, Masks};
use super::block::{BLOCK_READ, bytes_of_block, set_bits};
use super::gates::MOST_GATES;
use super::hashes::Hashes;
use super::schedule::{Account, Clock, Cycles};
use super::{Prefilter, out_of_line};
use crate::vector::{self, LANES, WORD, first_lanes, word_at};

/// The blocks of a search's first round. Each round has twice as many as the last, up to the most. So a
/// search that ends at its first match has looked at a bounded multiple of the text before that.
const FIRST_BATCH: usize = 4;

/// The bytes that the largest round reads.
pub(super) const BATCH_READ: usize = (MOST_BLOCKS - 1) * LANES + BLOCK_READ;

/// A skip of this many starts saves about as much as it takes to stop and start again.
const LONG_SKIP: usize = 16 * LANES;

/// The round after a long skip has only the blocks in which the gate may have found something.
const SPARSE_BATCH: usize = 2;

/// A gate passes over at most this many starts at once, so that resting stages get their turn.
const LONGEST_SKIP: usize = 1 << 18;

#[derive(Clone)]
pub(super) struct BatchScan {
    pub(super) batch: Batch,
    /// The blocks that the next round may have.
    next_blocks: usize,
    /// The most starts that the first active gate may pass over before the next round. This is 0 unless
    /// that gate has lately passed few blocks.
    next_skip: usize,
    clock: Clock,
    gates: [Account; MOST_GATES],
    locator: Account,
    grams: Account,
    fingerprints: Account,
}

impl BatchScan {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            batch: Batch::new(),
            next_blocks: FIRST_BATCH,
            next_skip: 0,
            clock: Clock::default(),
            gates: [Account::default(); MOST_GATES],
            locator: Account::default(),
            grams: Account::default(),
            fingerprints: Account::default(),
        }
    }

    /// Turns to another text. The accounts stay, since the chunks of a stream tend to be alike.
    #[inline]
    pub(super) fn restart(&mut self) {
        (self.batch.end, self.next_blocks) = (0, FIRST_BATCH);
    }

    /// The bytes that the next round reads, unless the text ends before.
    #[inline]
    pub(super) fn next_read(&self) -> usize {
        (self.next_blocks - 1) * LANES + BLOCK_READ
    }

    /// Runs a round on `text`, whose first byte is `lanes.start`, and returns it. Only the starts in
    /// `lanes` matter. The caller must pass at least [`BLOCK_READ`] bytes. If `is_open`, more may follow.
    #[inline]
    pub(super) fn next_batch(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        lanes: Range<usize>,
        is_open: bool,
    ) -> &Batch {
        out_of_line(|| {
            vector::vectorize(
                #[inline(always)]
                || self.run_batch(prefilter, text, lanes, is_open),
            )
        });
        &self.batch
    }
}

/// These methods make up a round. They are `#[inline(always)]`, so that they are compiled with the
/// instructions that [`vector::vectorize`] allows.
impl BatchScan {
    #[inline(always)]
    fn run_batch(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        lanes: Range<usize>,
        is_open: bool,
    ) {
        let (from, starts) = (lanes.start, lanes.len());
        let skipped: usize = self.skip(prefilter, text, starts.min(self.next_skip), is_open);
        let text: &[u8] = &text[skipped..];
        let whole_blocks: usize = text.len().saturating_sub(BLOCK_READ - LANES) / LANES;
        // After a long skip the next is likely to be long too, so the round between them is short.
        let is_sparse: bool = skipped >= LONG_SKIP;
        let wanted: usize = if is_sparse { SPARSE_BATCH } else { self.next_blocks };
        let blocks: usize = wanted.min(whole_blocks).min((starts - skipped).div_ceil(LANES));
        self.next_blocks = MOST_BLOCKS.min(2 * wanted);
        self.batch.start = from + skipped;
        self.batch.end = self.batch.start + blocks * LANES;
        (self.batch.live, self.batch.candidates) = (first_lanes(blocks), 0);
        self.next_skip = if is_sparse { LONGEST_SKIP } else { 0 };

        self.run_gates(prefilter, text);
        if self.batch.live == 0 {
            return;
        }
        match &prefilter.hashes {
            None => {
                let cost: Cycles = self.run_locator(prefilter, text);
                self.clock.advance(cost);
            }
            Some(hashes) => {
                self.run_locator_and_grams(prefilter, hashes, text);
                self.run_fingerprints(prefilter, hashes, text);
            }
        }
        self.clock.advance(self.batch.candidates * prefilter.cost_of_failure);
    }

    /// Returns how many of the first `starts` the first active gate passes over, if it may.
    #[inline(always)]
    fn skip(&mut self, prefilter: &Prefilter, text: &[u8], starts: usize, is_open: bool) -> usize {
        let first = self.active_gate_from(prefilter, 0).filter(|_| starts > 0);
        let Some(index) = first else { return 0 };
        let skipped: usize = prefilter.skip(&prefilter.gates[index], text, starts, is_open);
        let blocks = (skipped / LANES) as Cycles;
        self.book_gate(prefilter, index, blocks, blocks);
        skipped
    }

    #[inline(always)]
    fn active_gate_from(&self, prefilter: &Prefilter, first: usize) -> Option<usize> {
        (first..prefilter.gates.len()).find(|&index| self.gates[index].is_active(self.clock))
    }

    #[inline(always)]
    fn run_gates(&mut self, prefilter: &Prefilter, text: &[u8]) {
        let first: Option<usize> = self.active_gate_from(prefilter, 0);
        let mut next: Option<usize> = first;
        while let Some(index) = next.filter(|_| self.batch.live != 0) {
            let tested: u32 = self.batch.live.count_ones();
            self.batch.live =
                prefilter.gates[index].sieve(&prefilter.buckets, text, self.batch.live);
            if self.batch.live == 0 && next == first {
                self.next_skip = LONGEST_SKIP;
            }
            self.book_gate(prefilter, index, tested, tested - self.batch.live.count_ones());
            next = self.active_gate_from(prefilter, index + 1);
        }
    }

    /// For each block that a gate has ruled out, it saves the time of the next active stage.
    #[inline(always)]
    fn book_gate(&mut self, prefilter: &Prefilter, index: usize, tested: u32, ruled_out: u32) {
        let next_cost: Cycles =
            match (self.active_gate_from(prefilter, index + 1), &prefilter.hashes) {
                (Some(next), _) => prefilter.gates[next].cost_per_block,
                (None, Some(hashes)) if !self.locates(prefilter) => hashes.cost_of_sampling(),
                (None, _) => prefilter.cost_of_locating(),
            };
        let cost: Cycles = tested * prefilter.gates[index].cost_per_block;
        self.gates[index].book(&mut self.clock, cost, ruled_out * next_cost);
    }

    /// Whether the locator runs. It can rest only while the grams do its job.
    #[inline(always)]
    fn locates(&self, prefilter: &Prefilter) -> bool {
        let samples: bool = prefilter.hashes.is_some() && self.grams.is_active(self.clock);
        !samples || self.locator.is_active(self.clock)
    }

    /// Gives each live block its mask, and returns the time that this has taken.
    #[inline(always)]
    fn run_locator(&mut self, prefilter: &Prefilter, text: &[u8]) -> Cycles {
        let cost: Cycles = self.batch.live.count_ones() * prefilter.cost_of_locating();
        prefilter.locate(text, self.batch.live, &mut self.batch.masks);
        self.batch.recount();
        cost
    }

    /// Gives each live block its mask, by either stage or by both. The locator saves time where it leaves
    /// so few candidates that their fingerprints cost less than sampling the block.
    #[inline(always)]
    fn run_locator_and_grams(&mut self, prefilter: &Prefilter, hashes: &Hashes, text: &[u8]) {
        let (blocks, sampling) = (self.batch.live.count_ones(), hashes.cost_of_sampling());
        if !self.locates(prefilter) {
            self.batch.masks =
                hashes.sample(text, self.batch.live).map(|mask| mask & prefilter.symbol_starts);
            self.batch.candidates = blocks * prefilter.symbol_starts.count_ones();
            return self.book_grams(prefilter, hashes, blocks);
        }
        let cost: Cycles = self.run_locator(prefilter, text);
        let (mut crowded, mut saving): (u64, Cycles) = (0, blocks * sampling);
        for block in set_bits(self.batch.live) {
            let fingerprinting: Cycles = hashes.cost_of_fingerprints(self.batch.masks[block]);
            crowded |= u64::from(fingerprinting > sampling) << block;
            saving -= fingerprinting.min(sampling);
        }
        self.locator.book(&mut self.clock, cost, saving);
        if crowded != 0 && self.grams.is_active(self.clock) {
            let allowed: Masks = hashes.sample(text, crowded);
            set_bits(crowded).for_each(|block: usize| self.batch.masks[block] &= allowed[block]);
            self.book_grams(prefilter, hashes, crowded.count_ones());
        }
    }

    /// For each candidate that the grams have ruled out, they save the time of the next active stage.
    #[inline(always)]
    fn book_grams(&mut self, prefilter: &Prefilter, hashes: &Hashes, sampled: u32) {
        let next_cost: Cycles = match self.fingerprints.is_active(self.clock) {
            true => hashes.fingerprints.cost_per_candidate(),
            false => prefilter.cost_of_failure,
        };
        let before: u32 = self.batch.candidates;
        let saving: Cycles = (before - self.batch.recount()) * next_cost;
        self.grams.book(&mut self.clock, sampled * hashes.cost_of_sampling(), saving);
    }

    /// For each candidate that the fingerprints rule out, they save the caller a failure.
    #[inline(always)]
    fn run_fingerprints(&mut self, prefilter: &Prefilter, hashes: &Hashes, text: &[u8]) {
        if !self.fingerprints.is_active(self.clock) {
            return;
        }
        let (batch, fingerprints) = (&mut self.batch, &hashes.fingerprints);
        for block in set_bits(batch.live) {
            let bytes: &[u8; BLOCK_READ] = bytes_of_block(text, block);
            let words_at = |start: usize| [word_at(bytes, start), word_at(bytes, start + WORD)];
            batch.masks[block] = fingerprints.confirm(batch.masks[block], words_at);
        }
        let tested: Cycles = batch.candidates;
        let saving: Cycles = (tested - batch.recount()) * prefilter.cost_of_failure;
        self.fingerprints.book(&mut self.clock, tested * fingerprints.cost_per_candidate(), saving);
    }
}

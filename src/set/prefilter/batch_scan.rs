//! The batch scan, which prefilters a long text one [batch](super::batch) after another.
//!
//! All blocks of a batch go through one stage before any of them goes through the next. A stage
//! loops over the live blocks, and clears the bits of the blocks that it rules out. The loop does
//! not branch on whether a block passes, so a stage that passes half of the blocks causes no
//! mispredictions.
//!
//! ```text
//! block               0 1 2 3 4 5 6 7     x marks a live block
//! after the gates     . x . . x x . .
//! after the locator   . x . . . x . .     from here on, each live block has a mask of candidates
//! after the hashes    . . . . . x . .
//! ```
//!
//! After each stage, the batch scan records the stage's cost and saving in an
//! [account](super::schedule). A stage that costs more than it saves *rests* for a while, and the
//! other stages are *active*.
//!
//! Where the first active gate passes almost nothing, even a batch is more work than needed. The
//! gate then *skips*: it runs ahead alone, and the next batch starts where the gate stopped.

use core::ops::Range;

use super::batch::{Batch, MAX_BLOCKS, Masks};
use super::block::{BLOCK_READ, bytes_of_block, set_bits};
use super::fingerprints::Fingerprints;
use super::gates::MAX_GATES;
use super::hashes::Hashes;
use super::schedule::{Account, Clock, Cycles};
use super::{Prefilter, out_of_line};
use crate::vector::{self, LANES, WORD, first_lanes, word_at};

/// The number of blocks in the first batch of a text.
///
/// Each batch may be twice as long as the batch before it, up to [`MAX_BLOCKS`]. So a search that
/// ends at its first match has read at most a constant multiple of the text before that match. A
/// larger value wastes more work on such a search, and a smaller value takes more batches.
const FIRST_BATCH_BLOCKS: usize = 4;

/// The number of bytes that the longest batch reads.
pub(super) const MAX_BATCH_READ: usize = (MAX_BLOCKS - 1) * LANES + BLOCK_READ;

/// The gate keeps skipping as long as each skip rules out at least this many starts. A skip of this
/// length saves about as much time as it takes to stop the gate and to start it again.
const MIN_LONG_SKIP: usize = 16 * LANES;

/// The number of blocks in the batch after a long skip. A skip may stop one block before the block
/// in which the gate found something, so it takes two blocks to be sure to cover that block.
const BLOCKS_AFTER_LONG_SKIP: usize = 2;

/// The maximum number of starts in one skip. With a larger value, a resting stage would wait longer
/// for its next turn. With a smaller value, the gate would be interrupted more often.
const MAX_SKIP: usize = 1 << 18;

/// The state that a long search keeps from one batch to the next.
#[derive(Clone)]
pub(super) struct BatchScan {
    /// The latest batch.
    pub(super) batch: Batch,
    /// The maximum number of blocks in the next batch.
    next_blocks: usize,
    /// The maximum number of starts to skip before the next batch. It is [`MAX_SKIP`] after a long
    /// skip, or after the first active gate has ruled out a whole batch. Otherwise it is 0.
    next_skip: usize,
    /// The estimated time that the search has taken, by which resting stages resume.
    clock: Clock,
    /// The account of each gate, at the gate's index in the prefilter.
    gates: [Account; MAX_GATES],
    /// The account of the locator. It is used only if the prefilter has hashes.
    locator: Account,
    /// The account of the grams.
    grams: Account,
    /// The account of the fingerprints.
    fingerprints: Account,
}

impl BatchScan {
    /// Returns a batch scan that has no batch yet, and in which every stage is active.
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            batch: Batch::new(),
            next_blocks: FIRST_BATCH_BLOCKS,
            next_skip: 0,
            clock: Clock::default(),
            gates: [Account::default(); MAX_GATES],
            locator: Account::default(),
            grams: Account::default(),
            fingerprints: Account::default(),
        }
    }

    /// Discards the batch, to begin another text. The accounts are kept, because the chunks of a
    /// stream tend to be alike.
    #[inline]
    pub(super) fn restart(&mut self) {
        self.batch.end = 0;
        self.next_blocks = FIRST_BATCH_BLOCKS;
    }

    /// Returns the number of bytes that the next batch needs, if it is to have its full length.
    #[inline]
    pub(super) fn next_read_len(&self) -> usize {
        (self.next_blocks - 1) * LANES + BLOCK_READ
    }

    /// Prefilters the next batch of `text`, and returns the batch.
    ///
    /// The first byte of `text` is lane `lanes.start`, and only the starts in `lanes` matter. Any
    /// starts before the batch have been ruled out. The caller must pass a text of at least
    /// [`BLOCK_READ`] bytes.
    #[inline]
    pub(super) fn next_batch(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        lanes: Range<usize>,
        is_open: bool,
    ) -> &Batch {
        debug_assert!(text.len() >= BLOCK_READ, "a batch needs the bytes of at least one block");
        out_of_line(|| {
            vector::vectorize(
                #[inline(always)]
                || self.run_batch(prefilter, text, lanes, is_open),
            )
        });
        &self.batch
    }
}

/// These methods are the steps of one batch. They are `#[inline(always)]`, so that they are
/// compiled with the instructions that [`vector::vectorize`] enables.
impl BatchScan {
    /// Does the work of [`next_batch`](Self::next_batch).
    #[inline(always)]
    fn run_batch(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        lanes: Range<usize>,
        is_open: bool,
    ) {
        let batch_text: &[u8] = self.begin_batch(prefilter, text, lanes, is_open);
        self.run_gates(prefilter, batch_text);
        if self.batch.live == 0 {
            return;
        }
        match &prefilter.hashes {
            None => {
                let cost: Cycles = self.run_locator(prefilter, batch_text);
                self.clock.advance(cost);
            }
            Some(hashes) => {
                self.run_locator_and_grams(prefilter, hashes, batch_text);
                self.run_fingerprints(prefilter, hashes, batch_text);
            }
        }
        // The time that the caller will spend on the candidates is part of the search too.
        self.clock.advance(self.batch.candidates * prefilter.cost_of_failure);
    }

    /// Skips if a skip is due, chooses the blocks of the batch, and makes all of them live. Returns
    /// the text from the start of the batch on.
    #[inline(always)]
    fn begin_batch<'t>(
        &mut self,
        prefilter: &Prefilter,
        text: &'t [u8],
        lanes: Range<usize>,
        is_open: bool,
    ) -> &'t [u8] {
        let starts: usize = lanes.len();
        let skipped: usize = self.skip(prefilter, text, starts.min(self.next_skip), is_open);
        let batch_text: &[u8] = &text[skipped..];

        let readable_blocks: usize = batch_text.len().saturating_sub(BLOCK_READ - LANES) / LANES;
        // After a long skip the next skip is likely to be long too, so the batch between is short.
        let was_long_skip: bool = skipped >= MIN_LONG_SKIP;
        let wanted: usize = if was_long_skip { BLOCKS_AFTER_LONG_SKIP } else { self.next_blocks };
        let blocks: usize = wanted.min(readable_blocks).min((starts - skipped).div_ceil(LANES));

        self.next_blocks = MAX_BLOCKS.min(2 * wanted);
        self.batch.start = lanes.start + skipped;
        self.batch.end = self.batch.start + blocks * LANES;
        self.batch.live = first_lanes(blocks);
        self.batch.candidates = 0;
        self.next_skip = if was_long_skip { MAX_SKIP } else { 0 };
        batch_text
    }

    /// Lets the first active gate run ahead over at most `starts` starts of `text`. Returns how
    /// many starts the gate has ruled out, which is 0 if no gate is active.
    #[inline(always)]
    fn skip(&mut self, prefilter: &Prefilter, text: &[u8], starts: usize, is_open: bool) -> usize {
        let first_active: Option<usize> = self.active_gate_from(prefilter, 0);
        let Some(index) = first_active.filter(|_| starts > 0) else { return 0 };
        let skipped: usize = prefilter.skip(&prefilter.gates[index], text, starts, is_open);
        let blocks: u32 = (skipped / LANES) as u32;
        self.update_gate_account(prefilter, index, blocks, blocks);
        skipped
    }

    /// Returns the index of the first active gate from index `first` on.
    #[inline(always)]
    fn active_gate_from(&self, prefilter: &Prefilter, first: usize) -> Option<usize> {
        (first..prefilter.gates.len())
            .find(|&index: &usize| self.gates[index].is_active(self.clock))
    }

    /// Runs each active gate on the live blocks, and stops early if no block is left.
    #[inline(always)]
    fn run_gates(&mut self, prefilter: &Prefilter, text: &[u8]) {
        let first_active: Option<usize> = self.active_gate_from(prefilter, 0);
        let mut current: Option<usize> = first_active;
        while let Some(index) = current.filter(|_| self.batch.live != 0) {
            let tested: u32 = self.batch.live.count_ones();
            self.batch.live =
                prefilter.gates[index].passing_blocks(&prefilter.buckets, text, self.batch.live);
            // A gate that rules out a whole batch alone is likely to skip far.
            if self.batch.live == 0 && current == first_active {
                self.next_skip = MAX_SKIP;
            }
            let ruled_out: u32 = tested - self.batch.live.count_ones();
            self.update_gate_account(prefilter, index, tested, ruled_out);
            current = self.active_gate_from(prefilter, index + 1);
        }
    }

    /// Records that gate number `index` has `tested` some blocks and `ruled_out` some of them. For
    /// each block that is ruled out, the gate has saved the cost of the next active stage.
    #[inline(always)]
    fn update_gate_account(
        &mut self,
        prefilter: &Prefilter,
        index: usize,
        tested: u32,
        ruled_out: u32,
    ) {
        let next_gate: Option<usize> = self.active_gate_from(prefilter, index + 1);
        let next_stage_cost: Cycles = match (next_gate, &prefilter.hashes) {
            (Some(next), _) => prefilter.gates[next].cost_per_block,
            (None, Some(hashes)) if !self.should_run_locator(prefilter) => {
                hashes.cost_of_sampling()
            }
            (None, _) => prefilter.cost_of_locating(),
        };
        let cost: Cycles = tested * prefilter.gates[index].cost_per_block;
        self.gates[index].record(&mut self.clock, cost, ruled_out * next_stage_cost);
    }

    /// Returns whether the locator should run. Some stage must give the blocks their masks, so the
    /// locator can rest only while the grams are active.
    #[inline(always)]
    fn should_run_locator(&self, prefilter: &Prefilter) -> bool {
        let are_grams_active: bool = prefilter.hashes.is_some() && self.grams.is_active(self.clock);
        !are_grams_active || self.locator.is_active(self.clock)
    }

    /// Lets the locator give each live block its mask. Returns the cost, for the caller to record.
    #[inline(always)]
    fn run_locator(&mut self, prefilter: &Prefilter, text: &[u8]) -> Cycles {
        let cost: Cycles = self.batch.live.count_ones() * prefilter.cost_of_locating();
        prefilter.locate(text, self.batch.live, &mut self.batch.masks);
        self.batch.recount();
        cost
    }

    /// Gives each live block its mask, by the locator, by the grams, or by both.
    ///
    /// If the locator runs, the grams sample only the blocks that are still
    /// [crowded](super::hashes). Without the locator they would sample every block. So the locator
    /// saves time in the blocks whose fingerprints now cost less than sampling would.
    #[inline(always)]
    fn run_locator_and_grams(&mut self, prefilter: &Prefilter, hashes: &Hashes, text: &[u8]) {
        let blocks: u32 = self.batch.live.count_ones();
        let sampling_cost: Cycles = hashes.cost_of_sampling();
        if !self.should_run_locator(prefilter) {
            self.run_grams_alone(prefilter, hashes, text, blocks);
            return;
        }
        let cost: Cycles = self.run_locator(prefilter, text);
        let mut crowded: u64 = 0;
        let mut saving: Cycles = blocks * sampling_cost;
        for block in set_bits(self.batch.live) {
            let fingerprint_cost: Cycles = hashes.cost_of_fingerprints(self.batch.masks[block]);
            crowded |= u64::from(fingerprint_cost > sampling_cost) << block;
            saving -= fingerprint_cost.min(sampling_cost);
        }
        self.locator.record(&mut self.clock, cost, saving);
        if crowded != 0 && self.grams.is_active(self.clock) {
            self.run_grams_on(prefilter, hashes, text, crowded);
        }
    }

    /// Lets the grams give each live block its mask. `blocks` is the number of live blocks.
    #[inline(always)]
    fn run_grams_alone(
        &mut self,
        prefilter: &Prefilter,
        hashes: &Hashes,
        text: &[u8],
        blocks: u32,
    ) {
        self.batch.masks = hashes
            .sample_blocks(text, self.batch.live)
            .map(|mask: u64| mask & prefilter.symbol_starts);
        // The account compares with the count before the grams, when every symbol was a candidate.
        self.batch.candidates = blocks * prefilter.symbol_starts.count_ones();
        self.update_grams_account(prefilter, hashes, blocks);
    }

    /// Lets the grams remove candidates from the blocks that have a bit in `crowded`.
    #[inline(always)]
    fn run_grams_on(&mut self, prefilter: &Prefilter, hashes: &Hashes, text: &[u8], crowded: u64) {
        let allowed: Masks = hashes.sample_blocks(text, crowded);
        set_bits(crowded).for_each(|block: usize| self.batch.masks[block] &= allowed[block]);
        self.update_grams_account(prefilter, hashes, crowded.count_ones());
    }

    /// Recounts the batch after the grams have `sampled` some blocks, and records their work. For
    /// each candidate that is ruled out, the grams have saved the cost of the next active stage.
    #[inline(always)]
    fn update_grams_account(&mut self, prefilter: &Prefilter, hashes: &Hashes, sampled: u32) {
        let next_stage_cost: Cycles = if self.fingerprints.is_active(self.clock) {
            hashes.fingerprints.cost_per_candidate()
        } else {
            prefilter.cost_of_failure
        };
        let before: u32 = self.batch.candidates;
        let ruled_out: u32 = before - self.batch.recount();
        let saving: Cycles = ruled_out * next_stage_cost;
        self.grams.record(&mut self.clock, sampled * hashes.cost_of_sampling(), saving);
    }

    /// Tests the fingerprint of each candidate, unless that stage rests. For each candidate that is
    /// ruled out, the fingerprints have saved the caller a failed verification.
    #[inline(always)]
    fn run_fingerprints(&mut self, prefilter: &Prefilter, hashes: &Hashes, text: &[u8]) {
        if !self.fingerprints.is_active(self.clock) {
            return;
        }
        let batch: &mut Batch = &mut self.batch;
        let fingerprints: &Fingerprints = &hashes.fingerprints;
        for block in set_bits(batch.live) {
            let bytes: &[u8; BLOCK_READ] = bytes_of_block(text, block);
            let words_at = |start: usize| [word_at(bytes, start), word_at(bytes, start + WORD)];
            batch.masks[block] = fingerprints.passing_starts(batch.masks[block], words_at);
        }
        let tested: u32 = batch.candidates;
        let ruled_out: u32 = tested - batch.recount();
        let saving: Cycles = ruled_out * prefilter.cost_of_failure;
        self.fingerprints.record(
            &mut self.clock,
            tested * fingerprints.cost_per_candidate(),
            saving,
        );
    }
}

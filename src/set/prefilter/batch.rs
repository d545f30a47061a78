//! Prefilters a long text in *batches* of up to 64 consecutive blocks.
//!
//! All blocks of a batch go through one stage before any of them goes through the next. A block is
//! *live* until a stage has ruled out all of its starts. A stage loops over the live blocks, and
//! does not branch on whether a block passes, so a stage that passes half of the blocks causes no
//! mispredictions.
//!
//! ```text
//! block                     0 1 2 3 4 5 6 7     x marks a live block
//! after the block filters   . x . . x x . .
//! after Teddy               . x . . . x . .     from here on, each has a mask of candidates
//! after the hashes          . . . . . x . .
//! ```
//!
//! Each stage has a [`Backoff`], and rests for a while if it rules out too little. Some stage must
//! give the blocks their masks, so Teddy rests only while the q-gram filter is active.
//!
//! Where the first active block filter passes almost nothing, even a batch is more work than
//! needed. That filter then *skips*: it runs ahead alone, and the next batch starts where it
//! stopped.

use core::ops::Range;

use super::backoff::Backoff;
use super::block_filter::MAX_FILTERS;
use super::candidates::CandidateBlock;
use super::{Hashes, Prefilter, bytes_of_block, out_of_line};
use crate::vector::{self, LANES, U64_BYTES, first_lanes, set_bits, u64_at};

/// The maximum number of blocks in a batch. Each block has a bit in [`Batch::live`].
pub(super) const MAX_BLOCKS: usize = u64::BITS as usize;

/// The number of blocks in the first batch of a text.
///
/// Each batch may be twice as long as the batch before it, up to [`MAX_BLOCKS`]. So a search that
/// ends at its first match has read at most a constant multiple of the text before that match.
const FIRST_BATCH_BLOCKS: usize = 4;

/// A filter keeps skipping as long as each skip rules out at least this many starts. A skip of this
/// length saves about as much time as it takes to stop the filter and to start it again.
const MIN_LONG_SKIP: usize = 16 * LANES;

/// The number of blocks in the batch after a long skip. A skip may stop one block before the block
/// in which the filter found something, so it takes two blocks to be sure to cover that block.
const BLOCKS_AFTER_LONG_SKIP: usize = 2;

/// The maximum number of starts in one skip, after which a resting stage may have its next turn.
const MAX_SKIP: usize = 1 << 18;

/// A block filter pays if it rules out this many of every [`FILTER_GAIN`] blocks.
const FILTER_COST: usize = 2;

/// See [`FILTER_COST`].
const FILTER_GAIN: usize = 5;

/// Teddy takes about as long for a block as the fingerprints take for this many candidates.
const TEDDY_COST: usize = 3;

/// A mask of candidates for each block of a batch.
pub(super) type BlockMasks = [u64; MAX_BLOCKS];

/// The candidates among the positions `start..end`, which are a whole number of blocks.
///
/// The text continues for at least one more block after the last block of a batch.
#[derive(Clone)]
pub(crate) struct Batch {
    /// The first position of the first block.
    pub(crate) start: usize,
    /// The position after the last block.
    pub(crate) end: usize,
    /// The total number of candidates in the live blocks.
    pub(crate) candidates: usize,
    /// Bit `i` is set if block `i` is live.
    live: u64,
    /// The candidates of each live block. The masks of the other blocks may hold anything.
    pub(super) masks: BlockMasks,
}

/// A block of a batch that has not been ruled out.
pub(crate) struct LiveBlock {
    /// The number of positions from the start of the batch to the start of the block.
    pub(crate) offset: usize,
    /// The candidates of the block.
    pub(crate) mask: u64,
}

impl Batch {
    /// Returns a batch whose `live` blocks have no candidates yet.
    #[inline]
    pub(super) fn of_blocks(live: u64) -> Self {
        Self { start: 0, end: 0, candidates: 0, live, masks: [0; MAX_BLOCKS] }
    }

    /// Returns each live block that ends after position `from`. The masks leave out the candidates
    /// before `from`.
    #[inline(always)] // The loop that fills a queue calls this function.
    pub(crate) fn masks_from(&self, from: usize) -> impl Iterator<Item = LiveBlock> {
        let from_offset = from.saturating_sub(self.start);
        set_bits(self.live & !first_lanes(from_offset / LANES)).map(
            #[inline(always)]
            move |block| {
                let offset = block * LANES;
                let passed = first_lanes(from_offset.saturating_sub(offset));
                LiveBlock { offset, mask: self.masks[block] & !passed }
            },
        )
    }

    /// Returns the first live block that ends after position `from`. If there is no such block, it
    /// returns an empty block at the end of the batch.
    #[inline]
    pub(super) fn block_from(&self, from: usize) -> CandidateBlock {
        match self.masks_from(from).next() {
            Some(LiveBlock { offset, mask }) => CandidateBlock::new(self.start + offset, mask),
            None => CandidateBlock::none_before(self.end),
        }
    }

    #[inline(always)] // The caller's instruction set counts bits faster than the baseline does.
    fn live_blocks(&self) -> usize {
        self.live.count_ones() as usize
    }

    /// Returns the number of blocks, live or not.
    #[inline(always)] // This is two instructions.
    fn blocks(&self) -> usize {
        (self.end - self.start) / LANES
    }

    /// Replaces the mask of each live block by the result of `stage`, which is given the block's
    /// number and its old mask. The blocks that are left without candidates are no longer live.
    #[inline(always)] // This is the loop of a stage, and may be part of a kernel.
    pub(super) fn update_masks(&mut self, stage: impl Fn(usize, u64) -> u64) {
        let (mut live, mut candidates) = (0, 0);
        for block in set_bits(self.live) {
            let mask = stage(block, self.masks[block]);
            self.masks[block] = mask;
            live |= u64::from(mask != 0) << block;
            candidates += mask.count_ones() as usize;
        }
        self.live = live;
        self.candidates = candidates;
    }
}

/// The state that a long search keeps from one batch to the next. Rests are measured in blocks.
#[derive(Clone)]
pub(super) struct BatchScan {
    /// The latest batch.
    pub(super) batch: Batch,
    /// The maximum number of blocks in the next batch.
    pub(super) next_blocks: usize,
    /// Whether a filter skips before the next batch. It does after a long skip, or after it has
    /// ruled out a whole batch alone.
    should_skip: bool,
    /// The back-off of each block filter, at the filter's index in the prefilter.
    filters: [Backoff; MAX_FILTERS],
    teddy: Backoff,
    qgrams: Backoff,
    fingerprints: Backoff,
}

impl BatchScan {
    /// Returns a batch scan that has no batch yet, and in which every stage is active.
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            batch: Batch::of_blocks(0),
            next_blocks: FIRST_BATCH_BLOCKS,
            should_skip: false,
            filters: [Backoff::default(); MAX_FILTERS],
            teddy: Backoff::default(),
            qgrams: Backoff::default(),
            fingerprints: Backoff::default(),
        }
    }

    /// Discards the batch, to begin another text. The back-offs are kept, because the chunks of a
    /// stream tend to be alike.
    #[inline]
    pub(super) fn restart(&mut self) {
        self.batch.end = 0;
        self.next_blocks = FIRST_BATCH_BLOCKS;
    }

    /// Prefilters the next batch of `text`, and returns the batch.
    ///
    /// The first byte of `text` is position `positions.start`, and only the starts in `positions`
    /// matter. Any starts before the batch have been ruled out. The caller must pass a text that
    /// has a block, and the prefilter's reach after that.
    #[inline]
    pub(super) fn next_batch(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        positions: Range<usize>,
        is_partial: bool,
    ) -> &Batch {
        debug_assert!(text.len() >= LANES + prefilter.reach, "a batch needs at least one block");
        out_of_line(|| {
            vector::vectorize(
                #[inline(always)]
                || {
                    let batch_text = self.begin_batch(prefilter, text, positions, is_partial);
                    self.run_filters(prefilter, batch_text);
                    match &prefilter.hashes {
                        _ if self.batch.live == 0 => {}
                        None => self.run_teddy(prefilter, batch_text),
                        Some(hashes) => self.run_teddy_and_hashes(prefilter, hashes, batch_text),
                    }
                },
            )
        });
        &self.batch
    }
}

/// These methods are the steps of one batch. They are `#[inline(always)]`, so that they are
/// compiled with the instructions that [`vector::vectorize`] enables.
impl BatchScan {
    /// Skips if a skip is due, chooses the blocks of the batch, and makes all of them live. Returns
    /// the text from the start of the batch on.
    #[inline(always)]
    fn begin_batch<'t>(
        &mut self,
        prefilter: &Prefilter,
        text: &'t [u8],
        positions: Range<usize>,
        is_partial: bool,
    ) -> &'t [u8] {
        let starts = positions.len();
        let skipped = self.skip(prefilter, text, starts.min(MAX_SKIP), is_partial);
        let batch_text = &text[skipped..];

        // After a long skip the next skip is likely to be long too, so the batch between is short.
        self.should_skip = skipped >= MIN_LONG_SKIP;
        let wanted = if self.should_skip { BLOCKS_AFTER_LONG_SKIP } else { self.next_blocks };
        let readable = batch_text.len().saturating_sub(prefilter.reach) / LANES;
        let blocks = wanted.min(readable).min((starts - skipped).div_ceil(LANES));

        self.next_blocks = MAX_BLOCKS.min(2 * wanted);
        self.batch.start = positions.start + skipped;
        self.batch.end = self.batch.start + blocks * LANES;
        self.batch.live = first_lanes(blocks);
        self.batch.candidates = 0;

        let passed = skipped / LANES + blocks;
        self.filters.iter_mut().for_each(|backoff| backoff.wait(passed));
        self.teddy.wait(passed);
        self.qgrams.wait(passed);
        self.fingerprints.wait(passed);
        batch_text
    }

    /// Lets the first active filter run ahead over at most `starts` starts of `text`, if a skip is
    /// due. Returns how many starts the filter has ruled out.
    #[inline(always)]
    fn skip(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        starts: usize,
        is_partial: bool,
    ) -> usize {
        let mut filters = prefilter.filters.iter().zip(&mut self.filters);
        match filters.find(|(_, backoff)| backoff.is_active()) {
            Some((filter, backoff)) if self.should_skip => {
                let skipped = prefilter.skip(filter, text, starts, is_partial);
                let blocks = skipped / LANES;
                backoff.note_turn(blocks, FILTER_COST * blocks, FILTER_GAIN * blocks);
                skipped
            }
            _ => 0,
        }
    }

    /// Runs each active filter on the live blocks, and stops early if no block is left.
    #[inline(always)]
    fn run_filters(&mut self, prefilter: &Prefilter, text: &[u8]) {
        let batch = &mut self.batch;
        let mut is_first = true;
        for (filter, backoff) in prefilter.filters.iter().zip(&mut self.filters) {
            if backoff.is_active() && batch.live != 0 {
                let tested = batch.live_blocks();
                batch.live = filter.passing_blocks(&prefilter.teddy, text, batch.live);
                let ruled_out = tested - batch.live_blocks();
                backoff.note_turn(batch.blocks(), FILTER_COST * tested, FILTER_GAIN * ruled_out);
                self.should_skip |= is_first && batch.live == 0;
                is_first = false;
            }
        }
    }

    /// Lets Teddy, or the pairs in its place, give each live block its mask.
    #[inline(always)]
    fn run_teddy(&mut self, prefilter: &Prefilter, text: &[u8]) {
        let Prefilter { teddy, pairs, .. } = prefilter;
        if prefilter.has_lookups {
            teddy.fill_masks(text, &mut self.batch);
        } else {
            self.batch.update_masks(|block, _| {
                pairs.mask(bytes_of_block(text, block), LANES) & teddy.symbol_starts
            });
        }
    }

    /// Gives each live block its mask by Teddy, by the q-gram filter or by both, and then tests
    /// the fingerprints.
    #[inline(always)]
    fn run_teddy_and_hashes(&mut self, prefilter: &Prefilter, hashes: &Hashes, text: &[u8]) {
        let tested = self.batch.live_blocks();
        let crowd = hashes.qgrams.crowd;
        let mut crowded = self.batch.live;
        // The pairs take longer than the q-gram filter, and rule out less.
        if (self.teddy.is_active() && prefilter.has_lookups) || !self.qgrams.is_active() {
            self.run_teddy(prefilter, text);
            // Without Teddy, each block would have cost as much as a crowd of candidates.
            let mut gain = tested * crowd;
            crowded = 0;
            for block in set_bits(self.batch.live) {
                let candidates = self.batch.masks[block].count_ones() as usize;
                crowded |= u64::from(candidates > crowd) << block;
                gain -= candidates.min(crowd);
            }
            self.teddy.note_turn(self.batch.blocks(), TEDDY_COST * tested, gain);
        } else {
            let every_symbol = prefilter.teddy.symbol_starts;
            self.batch.masks = [every_symbol; MAX_BLOCKS];
            self.batch.candidates = tested * every_symbol.count_ones() as usize;
        }

        let text = &text[hashes.offset..];
        if crowded != 0 && self.qgrams.is_active() {
            self.run_qgrams(hashes, text, crowded);
        }
        if self.fingerprints.is_active() {
            self.run_fingerprints(hashes, text, prefilter.failure_cost);
        }
    }

    /// Lets the q-gram filter remove candidates from the blocks that have a bit in `crowded`.
    #[inline(always)]
    fn run_qgrams(&mut self, hashes: &Hashes, text: &[u8], crowded: u64) {
        let batch = &mut self.batch;
        let allowed = hashes.qgrams.sample_blocks(text, crowded);
        let before = batch.candidates;
        batch.update_masks(
            #[inline(always)]
            |block, mask| if crowded >> block & 1 == 1 { mask & allowed[block] } else { mask },
        );
        let cost = crowded.count_ones() as usize * hashes.qgrams.crowd;
        self.qgrams.note_turn(batch.blocks(), cost, before - batch.candidates);
    }

    /// Tests the fingerprint of each candidate.
    #[inline(always)]
    fn run_fingerprints(&mut self, hashes: &Hashes, text: &[u8], failure_cost: usize) {
        let batch = &mut self.batch;
        let tested = batch.candidates;
        batch.update_masks(
            #[inline(always)]
            |block, mask| {
                let bytes = bytes_of_block(text, block);
                let head_at = |start| [u64_at(bytes, start), u64_at(bytes, start + U64_BYTES)];
                hashes.fingerprints.passing_starts(mask, head_at)
            },
        );
        let gain = failure_cost * (tested - batch.candidates);
        self.fingerprints.note_turn(batch.blocks(), tested, gain);
    }
}

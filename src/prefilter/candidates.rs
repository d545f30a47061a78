//! Hands out a search's candidates, and decides between the quick scan and a batch.

use core::ops::Range;

use super::batch::{Batch, ROUND_READ};
use super::block::{BLOCK_READ, Block};
use super::narrow::Narrowing;
use super::round::Round;
use super::{Prefilter, out_of_line, symbols};
use crate::symbol::Equivalence;
use crate::vector::{self, LANES};

/// A search turns to a batch after this many quick scans. Most searches that stop early need fewer.
const QUICK_SCANS: usize = 2;

/// A batch takes longer to set up than the quick scan does for fewer starts than this.
pub(crate) const LEAST_BATCHED: usize = 4 * LANES;

/// What the prefilter knows of one search. Each call must be given the same prefilter and text, and
/// starts that do not fall, until the search is restarted.
#[derive(Clone, Default)]
#[repr(C)] // The room for a batch must come last, so that a new search need not copy it.
pub(crate) struct Candidates {
    /// The block whose candidates are being handed out.
    block: Block,
    scan: Scan,
}

/// Where the next block comes from.
#[derive(Clone, Default)]
#[repr(C)] // As above.
struct Scan {
    quick_scans: usize,
    /// This is large, so a short search never makes one.
    batch: Option<Batch>,
}

impl Candidates {
    /// Turns to another text, of which `known` says all that is known.
    #[inline]
    pub(crate) fn restart(&mut self, known: Block) {
        (self.block, self.scan.quick_scans) = (known, 0);
        if let Some(batch) = &mut self.scan.batch {
            batch.restart();
        }
    }

    /// Returns the first candidate among `starts`, which count primitives of type `T`. If `is_open`,
    /// more text may follow. A search that `IS_SHORT` keeps to the quick scan, and takes no call to get there.
    #[inline(always)] // Part of the inner loop of a search.
    pub(crate) fn next<T, const IS_SHORT: bool>(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize> {
        let is_narrowed: bool = size_of::<T>() > 1 && prefilter.narrowing.is_some();
        let lanes_per_symbol: usize = if is_narrowed { 1 } else { size_of::<T>() };
        let stop: usize = starts.end * lanes_per_symbol;
        let block_from = {
            #[inline(always)]
            |from: usize| match stop - from {
                starts if IS_SHORT && !is_narrowed => {
                    prefilter.quick_scan(&text[from..], starts, is_open).offset_by(from)
                }
                _ => self.scan.next_block::<T>(prefilter, text, from..stop, is_open),
            }
        };
        let lane: usize =
            self.block.next_candidate(starts.start * lanes_per_symbol, stop, block_from)?;
        Some(if is_narrowed { lane } else { lane / size_of::<T>() })
    }

    /// As [`next`](Self::next), for symbols that have only `==`. `firsts` gives the distinct first
    /// symbols of the needles.
    #[inline(always)] // Part of the inner loop of a search.
    pub(crate) fn next_by_first_symbol<'n, T: 'n, I: Iterator<Item = &'n T>>(
        &mut self,
        firsts: impl Fn() -> I,
        relation: &impl Equivalence<T>,
        text: &[T],
        starts: Range<usize>,
    ) -> Option<usize> {
        self.block.next_candidate(starts.start, starts.end, |from: usize| {
            symbols::first_block(&text[from..], firsts(), relation).offset_by(from)
        })
    }

    /// Returns the last round, if it has found the candidate at `lane`.
    #[inline]
    pub(crate) fn round_at(&self, lane: usize) -> Option<&Round> {
        self.scan.round_at(lane)
    }
}

impl Scan {
    #[inline]
    fn round_at(&self, lane: usize) -> Option<&Round> {
        self.batch.as_ref().map(|batch: &Batch| &batch.round).filter(|round| lane < round.end())
    }

    /// Returns a block that ends after `lanes.start`, and before which `lanes` has no candidate.
    #[inline(never)] // It runs once for many candidates, and would crowd their loop.
    fn next_block<T>(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        lanes: Range<usize>,
        is_open: bool,
    ) -> Block {
        let (from, starts) = (lanes.start, lanes.len());
        if let Some(round) = self.round_at(from) {
            return round.block_from(from);
        }
        let is_batched: bool = self.quick_scans >= QUICK_SCANS && starts >= LEAST_BATCHED;
        self.quick_scans += 1;
        match prefilter.narrowing {
            Some(narrowing) if const { size_of::<T>() > 1 } => {
                let text: &[u8] = &text[from * size_of::<T>()..];
                self.narrowed_block::<T>(prefilter, narrowing, text, lanes, is_batched, is_open)
            }
            _ if is_batched => {
                // A round may begin a little early, so that its loads are aligned.
                let start: usize = from - prefilter.misalignment(&text[from..]).min(from);
                self.run_round(prefilter, &text[start..], start..lanes.end, is_open)
                    .block_from(from)
            }
            _ => prefilter.quick_scan(&text[from..], starts, is_open).offset_by(from),
        }
    }

    /// Runs a round on `text`, which begins at `lanes.start`, and returns it.
    #[inline]
    fn run_round(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        lanes: Range<usize>,
        is_open: bool,
    ) -> &Round {
        out_of_line(|| {
            let batch: &mut Batch = self.batch.get_or_insert_with(Batch::new);
            vector::vectorize(
                #[inline(always)]
                || batch.run_round(prefilter, text, lanes.start, lanes.len(), is_open),
            );
            &batch.round
        })
    }

    /// Narrows as much of `text`, which begins at `lanes.start`, as the next scan reads, and scans that.
    #[inline(never)] // So that other sets do not pay for this function's stack.
    fn narrowed_block<T>(
        &mut self,
        prefilter: &Prefilter,
        narrowing: Narrowing,
        text: &[u8],
        lanes: Range<usize>,
        is_batched: bool,
        is_open: bool,
    ) -> Block {
        let from: usize = lanes.start;
        if !is_batched {
            let mut buffer: [u8; BLOCK_READ] = [0; BLOCK_READ];
            let narrowed: &[u8] = narrowing.narrow::<T>(text, &mut buffer);
            return prefilter.quick_scan(narrowed, lanes.len().min(LANES), is_open).offset_by(from);
        }
        let read: usize = self.batch.get_or_insert_with(Batch::new).next_read();
        let mut buffer: [u8; ROUND_READ] = [0; ROUND_READ];
        let narrowed: &[u8] = narrowing.narrow::<T>(text, &mut buffer[..read]);
        // The buffer's last block is there only to be read from the starts before it.
        let stop: usize = lanes.end.min(from + read - LANES);
        self.run_round(prefilter, narrowed, from..stop, is_open).block_from(from)
    }
}

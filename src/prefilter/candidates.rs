//! Hands out a search's candidates, and decides between the quick scan and a batch.

use core::ops::Range;

use super::batch::Batch;
use super::batch_scan::{BATCH_READ, BatchScan};
use super::block::{BLOCK_READ, Block};
use super::gates::line::LEAST_STARTS;
use super::narrow::Narrowing;
use super::{Prefilter, out_of_line, symbols};
use crate::symbol::Equivalence;
use crate::vector::LANES;

/// A search turns to a batch after this many quick scans. Most searches that stop early need fewer.
const QUICK_SCANS: usize = 2;

/// A batch takes longer to set up than the quick scan does for fewer lanes than this. A symbol has at
/// least one lane, so a search with fewer symbols left may still be long. It then loses only some time.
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
///
/// The order of the variants matters to short searches. A tag of 0 would be written together with the
/// zeros before it, and the compiler would then copy all of a new search, the room for a batch included.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a search may not allocate")]
enum Scan {
    /// Rounds find the blocks, but for the last few of a text.
    Batched(BatchScan),
    Quick {
        scans: usize,
    },
}

impl Default for Scan {
    #[inline]
    fn default() -> Self {
        Self::Quick { scans: 0 }
    }
}

impl Candidates {
    /// Turns to another text, of which `known` says all that is known.
    #[inline]
    pub(crate) fn restart(&mut self, known: Block) {
        self.block = known;
        match &mut self.scan {
            Scan::Batched(batch_scan) => batch_scan.restart(),
            Scan::Quick { scans } => *scans = 0,
        }
    }

    /// Returns the first candidate among `starts`, which count primitives of type `T`. If `is_open`,
    /// more text may follow. A search that `IS_SHORT` keeps to the quick scan, which is then inlined.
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
                starts if (IS_SHORT || starts < LEAST_STARTS) && !is_narrowed => {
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

    /// Returns the last round, if it covers `lane`. A quick scan may pass a start there that the round
    /// has ruled out.
    #[inline]
    pub(crate) fn batch_at(&self, lane: usize) -> Option<&Batch> {
        self.scan.batch_at(lane)
    }
}

impl Scan {
    #[inline]
    fn batch_at(&self, lane: usize) -> Option<&Batch> {
        match self {
            Self::Batched(BatchScan { batch, .. })
                if (batch.start()..batch.end()).contains(&lane) =>
            {
                Some(batch)
            }
            _ => None,
        }
    }

    /// Returns the batch if the next block should come from one, and makes it if need be.
    #[inline]
    fn batch_scan_for(&mut self, starts: usize) -> Option<&mut BatchScan> {
        match self {
            _ if starts < LEAST_BATCHED => return None,
            Self::Quick { scans } if *scans < QUICK_SCANS => *scans += 1,
            Self::Quick { .. } => out_of_line(|| *self = Self::Batched(BatchScan::new())),
            Self::Batched(_) => {}
        }
        match self {
            Self::Batched(batch_scan) => Some(batch_scan),
            Self::Quick { .. } => None,
        }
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
        if let Some(batch) = self.batch_at(from) {
            return batch.block_from(from);
        }
        let batch_scan: Option<&mut BatchScan> = self.batch_scan_for(starts);
        if const { size_of::<T>() > 1 }
            && let Some(narrowing) = prefilter.narrowing
        {
            let text: &[u8] = &text[from * size_of::<T>()..];
            return narrowed_block::<T>(batch_scan, prefilter, narrowing, text, lanes, is_open);
        }
        let Some(batch_scan) = batch_scan else {
            return prefilter.quick_scan(&text[from..], starts, is_open).offset_by(from);
        };
        // A round may begin a little early, so that its loads are aligned.
        let start: usize = from - prefilter.misalignment(&text[from..]).min(from);
        batch_scan.next_batch(prefilter, &text[start..], start..lanes.end, is_open).block_from(from)
    }
}

/// Narrows as much of `text`, which begins at `lanes.start`, as the next scan reads, and scans that.
#[inline(never)] // So that other sets do not pay for this function's stack.
fn narrowed_block<T>(
    batch_scan: Option<&mut BatchScan>,
    prefilter: &Prefilter,
    narrowing: Narrowing,
    text: &[u8],
    lanes: Range<usize>,
    is_open: bool,
) -> Block {
    // The last block of each buffer is there only to be read from the starts before it.
    let from: usize = lanes.start;
    let Some(batch_scan) = batch_scan else {
        let mut buffer: [u8; BLOCK_READ] = [0; BLOCK_READ];
        let narrowed: &[u8] = narrowing.narrow::<T>(text, &mut buffer);
        return prefilter.quick_scan(narrowed, lanes.len().min(LANES), is_open).offset_by(from);
    };
    let (mut buffer, read): ([u8; BATCH_READ], usize) = ([0; BATCH_READ], batch_scan.next_read());
    let narrowed: &[u8] = narrowing.narrow::<T>(text, &mut buffer[..read]);
    let stop: usize = lanes.end.min(from + read - LANES);
    batch_scan.next_batch(prefilter, narrowed, from..stop, is_open).block_from(from)
}

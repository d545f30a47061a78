//! Hands out the candidates of one search, and decides between the quick scan and the batch scan.
//!
//! Candidates are taken from the current [`CandidateBlock`]. When that block is used up, the next block
//! comes from the first of these sources that applies:
//!
//! 1. The latest batch, if it covers the next start.
//! 2. The [quick scan](super::quick), if the search has just begun or has few starts left.
//! 3. A new batch from the [batch scan](super::batch_scan).
//!
//! With only a handful of starts left, or in a search that the caller knows to be short, the quick
//! scan is called at once.

use core::ops::Range;

use super::batch::Batch;
use super::batch_scan::{BatchScan, MAX_BATCH_READ};
use super::block::{BLOCK_READ, CandidateBlock};
use super::gates::line::MIN_VECTOR_STARTS;
use super::narrow::Narrowing;
use super::{Prefilter, out_of_line, symbols};
use crate::symbol::Equivalence;
use crate::vector::LANES;

/// A long search switches to the batch scan after this many quick scans.
///
/// Most searches that stop early need no more, and so never pay for setting up the batch scan. A
/// larger value would make a long search wait longer for the batch scan, which adapts to the text.
const MAX_QUICK_SCANS: usize = 2;

/// The minimum number of lanes that must be left for a new batch. The quick scan gets through fewer
/// lanes in less time than it takes to set up a batch.
///
/// A caller may compare this constant with a number of symbols. Wide symbols take several lanes
/// each, so the caller may then treat a longer search as short, which costs only time.
pub(crate) const MIN_BATCHED_LANES: usize = 4 * LANES;

/// The prefilter's state in one search.
///
/// Until the state is [restarted](Self::restart), the caller must pass the same prefilter and the
/// same text to each call, and must not move the first of the `starts` backward.
#[derive(Clone, Default)]
#[repr(C)] // The space for a batch scan must come last, so that a new search need not copy it.
pub(crate) struct Candidates {
    /// The block whose candidates are being handed out.
    block: CandidateBlock,
    /// The source of the next block.
    scan: Scan,
}

/// The scan that finds the next block.
///
/// `Quick` must not be the first variant, for the sake of short searches. The compiler would write
/// a tag of 0 together with the zeros before it, and would then copy the whole state of a new
/// search, including the unused space for a batch scan.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a search may not allocate")]
enum Scan {
    /// The batch scan finds the blocks, except for the last few blocks of a text.
    Batched(BatchScan),
    /// The quick scan finds the blocks.
    Quick {
        /// The number of quick scans so far that had enough starts left for a batch.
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
    /// Begins another text. `known` holds the candidates that the caller already knows of at the
    /// front of that text, and is the default block if the caller knows nothing.
    #[inline]
    pub(crate) fn restart(&mut self, known: CandidateBlock) {
        self.block = known;
        match &mut self.scan {
            Scan::Batched(batch_scan) => batch_scan.restart(),
            Scan::Quick { scans } => *scans = 0,
        }
    }

    /// Returns the first candidate among `starts`.
    ///
    /// `text` holds the bytes of primitives of type `T`. Both `starts` and the result count those
    /// primitives. If `IS_SHORT` is set and the symbols are not narrowed, only the quick scan is
    /// used, and it is inlined. In a closed text, the caller must pass only starts at which the
    /// shortest prefix fits.
    #[inline(always)] // This function is part of the inner loop of a search.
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
            |from: usize| {
                let lanes_left: usize = stop - from;
                if (IS_SHORT || lanes_left < MIN_VECTOR_STARTS) && !is_narrowed {
                    prefilter.quick_scan(&text[from..], lanes_left, is_open).offset_by(from)
                } else {
                    self.scan.next_block::<T>(prefilter, text, from..stop, is_open)
                }
            }
        };
        let first_lane: usize = starts.start * lanes_per_symbol;
        let lane: usize = self.block.next_candidate(first_lane, stop, block_from)?;
        // Dividing by `lanes_per_symbol` would give the same result, but it is not a constant.
        Some(if is_narrowed { lane } else { lane / size_of::<T>() })
    }

    /// Returns the first candidate among `starts`, for symbols that can only be compared with each
    /// other. `firsts` returns the distinct first symbols of the needles.
    #[inline(always)] // This function is part of the inner loop of a search.
    pub(crate) fn next_by_first_symbol<'n, T: 'n, F: Iterator<Item = &'n T>>(
        &mut self,
        firsts: impl Fn() -> F,
        relation: &impl Equivalence<T>,
        text: &[T],
        starts: Range<usize>,
    ) -> Option<usize> {
        self.block.next_candidate(starts.start, starts.end, |from: usize| {
            symbols::first_block(&text[from..], firsts(), relation).offset_by(from)
        })
    }

    /// Returns the latest batch, if it covers `lane`.
    ///
    /// A candidate from [`next`](Self::next) need not be a candidate of that batch. Near the end of
    /// a text, the quick scan may pass a start that the batch has ruled out.
    #[inline]
    pub(crate) fn batch_at(&self, lane: usize) -> Option<&Batch> {
        self.scan.batch_at(lane)
    }
}

impl Scan {
    /// Returns the latest batch, if it covers `lane`.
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

    /// Chooses the scan for the next block. Returns the batch scan, which it creates on first use,
    /// or `None` for the quick scan.
    #[inline]
    fn choose_scan(&mut self, lanes_left: usize) -> Option<&mut BatchScan> {
        if lanes_left < MIN_BATCHED_LANES {
            return None;
        }
        match self {
            Self::Quick { scans } if *scans < MAX_QUICK_SCANS => *scans += 1,
            Self::Quick { .. } => out_of_line(|| *self = Self::Batched(BatchScan::new())),
            Self::Batched(_) => {}
        }
        match self {
            Self::Batched(batch_scan) => Some(batch_scan),
            Self::Quick { .. } => None,
        }
    }

    /// Returns a block that ends after `lanes.start`, and before which `lanes` has no candidate.
    /// `text` is the whole text, as the bytes of primitives of type `T`.
    #[inline(never)] // This function runs once for many candidates, and would bloat their loop.
    fn next_block<T>(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        lanes: Range<usize>,
        is_open: bool,
    ) -> CandidateBlock {
        let from: usize = lanes.start;
        let lanes_left: usize = lanes.len();
        if let Some(batch) = self.batch_at(from) {
            return batch.block_from(from);
        }
        let batch_scan: Option<&mut BatchScan> = self.choose_scan(lanes_left);
        // The constant test keeps the code for narrowing from being compiled for bytes.
        if const { size_of::<T>() > 1 }
            && let Some(narrowing) = prefilter.narrowing
        {
            let rest: &[u8] = &text[from * size_of::<T>()..];
            return narrowed_block::<T>(batch_scan, prefilter, narrowing, rest, lanes, is_open);
        }
        let Some(batch_scan) = batch_scan else {
            return prefilter.quick_scan(&text[from..], lanes_left, is_open).offset_by(from);
        };
        // The batch may start a little early, so that its loads are aligned.
        let start: usize = from - prefilter.misalignment(&text[from..]).min(from);
        batch_scan.next_batch(prefilter, &text[start..], start..lanes.end, is_open).block_from(from)
    }
}

/// Does the job of [`Scan::next_block`] for narrowed symbols. `text` begins at `lanes.start`.
///
/// This function fills a buffer with as many narrowed symbols as the scan will read, and scans it.
/// It uses the quick scan if `batch_scan` is `None`. The last block of either buffer is not scanned
/// for starts. That block only holds the bytes that the stages read from the starts before it.
#[inline(never)] // A set that is not narrowed should not pay for the buffers on the stack.
fn narrowed_block<T>(
    batch_scan: Option<&mut BatchScan>,
    prefilter: &Prefilter,
    narrowing: Narrowing,
    text: &[u8],
    lanes: Range<usize>,
    is_open: bool,
) -> CandidateBlock {
    let from: usize = lanes.start;
    let Some(batch_scan) = batch_scan else {
        let mut buffer: [u8; BLOCK_READ] = [0; BLOCK_READ];
        let narrowed: &[u8] = narrowing.narrow::<T>(text, &mut buffer);
        return prefilter.quick_scan(narrowed, lanes.len().min(LANES), is_open).offset_by(from);
    };
    let mut buffer: [u8; MAX_BATCH_READ] = [0; MAX_BATCH_READ];
    let read_len: usize = batch_scan.next_read_len();
    let narrowed: &[u8] = narrowing.narrow::<T>(text, &mut buffer[..read_len]);
    let stop: usize = lanes.end.min(from + read_len - LANES);
    batch_scan.next_batch(prefilter, narrowed, from..stop, is_open).block_from(from)
}

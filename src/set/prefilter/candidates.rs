//! Hands out the candidates of one search, and has the scans that need no setup.
//!
//! A search keeps one [`CandidateBlock`], and takes candidates from it until it is used up.
//!
//! ```text
//! position ... 99 | 100 101 102 103 ... 163 | 164 ...
//! bit             |   0   1   2   3 ...  63 |
//! mask            |   0   1   0   1 ...   0 |            101 and 103 are candidates
//!       ruled out |                         | end: not yet tested
//! ```
//!
//! The next block then comes from the first of these sources that applies:
//!
//! 1. The latest [batch](super::batch), if it covers the next start.
//! 2. The [quick scan](Prefilter::quick_scan), if the search has just begun or has few starts left.
//! 3. A new batch.

use core::ops::Range;

use super::batch::{Batch, BatchScan, MAX_BLOCKS};
use super::projection::{MAX_PROJECTED_LEN, Projection};
use super::teddy::MIN_VECTOR_STARTS;
use super::{Hashes, Prefilter, out_of_line};
use crate::instrument;
use crate::symbol::{COMPLETE, Cost, Equivalence, PARTIAL};
use crate::vector::{self, LANES, clipped_u64_pair, first_lanes, mask_of};

/// The minimum number of starts for which the quick scan runs a block filter. For fewer starts, the
/// call takes more time than it saves. Without that filter, the row "set of 1 to 56 that are short
/// and rare" takes 2.5 times as long.
const MIN_FILTERED_STARTS: usize = 4 * LANES;

/// The maximum number of starts that Teddy tries in one quick scan. With a larger value, a search
/// would take longer to reach the batches, which may find a cheaper stage. With a smaller value,
/// more searches would pay for setting them up.
const MAX_QUICK_STARTS: usize = 8 * LANES;

/// A long search turns to batches after this many quick scans. Most searches that stop early need
/// no more, and so never pay for setting batches up.
const MAX_QUICK_SCANS: usize = 2;

/// The minimum number of positions that must be left for a new batch. The quick scan gets through
/// fewer positions in less time than it takes to set up a batch.
///
/// A caller may compare this constant with a number of symbols. Wide symbols take several positions
/// each, so the caller may then treat a longer search as short, which costs only time.
pub(crate) const MIN_BATCHED_POSITIONS: usize = 4 * LANES;

/// The candidates among up to [`LANES`] consecutive starts.
///
/// A scan that is asked for the next block may return a block further on. The scan has then ruled
/// out every start before that block.
///
/// A block has only two fields, so that a function can return it in registers.
#[derive(Clone, Copy, Default)]
pub(crate) struct CandidateBlock {
    /// The first start about which nothing is known.
    pub(super) end: usize,
    /// Bit `i` is set if `end - LANES + i` is a candidate.
    pub(super) mask: u64,
}

impl CandidateBlock {
    /// Makes the text's first start a candidate, and says nothing about the other starts.
    pub(crate) const FIRST_START: Self = Self { end: 1, mask: 1 << (LANES - 1) };

    /// Returns the block of [`LANES`] starts from `start` on, whose candidates are in `mask`.
    #[inline(always)] // Kernels call this function.
    pub(super) fn new(start: usize, mask: u64) -> Self {
        Self { end: start + LANES, mask }
    }

    /// Returns an empty block, which says only that no start before `end` is a candidate.
    #[inline]
    pub(super) fn none_before(end: usize) -> Self {
        Self { end, mask: 0 }
    }

    /// Returns the first start of a block that came from [`new`](Self::new).
    #[inline(always)] // Kernels call this function.
    pub(super) fn start(self) -> usize {
        self.end - LANES
    }

    /// Converts a block that was found in `&text[from..]` to the same block of `text`.
    #[inline]
    pub(crate) fn offset_by(self, from: usize) -> Self {
        Self { end: from + self.end, ..self }
    }

    /// Returns the first candidate in `from..stop`.
    ///
    /// Whenever this block is used up, it is replaced by the result of `block_from`. That function
    /// is given the first start that is not yet ruled out, and must return a block that ends after
    /// that start. The caller must not decrease `from` between calls, since earlier blocks are
    /// gone.
    #[inline(always)] // This function is part of the inner loop of a search.
    pub(crate) fn next_candidate(
        &mut self,
        mut from: usize,
        stop: usize,
        mut block_from: impl FnMut(usize) -> Self,
    ) -> Option<usize> {
        while from < stop {
            if from >= self.end {
                *self = block_from(from);
                debug_assert!(self.end > from, "each block must make progress");
            }
            let bits_left = LANES.min(self.end - from);
            from = self.end - bits_left;
            let remaining = self.mask >> (LANES - bits_left);
            if remaining == 0 {
                from = self.end;
            } else {
                let candidate = from + remaining.trailing_zeros() as usize;
                return (candidate < stop).then_some(candidate);
            }
        }
        None
    }
}

impl Prefilter {
    /// Returns how many of the first `starts` of `text` the first block filter rules out. It tries
    /// only if they are enough to pay for the call.
    #[inline(always)] // For a short text this is one test.
    pub(super) fn skip_with_first_filter(
        &self,
        text: &[u8],
        starts: usize,
        is_partial: bool,
    ) -> usize {
        if starts < MIN_FILTERED_STARTS {
            return 0;
        }
        out_of_line(move || {
            self.filters.first().map_or(0, |filter| self.skip(filter, text, starts, is_partial))
        })
    }

    /// Returns a block of `text` before which there is no candidate. The block may be empty, and
    /// only the first `starts` of the text matter.
    ///
    /// A block filter skips as far as it can, Teddy tries the next few blocks, and the hashes check
    /// the block at which Teddy stopped. Unlike a batch, this scan can test starts up to the last
    /// byte of a text. So it must allow for the bytes that may follow a partial text.
    ///
    /// In a complete text, the caller must pass only starts at which the shortest prefix fits.
    #[inline(always)] // A short text should go straight to a kernel, with no call before it.
    pub(crate) fn quick_scan(
        &self,
        text: &[u8],
        starts: usize,
        is_partial: bool,
    ) -> CandidateBlock {
        let symbol_starts = self.teddy.symbol_starts;
        // Without this test, chunks of 4 B take up to 1.6 times as long, in the row "set of 4 to
        // 1,000, chunks of 4 and 80 B".
        if starts < MIN_VECTOR_STARTS {
            return CandidateBlock::new(0, self.pairs.mask(text, starts) & symbol_starts);
        }
        let skipped = self.skip_with_first_filter(text, starts, is_partial);
        if skipped == starts {
            return CandidateBlock::none_before(starts);
        }
        let (rest, rest_starts) = (&text[skipped..], MAX_QUICK_STARTS.min(starts - skipped));
        let mut block = if self.has_lookups {
            self.teddy.first_block(rest, rest_starts, is_partial)
        } else if self.hashes.is_some() {
            // The pairs take longer than the q-gram filter, and rule out less.
            CandidateBlock::new(0, symbol_starts)
        } else {
            CandidateBlock::new(0, self.pairs.mask(rest, rest_starts))
        };
        if block.mask != 0
            && let Some(hashes) = &self.hashes
        {
            let block_text = &rest[block.start()..];
            let block_starts = LANES.min(rest_starts - block.start());
            block.mask = if is_partial {
                self.hash_block::<PARTIAL>(hashes, block_text, block_starts, block.mask)
            } else {
                self.hash_block::<COMPLETE>(hashes, block_text, block_starts, block.mask)
            };
        }
        block.offset_by(skipped)
    }

    /// Returns the candidates in `mask` that are among the first `starts` of `text` and that the
    /// hashes do not rule out. The caller must pass at most a block of starts.
    #[inline(never)] // Inlining this function would bloat the path that leads to Teddy.
    fn hash_block<const IS_PARTIAL: bool>(
        &self,
        hashes: &Hashes,
        text: &[u8],
        starts: usize,
        mask: u64,
    ) -> u64 {
        debug_assert!(starts <= LANES, "a mask covers one block");
        let Hashes { offset, qgrams, fingerprints } = hashes;
        let hashed_text = text.get(*offset..).unwrap_or_default();
        // Near the end of a partial text, the bytes that the hashes need have not all arrived. The
        // pairs test the candidates in that part instead.
        let complete_starts = (hashed_text.len() + 1).saturating_sub(fingerprints.max_len);
        let hashable_starts = if IS_PARTIAL { starts.min(complete_starts) } else { starts };
        let mut unhashable = mask & first_lanes(starts) & !first_lanes(hashable_starts);
        if unhashable != 0 {
            let allowed = self.pairs.mask(&text[hashable_starts..], starts - hashable_starts);
            unhashable &= allowed << hashable_starts;
        }
        let mut hashed = mask & first_lanes(hashable_starts);
        vector::vectorize(
            #[inline(always)]
            || {
                if hashed.count_ones() as usize > qgrams.crowd {
                    hashed &= qgrams.sample_block(hashed_text, hashable_starts);
                }
                let head_at = |start| clipped_u64_pair(hashed_text, start);
                hashed = fingerprints.passing_starts(hashed, head_at);
            },
        );
        hashed | unhashable
    }
}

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
    /// primitives. In a complete text, the caller must pass only starts at which the shortest
    /// prefix fits.
    #[inline(always)] // This function is part of the inner loop of a search.
    pub(crate) fn next<T>(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        starts: Range<usize>,
        is_partial: bool,
    ) -> Option<usize> {
        let is_projected = prefilter.projects::<T>();
        let positions_per_symbol = if is_projected { 1 } else { size_of::<T>() };
        let stop = starts.end * positions_per_symbol;
        let block_from = |from| self.scan.next_block::<T>(prefilter, text, from..stop, is_partial);
        let position =
            self.block.next_candidate(starts.start * positions_per_symbol, stop, block_from)?;
        // Dividing by `positions_per_symbol` would give the same result, but it is not a constant.
        Some(if is_projected { position } else { position / size_of::<T>() })
    }

    /// Returns the first candidate among `starts`, for symbols that can only be compared with each
    /// other. The stages need bytes, so a candidate is then a start that has the first symbol of
    /// some needle. `firsts` returns those symbols.
    #[inline(always)] // This function is part of the inner loop of a search.
    pub(crate) fn next_by_first_symbol<'n, T: 'n, F: Iterator<Item = &'n T>>(
        &mut self,
        firsts: impl Fn() -> F,
        relation: &impl Equivalence<T>,
        text: &[T],
        starts: Range<usize>,
    ) -> Option<usize> {
        self.block.next_candidate(starts.start, starts.end, |from| {
            CandidateBlock::new(from, starts_with_any(&text[from..], firsts(), relation))
        })
    }

    /// Returns the latest batch, if it covers `position`.
    ///
    /// A candidate from [`next`](Self::next) need not be a candidate of that batch. Near the end of
    /// a text, the quick scan may pass a start that the batch has ruled out.
    #[inline]
    pub(crate) fn batch_at(&self, position: usize) -> Option<&Batch> {
        self.scan.batch_at(position)
    }
}

/// The scan that finds the next block.
///
/// `Quick` must not be the first variant, for the sake of short searches. The compiler would write
/// a tag of 0 together with the zeros before it, and would then copy the whole state of a new
/// search, including the unused space for a batch scan.
#[derive(Clone)]
#[expect(clippy::large_enum_variant, reason = "a search may not allocate")]
enum Scan {
    /// Batches find the blocks, except for the last few blocks of a text.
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

impl Scan {
    /// Returns the latest batch, if it covers `position`.
    #[inline]
    fn batch_at(&self, position: usize) -> Option<&Batch> {
        let Self::Batched(BatchScan { batch, .. }) = self else { return None };
        (batch.start..batch.end).contains(&position).then_some(batch)
    }

    /// Chooses the scan for the next block. Returns the batch scan, which it creates on first use,
    /// or `None` for the quick scan.
    #[inline]
    fn choose(&mut self, prefilter: &Prefilter, positions_left: usize) -> Option<&mut BatchScan> {
        if positions_left < MIN_BATCHED_POSITIONS.max(LANES + prefilter.reach) {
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

    /// Returns a block that ends after `positions.start`, and before which `positions` has no
    /// candidate. `text` is the whole text, as the bytes of primitives of type `T`.
    #[inline(never)] // This function runs once for many candidates, and would bloat their loop.
    fn next_block<T>(
        &mut self,
        prefilter: &Prefilter,
        text: &[u8],
        positions: Range<usize>,
        is_partial: bool,
    ) -> CandidateBlock {
        let from = positions.start;
        if let Some(batch) = self.batch_at(from) {
            return batch.block_from(from);
        }
        let batch_scan = self.choose(prefilter, positions.len());
        // The constant test keeps the code for projection from being compiled for bytes.
        if const { size_of::<T>() > 1 }
            && let Some(projection) = prefilter.projection
        {
            let rest = &text[from * size_of::<T>()..];
            return projected_block::<T>(
                batch_scan, prefilter, projection, rest, positions, is_partial,
            );
        }
        let Some(batch_scan) = batch_scan else {
            return prefilter
                .quick_scan(&text[from..], positions.len(), is_partial)
                .offset_by(from);
        };
        // The batch may start a little early, so that the loads of the first filter are aligned.
        let misalignment =
            prefilter.filters.first().map_or(0, |filter| filter.misalignment(&text[from..]));
        let start = from.saturating_sub(prefilter.round_down_to_symbols(misalignment));
        batch_scan
            .next_batch(prefilter, &text[start..], start..positions.end, is_partial)
            .block_from(from)
    }
}

/// Does the job of [`Scan::next_block`] for projected symbols. `text` begins at `positions.start`.
///
/// This function fills a buffer with the symbols of as many blocks as the scan will test, and with
/// those that the stages read past them. It uses the quick scan if `batch_scan` is `None`.
#[inline(never)] // A set that is not projected should not pay for the buffers on the stack.
fn projected_block<T>(
    batch_scan: Option<&mut BatchScan>,
    prefilter: &Prefilter,
    projection: Projection,
    text: &[u8],
    positions: Range<usize>,
    is_partial: bool,
) -> CandidateBlock {
    const MAX_REACH: usize = MAX_PROJECTED_LEN + LANES;

    let from = positions.start;
    let Some(batch_scan) = batch_scan else {
        let buffer = &mut [0; LANES + MAX_REACH];
        let projected = projection.apply::<T>(text, &mut buffer[..LANES + prefilter.reach]);
        return prefilter
            .quick_scan(projected, positions.len().min(LANES), is_partial)
            .offset_by(from);
    };
    let buffer = &mut [0; MAX_BLOCKS * LANES + MAX_REACH];
    let starts = positions.len().min(batch_scan.next_blocks * LANES);
    let read_len = starts.next_multiple_of(LANES) + prefilter.reach;
    let projected = projection.apply::<T>(text, &mut buffer[..read_len]);
    batch_scan.next_batch(prefilter, projected, from..from + starts, is_partial).block_from(from)
}

/// Returns the mask of the starts in the first block of `text` that have one of `firsts`.
///
/// Every start passes if the symbols may be slow to compare, or if the text is shorter than a
/// block.
#[inline]
fn starts_with_any<'n, T: 'n, E: Equivalence<T>>(
    text: &[T],
    firsts: impl Iterator<Item = &'n T>,
    relation: &E,
) -> u64 {
    let (Some(block), Cost::Flat) = (text.first_chunk::<LANES>(), E::COST) else {
        return u64::MAX;
    };
    // The inner loop writes a byte for each start and has no branch, so it can be vectorized.
    let mut hits = [0; LANES];
    for first in firsts {
        instrument::work(LANES);
        let equals_first = relation.same_as(first);
        for (hit, symbol) in hits.iter_mut().zip(block) {
            *hit |= u8::from(equals_first(symbol));
        }
    }
    mask_of(&hits)
}

//! Tests windows by the block, and keeps the candidates until the engine asks for them.

use crate::direction::Direction;
use crate::instrument;

/// The windows in one mask.
pub(super) const BLOCK: usize = 64;

/// The most masks in one batch.
pub(super) const MAX_BLOCKS: usize = 16;

const CACHE_LINE: usize = 64;

/// Tests many windows at once against the probes. `start` is the index of the leftmost of them.
pub(super) trait Sieve {
    /// The windows that `any` tests.
    const ROUND: usize;

    /// Whether one of [`Self::ROUND`] windows is a candidate.
    fn any(&self, start: usize) -> bool;

    /// Bit `i` tells whether the window at `start + i` is a candidate.
    fn mask(&self, start: usize) -> u64;
}

/// The candidates among the windows `start..end`.
///
/// Masks are gathered without branching on them, so where candidates are dense the processor
/// mispredicts once a batch and not once a candidate.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    start: usize,
    end: usize,
    /// The windows tested to make this batch, those before `start` included.
    scanned: usize,
    /// Bit `i` tells whether `masks[i]` holds a candidate.
    occupied: u32,
    masks: [u64; MAX_BLOCKS],
}

impl Batch {
    pub(super) const EMPTY: Self =
        Self { start: 0, end: 0, scanned: 0, occupied: 0, masks: [0; MAX_BLOCKS] };

    #[inline(always)]
    pub(super) fn start(&self) -> usize {
        self.start
    }

    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.end
    }

    #[inline(always)]
    pub(super) fn take_scanned(&mut self) -> usize {
        core::mem::take(&mut self.scanned)
    }

    /// The first candidate from `window` on, which is `start` or later.
    #[inline(always)]
    pub(super) fn first_from<D: Direction>(&self, window: usize) -> Option<usize> {
        if window >= self.end {
            return None;
        }
        let offset = window - self.start;
        let block = offset / BLOCK % MAX_BLOCKS;
        let here = D::skip_bits(self.masks[block], offset % BLOCK);
        let later = self.occupied & (!1 << block);
        if here | u64::from(later) == 0 {
            return None;
        }
        let next = later.trailing_zeros() as usize % MAX_BLOCKS;
        let (base, mask) = core::hint::select_unpredictable(
            here != 0,
            (window, here),
            (self.start + next * BLOCK, self.masks[next]),
        );
        Some(base + D::first_bit(mask))
    }
}

/// How far one call may go.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The bytes to pass over in search of a first candidate.
    pub(super) bytes: usize,
    /// The masks to gather from there, at most [`MAX_BLOCKS`].
    pub(super) blocks: usize,
}

/// A request to fill `batch` with the next candidates from window `from` on.
pub(super) struct Job<'a> {
    pub(super) probes: &'a [usize],
    pub(super) from: usize,
    pub(super) reach: Reach,
    pub(super) batch: &'a mut Batch,
}

impl Job<'_> {
    /// `column` holds each window's symbol at the first probe, for [`BLOCK`] windows or more.
    #[inline(always)]
    pub(super) fn run<D: Direction, T, S: Sieve>(self, column: &[T], sieve: &S) {
        let windows = column.len();
        let mut at = self.from;

        // Step back to where the first probe's loads do not straddle cache lines.
        let edge = column.as_ptr().addr() + D::index(windows, at, 0) * size_of::<T>();
        let past_edge = (if D::BACKWARD { edge.wrapping_neg() } else { edge }) % CACHE_LINE;
        if let Some(aligned) = at.checked_sub(past_edge / size_of::<T>()) {
            at = aligned;
            let stop = windows.min(at.saturating_add(self.reach.bytes / size_of::<T>()));
            for _ in 0..(stop - at) / S::ROUND {
                if sieve.any(D::index(windows, at, S::ROUND)) {
                    break;
                }
                at += S::ROUND;
            }
        }

        let (start, mut occupied) = (at, 0);
        let blocks = self.reach.blocks.min((windows - at).div_ceil(BLOCK));
        for (block, slot) in self.batch.masks.iter_mut().enumerate().take(blocks) {
            // The last block overlaps the one before it, so nothing past the haystack is read.
            let loaded = at.min(windows - BLOCK);
            *slot = D::skip_bits(sieve.mask(D::index(windows, loaded, BLOCK)), at - loaded);
            occupied |= u32::from(*slot != 0) << block;
            at += BLOCK;
        }
        let end = at.min(windows);
        let scanned = end.saturating_sub(self.from);
        instrument::work((scanned + 2 * BLOCK + S::ROUND) * self.probes.len());
        (self.batch.start, self.batch.end) = (start, end);
        (self.batch.scanned, self.batch.occupied) = (scanned, occupied);
    }
}

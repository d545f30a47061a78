//! The work of one batch: test rounds of windows into masks, list their candidates, verify those.
//!
//! Each pass is a loop with no branch on where the candidates lie. All here is part of a kernel,
//! and so `#[inline(always)]`.

use core::hint::select_unpredictable;

use super::queue::{Queue, SPAN};
use crate::symbol::Direction;
use crate::vector::{self, LANES, first_lanes, symbol_starts};

/// A round shares one branch among this many masks. Their sums still fit in the registers of AVX2.
pub(super) const MASKS_PER_ROUND: usize = 4;
pub(crate) const LONGEST_ROUND: usize = MASKS_PER_ROUND * LANES;

pub(super) type Masks = [u64; MASKS_PER_ROUND];

const CACHE_LINE: usize = 64;
/// The masks that one batch may keep.
pub(super) const MASKS: usize = 64;

/// Tests windows, by their indices, against the probes.
pub(super) trait Tester {
    /// The windows in a round: a multiple of [`LANES`], at most [`LONGEST_ROUND`].
    const ROUND: usize;

    /// Tests the rounds from `steps` on that start by `last`, up to one that has a candidate, and
    /// moves `steps` past them. Bit `i` of the masks stands for that round's `i`-th index.
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<Masks>;

    /// Compares a short needle whole.
    fn is_match(&self, index: usize) -> bool;

    /// As [`vector::list_lanes`].
    #[inline(always)]
    fn list_lanes(&self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        vector::list_lanes(mask, backward, first, list);
    }
}

/// How far one batch may go.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The bytes to scan in all, and past the first candidate.
    pub(super) bytes: usize,
    pub(super) bytes_ahead: usize,
    /// The masks of candidates after which to start no further round.
    pub(super) masks: usize,
}

/// What a batch tells of its probes.
#[derive(Default)]
pub(super) struct Report {
    pub(super) candidates_per_mask: usize,
    /// How many candidates did not match, and the last of them.
    pub(super) failures: usize,
    pub(super) failed: usize,
}

/// A request to fill an empty queue, from its `end` on.
pub(super) struct Rounds<'a> {
    pub(super) probes: &'a [usize],
    /// Windows start at multiples of this.
    pub(super) width: usize,
    pub(super) limits: Limits,
    /// Whether to keep only the candidates that match, or only to count all.
    pub(super) verifies: bool,
    pub(super) counts: bool,
    /// Keeps only those that are this far past the one kept before.
    pub(super) stride: usize,
    pub(super) queue: &'a mut Queue,
    pub(super) report: Report,
}

/// The masks that have candidates, each with the low bits of the steps to its first window.
struct Kept {
    masks: [u64; MASKS],
    steps: [u16; MASKS],
    len: usize,
    /// At most the steps of the first mask, and within 16 bits of all.
    base: usize,
}

/// The mask of the windows from `steps` on, without those before `from`.
#[inline(always)]
fn unseen<D: Direction>(mask: u64, steps: usize, from: usize) -> u64 {
    if steps >= from {
        return mask;
    }
    let seen = first_lanes(from - steps);
    mask & !if D::BACKWARD { seen.reverse_bits() } else { seen }
}

impl Rounds<'_> {
    /// `column` holds each window's symbol at the first probe, for a round of windows or more.
    #[inline(always)]
    pub(super) fn run<D: Direction, T, S: Tester>(&mut self, column: &[T], tester: &mut S) {
        let mut kept = Kept { masks: [0; MASKS], steps: [0; MASKS], len: 0, base: 0 };
        let from = self.queue.end;
        self.test::<D, T, S>(column, tester, &mut kept);
        self.list::<D, S>(column.len(), from, tester, &kept);
        if self.verifies {
            self.verify::<D, S>(column.len(), tester);
        } else if self.stride > 1 {
            self.queue.thin_out(self.stride);
        }
    }

    #[inline(always)]
    fn test<D: Direction, T, S: Tester>(&mut self, column: &[T], tester: &mut S, kept: &mut Kept) {
        let (size, limits) = (size_of::<T>().max(1), self.limits);
        let Some(last_round) = column.len().checked_sub(S::ROUND) else { return };
        let (mut tested, mut len) = (self.queue.end, 0);
        let mut stop = column.len().min(tested.saturating_add(limits.bytes / size));
        while tested < stop && len < limits.masks {
            // A round steps back to where the first probe's loads straddle no cache lines, and to
            // where it fits.
            let past_line = D::past_alignment(column, tested, CACHE_LINE) / size;
            let mut steps = last_round.min(tested.saturating_sub(past_line));
            let last = if past_line > tested { steps } else { last_round.min(stop) };
            // The first candidate ends the loop, as it says how far to go on.
            let (is_empty, enough) = (len == 0, if len == 0 { 1 } else { limits.masks });
            while let Some(masks) = tester.seek::<D>(&mut steps, last) {
                let mut take = {
                    #[inline(always)]
                    |block: usize| {
                        if block * LANES >= S::ROUND {
                            return;
                        }
                        let (mask, steps) = (
                            masks[D::index(S::ROUND / LANES, block, 1)],
                            steps - S::ROUND + block * LANES,
                        );
                        if self.counts {
                            self.queue.counted +=
                                unseen::<D>(mask, steps, tested).count_ones() as usize;
                        } else {
                            (kept.masks[len % MASKS], kept.steps[len % MASKS]) =
                                (mask, steps as u16);
                            len += (mask != 0) as usize;
                        }
                    }
                };
                take(0);
                take(1);
                take(2);
                take(3);
                if len >= enough {
                    break;
                }
            }
            if is_empty && len > 0 {
                kept.base = (steps - S::ROUND) / LANES * LANES;
                stop = stop.min(kept.base + SPAN.min(limits.bytes_ahead / size));
            }
            tested = steps;
        }
        (self.queue.end, kept.len) = (tested, len);
    }

    /// Lists each candidate from `from` on once, though masks may overlap.
    #[inline(always)]
    fn list<D: Direction, S: Tester>(
        &mut self,
        windows: usize,
        mut from: usize,
        tester: &S,
        kept: &Kept,
    ) {
        let (queue, base, mut len, mut masks) = (&mut *self.queue, kept.base, 0, 0);
        for (&mask, &steps) in kept.masks[..kept.len].iter().zip(&kept.steps) {
            let offset = steps.wrapping_sub(base as u16);
            let steps = base + offset as usize;
            let Some(list) = queue.offsets[len..].first_chunk_mut() else {
                queue.end = steps.max(from);
                break;
            };
            let starts = symbol_starts(self.width, D::index(windows, steps, LANES), 1);
            let mask = unseen::<D>(mask & starts, steps, from);
            tester.list_lanes(mask, D::BACKWARD, offset, list);
            masks += 1;
            (len, from) = (len + mask.count_ones() as usize, from.max(steps + LANES));
        }
        (queue.base, queue.len) = (base, len);
        self.report.candidates_per_mask = len / masks.max(1);
    }

    /// Keeps the matches. Candidates within a stride of one are not even compared.
    #[inline(always)]
    fn verify<D: Direction, S: Tester>(&mut self, windows: usize, tester: &S) {
        let (base, stride) = (self.queue.base, self.stride);
        let (mut free_from, mut failures, mut failed) = (0, 0, 0);
        self.queue.retain(
            #[inline(always)]
            |offset: usize| {
                if offset < free_from {
                    return false;
                }
                let is_match = tester.is_match(D::index(windows, base + offset, 1));
                free_from = select_unpredictable(is_match, offset + stride, free_from);
                failed = select_unpredictable(is_match, failed, offset);
                failures += usize::from(!is_match);
                is_match
            },
        );
        (self.report.failures, self.report.failed) = (failures, base + failed);
    }
}

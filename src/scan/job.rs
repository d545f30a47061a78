//! The work of one batch: sift rounds of windows into masks, list their candidates, verify those.
//!
//! Each pass is a loop with no branch on where the candidates lie. All here is part of a kernel,
//! and so `#[inline(always)]`.

use core::hint::select_unpredictable;

use super::probes::Reach;
use super::queue::{Queue, SPAN};
use super::sieve::symbol_starts;
use crate::symbol::Direction;
use crate::vector::{LANES, first_lanes};

/// Two vectors to a round were no faster on AVX2.
pub(super) const MASKS_PER_ROUND: usize = 4;
pub(super) const LONGEST_ROUND: usize = MASKS_PER_ROUND * LANES;

pub(super) type Masks = [u64; MASKS_PER_ROUND];

const CACHE_LINE: usize = 64;
/// The masks that one job may keep.
pub(super) const MASKS: usize = 64;

/// Tests windows, by their indices, against the probes.
pub(super) trait Sieve {
    /// The windows in a round: a multiple of [`LANES`], at most [`LONGEST_ROUND`].
    const ROUND: usize;

    /// Tests the rounds from `steps` on that start by `last`, up to one that has a candidate, and
    /// moves `steps` past them. Bit `i` of the masks stands for that round's `i`-th index.
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<Masks>;

    /// Compares a short needle whole.
    fn is_match(&self, index: usize) -> bool;

    /// As [`list_lanes`](crate::vector::list_lanes).
    fn list_lanes(&self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]);
}

/// What a job does with its candidates.
#[derive(Clone, Copy)]
pub(super) struct Task {
    /// Whether to keep only those that match.
    pub(super) verifies: bool,
    /// Keeps only those that are this far past the one kept before.
    pub(super) stride: usize,
    /// Whether their number will do.
    pub(super) may_count: bool,
}

/// A request to fill an empty queue, from its `end` on.
pub(super) struct Job<'a> {
    pub(super) probes: &'a [usize],
    /// Windows start at multiples of this.
    width: usize,
    reach: Reach,
    task: Task,
    queue: &'a mut Queue,
    /// The candidates in a mask, on average.
    pub(super) crowding: usize,
    /// How many candidates did not match, and the last of them.
    pub(super) failures: usize,
    pub(super) failed: usize,
}

/// The masks that have candidates, each with the low bits of the steps to its first window.
struct Sifted {
    masks: [u64; MASKS],
    steps: [u16; MASKS],
    len: usize,
    /// At most the steps of the first mask, and within 16 bits of all.
    base: usize,
}

impl<'a> Job<'a> {
    #[inline(always)]
    pub(super) fn new(
        probes: &'a [usize],
        width: usize,
        reach: Reach,
        task: Task,
        queue: &'a mut Queue,
    ) -> Self {
        Self { probes, width, reach, task, queue, crowding: 0, failures: 0, failed: 0 }
    }

    /// `column` holds each window's symbol at the first probe, for a round of windows or more.
    #[inline(always)]
    pub(super) fn run<D: Direction, T, S: Sieve>(&mut self, column: &[T], sieve: &mut S) {
        let mut sifted = Sifted { masks: [0; MASKS], steps: [0; MASKS], len: 0, base: 0 };
        let from = self.queue.end;
        self.sift::<D, T, S>(column, sieve, &mut sifted);
        self.list::<D, S>(column.len(), from, sieve, &sifted);
        if self.task.verifies {
            self.verify::<D, S>(column.len(), sieve);
        } else if self.task.stride > 1 {
            self.queue.thin_out(self.task.stride);
        }
    }

    #[inline(always)]
    fn sift<D: Direction, T, S: Sieve>(
        &mut self,
        column: &[T],
        sieve: &mut S,
        sifted: &mut Sifted,
    ) {
        let (windows, size, reach) = (column.len(), size_of::<T>().max(1), self.reach);
        let Some(last_round) = windows.checked_sub(S::ROUND) else { return };
        let (mut tested, may_count) = (self.queue.end, self.task.may_count);
        let mut stop = windows.min(tested.saturating_add(reach.bytes / size));
        let mut len = 0;
        while tested < stop && len < reach.masks {
            // A round steps back to where the first probe's loads straddle no cache lines, and to
            // where it fits. Such a round is listed, which must come before any counting.
            let has_counted = may_count && tested > self.queue.end;
            if has_counted && tested > last_round {
                break;
            }
            let past_line =
                if has_counted { 0 } else { D::past_alignment(column, tested, CACHE_LINE) / size };
            let mut steps = last_round.min(tested.saturating_sub(past_line));
            let is_counting = may_count && steps == tested;
            let is_alone = past_line > tested || may_count && !is_counting;
            let last = if is_alone { steps } else { last_round.min(stop) };
            // The first candidate ends the loop, as it says how far to go on.
            let (is_empty, enough) = (len == 0, if len == 0 { 1 } else { reach.masks });
            while let Some(masks) = sieve.seek::<D>(&mut steps, last) {
                if is_counting {
                    let [a, b, c, d] = masks;
                    let count = a.count_ones() + b.count_ones() + c.count_ones() + d.count_ones();
                    self.queue.counted += count as usize;
                    continue;
                }
                let mut i = 0;
                while i < S::ROUND / LANES {
                    let mask = masks[D::index(S::ROUND / LANES, i, 1)];
                    sifted.masks[len % MASKS] = mask;
                    sifted.steps[len % MASKS] = (steps - S::ROUND + i * LANES) as u16;
                    len += (mask != 0) as usize;
                    i += 1;
                }
                if len >= enough {
                    break;
                }
            }
            if is_empty && len > 0 {
                sifted.base = (steps - S::ROUND) / LANES * LANES;
                stop = stop.min(sifted.base + SPAN.min(reach.bytes_ahead / size));
            }
            tested = steps;
        }
        (self.queue.end, sifted.len) = (tested, len);
    }

    /// Lists each candidate from `from` on once, though masks may overlap.
    #[inline(always)]
    fn list<D: Direction, S: Sieve>(
        &mut self,
        windows: usize,
        mut from: usize,
        sieve: &S,
        sifted: &Sifted,
    ) {
        let (queue, base, mut len, mut masks) = (&mut *self.queue, sifted.base, 0, 0);
        for (&mask, &steps) in sifted.masks[..sifted.len].iter().zip(&sifted.steps) {
            let offset = steps.wrapping_sub(base as u16);
            let steps = base + offset as usize;
            let Some(list) = queue.offsets[len..].first_chunk_mut() else {
                queue.end = steps.max(from);
                break;
            };
            let starts = symbol_starts(self.width, D::index(windows, steps, LANES));
            let mut mask = mask & starts;
            if steps < from {
                let repeated = first_lanes(from - steps);
                mask &= !if D::BACKWARD { repeated.reverse_bits() } else { repeated };
            }
            sieve.list_lanes(mask, D::BACKWARD, offset, list);
            masks += 1;
            (len, from) = (len + mask.count_ones() as usize, from.max(steps + LANES));
        }
        (queue.base, queue.len) = (base, len);
        self.crowding = len / masks.max(1);
    }

    /// Keeps the matches. Candidates within a stride of one are not even compared.
    #[inline(always)]
    fn verify<D: Direction, S: Sieve>(&mut self, windows: usize, sieve: &S) {
        let (base, stride) = (self.queue.base, self.task.stride);
        let (mut free_from, mut failures, mut failed) = (0, 0, 0);
        self.queue.retain(
            #[inline(always)]
            |offset: usize| {
                if offset < free_from {
                    return false;
                }
                let is_match = sieve.is_match(D::index(windows, base + offset, 1));
                free_from = select_unpredictable(is_match, offset + stride, free_from);
                failed = select_unpredictable(is_match, failed, offset);
                failures += usize::from(!is_match);
                is_match
            },
        );
        (self.failures, self.failed) = (failures, base + failed);
    }
}

//! Tests windows by the round, and queues what passes.

use core::hint::select_unpredictable;
use core::marker::PhantomData;

use super::probes::{Probes, Reach};
use super::query::may_be_primitive;
use super::queue::{CAPACITY, Queue, SPAN};
use super::sieve::{Fill, symbol_starts};
use super::{Found, Goal, Query, plain, rarity};
use crate::symbol::{Cost, Direction, Equivalence, Kind};
use crate::vector::{self, LANES, first_lanes};

/// Two vectors to a round were no faster on AVX2.
pub(super) const MASKS_PER_ROUND: usize = 4;
pub(super) const LONGEST_ROUND: usize = MASKS_PER_ROUND * LANES;

const CACHE_LINE: usize = 64;

/// Tests windows, by their indices, against the probes.
pub(super) trait Sieve {
    /// The windows in a round: a multiple of [`LANES`], at most [`LONGEST_ROUND`].
    const ROUND: usize;

    /// Bit `i` of the masks, taken together, tells whether the window at `start + i` is a
    /// candidate. `None` if none is.
    fn round(&mut self, start: usize) -> Option<[u64; MASKS_PER_ROUND]>;

    /// Compares a short needle whole.
    fn is_match(&self, index: usize) -> bool;

    /// As [`vector::list_lanes`].
    fn list_lanes(&self, mask: u64, first: u16, list: &mut [u16; LANES]);
}

/// The scan of a haystack that has a round of windows or more.
#[derive(Clone)]
pub(super) struct Batch {
    pub(super) queue: Queue,
    pub(super) probes: Probes,
}

impl Batch {
    #[inline]
    pub(super) fn new<T, E: Equivalence<T>>(query: &Query<'_, '_, T, E>) -> Self {
        Self { queue: Queue::EMPTY, probes: Probes::new(query) }
    }

    #[inline]
    pub(super) fn restart(&mut self) {
        self.queue.clear(0);
        self.probes.change_haystack();
    }

    /// The first candidate or match from `window` on.
    #[inline]
    pub(super) fn next<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        window: usize,
        goal: Goal,
    ) -> Found {
        loop {
            if let Some(window) = self.queue.pop_from(window) {
                return if query.is_short() {
                    Found::Match(window)
                } else {
                    Found::Candidate(window)
                };
            }
            let from = window.max(self.queue.end);
            if from > query.haystack.len() - query.needle.len() {
                return Found::Nothing;
            }
            self.refill::<D, T, E>(query, from, goal);
        }
    }

    #[inline(never)] // Rare beside taking from the queue.
    fn refill<D: Direction, T, E: Equivalence<T>>(
        &mut self,
        query: &Query<'_, '_, T, E>,
        from: usize,
        goal: Goal,
    ) {
        let reach = self.probes.adapt(|lead, window, index| {
            rarity::probe_against::<D, T, E>(query, lead, window, index)
        });
        let (bytes, len, probes) = (query.bytes(), query.needle.len(), self.probes.indices());
        // A job's unit is the byte for primitives, and the symbol otherwise.
        let width = if bytes.is_some() { size_of::<T>() } else { 1 };
        let is_exact = || {
            // A caller's relation may be unlawful, so only primitives are trusted not to overlap.
            let (is_first, rest) = (query.relation.same_as(&query.needle[0]), &query.needle[1..]);
            let may_overlap = || rest.iter().any(|symbol| bytes.is_none() || is_first(symbol));
            probes.len() == len * width && (goal.overlapping || !may_overlap())
        };
        let task = match query.is_short() {
            false => Task::List,
            true if !is_exact() => Task::Verify { stride: goal.stride(len) * width },
            true if goal.counting => Task::Count,
            true => Task::List,
        };
        self.queue.clear(from * width);
        let mut job = Job { probes, reach, task, queue: &mut self.queue, failures: 0, failed: 0 };
        if const { may_be_primitive::<T, E>() }
            && let Some((haystack, needle)) = bytes
        {
            let (job, symbol_starts, direction) = (&mut job, symbol_starts::<T>(), PhantomData);
            if const { matches!(E::KIND, Kind::AsciiCase) } {
                vector::run(Fill::<D, true> { job, symbol_starts, direction }, haystack, needle);
            } else {
                vector::run(Fill::<D, false> { job, symbol_starts, direction }, haystack, needle);
            }
        } else if const { !matches!(E::COST, Cost::High) } {
            plain::fill::<D, T, E>(query, &mut job);
        }
        let (failures, failed) = (job.failures, job.failed / width);
        self.queue.scale_down(width);
        if query.is_short() {
            self.queue.confirm();
        }
        self.probes.note_failures(failures, failed, 0, 0);
        self.probes.note_progress((self.queue.end - from) * size_of::<T>());
    }
}

/// What a job does with its candidates.
#[derive(Clone, Copy, PartialEq)]
enum Task {
    List,
    /// Lists those that match, and are at least `stride` past the match before.
    Verify {
        stride: usize,
    },
    Count,
}

/// A request to fill an empty queue, from its `end` on.
///
/// Its methods are part of a kernel, and so `#[inline(always)]`.
pub(super) struct Job<'a> {
    pub(super) probes: &'a [usize],
    reach: Reach,
    task: Task,
    queue: &'a mut Queue,
    /// How many candidates did not match, and the last of them.
    failures: usize,
    failed: usize,
}

impl Job<'_> {
    /// `column` holds each window's symbol at the first probe, for a round of windows or more.
    #[inline(always)]
    pub(super) fn run<D: Direction, T, S: Sieve>(&mut self, column: &[T], sieve: &mut S) {
        self.sift::<D, T, S>(column, sieve);
        if let Task::Verify { stride } = self.task {
            self.verify::<D, S>(column.len(), stride, sieve);
        }
    }

    #[inline(always)]
    fn sift<D: Direction, T, S: Sieve>(&mut self, column: &[T], sieve: &mut S) {
        let (windows, size) = (column.len(), size_of::<T>().max(1));
        let Some(last_round) = windows.checked_sub(S::ROUND) else { return };
        let (mut tested, queue) = (self.queue.end, &mut *self.queue);
        let mut stop = windows.min(tested.saturating_add(self.reach.bytes / size));
        let (mut len, mut counted) = (0, 0);

        // The second round steps back to where the first probe's loads straddle no cache lines.
        let place = column.as_ptr().addr() + D::index(windows, tested, 0) * size;
        let past_line = if D::BACKWARD { place.wrapping_neg() } else { place } % CACHE_LINE / size;
        let (mut start, mut next) = (tested.min(last_round), tested + S::ROUND - past_line);
        'rounds: loop {
            if let Some(mut masks) = sieve.round(D::index(windows, start, S::ROUND)) {
                let masks = &mut masks[..S::ROUND / LANES];
                if start < tested {
                    drop_first::<D>(masks, tested - start);
                }
                if self.task == Task::Count {
                    for mask in masks {
                        counted += mask.count_ones() as usize;
                    }
                } else {
                    if len == 0 {
                        queue.base = start - start % LANES;
                        stop = stop.min(start + SPAN.min(self.reach.bytes_ahead / size));
                    }
                    for i in 0..masks.len() {
                        let (mask, first) = (D::in_steps(*D::symbol(masks, i)), start + i * LANES);
                        let Some(list) = queue.offsets[len..].first_chunk_mut() else {
                            tested = tested.max(first);
                            break 'rounds;
                        };
                        sieve.list_lanes(mask, (first - queue.base) as u16, list);
                        len += mask.count_ones() as usize;
                    }
                    if len >= self.reach.candidates {
                        stop = 0;
                    }
                }
            }
            tested = start + S::ROUND;
            if tested >= stop {
                break;
            }
            (start, next) = (if next < last_round { next } else { last_round }, next + S::ROUND);
        }
        (queue.end, queue.len) = (tested, len);
        queue.counted += counted;
    }

    /// Keeps the matches, with no branch on whether a candidate is one.
    #[inline(always)]
    fn verify<D: Direction, S: Sieve>(&mut self, windows: usize, stride: usize, sieve: &S) {
        let (queue, mut kept, mut free_from) = (&mut *self.queue, 0, 0);
        let (base, mut failures, mut failed) = (queue.base, 0, 0);
        for i in 0..queue.len.min(CAPACITY) {
            let offset = queue.offsets[i] as usize;
            let is_match = sieve.is_match(D::index(windows, base + offset, 1));
            let keep = is_match & (offset >= free_from);
            queue.offsets[kept % CAPACITY] = offset as u16;
            kept += keep as usize;
            free_from = select_unpredictable(keep, offset + stride, free_from);
            failures += !is_match as usize;
            failed = select_unpredictable(is_match, failed, offset);
        }
        (queue.len, self.failures, self.failed) = (kept, failures, base + failed);
    }
}

/// Clears the first `count` windows of a round that overlaps the one before.
#[inline(always)] // Part of a kernel.
fn drop_first<D: Direction>(masks: &mut [u64], count: usize) {
    for i in 0..masks.len() {
        let dropped = count.saturating_sub(i * LANES);
        let index = D::index(masks.len(), i, 1);
        masks[index] &= match D::BACKWARD {
            true => first_lanes(LANES.saturating_sub(dropped)),
            false => !first_lanes(dropped),
        };
    }
}

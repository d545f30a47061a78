//! A batch: tests a long part of the haystack in one go, and queues what it finds.
//!
//! Stopping at each candidate would branch on where the candidate lies, which the processor cannot
//! predict. So a batch makes three passes, which need far fewer such branches:
//!
//! 1. [`Masks::record`] tests *rounds* of up to 256 positions, with one branch for each round. It
//!    keeps a mask of the candidates for each block of 64 that has any.
//! 2. [`Queue::fill`] turns the bits of those masks into entries of the queue.
//! 3. If the needle is short, [`Queue::keep_matches`] drops the entries that do not match.
//!
//! This file has what both prefilters share. Each of them supplies the test of a round, and the
//! comparison with the needle.
//!
//! A mask has a bit for each *position*, and the queue counts windows. The two differ only for wide
//! primitives, which have a position for each byte: of `u32`s, window 100 is position 400, and the
//! second pass ignores positions 401 to 403.
//!
//! The functions that are part of a kernel are `#[inline(always)]`.

use core::hint::select_unpredictable;
use core::marker::PhantomData;

use super::{Reason, Stop};
use crate::symbol::Direction;
use crate::vector::{self, InstructionSet, Kernel, LANES, first_lanes, symbol_starts};

/// The maximum number of blocks in a round. More blocks would share the branch among more windows,
/// but their vectors would not fit in the registers of AVX2.
pub(super) const MAX_BLOCKS: usize = 4;

/// The maximum number of positions in a round.
pub(super) const MAX_ROUND: usize = MAX_BLOCKS * LANES;

/// The maximum number of masks that one batch can record. A larger number would spread a batch's
/// set-up over more candidates, but each batch has to zero this many.
pub(super) const MAX_MASKS: usize = 64;

/// The maximum number of entries in the queue. A larger queue would need fewer batches where
/// matches are dense, but every iterator and stream has to carry it.
pub(super) const CAPACITY: usize = 256;

/// The most positions that a batch, or the most windows that a run or a turn of the filter, may go
/// past its first find, so that every offset fits in 16 bits.
const MAX_SPAN: usize = 60_000;

/// The number of bytes of a cache line. A load that straddles two lines is slower, and would cost
/// the row "wide primitives" a tenth.
const CACHE_LINE: usize = 64;

/// The mask of each block of a round, in the order of the haystack's indices. A shorter round
/// ignores the rest.
pub(super) type RoundMasks = [u64; MAX_BLOCKS];

/// How far one batch may go. The batch ends at the first limit that it reaches, give or take a
/// round.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The number of bytes to scan in all. This is never 0.
    pub(super) bytes: usize,
    /// The number of bytes to scan past the first candidate.
    pub(super) bytes_ahead: usize,
    /// The number of masks to record.
    pub(super) masks: usize,
}

/// The candidates that the first pass of a batch has found.
///
/// Bit `i` of a mask stands for the `i`-th index of its block, so a backward search reads a mask
/// from its highest bit.
pub(super) struct Masks {
    limits: Limits,
    /// The first position of the batch.
    from: usize,
    /// The position after the last that was tested.
    end: usize,
    /// The number of masks that were recorded.
    len: usize,
    /// The masks that are not empty, in reading order.
    masks: [u64; MAX_MASKS],
    /// For each mask, the low 16 bits of the [steps](Direction) to its first position.
    steps: [u16; MAX_MASKS],
    /// The position from which `steps` are decoded. Every mask starts at it, or less than
    /// 2<sup>16</sup> positions after it.
    base: usize,
}

impl Masks {
    /// Prepares a batch that starts at position `from`.
    #[inline(always)] // The arrays should be built in place.
    pub(super) fn new(from: usize, limits: Limits) -> Self {
        let (masks, steps) = ([0; MAX_MASKS], [0; MAX_MASKS]);
        Self { limits, from, end: from, len: 0, masks, steps, base: 0 }
    }

    /// Tests rounds of `blocks` blocks until the batch reaches one of its limits.
    ///
    /// `column` is the column of the first probe, which has an item for each position, and must
    /// fill a round. `test_round` is given the index of a round in that column, and returns the
    /// round's masks if it has a candidate.
    ///
    /// ```text
    /// 0         steps    tested                     last = stop     last_round    column.len()
    /// |---------|--------|---------------------------------|--------|-------------|
    ///           [ round       ][ round       ][ round       ]
    /// ```
    ///
    /// | position | meaning |
    /// | --- | --- |
    /// | `tested` | the positions before it are done |
    /// | `steps` | the next round's start; at first a little before `tested`, to align loads |
    /// | `stop` | the batch should end about here |
    /// | `last_round` | the last position at which a round fits in the column |
    /// | `last` | no round starts after it: the nearer of `stop` and `last_round` |
    ///
    /// The outer loop works these out again after the first candidate, which brings `stop` nearer,
    /// and for an extra round at either end of the haystack.
    #[inline(always)]
    pub(super) fn record<D: Direction, T>(
        &mut self,
        column: &[T],
        blocks: usize,
        mut test_round: impl FnMut(usize) -> Option<RoundMasks>,
    ) {
        let (size, round, limits) = (size_of::<T>().max(1), blocks * LANES, self.limits);
        let Some(last_round) = column.len().checked_sub(round) else { return };
        let (mut tested, mut len) = (self.from, 0);
        // The limit is rounded up, since a batch of no windows would be run again forever.
        let mut stop = column.len().min(tested.saturating_add(limits.bytes.div_ceil(size)));
        while tested < stop && len < limits.masks {
            let misalignment = D::past_alignment(column, tested, CACHE_LINE) / size;
            let mut steps = last_round.min(tested.saturating_sub(misalignment));
            // At the haystack's very start there is no room to step back. One unaligned round makes
            // that room.
            let last = last_round.min(if misalignment > tested { steps } else { stop });
            let awaits_first_candidate = len == 0;
            let enough_masks = if awaits_first_candidate { 1 } else { limits.masks };
            while let Some(masks) =
                seek::<D>(column.len(), round, &mut steps, last, &mut test_round)
            {
                len = self.push_round::<D>(len, &masks, blocks, steps - round);
                if len >= enough_masks {
                    break;
                }
            }
            if awaits_first_candidate && len > 0 {
                // The base is rounded down so that a symbol of any width starts there.
                self.base = (steps - round) / LANES * LANES;
                stop = stop.min(self.base.saturating_add(MAX_SPAN.min(limits.bytes_ahead / size)));
            }
            tested = steps;
        }
        (self.end, self.len) = (tested, len);
    }

    /// Appends to the first `len` masks those of the round that starts after `steps` positions, and
    /// returns the new number of masks.
    ///
    /// An empty mask is written too, and then overwritten, because a branch would often be
    /// mispredicted.
    #[inline(always)]
    fn push_round<D: Direction>(
        &mut self,
        mut len: usize,
        masks: &RoundMasks,
        blocks: usize,
        steps: usize,
    ) -> usize {
        let mut push = {
            #[inline(always)]
            |block| {
                if block < blocks {
                    let mask = masks[D::index(blocks, block, 1)];
                    // The remainder changes nothing, but spares a bounds check.
                    self.masks[len % MAX_MASKS] = mask;
                    self.steps[len % MAX_MASKS] = (steps + block * LANES) as u16;
                    len += usize::from(mask != 0);
                }
            }
        };
        // A build for size would not unroll a loop.
        push(0);
        push(1);
        push(2);
        push(3);
        len
    }
}

/// Tests one round after another from `steps` on, in a column of `positions`, and returns the masks
/// of the first that has a candidate. Returns `None` once the next round would start after `last`.
/// In both cases `steps` moves past the rounds that were tested.
#[inline(always)]
fn seek<D: Direction>(
    positions: usize,
    round: usize,
    steps: &mut usize,
    last: usize,
    test_round: &mut impl FnMut(usize) -> Option<RoundMasks>,
) -> Option<RoundMasks> {
    // This assertion lets the compiler remove the bounds checks from the loop.
    assert!(positions >= round && last <= positions - round);
    while *steps <= last {
        let found = test_round(D::index(positions, *steps, round));
        *steps += round;
        if found.is_some() {
            return found;
        }
    }
    None
}

/// The candidates that the third pass has dropped because they do not match.
#[derive(Default)]
pub(super) struct Failures {
    pub(super) count: usize,
    /// The window of the last of them, if there is one.
    pub(super) last_window: usize,
}

/// Windows in rising order, which are either all candidates or all matches.
///
/// They are stored as 16-bit offsets from a base. Unlike the bits of a mask, the entries of a list
/// can be handed out with no branch that depends on where they lie.
///
/// ```text
/// base = 640   offsets   3   17   90   205   . . .        end = 896
///                             ^ next          ^ len
/// ```
///
/// This queue has handed out window 643, and still has 657, 730 and 845. Every other window before
/// 896 is ruled out.
#[derive(Clone)]
pub(crate) struct Queue {
    /// The index in `offsets` of the next entry to hand out.
    next: usize,
    /// `len` if the entries are matches, and 0 if they are candidates. With a number in place of a
    /// flag, [`pop_match`](Self::pop_match) needs only one test.
    matches_len: usize,
    /// The number of entries, including those that were handed out.
    len: usize,
    base: usize,
    end: usize,
    offsets: [u16; CAPACITY],
}

impl Queue {
    pub(crate) const EMPTY: Self =
        Self { next: 0, matches_len: 0, len: 0, base: 0, end: 0, offsets: [0; CAPACITY] };

    /// Empties the queue, as at the start of a haystack.
    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.next, self.matches_len, self.len, self.end) = (0, 0, 0, 0);
    }

    /// Replaces the entries with the candidates of `masks`, for a haystack of this many
    /// `positions`, of which a symbol takes `width`. Returns the average number of candidates in a
    /// mask, rounded down.
    ///
    /// If the queue fills up, the next batch tests the remaining windows again.
    #[inline(always)] // The width must be a constant, so that the divisions become shifts.
    pub(super) fn fill<D: Direction>(
        &mut self,
        masks: &Masks,
        positions: usize,
        width: usize,
    ) -> usize {
        self.clear();
        let mut listed = Listed { candidates: 0, masks: 0, end: masks.end };
        if masks.len > 0 {
            let list = &mut self.offsets;
            let kernel =
                ListPositions::<D> { masks, positions, width, list, direction: PhantomData };
            listed = vector::run(kernel, &[], &[]);
        }
        self.len = listed.candidates;
        self.base = masks.base / width;
        self.end = listed.end.div_ceil(width);
        if width > 1 {
            self.offsets[..self.len].iter_mut().for_each(|offset| *offset /= width as u16);
        }
        listed.candidates / listed.masks.max(1)
    }

    /// Keeps the entries for whose window `is_match` holds. An entry that lies less than
    /// `min_distance` after a match is dropped without being compared.
    #[inline(always)]
    pub(super) fn keep_matches(
        &mut self,
        min_distance: usize,
        is_match: impl Fn(usize) -> bool,
    ) -> Failures {
        let (base, mut next_allowed, mut count, mut last_failed) = (self.base, 0, 0, 0);
        self.retain_as_matches(
            #[inline(always)]
            |offset| {
                if offset < next_allowed {
                    return false;
                }
                let is_match = is_match(base + offset);
                next_allowed = select_unpredictable(is_match, offset + min_distance, next_allowed);
                last_failed = select_unpredictable(is_match, last_failed, offset);
                count += usize::from(!is_match);
                is_match
            },
        );
        Failures { count, last_window: base + last_failed }
    }

    /// Does the job of [`keep_matches`](Self::keep_matches) if every entry is known to match. With
    /// no branch at all, it is twice as fast for two spaces in source code, in the row "long bytes,
    /// forwards".
    #[inline]
    pub(super) fn keep_spaced(&mut self, min_distance: usize) {
        let mut next_allowed = 0;
        self.retain_as_matches(|offset| {
            let is_allowed = offset >= next_allowed;
            next_allowed = select_unpredictable(is_allowed, offset + min_distance, next_allowed);
            is_allowed
        });
    }

    /// Keeps the entries whose offsets pass `keep`, with no branch on whether they do, and declares
    /// them matches.
    #[inline(always)]
    fn retain_as_matches(&mut self, mut keep: impl FnMut(usize) -> bool) {
        debug_assert!(self.next == 0, "entries may be dropped only before any is handed out");
        let mut kept = 0;
        // The minimum and the remainder change nothing, but spare the bounds checks.
        for entry in 0..self.len.min(CAPACITY) {
            let offset = self.offsets[entry];
            // With the store ahead of the comparison, a common word is 8% slower on a Zen 3.
            let is_kept = keep(offset.into());
            self.offsets[kept % CAPACITY] = offset;
            kept += usize::from(is_kept);
        }
        self.len = kept;
        self.mark_as_matches();
    }

    /// Declares that the entries are matches, and not just candidates.
    #[inline]
    pub(super) fn mark_as_matches(&mut self) {
        self.matches_len = self.len;
    }

    /// Returns the length of the longest run whose matches fit in the queue, if they are `distance`
    /// apart.
    #[inline]
    pub(crate) fn max_run_len(distance: usize) -> usize {
        distance.saturating_mul(CAPACITY).min(MAX_SPAN)
    }

    /// Replaces the entries with `count` matches that are `distance` apart, from window `first` on.
    ///
    /// The caller must pass at least one match, and a run of at most
    /// [`max_run_len`](Self::max_run_len).
    #[inline]
    pub(crate) fn fill_with_run(&mut self, first: usize, distance: usize, count: usize) {
        debug_assert!(
            count > 0 && count * distance <= Self::max_run_len(distance),
            "the run must fit"
        );
        for (entry, offset) in self.offsets[..count].iter_mut().enumerate() {
            *offset = (entry as u16).wrapping_mul(distance as u16);
        }
        (self.next, self.len, self.base) = (0, count, first);
        self.end = first + (count - 1) * distance + 1;
        self.mark_as_matches();
    }

    /// Returns whether the queue has no room for an entry at `window`, which must lie past all the
    /// entries.
    #[inline]
    pub(super) fn is_full_at(&self, window: usize) -> bool {
        self.len == CAPACITY || !self.is_empty() && window - self.base > MAX_SPAN
    }

    /// Adds a candidate. The caller must pass a window at which the queue is not
    /// [full](Self::is_full_at).
    #[inline]
    pub(super) fn push(&mut self, window: usize) {
        if self.is_empty() {
            self.base = window;
        }
        self.offsets[self.len] = (window - self.base) as u16;
        self.len += 1;
    }

    /// Declares that no window before `window` matches, apart from the entries.
    #[inline]
    pub(super) fn rule_out_before(&mut self, window: usize) {
        self.end = window;
    }

    /// Returns the first window that has not been queued or ruled out.
    #[inline]
    pub(crate) fn end(&self) -> usize {
        self.end
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Takes the first entry from `window` on, and drops the entries before it.
    #[inline]
    pub(crate) fn pop_from(&mut self, window: usize) -> Option<Stop> {
        if window >= self.end {
            return None;
        }
        let min_offset = window.saturating_sub(self.base);
        let left = &self.offsets[self.next..self.len];
        self.next += 1 + left.iter().position(|&offset| usize::from(offset) >= min_offset)?;
        let window = self.base + usize::from(self.offsets[self.next - 1]);
        if self.matches_len > 0 { Reason::Match } else { Reason::Candidate }.at(window)
    }

    /// Takes the next entry, if there is one and it is a match.
    #[inline(always)] // Most calls of an iterator do nothing else.
    pub(crate) fn pop_match(&mut self) -> Option<usize> {
        if self.next >= self.matches_len {
            return None;
        }
        // The remainder changes nothing, but spares a bounds check.
        let offset = self.offsets[self.next % CAPACITY];
        self.next += 1;
        Some(self.base + offset as usize)
    }

    /// Returns the number of matches that are yet to be handed out.
    #[inline]
    pub(crate) fn matches_left(&self) -> usize {
        self.matches_len.saturating_sub(self.next)
    }

    /// Takes all the queued matches, and returns the base and their offsets from it.
    #[inline]
    pub(crate) fn drain_matches(&mut self) -> (usize, &[u16]) {
        let Some(offsets) = self.offsets.get(self.next..self.matches_len) else { return (0, &[]) };
        self.next = self.matches_len;
        (self.base, offsets)
    }

    /// Returns the windows of the last two entries in order, or fewer if the queue has fewer.
    #[inline]
    pub(crate) fn last_two(&self) -> impl Iterator<Item = usize> + use<> {
        let from_end =
            |count| Some(self.base + self.offsets[self.len.checked_sub(count)?] as usize);
        from_end(2).into_iter().chain(from_end(1))
    }
}

/// The kernel of the second pass. It writes to `list` the offset from the base of each candidate's
/// position.
struct ListPositions<'a, D> {
    masks: &'a Masks,
    /// The number of positions in the haystack.
    positions: usize,
    /// The number of positions that a symbol takes.
    width: usize,
    list: &'a mut [u16; CAPACITY],
    direction: PhantomData<D>,
}

/// How far [`ListPositions`] has come.
struct Listed {
    candidates: usize,
    masks: usize,
    /// The first position that has not been listed or ruled out.
    end: usize,
}

impl<D: Direction> Kernel for ListPositions<'_, D> {
    type Output = Listed;

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, _: &[u8], _: &[u8]) -> Listed {
        let Masks { mut from, end, len, ref masks, ref steps, base, .. } = *self.masks;
        let mut listed = Listed { candidates: 0, masks: 0, end };
        for (&mask, &low_steps) in masks[..len].iter().zip(steps) {
            let offset = low_steps.wrapping_sub(base as u16);
            let steps = base + usize::from(offset);
            let Some(room) = self.list[listed.candidates..].first_chunk_mut() else {
                listed.end = steps.max(from);
                break;
            };
            let mut candidates =
                mask & symbol_starts(self.width, D::index(self.positions, steps, LANES), 1);
            // Rounds may overlap, and no position may be listed twice.
            if steps < from {
                let earlier = first_lanes(from - steps);
                candidates &= !if D::BACKWARD { earlier.reverse_bits() } else { earlier };
            }
            simd.list_lanes(candidates, D::BACKWARD, offset, room);
            listed.masks += 1;
            listed.candidates += candidates.count_ones() as usize;
            from = from.max(steps + LANES);
        }
        listed
    }
}

//! The windows that a batch has found and the engine has not yet asked for.
//!
//! The queue stores its windows as a list of 16-bit offsets from a base. Unlike the bits of a mask, the
//! entries of a list can be handed out with no branch that depends on where they lie.
//!
//! ```text
//! base = 640   offsets   3   17   90   205   . . .        end = 896
//!                             ^ next          ^ len
//! ```
//!
//! This queue has handed out window 643, and still has 657, 730 and 845. The scan has ruled out every
//! other window before 896.

use core::hint::select_unpredictable;

/// The maximum number of entries in the queue. A larger queue would need fewer batches where matches
/// are dense, but every iterator and stream has to carry it.
pub(super) const CAPACITY: usize = 256;

/// How far past the base a batch may start a round, so that every offset fits in 16 bits.
pub(super) const MAX_SPAN: usize = 60_000;

/// Returns the length of the longest run whose matches fit in the queue, if they are `gap` apart.
#[inline]
pub(crate) fn max_run_len(gap: usize) -> usize {
    gap.saturating_mul(CAPACITY).min(MAX_SPAN)
}

/// Windows in rising order. They are either all candidates or all matches.
#[derive(Clone)]
pub(crate) struct Queue {
    /// The index in `offsets` of the next entry to hand out.
    next: usize,
    /// `len` if the entries are matches, and 0 if they are candidates. With a number in place of a flag,
    /// [`pop_match`](Self::pop_match) needs only one test.
    matches_len: usize,
    /// The number of entries, including those that were handed out.
    pub(super) len: usize,
    /// The window from which the offsets count.
    pub(super) base: usize,
    /// Each window before this one has been queued, counted or ruled out.
    pub(crate) end: usize,
    /// The number of matches that were counted instead of being queued.
    pub(crate) counted: usize,
    pub(super) offsets: [u16; CAPACITY],
}

/// Matches that were taken from the queue together. Each is at the window `base` plus its offset.
#[derive(Default)]
pub(crate) struct QueuedMatches<'q> {
    pub(crate) base: usize,
    pub(crate) offsets: &'q [u16],
}

impl Queue {
    pub(super) const EMPTY: Self = Self {
        next: 0,
        matches_len: 0,
        len: 0,
        base: 0,
        end: 0,
        counted: 0,
        offsets: [0; CAPACITY],
    };

    /// Empties the queue, for a scan that goes on from window `end`.
    #[inline]
    pub(super) fn clear(&mut self, end: usize) {
        self.next = 0;
        self.matches_len = 0;
        self.len = 0;
        self.end = end;
    }

    /// Keeps the entries whose offsets pass `keep`, with no branch on whether they do.
    #[inline(always)] // This is part of a kernel.
    pub(super) fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        debug_assert!(self.next == 0, "entries may be dropped only before any is handed out");
        // The minimum and the remainder change nothing, but spare the bounds checks.
        let len: usize = self.len.min(CAPACITY);
        let mut kept: usize = 0;
        for i in 0..len {
            let offset: u16 = self.offsets[i];
            self.offsets[kept % CAPACITY] = offset;
            kept += keep(offset as usize) as usize;
        }
        self.len = kept;
    }

    /// Drops each entry that lies less than `stride` after the last entry that was kept.
    pub(super) fn keep_spaced(&mut self, stride: usize) {
        let mut next_allowed: usize = 0;
        self.retain(|offset: usize| {
            let is_allowed: bool = offset >= next_allowed;
            next_allowed = select_unpredictable(is_allowed, offset + stride, next_allowed);
            is_allowed
        });
    }

    /// Converts windows that count bytes into windows that count symbols of `width` bytes.
    #[inline(always)] // The width must be a constant, so that the divisions become shifts.
    pub(super) fn convert_to_symbols(&mut self, width: usize) {
        if width > 1 {
            debug_assert!(self.base.is_multiple_of(width), "the base must be a symbol's start");
            self.base /= width;
            self.end = self.end.div_ceil(width);
            self.offsets[..self.len]
                .iter_mut()
                .for_each(|offset: &mut u16| *offset /= width as u16);
        }
    }

    /// Declares that the entries are matches, and not just candidates.
    #[inline]
    pub(super) fn mark_as_matches(&mut self) {
        self.matches_len = self.len;
    }

    /// Replaces the entries with `count` matches that are `gap` apart, from window `first` on.
    ///
    /// The caller must pass at least one match, and a run of at most [`max_run_len`].
    #[inline]
    pub(crate) fn fill_with_run(&mut self, first: usize, gap: usize, count: usize) {
        debug_assert!(count > 0 && count * gap <= max_run_len(gap), "the run must fit the queue");
        let last: usize = first + (count - 1) * gap;
        self.clear(last + 1);
        for (i, offset) in self.offsets[..count].iter_mut().enumerate() {
            *offset = (i as u16).wrapping_mul(gap as u16);
        }
        self.base = first;
        self.len = count;
        self.mark_as_matches();
    }

    /// Takes the next entry, if there is one and it is a match.
    #[inline(always)] // Most calls of an iterator do nothing else.
    pub(crate) fn pop_match(&mut self) -> Option<usize> {
        if self.next >= self.matches_len {
            return None;
        }
        // The remainder changes nothing, but spares a bounds check.
        let offset: u16 = self.offsets[self.next % CAPACITY];
        self.next += 1;
        Some(self.base + offset as usize)
    }

    /// Takes the first entry from `window` on, and drops the entries before it.
    #[inline]
    pub(super) fn pop_from(&mut self, window: usize) -> Option<usize> {
        if window >= self.end {
            return None;
        }
        let min_offset: usize = window.saturating_sub(self.base);
        let left: &[u16] = &self.offsets[self.next..self.len];
        let skipped: usize = left.iter().position(|&offset: &u16| offset as usize >= min_offset)?;
        self.next += skipped + 1;
        Some(self.base + self.offsets[self.next - 1] as usize)
    }

    /// Returns the number of matches that are yet to be handed out.
    #[inline]
    pub(crate) fn matches_left(&self) -> usize {
        self.matches_len.saturating_sub(self.next)
    }

    /// Takes all the queued matches.
    #[inline]
    pub(crate) fn drain_matches(&mut self) -> QueuedMatches<'_> {
        let first: usize = self.next;
        let left: usize = self.matches_left();
        self.next += left;
        QueuedMatches { base: self.base, offsets: &self.offsets[first..first + left] }
    }

    /// Takes the queued and the counted matches, and returns their number.
    #[inline]
    pub(crate) fn take_count(&mut self) -> usize {
        self.drain_matches().offsets.len() + core::mem::take(&mut self.counted)
    }

    /// Returns the windows of the last two entries in order, or fewer if the queue has fewer.
    #[inline]
    pub(crate) fn last_two(&self) -> impl Iterator<Item = usize> + use<> {
        let from_end = |count: usize| -> Option<usize> {
            let index: usize = self.len.checked_sub(count)?;
            Some(self.base + self.offsets[index] as usize)
        };
        from_end(2).into_iter().chain(from_end(1))
    }
}

//! The windows that the scan has found and the engine has not yet asked for.

use core::hint::select_unpredictable;

pub(in crate::scan) const CAPACITY: usize = 256;
/// How far past its first window a batch may start a round, so that offsets fit in 16 bits.
pub(in crate::scan) const SPAN: usize = 60_000;

/// The symbols to compare for a queue's worth of matches that are `gap` apart.
#[inline]
pub(in crate::scan) fn longest_run(gap: usize) -> usize {
    gap.saturating_mul(CAPACITY).min(SPAN)
}

/// Rising windows, as offsets from a base. Unlike masks, they are handed out with no branch that
/// depends on where they lie.
#[derive(Clone)]
pub(in crate::scan) struct Queue {
    head: usize,
    /// `len` if the entries are matches, and 0 if they are candidates.
    matches: usize,
    pub(in crate::scan) len: usize,
    pub(in crate::scan) base: usize,
    /// Each window before this one has been queued, counted or ruled out.
    pub(in crate::scan) end: usize,
    /// Matches that were counted and not queued.
    pub(in crate::scan) counted: usize,
    pub(in crate::scan) offsets: [u16; CAPACITY],
}

impl Queue {
    pub(in crate::scan) const EMPTY: Self =
        Self { head: 0, matches: 0, len: 0, base: 0, end: 0, counted: 0, offsets: [0; CAPACITY] };

    /// Empties the queue, for a scan that goes on from `end`.
    #[inline]
    pub(in crate::scan) fn clear(&mut self, end: usize) {
        (self.head, self.matches, self.len, self.end) = (0, 0, 0, end);
    }

    /// Keeps the entries whose offsets pass `keep`, with no branch on whether they do.
    #[inline(always)] // Part of a kernel.
    pub(in crate::scan) fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        let (len, mut kept) = (self.len.min(CAPACITY), 0);
        for i in 0..len {
            let offset = self.offsets[i];
            self.offsets[kept % CAPACITY] = offset;
            kept += keep(offset as usize) as usize;
        }
        self.len = kept;
    }

    /// Keeps the entries that are at least `stride` past the one kept before.
    pub(in crate::scan) fn thin_out(&mut self, stride: usize) {
        let mut free_from = 0;
        self.retain(|offset| {
            let is_free = offset >= free_from;
            free_from = select_unpredictable(is_free, offset + stride, free_from);
            is_free
        });
    }

    /// Declares that the entries are matches.
    #[inline]
    pub(in crate::scan) fn confirm(&mut self) {
        self.matches = self.len;
    }

    #[inline(always)] // The whole of most steps of an iterator.
    pub(in crate::scan) fn pop_match(&mut self) -> Option<usize> {
        if self.head >= self.matches {
            return None;
        }
        let offset = self.offsets[self.head % CAPACITY];
        self.head += 1;
        Some(self.base + offset as usize)
    }

    /// Takes the first entry from `window` on, and drops those before it.
    #[inline]
    pub(in crate::scan) fn pop_from(&mut self, window: usize) -> Option<usize> {
        if window >= self.end {
            return None;
        }
        let least = window.saturating_sub(self.base);
        let skipped =
            self.offsets[self.head..self.len].iter().position(|&at| at as usize >= least)?;
        self.head += skipped + 1;
        Some(self.base + self.offsets[self.head - 1] as usize)
    }

    #[inline]
    pub(in crate::scan) fn matches_left(&self) -> usize {
        self.matches.saturating_sub(self.head)
    }

    /// Takes all the queued matches, as a base and offsets.
    #[inline]
    pub(in crate::scan) fn drain_matches(&mut self) -> (usize, &[u16]) {
        let (head, left) = (self.head, self.matches_left());
        self.head += left;
        (self.base, &self.offsets[head..head + left])
    }

    /// Takes the queued and the counted matches, and gives their number.
    #[inline]
    pub(in crate::scan) fn tally(&mut self) -> usize {
        self.drain_matches().1.len() + core::mem::take(&mut self.counted)
    }

    /// The last two entries, or the only one.
    #[inline]
    pub(in crate::scan) fn last_two(&self) -> impl Iterator<Item = usize> + use<> {
        let last =
            |back: usize| Some(self.base + self.offsets[self.len.checked_sub(back)?] as usize);
        last(2).into_iter().chain(last(1))
    }

    /// Holds `count` matches, `gap` apart, that lie within [`longest_run`].
    #[inline]
    pub(in crate::scan) fn fill_with_run(&mut self, first: usize, gap: usize, count: usize) {
        self.clear(first + (count - 1) * gap + 1);
        for (i, offset) in self.offsets[..count].iter_mut().enumerate() {
            *offset = (i as u16).wrapping_mul(gap as u16);
        }
        (self.base, self.len, self.matches) = (first, count, count);
    }

    /// Turns windows that were counted in bytes into windows of symbols of `width` bytes.
    #[inline(always)] // So that `width` is a constant.
    pub(in crate::scan) fn scale_down(&mut self, width: usize) {
        if width > 1 {
            (self.base, self.end) = (self.base / width, self.end.div_ceil(width));
            self.offsets[..self.len].iter_mut().for_each(|offset| *offset /= width as u16);
        }
    }
}

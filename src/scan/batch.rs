//! Tests windows by the round, and queues the candidates until the engine asks for them.

use crate::direction::Direction;
use crate::instrument;

pub(super) const MASK_BITS: usize = 64;
pub(super) const MASKS_PER_ROUND: usize = 4;
pub(super) const LONGEST_ROUND: usize = MASKS_PER_ROUND * MASK_BITS;

/// Spreads the cost of a refill over enough candidates for common words (`huge-en-you`).
const CAPACITY: usize = 32;
/// Leaves room for one more round.
pub(super) const MOST_MASKS: usize = CAPACITY - MASKS_PER_ROUND;

pub(super) const CACHE_LINE: usize = 64;

/// The symbols between the start of a cache line and the place `steps` into `column`.
#[inline(always)]
pub(super) fn steps_past_cache_line<D: Direction, T>(column: &[T], steps: usize) -> usize {
    let place = column.as_ptr().addr() + D::index(column.len(), steps, 0) * size_of::<T>();
    (if D::BACKWARD { place.wrapping_neg() } else { place }) % CACHE_LINE / size_of::<T>().max(1)
}

/// Tests a round of windows at once against the probes.
pub(super) trait Sieve {
    /// The windows in a round: a power of two, at most [`LONGEST_ROUND`].
    const ROUND: usize;

    /// Bit `i` of the masks, taken together, tells whether the window at index `start + i` is a
    /// candidate. `None` if none is.
    fn masks(&self, start: usize) -> Option<[u64; MASKS_PER_ROUND]>;
}

/// A queue of masks, each with the number of its first window. None of them is 0.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    /// Every candidate before this window has been queued.
    end: usize,
    head: usize,
    len: usize,
    current: (usize, u64),
    queue: [(usize, u64); CAPACITY],
}

impl Batch {
    pub(super) const EMPTY: Self =
        Self { end: 0, head: 0, len: 0, current: (0, 0), queue: [(0, 0); CAPACITY] };

    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.end
    }

    /// Takes the first candidate from `window` on, and drops those before it.
    #[inline(always)]
    pub(super) fn pop<D: Direction>(&mut self, window: usize) -> Option<usize> {
        let (mut start, mut mask) = self.current;
        loop {
            if mask == 0 {
                if self.head == self.len {
                    self.current.1 = 0;
                    return None;
                }
                (start, mask) = self.queue[self.head % CAPACITY];
                self.head += 1;
            }
            let candidate = start + D::first_bit(mask);
            if candidate >= window {
                self.current = (start, D::without_first_bit(mask));
                return Some(candidate);
            }
            mask = D::without_steps(mask, window - start);
        }
    }
}

/// How far one job may go.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// The bytes to scan at most.
    pub(super) bytes: usize,
    /// The bytes to scan past the first candidate.
    pub(super) bytes_ahead: usize,
    /// The masks after which to stop, at most [`MOST_MASKS`].
    pub(super) masks: usize,
}

/// A request to fill the empty `batch` with the next candidates from window `from` on.
pub(super) struct Job<'a> {
    pub(super) probes: &'a [usize],
    pub(super) from: usize,
    pub(super) reach: Reach,
    pub(super) batch: &'a mut Batch,
}

impl Job<'_> {
    /// `column` holds each window's symbol at the first probe, for a round of windows or more.
    ///
    /// A round may overlap windows that were tested before: [`Batch::pop`] drops their candidates.
    #[inline(always)]
    pub(super) fn run<D: Direction, T, S: Sieve>(&mut self, column: &[T], sieve: &S) {
        let (windows, size) = (column.len(), size_of::<T>().max(1));
        let Some(last_round) = windows.checked_sub(S::ROUND) else { return };

        // The second round steps back to where the first probe's loads straddle no cache lines.
        let mut at = self.from;
        let mut next = at + S::ROUND - steps_past_cache_line::<D, T>(column, at);
        let mut stop = windows.min(at.saturating_add((self.reach.bytes / size).max(1)));

        let (width, mut len) = (S::ROUND.min(MASK_BITS), 0);
        while at < stop {
            let start = at.min(last_round);
            (at, next) = (next, next + S::ROUND);
            instrument::work(S::ROUND * self.probes.len());
            let Some(masks) = sieve.masks(D::index(windows, start, S::ROUND)) else { continue };
            let masks = &masks[..S::ROUND / width];
            for i in 0..masks.len() {
                // Written in any case and kept if it is not 0, as a branch would be mispredicted.
                let mask = D::align_bits(*D::symbol(masks, i), width);
                self.batch.queue[len % CAPACITY] = (start + i * width, mask);
                len += usize::from(mask != 0);
            }
            if len >= self.reach.masks {
                break;
            }
            stop = stop.min(at + self.reach.bytes_ahead / size);
        }
        (self.batch.end, self.batch.head, self.batch.len) = (at.min(windows), 0, len);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::direction::Forward;

    struct NoCandidates;

    impl Sieve for NoCandidates {
        const ROUND: usize = MASK_BITS;

        fn masks(&self, _: usize) -> Option<[u64; MASKS_PER_ROUND]> {
            None
        }
    }

    #[test]
    fn a_reach_of_less_than_a_symbol_still_makes_progress() {
        for from in 0..200 {
            let (mut batch, reach) = (Batch::EMPTY, Reach { bytes: 1, bytes_ahead: 0, masks: 1 });
            let mut job = Job { probes: &[0], from, reach, batch: &mut batch };
            job.run::<Forward, [u8; 3], _>(&[[0; 3]; 300], &NoCandidates);
            assert!(batch.end() > from);
        }
    }
}

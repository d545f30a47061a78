//! The filter for a few heads, which vectors test.
//!
//! They are sorted into eight *buckets*. Each probe is an offset, with a table of the buckets that
//! allow each byte there, and a candidate has a bucket that all probes allow. This is the idea of
//! Teddy, from Hyperscan.

use super::Candidates;
use crate::instrument;
use crate::vector::{self, Classes, Kernel, LANES, Level, Native, first_lanes, symbol_starts};

pub(crate) const BUCKETS: usize = 8;
/// The first half of them test every vector, and the second half those that pass.
pub(crate) const PROBES: usize = 6;

#[derive(Clone)]
pub(crate) struct Buckets {
    /// The most telling first. Each is less than [`LANES`].
    pub(crate) offsets: [u8; PROBES],
    pub(crate) classes: [Classes; PROBES],
    /// The bytes that a block of starts needs.
    span: usize,
    symbol_starts: u64,
}

impl Buckets {
    /// Buckets that allow nothing yet.
    #[inline]
    pub(crate) fn new(offsets: [u8; PROBES], width: usize) -> Self {
        let span = usize::from(offsets.into_iter().fold(0, u8::max)) + LANES;
        Self {
            offsets,
            classes: [Classes::all(0); PROBES],
            span,
            symbol_starts: symbol_starts(width, 0, 1),
        }
    }

    /// A block of `text` before which there is no candidate. Only its first `starts` matter. If
    /// `is_open`, more text may follow.
    #[inline(always)] // It only picks a kernel.
    pub(crate) fn sift(&self, text: &[u8], starts: usize, is_open: bool) -> Candidates {
        // The kernel's other arguments fill the registers.
        let starts = &text[..starts];
        match (is_open, text.len() < self.span) {
            (true, true) => vector::run(Sift::<true, true>(self), text, starts),
            (true, false) => vector::run(Sift::<true, false>(self), text, starts),
            (false, true) => vector::run(Sift::<false, true>(self), text, starts),
            (false, false) => vector::run(Sift::<false, false>(self), text, starts),
        }
    }
}

/// A text that `IS_SHORT` has a kernel of its own, so as not to pay for setting up the loop.
struct Sift<'a, const IS_OPEN: bool, const IS_SHORT: bool>(&'a Buckets);

impl<const IS_OPEN: bool, const IS_SHORT: bool> Kernel for Sift<'_, IS_OPEN, IS_SHORT> {
    type Output = Candidates;

    #[inline(always)]
    fn run<L: Native>(self, level: L, text: &[u8], starts: &[u8]) -> Candidates {
        let (&Buckets { span, symbol_starts, .. }, starts, mut start) = (self.0, starts.len(), 0);
        loop {
            let is_whole = !IS_SHORT && start + span <= text.len();
            let mask = if is_whole && L::LOOKS_UP {
                self.mask::<_, false>(level.block(), text, start, text.len())
            } else if is_whole && !self.has_common_bits(level.block(), text, start) {
                0
            } else {
                return Candidates {
                    start,
                    mask: self.by_vectors(level, text, start, starts) & symbol_starts,
                };
            };
            if mask & symbol_starts != 0 || start + LANES >= starts {
                return Candidates { start, mask: mask & symbol_starts };
            }
            start += LANES;
        }
    }
}

/// The lanes that a load takes from the second half stand for what is past the end of a text.
static PAST_END: [[u8; LANES]; 2] = [[0; LANES], [!0; LANES]];

/// Its methods are part of a kernel, and so `#[inline(always)]`. Each looks at the vector of starts
/// from `start` on, and `AT_END` the text ends within a block, after `len` bytes.
impl<const IS_OPEN: bool, const IS_SHORT: bool> Sift<'_, IS_OPEN, IS_SHORT> {
    /// The candidates in a block, a register at a time and only as far as `starts` go.
    #[inline(always)]
    fn by_vectors<L: Native>(&self, level: L, text: &[u8], start: usize, starts: usize) -> u64 {
        let (rest, lanes) = (&text[start..], LANES.min(starts - start));
        // One padded copy costs less than clipping the load of each probe.
        let (mut copy, mut at) = ([0; 2 * LANES], 0);
        while !L::MASKS_LOADS && at < rest.len().min(copy.len()) {
            level.store(level.load_clipped(rest, at), &mut copy, at);
            at += L::BYTES;
        }
        let (padded, mut lane, mut mask) = (if L::MASKS_LOADS { rest } else { &copy }, 0, 0);
        while lane < lanes {
            if L::LOOKS_UP || IS_OPEN || self.has_common_bits(level, padded, lane) {
                mask |= self.mask::<L, true>(level, padded, lane, rest.len()) << lane;
            }
            lane += L::BYTES;
        }
        mask
    }

    /// The candidates, with one bit for each.
    #[inline(always)]
    fn mask<L: Level, const AT_END: bool>(
        &self,
        level: L,
        text: &[u8],
        start: usize,
        len: usize,
    ) -> u64 {
        let allowed = {
            #[inline(always)]
            |place: usize| {
                let allowed = level.classify(
                    &self.0.classes[place],
                    self.load::<L, AT_END>(level, text, start, place),
                );
                if !(AT_END && IS_OPEN) {
                    return allowed;
                }
                let inside = len.saturating_sub(start + self.0.offsets[place] as usize % LANES);
                level.or(allowed, level.load(PAST_END.as_flattened(), LANES - inside.min(L::BYTES)))
            }
        };
        let first_half = level.and(level.and(allowed(0), allowed(1)), allowed(2));
        // Lanes past the end hold anything.
        let inside = if AT_END { level.first_lanes(len - start) } else { L::ALL };
        if if AT_END { !level.zeros(first_half) & inside == 0 } else { !level.any_set(first_half) }
        {
            return 0;
        }
        let all = level.and(level.and(first_half, allowed(3)), level.and(allowed(4), allowed(5)));
        !level.packed_zeros(all) & first_lanes(L::BYTES)
    }

    /// Whether a start has, at the first probes, the bits that all their bytes share. Where looking
    /// bytes up is slow, this spares most of it.
    #[inline(always)]
    fn has_common_bits<L: Level>(&self, level: L, text: &[u8], start: usize) -> bool {
        let difference = {
            #[inline(always)]
            |place: usize| {
                let (Classes { ones, zeros, .. }, bytes) =
                    (&self.0.classes[place], self.load::<L, false>(level, text, start, place));
                level.and(level.xor(bytes, level.splat(*ones)), level.splat(ones | zeros))
            }
        };
        level.any_marked(
            level.mark_zeros(level.or(level.or(difference(0), difference(1)), difference(2))),
        )
    }

    #[inline(always)]
    fn load<L: Level, const AT_END: bool>(
        &self,
        level: L,
        text: &[u8],
        start: usize,
        place: usize,
    ) -> L::Vector {
        instrument::work(L::BYTES);
        let offset = self.0.offsets[place] as usize % LANES;
        match AT_END {
            true if L::MASKS_LOADS => level.load_clipped(text, start + offset),
            true => level.load(text, start % LANES + offset),
            false => level.load(&text[offset..], start),
        }
    }
}

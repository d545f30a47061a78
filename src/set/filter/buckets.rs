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
    /// The most telling first.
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
        match is_open {
            true => vector::run(Sift::<true>(self), text, starts),
            false => vector::run(Sift::<false>(self), text, starts),
        }
    }
}

struct Sift<'a, const IS_OPEN: bool>(&'a Buckets);

/// The lanes that a load takes from the second half stand for what is past the end of a text.
static PAST_END: [[u8; LANES]; 2] = [[0; LANES], [!0; LANES]];

/// Its methods are part of a kernel, and so `#[inline(always)]`. A load may pass the end of the text
/// only `AT_END`.
impl<const IS_OPEN: bool> Sift<'_, IS_OPEN> {
    /// The buckets that one probe allows, for the starts from `start` on.
    #[inline(always)]
    fn allowed<L: Level, const AT_END: bool>(
        &self,
        level: L,
        text: &[u8],
        start: usize,
        place: usize,
    ) -> L::Vector {
        instrument::work(L::BYTES);
        let (offset, classes) = (self.0.offsets[place] as usize, &self.0.classes[place]);
        if !AT_END {
            return level.classify(classes, level.load(&text[offset..], start));
        }
        let allowed = level.classify(classes, level.load_clipped(text, start + offset));
        if !IS_OPEN {
            return allowed;
        }
        let inside = text.len().saturating_sub(start + offset).min(L::BYTES);
        level.or(allowed, level.load(PAST_END.as_flattened(), LANES - inside))
    }

    /// The candidates in the vector from `start` on, with one bit for each. Unless the level
    /// `looks_up` bytes, probes cost so much that it asks after two whether to go on.
    #[inline(always)]
    fn mask<L: Level, const AT_END: bool>(
        &self,
        level: L,
        text: &[u8],
        start: usize,
        looks_up: bool,
    ) -> u64 {
        let allowed = {
            #[inline(always)]
            |place: usize| self.allowed::<L, AT_END>(level, text, start, place)
        };
        let two = level.and(allowed(0), allowed(1));
        if !looks_up && !level.any_set(two) {
            return 0;
        }
        let three = level.and(two, allowed(2));
        // Lanes past the end hold anything.
        let inside = if AT_END { first_lanes(L::BYTES.min(text.len() - start)) } else { u64::MAX };
        if !level.any_set(three) || AT_END && L::SPACING == 1 && !level.zeros(three) & inside == 0 {
            return 0;
        }
        let all = level.and(level.and(three, allowed(3)), level.and(allowed(4), allowed(5)));
        !level.packed_zeros(all) & inside
    }
}

impl<const IS_OPEN: bool> Kernel for Sift<'_, IS_OPEN> {
    type Output = Candidates;

    #[inline(always)]
    fn run<L: Native>(self, level: L, text: &[u8], starts: &[u8]) -> Candidates {
        let (Buckets { span, symbol_starts, .. }, starts, mut start) = (self.0, starts.len(), 0);
        if L::LOOKS_UP
            && let Some(last) = text.len().checked_sub(*span)
        {
            while start <= last {
                let mask = self.mask::<_, false>(level.block(), text, start, true) & symbol_starts;
                if mask != 0 || start + LANES >= starts {
                    return Candidates { start, mask };
                }
                start += LANES;
            }
        }
        loop {
            let (mut mask, mut lane) = (0, 0);
            while lane < LANES && start + lane < starts {
                mask |= self.mask::<L, true>(level, text, start + lane, L::LOOKS_UP) << lane;
                lane += L::BYTES;
            }
            if mask & symbol_starts != 0 || start + LANES >= starts {
                return Candidates { start, mask: mask & symbol_starts };
            }
            start += LANES;
        }
    }
}

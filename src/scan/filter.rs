//! Finds the places at which any of several needles, or of a needle's spellings, may start.
//!
//! They are sorted into eight *buckets*. Each probe is an offset, with a table of the buckets that
//! allow each byte there, and a candidate has a bucket that all probes allow. This is the idea of
//! Teddy, from Hyperscan.

use super::sieve::symbol_starts;
use crate::instrument;
use crate::vector::{self, Classes, Kernel, LANES, Level, first_lanes};

pub(crate) const BUCKETS: usize = 8;
/// The first half of them test every vector, and the second half those that pass.
pub(crate) const PROBES: usize = 6;

#[derive(Clone)]
pub(crate) struct Filter {
    /// The most telling first.
    pub(crate) offsets: [u8; PROBES],
    pub(crate) classes: [Classes; PROBES],
    /// The bytes that a vector of places needs.
    span: usize,
    symbol_starts: u64,
}

impl Filter {
    /// A filter that allows nothing yet, at the least common of some offsets. There is at least one.
    #[inline]
    pub(crate) fn new(commonness: &mut [(u32, u8)], width: usize) -> Self {
        commonness.sort_unstable();
        let offsets: [u8; PROBES] =
            core::array::from_fn(|place| commonness[place % commonness.len()].1);
        let span = usize::from(offsets.into_iter().fold(0, u8::max)) + LANES;
        Self {
            offsets,
            classes: [Classes::all(0); PROBES],
            span,
            symbol_starts: symbol_starts(width, 0),
        }
    }

    /// The buckets that allow `text`, of which more may follow.
    #[inline]
    pub(crate) fn buckets(&self, text: &[u8]) -> u8 {
        let allowed = |place: usize| {
            text.get(usize::from(self.offsets[place]))
                .map_or(!0, |&byte| self.classes[place].of(byte))
        };
        (0..PROBES).fold(!0, |buckets, place| buckets & allowed(place))
    }

    /// A vector of `text` before which there is no candidate. If `is_open`, more text may follow.
    #[inline]
    pub(crate) fn sift(&self, text: &[u8], is_open: bool) -> Candidates {
        if vector::bytes(text).is_some() {
            return match text.len() < self.span {
                true => vector::run(Sift::<true> { filter: self, is_open }, text, &[]),
                false => vector::run(Sift::<false> { filter: self, is_open }, text, &[]),
            };
        }
        let places = 0..text.len().min(LANES);
        instrument::work(places.len());
        let is_candidate = |place: usize| u64::from(self.buckets(&text[place..]) != 0) << place;
        Candidates { start: 0, mask: places.map(is_candidate).sum() }
    }
}

/// What is known of the [`LANES`] places from `start` on: those of `mask` are candidates.
#[derive(Clone, Copy)]
pub(crate) struct Candidates {
    pub(crate) start: usize,
    pub(crate) mask: u64,
}

/// Hands out candidates in order, and keeps the rest of their vector.
#[derive(Clone, Copy, Default)]
pub(crate) struct Lookahead {
    /// Each place before this one is in `mask`, whose last lane is just before it, or ruled out.
    end: usize,
    mask: u64,
}

impl Lookahead {
    /// The first candidate from `from` on and before `stop`. `sift` is given a place, and counts
    /// from there.
    #[inline]
    pub(crate) fn next(
        &mut self,
        mut from: usize,
        stop: usize,
        sift: impl Fn(usize) -> Candidates,
    ) -> Option<usize> {
        while from < stop {
            if from >= self.end {
                let Candidates { start, mask } = sift(from);
                (self.end, self.mask) = ((from + start).saturating_add(LANES), mask);
            }
            let start = self.end - LANES;
            match self.mask & !first_lanes(from.saturating_sub(start)) {
                0 => from = self.end,
                mask => {
                    return Some(start + mask.trailing_zeros() as usize).filter(|&at| at < stop);
                }
            }
        }
        None
    }
}

/// The kernel for text that has a whole vector at each probe, or with `AT_END` for the rest.
struct Sift<'a, const AT_END: bool> {
    filter: &'a Filter,
    is_open: bool,
}

/// Loaded from `count`, it has all bits set in its last `count` lanes.
static PAST_END: [[u8; LANES]; 2] = [[0; LANES], [!0; LANES]];

/// Its methods are part of a kernel, and so `#[inline(always)]`.
impl<const AT_END: bool> Sift<'_, AT_END> {
    /// The buckets that one probe allows, for the places from the start of `text` on.
    #[inline(always)]
    fn allowed<L: Level>(&self, level: L, text: &[u8], place: usize) -> L::Vector {
        instrument::work(LANES);
        let (offset, classes) = (self.filter.offsets[place] as usize, &self.filter.classes[place]);
        if !AT_END {
            return level.classify(classes, level.load(text, offset));
        }
        let allowed = level.classify(classes, level.load_clipped(text, offset));
        if !self.is_open {
            return allowed;
        }
        let past_end = (offset + LANES).saturating_sub(text.len()).min(LANES);
        level.or(allowed, level.load(PAST_END.as_flattened(), past_end))
    }

    /// The same for three probes.
    #[inline(always)]
    fn stage<L: Level>(&self, level: L, text: &[u8], first: usize) -> L::Vector {
        let two = level.and(self.allowed(level, text, first), self.allowed(level, text, first + 1));
        level.and(two, self.allowed(level, text, first + 2))
    }

    /// The candidates among `lanes`.
    #[inline(always)]
    fn mask<L: Level>(&self, level: L, text: &[u8], lanes: u64) -> u64 {
        let buckets = self.stage(level, text, 0);
        if !level.zeros(buckets) & lanes == 0 {
            return 0;
        }
        !level.zeros(level.and(buckets, self.stage(level, text, PROBES / 2))) & lanes
    }
}

impl<const AT_END: bool> Kernel for Sift<'_, AT_END> {
    type Output = Candidates;

    #[inline(always)]
    fn run<L: Level>(self, level: L, text: &[u8], _: &[u8]) -> Candidates {
        let (span, lanes, mut start) = (self.filter.span, self.filter.symbol_starts, 0);
        if AT_END {
            return Candidates {
                start,
                mask: self.mask(level, text, lanes & level.first_lanes(text.len())),
            };
        }
        loop {
            let mask = self.mask(level, &text[start..start + span], lanes);
            if mask != 0 || start + LANES + span > text.len() {
                return Candidates { start, mask };
            }
            start += LANES;
        }
    }
}

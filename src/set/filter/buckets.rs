//! The filter for a few heads, which vectors test.
//!
//! They are sorted into eight *buckets*. Each probe is an offset, with a table of the buckets that
//! allow each byte there, and a candidate has a bucket that all probes allow. This is the idea of
//! Teddy, from Hyperscan.

use super::Candidates;
use crate::instrument;
use crate::scan::symbol_starts;
use crate::vector::{self, Classes, Kernel, LANES, Level};

pub(crate) const BUCKETS: usize = 8;
/// The first half of them test every vector, and the second half those that pass.
pub(crate) const PROBES: usize = 6;

#[derive(Clone)]
pub(crate) struct Buckets {
    /// The most telling first.
    pub(crate) offsets: [u8; PROBES],
    pub(crate) classes: [Classes; PROBES],
    /// The bytes that a vector of places needs.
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
            symbol_starts: symbol_starts(width, 0),
        }
    }

    /// The buckets that allow `text`, of which more may follow.
    #[inline]
    fn buckets(&self, text: &[u8]) -> u8 {
        let allowed = |place: usize| {
            text.get(usize::from(self.offsets[place]))
                .map_or(!0, |&byte| self.classes[place].of(byte))
        };
        (0..PROBES).fold(!0, |buckets, place| buckets & allowed(place))
    }

    /// The candidates in the first block of `text`.
    #[inline]
    pub(super) fn sift_block(&self, text: &[u8], is_open: bool) -> u64 {
        self.sift(&text[..text.len().min(self.span)], is_open).mask
    }

    /// A block of `text` before which there is no candidate. If `is_open`, more text may follow.
    #[inline]
    pub(crate) fn sift(&self, text: &[u8], is_open: bool) -> Candidates {
        if vector::bytes(text).is_some() {
            return match text.len() < self.span {
                true => vector::run(Sift::<true> { buckets: self, is_open }, text, &[]),
                false => vector::run(Sift::<false> { buckets: self, is_open }, text, &[]),
            };
        }
        let places = 0..text.len().min(LANES);
        instrument::work(places.len());
        let is_candidate = |place: usize| u64::from(self.buckets(&text[place..]) != 0) << place;
        Candidates { start: 0, mask: places.map(is_candidate).sum() }
    }
}

/// The kernel for text that has a whole vector at each probe, or with `AT_END` for the rest.
struct Sift<'a, const AT_END: bool> {
    buckets: &'a Buckets,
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
        let (offset, classes) =
            (self.buckets.offsets[place] as usize, &self.buckets.classes[place]);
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
        let (span, lanes, mut start) = (self.buckets.span, self.buckets.symbol_starts, 0);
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

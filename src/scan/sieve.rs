//! Tests 64 windows of primitives at once.
//!
//! Kernels see only bytes, so one form serves every width. A probe is then one byte of the needle,
//! and windows that start inside a symbol are masked out. With `FOLD`, A-Z equal a-z.
//!
//! All here is part of a kernel, and so `#[inline(always)]`.

use core::marker::PhantomData;

use super::batch::{Job, MASKS_PER_ROUND, Sieve};
use crate::instrument;
use crate::symbol::{Direction, case_bit};
use crate::vector::{Kernel, LANES, Level};

/// The lanes at which symbols of type `T` start, if one starts at the first.
pub(super) const fn symbol_starts<T>() -> u64 {
    match size_of::<T>() {
        width @ 1..LANES => u64::MAX / ((1 << width) - 1),
        _ => 1,
    }
}

/// One byte of the needle, in every lane.
#[derive(Clone, Copy)]
pub(super) struct Probe<L: Level, const FOLD: bool> {
    level: L,
    pub(super) index: usize,
    byte: L::Vector,
    significant_bits: L::Vector,
}

impl<L: Level, const FOLD: bool> Probe<L, FOLD> {
    #[inline(always)]
    pub(super) fn new(level: L, needle: &[u8], index: usize) -> Self {
        let byte = level.splat(needle[index]);
        let significant_bits = if FOLD { level.splat(!case_bit(needle[index])) } else { byte };
        Self { level, index, byte, significant_bits }
    }

    /// Zero in just those lanes where `text` has the probe's byte.
    ///
    /// Probes are combined as differences: combined as masks, they run slower on AVX2.
    #[inline(always)]
    pub(super) fn difference(&self, text: L::Vector) -> L::Vector {
        instrument::work(LANES);
        let difference = self.level.xor(text, self.byte);
        if FOLD { self.level.and(difference, self.significant_bits) } else { difference }
    }
}

/// Whether `needle`, of at most [`LANES`] bytes, is at `index` of the haystack.
#[inline(always)]
pub(super) fn is_match<L: Level, const FOLD: bool>(
    level: L,
    haystack: &[u8],
    index: usize,
    needle: &[u8],
) -> bool {
    instrument::work(1);
    let text = &haystack[index..index + needle.len()];
    level.equal(text, needle) || FOLD && text.eq_ignore_ascii_case(needle)
}

/// The kernel that runs a job on bytes.
pub(super) struct Fill<'j, 'a, D, const FOLD: bool> {
    pub(super) job: &'j mut Job<'a>,
    pub(super) symbol_starts: u64,
    pub(super) direction: PhantomData<D>,
}

impl<D: Direction, const FOLD: bool> Kernel for Fill<'_, '_, D, FOLD> {
    type Output = ();

    #[inline(always)]
    fn run<L: Level>(self, level: L, haystack: &[u8], needle: &[u8]) {
        let (probes, symbol_starts) = (self.job.probes, self.symbol_starts);
        let lead = Probe::new(level, needle, probes[0]);
        let column = &haystack[lead.index..][..haystack.len() - needle.len() + 1];
        let (second, more) = match probes {
            [_, second, more @ ..] => (Some(Probe::new(level, needle, *second)), more),
            _ => (None, &[][..]),
        };
        let mut sieve =
            VectorSieve::<L, FOLD> { level, haystack, needle, lead, second, more, symbol_starts };
        self.job.run::<D, u8, _>(column, &mut sieve);
    }
}

struct VectorSieve<'a, L: Level, const FOLD: bool> {
    level: L,
    haystack: &'a [u8],
    needle: &'a [u8],
    /// Most scans have two probes, and those stay in registers.
    lead: Probe<L, FOLD>,
    second: Option<Probe<L, FOLD>>,
    more: &'a [usize],
    symbol_starts: u64,
}

impl<L: Level, const FOLD: bool> VectorSieve<'_, L, FOLD> {
    /// How the round of windows from `start` on differs from `probe`.
    #[inline(always)]
    fn differences(&self, probe: &Probe<L, FOLD>, start: usize) -> [L::Vector; MASKS_PER_ROUND] {
        let (level, from) = (self.level, start + probe.index);
        let column = &self.haystack[from..from + Self::ROUND];
        [
            probe.difference(level.load(column, 0)),
            probe.difference(level.load(column, LANES)),
            probe.difference(level.load(column, 2 * LANES)),
            probe.difference(level.load(column, 3 * LANES)),
        ]
    }

    #[inline(always)]
    fn add(&self, sums: &mut [L::Vector; MASKS_PER_ROUND], probe: &Probe<L, FOLD>, start: usize) {
        let (level, [a, b, c, d]) = (self.level, self.differences(probe, start));
        *sums = [
            level.or(sums[0], a),
            level.or(sums[1], b),
            level.or(sums[2], c),
            level.or(sums[3], d),
        ];
    }
}

impl<L: Level, const FOLD: bool> Sieve for VectorSieve<'_, L, FOLD> {
    const ROUND: usize = MASKS_PER_ROUND * LANES;

    #[inline(always)]
    fn round(&mut self, start: usize) -> Option<[u64; MASKS_PER_ROUND]> {
        let (level, mut sums) = (self.level, self.differences(&self.lead, start));
        if let Some(second) = &self.second {
            self.add(&mut sums, second, start);
            for &index in self.more {
                self.add(&mut sums, &Probe::new(level, self.needle, index), start);
            }
        }
        let [a, b, c, d] = sums;
        if !level.any_zero(level.min(level.min(a, b), level.min(c, d))) {
            return None;
        }
        let starts = self.symbol_starts.rotate_right(start as u32);
        let [a, b, c, d] = [level.zeros(a), level.zeros(b), level.zeros(c), level.zeros(d)];
        Some([a & starts, b & starts, c & starts, d & starts])
    }

    #[inline(always)]
    fn is_match(&self, index: usize) -> bool {
        is_match::<L, FOLD>(self.level, self.haystack, index, self.needle)
    }

    #[inline(always)]
    fn list_lanes(&self, mask: u64, first: u16, list: &mut [u16; LANES]) {
        self.level.list_lanes(mask, first, list);
    }
}

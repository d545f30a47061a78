//! Tests 64 windows of primitives at once.
//!
//! Kernels see only bytes, so one form serves every width. A probe is then one byte of the needle,
//! and windows that start inside a symbol are masked out.
//!
//! All here is part of a kernel, and so `#[inline(always)]`.

use core::marker::PhantomData;

use super::job::{Job, MASKS_PER_ROUND, Masks, Sieve};
use super::rarity::RareBytes;
use crate::instrument;
use crate::symbol::{Direction, case_bit};
use crate::vector::{Kernel, LANES, Level};

/// What a kernel is compiled for. Each form is compiled only if a caller uses it.
pub(super) trait Form {
    /// Whether A-Z equal a-z.
    const FOLDS: bool = false;
    /// Whether a symbol may have several bytes.
    const MAY_BE_WIDE: bool = true;
}

pub(super) enum Bytes {}
pub(super) enum AnyWidth {}
pub(super) enum Folded {}

impl Form for Bytes {
    const MAY_BE_WIDE: bool = false;
}

impl Form for AnyWidth {}

impl Form for Folded {
    const FOLDS: bool = true;
}

/// The lanes at which symbols of `width` bytes start, in a vector loaded from index `start`.
#[inline(always)]
pub(crate) fn symbol_starts(width: usize, start: usize) -> u64 {
    const fn every(width: u32) -> u64 {
        u64::MAX / ((1 << width) - 1)
    }
    let masks = const { &[every(1), every(2), every(4), every(8), every(16), 1, 1, 1] };
    masks[width.trailing_zeros() as usize % 8].rotate_right(start as u32)
}

/// One byte of the needle, in every lane.
pub(super) struct Probe<L: Level, F: Form> {
    level: L,
    pub(super) index: usize,
    byte: L::Vector,
    significant_bits: L::Vector,
    form: PhantomData<F>,
}

impl<L: Level, F: Form> Probe<L, F> {
    #[inline(always)]
    pub(super) fn new(level: L, needle: &[u8], index: usize) -> Self {
        Self::of_byte(level, index, needle[index])
    }

    #[inline(always)]
    pub(super) fn rare(level: L, rare: &RareBytes, place: usize) -> Self {
        Self::of_byte(level, rare.indices[place] as usize, rare.bytes[place])
    }

    #[inline(always)]
    fn of_byte(level: L, index: usize, byte: u8) -> Self {
        let significant_bits = level.splat(if F::FOLDS { !case_bit(byte) } else { byte });
        Self { level, index, byte: level.splat(byte), significant_bits, form: PhantomData }
    }

    /// Zero in just those lanes where `text` has the probe's byte.
    ///
    /// Probes are combined as differences: combined as masks, they run slower on AVX2.
    #[inline(always)]
    pub(super) fn difference(&self, text: L::Vector) -> L::Vector {
        instrument::work(LANES);
        let difference = self.level.xor(text, self.byte);
        if F::FOLDS { self.level.and(difference, self.significant_bits) } else { difference }
    }
}

/// Whether `needle`, of at most [`LANES`] bytes, is at `index` of the haystack.
#[inline(always)]
pub(super) fn is_match<L: Level, F: Form>(
    level: L,
    haystack: &[u8],
    index: usize,
    needle: &[u8],
) -> bool {
    instrument::work(1);
    let text = &haystack[index..index + needle.len()];
    level.equal(text, needle) || F::FOLDS && text.eq_ignore_ascii_case(needle)
}

/// The kernel that runs a job on bytes.
pub(super) struct Fill<'j, 'a, D, F: Form>(
    pub(super) &'j mut Job<'a>,
    pub(super) PhantomData<(D, F)>,
);

impl<D: Direction, F: Form> Kernel for Fill<'_, '_, D, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: Level>(self, level: L, haystack: &[u8], needle: &[u8]) {
        let (probes, windows) = (self.0.probes, haystack.len() - needle.len() + 1);
        let [a, b, c] = [0, 1, 2].map(|place: usize| probes[place.min(probes.len() - 1)]);
        let lead = (Probe::new(level, needle, a), &haystack[a..a + windows]);
        let second = (Probe::new(level, needle, b), &haystack[b..b + windows]);
        let third = (Probe::new(level, needle, c), &haystack[c..c + windows]);
        let mut sieve =
            VectorSieve::<L, F> { level, haystack, needle, probes, lead, second, third };
        self.0.run::<D, u8, _>(sieve.lead.1, &mut sieve);
    }
}

struct VectorSieve<'a, L: Level, F: Form> {
    level: L,
    haystack: &'a [u8],
    needle: &'a [u8],
    probes: &'a [usize],
    /// The first probes stay in registers, each with its byte of each window.
    lead: (Probe<L, F>, &'a [u8]),
    second: (Probe<L, F>, &'a [u8]),
    third: (Probe<L, F>, &'a [u8]),
}

impl<L: Level, F: Form> VectorSieve<'_, L, F> {
    /// Adds to `sums` how the round of windows from `start` on differs from a probe.
    #[inline(always)]
    fn add(
        &self,
        sums: &mut [L::Vector; MASKS_PER_ROUND],
        (probe, column): &(Probe<L, F>, &[u8]),
        start: usize,
    ) {
        let (level, column) = (self.level, &column[start..start + Self::ROUND]);
        let mut i = 0;
        while i < MASKS_PER_ROUND {
            sums[i] = level.or(sums[i], probe.difference(level.load(column, i * LANES)));
            i += 1;
        }
    }

    /// [`Sieve::seek`] for `N` probes, or with 3 for any more. It gives the round's differences.
    #[inline(always)]
    fn seek_with<D: Direction, const N: usize>(
        &self,
        steps: &mut usize,
        last: usize,
    ) -> Option<[L::Vector; MASKS_PER_ROUND]> {
        let (level, windows) = (self.level, self.lead.1.len());
        // Knowing it spares the loop its bounds checks.
        assert!(windows >= Self::ROUND && last <= windows - Self::ROUND);
        while *steps <= last {
            let start = D::index(windows, *steps, Self::ROUND);
            let mut sums = [level.splat(0); MASKS_PER_ROUND];
            self.add(&mut sums, &self.lead, start);
            if N > 1 {
                self.add(&mut sums, &self.second, start);
            }
            if N > 2 {
                self.add(&mut sums, &self.third, start);
                for &index in &self.probes[3..] {
                    let probe = Probe::new(level, self.needle, index);
                    self.add(&mut sums, &(probe, &self.haystack[index..]), start);
                }
            }
            *steps += Self::ROUND;
            if level.any_zero(level.min(level.min(sums[0], sums[1]), level.min(sums[2], sums[3]))) {
                return Some(sums);
            }
        }
        None
    }
}

impl<L: Level, F: Form> Sieve for VectorSieve<'_, L, F> {
    const ROUND: usize = MASKS_PER_ROUND * LANES;

    #[inline(always)]
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<Masks> {
        let [a, b, c, d] = match self.probes.len() {
            ..=1 => self.seek_with::<D, 1>(steps, last),
            2 => self.seek_with::<D, 2>(steps, last),
            _ => self.seek_with::<D, 3>(steps, last),
        }?;
        Some([self.level.zeros(a), self.level.zeros(b), self.level.zeros(c), self.level.zeros(d)])
    }

    #[inline(always)]
    fn is_match(&self, index: usize) -> bool {
        is_match::<L, F>(self.level, self.haystack, index, self.needle)
    }

    #[inline(always)]
    fn list_lanes(&self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        self.level.list_lanes(mask, backward, first, list);
    }
}

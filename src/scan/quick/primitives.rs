//! A glance at primitives. Each result names the index of a window's first byte.
//!
//! If the haystack `IS_OPEN`, more may follow it. Windows then go on to its last byte, and what they
//! have past its end counts as equal.
//!
//! All here is part of a kernel, and so `#[inline(always)]`.

use core::marker::PhantomData;

use crate::query::rarity::{self, RareBytes};
use crate::scan::outcome::{Found, MOST_FAILURES};
use crate::scan::probe::{Form, Probe, is_match};
use crate::scan::skip::unlikely;
use crate::symbol::Direction;
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps, symbol_starts};

/// Over this many a batch wins back its set-up. A glance goes as far, if that leaves as many.
const MOST_WINDOWS: usize = 4096;

/// Where a glance gets its three probes.
pub(super) trait Source: Copy {
    fn probes<L: VectorOps, F: Form>(
        self,
        simd: L,
        needle: &[u8],
        width: usize,
    ) -> [Probe<L, F>; 3];
}

impl Source for &RareBytes {
    #[inline(always)]
    fn probes<L: VectorOps, F: Form>(self, simd: L, _: &[u8], _: usize) -> [Probe<L, F>; 3] {
        let RareBytes { indices: [a, b, c], bytes: [x, y, z] } = *self;
        [
            Probe::of_byte(simd, a as usize, x),
            Probe::of_byte(simd, b as usize, y),
            Probe::of_byte(simd, c as usize, z),
        ]
    }
}

/// For a needle that was not prepared.
#[derive(Clone, Copy)]
pub(super) struct Spread;

impl Source for Spread {
    #[inline(always)]
    fn probes<L: VectorOps, F: Form>(
        self,
        simd: L,
        needle: &[u8],
        width: usize,
    ) -> [Probe<L, F>; 3] {
        let [a, b, c] = rarity::spread(needle.len(), width);
        [Probe::new(simd, needle, a), Probe::new(simd, needle, b), Probe::new(simd, needle, c)]
    }
}

pub(super) struct QuickScan<D, F, S, const IS_OPEN: bool> {
    source: S,
    width: usize,
    form: PhantomData<(D, F)>,
}

/// Kernels of their own, so that short haystacks do not pay to save the others' registers.
struct InOneVector<G>(G);
struct InSeveralVectors<G>(G);

impl<D: Direction, F: Form, S: Source, const IS_OPEN: bool> Kernel
    for InOneVector<QuickScan<D, F, S, IS_OPEN>>
{
    type Output = Found;

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, haystack: &[u8], needle: &[u8]) -> Found {
        // Knowing these spares the code its other cases.
        assert!(haystack.len() <= L::Line::BYTES);
        assert!(IS_OPEN || needle.len().wrapping_sub(1) < haystack.len());
        self.0.at_end::<_, true>(simd.line(), (haystack, needle), 0)
    }
}

impl<D: Direction, F: Form, S: Source, const IS_OPEN: bool> Kernel
    for InSeveralVectors<QuickScan<D, F, S, IS_OPEN>>
{
    type Output = Found;

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, haystack: &[u8], needle: &[u8]) -> Found {
        let (Self(quick_scan), slices) = (self, (haystack, needle));
        assert!(haystack.len() > L::Line::BYTES && !needle.is_empty());
        if haystack.len() < needle.len() + L::Line::BYTES {
            return quick_scan.at_end::<_, false>(simd.line(), slices, 0);
        }
        let found = if const { L::Line::BYTES < LANES } && haystack.len() < needle.len() + 2 * LANES
        {
            quick_scan.by_vectors::<_, 3>(simd.line(), slices)
        } else if const { !F::MAY_BE_WIDE && !IS_OPEN } && needle.len() == 1 {
            quick_scan.by_vectors::<_, 1>(simd.block(), slices)
        } else {
            quick_scan.by_vectors::<_, 3>(simd.block(), slices)
        };
        match found {
            Found::Nothing if IS_OPEN => quick_scan.at_end::<_, false>(
                simd.line(),
                slices,
                haystack.len() - needle.len() + 1,
            ),
            found => found,
        }
    }
}

impl<D: Direction, F: Form, S: Source, const IS_OPEN: bool> QuickScan<D, F, S, IS_OPEN> {
    #[inline(always)]
    pub(super) fn at(haystack: &[u8], needle: &[u8], source: S, width: usize) -> Found {
        let quick_scan = Self { source, width, form: PhantomData };
        if haystack.len() <= vector::line_lanes() {
            vector::run(InOneVector(quick_scan), haystack, needle)
        } else {
            vector::run(InSeveralVectors(quick_scan), haystack, needle)
        }
    }

    #[inline(always)]
    fn width(&self) -> usize {
        if F::MAY_BE_WIDE { self.width } else { 1 }
    }

    /// Tests the whole windows, which are more than a vector, against the first `PROBES`.
    #[inline(always)]
    fn by_vectors<L: VectorOps, const PROBES: usize>(
        &self,
        simd: L,
        slices: (&[u8], &[u8]),
    ) -> Found {
        let (haystack, needle) = slices;
        let windows = haystack.len() - needle.len() + 1;
        let [a, b, c] = self.source.probes::<L, F>(simd, needle, self.width());
        let columns =
            (a.column(haystack, windows), b.column(haystack, windows), c.column(haystack, windows));
        let (last, mut failures) = (windows - L::BYTES, 0);
        let mut test = {
            #[inline(always)]
            |steps: usize| {
                let start = D::index(windows, steps, L::BYTES);
                let mut sum = a.difference(simd.load(columns.0, start));
                if PROBES > 1 {
                    sum = simd.or(sum, b.difference(simd.load(columns.1, start)));
                    sum = simd.or(sum, c.difference(simd.load(columns.2, start)));
                }
                if !simd.any_marked(simd.mark_zeros(sum)) {
                    return None;
                }
                self.confirm(simd, slices, (start, simd.zeros(sum)), PROBES, &mut failures)
            }
        };
        let (mut steps, stop) = (0, if last < 2 * MOST_WINDOWS { last } else { MOST_WINDOWS });
        while steps < stop {
            if let Some(found) = test(steps) {
                return found;
            }
            steps += L::BYTES;
        }
        if steps < last {
            return Found::Candidate(D::index(windows, steps, 1));
        }
        test(last).unwrap_or(Found::Nothing)
    }

    /// Tests the windows from index `start` on, for which a vector may pass the haystack's end. It is
    /// then loaded from further left, or once for all if the haystack `FITS`, and its mask is moved.
    #[inline(always)]
    fn at_end<L: VectorOps, const FITS: bool>(
        &self,
        simd: L,
        slices: (&[u8], &[u8]),
        mut start: usize,
    ) -> Found {
        let ((haystack, needle), width) = (slices, self.width());
        let [a, mut b, mut c] = self.source.probes::<L, F>(simd, needle, width);
        if IS_OPEN {
            // Windows that pass the end have only the needle's start to be told by.
            b = Probe::new(
                simd,
                needle,
                if needle.len() > 2 * width { 2 * width } else { b.index },
            );
            c = Probe::new(simd, needle, 0);
        }
        let whole = if FITS { simd.load_clipped(haystack, 0) } else { simd.splat(0) };
        let inside = if FITS && IS_OPEN { simd.first_lanes(haystack.len()) } else { L::ALL };
        let ruled_out = {
            #[inline(always)]
            |probe: &Probe<L, F>, start: usize| {
                let (index, last) =
                    (start + probe.index, if FITS { 0 } else { haystack.len() - L::BYTES });
                let from = if index < last { index } else { last };
                let text = if FITS { whole } else { simd.load(haystack, from) };
                match (!simd.zeros(probe.difference(text)) & inside, index - from) {
                    (_, count) if IS_OPEN && count >= L::BYTES => 0,
                    (mask, count) => mask >> (count * L::SPACING % LANES),
                }
            }
        };
        let windows = if IS_OPEN { haystack.len() } else { haystack.len() - needle.len() + 1 };
        let mut failures = 0;
        loop {
            let mask = !(ruled_out(&a, start) | ruled_out(&b, start) | ruled_out(&c, start));
            let candidates = (start, mask & simd.first_lanes(windows - start));
            if let Some(found) = self.confirm(simd, slices, candidates, 3, &mut failures) {
                return found;
            }
            start += L::BYTES;
            if FITS || !IS_OPEN || start >= windows {
                return Found::Nothing;
            }
        }
    }

    /// Compares the candidates of `mask`, whose first lane is at index `start`.
    #[inline(always)]
    fn confirm<L: VectorOps>(
        &self,
        simd: L,
        (haystack, needle): (&[u8], &[u8]),
        (start, mut mask): (usize, u64),
        probes: usize,
        failures: &mut usize,
    ) -> Option<Found> {
        if F::MAY_BE_WIDE {
            mask &= symbol_starts(self.width, start, L::SPACING);
        }
        while mask != 0 {
            let bit = D::first_bit(mask);
            let (index, len) = (start + bit / L::SPACING, needle.len());
            let len = if IS_OPEN { len.min(haystack.len() - index) } else { len };
            let head = if len > LANES { &needle[..LANES] } else { &needle[..len] };
            let is_covered = len <= probes && !F::MAY_BE_WIDE && !IS_OPEN;
            if is_covered || is_match::<L, F>(simd, haystack, index, head) {
                return Some(if len > LANES {
                    Found::Candidate(index)
                } else {
                    Found::Match(index)
                });
            }
            unlikely();
            if *failures == MOST_FAILURES {
                return Some(Found::Candidate(index));
            }
            *failures += 1;
            mask ^= 1 << bit;
        }
        None
    }
}

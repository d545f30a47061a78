//! The quick scan of primitives.
//!
//! The scan tests a vector of windows at three probes, and verifies the candidates before it loads the
//! next vector. Everything here counts bytes, and a [`Found`] holds the index of a window's first byte.
//!
//! A short haystack is scanned with a [`Line`](InstructionSet::Line) vector, which may be narrower than a
//! block.
//!
//! | haystack | kernel | tests |
//! | --- | --- | --- |
//! | fits in a `Line` | [`InOneVector`] | all windows at once, with a single load |
//! | has windows for one `Line` | [`InSeveralVectors`] | all windows at once, with a load for each probe |
//! | is longer | [`InSeveralVectors`] | one vector of windows after another |
//!
//! If the haystack `IS_OPEN`, a [`HaystackEnd`] also tests the windows that reach past its end.
//!
//! Every function here is part of a kernel, and so is `#[inline(always)]`.

use core::marker::PhantomData;

use super::haystack_end::{HaystackEnd, IN_ONE_VECTOR, IN_SEVERAL_VECTORS};
use super::limits::{MAX_BYTE_WINDOWS, MAX_FAILURES};
use super::probe_source::{PROBES, ProbeSource};
use crate::query::window_count;
use crate::scan::outcome::Found;
use crate::scan::probe::{Form, Probe, is_match};
use crate::scan::skip::unlikely;
use crate::symbol::Direction;
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps, symbol_starts};

/// The arguments of a quick scan, apart from the haystack and the needle.
pub(super) struct QuickScan<D, F, S, const IS_OPEN: bool> {
    source: S,
    /// The number of bytes in one symbol.
    width: usize,
    form: PhantomData<(D, F)>,
}

/// The bytes of the haystack and of the needle.
#[derive(Clone, Copy)]
struct Input<'a> {
    haystack: &'a [u8],
    needle: &'a [u8],
}

/// The candidates among one vector of windows.
struct Candidates {
    /// The index of the window in the first lane.
    start: usize,
    mask: u64,
    /// The number of probes that the candidates have passed.
    probes: usize,
}

/// The kernel for a haystack that fits in a `Line`. It is a kernel of its own so that the shortest
/// searches do not pay for saving the many registers that a loop needs.
struct InOneVector<Q>(Q);

impl<D: Direction, F: Form, S: ProbeSource, const IS_OPEN: bool> Kernel
    for InOneVector<QuickScan<D, F, S, IS_OPEN>>
{
    type Output = Found;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, haystack: &[u8], needle: &[u8]) -> Found {
        // These assertions let the compiler remove the code for other lengths.
        assert!(haystack.len() <= I::Line::BYTES);
        assert!(IS_OPEN || needle.len().wrapping_sub(1) < haystack.len());
        let Self(scan) = self;
        scan.scan_end::<_, IN_ONE_VECTOR>(simd.line(), Input { haystack, needle }, 0)
    }
}

/// The kernel for a haystack that is longer than a `Line`.
struct InSeveralVectors<Q>(Q);

impl<D: Direction, F: Form, S: ProbeSource, const IS_OPEN: bool> Kernel
    for InSeveralVectors<QuickScan<D, F, S, IS_OPEN>>
{
    type Output = Found;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, haystack: &[u8], needle: &[u8]) -> Found {
        // This assertion lets the compiler remove the code for other lengths.
        assert!(haystack.len() > I::Line::BYTES && !needle.is_empty());
        let Self(scan) = self;
        let input: Input<'_> = Input { haystack, needle };
        if haystack.len() < needle.len() + I::Line::BYTES {
            return scan.scan_end::<_, IN_SEVERAL_VECTORS>(simd.line(), input, 0);
        }
        // Vectors as wide as a block pay only if there are more than two blocks of windows. A needle of
        // one symbol has only one probe.
        let found: Found =
            if const { I::Line::BYTES < LANES } && haystack.len() < needle.len() + 2 * LANES {
                scan.scan_vectors::<_, PROBES>(simd.line(), input)
            } else if const { !IS_OPEN } && needle.len() == scan.width() {
                scan.scan_vectors::<_, 1>(simd.block(), input)
            } else {
                scan.scan_vectors::<_, PROBES>(simd.block(), input)
            };
        match found {
            Found::Nothing if IS_OPEN => scan.scan_end::<_, IN_SEVERAL_VECTORS>(
                simd.line(),
                input,
                window_count(haystack, needle),
            ),
            found => found,
        }
    }
}

impl<D: Direction, F: Form, S: ProbeSource, const IS_OPEN: bool> QuickScan<D, F, S, IS_OPEN> {
    /// Runs the kernel that suits the haystack's length.
    ///
    /// The caller must pass a needle that is not empty. Unless the haystack `IS_OPEN`, the needle must
    /// fit in it.
    #[inline(always)]
    pub(super) fn run(haystack: &[u8], needle: &[u8], source: S, width: usize) -> Found {
        let scan: Self = Self { source, width, form: PhantomData };
        if haystack.len() <= vector::line_lanes() {
            vector::run(InOneVector(scan), haystack, needle)
        } else {
            vector::run(InSeveralVectors(scan), haystack, needle)
        }
    }

    /// Returns the number of bytes in one symbol, as a constant if the form allows.
    #[inline(always)]
    fn width(&self) -> usize {
        if F::MAY_BE_WIDE { self.width } else { 1 }
    }

    /// Tests the windows that lie wholly in the haystack, a vector at a time, at the first `USED` probes.
    ///
    /// The caller must pass more than a vector of windows.
    #[inline(always)]
    fn scan_vectors<V: VectorOps, const USED: usize>(&self, simd: V, input: Input<'_>) -> Found {
        let Input { haystack, needle } = input;
        let windows: usize = window_count(haystack, needle);
        let [first, second, third] = self.source.probes::<V, F>(simd, needle, self.width());
        let first_column: &[u8] = first.column(haystack, windows);
        let second_column: &[u8] = second.column(haystack, windows);
        let third_column: &[u8] = third.column(haystack, windows);
        let last_vector: usize = windows - V::BYTES;
        let mut failures: usize = 0;
        let mut scan_vector = {
            #[inline(always)]
            |steps: usize| -> Option<Found> {
                let start: usize = D::index(windows, steps, V::BYTES);
                let mut sum: V::Vector = first.difference(simd.load(first_column, start));
                if USED > 1 {
                    sum = simd.or(sum, second.difference(simd.load(second_column, start)));
                    sum = simd.or(sum, third.difference(simd.load(third_column, start)));
                }
                if !simd.any_marked(simd.mark_zeros(sum)) {
                    return None;
                }
                let candidates = Candidates { start, mask: simd.zeros(sum), probes: USED };
                self.verify(simd, input, candidates, &mut failures)
            }
        };

        // Giving up pays only if the batch scan has enough windows left to win back its set-up.
        let stop: usize =
            if last_vector < 2 * MAX_BYTE_WINDOWS { last_vector } else { MAX_BYTE_WINDOWS };
        let mut steps: usize = 0;
        while steps < stop {
            if let Some(found) = scan_vector(steps) {
                return found;
            }
            steps += V::BYTES;
        }
        if steps < last_vector {
            return Found::Candidate(D::index(windows, steps, 1));
        }
        // The last vector overlaps the one before it, so that it ends at the last window.
        scan_vector(last_vector).unwrap_or(Found::Nothing)
    }

    /// Tests the windows from index `start` on with a [`HaystackEnd`], which explains `FITS`.
    ///
    /// Unless the haystack `IS_OPEN`, the caller must leave at most a vector of windows.
    #[inline(always)]
    fn scan_end<V: VectorOps, const FITS: bool>(
        &self,
        simd: V,
        input: Input<'_>,
        mut start: usize,
    ) -> Found {
        let Input { haystack, needle } = input;
        let [first, second, third] = self.probes_for_end(simd, needle);
        let end: HaystackEnd<'_, V, FITS, IS_OPEN> = HaystackEnd::new(simd, haystack);
        let windows: usize = if IS_OPEN { haystack.len() } else { window_count(haystack, needle) };
        let mut failures: usize = 0;
        loop {
            let ruled_out: u64 = end.ruled_out(&first, start)
                | end.ruled_out(&second, start)
                | end.ruled_out(&third, start);
            let mask: u64 = !ruled_out & simd.first_lanes(windows - start);
            let candidates = Candidates { start, mask, probes: PROBES };
            if let Some(found) = self.verify(simd, input, candidates, &mut failures) {
                return found;
            }
            start += V::BYTES;
            if FITS || !IS_OPEN || start >= windows {
                return Found::Nothing;
            }
        }
    }

    /// Returns the probes for `scan_end`. A window that reaches past the end of an open haystack holds only
    /// the needle's first symbols, so two of the probes then move to the first and third symbol.
    #[inline(always)]
    fn probes_for_end<V: VectorOps>(&self, simd: V, needle: &[u8]) -> [Probe<V, F>; PROBES] {
        let [first, second, third] = self.source.probes::<V, F>(simd, needle, self.width());
        if !IS_OPEN {
            return [first, second, third];
        }
        let third_symbol: usize = 2 * self.width();
        let index: usize = if third_symbol < needle.len() { third_symbol } else { second.index };
        [first, Probe::new(simd, needle, index), Probe::new(simd, needle, 0)]
    }

    /// Compares `candidates` with the needle in reading order, and adds those that differ to `failures`.
    /// Returns `None` if all of them differ and the scan should go on.
    ///
    /// At most one block of the needle is compared, so a longer needle yields only a candidate.
    #[inline(always)]
    fn verify<V: VectorOps>(
        &self,
        simd: V,
        Input { haystack, needle }: Input<'_>,
        Candidates { start, mut mask, probes }: Candidates,
        failures: &mut usize,
    ) -> Option<Found> {
        if F::MAY_BE_WIDE {
            mask &= symbol_starts(self.width, start, V::SPACING);
        }
        while mask != 0 {
            let bit: usize = D::first_bit(mask);
            let index: usize = start + bit / V::SPACING;
            let len: usize =
                if IS_OPEN { needle.len().min(haystack.len() - index) } else { needle.len() };
            let is_long: bool = len > LANES;
            let prefix: &[u8] = if is_long { &needle[..LANES] } else { &needle[..len] };
            let is_fully_probed: bool = len <= probes && !F::MAY_BE_WIDE && !IS_OPEN;
            if is_fully_probed || is_match::<V, F>(simd, haystack, index, prefix) {
                return Some(if is_long { Found::Candidate(index) } else { Found::Match(index) });
            }
            unlikely();
            if *failures == MAX_FAILURES {
                return Some(Found::Candidate(index));
            }
            *failures += 1;
            mask ^= 1 << bit;
        }
        None
    }
}

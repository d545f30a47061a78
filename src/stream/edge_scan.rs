//! Finds the next place in a chunk at which a match or a partial match may start.
//!
//! The prefilter's quick scan sees only whole windows. Here a window starts at every symbol, and
//! the part of it that lies past the chunk's end counts as equal to the needle. So `STOP` matches
//! in `go ST` at index 3.
//!
//! For primitives, one kernel runs the quick scan on the whole windows, and then tests the others.
//! With the skip loop in its place, the row "stream in chunks of 1 B to 8 kB" would take nearly
//! twice as long. The kernel's functions are `#[inline(always)]`.

use crate::finder::prefilter::bytes::{
    AnyCase, AnyWidth, Form, InOneVector, InSeveralVectors, MAX_QUICK_FAILURES, Probe, QuickScan,
    SingleBytes, is_match,
};
use crate::finder::prefilter::{Reason, Stop, skip};
use crate::finder::{Input, Slices};
use crate::symbol::rarity::RareBytes;
use crate::symbol::{Equivalence, Forward, Kind, may_be_primitive};
use crate::vector::{
    self, InstructionSet, Kernel, LANES, VectorOps, in_own_frame, load_near_end, symbol_starts,
};

/// Returns the first window from index `from` on that the scan does not rule out. The chunk is the
/// input's haystack.
///
/// The caller must pass an input that is not trivial, and an index in the chunk.
#[inline(always)]
pub(super) fn edge_scan<T, E: Equivalence<T>>(
    input: &Slices<'_, '_, T, E>,
    from: usize,
) -> Option<Stop> {
    debug_assert!(from < input.haystack.len(), "the window must start in the chunk");
    if const { may_be_primitive::<T, E>() }
        && let (Some((chunk, needle)), Some(plan)) = (input.bytes(), input.plan)
    {
        let (rare, width) = (&plan.rare, size_of::<T>());
        let rest = &chunk[from * width..];
        let stop = if const { matches!(E::KIND, Kind::AsciiCase) } {
            EdgeScan::<AnyCase>(QuickScan::new(rare, width)).run(rest, needle)
        } else if const { size_of::<T>() == 1 } {
            EdgeScan::<SingleBytes>(QuickScan::new(rare, width)).run(rest, needle)
        } else {
            EdgeScan::<AnyWidth>(QuickScan::new(rare, width)).run(rest, needle)
        }?;
        return stop.reason.for_symbols::<Slices<'_, '_, T, E>>().at(from + stop.window / width);
    }
    // Every window has a first symbol, even if the chunk's end cuts the rest off.
    let first_symbol = Slices { needle: &input.needle[..1], ..*input };
    Reason::Candidate.at(skip::<Forward, _>(&first_symbol, 0, from..input.haystack.len())?)
}

/// The arguments of the kernels, which count bytes.
struct EdgeScan<'a, F>(QuickScan<Forward, F, &'a RareBytes>);

impl<F: Form> Kernel for InOneVector<EdgeScan<'_, F>> {
    type Output = Option<Stop>;

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, chunk: &[u8], needle: &[u8]) -> Option<Stop> {
        // This assertion lets the compiler remove the code for other lengths.
        assert!(chunk.len() <= S::Line::BYTES);
        let Self(scan) = self;
        let text = simd.line().load_clipped(chunk, 0);
        let load = {
            #[inline(always)]
            |index| (text, index)
        };
        scan.scan_to_end(simd.line(), chunk, needle, 0, load)
    }
}

impl<F: Form> Kernel for InSeveralVectors<EdgeScan<'_, F>> {
    type Output = Option<Stop>;

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, chunk: &[u8], needle: &[u8]) -> Option<Stop> {
        assert!(chunk.len() > S::Line::BYTES && !needle.is_empty());
        let Self(scan @ EdgeScan(quick_scan)) = &self;
        let mut start = 0;
        if chunk.len() >= needle.len() + S::Line::BYTES {
            if let Some(stop) = quick_scan.scan_many_windows(simd, chunk, needle) {
                return Some(stop);
            }
            start = chunk.len() - needle.len() + 1;
        }
        let load = {
            #[inline(always)]
            |index| load_near_end(simd.line(), chunk, index)
        };
        in_own_frame!(simd, scan.scan_to_end(simd.line(), chunk, needle, start, load))
    }
}

impl<F: Form> EdgeScan<'_, F> {
    /// Runs the kernel that suits the chunk's length.
    #[inline(always)]
    fn run(self, chunk: &[u8], needle: &[u8]) -> Option<Stop> {
        if chunk.len() <= vector::line_lanes() {
            vector::run(InOneVector(self), chunk, needle)
        } else {
            vector::run(InSeveralVectors(self), chunk, needle)
        }
    }

    /// Scans the windows from `start` on, which may reach past the chunk's end. `load` works like
    /// [`load_near_end`].
    #[inline(always)]
    fn scan_to_end<V: VectorOps>(
        &self,
        simd: V,
        chunk: &[u8],
        needle: &[u8],
        mut start: usize,
        load: impl Fn(usize) -> (V::Vector, usize),
    ) -> Option<Stop> {
        // A window near the end holds only the needle's first symbols, so two of the probes move to
        // the first and the third symbol.
        let width = self.0.width();
        let [rarest, second_rarest, _] = &self.0.probes(simd, needle);
        let index = if 2 * width < needle.len() { 2 * width } else { second_rarest.index };
        let (first, third) =
            (Probe::new(simd, 0, needle[0]), Probe::new(simd, index, needle[index]));

        // The lanes past the end of a short chunk hold anything.
        let inside = simd.first_lanes(chunk.len());
        let mut failures = 0;
        while start < chunk.len() {
            // The shift fills in zeros, so a byte past the end rules nothing out.
            let ruled_out = {
                #[inline(always)]
                |probe: &Probe<V, F>| {
                    let (text, moved_by) = load(start + probe.index);
                    let different = !simd.zeros(probe.difference(text)) & inside;
                    if moved_by < V::BYTES { different >> (moved_by * V::SPACING) } else { 0 }
                }
            };
            let mut candidates = !(ruled_out(rarest) | ruled_out(&first) | ruled_out(&third))
                & simd.first_lanes(chunk.len() - start);
            if F::MAY_BE_WIDE {
                candidates &= symbol_starts(width, start, V::SPACING);
            }
            while candidates != 0 {
                let index = start + candidates.trailing_zeros() as usize / V::SPACING;
                let len = needle.len().min(chunk.len() - index);
                if is_match::<V, F>(simd, chunk, index, &needle[..len.min(LANES)]) {
                    return if len > LANES { Reason::Candidate } else { Reason::Match }.at(index);
                }
                if failures == MAX_QUICK_FAILURES {
                    return Reason::GaveUp.at(index);
                }
                failures += 1;
                candidates &= candidates - 1;
            }
            start += V::BYTES;
        }
        None
    }
}

//! Tests rounds of primitives, a block of windows at a time.
//!
//! All here is part of a kernel, and so `#[inline(always)]`.

use core::marker::PhantomData;

use super::rounds::{MASKS_PER_ROUND, Masks, Rounds, Tester};
use crate::scan::probe::{Form, Probe, is_match};
use crate::symbol::Direction;
use crate::vector::{InstructionSet, Kernel, LANES, VectorOps};

/// The kernel that runs a batch's rounds on bytes.
pub(super) struct Fill<'r, 'a, D, F: Form>(
    pub(super) &'r mut Rounds<'a>,
    pub(super) PhantomData<(D, F)>,
);

impl<D: Direction, F: Form> Kernel for Fill<'_, '_, D, F> {
    type Output = ();

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, haystack: &[u8], needle: &[u8]) {
        let (simd, probes, windows) =
            (simd.block(), self.0.probes, haystack.len() - needle.len() + 1);
        let probe = {
            #[inline(always)]
            |place: usize| {
                let probe = Probe::new(simd, needle, probes[place.min(probes.len() - 1)]);
                (probe.column(haystack, windows), probe)
            }
        };
        let mut tester = Vectors::<L, F> {
            simd,
            haystack,
            needle,
            probes,
            first: [probe(0), probe(1), probe(2)],
        };
        self.0.run::<D, u8, _>(tester.first[0].0, &mut tester);
    }
}

type Block<L> = <<L as InstructionSet>::Block as VectorOps>::Vector;
/// A probe, with its byte of each window.
type Column<'a, L, F> = (&'a [u8], Probe<<L as InstructionSet>::Block, F>);

struct Vectors<'a, L: InstructionSet, F: Form> {
    simd: L::Block,
    haystack: &'a [u8],
    needle: &'a [u8],
    probes: &'a [usize],
    /// These stay in registers.
    first: [Column<'a, L, F>; 3],
}

impl<L: InstructionSet, F: Form> Vectors<'_, L, F> {
    /// As many as fit in the registers beside the probes.
    const BLOCKS: usize = if L::BYTES >= 32 { MASKS_PER_ROUND } else { L::BYTES / 8 };

    /// Adds to `sums` how the round of windows from `start` on differs from a probe.
    #[inline(always)]
    fn add(
        &self,
        sums: &mut [Block<L>; MASKS_PER_ROUND],
        (column, probe): &Column<'_, L, F>,
        start: usize,
    ) {
        let (simd, column) = (self.simd, &column[start..start + Self::ROUND]);
        let mut add = {
            #[inline(always)]
            |block: usize| {
                if block < Self::BLOCKS {
                    sums[block] =
                        simd.or(sums[block], probe.difference(simd.load(column, block * LANES)));
                }
            }
        };
        add(0);
        add(1);
        add(2);
        add(3);
    }

    /// [`Tester::seek`] for `N` probes, or with 3 for any more. It gives the round's differences.
    #[inline(always)]
    fn seek_with<D: Direction, const N: usize>(
        &self,
        steps: &mut usize,
        last: usize,
    ) -> Option<[Block<L>; MASKS_PER_ROUND]> {
        let (simd, windows) = (self.simd, self.first[0].0.len());
        // Knowing it spares the loop its bounds checks.
        assert!(windows >= Self::ROUND && last <= windows - Self::ROUND);
        while *steps <= last {
            let start = D::index(windows, *steps, Self::ROUND);
            let zero = simd.splat(0);
            let mut sums = [zero, zero, zero, zero];
            self.add(&mut sums, &self.first[0], start);
            if N > 1 {
                self.add(&mut sums, &self.first[1], start);
            }
            if N > 2 {
                self.add(&mut sums, &self.first[2], start);
                for &index in &self.probes[3..] {
                    self.add(
                        &mut sums,
                        &(&self.haystack[index..], Probe::new(simd, self.needle, index)),
                        start,
                    );
                }
            }
            *steps += Self::ROUND;
            let mut marks = simd.mark_zeros(sums[0]);
            if Self::BLOCKS > 1 {
                marks = simd.either(marks, simd.mark_zeros(sums[1]));
            }
            if Self::BLOCKS > 2 {
                marks = simd
                    .either(marks, simd.either(simd.mark_zeros(sums[2]), simd.mark_zeros(sums[3])));
            }
            if simd.any_marked(marks) {
                return Some(sums);
            }
        }
        None
    }
}

impl<L: InstructionSet, F: Form> Tester for Vectors<'_, L, F> {
    const ROUND: usize = Self::BLOCKS * LANES;

    #[inline(always)]
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<Masks> {
        let [a, b, c, d] = match self.probes.len() {
            ..=1 => self.seek_with::<D, 1>(steps, last),
            2 => self.seek_with::<D, 2>(steps, last),
            _ => self.seek_with::<D, 3>(steps, last),
        }?;
        Some([self.simd.zeros(a), self.simd.zeros(b), self.simd.zeros(c), self.simd.zeros(d)])
    }

    #[inline(always)]
    fn is_match(&self, index: usize) -> bool {
        is_match::<_, F>(self.simd, self.haystack, index, self.needle)
    }

    #[inline(always)]
    fn list_lanes(&self, mask: u64, backward: bool, first: u16, list: &mut [u16; LANES]) {
        self.simd.list_lanes(mask, backward, first, list);
    }
}

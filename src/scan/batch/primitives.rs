//! Tests rounds of primitives with vectors.
//!
//! For each block of a round, the differences of all probes are combined with `or` into a *sum*. A lane
//! of the sum is 0 exactly if its window has passed every probe. One branch then asks whether any sum of
//! the round has such a lane, and only then are the masks made.
//!
//! Every function here is part of a kernel, and so is `#[inline(always)]`. The loops over the blocks of
//! a round are written out, because a build for size would not unroll them.

use core::marker::PhantomData;

use super::masks::{MASKS_PER_ROUND, RoundMasks};
use super::rounds::{Rounds, Tester};
use crate::query::window_count;
use crate::scan::probe::{Form, Probe, is_match};
use crate::symbol::Direction;
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps};

/// The number of probes that stay in registers for a whole batch. Later probes are set up again in each
/// round.
const RESIDENT_PROBES: usize = 3;

/// The value of `USED` that stands for any number of probes beyond the resident ones.
const ALL_PROBES: usize = RESIDENT_PROBES + 1;

/// Runs a batch on the bytes of a haystack and a needle.
#[inline(always)]
pub(super) fn run_rounds<D: Direction, F: Form>(
    rounds: &mut Rounds<'_>,
    haystack: &[u8],
    needle: &[u8],
) {
    vector::run(BatchKernel::<D, F> { rounds, form: PhantomData }, haystack, needle);
}

/// The kernel of [`run_rounds`].
struct BatchKernel<'r, 'a, D, F> {
    rounds: &'r mut Rounds<'a>,
    form: PhantomData<(D, F)>,
}

impl<D: Direction, F: Form> Kernel for BatchKernel<'_, '_, D, F> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, haystack: &[u8], needle: &[u8]) {
        let mut tester = VectorTester::<I, F>::new(simd, haystack, needle, self.rounds.probes);
        self.rounds.run::<D, u8, _>(tester.resident[0].column, &mut tester);
    }
}

/// A vector with a lane for each window of a block.
type BlockVector<I> = <<I as InstructionSet>::Block as VectorOps>::Vector;

/// The sum of each block of a round.
type Sums<I> = [BlockVector<I>; MASKS_PER_ROUND];

/// A probe, with the bytes that it is compared with.
struct ProbeColumn<'a, I: InstructionSet, F: Form> {
    /// The byte that each window has at the probe.
    column: &'a [u8],
    probe: Probe<I::Block, F>,
}

/// The [`Tester`] for primitives.
struct VectorTester<'a, I: InstructionSet, F: Form> {
    simd: I::Block,
    haystack: &'a [u8],
    needle: &'a [u8],
    /// The indices of all the probes in the needle.
    probes: &'a [usize],
    /// The first probes. If there are fewer, the last one is repeated.
    resident: [ProbeColumn<'a, I, F>; RESIDENT_PROBES],
}

impl<'a, I: InstructionSet, F: Form> VectorTester<'a, I, F> {
    /// The number of blocks in a round: as many as have room for their sums in the registers, beside
    /// the probes.
    const BLOCKS: usize = if I::BYTES >= 32 { MASKS_PER_ROUND } else { I::BYTES / 8 };

    #[inline(always)]
    fn new(simd: I, haystack: &'a [u8], needle: &'a [u8], probes: &'a [usize]) -> Self {
        let simd: I::Block = simd.block();
        let windows: usize = window_count(haystack, needle);
        let resident = {
            #[inline(always)]
            |place: usize| -> ProbeColumn<'a, I, F> {
                let probe = Probe::new(simd, needle, probes[place.min(probes.len() - 1)]);
                ProbeColumn { column: probe.column(haystack, windows), probe }
            }
        };
        Self { simd, haystack, needle, probes, resident: [resident(0), resident(1), resident(2)] }
    }

    /// Does the job of [`Tester::seek`] with the first `USED` probes or with [`ALL_PROBES`], and returns
    /// sums in place of masks.
    #[inline(always)]
    fn seek_with<D: Direction, const USED: usize>(
        &self,
        steps: &mut usize,
        last: usize,
    ) -> Option<Sums<I>> {
        let windows: usize = self.resident[0].column.len();
        // This assertion lets the compiler remove the bounds checks from the loop.
        assert!(windows >= Self::ROUND && last <= windows - Self::ROUND);
        while *steps <= last {
            let sums: Sums<I> = self.test_round::<USED>(D::index(windows, *steps, Self::ROUND));
            *steps += Self::ROUND;
            if self.has_candidate(&sums) {
                return Some(sums);
            }
        }
        None
    }

    /// Returns the sums of the round whose first window is at index `start`.
    #[inline(always)]
    fn test_round<const USED: usize>(&self, start: usize) -> Sums<I> {
        let zero: BlockVector<I> = self.simd.splat(0);
        let mut sums: Sums<I> = [zero, zero, zero, zero];
        self.add_differences(&mut sums, &self.resident[0], start);
        if USED > 1 {
            self.add_differences(&mut sums, &self.resident[1], start);
        }
        if USED > 2 {
            self.add_differences(&mut sums, &self.resident[2], start);
        }
        if USED == ALL_PROBES {
            for &index in &self.probes[RESIDENT_PROBES..] {
                let column: &[u8] = &self.haystack[index..];
                let probe = Probe::new(self.simd, self.needle, index);
                self.add_differences(&mut sums, &ProbeColumn { column, probe }, start);
            }
        }
        sums
    }

    /// Adds one probe's differences to the `sums` of the round whose first window is at index `start`.
    #[inline(always)]
    fn add_differences(
        &self,
        sums: &mut Sums<I>,
        ProbeColumn { column, probe }: &ProbeColumn<'_, I, F>,
        start: usize,
    ) {
        let simd: I::Block = self.simd;
        let round: &[u8] = &column[start..start + Self::ROUND];
        let mut add = {
            #[inline(always)]
            |block: usize| {
                if block < Self::BLOCKS {
                    let text: BlockVector<I> = simd.load(round, block * LANES);
                    sums[block] = simd.or(sums[block], probe.difference(text));
                }
            }
        };
        add(0);
        add(1);
        add(2);
        add(3);
    }

    /// Returns whether any lane of a round's `sums` is 0.
    #[inline(always)]
    fn has_candidate(&self, sums: &Sums<I>) -> bool {
        let simd: I::Block = self.simd;
        let mut marks: BlockVector<I> = simd.mark_zeros(sums[0]);
        if Self::BLOCKS > 1 {
            marks = simd.either(marks, simd.mark_zeros(sums[1]));
        }
        if Self::BLOCKS > 2 {
            let later_marks: BlockVector<I> =
                simd.either(simd.mark_zeros(sums[2]), simd.mark_zeros(sums[3]));
            marks = simd.either(marks, later_marks);
        }
        simd.any_marked(marks)
    }
}

impl<I: InstructionSet, F: Form> Tester for VectorTester<'_, I, F> {
    const ROUND: usize = Self::BLOCKS * LANES;

    #[inline(always)]
    fn seek<D: Direction>(&mut self, steps: &mut usize, last: usize) -> Option<RoundMasks> {
        // Each number of resident probes has its own loop, so that no loop has to ask for that number.
        // Common words need three, and the loop over further probes would crowd their registers.
        let [a, b, c, d] = match self.probes.len() {
            ..=1 => self.seek_with::<D, 1>(steps, last),
            2 => self.seek_with::<D, 2>(steps, last),
            3 => self.seek_with::<D, 3>(steps, last),
            _ => self.seek_with::<D, ALL_PROBES>(steps, last),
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

//! The gate for a closed text of a line or so.
//!
//! Reading near the end of a text is slow, as loads must be clipped. But a probe that lies inside the
//! shortest prefix reads only bytes that any match would cover. So this gate tests three such probes
//! with whole loads. At the end of the text a load moves back, and overlaps the load before it.

use crate::instrument;
use crate::prefilter::buckets::{Buckets, PROBES, three_probes};
use crate::vector::{self, Classes, InstructionSet, Kernel, LANES};

/// The fewest starts that the gate takes. They fill the narrowest load of any instruction set.
pub(in crate::prefilter) const LEAST_STARTS: usize = 16;

pub(in crate::prefilter) struct LineGate {
    offsets: [u8; 3],
    classes: [Classes; 3],
}

impl LineGate {
    /// Takes the most telling probes of `buckets` that lie inside the shortest prefix, which has its last
    /// symbol at `last_offset`. The probe at offset 0 always does.
    #[inline]
    pub(in crate::prefilter) fn new(buckets: &Buckets, last_offset: usize) -> Self {
        let mut inside =
            (0..PROBES).filter(|&probe| usize::from(buckets.offsets[probe]) <= last_offset).cycle();
        let probes: [usize; 3] =
            core::array::from_fn(|_| inside.next().expect("a probe is at offset 0"));
        Self {
            offsets: probes.map(|probe: usize| buckets.offsets[probe]),
            classes: probes.map(|probe: usize| buckets.classes[probe]),
        }
    }

    /// Returns how many of the first `starts` of `text` are ruled out. The caller must pass at least
    /// [`LEAST_STARTS`], and the shortest prefix must fit at each.
    #[inline(always)] // It only picks a kernel.
    pub(in crate::prefilter) fn skip(&self, text: &[u8], starts: usize) -> usize {
        // A kernel takes two slices, so the number of starts travels as the length of the second.
        vector::run(self, text, &text[..starts])
    }
}

impl Kernel for &LineGate {
    type Output = usize;

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, text: &[u8], starts: &[u8]) -> usize {
        let starts: usize = starts.len();
        let probed = |probe: usize| &text[usize::from(self.offsets[probe])..][..starts];
        let probed: [&[u8]; 3] = [probed(0), probed(1), probed(2)];
        let mut start: usize = 0;
        loop {
            let allowed = {
                #[inline(always)]
                |probe: usize| {
                    instrument::work(L::BYTES);
                    simd.classify(&self.classes[probe], simd.load_covering(probed[probe], start))
                }
            };
            if simd.any_set(three_probes(simd, 0, allowed)) {
                // Whole blocks are skipped, so that later stages see the same ones on any instruction set.
                return start - start % LANES;
            }
            start += L::BYTES;
            if start >= starts {
                return starts;
            }
        }
    }
}

//! The gate for a closed text that is about as short as a line.
//!
//! Reading near the end of a text is slow, because a load must be clipped so as not to pass the
//! end. But the shortest prefix fits at every start of a closed text, so a probe that lies inside
//! the shortest prefix never reads past the end. This gate tests three such probes of the buckets,
//! and so needs only whole loads. The last load moves back, and overlaps the load before it.
//!
//! With vectors of 16 bytes and 40 starts, a probe at offset 2 makes these loads:
//!
//! ```text
//! starts   0..16   16..32   24..40
//! bytes    2..18   18..34   26..42
//! ```

use crate::instrument;
use crate::set::prefilter::buckets::{Buckets, PROBES, allowed_by_three};
use crate::vector::{self, Classes, InstructionSet, Kernel, LANES};

/// The minimum number of starts that the quick scan tests with vectors. This gate needs that many,
/// because [`InstructionSet::load_covering`] takes a slice of at least 16 bytes.
pub(in crate::set::prefilter) const MIN_VECTOR_STARTS: usize = 16;

/// Three probes of a set's buckets, all of which lie inside the shortest prefix.
pub(in crate::set::prefilter) struct LineGate {
    /// The offset of each probe.
    offsets: [u8; 3],
    /// For each probe, the buckets that allow each byte at its offset.
    classes: [Classes; 3],
}

impl LineGate {
    /// Copies the best three probes of `buckets` whose offsets are at most `max_offset`, and repeats
    /// probes if there are fewer.
    ///
    /// The caller must pass the offset of the last symbol of the shortest prefix, and buckets that
    /// have a probe at offset 0.
    #[inline]
    pub(in crate::set::prefilter) fn new(buckets: &Buckets, max_offset: usize) -> Self {
        let mut usable_probes = (0..PROBES)
            .filter(|&probe: &usize| usize::from(buckets.offsets[probe]) <= max_offset)
            .cycle();
        let probes: [usize; 3] =
            core::array::from_fn(|_| usable_probes.next().expect("a probe is at offset 0"));
        Self {
            offsets: probes.map(|probe: usize| buckets.offsets[probe]),
            classes: probes.map(|probe: usize| buckets.classes[probe]),
        }
    }

    /// Returns how many starts at the front of `text` the gate rules out, up to `starts`.
    ///
    /// The caller must pass at least [`MIN_VECTOR_STARTS`] starts, and the shortest prefix must fit
    /// at each of them.
    #[inline(always)] // This function only picks a kernel.
    pub(in crate::set::prefilter) fn skip(&self, text: &[u8], starts: usize) -> usize {
        debug_assert!(starts >= MIN_VECTOR_STARTS, "`load_covering` needs 16 starts");
        // A kernel takes two slices, so the number of starts is passed as the second one's length.
        vector::run(self, text, &text[..starts])
    }
}

/// The kernel of [`LineGate::skip`].
impl Kernel for &LineGate {
    type Output = usize;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], start_bytes: &[u8]) -> usize {
        let starts: usize = start_bytes.len();
        // Index `i` of a probe's slice is the byte that the probe tests for start `i`.
        let bytes_of = |probe: usize| &text[usize::from(self.offsets[probe])..][..starts];
        let probed: [&[u8]; 3] = [bytes_of(0), bytes_of(1), bytes_of(2)];
        let mut start: usize = 0;
        loop {
            let allowed_by = {
                #[inline(always)]
                |probe: usize| {
                    instrument::work(I::BYTES);
                    simd.classify(&self.classes[probe], simd.load_covering(probed[probe], start))
                }
            };
            if simd.any_set(allowed_by_three(simd, 0, allowed_by)) {
                // Only whole blocks are skipped, so that the later stages see the same blocks on
                // every instruction set.
                return start - start % LANES;
            }
            start += I::BYTES;
            if start >= starts {
                return starts;
            }
        }
    }
}

//! Teddy, from Hyperscan: finds candidates by a few of their bytes, a vector of starts at a time.
//!
//! The prefixes are divided among eight *buckets*, so that a set of buckets fits in one byte. Each
//! [probe](super::probes) is an offset, with tables that give the buckets that *allow* a byte at
//! that offset. A start is a candidate if some bucket is allowed at all probes.
//!
//! A vector instruction can look up only a nibble. So a probe has a table for each nibble, and a
//! byte is allowed by the buckets that both tables give. Here bucket 0 holds `cat`, bucket 1 holds
//! `dog`, and there are just two probes. The entries that are not shown are empty.
//!
//! ```text
//! offset   bytes                 by_high_nibble         by_low_nibble
//! 0        c = 0x63, d = 0x64    6 -> {0, 1}            3 -> {0}, 4 -> {1}
//! 2        t = 0x74, g = 0x67    7 -> {0}, 6 -> {1}     4 -> {0}, 7 -> {1}
//!
//! text     at offset 0           at offset 2            at both
//! cut      {0, 1} & {0} = {0}    {0} & {0} = {0}        {0}, so it is a candidate
//! dot      {0, 1} & {1} = {1}    {0} & {0} = {0}        {}, so it is ruled out
//! ```
//!
//! A bucket with several prefixes also allows every mixture of their bytes, so Teddy rules out less
//! as a set grows. If a prefix ends before a probe, its bucket allows every byte there.
//!
//! A batch runs the kernel [`FillMasks`]. The quick scan runs [`FirstBlock`], which leaves the end
//! of a text to [`ClippedRegister`].

use alloc::vec::Vec;

use super::batch::Batch;
use super::candidates::CandidateBlock;
use super::prefixes::{Encoding, common_front, shortest_len};
use super::probes::{TeddyProbes, choose_probes};
use crate::instrument;
use crate::symbol::{CASE_BIT, COMPLETE, PARTIAL};
use crate::vector::{
    self, Classes, CommonBits, InstructionSet, Kernel, LANES, U64_BYTES, VectorOps, in_own_frame,
    symbol_starts,
};

/// The number of buckets. Each bucket is one bit of a table entry.
pub(crate) const BUCKETS: usize = 8;

/// The number of probes. Each further probe rules out more starts, but costs two lookups for each
/// vector. The kernels are written out for exactly this many.
pub(super) const PROBES: usize = 6;

/// The quick scan tests every vector with this many probes. It uses the other probes only on the
/// vectors in which some start has passed.
const FIRST_PROBES: usize = 3;

/// The minimum number of starts that [`InstructionSet::load_covering`] can load. Fewer are quicker
/// to test without vectors anyway.
pub(super) const MIN_VECTOR_STARTS: usize = 16;

/// The maximum number of prefixes that are sorted, to put similar prefixes into the same bucket.
/// With more prefixes, a bucket allows nearly every byte that any prefix has, so the time to sort
/// them would be wasted.
const MAX_SORTED_PREFIXES: usize = 128;

/// The value of [`FirstBlock`]'s `IS_SHORT` for a text that has no whole block.
pub(super) const SHORT: bool = true;

/// The value of [`FirstBlock`]'s `IS_SHORT` that suits any text.
pub(super) const LONG: bool = false;

/// The probes and their tables.
#[derive(Clone, Copy)]
pub(crate) struct Teddy {
    /// The offset of each probe. The best probe comes first.
    pub(crate) offsets: [usize; PROBES],
    /// For each probe, the buckets that allow each byte at its offset.
    pub(crate) classes: [Classes; PROBES],
    /// The number of probes that are worth testing. The others repeat an offset, so testing them
    /// does no harm.
    pub(super) useful_probes: usize,
    /// The best probes that lie inside the shortest prefix. At a start where that prefix fits,
    /// these never read past the end of the text.
    inner_probes: [u8; FIRST_PROBES],
    /// For each of the first probes, the bits in which all of its allowed bytes agree. They rule
    /// out nothing until [`note_common_bits`](Self::note_common_bits) is called.
    common_bits: [CommonBits; FIRST_PROBES],
    /// The number of bytes that the probes read for a whole block of starts.
    read_len: usize,
    /// The mask of the lanes in a block at which a symbol starts.
    pub(super) symbol_starts: u64,
}

impl Teddy {
    /// Builds the tables for `prefixes`, which it may reorder.
    #[inline]
    pub(super) fn new(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        if prefixes.iter().all(|prefix| prefix.len() == 1) {
            let both_cases = |prefix: &&[u8]| [prefix[0], encoding.other_case(prefix[0])];
            let classes = [Classes::of_bytes(prefixes.iter().flat_map(both_cases)); PROBES];
            let probes = TeddyProbes { offsets: [0; PROBES], useful: 1 };
            return Self { classes, ..Self::allowing_nothing(probes, 1, 1) };
        }
        let buckets = assign_buckets(prefixes, encoding);
        let probes = choose_probes(prefixes, &buckets, encoding);
        let mut teddy = Self::allowing_nothing(probes, shortest_len(prefixes), encoding.width);
        for (classes, offset) in teddy.classes.iter_mut().zip(teddy.offsets) {
            // The buckets that have a prefix which ends before this probe.
            let mut ended_buckets = 0;
            for (prefix, bucket) in prefixes.iter().zip(&buckets) {
                let bucket_bit = 1 << bucket;
                match prefix.get(offset) {
                    Some(&byte) => classes.add(byte, bucket_bit),
                    None => ended_buckets |= bucket_bit,
                }
            }
            classes.add_every_byte(ended_buckets);
            if encoding.folds {
                classes.ignore_bit(CASE_BIT);
            }
        }
        teddy
    }

    /// Returns empty tables for `probes`, for prefixes of at least `shortest` bytes and symbols of
    /// `width` bytes.
    #[inline]
    pub(crate) fn allowing_nothing(probes: TeddyProbes, shortest: usize, width: usize) -> Self {
        let TeddyProbes { offsets, useful } = probes;
        let is_inner = |&probe: &u8| offsets[usize::from(probe)] + width <= shortest;
        let mut inner_probes = (0..PROBES as u8).filter(is_inner).cycle();
        Self {
            offsets,
            classes: [Classes::EMPTY; PROBES],
            useful_probes: useful,
            inner_probes: core::array::from_fn(|_| inner_probes.next().expect("one is at 0")),
            common_bits: [CommonBits::default(); FIRST_PROBES],
            read_len: offsets.into_iter().fold(0, usize::max) + LANES,
            symbol_starts: symbol_starts(width, 0, 1),
        }
    }

    /// Prepares for a processor on which lookups are slow.
    ///
    /// This function notes the bits in which the allowed bytes of a probe agree. The quick scan
    /// compares those bits first, and looks up only the blocks in which some start has them. The
    /// caller must not add bytes to `classes` afterwards.
    ///
    /// Only a single needle of text in any case needs this, as a set uses the pairs on such a
    /// processor.
    #[inline]
    pub(crate) fn note_common_bits(&mut self) {
        self.common_bits = core::array::from_fn(|probe| self.classes[probe].common_bits());
    }

    /// Returns the number of bytes that the probes read past the end of a block.
    #[inline(always)] // Kernels call this function.
    pub(super) fn reach(&self) -> usize {
        self.read_len - LANES
    }

    /// Gives each live block of `batch` its mask. `text` begins with the batch.
    #[inline]
    pub(super) fn fill_masks(&self, text: &[u8], batch: &mut Batch) {
        vector::run(FillMasks { teddy: self, batch }, text, &[]);
    }

    /// Returns a block of `text` before which there is no candidate. Only the first `starts` of the
    /// text matter, and later starts may be missing from the mask. In a complete text, the shortest
    /// prefix must fit at each of the `starts`.
    ///
    /// The result is usually the first block that has a candidate. But the scan also stops at the
    /// block of the last start, at the first clipped block, and at the first block that needs slow
    /// lookups. The mask may then be empty.
    #[inline(always)] // This function only picks a kernel.
    pub(crate) fn first_block(
        &self,
        text: &[u8],
        starts: usize,
        is_partial: bool,
    ) -> CandidateBlock {
        // A kernel takes two slices anyway, so passing `starts` as a length spares a register.
        let (teddy, start_bytes) = (self, &text[..starts]);
        match (is_partial, text.len() < self.read_len) {
            (PARTIAL, SHORT) => {
                vector::run(FirstBlock::<PARTIAL, SHORT> { teddy }, text, start_bytes)
            }
            (PARTIAL, LONG) => {
                vector::run(FirstBlock::<PARTIAL, LONG> { teddy }, text, start_bytes)
            }
            (COMPLETE, SHORT) => {
                vector::run(FirstBlock::<COMPLETE, SHORT> { teddy }, text, start_bytes)
            }
            (COMPLETE, LONG) => {
                vector::run(FirstBlock::<COMPLETE, LONG> { teddy }, text, start_bytes)
            }
        }
    }

    /// Does the job of [`first_block`](Self::first_block) in a complete text, as a part of another
    /// kernel.
    #[inline(always)]
    pub(super) fn first_block_in_kernel<I: InstructionSet, const IS_SHORT: bool>(
        &self,
        simd: I,
        text: &[u8],
        start_bytes: &[u8],
    ) -> CandidateBlock {
        FirstBlock::<COMPLETE, IS_SHORT> { teddy: self }.run(simd, text, start_bytes)
    }

    /// Returns the bytes that `probe` tests, for the vector of starts at the front of `text`.
    #[inline(always)] // Kernels call this function.
    pub(super) fn load<V: VectorOps>(&self, simd: V, text: &[u8], probe: usize) -> V::Vector {
        instrument::work(V::BYTES);
        // The limit changes nothing, but lets a loop over blocks check its bounds only once.
        simd.load(text, self.offsets[probe].min(text.len() - V::BYTES))
    }

    /// Returns the buckets that are allowed at `probe`, for the vector of starts at the front of
    /// `text`.
    #[inline(always)] // Kernels call this function.
    pub(super) fn allowed<V: VectorOps>(&self, simd: V, text: &[u8], probe: usize) -> V::Vector {
        simd.classify(&self.classes[probe], self.load(simd, text, probe))
    }

    /// Returns whether some start has the common bits at each of the first probes. `load` returns
    /// the bytes that a probe tests.
    ///
    /// This test needs no lookups. Where lookups are slow, it spares most of them.
    #[inline(always)] // Kernels call this function.
    fn has_common_bits<V: VectorOps>(&self, simd: V, load: impl Fn(usize) -> V::Vector) -> bool {
        let difference_at = {
            #[inline(always)]
            |probe: usize| {
                let CommonBits { mask, ones } = self.common_bits[probe];
                simd.and(simd.xor(load(probe), simd.splat(ones)), simd.splat(mask))
            }
        };
        let differences = simd.or(simd.or(difference_at(0), difference_at(1)), difference_at(2));
        simd.any_marked(simd.mark_zeros(differences))
    }
}

/// Returns the bucket of each of `prefixes`, which it may reorder first.
#[inline]
fn assign_buckets(prefixes: &mut [&[u8]], encoding: Encoding) -> Vec<u8> {
    // A probe past the end of a prefix rules out nothing for the prefix's whole bucket. So the
    // prefixes are grouped by length, which keeps the short ones together in few buckets. Those
    // that have room for all the probes are one group.
    let length_class = |prefix: &[u8]| PROBES.min(prefix.len() >> encoding.width.ilog2()) as u8;
    let count = prefixes.len();
    if count <= BUCKETS {
        return (0..count as u8).collect();
    }
    if count > MAX_SORTED_PREFIXES {
        return prefixes.iter().map(|prefix| length_class(prefix)).collect();
    }

    // Each bucket takes about an equal part of the sorted list. A cut may move by one place, to
    // keep neighbours together that agree for long, as indented lines of one depth do. Agreements
    // of up to eight bytes count as equal, and the even cut then wins.
    prefixes.sort_unstable_by_key(|&prefix| (length_class(prefix), prefix));
    let agreement_at =
        |cut: usize| common_front(&prefixes[cut - 1..=cut], encoding, 0).max(U64_BYTES);
    let mut buckets = Vec::with_capacity(count);
    for bucket in 0..BUCKETS - 1 {
        let even_cut = ((bucket + 1) * count).div_ceil(BUCKETS);
        let leaves_enough = buckets.len() + 1..=count - (BUCKETS - 1 - bucket);
        let cuts = [even_cut, even_cut - 1, even_cut + 1].into_iter();
        let best =
            cuts.filter(|cut| leaves_enough.contains(cut)).min_by_key(|&cut| agreement_at(cut));
        buckets.resize(best.expect("the cut before has left enough"), bucket as u8);
    }
    buckets.resize(count, BUCKETS as u8 - 1);
    buckets
}

/// Returns the buckets that are allowed at all three probes from number `first_probe` on.
/// `allowed_by` returns the buckets that are allowed at one probe.
#[inline(always)] // Kernels call this function.
fn allowed_by_three<V: VectorOps>(
    simd: V,
    first_probe: usize,
    allowed_by: impl Fn(usize) -> V::Vector,
) -> V::Vector {
    let first_two = simd.and(allowed_by(first_probe), allowed_by(first_probe + 1));
    simd.and(first_two, allowed_by(first_probe + 2))
}

/// The kernel of [`Teddy::fill_masks`].
///
/// This kernel runs on the blocks that the block filters have passed, many of which have
/// candidates. So it tests all useful probes in every block, and no branch depends on the text.
struct FillMasks<'a> {
    teddy: &'a Teddy,
    batch: &'a mut Batch,
}

impl Kernel for FillMasks<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], _: &[u8]) {
        let wide = simd.block();
        // The tables are copied so that they can stay in registers.
        let teddy = *self.teddy;
        self.batch.update_masks(
            #[inline(always)]
            |block, _| {
                let bytes = &text[block * LANES..][..teddy.read_len];
                let allowed_by = {
                    #[inline(always)]
                    |probe| in_own_frame!(simd, teddy.allowed(wide, bytes, probe))
                };
                // The probes are written out, because a build for size would not unroll a loop.
                let mut allowed = allowed_by(0);
                if teddy.useful_probes > 1 {
                    allowed = wide.and(allowed, allowed_by(1));
                }
                if teddy.useful_probes > 2 {
                    allowed = wide.and(allowed, allowed_by(2));
                }
                if teddy.useful_probes > 3 {
                    allowed = wide.and(allowed, allowed_by(3));
                }
                if teddy.useful_probes > 4 {
                    allowed = wide.and(allowed, wide.and(allowed_by(4), allowed_by(5)));
                }
                wide.packed_nonzeros(allowed) & teddy.symbol_starts
            },
        );
    }
}

/// The kernel of [`Teddy::first_block`].
///
/// The kernel loops over *whole* blocks, for which the text has every byte that the probes read.
/// The block after those is *clipped*: some of its probes may lie past the end of the text. In a
/// partial text such a probe allows every bucket, because any byte may still arrive there.
///
/// ```text
/// partial text        . . . . c a|       bucket 0 holds cat
/// start                       ^
/// probe at offset 0           c          allows bucket 0
/// probe at offset 2               ?      allows every bucket, so the start is a candidate
/// ```
///
/// `IS_SHORT` says that the text has no whole block. Such a text gets a kernel of its own, so that
/// it does not pay for setting up the loop.
struct FirstBlock<'a, const IS_PARTIAL: bool, const IS_SHORT: bool> {
    teddy: &'a Teddy,
}

impl<const IS_PARTIAL: bool, const IS_SHORT: bool> Kernel for FirstBlock<'_, IS_PARTIAL, IS_SHORT> {
    type Output = CandidateBlock;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], start_bytes: &[u8]) -> CandidateBlock {
        let (teddy, starts) = (self.teddy, start_bytes.len());
        let mut start = 0;
        while !IS_SHORT && let Some(bytes) = text[start..].get(..teddy.read_len) {
            let Some(allowed) = in_own_frame!(simd, self.whole_block(simd, bytes)) else { break };
            let mask = allowed & teddy.symbol_starts;
            if mask != 0 || start + LANES >= starts {
                return CandidateBlock::new(start, mask);
            }
            start += LANES;
        }

        // The clipped block is tested one register of starts at a time.
        let (mut next_start, stop) = (start, starts.min(start + LANES));
        // Clipping a load is slow, and the inner probes need none. Without this loop, the row "set
        // of 2 to 8, line by line" takes a tenth longer with AVX2.
        if const { !IS_PARTIAL && I::LOOKS_UP && !I::MASKS_LOADS } && starts >= MIN_VECTOR_STARTS {
            while next_start < stop
                && !in_own_frame!(simd, self.passes_inner_probes(simd, text, next_start, starts))
            {
                next_start += I::BYTES;
            }
        }
        let mut mask = 0;
        while next_start < stop {
            let clipped = ClippedRegister::<IS_PARTIAL> { teddy, start: next_start };
            // Without masked loads, the kernel is called and not inlined. The compiler would hoist
            // the setup of all its loads out of this loop, and with AVX2 the lines in the row "text
            // in any case, long and lines" would take 1.5 times as long.
            let allowed = if const { I::MASKS_LOADS } {
                in_own_frame!(simd, clipped.run(simd, text, &[]))
            } else {
                vector::run(clipped, text, &[])
            };
            mask |= allowed << (next_start - start);
            next_start += I::BYTES;
        }
        CandidateBlock::new(start, mask & teddy.symbol_starts)
    }
}

/// These methods are parts of the kernel, and so are `#[inline(always)]`.
impl<const IS_PARTIAL: bool, const IS_SHORT: bool> FirstBlock<'_, IS_PARTIAL, IS_SHORT> {
    /// Returns the mask of the allowed starts in the block at the front of `text`. The caller must
    /// pass every byte that the probes read.
    ///
    /// Where lookups are slow, this function tests only the common bits. It returns `None` if some
    /// start has them, and that block is then treated as clipped.
    #[inline(always)]
    fn whole_block<I: InstructionSet>(&self, simd: I, text: &[u8]) -> Option<u64> {
        let (teddy, wide) = (self.teddy, simd.block());
        if const { !I::LOOKS_UP } {
            let load = {
                #[inline(always)]
                |probe| teddy.load(wide, text, probe)
            };
            return (!teddy.has_common_bits(wide, load)).then_some(0);
        }
        let allowed_by = {
            #[inline(always)]
            |probe| in_own_frame!(simd, teddy.allowed(wide, text, probe))
        };
        let by_first_probes = allowed_by_three(wide, 0, allowed_by);
        if !wide.any_set(by_first_probes) {
            return Some(0);
        }
        let by_other_probes = allowed_by_three(wide, FIRST_PROBES, allowed_by);
        Some(wide.packed_nonzeros(wide.and(by_first_probes, by_other_probes)))
    }

    /// Returns whether some start in the register from `start` on is allowed at the inner probes.
    /// The text must be complete, and have at least [`MIN_VECTOR_STARTS`] `starts`.
    #[inline(always)]
    fn passes_inner_probes<I: InstructionSet>(
        &self,
        simd: I,
        text: &[u8],
        start: usize,
        starts: usize,
    ) -> bool {
        let teddy = self.teddy;
        let allowed_by_inner = {
            #[inline(always)]
            |index: usize| {
                instrument::work(I::BYTES);
                let probe = usize::from(teddy.inner_probes[index]);
                let column = &text[teddy.offsets[probe]..][..starts];
                simd.classify(&teddy.classes[probe], simd.load_covering(column, start))
            }
        };
        simd.any_set(allowed_by_three(simd, 0, allowed_by_inner))
    }
}

/// The kernel that tests one register of starts in a clipped block, from `start` on. It returns the
/// mask of the allowed starts. The text may end anywhere after `start`.
struct ClippedRegister<'a, const IS_PARTIAL: bool> {
    teddy: &'a Teddy,
    start: usize,
}

impl<const IS_PARTIAL: bool> Kernel for ClippedRegister<'_, IS_PARTIAL> {
    type Output = u64;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], _: &[u8]) -> u64 {
        /// A block of zeros, and then a block of bytes that allow every bucket. A load from index
        /// `LANES - n` is zero in its first `n` lanes, and allows every bucket in its other lanes.
        static PAST_END: [[u8; LANES]; 2] = [[0; LANES], [!0; LANES]];

        let Self { teddy, start } = self;
        let load = {
            #[inline(always)]
            |probe: usize| {
                instrument::work(I::BYTES);
                in_own_frame!(simd, simd.load_clipped(text, start + teddy.offsets[probe]))
            }
        };
        // Where lookups are slow, two cheaper tests come first. The common bits need no lookups,
        // and the low nibbles need half of them. Neither allows for bytes that may follow.
        if const { !I::LOOKS_UP && !IS_PARTIAL } {
            let allowed_by_low_nibble = {
                #[inline(always)]
                |probe: usize| simd.look_up(&teddy.classes[probe].by_low_nibble, load(probe))
            };
            let may_pass = teddy.has_common_bits(simd, load)
                && simd.any_set(allowed_by_three(simd, 0, allowed_by_low_nibble));
            if !may_pass {
                return 0;
            }
        }

        // A lane past the end may hold any byte. In a complete text that loses no match: a prefix
        // that fits in the text ends before that lane, so its bucket allows every byte there.
        let allowed_by = {
            #[inline(always)]
            |probe| {
                let allowed = simd.classify(&teddy.classes[probe], load(probe));
                if !IS_PARTIAL {
                    return allowed;
                }
                let lanes_in_text = text.len().saturating_sub(start + teddy.offsets[probe]);
                let past_end = LANES - lanes_in_text.min(I::BYTES);
                simd.or(allowed, simd.load(PAST_END.as_flattened(), past_end))
            }
        };
        let by_first_probes = allowed_by_three(simd, 0, allowed_by);
        if !simd.zeros(by_first_probes) & simd.first_lanes(text.len() - start) == 0 {
            return 0;
        }
        let by_other_probes = allowed_by_three(simd, FIRST_PROBES, allowed_by);
        simd.packed_nonzeros(simd.and(by_first_probes, by_other_probes))
    }
}

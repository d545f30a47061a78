//! The prefilter for primitives, which tests a vector of windows at a time.
//!
//! Kernels see primitives only as bytes, so one kernel serves symbols of every width. A probe is
//! then one byte of the needle, and a window starts at every byte. The windows that start inside a
//! symbol are dropped once the candidates are known.
//!
//! The *difference* of a probe is the `xor` of its column with its byte. The differences of all
//! probes are combined with `or` into a *sum*, which is 0 in exactly the lanes whose windows are
//! candidates. Making a mask only of the sum is faster on AVX2 than making one for each probe.
//!
//! The file has the [`Probe`] first, then the [quick scan](quick_scan), and then the first and the
//! third pass of a [batch](super::batch). Nearly every function is part of a kernel, and so is
//! `#[inline(always)]`.

use core::marker::PhantomData;

use super::batch::{Failures, MAX_BLOCKS, MAX_ROUND, Masks, Queue, RoundMasks};
use super::{Reason, Stop, unlikely};
use crate::finder::input::Input;
use crate::instrument;
use crate::symbol::rarity::{self, RareBytes};
use crate::symbol::{Direction, Kind, Relation, case_bit};
use crate::vector::{
    self, InstructionSet, Kernel, LANES, VectorOps, in_own_frame, load_near_end, symbol_starts,
};

/// The number of probes that the quick scan tests.
const QUICK_PROBES: usize = 3;

/// The number of windows after which the quick scan gives up.
pub(super) const MAX_QUICK_WINDOWS: usize = 4096;

/// With fewer windows than this, the quick scan goes on to the end, because a long search would not
/// win back the time to start and to learn its probes. The row "a needle that is mostly one byte"
/// set this.
const MIN_LONG_WINDOWS: usize = 4 * MAX_QUICK_WINDOWS;

/// The number of failed candidates that the quick scan puts up with. They take about as long as
/// starting a long search. The row "a needle that is mostly one byte" set this.
pub(crate) const MAX_QUICK_FAILURES: usize = 32;

/// The kind of symbols that a kernel is compiled for. A program compiles only the forms that it
/// uses.
pub(crate) trait Form {
    /// Whether A-Z equal a-z.
    const IGNORES_CASE: bool = false;
    /// Whether a symbol may have several bytes.
    const MAY_BE_WIDE: bool = true;
}

/// Single bytes, compared exactly. This form saves the work of finding where symbols start, which
/// is a seventh of the row "lines of prose".
pub(crate) enum SingleBytes {}

impl Form for SingleBytes {
    const MAY_BE_WIDE: bool = false;
}

/// Primitives of any width, compared exactly.
pub(crate) enum AnyWidth {}

impl Form for AnyWidth {}

/// Primitives of any width, whose bytes are compared without regard to ASCII case.
pub(crate) enum AnyCase {}

impl Form for AnyCase {
    const IGNORES_CASE: bool = true;
}

/// Returns whether the form of `I` is [`AnyCase`].
pub(super) const fn ignores_case<'h, I: Input<'h>>() -> bool {
    matches!(I::Relation::KIND, Kind::AsciiCase)
}

/// One byte of the needle, ready to be compared with a vector of the haystack.
pub(crate) struct Probe<V: VectorOps, F: Form> {
    simd: V,
    /// The byte's index in the needle.
    pub(crate) index: usize,
    /// The byte, in every lane.
    byte: V::Vector,
    /// The bits that must agree, in every lane. Only a form that ignores case reads this field.
    significant_bits: V::Vector,
    form: PhantomData<F>,
}

impl<V: VectorOps, F: Form> Probe<V, F> {
    /// Makes the probe at `index` of a needle that has `byte` there.
    #[inline(always)]
    pub(crate) fn new(simd: V, index: usize, byte: u8) -> Self {
        let bytes = simd.splat(byte);
        let significant_bits = if F::IGNORES_CASE { simd.splat(!case_bit(byte)) } else { bytes };
        Self { simd, index, byte: bytes, significant_bits, form: PhantomData }
    }

    /// Returns the probe's column: the byte that each of the haystack's `windows` has at the probe.
    #[inline(always)]
    fn column<'h>(&self, haystack: &'h [u8], windows: usize) -> &'h [u8] {
        &haystack[self.index..self.index + windows]
    }

    /// Returns a vector that is 0 in exactly the lanes where `text` has the probe's byte.
    #[inline(always)]
    pub(crate) fn difference(&self, text: V::Vector) -> V::Vector {
        instrument::work(V::BYTES);
        let difference = self.simd.xor(text, self.byte);
        if F::IGNORES_CASE { self.simd.and(difference, self.significant_bits) } else { difference }
    }
}

/// Returns whether `needle` occurs at `start` of the haystack.
///
/// The caller must pass a needle of at most one block.
#[inline(always)]
pub(crate) fn is_match<V: VectorOps, F: Form>(
    simd: V,
    haystack: &[u8],
    start: usize,
    needle: &[u8],
) -> bool {
    instrument::work(1);
    let text = &haystack[start..start + needle.len()];
    simd.equal(text, needle) || F::IGNORES_CASE && text.eq_ignore_ascii_case(needle)
}

/// Does the [quick scan](super::quick_scan) from `window` on, given the bytes of the input.
#[inline(always)]
pub(super) fn quick_scan<'h, D: Direction, I: Input<'h>>(
    input: &I,
    (haystack, needle): (&[u8], &[u8]),
    window: usize,
) -> Option<Stop> {
    let width = size_of::<I::NeedleSymbol>();
    let rest = D::rest(haystack, window * width);
    let Stop { window: start, reason } = match input.plan() {
        Some(plan) => run_quick_scan::<D, I, _>(&plan.rare, rest, needle),
        None => run_quick_scan::<D, I, _>(Spread, rest, needle),
    }?;
    // A kernel returns the start of a window in bytes. Most callers turn the window straight back
    // into a start, and the compiler then cancels the two conversions.
    reason.for_symbols::<I>().at(window + D::index(rest.len(), start, needle.len()) / width)
}

/// Runs the kernel that is compiled for the [`Form`] of these symbols.
#[inline(always)]
fn run_quick_scan<'h, D: Direction, I: Input<'h>, P: QuickProbes>(
    probes: P,
    haystack: &[u8],
    needle: &[u8],
) -> Option<Stop> {
    let width = size_of::<I::NeedleSymbol>();
    if const { ignores_case::<I>() } {
        QuickScan::<D, AnyCase, P>::new(probes, width).run(haystack, needle)
    } else if const { size_of::<I::NeedleSymbol>() == 1 } {
        QuickScan::<D, SingleBytes, P>::new(probes, width).run(haystack, needle)
    } else {
        QuickScan::<D, AnyWidth, P>::new(probes, width).run(haystack, needle)
    }
}

/// Where the quick scan gets its probes.
pub(crate) trait QuickProbes: Copy {
    /// Returns the index and the byte of each probe, for a needle whose symbols have `width` bytes.
    fn choose(self, needle: &[u8], width: usize) -> [(usize, u8); QUICK_PROBES];
}

/// A prepared needle is probed at the bytes that were chosen when it was prepared.
impl QuickProbes for &RareBytes {
    #[inline(always)]
    fn choose(self, _: &[u8], _: usize) -> [(usize, u8); QUICK_PROBES] {
        let RareBytes { indices: [a, b, c], bytes } = *self;
        [(a as usize, bytes[0]), (b as usize, bytes[1]), (c as usize, bytes[2])]
    }
}

/// Any other needle is probed near its end, start and middle. Ranking its bytes would take longer
/// than searching a line.
#[derive(Clone, Copy)]
struct Spread;

impl QuickProbes for Spread {
    #[inline(always)]
    fn choose(self, needle: &[u8], width: usize) -> [(usize, u8); QUICK_PROBES] {
        let [a, b, c] = rarity::spread(needle.len(), width);
        [(a, needle[a]), (b, needle[b]), (c, needle[c])]
    }
}

/// The arguments of a quick scan, apart from the haystack and the needle.
///
/// The scan tests a vector of windows at three probes, and checks the candidates before it loads
/// the next vector. It counts bytes, so its [`Stop`] holds the index of a window's first byte.
pub(crate) struct QuickScan<D, F, P> {
    probes: P,
    /// The number of bytes in one symbol.
    width: usize,
    form: PhantomData<(D, F)>,
}

/// The kernel for a haystack that fits in one [`Line`](InstructionSet::Line) vector, which it loads
/// just once. As a kernel of its own, it need not save the many registers that a loop takes, which
/// is worth 6% in the row "lines of prose" on a Zen 5.
pub(crate) struct InOneVector<Q>(pub(crate) Q);

impl<D: Direction, F: Form, P: QuickProbes> Kernel for InOneVector<QuickScan<D, F, P>> {
    type Output = Option<Stop>;

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, haystack: &[u8], needle: &[u8]) -> Option<Stop> {
        // These assertions let the compiler remove the code for other lengths.
        assert!(haystack.len() <= S::Line::BYTES);
        assert!(needle.len().wrapping_sub(1) < haystack.len());
        let Self(scan) = self;
        let text = simd.line().load_clipped(haystack, 0);
        scan.scan_few_windows(
            simd.line(),
            haystack,
            needle,
            #[inline(always)]
            |index| (text, index),
        )
    }
}

/// The kernel for a longer haystack.
pub(crate) struct InSeveralVectors<Q>(pub(crate) Q);

impl<D: Direction, F: Form, P: QuickProbes> Kernel for InSeveralVectors<QuickScan<D, F, P>> {
    type Output = Option<Stop>;

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, haystack: &[u8], needle: &[u8]) -> Option<Stop> {
        // This assertion lets the compiler remove the code for other lengths.
        assert!(haystack.len() > S::Line::BYTES && !needle.is_empty());
        let Self(scan) = self;
        if haystack.len() < needle.len() + S::Line::BYTES {
            let load = {
                #[inline(always)]
                |index| load_near_end(simd.line(), haystack, index)
            };
            in_own_frame!(simd, scan.scan_few_windows(simd.line(), haystack, needle, load))
        } else {
            scan.scan_many_windows(simd, haystack, needle)
        }
    }
}

impl<D: Direction, F: Form, P: QuickProbes> QuickScan<D, F, P> {
    #[inline(always)]
    pub(crate) fn new(probes: P, width: usize) -> Self {
        Self { probes, width, form: PhantomData }
    }

    /// Runs the kernel that suits the haystack's length.
    ///
    /// The caller must pass a needle that is not empty, and fits in the haystack.
    #[inline(always)]
    fn run(self, haystack: &[u8], needle: &[u8]) -> Option<Stop> {
        if haystack.len() <= vector::line_lanes() {
            vector::run(InOneVector(self), haystack, needle)
        } else {
            vector::run(InSeveralVectors(self), haystack, needle)
        }
    }

    /// Returns the number of bytes in one symbol, as a constant if the form allows.
    #[inline(always)]
    pub(crate) fn width(&self) -> usize {
        if F::MAY_BE_WIDE { self.width } else { 1 }
    }

    #[inline(always)]
    pub(crate) fn probes<V: VectorOps>(
        &self,
        simd: V,
        needle: &[u8],
    ) -> [Probe<V, F>; QUICK_PROBES] {
        let [a, b, c] = self.probes.choose(needle, self.width());
        [Probe::new(simd, a.0, a.1), Probe::new(simd, b.0, b.1), Probe::new(simd, c.0, c.1)]
    }

    /// Scans a haystack that has at most a vector of windows.
    ///
    /// A probe's column is then too short to fill a vector, and nothing may be read past the
    /// haystack's end. So `load` may load from further left, as [`load_near_end`] does, and the
    /// mask is shifted until each bit stands for the right window again. Here vectors have 8 lanes,
    /// and the probe is at index 4:
    ///
    /// ```text
    /// index in the haystack   0 1 2 3 4 5 6 7 8 9
    /// the wanted load                 4 5 6 7 8 9 ? ?     would pass the end
    /// the actual load             2 3 4 5 6 7 8 9         so its mask is shifted by 2 lanes
    /// window                          0 1 2 3 4 5
    /// ```
    #[inline(always)]
    fn scan_few_windows<V: VectorOps>(
        &self,
        simd: V,
        haystack: &[u8],
        needle: &[u8],
        load: impl Fn(usize) -> (V::Vector, usize),
    ) -> Option<Stop> {
        let passing = {
            #[inline(always)]
            |probe: &Probe<V, F>| {
                let (text, moved_by) = load(probe.index);
                simd.zeros(probe.difference(text)) >> (moved_by * V::SPACING % LANES)
            }
        };
        let [first, second, third] = &self.probes(simd, needle);
        let spare_lanes = V::BYTES - 1 - (haystack.len() - needle.len());
        let windows = V::ALL >> (spare_lanes * V::SPACING % LANES);
        let mask = passing(first) & passing(second) & passing(third) & windows;
        self.check::<V, QUICK_PROBES>(simd, haystack, needle, 0, mask, || true)
    }

    /// Scans a haystack that has more windows than a `Line` has lanes.
    #[inline(always)]
    pub(crate) fn scan_many_windows<S: InstructionSet>(
        &self,
        simd: S,
        haystack: &[u8],
        needle: &[u8],
    ) -> Option<Stop> {
        if const { S::Line::BYTES < LANES } && haystack.len() < needle.len() + 2 * LANES {
            // Vectors as wide as a block pay only if there are more than two blocks of windows.
            in_own_frame!(simd, self.scan_vectors::<_, QUICK_PROBES>(simd.line(), haystack, needle))
        } else if needle.len() == self.width() {
            // A needle of one symbol has only one probe. This loop is worth 7% in the row "find
            // again after each match".
            in_own_frame!(simd, self.scan_vectors::<_, 1>(simd.block(), haystack, needle))
        } else {
            in_own_frame!(
                simd,
                self.scan_vectors::<_, QUICK_PROBES>(simd.block(), haystack, needle)
            )
        }
    }

    /// Scans a haystack that has more than a vector of windows, at the first `USED` probes.
    #[inline(always)]
    fn scan_vectors<V: VectorOps, const USED: usize>(
        &self,
        simd: V,
        haystack: &[u8],
        needle: &[u8],
    ) -> Option<Stop> {
        let windows = haystack.len() - needle.len() + 1;
        let [first, second, third] = &self.probes(simd, needle);
        let first_column = first.column(haystack, windows);
        let second_column = second.column(haystack, windows);
        let third_column = third.column(haystack, windows);
        // With too few windows for a batch, a long search would be slower than going on.
        let mut failures_left = if windows <= MAX_ROUND { usize::MAX } else { MAX_QUICK_FAILURES };
        let mut tolerates_failure = || {
            let is_tolerated = failures_left > 0;
            failures_left -= usize::from(is_tolerated);
            is_tolerated
        };
        let mut scan_vector = {
            #[inline(always)]
            |steps| {
                let start = D::index(windows, steps, V::BYTES);
                let mut sum = first.difference(simd.load(first_column, start));
                if USED > 1 {
                    sum = simd.or(sum, second.difference(simd.load(second_column, start)));
                    sum = simd.or(sum, third.difference(simd.load(third_column, start)));
                }
                if !simd.any_marked(simd.mark_zeros(sum)) {
                    return None;
                }
                self.check::<V, USED>(
                    simd,
                    haystack,
                    needle,
                    start,
                    simd.zeros(sum),
                    &mut tolerates_failure,
                )
            }
        };

        let last_vector = windows - V::BYTES;
        let limit = if last_vector < MIN_LONG_WINDOWS { last_vector } else { MAX_QUICK_WINDOWS };
        let mut steps = 0;
        while steps < limit {
            if let Some(stop) = scan_vector(steps) {
                return Some(stop);
            }
            steps += V::BYTES;
        }
        if steps < last_vector {
            return Reason::GaveUp.at(D::index(windows, steps, 1));
        }
        // The last vector overlaps the one before it, so that it ends at the last window.
        scan_vector(last_vector)
    }

    /// Compares the candidates of `mask` with the needle in reading order, and asks
    /// `tolerates_failure` after each that differs. Returns `None` if the scan should go on.
    ///
    /// The candidates have passed `USED` probes, and lane 0 stands for the window at `start`. At
    /// most one block of the needle is compared, so a longer needle yields only a candidate.
    #[inline(always)]
    fn check<V: VectorOps, const USED: usize>(
        &self,
        simd: V,
        haystack: &[u8],
        needle: &[u8],
        start: usize,
        mut mask: u64,
        mut tolerates_failure: impl FnMut() -> bool,
    ) -> Option<Stop> {
        if F::MAY_BE_WIDE {
            mask &= symbol_starts(self.width, start, V::SPACING);
        }
        while mask != 0 {
            let bit = D::first_bit(mask);
            let index = start + bit / V::SPACING;
            let is_long = needle.len() > LANES;
            let prefix = if is_long { &needle[..LANES] } else { needle };
            let is_fully_probed = needle.len() <= USED && !F::MAY_BE_WIDE;
            if is_fully_probed || is_match::<V, F>(simd, haystack, index, prefix) {
                return if is_long { Reason::Candidate } else { Reason::Match }.at(index);
            }
            unlikely();
            if !tolerates_failure() {
                return Reason::GaveUp.at(index);
            }
            mask = if D::BACKWARD { mask ^ 1 << bit } else { mask & (mask - 1) };
        }
        None
    }
}

/// Does the first pass of a [batch](super::batch), given the bytes of the input.
#[inline(always)]
pub(super) fn test_rounds<'h, D: Direction, I: Input<'h>>(
    (haystack, needle): (&[u8], &[u8]),
    probes: &[usize],
    masks: &mut Masks,
) {
    if const { ignores_case::<I>() } {
        vector::run(
            TestRounds::<D, AnyCase> { probes, masks, form: PhantomData },
            haystack,
            needle,
        );
    } else {
        vector::run(
            TestRounds::<D, AnyWidth> { probes, masks, form: PhantomData },
            haystack,
            needle,
        );
    }
}

/// The kernel of the first pass.
struct TestRounds<'a, D, F> {
    probes: &'a [usize],
    masks: &'a mut Masks,
    form: PhantomData<(D, F)>,
}

impl<D: Direction, F: Form> Kernel for TestRounds<'_, D, F> {
    type Output = ();

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, haystack: &[u8], needle: &[u8]) {
        let Self { probes, masks, .. } = self;
        // Most batches have two or three probes. Given that number, the compiler keeps all of them
        // in registers, which is worth 3% to 6% in the rows "long bytes".
        match *probes {
            [a, b] => in_own_frame!(simd, Self::record(simd, haystack, needle, &[a, b], masks)),
            [a, b, c] => {
                in_own_frame!(simd, Self::record(simd, haystack, needle, &[a, b, c], masks))
            }
            _ => in_own_frame!(simd, Self::record(simd, haystack, needle, probes, masks)),
        }
    }
}

impl<D: Direction, F: Form> TestRounds<'_, D, F> {
    /// Records the masks of the rounds that have a candidate at `probes`.
    #[inline(always)]
    fn record<S: InstructionSet>(
        simd: S,
        haystack: &[u8],
        needle: &[u8],
        probes: &[usize],
        masks: &mut Masks,
    ) {
        let tester = RoundTester::<S, F>::new(simd, haystack, needle, probes);
        masks.record::<D, u8>(
            tester.first.bytes,
            Round::<S>::BLOCKS,
            #[inline(always)]
            |start| tester.test(start),
        );
    }
}

/// Tests rounds at some probes. It sets up two of them in advance, and any others in each round.
struct RoundTester<'a, S: InstructionSet, F: Form> {
    simd: S,
    haystack: &'a [u8],
    needle: &'a [u8],
    probes: &'a [usize],
    first: Column<'a, S, F>,
    /// The column of the second probe, or of the first again if there is only one.
    second: Column<'a, S, F>,
}

impl<'a, S: InstructionSet, F: Form> RoundTester<'a, S, F> {
    #[inline(always)]
    fn new(simd: S, haystack: &'a [u8], needle: &'a [u8], probes: &'a [usize]) -> Self {
        let first = Column::new(simd, haystack, needle, probes[0]);
        let second = Column::new(simd, haystack, needle, probes[usize::from(probes.len() > 1)]);
        Self { simd, haystack, needle, probes, first, second }
    }

    /// Returns the masks of the round at index `start`, or `None` if it has no candidate.
    #[inline(always)]
    fn test(&self, start: usize) -> Option<RoundMasks> {
        let simd = self.simd;
        let mut round = in_own_frame!(simd, Round::new(simd, start, &self.first));
        if let [_, _, later_probes @ ..] = self.probes {
            in_own_frame!(simd, round.add(&self.second));
            for &probe in later_probes {
                let column = Column::<S, F>::new(simd, self.haystack, self.needle, probe);
                in_own_frame!(simd, round.add(&column));
            }
        }
        in_own_frame!(simd, round.masks())
    }
}

/// A vector for each block of a round.
type Sums<S> = [<<S as InstructionSet>::Block as VectorOps>::Vector; MAX_BLOCKS];

/// A probe, with the byte that each window has at it.
struct Column<'h, S: InstructionSet, F: Form> {
    bytes: &'h [u8],
    probe: Probe<S::Block, F>,
}

impl<'h, S: InstructionSet, F: Form> Column<'h, S, F> {
    /// Returns the column of the probe at `index` of the needle.
    #[inline(always)]
    fn new(simd: S, haystack: &'h [u8], needle: &[u8], index: usize) -> Self {
        let probe = Probe::new(simd.block(), index, needle[index]);
        Self { bytes: probe.column(haystack, haystack.len() - needle.len() + 1), probe }
    }
}

/// One round, while its probes are tested. The loops over its blocks are written out, because a
/// build for size would not unroll them.
struct Round<S: InstructionSet> {
    simd: S::Block,
    /// The index of the round in a column.
    start: usize,
    /// The sum of each block.
    sums: Sums<S>,
}

impl<S: InstructionSet> Round<S> {
    /// The number of blocks: as many as have room for their sums in the registers, beside the
    /// probes.
    const BLOCKS: usize = if S::BYTES >= 32 { MAX_BLOCKS } else { S::BYTES / 8 };

    /// Starts the round at index `start` with its first probe.
    #[inline(always)]
    fn new<F: Form>(simd: S, start: usize, first: &Column<'_, S, F>) -> Self {
        let simd = simd.block();
        Self { simd, start, sums: Self::differences(simd, start, first) }
    }

    /// Adds the differences of another probe to the sums.
    #[inline(always)]
    fn add<F: Form>(&mut self, column: &Column<'_, S, F>) {
        let Self { simd, start, sums } = self;
        let [a, b, c, d] = Self::differences(*simd, *start, column);
        sums[0] = simd.or(sums[0], a);
        if const { Self::BLOCKS > 1 } {
            sums[1] = simd.or(sums[1], b);
        }
        if const { Self::BLOCKS > 2 } {
            (sums[2], sums[3]) = (simd.or(sums[2], c), simd.or(sums[3], d));
        }
    }

    /// Returns the difference of each block from a probe. The entries past the last block mean
    /// nothing.
    #[inline(always)]
    fn differences<F: Form>(simd: S::Block, start: usize, column: &Column<'_, S, F>) -> Sums<S> {
        let Column { bytes, probe } = column;
        let text = &bytes[start..][..Self::BLOCKS * LANES];
        let a = probe.difference(simd.load(text, 0));
        let b =
            if const { Self::BLOCKS > 1 } { probe.difference(simd.load(text, LANES)) } else { a };
        if const { Self::BLOCKS > 2 } {
            [
                a,
                b,
                probe.difference(simd.load(text, 2 * LANES)),
                probe.difference(simd.load(text, 3 * LANES)),
            ]
        } else {
            [a, b, a, b]
        }
    }

    /// Returns the masks of the candidates, or `None` if there is no candidate.
    #[inline(always)]
    fn masks(&self) -> Option<RoundMasks> {
        let Self { simd, sums, .. } = self;
        let mut marks = simd.mark_zeros(sums[0]);
        if const { Self::BLOCKS > 1 } {
            marks = simd.either(marks, simd.mark_zeros(sums[1]));
        }
        if const { Self::BLOCKS > 2 } {
            marks =
                simd.either(marks, simd.either(simd.mark_zeros(sums[2]), simd.mark_zeros(sums[3])));
        }
        if !simd.any_marked(marks) {
            return None;
        }
        Some([simd.zeros(sums[0]), simd.zeros(sums[1]), simd.zeros(sums[2]), simd.zeros(sums[3])])
    }
}

/// Does the third pass of a [batch](super::batch), given the bytes of the input.
#[inline(always)]
pub(super) fn keep_matches<'h, D: Direction, I: Input<'h>>(
    (haystack, needle): (&[u8], &[u8]),
    min_distance: usize,
    queue: &mut Queue,
) -> Failures {
    let width = size_of::<I::NeedleSymbol>();
    if const { ignores_case::<I>() } {
        let kernel = KeepMatches::<D, AnyCase> { queue, width, min_distance, form: PhantomData };
        vector::run(kernel, haystack, needle)
    } else {
        let kernel = KeepMatches::<D, AnyWidth> { queue, width, min_distance, form: PhantomData };
        vector::run(kernel, haystack, needle)
    }
}

/// The kernel of the third pass.
struct KeepMatches<'a, D, F> {
    queue: &'a mut Queue,
    /// The number of bytes in one symbol.
    width: usize,
    min_distance: usize,
    form: PhantomData<(D, F)>,
}

impl<D: Direction, F: Form> Kernel for KeepMatches<'_, D, F> {
    type Output = Failures;

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, haystack: &[u8], needle: &[u8]) -> Failures {
        let Self { queue, width, min_distance, .. } = self;
        queue.keep_matches(
            min_distance,
            #[inline(always)]
            |window| {
                let start = D::index(haystack.len(), window * width, needle.len());
                is_match::<_, F>(simd.block(), haystack, start, needle)
            },
        )
    }
}

/// Does the job of [`super::count_matches`] from the first window of `haystack` on.
#[inline(always)]
pub(super) fn count_matches<'h, D: Direction, I: Input<'h>>(
    haystack: &[u8],
    needle: &[u8],
) -> (usize, usize) {
    if const { ignores_case::<I>() } {
        vector::run(CountMatches::<D, AnyCase>(PhantomData), haystack, needle)
    } else {
        vector::run(CountMatches::<D, SingleBytes>(PhantomData), haystack, needle)
    }
}

/// The kernel of [`count_matches`]. Each byte of the needle is a probe, so each candidate is a
/// match.
struct CountMatches<D, F>(PhantomData<(D, F)>);

impl<D: Direction, F: Form> Kernel for CountMatches<D, F> {
    type Output = (usize, usize);

    #[inline(always)]
    fn run<S: InstructionSet>(self, simd: S, haystack: &[u8], needle: &[u8]) -> (usize, usize) {
        let (windows, round_len) = (haystack.len() - needle.len() + 1, Round::<S>::BLOCKS * LANES);
        let tester = RoundTester::<S, F>::new(simd, haystack, needle, &[0, 1, 2][..needle.len()]);
        let (mut count, mut tested) = (0, 0);
        while windows - tested >= round_len {
            if let Some(masks) = tester.test(D::index(windows, tested, round_len)) {
                let blocks = &masks[..Round::<S>::BLOCKS];
                count += blocks.iter().map(|mask| mask.count_ones() as usize).sum::<usize>();
            }
            tested += round_len;
        }
        (count, tested)
    }
}

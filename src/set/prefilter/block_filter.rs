//! The block filters, which are the cheapest stages and rule out whole blocks.
//!
//! A filter tells only whether a block may have a candidate, and not where. That takes a few
//! instructions for 64 starts, so a filter that passes few blocks runs as fast as the haystack can
//! be read. A set has up to three filters, in this order:
//!
//! | filter | passes a block that has |
//! | --- | --- |
//! | rare bytes | any of a few bytes, of which each prefix contains at least one |
//! | shared bytes | a start with two bytes that all prefixes have at the same offsets |
//! | nibbles | a start that passes four of Teddy's twelve lookups |
//!
//! For the prefixes `#if` and `a@b`, the rare bytes are `#` at offset 0 and `@` at offset 1. Since
//! the offsets differ, a rare byte may belong to a match that starts in the block before it. So
//! that block must pass too. The blocks are drawn with eight lanes here:
//!
//! ```text
//! text              ........   .......a   @b......   ..#if...   ........
//! has a rare byte   no         no         yes        yes        no
//! passes            no         yes        yes        yes        no
//! ```
//!
//! The bytes are chosen by their *rank*, which is a guess of their [`commonness`]: a rarer byte has
//! a lower rank. A poor choice costs little, because a filter that passes many blocks backs off.
//!
//! This file has the filters and their choice, then the [tests](BlockTest) of one block, and last
//! the two [loops](Task) that run a test over many blocks.

use alloc::vec::Vec;

use super::prefixes::{Encoding, shortest_len};
use super::teddy::Teddy;
use crate::instrument;
use crate::symbol::rarity::commonness;
use crate::vector::{
    self, Classes, InstructionSet, Kernel, LANES, VectorOps, in_own_frame, set_bits,
};

/// The maximum number of filters that a set has, which is one of each kind.
pub(super) const MAX_FILTERS: usize = 3;

/// A prefix's rare byte is chosen from this many symbols after the common front, or from half a
/// block if that is less. More symbols might offer a rarer byte, but would make a set take longer
/// to build.
const MAX_RANKED_SYMBOLS: usize = 16;

/// A byte of a lower rank than this counts as rare. Such bytes are seldom in prose or code, and are
/// not among the usual bytes of a multi-byte character.
const MIN_COMMON_RANK: u8 = 190;

/// The amount that is added to the rank of a shared byte next to the other shared byte. Neighbours
/// tend to occur together, as `t` and `h` do, and so rule out less than their ranks suggest.
const NEIGHBOUR_PENALTY: u8 = 10;

/// A test that rules out whole blocks.
#[derive(Clone, Copy)]
pub(super) struct BlockFilter {
    test: Test,
    /// The test sees the text from this many bytes after a start on.
    offset: usize,
    /// A match may have its rare byte up to this many bytes after `offset`. The number is less than
    /// a block, and is 0 for the other filters.
    spread: usize,
}

/// What a filter looks for.
#[derive(Clone, Copy)]
enum Test {
    OneByte(AnyOf<1>),
    ThreeBytes(AnyOf<3>),
    /// Any of four or more rare bytes, which are looked up rather than compared.
    ManyBytes(Classes),
    SharedBytes(SharedBytes),
    /// A start that passes [`Nibbles`]. Without this filter, the row "set of 2 to 40, long prose"
    /// loses a fifth, and a third with AVX2.
    Nibbles,
}

impl BlockFilter {
    /// Returns the filters for `prefixes`, in the order in which they run. `front` must be their
    /// common front, and `teddy` must have been built from them.
    #[inline]
    pub(super) fn choose_all(
        prefixes: &[&[u8]],
        front: usize,
        teddy: &Teddy,
        encoding: Encoding,
    ) -> Vec<Self> {
        let has_lookups = vector::looks_up();
        let mut filters = Vec::with_capacity(MAX_FILTERS);
        let rare_bytes = Self::of_rare_bytes(prefixes, front, encoding);
        if has_lookups || !matches!(rare_bytes.test, Test::ManyBytes(_)) {
            filters.push(rare_bytes);
        }
        filters.extend(Self::of_shared_bytes(prefixes, encoding));
        if has_lookups && teddy.useful_probes > 1 {
            filters.push(Self { test: Test::Nibbles, offset: 0, spread: 0 });
        }
        filters
    }

    /// Returns a filter that looks for a few bytes, of which each prefix has at least one.
    ///
    /// The choice is greedy: a prefix that has none of the bytes chosen so far adds its rarest
    /// byte. A rare byte that all prefixes have is chosen first, so one byte may serve thousands of
    /// prefixes.
    #[inline]
    fn of_rare_bytes(prefixes: &[&[u8]], front: usize, encoding: Encoding) -> Self {
        let ranked_len = (MAX_RANKED_SYMBOLS * encoding.width).min(LANES / 2);
        let offsets_of =
            |prefix: &[u8]| (front..prefix.len().min(front + ranked_len)).step_by(encoding.width);
        let first = prefixes[0];
        let is_in_all = |&byte: &u8| {
            prefixes.iter().all(|prefix| offsets_of(prefix).any(|offset| prefix[offset] == byte))
        };
        let rare_in_all = offsets_of(first)
            .filter(|&offset| prefixes.len() > 1 && rank(first, offset, encoding) < MIN_COMMON_RANK)
            .map(|offset| first[offset])
            .find(is_in_all);

        let mut chosen = ChosenBytes { is_chosen: [false; 256], bytes: [0; 256], count: 0 };
        if let Some(byte) = rare_in_all {
            chosen.add(byte, encoding);
        }
        let (mut min_offset, mut max_offset) = (usize::MAX, 0);
        for prefix in prefixes {
            let is_chosen = |&offset: &usize| chosen.is_chosen[usize::from(prefix[offset])];
            let offset = offsets_of(prefix).find(is_chosen).unwrap_or_else(|| {
                let rarest =
                    offsets_of(prefix).min_by_key(|&offset| rank(prefix, offset, encoding));
                rarest.expect("a prefix has a symbol after the common front")
            });
            chosen.add(prefix[offset], encoding);
            (min_offset, max_offset) = (min_offset.min(offset), max_offset.max(offset));
        }
        let test = match chosen.bytes[..chosen.count] {
            [a] => Test::OneByte(AnyOf { bytes: [a] }),
            [a, b] => Test::ThreeBytes(AnyOf { bytes: [a, b, b] }),
            [a, b, c] => Test::ThreeBytes(AnyOf { bytes: [a, b, c] }),
            ref bytes => Test::ManyBytes(Classes::of_bytes(bytes.iter().copied())),
        };
        Self { test, offset: min_offset, spread: max_offset - min_offset }
    }

    /// Returns a filter for the two rarest bytes that all `prefixes` have at the same offsets.
    /// Returns `None` if the prefixes agree at fewer than two offsets.
    #[inline]
    fn of_shared_bytes(prefixes: &[&[u8]], encoding: Encoding) -> Option<Self> {
        let (first, compared_bits) = (prefixes[0], !encoding.ignored_bits());
        let is_shared = |&offset: &usize| {
            prefixes.iter().all(|prefix| (prefix[offset] ^ first[offset]) & compared_bits == 0)
        };
        let shared_offsets = (0..shortest_len(prefixes)).step_by(encoding.width).filter(is_shared);

        let rarest = shared_offsets.clone().min_by_key(|&offset| rank(first, offset, encoding))?;
        let second = shared_offsets.filter(|&offset| offset != rarest).min_by_key(|&offset| {
            let is_neighbour = offset.abs_diff(rarest) == encoding.width;
            let penalty = if is_neighbour { NEIGHBOUR_PENALTY } else { 0 };
            // A byte that recurs in the prefixes is likely to fill the haystack too.
            (first[offset] == first[rarest], rank(first, offset, encoding).saturating_add(penalty))
        })?;

        let (left, right) = (rarest.min(second), rarest.max(second));
        let bytes = [first[left], first[right]];
        let test = Test::SharedBytes(SharedBytes { bytes, distance: right - left, compared_bits });
        Some(Self { test, offset: left, spread: 0 })
    }

    /// Returns the number of bytes that the filter reads past the end of a block.
    #[inline]
    pub(super) fn reach(&self, teddy: &Teddy) -> usize {
        match self.test {
            Test::Nibbles => teddy.reach(),
            Test::SharedBytes(test) => self.offset + test.reach(),
            _ => self.offset + self.spread,
        }
    }

    /// Returns an index of `text` before which no match starts, and which is near the first block
    /// that passes. The index need not be the start of a symbol.
    #[inline]
    pub(super) fn skip(&self, teddy: &Teddy, text: &[u8], is_partial: bool) -> usize {
        let tested = text.get(self.offset..).unwrap_or_default();
        let skipped = vector::run(FilterKernel { filter: self, teddy, task: Skip }, tested, &[]);
        if skipped == tested.len() && !is_partial {
            // Each match has bytes that the test finds, so this complete text has no match.
            text.len()
        } else if self.spread > 0 {
            // The next rare byte may belong to a match that starts up to a block earlier.
            skipped.saturating_sub(LANES)
        } else {
            skipped
        }
    }

    /// Tests the blocks of `text` that have a bit in `live`. Returns the bits of the blocks that
    /// may have a candidate.
    #[inline]
    pub(super) fn passing_blocks(&self, teddy: &Teddy, text: &[u8], live: u64) -> u64 {
        let test_blocks = |blocks, offset: usize| {
            let task = PassingBlocks { blocks };
            vector::run(FilterKernel { filter: self, teddy, task }, &text[offset..], &[])
        };
        let passed = test_blocks(live, self.offset);
        if self.spread == 0 {
            return passed;
        }
        // A rare byte at a later offset may lie in the bytes that were tested for the next block.
        // So a block also passes if the next block has passed. If the next block is not live, those
        // bytes have not been tested, and the block is tested again at the last offset.
        let passed_here_or_next = passed | (live & (passed >> 1));
        let next_is_not_live = live & !(live >> 1);
        passed_here_or_next | test_blocks(next_is_not_live, self.offset + self.spread)
    }

    /// Returns how many bytes before `text` a block must start for the test's loads to be aligned.
    #[inline]
    pub(super) fn misalignment(&self, text: &[u8]) -> usize {
        text.as_ptr().addr().wrapping_add(self.offset) % LANES
    }
}

/// Returns the rank of the byte of `prefix` at `offset`. If case is folded, both cases pass a
/// filter, so the result is the rank of the more common case.
#[inline(always)] // This function is the body of loops over the bytes of many prefixes.
fn rank(prefix: &[u8], offset: usize, encoding: Encoding) -> u8 {
    let other_case = encoding.other_case(prefix[offset]);
    let own_rank = commonness(prefix, offset, encoding.width);
    if encoding.folds { own_rank.max(commonness(&[other_case], 0, 1)) } else { own_rank }
}

/// The bytes that have been chosen so far for a filter of rare bytes.
struct ChosenBytes {
    is_chosen: [bool; 256],
    /// The chosen bytes are the first `count` entries, in the order in which they were added.
    bytes: [u8; 256],
    count: usize,
}

impl ChosenBytes {
    /// Adds `byte`, and also its other case if case is folded.
    #[inline]
    fn add(&mut self, byte: u8, encoding: Encoding) {
        for case in [byte, encoding.other_case(byte)] {
            if !core::mem::replace(&mut self.is_chosen[usize::from(case)], true) {
                self.bytes[self.count] = case;
                self.count += 1;
            }
        }
    }
}

/// A vector that holds a whole block, in the instruction set `I`.
type Block<I> = <<I as InstructionSet>::Block as VectorOps>::Vector;

/// A test of one block. Its methods are part of a kernel, and so are `#[inline(always)]`.
///
/// A test returns a vector rather than a `bool`, so that the results of several blocks can be
/// combined and then checked with one branch.
trait BlockTest: Copy {
    /// Whether the test compares bytes, rather than looking them up in tables.
    ///
    /// A test that compares returns the [marks](VectorOps::mark_zeros) of the lanes that have no
    /// difference. A test that looks up returns a vector that is nonzero in the lanes that pass.
    const COMPARES: bool;

    /// Returns the number of bytes that the test reads past the end of a block.
    #[inline(always)]
    fn reach(self) -> usize {
        0
    }

    /// Tests the block at the front of `bytes`, which must include the test's reach.
    fn apply<I: InstructionSet>(self, simd: I, bytes: &[u8]) -> Block<I>;

    /// Returns whether any lane has passed in a result of [`apply`](Self::apply).
    #[inline(always)]
    fn passes<V: VectorOps>(simd: V, result: V::Vector) -> bool {
        if Self::COMPARES { simd.any_marked(result) } else { simd.any_set(result) }
    }

    /// Combines two results into a result that passes if either of them does.
    #[inline(always)]
    fn either<V: VectorOps>(simd: V, a: V::Vector, b: V::Vector) -> V::Vector {
        if Self::COMPARES { simd.either(a, b) } else { simd.or(a, b) }
    }
}

/// Looks for any of `COUNT` bytes, where `COUNT` is 1 or 3.
#[derive(Clone, Copy)]
struct AnyOf<const COUNT: usize> {
    bytes: [u8; COUNT],
}

impl<const COUNT: usize> BlockTest for AnyOf<COUNT> {
    const COMPARES: bool = true;

    #[inline(always)]
    fn apply<I: InstructionSet>(self, simd: I, bytes: &[u8]) -> Block<I> {
        let simd = simd.block();
        instrument::work(LANES);
        let block = simd.load(bytes, 0);
        let marks_of = {
            #[inline(always)]
            |index: usize| simd.mark_zeros(simd.xor(block, simd.splat(self.bytes[index])))
        };
        // The calls are written out, because a build for size would not unroll a loop.
        if const { COUNT == 1 } {
            marks_of(0)
        } else {
            simd.either(simd.either(marks_of(0), marks_of(1)), marks_of(2))
        }
    }
}

/// Looks for a byte that is in any class.
impl BlockTest for &Classes {
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<I: InstructionSet>(self, simd: I, bytes: &[u8]) -> Block<I> {
        let simd = simd.block();
        instrument::work(LANES);
        simd.classify(self, simd.load(bytes, 0))
    }
}

/// Looks for two bytes at a fixed distance from each other.
#[derive(Clone, Copy)]
struct SharedBytes {
    bytes: [u8; 2],
    distance: usize,
    /// The bits of a byte that must agree. They lack the case bit if case is folded.
    compared_bits: u8,
}

impl BlockTest for SharedBytes {
    const COMPARES: bool = true;

    #[inline(always)]
    fn reach(self) -> usize {
        self.distance
    }

    #[inline(always)]
    fn apply<I: InstructionSet>(self, simd: I, bytes: &[u8]) -> Block<I> {
        let simd = simd.block();
        instrument::work(2 * LANES);
        let left = simd.xor(simd.load(bytes, 0), simd.splat(self.bytes[0]));
        let right = simd.xor(simd.load(bytes, self.distance), simd.splat(self.bytes[1]));
        simd.mark_zeros(simd.and(simd.or(left, right), simd.splat(self.compared_bits)))
    }
}

/// Does four of Teddy's lookups, which is a third of them.
///
/// Those are the low nibbles at four probes, which take the fewest instructions and still tell most
/// letters apart. Needles of two bytes have only two probes, and get both nibbles of each.
#[derive(Clone, Copy)]
struct Nibbles<'a> {
    teddy: &'a Teddy,
}

impl BlockTest for Nibbles<'_> {
    const COMPARES: bool = false;

    #[inline(always)]
    fn reach(self) -> usize {
        self.teddy.reach()
    }

    #[inline(always)]
    fn apply<I: InstructionSet>(self, simd: I, bytes: &[u8]) -> Block<I> {
        let (teddy, wide) = (self.teddy, simd.block());
        if teddy.useful_probes <= 2 {
            let first = in_own_frame!(simd, teddy.allowed(wide, bytes, 0));
            return wide.and(first, in_own_frame!(simd, teddy.allowed(wide, bytes, 1)));
        }
        let allowed_by = {
            #[inline(always)]
            |probe: usize| {
                let table = &teddy.classes[probe].by_low_nibble;
                in_own_frame!(simd, wide.look_up(table, teddy.load(wide, bytes, probe)))
            }
        };
        wide.and(wide.and(allowed_by(0), allowed_by(1)), wide.and(allowed_by(2), allowed_by(3)))
    }
}

/// Passes every block. It replaces the tests that use lookups where lookups are slow.
#[derive(Clone, Copy)]
struct Always;

impl BlockTest for Always {
    const COMPARES: bool = false;

    #[inline(always)]
    fn apply<I: InstructionSet>(self, simd: I, _: &[u8]) -> Block<I> {
        simd.block().splat(1)
    }
}

/// A loop that applies a test to a text. A closure could not be generic over the test.
trait Task {
    type Output;

    fn run<I: InstructionSet, T: BlockTest>(self, simd: I, test: T, text: &[u8]) -> Self::Output;
}

/// The kernel that runs a task with a filter's test. It matches on the test once, so that each pair
/// of a task and a test gets its own loop.
struct FilterKernel<'a, T> {
    filter: &'a BlockFilter,
    teddy: &'a Teddy,
    task: T,
}

impl<T: Task> Kernel for FilterKernel<'_, T> {
    type Output = T::Output;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], _: &[u8]) -> T::Output {
        let Self { filter, teddy, task } = self;
        // Each test is copied, so that its tables can stay in registers.
        match filter.test {
            Test::OneByte(test) => in_own_frame!(simd, task.run(simd, test, text)),
            Test::ThreeBytes(test) => in_own_frame!(simd, task.run(simd, test, text)),
            Test::SharedBytes(test) => in_own_frame!(simd, task.run(simd, test, text)),
            // The remaining tests use lookups, and are never chosen where lookups are slow. This
            // arm keeps them from being compiled for such an instruction set.
            _ if !I::LOOKS_UP => in_own_frame!(simd, task.run(simd, Always, text)),
            Test::ManyBytes(classes) => in_own_frame!(simd, task.run(simd, &classes, text)),
            Test::Nibbles => {
                let teddy = &{ *teddy };
                in_own_frame!(simd, task.run(simd, Nibbles { teddy }, text))
            }
        }
    }
}

/// Counts the lanes at the front of a text that come before the first block that passes. The count
/// stops short of the last lanes if the test would have to read past the end for them.
struct Skip;

impl Task for Skip {
    type Output = usize;

    #[inline(always)]
    fn run<I: InstructionSet, T: BlockTest>(self, simd: I, test: T, text: &[u8]) -> usize {
        let (wide, read_len) = (simd.block(), LANES + test.reach());
        let test_at = {
            #[inline(always)]
            |bytes: &[u8], start: usize| {
                in_own_frame!(simd, test.apply(simd, &bytes[start..][..read_len]))
            }
        };
        if text.len() < read_len || T::passes(wide, test_at(text, 0)) {
            return 0;
        }

        // From here on the blocks are aligned, so the second block may overlap the first.
        let first_aligned = LANES - text.as_ptr().addr() % LANES;
        let mut rest = &text[first_aligned..];
        // The main loop tests four blocks with one branch.
        while let Some(bytes) = rest.get(..3 * LANES + read_len) {
            let front = T::either(wide, test_at(bytes, 0), test_at(bytes, LANES));
            let back = T::either(wide, test_at(bytes, 2 * LANES), test_at(bytes, 3 * LANES));
            if T::passes(wide, T::either(wide, front, back)) {
                break;
            }
            rest = &rest[4 * LANES..];
        }

        // This loop finds which of those four blocks passed, or tests the few that are left.
        while rest.len() >= read_len {
            if T::passes(wide, test_at(rest, 0)) {
                return text.len() - rest.len();
            }
            rest = &rest[LANES..];
        }

        // The last block is moved back until it fits, so it overlaps the block before it.
        let last = text.len() - read_len;
        if T::passes(wide, test_at(text, last)) { text.len() - rest.len() } else { last + LANES }
    }
}

/// Finds the blocks of a batch that pass the test, with no branch on whether a block passes.
struct PassingBlocks {
    /// Bit `i` is set if block `i` is to be tested.
    blocks: u64,
}

impl Task for PassingBlocks {
    type Output = u64;

    #[inline(always)]
    fn run<I: InstructionSet, T: BlockTest>(self, simd: I, test: T, text: &[u8]) -> u64 {
        let (wide, read_len) = (simd.block(), LANES + test.reach());
        let mut passed = 0;
        for block in set_bits(self.blocks) {
            let result = test.apply(simd, &text[block * LANES..][..read_len]);
            passed |= u64::from(T::passes(wide, result)) << block;
        }
        passed
    }
}

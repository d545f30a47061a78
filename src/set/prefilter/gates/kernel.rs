//! Runs a gate's test over many blocks.
//!
//! A gate has two [tasks](Task). It can [skip](Gate::skip) to the first block that passes, or it
//! can [test every live block](Gate::passing_blocks) of a batch. One kernel serves both tasks. It
//! matches on the gate's test once, so that each pair of a task and a test gets its own loop.

use super::block_test::{Always, BlockTest, FirstProbes, LowHalves};
use super::{Gate, Test};
use crate::set::prefilter::block::{bytes_of_block, set_bits};
use crate::set::prefilter::buckets::Buckets;
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps};

impl Gate {
    /// Returns an index of `text` before which no match starts, and which is near the first block
    /// that passes. The index need not be the start of a symbol.
    #[inline]
    pub(in crate::set::prefilter) fn skip(
        &self,
        buckets: &Buckets,
        text: &[u8],
        is_open: bool,
    ) -> usize {
        // Index `i` of this slice is the first byte that matters to start `i` of the text.
        let tested: &[u8] = &text[usize::from(self.first_offset).min(text.len())..];
        let skipped: usize =
            vector::run(GateKernel { gate: self, buckets, task: Skip }, tested, &[]);
        if skipped == tested.len() && !is_open {
            // Each match has bytes that the test finds, so this closed text has no match.
            text.len()
        } else if self.last_offset > self.first_offset {
            // The next rare byte may belong to a match that starts up to a block earlier.
            skipped.saturating_sub(LANES)
        } else {
            skipped
        }
    }

    /// Tests the blocks of `text` that have a bit in `live`. Returns the bits of the blocks that
    /// may have a candidate.
    #[inline]
    pub(in crate::set::prefilter) fn passing_blocks(
        &self,
        buckets: &Buckets,
        text: &[u8],
        live: u64,
    ) -> u64 {
        vector::run(GateKernel { gate: self, buckets, task: PassingBlocks { live } }, text, &[])
    }

    /// Returns how many bytes before `text` a block must start for the gate's loads to be aligned.
    #[inline]
    pub(in crate::set::prefilter) fn misalignment(&self, text: &[u8]) -> usize {
        (text.as_ptr().addr() + usize::from(self.first_offset)) % LANES
    }
}

/// A loop that applies a gate's test to a text. A closure could not be generic over the test.
trait Task {
    /// The result of the loop.
    type Output;

    /// Runs the loop on `text`. The caller must pass a `simd` whose vectors hold a whole block.
    fn run<V: VectorOps, T: BlockTest>(
        self,
        simd: V,
        gate: &Gate,
        test: T,
        text: &[u8],
    ) -> Self::Output;
}

/// The kernel that runs a task with a gate's test.
struct GateKernel<'a, T> {
    /// The gate whose test is run.
    gate: &'a Gate,
    /// The prefilter's buckets, whose probes two of the tests use.
    buckets: &'a Buckets,
    /// The loop to run.
    task: T,
}

impl<T: Task> Kernel for GateKernel<'_, T> {
    type Output = T::Output;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], _: &[u8]) -> T::Output {
        let simd: I::Block = simd.block();
        let Self { gate, buckets, task } = self;
        // Each test is copied, so that its tables can stay in registers.
        match gate.test {
            Test::OneByte(test) => task.run(simd, gate, test, text),
            Test::TwoBytes(test) => task.run(simd, gate, test, text),
            Test::ThreeBytes(test) => task.run(simd, gate, test, text),
            Test::SharedBytes(test) => task.run(simd, gate, test, text),
            // The remaining tests use lookups, and are never chosen where lookups are slow. This
            // arm keeps them from being compiled for such an instruction set.
            _ if !I::LOOKS_UP => task.run(simd, gate, Always, text),
            Test::ManyBytes(test) => task.run(simd, gate, &test, text),
            Test::LowHalves => {
                let copy: Buckets = *buckets;
                task.run(simd, gate, LowHalves { buckets: &copy }, text)
            }
            Test::FirstProbes => {
                let copy: Buckets = *buckets;
                task.run(simd, gate, FirstProbes { buckets: &copy }, text)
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
    fn run<V: VectorOps, T: BlockTest>(self, simd: V, _: &Gate, test: T, text: &[u8]) -> usize {
        let read_len: usize = LANES + T::REACH;
        let test_at = {
            #[inline(always)]
            |bytes: &[u8], start: usize| test.apply(simd, &bytes[start..start + read_len])
        };
        if text.len() < read_len || T::passes(simd, test_at(text, 0)) {
            return 0;
        }

        // From here on the blocks are aligned, so the second block may overlap the first.
        let first_aligned: usize = LANES - text.as_ptr().addr() % LANES;
        let mut rest: &[u8] = &text[first_aligned..];
        // The main loop tests four blocks with one branch.
        while let Some(bytes) = rest.get(..3 * LANES + read_len) {
            let front: V::Vector = T::either(simd, test_at(bytes, 0), test_at(bytes, LANES));
            let back: V::Vector =
                T::either(simd, test_at(bytes, 2 * LANES), test_at(bytes, 3 * LANES));
            if T::passes(simd, T::either(simd, front, back)) {
                break;
            }
            rest = &rest[4 * LANES..];
        }

        // This loop finds which of those four blocks passed, or tests the few that are left.
        while rest.len() >= read_len {
            if T::passes(simd, test_at(rest, 0)) {
                return text.len() - rest.len();
            }
            rest = &rest[LANES..];
        }

        // The last block is moved back until it fits, so it overlaps the block before it.
        let last: usize = text.len() - read_len;
        if T::passes(simd, test_at(text, last)) { text.len() - rest.len() } else { last + LANES }
    }
}

/// Finds the live blocks of a batch that pass the test, with no branch on whether a block passes.
struct PassingBlocks {
    /// Bit `i` is set if block `i` is to be tested.
    live: u64,
}

impl Task for PassingBlocks {
    type Output = u64;

    #[inline(always)]
    fn run<V: VectorOps, T: BlockTest>(self, simd: V, gate: &Gate, test: T, text: &[u8]) -> u64 {
        // Tests each of `blocks` from `offset` bytes after its start, and returns the passing bits.
        let test_blocks = {
            #[inline(always)]
            |blocks: u64, offset: u8| {
                // The remainder changes nothing, but lets the compiler drop the bounds checks.
                let offset: usize = usize::from(offset) % LANES;
                let mut passed: u64 = 0;
                for block in set_bits(blocks) {
                    let found: V::Vector = test.apply(simd, &bytes_of_block(text, block)[offset..]);
                    passed |= u64::from(T::passes(simd, found)) << block;
                }
                passed
            }
        };
        let live: u64 = self.live;
        // A test that reads past its block has offsets of its own.
        if T::REACH > 0 {
            return test_blocks(live, 0);
        }
        let passed: u64 = test_blocks(live, gate.first_offset);
        if gate.last_offset == gate.first_offset {
            return passed;
        }
        // A rare byte at a later offset may lie in the bytes that were tested for the next block.
        // So a block also passes if the next block has passed. If the next block is not live, those
        // bytes have not been tested, and the block is tested again at the last offset.
        let passed_here_or_next: u64 = passed | (live & (passed >> 1));
        let next_is_not_live: u64 = live & !(live >> 1);
        passed_here_or_next | test_blocks(next_is_not_live, gate.last_offset)
    }
}

//! The cheapest stages, which rule out whole blocks.
//!
//! A *gate* only tells whether a block may have a candidate, and not where. That takes a few
//! instructions for 64 starts, so a gate that passes few blocks runs as fast as the haystack is read.

mod block_test;
mod choice;
pub(super) mod line;

use block_test::{AnyOf, BlockTest, FirstProbes, LowHalves, SharedBytes};
pub(super) use choice::{MOST_GATES, choose};

use super::block::{bytes_of_block, set_bits};
use super::buckets::Buckets;
use super::byte_set::ByteSet;
use super::schedule::Cycles;
use crate::vector::{self, InstructionSet, Kernel, LANES, VectorOps};

#[derive(Clone, Copy)]
pub(super) struct Gate {
    test: Test,
    pub(super) cost_per_block: Cycles,
    /// For a gate of rare bytes: each match has one of those between these two offsets from its start. If
    /// they differ, a byte in one block may belong to a start in the block before. Other gates have 0.
    first_offset: u8,
    last_offset: u8,
}

#[derive(Clone, Copy)]
enum Test {
    OneByte(AnyOf<1>),
    TwoBytes(AnyOf<2>),
    ThreeBytes(AnyOf<3>),
    ManyBytes(ByteSet),
    SharedBytes(SharedBytes),
    /// These two use the probes of the set's buckets.
    LowHalves,
    FirstProbes,
}

/// What a kernel does with a gate's test. It is a trait so that each test gets a loop of its own.
trait Task {
    type Output;

    fn run<L: VectorOps, T: BlockTest>(
        self,
        simd: L,
        gate: &Gate,
        test: T,
        text: &[u8],
    ) -> Self::Output;
}

impl Gate {
    /// Returns an index of `text` before which no match starts, and which is near the first block that
    /// passes. It need not be the start of a symbol. If `is_open`, more text may follow.
    #[inline]
    pub(super) fn skip(&self, buckets: &Buckets, text: &[u8], is_open: bool) -> usize {
        let tested: &[u8] = &text[usize::from(self.first_offset).min(text.len())..];
        match vector::run(Run { gate: self, buckets, task: Skip }, tested, &[]) {
            // Each match has something for the test to find, so a closed text without any has no match.
            skipped if skipped == tested.len() && !is_open => text.len(),
            skipped if self.last_offset > self.first_offset => skipped.saturating_sub(LANES),
            skipped => skipped,
        }
    }

    /// Returns those of the `live` blocks of `text` that may have a candidate.
    #[inline]
    pub(super) fn sieve(&self, buckets: &Buckets, text: &[u8], live: u64) -> u64 {
        vector::run(Run { gate: self, buckets, task: Sieve(live) }, text, &[])
    }

    /// Returns by how many bytes a block at the front of `text` must move back for the gate's loads to
    /// be aligned.
    #[inline]
    pub(super) fn misalignment(&self, text: &[u8]) -> usize {
        (text.as_ptr().addr() + usize::from(self.first_offset)) % LANES
    }
}

/// The kernel that gives a gate's test to a task.
struct Run<'a, T> {
    gate: &'a Gate,
    buckets: &'a Buckets,
    task: T,
}

impl<T: Task> Kernel for Run<'_, T> {
    type Output = T::Output;

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, text: &[u8], _: &[u8]) -> T::Output {
        let (simd, Self { gate, buckets, task }) = (simd.block(), self);
        // Each test is copied, so that its tables stay in registers.
        match gate.test {
            Test::OneByte(test) => task.run(simd, gate, test, text),
            Test::TwoBytes(test) => task.run(simd, gate, test, text),
            Test::ThreeBytes(test) => task.run(simd, gate, test, text),
            Test::SharedBytes(test) => task.run(simd, gate, test, text),
            // A set has no such gates where lookups are slow, so those levels need no code for them.
            _ if !L::LOOKS_UP => task.run(simd, gate, block_test::Always, text),
            Test::ManyBytes(test) => task.run(simd, gate, &test, text),
            Test::LowHalves => task.run(simd, gate, LowHalves(&{ *buckets }), text),
            Test::FirstProbes => task.run(simd, gate, FirstProbes(&{ *buckets }), text),
        }
    }
}

/// Counts the bytes at the front of a text in which the test finds nothing. It stops early where the
/// test would read past the end.
struct Skip;

impl Task for Skip {
    type Output = usize;

    #[inline(always)]
    fn run<L: VectorOps, T: BlockTest>(self, simd: L, _: &Gate, test: T, text: &[u8]) -> usize {
        let read: usize = LANES + T::REACH;
        let apply = {
            #[inline(always)]
            |bytes: &[u8], start: usize| test.apply(simd, &bytes[start..start + read])
        };
        if text.len() < read || T::passes(simd, apply(text, 0)) {
            return 0;
        }
        // From here on the loads are aligned, and there is one branch for four blocks.
        let mut rest: &[u8] = &text[LANES - text.as_ptr().addr() % LANES..];
        while let Some(bytes) = rest.get(..3 * LANES + read) {
            let front = T::either(simd, apply(bytes, 0), apply(bytes, LANES));
            let back = T::either(simd, apply(bytes, 2 * LANES), apply(bytes, 3 * LANES));
            if T::passes(simd, T::either(simd, front, back)) {
                break;
            }
            rest = &rest[4 * LANES..];
        }
        while rest.len() >= read {
            if T::passes(simd, apply(rest, 0)) {
                return text.len() - rest.len();
            }
            rest = &rest[LANES..];
        }
        // The last block overlaps the one before it.
        let last: usize = text.len() - read;
        if T::passes(simd, apply(text, last)) { text.len() - rest.len() } else { last + LANES }
    }
}

/// Finds the `live` blocks that pass the test, with no branch on which they are.
struct Sieve(u64);

impl Task for Sieve {
    type Output = u64;

    #[inline(always)]
    fn run<L: VectorOps, T: BlockTest>(self, simd: L, gate: &Gate, test: T, text: &[u8]) -> u64 {
        let passing = {
            #[inline(always)]
            |blocks: u64, offset: u8| {
                let (offset, mut passed): (usize, u64) = (usize::from(offset) % LANES, 0);
                for block in set_bits(blocks) {
                    let found = test.apply(simd, &bytes_of_block(text, block)[offset..]);
                    passed |= u64::from(T::passes(simd, found)) << block;
                }
                passed
            }
        };
        let live: u64 = self.0;
        // A test that reaches past its block has offsets of its own.
        if T::REACH > 0 {
            return passing(live, 0);
        }
        let passed: u64 = passing(live, gate.first_offset);
        if gate.last_offset == gate.first_offset {
            return passed;
        }
        // The later offsets reach into the next block. Where that was not tested, they get their own test.
        passed | live & passed >> 1 | passing(live & !(live >> 1), gate.last_offset)
    }
}

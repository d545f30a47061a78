//! The gates, which are the cheapest stages and rule out whole blocks.
//!
//! A *gate* tells only whether a block may have a candidate, and not where. That takes a few
//! instructions for 64 starts, so a gate that passes few blocks runs as fast as the haystack can be
//! read. A set has up to four gates, in this order:
//!
//! | gate | passes a block that has |
//! | --- | --- |
//! | rare bytes | any of a few bytes, of which each prefix contains at least one |
//! | shared bytes | a start with two bytes that all prefixes have at the same offsets |
//! | low halves | a start that passes up to four probes of the buckets, by the low half of each byte |
//! | first probes | a start that passes up to three probes of the buckets |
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
//! [`choice`] picks the gates of a set, [`block_test`] has their tests, and [`kernel`] runs a test
//! over many blocks. [`line`](mod@line) has a separate gate for short texts.

mod block_test;
mod choice;
mod kernel;
pub(super) mod line;

use super::byte_set::ByteSet;
use super::schedule::Cycles;
use block_test::{AnyOf, SharedBytes};

/// The maximum number of gates that a set has, which is one of each kind.
pub(super) const MAX_GATES: usize = 4;

/// A test that rules out whole blocks.
///
/// The two offsets matter only for a gate of rare bytes. Each match has one of the rare bytes in
/// the range `first_offset..=last_offset` from its start. For the other gates both offsets are 0,
/// because their tests have offsets of their own.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    /// What the gate looks for.
    test: Test,
    /// The time that it takes to test one block.
    pub(super) cost_per_block: Cycles,
    /// The smallest offset at which a prefix has its rare byte.
    first_offset: u8,
    /// The largest offset at which a prefix has its rare byte.
    last_offset: u8,
}

/// What a gate looks for.
#[derive(Clone, Copy)]
enum Test {
    /// One rare byte.
    OneByte(AnyOf<1>),
    /// Either of two rare bytes.
    TwoBytes(AnyOf<2>),
    /// Any of three rare bytes.
    ThreeBytes(AnyOf<3>),
    /// Any of four or more rare bytes, which are looked up rather than compared.
    ManyBytes(ByteSet),
    /// Two bytes at fixed offsets from a start.
    SharedBytes(SharedBytes),
    /// A start that passes [`block_test::LowHalves`] with the prefilter's buckets.
    LowHalves,
    /// A start that passes [`block_test::FirstProbes`] with the prefilter's buckets.
    FirstProbes,
}

//! Chooses what a set's gates look for. A poor choice costs little, as a search soon rests that gate.

use alloc::vec::Vec;

use super::block_test::{AnyOf, SharedBytes};
use super::{Gate, Test};
use crate::prefilter::buckets::Buckets;
use crate::prefilter::byte_set::ByteSet;
use crate::prefilter::prefixes::{Encoding, shortest};
use crate::prefilter::schedule::Cycles;
use crate::query::rarity::commonness;
use crate::vector::{self, LANES};

pub(in crate::prefilter) const MOST_GATES: usize = 4;

/// A gate's bytes are chosen from this many symbols at the front of each prefix, within half a block.
const SYMBOLS: usize = 16;

/// Bytes of a lower rank than this are seldom in prose or code, and are no part of a longer character.
const RARE: u8 = 190;

/// Returns the gates for `prefixes`, the cheapest first.
#[inline]
pub(in crate::prefilter) fn choose(
    prefixes: &[&[u8]],
    buckets: &Buckets,
    encoding: Encoding,
) -> Vec<Gate> {
    let looks_up: bool = vector::looks_up();
    let mut gates: Vec<Gate> = Vec::with_capacity(MOST_GATES);
    let rare: Gate = rare_bytes(prefixes, encoding);
    if looks_up || !matches!(rare.test, Test::ManyBytes(_)) {
        gates.push(rare);
    }
    gates.extend(shared_bytes(prefixes, encoding));
    if looks_up && buckets.probes > 1 {
        let has_two: bool = buckets.probes == 2;
        gates.push(Gate::at_starts(Test::LowHalves, if has_two { 5 } else { 7 }));
        gates.push(Gate::at_starts(Test::FirstProbes, if has_two { 8 } else { 12 }));
    }
    gates
}

impl Gate {
    /// A gate whose test knows its own offsets.
    #[inline]
    fn at_starts(test: Test, cost_per_block: Cycles) -> Self {
        Self { test, cost_per_block, first_offset: 0, last_offset: 0 }
    }
}

/// The offsets of a prefix of `len` bytes that a gate may look at: the first byte of each symbol.
#[inline]
fn offsets(len: usize, encoding: Encoding) -> impl Iterator<Item = usize> {
    (0..SYMBOLS.min(len.min(LANES / 2) >> encoding.width.ilog2()))
        .map(move |symbol: usize| symbol * encoding.width)
}

/// Ranks the byte of `prefix` at `offset` by the commonest byte that passes for it.
#[inline(always)] // Part of a loop over all the bytes of some prefixes.
fn rank(prefix: &[u8], offset: usize, encoding: Encoding) -> u8 {
    let other_case: u8 = prefix[offset] ^ encoding.ignored_bits();
    let own_rank: u8 = commonness(prefix, offset, encoding.width);
    if encoding.folds { own_rank.max(commonness(&[other_case], 0, 1)) } else { own_rank }
}

#[inline]
fn rarest_offset(prefix: &[u8], encoding: Encoding) -> usize {
    // The least of these has the offset of the rarest byte in its low half.
    let key = |offset: usize| u16::from(rank(prefix, offset, encoding)) << 8 | offset as u16;
    usize::from(offsets(prefix.len(), encoding).map(key).fold(u16::MAX, u16::min) as u8)
}

/// Returns a rare byte that every prefix has, if there is one.
#[inline]
fn byte_in_all(prefixes: &[&[u8]], encoding: Encoding) -> Option<u8> {
    let (&first, others) = prefixes.split_first().filter(|(_, others)| !others.is_empty())?;
    let has =
        |prefix: &[u8], byte: u8| offsets(prefix.len(), encoding).any(|at| prefix[at] == byte);
    offsets(first.len(), encoding)
        .filter(|&offset| rank(first, offset, encoding) < RARE)
        .map(|offset: usize| first[offset])
        .find(|&byte| others.iter().all(|prefix: &&[u8]| has(prefix, byte)))
}

/// A set of bytes that is being chosen.
struct Chosen {
    has: [bool; 256],
    /// The first `count` are the members.
    bytes: [u8; 256],
    count: usize,
}

impl Chosen {
    /// Adds `byte`, and the byte that must pass with it.
    #[inline]
    fn add(&mut self, byte: u8, encoding: Encoding) {
        for byte in [byte, byte ^ encoding.ignored_bits()] {
            if !core::mem::replace(&mut self.has[usize::from(byte)], true) {
                self.bytes[self.count] = byte;
                self.count += 1;
            }
        }
    }
}

/// Returns a gate that looks for a few bytes, of which each prefix has one.
///
/// A prefix that has none of the bytes chosen so far adds its rarest. So thousands of prefixes that
/// share a rare byte need just that one.
#[inline]
fn rare_bytes(prefixes: &[&[u8]], encoding: Encoding) -> Gate {
    let mut chosen = Chosen { has: [false; 256], bytes: [0; 256], count: 0 };
    if let Some(byte) = byte_in_all(prefixes, encoding) {
        chosen.add(byte, encoding);
    }
    let (mut first_offset, mut last_offset): (u8, u8) = (u8::MAX, 0);
    for prefix in prefixes {
        let covered =
            offsets(prefix.len(), encoding).find(|&at| chosen.has[usize::from(prefix[at])]);
        let offset: usize = covered.unwrap_or_else(|| {
            let rarest: usize = rarest_offset(prefix, encoding);
            chosen.add(prefix[rarest], encoding);
            rarest
        });
        (first_offset, last_offset) =
            (first_offset.min(offset as u8), last_offset.max(offset as u8));
    }
    let (test, cost_per_block): (Test, Cycles) = match chosen.bytes[..chosen.count] {
        [a] => (Test::OneByte(AnyOf([a])), 3),
        [a, b] => (Test::TwoBytes(AnyOf([a, b])), 3),
        [a, b, c] => (Test::ThreeBytes(AnyOf([a, b, c])), 4),
        ref bytes => (Test::ManyBytes(ByteSet::new(bytes.iter().copied())), 5),
    };
    Gate { test, cost_per_block, first_offset, last_offset }
}

/// Returns a gate for the two rarest bytes that all `prefixes` have at the same offsets, if there are two.
#[inline]
fn shared_bytes(prefixes: &[&[u8]], encoding: Encoding) -> Option<Gate> {
    let (first, compared_bits) = (prefixes[0], !encoding.ignored_bits());
    let is_shared =
        |&at: &usize| prefixes.iter().all(|prefix| (prefix[at] ^ first[at]) & compared_bits == 0);
    let shared = || offsets(shortest(prefixes), encoding).filter(is_shared);
    let rarest: usize = shared().min_by_key(|&offset| rank(first, offset, encoding))?;
    // Neighbours tend to occur together, as t and h do, and so say less.
    let is_neighbour = |offset: usize| offset.abs_diff(rarest) == encoding.width;
    let second: usize = shared().filter(|&offset| offset != rarest).min_by_key(|&offset| {
        rank(first, offset, encoding).saturating_add(if is_neighbour(offset) { 10 } else { 0 })
    })?;
    Some(Gate::at_starts(
        Test::SharedBytes(SharedBytes {
            offsets: [rarest as u8, second as u8],
            bytes: [first[rarest], first[second]],
            compared_bits,
        }),
        4,
    ))
}

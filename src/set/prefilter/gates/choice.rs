//! Chooses what the gates of a set look for.
//!
//! The choice goes by the *rank* of a byte, which is a guess of its [`commonness`]: a rarer byte
//! has a lower rank. A poor choice costs little, because a long search soon rests a gate that
//! passes too many blocks.

use alloc::vec::Vec;

use super::block_test::{AnyOf, SharedBytes};
use super::{Gate, MAX_GATES, Test};
use crate::set::prefilter::buckets::Buckets;
use crate::set::prefilter::byte_set::ByteSet;
use crate::set::prefilter::prefixes::{Encoding, shortest_len};
use crate::set::prefilter::schedule::Cycles;
use crate::symbol::rarity::commonness;
use crate::vector::{self, LANES};

/// A gate's bytes are chosen from at most this many symbols at the front of each prefix. More
/// symbols might offer a rarer byte, but would make a set take longer to build.
const MAX_SYMBOLS: usize = 16;

/// A gate's bytes are also chosen from at most this many bytes at the front of each prefix. The
/// kernels rely on every offset being less than a block.
const MAX_BYTES: usize = LANES / 2;

/// A byte of a lower rank than this counts as rare. Such bytes are seldom in prose or code, and are
/// not among the usual bytes of a multi-byte character.
const MIN_COMMON_RANK: u8 = 190;

/// The amount that is added to the rank of a shared byte next to the other shared byte. Neighbours
/// tend to occur together, as `t` and `h` do, and so rule out less than their ranks suggest.
const NEIGHBOUR_PENALTY: u8 = 10;

impl Gate {
    /// Returns the gates for `prefixes`, in the order in which they run.
    #[inline]
    pub(in crate::set::prefilter) fn choose_all(
        prefixes: &[&[u8]],
        buckets: &Buckets,
        encoding: Encoding,
    ) -> Vec<Self> {
        let has_fast_lookups: bool = vector::looks_up();
        let mut gates: Vec<Self> = Vec::with_capacity(MAX_GATES);
        let rare_bytes: Self = rare_bytes_gate(prefixes, encoding);
        if has_fast_lookups || !matches!(rare_bytes.test, Test::ManyBytes(_)) {
            gates.push(rare_bytes);
        }
        gates.extend(shared_bytes_gate(prefixes, encoding));
        if has_fast_lookups && buckets.useful_probes > 1 {
            // Both tests stop after two probes if the buckets have no more.
            let has_two_probes: bool = buckets.useful_probes == 2;
            let low_halves_cost: Cycles = if has_two_probes { 5 } else { 7 };
            gates.push(Self::without_offsets(Test::LowHalves, low_halves_cost));
            let first_probes_cost: Cycles = if has_two_probes { 8 } else { 12 };
            gates.push(Self::without_offsets(Test::FirstProbes, first_probes_cost));
        }
        debug_assert!(gates.len() <= MAX_GATES, "the batch scan needs an account for each gate");
        gates
    }

    /// Returns a gate whose first and last offset are 0, for a test that has offsets of its own.
    #[inline]
    fn without_offsets(test: Test, cost_per_block: Cycles) -> Self {
        Self { test, cost_per_block, first_offset: 0, last_offset: 0 }
    }
}

/// Returns the offsets that a gate may use in a prefix of `len` bytes. Each is the first byte of
/// one of the first symbols.
#[inline]
fn usable_offsets(len: usize, encoding: Encoding) -> impl Iterator<Item = usize> {
    // The width is a power of two, so the shift divides by it.
    let symbols: usize = len.min(MAX_BYTES) >> encoding.width.ilog2();
    (0..MAX_SYMBOLS.min(symbols)).map(move |symbol: usize| symbol * encoding.width)
}

/// Returns the rank of the byte of `prefix` at `offset`. If case is folded, both cases pass a gate,
/// so the result is the rank of the more common case.
#[inline(always)] // This function is the body of loops over the bytes of many prefixes.
fn rank(prefix: &[u8], offset: usize, encoding: Encoding) -> u8 {
    let other_case: u8 = encoding.other_case(prefix[offset]);
    let own_rank: u8 = commonness(prefix, offset, encoding.width);
    if encoding.folds { own_rank.max(commonness(&[other_case], 0, 1)) } else { own_rank }
}

/// Returns the usable offset at which `prefix` has its rarest byte.
#[inline]
fn rarest_offset(prefix: &[u8], encoding: Encoding) -> usize {
    // A key has the rank in its high byte and the offset in its low byte. So the smallest key
    // holds the offset of the rarest byte.
    let key_of = |offset: usize| (u16::from(rank(prefix, offset, encoding)) << 8) | offset as u16;
    let min_key: u16 = usable_offsets(prefix.len(), encoding).map(key_of).fold(u16::MAX, u16::min);
    usize::from(min_key as u8)
}

/// Returns a rare byte that every prefix has at some usable offset. Returns `None` if there is no
/// such byte, or if there is only one prefix, whose rarest byte is then the better choice.
#[inline]
fn rare_byte_in_all(prefixes: &[&[u8]], encoding: Encoding) -> Option<u8> {
    let (&first, others): (&&[u8], &[&[u8]]) = prefixes.split_first()?;
    if others.is_empty() {
        return None;
    }
    let contains = |prefix: &[u8], byte: u8| {
        usable_offsets(prefix.len(), encoding).any(|offset: usize| prefix[offset] == byte)
    };
    usable_offsets(first.len(), encoding)
        .filter(|&offset: &usize| rank(first, offset, encoding) < MIN_COMMON_RANK)
        .map(|offset: usize| first[offset])
        .find(|&byte: &u8| others.iter().all(|prefix: &&[u8]| contains(prefix, byte)))
}

/// The bytes that have been chosen so far for a gate of rare bytes.
struct ChosenBytes {
    /// Whether each byte has been chosen.
    is_chosen: [bool; 256],
    /// The chosen bytes are the first `count` entries, in the order in which they were added.
    bytes: [u8; 256],
    /// The number of chosen bytes.
    count: usize,
}

impl ChosenBytes {
    /// Adds `byte`, and also its other case if case is folded.
    #[inline]
    fn add(&mut self, byte: u8, encoding: Encoding) {
        for case in [byte, encoding.other_case(byte)] {
            let was_chosen: bool = core::mem::replace(&mut self.is_chosen[usize::from(case)], true);
            if !was_chosen {
                self.bytes[self.count] = case;
                self.count += 1;
            }
        }
    }
}

/// Returns a gate that looks for a few bytes, of which each prefix has at least one.
///
/// The choice is greedy: a prefix that has none of the bytes chosen so far adds its rarest byte. A
/// rare byte that all prefixes have is chosen first, so one byte may serve thousands of prefixes.
#[inline]
fn rare_bytes_gate(prefixes: &[&[u8]], encoding: Encoding) -> Gate {
    let mut chosen: ChosenBytes =
        ChosenBytes { is_chosen: [false; 256], bytes: [0; 256], count: 0 };
    if let Some(byte) = rare_byte_in_all(prefixes, encoding) {
        chosen.add(byte, encoding);
    }
    let mut first_offset: u8 = u8::MAX;
    let mut last_offset: u8 = 0;
    for prefix in prefixes {
        let offset_of_chosen: Option<usize> = usable_offsets(prefix.len(), encoding)
            .find(|&offset: &usize| chosen.is_chosen[usize::from(prefix[offset])]);
        let offset: usize = offset_of_chosen.unwrap_or_else(|| {
            let rarest: usize = rarest_offset(prefix, encoding);
            chosen.add(prefix[rarest], encoding);
            rarest
        });
        first_offset = first_offset.min(offset as u8);
        last_offset = last_offset.max(offset as u8);
    }
    let (test, cost_per_block): (Test, Cycles) = match chosen.bytes[..chosen.count] {
        [a] => (Test::OneByte(AnyOf { bytes: [a] }), 3),
        [a, b] => (Test::TwoBytes(AnyOf { bytes: [a, b] }), 3),
        [a, b, c] => (Test::ThreeBytes(AnyOf { bytes: [a, b, c] }), 4),
        ref bytes => (Test::ManyBytes(ByteSet::new(bytes.iter().copied())), 5),
    };
    Gate { test, cost_per_block, first_offset, last_offset }
}

/// Returns a gate for the two rarest bytes that all `prefixes` have at the same offsets. Returns
/// `None` if the prefixes agree at fewer than two usable offsets.
#[inline]
fn shared_bytes_gate(prefixes: &[&[u8]], encoding: Encoding) -> Option<Gate> {
    let first: &[u8] = prefixes[0];
    let compared_bits: u8 = !encoding.ignored_bits();
    let is_shared = |&offset: &usize| {
        prefixes.iter().all(|prefix: &&[u8]| (prefix[offset] ^ first[offset]) & compared_bits == 0)
    };
    let shared_offsets = || usable_offsets(shortest_len(prefixes), encoding).filter(is_shared);

    let rarest: usize =
        shared_offsets().min_by_key(|&offset: &usize| rank(first, offset, encoding))?;
    let penalty_at = |offset: usize| {
        let is_neighbour: bool = offset.abs_diff(rarest) == encoding.width;
        if is_neighbour { NEIGHBOUR_PENALTY } else { 0 }
    };
    let second: usize = shared_offsets().filter(|&offset: &usize| offset != rarest).min_by_key(
        |&offset: &usize| rank(first, offset, encoding).saturating_add(penalty_at(offset)),
    )?;

    let test: SharedBytes = SharedBytes {
        offsets: [rarest as u8, second as u8],
        bytes: [first[rarest], first[second]],
        compared_bits,
    };
    let cost_per_block: Cycles = 4;
    Some(Gate::without_offsets(Test::SharedBytes(test), cost_per_block))
}

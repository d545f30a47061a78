//! Finds the starts at which one of many needles may match, and never misses one.
//!
//! A prefilter is made from *prefixes*: the bytes that a match can begin with. It is a cascade of
//! stages. The cheapest comes first, and each sees only what the one before has let through.
//!
//! | stage | looks at | rules out |
//! | --- | --- | --- |
//! | [gates] | a rare byte, two shared bytes, or a part of the buckets | blocks of 64 starts |
//! | [locator] | the [buckets], or a [set of single bytes](byte_set) | starts, with vectors |
//! | [grams] | hashes of samples of the text | starts in a block that still has many |
//! | [fingerprints] | a hash of each candidate | single candidates |
//!
//! Which stages pay depends on the haystack, so a set has them all and a search decides. A search
//! begins with the [quick scan](quick), which has no state. If it goes on for long, it turns to a
//! [batch], which runs one stage at a time over a round of blocks, and whose [schedule] rests the stages
//! that cost more than they save. [`Candidates`] is that state, so the prefilter itself never changes.
//!
//! Positions here count *lanes*. Those are the haystack's bytes, or its symbols if they are
//! [narrowed](narrow). A stage treats each lane as a start, and a block is 64 lanes. Where a symbol takes
//! several lanes, only its first can be a candidate.
//!
//! What is not generic here is `#[inline]`, to be compiled only for a program that has a set.

mod batch;
mod batch_scan;
mod block;
mod buckets;
mod byte_set;
mod candidates;
mod fingerprints;
mod gates;
mod grams;
mod hashes;
mod locator;
mod narrow;
mod pairs;
mod prefixes;
mod quick;
mod schedule;
mod symbols;

use alloc::vec::Vec;

pub(crate) use batch::{Batch, MOST_LISTED};
pub(crate) use block::{Block, set_bits};
pub(crate) use buckets::{BUCKETS, Buckets, PROBES};
pub(crate) use candidates::{Candidates, LEAST_BATCHED};
pub(crate) use prefixes::Encoding;
pub(crate) use schedule::{Account, Clock, Cycles};

use crate::vector::{self, LANES, symbol_starts};
use gates::Gate;
use gates::line::LineGate;
use hashes::Hashes;
use locator::Locator;
use narrow::Narrowing;
use pairs::Pairs;

pub(crate) struct Prefilter {
    /// If this is there, all stages see one byte of each symbol.
    narrowing: Option<Narrowing>,
    /// The lanes that a symbol takes, and the mask of those in a block at which one starts.
    width: usize,
    symbol_starts: u64,
    /// The time that the caller takes to find that a candidate is no match.
    cost_of_failure: Cycles,
    /// The cheapest first.
    gates: Vec<Gate>,
    /// The gate for a text that is too short for the others.
    line_gate: LineGate,
    locator: Locator,
    buckets: Buckets,
    pairs: Pairs,
    /// There are no hashes if the locator is nearly exact.
    hashes: Option<Hashes>,
}

impl Prefilter {
    /// Returns `None` if there are no prefixes. None of them may be empty, and they may be reordered.
    /// `cost_of_failure` is the time that the caller takes to find that a candidate is no match.
    #[inline]
    pub(crate) fn new(
        prefixes: &mut [&[u8]],
        encoding: Encoding,
        cost_of_failure: Cycles,
    ) -> Option<Self> {
        if prefixes.is_empty() {
            return None;
        }
        let Some(narrowing) = Narrowing::choose(prefixes, encoding.width) else {
            return Some(Self::of_lanes(prefixes, encoding, None, cost_of_failure));
        };
        let joined: Vec<u8> = narrowing.join_prefixes(prefixes);
        let mut narrowed: Vec<&[u8]> = narrowing.split_prefixes(prefixes, &joined);
        Some(Self::of_lanes(
            &mut narrowed,
            Encoding { width: 1, ..encoding },
            Some(narrowing),
            cost_of_failure,
        ))
    }

    /// Builds the stages from prefixes that are as those will see the haystack.
    #[inline]
    fn of_lanes(
        prefixes: &mut [&[u8]],
        encoding: Encoding,
        narrowing: Option<Narrowing>,
        cost_of_failure: Cycles,
    ) -> Self {
        let are_single_bytes: bool = prefixes.iter().all(|prefix: &&[u8]| prefix.len() == 1);
        let is_nearly_exact: bool =
            are_single_bytes || vector::looks_up() && prefixes.len() <= BUCKETS;
        let buckets = Buckets::choose(prefixes, encoding);
        Self {
            narrowing,
            width: encoding.width,
            symbol_starts: symbol_starts(encoding.width, 0, 1),
            cost_of_failure,
            gates: gates::choose(prefixes, &buckets, encoding),
            line_gate: LineGate::new(&buckets, prefixes::shortest(prefixes) - encoding.width),
            locator: Locator::choose(prefixes, encoding, are_single_bytes),
            buckets,
            pairs: Pairs::new(prefixes, encoding),
            hashes: (!is_nearly_exact).then(|| Hashes::new(prefixes, encoding)),
        }
    }

    /// Returns how many of the first `starts` of `text` the gate passes over.
    #[inline]
    fn skip(&self, gate: &Gate, text: &[u8], starts: usize, is_open: bool) -> usize {
        // No gate looks further from a start than this, so the rest of the text cannot matter.
        let text: &[u8] = &text[..text.len().min(starts + LANES)];
        let skipped: usize = gate.skip(&self.buckets, text, is_open);
        starts.min(skipped & self.width.wrapping_neg())
    }

    /// Returns by how many lanes a round at the front of `text` should move back. That is a whole number
    /// of symbols.
    #[inline]
    fn misalignment(&self, text: &[u8]) -> usize {
        self.gates.first().map_or(0, |gate| gate.misalignment(text)) & self.width.wrapping_neg()
    }
}

/// Runs `work` in a function of its own, so that the caller does not pay for its stack. The attribute
/// on a function that is not generic would do that too, but every program would then compile it.
#[inline(never)]
fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

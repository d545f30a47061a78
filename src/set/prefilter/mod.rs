//! Finds the starts at which one of many needles may match, and never misses a match.
//!
//! A prefilter is built from *prefixes*: the bytes that a match can begin with. It is a cascade of
//! tests, which are called *stages*. The cheapest stage comes first, and each stage sees only the
//! starts that the stage before it has passed. A start that passes them all is a *candidate*.
//!
//! | stage | looks at | rules out |
//! | --- | --- | --- |
//! | [gates] | a rare byte, two shared bytes, or a part of the buckets | blocks of 64 starts |
//! | [locator] | the [buckets], a [set of bytes](byte_set), or [pairs] of bytes | single starts |
//! | [grams] | hashes of samples of the text | starts in a block that still has many |
//! | [fingerprints] | a hash of the first bytes at each start | single starts |
//!
//! # A search
//!
//! Which stages are worth their cost depends on the haystack. So a [`Prefilter`] has all of them
//! and never changes, and each search keeps its own state in a [`Candidates`].
//!
//! A search begins with the [quick scan](quick), which needs no setup. A long search then switches
//! to the [batch scan](batch_scan), which takes a [batch] of up to 64 blocks through one stage at
//! a time. Its [schedule] suspends the stages that cost more than they save.
//!
//! # Positions
//!
//! Positions in this module count *lanes*. A lane is a byte of the haystack, or a whole symbol if
//! the symbols are [narrowed](narrow) to a byte each. The stages treat every lane as a start, and
//! a *block* is 64 lanes. If a symbol takes several lanes, only its first lane can be a candidate.
//!
//! A text is *open* if more text may follow it, as in a stream, and otherwise it is *closed*. In
//! an open text, a start stays a candidate if the text ends in the middle of a prefix.
//!
//! # Inlining
//!
//! Every function here is generic or marked for inlining, so that it is compiled only for a program
//! that uses it. Kernels, and all that they call with vectors, are `#[inline(always)]`, because
//! only inlined code is compiled with the kernel's instruction set.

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

pub(crate) use batch::{Batch, Listed, LiveBlock, MAX_LISTED};
pub(crate) use block::{CandidateBlock, set_bits};
pub(crate) use buckets::{BUCKETS, Buckets, PROBES};
pub(crate) use candidates::{Candidates, MIN_BATCHED_LANES};
pub(crate) use prefixes::Encoding;
pub(crate) use schedule::{Account, Clock, Cycles};

use crate::vector::{self, LANES, symbol_starts};
use gates::Gate;
use gates::line::LineGate;
use hashes::Hashes;
use locator::Locator;
use narrow::Narrowing;
use pairs::Pairs;
use prefixes::shortest_len;

/// The stages for one set of needles.
pub(crate) struct Prefilter {
    /// Which byte of each symbol the stages see, or `None` if they see every byte.
    narrowing: Option<Narrowing>,
    /// The number of lanes that a symbol takes. It is a power of two.
    width: usize,
    /// The mask of the lanes in a block at which a symbol starts.
    symbol_starts: u64,
    /// The time that the caller takes to find that a candidate is not a match.
    cost_of_failure: Cycles,
    /// The gates, in the order in which they run, which is roughly from the cheapest up.
    gates: Vec<Gate>,
    /// The gate for a closed text that is too short for the other gates.
    line_gate: LineGate,
    /// How the candidates within a block are found.
    locator: Locator,
    /// The tables that the locator and two of the gates share.
    buckets: Buckets,
    /// The test that needs no vectors, for a few starts or for a processor with slow lookups.
    pairs: Pairs,
    /// The grams and the fingerprints, or `None` if the locator alone is nearly exact.
    hashes: Option<Hashes>,
}

impl Prefilter {
    /// Builds the prefilter for `prefixes`, which it may reorder. Returns `None` if there are none.
    ///
    /// `cost_of_failure` is the time that the caller takes to find that a candidate is not a match.
    /// The caller must not pass an empty prefix.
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
            return Some(Self::build_stages(prefixes, encoding, None, cost_of_failure));
        };
        let joined: Vec<u8> = narrowing.join_prefixes(prefixes);
        let mut narrowed: Vec<&[u8]> = narrowing.split_prefixes(prefixes, &joined);
        let narrowed_encoding: Encoding = Encoding { width: 1, ..encoding };
        Some(Self::build_stages(&mut narrowed, narrowed_encoding, Some(narrowing), cost_of_failure))
    }

    /// Builds every stage. If there is a `narrowing`, the caller must have applied it to `prefixes`
    /// and to `encoding`.
    #[inline]
    fn build_stages(
        prefixes: &mut [&[u8]],
        encoding: Encoding,
        narrowing: Option<Narrowing>,
        cost_of_failure: Cycles,
    ) -> Self {
        let are_single_bytes: bool = prefixes.iter().all(|prefix: &&[u8]| prefix.len() == 1);
        // The locator leaves little for hashes to rule out if it tests each prefix whole, or if
        // each prefix has a bucket to itself.
        let is_nearly_exact: bool =
            are_single_bytes || (vector::looks_up() && prefixes.len() <= BUCKETS);
        let buckets: Buckets = Buckets::choose(prefixes, encoding);
        Self {
            narrowing,
            width: encoding.width,
            symbol_starts: symbol_starts(encoding.width, 0, 1),
            cost_of_failure,
            gates: Gate::choose_all(prefixes, &buckets, encoding),
            line_gate: LineGate::new(&buckets, shortest_len(prefixes) - encoding.width),
            locator: Locator::choose(prefixes, encoding, are_single_bytes),
            buckets,
            pairs: Pairs::new(prefixes, encoding),
            hashes: (!is_nearly_exact).then(|| Hashes::new(prefixes, encoding)),
        }
    }

    /// Returns how many starts at the front of `text` the `gate` rules out, up to `starts`.
    #[inline]
    fn skip(&self, gate: &Gate, text: &[u8], starts: usize, is_open: bool) -> usize {
        // No gate looks more than a block past a start, so the rest of the text cannot matter.
        let relevant: &[u8] = &text[..text.len().min(starts + LANES)];
        let skipped: usize = gate.skip(&self.buckets, relevant, is_open);
        starts.min(self.round_down_to_symbols(skipped))
    }

    /// Returns how many lanes before `text` a batch should start, so that the loads of the first
    /// gate are aligned. The result is a whole number of symbols.
    #[inline]
    fn misalignment(&self, text: &[u8]) -> usize {
        let lanes: usize = self.gates.first().map_or(0, |gate: &Gate| gate.misalignment(text));
        self.round_down_to_symbols(lanes)
    }

    /// Rounds `lanes` down to a multiple of the width of a symbol.
    #[inline(always)] // A call would cost more than the two instructions.
    fn round_down_to_symbols(&self, lanes: usize) -> usize {
        lanes & self.width.wrapping_neg()
    }
}

/// Runs `work` in a function of its own, so that the caller does not pay for its stack frame.
///
/// `#[inline(never)]` on an ordinary function would do the same. But a function that is neither
/// generic nor `#[inline]` is compiled for every program, even for a program that has no set.
#[inline(never)]
fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

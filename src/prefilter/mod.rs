//! Finds the starts at which one of many needles may match, and never misses one.
//!
//! A prefilter is made from *prefixes*: the bytes that a match can begin with. It is a cascade of
//! stages. The cheapest comes first, and each sees only what the one before has let through.
//!
//! | stage | looks at | rules out |
//! | --- | --- | --- |
//! | [gates] | a rare byte, two shared bytes, or a part of the buckets | blocks of 64 starts |
//! | locator | the [buckets], or the [byte set](byte_set) if every needle is one byte | starts, with vectors |
//! | [grams] | hashes of samples of the text | starts in a block that still has many |
//! | [fingerprints] | a hash of each candidate | single candidates |
//!
//! Which stages pay depends on the haystack, so a set has them all and a search decides. A search
//! begins with the [quick scan](quick), which has no state. If it goes on for long, it turns to a
//! [batch], which runs one stage at a time over a round of blocks, and whose [schedule] rests the stages
//! that cost more than they save. [`Candidates`] is that state, so the prefilter itself never changes.
//!
//! Positions here count *lanes*. Those are the haystack's bytes, or its symbols if they are
//! [narrowed](narrow).
//!
//! What is not generic here is `#[inline]`, to be compiled only for a program that has a set.

mod batch;
mod block;
mod buckets;
mod byte_set;
mod candidates;
mod fingerprints;
mod gates;
mod grams;
mod narrow;
mod pairs;
mod prefixes;
mod quick;
mod round;
mod schedule;
mod symbols;

use alloc::vec::Vec;

pub(crate) use block::Block;
pub(crate) use buckets::{BUCKETS, Buckets, PROBES};
pub(crate) use candidates::{Candidates, LEAST_BATCHED};
pub(crate) use prefixes::Encoding;
pub(crate) use round::{MOST_LISTED, Round};
pub(crate) use schedule::{Account, Clock, Cycles};

use crate::vector::{self, WORD, symbol_starts};
use byte_set::ByteSet;
use fingerprints::{Fingerprints, LONGEST_FINGERPRINT};
use gates::Gate;
use gates::line::LineGate;
use grams::Grams;
use narrow::Narrowing;
use pairs::Pairs;

/// The most short prefixes that are kept out of the grams. More would crowd their buckets.
const MOST_SHORT: usize = 16;

pub(crate) struct Prefilter {
    /// If this is there, all stages see one byte of each symbol.
    narrowing: Option<Narrowing>,
    /// The lanes that a symbol takes, and the mask of those in a block at which one starts.
    width: usize,
    symbol_starts: u64,
    /// The time that the caller takes to find that a candidate is no match.
    cost_of_failure: Cycles,
    gates: Vec<Gate>,
    line_gate: LineGate,
    locator: Locator,
    buckets: Buckets,
    pairs: Pairs,
    /// There are no hashes if the locator is nearly exact.
    hashes: Option<Hashes>,
}

/// The stage that tells which starts of a block are candidates.
enum Locator {
    /// Every prefix is one byte, so each member of this set is a match.
    Bytes(ByteSet),
    Buckets,
    /// The processor cannot look up the bytes of a vector.
    Pairs,
}

/// The stages that hash.
struct Hashes {
    grams: Grams,
    /// Grams can be no longer than the shortest prefix that they hold. So a few short prefixes are left
    /// out of them, and have these buckets instead.
    short: Option<Buckets>,
    fingerprints: Fingerprints,
    /// The bytes from a start on by which these stages can rule it out.
    reach: usize,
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
        let locator: Locator = if !vector::looks_up() {
            Locator::Pairs
        } else if are_single_bytes {
            let cases = |prefix: &&[u8]| [prefix[0], prefix[0] ^ encoding.ignored_bits()];
            Locator::Bytes(ByteSet::new(prefixes.iter().flat_map(cases)))
        } else {
            Locator::Buckets
        };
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
            locator,
            buckets,
            pairs: Pairs::new(prefixes, encoding),
            hashes: (!is_nearly_exact).then(|| Hashes::new(prefixes, encoding)),
        }
    }
}

impl Hashes {
    #[inline]
    fn new(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        // Where lookups are slow, buckets for the short prefixes would cost more than they save.
        let short: usize = if vector::looks_up() { move_short_to_front(prefixes) } else { 0 };
        let longest: usize = prefixes.iter().fold(0, |longest, prefix| prefix.len().max(longest));
        Self {
            grams: Grams::new(&prefixes[short..], encoding),
            short: (short > 0).then(|| Buckets::choose(&mut prefixes[..short], encoding)),
            fingerprints: Fingerprints::new(prefixes, encoding, short > 0),
            reach: longest.min(LONGEST_FINGERPRINT),
        }
    }

    /// The time that the fingerprints of a block's candidates take. If that is more than the time to
    /// sample it, the block is *crowded*.
    #[inline(always)] // So that the caller's instruction set counts the bits.
    fn cost_of_fingerprints(&self, mask: u64) -> Cycles {
        mask.count_ones() * self.fingerprints.cost_per_candidate()
    }

    #[inline]
    fn cost_of_sampling(&self) -> Cycles {
        self.grams.cost_per_block() + self.short.as_ref().map_or(0, Buckets::cost_per_block)
    }
}

/// Moves the prefixes to the front that would make grams shorter than they could be, if they are few.
/// Returns their number.
#[inline]
fn move_short_to_front(prefixes: &mut [&[u8]]) -> usize {
    let mut count_of_len: [usize; WORD + 1] = [0; WORD + 1];
    prefixes.iter().for_each(|prefix: &&[u8]| count_of_len[prefix.len().min(WORD)] += 1);
    let most: usize = MOST_SHORT.min(prefixes.len() / 2);
    let (mut least_kept, mut short): (usize, usize) = (1, 0);
    while least_kept < WORD && short + count_of_len[least_kept] <= most {
        short += count_of_len[least_kept];
        least_kept += 1;
    }
    let mut moved: usize = 0;
    for index in 0..prefixes.len() {
        if prefixes[index].len() < least_kept {
            prefixes.swap(index, moved);
            moved += 1;
        }
    }
    moved
}

/// Runs `work` in a function of its own, so that the caller does not pay for its stack. The attribute
/// on a function that is not generic would do that too, but every program would then compile it.
#[inline(never)]
fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

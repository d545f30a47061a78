//! Finds the starts at which one of many needles may match, and never misses a match.
//!
//! A prefilter is built from *prefixes*: the bytes that a match can begin with. It is a cascade of
//! tests, which are called *stages*. The cheapest stage comes first, and each stage sees only the
//! starts that the stage before it has passed. A start that passes them all is a *candidate*.
//!
//! | stage | looks at | rules out |
//! | --- | --- | --- |
//! | [block filters](block_filter) | rare bytes, shared bytes, or a few nibbles | blocks of 64 starts |
//! | [Teddy](teddy) | the bytes at a few [probes] | single starts |
//! | the [q-gram filter](qgrams) | hashes of samples of the text | starts in a crowded block |
//! | [fingerprints] | a hash of up to 16 bytes at each start | single starts |
//!
//! None of these is bound to the first bytes of the prefixes. Teddy's probes may lie anywhere in
//! them, and the other stages look past a [front that all of them share](prefixes::common_front).
//! The [pairs] test just the first two bytes. They take Teddy's place for a few starts, and where
//! lookups are slow.
//!
//! # A search
//!
//! Which stages are worth their cost depends on the haystack. So a [`Prefilter`] has all of them
//! and never changes, and each search keeps its own state in a [`Candidates`].
//!
//! A search takes ever larger steps, so that it never reads far past its first match. The [near
//! scan](near) hands out the first few candidates of a `find`, one at a time. The [quick
//! scan](Prefilter::quick_scan) takes a block through all stages, and needs no setup. A long search
//! goes on in [batches](batch) of up to 64 blocks, in which a stage that does not pay [backs
//! off](backoff).
//!
//! # Positions
//!
//! The stages see only bytes: those of the haystack, or one for each symbol if the symbols are
//! [projected](projection). A *position* is an index into those bytes. The stages treat every
//! position as a start, and a *block* has 64 of them, one for each lane. If a symbol takes several
//! positions, only its first can be a candidate.
//!
//! A text is *partial* if more text may follow it, as in a stream, and otherwise it is *complete*.
//! In a partial text, a start stays a candidate if the text ends in the middle of a prefix.
//!
//! # Inlining
//!
//! Every function here is generic or marked for inlining, so that it is compiled only for a program
//! that uses it. Kernels, and all that they call with vectors, are `#[inline(always)]`, because
//! only inlined code is compiled with the kernel's instruction set.

mod backoff;
mod batch;
mod block_filter;
mod candidates;
mod fingerprints;
mod near;
mod pairs;
mod prefixes;
mod probes;
mod projection;
mod qgrams;
mod teddy;
#[cfg(all(test, feature = "simd"))]
mod tests;

use alloc::vec::Vec;

pub(crate) use backoff::Backoff;
pub(crate) use batch::{Batch, LiveBlock};
pub(crate) use candidates::{CandidateBlock, Candidates, MIN_BATCHED_POSITIONS};
pub(crate) use near::NearScan;
pub(crate) use prefixes::Encoding;
pub(crate) use probes::choose_probes;
pub(crate) use teddy::{BUCKETS, Teddy};

use crate::vector::{self, LANES, U64_BYTES};
use block_filter::BlockFilter;
use fingerprints::Fingerprints;
use pairs::Pairs;
use prefixes::common_front;
use projection::Projection;
use qgrams::QGramFilter;

/// How likely a prefix of each length is to be common in a text, as a weight.
const WEIGHT_OF_LEN: [usize; 5] = [0, 4, 1, 1, 1];

/// A set [expects many matches](Prefilter::expects_many_matches) if the weights of its prefixes add
/// up to this. The row "set, the first match is near" set the value and the weights.
const MIN_WEIGHT_OF_MANY_MATCHES: usize = 16;

/// The stages for one set of needles.
pub(crate) struct Prefilter {
    /// Which byte of each symbol the stages see, or `None` if they see every byte.
    projection: Option<Projection>,
    /// The number of positions that a symbol takes. It is a power of two.
    width: usize,
    /// The number of positions that the stages may read past the end of a block. It is at least a
    /// block.
    reach: usize,
    /// The caller takes about as long to reject a candidate as this many fingerprints take.
    failure_cost: usize,
    /// The block filters, in the order in which they run.
    filters: Vec<BlockFilter>,
    teddy: Teddy,
    /// Whether the processor can look up the bytes of a vector in a table. If not, the pairs take
    /// Teddy's place.
    has_lookups: bool,
    pub(crate) pairs: Pairs,
    /// Whether many prefixes are so short that a match is likely within a few bytes, as with common
    /// words, a language's tokens or small numbers.
    pub(crate) expects_many_matches: bool,
    /// The stages that hash, or `None` if Teddy alone is nearly exact.
    hashes: Option<Hashes>,
}

/// The two stages that hash.
///
/// The q-gram filter takes a fixed time for each block, and the fingerprints take a fixed time for
/// each candidate. So only the [crowded](QGramFilter::crowd) blocks go through the q-gram filter.
struct Hashes {
    /// Both stages know the prefixes only from this offset on, which is past their common front. So
    /// they must be given the text from this offset on too.
    offset: usize,
    qgrams: QGramFilter,
    fingerprints: Fingerprints,
}

impl Prefilter {
    /// Builds the prefilter for `prefixes`, none of which may be empty. Returns `None` if there are
    /// none.
    ///
    /// `failure_cost` is the number of fingerprints that take as long as the caller takes to reject
    /// a candidate.
    #[inline]
    pub(crate) fn new(
        prefixes: Vec<&[u8]>,
        encoding: Encoding,
        failure_cost: usize,
    ) -> Option<Self> {
        if prefixes.is_empty() {
            return None;
        }
        let Some(projection) = Projection::choose(&prefixes, encoding) else {
            return Some(Self::build_stages(prefixes, encoding, None, failure_cost));
        };
        let joined = projection.join_prefixes(&prefixes);
        let projected = projection.split_prefixes(&prefixes, &joined);
        Some(Self::build_stages(
            projected,
            Encoding { width: 1, ..encoding },
            Some(projection),
            failure_cost,
        ))
    }

    /// Builds every stage. If there is a `projection`, the caller must have applied it to
    /// `prefixes` and to `encoding`.
    #[inline]
    fn build_stages(
        mut prefixes: Vec<&[u8]>,
        encoding: Encoding,
        projection: Option<Projection>,
        failure_cost: usize,
    ) -> Self {
        let has_lookups = vector::looks_up();
        // Eight bytes of each prefix are left, which is the longest q-gram.
        let front = common_front(&prefixes, encoding, U64_BYTES);
        let teddy = Teddy::new(&mut prefixes, encoding);
        let filters = BlockFilter::choose_all(&prefixes, front, &teddy, encoding);
        let pairs = Pairs::new(&prefixes, encoding);

        let are_single_bytes = prefixes.iter().all(|prefix| prefix.len() == 1);
        let weight: usize =
            prefixes.iter().filter_map(|prefix| WEIGHT_OF_LEN.get(prefix.len())).sum();
        // For single bytes, Teddy has only one probe, and is quick to start.
        let expects_many_matches = weight >= MIN_WEIGHT_OF_MANY_MATCHES && !are_single_bytes;

        // Little is left for hashes to rule out if each prefix is tested whole, or has one of
        // Teddy's buckets to itself.
        let is_nearly_exact = are_single_bytes || (has_lookups && prefixes.len() <= BUCKETS);
        let hashes = (!is_nearly_exact).then(|| {
            prefixes.iter_mut().for_each(|prefix| *prefix = &prefix[front..]);
            let qgrams = QGramFilter::new(&mut prefixes, encoding);
            let fingerprints = Fingerprints::new(&prefixes, encoding, qgrams.has_short_prefixes());
            Hashes { offset: front, qgrams, fingerprints }
        });

        let reach =
            filters.iter().map(|filter| filter.reach(&teddy)).fold(teddy.reach(), usize::max);
        let reach = reach.max(front + LANES);
        let width = encoding.width;
        Self {
            projection,
            width,
            reach,
            failure_cost,
            filters,
            teddy,
            has_lookups,
            pairs,
            expects_many_matches,
            hashes,
        }
    }

    /// Returns whether the stages see only one byte of each symbol, which must be of type `T`.
    #[inline(always)] // For bytes the answer is a constant.
    pub(crate) fn projects<T>(&self) -> bool {
        size_of::<T>() > 1 && self.projection.is_some()
    }

    /// Returns how many starts at the front of `text` the `filter` rules out, up to `starts`.
    #[inline]
    fn skip(&self, filter: &BlockFilter, text: &[u8], starts: usize, is_partial: bool) -> usize {
        // The reach of another stage may be far longer, and each skip would then read that again.
        let relevant = &text[..text.len().min(starts + LANES + filter.reach(&self.teddy))];
        starts.min(self.round_down_to_symbols(filter.skip(&self.teddy, relevant, is_partial)))
    }

    /// Rounds `positions` down to a multiple of the width of a symbol.
    #[inline(always)] // A call would cost more than the two instructions.
    fn round_down_to_symbols(&self, positions: usize) -> usize {
        positions & self.width.wrapping_neg()
    }
}

/// The number of bytes that the stages that hash, and the pairs, may read for one block. They are
/// the block's own positions, and one more block for the prefixes that begin in the last of those.
const BLOCK_READ: usize = 2 * LANES;

/// Returns the [`BLOCK_READ`] bytes from block number `index` of `text` on. The array's fixed
/// length spares the loads from it their bounds checks.
///
/// The caller must pass a text that has all of those bytes.
#[inline(always)] // Kernels call this function.
fn bytes_of_block(text: &[u8], index: usize) -> &[u8; BLOCK_READ] {
    let bytes = &text[index * LANES..index * LANES + BLOCK_READ];
    bytes.first_chunk().expect("the range has that length")
}

/// Runs `work` in a function of its own, so that the caller does not pay for its stack frame.
///
/// `#[inline(never)]` on an ordinary function would do the same. But a function that is neither
/// generic nor `#[inline]` is compiled for every program, even for a program that has no set.
#[inline(never)]
fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

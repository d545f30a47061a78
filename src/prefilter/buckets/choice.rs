//! Sorts prefixes into buckets, and chooses the probes. A poor choice costs only time.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{BUCKETS, Buckets, FIRST_PROBES, PROBES};
use crate::prefilter::prefixes::{Encoding, sample};
use crate::query::rarity::{COMMONNESS, commonness};
use crate::vector::LANES;

/// The probes are chosen among the columns in which all prefixes agree, and this many more.
const OWN_COLUMNS: usize = 10;
const MOST_COLUMNS: usize = 32;

/// With more prefixes than this, a bucket allows nearly every byte that any prefix has. So the time
/// to sort them would be wasted, and the probes are chosen from a sample.
const MOST_SORTED: usize = 128;
const SAMPLED: usize = 32;

/// A share of starts so small that another probe could save no time.
const NEXT_TO_NOTHING: f32 = 1e-4;

/// For each bucket, the share of starts that are expected to pass.
type Shares = [f32; BUCKETS];

/// A *column* is the bytes that the prefixes have at one offset.
#[derive(Clone, Copy, Default)]
struct Column {
    shares: Shares,
    /// Columns that have the same bytes have the same hash.
    hash: u32,
}

impl Buckets {
    /// Puts prefixes that are alike into one bucket, and probes where the fewest starts should pass.
    /// It may reorder `prefixes`.
    #[inline]
    pub(in crate::prefilter) fn choose(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        // A probe past the end of a prefix says nothing of its bucket, so the short ones go together.
        let length_class = |prefix: &[u8]| prefix.len().min(PROBES * encoding.width);
        let count: usize = prefixes.len();
        if (BUCKETS + 1..=MOST_SORTED).contains(&count) {
            prefixes.sort_unstable_by_key(|&prefix| (length_class(prefix), prefix));
        }
        let bucket_of = |rank: usize, prefix: &[u8]| match count {
            ..=BUCKETS => rank,
            _ if count <= MOST_SORTED => rank * BUCKETS / count,
            _ => length_class(prefix) / encoding.width,
        };
        let mut buckets: Self = if count <= MOST_SORTED {
            Self::with_best_probes(prefixes, &bucket_of, encoding)
        } else {
            Self::with_best_probes(&Vec::from_iter(sample(prefixes, SAMPLED)), &bucket_of, encoding)
        };
        // For each probe, the buckets that have a prefix which ends before it.
        let mut ended: [u8; PROBES] = [0; PROBES];
        for (rank, prefix) in prefixes.iter().enumerate() {
            let bucket: u8 = 1 << bucket_of(rank, prefix);
            for probe in 0..PROBES {
                let Some(&byte) = prefix.get(buckets.offset(probe)) else {
                    ended[probe] |= bucket;
                    continue;
                };
                buckets.classes[probe].add(byte, bucket);
                if encoding.folds {
                    buckets.classes[probe].add(byte ^ encoding.ignored_bits(), bucket);
                }
            }
        }
        for (classes, ended) in buckets.classes.iter_mut().zip(ended) {
            classes.add_every_byte(ended);
        }
        buckets
    }

    /// Returns empty buckets in which each probe is the one that does most, given those before it.
    /// `bucket_of` is given the place of a prefix, and the prefix.
    #[inline]
    fn with_best_probes(
        prefixes: &[&[u8]],
        bucket_of: &impl Fn(usize, &[u8]) -> usize,
        encoding: Encoding,
    ) -> Self {
        let (shared, count): (usize, usize) = count_columns(prefixes, encoding.width);
        let mut columns = [Column::default(); MOST_COLUMNS];
        let columns: &mut [Column] = &mut columns[..count];
        for (index, column) in columns.iter_mut().enumerate() {
            column.fill(prefixes, bucket_of, offset_of(index, encoding.width), encoding);
        }
        let probes: usize = columns.len().min(PROBES);
        let mut passing: Shares = [1.0; BUCKETS];
        let mut penalties: [f32; MOST_COLUMNS] = [0.0; MOST_COLUMNS];
        let mut offsets: [u8; PROBES] = [0; PROBES];
        for probe in 0..probes {
            // Near the end of a chunk only a probe at offset 0 says anything, so one must be there.
            if probe == PROBES - 1 && !offsets[..probe].contains(&0) {
                break;
            }
            // Once next to nothing passes, the first free column does as well as any, and is found sooner.
            if probe >= FIRST_PROBES && shared == 0 && passing.iter().sum::<f32>() < NEXT_TO_NOTHING
            {
                let free: usize =
                    penalties.iter().take_while(|penalty| penalty.is_infinite()).count();
                (penalties[free], offsets[probe]) =
                    (f32::INFINITY, offset_of(free, encoding.width) as u8);
                continue;
            }
            let best: usize = best_column(columns, &passing, &penalties);
            passing.iter_mut().zip(columns[best].shares).for_each(|(left, share)| *left *= share);
            // Columns that have the same bytes, as in a run of spaces, tend to pass together.
            for (penalty, column) in penalties.iter_mut().zip(&*columns) {
                *penalty += if column.hash == columns[best].hash { BUCKETS as f32 } else { 0.0 };
            }
            penalties[best] = f32::INFINITY;
            offsets[probe] = offset_of(best, encoding.width) as u8;
        }
        Self { probes, ..Self::new(offsets, encoding.width) }
    }
}

/// Only the two low bytes of a wide symbol tell much, so only those are columns.
#[inline]
fn offset_of(column: usize, width: usize) -> usize {
    if width == 1 { column } else { column / 2 * width + column % 2 }
}

/// Returns the number of first columns in which all prefixes agree, and of those that probes are chosen from.
#[inline]
fn count_columns(prefixes: &[&[u8]], width: usize) -> (usize, usize) {
    let longest: usize = prefixes.iter().fold(0, |longest, prefix| prefix.len().max(longest));
    let offsets = (0..MOST_COLUMNS).map(|column: usize| offset_of(column, width));
    let offsets = offsets.take_while(|&offset| offset < longest.min(LANES));
    let is_shared =
        |&at: &usize| prefixes.iter().all(|prefix| prefix.get(at) == prefixes[0].get(at));
    let shared: usize = offsets.clone().take_while(is_shared).count();
    (shared, offsets.take(shared + OWN_COLUMNS).count())
}

/// Returns the column after which the fewest starts are still `passing`, counting its penalty.
#[inline]
fn best_column(columns: &[Column], passing: &Shares, penalties: &[f32]) -> usize {
    let (mut least_cost, mut best): (f32, usize) = (f32::MAX, 0);
    for (index, (column, penalty)) in columns.iter().zip(penalties).enumerate() {
        // The sum is in the order in which a vector adds up its lanes.
        let left = |bucket: usize| passing[bucket] * column.shares[bucket];
        let pair = |bucket: usize| left(bucket) + left(bucket + 4);
        let cost: f32 = (pair(0) + pair(2)) + (pair(1) + pair(3)) + penalty;
        (least_cost, best) =
            select_unpredictable(cost < least_cost, (cost, index), (least_cost, best));
    }
    best
}

impl Column {
    #[inline]
    fn fill(
        &mut self,
        prefixes: &[&[u8]],
        bucket_of: &impl Fn(usize, &[u8]) -> usize,
        offset: usize,
        encoding: Encoding,
    ) {
        // For each bucket, the bytes that were counted already, by their low six bits.
        let mut seen: [u64; BUCKETS] = [0; BUCKETS];
        for (rank, &prefix) in prefixes.iter().enumerate() {
            let (bucket, byte) = (bucket_of(rank, prefix) % BUCKETS, prefix.get(offset).copied());
            let bit: u64 = byte.map_or(0, |byte: u8| 1 << (byte % 64));
            let share: f32 = match byte {
                None => 1.0,
                Some(_) if seen[bucket] & bit != 0 => 0.0,
                Some(_) => share_at(prefix, offset, encoding),
            };
            self.shares[bucket] = f32::min(self.shares[bucket] + share, 1.0);
            self.hash = self.hash.wrapping_mul(31).wrapping_add(byte.unwrap_or(0).into());
            seen[bucket] |= bit;
        }
    }
}

/// A rough share of all bytes for one that has this rank of [`commonness`].
#[inline]
const fn share_of_rank(rank: u8) -> f32 {
    let rarity: f32 = (u8::MAX - rank) as f32;
    0.003 + 8.0 / (48.0 + rarity * rarity)
}

static SHARE_OF_BYTE: [f32; 256] = {
    let (mut shares, mut byte) = ([0.0; 256], 0);
    while byte < 256 {
        // A lead byte of UTF-8 is in nearly each character of its script.
        shares[byte] =
            if matches!(byte, 0xc2..0xf0) { 0.5 } else { share_of_rank(COMMONNESS[byte]) };
        byte += 1;
    }
    shares
};

/// Guesses the share of a haystack's starts that agree with `prefix` at `offset`.
#[inline]
fn share_at(prefix: &[u8], offset: usize, encoding: Encoding) -> f32 {
    let share_of_byte = |byte: u8| SHARE_OF_BYTE[usize::from(byte)];
    let byte: u8 = prefix[offset];
    match encoding.width {
        1 if encoding.folds => share_of_byte(byte) + share_of_byte(byte ^ encoding.ignored_bits()),
        1 => share_of_byte(byte),
        // Most wide symbols are small numbers.
        _ if byte == 0 && offset % 2 == 1 => 0.7,
        width => share_of_rank(commonness(prefix, offset, width)),
    }
}

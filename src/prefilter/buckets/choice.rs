//! Sorts prefixes into buckets, and chooses the probes. A poor choice costs only time.
//!
//! A *column* is the bytes that the prefixes have at one offset. The probes are the columns whose bytes
//! should be the rarest.

use super::{BUCKETS, Buckets, PROBES};
use crate::prefilter::prefixes::{Encoding, some_of};
use crate::query::rarity::{COMMONNESS, commonness};
use crate::symbol::CASE_BIT;
use crate::vector::LANES;

/// The probes are chosen among the first columns in which all prefixes agree, and this many more.
const OWN_COLUMNS: usize = 8;
const MOST_COLUMNS: usize = 32;

/// With more prefixes than this, a bucket allows nearly every byte that any prefix has. So the time to
/// sort them would be wasted.
const MOST_SORTED: usize = 128;

/// The most prefixes by which the columns are rated.
const MOST_RATED: usize = 32;

#[derive(Clone, Copy, Default)]
struct Column {
    offset: u8,
    /// The share of starts that should pass, added up over the prefixes.
    passing: f32,
    /// Columns that have the same bytes have the same hash.
    hash: u32,
}

impl Buckets {
    /// Puts prefixes that are alike into one bucket, and probes where the fewest starts should pass.
    /// It may reorder `prefixes`.
    #[inline]
    pub(in crate::prefilter) fn choose(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        // A probe past the end of a prefix says nothing of its bucket, so the short ones go together.
        let length_class = |prefix: &[u8]| PROBES.min(prefix.len() >> encoding.width.ilog2());
        let count: usize = prefixes.len();
        if (BUCKETS + 1..=MOST_SORTED).contains(&count) {
            prefixes.sort_unstable_by_key(|&prefix| (length_class(prefix), prefix));
        }
        let bucket_of = |place: usize, prefix: &[u8]| match count {
            ..=BUCKETS => place,
            _ if count <= MOST_SORTED => place * BUCKETS / count,
            _ => length_class(prefix),
        };
        let mut buckets = Self::with_best_probes(prefixes, encoding);
        for (classes, offset) in buckets.classes.iter_mut().zip(buckets.offsets) {
            // The buckets that have a prefix which ends before the probe.
            let mut ended: u8 = 0;
            for (place, prefix) in prefixes.iter().enumerate() {
                let bucket: u8 = 1 << bucket_of(place, prefix);
                match prefix.get(usize::from(offset)) {
                    Some(&byte) => classes.add(byte, bucket),
                    None => ended |= bucket,
                }
            }
            classes.add_every_byte(ended);
            if encoding.folds {
                classes.ignore_bit(CASE_BIT);
            }
        }
        buckets
    }

    /// Returns buckets that allow nothing yet.
    #[inline]
    fn with_best_probes(prefixes: &[&[u8]], encoding: Encoding) -> Self {
        let mut room = [Column::default(); MOST_COLUMNS];
        let columns: &mut [Column] = rate_columns(prefixes, encoding, &mut room);
        columns.sort_unstable_by_key(|column: &Column| (column.passing.to_bits(), column.offset));
        let probes: usize = columns.len().min(PROBES);
        let mut offsets: [u8; PROBES] = [0; PROBES];
        offsets.iter_mut().zip(&*columns).for_each(|(offset, column)| *offset = column.offset);
        // Near the end of a chunk only a probe at offset 0 says anything, so one must be there.
        if !offsets.contains(&0) {
            offsets[PROBES - 1] = 0;
        }
        Self { probes, ..Self::new(offsets, encoding.width) }
    }
}

/// Returns the columns that the probes are chosen from, at the front of `room`.
#[inline]
fn rate_columns<'r>(
    prefixes: &[&[u8]],
    encoding: Encoding,
    room: &'r mut [Column],
) -> &'r mut [Column] {
    let (mut count, mut shared): (usize, usize) = (0, 0);
    while count < room.len().min(shared + OWN_COLUMNS) {
        // Only the first two bytes of a wide symbol are columns. Most processors keep its low bytes
        // there, which tell the most.
        let offset: usize =
            if encoding.width == 1 { count } else { count / 2 * encoding.width + count % 2 };
        let Some((mut column, is_shared)) = rate_column(prefixes, offset, encoding) else { break };
        // Columns that have the same bytes, as in a run of spaces, tend to pass together.
        if room[..count].iter().any(|earlier: &Column| earlier.hash == column.hash) {
            column.passing += MOST_RATED as f32;
        }
        room[count] = column;
        shared += usize::from(is_shared && shared == count);
        count += 1;
    }
    &mut room[..count]
}

/// Returns the column at `offset` and whether all prefixes agree in it, unless it is empty or out of reach.
#[inline]
fn rate_column(prefixes: &[&[u8]], offset: usize, encoding: Encoding) -> Option<(Column, bool)> {
    let mut column = Column { offset: offset as u8, ..Column::default() };
    let (mut rated, mut ended, mut is_shared): (usize, usize, bool) = (0, 0, true);
    for prefix in some_of(prefixes, MOST_RATED) {
        let byte: Option<&u8> = prefix.get(offset);
        column.passing += byte.map_or(1.0, |_| share_at(prefix, offset, encoding));
        column.hash = column.hash.wrapping_mul(31).wrapping_add(byte.copied().unwrap_or(0).into());
        is_shared &= byte == prefixes[0].get(offset);
        (rated, ended) = (rated + 1, ended + usize::from(byte.is_none()));
    }
    if ended > 0 {
        // A prefix that has ended lets every start pass for the others in its bucket too.
        column.passing += ((rated - 1) / BUCKETS) as f32;
    }
    (ended < rated && offset < LANES).then_some((column, is_shared))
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

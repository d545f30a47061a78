//! Divides the prefixes among the buckets, and chooses the probes. A poor choice costs only time.
//!
//! A *column* is the bytes that the prefixes have at one offset. Each column gets a *score*, which
//! estimates how many starts would pass a probe at that offset. The columns with the lowest scores
//! become the probes.
//!
//! ```text
//! offset     0 1 2 3
//! prefixes   e q u a
//!            t z a
//! ```
//!
//! Here column 1 makes the best probe, because `q` and `z` are rare. Column 3 makes the worst,
//! because `tza` has ended there, so its bucket must allow every byte.

use super::{BUCKETS, Buckets, PROBES};
use crate::set::prefilter::prefixes::{Encoding, spread_subset};
use crate::symbol::CASE_BIT;
use crate::symbol::rarity::{COMMONNESS, commonness};
use crate::vector::LANES;

/// The probes are chosen from the leading columns in which all prefixes agree, and from this many
/// columns after those. More columns might offer better probes, but take longer to rate.
const COLUMNS_AFTER_SHARED: usize = 8;

/// The maximum number of columns that are rated, including the columns in which all prefixes agree.
const MAX_COLUMNS: usize = 32;

/// The maximum number of prefixes that are sorted, to put similar prefixes into the same bucket.
/// With more prefixes, a bucket allows nearly every byte that any prefix has, so the time to sort
/// them would be wasted.
const MAX_SORTED_PREFIXES: usize = 128;

/// The maximum number of prefixes by which a column is rated. More prefixes would give a better
/// estimate, but take longer.
const MAX_RATED_PREFIXES: usize = 32;

/// The amount that is added to the score of a column that has the same bytes as an earlier column.
/// Such columns tend to pass together, as in a row of spaces. The amount is as if every start
/// passed for every rated prefix.
const DUPLICATE_PENALTY: f32 = MAX_RATED_PREFIXES as f32;

/// The multiplier of the polynomial hash of a column's bytes.
const HASH_MULTIPLIER: u32 = 31;

/// The assumed share of a text's bytes that equal a given lead byte of UTF-8. The same lead byte is
/// in nearly every character of its script.
const SHARE_OF_LEAD_BYTE: f32 = 0.5;

/// The assumed share of wide symbols whose second byte is zero. Most wide symbols are small numbers.
const SHARE_OF_ZERO_SECOND_BYTE: f32 = 0.7;

/// An offset that may become a probe.
#[derive(Clone, Copy, Default)]
struct Column {
    /// The offset from the front of a prefix.
    offset: u8,
    /// The estimated share of starts that pass for a prefix, summed over the rated prefixes, plus
    /// any penalties. A lower score makes a better probe.
    score: f32,
    /// A hash of the column's bytes, by which equal columns are recognized.
    hash: u32,
}

/// The result of [`rate_column`].
struct Rating {
    /// The column, with its score.
    column: Column,
    /// Whether all rated prefixes have the same byte in the column.
    is_shared: bool,
}

impl Buckets {
    /// Builds the buckets for `prefixes`, which it may reorder.
    ///
    /// Similar prefixes share a bucket, and the probes are at the offsets where the fewest starts
    /// should pass. There is always a probe at offset 0.
    #[inline]
    pub(in crate::set::prefilter) fn choose(prefixes: &mut [&[u8]], encoding: Encoding) -> Self {
        if (BUCKETS + 1..=MAX_SORTED_PREFIXES).contains(&prefixes.len()) {
            prefixes
                .sort_unstable_by_key(|&prefix: &&[u8]| (length_class(prefix, encoding), prefix));
        }
        let mut buckets: Self = Self::with_best_probes(prefixes, encoding);
        buckets.fill_tables(prefixes, encoding);
        buckets
    }

    /// Chooses the probes for `prefixes`, and returns buckets that allow nothing yet.
    #[inline]
    fn with_best_probes(prefixes: &[&[u8]], encoding: Encoding) -> Self {
        let mut buffer: [Column; MAX_COLUMNS] = [Column::default(); MAX_COLUMNS];
        let columns: &mut [Column] = rate_columns(prefixes, encoding, &mut buffer);
        // No score is negative, so the bits of the scores are in the same order as the scores.
        columns.sort_unstable_by_key(|column: &Column| (column.score.to_bits(), column.offset));
        let useful_probes: usize = columns.len().min(PROBES);
        let mut offsets: [u8; PROBES] = [0; PROBES];
        offsets
            .iter_mut()
            .zip(&*columns)
            .for_each(|(offset, column): (&mut u8, &Column)| *offset = column.offset);
        // Only a probe at offset 0 can rule out the last start of an open text.
        if !offsets.contains(&0) {
            offsets[PROBES - 1] = 0;
        }
        Self { useful_probes, ..Self::new(offsets, encoding.width) }
    }

    /// Makes the bucket of each prefix allow the prefix's byte at each probe.
    #[inline(always)] // This function is a step of `choose`, its only caller.
    fn fill_tables(&mut self, prefixes: &[&[u8]], encoding: Encoding) {
        for (classes, offset) in self.classes.iter_mut().zip(self.offsets) {
            // The buckets that have a prefix which ends before this probe.
            let mut ended_buckets: u8 = 0;
            for (index, prefix) in prefixes.iter().enumerate() {
                let bucket_bit: u8 = 1 << bucket_of(prefix, index, prefixes.len(), encoding);
                match prefix.get(usize::from(offset)) {
                    Some(&byte) => classes.add(byte, bucket_bit),
                    None => ended_buckets |= bucket_bit,
                }
            }
            classes.add_every_byte(ended_buckets);
            if encoding.folds {
                classes.ignore_bit(CASE_BIT);
            }
        }
    }
}

/// Returns the number of symbols in `prefix`, but at most [`PROBES`].
///
/// A probe past the end of a prefix rules out nothing for the prefix's whole bucket. So the
/// prefixes are grouped by this number, which keeps the short ones together in few buckets.
#[inline(always)] // This function is part of loops over the prefixes.
fn length_class(prefix: &[u8], encoding: Encoding) -> usize {
    // The width is a power of two, so the shift divides by it.
    PROBES.min(prefix.len() >> encoding.width.ilog2())
}

/// Returns the bucket of `prefix`, which is number `index` of `count` prefixes.
#[inline(always)] // This function is part of a loop over the prefixes.
fn bucket_of(prefix: &[u8], index: usize, count: usize, encoding: Encoding) -> usize {
    match count {
        // Each prefix has a bucket to itself.
        ..=BUCKETS => index,
        // The prefixes are sorted, and each bucket takes an equal part of the list.
        _ if count <= MAX_SORTED_PREFIXES => index * BUCKETS / count,
        _ => length_class(prefix, encoding),
    }
}

/// Rates the columns from which the probes are chosen, and returns them as the front of `buffer`.
#[inline]
fn rate_columns<'b>(
    prefixes: &[&[u8]],
    encoding: Encoding,
    buffer: &'b mut [Column],
) -> &'b mut [Column] {
    let mut count: usize = 0;
    // The number of leading columns in which all rated prefixes agree.
    let mut leading_shared: usize = 0;
    while count < buffer.len().min(leading_shared + COLUMNS_AFTER_SHARED) {
        // Only the first two bytes of a wide symbol are columns. Most processors keep a number's
        // low bytes there, and those bytes vary the most.
        let offset: usize =
            if encoding.width == 1 { count } else { count / 2 * encoding.width + count % 2 };
        let Some(Rating { mut column, is_shared }) = rate_column(prefixes, offset, encoding) else {
            break;
        };
        if buffer[..count].iter().any(|earlier: &Column| earlier.hash == column.hash) {
            column.score += DUPLICATE_PENALTY;
        }
        buffer[count] = column;
        leading_shared += usize::from(is_shared && leading_shared == count);
        count += 1;
    }
    &mut buffer[..count]
}

/// Rates the column at `offset`. Returns `None` if all rated prefixes end before the offset, or if
/// the offset is too large for a probe.
#[inline]
fn rate_column(prefixes: &[&[u8]], offset: usize, encoding: Encoding) -> Option<Rating> {
    let mut column: Column = Column { offset: offset as u8, ..Column::default() };
    let mut rated: usize = 0;
    // The number of rated prefixes that end before the offset. Every start passes for those.
    let mut ended: usize = 0;
    let mut is_shared: bool = true;
    for prefix in spread_subset(prefixes, MAX_RATED_PREFIXES) {
        let byte: Option<&u8> = prefix.get(offset);
        column.score += byte.map_or(1.0, |_| share_at(prefix, offset, encoding));
        let hashed_byte: u32 = byte.copied().unwrap_or(0).into();
        column.hash = column.hash.wrapping_mul(HASH_MULTIPLIER).wrapping_add(hashed_byte);
        is_shared &= byte == prefixes[0].get(offset);
        rated += 1;
        ended += usize::from(byte.is_none());
    }
    if ended > 0 {
        // A prefix that has ended lets every start pass for the other prefixes in its bucket too.
        let others_in_bucket: usize = (rated - 1) / BUCKETS;
        column.score += others_in_bucket as f32;
    }
    (ended < rated && offset < LANES).then_some(Rating { column, is_shared })
}

/// Estimates the share of a text's bytes that equal a byte with this rank of [`commonness`].
///
/// The curve falls from 17% for the most common byte to 6% ten ranks lower, and approaches 0.3% for
/// the rarest bytes.
#[inline]
const fn share_of_rank(rank: u8) -> f32 {
    let rarity: f32 = (u8::MAX - rank) as f32;
    0.003 + 8.0 / (48.0 + rarity * rarity)
}

/// The estimated share of a text's bytes that equal each byte.
static SHARE_OF_BYTE: [f32; 256] = {
    let mut shares: [f32; 256] = [0.0; 256];
    let mut byte: usize = 0;
    while byte < 256 {
        // These bytes lead the characters that take two or three bytes in UTF-8.
        let is_lead_byte: bool = matches!(byte, 0xc2..0xf0);
        shares[byte] =
            if is_lead_byte { SHARE_OF_LEAD_BYTE } else { share_of_rank(COMMONNESS[byte]) };
        byte += 1;
    }
    shares
};

/// Estimates the share of a haystack's starts that agree with `prefix` at `offset`.
#[inline]
fn share_at(prefix: &[u8], offset: usize, encoding: Encoding) -> f32 {
    let share_of_byte = |byte: u8| SHARE_OF_BYTE[usize::from(byte)];
    let byte: u8 = prefix[offset];
    match encoding.width {
        1 if encoding.folds => share_of_byte(byte) + share_of_byte(encoding.other_case(byte)),
        1 => share_of_byte(byte),
        _ if byte == 0 && offset % 2 == 1 => SHARE_OF_ZERO_SECOND_BYTE,
        width => share_of_rank(commonness(prefix, offset, width)),
    }
}

//! Chooses Teddy's probes, wherever in the prefixes they lie. A poor choice costs only time.
//!
//! A *column* is the bytes that the prefixes have at one offset. For each bucket, a column gets a
//! *share*: an estimate of how many of the text's starts would pass a probe there. The choice is
//! greedy. Each probe is the column that rules out the most of what the earlier probes let pass.
//!
//! ```text
//! offset     0 1 2 3 4 5 6
//! bucket 0   - - - - - - x
//! bucket 1   - - - y
//! ```
//!
//! Here column 0 is the first probe. A byte that recurs in a needle is likely to fill the haystack
//! too, so a further probe on a dash is taken to rule out nothing. That leaves column 3 for bucket
//! 1, and column 6 for bucket 0, however long the runs are.

use alloc::vec::Vec;
use core::mem::replace;

use super::prefixes::{Encoding, common_front, spread_indices};
use super::teddy::{BUCKETS, PROBES};
use crate::symbol::rarity::{COMMONNESS, commonness};

/// The maximum number of prefixes by which a column is rated. More prefixes would give a better
/// estimate, but take longer.
const MAX_RATED_PREFIXES: usize = 32;

/// A column is *near* if it lies in this many symbols at the front.
const NEAR_SYMBOLS: usize = 8;

/// The worth of a column that is not near, beside a near column that rules out as much. A far probe
/// cannot test the last starts of a partial text, so it is chosen only if it is clearly better.
const WORTH_OF_FAR_COLUMN: f32 = 0.9;

/// The assumed share of starts that pass a probe on the same bytes as an earlier probe.
const SHARE_OF_REPEAT: f32 = 0.95;

/// The last symbols of the shortest prefix never count as a part of the common front. So even a
/// single prefix gets probes at its end, where the lines of a log differ.
const SYMBOLS_AFTER_FRONT: usize = 2;

/// After this many probes in the common front, the other columns there count for half. A text that
/// has some of that front, such as a log's time stamp, tends to have all of it.
const MAX_PROBES_IN_FRONT: usize = 2;

/// The assumed share of a text's bytes that equal a given lead byte of UTF-8. The same lead byte is
/// in nearly every character of its script.
const SHARE_OF_LEAD_BYTE: f32 = 0.5;

/// The assumed share of wide symbols that have a zero at a given byte after their first. Most wide
/// symbols are small numbers.
const SHARE_OF_HIGH_ZERO: f32 = 0.7;

/// The assumed share of wide symbols that have a byte in which all of the needles' symbols agree,
/// such as the network of an address.
const SHARE_OF_CONSTANT_BYTE: f32 = 0.9;

/// The offsets that Teddy tests.
pub(crate) struct TeddyProbes {
    /// The offsets, with the best first. One of them is 0.
    pub(super) offsets: [usize; PROBES],
    /// The number of offsets that are worth testing. The others are 0.
    pub(super) useful: usize,
}

/// An offset that may become a probe.
struct PrefixColumn {
    offset: usize,
    /// For each bucket, the estimated share of starts that pass a probe at the offset.
    shares: [f32; BUCKETS],
    /// For each bucket, a hash of its bytes at the offset, by which equal columns are recognized.
    hashes: [u32; BUCKETS],
}

impl PrefixColumn {
    /// Returns how many starts a probe at this column rules out, given the share that is `passing`
    /// for each bucket.
    #[inline(always)] // This function is the body of a loop over the columns.
    fn ruled_out(&self, passing: &[f32; BUCKETS]) -> f32 {
        let of_bucket = |bucket: usize| passing[bucket] * (1.0 - self.shares[bucket]);
        // Summing the halves lane by lane lets the compiler use vectors.
        let [a, b, c, d] = core::array::from_fn(|bucket| of_bucket(bucket) + of_bucket(bucket + 4));
        (a + c) + (b + d)
    }

    /// Raises the share of each bucket for which a probe with these `hashes` tests the same bytes.
    #[inline(always)] // This function is the body of a loop over the columns.
    fn discount_repeats(&mut self, hashes: &[u32; BUCKETS]) {
        for (bucket, share) in self.shares.iter_mut().enumerate() {
            let floor = if self.hashes[bucket] == hashes[bucket] { SHARE_OF_REPEAT } else { 0.0 };
            *share = if *share < floor { floor } else { *share };
        }
    }
}

/// Chooses the probes for `prefixes`, of which each is in its entry of `buckets`.
#[inline]
pub(crate) fn choose_probes(prefixes: &[&[u8]], buckets: &[u8], encoding: Encoding) -> TeddyProbes {
    let front = common_front(prefixes, encoding, SYMBOLS_AFTER_FRONT * encoding.width);
    let near_end = NEAR_SYMBOLS * encoding.width;
    let shortest = shortest_of_each_bucket(prefixes, buckets);
    let mut columns = list_columns(&shortest, front, near_end);
    rate_columns(&mut columns, prefixes, buckets, &shortest, encoding);

    let mut probes = TeddyProbes { offsets: [0; PROBES], useful: columns.len().min(PROBES) };
    // For each bucket, the estimated share of starts that pass the probes so far.
    let mut passing = [1.0; BUCKETS];
    let mut probes_in_front = 0;
    for offset in &mut probes.offsets[..probes.useful] {
        let (mut best, mut best_worth) = (0, 0.0);
        for (index, column) in columns.iter().enumerate() {
            let weight = match column.offset {
                offset if offset < front && probes_in_front >= MAX_PROBES_IN_FRONT => 0.5,
                offset if offset < near_end => 1.0,
                _ => WORTH_OF_FAR_COLUMN,
            };
            let worth = weight * column.ruled_out(&passing);
            if worth > best_worth {
                (best, best_worth) = (index, worth);
            }
        }
        let chosen = columns.swap_remove(best);
        *offset = chosen.offset;
        probes_in_front += usize::from(chosen.offset < front);
        passing = core::array::from_fn(|bucket| passing[bucket] * chosen.shares[bucket]);
        columns.iter_mut().for_each(|column| column.discount_repeats(&chosen.hashes));
    }
    // Only a probe at offset 0 can rule out the last start of a partial text.
    if !probes.offsets.contains(&0) {
        probes.offsets[PROBES - 1] = 0;
    }
    probes
}

/// Returns the shortest prefix of each bucket, past which the bucket allows every byte. An empty
/// bucket gets an empty prefix, so that no column gains by it.
#[inline]
fn shortest_of_each_bucket<'p>(prefixes: &[&'p [u8]], buckets: &[u8]) -> [&'p [u8]; BUCKETS] {
    let mut shortest: [&[u8]; BUCKETS] = [&[]; BUCKETS];
    for (prefix, &bucket) in prefixes.iter().zip(buckets) {
        let of_bucket = &mut shortest[usize::from(bucket)];
        if of_bucket.is_empty() || prefix.len() < of_bucket.len() {
            *of_bucket = prefix;
        }
    }
    shortest
}

/// Returns the columns that are worth rating, with no shares yet.
///
/// Those are the near columns, and for each bucket the first columns after the common `front` in
/// which its `shortest` prefix has a new byte. So the number of columns is bounded, but their
/// offsets are not.
#[inline]
fn list_columns(shortest: &[&[u8]; BUCKETS], front: usize, near_end: usize) -> Vec<PrefixColumn> {
    let unrated = |offset| PrefixColumn { offset, shares: [0.0; BUCKETS], hashes: [0; BUCKETS] };
    let end = shortest.iter().map(|prefix| prefix.len()).fold(0, usize::max);
    let mut columns = Vec::with_capacity(near_end + PROBES);
    columns.extend((0..end.min(near_end)).map(unrated));
    for prefix in shortest.iter().filter(|prefix| prefix.len() > near_end) {
        let mut is_seen = [false; 256];
        let has_new_byte =
            |&offset: &usize| !replace(&mut is_seen[usize::from(prefix[offset])], true);
        for offset in (front..prefix.len()).filter(has_new_byte).take(PROBES) {
            if offset >= near_end && columns.iter().all(|column| column.offset != offset) {
                columns.push(unrated(offset));
            }
        }
    }
    columns
}

/// Fills in the shares and the hashes of `columns`.
#[inline]
fn rate_columns(
    columns: &mut [PrefixColumn],
    prefixes: &[&[u8]],
    buckets: &[u8],
    shortest: &[&[u8]; BUCKETS],
    encoding: Encoding,
) {
    let varying_bytes = varying_bytes(prefixes, encoding.width);
    for index in spread_indices(prefixes.len(), MAX_RATED_PREFIXES) {
        let bucket = usize::from(buckets[index]);
        let prefix = &prefixes[index][..shortest[bucket].len()];
        for column in columns.iter_mut().filter(|column| column.offset < prefix.len()) {
            let offset = column.offset;
            let is_constant = varying_bytes >> (offset & (encoding.width - 1)) & 1 == 0;
            column.shares[bucket] += if is_constant {
                SHARE_OF_CONSTANT_BYTE
            } else {
                share_at(prefix, offset, encoding)
            };
            column.hashes[bucket] =
                column.hashes[bucket].rotate_left(7) ^ u32::from(prefix[offset]);
        }
    }
    for column in columns {
        for (share, prefix) in column.shares.iter_mut().zip(shortest) {
            *share = if column.offset < prefix.len() && *share < 1.0 { *share } else { 1.0 };
        }
    }
}

/// Returns a mask in which bit `i` is set if the rated symbols of `prefixes` differ in their byte
/// number `i`. A symbol of one byte always counts as varying.
#[inline]
fn varying_bytes(prefixes: &[&[u8]], width: usize) -> u32 {
    if width == 1 {
        return 1;
    }
    let mut varying = 0;
    for index in spread_indices(prefixes.len(), MAX_RATED_PREFIXES) {
        for (offset, &byte) in prefixes[index].iter().enumerate() {
            let place = offset & (width - 1);
            varying |= u32::from(byte != prefixes[0][place]) << place;
        }
    }
    varying
}

/// Estimates the share of a haystack's starts that agree with `prefix` at `offset`.
#[inline]
fn share_at(prefix: &[u8], offset: usize, encoding: Encoding) -> f32 {
    let share_of_byte = |byte: u8| SHARE_OF_BYTE[usize::from(byte)];
    let byte = prefix[offset];
    match encoding.width {
        1 if encoding.folds => share_of_byte(byte) + share_of_byte(encoding.other_case(byte)),
        1 => share_of_byte(byte),
        width if byte == 0 && offset & (width - 1) != 0 => SHARE_OF_HIGH_ZERO,
        width => share_of_rank(commonness(prefix, offset, width)),
    }
}

/// Estimates the share of a text's bytes that equal a byte with this rank of [`commonness`].
///
/// The curve falls from 17% for the most common byte to 6% ten ranks lower, and approaches 0.3% for
/// the rarest bytes.
#[inline]
const fn share_of_rank(rank: u8) -> f32 {
    let rarity = (u8::MAX - rank) as f32;
    0.003 + 8.0 / (48.0 + rarity * rarity)
}

/// The estimated share of a text's bytes that equal each byte.
static SHARE_OF_BYTE: [f32; 256] = {
    let mut shares = [0.0; 256];
    let mut byte = 0;
    while byte < 256 {
        // These bytes lead the characters that take two or three bytes in UTF-8.
        let is_lead_byte = matches!(byte, 0xc2..0xf0);
        shares[byte] =
            if is_lead_byte { SHARE_OF_LEAD_BYTE } else { share_of_rank(COMMONNESS[byte]) };
        byte += 1;
    }
    shares
};

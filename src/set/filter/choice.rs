//! Chooses the buckets and the probes for some heads. A poor choice costs only time.

use super::buckets::{BUCKETS, Buckets, PROBES};
use crate::scan::commonness;
use crate::vector::{Classes, LANES};

/// The probes are chosen from this many offsets: enough to get past an indentation.
const OFFSETS: usize = 32;

/// For each bucket, the share of starts that are expected to pass.
type Shares = [f32; BUCKETS];

/// Puts heads that are alike into one bucket, and probes where the fewest starts should pass.
#[inline]
pub(super) fn buckets(heads: &mut [&[u8]], width: usize, folds: bool) -> Buckets {
    if heads.len() > BUCKETS {
        // A probe past the end of a head says nothing of its bucket, so the short ones go together.
        heads.sort_unstable_by_key(|&head| (head.len().min(PROBES * width), head));
    }
    let count = heads.len().max(BUCKETS);
    let bucket_of = |rank: usize| if count == BUCKETS { rank } else { rank * BUCKETS / count };
    let offsets = probes(heads, bucket_of, width, folds);
    let mut buckets = Buckets::new(offsets, width);
    for (offset, classes) in offsets.into_iter().zip(&mut buckets.classes) {
        let ended = (0..heads.len()).filter(|&rank| heads[rank].len() <= offset.into());
        *classes = Classes::all(ended.fold(0, |buckets, rank| buckets | 1 << bucket_of(rank)));
        for (rank, head) in heads.iter().enumerate() {
            if let Some(&byte) = head.get(usize::from(offset)) {
                classes.add(byte, 1 << bucket_of(rank));
                if folds {
                    classes.add(byte ^ 0x20, 1 << bucket_of(rank));
                }
            }
        }
    }
    buckets
}

/// Each is the offset that does most, given those before it.
#[inline]
fn probes(
    heads: &[&[u8]],
    bucket_of: impl Fn(usize) -> usize,
    width: usize,
    folds: bool,
) -> [u8; PROBES] {
    // Only the two low bytes of a wide symbol tell much.
    let offset = |column: usize| if width == 1 { column } else { column / 2 * width + column % 2 };
    let longest = heads.iter().fold(0, |longest, head| head.len().max(longest));
    let columns = (0..OFFSETS).take_while(|&column| offset(column) < longest).count();
    let (mut shares, mut prints) = ([[0.0; BUCKETS]; OFFSETS], [0_u32; OFFSETS]);
    for column in 0..columns {
        let mut seen = [0_u64; BUCKETS];
        for (rank, head) in heads.iter().enumerate() {
            let (bucket, byte) = (bucket_of(rank) % BUCKETS, head.get(offset(column)).copied());
            let bit = byte.map_or(0, |byte| 1 << (byte % 64));
            let share = match byte {
                None => 1.0,
                _ if seen[bucket] & bit != 0 => 0.0,
                Some(byte) if width == 1 => frequency(
                    commonness(&[if folds { byte.to_ascii_lowercase() } else { byte }], 0, 1),
                    byte,
                ),
                Some(0) if column % 2 == 1 => 0.7,
                Some(_) => frequency(commonness(head, offset(column), width), 0),
            };
            shares[column][bucket] = f32::min(shares[column][bucket] + share, 1.0);
            seen[bucket] |= bit;
            prints[column] = prints[column].wrapping_mul(31).wrapping_add(byte.unwrap_or(0).into());
        }
    }

    let (mut passing, mut penalties): (Shares, [f32; OFFSETS]) = ([1.0; BUCKETS], [0.0; OFFSETS]);
    core::array::from_fn(|_| {
        let mut best = (f32::MAX, 0);
        for column in 0..columns {
            let left: Shares =
                core::array::from_fn(|bucket| passing[bucket] * shares[column][bucket]);
            let [a, b, c, d]: [f32; 4] =
                core::array::from_fn(|bucket| left[bucket] + left[bucket + 4]);
            let cost = (a + c) + (b + d) + penalties[column];
            best = if cost < best.0 { (cost, column) } else { best };
        }
        passing = core::array::from_fn(|bucket| passing[bucket] * shares[best.1][bucket]);
        // Columns that have the same bytes, as in a run of spaces, tend to pass together.
        for column in 0..columns {
            penalties[column] +=
                if prints[column] == prints[best.1] { BUCKETS as f32 } else { 0.0 };
        }
        penalties[best.1] += (2 * PROBES * BUCKETS) as f32;
        offset(best.1) as u8
    })
}

/// A rough share of all bytes for one of `rank` in [`commonness`].
#[inline]
fn frequency(rank: u8, byte: u8) -> f32 {
    let rarity = f32::from(255 - rank);
    // A lead byte of UTF-8 is in nearly each character of its script.
    if matches!(byte, 0xc2..0xf0) { 0.5 } else { 0.003 + 8.0 / (48.0 + rarity * rarity) }
}

/// Whether `buckets` should beat grams that are sampled every `stride` bytes. They are tried on a
/// shuffle of the heads, as a haystack tends to have the alphabet of its needles.
#[inline]
pub(super) fn is_better(buckets: &Buckets, heads: &[&[u8]], width: usize, stride: usize) -> bool {
    const SAMPLE: usize = 1024;
    /// A candidate that fails takes as long as this many samples of the grams.
    const FAILURE_COST: usize = 64;

    let (mut sample, mut state) = ([0; SAMPLE], 1_u32);
    let mut below = |count: usize| {
        state = state.wrapping_mul(0x2c92_77b5).wrapping_add(0xac56_4b05);
        ((state >> 16) as usize * count.min(1 << 15)) >> 16
    };
    // Pairs of bytes keep the characters of most scripts whole.
    let unit = width.max(2);
    for piece in sample.chunks_exact_mut(unit) {
        let head = heads[below(heads.len())];
        let from = below(head.len() >> unit.trailing_zeros()) * unit;
        // Where a head has one byte, the other stays 0.
        piece.iter_mut().zip(&head[from..]).for_each(|(to, &byte)| *to = byte);
    }
    let in_block = |start: usize| buckets.sift_block(&sample[start..], false).count_ones() as usize;
    (0..SAMPLE).step_by(LANES).map(in_block).sum::<usize>() * FAILURE_COST * stride <= SAMPLE
}

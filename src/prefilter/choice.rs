//! Chooses the buckets and the probes for some heads. A poor choice costs only time.

use core::hint::select_unpredictable;

use super::buckets::{BUCKETS, Buckets, PROBES};
use crate::query::rarity::commonness;
use crate::symbol::MIXERS;
use crate::vector::{Classes, LANES};

/// The probes are chosen from the offsets at which all heads agree and a few more, up to a most.
const OWN_OFFSETS: usize = 10;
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
    let is_shared = |&at: &usize| heads.iter().all(|head| head.get(at) == heads[0].get(at));
    let shared = (0..OFFSETS).take_while(|&column| is_shared(&offset(column))).count();
    let columns = (0..OFFSETS.min(shared + OWN_OFFSETS))
        .take_while(|&column| offset(column) < longest.min(LANES))
        .count();
    let (mut shares, mut prints) = ([[0.0; BUCKETS]; OFFSETS], [0_u32; OFFSETS]);
    for column in 0..columns {
        let mut seen = [0_u64; BUCKETS];
        for (rank, head) in heads.iter().enumerate() {
            let (bucket, byte) = (bucket_of(rank) % BUCKETS, head.get(offset(column)).copied());
            let bit = byte.map_or(0, |byte| 1 << (byte % 64));
            let share = match byte {
                None => 1.0,
                _ if seen[bucket] & bit != 0 => 0.0,
                Some(byte) if width == 1 && folds => of_byte(byte) + of_byte(byte ^ 0x20),
                Some(byte) if width == 1 => of_byte(byte),
                Some(0) if column % 2 == 1 => 0.7,
                Some(_) => frequency(commonness(head, offset(column), width)),
            };
            shares[column][bucket] = f32::min(shares[column][bucket] + share, 1.0);
            seen[bucket] |= bit;
            prints[column] = prints[column].wrapping_mul(31).wrapping_add(byte.unwrap_or(0).into());
        }
    }

    let (mut passing, mut penalties): (Shares, [f32; OFFSETS]) = ([1.0; BUCKETS], [0.0; OFFSETS]);
    let mut probes = [0; PROBES];
    for place in 0..PROBES {
        // Near the end of a chunk only a probe at offset 0 says anything, so one is there.
        if place == PROBES - 1 && !probes[..place].contains(&0) {
            break;
        }
        let mut best = (f32::MAX, 0);
        for column in 0..columns {
            let left = |bucket: usize| passing[bucket] * shares[column][bucket];
            let pair = |bucket: usize| left(bucket) + left(bucket + 4);
            let cost = (pair(0) + pair(2)) + (pair(1) + pair(3)) + penalties[column];
            best = select_unpredictable(cost < best.0, (cost, column), best);
        }
        let column = best.1;
        passing.iter_mut().zip(shares[column]).for_each(|(passing, share)| *passing *= share);
        // Columns that have the same bytes, as in a run of spaces, tend to pass together.
        for (penalty, &print) in penalties.iter_mut().zip(&prints) {
            *penalty += if print == prints[column] { BUCKETS as f32 } else { 0.0 };
        }
        penalties[column] += (2 * PROBES * BUCKETS) as f32;
        probes[place] = offset(column) as u8;
    }
    probes
}

/// A rough share of all bytes for one of `rank` in [`commonness`].
#[inline]
fn frequency(rank: u8) -> f32 {
    let rarity = f32::from(255 - rank);
    0.003 + 8.0 / (48.0 + rarity * rarity)
}

#[inline]
fn of_byte(byte: u8) -> f32 {
    // A lead byte of UTF-8 is in nearly each character of its script.
    if matches!(byte, 0xc2..0xf0) { 0.5 } else { frequency(commonness(&[byte], 0, 1)) }
}

/// Whether `buckets` should beat grams that are sampled every `stride` bytes. They are tried on a
/// shuffle of the heads, as a haystack tends to have the alphabet of its needles.
#[inline]
pub(super) fn is_better(buckets: &Buckets, heads: &[&[u8]], width: usize, stride: usize) -> bool {
    const SAMPLE: usize = 512;
    /// A candidate that fails takes as long as this many samples of the grams.
    const FAILURE_COST: usize = 24;

    // Each byte keeps its place in its symbol, or in a pair as most scripts have them.
    let (unit, mut pool, mut filled) = (width.max(2), [0; 256], 0);
    for head in heads.iter().step_by(heads.len() / 32 + 1).cycle() {
        let len = head.len().min(OFFSETS).min(pool.len() - filled);
        pool[filled..filled + len].copy_from_slice(&head[..len]);
        filled += len.next_multiple_of(unit);
        if filled >= pool.len() {
            break;
        }
    }
    let sample: [u8; SAMPLE + LANES] = core::array::from_fn(|at| {
        let random = ((at * at) as u64).wrapping_mul(MIXERS[0]) >> 56;
        pool[(random as usize & !(unit - 1) | at & (unit - 1)) % 256]
    });
    let in_block =
        |start: usize| buckets.sift(&sample[start..], LANES, false).mask.count_ones() as usize;
    (0..SAMPLE).step_by(LANES).map(in_block).sum::<usize>() * FAILURE_COST * stride <= SAMPLE
}

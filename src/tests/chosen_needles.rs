//! Needles that were chosen against the hash cost a set at most a factor of log k.

use std::cell::Cell;
use std::sync::LazyLock;

use rand::seq::SliceRandom;

use super::support::{sets, words};
use crate::instrument::work_of;
use crate::symbol::{HASH_BITS, MIXERS, hash_of};
use crate::{ByKey, Equivalence, FinderSet, MatchKind};

/// The first few lie either side of the length at which a lookup starts to bisect.
const COUNTS: [usize; 6] = [17, 18, 19, 20, 250, 16_000];

/// Returns the odd number whose product with `odd` wraps round to 1, by Newton's method.
fn inverse(odd: u64) -> u64 {
    (0..5)
        .fold(odd, |guess: u64, _| guess.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(guess))))
}

/// Returns `count` distinct values that share one digest, by running the hash backwards.
fn with_one_digest(count: usize) -> Vec<u64> {
    let undo_round = |word: u64, mixer: u64| {
        let folded = word.wrapping_mul(inverse(mixer));
        folded ^ folded >> 32
    };
    let undo_hash = |dropped_bits: u64| {
        let mixed = 12_345 << (64 - HASH_BITS) | dropped_bits;
        undo_round(undo_round(mixed, MIXERS[1]), MIXERS[0])
    };
    let values: Vec<u64> = (0..count as u64).map(undo_hash).collect();
    assert!(values.iter().all(|&value| hash_of(value.into()) == 12_345), "the hash has changed");
    values
}

/// Returns the first `count` of `symbols` in the order of their digests.
fn with_least_digests<T: Copy + Into<u128>>(
    symbols: impl Iterator<Item = T>,
    count: usize,
) -> Vec<T> {
    let mut symbols: Vec<T> = symbols.collect();
    symbols.sort_by_cached_key(|&symbol| hash_of(symbol.into()));
    symbols[..count].to_vec()
}

/// The work of a set, for each symbol of its needles and for each of the haystack.
#[derive(Debug)]
struct Work {
    building: usize,
    searching: usize,
}

/// Takes twice `count` of `symbols`, makes needles of one half, and checks a search of them all.
/// `prefix` stands before each symbol, to put the crowded node below the root.
fn measure<T: Copy, E: Equivalence<T>>(
    prefix: &[T],
    symbols: &[T],
    count: usize,
    prepare: fn(&[Vec<T>]) -> FinderSet<'_, T, E>,
) -> Work {
    let mut all: Vec<Vec<T>> =
        symbols[..2 * count].iter().map(|&symbol| [prefix, &[symbol]].concat()).collect();
    all.shuffle(&mut words::seeded(1));
    // With the copies, the fixed costs of a small set do not show, and equal needles are tested too.
    let (copies, len) = (2.max(2000 / count), prefix.len() + 1);
    let needles: Vec<Vec<T>> = all[..count].iter().cycle().take(copies * count).cloned().collect();
    let haystack: Vec<T> = all.concat().repeat(copies);

    let (set, building) = work_of(|| prepare(&needles).with_match_kind(MatchKind::Earliest));
    let (found, searching) = work_of(|| Vec::from_iter(set.find_iter(&haystack).map(sets::found)));
    let expected = (0..needles.len()).map(|place: usize| {
        let (copy, needle) = (place / count, place % count);
        let start = (2 * count * copy + needle) * len;
        (needle, start..start + len)
    });
    assert!(found.into_iter().eq(expected));
    assert!(building >= needles.len() && searching >= needles.len(), "the work is not counted");
    Work {
        building: building.div_ceil(needles.len() * len),
        searching: searching.div_ceil(haystack.len()),
    }
}

type Key = fn(&u64) -> u64;

fn by_key(needles: &[Vec<u64>]) -> FinderSet<'_, u64, ByKey<Key>> {
    FinderSet::by_key(needles, |&value: &u64| value)
}

/// Checks each of [`COUNTS`]. The last of `symbols` serves as a prefix.
fn check_logarithmic<T: Copy, E: Equivalence<T>>(
    symbols: &[T],
    prepare: fn(&[Vec<T>]) -> FinderSet<'_, T, E>,
) {
    for count in COUNTS {
        for prefix in [&[], &symbols[symbols.len() - 1..]] {
            let work = measure(prefix, symbols, count, prepare);
            // The prefilter counts each byte at up to six probes, and a lookup counts each step.
            let most = 6 * size_of::<T>() + 22 + count.ilog2() as usize;
            assert!(work.building <= 10 && work.searching <= most, "{work:?} for {count} needles");
        }
    }
}

const SYMBOLS: usize = 2 * COUNTS[COUNTS.len() - 1] + 1;

#[test]
fn ids_with_the_least_digests() {
    check_logarithmic(&with_least_digests(0..128_000_u32, SYMBOLS), |ids| FinderSet::new(ids));
}

/// Here the crowded row runs past the table's last slot.
#[test]
fn ids_with_the_greatest_digests() {
    let mut ids = with_least_digests(0..128_000_u32, 128_000);
    ids.reverse();
    check_logarithmic(&ids, |ids| FinderSet::new(ids));
}

/// Here a lookup bisects across gaps, and across other crowded rows.
#[test]
fn crowded_rows_among_ordinary_ids() {
    let is_crowded = |id: u32| hash_of(id.into()) >> (HASH_BITS - 8) & 31 == 0;
    let ids: Vec<u32> = (0..700_000).filter(|&id| is_crowded(id) || id % 50 == 0).collect();
    check_logarithmic(&ids, |ids| FinderSet::new(ids));
}

#[test]
fn values_that_share_a_digest() {
    let values = with_one_digest(SYMBOLS);
    check_logarithmic(&values, |values| FinderSet::new(values));
    check_logarithmic(&values, by_key);
}

#[test]
fn wide_values_that_share_a_digest_and_their_highest_bits() {
    // The hash first mixes the high half into the low one, so the low half can cancel it.
    let cancelled = |high: u64| {
        let low = high.wrapping_mul(MIXERS[1]).rotate_left(32) ^ 7;
        u128::from(high) << 64 | u128::from(low)
    };
    let values: Vec<u128> = (0..SYMBOLS as u64).map(cancelled).collect();
    assert!(values.iter().all(|&value| hash_of(value) == hash_of(7)), "the hash has changed");
    check_logarithmic(&values, |values| FinderSet::new(values));
}

#[test]
fn characters_with_the_least_digests_ignoring_case() {
    let characters = with_least_digests('\u{80}'..'\u{20000}', SYMBOLS);
    check_logarithmic(&characters, |characters| FinderSet::ignore_ascii_case(characters));
}

/// A key gets no prefilter, so all the work is that of the trie.
#[test]
fn ordinary_ids_take_a_few_steps() {
    for gap in [1, 3, 1000, 1 << 16, 1 << 31, 1 << 32, 125 << 37] {
        let ids: Vec<u64> = (0..SYMBOLS as u64).map(|id| id * gap).collect();
        let work = measure(&[], &ids, 16_000, by_key);
        assert!(work.building <= 2 && work.searching <= 3, "{work:?} for ids {gap} apart");
    }
}

#[test]
fn a_key_that_changes_its_answer_causes_no_panic() {
    thread_local! {
        static CALLS: Cell<usize> = const { Cell::new(0) };
    }
    static KEYS: LazyLock<Vec<u64>> = LazyLock::new(|| with_one_digest(301));

    let fickle: Key = |_| KEYS[(CALLS.replace(CALLS.get() + 1) % 1000).pow(2) % KEYS.len()];
    let (needles, haystack) = (vec![vec![0; 3]; 500], [0; 2000]);
    let set = FinderSet::by_key(&needles[..], fickle);
    let ends: Vec<usize> = set.find_overlapping_iter(&haystack).map(|found| found.end()).collect();
    assert!(CALLS.get() > haystack.len() && ends.iter().all(|&end| end <= haystack.len()));
}

//! Checks that needles which were chosen to collide slow a set down by at most a factor of log k.
//!
//! A trie node finds its child for a wide symbol in a hash table. The hash function is fixed, so
//! anyone can choose symbols whose hashes are equal or close. Their children then fill one long
//! *row* of adjacent slots, and the table is *crowded*. A lookup must bisect such a row instead of
//! trying each slot. These tests build crowded tables in several ways, and count the work.

use std::cell::Cell;
use std::sync::LazyLock;

use rand::seq::SliceRandom;

use super::support::{sets, words};
use crate::instrument::work_of;
use crate::symbol::{HASH_BITS, MIXERS, hash_of};
use crate::{ByKey, Equivalence, FinderSet, MatchKind};

/// The numbers of distinct needles to test. The first four lie on both sides of the row length at
/// which a lookup starts to bisect.
const COUNTS: [usize; 6] = [17, 18, 19, 20, 250, 16_000];

/// The number of symbols that [`check_logarithmic`] needs: for the largest count, the symbols of
/// the needles, as many symbols that are in no needle, and one symbol to serve as a prefix.
const SYMBOLS: usize = 2 * COUNTS[COUNTS.len() - 1] + 1;

/// Returns the odd number whose product with `odd` wraps round to 1, by Newton's method.
fn inverse(odd: u64) -> u64 {
    (0..5).fold(odd, |guess, _| guess.wrapping_mul(2_u64.wrapping_sub(odd.wrapping_mul(guess))))
}

/// Returns `count` distinct values that share one hash, by running the hash backwards.
fn with_one_hash(count: usize) -> Vec<u64> {
    let undo_round = |value: u64, mixer: u64| {
        let folded = value.wrapping_mul(inverse(mixer));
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

/// Returns the `count` symbols that have the smallest hashes, in the order of their hashes.
fn with_smallest_hashes<T: Copy + Into<u128>>(
    symbols: impl Iterator<Item = T>,
    count: usize,
) -> Vec<T> {
    let mut symbols: Vec<T> = symbols.collect();
    symbols.sort_by_cached_key(|&symbol| hash_of(symbol.into()));
    symbols[..count].to_vec()
}

/// The work that a set has done for each symbol, rounded up.
#[derive(Debug)]
struct Work {
    /// The work of building the set, for each symbol of the needles.
    building: usize,
    /// The work of finding all matches, for each symbol of the haystack.
    searching: usize,
}

/// Builds a set with `prepare`, checks its matches in a haystack, and returns the work of both.
///
/// The haystack has the first `2 * count` of `symbols`, shuffled, and half of them are needles. So
/// half of the lookups succeed and half fail. Each symbol is preceded by `prefix`, and a prefix
/// that is not empty puts the crowded table below the root of the trie.
fn measure<T: Copy, E: Equivalence<T>>(
    prefix: &[T],
    symbols: &[T],
    count: usize,
    prepare: fn(&[Vec<T>]) -> FinderSet<'_, T, E>,
) -> Work {
    let mut all: Vec<Vec<T>> =
        symbols[..2 * count].iter().map(|&symbol| [prefix, &[symbol]].concat()).collect();
    all.shuffle(&mut words::seeded(1));
    // Repeating the needles and the haystack hides the fixed costs of a small set, and also tests
    // needles that are equal.
    let copies = 2.max(2000 / count);
    let len = prefix.len() + 1;
    let needles: Vec<Vec<T>> = all[..count].iter().cycle().take(copies * count).cloned().collect();
    let haystack = all.concat().repeat(copies);

    let (set, building) = work_of(|| prepare(&needles).with_match_kind(MatchKind::Earliest));
    let (found, searching) = work_of(|| Vec::from_iter(set.find_iter(&haystack).map(sets::found)));
    let expected = (0..needles.len()).map(|place| {
        let copy = place / count;
        let needle = place % count;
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

/// The type of all keys in this file. Each closure type would compile another copy of the set.
type Key = fn(&u64) -> u64;

/// Builds a set that compares by a primitive key, which is the symbol itself.
fn by_key(needles: &[Vec<u64>]) -> FinderSet<'_, u64, ByKey<Key>> {
    FinderSet::by_key(needles, |&value: &u64| value)
}

/// Checks that the work for each symbol is constant while building, and logarithmic while
/// searching. Each of [`COUNTS`] is tried without a prefix, and with the last of `symbols` as the
/// prefix.
fn check_logarithmic<T: Copy, E: Equivalence<T>>(
    symbols: &[T],
    prepare: fn(&[Vec<T>]) -> FinderSet<'_, T, E>,
) {
    for count in COUNTS {
        for prefix in [&[], &symbols[symbols.len() - 1..]] {
            let work = measure(prefix, symbols, count, prepare);
            // The prefilter counts each byte at up to six probes, and a lookup counts each step.
            let max_work = 6 * size_of::<T>() + 22 + count.ilog2() as usize;
            assert!(
                work.building <= 10 && work.searching <= max_work,
                "{work:?} for {count} needles"
            );
        }
    }
}

/// The smallest hashes all have their slots at the start of the table, so they form one long row.
#[test]
fn ids_with_the_smallest_hashes() {
    check_logarithmic(&with_smallest_hashes(0..128_000_u32, SYMBOLS), |ids| FinderSet::new(ids));
}

/// The largest hashes have their slots at the end of the table, so the row extends past the last
/// slot.
#[test]
fn ids_with_the_largest_hashes() {
    let mut ids = with_smallest_hashes(0..128_000_u32, 128_000);
    ids.reverse();
    check_logarithmic(&ids, |ids| FinderSet::new(ids));
}

/// A lookup bisects all the rest of the table, so it must cope with free slots and with other rows.
#[test]
fn crowded_rows_among_ordinary_ids() {
    let is_crowded = |id: u32| hash_of(id.into()) >> (HASH_BITS - 8) & 31 == 0;
    let ids: Vec<u32> = (0..700_000).filter(|&id| is_crowded(id) || id % 50 == 0).collect();
    check_logarithmic(&ids, |ids| FinderSet::new(ids));
}

/// Bisecting by hash alone cannot tell these symbols apart, so a lookup must also compare their
/// values. That applies to primitive keys as well as to primitive symbols.
#[test]
fn values_that_share_a_hash() {
    let values = with_one_hash(SYMBOLS);
    check_logarithmic(&values, |values| FinderSet::new(values));
    check_logarithmic(&values, by_key);
}

/// These `u128` values agree in their hash and in their highest bits, so a lookup must order them
/// by the whole value.
#[test]
fn wide_values_that_share_a_hash_and_their_highest_bits() {
    // The hash first mixes the high half into the low one, so the low half can cancel it.
    let cancelled = |high: u64| {
        let low = high.wrapping_mul(MIXERS[1]).rotate_left(32) ^ 7;
        u128::from(high) << 64 | u128::from(low)
    };
    let values: Vec<u128> = (0..SYMBOLS as u64).map(cancelled).collect();
    assert!(values.iter().all(|&value| hash_of(value) == hash_of(7)), "the hash has changed");
    check_logarithmic(&values, |values| FinderSet::new(values));
}

/// The bound must also hold for a set that ignores ASCII case.
#[test]
fn characters_with_the_smallest_hashes_ignoring_case() {
    let characters = with_smallest_hashes('\u{80}'..'\u{20000}', SYMBOLS);
    check_logarithmic(&characters, |characters| FinderSet::ignore_ascii_case(characters));
}

/// Ids that are evenly spaced must not crowd a table, whatever their spacing. A set with a key has
/// no prefilter, so all the counted work is the trie's.
#[test]
fn ordinary_ids_take_a_few_steps() {
    for gap in [1, 3, 1000, 1 << 16, 1 << 31, 1 << 32, 125 << 37] {
        let ids: Vec<u64> = (0..SYMBOLS as u64).map(|id| id * gap).collect();
        let work = measure(&[], &ids, 16_000, by_key);
        assert!(work.building <= 2 && work.searching <= 3, "{work:?} for ids {gap} apart");
    }
}

/// A key that answers differently on each call breaks the order that bisecting relies on. The
/// matches are then unspecified, but they must stay in range and nothing may panic.
#[test]
fn a_key_that_changes_its_answer_causes_no_panic() {
    thread_local! {
        static CALLS: Cell<usize> = const { Cell::new(0) };
    }
    static KEYS: LazyLock<Vec<u64>> = LazyLock::new(|| with_one_hash(301));

    let changing_key: Key = |_| KEYS[(CALLS.replace(CALLS.get() + 1) % 1000).pow(2) % KEYS.len()];
    let needles = vec![vec![0; 3]; 500];
    let haystack = [0; 2000];
    let set = FinderSet::by_key(&needles[..], changing_key);
    let ends: Vec<usize> = set.find_overlapping_iter(&haystack).map(|found| found.end()).collect();
    assert!(CALLS.get() > haystack.len() && ends.iter().all(|&end| end <= haystack.len()));
}

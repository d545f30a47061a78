//! Long lists of needles: their memory and their comparisons. `sets.rs` checks each operation on
//! lists of up to 400.

use std::cell::Cell;
use std::collections::HashSet;

use allocation_counter::measure;
use eqfind::FinderSet;

use crate::support::check::{relation, yields};
use crate::support::words;

#[test]
fn a_hundred_thousand_needles_hold_24_bytes_for_each_of_theirs() {
    let mut rng = words::seeded(2);
    for (letters, len) in [(255, 8), (62, 30), (4, 21)] {
        let (symbols, mut set) = (words::random(&mut rng, letters, 100_000 * len), None);
        let held = measure(|| set = Some(FinderSet::new(symbols.chunks(len)))).bytes_current;
        // Without it bytes are like other symbols, whose nodes take more room.
        let most = if cfg!(feature = "simd") { 24 } else { 32 };
        assert!(held as usize <= most * symbols.len(), "{held} bytes for needles of {len}");

        let (set, haystack) = (set.unwrap(), &symbols[..3000 * len]);
        let distinct: HashSet<&[u8]> = symbols.chunks(len).collect();
        let starts =
            haystack.windows(len).enumerate().filter(|(_, window)| distinct.contains(window));
        let starts: Vec<usize> = starts.map(|(start, _)| start).collect();
        yields(set.find_overlapping_iter(haystack).map(|found| found.start()), &starts);
        let sharing = measure(|| assert_eq!(set.clone().find_iter(haystack).count(), 3000));
        assert_eq!(sharing.count_total, 0);
    }
}

#[test]
#[ignore = "needs 1 GB of memory"]
fn a_million_needles() {
    let symbols = words::random(&mut words::seeded(3), 62, 30_000_000);
    let set = FinderSet::new(symbols.chunks(30));
    assert!(set.find_iter(&symbols).map(|found| found.needle()).eq(0..1_000_000));
}

#[test]
fn needles_that_share_a_start_share_its_comparisons() {
    let calls = Cell::new(0);
    let same = |a: &u8, b: &u8| {
        calls.set(calls.get() + 1);
        a == b
    };
    let needles: Vec<Vec<u8>> =
        (0..200).map(|last| [words::periodic(50, 50), vec![last]].concat()).collect();
    let (set, haystack) = (FinderSet::by(&needles, relation(&same)), words::periodic(49, 10_000));
    calls.set(0);
    assert_eq!(set.find(&haystack), None);
    assert!((haystack.len() / 51..=3 * haystack.len()).contains(&calls.get()), "{}", calls.get());
}

#[cfg(feature = "simd")]
#[test]
fn a_primitive_key_is_taken_a_few_times_for_each_symbol() {
    struct Token(u32);

    let calls = Cell::new(0);
    let key = |token: &Token| {
        calls.set(calls.get() + 1);
        token.0
    };
    let tokens: Vec<Token> = (0..30_000_u32).map(|place| Token(place.pow(2) % 10_007)).collect();
    let set = FinderSet::by_key(tokens.chunks(3), key);
    assert_eq!(set.find_iter(&tokens).count(), 10_000);
    assert!(calls.get() <= 20 * tokens.len(), "{}", calls.get());
}

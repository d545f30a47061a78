//! What takes constant space is right, linear, and never allocates.
//!
//! `factorization.rs` checks the cut and the period on every short sequence too, beside Algorithm
//! 2.

use std::cell::Cell;
use std::hint::black_box;

use allocation_counter::measure;
use eqfind::{Finder, SliceSearch, any_critical_point, overlap, period};
use rand::RngExt;

use crate::support::symbols::{OnlyEq, Symbol, spell};
use crate::support::{check, lawless, words};

#[test]
fn known_sequences() {
    let table = [("", 0), ("a", 1), ("aaaa", 1), ("abaab", 3), ("banana", 6), ("abcabaabc", 6)];
    for (sequence, expected) in table {
        assert_eq!(period(sequence.as_bytes()), expected, "{sequence}");
    }
    // Each of these has only one critical cut below its period.
    for (sequence, cut) in [("", 0), ("aaaa", 0), ("ab", 1), ("abaab", 2), ("abbaabba", 3)] {
        assert_eq!(any_critical_point(sequence.as_bytes()), cut, "{sequence}");
    }
}

#[test]
fn every_short_sequence() {
    let sequences =
        words::every_word(2, 17).chain(words::every_word(3, 11)).chain(words::every_word(5, 7));
    sequences.for_each(|sequence| check::in_constant_space(&sequence));
}

#[test]
fn seeded_sequences_full_of_repeats() {
    let mut rng = words::seeded(1);
    for case in 0..6000 {
        let len = rng.random_range(1..[40, 300, 1000][case % 3]);
        let mut sequence = words::repetitive(&mut rng, len);
        for _ in 0..rng.random_range(0..3) {
            sequence[rng.random_range(0..len)] = rng.random_range(0..4);
        }
        check::in_constant_space(&sequence);
    }
    for len in (2..300).chain([2000]) {
        words::hard_words(len).iter().for_each(|(_, sequence)| check::in_constant_space(sequence));
    }
}

thread_local! {
    static COMPARISONS: Cell<usize> = const { Cell::new(0) };
}

/// Returns the comparisons for each symbol of the input that six operations take on `sequence`:
/// Algorithm 2, the cut, the period, `find`, and both longest partial matches.
fn comparisons_per_symbol(sequence: &[u8]) -> [f64; 6] {
    lawless::set_rule(|a, b| {
        COMPARISONS.set(COMPARISONS.get() + 1);
        a == b
    });
    let counted = |symbols: usize, operation: &dyn Fn() -> usize| {
        COMPARISONS.set(0);
        black_box(operation());
        COMPARISONS.get() as f64 / symbols as f64
    };
    let (len, spell) = (sequence.len(), lawless::spell_ruled::<0>);
    // Two copies that fail late make `find` factorize its needle.
    let near_miss = [&sequence[..len - 2], &[99], &sequence[len - 1..]].concat();
    let (haystack, sequence) = (&spell(&near_miss.repeat(2)), &spell(sequence));
    [
        counted(len, &|| eqfind::factorize(sequence).period()),
        counted(len, &|| any_critical_point(sequence)),
        counted(len, &|| period(sequence)),
        counted(3 * len, &|| eqfind::find(haystack, sequence).unwrap_or(0)),
        counted(3 * len, &|| eqfind::find_longest_prefix(haystack, sequence).len()),
        counted(3 * len, &|| eqfind::rfind_longest_suffix(haystack, sequence).len()),
    ]
}

/// Prints the most comparisons that any family takes, for each length.
#[test]
fn comparisons_per_symbol_are_level_up_to_a_million_symbols() {
    let most_at = |len| {
        let mut most = [0.0_f64; 6];
        for (family, sequence) in words::hard_words(len) {
            let counts = comparisons_per_symbol(&sequence);
            assert!(counts.iter().all(|&count| count < 30.0), "{counts:?} on {len} of {family}");
            most = std::array::from_fn(|i| most[i].max(counts[i]));
        }
        println!("| {len} | {} |", most.map(|count| format!("{count:.1}")).join(" | "));
        most
    };
    let shortest = most_at(1000);
    for len in [10_000, 100_000, 1_000_000] {
        for (count, first) in most_at(len).into_iter().zip(shortest) {
            assert!((1.0..1.4 * first).contains(&count), "{count} on {len}, {first} on 1000");
        }
    }
}

/// Each of these sequences makes the search for its period call `find` again and again.
#[test]
fn the_period_of_runs_with_random_flaws_takes_few_comparisons() {
    let mut rng = words::seeded(2);
    for case in 0..600 {
        let (mut sequence, gap) = (words::periodic(1 + case % 3, 2000), rng.random_range(10..80));
        let mut flaw = rng.random_range(0..gap);
        while let Some(letter) = sequence.get_mut(flaw) {
            *letter ^= 1;
            flaw += rng.random_range(gap / 2..=gap);
        }
        let [_, _, period, ..] = comparisons_per_symbol(&sequence);
        assert!(period < 30.0, "{period} for gaps of up to {gap}");
    }
}

#[test]
fn the_cut_the_period_and_the_overlap_never_allocate() {
    fn check<T: Symbol>() {
        for (family, sequence) in words::hard_words(3000) {
            let sequence = spell::<T>(&sequence);
            let answers = || {
                (
                    any_critical_point(&sequence),
                    period(&sequence),
                    overlap(&sequence[2..], &sequence),
                )
            };
            assert_eq!(measure(|| _ = black_box(answers())).count_total, 0, "{family}");
        }
    }
    check::<u8>();
    check::<String>();
}

/// Returns how often the free functions allocate on the hard cases for needles of `len` symbols.
fn allocations_of_free_functions<T: Symbol>(len: usize) -> u64 {
    let allocations = |(haystack, needle): (Vec<u8>, Vec<u8>)| {
        let (haystack, needle) = (&spell::<T>(&haystack), &spell::<T>(&needle));
        let allocated = measure(|| {
            black_box((eqfind::find(haystack, needle), eqfind::rfind(haystack, needle)));
            black_box(check::partial_matches_of(haystack, needle));
            black_box([
                eqfind::find_iter(haystack, needle).count(),
                eqfind::rfind_iter(haystack, needle).count(),
                eqfind::find_overlapping_iter(haystack, needle).count(),
                haystack.split_slice(needle).count(),
            ]);
        });
        allocated.count_total
    };
    words::hard_cases(4 * len + 500, len).into_iter().map(allocations).sum()
}

#[test]
fn the_free_functions_allocate_only_for_long_needles_of_large_symbols() {
    for len in [64, 65, 5000] {
        assert_eq!(allocations_of_free_functions::<u8>(len), 0);
        assert_eq!(allocations_of_free_functions::<u64>(len), 0);
        assert_eq!(allocations_of_free_functions::<OnlyEq>(len), 0);
        #[cfg(feature = "simd")]
        assert_eq!(allocations_of_free_functions::<u128>(len), 0);
        // This also shows that the cases are hard enough to make a search factorize.
        assert_eq!(allocations_of_free_functions::<String>(len) > 0, len > 64);
    }
}

#[test]
fn a_finder_and_its_stream_allocate_nothing_for_up_to_64_symbols() {
    for len in [0, 1, 63, 64, 65] {
        let (haystack, needle) = (words::fibonacci(1000), words::fibonacci(len));
        let allocated = measure(|| {
            let mut stream = Finder::new(&needle).into_stream();
            black_box(haystack.chunks(7).map(|chunk| stream.push(chunk).count()).sum::<usize>());
            stream.reset();
            black_box(stream.clone().push_iter(&haystack).count());
        });
        assert_eq!(allocated.count_total > 0, len > 64, "{len} symbols");
    }
}

#[test]
fn zero_sized_symbols_up_to_the_largest_length() {
    let (max, endless) = (usize::MAX, &[(); usize::MAX]);
    for len in [0, 1, 200, max] {
        let sequence = &endless[..len];
        assert_eq!((any_critical_point(sequence), period(sequence)), (0, len.min(1)));
        assert_eq!(check::partial_matches_of(endless, sequence), (len, 0..len, max - len..max));
        assert_eq!(check::partial_matches_of(sequence, endless), (len, 0..len, 0..len));
    }
}

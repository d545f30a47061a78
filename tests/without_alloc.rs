//! The tests of what differs in the build with no allocator. In any other build this program is
//! empty.
//!
//! `scripts/without-alloc` runs it. The tests themselves use std; only the library goes without.
#![cfg(all(eqfind_without_alloc, not(feature = "std")))]

#[allow(dead_code, reason = "the other tests use the rest")]
mod support {
    pub mod check;
    pub mod oracle;
    pub mod symbols;
    pub mod words;
}

use std::cell::{Cell, RefCell};
use std::hint::black_box;

use eqfind::{Finder, FinderRev, factorize, factorize_by};
use rand::RngExt;

use support::check::{self, relation};
use support::symbols::spell;
use support::{oracle, words};

#[test]
fn every_search_for_needles_of_any_length() {
    check::near_misses::<u8>(1);
    check::near_misses::<String>(2);
    for (haystack, needle) in
        words::hard_cases(2000, 200).into_iter().chain(words::near_miss_cases(3, 100))
    {
        check::by_key(&haystack, &needle, |letter| letter % 3);
        check::words_ignoring_case(&haystack, &needle);
    }
}

#[test]
fn a_factorization_is_critical_and_has_the_exact_period() {
    let mut rng = words::seeded(4);
    for _ in 0..3000 {
        let len = rng.random_range(50..300);
        let sequence = words::repetitive(&mut rng, len);
        let reversed = Vec::from_iter(sequence.iter().rev().copied());
        let found = factorize(&sequence);
        assert_eq!(found.period(), oracle::period(&sequence), "{sequence:?}");
        assert!(oracle::is_critical(&sequence, found.critical_point()), "{sequence:?}");
        assert!(len > 64 || found.critical_point() == oracle::factorization(&sequence).0);
        assert_eq!(
            [Finder::new(&sequence).factorization(), FinderRev::new(&reversed).factorization()],
            [found; 2]
        );
    }
}

#[test]
fn a_stream_holds_back_exactly_after_each_symbol() {
    let mut rng = words::seeded(5);
    for _ in 0..150 {
        let len = rng.random_range(60..400);
        let (haystack, needle) = words::near_misses(&mut rng, 8 * len, len);
        let matches = oracle::disjoint(oracle::matches(&haystack, &needle), len);
        let ends = Vec::from_iter(0..=haystack.len());
        let pushes = oracle::stream_by(&haystack, &needle, &matches, &ends, u8::eq);
        check::stream(&mut Finder::new(&needle).into_stream(), &haystack, &pushes, || rng.random());
    }
}

/// Prints the most comparisons for each symbol that a stream takes, for each length of needle.
#[test]
fn a_stream_with_no_table_is_linear() {
    let most_at = |len: usize| {
        let mut cases = words::hard_cases(6 * len, len);
        for (_, needle) in words::hard_words(len) {
            // Each prefix fails at a letter that is wrong, or at one that the needle does not have.
            for (prefix_len, letter) in
                [(len - 1, needle[len - 1] ^ 1), (len - 2, 99), (len / 2, 0)]
            {
                cases.push(([&needle[..prefix_len], &[letter]].concat().repeat(3), needle.clone()));
            }
        }
        let mut most = 0.0_f64;
        for (haystack, needle) in &cases {
            let expected = eqfind::find_iter(haystack, needle).count();
            for chunk_len in [1, 50, len + 1] {
                let calls = Cell::new(0_u32);
                let same = |a: &u8, b: &u8| {
                    calls.set(calls.get() + 1);
                    a == b
                };
                let mut stream = Finder::by(needle, relation(&same)).into_stream();
                calls.set(0);
                let found: usize =
                    haystack.chunks(chunk_len).map(|chunk| stream.push(chunk).count()).sum();
                assert_eq!(found, expected);
                most = most.max(f64::from(calls.get()) / haystack.len() as f64);
            }
        }
        println!("| {len} | {most:.1} |");
        most
    };
    for len in [1000, 10_000, 100_000] {
        // A table would take at most 6, so the lower bound shows that there is none.
        assert!((6.0..49.0).contains(&most_at(len)));
    }
}

#[test]
fn a_prepared_by_finder_makes_at_most_2n_calls() {
    for (haystack, needle) in
        words::hard_cases(10_000, 1000).into_iter().chain(words::long_near_miss_cases(6))
    {
        let calls = Cell::new(0);
        let same = |a: &u8, b: &u8| {
            calls.set(calls.get() + 1);
            a == b
        };
        let finder = Finder::by(&needle, relation(&same));
        calls.set(0);
        assert!(finder.find_overlapping_iter(&haystack).eq(oracle::matches(&haystack, &needle)));
        assert!((1..=2 * haystack.len()).contains(&calls.get()));
    }
}

#[test]
fn nothing_allocates_even_for_large_symbols() {
    for (haystack, needle) in words::hard_cases(5000, 1000) {
        let (haystack, needle) = (&spell::<String>(&haystack), &spell::<String>(&needle));
        let allocated = allocation_counter::measure(|| {
            black_box(eqfind::find_overlapping_iter(haystack, needle).count());
            black_box(FinderRev::new(needle).rfind(haystack));
            let mut stream = Finder::new(needle).into_stream();
            black_box(haystack.chunks(70).map(|chunk| stream.push(chunk).count()).sum::<usize>());
        });
        assert_eq!(allocated.count_total, 0);
    }
}

#[test]
fn an_unlawful_relation_stays_in_range() {
    for (seed, chance) in [(1, 0.5), (2, 0.9), (3, 0.99), (4, 0.999)] {
        let rng = RefCell::new(words::seeded(seed));
        let same = |_: &u8, _: &u8| rng.borrow_mut().random_bool(chance);
        let haystack = [0; 2000];
        for len in 60..200 {
            let found = factorize_by(&haystack[..len], relation(&same));
            assert!(found.critical_point() < found.period() && found.period() <= len);
            let finder = Finder::by(&haystack[..len], relation(&same));
            assert!(
                finder.find_overlapping_iter(&haystack).all(|start| start + len <= haystack.len())
            );
            let mut stream = finder.into_stream();
            for chunk in haystack.chunks(len % 40 + 1) {
                let end = stream.position() + chunk.len() as u64;
                assert!(stream.push(chunk).all(|start| start + len as u64 <= end));
                assert!(stream.pending() < len);
            }
        }
    }
}

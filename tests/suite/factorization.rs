//! The factorization equals its definition, and takes a linear number of comparisons.

use crate::support::check::{self, counted};
use crate::support::{algorithm_1, oracle, words};
use eqfind::{factorize, factorize_by, local_period};
use rand::RngExt;

#[test]
fn known_sequences() {
    let table = [("", 0, 0), ("aaaa", 0, 1), ("ab", 1, 2), ("abaab", 2, 3), ("banana", 1, 6)];
    for (sequence, cut, period) in table.into_iter().chain([("abbaabba", 3, 4)]) {
        let found = factorize(sequence.as_bytes());
        assert_eq!((found.critical_point(), found.period()), (cut, period), "{sequence}");
    }
    let periods: Vec<usize> = (0..9).filter_map(|cut| local_period(b"abbaabba", cut)).collect();
    assert_eq!(periods, [1, 3, 1, 4, 1, 4, 1, 3]);
}

#[test]
fn every_short_sequence() {
    for sequence in words::every_word(2, 14).chain(words::every_word(3, 9)) {
        check::factorization(&sequence);
    }
}

#[test]
fn seeded_repetitive_sequences() {
    let mut rng = words::seeded(1);
    for _ in 0..1500 {
        let len = rng.random_range(1..300);
        check::factorization(&words::repetitive(&mut rng, len));
    }
}

#[test]
fn long_repetitive_sequences_stay_under_16_comparisons_per_symbol() {
    let mut rng = words::seeded(2);
    for _ in 0..200 {
        let len = rng.random_range(1000..20_000);
        let mut sequence = words::repetitive(&mut rng, len);
        // A unique first letter keeps the scan from starting near its answer.
        sequence[0] = if rng.random() { 9 } else { sequence[0] };
        let (found, per_symbol) = counted(&sequence, |same| factorize_by(&sequence, same));
        assert!(per_symbol <= 16.0, "{per_symbol} comparisons per symbol");
        if found.period() > 1 {
            assert_eq!(found.critical_point(), algorithm_1::critical_point(&sequence, &u8::eq));
        }
    }
}

#[test]
fn one_long_local_period_takes_linear_time() {
    // After the first `b`, each shift short of the local period agrees for as long as it can.
    let run = "a".repeat(5000);
    let sequence = format!("#{run}b{run}b#{run}c").into_bytes();
    let (found, per_symbol) = counted(&sequence, |same| factorize_by(&sequence, same));
    assert_eq!(found.critical_point(), algorithm_1::critical_point(&sequence, &u8::eq));
    assert!(per_symbol <= 16.0, "{per_symbol} comparisons per symbol");
}

#[test]
fn nested_squares_behind_a_recurring_prefix() {
    // The prefix makes the scan start early, so that it meets runs which it has copied into.
    let mut rng = words::seeded(3);
    for _ in 0..3000 {
        let len = rng.random_range(10..60);
        let inner = words::self_copying(&mut rng, 2, len);
        let sequence =
            [&[2][..], &inner, &[2], &inner[..rng.random_range(0..len / 2)], &[3]].concat();
        let found = factorize(&sequence);
        assert_eq!(
            (found.critical_point(), found.period()),
            oracle::factorization(&sequence),
            "{sequence:?}"
        );
    }
}

#[test]
fn a_square_that_starts_before_a_run_is_not_copied_along_it() {
    // "baba" starts just before the run "abazabaz". Its copy would hide the critical point, which
    // follows the "a" that opens the second "abaz". The rest leads the scan through both.
    let long_square = "azabaz$bab".repeat(2);
    let sequence = format!("#{long_square}a%#azabaz$b&");
    check::factorization(sequence.as_bytes());
    assert_eq!(factorize(sequence.as_bytes()).critical_point(), "#azabaz$babaza".len());
}

/// Checks each `(depth, length, critical point)`, and prints the counts.
fn check_section_5(rows: &[(u8, usize, usize)]) {
    let mut previous = 0.0;
    for &(depth, len, cut) in rows {
        let sequence = words::section_5(depth);
        let (first_cut, first) =
            counted(&sequence, |same| algorithm_1::critical_point(&sequence, &same));
        let (found, second) = counted(&sequence, |same| factorize_by(&sequence, same));
        println!("| {depth} | {len} | {cut} | {first:.1} | {second:.1} |");
        assert_eq!((sequence.len(), first_cut, found.critical_point()), (len, cut, cut));
        // Any slack here would hide a copying loop that copies only some of what it should.
        assert!(second <= 4.2, "Algorithm 2 made {second} comparisons per symbol");
        // The depth is about the logarithm of the length.
        assert!(first >= f64::from(depth) && first > previous + 1.0, "Algorithm 1 made {first}");
        previous = first;
    }
}

const SECTION_5: [(u8, usize, usize); 5] = [
    (4, 225, 161),
    (8, 5_633, 4_609),
    (12, 122_881, 106_497),
    (16, 2_490_369, 2_228_225),
    (18, 11_010_049, 9_961_473),
];

#[test]
fn only_algorithm_2_is_linear_on_the_words_of_section_5() {
    check_section_5(&SECTION_5[..3]);
}

#[test]
#[ignore = "slow: 11 million symbols"]
fn only_algorithm_2_is_linear_up_to_11_million_symbols() {
    check_section_5(&SECTION_5);
}

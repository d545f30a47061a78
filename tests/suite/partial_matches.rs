//! Overlaps and longest partial matches equal their definitions.

use eqfind::{find_longest_prefix, overlap, rfind_longest_suffix};
use rand::RngExt;

use crate::support::symbols::{OnlyEq, Symbol};
use crate::support::{check, words};

#[test]
fn known_answers() {
    assert_eq!(
        [overlap(b"abab", b"aba"), overlap(b"aba", b"aba"), overlap(b"ab", b"c")],
        [2, 3, 0]
    );
    assert_eq!(overlap(&[1, 2, 3], &[2, 3]), 2);
    assert_eq!(find_longest_prefix(b"ab abc abc", b"abcd"), 3..6);
    assert_eq!(rfind_longest_suffix(b"abc abc c", b"xbc"), 5..7);
    for needle in [&b""[..], b"x"] {
        assert_eq!(check::partial_matches_of(b"abc", needle), (0, 0..0, 3..3));
        assert_eq!(check::partial_matches_of(b"", needle), (0, 0..0, 0..0));
    }
}

#[test]
fn every_pair_of_short_sequences() {
    for (letters, longest) in [(2, 9), (3, 5)] {
        let all = Vec::from_iter(words::every_word(letters, longest));
        for left in &all {
            all.iter().for_each(|right| check::partial_matches::<u8>(left, right));
        }
    }
}

/// Two pieces of one repetitive sequence, with a flaw or two, agree at many places and fail late.
fn check_pieces_of_one_sequence<T: Symbol>(seed: u64) {
    let mut rng = words::seeded(seed);
    for case in 0..3000 {
        let len = rng.random_range(1..[30, 300, 1500][case % 3]);
        let sequence = words::repetitive(&mut rng, len);
        let mut pieces = [
            &sequence[..rng.random_range(len / 2..=len)],
            &sequence[rng.random_range(0..=len / 2)..],
        ]
        .map(<[u8]>::to_vec);
        for _ in 0..rng.random_range(0..4) {
            let piece = &mut pieces[rng.random_range(0..2)];
            if let Some(letter) = piece.get_mut(rng.random_range(0..len)) {
                *letter ^= 1;
            }
        }
        check::partial_matches::<T>(&pieces[0], &pieces[1]);
    }
}

#[test]
fn seeded_sequences_full_of_repeats() {
    check_pieces_of_one_sequence::<u8>(1);
    check_pieces_of_one_sequence::<u32>(2);
    check_pieces_of_one_sequence::<OnlyEq>(3);
    check_pieces_of_one_sequence::<String>(4);
}

#[test]
fn near_misses_and_hard_cases() {
    let near_misses = words::near_miss_cases(5, 300).chain(words::long_near_miss_cases(5));
    for (haystack, needle) in near_misses.chain(words::hard_cases(3000, 700)) {
        check::partial_matches::<u32>(&haystack, &needle);
        check::partial_matches::<u8>(&needle, &haystack);
    }
}

#[test]
fn each_length_of_overlap_on_both_sides_of_the_plain_loop() {
    let sequence = Vec::from_iter(0..=u8::MAX).repeat(2);
    for len in [7, 8, 9, 127, 128, 129, 200] {
        for shared in 0..=len {
            let (left, right) = (&sequence[..len], &sequence[len - shared..][..len]);
            assert_eq!(overlap(left, right), shared);
            check::partial_matches::<u32>(left, right);
        }
    }
}

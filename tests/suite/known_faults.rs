//! One test for each kind of fault that other searchers have shipped. Quadratic time is covered by
//! `comparisons.rs`, and what depends on the instruction set by `src/tests`.

use crate::support::{check, words};
use eqfind::{Finder, find, find_iter, rfind, rfind_iter};

/// Checks a pair alone, and again after enough filler to reach each later stage of a search.
fn check_at_each_depth(haystack: &[u8], needle: &[u8]) {
    for filler in [0, 100, 5000] {
        let padded = [&vec![b'.'; filler][..], haystack, &vec![b'.'; filler]].concat();
        check::exact(&padded, needle);
        check::by_key(&padded, needle, |&byte| byte);
    }
}

#[test]
fn memory_does_not_survive_a_skip() {
    // The first window leaves a memory of "abab", and the next candidate differs only there.
    check_at_each_depth(b"xbabab.....axabab..ababab", b"ababab");
    check_at_each_depth(b"xbaabaab....abxabaab", b"abaabaab");
    // Here the skip would be over a window that ends in a symbol which the needle lacks.
    check_at_each_depth(b"xbabababa.xxxxxxab", b"abababab");
}

#[test]
fn memory_longer_than_the_left_part() {
    check_at_each_depth(b"xbcabcabcabxabcabcabcabc", b"abcabcabc");
}

#[test]
fn barely_periodic_needles() {
    check_at_each_depth(b"xbcdefabcdefabcdefa xbcdefaxcdefa", b"abcdefa");
    check_at_each_depth(b"xaaabaaxaabaaaabaa", b"aaaabaa");
}

#[test]
fn needle_lengths_around_integers_and_vectors_with_a_flaw_at_each_index() {
    for len in [4, 8, 16, 32, 64, 256].into_iter().flat_map(|edge| edge - 1..=edge + 1) {
        let needle = words::periodic(7, len);
        let flawed = (0..len).flat_map(|flaw| [words::flawed(7, len, flaw), vec![9]]).flatten();
        check::exact(&flawed.chain(needle.clone()).collect::<Vec<u8>>(), &needle);
    }
}

#[test]
fn matches_past_offset_65_535() {
    let haystack = [&[0; 65_535][..], b"needleneedle", &[0; 70_000]].concat();
    check::yields(find_iter(&haystack, b"needle"), &[65_535, 65_541]);
    check::yields(rfind_iter(&haystack, b"needle"), &[65_541, 65_535]);
}

#[test]
fn padding_does_not_match_a_needle_of_zeros() {
    for n in 0..200 {
        for m in 1..5 {
            check::exact(&[&vec![1_u8; n][..], &vec![0; m - 1]].concat(), &vec![0; m]);
            check::exact(&[&vec![0_u32; m - 1][..], &vec![1; n]].concat(), &vec![0; m]);
        }
    }
}

#[test]
fn a_match_does_not_run_past_a_sub_slice() {
    for n in 0..300 {
        let whole = [b"needle", &vec![b'.'; n][..], b"needle"].concat();
        let inner = &whole[1..whole.len() - 1];
        assert_eq!((find(inner, b"needle"), rfind(inner, b"needle")), (None, None));
    }
}

#[test]
fn matches_at_the_very_ends() {
    for n in (0..300).chain(4000..4200) {
        let haystack = [b"ab", &vec![b'.'; n][..], b"ab"].concat();
        check::yields(find_iter(&haystack, b"ab"), &[0, n + 2]);
        check::yields(rfind_iter(&haystack, b"ab"), &[n + 2, 0]);
    }
}

#[test]
fn a_shift_past_all_that_was_scanned_lands_on_the_last_window() {
    let needle = words::random(&mut words::seeded(1), 200, 5000);
    check::exact(&needle.repeat(3), &needle);
}

#[test]
fn the_empty_needle_in_each_direction() {
    check::yields(find_iter(b"abc", b""), &[0, 1, 2, 3]);
    check::yields(rfind_iter(b"abc", b""), &[3, 2, 1, 0]);
    assert_eq!((find(b"", b""), rfind(b"", b"")), (Some(0), Some(0)));
}

#[test]
fn a_match_spans_three_chunks_and_starts_inside_a_failed_one() {
    let mut stream = Finder::new("ababc").into_stream();
    for (chunk, pending) in [("aba", 3), ("ba", 3), ("b", 4)] {
        check::yields(stream.push(chunk.as_bytes()), &[]);
        assert_eq!(stream.pending(), pending);
    }
    check::yields(stream.push(b"c"), &[2]);
}

#[test]
fn counted_matches_are_not_found_again() {
    let (haystack, finder) = ([7_u8; 1500], eqfind::Finder::new(&[7, 7]));
    for skipped in 0..64 {
        assert_eq!(finder.find_overlapping_iter(&haystack[skipped..]).count(), 1499 - skipped);
    }
}

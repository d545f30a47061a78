//! Bounds on the memory of sets and splitters. With `--nocapture`, the tests print what they
//! measure for lists of random needles.

use allocation_counter::measure;
use eqfind::{FinderSet, TextSet};
use rand::RngExt;

use crate::support::sets::KINDS;
use crate::support::{text, words};

const NEEDLES: usize = 10_000;

/// Checks the bytes for each of `symbols` that a set holds, and the most that it takes while it is
/// built. Both `figures` are rounded up, and each must be neither too low nor far too high.
fn check_row<S>(name: &str, symbols: usize, figures: [u64; 2], build: impl FnOnce() -> S) {
    let mut set = None;
    let allocated = measure(|| set = Some(build()));
    let measured = [allocated.bytes_current as u64, allocated.bytes_max];
    let measured = measured.map(|bytes| bytes.div_ceil(symbols as u64));
    println!("| {name} | {} | {} |", measured[0], measured[1]);
    for (measured, figure) in measured.into_iter().zip(figures) {
        assert!((figure / 2..=figure).contains(&measured), "{measured} for {figure}: {name}");
    }
}

/// Without `simd` there is no prefilter, and the nodes for bytes take more room.
#[cfg_attr(not(feature = "simd"), ignore = "the figures are for the default features")]
#[test]
fn a_set_of_random_needles() {
    let mut rng = words::seeded(1);
    for (len, figures) in [(30, [16, 20]), (8, [20, 30]), (2, [70, 100])] {
        let bytes = words::random(&mut rng, 255, NEEDLES * len);
        check_row(&format!("{len} bytes"), bytes.len(), figures, || {
            FinderSet::new(bytes.chunks(len))
        });
    }
    for (len, figures) in [(8, [25, 40]), (2, [60, 120])] {
        let ids: Vec<u32> = (0..NEEDLES * len).map(|_| rng.random_range(0..50_000)).collect();
        check_row(&format!("{len} ids"), ids.len(), figures, || FinderSet::new(ids.chunks(len)));
    }

    let mut words_of = |letters: &[char]| -> (Vec<String>, usize) {
        let mut letter = |_| letters[rng.random_range(0..letters.len())];
        let words: Vec<String> = (0..NEEDLES).map(|_| (0..8).map(&mut letter).collect()).collect();
        (words, NEEDLES * 8 * letters[0].len_utf8())
    };
    let (latin, bytes) = words_of(&Vec::from_iter('a'..='z'));
    check_row("8 letters", bytes, [15, 20], || TextSet::new(&latin));
    check_row("8 letters, any case", bytes, [20, 40], || TextSet::ignore_case(&latin));
    let (cyrillic, bytes) = words_of(&Vec::from_iter('а'..='я'));
    check_row("8 Cyrillic letters, any case", bytes, [35, 110], || TextSet::ignore_case(&cyrillic));
    let (uneven, bytes) = words_of(&['k', 's']);
    check_row("8 of k and s, any case", bytes, [90, 400], || TextSet::ignore_case(&uneven));
}

#[cfg_attr(not(feature = "simd"), ignore = "the figure is for the default features")]
#[test]
fn the_smallest_set() {
    let mut set = None;
    let held = measure(|| set = Some(FinderSet::new(["a"]))).bytes_current;
    assert!((4000..6000).contains(&held), "{held}");
}

#[test]
fn a_splitter_holds_up_to_eight_times_its_longest_needle() {
    for m in [6, 40, 300] {
        for (haystack, needle) in words::hard_cases(20 * m + 1000, m) {
            for (kind, chunk_len) in KINDS
                .into_iter()
                .flat_map(|kind| [1, m - 1, m + 1, 2 * m + 1].map(|len| (kind, len)))
            {
                let mut splitter = FinderSet::new([&needle]).with_match_kind(kind).into_splitter();
                let pushing = measure(|| {
                    haystack.chunks(chunk_len).for_each(|chunk| drop(splitter.push(chunk)))
                });
                let held = pushing.bytes_current as usize;
                assert!(held <= 8 * m + 128, "{held} for {m}, in chunks of {chunk_len}");
            }
        }
    }
}

#[test]
fn a_splitter_of_text_in_any_case_holds_up_to_forty_times_its_longest_needle() {
    for m in [6, 70, 300] {
        for (haystack, needle) in words::hard_cases(5 * m + 200, m) {
            // The Kelvin sign has three bytes where the needle's `k` has one.
            let haystack: Vec<char> =
                text::spell(&haystack, 0, |count| count - 1).chars().collect();
            let needle = text::spell(&needle, 0, |_| 0);
            for (kind, chunk_len) in
                KINDS.into_iter().flat_map(|kind| [1, m - 1, 2 * m + 1].map(|len| (kind, len)))
            {
                let chunks: Vec<String> =
                    haystack.chunks(chunk_len).map(String::from_iter).collect();
                let mut splitter =
                    TextSet::ignore_case([&needle]).with_match_kind(kind).into_splitter();
                let pushing =
                    measure(|| chunks.iter().for_each(|chunk| drop(splitter.push(chunk))));
                let held = pushing.bytes_current as usize;
                assert!(
                    held <= 40 * needle.len() + 256,
                    "{held} for {m}, in chunks of {chunk_len}"
                );
            }
        }
    }
}

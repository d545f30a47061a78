//! What each operation allocates.

use std::hint::black_box;

use crate::support::check::relation;
use crate::support::symbols::{Symbol, spell};
use crate::support::{sets, text, words};
use allocation_counter::measure;
use eqfind::{Finder, FinderRev, FinderSet, TextFinder, factorize};

fn check_prepared_searches<T: Symbol>() {
    let cases = words::hard_cases(9000, 300).into_iter().chain(words::near_miss_cases(1, 100));
    for (haystack, needle) in cases {
        let (haystack, needle) = (spell::<T>(&haystack), spell::<T>(&needle));
        let (forward, backward) = (Finder::new(&needle), FinderRev::new(&needle));
        let (by, mut stream) =
            (Finder::by(&needle, relation(&T::eq)), forward.clone().into_stream());
        let allocated = measure(|| {
            black_box((forward.find(&haystack), backward.rfind(&haystack), by.find(&haystack)));
            black_box((forward.split_once(&haystack), backward.rsplit_once(&haystack)));
            black_box([
                forward.find_iter(&haystack).count(),
                forward.find_overlapping_iter(&haystack).count(),
                forward.split(&haystack).count(),
                forward.splitn(&haystack, 3).count(),
                backward.rfind_iter(&haystack).count(),
                haystack.chunks(500).map(|chunk| stream.push(chunk).count()).sum(),
            ]);
        });
        assert_eq!(allocated.count_total, 0);
    }
}

#[test]
fn a_prepared_search_allocates_nothing() {
    check_prepared_searches::<u8>();
    check_prepared_searches::<[u8; 3]>();
    check_prepared_searches::<String>();
}

#[test]
fn preparing_up_to_64_symbols_allocates_nothing() {
    let mut rng = words::seeded(2);
    for len in 0..=64 {
        let needle = words::repetitive(&mut rng, len);
        let allocated = measure(|| {
            black_box((Finder::new(&needle), FinderRev::ignore_ascii_case(&needle)));
        });
        assert_eq!(allocated.count_total, 0, "{len} symbols");
    }
}

#[test]
fn a_long_needle_takes_12_bytes_per_symbol_and_keeps_none() {
    for needle in [words::fibonacci(65), words::section_5(10)] {
        let mut finder = None;
        let preparing = measure(|| finder = Some(Finder::new(&needle)));
        let factorizing = measure(|| _ = black_box(factorize(&needle)));
        for allocated in [preparing, factorizing] {
            assert!((1..=12 * needle.len() as u64).contains(&allocated.bytes_max));
            assert_eq!(allocated.bytes_current, 0);
        }
    }
}

#[test]
fn searching_for_a_few_needles_allocates_nothing() {
    fn check<T: Symbol>() {
        for (haystack, needles) in sets::cases(3, 100).filter(|(_, needles)| needles.len() <= 8) {
            let needles: Vec<Vec<T>> = needles.iter().map(|needle| spell(needle)).collect();
            let (haystack, set) = (spell::<T>(&haystack), FinderSet::new(&needles));
            let search =
                || (set.split(&haystack).count(), set.find_overlapping_iter(&haystack).count());
            assert_eq!(measure(|| _ = black_box(search())).count_total, 0);
        }
    }
    check::<u8>();
    check::<String>();
}

#[test]
fn a_splitter_holds_no_more_for_long_chunks_or_streams() {
    for (haystack, needle) in words::hard_cases(100_000, 100) {
        for chunk_len in [1, 99, 1000, 100_000] {
            let mut splitter = FinderSet::new([&needle[..], &needle[..7]]).into_splitter();
            let pushing =
                measure(|| haystack.chunks(chunk_len).for_each(|chunk| drop(splitter.push(chunk))));
            assert!(pushing.bytes_max <= 12 * needle.len() as u64, "{pushing:?} for {chunk_len}");
        }
    }
}

#[test]
fn ten_times_the_needles_take_at_most_ten_times_the_memory() {
    let mut rng = words::seeded(4);
    for (count, len) in [(4, 8), (5, 200), (50, 8)] {
        let needles: Vec<Vec<u8>> =
            (0..10 * count).map(|_| words::random(&mut rng, 4, len)).collect();
        let peak = |needles: &[Vec<u8>]| {
            measure(|| drop(black_box(FinderSet::new(needles).into_splitter()))).bytes_max
        };
        assert!(peak(&needles) <= 10 * peak(&needles[..count]), "{count} needles of {len}");
    }
}

/// Returns a finder for each way to treat case, with and without whole words.
fn each_text_finder(needle: &str) -> impl Iterator<Item = TextFinder<'_>> {
    [
        TextFinder::new(needle),
        TextFinder::ignore_ascii_case(needle),
        TextFinder::ignore_case(needle),
    ]
    .into_iter()
    .flat_map(|finder| [finder.clone(), finder.whole_words_by(char::is_alphabetic)])
}

#[test]
fn a_search_of_text_allocates_nothing() {
    for (haystack, needle) in text::cases(5, 100) {
        for finder in each_text_finder(&needle) {
            let search = || (finder.find(&haystack), finder.split(&haystack).count());
            assert_eq!(measure(|| _ = black_box(search())).count_total, 0);
        }
    }
}

#[test]
fn a_search_of_text_from_the_right_allocates_nothing() {
    for (haystack, needle) in words::hard_cases(9000, 300) {
        let [haystack, needle] =
            [haystack, needle].map(|sequence| text::spell(&sequence, 6, |_| 0));
        for finder in each_text_finder(&needle) {
            assert_eq!(measure(|| _ = black_box(finder.rfind(&haystack))).count_total, 0);
        }
    }
}

#[test]
fn ignoring_case_holds_24_bytes_for_each_character() {
    for (letter, len) in [("a", 1), ("a", 1025), ("я", 1025), ("ⱥ", 3000), ("𐐨", 2049)] {
        let (needle, mut finder) = (letter.repeat(len), None);
        let held = measure(|| finder = Some(TextFinder::ignore_case(&needle))).bytes_current;
        assert!(held as usize <= 24 * len + 1000, "{held} bytes for {len} of {letter}");
    }
}

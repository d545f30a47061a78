//! A search fits in a small thread, even in a debug build.
//!
//! Optimized frames are far smaller, so `.ci/run` also runs this test with `--profile dev`.
#![cfg(not(target_family = "wasm"))]

use eqfind::{Finder, FinderSet, Piece, TextSet, find_iter, rfind_iter};

fn run_with_stack_of(kilobytes: usize, search: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(kilobytes * 1024).spawn(search).unwrap().join().unwrap();
}

#[test]
fn each_kernel_fits_in_48_kb() {
    // In the Thue-Morse word, probes keep failing, so a long search tries each number of them.
    let bytes =
        Vec::from_iter((0..100_000_u32).map(|index| b"ab"[index.count_ones() as usize % 2]));
    let ids = Vec::from_iter(bytes.iter().map(|&byte| u32::from(byte)));
    let search = move || {
        for n in [30, 100, 200, bytes.len()] {
            for m in [1, 2, 3, 5, 20, 90, 900].into_iter().filter(|&m| m < n) {
                let (haystack, needle) = (&bytes[..n], &bytes[..m]);
                let count = find_iter(haystack, needle).count();
                assert!(count > 0 && rfind_iter(haystack, needle).count() == count);
                assert_eq!(find_iter(&ids[..n], &ids[..m]).count(), count);
                assert_eq!(
                    Finder::new(needle).find_iter(haystack).map(|_| 1).sum::<usize>(),
                    count
                );
                assert_eq!(Finder::ignore_ascii_case(needle).find_iter(haystack).count(), count);
            }
        }
    };
    run_with_stack_of(48, search);
}

/// Builds a set, and checks that each way to search it finds the same matches.
fn check_set<T: Eq + Clone>(needles: &[Vec<T>], haystack: &[T]) {
    let set = FinderSet::new(needles);
    let count = set.find_iter(haystack).count();
    assert!(count > 0 && set.find_overlapping_iter(haystack).count() >= count);
    assert_eq!(set.find(haystack), set.find_iter(haystack).next());
    assert!(set.is_match(haystack));
    assert_eq!(set.split(haystack).count(), count + 1);
    for chunk_len in [3, 80, 5000] {
        let mut splitter = set.clone().into_splitter();
        let is_match = |piece: &Piece<T>| matches!(piece, Piece::Match { .. });
        let pushed: usize = haystack
            .chunks(chunk_len)
            .map(|chunk| splitter.push(chunk).filter(is_match).count())
            .sum();
        assert_eq!(pushed + splitter.finish().filter(is_match).count(), count);
    }
}

#[test]
fn each_search_of_a_set_fits_in_96_kb() {
    let word = |number: usize| format!("{:x}z", number * number * 7919 % 1_000_003);
    let text = Vec::from_iter((0..4000).map(word)).join(" ") + &".".repeat(20_000) + "#@%&";
    let widen = |text: &str| Vec::from_iter(text.bytes().map(u32::from));
    run_with_stack_of(96, move || {
        // The marks get each test of a block filter, and the words get the other stages.
        let marks = ["#@", "#@ %&", "#@ @% %&", "# @ % &"]
            .map(|list| list.split(' ').map(String::from).collect());
        let words = [1, 5, 40, 1000].map(|count| Vec::from_iter((1..=count).map(word)));
        for needles in marks.into_iter().chain(words) {
            let bytes = Vec::from_iter(needles.iter().map(|needle| needle.as_bytes().to_vec()));
            check_set(&bytes, text.as_bytes());
            check_set(&Vec::from_iter(needles.iter().map(|needle| widen(needle))), &widen(&text));
            for set in [TextSet::new(&needles), TextSet::ignore_case(&needles)] {
                let set = set.whole_words_by(char::is_alphanumeric);
                assert!(set.is_match(&text) && set.find_iter(&text).count() > 0);
                assert!(set.into_splitter().push(&text).count() > 1);
            }
        }
    });
}

//! Every operation equals its definition, for each kind of symbol. `src/tests/instruction_sets.rs`
//! has further types, which are not compiled a second time here.

use crate::support::symbols::spell;
use crate::support::{check, words};
use eqfind::{Finder, FinderRev, factorize};
use memchr::memmem;
use rand::RngExt;

#[test]
fn primitives() {
    check::near_misses::<u8>(1);
    check::near_misses::<char>(3);
    check::near_misses::<i64>(4);
}

#[test]
fn a_small_plain_type() {
    check::near_misses::<[u8; 3]>(7);
}

#[test]
fn a_heap_type() {
    check::near_misses::<String>(8);
}

#[test]
fn calm_stretches_between_near_misses() {
    // Each is long enough for the scan to drop a probe that the near misses made it take.
    let (mut rng, calm) = (words::seeded(12), vec![4; 100_000]);
    for needle_len in [1, 2, 3, 12] {
        let (busy, needle) = words::near_misses(&mut rng, 3000, needle_len);
        let haystack = [&busy[..], &calm].concat().repeat(4);
        check::exact(&haystack, &needle);
        assert!(eqfind::contains(&haystack, &needle));
    }
}

#[test]
fn every_short_pair() {
    for haystack in words::every_word(2, 9) {
        for needle in words::every_word(2, 5) {
            check::exact(&haystack, &needle);
        }
    }
}

#[test]
fn a_zero_sized_type() {
    for n in 0..80 {
        for m in [0, 1, 2, 3, 7, 64, 65] {
            check::exact(&vec![(); n], &vec![(); m]);
        }
    }
}

#[test]
fn replacing() {
    for (haystack, needle) in words::near_miss_cases(9, 300) {
        check::replace(&haystack, &needle);
        check::replace(&spell::<u32>(&haystack), &spell::<u32>(&needle));
        check::replace(&spell::<String>(&haystack), &spell::<String>(&needle));
    }
}

#[test]
fn relations_and_keys() {
    let mut rng = words::seeded(10);
    for (haystack, needle) in words::near_miss_cases(10, 300).chain(words::long_near_miss_cases(10))
    {
        let mut blur = |sequence: &[u8]| -> Vec<u8> {
            sequence.iter().map(|letter| letter | rng.random_range(0..4) << 4).collect()
        };
        let (haystack, needle) = (blur(&haystack), blur(&needle));
        check::by_key(&haystack, &needle, |byte| byte % 16);
        let floats = |sequence: &[u8]| -> Vec<f32> {
            sequence.iter().map(|&byte| f32::from(byte % 16) / f32::from(byte % 4)).collect()
        };
        check::by_key(&floats(&haystack), &floats(&needle), |float| float.to_bits());
    }
}

#[test]
fn ascii_input_gives_the_answers_of_str_and_memchr() {
    let text = |sequence: &[u8]| -> String {
        sequence.iter().map(|letter| char::from(b'a' + letter)).collect()
    };
    for (haystack, needle) in words::near_miss_cases(11, 600) {
        let (text, pattern) = (&text(&haystack), &text(&needle));
        let (haystack, finder, reverse) =
            (text.as_bytes(), Finder::new(pattern), FinderRev::new(pattern));
        assert!(finder.find_iter(haystack).eq(memmem::find_iter(haystack, pattern)));
        assert!(reverse.rfind_iter(haystack).eq(memmem::rfind_iter(haystack, pattern)));
        assert!(finder.split(haystack).eq(text.split(pattern).map(str::as_bytes)));
        for limit in 0..4 {
            assert!(
                finder.splitn(haystack, limit).eq(text.splitn(limit, pattern).map(str::as_bytes))
            );
        }
        let bytes = |(left, right)| (str::as_bytes(left), str::as_bytes(right));
        assert_eq!(finder.split_once(haystack), text.split_once(pattern).map(bytes));
        assert_eq!(reverse.rsplit_once(haystack), text.rsplit_once(pattern).map(bytes));
        assert_eq!(finder.replace(haystack, b"<>"), text.replace(pattern, "<>").as_bytes());
    }
}

#[test]
fn a_finder_reports_its_needle_and_factorization() {
    for needle in words::every_word(3, 6) {
        let reversed: Vec<u8> = needle.iter().rev().copied().collect();
        let (forward, backward) = (Finder::new(&needle).into_owned(), FinderRev::new(&needle));
        assert_eq!((forward.needle(), forward.factorization()), (&needle[..], factorize(&needle)));
        assert_eq!(
            (backward.needle(), backward.factorization()),
            (&needle[..], factorize(&reversed))
        );
    }
    assert_eq!(Finder::ignore_ascii_case("abAB").factorization().period(), 2);
}

#[test]
fn an_iterator_can_own_its_finder() {
    for (haystack, needle) in words::near_miss_cases(7, 200) {
        let expected: Vec<usize> = eqfind::find_iter(&haystack, &needle).collect();
        let matches = eqfind::Finder::new(&needle).into_owned().into_find_iter(&haystack);
        drop(needle);
        check::folds(matches, &expected);
    }
}

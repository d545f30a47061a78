//! The number of comparisons that a caller can observe is linear.

use std::cell::Cell;

use crate::support::{lawless, words};
use eqfind::{Finder, FinderRev, FinderSet};

thread_local! {
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

fn same(a: &u8, b: &u8) -> bool {
    CALLS.set(CALLS.get() + 1);
    a == b
}

fn calls(search: impl FnOnce() -> usize) -> usize {
    CALLS.set(0);
    search();
    CALLS.get()
}

#[test]
fn a_prepared_by_finder_makes_at_most_2n_calls() {
    let short = words::every_word(2, 9)
        .flat_map(|haystack| words::every_word(2, 5).map(move |needle| (haystack.clone(), needle)));
    let long = [6, 30, 1000].into_iter().flat_map(|m| words::hard_cases(10_000, m));
    for (haystack, needle) in short.chain(long).chain(words::near_miss_cases(1, 600)) {
        let (forward, backward) = (Finder::by(&needle, same), FinderRev::by(&needle, same));
        let counts = [
            calls(|| forward.find(&haystack).iter().count()),
            calls(|| forward.find_iter(&haystack).count()),
            calls(|| forward.find_overlapping_iter(&haystack).count()),
            calls(|| backward.rfind_iter(&haystack).count()),
        ];
        assert!(counts.iter().all(|&count| count <= 2 * haystack.len()), "{counts:?}: {needle:?}");
    }
}

#[test]
fn a_stream_is_linear_for_any_size_of_chunk() {
    for (haystack, needle) in words::hard_cases(20_000, 1000) {
        for chunk_len in [1, 2, 999, 1000, 1001, 2500] {
            let mut stream = Finder::by(&needle, same).into_stream();
            let count =
                calls(|| haystack.chunks(chunk_len).map(|chunk| stream.push(chunk).count()).sum());
            assert!(count <= 6 * haystack.len(), "{count} calls for chunks of {chunk_len}");
        }
    }
}

fn check_one_call_searches<const PADDING: usize>(per_symbol: usize) {
    lawless::set_rule(|a, b| same(&a, &b));
    let spell = lawless::spell_ruled::<PADDING>;
    for (n, m) in [(400, 200), (2000, 1000), (20_000, 30), (20_000, 3000)] {
        for (haystack, needle) in words::hard_cases(n, m) {
            let (haystack, needle) = (spell(&haystack), spell(&needle));
            let counts = [
                calls(|| eqfind::find(&haystack, &needle).iter().count()),
                calls(|| eqfind::rfind(&haystack, &needle).iter().count()),
                calls(|| eqfind::find_iter(&haystack, &needle).count()),
                calls(|| eqfind::rfind_iter(&haystack, &needle).count()),
                calls(|| eqfind::find_overlapping_iter(&haystack, &needle).count()),
            ];
            assert!(
                counts.iter().all(|&count| count <= per_symbol * (n + m)),
                "{counts:?}, {n}, {m}"
            );
        }
    }
}

#[test]
fn one_call_searches_are_linear_with_their_preparation() {
    check_one_call_searches::<0>(12);
    check_one_call_searches::<15>(4);
}

#[test]
fn a_set_is_linear_when_a_short_needle_pre_empts_a_long_one() {
    let n = 10_000;
    for (haystack, long) in words::hard_cases(n, 1000) {
        // The long needle could start inside each match of the short one.
        for short in [&haystack[..1], &haystack[..3], &[9]] {
            let set = FinderSet::by([&long[1..], short, &long], same);
            let streamed = |chunk_len: usize| {
                let mut splitter = set.clone().into_splitter();
                haystack.chunks(chunk_len).map(|chunk| splitter.push(chunk).count()).sum()
            };
            let counts = [
                calls(|| set.find_iter(&haystack).count()),
                calls(|| set.find_overlapping_iter(&haystack).count()),
                calls(|| streamed(1)),
                calls(|| streamed(1001)),
            ];
            assert!(counts.iter().all(|&count| count <= 4 * 3 * n), "{counts:?}");
        }
    }
}

#[test]
fn a_loop_of_find_does_not_pay_for_an_absent_needle() {
    let (haystack, absent) = (words::periodic(5, 10_000), [9; 100]);
    let (set, mut rest) = (FinderSet::by([&absent[..], &[3, 4]], same), &haystack[..]);
    let count = calls(|| {
        std::iter::from_fn(|| set.find(rest).map(|found| rest = &rest[found.end()..])).count()
    });
    assert!(rest.is_empty() && count <= 2 * 2 * haystack.len(), "{count}");
}

#[cfg(feature = "std")]
#[test]
fn reads_of_one_byte_are_linear() {
    use std::io::{BufReader, Read};

    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }
    for (haystack, needle) in words::hard_cases(10_000, 1000) {
        let (finder, set) = (Finder::by(&needle, same), FinderSet::by([&needle], same));
        let (mut reader, mut buffer) = (BufReader::new(Trickle(&haystack)), Vec::new());
        let records =
            std::iter::repeat_with(|| finder.read_until(&mut reader, &mut buffer).unwrap());
        let counts = [
            calls(|| records.take_while(|&len| len > 0).count()),
            calls(|| {
                set.replace_stream(Trickle(&haystack), std::io::sink(), &[""]).unwrap() as usize
            }),
        ];
        assert!(counts.iter().all(|&count| count <= 5 * haystack.len()), "{counts:?}");
    }
}

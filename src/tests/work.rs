//! Work grows with the input's length and with nothing else, on the vector path too.

use rand::RngExt;

use super::on_each_instruction_set;
use super::support::symbols::{OnlyEq, Symbol, spell};
use super::support::{text, words};
use crate::instrument::work_of;
use crate::{Finder, FinderRev, FinderSet, MatchKind, TextFinder, TextSet};

/// Up to eight probes test each window, and the engine compares each symbol at most twice.
const WORK_PER_SYMBOL: usize = 16;

/// Where starts are slow to verify, a set can afford to try all its gates and its locator in each round.
/// Together those test each start 16 times, before the hashes and the trie do their work.
const WORK_OF_VECTOR_STAGES: usize = 16;

fn check_linear<T: Symbol>() {
    for (n, m) in [(20_000, 30), (20_000, 3000), (60_000, 300)] {
        for (case, (haystack, needle)) in words::hard_cases(n, m).iter().enumerate() {
            let (haystack, needle) = (spell::<T>(haystack), spell::<T>(needle));
            let finder = Finder::new(&needle);
            let streamed = |chunk_len: usize| {
                let mut stream = finder.clone().into_stream();
                haystack.chunks(chunk_len).map(|chunk| stream.push(chunk).count()).sum()
            };
            let searches: [&dyn Fn() -> usize; _] = [
                &|| finder.find_iter(&haystack).count(),
                &|| finder.find_overlapping_iter(&haystack).count(),
                &|| FinderRev::new(&needle).rfind_iter(&haystack).count(),
                &|| crate::find_iter(&haystack, &needle).count(),
                &|| crate::rfind_iter(&haystack, &needle).count(),
                &|| crate::find_overlapping_iter(&haystack, &needle).count(),
                &|| streamed(1),
                &|| streamed(m + 1),
                &|| streamed(7000),
            ];
            for (search, run) in searches.iter().enumerate() {
                let (_, work) = work_of(run);
                // At least one symbol of each needle's length must be looked at.
                let width = crate::vector::bytes(&needle[..1]).map_or(1, <[u8]>::len);
                let linear = n / m - 1..=WORK_PER_SYMBOL * width * n;
                assert!(linear.contains(&work), "{work} in search {search}, case {case}, m = {m}");
            }
        }
    }
}

#[test]
fn primitives_take_linear_work() {
    on_each_instruction_set(&|| {
        check_linear::<u8>();
        check_linear::<u32>();
    });
}

#[test]
fn sets_take_linear_work() {
    on_each_instruction_set(&|| {
        let n = 20_000;
        for (haystack, needle) in words::hard_cases(n, 3000) {
            let set = FinderSet::new([&needle[1..], &haystack[..3], &needle]);
            for chunk_len in [1, 3001, n] {
                let mut splitter = set.clone().into_splitter();
                let ((), work) = work_of(|| {
                    haystack.chunks(chunk_len).for_each(|chunk| drop(splitter.push(chunk)))
                });
                // Each chunk costs up to two vectors at each of six probes.
                let most =
                    (WORK_OF_VECTOR_STAGES + WORK_PER_SYMBOL) * n + n / chunk_len * 2 * 6 * 64;
                assert!((n / 3000..=most).contains(&work), "{work} for {chunk_len}");
            }
        }
    });
}

/// That is promised of primitives, and without `simd` there are none.
#[cfg(feature = "simd")]
#[test]
fn twenty_times_the_needles_do_not_take_four_times_the_work() {
    fn work<T: Symbol + Clone>(haystack: &[u8], needles: &[Vec<u8>], chunk_len: usize) -> usize {
        let needles: Vec<Vec<T>> = needles.iter().map(|needle| spell(needle)).collect();
        let (haystack, set) = (spell::<T>(haystack), FinderSet::new(&needles));
        let sets = super::support::sets::KINDS.map(|kind| set.clone().with_match_kind(kind));
        let ((), work) = work_of(|| {
            for set in sets {
                set.find_iter(&haystack).count();
                let mut splitter = set.into_splitter();
                haystack.chunks(chunk_len).for_each(|chunk| drop(splitter.push(chunk)));
            }
        });
        work
    }
    let n = 20_000;
    for haystack in [words::periodic(1, n), words::fibonacci(n), words::thue_morse(n)] {
        // Each needle fails at its last symbol, and may be pre-empted by a short one.
        let near_miss = |len: usize| [&haystack[..len], &[2]].concat();
        for (least, short) in [(20, None), (70, None), (70, Some(1)), (300, Some(3))] {
            let needles = |count: usize| {
                let long = (least..least + count).map(near_miss);
                Vec::from_iter(long.chain(short.map(|len: usize| haystack[..len].to_vec())))
            };
            for (chunk_len, work) in [
                (1, work::<u8> as fn(&_, &_, _) -> _),
                (n, work::<u8>),
                (1, work::<u32>),
                (n, work::<u32>),
            ] {
                let [few, many] =
                    [10, 200].map(|count| work(&haystack, &needles(count), chunk_len));
                assert!(
                    n <= many && many < 4 * few,
                    "{few} and {many} from {least}, in chunks of {chunk_len}"
                );
            }
        }
    }
}

#[test]
fn ignoring_case_takes_linear_work() {
    on_each_instruction_set(&|| {
        let mut rng = words::seeded(1);
        for (first, m) in [(0, 30), (0, 3000), (2, 300), (5, 300)] {
            for (haystack, needle) in words::hard_cases(20_000, m) {
                let mut spell =
                    |word: &[u8]| text::spell(word, first, |count| rng.random_range(0..count));
                let (haystack, needle) = (spell(&haystack), spell(&needle));
                let finder = TextFinder::ignore_case(&needle);
                let (_, work) = work_of(|| finder.find_iter(&haystack).count());
                let linear = haystack.len() / 4..=WORK_PER_SYMBOL * haystack.len();
                assert!(linear.contains(&work), "{work} for m = {m}");

                let set = TextSet::ignore_case([&needle]).with_match_kind(MatchKind::Covering);
                let searches: [&dyn Fn() -> usize; _] = [
                    &|| finder.rfind(&haystack).iter().count(),
                    &|| set.find_iter(&haystack).count(),
                    &|| set.find_overlapping_iter(&haystack).count(),
                ];
                for (search, run) in searches.iter().enumerate() {
                    let (_, work) = work_of(run);
                    let most = 2 * linear.end() + WORK_OF_VECTOR_STAGES * haystack.len();
                    assert!((m..=most).contains(&work), "{work} in search {search}");
                }
            }
        }
    });
}

#[test]
fn other_symbols_take_linear_work() {
    check_linear::<OnlyEq>();
    check_linear::<String>();
}

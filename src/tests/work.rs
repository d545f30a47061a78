//! Checks that the work of a search is linear in the length of its input, on every instruction set.
//!
//! The inputs are repetitive words on which a naive search takes quadratic time. *Work* is the count
//! of comparisons that [`instrument`](crate::instrument) keeps. Each test also has a lower bound, so
//! that it fails if the work is not counted at all.

use rand::RngExt;

use super::on_each_instruction_set;
use super::support::symbols::{OnlyEq, Symbol, spell};
use super::support::{text, words};
use crate::instrument::work_of;
use crate::{Finder, FinderRev, FinderSet, MatchKind, TextFinder, TextSet};

/// The maximum work for each symbol of the haystack, or for each byte where kernels search. Up to
/// eight probes test each window, and the engine compares each symbol at most twice.
const WORK_PER_SYMBOL: usize = 16;

/// The additional work that a set may do for each start. Where starts are slow to verify, a set can
/// afford to try all its gates and its locator in each batch. Together those stages test each start 16
/// times, before the hashes and the trie do their work.
const WORK_OF_VECTOR_STAGES: usize = 16;

/// Checks the work of the iterators for one needle of `T`, and of a stream with three chunk lengths.
fn check_linear<T: Symbol>() {
    for (n, m) in [(20_000, 30), (20_000, 3000), (60_000, 300)] {
        for (case, (haystack, needle)) in words::hard_cases(n, m).iter().enumerate() {
            let haystack: Vec<T> = spell(haystack);
            let needle: Vec<T> = spell(needle);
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
                // A kernel counts each byte of a primitive.
                let width = crate::vector::bytes(&needle[..1]).map_or(1, <[u8]>::len);
                // Any search must read at least one in every `m` symbols of the haystack.
                let linear = n / m - 1..=WORK_PER_SYMBOL * width * n;
                assert!(linear.contains(&work), "{work} in search {search}, case {case}, m = {m}");
            }
        }
    }
}

/// The scan for primitives must not spoil the linear bound of the two-way search.
#[test]
fn primitives_take_linear_work() {
    on_each_instruction_set(&|| {
        check_linear::<u8>();
        check_linear::<u32>();
    });
}

/// A splitter must not search its pending input again for each chunk. The chunks are single symbols,
/// a little longer than the longest needle, or the whole haystack.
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
                let max_work: usize =
                    (WORK_OF_VECTOR_STAGES + WORK_PER_SYMBOL) * n + n / chunk_len * 2 * 6 * 64;
                assert!((n / 3000..=max_work).contains(&work), "{work} for {chunk_len}");
            }
        }
    });
}

/// The work of a set must grow far more slowly than its number of needles. That bound is promised only
/// for primitives, and without `simd` no type is a primitive.
#[cfg(feature = "simd")]
#[test]
fn twenty_times_the_needles_do_not_take_four_times_the_work() {
    /// Returns the total work of `find_iter` and of a splitter, over all match kinds.
    fn work<T: Symbol + Clone>(haystack: &[u8], needles: &[Vec<u8>], chunk_len: usize) -> usize {
        let needles: Vec<Vec<T>> = needles.iter().map(|needle| spell(needle)).collect();
        let haystack: Vec<T> = spell(haystack);
        let set: FinderSet<'_, T> = FinderSet::new(&needles);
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
        // Each long needle is a prefix of the haystack with a wrong symbol added. Some sets also have
        // a short needle, which matches at the same starts long before the others fail.
        let near_miss = |len: usize| [&haystack[..len], &[2]].concat();
        for (min_len, short) in [(20, None), (70, None), (70, Some(1)), (300, Some(3))] {
            let needles = |count: usize| {
                let long = (min_len..min_len + count).map(near_miss);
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
                    "{few} and {many} from {min_len}, in chunks of {chunk_len}"
                );
            }
        }
    }
}

/// Ignoring case, the variants of a letter differ in length, so these searches have no fixed windows.
/// They must be linear all the same. Each letter is spelled in a random variant.
#[test]
fn ignoring_case_takes_linear_work() {
    on_each_instruction_set(&|| {
        let mut rng = words::seeded(1);
        for (first, m) in [(0, 30), (0, 3000), (2, 300), (5, 300)] {
            for (haystack, needle) in words::hard_cases(20_000, m) {
                let mut spell =
                    |word: &[u8]| text::spell(word, first, |count| rng.random_range(0..count));
                let haystack: String = spell(&haystack);
                let needle: String = spell(&needle);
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
                    let max_work: usize = 2 * linear.end() + WORK_OF_VECTOR_STAGES * haystack.len();
                    assert!((m..=max_work).contains(&work), "{work} in search {search}");
                }
            }
        }
    });
}

/// The bound also holds for symbols that are not primitives, whether they are small and plain or own
/// heap memory.
#[test]
fn other_symbols_take_linear_work() {
    check_linear::<OnlyEq>();
    check_linear::<String>();
}

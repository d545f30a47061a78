//! Checks that the work of a search is linear in the length of its input, on every instruction set.
//!
//! The inputs are repetitive sequences on which a naive search takes quadratic time. *Work* is the
//! count of comparisons that [`instrument`](crate::instrument) keeps. Each test also has a lower
//! bound, so that it fails if the work is not counted at all. It checks the answers too, since a
//! wrong search may well be a cheap one.

use std::ops::Range;

use rand::RngExt;

use super::on_each_instruction_set;
use super::support::occurrences::Occurrences;
use super::support::sets::{self, Case, Found};
use super::support::symbols::{OnlyEq, Symbol, spell};
use super::support::text::{self, Spelled};
use super::support::{oracle, words};
use crate::instrument::work_of;
use crate::{Finder, FinderRev, FinderSet, MatchKind, Piece, TextFinder, TextSet};

/// The maximum work for each symbol of the haystack, or for each byte where kernels search. Up to
/// eight probes test each window, and the verifier compares each symbol at most twice.
const WORK_PER_SYMBOL: usize = 16;

/// The additional work that a set may do for each start. Where starts are slow to verify, a set can
/// afford to try all its block filters and Teddy in each batch. Together those stages test each
/// start up to 16 times, before the hashes and the trie do their work.
const WORK_OF_VECTOR_STAGES: usize = 16;

/// Returns the items of `matches`, and the most work that either collecting or counting them takes.
/// Counting has loops of its own, and must agree.
fn work_of_iterator(matches: impl Iterator<Item = usize> + Clone) -> (Vec<usize>, usize) {
    let (count, counting) = work_of(|| matches.clone().count());
    let (starts, collecting) = work_of(|| Vec::from_iter(matches));
    assert_eq!(count, starts.len());
    (starts, counting.max(collecting))
}

/// Checks the answers and the work of the iterators for one needle of `T`, and of a stream with
/// three chunk lengths. `run` runs the checks of one case.
fn check_linear<T: Symbol>(run: fn(&dyn Fn())) {
    for (n, m) in [(20_000, 30), (20_000, 3000), (60_000, 300)] {
        for (case, (haystack, needle)) in words::hard_cases(n, m).iter().enumerate() {
            let all = oracle::matches(haystack, needle);
            let forwards = oracle::disjoint(all.iter().copied(), m);
            let backwards = oracle::disjoint(all.iter().rev().copied(), m);
            let haystack: &[T] = &spell(haystack);
            let needle: &[T] = &spell(needle);
            let (finder, reverse) = (Finder::new(needle), FinderRev::new(needle));
            let streamed = |chunk_len| {
                let (mut stream, mut starts) = (finder.clone().into_stream(), Vec::new());
                let push = |chunk| stream.push(chunk).for_each(|start| starts.push(start as usize));
                let ((), work) = work_of(|| haystack.chunks(chunk_len).for_each(push));
                (starts, work)
            };
            // A kernel counts each byte of a primitive.
            let width = crate::vector::bytes(&needle[..1]).map_or(1, <[u8]>::len);
            // Any search must read at least one in every `m` symbols of the haystack.
            let linear = n / m - 1..=WORK_PER_SYMBOL * width * n;
            run(&|| {
                let searches = [
                    (work_of_iterator(finder.find_iter(haystack)), &forwards),
                    (work_of_iterator(finder.find_overlapping_iter(haystack)), &all),
                    (work_of_iterator(reverse.rfind_iter(haystack)), &backwards),
                    (work_of_iterator(crate::find_iter(haystack, needle)), &forwards),
                    (work_of_iterator(crate::find_overlapping_iter(haystack, needle)), &all),
                    (work_of_iterator(crate::rfind_iter(haystack, needle)), &backwards),
                    (streamed(1), &forwards),
                    (streamed(m + 1), &forwards),
                    (streamed(7000), &forwards),
                ];
                for (search, ((starts, work), expected)) in searches.into_iter().enumerate() {
                    assert!(
                        starts == *expected,
                        "search {search} is wrong in case {case}, m = {m}"
                    );
                    assert!(
                        linear.contains(&work),
                        "{work} in search {search}, case {case}, m = {m}"
                    );
                }
            });
        }
    }
}

/// The scan for primitives must not spoil the linear bound of the two-way search.
#[test]
fn primitives_take_linear_work() {
    check_linear::<u8>(on_each_instruction_set);
    check_linear::<u32>(on_each_instruction_set);
}

/// Returns the matches of `kind`, by their definition.
fn matches_of(kind: MatchKind, haystack: &[u8], needles: &[Vec<u8>]) -> Vec<Found> {
    let case = Case { haystack, needles, same: u8::eq };
    case.matches_among(kind, &Occurrences::of_letters(haystack, needles))
}

/// Pushes `haystack` to a splitter of `set` in chunks of `chunk_len`, and returns the matches.
fn split<T: Clone + Eq>(set: &FinderSet<T>, haystack: &[T], chunk_len: usize) -> Vec<Found> {
    let (mut splitter, mut matches, mut start) = (set.clone().into_splitter(), Vec::new(), 0);
    let mut note = |piece: Piece<T>| {
        let (Piece::Text(symbols) | Piece::Match { symbols, .. }) = piece;
        if let Piece::Match { needle, .. } = piece {
            matches.push((needle, start..start + symbols.len()));
        }
        start += symbols.len();
    };
    haystack.chunks(chunk_len).for_each(|chunk| splitter.push(chunk).for_each(&mut note));
    splitter.finish().for_each(note);
    matches
}

/// A splitter must not search its pending input again for each chunk. The chunks are single
/// symbols, a little longer than the longest needle, or the whole haystack.
#[test]
fn sets_take_linear_work() {
    let n = 20_000;
    for (haystack, needle) in words::hard_cases(n, 3000) {
        let needles = [&needle[1..], &haystack[..3], &needle].map(<[u8]>::to_vec);
        let expected = matches_of(MatchKind::Longest, &haystack, &needles);
        on_each_instruction_set(&|| {
            let set = FinderSet::new(&needles);
            for chunk_len in [1, 3001, n] {
                let (matches, work) = work_of(|| split(&set, &haystack, chunk_len));
                assert!(matches == expected, "the matches are wrong for {chunk_len}");
                // Each chunk costs up to two vectors at each of six probes.
                let max_work =
                    (WORK_OF_VECTOR_STAGES + WORK_PER_SYMBOL) * n + n / chunk_len * 2 * 6 * 64;
                assert!((n / 3000..=max_work).contains(&work), "{work} for {chunk_len}");
            }
        });
    }
}

/// The work of a set must grow far more slowly than its number of needles. That bound is promised
/// only for primitives, and without `simd` no type is a primitive.
#[cfg(feature = "simd")]
#[test]
fn twenty_times_the_needles_do_not_take_four_times_the_work() {
    /// Returns the total work of `find_iter` and of a splitter over all match kinds: for `u8` and
    /// for `u32`, each in chunks of one symbol and in one chunk.
    fn works(haystack: &[u8], needles: &[Vec<u8>]) -> [usize; 4] {
        let (case, occurrences) =
            (Case { haystack, needles, same: u8::eq }, Occurrences::of_letters(haystack, needles));
        let expected = sets::KINDS.map(|kind| (kind, case.matches_among(kind, &occurrences)));
        let [a, b] = work_in::<u8>(haystack, needles, &expected);
        let [c, d] = work_in::<u32>(haystack, needles, &expected);
        [a, b, c, d]
    }

    fn work_in<T: Symbol + Clone>(
        haystack: &[u8],
        needles: &[Vec<u8>],
        expected: &[(MatchKind, Vec<Found>)],
    ) -> [usize; 2] {
        let needles: Vec<Vec<T>> = needles.iter().map(|needle| spell(needle)).collect();
        let (haystack, set) = (spell::<T>(haystack), FinderSet::new(&needles));
        [1, haystack.len()].map(|chunk_len| {
            let work_of_kind = |(kind, expected): &(MatchKind, Vec<Found>)| {
                let set = set.clone().with_match_kind(*kind);
                let ((), work) = work_of(|| {
                    assert!(set.find_iter(&haystack).map(sets::found).eq(expected.iter().cloned()));
                    assert!(split(&set, &haystack, chunk_len) == *expected);
                });
                work
            };
            expected.iter().map(work_of_kind).sum()
        })
    }

    let n = 20_000;
    for haystack in [words::periodic(1, n), words::fibonacci(n), words::thue_morse(n)] {
        // Each long needle is a prefix of the haystack with a wrong symbol added. Some sets also
        // have a short needle, which matches at the same starts long before the others fail.
        let near_miss = |len: usize| [&haystack[..len], &[2]].concat();
        for (min_len, short) in [(20, None), (70, None), (70, Some(1)), (300, Some(3))] {
            let needles = |count| {
                let long = (min_len..min_len + count).map(near_miss);
                Vec::from_iter(long.chain(short.map(|len| haystack[..len].to_vec())))
            };
            let [few, many] = [10, 200].map(|count| works(&haystack, &needles(count)));
            let is_flat = |(&few, &many): (&usize, &usize)| n <= many && many < 4 * few;
            assert!(few.iter().zip(&many).all(is_flat), "{few:?} and {many:?} from {min_len}");
        }
    }
}

/// Ignoring case, the variants of a letter differ in length, so these searches have no fixed
/// windows. They must be linear all the same. Each letter is spelled in a random variant.
#[test]
fn ignoring_case_takes_linear_work() {
    let mut rng = words::seeded(1);
    for (first, m) in [(0, 30), (0, 3000), (2, 300), (5, 300)] {
        for (letters, needle) in words::hard_cases(20_000, m) {
            let mut spell =
                |sequence: &[u8]| text::spell(sequence, first, |count| rng.random_range(0..count));
            let (haystack, spelled, needles) = (&spell(&letters), &spell(&needle), [needle]);
            let case = Spelled::new(&letters, &needles, haystack);
            let (disjoint, all) = (case.matches(MatchKind::Longest), case.overlapping());
            let (covering, last) =
                (case.matches(MatchKind::Covering), Vec::from_iter(all.last().cloned()));
            let max_work = WORK_PER_SYMBOL * haystack.len();
            on_each_instruction_set(&|| {
                let finder = TextFinder::ignore_case(spelled);
                let of_needle = |range: Range<usize>| (0, range);
                let (matches, work) =
                    work_of(|| Vec::from_iter(finder.find_iter(haystack).map(of_needle)));
                assert!(matches == disjoint, "the matches are wrong for m = {m}");
                assert!((haystack.len() / 4..=max_work).contains(&work), "{work} for m = {m}");

                let set = TextSet::ignore_case([spelled]).with_match_kind(MatchKind::Covering);
                let searches = [
                    (work_of(|| Vec::from_iter(finder.rfind(haystack).map(of_needle))), &last),
                    (work_of(|| set.find_iter(haystack).map(sets::found).collect()), &covering),
                    (
                        work_of(|| set.find_overlapping_iter(haystack).map(sets::found).collect()),
                        &all,
                    ),
                ];
                let linear = m..=2 * max_work + WORK_OF_VECTOR_STAGES * haystack.len();
                for (search, ((matches, work), expected)) in searches.into_iter().enumerate() {
                    assert!(matches == *expected, "search {search} is wrong for m = {m}");
                    assert!(linear.contains(&work), "{work} in search {search}");
                }
            });
        }
    }
}

/// The bound also holds for symbols that are not primitives, whether they are small and plain or
/// own heap memory.
#[test]
fn other_symbols_take_linear_work() {
    check_linear::<OnlyEq>(|checks| checks());
    check_linear::<String>(|checks| checks());
}

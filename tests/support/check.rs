//! Compares the library's answers with the definitions.

use std::cell::Cell;
use std::fmt::Debug;
use std::ops::Range;

use eqfind::{Equivalence, Finder, FinderRev, SliceSearch, StreamFinder, TextUnit};
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use eqfind::{factorize, factorize_by, local_period};
use rand::RngExt;

use super::symbols::{self, Symbol, spell};
use super::{oracle, words};

/// The engine is compiled anew for each type of relation, and each closure is a type. So the tests
/// pass their relations as this one.
pub type Relation<'a, T> = &'a dyn Fn(&T, &T) -> bool;

pub fn relation<T>(same: Relation<'_, T>) -> Relation<'_, T> {
    same
}

/// Runs `algorithm` with a counting equality; gives its result and the comparisons per symbol.
pub fn counted<R>(sequence: &[u8], algorithm: impl Fn(&dyn Fn(&u8, &u8) -> bool) -> R) -> (R, f64) {
    let calls = Cell::new(0_u32);
    let result = algorithm(&|a, b| {
        calls.set(calls.get() + 1);
        a == b
    });
    (result, f64::from(calls.get()) / sequence.len().max(1) as f64)
}

/// Checks both factorizations, the cost of Algorithm 2, and each local period.
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
pub fn factorization(sequence: &[u8]) {
    let (found, per_symbol) = counted(sequence, |same| factorize_by(sequence, same));
    assert_eq!(
        (found.critical_point(), found.period()),
        oracle::factorization(sequence),
        "{sequence:?}"
    );
    assert_eq!(factorize(sequence), found);
    in_constant_space(sequence);
    assert!(per_symbol <= 16.0, "{per_symbol} comparisons per symbol on {sequence:?}");
    for cut in 0..sequence.len() {
        let expected = oracle::local_period(sequence, cut);
        assert_eq!(local_period(sequence, cut), Some(expected), "{sequence:?} at {cut}");
    }
    assert_eq!(local_period(sequence, sequence.len()), None);
}

/// Checks the cut and the period that take constant space.
pub fn in_constant_space<T: PartialEq + Debug>(sequence: &[T]) {
    let cut = eqfind::any_critical_point(sequence);
    assert!(oracle::is_critical(sequence, cut), "{cut} in {sequence:?}");
    assert_eq!(eqfind::period(sequence), oracle::period(sequence), "{sequence:?}");
}

/// Checks the overlap and both longest partial matches of two sequences, when they are spelled in
/// `T`.
pub fn partial_matches<T: Symbol>(left: &[u8], right: &[u8]) {
    let expected = (
        oracle::overlap(left, right),
        oracle::longest_prefix(left, right),
        oracle::longest_suffix(left, right),
    );
    assert_eq!(
        partial_matches_of(&spell::<T>(left), &spell(right)),
        expected,
        "{left:?}, {right:?}"
    );
}

/// Returns the overlap, the longest prefix and the longest suffix that the library finds.
pub fn partial_matches_of<T: PartialEq>(
    left: &[T],
    right: &[T],
) -> (usize, Range<usize>, Range<usize>) {
    (
        eqfind::overlap(left, right),
        eqfind::find_longest_prefix(left, right),
        eqfind::rfind_longest_suffix(left, right),
    )
}

/// An iterator's `size_hint`, and then its next item.
type Step<Item> = ((usize, Option<usize>), Option<Item>);

/// The iterator yields `expected`, is fused, and gives a true `size_hint` at each step.
#[track_caller]
pub fn yields<I: Iterator<Item: Eq + Debug>>(mut iterator: I, expected: &[I::Item]) {
    steps_through(&mut || (iterator.size_hint(), iterator.next()), expected);
}

/// Does the work of [`yields`], and is compiled once for each type of item.
#[track_caller]
#[inline(never)]
fn steps_through<Item: Eq + Debug>(step: &mut dyn FnMut() -> Step<Item>, expected: &[Item]) {
    for taken in 0..expected.len() + 2 {
        let left = expected.len().saturating_sub(taken);
        let ((least, most), item) = step();
        assert!(least <= left && most.is_none_or(|most| left <= most), "size_hint is false");
        assert_eq!(item.as_ref(), expected.get(taken), "item {taken} of {expected:?}");
    }
}

/// Like [`yields`], and so do `fold` and `count`, which have loops of their own, also after one
/// item.
#[track_caller]
pub fn folds(mut iterator: impl Iterator<Item = usize> + Clone, expected: &[usize]) {
    yields(iterator.clone(), expected);
    for skipped in [0, expected.len().min(1)] {
        let mut folded = Vec::new();
        iterator.clone().for_each(|start| folded.push(start));
        assert_eq!(folded, expected[skipped..]);
        assert_eq!(iterator.clone().count(), folded.len());
        iterator.next();
    }
}

/// Checks a finder, and then its stream, against `all`: the start of every match.
pub fn forward<T, E: Equivalence<T>>(
    finder: Finder<T, E>,
    haystack: &[T],
    all: &[usize],
    same: Relation<'_, T>,
) {
    let (n, m) = (haystack.len(), finder.needle().len());
    let disjoint = oracle::disjoint(all.iter().copied(), m);
    assert_eq!(finder.find(haystack), all.first().copied());
    assert_eq!(finder.is_match(haystack), !all.is_empty());
    folds(finder.find_iter(haystack), &disjoint);
    folds(finder.find_overlapping_iter(haystack), all);
    for start in [1, n / 2, all.last().copied().unwrap_or(0), n, n + 1, usize::MAX] {
        let expected = all.iter().copied().find(|&at| at >= start);
        assert_eq!(finder.find_at(haystack, start), expected, "from {start}");
    }

    yields(finder.split(haystack).map(place), &pieces(haystack, &disjoint, m));
    let mut folded = Vec::new();
    finder.split(haystack).for_each(|piece| folded.push(place(piece)));
    assert_eq!(folded, pieces(haystack, &disjoint, m));
    for limit in [0_usize, 1, 2, 5] {
        let mut expected = pieces(haystack, &disjoint[..disjoint.len().min(limit.max(1) - 1)], m);
        expected.truncate(limit);
        yields(finder.splitn(haystack, limit).map(place), &expected);
    }
    let halves = finder.split_once(haystack).map(|(left, right)| vec![place(left), place(right)]);
    assert_eq!(halves, all.first().map(|&start| pieces(haystack, &[start], m)));

    let mut rng = words::seeded((n + all.len()) as u64);
    let mut ends: Vec<usize> =
        (0..rng.random_range(0..6)).map(|_| rng.random_range(0..=n)).collect();
    ends.extend(all.iter().take(2).flat_map(|start| [start + m / 3, start + m / 2]).chain([n]));
    ends.sort_unstable();
    let expected = oracle::stream_by(haystack, finder.needle(), &disjoint, &ends, same);
    stream(&mut finder.into_stream(), haystack, &expected, || rng.random_bool(0.3));
}

/// Pushes each chunk of `expected`, and where `impatient` says so drops its iterator early or
/// pushes it symbol by symbol.
pub fn stream<T, E: Equivalence<T>>(
    stream: &mut StreamFinder<T, E>,
    haystack: &[T],
    expected: &[oracle::Push],
    mut impatient: impl FnMut() -> bool,
) {
    for push in expected {
        let chunk = &haystack[push.chunk.clone()];
        if impatient() {
            let mut matches = stream.push(chunk);
            if impatient() {
                assert_eq!(matches.next(), push.starts.first().copied());
            }
            drop(matches);
        } else if impatient() {
            yields(stream.push_iter(chunk), &push.starts);
        } else if push.chunk.len() % 2 == 0 {
            // `for_each` goes through `fold`, which has a loop of its own.
            let mut starts = Vec::new();
            stream.push(chunk).for_each(|start| starts.push(start));
            assert_eq!(starts, push.starts);
        } else {
            yields(stream.push(chunk), &push.starts);
        }
        assert_eq!((stream.position(), stream.pending()), (push.chunk.end as u64, push.pending));
    }
}

/// Checks a reverse finder against `all`: the start of every match.
pub fn backward<T, E: Equivalence<T>>(finder: FinderRev<T, E>, haystack: &[T], all: &[usize]) {
    let m = finder.needle().len();
    assert_eq!(finder.rfind(haystack), all.last().copied());
    folds(finder.rfind_iter(haystack), &oracle::disjoint(all.iter().rev().copied(), m));
    let halves = finder.rsplit_once(haystack).map(|(left, right)| vec![place(left), place(right)]);
    assert_eq!(halves, all.last().map(|&start| pieces(haystack, &[start], m)));
}

/// Checks every search that compares with `==`.
pub fn exact<T: PartialEq>(haystack: &[T], needle: &[T]) {
    exact_at(haystack, needle, &oracle::matches_by(haystack, needle, T::eq));
}

/// As [`exact`], for a caller that already knows `all`: the start of every match.
pub fn exact_at<T: PartialEq>(haystack: &[T], needle: &[T], all: &[usize]) {
    let m = needle.len();
    let (first, last) = (all.first().copied(), all.last().copied());
    assert_eq!((eqfind::find(haystack, needle), haystack.find_slice(needle)), (first, first));
    assert_eq!((eqfind::rfind(haystack, needle), haystack.rfind_slice(needle)), (last, last));
    assert_eq!(eqfind::contains(haystack, needle), first.is_some());
    assert_eq!(haystack.contains_slice(needle), first.is_some());

    let disjoint = oracle::disjoint(all.iter().copied(), m);
    folds(eqfind::find_iter(haystack, needle), &disjoint);
    folds(eqfind::rfind_iter(haystack, needle), &oracle::disjoint(all.iter().rev().copied(), m));
    yields(eqfind::find_overlapping_iter(haystack, needle), all);
    yields(haystack.split_slice(needle).map(place), &pieces(haystack, &disjoint, m));

    forward(Finder::new(needle), haystack, all, &T::eq);
    backward(FinderRev::new(needle), haystack, all);
}

/// Checks [`exact`] on 600 haystacks that are full of near misses, and on some more for long
/// needles.
pub fn near_misses<T: Symbol>(seed: u64) {
    for (haystack, needle) in
        words::near_miss_cases(seed, 600).chain(words::long_near_miss_cases(seed))
    {
        let all = oracle::matches(&haystack, &needle);
        exact_at(&spell::<T>(&haystack), &spell::<T>(&needle), &all);
    }
}

/// Checks both ways to replace, with the needle's first half as the replacement.
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
pub fn replace<T: PartialEq + Clone>(haystack: &[T], needle: &[T]) {
    let with = &needle[..needle.len() / 2];
    let (mut expected, mut copied) = (Vec::new(), 0);
    for start in oracle::disjoint(oracle::matches_by(haystack, needle, T::eq), needle.len()) {
        expected.extend_from_slice(&haystack[copied..start]);
        expected.extend_from_slice(with);
        copied = start + needle.len();
    }
    expected.extend_from_slice(&haystack[copied..]);
    assert!(haystack.replace_slice(needle, with) == expected);
    assert!(Finder::new(needle).replace(haystack, with) == expected);
}

/// Checks `by` and `by_key` in both directions.
pub fn by_key<T, K: Eq>(haystack: &[T], needle: &[T], key: fn(&T) -> K) {
    let same: Relation<'_, T> = &|a: &T, b: &T| key(a) == key(b);
    let all = oracle::matches_by(haystack, needle, same);
    forward(Finder::by(needle, same), haystack, &all, same);
    forward(Finder::by_key(needle, key), haystack, &all, same);
    backward(FinderRev::by(needle, same), haystack, &all);
    backward(FinderRev::by_key(needle, key), haystack, &all);
}

/// Checks the searches in a haystack of another type against `all`: the start of every match.
pub fn of_another_type<'h, H, T: PartialEq, K: PartialEq<T>>(
    haystack: &'h [H],
    needle: &[T],
    key: impl Fn(&'h H) -> K + Copy,
    all: &[usize],
) {
    assert_eq!(eqfind::find_by_key(haystack, needle, key), all.first().copied());
    assert_eq!(eqfind::rfind_by_key(haystack, needle, key), all.last().copied());
    let disjoint = oracle::disjoint(all.iter().copied(), needle.len());
    folds(eqfind::find_iter_by_key(haystack, needle, key), &disjoint);
}

pub fn same_in_any_case<T: Copy + Into<u32>>(&a: &T, &b: &T) -> bool {
    let lower =
        |code: u32| u8::try_from(code).map_or(code, |byte| byte.to_ascii_lowercase().into());
    lower(a.into()) == lower(b.into())
}

/// Checks `ignore_ascii_case` in both directions.
pub fn ignoring_case<T: TextUnit + Copy + Into<u32>>(haystack: &[T], needle: &[T]) {
    ignoring_case_at(haystack, needle, &oracle::matches_by(haystack, needle, same_in_any_case));
}

/// As [`ignoring_case`], for a caller that already knows `all`: the start of every match.
pub fn ignoring_case_at<T: TextUnit + Copy + Into<u32>>(
    haystack: &[T],
    needle: &[T],
    all: &[usize],
) {
    forward(Finder::ignore_ascii_case(needle), haystack, all, &same_in_any_case);
    backward(FinderRev::ignore_ascii_case(needle), haystack, all);
}

/// Spells two sequences with mixed case in each of `u8`, `u16` and `char`, and checks them.
pub fn words_ignoring_case(haystack: &[u8], needle: &[u8]) {
    fn check<T: TextUnit + From<u8> + Copy + Into<u32>>(
        haystack: &[u8],
        needle: &[u8],
        wide: [T; 2],
    ) {
        let mut rng = words::seeded(haystack.len() as u64);
        let mut spell = |sequence: &[u8]| symbols::spell_with_case(sequence, wide, || rng.random());
        ignoring_case(&spell(haystack), &spell(needle));
    }
    check(haystack, needle, [0xe1_u8, 0xc1]);
    check(haystack, needle, [0x161_u16, 0x141]);
    check(haystack, needle, ['\u{161}', '\u{141}']);
}

/// Identifies a piece of a haystack, with no bound on its symbols.
pub fn place<T>(piece: &[T]) -> (*const T, usize) {
    (piece.as_ptr(), piece.len())
}

pub fn pieces<T>(haystack: &[T], matches: &[usize], m: usize) -> Vec<(*const T, usize)> {
    let starts = [0].into_iter().chain(matches.iter().map(|start| start + m));
    let ends = matches.iter().copied().chain([haystack.len()]);
    starts.zip(ends).map(|(start, end)| place(&haystack[start..end])).collect()
}

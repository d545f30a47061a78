//! Compares the library's answers with the definitions.

use std::cell::Cell;

use eqfind::{Equivalence, Finder, factorize, factorize_by, local_period};

use super::oracle;

/// Runs `algorithm` with a counting equality; gives its result and the comparisons per symbol.
pub fn counted<R>(word: &[u8], algorithm: impl Fn(&dyn Fn(&u8, &u8) -> bool) -> R) -> (R, f64) {
    let calls = Cell::new(0_u32);
    let result = algorithm(&|a, b| {
        calls.set(calls.get() + 1);
        a == b
    });
    (result, f64::from(calls.get()) / word.len().max(1) as f64)
}

/// Checks the factorization, its cost, and each local period.
pub fn factorization(word: &[u8]) {
    let (found, per_symbol) = counted(word, |same| factorize_by(word, same));
    assert_eq!((found.critical_point(), found.period()), oracle::factorization(word), "{word:?}");
    assert_eq!(factorize(word), found);
    assert!(per_symbol <= 16.0, "{per_symbol} comparisons per symbol on {word:?}");
    for cut in 0..word.len() {
        let expected = oracle::local_period(word, cut);
        assert_eq!(local_period(word, cut), Some(expected), "{word:?} at {cut}");
    }
    assert_eq!(local_period(word, word.len()), None);
}

/// The iterator yields `expected`, is fused, and gives a true `size_hint` at each step.
#[track_caller]
pub fn yields<I: Iterator<Item: Eq + std::fmt::Debug>>(mut iterator: I, expected: &[I::Item]) {
    for taken in 0..expected.len() + 2 {
        let left = expected.len().saturating_sub(taken);
        let (least, most) = iterator.size_hint();
        assert!(least <= left && most.is_none_or(|most| left <= most), "size_hint is false");
        assert_eq!(iterator.next().as_ref(), expected.get(taken), "item {taken} of {expected:?}");
    }
}

/// Checks a finder against `all`, the start of every match.
pub fn forward<T, E: Equivalence<T>>(finder: &Finder<T, E>, haystack: &[T], all: &[usize]) {
    let disjoint = oracle::disjoint(all.iter().copied(), finder.needle().len());
    assert_eq!(finder.find(haystack), all.first().copied());
    yields(finder.find_iter(haystack), &disjoint);
    let n = haystack.len();
    for start in [1, n / 2, all.last().copied().unwrap_or(0), n, n + 1, usize::MAX] {
        let expected = all.iter().copied().find(|&at| at >= start);
        assert_eq!(finder.find_at(haystack, start), expected, "from {start}");
    }
}

/// Checks every search that compares with `==`.
pub fn exact<T: Eq>(haystack: &[T], needle: &[T]) {
    let all = oracle::matches_by(haystack, needle, T::eq);
    let disjoint = oracle::disjoint(all.iter().copied(), needle.len());
    assert_eq!(eqfind::find(haystack, needle), all.first().copied());
    assert_eq!(eqfind::contains(haystack, needle), !all.is_empty());
    yields(eqfind::find_iter(haystack, needle), &disjoint);
    forward(&Finder::new(needle), haystack, &all);
}

//! The searches in a haystack of another type.

use std::cell::Cell;

use allocation_counter::measure;
use eqfind::{find_by_key, find_iter_by_key, rfind_by_key};

use crate::support::symbols::{Base, Lexeme, OnlyEq, Symbol, spell};
use crate::support::{check, oracle, words};

/// Has no `==` of its own.
struct Token {
    kind: Base,
    _text: String,
}

fn token(&letter: &u8) -> Token {
    Token { kind: Base::of(letter), _text: letter.to_string() }
}

/// Compares with a needle's symbols, but not with another key.
struct Letter(u8);

impl PartialEq<Lexeme> for Letter {
    fn eq(&self, symbol: &Lexeme) -> bool {
        Lexeme::of(self.0) == *symbol
    }
}

#[test]
fn each_kind_of_key_matches_as_the_letters_do() {
    let short = words::every_word(2, 7)
        .flat_map(|haystack| words::every_word(2, 4).map(move |needle| (haystack.clone(), needle)));
    let long = words::near_miss_cases(1, 300).chain(words::long_near_miss_cases(1));
    for (haystack, needle) in short.chain(long).chain(words::hard_cases(9000, 6)) {
        let all = oracle::matches(&haystack, &needle);

        let (strings, needle_strings) = (spell::<String>(&haystack), spell::<String>(&needle));
        let borrowed = Vec::from_iter(needle_strings.iter().map(String::as_str));
        check::of_another_type(&strings, &borrowed, String::as_str, &all);

        let tokens = Vec::from_iter(haystack.iter().map(token));
        check::of_another_type(&tokens, &spell::<Base>(&needle), |token| token.kind, &all);

        let wide = Vec::from_iter(needle.iter().map(|&letter| u16::from(letter)));
        check::of_another_type(&haystack, &wide, |&letter| u16::from(letter), &all);

        check::of_another_type(&haystack, &spell::<Lexeme>(&needle), |&key| Letter(key), &all);
    }
}

/// Returns the most calls of the key for each symbol of the haystack, and checks that nothing is
/// allocated if `is_small`.
fn most_keys_per_symbol<T: Symbol>(n: usize, m: usize, is_small: bool) -> f64 {
    let mut most = 0;
    for (haystack, letters) in words::hard_cases(n, m) {
        let (needle, calls) = (spell::<T>(&letters), Cell::new(0));
        let key = |&letter: &u8| {
            calls.set(calls.get() + 1);
            T::of(letter)
        };
        let mut count = 0;
        let allocated = measure(|| count = find_iter_by_key(&haystack, &needle, key).count());
        assert_eq!(count, oracle::disjoint(oracle::matches(&haystack, &letters), m).len());
        assert!(calls.get() >= n / m, "a search must read a symbol of each window");
        most = most.max(calls.take());
        let backwards = measure(|| _ = rfind_by_key(&haystack, &needle, key));
        assert!(!is_small || allocated.count_total + backwards.count_total == 0);
        most = most.max(calls.take());
    }
    most as f64 / n as f64
}

#[test]
fn keys_are_computed_a_few_times_for_each_symbol_and_nothing_is_allocated() {
    for (n, m) in [(2000, 6), (2000, 1000), (20_000, 30), (20_000, 3000), (100_000, 300)] {
        let flat = most_keys_per_symbol::<OnlyEq>(n, m, true);
        // Without `simd`, this is a large symbol like any other.
        let wide = most_keys_per_symbol::<u128>(n, m, cfg!(feature = "simd"));
        assert!(flat <= 16.0 && wide <= 4.0, "{flat} and {wide} for {m} in {n}");
    }
}

#[test]
fn only_some_keys_equal_a_zero_sized_symbol() {
    #[derive(PartialEq)]
    struct Digit;

    impl PartialEq<Digit> for char {
        fn eq(&self, _: &Digit) -> bool {
            self.is_ascii_digit()
        }
    }
    let text = Vec::from_iter("a1 12 ".repeat(500).chars().chain("1234".chars()));
    check::of_another_type(&text, &[Digit, Digit, Digit], |&key| key, &[3000, 3001]);
    let pairs = find_iter_by_key(&text, &[Digit, Digit], |&key| key);
    assert_eq!(pairs.count(), 502);
}

#[test]
fn a_haystack_of_zero_sized_symbols_may_have_any_length() {
    let endless = &[(); usize::MAX];
    assert_eq!(find_by_key(endless, &[7; 20], |()| 7), Some(0));
    assert_eq!(rfind_by_key(endless, &[7; 20], |()| 7), Some(usize::MAX - 20));
    assert_eq!(rfind_by_key(endless, &[0; 0], |()| 7), Some(usize::MAX));
    assert!(find_iter_by_key(endless, &[7, 7], |()| 7).take(1000).eq((0..2000).step_by(2)));
}

#[test]
fn nan_matches_nothing() {
    let (narrow, wide) = ([0.0, f32::NAN, -0.0, 1.0], [0.0, 1.0, f64::NAN]);
    check::of_another_type(&narrow, &wide[..2], |&x| f64::from(x), &[2]);
    check::of_another_type(&narrow, &wide[2..], |&x| f64::from(x), &[]);
}

#[test]
fn the_iterator_shows_its_needle_and_its_position() {
    let mut matches = find_iter_by_key(b"a-a-", &['a'], |&byte| char::from(byte));
    matches.next();
    assert_eq!(format!("{matches:?}"), "FindIterByKey { needle: ['a'], position: Some(1) }");
}

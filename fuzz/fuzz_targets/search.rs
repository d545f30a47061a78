//! Every operation equals its definition.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use recipe::expand;
use support::check;
use support::symbols::{Lexeme, OnlyEq, Symbol, spell};

type Check = fn(&[u8], &[u8]);

fn check_as<T: Symbol>(haystack: &[u8], needle: &[u8]) {
    check::exact(&spell::<T>(haystack), &spell::<T>(needle));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, letters, needle_len, rest @ ..] = data else { return };
    let letters = 2 + letters % 3;
    let (needle, recipe) = rest.split_at(rest.len().min(usize::from(needle_len % 100)));
    let needle: Vec<u8> = needle.iter().map(|byte| byte % letters).collect();
    let haystack = expand(recipe, &needle, letters);
    let checks: [Check; _] = [
        check_as::<u8>,
        check_as::<u16>,
        check_as::<char>,
        check_as::<i64>,
        check_as::<OnlyEq>,
        check_as::<u128>,
        check_as::<Lexeme>,
        check::replace::<u8>,
        check::words_ignoring_case,
        |haystack, needle| check::by_key(haystack, needle, |letter| letter % 3),
    ];
    checks[usize::from(*kind) % checks.len()](&haystack, &needle);
});

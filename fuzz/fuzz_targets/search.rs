//! Every operation equals its definition.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::check;
use support::symbols::{Lexeme, OnlyEq, Symbol, spell};

type Check = fn(&[u8], &[u8]);

const LONGEST_HAYSTACK: usize = 24_000;

/// Each byte adds a letter, a piece of the needle or a long run, so near misses are common and a
/// short input can reach the paths for long haystacks.
fn expand(recipe: &[u8], needle: &[u8], letters: u8) -> Vec<u8> {
    let mut haystack = Vec::new();
    for &byte in recipe {
        let cut = usize::from(byte % 32) * needle.len() / 31;
        match byte / 32 {
            0..5 => haystack.push(byte % letters),
            5 => haystack.extend(&needle[..cut]),
            6 => haystack.extend(&needle[cut..]),
            _ => haystack.extend(vec![byte % letters; 2 << (byte % 32 / 3)]),
        }
    }
    haystack.truncate(LONGEST_HAYSTACK);
    haystack
}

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

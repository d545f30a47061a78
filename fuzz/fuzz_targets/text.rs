//! Every operation on text equals that of regex or of `str`.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use support::text;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [first, letters, needle_len, rest @ ..] = data else { return };
    let letters = 1 + letters % 4;
    let (needle, recipe) = rest.split_at(rest.len().min(usize::from(needle_len % 40)));
    let needle: Vec<u8> = needle.iter().map(|byte| byte % letters).collect();
    let mut haystack = recipe::expand(recipe, &needle, letters);
    haystack.truncate(3000);
    let mut picks = data.iter().rev().cycle().map(|byte| usize::from(byte / 4));
    let mut spell = |word: &[u8]| {
        text::spell(word, usize::from(*first), |count| picks.next().unwrap_or(0) % count)
    };
    text::check(&spell(&haystack), &spell(&needle));
});

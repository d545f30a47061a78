//! A search of text equals that of `str`, or in any case that of the letters that the text spells.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::TextFinder;
use support::check::yields;
use support::{oracle, text};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, operation, first, letters, needle_len, rest @ ..] = data else { return };
    let letters = 1 + letters % 4;
    let (word, recipe) = rest.split_at(rest.len().min(usize::from(needle_len % 40)));
    let word: Vec<u8> = word.iter().map(|byte| byte % letters).collect();
    let long_word = recipe::expand(recipe, &word, letters, recipe::prepare(*choice, 400).min(3000));
    let mut picks = data.iter().rev().cycle().map(|byte| usize::from(byte / 4));
    let mut spell = |word: &[u8]| {
        text::spell(word, usize::from(*first), |count| picks.next().unwrap_or(0) % count)
    };
    let (haystack, needle) = (&spell(&long_word), &spell(&word));
    if operation % 4 == 0 {
        let ranges =
            haystack.match_indices(needle).map(|(start, found)| start..start + found.len());
        return yields(TextFinder::new(needle).find_iter(haystack), &Vec::from_iter(ranges));
    }
    let offsets: Vec<usize> =
        haystack.char_indices().map(|(at, _)| at).chain([haystack.len()]).collect();
    let starts = oracle::disjoint(oracle::matches_by(&long_word, &word, u8::eq), word.len());
    let ranges =
        Vec::from_iter(starts.iter().map(|&start| offsets[start]..offsets[start + word.len()]));
    let finder = TextFinder::ignore_case(needle);
    match operation % 4 {
        1 => assert_eq!(finder.find(haystack), ranges.first().cloned()),
        _ => yields(finder.find_iter(haystack), &ranges),
    }
});

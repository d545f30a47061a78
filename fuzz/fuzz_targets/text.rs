//! A search of text equals that of `str`, or in any case that of the letters that the text spells.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::{TextFinder, TextSet};
use support::check::yields;
use support::{oracle, sets, text};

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
    if operation / 4 % 2 == 1 {
        let part = |&byte: &u8| {
            word[usize::from(byte / 8) % (word.len() + 1)..]
                .iter()
                .take(usize::from(byte))
                .copied()
                .collect()
        };
        let words: Vec<Vec<u8>> =
            recipe.iter().take(usize::from(first / 16)).map(part).chain([word.clone()]).collect();
        let kind = sets::KINDS[usize::from(operation / 8 % 3)];
        let set = TextSet::ignore_case(words.iter().map(|word| spell(word))).with_match_kind(kind);
        let (len, haystack) = (
            long_word.len().min(300),
            haystack.char_indices().nth(300).map_or(&haystack[..], |(at, _)| &haystack[..at]),
        );
        let case = text::Spelled::new(&long_word[..len], &words, haystack);
        return match operation % 4 {
            0 => case.check_overlapping(&set),
            1 => case.check_matches(&set, kind),
            _ => case.check_cuts(&mut set.into_splitter(), kind, &recipe::cuts(data, len)),
        };
    } else if operation % 4 == 0 {
        let ranges =
            haystack.match_indices(needle).map(|(start, found)| start..start + found.len());
        return yields(TextFinder::new(needle).find_iter(haystack), &Vec::from_iter(ranges));
    }
    let offsets: Vec<usize> =
        haystack.char_indices().map(|(at, _)| at).chain([haystack.len()]).collect();
    let (all, finder) =
        (oracle::matches_by(&long_word, &word, u8::eq), TextFinder::ignore_case(needle));
    let range = |&start: &usize| offsets[start]..offsets[start + word.len()];
    match operation % 4 {
        1 => assert_eq!(finder.find(haystack), all.first().map(range)),
        2 => assert_eq!(finder.rfind(haystack), all.last().map(range)),
        _ => yields(
            finder.find_iter(haystack),
            &Vec::from_iter(oracle::disjoint(all, word.len()).iter().map(range)),
        ),
    }
});

//! Checks one search of text. An exact search must agree with `str`. A search that ignores case must
//! agree with a search of the letters that the text spells.
//!
//! The first five bytes of the input pick the instruction set, the operation, the first letter of the
//! alphabet, the size of the alphabet and the length of the needle. The needle follows, and the other
//! bytes are the recipe for the haystack. Each letter is spelled in one of its case variants, which may
//! differ in length.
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
    let haystack_word =
        recipe::expand(recipe, &word, letters, recipe::prepare(*choice, 400).min(3000));
    let mut picks = data.iter().rev().cycle().map(|byte| usize::from(byte / 4));
    let mut spell = |word: &[u8]| {
        text::spell(word, usize::from(*first), |count| picks.next().unwrap_or(0) % count)
    };
    let haystack: &str = &spell(&haystack_word);
    let needle: &str = &spell(&word);
    if operation / 4 % 2 == 1 {
        // Check a set that ignores case. Its needles are the word and some parts of the word.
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
        // A set searches only the first 300 letters.
        let len: usize = haystack_word.len().min(300);
        let haystack: &str =
            haystack.char_indices().nth(300).map_or(haystack, |(at, _)| &haystack[..at]);
        let case = text::Spelled::new(&haystack_word[..len], &words, haystack);
        return match operation % 4 {
            0 => case.check_overlapping(&set),
            1 => case.check_matches(&set, kind),
            _ => case.check_cuts(&mut set.into_splitter(), kind, &recipe::chunk_ends(data, len)),
        };
    } else if operation % 4 == 0 {
        // Check an exact finder.
        let ranges =
            haystack.match_indices(needle).map(|(start, found)| start..start + found.len());
        return yields(TextFinder::new(needle).find_iter(haystack), &Vec::from_iter(ranges));
    }
    // Check a finder that ignores case. `offsets` maps the index of each letter to its byte offset.
    let offsets: Vec<usize> =
        haystack.char_indices().map(|(at, _)| at).chain([haystack.len()]).collect();
    let all: Vec<usize> = oracle::matches_by(&haystack_word, &word, u8::eq);
    let finder: TextFinder<'_> = TextFinder::ignore_case(needle);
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

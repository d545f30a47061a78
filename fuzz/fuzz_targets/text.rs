//! Checks one search of text against a search of the letters that the text spells.
//!
//! The first six bytes of the input pick the instruction set, the operation, the case rule and the
//! word characters, the first letter of the alphabet, the size of the alphabet and the length of
//! the needle. The needle follows, and the other bytes are the recipe for the haystack. If case is
//! ignored, each letter is spelled in one of its case variants, which may differ in length.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::{TextFinder, TextSet};
use support::sets::KINDS;
use support::text::{self, Spelled, WORD_TESTS};

/// The usual limit on the letters in the haystack of a set, whose oracle is slower than a finder's.
const MAX_LETTERS_FOR_SET: usize = 300;

/// The letters whose case the search ignores.
#[derive(Clone, Copy, PartialEq)]
enum Ignored {
    None,
    Ascii,
    All,
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [choice, operation, options, first, letters, needle_len, rest @ ..] = data else {
        return;
    };
    let ignored =
        [Ignored::None, Ignored::Ascii, Ignored::All, Ignored::All][usize::from(options % 4)];
    let is_word = WORD_TESTS.get(usize::from(options / 4 % 5)).copied();
    let has_set = operation / 4 % 4 > 0;

    let letters = 1 + letters % 4;
    let (sequence, recipe) = rest.split_at(rest.len().min(usize::from(needle_len % 40)));
    let sequence = recipe::needle(sequence, letters, recipe::rare_growth(data));
    let max_len =
        recipe::prepare(*choice, 240).min(if has_set { MAX_LETTERS_FOR_SET } else { 2000 });
    let haystack = recipe::expand(recipe, &sequence, letters, max_len);

    // A set's other needles are parts of the sequence.
    let part = |&byte: &u8| {
        let suffix = &sequence[usize::from(byte / 8) % (sequence.len() + 1)..];
        suffix[..suffix.len().min(usize::from(byte % 8 * 3 + 1))].to_vec()
    };
    let parts = recipe.iter().take(if has_set { usize::from(first / 16) } else { 0 }).map(part);
    let needles: Vec<Vec<u8>> = parts.chain([sequence.clone()]).collect();

    let mut picks = data.iter().rev().cycle().map(|byte| usize::from(byte / 4));
    let mut spell = |sequence: &Vec<u8>| {
        let pick = |count| {
            if ignored == Ignored::All { picks.next().unwrap_or(0) % count } else { 0 }
        };
        let spelled = text::spell(sequence, usize::from(*first), pick);
        if ignored == Ignored::Ascii { text::with_some_ascii_capitals(&spelled) } else { spelled }
    };
    let text = spell(&haystack);
    let spelled: Vec<String> = needles.iter().map(spell).collect();
    let case = Spelled::new(&haystack, &needles, &text);
    let case = is_word.into_iter().fold(case, Spelled::whole_words_by);

    if !has_set {
        let finder = match ignored {
            Ignored::None => TextFinder::new(&spelled[0]),
            Ignored::Ascii => TextFinder::ignore_ascii_case(&spelled[0]),
            Ignored::All => TextFinder::ignore_case(&spelled[0]),
        };
        return case.check_finder(&is_word.into_iter().fold(finder, TextFinder::whole_words_by));
    }
    let set = match ignored {
        Ignored::None => TextSet::new(&spelled),
        Ignored::Ascii => TextSet::ignore_ascii_case(&spelled),
        Ignored::All => TextSet::ignore_case(&spelled),
    };
    let kind = KINDS[usize::from(operation / 16) % KINDS.len()];
    let set = is_word.into_iter().fold(set, TextSet::whole_words_by).with_match_kind(kind);
    match operation % 4 {
        0 => case.check_overlapping(&set),
        1 => case.check_matches(&set, kind),
        2 => case.check_starts(&set, kind),
        _ => case.check_cuts(
            &mut set.into_splitter(),
            kind,
            &recipe::chunk_ends(data, haystack.len()),
        ),
    }
});

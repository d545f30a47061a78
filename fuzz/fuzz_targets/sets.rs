//! Every operation of a set and of its splitter equals its definition.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::FinderSet;
use support::sets::{self, Case};
use support::symbols::{Symbol, spell};

fn check_as<T: Symbol + Clone + 'static>(haystack: &[u8], needles: &[Vec<u8>]) {
    sets::exact(&spell::<T>(haystack), &Vec::from_iter(needles.iter().map(|needle| spell(needle))));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, count, word_len, rest @ ..] = data else { return };
    let (word, rest) = rest.split_at(rest.len().min(usize::from(word_len % 100)));
    let word: Vec<u8> = word.iter().map(|byte| byte % 3).collect();
    let (bounds, recipe) = rest.split_at(rest.len().min(2 * usize::from(count % 12)));
    let part = |&[a, b]: &[u8; 2]| {
        let [a, b] = [a, b].map(|bound| usize::from(bound) % (word.len() + 1));
        if a <= b { word[a..b].to_vec() } else { [&word[a..], &word[..b]].concat() }
    };
    let needles: Vec<Vec<u8>> = bounds.as_chunks().0.iter().map(part).collect();
    let mut haystack = recipe::expand(recipe, &word, 3);
    haystack.truncate(2000);
    match kind % 5 {
        0 => check_as::<u8>(&haystack, &needles),
        1 => check_as::<u32>(&haystack, &needles),
        2 => check_as::<[u8; 3]>(&haystack, &needles),
        3 => check_as::<String>(&haystack, &needles),
        _ => {
            let case = Case { haystack: &haystack, needles: &needles, same: |a, b| a % 2 == b % 2 };
            case.check(FinderSet::by(&needles, case.same));
        }
    }
});

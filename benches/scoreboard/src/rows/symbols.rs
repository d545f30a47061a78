//! Symbols other than bytes.

use super::NEEDLE_LENGTHS;
use super::contenders::{generic, raw_bytes};
use crate::corpus::{Corpus, samples, token_ids};
use crate::race::{Contender, Outcome, race};

#[derive(PartialEq, Eq)]
pub struct Token(pub u32);

#[derive(PartialEq, Eq)]
enum Base {
    A,
    C,
    G,
    T,
}

fn sampled<T>(
    name: &str,
    haystack: &[T],
    field: for<'a> fn(&'a [T], &'a [T]) -> Vec<Contender<'a>>,
) -> Vec<Outcome> {
    let needles = samples(name, haystack, &NEEDLE_LENGTHS);
    needles.into_iter().map(|(case, needle)| race(case, &field(haystack, needle))).collect()
}

macro_rules! each_wide_primitive {
    ($corpus:expr, $field:ident) => {{
        let mut outcomes = Vec::new();
        for (script, text) in &$corpus.prose {
            outcomes.extend(sampled(
                &format!("{script} u16"),
                &text.encode_utf16().collect::<Vec<u16>>(),
                $field,
            ));
            outcomes.extend(sampled(
                &format!("{script} char"),
                &text.chars().collect::<Vec<char>>(),
                $field,
            ));
        }
        let ids = token_ids(&$corpus.prose[0].1);
        outcomes.extend(sampled("u32 ids", &ids, $field));
        outcomes.extend(sampled(
            "u64 ids",
            &ids.into_iter().map(u64::from).collect::<Vec<u64>>(),
            $field,
        ));
        outcomes
    }};
}

pub fn wide(corpus: &Corpus) -> Vec<Outcome> {
    each_wide_primitive!(corpus, generic)
}

pub fn wide_raw(corpus: &Corpus) -> Vec<Outcome> {
    each_wide_primitive!(corpus, raw_bytes)
}

pub fn newtype(corpus: &Corpus) -> Vec<Outcome> {
    let race_tokens = |(script, text): &(&str, String)| {
        sampled(script, &token_ids(text).into_iter().map(Token).collect::<Vec<Token>>(), generic)
    };
    corpus.prose[..2].iter().flat_map(race_tokens).collect()
}

pub fn bases(corpus: &Corpus) -> Vec<Outcome> {
    let base = |letter: &u8| match letter {
        b'A' => Base::A,
        b'C' => Base::C,
        b'G' => Base::G,
        _ => Base::T,
    };
    sampled("bases", &corpus.bases.iter().map(base).collect::<Vec<Base>>(), generic)
}

pub fn strings(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (script, text) in &corpus.prose[..2] {
        let words: Vec<&str> = text.split_whitespace().collect();
        let lines: Vec<String> = text.lines().map(String::from).collect();
        outcomes.extend(sampled(&format!("{script} words"), &words, generic));
        outcomes.extend(sampled(&format!("{script} lines"), &lines, generic));
    }
    outcomes
}

//! Haystacks of another type than the needle.

use std::hint::black_box;

use rand::RngExt;

use crate::corpus::{Corpus, seeded, token_ids};
use crate::race::{Contender, Outcome, contender, digest, race};

/// The lengths of a haystack and of its needle.
const SIZES: [(usize, usize); 7] =
    [(12, 2), (12, 4), (40, 3), (100, 4), (1000, 3), (1000, 12), (10_000, 6)];

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Name,
    Number,
    Keyword,
    Operator,
    Open,
    Close,
    Comma,
    Text,
}

struct Token {
    kind: Kind,
    _span: (u32, u32),
}

fn token(id: u32) -> Token {
    use Kind::{Close, Comma, Keyword, Name, Number, Open, Operator, Text};
    let kinds = [Name, Operator, Open, Name, Close, Comma, Keyword, Name, Number, Operator, Text];
    Token { kind: kinds[id as usize % kinds.len()], _span: (id, id) }
}

/// Times `find` on each pair of a haystack's start and a needle.
fn each_pair<'a, T>(
    name: &'static str,
    pairs: &'a [(usize, &[T])],
    find: impl Fn(usize, &[T]) -> Option<usize> + 'a,
) -> Contender<'a> {
    contender(name, move || {
        digest(black_box(pairs).iter().filter_map(|&(start, needle)| find(start, needle)))
    })
}

/// Races each size on parts of `text`. Every second needle is from its haystack.
fn each_size<'a, H, K: PartialEq>(
    name: &str,
    text: &'a [H],
    key: impl Fn(&'a H) -> K + Copy,
) -> [Outcome; SIZES.len()] {
    let (keys, mut rng) = (Vec::from_iter(text.iter().map(key)), seeded(10));
    SIZES.map(|(n, m)| {
        let pair = |i: usize| {
            let start = rng.random_range(0..text.len() - n);
            let source = if i.is_multiple_of(2) { &keys[start..start + n] } else { &keys };
            (start, &source[rng.random_range(0..=source.len() - m)..][..m])
        };
        let pairs = Vec::from_iter((0..(1_000_000 / n).min(4000)).map(pair));
        let is_match = |window: &'a [H], needle: &[K]| {
            window.iter().zip(needle).all(|(symbol, expected)| key(symbol) == *expected)
        };
        let contenders = [
            each_pair("eqfind", &pairs, |start, needle| {
                eqfind::find_by_key(&text[start..start + n], needle, key)
            }),
            each_pair("windows()", &pairs, |start, needle| {
                let mut windows = text[start..start + n].windows(needle.len());
                windows.position(|window| is_match(window, needle))
            }),
            each_pair("windows() by first", &pairs, |start, needle| {
                let mut windows = text[start..start + n].windows(needle.len());
                windows.position(|window| key(&window[0]) == needle[0] && is_match(window, needle))
            }),
        ];
        race(format!("{name}, {m} in {n}"), &contenders)
    })
}

pub fn of_prose(corpus: &Corpus) -> Vec<Outcome> {
    let text = &corpus.prose[0].1;
    let strings = Vec::from_iter(text.split_whitespace().map(String::from));
    let tokens = Vec::from_iter(token_ids(text).into_iter().map(token));
    let outcomes = [
        each_size("`String`s as `&str`", &strings, String::as_str),
        each_size("tokens by kind", &tokens, |token| token.kind),
        each_size("Latin-1 as UTF-16", text.as_bytes(), |&byte| u16::from(byte)),
    ];
    outcomes.into_iter().flatten().collect()
}

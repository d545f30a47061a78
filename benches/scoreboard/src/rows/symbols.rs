//! One needle in long haystacks of symbols other than bytes: wide primitives, the caller's own
//! types, and the caller's own equality.

use std::hint::black_box;
use std::num::NonZeroU64;

use eqfind::{Equivalence, Finder};

use super::NEEDLE_LENGTHS;
use super::contenders::{generic, raw_bytes, repeated};
use crate::corpus::{Corpus, samples, token_ids};
use crate::race::{Contender, Outcome, contender, digest, race};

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

/// The lengths of the needles for the less usual types.
const FEW_LENGTHS: [usize; 3] = [2, 6, 40];

#[derive(PartialEq, Eq)]
enum Lexeme {
    Comma,
    Keyword(u8),
    Name(u32),
    Number(u16),
}

#[derive(PartialEq, Eq)]
struct Record {
    id: u64,
    group: u32,
    flags: u32,
}

/// A cell of a terminal. Most of a screen has one style, so only the character tells cells apart.
#[derive(PartialEq, Eq)]
struct Cell {
    character: char,
    foreground: u32,
    background: u32,
    is_bold: bool,
}

pub fn cells(corpus: &Corpus) -> Vec<Outcome> {
    let codes: Vec<u32> = corpus.prose[0].1.chars().take(120_000).map(u32::from).collect();
    let character = |code: u32| char::from_u32(code).expect("it was one");
    exact("cells", &codes, |code| Cell {
        character: character(code),
        foreground: 7,
        background: 0,
        is_bold: false,
    })
}

fn lexeme(id: u32) -> Lexeme {
    match id % 7 {
        0 => Lexeme::Comma,
        1 | 2 => Lexeme::Keyword(id as u8),
        3 => Lexeme::Number(id as u16),
        _ => Lexeme::Name(id),
    }
}

fn record(id: u32) -> Record {
    Record { id: id.into(), group: id % 5, flags: 1 }
}

fn exact<T: Eq>(name: &str, ids: &[u32], spell: impl Fn(u32) -> T) -> Vec<Outcome> {
    let haystack: Vec<T> = ids.iter().copied().map(spell).collect();
    let needles = samples(name, &haystack, &FEW_LENGTHS).into_iter();
    needles.map(|(case, needle)| race(case, &generic(&haystack, needle))).collect()
}

fn related<'a, T, E: Equivalence<T>>(
    name: &str,
    haystack: &'a [T],
    prepare: impl Fn(&'a [T]) -> Finder<'a, T, E>,
    same: impl Fn(&T, &T) -> bool + Copy,
) -> Vec<Outcome> {
    let race_one = |(case, needle): (String, &'a [T])| {
        let (finder, len) = (prepare(needle), needle.len());
        let is_match = |window: &[T]| window.iter().zip(needle).all(|(a, b)| same(a, b));
        let naive = |rest: &[T]| rest.windows(len).position(is_match);
        let pattern = galil_seiferas::Pattern::preprocess_using(needle, same);
        let contenders = [
            contender("eqfind", || digest(finder.find_iter(black_box(haystack)))),
            contender("windows()", || repeated(haystack, len, 1, naive)),
            contender("galil-seiferas", || {
                repeated(haystack, len, 1, |rest| pattern.find_in(rest))
            }),
        ];
        race(case, &contenders)
    };
    samples(name, haystack, &FEW_LENGTHS).into_iter().map(race_one).collect()
}

pub fn less_usual(corpus: &Corpus) -> Vec<Outcome> {
    let ids = &token_ids(&corpus.prose[0].1);
    let floats: Vec<f32> = ids.iter().map(|&id| id as f32 / 7.0).collect();
    let records: Vec<Record> = ids.iter().copied().map(record).collect();
    let outcomes = [
        exact("u128", ids, |id| u128::from(id).wrapping_mul(u128::MAX / 0x1234_5677)),
        exact("[u8; 3]", ids, |id| [id as u8, (id >> 8) as u8, 7]),
        exact("[u8; 4]", ids, u32::to_le_bytes),
        exact("(u32, u32)", ids, |id| (id / 50, id % 50)),
        exact("Option<char>", ids, |id| char::from_u32(id).filter(|_| id % 9 > 0)),
        exact("NonZeroU64", ids, |id| NonZeroU64::MIN.saturating_add(id.into())),
        exact("bool", ids, |id| id % 2 == 0),
        exact("enum with fields", ids, lexeme),
        exact("16-byte struct", ids, record),
        related(
            "by_key on floats",
            &floats,
            |needle| Finder::by_key(needle, |float: &f32| float.to_bits()),
            |a, b| a.to_bits() == b.to_bits(),
        ),
        related(
            "by_key on a field",
            &records,
            |needle| Finder::by_key(needle, |record: &Record| record.id),
            |a, b| a.id == b.id,
        ),
        related(
            "by",
            ids,
            |needle| Finder::by(needle, |a, b| a / 2 == b / 2),
            |a, b| a / 2 == b / 2,
        ),
    ];
    outcomes.into_iter().flatten().collect()
}

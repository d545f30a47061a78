//! Many calls that each end soon.

use std::hint::black_box;

use eqfind::{Finder, FinderRev};
use memchr::memmem;
use rand::RngExt;

use super::contenders::{
    Task, WINDOWS_IS_A_PEER, first_in_one_call, first_prepared, naive, naive_by_first, repeated,
    repeated_back, searcher,
};
use super::symbols::Token;
use crate::c_peers::c_peers;
use crate::corpus::{Corpus, samples, seeded, token_ids};
use crate::race::{Contender, Outcome, contender, digest, race};

/// A haystack and a needle.
type Pair<'a, T> = (&'a [T], &'a [T]);

/// Races needles of `len` from `text`, prepared and in one call. `windows()` joins if `with_naive`.
fn both_ways(
    case: &str,
    (text, len): (&[u8], usize),
    haystacks: &[&[u8]],
    with_naive: bool,
) -> [Outcome; 2] {
    let needles = samples(case, text, &[len, len]);
    let tasks: Vec<Task> = needles.iter().map(|(_, needle)| Task { needle, haystacks }).collect();
    let ways = [("prepared", first_prepared(&tasks)), ("one call", first_in_one_call(&tasks))];
    ways.map(|(way, mut contenders)| {
        if with_naive {
            contenders.extend([
                searcher("windows()", &tasks, black_box, |needle, text| naive(text, needle)),
                searcher("windows() by first", &tasks, black_box, |needle, text| {
                    naive_by_first(text, needle)
                }),
            ]);
        }
        race(format!("{case}, needles of {len}, {way}"), &contenders)
    })
}

pub fn lines(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (script, text) in &corpus.prose {
        let lines: Vec<&[u8]> = text.lines().map(str::as_bytes).collect();
        for len in [2, 4, 7, 12, 23] {
            outcomes.extend(both_ways(script, (text.as_bytes(), len), &lines, WINDOWS_IS_A_PEER));
        }
    }
    outcomes
}

/// Most words are shorter than the longer needles, so those searches cost only their call.
pub fn words(corpus: &Corpus) -> Vec<Outcome> {
    let (script, text) = &corpus.prose[0];
    let words: Vec<&[u8]> = text.split_whitespace().map(str::as_bytes).collect();
    let race_length = |len| both_ways(script, (text.as_bytes(), len), &words, false);
    [2, 3, 5, 8, 13, 23].into_iter().flat_map(race_length).collect()
}

pub fn rows(corpus: &Corpus) -> Vec<Outcome> {
    let (text, mut rng, mut outcomes) = (corpus.prose[0].1.as_bytes(), seeded(6), Vec::new());
    for (typical, len) in [(3, 2), (8, 3), (20, 5), (48, 3), (48, 10), (100, 6), (200, 12)] {
        let mut row = || {
            let len = rng.random_range(typical * 2 / 3..=typical * 4 / 3);
            text[rng.random_range(0..text.len() - len)..][..len].to_vec()
        };
        let rows: Vec<Vec<u8>> = (0..60_000).map(|_| row()).collect();
        let rows: Vec<&[u8]> = rows.iter().map(Vec::as_slice).collect();
        outcomes.extend(both_ways(&format!("rows of {typical}"), (text, len), &rows, true));
    }
    let sizes = [(16, 4), (64, 8), (200, 80), (1000, 16), (1000, 300), (5000, 40)];
    for (n, m) in sizes.into_iter().chain([(40_000, 12), (40_000, 200), (40_000, 5000)]) {
        let pairs = pairs(text, n, m);
        let mut contenders = vec![
            each_pair("eqfind", &pairs, eqfind::find),
            each_pair("memchr", &pairs, memmem::find),
        ];
        contenders.extend(c_peers![
            each_pair("StringZilla", &pairs, |haystack, needle| sz::find(haystack, needle)),
            each_pair("glibc", &pairs, libc_memmem),
        ]);
        contenders.extend([
            each_pair("windows()", &pairs, naive),
            each_pair("windows() by first", &pairs, naive_by_first),
        ]);
        outcomes.push(race(format!("a new needle of {m} in {n}"), &contenders));
    }
    outcomes
}

/// Haystacks of `n` and needles of `m` from `text`. Every second needle is from its haystack.
fn pairs<T>(text: &[T], n: usize, m: usize) -> Vec<Pair<'_, T>> {
    let mut rng = seeded(7);
    let pair = |i: usize| {
        let haystack = &text[rng.random_range(0..text.len() - n)..][..n];
        let source = if i.is_multiple_of(2) { haystack } else { text };
        (haystack, &source[rng.random_range(0..=source.len() - m)..][..m])
    };
    (0..(2_000_000 / n).min(4000)).map(pair).collect()
}

fn each_pair<'a, T>(
    name: &'static str,
    pairs: &'a [Pair<'a, T>],
    find: impl Fn(&[T], &[T]) -> Option<usize> + 'a,
) -> Contender<'a> {
    contender(name, move || {
        digest(black_box(pairs).iter().filter_map(|(haystack, needle)| find(haystack, needle)))
    })
}

pub fn few_symbols(corpus: &Corpus) -> Vec<Outcome> {
    fn of<T: Eq>(name: &str, text: &[T]) -> [Outcome; 7] {
        [(6, 2), (20, 3), (100, 4), (400, 8), (1500, 3), (6, 6), (300, 300)].map(|(n, m)| {
            let pairs = pairs(text, n, m);
            let contenders = [
                each_pair("eqfind", &pairs, eqfind::find),
                each_pair("windows()", &pairs, naive),
                each_pair("windows() by first", &pairs, naive_by_first),
            ];
            race(format!("{name}, {m} in {n}"), &contenders)
        })
    }
    let text = &corpus.prose[0].1;
    let outcomes = [
        of("u16", &text.encode_utf16().collect::<Vec<u16>>()),
        of("u32", &token_ids(text)),
        of("Token", &token_ids(text).into_iter().map(Token).collect::<Vec<Token>>()),
        of("&str", &text.split_whitespace().collect::<Vec<&str>>()),
    ];
    outcomes.into_iter().flatten().collect()
}

pub fn again(corpus: &Corpus) -> Vec<Outcome> {
    let unix = &corpus.prose[0].1;
    let windows = unix.replace('\n', "\r\n");
    let words: Vec<&str> = unix.split_whitespace().filter(|word| word.len() > 5).collect();
    let line_ends = corpus.prose.iter().take(2).map(|(_, text)| (text, "\n"));
    let common = [(&windows, "\r\n"), (unix, "the ")];
    let rare = [1, 2, 3].map(|quarter| (unix, words[words.len() * quarter / 4]));
    let mut outcomes = Vec::new();
    for (text, word) in line_ends.chain(common).chain(rare) {
        let (text, needle) = (text.as_bytes(), black_box(word.as_bytes()));
        let case = |way: &str| format!("{word:?}, {way}");
        let ours = (Finder::new(needle), FinderRev::new(needle));
        let memchr = (memmem::Finder::new(needle), memmem::FinderRev::new(needle));
        let len = needle.len();
        let unprepared = || {
            let mut peers = c_peers![
                contender("StringZilla", || repeated(text, len, 1, |rest| sz::find(rest, needle))),
                contender("glibc", || repeated(text, len, 1, |rest| libc_memmem(rest, needle))),
            ];
            if let &[byte] = needle {
                peers.push(contender("memchr for a byte", move || {
                    repeated(text, 1, 1, |rest| memchr::memchr(byte, rest))
                }));
                peers.extend(c_peers![contender("glibc for a byte", move || {
                    repeated(text, 1, 1, |rest| libc_memchr(rest, byte))
                })]);
            }
            peers
        };
        let mut prepared = vec![
            contender("eqfind", || repeated(text, len, 1, |rest| ours.0.find(rest))),
            contender("memchr", || repeated(text, len, 1, |rest| memchr.0.find(rest))),
        ];
        let mut one_call = vec![
            contender("eqfind", || repeated(text, len, 1, |rest| eqfind::find(rest, needle))),
            contender("memchr", || repeated(text, len, 1, |rest| memmem::find(rest, needle))),
        ];
        prepared.extend(unprepared());
        one_call.extend(unprepared());
        let mut backward = vec![
            contender("eqfind", || repeated_back(text, |rest| ours.1.rfind(rest))),
            contender("memchr", || repeated_back(text, |rest| memchr.1.rfind(rest))),
        ];
        backward.extend(c_peers![contender("StringZilla", || {
            repeated_back(text, |rest| sz::rfind(rest, needle))
        })]);
        if let &[byte] = needle {
            let by_byte = move || repeated_back(text, |rest| memchr::memrchr(byte, rest));
            backward.push(contender("memchr for a byte", by_byte));
        }
        outcomes.push(race(case("prepared"), &prepared));
        outcomes.push(race(case("one call"), &one_call));
        outcomes.push(race(case("backwards"), &backward));
    }
    outcomes
}

//! Long lists of needles, and needles that are alike.

use std::hint::black_box;

use aho_corasick::{AhoCorasick, AhoCorasickKind, packed};
use daachorse::{DoubleArrayAhoCorasick, DoubleArrayAhoCorasickBuilder};
use eqfind::{FinderSet, Piece};
use rand::RngExt;
use rustc_hash::FxHashMap;

use super::lists::{self, List};
use super::set_peers::automaton;
use crate::corpus::{Corpus, token_ids};
use crate::race::{Outcome, contender, digest, race};
use crate::random::seeded;

/// `None` for more needles than it takes.
fn packed(needles: &[Vec<u8>]) -> Option<packed::Searcher> {
    packed::Config::new()
        .match_kind(packed::MatchKind::LeftmostLongest)
        .builder()
        .extend(needles)
        .build()
}

fn double_array(needles: &[Vec<u8>]) -> DoubleArrayAhoCorasick<u32> {
    let builder = DoubleArrayAhoCorasickBuilder::new();
    builder.match_kind(daachorse::MatchKind::LeftmostLongest).build(needles).expect("it fits")
}

fn search(List { name, needles, haystack }: List) -> Outcome {
    let (ours, packed, double_array) =
        (FinderSet::new(&needles), packed(&needles), double_array(&needles));
    let [default, dfa] = [None, Some(AhoCorasickKind::DFA)].map(|kind| automaton(&needles, kind));
    let text = || black_box(&haystack[..]);
    let mut contenders = vec![
        contender("eqfind", || digest(ours.find_iter(text()).map(|found| found.end()))),
        contender("aho-corasick", || digest(default.find_iter(text()).map(|found| found.end()))),
        contender("DFA", || digest(dfa.find_iter(text()).map(|found| found.end()))),
        contender("daachorse", || {
            digest(double_array.leftmost_find_iter(text()).map(|found| found.end()))
        }),
    ];
    contenders.extend(packed.as_ref().map(|packed| {
        contender("packed", || digest(packed.find_iter(text()).map(|found| found.end())))
    }));
    race(name, &contenders)
}

pub fn many(corpus: &Corpus) -> Vec<Outcome> {
    let of_count = |count: usize| {
        let words = [(0, 1), (0, 5), (1, 1), (1, 5)]
            .map(|(script, least)| lists::words(&corpus.prose[script], count, least));
        words.into_iter().chain([lists::secrets(corpus, count), lists::kmers(corpus, count)])
    };
    [100, 1000, 5000, 20_000].into_iter().flat_map(of_count).map(search).collect()
}

pub fn alike(corpus: &Corpus) -> Vec<Outcome> {
    let shapes: [fn(&Corpus, usize) -> List; _] = [
        lists::urls,
        lists::reserved_tokens,
        lists::indented_lines,
        lists::words_and_bytes,
        lists::runs,
    ];
    shapes
        .into_iter()
        .flat_map(|shape| [8, 40, 256].map(|count| search(shape(corpus, count))))
        .collect()
}

pub fn building(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |List { name, needles, .. }: List| {
        fn built<S>(searcher: S) -> u64 {
            black_box(&searcher);
            0
        }
        let needles = || black_box(&needles);
        let mut contenders = vec![
            contender("eqfind", || built(FinderSet::new(needles()))),
            contender("aho-corasick", || built(automaton(needles(), None))),
            contender("daachorse", || built(double_array(needles()))),
        ];
        contenders
            .extend(packed(needles()).map(|_| contender("packed", || built(packed(needles())))));
        race(name, &contenders)
    };
    let of_count = |count: usize| {
        let [latin, cyrillic] = [0, 1].map(|script| lists::words(&corpus.prose[script], count, 3));
        [latin, cyrillic, lists::secrets(corpus, count), lists::kmers(corpus, count)]
    };
    [4, 30, 300, 20_000].into_iter().flat_map(of_count).map(race_one).collect()
}

/// The phrases that start with each pair of ids, longest first.
fn by_hash_table<'a>(phrases: &[&'a [u32]]) -> impl Fn(&[u32]) -> u64 + use<'a> {
    let mut table: FxHashMap<(u32, u32), Vec<&[u32]>> = FxHashMap::default();
    phrases.iter().for_each(|phrase| table.entry((phrase[0], phrase[1])).or_default().push(phrase));
    table.values_mut().for_each(|list| list.sort_by_key(|phrase| std::cmp::Reverse(phrase.len())));
    move |ids: &[u32]| {
        let end_from = |start: usize| {
            let list = table.get(&(ids[start], ids[start + 1]))?;
            Some(start + list.iter().find(|phrase| ids[start..].starts_with(phrase))?.len())
        };
        let next = |&from: &usize| (from..ids.len() - 1).find_map(end_from);
        digest(std::iter::successors(next(&0), next))
    }
}

/// The phrases are from the haystack, or from another half of the same text.
pub fn phrases(corpus: &Corpus) -> Vec<Outcome> {
    let (ids, mut rng, mut outcomes) = (token_ids(&corpus.prose[0].1), seeded(24), Vec::new());
    let (haystack, other) = ids.split_at(ids.len() / 2);
    for count in [100, 1000, 30_000] {
        for (name, source) in [("its own", haystack), ("other", other)] {
            let phrase =
                |_| &source[rng.random_range(0..source.len() - 13)..][..rng.random_range(2..=13)];
            let phrases: Vec<&[u32]> = (0..count).map(phrase).collect();
            let (ours, peer) = (FinderSet::new(&phrases), by_hash_table(&phrases));
            let contenders = [
                contender("eqfind", || {
                    digest(ours.find_iter(black_box(haystack)).map(|found| found.end()))
                }),
                contender("hash table", || peer(black_box(haystack))),
            ];
            outcomes.push(race(format!("{count} of {name} phrases"), &contenders));
        }
    }
    outcomes
}

/// Searches the last m - 1 bytes again with each chunk, so it holds back more than it must.
fn on_a_buffer(dfa: &AhoCorasick, haystack: &[u8], chunk_len: usize) -> u64 {
    let (mut buffer, mut sum) = (Vec::new(), 0);
    for chunk in haystack.chunks(chunk_len).chain([&[][..]]) {
        buffer.extend_from_slice(chunk);
        let held = if chunk.is_empty() { 0 } else { dfa.max_pattern_len() - 1 };
        let mut settled = buffer.len().saturating_sub(held);
        let starts = settled;
        for found in dfa.find_iter(&buffer).take_while(|found| found.start() < starts) {
            (sum, settled) = (sum + (1 << 40), settled.max(found.end()));
        }
        sum += black_box(&buffer[..settled]).len() as u64;
        buffer.drain(..settled);
    }
    sum
}

fn by_splitter(set: &FinderSet<u8>, haystack: &[u8], chunk_len: usize) -> u64 {
    let weight = |piece: Piece<u8>| match piece {
        Piece::Text(text) => black_box(text).len() as u64,
        Piece::Match { symbols, .. } => (1 << 40) + symbols.len() as u64,
    };
    let mut splitter = set.clone().into_splitter();
    let pushed: u64 =
        haystack.chunks(chunk_len).map(|chunk| splitter.push(chunk).map(weight).sum::<u64>()).sum();
    pushed + splitter.finish().map(weight).sum::<u64>()
}

pub fn chunks(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for count in [4, 60, 1000] {
        let words = lists::words(&corpus.prose[0], count, 3);
        for list in [words, lists::secrets(corpus, count), lists::reserved_tokens(corpus, count)] {
            let (ours, dfa) = (
                FinderSet::new(&list.needles),
                automaton(&list.needles, Some(AhoCorasickKind::DFA)),
            );
            let haystack = &list.haystack[..200_000];
            for len in [4, 80] {
                let contenders = [
                    contender("eqfind", || by_splitter(&ours, haystack, len)),
                    contender("DFA", || on_a_buffer(&dfa, haystack, len)),
                ];
                outcomes.push(race(format!("{}, chunks of {len}", list.name), &contenders));
            }
        }
    }
    outcomes
}

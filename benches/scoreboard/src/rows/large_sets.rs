//! Long lists of needles, in bytes and in `u32`, and needles that are alike.

use std::hint::black_box;

use aho_corasick::nfa::noncontiguous::NFA;
use aho_corasick::{AhoCorasick, MatchKind, packed};
use daachorse::DoubleArrayAhoCorasickBuilder;
use eqfind::FinderSet;
use rand::RngExt;
use rustc_hash::FxHashMap;

use super::lists::{self, List};
use super::set_peers::{Locate, Peers, Rule, packed_searcher};
use crate::corpus::{Corpus, seeded, token_ids};
use crate::race::{Contender, Outcome, contender, digest, race};

fn search(List { name, needles, haystack }: List) -> Outcome {
    let peers = Peers::aho_corasick(&needles, Rule::Longest).and_daachorse(&haystack);
    race(name, &peers.against(&FinderSet::new(&needles), Locate, &[&haystack]))
}

pub fn many(corpus: &Corpus) -> Vec<Outcome> {
    let of_count = |count| {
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

/// Keeps the compiler from leaving `searcher` unbuilt. Building has no answer to compare.
fn built<S>(searcher: S) -> u64 {
    black_box(&searcher);
    0
}

/// Returns the contenders that build a searcher for `needles`: eqfind, and each form of
/// aho-corasick that may be the quickest to build. Its NFA without a prefilter is one, though it is
/// the slowest to search with.
pub fn builders(needles: &[Vec<u8>]) -> Vec<Contender<'_>> {
    const LONGEST: MatchKind = MatchKind::LeftmostLongest;
    let needles = move || black_box(needles);
    let by_packed = move || packed_searcher(needles(), packed::MatchKind::LeftmostLongest);
    let mut contenders = vec![
        contender("eqfind", move || built(FinderSet::new(needles()))),
        contender("aho-corasick", move || {
            built(AhoCorasick::builder().match_kind(LONGEST).build(needles()).expect("it fits"))
        }),
        contender("NFA", move || {
            built(
                NFA::builder()
                    .match_kind(LONGEST)
                    .prefilter(false)
                    .build(needles())
                    .expect("it fits"),
            )
        }),
    ];
    if by_packed().is_some() {
        contenders.push(contender("packed", move || built(by_packed())));
    }
    contenders
}

pub fn building(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |List { name, needles, .. }: List| {
        let mut contenders = builders(&needles);
        contenders.push(contender("daachorse", || {
            let builder = DoubleArrayAhoCorasickBuilder::new()
                .match_kind(daachorse::MatchKind::LeftmostLongest)
                .use_prefilter(false);
            built(builder.build::<_, _, u32>(black_box(&needles)).expect("it fits"))
        }));
        race(name, &contenders)
    };
    let of_count = |count| {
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

/// Races a set of `u32` strings with few values against aho-corasick, which has the same symbols as
/// bytes. One needle in ten is from the haystack.
fn race_few_values(values: u8, len: usize, count: usize) -> Outcome {
    const SYMBOLS: usize = 300_000;
    let mut rng = seeded(33);
    let bytes: Vec<u8> = (0..SYMBOLS).map(|_| rng.random_range(0..values)).collect();
    let needle = |place: usize| match place % 10 {
        0 => bytes[rng.random_range(0..SYMBOLS - len)..][..len].to_vec(),
        _ => (0..len).map(|_| rng.random_range(0..values)).collect(),
    };
    let needles: Vec<Vec<u8>> = (0..count).map(needle).collect();
    let widen = |symbols: &Vec<u8>| Vec::from_iter(symbols.iter().map(|&byte| u32::from(byte)));
    let (wide, ours): (Vec<u32>, FinderSet<u32>) =
        (widen(&bytes), needles.iter().map(widen).collect());
    let peers = Peers::aho_corasick(&needles, Rule::Longest);
    let by_ours = || digest(ours.find_iter(black_box(&wide)).map(|found| found.end()));
    let mut contenders = vec![contender("eqfind", by_ours)];
    contenders.extend(peers.contenders(Locate, &[&bytes]));
    race(format!("{count} strings of {len}, {values} values"), &contenders)
}

pub fn few_values(_: &Corpus) -> Vec<Outcome> {
    let of_shape =
        |(values, len)| [100, 3000, 30_000].map(|count| race_few_values(values, len, count));
    [(4, 10), (4, 20), (10, 6), (10, 12)].into_iter().flat_map(of_shape).collect()
}

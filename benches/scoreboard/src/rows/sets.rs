//! Several needles at once.

use std::hint::black_box;
use std::io;

use aho_corasick::{AhoCorasick, MatchKind, packed};
use eqfind::{FinderSet, Piece};
use rand::RngExt;

use super::set_peers::Searchers;
use crate::aho_corasick_cases::AhoCorasickCase;
use crate::corpus::{Corpus, token_ids};
use crate::race::{Contender, Outcome, contender, digest, race};
use crate::random::seeded;

const STOPS: [&str; 4] = ["<|im_end|>", "\nUser:", "</tool_call>", "\n\n\n"];

fn automaton(needles: &[impl AsRef<[u8]>]) -> AhoCorasick {
    AhoCorasick::builder()
        .match_kind(MatchKind::LeftmostLongest)
        .build(needles)
        .expect("it is small")
}

/// Words of 3 to 14 bytes: as often as the text has them, or each distinct one as likely.
fn words<'a>(text: &'a str, count: usize, kind: &str) -> Vec<&'a [u8]> {
    let mut words: Vec<&str> =
        text.split_whitespace().filter(|word| (3..=14).contains(&word.len())).collect();
    if kind == "rare" {
        words.sort_unstable();
        words.dedup();
    }
    let mut rng = seeded(count as u64);
    (0..count).map(|_| words[rng.random_range(0..words.len())].as_bytes()).collect()
}

/// Races `counts` of words on each text, which `cut` turns into haystacks.
fn in_prose(
    corpus: &Corpus,
    counts: &[usize],
    cut: fn(&str) -> Vec<&str>,
    limit: usize,
) -> Vec<Outcome> {
    fn each<'a, I: Iterator<Item = usize>>(
        name: &'static str,
        (haystacks, limit): (&'a [&'a str], usize),
        starts: impl Fn(&'a [u8]) -> I + 'a,
    ) -> Contender<'a> {
        let of_one = move |text: &&'a str| digest(starts(text.as_bytes()).take(limit));
        contender(name, move || black_box(haystacks).iter().map(&of_one).sum())
    }
    let mut outcomes = Vec::new();
    for (script, text) in &corpus.prose {
        for (&count, kind) in counts.iter().flat_map(|count| [(count, "common"), (count, "rare")]) {
            let (needles, haystacks) = (words(text, count, kind), cut(text));
            let (ours, automaton, task) =
                (FinderSet::new(&needles), automaton(&needles), (&haystacks[..], limit));
            let mut config = packed::Config::new();
            let packed = config
                .match_kind(packed::MatchKind::LeftmostLongest)
                .builder()
                .extend(&needles)
                .build();
            let mut contenders = vec![
                each("eqfind", task, |text| ours.find_iter(text).map(|found| found.start())),
                each("aho-corasick", task, |text| {
                    automaton.find_iter(text).map(|found| found.start())
                }),
            ];
            contenders.extend(packed.as_ref().map(|packed| {
                each("packed", task, |text| packed.find_iter(text).map(|found| found.start()))
            }));
            outcomes.push(race(format!("{script}, {count} {kind} words"), &contenders));
        }
    }
    outcomes
}

/// Counts the matches, as that suite does. There are no cases without its data.
pub fn of_aho_corasick(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |case: &AhoCorasickCase| {
        let searchers = Searchers::new(&case.needles);
        let contenders: Vec<Contender> = searchers.counting(&case.haystack);
        assert_eq!((contenders[0].work)(1), case.count as u64, "the count of {}", case.name);
        race(&case.name, &contenders)
    };
    corpus.aho_corasick_cases.iter().map(race_one).collect()
}

pub fn long(corpus: &Corpus) -> Vec<Outcome> {
    in_prose(corpus, &[2, 3, 5, 8, 12, 16, 24, 40], |text| vec![text], usize::MAX)
}

pub fn lines(corpus: &Corpus) -> Vec<Outcome> {
    in_prose(corpus, &[2, 4, 8], |text| text.lines().collect(), 1)
}

/// Gives the bytes of text that were passed on, and the matches.
fn split(chunks: &[&[u8]]) -> u64 {
    let (mut splitter, mut sum) = (FinderSet::new(black_box(STOPS)).into_splitter(), 0);
    let weight = |piece: Piece<u8>| match piece {
        Piece::Text(text) => black_box(text).len() as u64,
        Piece::Match { .. } => 1 << 40,
    };
    for chunk in chunks {
        sum += splitter.push(chunk).map(weight).sum::<u64>();
    }
    sum + splitter.finish().map(weight).sum::<u64>()
}

/// The same by hand. No stop sequence is part of another, so a match is final.
fn held_back_by_hand(automaton: &AhoCorasick, chunks: &[&[u8]]) -> u64 {
    let (mut buffer, mut sum, stops) = (Vec::new(), 0, black_box(STOPS));
    let longest = stops.map(str::len).into_iter().fold(0, usize::max);
    for chunk in chunks {
        buffer.extend_from_slice(chunk);
        let mut given = 0;
        for found in automaton.find_iter(&buffer) {
            sum += black_box(&buffer[given..found.start()]).len() as u64 + (1 << 40);
            given = found.end();
        }
        let is_prefix =
            |&start: &usize| stops.iter().any(|stop| stop.as_bytes().starts_with(&buffer[start..]));
        let mut tails = given.max(buffer.len().saturating_sub(longest - 1))..buffer.len();
        let held_from = tails.find(is_prefix).unwrap_or(buffer.len());
        sum += black_box(&buffer[given..held_from]).len() as u64;
        buffer.drain(..held_from);
    }
    sum + buffer.len() as u64
}

pub fn stop_sequences(corpus: &Corpus) -> Vec<Outcome> {
    let (automaton, mut rng) = (automaton(&STOPS), seeded(10));
    let texts = corpus
        .prose
        .iter()
        .map(|(name, text)| (*name, text))
        .chain([("source code", &corpus.source)]);
    let race_one = |(name, text): (&str, &String)| {
        let parts = text.as_bytes()[..200_000].chunks(5000).zip(STOPS.iter().cycle());
        let text: Vec<u8> =
            parts.flat_map(|(part, stop)| [part, stop.as_bytes()].concat()).collect();
        let mut rest = &text[..];
        let chunks: Vec<&[u8]> =
            std::iter::from_fn(|| rest.split_off(..rng.random_range(1..=7))).collect();
        let by_hand = contender("aho-corasick", || held_back_by_hand(&automaton, &chunks));
        race(name, &[contender("eqfind", || split(&chunks)), by_hand])
    };
    texts.map(race_one).collect()
}

pub fn tokens(corpus: &Corpus) -> Vec<Outcome> {
    let (mut rng, mut outcomes) = (seeded(11), Vec::new());
    for (script, text) in &corpus.prose[..2] {
        let ids = token_ids(text);
        for (count, longest) in [2, 4, 8].into_iter().flat_map(|count| [(count, 3), (count, 8)]) {
            let sample = |_| {
                &ids[rng.random_range(0..ids.len() - longest)..]
                    [..rng.random_range(longest / 3..=longest)]
            };
            let mut needles: Vec<&[u32]> = (0..count).map(sample).collect();
            needles.sort_by_key(|needle| std::cmp::Reverse(needle.len()));
            let ours = FinderSet::new(&needles);
            let naive = || {
                let (ids, mut from) = (black_box(&ids), 0);
                let at = |start: usize| {
                    Some(start).zip(needles.iter().find(|needle| ids[start..].starts_with(needle)))
                };
                digest(std::iter::from_fn(|| {
                    let (start, needle) = (from..ids.len()).find_map(at)?;
                    from = start + needle.len();
                    Some(start)
                }))
            };
            let contenders = [
                contender("eqfind", || {
                    digest(ours.find_iter(black_box(&ids)).map(|found| found.start()))
                }),
                contender("starts_with", naive),
            ];
            outcomes
                .push(race(format!("{script}, {count} needles of up to {longest}"), &contenders));
        }
    }
    outcomes
}

pub fn building(corpus: &Corpus) -> Vec<Outcome> {
    let sampled = corpus.prose.iter().map(|(script, text)| (*script, words(text, 4, "rare")));
    let race_one = |(case, needles): (&str, Vec<&[u8]>)| {
        let ours = || black_box(&FinderSet::new(black_box(&needles))).find(b"").map_or(0, |_| 1);
        let peer = || black_box(&automaton(black_box(&needles))).find(b"").map_or(0, |_| 1);
        race(case, &[contender("eqfind", ours), contender("aho-corasick", peer)])
    };
    sampled.chain([("stop sequences", STOPS.map(str::as_bytes).to_vec())]).map(race_one).collect()
}

/// A writer that only counts.
struct Length(u64);

impl io::Write for Length {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0 += black_box(bytes).len() as u64;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn rewriting(corpus: &Corpus) -> Vec<Outcome> {
    let text = corpus.prose[0].1.as_bytes();
    let input = text.repeat(100_000_000 / text.len());
    // aho-corasick's streams take the match that ends first, so none of these overlap.
    let sets: [&[&str]; 3] = [
        &["http://", "Sherlock"],
        &["you", "the", "and", "What"],
        &["&", "<", ">", "\"", "'", "\n"],
    ];
    let race_one = |needles: &[&str]| {
        let (ours, peer) =
            (FinderSet::new(needles), AhoCorasick::new(needles).expect("it is small"));
        let with = vec!["[...]"; needles.len()];
        let written = |rewrite: &dyn Fn(&mut Length) -> io::Result<()>| {
            let mut length = Length(0);
            rewrite(&mut length).map(|()| length.0).expect("neither end can fail")
        };
        let contenders = [
            contender("eqfind", || {
                written(&|out| ours.replace_stream(&input[..], out, &with).map(drop))
            }),
            contender("aho-corasick", || {
                written(&|out| peer.try_stream_replace_all(&input[..], out, &with))
            }),
        ];
        race(format!("{needles:?}"), &contenders)
    };
    sets.map(race_one).into()
}

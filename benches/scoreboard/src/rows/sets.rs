//! Several needles at once.

use std::hint::black_box;

use eqfind::FinderSet;
use rand::RngExt;

use super::large_sets::builders;
use super::lists::STOPS;
use super::set_peers::{Count, Locate, LocateFirst, Peers, Rule, Task};
use crate::corpus::{Corpus, seeded, token_ids};
use crate::race::{Outcome, contender, digest, race};
use crate::suites::AhoCorasickCase;

/// Words of 3 to 14 bytes: as often as the text has them, or each distinct one as likely.
fn words(text: &str, count: usize, kind: &str) -> Vec<Vec<u8>> {
    let mut words: Vec<&str> =
        text.split_whitespace().filter(|word| (3..=14).contains(&word.len())).collect();
    if kind == "rare" {
        words.sort_unstable();
        words.dedup();
    }
    let mut rng = seeded(count as u64);
    (0..count).map(|_| words[rng.random_range(0..words.len())].into()).collect()
}

/// Races `counts` of words on each text, which `cut` turns into haystacks.
fn in_prose(
    corpus: &Corpus,
    counts: &[usize],
    cut: fn(&str) -> Vec<&[u8]>,
    task: impl Task,
) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (script, text) in &corpus.prose {
        for (&count, kind) in counts.iter().flat_map(|count| [(count, "common"), (count, "rare")]) {
            let needles = words(text, count, kind);
            let (ours, peers) =
                (FinderSet::new(&needles), Peers::aho_corasick(&needles, Rule::Longest));
            let contenders = peers.against(&ours, task, &cut(text));
            outcomes.push(race(format!("{script}, {count} {kind} words"), &contenders));
        }
    }
    outcomes
}

/// Counts the matches, as that suite does. There are no cases without its data.
pub fn of_aho_corasick(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |case: &AhoCorasickCase| {
        let (ours, peers) =
            (FinderSet::new(&case.needles), Peers::all(&case.needles, &case.haystack));
        let contenders = peers.against(&ours, Count, &[&case.haystack]);
        assert_eq!((contenders[0].work)(1), case.count as u64, "the count of {}", case.name);
        race(&case.name, &contenders)
    };
    corpus.aho_corasick_cases.iter().map(race_one).collect()
}

pub fn long(corpus: &Corpus) -> Vec<Outcome> {
    in_prose(corpus, &[2, 3, 5, 8, 12, 16, 24, 40], |text| vec![text.as_bytes()], Locate)
}

pub fn lines(corpus: &Corpus) -> Vec<Outcome> {
    in_prose(corpus, &[2, 4, 8], |text| text.lines().map(str::as_bytes).collect(), LocateFirst)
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
                    // Testing the first id first spares most calls of `memcmp`.
                    let is_here = |needle: &&&[u32]| {
                        needle[0] == ids[start] && ids[start..].starts_with(needle)
                    };
                    Some(start).zip(needles.iter().find(is_here))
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
    let lists = sampled.chain([("stop sequences", STOPS.map(Vec::from).to_vec())]);
    lists.map(|(case, needles)| race(case, &builders(&needles))).collect()
}

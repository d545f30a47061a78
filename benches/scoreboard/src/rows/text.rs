//! Search in a `str`, exactly and ignoring case.

use std::hint::black_box;

use eqfind::TextFinder;
use rand::RngExt;
use regex::Regex;

use super::contenders;
use crate::c_peers::c_peers;
use crate::corpus::{Corpus, seeded};
use crate::race::{Outcome, contender, digest, race};

/// For each script, needles with letters that have a variant of another length, or with only those.
const UNEVEN: [[&str; 5]; 3] = [
    ["Sherlock Holmes", "thanks", "ask", "ss", "sks"],
    ["Шерлок Холмс", "спасибо", "вот", "сто", "sk"],
    ["夏洛克", "OK", "SOS", "是 k", "kk"],
];

fn sampled(text: &str, lengths: &[usize]) -> Vec<String> {
    let (characters, mut rng) = (Vec::from_iter(text.chars()), seeded(12));
    let sample = |&len: &usize| {
        characters[rng.random_range(0..characters.len() - len)..][..len].iter().collect()
    };
    lengths.iter().map(sample).collect()
}

/// Each text with each of its needles, and a name for the case.
fn cases(corpus: &Corpus) -> impl Iterator<Item = (String, &str, String)> {
    corpus.prose.iter().zip(UNEVEN).flat_map(|((script, text), uneven)| {
        let needles = sampled(text, &[3, 5, 8, 16, 32]).into_iter().chain(uneven.map(String::from));
        needles.map(move |needle| (format!("{script}, {needle:?}"), text.as_str(), needle))
    })
}

fn regex(needle: &str) -> Regex {
    contenders::regex(&format!("(?i){}", regex::escape(needle)))
}

pub fn ignoring_case(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (case, text, needle) in cases(corpus) {
        let (ours, regex) = (TextFinder::ignore_case(&needle), regex(&needle));
        let mut long = vec![
            contender("eqfind", || {
                digest(ours.find_iter(black_box(text)).map(|found| found.start))
            }),
            contender("regex", || {
                digest(regex.find_iter(black_box(text)).map(|found| found.start()))
            }),
        ];
        long.extend(c_peers![{
            let uncased = sz::Utf8UncasedNeedle::new(needle.as_bytes());
            contender("StringZilla", move || {
                let (text, mut from) = (black_box(text), 0);
                digest(std::iter::from_fn(|| {
                    let (start, len) = sz::utf8_uncased_search(&text[from..], &uncased)?;
                    from += start + len;
                    Some(from - len)
                }))
            })
        }]);
        let lines: Vec<&str> = text.lines().collect();
        let each = || black_box(&lines).iter();
        let mut by_line = vec![
            contender("eqfind", || digest(each().filter_map(|line| Some(ours.find(line)?.start)))),
            contender("regex", || {
                digest(each().filter_map(|line| Some(regex.find(line)?.start())))
            }),
        ];
        by_line.extend(c_peers![{
            let uncased = sz::Utf8UncasedNeedle::new(needle.as_bytes());
            contender("StringZilla", move || {
                digest(each().filter_map(|line| Some(sz::utf8_uncased_search(line, &uncased)?.0)))
            })
        }]);
        outcomes.extend([
            race(format!("{case}, long"), &long),
            race(format!("{case}, lines"), &by_line),
        ]);
    }
    outcomes
}

pub fn preparation(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |(case, _, needle): (String, &str, String)| {
        let ours = || {
            u64::from(black_box(&TextFinder::ignore_case(black_box(&needle))).needle().is_empty())
        };
        let peer = || u64::from(black_box(&regex(black_box(&needle))).as_str().is_empty());
        race(case, &[contender("eqfind", ours), contender("regex", peer)])
    };
    cases(corpus).map(race_one).collect()
}

pub fn exact(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (script, text) in &corpus.prose {
        for needle in sampled(text, &[2, 3, 5, 8, 16, 32]) {
            let (ours, needle, text) =
                (TextFinder::new(&needle), needle.as_str(), || black_box(text.as_str()));
            let finding = [
                contender("eqfind", || digest(ours.find_iter(text()).map(|found| found.start))),
                contender("str", || digest(text().match_indices(needle).map(|(start, _)| start))),
            ];
            let splitting = [
                contender("eqfind", || digest(ours.split(text()).map(str::len))),
                contender("str", || digest(text().split(needle).map(str::len))),
            ];
            let replacing = [
                contender("eqfind", || black_box(ours.replace(text(), "<>")).len() as u64),
                contender("str", || black_box(text().replace(needle, "<>")).len() as u64),
            ];
            let ways = [("find_iter", finding), ("split", splitting), ("replace", replacing)];
            outcomes.extend(
                ways.map(|(way, contenders)| {
                    race(format!("{script}, {way} {needle:?}"), &contenders)
                }),
            );
        }
    }
    outcomes
}

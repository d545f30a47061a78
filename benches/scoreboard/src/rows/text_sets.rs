//! Several needles of text, and the match kinds.

use std::hint::black_box;

use eqfind::{FinderSet, MatchKind, TextSet};
use regex::Regex;

use super::{contenders, lists};
use crate::corpus::Corpus;
use crate::race::{Outcome, contender, digest, race};

/// A name, a text, and words from it with the longest first, as regex needs them.
fn cases(corpus: &Corpus) -> impl Iterator<Item = (String, &str, Vec<String>)> {
    corpus.prose[..2].iter().flat_map(|prose| {
        [3, 10, 40, 300].map(|count| {
            let list = lists::words(prose, count, 3);
            let mut words: Vec<String> =
                list.needles.into_iter().flat_map(String::from_utf8).collect();
            words.sort_by_key(|word| std::cmp::Reverse(word.chars().count()));
            (list.name, prose.1.as_str(), words)
        })
    })
}

fn regex(words: &[String]) -> Regex {
    contenders::regex(&format!("(?i){}", words.join("|")))
}

pub fn ignoring_case(corpus: &Corpus) -> Vec<Outcome> {
    let race_both = |(case, text, words): (String, &str, Vec<String>)| {
        let (ours, regex, lines) =
            (TextSet::ignore_case(&words), regex(&words), Vec::from_iter(text.lines()));
        let long = [
            contender("eqfind", || {
                digest(ours.find_iter(black_box(text)).map(|found| found.end()))
            }),
            contender("regex", || {
                digest(regex.find_iter(black_box(text)).map(|found| found.end()))
            }),
        ];
        let each = || black_box(&lines).iter();
        let by_line = [
            contender("eqfind", || digest(each().filter_map(|line| Some(ours.find(line)?.end())))),
            contender("regex", || digest(each().filter_map(|line| Some(regex.find(line)?.end())))),
        ];
        [race(format!("{case}, long"), &long), race(format!("{case}, lines"), &by_line)]
    };
    cases(corpus).flat_map(race_both).collect()
}

pub fn building(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |(case, _, words): (String, &str, Vec<String>)| {
        let ours = || u64::from(black_box(&TextSet::ignore_case(black_box(&words))).is_empty());
        let peer = || u64::from(black_box(&regex(black_box(&words))).as_str().is_empty());
        race(case, &[contender("eqfind", ours), contender("regex", peer)])
    };
    cases(corpus).map(race_one).collect()
}

pub fn kinds(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (case, text, words) in cases(corpus) {
        let (longest, of_text) = (FinderSet::new(&words), TextSet::new(&words));
        let count = |set: &FinderSet<u8>| set.find_iter(black_box(text.as_bytes())).count() as u64;
        let ours = contender("eqfind", || of_text.find_iter(black_box(text)).count() as u64);
        outcomes
            .push(race(format!("{case}, text"), &[ours, contender("Longest", || count(&longest))]));
        for kind in [MatchKind::Earliest, MatchKind::Covering] {
            let set = longest.clone().with_match_kind(kind);
            // The kinds give different matches, so the answer is only whether there were any.
            let contenders = [("eqfind", &set), ("Longest", &longest)]
                .map(|(name, set)| contender(name, move || u64::from(count(set) > 0)));
            outcomes.push(race(format!("{case}, {kind:?}"), &contenders));
        }
    }
    outcomes
}

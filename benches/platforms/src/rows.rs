//! The calls that people make most.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::hint::black_box;

use aho_corasick::automaton::Automaton;
use aho_corasick::dfa::DFA;
use aho_corasick::{Input, MatchKind, packed};
use eqfind::{Finder, FinderSet, TextFinder};
use memchr::memmem;
use regex::Regex;

use crate::race::{Contender, contender, digest};

/// Takes a row, a case and its contenders.
type Race<'r> = &'r dyn Fn(&str, &str, &[Contender]);

pub fn each(text: &str, race: Race) {
    let (lines, words) = (Vec::from_iter(text.lines()), Vec::from_iter(text.split_whitespace()));
    for (place, len) in [2, 3, 5, 8, 13, 23].into_iter().enumerate() {
        let long_lines = lines.iter().filter_map(|line| line.get(4..4 + len));
        let needle = long_lines.cycle().nth(20 + 37 * place).expect("the text has a long line");
        all_matches("a long haystack", text, needle, race);
        find_again(text, needle, race);
        in_each("lines", &lines, needle, race);
        in_each("words", &words, needle, race);
        any_case(text, &lines, needle, race);
    }
    for word in [3, 4, 5].into_iter().flat_map(|len: usize| commonest(&words, len)) {
        all_matches("a common word in a long haystack", text, word, race);
    }
    let words: Vec<&str> = words.into_iter().filter(|word| word.len() > 3).collect();
    for count in [2, 4, 8, 24] {
        let needles = Vec::from_iter(words.iter().skip(count).step_by(41).take(count).copied());
        set(text, &lines, &needles, race);
    }
}

/// Returns the three most frequent of the `words` that have `len` bytes.
fn commonest<'t>(words: &[&'t str], len: usize) -> Vec<&'t str> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for &word in words.iter().filter(|word: &&&str| word.len() == len) {
        *counts.entry(word).or_default() += 1;
    }
    let mut ranked: Vec<&str> = counts.keys().copied().collect();
    ranked.sort_by_key(|word: &&str| Reverse(counts[word]));
    ranked.truncate(3);
    ranked
}

fn all_matches(row: &str, text: &str, needle: &str, race: Race) {
    let ours: Finder<u8> = Finder::new(needle);
    let peer: memmem::Finder = memmem::Finder::new(needle);
    let text = || black_box(text.as_bytes());
    let contenders: [Contender; 2] = [
        contender("eqfind", || digest(ours.find_iter(text()))),
        contender("memchr", || digest(peer.find_iter(text()))),
    ];
    race(row, &format!("{needle:?}"), &contenders);
}

fn find_again(text: &str, needle: &str, race: Race) {
    fn again(text: &[u8], len: usize, find: impl Fn(&[u8]) -> Option<usize>) -> u64 {
        let next = |&from: &usize| Some(from + find(&text[from..])? + len);
        digest(std::iter::successors(Some(0), next))
    }
    let (ours, peer, case) =
        (Finder::new(needle), memmem::Finder::new(needle), format!("{needle:?}"));
    let text = || black_box(text.as_bytes());
    let repeated = [
        contender("eqfind", || again(text(), needle.len(), |rest| ours.find(rest))),
        contender("memchr", || again(text(), needle.len(), |rest| peer.find(rest))),
    ];
    race("`find` again after each match", &case, &repeated);
}

fn first_in<'a>(
    name: &'static str,
    haystacks: &'a [&str],
    find: impl Fn(&str) -> Option<usize> + 'a,
) -> Contender<'a> {
    contender(name, move || digest(black_box(haystacks).iter().filter_map(|text| find(text))))
}

fn in_each(row: &str, haystacks: &[&str], needle: &str, race: Race) {
    let (ours, peer) = (Finder::new(needle), memmem::Finder::new(needle));
    let prepared = [
        first_in("eqfind", haystacks, |text| ours.find(text.as_bytes())),
        first_in("memchr", haystacks, |text| peer.find(text.as_bytes())),
    ];
    race(row, &format!("{needle:?}, prepared"), &prepared);
    let one_call = [
        first_in("eqfind", haystacks, |text| {
            eqfind::find(text.as_bytes(), black_box(needle.as_bytes()))
        }),
        first_in("memchr", haystacks, |text| {
            memmem::find(text.as_bytes(), black_box(needle.as_bytes()))
        }),
    ];
    race(row, &format!("{needle:?}, one call"), &one_call);
}

fn any_case(text: &str, lines: &[&str], needle: &str, race: Race) {
    let ours = TextFinder::ignore_case(needle);
    let peer = Regex::new(&format!("(?i){}", regex::escape(needle))).expect("it is a literal");
    let long = [
        contender("eqfind", || digest(ours.find_iter(black_box(text)).map(|found| found.start))),
        contender("regex", || digest(peer.find_iter(black_box(text)).map(|found| found.start()))),
    ];
    race("text in any case", &format!("{needle:?}, long"), &long);
    let by_line = [
        first_in("eqfind", lines, |line| Some(ours.find(line)?.start)),
        first_in("regex", lines, |line| Some(peer.find(line)?.start())),
    ];
    race("text in any case", &format!("{needle:?}, lines"), &by_line);
}

/// Races aho-corasick's DFA with and without its prefilter, and its vector searcher where the target has one.
fn set(text: &str, lines: &[&str], needles: &[&str], race: Race) {
    let (ours, text) = (FinderSet::new(needles), || black_box(text.as_bytes()));
    let dfas = [("DFA", true), ("DFA without prefilter", false)].map(|(name, has_prefilter)| {
        let mut builder = DFA::builder();
        builder.match_kind(MatchKind::LeftmostLongest).prefilter(has_prefilter);
        (name, builder.build(needles).expect("it is small"))
    });
    let packed = packed::Config::new()
        .match_kind(packed::MatchKind::LeftmostLongest)
        .builder()
        .extend(needles)
        .build();

    let mut long =
        vec![contender("eqfind", || digest(ours.find_iter(text()).map(|found| found.start())))];
    let mut by_line =
        vec![first_in("eqfind", lines, |line| Some(ours.find(line.as_bytes())?.start()))];
    for (name, dfa) in &dfas {
        let matches = move || dfa.try_find_iter(Input::new(text())).expect("it is unanchored");
        long.push(contender(name, move || digest(matches().map(|found| found.start()))));
        by_line.push(first_in(name, lines, |line| {
            Some(dfa.try_find(&Input::new(line)).expect("it is unanchored")?.start())
        }));
    }
    if let Some(packed) = &packed {
        long.push(contender("packed", || {
            digest(packed.find_iter(text()).map(|found| found.start()))
        }));
        by_line.push(first_in("packed", lines, |line| Some(packed.find(line)?.start())));
    }
    race("sets", &format!("{} words, long", needles.len()), &long);
    race("sets", &format!("{} words, lines", needles.len()), &by_line);
}

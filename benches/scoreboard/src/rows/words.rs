//! Whole words, matches at the start of each word, and needles with priorities.

use std::cmp::Reverse;
use std::hint::black_box;
use std::ops::Range;

use aho_corasick::automaton::Automaton;
use aho_corasick::dfa::DFA;
use aho_corasick::{AhoCorasick, AhoCorasickKind, Anchored, Input, StartKind};
use eqfind::{FinderSet, Match, MatchKind, TextFinder, TextSet};
use regex::{Regex, RegexBuilder};

use super::lists::{self, List};
use crate::corpus::Corpus;
use crate::race::{Contender, Outcome, contender, digest, race};

/// The numbers of words in a list.
const COUNTS: [usize; 8] = [1, 3, 10, 30, 100, 300, 1000, 3000];

/// Some words, and the prose that they are from.
struct Case<'a> {
    name: String,
    text: &'a str,
    words: Vec<String>,
}

/// Returns lists of English and Russian words. Half of the lists have random words, and the others have the
/// commonest words, which also occur inside most other words.
fn cases(corpus: &Corpus) -> Vec<Case<'_>> {
    let mut cases: Vec<Case<'_>> = Vec::new();
    for prose in &corpus.prose[..2] {
        for count in COUNTS {
            for list in [lists::words(prose, count, 3), lists::common_words(prose, count)] {
                let List { name, needles, .. } = list;
                let words: Vec<String> = needles.into_iter().flat_map(String::from_utf8).collect();
                cases.push(Case { name, text: &prose.1, words });
            }
        }
        // A capital is rare but not absent, which suits a peer that looks for the first byte.
        let common =
            lists::common_words(prose, 300).needles.into_iter().flat_map(String::from_utf8);
        let is_capitalized =
            |word: &String| word.starts_with(char::is_uppercase) && word.chars().count() >= 3;
        for word in common.filter(is_capitalized).take(2) {
            cases.push(Case { name: format!("only {word}"), text: &prose.1, words: vec![word] });
        }
    }
    cases
}

/// Returns whether `character` is part of a word. In this prose, regex's `\w` and eqfind agree with it.
fn is_word(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphanumeric() || character == '_';
    }
    unicode_ident::is_xid_continue(character)
}

/// Returns whether `range`, which consists of letters, is a whole word of `text`.
fn is_whole(text: &str, range: Range<usize>) -> bool {
    !text[..range.start].ends_with(is_word) && !text[range.end..].starts_with(is_word)
}

/// Returns the regex for `words` between two `\b`.
fn bounded_regex(words: &[String]) -> Regex {
    let mut longest_first: Vec<&str> = words.iter().map(String::as_str).collect();
    longest_first.sort_by_key(|word: &&str| Reverse(word.len()));
    let pattern: String = format!(r"\b(?:{})\b", longest_first.join("|"));
    let room: usize = 1 << 28;
    RegexBuilder::new(&pattern).size_limit(room).dfa_size_limit(room).build().expect("it is valid")
}

/// Finds the whole words in long prose. Whole words of letters cannot overlap, so the peer that filters
/// overlapping matches has nothing to choose.
pub fn whole(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes: Vec<Outcome> = Vec::new();
    for Case { name, text, words } in cases(corpus) {
        let regex: Regex = bounded_regex(&words);
        let dfa: DFA = DFA::new(&words).expect("the list is small");
        let race_against_peers = |name: String, ours: Contender<'_>| {
            let by_regex = || digest(regex.find_iter(black_box(text)).map(|found| found.end()));
            let by_dfa = || {
                let all = dfa.try_find_overlapping_iter(Input::new(black_box(text)));
                let ranges = all.expect("the DFA has the standard kind").map(|found| found.range());
                digest(ranges.filter(|range| is_whole(text, range.clone())).map(|range| range.end))
            };
            race(name, &[ours, contender("regex", by_regex), contender("DFA", by_dfa)])
        };
        if let [word] = &words[..] {
            let finder: TextFinder<'_> = TextFinder::new(word).whole_words();
            let ours = || digest(finder.find_iter(black_box(text)).map(|found| found.end));
            outcomes.push(race_against_peers(format!("{name}, finder"), contender("eqfind", ours)));
        }
        let set: TextSet = TextSet::new(&words).whole_words();
        let ours = || digest(set.find_iter(black_box(text)).map(|found: Match| found.end()));
        outcomes.push(race_against_peers(name, contender("eqfind", ours)));
    }
    outcomes
}

/// Asks for the longest match at the start of each word of the prose, in a `str` and in its bytes.
pub fn at_each_word(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes: Vec<Outcome> = Vec::new();
    for Case { name, text, words } in cases(corpus) {
        let starts: Vec<usize> = text
            .match_indices(is_word)
            .map(|(start, _): (usize, &str)| start)
            .filter(|&start: &usize| !text[..start].ends_with(is_word))
            .collect();
        let each_start = || black_box(&starts).iter().copied();
        let dfa: DFA = DFA::builder()
            .match_kind(aho_corasick::MatchKind::LeftmostLongest)
            .start_kind(StartKind::Anchored)
            .build(&words)
            .expect("the list is small");
        let dfa_at = |start: usize| {
            let input: Input<'_> = Input::new(text).range(start..).anchored(Anchored::Yes);
            Some(dfa.try_find(&input).expect("the DFA is anchored")?.end())
        };
        let peer = || contender("anchored DFA", || digest(each_start().filter_map(dfa_at)));

        let of_text: TextSet = TextSet::new(&words);
        let in_text = |start: usize| Some(of_text.match_at(text, start)?.end());
        let ours: Contender<'_> = contender("eqfind", || digest(each_start().filter_map(in_text)));
        outcomes.push(race(format!("{name}, text"), &[ours, peer()]));

        let of_bytes: FinderSet<'_, u8> = FinderSet::new(&words);
        let in_bytes = |start: usize| Some(of_bytes.match_at(text.as_bytes(), start)?.end());
        let ours: Contender<'_> = contender("eqfind", || digest(each_start().filter_map(in_bytes)));
        outcomes.push(race(format!("{name}, bytes"), &[ours, peer()]));
    }
    outcomes
}

/// Finds the matches of the kind that aho-corasick calls leftmost-first.
pub fn first_listed(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |Case { name, text, words }: Case<'_>| {
        let text: &[u8] = text.as_bytes();
        let set: FinderSet<'_, u8> = FinderSet::new(&words).with_match_kind(MatchKind::FirstListed);
        let dfa: AhoCorasick = AhoCorasick::builder()
            .match_kind(aho_corasick::MatchKind::LeftmostFirst)
            .kind(Some(AhoCorasickKind::DFA))
            .build(&words)
            .expect("the list is small");
        let ours = || digest(set.find_iter(black_box(text)).map(|found: Match| found.end()));
        let peer = || digest(dfa.find_iter(black_box(text)).map(|found| found.end()));
        race(name, &[contender("eqfind", ours), contender("DFA", peer)])
    };
    cases(corpus).into_iter().map(race_one).collect()
}

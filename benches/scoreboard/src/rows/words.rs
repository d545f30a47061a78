//! Whole words, matches at the start of each word, and needles with priorities.

use std::cmp::Reverse;
use std::hint::black_box;
use std::ops::Range;

use aho_corasick::automaton::Automaton;
use aho_corasick::dfa::DFA;
use aho_corasick::{Anchored, Input, StartKind};
use eqfind::{FinderSet, MatchKind, TextFinder, TextSet};

use super::contenders::regex;
use super::lists::{self, List};
use super::set_peers::{Locate, Peers, Rule, Search, Task};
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

/// Returns lists of English and Russian words. Half of the lists have random words, and the others
/// have the commonest words, which also occur inside most other words.
fn cases(corpus: &Corpus) -> Vec<Case<'_>> {
    let mut cases = Vec::new();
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

/// Returns whether `character` is part of a word. In this prose, regex's `\w` and eqfind agree with
/// it.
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

/// Asks where the matches are that are whole words of this text. The words consist of letters, so
/// no other match can hide one of them from a search for the leftmost-longest.
#[derive(Clone, Copy)]
struct LocateWhole<'a>(&'a str);

impl Task for LocateWhole<'_> {
    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        let ranges = searcher.matches(text).map(|(_, range)| range);
        digest(ranges.filter(|range| is_whole(self.0, range.clone())).map(|range| range.end))
    }
}

/// Returns the contender that searches `text` with a regex for `words` between two of `boundary`.
fn by_regex<'a>(
    name: &'static str,
    boundary: &str,
    words: &[String],
    text: &'a str,
) -> Contender<'a> {
    let mut longest_first = Vec::from_iter(words.iter().map(String::as_str));
    longest_first.sort_by_key(|word| Reverse(word.len()));
    let regex = regex(&format!("{boundary}(?:{}){boundary}", longest_first.join("|")));
    contender(name, move || digest(regex.find_iter(black_box(text)).map(|found| found.end())))
}

fn as_bytes(words: &[String]) -> Vec<Vec<u8>> {
    words.iter().map(|word| word.as_bytes().to_vec()).collect()
}

/// Finds the whole words in long prose.
pub fn whole(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for Case { name, text, words } in cases(corpus) {
        let needles = as_bytes(&words);
        let peers = Peers::aho_corasick(&needles, Rule::Longest);
        let race_against_peers = |name: String, ours: Contender<'_>| {
            // ASCII boundaries are faster, but they serve only where they give the right answer.
            let in_ascii = by_regex("regex in ASCII", r"(?-u:\b)", &words, text);
            let in_ascii = ((in_ascii.work)(1) == (ours.work)(1)).then_some(in_ascii);
            let mut contenders = vec![ours, by_regex("regex", r"\b", &words, text)];
            contenders.extend(in_ascii);
            contenders.extend(peers.contenders(LocateWhole(text), &[text.as_bytes()]));
            race(name, &contenders)
        };
        if let [word] = &words[..] {
            let finder = TextFinder::new(word).whole_words();
            let ours = || digest(finder.find_iter(black_box(text)).map(|found| found.end));
            outcomes.push(race_against_peers(format!("{name}, finder"), contender("eqfind", ours)));
        }
        let set = TextSet::new(&words).whole_words();
        let ours = || digest(set.find_iter(black_box(text)).map(|found| found.end()));
        outcomes.push(race_against_peers(name, contender("eqfind", ours)));
    }
    outcomes
}

/// Asks for the longest match at the start of each word of the prose, in a `str` and in its bytes.
pub fn at_each_word(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for Case { name, text, words } in cases(corpus) {
        let starts: Vec<usize> = text
            .match_indices(is_word)
            .map(|(start, _)| start)
            .filter(|&start| !text[..start].ends_with(is_word))
            .collect();
        let each_start = || black_box(&starts).iter().copied();
        let dfa = DFA::builder()
            .match_kind(aho_corasick::MatchKind::LeftmostLongest)
            .start_kind(StartKind::Anchored)
            .build(&words)
            .expect("the list is small");
        let dfa_at = |start: usize| {
            let input = Input::new(text).range(start..).anchored(Anchored::Yes);
            Some(dfa.try_find(&input).expect("the DFA is anchored")?.end())
        };
        let peer = || contender("anchored DFA", || digest(each_start().filter_map(dfa_at)));

        let of_text = TextSet::new(&words);
        let in_text = |start: usize| Some(of_text.match_at(text, start)?.end());
        let ours = contender("eqfind", || digest(each_start().filter_map(in_text)));
        outcomes.push(race(format!("{name}, text"), &[ours, peer()]));

        let of_bytes = FinderSet::new(&words);
        let in_bytes = |start: usize| Some(of_bytes.match_at(text.as_bytes(), start)?.end());
        let ours = contender("eqfind", || digest(each_start().filter_map(in_bytes)));
        outcomes.push(race(format!("{name}, bytes"), &[ours, peer()]));
    }
    outcomes
}

/// Finds the matches of the kind that aho-corasick calls leftmost-first.
pub fn first_listed(corpus: &Corpus) -> Vec<Outcome> {
    let race_one = |Case { name, text, words }: Case<'_>| {
        let needles = as_bytes(&words);
        let ours = FinderSet::new(&needles).with_match_kind(MatchKind::FirstListed);
        let peers = Peers::aho_corasick(&needles, Rule::FirstListed);
        race(name, &peers.against(&ours, Locate, &[text.as_bytes()]))
    };
    cases(corpus).into_iter().map(race_one).collect()
}

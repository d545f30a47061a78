//! What programs most often do with a set.

use std::cmp::Reverse;
use std::hint::black_box;

use eqfind::{FinderSet, TextSet};
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::contenders::regex;
use super::lists::{self, List};
use super::set_peers::{IsMatch, Locate, Peers, Replace, Rule, locate};
use crate::corpus::{Corpus, seeded};
use crate::race::{Outcome, contender, digest, race};

pub fn all(corpus: &Corpus) -> Vec<Outcome> {
    let uses: [fn(&Corpus) -> Vec<Outcome>; _] =
        [tokens, replacing, testing, dictionaries, signatures, ascii_case, any_case];
    uses.into_iter().flat_map(|run| run(corpus)).collect()
}

/// Special tokens and the names of a template, in text with none and with one every 60 bytes.
fn tokens(corpus: &Corpus) -> Vec<Outcome> {
    let (prose, mut outcomes) = (corpus.prose[0].1.as_bytes(), Vec::new());
    for count in [5, 50, 301, 5000] {
        let words = lists::words(&corpus.prose[0], count, 3).needles;
        let names = words.iter().map(|word| [b"{{", &word[..], b"}}"].concat());
        let named = ["<|im_start|>", "<|im_end|>", "<s>", "</s>"].map(String::from);
        let numbered = (0..).map(|number: usize| format!("<|reserved_{number}|>"));
        let tokens = named.into_iter().chain(numbered).map(String::into_bytes);
        for list in
            [lists::list("names", count, names, prose), lists::list("tokens", count, tokens, prose)]
        {
            let many = List { name: format!("{}, many", list.name), ..list.clone() };
            outcomes.extend([locate(list), locate(lists::planted(many, 60))]);
        }
    }
    outcomes
}

fn replacing(corpus: &Corpus) -> Vec<Outcome> {
    let prose: &str = &corpus.prose[0].1;
    let lines: Vec<&[u8]> = prose.lines().take(4000).map(str::as_bytes).collect();
    let words: Vec<&[u8]> = prose.split_whitespace().take(10_000).map(str::as_bytes).collect();
    let sets = [
        ("HTML escapes", ["<", ">", "&", "\"", "'"].map(Vec::from).into()),
        ("4 common words", lists::common_words(&corpus.prose[0], 24).needles.split_off(20)),
        ("100 words", lists::words(&corpus.prose[0], 100, 3).needles),
    ];
    let mut outcomes = Vec::new();
    for (set, needles) in &sets {
        let (ours, peers) = (FinderSet::new(needles), Peers::all(needles, prose.as_bytes()));
        // The replacements differ in length, so that the length of the result depends on the
        // needles.
        let with =
            Vec::from_iter(["&lt;", "&mark;", "&amp;"].into_iter().cycle().take(needles.len()));
        for (unit, haystacks) in
            [("a file", &[prose.as_bytes()][..]), ("lines", &lines), ("words", &words)]
        {
            outcomes.push(race(
                format!("replace {set} in {unit}"),
                &peers.against(&ours, Replace(&with), haystacks),
            ));
        }
    }
    outcomes
}

/// `is_match` on short strings. In each pattern, `_` stands for a word and `#` for a number.
fn testing(corpus: &Corpus) -> Vec<Outcome> {
    const AGENT: &str = "Mozilla/5.0 (X11; Linux x86-64; rv:#.0) AppleWebKit/537.# (KHTML, like Gecko) _/#.0 Safari/#";
    let shapes = [
        ("file names", ["_.rs", "src/_/_-#.txt"], ["_.", "/_/"]),
        ("URLs", ["https://www._.com/_/_?id=#", "https://_.org/_/#/_.html"], ["_.com", "/_?"]),
        ("user agents", [AGENT, AGENT], ["_/", "_bot"]),
    ];
    let (mut rng, words) = (seeded(32), lists::words(&corpus.prose[0], 20_000, 3).needles);
    let mut fill = |patterns: [&str; 2]| -> Vec<u8> {
        let pattern = patterns[rng.random_range(0..2)];
        let expand = |byte: u8| match byte {
            b'_' => words.choose(&mut rng).expect("there are words").clone(),
            b'#' => rng.random_range(1..200_u32).to_string().into_bytes(),
            _ => vec![byte],
        };
        pattern.bytes().flat_map(expand).collect()
    };
    let mut outcomes = Vec::new();
    for (name, haystack_patterns, needle_patterns) in shapes {
        let strings: Vec<Vec<u8>> = (0..4000).map(|_| fill(haystack_patterns)).collect();
        let haystacks: Vec<&[u8]> = strings.iter().map(Vec::as_slice).collect();
        for count in [5, 20, 100, 1000] {
            let needles: Vec<Vec<u8>> = (0..count).map(|_| fill(needle_patterns)).collect();
            let case = format!("is_match of {count} on {name}");
            let (ours, peers) = (FinderSet::new(&needles), Peers::all(&needles, &strings.concat()));
            outcomes.push(race(case, &peers.against(&ours, IsMatch, &haystacks)));
        }
    }
    outcomes
}

fn dictionaries(corpus: &Corpus) -> Vec<Outcome> {
    let of_script =
        |prose| [100, 1000, 10_000, 50_000].map(|count| locate(lists::common_words(prose, count)));
    corpus.prose[1..].iter().flat_map(of_script).collect()
}

fn signatures(corpus: &Corpus) -> Vec<Outcome> {
    let draws = [(10, 1), (10, 2), (10, 3), (10, 4), (100, 1), (1000, 1), (10_000, 1)];
    draws.map(|(count, seed)| locate(lists::signatures(corpus, count, seed))).into()
}

fn ascii_case(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for count in [5, 50, 1000] {
        let List { name, needles, haystack } = lists::words(&corpus.prose[0], count, 3);
        let ours = FinderSet::ignore_ascii_case(&needles);
        let peers = Peers::aho_corasick(&needles, Rule::LongestInAnyAsciiCase).and_regex();
        for (style, text) in [("prose", &haystack), ("capitals", &haystack.to_ascii_uppercase())] {
            let contenders = peers.against(&ours, Locate, &[text]);
            outcomes.push(race(format!("{name}, ASCII case, {style}"), &contenders));
        }
    }
    outcomes
}

/// Only regex can ignore the case of Cyrillic.
fn any_case(corpus: &Corpus) -> Vec<Outcome> {
    let (prose, mut outcomes) = (&corpus.prose[1], Vec::new());
    let lists = [
        lists::words(prose, 5, 3),
        lists::words(prose, 300, 3),
        lists::common_words(prose, 20),
        lists::common_words(prose, 300),
    ];
    for List { name, needles, .. } in lists {
        let mut words: Vec<String> = needles.into_iter().flat_map(String::from_utf8).collect();
        words.sort_by_key(|word| Reverse(word.chars().count()));
        let ours = TextSet::ignore_case(&words);
        let regex = regex(&format!("(?i){}", words.join("|")));
        for (style, text) in [("prose", &prose.1), ("capitals", &prose.1.to_uppercase())] {
            let text = || black_box(text.as_str());
            let contenders = [
                contender("eqfind", || digest(ours.find_iter(text()).map(|found| found.end()))),
                contender("regex", || digest(regex.find_iter(text()).map(|found| found.end()))),
            ];
            outcomes.push(race(format!("{name}, any case, {style}"), &contenders));
        }
    }
    outcomes
}

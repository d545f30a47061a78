//! One list of needles, prepared for eqfind and for each peer that finds leftmost-longest matches.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::hint::black_box;
use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickBuilder, AhoCorasickKind, MatchKind};
use daachorse::{
    CharwiseDoubleArrayAhoCorasick, CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasick,
    DoubleArrayAhoCorasickBuilder,
};
use eqfind::FinderSet;
use regex::bytes::{Regex, RegexBuilder};

use crate::race::{Contender, contender, digest};

pub struct Searchers<'n> {
    ours: FinderSet<'n, u8>,
    automata: [(&'static str, AhoCorasick); 2],
    by_byte: DoubleArrayAhoCorasick<u32>,
    /// `None` unless all needles are UTF-8.
    by_character: Option<CharwiseDoubleArrayAhoCorasick<u32>>,
    regex: Regex,
}

/// What a race does with the matches in each haystack.
trait Task: Copy {
    /// Whether the task uses each match's needle, which regex does not report.
    const USES_NEEDLES: bool = true;

    /// Returns a digest of the answer. Each match is a needle's place in the list, and a range.
    fn run(self, matches: impl Iterator<Item = (usize, Range<usize>)>) -> u64;
}

#[derive(Clone, Copy)]
struct Count;

impl Task for Count {
    const USES_NEEDLES: bool = false;

    fn run(self, matches: impl Iterator<Item = (usize, Range<usize>)>) -> u64 {
        matches.count() as u64
    }
}

#[derive(Clone, Copy)]
struct Locate;

impl Task for Locate {
    const USES_NEEDLES: bool = false;

    fn run(self, matches: impl Iterator<Item = (usize, Range<usize>)>) -> u64 {
        digest(matches.map(|(_, range)| range.end))
    }
}

/// Takes the place and the needle of each match, in a `for` loop.
#[derive(Clone, Copy)]
struct Identify;

impl Task for Identify {
    fn run(self, matches: impl Iterator<Item = (usize, Range<usize>)>) -> u64 {
        let mut sum: u64 = 0;
        for (needle, range) in matches {
            sum = identified(sum, needle, range.start);
        }
        sum
    }
}

/// Adds a match to a digest in which the order of the matches counts.
pub fn identified(sum: u64, needle: usize, start: usize) -> u64 {
    sum.rotate_left(1) ^ (start + needle) as u64
}

/// Returns a builder of leftmost-longest automata. If `kind` is `None`, aho-corasick picks the kind.
fn automaton_builder(kind: Option<AhoCorasickKind>) -> AhoCorasickBuilder {
    let mut builder: AhoCorasickBuilder = AhoCorasick::builder();
    builder.match_kind(MatchKind::LeftmostLongest).kind(kind);
    builder
}

/// Builds one case-sensitive automaton. If `kind` is `None`, aho-corasick picks the kind.
pub fn automaton(needles: &[Vec<u8>], kind: Option<AhoCorasickKind>) -> AhoCorasick {
    automaton_builder(kind).build(needles).expect("it fits")
}

/// Builds aho-corasick's default automaton and its DFA, each with its name as a contender. They
/// ignore ASCII case if `folds` is set.
pub fn automata(needles: &[Vec<u8>], folds: bool) -> [(&'static str, AhoCorasick); 2] {
    [("aho-corasick", None), ("DFA", Some(AhoCorasickKind::DFA))].map(|(name, kind)| {
        let mut builder: AhoCorasickBuilder = automaton_builder(kind);
        (name, builder.ascii_case_insensitive(folds).build(needles).expect("it fits"))
    })
}

/// An alternation with the longest needles first, so that it finds the longest match.
pub fn alternation(needles: &[Vec<u8>], folds: bool) -> Regex {
    let mut longest_first: Vec<&Vec<u8>> = needles.iter().collect();
    longest_first.sort_by_key(|needle| Reverse(needle.len()));
    let escaped =
        |needle: &Vec<u8>| String::from_iter(needle.iter().map(|b| format!("\\x{b:02x}")));
    let pattern: String = Vec::from_iter(longest_first.into_iter().map(escaped)).join("|");
    let mut builder = RegexBuilder::new(&pattern);
    builder.unicode(false).case_insensitive(folds).size_limit(1 << 30).build().expect("it fits")
}

impl<'n> Searchers<'n> {
    pub fn new(needles: &'n [Vec<u8>]) -> Self {
        // daachorse refuses a needle that is listed twice.
        let mut seen: HashSet<&[u8]> = HashSet::new();
        let distinct: Vec<(&[u8], u32)> =
            needles.iter().map(Vec::as_slice).zip(0..).filter(|pair| seen.insert(pair.0)).collect();
        let as_text =
            |&(needle, place): &(&'n [u8], u32)| Some((str::from_utf8(needle).ok()?, place));
        let texts: Option<Vec<(&str, u32)>> = distinct.iter().map(as_text).collect();
        let longest = daachorse::MatchKind::LeftmostLongest;
        Self {
            ours: FinderSet::new(needles),
            automata: automata(needles, false),
            by_character: texts.map(|texts| {
                let builder = CharwiseDoubleArrayAhoCorasickBuilder::new().match_kind(longest);
                builder.build_with_values(texts).expect("it fits")
            }),
            by_byte: DoubleArrayAhoCorasickBuilder::new()
                .match_kind(longest)
                .build_with_values(distinct)
                .expect("it fits"),
            regex: alternation(needles, false),
        }
    }

    pub fn counting<'a>(&'a self, haystack: &'a [u8]) -> Vec<Contender<'a>> {
        self.contenders(haystack, Count)
    }

    pub fn locating<'a>(&'a self, haystack: &'a [u8]) -> Vec<Contender<'a>> {
        self.contenders(haystack, Locate)
    }

    pub fn identifying<'a>(&'a self, haystack: &'a [u8]) -> Vec<Contender<'a>> {
        self.contenders(haystack, Identify)
    }

    fn contenders<'a, T: Task + 'a>(&'a self, haystack: &'a [u8], task: T) -> Vec<Contender<'a>> {
        let text = move || black_box(haystack);
        let mut all: Vec<Contender> = vec![contender("eqfind", move || {
            task.run(self.ours.find_iter(text()).map(|m| (m.needle(), m.range())))
        })];
        for (name, automaton) in &self.automata {
            all.push(contender(name, move || {
                let matches = automaton.find_iter(text());
                task.run(matches.map(|m| (m.pattern().as_usize(), m.range())))
            }));
        }
        all.push(contender("daachorse", move || {
            let matches = self.by_byte.leftmost_find_iter(text());
            task.run(matches.map(|m| (m.value() as usize, m.start()..m.end())))
        }));
        if let (Some(by_character), Ok(text)) = (&self.by_character, str::from_utf8(haystack)) {
            all.push(contender("by character", move || {
                let matches = by_character.leftmost_find_iter(black_box(text));
                task.run(matches.map(|m| (m.value() as usize, m.start()..m.end())))
            }));
        }
        // With no match there is no needle to report.
        if !T::USES_NEEDLES || !self.regex.is_match(haystack) {
            all.push(contender("regex", move || {
                task.run(self.regex.find_iter(text()).map(|m| (0, m.range())))
            }));
        }
        all
    }

    /// Each contender counts the haystacks that have a match.
    pub fn testing<'a>(&'a self, haystacks: &'a [&'a [u8]]) -> Vec<Contender<'a>> {
        fn each<'a>(
            name: &'static str,
            haystacks: &'a [&'a [u8]],
            is_match: impl Fn(&[u8]) -> bool + 'a,
        ) -> Contender<'a> {
            let count = move || black_box(haystacks).iter().filter(|text| is_match(text)).count();
            contender(name, move || count() as u64)
        }
        let mut all: Vec<Contender> =
            vec![each("eqfind", haystacks, |text| self.ours.is_match(text))];
        for (name, automaton) in &self.automata {
            all.push(each(name, haystacks, |text| automaton.is_match(text)));
        }
        all.push(each("daachorse", haystacks, |text| {
            self.by_byte.leftmost_find_iter(text).next().is_some()
        }));
        all.push(each("regex", haystacks, |text| self.regex.is_match(text)));
        all
    }

    /// Each contender replaces needle `i` by `with[i]` in each haystack.
    pub fn replacing<'a>(
        &'a self,
        haystacks: &'a [&'a [u8]],
        with: &'a [&'a str],
    ) -> Vec<Contender<'a>> {
        fn each<'a>(
            name: &'static str,
            haystacks: &'a [&'a [u8]],
            replace: impl Fn(&[u8]) -> Vec<u8> + 'a,
        ) -> Contender<'a> {
            let len_of = move |text: &&[u8]| black_box(replace(text)).len() as u64;
            contender(name, move || black_box(haystacks).iter().map(&len_of).sum())
        }
        let mut all: Vec<Contender> =
            vec![each("eqfind", haystacks, |text| self.ours.replace(text, with))];
        for (name, automaton) in &self.automata {
            all.push(each(name, haystacks, |text| automaton.replace_all_bytes(text, with)));
        }
        all.push(each("daachorse", haystacks, |text| {
            let (mut copy, mut copied) = (Vec::with_capacity(text.len()), 0);
            for found in self.by_byte.leftmost_find_iter(text) {
                copy.extend_from_slice(&text[copied..found.start()]);
                copy.extend_from_slice(with[found.value() as usize].as_bytes());
                copied = found.end();
            }
            copy.extend_from_slice(&text[copied..]);
            copy
        }));
        all
    }
}

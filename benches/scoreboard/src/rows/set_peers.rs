//! Each library's ways to search for a list of needles, and the tasks that the rows give them.
//!
//! A peer often has several forms, and which is fastest depends on the case. So all of them race,
//! and the fastest counts. [`Search`] puts each form behind one interface, and a [`Task`] is
//! written once for all.

use std::cmp::Reverse;
use std::hint::black_box;
use std::ops::{Index, Range, RangeFrom};

use aho_corasick::automaton::Automaton;
use aho_corasick::dfa::DFA;
use aho_corasick::{AhoCorasick, Input, MatchKind, packed};
use daachorse::{
    CharwiseDoubleArrayAhoCorasick, CharwiseDoubleArrayAhoCorasickBuilder, DoubleArrayAhoCorasick,
    DoubleArrayAhoCorasickBuilder,
};
use eqfind::{Equivalence, FinderSet};
use regex::bytes::Regex;

use super::contenders::byte_regex;
use super::lists::List;
use crate::race::{Contender, Outcome, contender, digest, race};

/// A needle's place in the list, and where it matches.
type Found = (usize, Range<usize>);

/// One form of one library. A form overrides a provided method if it has a faster way of its own.
pub trait Search {
    type Text: AsRef<[u8]> + Index<RangeFrom<usize>, Output = Self::Text> + ?Sized;

    fn matches(&self, text: &Self::Text) -> impl Iterator<Item = Found>;

    fn count(&self, text: &Self::Text) -> usize {
        self.matches(text).count()
    }

    fn first(&self, text: &Self::Text) -> Option<Found> {
        self.matches(text).next()
    }

    /// Returns the end of the first match from `start` on.
    fn end_of_next(&self, text: &Self::Text, start: usize) -> Option<usize> {
        self.first(&text[start..]).map(|(_, range)| start + range.end)
    }

    fn has_match(&self, text: &Self::Text) -> bool {
        self.first(text).is_some()
    }

    fn replaced(&self, text: &Self::Text, with: &[&str]) -> Vec<u8> {
        let bytes = text.as_ref();
        let (mut copy, mut copied) = (Vec::with_capacity(bytes.len() + bytes.len() / 8), 0);
        for (needle, range) in self.matches(text) {
            copy.extend_from_slice(&bytes[copied..range.start]);
            copy.extend_from_slice(with[needle].as_bytes());
            copied = range.end;
        }
        copy.extend_from_slice(&bytes[copied..]);
        copy
    }
}

impl<E: Equivalence<u8>> Search for FinderSet<'_, u8, E> {
    type Text = [u8];

    fn matches(&self, text: &[u8]) -> impl Iterator<Item = Found> {
        self.find_iter(text).map(|found| (found.needle(), found.range()))
    }

    fn first(&self, text: &[u8]) -> Option<Found> {
        self.find(text).map(|found| (found.needle(), found.range()))
    }

    fn end_of_next(&self, text: &[u8], start: usize) -> Option<usize> {
        self.find_at(text, start).map(|found| found.end())
    }

    fn has_match(&self, text: &[u8]) -> bool {
        self.is_match(text)
    }

    fn replaced(&self, text: &[u8], with: &[&str]) -> Vec<u8> {
        self.replace(text, with)
    }
}

fn of_aho_corasick(found: aho_corasick::Match) -> Found {
    (found.pattern().as_usize(), found.range())
}

impl Search for AhoCorasick {
    type Text = [u8];

    fn matches(&self, text: &[u8]) -> impl Iterator<Item = Found> {
        self.find_iter(text).map(of_aho_corasick)
    }

    fn first(&self, text: &[u8]) -> Option<Found> {
        self.find(text).map(of_aho_corasick)
    }

    fn has_match(&self, text: &[u8]) -> bool {
        self.is_match(text)
    }
}

/// The DFA is called directly, which spares the dynamic call that [`AhoCorasick`] makes for each
/// match.
impl Search for DFA {
    type Text = [u8];

    fn matches(&self, text: &[u8]) -> impl Iterator<Item = Found> {
        self.try_find_iter(Input::new(text)).expect("it is unanchored").map(of_aho_corasick)
    }

    fn first(&self, text: &[u8]) -> Option<Found> {
        self.try_find(&Input::new(text)).expect("it is unanchored").map(of_aho_corasick)
    }

    fn has_match(&self, text: &[u8]) -> bool {
        self.try_find(&Input::new(text).earliest(true)).expect("it is unanchored").is_some()
    }
}

impl Search for packed::Searcher {
    type Text = [u8];

    fn matches(&self, text: &[u8]) -> impl Iterator<Item = Found> {
        self.find_iter(text).map(of_aho_corasick)
    }

    fn first(&self, text: &[u8]) -> Option<Found> {
        self.find(text).map(of_aho_corasick)
    }
}

/// Two of daachorse's automata, both by byte or both by character.
struct Daachorse<A> {
    longest: A,
    /// This automaton stops at the first match to end, so it tells sooner whether there is one.
    earliest: A,
}

impl<A> Daachorse<A> {
    fn new(build: impl Fn(daachorse::MatchKind) -> A) -> Self {
        Self {
            longest: build(daachorse::MatchKind::LeftmostLongest),
            earliest: build(daachorse::MatchKind::Standard),
        }
    }
}

type ByByte = Daachorse<DoubleArrayAhoCorasick<u32>>;
type ByCharacter = Daachorse<CharwiseDoubleArrayAhoCorasick<u32>>;

impl Search for ByByte {
    type Text = [u8];

    fn matches(&self, text: &[u8]) -> impl Iterator<Item = Found> {
        let matches = self.longest.leftmost_find_iter(text);
        matches.map(|found| (found.value() as usize, found.start()..found.end()))
    }

    fn has_match(&self, text: &[u8]) -> bool {
        self.earliest.find_iter(text).next().is_some()
    }
}

impl Search for ByCharacter {
    type Text = str;

    fn matches(&self, text: &str) -> impl Iterator<Item = Found> {
        let matches = self.longest.leftmost_find_iter(text);
        matches.map(|found| (found.value() as usize, found.start()..found.end()))
    }

    fn has_match(&self, text: &str) -> bool {
        self.earliest.find_iter(text).next().is_some()
    }
}

/// regex does not say which needle has matched.
impl Search for Regex {
    type Text = [u8];

    fn matches(&self, text: &[u8]) -> impl Iterator<Item = Found> {
        self.find_iter(text).map(|found| (0, found.range()))
    }

    /// The iterator's own `count` skips the search for each match's start. A `map` would hide that
    /// method.
    fn count(&self, text: &[u8]) -> usize {
        self.find_iter(text).count()
    }

    fn has_match(&self, text: &[u8]) -> bool {
        self.is_match(text)
    }
}

/// What a race does in each haystack.
pub trait Task: Copy {
    /// Whether the task uses the needle of each match.
    const USES_NEEDLES: bool = false;

    /// Returns a digest of the answer.
    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64;
}

#[derive(Clone, Copy)]
pub struct Count;

impl Task for Count {
    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        searcher.count(text) as u64
    }
}

/// Asks where each match is.
#[derive(Clone, Copy)]
pub struct Locate;

impl Task for Locate {
    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        digest(searcher.matches(text).map(|(_, range)| range.end))
    }
}

#[derive(Clone, Copy)]
pub struct LocateFirst;

impl Task for LocateFirst {
    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        digest(searcher.first(text).map(|(_, range)| range.start))
    }
}

/// Starts a new search at the end of each match.
#[derive(Clone, Copy)]
pub struct FindAgain;

impl Task for FindAgain {
    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        let after = |&end: &usize| searcher.end_of_next(text, end);
        digest(std::iter::successors(after(&0), after))
    }
}

/// Asks where each match is and which needle it has, in a `for` loop.
#[derive(Clone, Copy)]
pub struct Identify;

impl Task for Identify {
    const USES_NEEDLES: bool = true;

    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        let mut sum = 0;
        for (needle, range) in searcher.matches(text) {
            sum = identified(sum, needle, range.start);
        }
        sum
    }
}

/// Adds a match to a digest in which the order of the matches counts.
pub fn identified(sum: u64, needle: usize, start: usize) -> u64 {
    sum.rotate_left(1) ^ (start + needle) as u64
}

#[derive(Clone, Copy)]
pub struct IsMatch;

impl Task for IsMatch {
    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        searcher.has_match(text).into()
    }
}

/// Replaces needle `i` by the string at index `i`.
#[derive(Clone, Copy)]
pub struct Replace<'a>(pub &'a [&'a str]);

impl Task for Replace<'_> {
    const USES_NEEDLES: bool = true;

    fn run<S: Search>(self, searcher: &S, text: &S::Text) -> u64 {
        black_box(searcher.replaced(text, self.0)).len() as u64
    }
}

/// Returns the contender that does `task` with `searcher` in each of `haystacks`.
fn doing<'a, S: Search>(
    name: &'static str,
    searcher: &'a S,
    task: impl Task + 'a,
    haystacks: &[&'a S::Text],
) -> Contender<'a> {
    let haystacks = haystacks.to_vec();
    contender(name, move || {
        let answers = black_box(&haystacks).iter().map(|text| task.run(searcher, text));
        answers.fold(0, u64::wrapping_add)
    })
}

/// Which of the needles at one start a search takes, and how it compares them.
#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    Longest,
    LongestInAnyAsciiCase,
    FirstListed,
}

impl Rule {
    fn match_kind(self) -> MatchKind {
        match self {
            Self::FirstListed => MatchKind::LeftmostFirst,
            Self::Longest | Self::LongestInAnyAsciiCase => MatchKind::LeftmostLongest,
        }
    }

    fn ignores_case(self) -> bool {
        self == Self::LongestInAnyAsciiCase
    }
}

pub fn dfa(needles: &[Vec<u8>], rule: Rule, has_prefilter: bool) -> DFA {
    let mut builder = DFA::builder();
    builder.match_kind(rule.match_kind()).ascii_case_insensitive(rule.ignores_case());
    builder.prefilter(has_prefilter).build(needles).expect("it fits")
}

/// Builds aho-corasick's vector searcher. Returns `None` for more needles than it takes.
pub fn packed_searcher(
    needles: &[impl AsRef<[u8]>],
    kind: packed::MatchKind,
) -> Option<packed::Searcher> {
    let mut config = packed::Config::new();
    config.match_kind(kind).heuristic_pattern_limits(false).builder().extend(needles).build()
}

/// The peers of one row, prepared for one list of needles.
pub struct Peers<'n> {
    needles: &'n [Vec<u8>],
    rule: Rule,
    /// The automaton that aho-corasick picks by itself.
    default: AhoCorasick,
    dfa: DFA,
    /// A prefilter costs time where matches are many.
    dfa_without_prefilter: DFA,
    packed: Option<packed::Searcher>,
    by_byte: Option<ByByte>,
    by_character: Option<ByCharacter>,
    regex: Option<Regex>,
}

impl<'n> Peers<'n> {
    /// Prepares each form of aho-corasick.
    pub fn aho_corasick(needles: &'n [Vec<u8>], rule: Rule) -> Self {
        let mut builder = AhoCorasick::builder();
        builder.match_kind(rule.match_kind()).ascii_case_insensitive(rule.ignores_case());
        Self {
            needles,
            rule,
            default: builder.build(needles).expect("it fits"),
            dfa: dfa(needles, rule, true),
            dfa_without_prefilter: dfa(needles, rule, false),
            packed: match rule {
                Rule::Longest => packed_searcher(needles, packed::MatchKind::LeftmostLongest),
                Rule::FirstListed => packed_searcher(needles, packed::MatchKind::LeftmostFirst),
                Rule::LongestInAnyAsciiCase => None,
            },
            by_byte: None,
            by_character: None,
            regex: None,
        }
    }

    /// Prepares all the peers for leftmost-longest matches. `text` is as for
    /// [`Self::and_daachorse`].
    pub fn all(needles: &'n [Vec<u8>], text: &[u8]) -> Self {
        Self::aho_corasick(needles, Rule::Longest).and_daachorse(text).and_regex()
    }

    /// Adds daachorse by byte, and by character if the needles are UTF-8. It lays out its tables by
    /// a sample, which is the first tenth of `text`.
    pub fn and_daachorse(self, text: &[u8]) -> Self {
        assert!(self.rule == Rule::Longest, "daachorse is prepared only for that rule");
        let sample = &text[..text.len() / 10];
        let by_byte = Daachorse::new(|kind| {
            let builder = DoubleArrayAhoCorasickBuilder::new().match_kind(kind).corpus([sample]);
            builder.build(self.needles).expect("it fits")
        });
        let by_character = as_strs(self.needles.iter().map(Vec::as_slice)).map(|needles| {
            Daachorse::new(|kind| {
                let builder = CharwiseDoubleArrayAhoCorasickBuilder::new().match_kind(kind);
                builder.corpus([String::from_utf8_lossy(sample)]).build(&needles).expect("it fits")
            })
        });
        Self { by_byte: Some(by_byte), by_character, ..self }
    }

    /// Adds regex. Its alternation has the longest needles first, so that it finds the longest
    /// match.
    pub fn and_regex(self) -> Self {
        assert!(self.rule != Rule::FirstListed, "regex is prepared only for the longest match");
        let mut longest_first = Vec::from_iter(self.needles.iter().map(Vec::as_slice));
        longest_first.sort_by_key(|needle| Reverse(needle.len()));
        let regex = byte_regex(&longest_first, self.rule.ignores_case());
        Self { regex: Some(regex), ..self }
    }

    /// Returns a contender for each form that can do `task` in `haystacks`.
    pub fn contenders<'a, T: Task + 'a>(
        &'a self,
        task: T,
        haystacks: &[&'a [u8]],
    ) -> Vec<Contender<'a>> {
        let mut all = vec![
            doing("aho-corasick", &self.default, task, haystacks),
            doing("DFA", &self.dfa, task, haystacks),
            doing("DFA without prefilter", &self.dfa_without_prefilter, task, haystacks),
        ];
        all.extend(self.packed.iter().map(|packed| doing("packed", packed, task, haystacks)));
        all.extend(self.by_byte.iter().map(|by_byte| doing("daachorse", by_byte, task, haystacks)));
        if let (Some(by_character), Some(texts)) =
            (&self.by_character, as_strs(haystacks.iter().copied()))
        {
            all.push(doing("daachorse by character", by_character, task, &texts));
        }
        // regex cannot name a match's needle, so it joins a task that needs one only if nothing
        // matches.
        if let Some(regex) = &self.regex
            && !(T::USES_NEEDLES && haystacks.iter().any(|haystack| regex.is_match(haystack)))
        {
            all.push(doing("regex", regex, task, haystacks));
        }
        all
    }

    /// Returns `ours`, and then the contenders of the peers.
    pub fn against<'a>(
        &'a self,
        ours: &'a impl Search<Text = [u8]>,
        task: impl Task + 'a,
        haystacks: &[&'a [u8]],
    ) -> Vec<Contender<'a>> {
        let mut all = vec![doing("eqfind", ours, task, haystacks)];
        all.extend(self.contenders(task, haystacks));
        all
    }
}

/// Returns `None` unless all of `slices` are UTF-8.
fn as_strs<'a>(slices: impl Iterator<Item = &'a [u8]>) -> Option<Vec<&'a str>> {
    slices.map(|slice| str::from_utf8(slice).ok()).collect()
}

/// Races all the peers to the places of a list's matches.
pub fn locate(List { name, needles, haystack }: List) -> Outcome {
    let (ours, peers) = (FinderSet::new(&needles), Peers::all(&needles, &haystack));
    race(name, &peers.against(&ours, Locate, &[&haystack]))
}

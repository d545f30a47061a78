//! Text that mixes variants of different lengths, and checks against regex and `str`.

use std::ops::Range;

use eqfind::{MatchKind, TextFinder, TextPiece, TextSet, TextSplitter};
use rand::RngExt;
use regex::{NoExpand, RegexBuilder};

use super::check::yields;
use super::sets::{self, Case, Found};
use super::words::{self, Rng};

/// Each is the variants of one letter. The last few only look like variants of others.
pub const LETTERS: [&str; 16] = [
    "kK\u{212a}",
    "sSſ",
    "ⱥȺ",
    "σςΣ",
    "𐐨𐐀",
    "ßẞ",
    "тТᲄᲅ",
    "aA",
    "ǆǅǄ",
    "ΐ\u{1fd3}",
    "iI",
    "İ",
    "ı",
    "中",
    "🦊",
    "+",
];

/// Spells `word` with the letters from `first` on, and each time in the variant that `pick` gives.
pub fn spell(word: &[u8], first: usize, mut pick: impl FnMut(usize) -> usize) -> String {
    let variant = |&letter: &u8| {
        let variants = LETTERS[(first + usize::from(letter)) % LETTERS.len()];
        variants.chars().nth(pick(variants.chars().count())).expect("a pick is below the count")
    };
    word.iter().map(variant).collect()
}

/// Haystacks full of near misses, and their needles.
pub fn cases(seed: u64, count: usize) -> impl Iterator<Item = (String, String)> {
    let mut rng: Rng = words::seeded(seed);
    words::near_miss_cases(seed, count).map(move |(haystack, needle)| {
        let (first, mixed) =
            (rng.random_range(0..LETTERS.len()), [0.0, 0.05, 1.0][rng.random_range(0..3)]);
        let mut pick =
            |count: usize| if rng.random_bool(mixed) { rng.random_range(0..count) } else { 0 };
        (spell(&haystack, first, &mut pick), spell(&needle, first, &mut pick))
    })
}

fn check_ranges(finder: &TextFinder, haystack: &str, expected: &[Range<usize>]) {
    let first = expected.first().cloned();
    assert_eq!(
        (finder.find(haystack), finder.is_match(haystack)),
        (first.clone(), first.is_some())
    );
    assert_eq!(
        finder.split_once(haystack),
        first.map(|found| (&haystack[..found.start], &haystack[found.end..]))
    );
    yields(finder.find_iter(haystack), expected);
}

pub fn check(haystack: &str, needle: &str) {
    let exact = TextFinder::new(needle);
    let ranges = haystack.match_indices(needle).map(|(start, found)| start..start + found.len());
    check_ranges(&exact, haystack, &Vec::from_iter(ranges));
    yields(exact.split(haystack), &Vec::from_iter(haystack.split(needle)));
    assert_eq!(exact.replace(haystack, "é"), haystack.replace(needle, "é"));

    let any_case = TextFinder::ignore_case(needle).into_owned();
    let regex = RegexBuilder::new(&regex::escape(needle))
        .case_insensitive(true)
        .build()
        .expect("it is a literal");
    check_ranges(
        &any_case,
        haystack,
        &Vec::from_iter(regex.find_iter(haystack).map(|found| found.range())),
    );
    yields(any_case.split(haystack), &Vec::from_iter(regex.split(haystack)));
    assert_eq!(any_case.replace(haystack, "é"), regex.replace_all(haystack, NoExpand("é")));
    let starts = || haystack.char_indices().map(|(start, _)| start).chain([haystack.len()]).rev();
    assert_eq!(
        exact.rfind(haystack),
        haystack.rfind(needle).map(|start| start..start + needle.len())
    );
    // No match starts after the last, and one starts there.
    let last = any_case.rfind(haystack);
    let after =
        starts().take_while(|&start| last.as_ref().is_none_or(|last| start > last.start)).last();
    assert_eq!(after.and_then(|start| regex.find_at(haystack, start)), None);
    assert_eq!(
        last.as_ref()
            .and_then(|last| regex.find_at(haystack, last.start))
            .map(|found| found.range()),
        last
    );
    assert_eq!((exact.needle(), any_case.needle()), (needle, needle));
}

/// A text, and the letters of `case` that it spells. A set of text must answer as one of letters does.
pub struct Spelled<'a> {
    case: Case<'a, u8>,
    text: &'a str,
    offsets: Vec<usize>,
}

impl<'a> Spelled<'a> {
    pub fn new(haystack: &'a [u8], needles: &'a [Vec<u8>], text: &'a str) -> Self {
        let offsets = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
        Self { case: Case { haystack, needles, same: u8::eq }, text, offsets }
    }

    fn in_bytes(&self, matches: Vec<Found>) -> Vec<Found> {
        let in_bytes =
            |(needle, range): Found| (needle, self.offsets[range.start]..self.offsets[range.end]);
        matches.into_iter().map(in_bytes).collect()
    }

    pub fn check_matches(&self, set: &TextSet, kind: MatchKind) {
        let expected = self.in_bytes(self.case.matches(kind));
        assert_eq!(set.find(self.text).map(sets::found).as_ref(), expected.first());
        yields(set.find_iter(self.text).map(sets::found), &expected);
    }

    pub fn check_overlapping(&self, set: &TextSet) {
        yields(
            set.find_overlapping_iter(self.text).map(sets::found),
            &self.in_bytes(self.case.overlapping()),
        );
    }

    /// Pushes the chunks that stop after `ends` letters, then finishes.
    pub fn check_cuts(&self, splitter: &mut TextSplitter, kind: MatchKind, ends: &[usize]) {
        let (mut pushed, mut given) = (0, 0);
        let chunk_ends = ends.iter().map(|&end| Some(self.offsets[end])).chain([None]);
        for (end, (expected, held_from)) in chunk_ends.zip(self.case.pushes(kind, ends)) {
            let mut matches = Vec::new();
            for piece in match end {
                Some(end) => splitter.push(&self.text[std::mem::replace(&mut pushed, end)..end]),
                None => splitter.finish(),
            } {
                let (TextPiece::Text(text) | TextPiece::Match { text, .. }) = piece;
                assert!(!text.is_empty() && self.text[given..].starts_with(text));
                if let TextPiece::Match { needle, .. } = piece {
                    matches.push((needle, given..given + text.len()));
                }
                given += text.len();
            }
            assert_eq!((matches, given), (self.in_bytes(expected), self.offsets[held_from]));
            assert_eq!(splitter.pending(), &self.text[given..pushed]);
        }
    }
}

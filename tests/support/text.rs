//! Text that mixes variants of different lengths, and checks against regex and `str`.

use std::ops::Range;
use std::sync::LazyLock;

use eqfind::{MatchKind, TextFinder, TextPiece, TextSet, TextSplitter};
use rand::RngExt;
use regex::RegexBuilder;

use super::check::yields;
use super::occurrences::Occurrences;
use super::oracle;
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

/// Spells `sequence` with the letters from `first` on, and each time in the variant that `pick`
/// gives.
pub fn spell(sequence: &[u8], first: usize, mut pick: impl FnMut(usize) -> usize) -> String {
    let variant = |&letter: &u8| {
        let variants = LETTERS[(first + usize::from(letter)) % LETTERS.len()];
        variants.chars().nth(pick(variants.chars().count())).expect("a pick is below the count")
    };
    sequence.iter().map(variant).collect()
}

/// Works like [`spell`], in each letter's first variant or, with the chance `mixed`, in a random
/// one.
pub fn spell_mixed(rng: &mut Rng, sequence: &[u8], first: usize, mixed: f64) -> String {
    spell(
        sequence,
        first,
        |count| if rng.random_bool(mixed) { rng.random_range(0..count) } else { 0 },
    )
}

/// Returns `text` with two of every three ASCII letters in upper case.
pub fn with_some_ascii_capitals(text: &str) -> String {
    let respell = |(place, character): (usize, char)| {
        if place % 3 == 0 { character } else { character.to_ascii_uppercase() }
    };
    text.chars().enumerate().map(respell).collect()
}

/// Tests for a word character. Each gives one answer for all the variants of a letter, and each
/// accepts only some of any four neighbours in [`LETTERS`].
pub const WORD_TESTS: [fn(char) -> bool; 3] = [
    |character| letter_of(character) % 2 == 1,
    |character| letter_of(character) % 3 != 2,
    |character| letter_of(character) % 4 != 1,
];

/// Returns the index in [`LETTERS`] of the letter that `character` spells, or else their number.
fn letter_of(character: char) -> usize {
    // A set asks about each ASCII character when it is built, so a table keeps the fuzzer quick.
    static BY_CODE_POINT: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let mut table = vec![LETTERS.len() as u8; char::MAX as usize + 1];
        for (letter, variants) in LETTERS.iter().enumerate() {
            variants.chars().for_each(|variant| table[variant as usize] = letter as u8);
        }
        table
    });
    BY_CODE_POINT[character as usize].into()
}

/// Haystacks full of near misses, and their needles.
pub fn cases(seed: u64, count: usize) -> impl Iterator<Item = (String, String)> {
    let mut rng = words::seeded(seed);
    words::near_miss_cases(seed, count).map(move |(haystack, needle)| {
        let (first, mixed) =
            (rng.random_range(0..LETTERS.len()), [0.0, 0.05, 1.0][rng.random_range(0..3)]);
        let mut spell = |sequence| spell_mixed(&mut rng, sequence, first, mixed);
        (spell(&haystack), spell(&needle))
    })
}

/// Checks that `split` and `replaced` are the text between `matches`, the second joined by `é`.
fn check_gaps<'h>(
    haystack: &'h str,
    matches: &[Range<usize>],
    split: impl Iterator<Item = &'h str>,
    replaced: &str,
) {
    let starts = [0].into_iter().chain(matches.iter().map(|found| found.end));
    let ends = matches.iter().map(|found| found.start).chain([haystack.len()]);
    let gaps: Vec<&str> = starts.zip(ends).map(|(start, end)| &haystack[start..end]).collect();
    yields(split, &gaps);
    assert_eq!(replaced, gaps.join("é"));
}

/// Where a needle matches in a text, by some reference.
struct Ranges {
    /// The matches that do not overlap, from the left.
    disjoint: Vec<Range<usize>>,
    /// The match that starts last.
    last: Option<Range<usize>>,
}

impl Ranges {
    fn by_str(haystack: &str, needle: &str) -> Self {
        let range = |start| start..start + needle.len();
        let disjoint = haystack.match_indices(needle).map(|(start, _)| range(start)).collect();
        Self { disjoint, last: haystack.rfind(needle).map(range) }
    }

    fn by_regex_in_any_case(haystack: &str, needle: &str) -> Self {
        let regex = RegexBuilder::new(&regex::escape(needle))
            .case_insensitive(true)
            .build()
            .expect("it is a literal");
        let disjoint: Vec<Range<usize>> =
            regex.find_iter(haystack).map(|found| found.range()).collect();
        // Matches that overlap the last of those may start later still.
        let later = |found: &Range<usize>| {
            let next_start = found.start + haystack[found.start..].chars().next()?.len_utf8();
            Some(regex.find_at(haystack, next_start)?.range())
        };
        let last = std::iter::successors(disjoint.last().cloned(), later).last();
        Self { disjoint, last }
    }

    /// Checks each search of `finder`.
    fn check(&self, finder: &TextFinder, haystack: &str) {
        let first = self.disjoint.first().cloned();
        assert_eq!(
            (finder.find(haystack), finder.is_match(haystack)),
            (first.clone(), first.is_some())
        );
        assert_eq!(finder.rfind(haystack), self.last);
        assert_eq!(
            finder.split_once(haystack),
            first.map(|found| (&haystack[..found.start], &haystack[found.end..]))
        );
        yields(finder.find_iter(haystack), &self.disjoint);
        check_gaps(
            haystack,
            &self.disjoint,
            finder.split(haystack),
            &finder.replace(haystack, "é"),
        );
    }
}

/// Asks `str` and regex once, and returns a check of both kinds of finder against their answers.
pub fn checker(haystack: &str, needle: &str) -> impl Fn() {
    let exactly = Ranges::by_str(haystack, needle);
    let in_any_case = Ranges::by_regex_in_any_case(haystack, needle);
    move || {
        let (exact, any_case) =
            (TextFinder::new(needle), TextFinder::ignore_case(needle).into_owned());
        exactly.check(&exact, haystack);
        yields(exact.split(haystack), &Vec::from_iter(haystack.split(needle)));
        in_any_case.check(&any_case, haystack);
        assert_eq!((exact.needle(), any_case.needle()), (needle, needle));
    }
}

pub fn check(haystack: &str, needle: &str) {
    checker(haystack, needle)();
}

/// A text, and the letters of `case` that it spells. A set of text must answer as one of letters
/// does.
pub struct Spelled<'a> {
    case: Case<'a, u8>,
    text: &'a str,
    offsets: Vec<usize>,
    /// Where the needles occur, counted in letters.
    occurrences: Occurrences,
}

impl<'a> Spelled<'a> {
    pub fn new(haystack: &'a [u8], needles: &'a [Vec<u8>], text: &'a str) -> Self {
        let offsets = text.char_indices().map(|(at, _)| at).chain([text.len()]).collect();
        let case = Case { haystack, needles, same: u8::eq };
        Self { occurrences: Occurrences::of_letters(haystack, needles), case, text, offsets }
    }

    /// Makes the checks expect only whole words, which consist of the characters that `is_word`
    /// accepts.
    pub fn whole_words_by(self, is_word: fn(char) -> bool) -> Self {
        let word_chars: Vec<bool> = self.text.chars().map(is_word).collect();
        Self { occurrences: Occurrences::new(self.occurrences.all, word_chars), ..self }
    }

    fn in_bytes(&self, matches: impl IntoIterator<Item = Found>) -> Vec<Found> {
        let in_bytes =
            |(needle, range): Found| (needle, self.offsets[range.start]..self.offsets[range.end]);
        matches.into_iter().map(in_bytes).collect()
    }

    /// Returns the matches of `kind`, counted in bytes.
    pub fn matches(&self, kind: MatchKind) -> Vec<Found> {
        self.in_bytes(self.case.matches_among(kind, &self.occurrences))
    }

    /// Returns every occurrence, counted in bytes.
    pub fn overlapping(&self) -> Vec<Found> {
        self.in_bytes(self.occurrences.all.clone())
    }

    pub fn check_matches(&self, set: &TextSet, kind: MatchKind) {
        let expected = self.matches(kind);
        assert_eq!(set.find(self.text).map(sets::found).as_ref(), expected.first());
        assert_eq!(set.is_match(self.text), !expected.is_empty());
        yields(set.find_iter(self.text).map(sets::found), &expected);
        let ranges: Vec<Range<usize>> = expected.into_iter().map(|(_, range)| range).collect();
        let replaced = set.replace(self.text, &vec!["é"; set.len()]);
        check_gaps(self.text, &ranges, set.split(self.text), &replaced);
    }

    /// Returns about seven offsets in the text, some of them inside characters, and a few around
    /// its end.
    fn some_offsets(&self) -> impl Iterator<Item = usize> {
        let len = self.text.len();
        (0..len).step_by(len / 7 + 1).chain(len.saturating_sub(1)..len + 2).chain([usize::MAX])
    }

    /// Checks the searches from a start and at a start.
    pub fn check_starts(&self, set: &TextSet, kind: MatchKind) {
        for start in self.some_offsets() {
            let next_letter = self.offsets.partition_point(|&offset| offset < start);
            let first = self.in_bytes(self.occurrences.find_at(kind, next_letter));
            assert_eq!(Vec::from_iter(set.find_at(self.text, start).map(sets::found)), first);

            // No occurrence starts at `usize::MAX`, which stands for a start inside a character.
            let letter = self.offsets.binary_search(&start).unwrap_or(usize::MAX);
            let chosen = self.in_bytes(self.occurrences.match_at(kind, letter));
            assert_eq!(Vec::from_iter(set.match_at(self.text, start).map(sets::found)), chosen);
            let all = self.in_bytes(self.occurrences.at(letter).to_vec());
            yields(set.matches_at(self.text, start).map(sets::found), &all);
        }
    }

    /// Checks a finder for the first of the needles.
    pub fn check_finder(&self, finder: &TextFinder) {
        let needle = &self.case.needles[0];
        let mut all = oracle::matches(self.case.haystack, needle);
        let cuts_word = |index| self.occurrences.cuts_word(index);
        all.retain(|&start| !cuts_word(start) && !cuts_word(start + needle.len()));
        let range = |start: usize| self.offsets[start]..self.offsets[start + needle.len()];
        for start in self.some_offsets() {
            let letter = self.offsets.partition_point(|&offset| offset < start);
            let first = all.iter().copied().find(|&found| found >= letter);
            assert_eq!(finder.find_at(self.text, start), first.map(range), "from {start}");
        }
        // Some of the ends lie just at the end of a match, and some just before it.
        let match_ends = all.iter().step_by(all.len() / 3 + 1).map(|&start| range(start).end);
        for end in
            match_ends.flat_map(|end| [end, end.saturating_sub(1)]).chain(self.some_offsets())
        {
            let last = all.iter().copied().map(range).rfind(|found| found.end <= end);
            assert_eq!(finder.rfind_at(self.text, end), last, "up to {end}");
        }
        let last = all.last().copied().map(range);
        let disjoint = oracle::disjoint(all, needle.len()).into_iter().map(range).collect();
        Ranges { disjoint, last }.check(finder, self.text);
    }

    pub fn check_overlapping(&self, set: &TextSet) {
        yields(set.find_overlapping_iter(self.text).map(sets::found), &self.overlapping());
    }

    /// Pushes the chunks that stop after `ends` letters, then finishes.
    pub fn check_cuts(&self, splitter: &mut TextSplitter, kind: MatchKind, ends: &[usize]) {
        let (mut pushed, mut given) = (0, 0);
        let chunk_ends = ends.iter().map(|&end| Some(self.offsets[end])).chain([None]);
        for (end, (expected, held_from)) in
            chunk_ends.zip(self.case.pushes_among(kind, &self.occurrences, ends))
        {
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

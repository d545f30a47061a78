//! Text that mixes variants of different lengths, and checks against regex and `str`.

use std::ops::Range;

use eqfind::TextFinder;
use rand::RngExt;
use regex::{NoExpand, RegexBuilder};

use super::check::yields;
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
    assert_eq!((exact.needle(), any_case.needle()), (needle, needle));
}

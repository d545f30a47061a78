//! Checks that each instruction set gives the answers of the naive search, for each width of
//! symbol.
//!
//! The integration tests reach only the best instruction set of the machine. These tests also run
//! the lesser instruction sets, down to SWAR.

use rand::RngExt;

use super::on_each_instruction_set;
use super::support::long_sets::{self, LongCase};
use super::support::occurrences::Occurrences;
use super::support::sets::{Case, Expected};
use super::support::symbols::{Base, Lexeme, OnlyEq, Symbol, spell};
use super::support::text::Spelled;
use super::support::{check, oracle, sets, text, words};
use crate::{FinderSet, MatchKind, TextFinder, TextSet};

/// Returns the lengths at which a kernel may change its method: the size of each integer, vector,
/// block and round, and the lengths one below and one above.
fn boundary_lengths() -> impl Iterator<Item = usize> {
    [1, 4, 8, 16, 32, 64, 128, 256].into_iter().flat_map(|size| size - 1..=size + 1)
}

/// Checks every exact search of `haystack` on each instruction set. The caller must pass the
/// `letters` that `haystack` spells, and `needle` in letters too. The oracle runs only once.
fn check_on_each_instruction_set<T: Symbol>(haystack: &[T], letters: &[u8], needle: &[u8]) {
    let starts = oracle::matches(letters, needle);
    let needle: Vec<T> = spell(needle);
    on_each_instruction_set(&|| check::exact_at(haystack, &needle, &starts));
}

/// Checks haystacks that have one match amid filler. The needle's length and the match's offset
/// take each boundary length, and `shift` varies the alignment of the haystack in memory.
fn check_lone_matches<T: Symbol>() {
    let mut rng = words::seeded(3);
    for needle_len in boundary_lengths().skip(1) {
        let needle = words::random(&mut rng, 3, needle_len);
        for before in boundary_lengths().chain([1023, 1024, 1025, 4200]) {
            let after = [0, 1, 15, 63, 64, 300, 4200][rng.random_range(0..7)];
            let shift = rng.random_range(0..64);
            let sequence = [&vec![4; shift + before][..], &needle, &vec![4; after]].concat();
            let haystack: Vec<T> = spell(&sequence);
            let start = shift + before;
            // The first part contains the match. The other two leave one symbol of the match just
            // outside the slice, so a search that read past an end would report a false match.
            for part in
                [shift..sequence.len(), shift..start + needle_len - 1, start + 1..sequence.len()]
            {
                check_on_each_instruction_set(&haystack[part.clone()], &sequence[part], &needle);
            }
        }
    }
}

/// Checks haystacks that are full of matches and partial matches, so that many candidates fail.
/// Each size of symbol gets other long needles.
fn check_near_misses<T: Symbol>() {
    let long_cases = words::long_near_miss_cases(size_of::<T>() as u64);
    for (haystack, needle) in words::near_miss_cases(4, 200).chain(long_cases) {
        check_on_each_instruction_set(&spell::<T>(&haystack), &haystack, &needle);
    }
}

/// Defines a test of lone matches and of near misses for each of the given symbol types.
macro_rules! symbol_type_tests {
    ($($name:ident: $symbol:ty),*) => {$(
        #[test]
        fn $name() {
            check_lone_matches::<$symbol>();
            check_near_misses::<$symbol>();
        }
    )*};
}

// Kernels see only bytes, so one primitive stands for all primitives of its width.
symbol_type_tests!(
    of_u8: u8, of_u16: u16, of_u32: u32, of_u64: u64, of_u128: u128,
    of_a_newtype: OnlyEq, of_an_enum: Base, of_an_enum_with_fields: Lexeme
);

/// Checks more near misses, as `tests/suite/search.rs` does for other types. These types are
/// checked here because this program already compiles the search for them, and the suite need not.
#[test]
fn more_cases_on_the_best_instruction_set() {
    check::near_misses::<u16>(2);
    check::near_misses::<OnlyEq>(5);
    check::near_misses::<Base>(6);
    for (haystack, needle) in words::near_miss_cases(9, 300) {
        check::replace(&spell::<Base>(&haystack), &spell::<Base>(&needle));
    }
}

/// Ignoring ASCII case has kernels of its own. They are checked on near misses in mixed case.
#[test]
fn ignoring_case() {
    on_each_instruction_set(&|| {
        for (haystack, needle) in
            words::near_miss_cases(5, 200).chain(words::long_near_miss_cases(5))
        {
            check::words_ignoring_case(&haystack, &needle);
        }
    });
}

/// Searches periodic haystacks in which wrong letters, the *flaws*, spoil most windows. The
/// haystacks are long enough for the scan to give up on probes, and to follow runs of matches.
#[test]
fn periodic_haystacks_with_uneven_flaws() {
    let mut rng = words::seeded(9);
    for (period, len) in [(1, 1), (1, 3), (1, 12), (2, 2), (2, 63), (3, 66), (5, 20), (4, 200)] {
        let mut haystack = words::periodic(period, 40_000);
        let mut flaw = 0;
        while let Some(letter) = haystack.get_mut(flaw) {
            *letter ^= 1;
            flaw += match rng.random_range(0..200) {
                0 => rng.random_range(len..3000),
                1 | 2 => len + rng.random_range(0..3),
                _ => rng.random_range(1..=len),
            };
        }
        let needle = words::periodic(period, len);
        check_on_each_instruction_set(&spell::<u8>(&haystack), &haystack, &needle);
        check_on_each_instruction_set(&spell::<u32>(&haystack), &haystack, &needle);
        on_each_instruction_set(&|| check::words_ignoring_case(&haystack, &needle));
    }
}

/// Small and large sets give the oracle's answers, both as bytes and as `u32`.
#[test]
fn sets_of_needles() {
    for (haystack, needles) in sets::cases(6, 60).chain(sets::large_cases(6, 8)) {
        let wide_needles: Vec<Vec<u32>> = needles.iter().map(|needle| spell(needle)).collect();
        let wide = Case { haystack: &spell(&haystack), needles: &wide_needles, same: u32::eq };
        let bytes = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        let expected = bytes.expect(MatchKind::Longest);
        on_each_instruction_set(&|| {
            wide.check_expected(FinderSet::new(&wide_needles), &expected);
            bytes.check_expected(FinderSet::new(&needles), &expected);
        });
    }
}

/// In a long haystack the prefilter runs batches, and its stages rest and resume. None of that may
/// change an answer. The match kinds and the wide spellings take turns.
#[test]
fn sets_in_long_haystacks() {
    for (place, LongCase { haystack, needles }) in long_sets::cases(7, 120, 3000).enumerate() {
        let bytes = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        let expected = bytes.expect(sets::KINDS[place / 8 % sets::KINDS.len()]);
        on_each_instruction_set(&|| bytes.check_expected(FinderSet::new(&needles), &expected));
        // In the first four spellings the symbols differ in only one byte, so the prefilter may
        // project them to that byte. In the others they differ in two bytes.
        match place % 8 {
            0 => check_wide_set(&bytes, &expected, u16::from),
            1 => check_wide_set(&bytes, &expected, |letter| u32::from(letter) << 16),
            2 => check_wide_set(&bytes, &expected, |letter| u64::from(letter) << 56),
            3 => check_wide_set(&bytes, &expected, u128::from),
            4 => check_wide_set(&bytes, &expected, u16::of),
            5 => check_wide_set(&bytes, &expected, u32::of),
            6 => check_wide_set(&bytes, &expected, u64::of),
            _ => check_wide_set(&bytes, &expected, u128::of),
        }
    }
}

/// Spells `case` with `widen`, and checks on each instruction set that the answers stay `expected`.
fn check_wide_set<T: Clone + Eq + 'static>(
    case: &Case<u8>,
    expected: &Expected,
    widen: fn(u8) -> T,
) {
    let spell = |sequence: &[u8]| Vec::from_iter(sequence.iter().copied().map(widen));
    let needles: Vec<Vec<T>> = case.needles.iter().map(|needle| spell(needle)).collect();
    let wide = Case { haystack: &spell(case.haystack), needles: &needles, same: T::eq };
    on_each_instruction_set(&|| wide.check_expected(FinderSet::new(&needles), expected));
}

/// Returns a long needle, a suffix, a prefix, and a needle that parts from it only at its end.
fn long_relatives(needle: &[u8]) -> [Vec<u8>; 4] {
    let len = needle.len();
    [
        needle.to_vec(),
        needle[len / 2..].to_vec(),
        needle[..len / 3].to_vec(),
        [&needle[..len - 1], &[5]].concat(),
    ]
}

/// Sets of long needles give the oracle's answers, also in a splitter whose chunks end inside
/// matches.
#[test]
fn sets_of_long_needles() {
    let mut rng = words::seeded(10);
    for ((haystack, needle), kind) in
        words::long_near_miss_cases(10).zip(sets::KINDS.into_iter().cycle())
    {
        let needles = &long_relatives(&needle);
        let bytes = Case { haystack: &haystack, needles, same: u8::eq };
        let occurrences = Occurrences::of_letters(&haystack, needles);
        let ends = words::chunk_ends(&mut rng, haystack.len(), 2 * needle.len());
        let expected = bytes.expect_among(kind, occurrences, [ends]);
        on_each_instruction_set(&|| bytes.check_expected(FinderSet::new(needles), &expected));
        check_wide_set(&bytes, &expected, u32::of);
    }
}

/// Long needles of text are found in any case, alone and in a set. Every second search is for whole
/// words.
#[test]
fn long_needles_of_text() {
    let mut rng = words::seeded(11);
    for (place, (haystack, needle)) in words::long_near_miss_cases(11).enumerate() {
        let mut spell =
            |sequence: &Vec<u8>| text::spell(sequence, place, |count| rng.random_range(0..count));
        let needles = long_relatives(&needle);
        let (text, spelled) = (spell(&haystack), needles.each_ref().map(spell));
        let kind = sets::KINDS[place / 2 % sets::KINDS.len()];

        let mut case = Spelled::new(&haystack, &needles, &text);
        let mut finder = TextFinder::ignore_case(&spelled[0]);
        let mut set = TextSet::ignore_case(&spelled).with_match_kind(kind);
        if place % 2 == 1 {
            let is_word = text::WORD_TESTS[place % text::WORD_TESTS.len()];
            case = case.whole_words_by(is_word);
            finder = finder.whole_words_by(is_word);
            set = set.whole_words_by(is_word);
        }
        on_each_instruction_set(&|| {
            case.check_finder(&finder);
            case.check_matches(&set, kind);
            case.check_overlapping(&set);
        });
    }
}

/// A `TextFinder` gives the answers of `str` if it is exact, and those of regex if it ignores case.
#[test]
fn text_in_any_case() {
    for (haystack, needle) in text::cases(7, 100) {
        on_each_instruction_set(&text::checker(&haystack, &needle));
    }
}

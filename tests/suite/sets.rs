//! Several needles, in slices and in streams.

use aho_corasick::{AhoCorasick, MatchKind};
use eqfind::{FinderSet, Piece};
use rand::RngExt;

use crate::support::check::relation;
use crate::support::sets::{self, Case, Found};
use crate::support::symbols::{OnlyEq, Symbol, spell, spell_with_case};
use crate::support::words;

fn check_as<T: Symbol + Clone + 'static>(count: usize) {
    for (haystack, needles) in sets::cases(1, count) {
        let needles: Vec<Vec<T>> = needles.iter().map(|needle| spell(needle)).collect();
        sets::exact(&spell(&haystack), &needles);
    }
}

#[test]
fn each_operation_equals_its_definition() {
    check_as::<u8>(400);
    check_as::<u32>(200);
    check_as::<String>(100);
}

#[test]
fn symbols_need_only_eq() {
    for (haystack, needles) in sets::cases(2, 100) {
        let needles: Vec<Vec<OnlyEq>> = needles.iter().map(|needle| spell(needle)).collect();
        let case = Case { haystack: &spell(&haystack), needles: &needles, same: OnlyEq::eq };
        let set = FinderSet::new(&needles);
        assert!(set.find_overlapping_iter(case.haystack).map(sets::found).eq(case.overlapping()));
    }
}

#[test]
fn each_kind_of_equivalence() {
    let mut rng = words::seeded(3);
    for (haystack, needles) in sets::cases(3, 150) {
        let case = Case { haystack: &haystack, needles: &needles, same: |a, b| a % 3 == b % 3 };
        case.check(FinderSet::by(&needles, relation(&case.same)));
        case.check(FinderSet::by_key(&needles, |letter: &u8| letter % 3));

        let mut spell = |word: &Vec<u8>| spell_with_case(word, [0xe1_u8, 0xc1], || rng.random());
        let (haystack, needles) =
            (spell(&haystack), Vec::from_iter(needles.iter().map(&mut spell)));
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq_ignore_ascii_case };
        case.check(FinderSet::ignore_ascii_case(&needles));
    }
}

#[test]
fn bytes_match_as_in_aho_corasick() {
    for (haystack, mut needles) in sets::cases(4, 300) {
        // There the empty needle matches.
        needles.retain(|needle| !needle.is_empty());
        let peer =
            AhoCorasick::builder().match_kind(MatchKind::LeftmostLongest).build(&needles).unwrap();
        let expected: Vec<Found> = peer
            .find_iter(&haystack)
            .map(|found| (found.pattern().as_usize(), found.range()))
            .collect();
        assert!(FinderSet::new(&needles).find_iter(&haystack).map(sets::found).eq(expected));
    }
}

#[test]
fn every_way_to_cut_a_short_input() {
    let mut rng = words::seeded(5);
    for len in (0..200).map(|case| case % 9) {
        let (haystack, word) = words::near_misses(&mut rng, len, 5);
        let needles = sets::related(&mut rng, &word, 3);
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        let mut exact = FinderSet::new(&needles).into_splitter();
        let mut by = FinderSet::by(&needles, relation(&u8::eq)).into_splitter();
        for cuts in 0..1 << len {
            let ends: Vec<usize> =
                (0..=len).filter(|&end| end == len || cuts >> end & 1 == 1).collect();
            case.check_splitter(&mut exact, &ends, || false);
            case.check_splitter(&mut by, &ends, || false);
        }
    }
}

#[test]
fn a_match_waits_only_for_a_needle_that_would_win() {
    let shown = |needles: &[&str], chunks: &[&str]| {
        let show = |piece: Piece<u8>| match piece {
            Piece::Text(text) => String::from_utf8_lossy(text).into_owned(),
            Piece::Match { needle, .. } => needle.to_string(),
        };
        let mut splitter = FinderSet::new(needles).into_splitter();
        let mut output = String::new();
        for chunk in chunks {
            output.extend(splitter.push(chunk.as_bytes()).map(show).chain(["/".into()]));
        }
        output + &String::from_iter(splitter.finish().map(show))
    };
    assert_eq!(shown(&["STOP"], &["go S", "TO", "x"]), "go //STOx/");
    assert_eq!(shown(&["ab", "abcd"], &["ab", "c", "x"]), "//0cx/");
    assert_eq!(shown(&["ab", "abcd"], &["abc"]), "/0c");
    assert_eq!(shown(&["bc", "abcd"], &["abc", "d"]), "/1/");
}

#[test]
fn zero_sized_symbols_up_to_the_largest_length() {
    let endless = &[(); usize::MAX];
    let set = FinderSet::new([&endless[..3], &endless[..usize::MAX / 2], &[]]);
    assert!(set.find_iter(endless).map(|found| found.needle()).eq([1, 1]));
    assert_eq!(FinderSet::new([&endless[..]]).find(&endless[1..]), None);
    assert_eq!(FinderSet::new([&endless[..0]]).into_splitter().push(endless).count(), 1);
}

#[test]
#[should_panic = "1 replacements for 2 needles"]
fn replace_wants_a_replacement_for_an_empty_needle_too() {
    let _ = FinderSet::new(["a", ""]).replace(b"", &["b"]);
}

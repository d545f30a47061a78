//! Several needles, in slices and in streams, with each match kind.
//!
//! The first tests compare a set with the definitions in `support::sets`, and with aho-corasick.
//! The others are examples, whose answers are written out. `large_sets.rs` has the costs of long
//! lists, `long_sets.rs` has long haystacks, and `text_sets.rs` has text.

use aho_corasick::{AhoCorasick, Anchored, Input, StartKind};
use eqfind::MatchKind::{Covering, Earliest, FirstListed, Longest};
use eqfind::{FinderSet, Piece};
use rand::RngExt;

use crate::support::check::relation;
use crate::support::sets::{self, Case, Expected, KINDS};
use crate::support::symbols::{OnlyEq, Symbol, spell, spell_with_case};
use crate::support::words;

/// Checks each operation of a set that compares with `==`, with the letters of `case` spelled in
/// `T`.
fn check_as<T: Symbol + Clone + 'static>(case: &Case<u8>, expected: &Expected) {
    let needles: Vec<Vec<T>> = case.needles.iter().map(|needle| spell(needle)).collect();
    let spelled = Case { haystack: &spell(case.haystack), needles: &needles, same: T::eq };
    spelled.check_expected(FinderSet::new(&needles), expected);
}

/// Every case is checked with each kind, on bytes that are its letters and on bytes that spell
/// them. The large cases and the first of the others are also checked on wider symbols, and with a
/// relation.
#[test]
fn each_operation_equals_its_definition() {
    let large = sets::large_cases(1, 32).chain(sets::large_cases(2, 8));
    for (place, (haystack, needles)) in sets::cases(1, 400).enumerate().chain(large.enumerate()) {
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        for kind in KINDS {
            let expected = case.expect(kind);
            case.check_expected(FinderSet::new(&needles), &expected);
            check_as::<u8>(&case, &expected);
            if place < 200 {
                check_as::<u32>(&case, &expected);
            }
            if place < 100 {
                check_as::<String>(&case, &expected);
                case.check_expected(FinderSet::by(&needles, relation(&case.same)), &expected);
            }
        }
    }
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
fn each_equivalence_equals_its_definition() {
    let mut rng = words::seeded(3);
    for (haystack, needles) in sets::cases(3, 150) {
        let case = Case { haystack: &haystack, needles: &needles, same: |a, b| a % 3 == b % 3 };
        case.check(FinderSet::by(&needles, relation(&case.same)));
        case.check(FinderSet::by_key(&needles, |letter: &u8| letter % 3));

        let mut spell =
            |sequence: &Vec<u8>| spell_with_case(sequence, [0xe1_u8, 0xc1], || rng.random());
        let (haystack, needles) =
            (spell(&haystack), Vec::from_iter(needles.iter().map(&mut spell)));
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq_ignore_ascii_case };
        case.check(FinderSet::ignore_ascii_case(&needles));
    }
    // Some large cases have 130 letters, and so have both cases of A-Z without being spelled.
    for (haystack, needles) in sets::large_cases(1, 32).skip(1).step_by(4) {
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq_ignore_ascii_case };
        case.check(FinderSet::ignore_ascii_case(&needles));
    }
}

#[test]
fn zero_sized_symbols_match_as_equal_bytes_do() {
    let endless = &[(); usize::MAX];
    for (kind, lens) in KINDS
        .into_iter()
        .flat_map(|kind| [[3, 0, 3], [1, 5, 2], [4, 7, 9], [2, 1, 1]].map(|lens| (kind, lens)))
    {
        let needles = lens.map(|len| vec![(); len]);
        for len in 0..30 {
            Case { haystack: &endless[..len], needles: &needles, same: <()>::eq }
                .check_kind(FinderSet::new(&needles), kind);
        }
        let mut splitter = FinderSet::new(&needles).with_match_kind(kind).into_splitter();
        for len in [1, usize::MAX, usize::MAX] {
            drop(splitter.push(&endless[..len]));
            assert!(splitter.pending().len() < 9);
        }
    }
}

/// One splitter serves all the ways to cut a haystack, so any state that outlasts `finish` would
/// show.
#[test]
fn every_way_to_cut_a_short_input() {
    for (seed, count, base_len) in [(3, 150, 4), (5, 200, 5)] {
        let mut rng = words::seeded(seed);
        for len in (0..count).map(|place| place % 9) {
            let (haystack, base) = words::near_misses(&mut rng, len, base_len);
            let needles = sets::related(&mut rng, &base, 3);
            let case = Case { haystack: &haystack, needles: &needles, same: u8::eq };
            for kind in KINDS {
                let mut exact = FinderSet::new(&needles).with_match_kind(kind).into_splitter();
                let mut by = FinderSet::by(&needles, relation(&u8::eq))
                    .with_match_kind(kind)
                    .into_splitter();
                for ends in words::every_way_to_cut(len) {
                    let pushes = case.pushes(kind, &ends);
                    case.check_pushes(&mut exact, &ends, &pushes, &mut || false);
                    case.check_pushes(&mut by, &ends, &pushes, &mut || false);
                }
            }
        }
    }
}

#[test]
fn covering_hides_just_the_symbols_of_occurrences() {
    for (haystack, needles) in sets::cases(5, 300) {
        let mut expected = haystack.clone();
        for (_, range) in
            (Case { haystack: &haystack, needles: &needles, same: u8::eq }).overlapping()
        {
            expected[range].fill(b'*');
        }
        let set = FinderSet::new(&needles).with_match_kind(Covering);
        assert_eq!(set.replace_with(&haystack, |found| vec![b'*'; found.range().len()]), expected);
    }
}

#[test]
fn three_kinds_are_those_of_aho_corasick() {
    let of_peer = |found: aho_corasick::Match| (found.pattern().as_usize(), found.range());
    for (haystack, mut needles) in sets::cases(4, 300).chain(sets::large_cases(6, 24)) {
        // There the empty needle matches.
        needles.retain(|needle| !needle.is_empty());
        let default = FinderSet::new(&needles);
        let of_kind = |kind| default.clone().with_match_kind(kind);
        for (set, peer_kind) in [
            (of_kind(Earliest), aho_corasick::MatchKind::Standard),
            (of_kind(FirstListed), aho_corasick::MatchKind::LeftmostFirst),
            (of_kind(Longest), aho_corasick::MatchKind::LeftmostLongest),
            (default.clone(), aho_corasick::MatchKind::LeftmostLongest),
        ] {
            let peer = AhoCorasick::builder()
                .match_kind(peer_kind)
                .start_kind(StartKind::Both)
                .build(&needles)
                .unwrap();
            let expected = Vec::from_iter(peer.find_iter(&haystack).map(of_peer));
            assert_eq!(Vec::from_iter(set.find_iter(&haystack).map(sets::found)), expected);
            for start in (0..haystack.len()).step_by(7) {
                let anchored = Input::new(&haystack).range(start..).anchored(Anchored::Yes);
                assert_eq!(
                    set.match_at(&haystack, start).map(sets::found),
                    peer.find(anchored).map(of_peer)
                );
            }
        }
    }
}

#[test]
fn the_kinds_choose_as_their_table_says() {
    // The cells are in the order of `KINDS`.
    let table: [(&[&str], &str, [&str; 4]); 5] = [
        (&["abcd", "bc"], "abcd", ["0..4", "1..3", "0..4", "0..4"]),
        (&["abc", "cde"], "abcde", ["0..3", "0..3", "0..3, 3..5", "0..3"]),
        (&["aaa"], "aaaaaa", ["0..3, 3..6", "0..3, 3..6", "0..3, 3..5, 5..6", "0..3, 3..6"]),
        (&["ab", "a", "abc"], "abc", ["0..3", "0..1", "0..3", "0..2"]),
        (&["ab", "abc"], "abc", ["0..3", "0..2", "0..3", "0..2"]),
    ];
    for (needles, haystack, cells) in table {
        for (kind, cell) in KINDS.into_iter().zip(cells) {
            let set = FinderSet::new(needles).with_match_kind(kind);
            let ranges = set.find_iter(haystack.as_bytes()).map(|found| found.range());
            assert_eq!(format!("{:?}", Vec::from_iter(ranges)), format!("[{cell}]"), "{kind:?}");
        }
    }
}

/// Pushes `chunks` to a splitter of `set`, and finishes. Returns the pieces, with a slash after
/// each chunk, and with each match in brackets after the number of its needle.
fn shown(set: FinderSet<u8>, chunks: &[&str]) -> String {
    let show = |piece: Piece<u8>| match piece {
        Piece::Text(text) => String::from_utf8_lossy(text).into_owned(),
        Piece::Match { needle, symbols } => {
            format!("{needle}[{}]", String::from_utf8_lossy(symbols))
        }
    };
    let mut splitter = set.into_splitter();
    let mut output = String::new();
    for chunk in chunks {
        output.extend(splitter.push(chunk.as_bytes()).map(show).chain(["/".into()]));
    }
    output + &String::from_iter(splitter.finish().map(show))
}

#[test]
fn a_match_waits_only_for_a_needle_that_would_win() {
    assert_eq!(shown(FinderSet::new(["STOP"]), &["go S", "TO", "x"]), "go //STOx/");
    assert_eq!(shown(FinderSet::new(["ab", "abcd"]), &["ab", "c", "x"]), "//0[ab]cx/");
    assert_eq!(shown(FinderSet::new(["ab", "abcd"]), &["abc"]), "/0[ab]c");
    assert_eq!(shown(FinderSet::new(["bc", "abcd"]), &["abc", "d"]), "/1[abcd]/");
}

#[test]
fn stops_come_on_time() {
    let stops = |needles| FinderSet::new(needles).with_match_kind(Earliest);
    assert_eq!(shown(stops(["\n", "\n\nUser:"]), &["done\n"]), "done0[\n]/");
    assert_eq!(shown(stops(["abcd", "bc"]), &["a", "b", "c"]), "//a1[bc]/");
}

#[test]
fn secrets_that_overlap_stay_hidden() {
    let secrets = FinderSet::new(["abcdeX", "Xvery-private"]).with_match_kind(Covering);
    assert_eq!(shown(secrets, &["abcdeXvery", "-private"]), "0[abcdeX]/1[very-private]/");
    let run = FinderSet::new(["aaa"]).with_match_kind(Covering);
    assert_eq!(shown(run, &["aaaaaa"]), "0[aaa]0[aa]/0[a]");
}

#[test]
fn zero_sized_symbols_up_to_the_largest_length() {
    let endless = &[(); usize::MAX];
    let set = FinderSet::new([&endless[..3], &endless[..usize::MAX / 2], &[]]);
    assert!(set.find_iter(endless).map(|found| found.needle()).eq([1, 1]));
    assert_eq!(FinderSet::new([&endless[..]]).find(&endless[1..]), None);
    assert_eq!(FinderSet::new([&endless[..0]]).into_splitter().push(endless).count(), 1);

    let set =
        FinderSet::new([&endless[..2], &endless[..usize::MAX / 2 + 2]]).with_match_kind(Covering);
    assert!(set.find_iter(endless).map(|found| found.end()).eq([usize::MAX / 2 + 2, usize::MAX]));
}

#[test]
fn a_set_can_be_empty_collected_and_reset() {
    let empty = FinderSet::default();
    assert!(empty.is_empty() && !empty.with_match_kind(Earliest).is_match(b"a"));

    let set: FinderSet<u8> = ["", "abc"].map(String::from).into_iter().collect();
    assert_eq!((set.len(), set.is_empty()), (2, false));
    let mut splitter = set.with_match_kind(Covering).into_splitter();
    assert_eq!(splitter.push(b"abcab").count(), 1);
    splitter.reset();
    assert_eq!(splitter.pending(), b"");
    assert!(splitter.push(b"c").eq([Piece::Text(b"c")]));
}

#[test]
#[should_panic = "1 replacements for 2 needles"]
fn replace_wants_a_replacement_for_an_empty_needle_too() {
    let _ = FinderSet::new(["a", ""]).replace(b"", &["b"]);
}

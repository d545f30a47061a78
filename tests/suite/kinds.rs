//! The match kinds other than the default, in slices and in streams.

use aho_corasick::{AhoCorasick, Anchored, Input, StartKind};
use eqfind::MatchKind::{self, Covering, Earliest, FirstListed, Longest};
use eqfind::{FinderSet, Piece};

use crate::support::check::relation;
use crate::support::sets::{self, Case, Found, KINDS};
use crate::support::symbols::spell;
use crate::support::words;

#[test]
fn each_operation_equals_its_definition() {
    for (case, (haystack, needles)) in
        sets::cases(1, 100).chain(sets::large_cases(2, 8)).enumerate()
    {
        for kind in [Earliest, Covering, FirstListed] {
            let bytes = Case { haystack: &haystack, needles: &needles, same: u8::eq };
            bytes.check_kind(FinderSet::new(&needles), kind);
            if case % 4 == 1 {
                let needles: &[Vec<u32>] =
                    &Vec::from_iter(needles.iter().map(|needle| spell(needle)));
                Case { haystack: &spell(&haystack), needles, same: u32::eq }
                    .check_kind(FinderSet::new(needles), kind);
            } else if case % 4 == 3 {
                bytes.check_kind(FinderSet::by(&needles, relation(&bytes.same)), kind);
            }
        }
    }
}

#[test]
fn every_way_to_cut_a_short_input() {
    let mut rng = words::seeded(3);
    for len in (0..150).map(|case| case % 9) {
        let (haystack, word) = words::near_misses(&mut rng, len, 4);
        let needles = sets::related(&mut rng, &word, 3);
        let case = Case { haystack: &haystack, needles: &needles, same: u8::eq };
        for kind in [Earliest, Covering, FirstListed] {
            let mut splitter = FinderSet::new(&needles).with_match_kind(kind).into_splitter();
            for cuts in 0..1 << len {
                let ends =
                    Vec::from_iter((0..=len).filter(|&end| end == len || cuts >> end & 1 == 1));
                case.check_cuts(kind, &mut splitter, &ends, || false);
            }
        }
    }
}

#[test]
fn three_kinds_are_those_of_aho_corasick() {
    let kinds: [(MatchKind, aho_corasick::MatchKind); 3] = [
        (Earliest, aho_corasick::MatchKind::Standard),
        (FirstListed, aho_corasick::MatchKind::LeftmostFirst),
        (Longest, aho_corasick::MatchKind::LeftmostLongest),
    ];
    let of_peer = |found: aho_corasick::Match| (found.pattern().as_usize(), found.range());
    for (haystack, mut needles) in sets::cases(4, 300).chain(sets::large_cases(6, 24)) {
        // There the empty needle matches.
        needles.retain(|needle| !needle.is_empty());
        for (kind, peer_kind) in kinds {
            let peer: AhoCorasick = AhoCorasick::builder()
                .match_kind(peer_kind)
                .start_kind(StartKind::Both)
                .build(&needles)
                .unwrap();
            let set: FinderSet<'_, u8> = FinderSet::new(&needles).with_match_kind(kind);
            let expected: Vec<Found> = peer.find_iter(&haystack).map(of_peer).collect();
            assert_eq!(Vec::from_iter(set.find_iter(&haystack).map(sets::found)), expected);
            for start in (0..haystack.len()).step_by(7) {
                let anchored: Input<'_> =
                    Input::new(&haystack).range(start..).anchored(Anchored::Yes);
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
            let set: FinderSet<'_, u8> = FinderSet::new(needles).with_match_kind(kind);
            let ranges = set.find_iter(haystack.as_bytes()).map(|found| found.range());
            assert_eq!(format!("{:?}", Vec::from_iter(ranges)), format!("[{cell}]"), "{kind:?}");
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

fn shown(kind: MatchKind, needles: &[&str], chunks: &[&str]) -> String {
    let show = |piece: Piece<u8>| match piece {
        Piece::Text(text) => String::from_utf8_lossy(text).into_owned(),
        Piece::Match { symbols, .. } => format!("[{}]", String::from_utf8_lossy(symbols)),
    };
    let (mut splitter, mut output) =
        (FinderSet::new(needles).with_match_kind(kind).into_splitter(), String::new());
    for chunk in chunks {
        output.extend(splitter.push(chunk.as_bytes()).map(show).chain(["/".into()]));
    }
    output + &String::from_iter(splitter.finish().map(show))
}

#[test]
fn stops_come_on_time_and_secrets_stay_hidden() {
    assert_eq!(shown(Earliest, &["\n", "\n\nUser:"], &["done\n"]), "done[\n]/");
    assert_eq!(shown(Earliest, &["abcd", "bc"], &["a", "b", "c"]), "//a[bc]/");
    assert_eq!(
        shown(Covering, &["abcdeX", "Xvery-private"], &["abcdeXvery", "-private"]),
        "[abcdeX]/[very-private]/"
    );
    assert_eq!(shown(Covering, &["aaa"], &["aaaaaa"]), "[aaa][aa]/[a]");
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
    let set =
        FinderSet::new([&endless[..2], &endless[..usize::MAX / 2 + 2]]).with_match_kind(Covering);
    assert!(set.find_iter(endless).map(|found| found.end()).eq([usize::MAX / 2 + 2, usize::MAX]));
}

#[test]
fn a_set_can_be_empty_collected_and_reset() {
    let empty: FinderSet<u8> = FinderSet::default();
    assert!(empty.is_empty() && !empty.with_match_kind(Earliest).is_match(b"a"));

    let set: FinderSet<u8> = ["", "abc"].map(String::from).into_iter().collect();
    assert_eq!((set.len(), set.is_empty()), (2, false));
    let mut splitter = set.with_match_kind(Covering).into_splitter();
    assert_eq!(splitter.push(b"abcab").count(), 1);
    splitter.reset();
    assert_eq!(splitter.pending(), b"");
    assert!(splitter.push(b"c").eq([Piece::Text(b"c")]));
}

//! Several needles of text, in a `str` and in streams.

use eqfind::{FinderSet, TextPiece, TextSet};
use rand::RngExt;
use regex::RegexBuilder;

use crate::support::check::yields;
use crate::support::sets::{self, KINDS};
use crate::support::text::{self, LETTERS, Spelled, WORD_TESTS};
use crate::support::words;

/// Letters, and their spellings: with none, some or all in other variants.
fn cases(
    seed: u64,
    count: usize,
    mixed: &[f64],
) -> impl Iterator<Item = (Vec<u8>, Vec<Vec<u8>>, String, Vec<String>)> {
    let (mut rng, fold) = (words::seeded(seed), |sequence: &[u8]| {
        Vec::from_iter(sequence.iter().map(|letter| letter % 16))
    });
    sets::cases(seed, count).chain(sets::large_cases(seed, count / 12)).map(
        move |(haystack, needles)| {
            let (haystack, needles) =
                (fold(&haystack), Vec::from_iter(needles.iter().map(|needle| fold(needle))));
            let (first, mixed) =
                (rng.random_range(0..LETTERS.len()), mixed[rng.random_range(0..mixed.len())]);
            let mut spell =
                |sequence: &Vec<u8>| text::spell_mixed(&mut rng, sequence, first, mixed);
            let (text, spelled) = (spell(&haystack), needles.iter().map(spell).collect());
            (haystack, needles, text, spelled)
        },
    )
}

/// Checks each operation of the sets that `prepare` makes. Every second case has whole words.
/// `respell` may change the text without changing its letters or their lengths.
fn check(seed: u64, mixed: &[f64], prepare: fn(&[String]) -> TextSet, respell: fn(&str) -> String) {
    let mut rng = words::seeded(seed);
    for (place, (haystack, needles, text, spelled)) in cases(seed, 240, mixed).enumerate() {
        let text = respell(&text);
        let is_word = (place % 2 == 1).then(|| WORD_TESTS[rng.random_range(0..WORD_TESTS.len())]);
        let case = Spelled::new(&haystack, &needles, &text);
        let case = is_word.into_iter().fold(case, Spelled::whole_words_by);
        let with_words = |set: TextSet| is_word.into_iter().fold(set, TextSet::whole_words_by);

        let plain = prepare(&spelled);
        assert!((0..=spelled.len()).all(|i| plain.needle(i) == spelled.get(i).map(String::as_str)));
        case.check_overlapping(&with_words(plain.clone()));
        for kind in KINDS {
            // The two options may be chosen in either order.
            let set = if rng.random() {
                with_words(plain.clone().with_match_kind(kind))
            } else {
                with_words(plain.clone()).with_match_kind(kind)
            };
            case.check_matches(&set, kind);
            case.check_starts(&set, kind);
            let longest = [1, 9, 300][rng.random_range(0..3)];
            let ends = words::chunk_ends(&mut rng, haystack.len(), longest);
            case.check_cuts(&mut set.into_splitter(), kind, &ends);
        }
    }
}

#[test]
fn exact_text_matches_as_its_letters_do() {
    check(1, &[0.0], |needles| TextSet::new(needles), str::to_owned);
}

#[test]
fn text_in_any_case_matches_as_its_letters_do() {
    check(2, &[0.0, 0.05, 1.0], |needles| TextSet::ignore_case(needles), str::to_owned);
}

#[test]
fn text_in_any_ascii_case_matches_as_its_letters_do() {
    check(4, &[0.0], |needles| TextSet::ignore_ascii_case(needles), text::with_some_ascii_capitals);
}

#[test]
fn it_splits_and_replaces_as_regex_does() {
    for (_, needles, text, mut spelled) in
        cases(3, 100, &[0.05, 1.0]).filter(|case| case.1.len() < 10)
    {
        let set = TextSet::ignore_case(&spelled);
        assert_eq!((set.len(), set.is_empty()), (needles.len(), needles.is_empty()));
        // There the first listed wins, and the empty needle matches.
        spelled.retain(|needle| !needle.is_empty());
        spelled.sort_by_key(|needle| std::cmp::Reverse(needle.chars().count()));
        let pattern =
            Vec::from_iter(spelled.iter().map(|needle| regex::escape(needle)).chain(["!".into()]));
        let regex = RegexBuilder::new(&pattern.join("|")).case_insensitive(true).build().unwrap();
        assert!(set.split(&text).eq(regex.split(&text)));
        assert_eq!(set.is_match(&text), regex.is_match(&text));
        assert_eq!(set.replace(&text, &vec!["é"; set.len()]), regex.replace_all(&text, "é"));
    }
}

#[test]
fn a_set_can_be_empty_collected_shared_and_reset() {
    assert!(!TextSet::default().is_match("a"));
    let set: TextSet = ["née", "b"].map(String::from).into_iter().collect();
    assert_eq!(
        format!("{set:?}"),
        r#"TextSet { needles: ["née", "b"], ignores_case: false, match_kind: Longest }"#
    );
    let mut splitter = std::thread::spawn(move || set.into_splitter()).join().unwrap();
    drop(splitter.push("b, né"));
    assert_eq!(splitter.pending(), "né");
    splitter.reset();
    assert!(splitter.push("e").eq([TextPiece::Text("e")]));
}

#[test]
fn pieces_are_fused_and_give_a_true_size_hint() {
    for kind in KINDS {
        let mut bytes = FinderSet::new(["ab", "bcd"]).with_match_kind(kind).into_splitter();
        let mut text = TextSet::new(["ab", "bcd"]).with_match_kind(kind).into_splitter();
        for chunk in ["", "--", "-a", "bc", "d-ab-abcd-b", "-"] {
            let (mut same_bytes, mut same_text) = (bytes.clone(), text.clone());
            yields(
                bytes.push(chunk.as_bytes()),
                &Vec::from_iter(same_bytes.push(chunk.as_bytes())),
            );
            yields(text.push(chunk), &Vec::from_iter(same_text.push(chunk)));
            yields(text.clone().finish(), &Vec::from_iter(same_text.finish()));
        }
        let set = TextSet::new(["ab"]).with_match_kind(kind);
        yields(set.split("ab-ab"), &["", "-", ""]);
    }
}

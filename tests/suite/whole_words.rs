//! Whole words and ASCII case, for one needle of text and for sets.
//!
//! `text_sets` checks the sets on long random texts. This file has the finders, the short texts
//! that are cut in every way, and the examples.

use eqfind::{MatchKind, TextFinder, TextPiece, TextSet, TextSplitter};
use rand::RngExt;

use crate::support::sets::{self, KINDS};
use crate::support::text::{self, LETTERS, Spelled, WORD_TESTS};
use crate::support::words;

#[test]
fn each_finder_matches_as_the_letters_do() {
    let mut rng = words::seeded(1);
    for (haystack, needle) in words::near_miss_cases(1, 450) {
        let first = rng.random_range(0..LETTERS.len());
        let is_word = WORD_TESTS[rng.random_range(0..WORD_TESTS.len())];
        let plain = text::spell(&haystack, first, |_| 0);
        let in_ascii_case = text::with_some_ascii_capitals(&plain);
        let in_any_case = text::spell(&haystack, first, |count| rng.random_range(0..count));
        let spelled = text::spell(&needle, first, |_| 0);
        let needles = [needle];
        for (finder, text) in [
            (TextFinder::new(&spelled), &plain),
            (TextFinder::ignore_ascii_case(&spelled), &in_ascii_case),
            (TextFinder::ignore_case(&spelled), &in_any_case),
        ] {
            let case = Spelled::new(&haystack, &needles, text);
            case.check_finder(&finder);
            case.whole_words_by(is_word).check_finder(&finder.whole_words_by(is_word).into_owned());
        }
    }
}

/// One splitter serves all the ways to cut a text, so a word that outlasts `finish` would show.
#[test]
fn every_way_to_cut_a_short_text() {
    let mut rng = words::seeded(2);
    for place in 0..270 {
        let len = place % 9;
        let (haystack, base) = words::near_misses(&mut rng, len, 4);
        let needles = sets::related(&mut rng, &base, 4);
        let first = rng.random_range(0..LETTERS.len());
        let is_word = WORD_TESTS[rng.random_range(0..WORD_TESTS.len())];

        let ignores_case = rng.random();
        let mut pick = |count| if ignores_case { rng.random_range(0..count) } else { 0 };
        let text = text::spell(&haystack, first, &mut pick);
        let spelled = needles.iter().map(|needle| text::spell(needle, first, &mut pick));
        let set = if ignores_case { TextSet::ignore_case(spelled) } else { TextSet::new(spelled) };

        let case = Spelled::new(&haystack, &needles, &text).whole_words_by(is_word);
        for kind in KINDS {
            let set = set.clone().whole_words_by(is_word).with_match_kind(kind);
            let mut splitter = set.into_splitter();
            for ends in words::every_way_to_cut(len) {
                case.check_cuts(&mut splitter, kind, &ends);
            }
        }
    }
}

#[test]
fn a_splitter_holds_a_word_until_it_ends_and_forgets_it_on_reset() {
    let set = TextSet::new(["go", "go!"]).with_match_kind(MatchKind::Earliest);
    let mut splitter = set.whole_words_by(char::is_alphabetic).into_splitter();
    let go = TextPiece::Match { needle: 0, text: "go" };
    assert_eq!((splitter.push("go").count(), splitter.push("").count()), (0, 0));
    assert_eq!(splitter.pending(), "go");
    assert!(splitter.push("!a").eq([go, TextPiece::Text("!a")]));
    assert_eq!(splitter.push("").count(), 0);
    assert!(splitter.push("go a").eq([TextPiece::Text("go a")]));
    splitter.reset();
    assert!(splitter.push("go ").eq([go, TextPiece::Text(" ")]));
}

/// The last `ab` of the run is followed by a character that has the same first byte as `é` does. So
/// the bytes repeat up to the middle of that character, which decides whether the needle is a whole
/// word.
#[test]
fn a_whole_word_at_the_end_of_a_run_is_not_skipped() {
    let text = "-abé".repeat(5) + "-ab×";
    let set = TextSet::new(["-ab"]).whole_words_by(char::is_alphabetic);
    assert_eq!(set.find(&text).map(|found| found.start()), Some(25));
}

#[test]
fn a_word_that_goes_on_after_the_cursor_is_not_whole() {
    for new in [TextFinder::new, TextFinder::ignore_ascii_case, TextFinder::ignore_case] {
        assert_eq!(new("cat").rfind_at("cat catalog", 7), Some(4..7));
        let finder = new("cat").whole_words_by(char::is_alphabetic);
        assert_eq!(finder.rfind_at("cat catalog", 7), Some(0..3));
        assert_eq!(finder.rfind_at("cat catalog", 2), None);
    }
}

#[test]
fn only_ascii_letters_fold() {
    for (needle, haystack) in [("k", "\u{212a}"), ("é", "É"), ("a@", "a`"), ("Ł", "š")] {
        assert!(!TextFinder::ignore_ascii_case(needle).is_match(haystack));
        assert!(!TextSet::ignore_ascii_case([needle]).is_match(haystack));
    }
}

/// The matches are then unspecified, but they must still be in range.
#[test]
fn word_characters_may_tell_two_cases_apart() {
    let mut rng = words::seeded(3);
    for (place, (haystack, needle)) in text::cases(3, 200).enumerate() {
        let is_word: fn(char) -> bool = [char::is_lowercase, |c: char| !c.is_ascii()][place % 2];
        let finder = TextFinder::ignore_case(&needle).whole_words_by(is_word);
        assert!(finder.find_iter(&haystack).all(|found| haystack.get(found).is_some()));

        let prefixes = needle.char_indices().map(|(end, _)| &needle[..end]);
        let set = TextSet::ignore_case(prefixes).whole_words_by(is_word);
        let set = set.with_match_kind(KINDS[place / 2 % KINDS.len()]);
        assert!(set.find_iter(&haystack).all(|found| haystack.get(found.range()).is_some()));

        let mut splitter = set.into_splitter();
        let mut chunks = Vec::new();
        chunks.extend(haystack.split_inclusive(|_: char| rng.random_bool(0.2)));
        assert_eq!(shown(&mut splitter, &chunks).replace(['[', ']'], ""), haystack);
    }
}

/// Pushes `chunks` and finishes. Returns the pieces, with each match in brackets.
fn shown(splitter: &mut TextSplitter, chunks: &[&str]) -> String {
    let show = |piece: TextPiece<'_>| match piece {
        TextPiece::Text(text) => text.to_owned(),
        TextPiece::Match { text, .. } => format!("[{text}]"),
    };
    let mut output = String::new();
    for chunk in chunks {
        output.extend(splitter.push(chunk).map(show));
    }
    output.extend(splitter.finish().map(show));
    output
}

#[cfg(feature = "words")]
mod unicode {
    use regex_syntax::hir::{Class, HirKind};

    use super::*;

    #[test]
    fn the_examples_match_in_every_way() {
        let table: [(&[&str], &str); _] = [
            (&["tea pot", "pottery"], "tea [pottery]"),
            (&["sea", "sea lion"], "[sea] lioness"),
            (&["la-la"], "hula-[la-la]"),
            (&[".rs", "g++"], "main[.rs] [g++]14"),
            (&["na", "x"], "naïve x_1 x1"),
            (&["东京", "GPU"], "在[东京]买[GPU]了"),
            (&["东京"], "在[东京]买"),
            (&["cafe"], "cafe\u{301}"),
            (&["Warning"], "⚠\u{fe0f}[Warning]"),
            (&["Warning"], "⚠\u{fe0e}[Warning]"),
            (&["Home", "News"], "[Home]·[News]"),
            (&["ναι", "όχι"], "[ναι]\u{387}[όχι]"),
            (&["CPU", "GPU"], "[CPU]･[GPU]"),
            (&["tea", "pot"], "tea\u{ad}pot tea\u{2060}pot"),
            (&["ก"], "[ก]\u{e34}"),
            (&["ꦲ"], "ꦲꦤ"),
        ];
        for (needles, expected) in table {
            let haystack = expected.replace(['[', ']'], "");
            let characters: Vec<&str> = haystack.split_inclusive(|_: char| true).collect();
            let sets = [
                TextSet::new(needles),
                TextSet::ignore_ascii_case(needles),
                TextSet::ignore_case(needles),
            ];
            for (set, kind) in sets.iter().flat_map(|set| KINDS.map(|kind| (set, kind))) {
                let set = set.clone().whole_words().with_match_kind(kind);
                let marked =
                    set.replace_with(&haystack, |found| format!("[{}]", &haystack[found.range()]));
                assert_eq!(marked, expected);
                assert_eq!(shown(&mut set.into_splitter(), &characters), expected);
            }
            for needle in needles {
                let finder = TextFinder::new(needle).whole_words();
                assert_eq!(finder.is_match(&haystack), expected.contains(&format!("[{needle}]")));
                assert_eq!(finder.rfind(&haystack), finder.find(&haystack));
            }
        }
    }

    /// Returns the characters of a class of the regex crate.
    fn characters_of(pattern: &str) -> Vec<char> {
        let class = match regex_syntax::parse(pattern).unwrap().into_kind() {
            HirKind::Class(Class::Unicode(class)) => class,
            other => panic!("{other:?} is not a class"),
        };
        class.iter().flat_map(|range| range.start()..=range.end()).collect()
    }

    /// Characters that regex's version of Unicode has not assigned are left out.
    #[test]
    fn word_characters_are_xid_continue_in_scripts_with_spaces() {
        let without_spaces = concat!(
            r"\x{e00}-\x{eff}\x{1000}-\x{109f}\x{1780}-\x{17ff}\x{3000}-\x{30ff}\x{31f0}-\x{31ff}",
            r"\x{3400}-\x{9fff}\x{f900}-\x{faff}\x{ff66}-\x{ff9f}\x{20000}-\x{3ffff}",
        );
        let (unseen, separating) = (r"\x{ad}\x{2060}", r"\x{b7}\x{387}\x{ff65}\x{fe0e}\x{fe0f}");
        let word_class = format!(r"[[\p{{XID_Continue}}{unseen}]--[{without_spaces}{separating}]]");
        let expected = characters_of(&word_class);
        assert!(expected.len() > 30_000);

        let finder = TextFinder::new("a").whole_words();
        let is_word = |character: &char| finder.find(&format!("a{character}")) != Some(0..1);
        let assigned = characters_of(r"[\p{Assigned}--\p{Private_Use}]");
        assert!(assigned.into_iter().filter(is_word).eq(expected.iter().copied()));

        // Ignoring case is well defined only if the variants of a word character are word
        // characters too.
        assert!(characters_of(&format!("(?i){word_class}")) == expected);
    }
}

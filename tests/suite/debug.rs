//! `Debug` shows the needle and the position, and nothing of the haystack.

use eqfind::{Finder, FinderRev, FinderSet, TextFinder, TextSet};

#[test]
fn finders_iterators_and_streams() {
    let (finder, haystack) = (Finder::new(&[7_u8]), [1, 7, 1, 7, 1]);
    let needle = "needle: [7], equivalence: Exact";
    assert_eq!(format!("{finder:?}"), format!("Finder {{ {needle} }}"));
    assert_eq!(format!("{:?}", FinderRev::new(&[7_u8])), format!("FinderRev {{ {needle} }}"));

    let mut matches = finder.find_iter(&haystack);
    matches.next();
    assert_eq!(format!("{matches:?}"), format!("FindIter {{ {needle}, position: Some(2) }}"));

    let mut stream = finder.into_stream();
    stream.push(&haystack);
    assert_eq!(
        format!("{stream:?}"),
        format!("StreamFinder {{ {needle}, position: 5, pending: 0 }}")
    );
}

#[test]
fn the_iterators_of_streams_sets_and_text() {
    fn after_one(mut iterator: impl Iterator + std::fmt::Debug) -> String {
        iterator.next();
        let shown = format!("{iterator:?}");
        shown[shown.rfind(", ").unwrap() + 2..].into()
    }
    let mut stream = Finder::new("b").into_stream();
    assert_eq!(after_one(stream.push(b"ab-b-")), "position: 2 }");
    assert_eq!(after_one(stream.push(b"--")), "position: 7 }");
    assert_eq!(after_one(stream.push_iter(b"-bb")), "position: 9 }");

    let (set, text_set, text) = (FinderSet::new(["b"]), TextSet::new(["b"]), TextFinder::new("b"));
    let matches = [
        after_one(set.find_iter(b"ab-b")),
        after_one(text_set.find_iter("ab-b")),
        after_one(text.find_iter("ab-b")),
    ];
    assert_eq!(matches, ["position: 2 }"; 3]);
    let pieces = [
        after_one(set.split(b"ab-b")),
        after_one(text_set.split("ab-b")),
        after_one(text.split("ab-b")),
    ];
    assert_eq!(pieces, ["position: Some(2) }"; 3]);
}

#[test]
fn options_of_text_are_shown_if_they_are_chosen() {
    let finder = TextFinder::ignore_case("a");
    assert_eq!(format!("{finder:?}"), r#"TextFinder { needle: "a", ignores_case: true }"#);
    assert_eq!(
        format!("{:?}", finder.whole_words_by(char::is_alphabetic)),
        r#"TextFinder { needle: "a", ignores_case: true, whole_words: true }"#
    );
    let set = r#"needles: ["a"], ignores_ascii_case: true, match_kind: Longest"#;
    assert_eq!(
        format!("{:?}", TextSet::ignore_ascii_case(["a"]).matches_at("bA", 1)),
        format!(
            "TextSetMatchesAt {{ {set}, next: Some(Match {{ needle: 0, start: 1, end: 2 }}) }}"
        )
    );
}

#[test]
fn splitters_show_what_they_hold() {
    let mut bytes = FinderSet::new(["ab"]).into_splitter();
    let mut text = TextSet::new(["ab"]).into_splitter();
    let (set, text_set) = (
        "needles: [[97, 98]], equivalence: Exact",
        r#"needles: ["ab"], ignores_case: false, match_kind: Longest"#,
    );
    assert_eq!(format!("{:?}", bytes.push(b"-a")), format!("Pieces {{ {set}, .. }}"));
    assert_eq!(format!("{:?}", text.push("-a")), format!("TextPieces {{ {text_set}, .. }}"));
    assert_eq!(format!("{bytes:?}"), format!("Splitter {{ {set}, pending: [97] }}"));
    assert_eq!(format!("{text:?}"), format!(r#"TextSplitter {{ {text_set}, pending: "a" }}"#));
}

//! Search in a `str`.

use eqfind::TextFinder;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::support::{text, words};

#[test]
fn each_operation_equals_regex_or_str() {
    for (haystack, needle) in text::cases(1, 500) {
        text::check(&haystack, &needle);
    }
}

#[test]
fn each_cased_character_finds_what_regex_does() {
    // Later characters may have a case that only one of the two knows of.
    let is_settled = |c: &char| !('\u{a7c0}'..='\u{a7df}').contains(c);
    let is_cased = |c: &char| c.to_lowercase().ne([*c]) || c.to_uppercase().ne([*c]);
    let haystack: String = ('\0'..='\u{10cff}').filter(is_settled).filter(is_cased).collect();
    for character in haystack.chars() {
        let mut class = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        class.case_fold_simple();
        let members = class.iter().flat_map(|range| range.start()..=range.end());
        let expected: String = members.filter(is_settled).collect();
        let needle = character.to_string();
        let finder = TextFinder::ignore_case(&needle);
        assert_eq!(
            String::from_iter(finder.find_iter(&haystack).map(|found| &haystack[found])),
            expected
        );
    }
}

#[test]
fn folding_is_simple_and_ranges_are_in_the_original() {
    let found = |needle: &str, haystack: &str| TextFinder::ignore_case(needle).find(haystack);
    assert_eq!(found("x", "İẞX"), Some(5..6));
    assert_eq!(found("\u{212a}", "k"), Some(0..1));
    assert_eq!(
        [found("ß", "ss"), found("i", "İı"), found("é", "e\u{301}"), found("a@", "a`")],
        [None, None, None, None]
    );
}

/// Long enough for the needle's factorization to be used, which differs in each direction.
#[test]
fn long_needles_are_found_from_the_right_among_near_misses() {
    let mut rng = words::seeded(2);
    for len in 60..260 {
        let (haystack, needle) = words::near_misses(&mut rng, 30 * len, len);
        let [haystack, needle] =
            [haystack, needle].map(|sequence| text::spell(&sequence, 0, |_| 0));
        let expected = haystack.rfind(&needle).map(|start| start..start + needle.len());
        assert_eq!(TextFinder::new(&needle).rfind(&haystack), expected);
        assert_eq!(TextFinder::ignore_case(&needle).rfind(&haystack), expected);
    }
}

//! Which characters are equal under Unicode simple case folding.
//!
//! Most are a pair of which each is the other's upper or lower case, and `core` knows those.

/// The characters that equal one another, in order. A class of fewer than four repeats its last.
pub(super) type Class = [char; 4];

/// The classes that are no such pair, each padded as a [`Class`] is.
///
/// They are from `CaseFolding.txt` of Unicode 16.0, © Unicode, Inc.; see `LICENSE-UNICODE`.
/// The test below derives them from the copy in regex-syntax, and prints them if they differ.
#[rustfmt::skip]
const IRREGULAR: &[Class] = &[
    ['\u{004b}', '\u{006b}', '\u{212a}', '\u{212a}'], ['\u{0053}', '\u{0073}', '\u{017f}', '\u{017f}'],
    ['\u{00b5}', '\u{039c}', '\u{03bc}', '\u{03bc}'], ['\u{00c5}', '\u{00e5}', '\u{212b}', '\u{212b}'],
    ['\u{00df}', '\u{1e9e}', '\u{1e9e}', '\u{1e9e}'], ['\u{01c4}', '\u{01c5}', '\u{01c6}', '\u{01c6}'],
    ['\u{01c7}', '\u{01c8}', '\u{01c9}', '\u{01c9}'], ['\u{01ca}', '\u{01cb}', '\u{01cc}', '\u{01cc}'],
    ['\u{01f1}', '\u{01f2}', '\u{01f3}', '\u{01f3}'], ['\u{0345}', '\u{0399}', '\u{03b9}', '\u{1fbe}'],
    ['\u{0390}', '\u{1fd3}', '\u{1fd3}', '\u{1fd3}'], ['\u{0392}', '\u{03b2}', '\u{03d0}', '\u{03d0}'],
    ['\u{0395}', '\u{03b5}', '\u{03f5}', '\u{03f5}'], ['\u{0398}', '\u{03b8}', '\u{03d1}', '\u{03f4}'],
    ['\u{039a}', '\u{03ba}', '\u{03f0}', '\u{03f0}'], ['\u{03a0}', '\u{03c0}', '\u{03d6}', '\u{03d6}'],
    ['\u{03a1}', '\u{03c1}', '\u{03f1}', '\u{03f1}'], ['\u{03a3}', '\u{03c2}', '\u{03c3}', '\u{03c3}'],
    ['\u{03a6}', '\u{03c6}', '\u{03d5}', '\u{03d5}'], ['\u{03a9}', '\u{03c9}', '\u{2126}', '\u{2126}'],
    ['\u{03b0}', '\u{1fe3}', '\u{1fe3}', '\u{1fe3}'], ['\u{0412}', '\u{0432}', '\u{1c80}', '\u{1c80}'],
    ['\u{0414}', '\u{0434}', '\u{1c81}', '\u{1c81}'], ['\u{041e}', '\u{043e}', '\u{1c82}', '\u{1c82}'],
    ['\u{0421}', '\u{0441}', '\u{1c83}', '\u{1c83}'], ['\u{0422}', '\u{0442}', '\u{1c84}', '\u{1c85}'],
    ['\u{042a}', '\u{044a}', '\u{1c86}', '\u{1c86}'], ['\u{0462}', '\u{0463}', '\u{1c87}', '\u{1c87}'],
    ['\u{1c88}', '\u{a64a}', '\u{a64b}', '\u{a64b}'], ['\u{1e60}', '\u{1e61}', '\u{1e9b}', '\u{1e9b}'],
    ['\u{1f80}', '\u{1f88}', '\u{1f88}', '\u{1f88}'], ['\u{1f81}', '\u{1f89}', '\u{1f89}', '\u{1f89}'],
    ['\u{1f82}', '\u{1f8a}', '\u{1f8a}', '\u{1f8a}'], ['\u{1f83}', '\u{1f8b}', '\u{1f8b}', '\u{1f8b}'],
    ['\u{1f84}', '\u{1f8c}', '\u{1f8c}', '\u{1f8c}'], ['\u{1f85}', '\u{1f8d}', '\u{1f8d}', '\u{1f8d}'],
    ['\u{1f86}', '\u{1f8e}', '\u{1f8e}', '\u{1f8e}'], ['\u{1f87}', '\u{1f8f}', '\u{1f8f}', '\u{1f8f}'],
    ['\u{1f90}', '\u{1f98}', '\u{1f98}', '\u{1f98}'], ['\u{1f91}', '\u{1f99}', '\u{1f99}', '\u{1f99}'],
    ['\u{1f92}', '\u{1f9a}', '\u{1f9a}', '\u{1f9a}'], ['\u{1f93}', '\u{1f9b}', '\u{1f9b}', '\u{1f9b}'],
    ['\u{1f94}', '\u{1f9c}', '\u{1f9c}', '\u{1f9c}'], ['\u{1f95}', '\u{1f9d}', '\u{1f9d}', '\u{1f9d}'],
    ['\u{1f96}', '\u{1f9e}', '\u{1f9e}', '\u{1f9e}'], ['\u{1f97}', '\u{1f9f}', '\u{1f9f}', '\u{1f9f}'],
    ['\u{1fa0}', '\u{1fa8}', '\u{1fa8}', '\u{1fa8}'], ['\u{1fa1}', '\u{1fa9}', '\u{1fa9}', '\u{1fa9}'],
    ['\u{1fa2}', '\u{1faa}', '\u{1faa}', '\u{1faa}'], ['\u{1fa3}', '\u{1fab}', '\u{1fab}', '\u{1fab}'],
    ['\u{1fa4}', '\u{1fac}', '\u{1fac}', '\u{1fac}'], ['\u{1fa5}', '\u{1fad}', '\u{1fad}', '\u{1fad}'],
    ['\u{1fa6}', '\u{1fae}', '\u{1fae}', '\u{1fae}'], ['\u{1fa7}', '\u{1faf}', '\u{1faf}', '\u{1faf}'],
    ['\u{1fb3}', '\u{1fbc}', '\u{1fbc}', '\u{1fbc}'], ['\u{1fc3}', '\u{1fcc}', '\u{1fcc}', '\u{1fcc}'],
    ['\u{1ff3}', '\u{1ffc}', '\u{1ffc}', '\u{1ffc}'], ['\u{fb05}', '\u{fb06}', '\u{fb06}', '\u{fb06}'],
];

#[inline]
pub(super) fn class(character: char) -> Class {
    // This loop is vectorized, and most characters are not there.
    let members = IRREGULAR.as_flattened().iter();
    let is_irregular = members.fold(false, |any, &member| any | (member == character));
    let irregular = || IRREGULAR.iter().find(|class| class.contains(&character)).copied();
    is_irregular.then(irregular).flatten().unwrap_or_else(|| pair(character))
}

#[inline]
pub(super) fn variants(class: &Class) -> impl Iterator<Item = char> {
    class.chunk_by(char::eq).map(|repeats| repeats[0])
}

#[inline]
fn pair(character: char) -> Class {
    fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
        characters.next().filter(|_| characters.len() == 0)
    }
    let (lower, upper) = (|c: char| only(c.to_lowercase()), |c: char| only(c.to_uppercase()));
    let other = if character.is_lowercase() {
        upper(character).filter(|&upper| lower(upper) == Some(character))
    } else if character.is_uppercase() {
        lower(character).filter(|&lower| upper(lower) == Some(character))
    } else {
        None
    };
    let other = other.unwrap_or(character);
    let last = other.max(character);
    [other.min(character), last, last, last]
}

#[cfg(test)]
mod tests {
    use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

    use super::*;

    /// Each character that regex knows, with its class there. Left out are those that a later
    /// version of Unicode in `core` has paired with a new character.
    fn classes_in_regex() -> Vec<(char, Class)> {
        let HirKind::Class(hir::Class::Unicode(assigned)) =
            regex_syntax::parse(r"\p{Assigned}").unwrap().into_kind()
        else {
            panic!("a property is a class");
        };
        let characters = |set: &ClassUnicode| {
            Vec::from_iter(set.iter().flat_map(|range| range.start()..=range.end()))
        };
        let known = characters(&assigned);
        let with_class = |&character: &char| {
            let mut set = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            set.case_fold_simple();
            let members = characters(&set);
            assert!(members.len() <= 4);
            (character, core::array::from_fn(|place| members[place.min(members.len() - 1)]))
        };
        let is_known = |character: &char| known.binary_search(character).is_ok();
        known
            .iter()
            .filter(|&&character| pair(character).iter().all(is_known))
            .map(with_class)
            .collect()
    }

    #[test]
    fn each_class_is_that_of_regex_and_the_table_has_no_others() {
        let classes = classes_in_regex();
        let is_irregular = |class: &Class| class.iter().any(|&member| pair(member) != *class);
        let firsts = classes.iter().filter(|(character, class)| *character == class[0]);
        let derived: Vec<Class> = firsts.map(|(_, class)| *class).filter(is_irregular).collect();
        let codes = Vec::from_iter(derived.iter().map(|class| class.map(u32::from)));
        assert!(derived == IRREGULAR, "the table should be {codes:04x?}");
        assert!(classes.len() > 250_000);
        for (character, expected) in classes {
            assert_eq!(class(character), expected, "{character:?}");
        }
    }
}

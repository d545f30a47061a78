//! Tells which characters are equal under Unicode simple case folding.
//!
//! Characters that equal one another form a *class*, and each of them is a *variant*. Most classes
//! are a single character, or a regular pair of which each is the other's upper or lower case.
//! `core` knows the pairs, so only the other classes need a table here.
//!
//! | character | its class | bytes in UTF-8 | found by |
//! | --- | --- | --- | --- |
//! | `7` | `7` | 1 | `core` |
//! | `é` | `É`, `é` | 2, 2 | `core` |
//! | `k` | `K`, `k`, the Kelvin sign U+212A | 1, 1, 3 | [`IRREGULAR`] |
//!
//! The accessors of a class are `#[inline(always)]`, because each is only a few instructions.

/// The variants of a character, in the order of their code points, and so with the shortest first.
///
/// A class of fewer than four variants repeats its last one. The fixed size lets a search test a
/// character against a class without a loop over a length.
pub(super) type Class = [char; 4];

/// The classes of several variants that are not a regular pair.
///
/// The data is from `CaseFolding.txt` of Unicode 16.0, © Unicode, Inc.; see `LICENSE-UNICODE`.
/// The test below derives the table from the copy in regex-syntax, and prints it if the two differ.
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

/// Returns the class of `character`.
#[inline]
pub(super) fn class(character: char) -> Class {
    // Most characters are not in the table. This first pass has no early exit, so it is vectorized.
    let members = IRREGULAR.as_flattened();
    let is_irregular = members.iter().fold(false, |any, &member| any | (member == character));
    if is_irregular && let Some(class) = IRREGULAR.iter().find(|class| class.contains(&character)) {
        return *class;
    }
    regular_class(character)
}

/// Returns the variants in `class`, without the repeats that pad it.
#[inline]
pub(super) fn variants(class: &Class) -> impl Iterator<Item = char> {
    class.chunk_by(char::eq).map(|repeats| repeats[0])
}

/// Returns whether `class` has more than one variant.
#[inline(always)]
pub(super) fn has_other_case(class: &Class) -> bool {
    class[0] != class[1]
}

/// Returns the length in bytes of the shortest variant in `class`.
#[inline(always)]
pub(super) fn min_len(class: &Class) -> usize {
    class[0].len_utf8()
}

/// Returns the length in bytes of the longest variant in `class`.
#[inline(always)]
pub(super) fn max_len(class: &Class) -> usize {
    class[3].len_utf8()
}

/// Returns the class that `character` has unless it is in [`IRREGULAR`]: a regular pair, or else
/// the character alone.
#[inline]
fn regular_class(character: char) -> Class {
    let lower_of = |character: char| only(character.to_lowercase());
    let upper_of = |character: char| only(character.to_uppercase());
    // The mapping must lead back. The upper case of `ı` is `I`, but the lower case of `I` is `i`.
    let other_case = if character.is_lowercase() {
        upper_of(character).filter(|&upper| lower_of(upper) == Some(character))
    } else if character.is_uppercase() {
        lower_of(character).filter(|&lower| upper_of(lower) == Some(character))
    } else {
        None
    };
    let other = other_case.unwrap_or(character);
    let first = other.min(character);
    let last = other.max(character);
    [first, last, last, last]
}

/// Returns the only one of `characters`, or `None` if there are several, as in the upper case of
/// `ß`.
fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.len() == 0)
}

#[cfg(test)]
mod tests {
    use regex_syntax::hir::{self, ClassUnicode, ClassUnicodeRange, HirKind};

    use super::*;

    /// Returns the characters of `set`, in order.
    fn characters_of(set: &ClassUnicode) -> Vec<char> {
        set.iter().flat_map(|range| range.start()..=range.end()).collect()
    }

    /// Returns the class that the regex crate gives `character`.
    fn class_in_regex(character: char) -> Class {
        let mut set = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
        set.case_fold_simple();
        let members = characters_of(&set);
        assert!(members.len() <= 4);
        core::array::from_fn(|place| members[place.min(members.len() - 1)])
    }

    /// Returns each character that the regex crate knows, with its class there. A character is left
    /// out if a later version of Unicode in `core` has paired it with a new character.
    fn classes_in_regex() -> Vec<(char, Class)> {
        let HirKind::Class(hir::Class::Unicode(assigned)) =
            regex_syntax::parse(r"\p{Assigned}").unwrap().into_kind()
        else {
            panic!("a property is a class");
        };
        let known = characters_of(&assigned);
        let is_known = |character: &char| known.binary_search(character).is_ok();
        known
            .iter()
            .filter(|&&character| regular_class(character).iter().all(is_known))
            .map(|&character| (character, class_in_regex(character)))
            .collect()
    }

    #[test]
    fn each_class_is_that_of_regex_and_the_table_has_no_others() {
        let classes = classes_in_regex();
        let is_irregular =
            |class: &Class| class.iter().any(|&member| regular_class(member) != *class);
        // Each class is taken once, at its first variant.
        let firsts = classes.iter().filter(|(character, class)| *character == class[0]);
        let derived: Vec<Class> = firsts.map(|(_, class)| *class).filter(is_irregular).collect();
        let codes: Vec<[u32; 4]> = derived.iter().map(|class| class.map(u32::from)).collect();
        assert!(derived == IRREGULAR, "the table should be {codes:04x?}");
        assert!(classes.len() > 250_000);
        for (character, expected) in classes {
            assert_eq!(class(character), expected, "{character:?}");
        }
    }
}

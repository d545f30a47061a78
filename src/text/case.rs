//! Which characters are equal under Unicode simple case folding.
//!
//! Most are a pair of which each is the other's upper or lower case, and `core` knows those.

/// The characters that equal one another, in order. A class of fewer than four repeats its last.
pub(super) type Class = [char; 4];

/// The classes that are no such pair, each padded as a [`Class`] is.
///
/// They are from `CaseFolding.txt` of Unicode 16.0, © Unicode, Inc., under the Unicode License v3.
/// The test below derives them from the copy in regex-syntax, and prints them if they differ.
#[rustfmt::skip]
const IRREGULAR: &[[u16; 4]] = &[
    [0x004b, 0x006b, 0x212a, 0x212a], [0x0053, 0x0073, 0x017f, 0x017f],
    [0x00b5, 0x039c, 0x03bc, 0x03bc], [0x00c5, 0x00e5, 0x212b, 0x212b],
    [0x00df, 0x1e9e, 0x1e9e, 0x1e9e], [0x01c4, 0x01c5, 0x01c6, 0x01c6],
    [0x01c7, 0x01c8, 0x01c9, 0x01c9], [0x01ca, 0x01cb, 0x01cc, 0x01cc],
    [0x01f1, 0x01f2, 0x01f3, 0x01f3], [0x0345, 0x0399, 0x03b9, 0x1fbe],
    [0x0390, 0x1fd3, 0x1fd3, 0x1fd3], [0x0392, 0x03b2, 0x03d0, 0x03d0],
    [0x0395, 0x03b5, 0x03f5, 0x03f5], [0x0398, 0x03b8, 0x03d1, 0x03f4],
    [0x039a, 0x03ba, 0x03f0, 0x03f0], [0x03a0, 0x03c0, 0x03d6, 0x03d6],
    [0x03a1, 0x03c1, 0x03f1, 0x03f1], [0x03a3, 0x03c2, 0x03c3, 0x03c3],
    [0x03a6, 0x03c6, 0x03d5, 0x03d5], [0x03a9, 0x03c9, 0x2126, 0x2126],
    [0x03b0, 0x1fe3, 0x1fe3, 0x1fe3], [0x0412, 0x0432, 0x1c80, 0x1c80],
    [0x0414, 0x0434, 0x1c81, 0x1c81], [0x041e, 0x043e, 0x1c82, 0x1c82],
    [0x0421, 0x0441, 0x1c83, 0x1c83], [0x0422, 0x0442, 0x1c84, 0x1c85],
    [0x042a, 0x044a, 0x1c86, 0x1c86], [0x0462, 0x0463, 0x1c87, 0x1c87],
    [0x1c88, 0xa64a, 0xa64b, 0xa64b], [0x1e60, 0x1e61, 0x1e9b, 0x1e9b],
    [0x1f80, 0x1f88, 0x1f88, 0x1f88], [0x1f81, 0x1f89, 0x1f89, 0x1f89],
    [0x1f82, 0x1f8a, 0x1f8a, 0x1f8a], [0x1f83, 0x1f8b, 0x1f8b, 0x1f8b],
    [0x1f84, 0x1f8c, 0x1f8c, 0x1f8c], [0x1f85, 0x1f8d, 0x1f8d, 0x1f8d],
    [0x1f86, 0x1f8e, 0x1f8e, 0x1f8e], [0x1f87, 0x1f8f, 0x1f8f, 0x1f8f],
    [0x1f90, 0x1f98, 0x1f98, 0x1f98], [0x1f91, 0x1f99, 0x1f99, 0x1f99],
    [0x1f92, 0x1f9a, 0x1f9a, 0x1f9a], [0x1f93, 0x1f9b, 0x1f9b, 0x1f9b],
    [0x1f94, 0x1f9c, 0x1f9c, 0x1f9c], [0x1f95, 0x1f9d, 0x1f9d, 0x1f9d],
    [0x1f96, 0x1f9e, 0x1f9e, 0x1f9e], [0x1f97, 0x1f9f, 0x1f9f, 0x1f9f],
    [0x1fa0, 0x1fa8, 0x1fa8, 0x1fa8], [0x1fa1, 0x1fa9, 0x1fa9, 0x1fa9],
    [0x1fa2, 0x1faa, 0x1faa, 0x1faa], [0x1fa3, 0x1fab, 0x1fab, 0x1fab],
    [0x1fa4, 0x1fac, 0x1fac, 0x1fac], [0x1fa5, 0x1fad, 0x1fad, 0x1fad],
    [0x1fa6, 0x1fae, 0x1fae, 0x1fae], [0x1fa7, 0x1faf, 0x1faf, 0x1faf],
    [0x1fb3, 0x1fbc, 0x1fbc, 0x1fbc], [0x1fc3, 0x1fcc, 0x1fcc, 0x1fcc],
    [0x1ff3, 0x1ffc, 0x1ffc, 0x1ffc], [0xfb05, 0xfb06, 0xfb06, 0xfb06],
];

#[inline]
pub(super) fn class(character: char) -> Class {
    let codes = IRREGULAR.as_flattened();
    // `contains` is vectorized, and most characters are not there.
    let code = u16::try_from(character).ok().filter(|code| codes.contains(code));
    match code.and_then(|code| IRREGULAR.iter().find(|class| class.contains(&code))) {
        Some(class) => class.map(|code| char::from_u32(code.into()).unwrap_or(character)),
        None => pair(character),
    }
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
        let derived: Vec<[u16; 4]> = (firsts.map(|(_, class)| *class).filter(is_irregular))
            .map(|class| class.map(|member| u16::try_from(member).unwrap()))
            .collect();
        assert!(derived == IRREGULAR, "the table should be {derived:#06x?}");
        assert!(classes.len() > 250_000);
        for (character, expected) in classes {
            assert_eq!(class(character), expected, "{character:?}");
        }
    }
}

//! Lists the prefixes with which a match of a needle in any case can begin.
//!
//! The prefilter reads the text's own bytes, so it needs a prefix for each spelling. It ignores
//! [`CASE_BIT`] in each byte, which lets spellings that differ only in that bit share a prefix. The
//! prefixes grow by one character at a time. For the needle `ask`, where `#` stands for the Kelvin
//! sign:
//!
//! ```text
//! after a    a
//! after s    as         aſ
//! after k    ask  as#   aſk  aſ#
//! ```
//!
//! Their number can multiply with each character, so the prefixes stop growing once they are many.
//! A shorter prefix lets more candidates through, but it loses no match.

use alloc::vec::Vec;

use super::folding::CaseClasses;
use crate::symbol::CASE_BIT;
use crate::symbol::utf8::MAX_CHAR_LEN;
use crate::text::case::{self, Class};

/// The prefixes of a needle stop growing once they are more than this many. A larger number gives
/// the prefilter longer prefixes, but more of them, which take time to build and fill its tables.
const MAX_GROWING: usize = 12;

/// A prefix of fewer bytes than this grows on, however many prefixes there are.
const MIN_LEN: usize = 8;

/// The prefixes of a set's needles.
#[derive(Default)]
pub(super) struct SpellingPrefixes {
    /// The prefixes end to end. Each byte has [`CASE_BIT`] set, so they need not be valid UTF-8.
    joined: Vec<u8>,
    /// The length of each prefix.
    lens: Vec<usize>,
    /// The prefix that is growing.
    growing: Vec<u8>,
}

/// The bytes of a variant with [`CASE_BIT`] set in each, and then zeros. Two variants are equal in
/// this form if the prefilter cannot tell them apart.
type VariantBytes = [u8; MAX_CHAR_LEN];

impl SpellingPrefixes {
    /// Adds a prefix of each spelling of `needle`. It adds nothing for the empty needle.
    #[inline]
    pub(super) fn add(&mut self, classes: &CaseClasses, needle: &str) {
        if !needle.is_empty() {
            self.growing.clear();
            self.grow(classes.of_needle(needle), 1);
        }
    }

    /// Adds each prefix that continues the growing one by a spelling of the characters that have
    /// `classes`. The characters before those have `count` spellings.
    ///
    /// The function recurses only where the count at least doubles, and so at most [`MIN_LEN`]
    /// deep.
    fn grow<'c>(&mut self, mut classes: impl Iterator<Item = &'c Class> + Clone, count: usize) {
        while (count <= MAX_GROWING || self.growing.len() < MIN_LEN)
            && let Some(class) = classes.next()
        {
            let (variants, distinct) = distinct_variants(class);
            if distinct == 1 {
                self.append(variants[0]);
                continue;
            }
            let len = self.growing.len();
            for &bytes in &variants[..distinct] {
                self.growing.truncate(len);
                self.append(bytes);
                self.grow(classes.clone(), count * distinct);
            }
            return;
        }
        self.joined.extend_from_slice(&self.growing);
        self.lens.push(self.growing.len());
    }

    /// Appends a variant to the growing prefix.
    #[inline]
    fn append(&mut self, bytes: VariantBytes) {
        self.growing.extend(bytes.into_iter().take_while(|&byte| byte != 0));
    }

    /// Returns all the prefixes that were added.
    #[inline]
    pub(super) fn list(&self) -> Vec<&[u8]> {
        let mut rest = self.joined.as_slice();
        self.lens.iter().map(|&len| rest.split_off(..len).expect("it was joined")).collect()
    }
}

/// Returns an array that begins with the variants in `class` that the prefilter can tell apart, and
/// their number.
#[inline]
fn distinct_variants(class: &Class) -> ([VariantBytes; 4], usize) {
    let (mut variants, mut count) = ([VariantBytes::default(); 4], 0);
    for variant in case::variants(class) {
        let mut bytes = VariantBytes::default();
        let len = variant.encode_utf8(&mut bytes).len();
        bytes[..len].iter_mut().for_each(|byte| *byte |= CASE_BIT);
        if !variants[..count].contains(&bytes) {
            variants[count] = bytes;
            count += 1;
        }
    }
    (variants, count)
}

#[cfg(test)]
mod tests {
    use super::{CaseClasses, SpellingPrefixes};

    fn lens_of_prefixes(needle: &str) -> Vec<usize> {
        let mut prefixes = SpellingPrefixes::default();
        prefixes.add(&CaseClasses::of(needle), needle);
        prefixes.list().into_iter().map(<[u8]>::len).collect()
    }

    #[test]
    fn only_their_number_ends_the_prefixes() {
        assert_eq!(lens_of_prefixes(&(" ".repeat(130) + "ask")), [133, 135, 134, 136]);
        assert_eq!(lens_of_prefixes(&(" ".repeat(130) + &"s".repeat(100))).len(), 16);
    }
}

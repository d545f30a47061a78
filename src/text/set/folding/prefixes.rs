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
//! Their number can multiply with each character, so a prefix stops growing once it is long enough.
//! A shorter prefix lets more candidates through, but it loses no match.
//!
//! The steps of [`add_prefixes`] are `#[inline(always)]`, because they run for each prefix and
//! character.

use alloc::vec::Vec;

use super::classes::CaseClasses;
use crate::symbol::CASE_BIT;
use crate::symbol::utf8::MAX_CHAR_LEN;
use crate::text::case::{self, Class};

/// A prefix stops growing once it has at least this many bytes. Longer prefixes can rule out more
/// starts, but there are more of them to build, and the prefilter's fingerprints hash only this
/// many bytes.
const FULL_LEN: usize = 16;

/// Replaces [`FULL_LEN`] while a needle has more than [`MAX_GROWING`] prefixes.
const REDUCED_LEN: usize = FULL_LEN / 2;

/// The maximum number of a needle's prefixes that may grow past [`REDUCED_LEN`]. A larger number
/// gives the prefilter longer prefixes, but more of them, which take time to build and fill its
/// tables.
const MAX_GROWING: usize = 12;

/// The room for a prefix, whose last character may start just before [`FULL_LEN`].
const CAPACITY: usize = FULL_LEN + MAX_CHAR_LEN - 1;

/// The first characters of one spelling of a needle.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Prefix {
    /// The characters in UTF-8, and then padding. Unless the prefix is empty, each byte has
    /// [`CASE_BIT`] set, so that prefixes are equal if the prefilter cannot tell them apart.
    bytes: [u8; CAPACITY],
    /// The number of bytes before the padding.
    len: usize,
}

impl Prefix {
    /// The prefix from which all others grow.
    const EMPTY: Self = Self { bytes: [0; CAPACITY], len: 0 };

    /// Returns the bytes of the prefix, which need not be valid UTF-8.
    #[inline]
    pub(crate) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.len]
    }

    /// Returns the prefix with `character` appended.
    ///
    /// The caller must pass a prefix of fewer than [`FULL_LEN`] bytes.
    #[inline(always)]
    fn followed_by(mut self, character: char) -> Self {
        self.len += character.encode_utf8(&mut self.bytes[self.len..]).len();
        self.bytes.iter_mut().for_each(|byte: &mut u8| *byte |= CASE_BIT);
        self
    }
}

/// Adds to `prefixes` a prefix of each spelling of `needle`. It adds nothing for the empty needle.
#[inline]
pub(crate) fn add_prefixes(classes: &CaseClasses, needle: &str, prefixes: &mut Vec<Prefix>) {
    let mut growing: Vec<Prefix> = Vec::from([Prefix::EMPTY]);
    for class in classes.of_needle(needle).take(FULL_LEN) {
        // The longer prefixes are pushed behind the `count` current ones, which are then removed.
        let count: usize = growing.len();
        let enough_len: usize = if count > MAX_GROWING { REDUCED_LEN } else { FULL_LEN };
        for index in 0..count {
            let prefix: Prefix = growing[index];
            if prefix.len >= enough_len {
                prefixes.push(prefix);
            } else {
                push_extensions(prefix, class, &mut growing);
            }
        }
        growing.drain(..count);
    }
    prefixes.extend(growing.into_iter().filter(|prefix: &Prefix| prefix.len > 0));
}

/// Pushes onto `growing` each distinct prefix that consists of `prefix` and a variant in `class`.
#[inline(always)]
fn push_extensions(prefix: Prefix, class: &Class, growing: &mut Vec<Prefix>) {
    let first_pushed: usize = growing.len();
    for variant in case::variants(class) {
        let longer: Prefix = prefix.followed_by(variant);
        if !growing[first_pushed..].contains(&longer) {
            growing.push(longer);
        }
    }
}

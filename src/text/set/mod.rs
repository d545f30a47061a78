//! Several needles of text, exactly or in any case. It is the engine of `set`, on UTF-8.

mod folding;
mod iter;
mod reader;
mod splitter;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use iter::{TextSetMatches, TextSetSplit};
pub use splitter::{TextPiece, TextPieces, TextSplitter};

use crate::query::Shared;
use crate::query::gaps::{self, Gaps};
use crate::set::cursor::{Cursor, Selection};
use crate::set::rule::Rule;
use crate::set::trie::ByteNeedles;
use crate::set::{Match, MatchKind, expect_one_for_each};
use reader::{Index, List};

/// Any number of needles, prepared once to be searched for together in `str`s. It owns copies of them.
///
/// It has the matches and the bounds on time of a [`FinderSet`](crate::FinderSet) of bytes. A
/// [`Match`] has byte offsets into the haystack itself, on character boundaries. Clones share all
/// of the set. A search allocates only where it ignores case in a match of over 64 bytes, and then O(m).
///
/// [`Debug`](fmt::Debug) prints the needles, for the set and for its iterators and splitter.
///
/// # Panics
///
/// Each constructor panics if the needles, their bytes in all or the nodes of their trie would number
/// 2<sup>31</sup> or more. It counts the needles and bytes before it copies any.
///
/// # Examples
///
/// ```
/// let (set, text) = (eqfind::TextSet::ignore_case(["οδος", "привет"]), "ΟΔΟΣ ПРИВЕТ");
/// assert!(set.find_iter(text).map(|found| &text[found.range()]).eq(["ΟΔΟΣ", "ПРИВЕТ"]));
/// ```
#[derive(Clone)]
pub struct TextSet {
    index: Shared<Index>,
    rule: Rule,
}

impl TextSet {
    /// Prepares `needles` to match exactly. An empty one keeps its place but never matches.
    ///
    /// # Panics
    ///
    /// If the needles are past the [limit of size](Self#panics).
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextSet::new(["→", "->"]).find("a → b").unwrap().range(), 2..5);
    /// ```
    #[must_use]
    pub fn new(needles: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self { index: Shared::new(Index::exact(List::of_needles(needles))), rule: Rule::Longest }
    }

    /// Prepares `needles` to match in any case, as in [`TextFinder::ignore_case`](crate::TextFinder::ignore_case).
    ///
    /// # Panics
    ///
    /// If the needles are past the [limit of size](Self#panics).
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextSet::ignore_case(["straße"]).find("STRAẞE").unwrap().end(), 8);
    /// ```
    #[must_use]
    pub fn ignore_case(needles: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self {
            index: Shared::new(Index::in_any_case(List::of_needles(needles))),
            rule: Rule::Longest,
        }
    }

    /// As [`FinderSet::with_match_kind`](crate::FinderSet::with_match_kind).
    #[inline]
    #[must_use]
    pub fn with_match_kind(self, kind: MatchKind) -> Self {
        let trie = &self.index.trie;
        Self { rule: self.rule.changed(kind, trie, || ByteNeedles::of(trie)), ..self }
    }

    /// The number of needles, with the empty ones.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.index.trie.count()
    }

    /// Whether the set was made from no needles.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The first match. It takes time in proportion to where that starts, plus the longest needle.
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &str) -> Option<Match> {
        self.find_iter(haystack).next()
    }

    /// Whether any needle occurs.
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &str) -> bool {
        Cursor::default().next_match(self, haystack, Selection::Longest).is_some()
    }

    /// The match of [`find`](Self::find), and then the same from its end.
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h str) -> TextSetMatches<'h, '_> {
        TextSetMatches::new(self, haystack, Selection::of(&self.rule))
    }

    /// Every match of every needle: by start, then longest first, then as listed.
    #[inline]
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h str) -> TextSetMatches<'h, '_> {
        TextSetMatches::new(self, haystack, Selection::Overlapping)
    }

    /// The pieces between the matches of [`find_iter`](Self::find_iter).
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::TextSet::ignore_case([" и ", ", "]).split("а, б И в").eq(["а", "б", "в"]));
    /// ```
    #[inline]
    pub fn split<'h>(&self, haystack: &'h str) -> TextSetSplit<'h, '_> {
        TextSetSplit { matches: self.find_iter(haystack), gaps: Gaps::START }
    }

    /// A copy of `haystack` in which `with[i]` stands for each match of needle `i`.
    ///
    /// **To hide secrets, use [`MatchKind::Covering`].** The default kind leaves the rest of an
    /// occurrence that overlaps a match. Also keep such a set out of logs, since [`Debug`](fmt::Debug)
    /// prints its needles.
    ///
    /// # Panics
    ///
    /// Unless `with` has one replacement for each needle.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextSet::new(["<", "é"]).replace("<é", &["&lt;", "e"]), "&lt;e");
    /// ```
    #[must_use]
    #[track_caller]
    pub fn replace(&self, haystack: &str, with: &[impl AsRef<str>]) -> String {
        expect_one_for_each(self.len(), with.len());
        self.replace_with(haystack, |found: Match| &with[found.needle()])
    }

    /// As [`replace`](Self::replace), with what `replacement` gives for each match, in order.
    ///
    /// # Examples
    ///
    /// ```
    /// let (set, text) = (eqfind::TextSet::ignore_case(["да"]), "Да, да");
    /// assert_eq!(set.replace_with(text, |found| format!("[{}]", &text[found.range()])), "[Да], [да]");
    /// ```
    #[must_use]
    pub fn replace_with<R: AsRef<str>>(
        &self,
        haystack: &str,
        mut replacement: impl FnMut(Match) -> R,
    ) -> String {
        // The iterator is large, so it is lent rather than moved.
        let matches = &mut self.find_iter(haystack);
        let matches = matches.map(|found: Match| (found.range(), replacement(found)));
        gaps::replace(haystack, matches, String::with_capacity, String::push_str)
    }

    /// Turns this into a [`TextSplitter`], for text that arrives in chunks.
    #[inline]
    #[must_use]
    pub fn into_splitter(self) -> TextSplitter {
        TextSplitter::new(self)
    }

    /// Starts the `Debug` output of a public type with the needles and how they match.
    #[inline]
    fn describe<'a, 'f>(
        &self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f> {
        let mut output = formatter.debug_struct(name);
        output.field("needles", &Vec::from_iter(self.index.needles.iter()));
        output
            .field("ignores_case", &self.index.folding.is_some())
            .field("match_kind", &self.rule.kind());
        output
    }
}

/// A set with no needles.
impl Default for TextSet {
    #[inline]
    fn default() -> Self {
        Self::new([""; 0])
    }
}

/// As [`TextSet::new`].
impl<N: AsRef<str>> FromIterator<N> for TextSet {
    fn from_iter<I: IntoIterator<Item = N>>(needles: I) -> Self {
        Self::new(needles)
    }
}

impl fmt::Debug for TextSet {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("TextSet", formatter).finish()
    }
}

//! The public set of needles for `str`s, and its iterators.
//!
//! The methods of [`TextSet`] mirror those of [`FinderSet`](crate::FinderSet). Its constructors
//! build a [`TextIndex`]. Its searches and iterators are thin wrappers of a [`Cursor`], or of an
//! [`Anchored`] for the matches at one start.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::folding::OriginalOffsets;
use super::index::{StringList, TextIndex};
use super::splitter::TextSplitter;
use crate::finder::Shared;
use crate::finder::gaps::{self, Gaps};
use crate::set::anchored::{self, Anchored};
use crate::set::cursor::{self, Cursor, Route};
use crate::set::rule::Rule;
use crate::set::trie::{ByteNeedles, FOLD_ASCII, KEEP_CASE, WholeWords};
use crate::set::{Match, MatchKind, expect_one_for_each};
use crate::symbol::WordChars;
#[cfg(feature = "words")]
use crate::symbol::is_unicode_word_char;
use crate::text::describe_options;

/// Any number of needles, prepared once to be searched for together in `str`s. The set owns copies
/// of the needles.
///
/// It finds the same matches, within the same bounds on time, as a [`FinderSet`](crate::FinderSet)
/// of bytes. A [`Match`] has byte offsets into the haystack itself, on character boundaries. Clones
/// share the set's data. A search allocates only if it ignores case and the haystack matches over
/// 64 bytes of a needle, and then it takes O(m) memory.
///
/// [`Debug`](fmt::Debug) prints the needles, for the set and for its iterators and splitter.
///
/// # Panics
///
/// Each constructor panics if the number of needles, of their bytes in all, or of the nodes of
/// their trie would be 2<sup>31</sup> or more. It counts the needles and bytes before it copies
/// any.
///
/// # Examples
///
/// ```
/// let (set, text) = (eqfind::TextSet::ignore_case(["οδος", "привет"]), "ΟΔΟΣ ПРИВЕТ");
/// assert!(set.find_iter(text).map(|found| &text[found.range()]).eq(["ΟΔΟΣ", "ПРИВЕТ"]));
/// ```
#[derive(Clone)]
pub struct TextSet {
    /// The needles and the data that is built from them, which clones share.
    pub(super) index: Shared<TextIndex>,
    /// The match kind, with any table that it needs.
    pub(super) rule: Rule,
    /// The word characters and the links between the needles, if only whole words match.
    pub(super) words: Option<Shared<WholeWords>>,
}

impl TextSet {
    /// Prepares `needles` to match exactly. An empty needle keeps its place in the list, but never
    /// matches.
    ///
    /// # Panics
    ///
    /// Panics if the needles exceed the [size limit](Self#panics).
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextSet::new(["→", "->"]).find("a → b").unwrap().range(), 2..5);
    /// ```
    #[must_use]
    pub fn new(needles: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self::of_index(TextIndex::of_bytes(StringList::of_needles(needles), KEEP_CASE))
    }

    /// Prepares `needles` to match in any case, by the rules of
    /// [`TextFinder::ignore_case`](crate::TextFinder::ignore_case).
    ///
    /// # Panics
    ///
    /// Panics if the needles exceed the [size limit](Self#panics).
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextSet::ignore_case(["straße"]).find("STRAẞE").unwrap().end(), 8);
    /// ```
    #[must_use]
    pub fn ignore_case(needles: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self::of_index(TextIndex::in_any_case(StringList::of_needles(needles)))
    }

    /// Prepares `needles` so that A-Z equal a-z. No other letters fold, so a match is as long as
    /// its needle.
    ///
    /// # Panics
    ///
    /// Panics if the needles exceed the [size limit](Self#panics).
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::TextSet::ignore_ascii_case(["café"]);
    /// assert!(set.is_match("CAFé") && !set.is_match("CAFÉ"));
    /// ```
    #[must_use]
    pub fn ignore_ascii_case(needles: impl IntoIterator<Item: AsRef<str>>) -> Self {
        Self::of_index(TextIndex::of_bytes(StringList::of_needles(needles), FOLD_ASCII))
    }

    /// Returns the set of `index`, with the default match kind and without whole words.
    #[inline]
    fn of_index(index: TextIndex) -> Self {
        Self { index: Shared::new(index), rule: Rule::Longest, words: None }
    }

    /// Chooses which matches the set reports, like
    /// [`FinderSet::with_match_kind`](crate::FinderSet::with_match_kind).
    #[inline]
    #[must_use]
    pub fn with_match_kind(self, kind: MatchKind) -> Self {
        if kind == self.rule.kind() { self } else { self.with_new_rule(kind) }
    }

    /// Makes the set match only whole words, as
    /// [`TextFinder::whole_words`](crate::TextFinder::whole_words) defines them. Takes O(M) time.
    ///
    /// Every method, match kind and splitter then chooses among the whole words alone. That differs
    /// from filtering the matches afterwards, where a match that is rejected can hide a whole word.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::TextSet::new(["tea pot", "pottery"]).whole_words();
    /// assert_eq!(set.find("tea pottery").unwrap().range(), 4..11);
    /// ```
    #[cfg(feature = "words")]
    #[inline]
    #[must_use]
    pub fn whole_words(self) -> Self {
        self.whole_words_by(is_unicode_word_char)
    }

    /// Makes the set match only whole words, which consist of the characters that `is_word`
    /// accepts. See [`TextFinder::whole_words_by`](crate::TextFinder::whole_words_by). Takes O(M)
    /// time.
    ///
    /// # Examples
    ///
    /// ```
    /// let is_word = |c: char| c.is_alphabetic() || c == '-';
    /// let set = eqfind::TextSet::new(["font", "size"]).whole_words_by(is_word);
    /// assert_eq!(set.find("font-size; font").unwrap().start(), 11);
    /// ```
    #[inline]
    #[must_use]
    pub fn whole_words_by(self, is_word: fn(char) -> bool) -> Self {
        let words = WholeWords::new(&self.index.trie, WordChars(is_word));
        // The table of a match kind depends on the word characters.
        let kind = self.rule.kind();
        Self { words: Some(Shared::new(words)), ..self }.with_new_rule(kind)
    }

    /// Builds the rule for `kind`, and returns the set with that rule.
    #[inline]
    fn with_new_rule(self, kind: MatchKind) -> Self {
        let trie = &self.index.trie;
        Self {
            rule: Rule::new(kind, trie, self.words.as_deref(), || ByteNeedles::of(trie)),
            ..self
        }
    }

    /// Returns the number of needles, including empty ones.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.index.trie.count()
    }

    /// Returns whether the set was made from no needles.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the needle at `index` of the list, as it was given, or `None` if the list is
    /// shorter.
    #[inline]
    #[must_use]
    pub fn needle(&self, index: usize) -> Option<&str> {
        self.index.needles.get(index)
    }

    /// Returns the first match. Takes time in proportion to the offset at which that match starts,
    /// plus the length of the longest needle.
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &str) -> Option<Match> {
        self.find_at(haystack, 0)
    }

    /// Works like [`find`](Self::find), among the occurrences that start at offset `start` or
    /// later.
    ///
    /// The match's offsets count from the start of the haystack, and the character before `start`
    /// counts for whole words. `start` may lie inside a character, and past the end it gives
    /// `None`.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextSet::new(["é"]).find_at("été", 1).unwrap().range(), 3..5);
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(&self, haystack: &str, start: usize) -> Option<Match> {
        cursor::find_at(self, haystack, start)
    }

    /// Works like [`find_at`](Self::find_at), among the occurrences that start exactly at `start`.
    /// So [`MatchKind::Earliest`] gives the shortest.
    ///
    /// The time is proportional to the length of the longest needle, however long the haystack is.
    ///
    /// # Examples
    ///
    /// ```
    /// let keywords = eqfind::TextSet::ignore_ascii_case(["in", "insert"]);
    /// assert_eq!(keywords.match_at("(INSERT)", 1).unwrap().needle(), 1);
    /// assert_eq!(keywords.match_at("(INSERT)", 0), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn match_at(&self, haystack: &str, start: usize) -> Option<Match> {
        anchored::match_at(self, haystack, start)
    }

    /// Returns an iterator over every match that starts exactly at offset `start`: the longest
    /// first, and then as listed. It takes the time of [`match_at`](Self::match_at), plus a step
    /// for each match.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::TextSet::new(["东", "东京", "京"]);
    /// assert!(set.matches_at("在东京", 3).map(|found| found.needle()).eq([1, 0]));
    /// ```
    #[inline]
    pub fn matches_at<'h>(&self, haystack: &'h str, start: usize) -> TextSetMatchesAt<'h, '_> {
        TextSetMatchesAt { set: self, haystack, anchored: Anchored::new(self, haystack, start) }
    }

    /// Returns whether any needle occurs.
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &str) -> bool {
        cursor::is_match(self, haystack)
    }

    /// Returns an iterator over non-overlapping matches. The first is the match of
    /// [`find`](Self::find), and the [`MatchKind`] says which match follows each.
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h str) -> TextSetMatches<'h, '_> {
        TextSetMatches::new(self, haystack, Route::of(self, haystack, &self.rule))
    }

    /// Returns an iterator over every match of every needle. They are ordered by start, then
    /// longest first, then as the needles were listed.
    #[inline]
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h str) -> TextSetMatches<'h, '_> {
        TextSetMatches::new(self, haystack, Route::of(self, haystack, const { &Rule::Overlapping }))
    }

    /// Returns an iterator over the pieces between the matches of [`find_iter`](Self::find_iter).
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

    /// Returns a copy of `haystack` in which each match of needle `i` is replaced by `with[i]`.
    ///
    /// **To hide secrets, use [`MatchKind::Covering`].** The default kind leaves the rest of an
    /// occurrence that overlaps a match. The page of `Covering` also says how to keep secrets out
    /// of logs.
    ///
    /// # Panics
    ///
    /// Panics unless `with` has one replacement for each needle.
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
        self.replace_with(haystack, |found| &with[found.needle()])
    }

    /// Works like [`replace`](Self::replace), but calls `replacement` for each match, in order, to
    /// get the text that replaces it.
    ///
    /// # Examples
    ///
    /// ```
    /// let (set, text) = (eqfind::TextSet::ignore_case(["да"]), "Да, да");
    /// let marked = set.replace_with(text, |found| format!("[{}]", &text[found.range()]));
    /// assert_eq!(marked, "[Да], [да]");
    /// ```
    #[must_use]
    pub fn replace_with<R: AsRef<str>>(
        &self,
        haystack: &str,
        mut replacement: impl FnMut(Match) -> R,
    ) -> String {
        // The iterator is large, so it is borrowed rather than moved.
        let matches = &mut self.find_iter(haystack);
        let replacements = matches.map(|found| (found.range(), replacement(found)));
        gaps::replace(haystack, replacements, String::with_capacity, String::push_str)
    }

    /// Turns the set into a [`TextSplitter`], for text that arrives in chunks.
    #[inline]
    #[must_use]
    pub fn into_splitter(self) -> TextSplitter {
        TextSplitter::new(self)
    }

    /// Starts the `Debug` output of a public type with the needles and how they match.
    #[inline]
    pub(super) fn describe<'a, 'f>(
        &self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f> {
        let mut output = formatter.debug_struct(name);
        output.field("needles", &Vec::from_iter(self.index.needles.iter()));
        describe_options(&mut output, self.index.ignored_case, self.words.is_some());
        output.field("match_kind", &self.rule.kind());
        output
    }
}

/// Creates a set with no needles.
impl Default for TextSet {
    #[inline]
    fn default() -> Self {
        Self::new([""; 0])
    }
}

/// Creates a set that matches exactly, like [`TextSet::new`].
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

/// The matches of a set. Made by [`TextSet::find_iter`] and [`TextSet::find_overlapping_iter`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSetMatches<'h, 's> {
    /// The set that made this iterator.
    set: &'s TextSet,
    /// The text that is searched.
    haystack: &'h str,
    /// The way to the matches that the iterator yields.
    route: Route,
    /// The state of the search.
    cursor: Cursor<OriginalOffsets>,
}

impl<'h, 's> TextSetMatches<'h, 's> {
    /// Creates an iterator that starts at the beginning of `haystack`.
    #[inline]
    fn new(set: &'s TextSet, haystack: &'h str, route: Route) -> Self {
        Self { set, haystack, route, cursor: Cursor::default() }
    }
}

impl Iterator for TextSetMatches<'_, '_> {
    type Item = Match;

    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    fn next(&mut self) -> Option<Match> {
        self.cursor.next_match(self.set, self.haystack, &mut self.route)
    }

    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the iterator.
    fn fold<B, F: FnMut(B, Match) -> B>(self, sum: B, add: F) -> B {
        self.cursor.fold(self.set, self.haystack, self.route, sum, add)
    }

    #[cfg_attr(not(debug_assertions), inline(always))] // A call would copy the iterator.
    fn count(self) -> usize {
        self.cursor.count(self.set, self.haystack, self.route)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, self.cursor.max_matches(self.set, self.haystack, self.route))
    }
}

impl FusedIterator for TextSetMatches<'_, '_> {}

impl fmt::Debug for TextSetMatches<'_, '_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set
            .describe("TextSetMatches", formatter)
            .field("position", &self.cursor.place)
            .finish()
    }
}

/// The matches of a set at one start. Made by [`TextSet::matches_at`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSetMatchesAt<'h, 's> {
    /// The set that made this iterator.
    set: &'s TextSet,
    /// The text that is searched.
    haystack: &'h str,
    /// The matches that are left.
    anchored: Anchored<OriginalOffsets>,
}

impl Iterator for TextSetMatchesAt<'_, '_> {
    type Item = Match;

    #[inline]
    fn next(&mut self) -> Option<Match> {
        self.anchored.take(self.set, self.haystack)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.anchored.size_hint(self.set)
    }
}

impl FusedIterator for TextSetMatchesAt<'_, '_> {}

impl fmt::Debug for TextSetMatchesAt<'_, '_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("TextSetMatchesAt", formatter).field("next", &self.anchored.next).finish()
    }
}

/// The pieces between the matches of a set. Made by [`TextSet::split`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSetSplit<'h, 's> {
    /// The matches that separate the pieces.
    matches: TextSetMatches<'h, 's>,
    /// Where the next piece starts.
    gaps: Gaps,
}

impl<'h> Iterator for TextSetSplit<'h, '_> {
    type Item = &'h str;

    #[inline]
    fn next(&mut self) -> Option<&'h str> {
        self.gaps.next(self.matches.haystack, || self.matches.next().map(|found| found.range()))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.gaps.size_hint(self.matches.size_hint())
    }
}

impl FusedIterator for TextSetSplit<'_, '_> {}

impl fmt::Debug for TextSetSplit<'_, '_> {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matches
            .set
            .describe("TextSetSplit", formatter)
            .field("position", &self.gaps.next_start)
            .finish()
    }
}

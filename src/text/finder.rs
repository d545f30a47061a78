//! The public finder for one needle in a `str`, and its iterators.
//!
//! The constructors of [`TextFinder`] choose a [`Method`], and each search only dispatches on that
//! choice. If only whole words match, a [`WordSearch`] picks them out of the method's occurrences.
//! [`TextMatches`] keeps a search's state from match to match, and [`TextSplit`] yields the pieces
//! between those matches.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::iter::FusedIterator;
use core::mem;
use core::ops::Range;

use super::any_case::ByChars;
use super::method::{ByBytes, Method, WordSearch};
use super::{IgnoredCase, describe_options};
use crate::finder::gaps::{self, Gaps, Haystack};
use crate::finder::{Needle, Searcher, Wanted};
use crate::set::prefilter::CandidateBlock;
#[cfg(feature = "words")]
use crate::symbol::is_unicode_word_char;
use crate::symbol::{Backward, Exact, Forward, IgnoreAsciiCase, WordChars};

/// A needle, prepared once to search many `str`s.
///
/// A search takes O(n) time and allocates nothing. Ranges are byte offsets into the haystack
/// itself, and lie on character boundaries.
///
/// # Examples
///
/// ```
/// let (finder, text) = (eqfind::TextFinder::ignore_case("straße"), "Die STRAẞE");
/// assert_eq!(&text[finder.find(text).unwrap()], "STRAẞE");
/// ```
#[derive(Clone)]
pub struct TextFinder<'n> {
    /// The needle, as it was given.
    needle: Needle<'n, str>,
    /// The letters whose case is ignored. Only `Debug` reads this field.
    ignored_case: IgnoredCase,
    /// How the finder searches.
    pub(super) method: Method,
    /// The characters of which words consist, if only whole words match.
    word_chars: Option<WordChars>,
}

impl<'n> TextFinder<'n> {
    /// Prepares `needle` to match exactly, in O(m) time.
    ///
    /// Every result is the same as that of the methods of [`str`], so the empty needle matches at
    /// each character boundary.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::new("té").find("été"), Some(2..5));
    /// ```
    #[inline]
    #[must_use]
    pub fn new(needle: &'n str) -> Self {
        Self::with_method(needle, IgnoredCase::None, Method::Exact(ByBytes::new(needle, Exact)))
    }

    /// Prepares `needle` to match in any case, in O(m) time and memory.
    ///
    /// The finder uses Unicode simple case folding, like `(?i)` in the regex crate. A match may be
    /// longer or shorter than the needle: `k` matches the Kelvin sign, and `ß` matches `ẞ`. `σ`,
    /// `ς` and `Σ` are equal. But `ß` is not `ss`, `i` is neither `İ` nor `ı`, and nothing is
    /// normalized.
    ///
    /// Simple pairs of an upper and a lower case letter follow [`char::UNICODE_VERSION`]. All other
    /// groups of equal characters follow Unicode 16.0.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("1 k").find("1 \u{212a}"), Some(0..5));
    /// ```
    #[inline]
    #[must_use]
    pub fn ignore_case(needle: &'n str) -> Self {
        let method = match ByChars::new(needle) {
            Some(chars) => Method::AnyCase(Box::new(chars)),
            None => Self::new(needle).method,
        };
        Self::with_method(needle, IgnoredCase::All, method)
    }

    /// Prepares `needle` so that A-Z equal a-z, in O(m) time. No other letters fold, so a match is
    /// as long as the needle.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::TextFinder::ignore_ascii_case("café");
    /// assert_eq!(finder.find("CAFÉ, CAFé"), Some(7..12));
    /// ```
    #[inline]
    #[must_use]
    pub fn ignore_ascii_case(needle: &'n str) -> Self {
        let method = Method::AsciiCase(ByBytes::new(needle, IgnoreAsciiCase));
        Self::with_method(needle, IgnoredCase::Ascii, method)
    }

    /// Returns a finder whose matches need not be whole words.
    #[inline(always)] // Inlining builds the finder in place.
    fn with_method(needle: &'n str, ignored_case: IgnoredCase, method: Method) -> Self {
        Self { needle: Needle::Borrowed(needle), ignored_case, method, word_chars: None }
    }

    /// Makes the finder match only whole words. Every search still takes O(n) time.
    ///
    /// An occurrence is a whole word unless it starts or ends between two word characters. So a
    /// needle that starts with punctuation, such as `.rs`, may follow a letter. A word character
    /// has the Unicode property XID_Continue, as letters, digits, combining marks and `_` do. There
    /// are three exceptions:
    ///
    /// - The soft hyphen U+00AD and the word joiner U+2060 are word characters, as they stand
    ///   unseen inside words.
    /// - The middle dots U+00B7, U+0387 and U+FF65 are not, and nor are U+FE0E and U+FE0F, which
    ///   follow an emoji.
    /// - Thai, Lao, Myanmar, Khmer, Chinese and Japanese are written without spaces, so these
    ///   ranges have no word characters: U+0E00-0EFF, 1000-109F, 1780-17FF, 3000-30FF, 31F0-31FF,
    ///   3400-9FFF, F900-FAFF, FF66-FF9F and 20000-3FFFF. A match may start and end anywhere in
    ///   them, even just before a combining mark. Only these scripts are left out of the word
    ///   characters. In another script without spaces, such as Javanese, a run of letters counts as
    ///   one word.
    ///
    /// # Examples
    ///
    /// ```
    /// use eqfind::TextFinder;
    ///
    /// assert_eq!(TextFinder::new("la-la").whole_words().find("hula-la-la"), Some(5..10));
    /// assert!(TextFinder::new("东京").whole_words().is_match("在东京买"));
    /// ```
    #[cfg(feature = "words")]
    #[inline]
    #[must_use]
    pub fn whole_words(self) -> Self {
        self.whole_words_by(is_unicode_word_char)
    }

    /// Makes the finder match only occurrences that neither start nor end between two characters
    /// that `is_word` accepts. Every search still takes O(n) time.
    ///
    /// If case is ignored, `is_word` should give one answer for all cases of a letter. Otherwise
    /// the matches beside or containing that letter are unspecified, though they stay in range.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::TextFinder::new("id").whole_words_by(char::is_alphabetic);
    /// assert_eq!(finder.find("valid_id2"), Some(6..8));
    /// ```
    #[inline]
    #[must_use]
    pub fn whole_words_by(self, is_word: fn(char) -> bool) -> Self {
        Self { word_chars: Some(WordChars(is_word)), ..self }
    }

    /// Returns the needle, as it was given. O(1).
    #[inline]
    #[must_use]
    pub fn needle(&self) -> &str {
        self.needle.symbols()
    }

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive it.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::TextFinder::new(&7.to_string()).into_owned();
    /// assert!(finder.is_match("007"));
    /// ```
    #[inline]
    #[must_use]
    pub fn into_owned(self) -> TextFinder<'static> {
        let Self { needle, ignored_case, method, word_chars } = self;
        TextFinder { needle: needle.into_owned(), ignored_case, method, word_chars }
    }

    /// Returns the range of the first match.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("ДА").find("вода"), Some(4..8));
    /// ```
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &str) -> Option<Range<usize>> {
        self.first_from(haystack, 0)
    }

    /// Returns the range of the first match that starts at offset `start` or later.
    ///
    /// The range counts from the start of the haystack, and the character before `start` counts for
    /// whole words. `start` may lie inside a character, and past the end it gives `None`.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::new("é").find_at("été", 1), Some(3..5));
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(&self, haystack: &str, start: usize) -> Option<Range<usize>> {
        if start > haystack.len() {
            return None;
        }
        self.first_from(haystack, haystack.boundary_from(start))
    }

    /// Returns the first match that starts at `from` or later, which must be a character boundary.
    #[inline(always)] // In `find`, inlining removes the offset.
    fn first_from(&self, haystack: &str, from: usize) -> Option<Range<usize>> {
        let in_haystack = |found: Range<usize>| from + found.start..from + found.end;
        let first = match &self.method {
            Method::Exact(bytes) => {
                in_haystack(bytes.first::<Forward>(self.needle(), &haystack[from..])?)
            }
            Method::AsciiCase(bytes) => {
                in_haystack(bytes.first::<Forward>(self.needle(), &haystack[from..])?)
            }
            Method::AnyCase(chars) => chars.next(haystack, from, &mut CandidateBlock::default())?,
        };
        match self.word_chars {
            Some(word_chars) => {
                WordSearch { finder: self, haystack, word_chars }.first_from::<Forward>(first)
            }
            None => Some(first),
        }
    }

    /// Returns the range of the match that starts last.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("АА").rfind("ааа!"), Some(2..6));
    /// ```
    #[inline]
    #[must_use]
    pub fn rfind(&self, haystack: &str) -> Option<Range<usize>> {
        self.last_before(haystack, haystack.len())
    }

    /// Returns the range of the match that starts last, of those that end at offset `end` or
    /// before.
    ///
    /// The character after `end` counts for whole words, which it would not in a slice of the
    /// haystack. `end` may lie inside a character or past the haystack's end.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::TextFinder::new("cat").whole_words_by(char::is_alphabetic);
    /// assert_eq!(finder.rfind_at("cat catalog", 7), Some(0..3));
    /// ```
    #[inline]
    #[must_use]
    pub fn rfind_at(&self, haystack: &str, end: usize) -> Option<Range<usize>> {
        self.last_before(haystack, gaps::boundary_up_to(haystack, end.min(haystack.len())))
    }

    /// Returns the last match that ends at `end` or before, which must be a character boundary.
    #[inline(always)] // In `rfind`, inlining removes the slicing.
    fn last_before(&self, haystack: &str, end: usize) -> Option<Range<usize>> {
        let searched = &haystack[..end];
        let last = match &self.method {
            Method::Exact(bytes) => bytes.first::<Backward>(self.needle(), searched)?,
            Method::AsciiCase(bytes) => bytes.first::<Backward>(self.needle(), searched)?,
            Method::AnyCase(chars) => chars.last(searched, |_| true)?,
        };
        match self.word_chars {
            Some(word_chars) => {
                WordSearch { finder: self, haystack, word_chars }.first_from::<Backward>(last)
            }
            None => Some(last),
        }
    }

    /// Returns whether there is a match.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::TextFinder::ignore_case("ΟΔΟΣ").is_match("οδος"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &str) -> bool {
        self.find(haystack).is_some()
    }

    /// Returns an iterator over the ranges of non-overlapping matches, from the left.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::TextFinder::ignore_case("s").find_iter("Sſs").eq([0..1, 1..3, 3..4]));
    /// ```
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h str) -> TextMatches<'h, '_> {
        TextMatches::new(self, haystack)
    }

    /// Returns an iterator over the pieces between matches, like [`str::split`].
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::TextFinder::ignore_case(" or ").split("a OR b or c").eq(["a", "b", "c"]));
    /// ```
    #[inline]
    pub fn split<'h>(&self, haystack: &'h str) -> TextSplit<'h, '_> {
        TextSplit { matches: self.find_iter(haystack), gaps: Gaps::START }
    }

    /// Returns the text before the first match and the text after it.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::new(" → ").split_once("a → b → c"), Some(("a", "b → c")));
    /// ```
    #[inline]
    #[must_use]
    pub fn split_once<'h>(&self, haystack: &'h str) -> Option<(&'h str, &'h str)> {
        Some(gaps::around(haystack, self.find(haystack)?))
    }

    /// Returns a copy of `haystack` in which each non-overlapping match is replaced by `with`.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("é").replace("Été", "e"), "ete");
    /// ```
    #[inline]
    #[must_use]
    pub fn replace(&self, haystack: &str, with: &str) -> String {
        let matches = self.find_iter(haystack).map(|found| (found, with));
        gaps::replace(haystack, matches, String::with_capacity, String::push_str)
    }

    /// Starts the `Debug` output of a public type with the needle and how it matches.
    #[inline]
    fn describe<'a, 'f>(
        &self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f> {
        let mut output = formatter.debug_struct(name);
        output.field("needle", &self.needle());
        describe_options(&mut output, self.ignored_case, self.word_chars.is_some());
        output
    }
}

impl fmt::Debug for TextFinder<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("TextFinder", formatter).finish()
    }
}

/// The byte ranges of non-overlapping matches. Made by [`TextFinder::find_iter`].
///
/// A whole iteration takes O(n) time.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextMatches<'h, 'f> {
    /// The finder that made this iterator.
    finder: &'f TextFinder<'f>,
    /// The text that is searched.
    haystack: &'h str,
    /// The end of the last match, before which the next match cannot start.
    position: usize,
    /// The state of the search, unless the finder's method is [`Method::AnyCase`].
    searcher: Searcher,
    /// The prefilter's latest candidates, if the finder's method is [`Method::AnyCase`].
    block: CandidateBlock,
}

impl<'h, 'f> TextMatches<'h, 'f> {
    /// Creates an iterator that starts at the beginning of `haystack`.
    #[inline(always)] // Inlining builds the large searcher in place.
    fn new(finder: &'f TextFinder<'f>, haystack: &'h str) -> Self {
        Self {
            finder,
            haystack,
            position: 0,
            // A `WordSearch` goes through the overlapping occurrences.
            searcher: Searcher::new(if finder.word_chars.is_some() {
                Wanted::Overlapping
            } else {
                Wanted::Disjoint
            }),
            block: CandidateBlock::default(),
        }
    }

    /// Returns the position, and moves the iterator to the haystack's end. So after a search that
    /// finds nothing, or in which the test for words panics, the iterator skips the rest of the
    /// haystack.
    #[inline(always)] // It is a step of `next`.
    fn take_position(&mut self) -> usize {
        mem::replace(&mut self.position, self.haystack.len())
    }
}

impl Iterator for TextMatches<'_, '_> {
    type Item = Range<usize>;

    #[inline(always)] // Inlining lets the caller take a queued match without a call.
    fn next(&mut self) -> Option<Range<usize>> {
        let Self { finder, haystack, .. } = *self;
        let found = match (finder.word_chars, &finder.method) {
            // The searcher remembers that it has ended, so `position` can then stay as it is.
            (None, Method::Exact(bytes)) => {
                bytes.next::<Forward>(finder.needle(), haystack, &mut self.searcher)?
            }
            (None, Method::AsciiCase(bytes)) => {
                bytes.next::<Forward>(finder.needle(), haystack, &mut self.searcher)?
            }
            (None, Method::AnyCase(chars)) => {
                chars.next(haystack, self.take_position(), &mut self.block)?
            }
            (Some(word_chars), _) => {
                let search = WordSearch { finder, haystack, word_chars };
                search.next(self.take_position(), &mut self.searcher, &mut self.block)?
            }
        };
        self.position = found.end;
        Some(found)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        // The empty needle can match before each remaining byte, and after the last.
        (0, Some(self.haystack.len() - self.position + 1))
    }
}

impl FusedIterator for TextMatches<'_, '_> {}

impl fmt::Debug for TextMatches<'_, '_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.finder.describe("TextMatches", formatter).field("position", &self.position).finish()
    }
}

/// The pieces of a `str` between matches. Made by [`TextFinder::split`].
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct TextSplit<'h, 'f> {
    /// The matches that separate the pieces.
    matches: TextMatches<'h, 'f>,
    /// Where the next piece starts.
    gaps: Gaps,
}

impl<'h> Iterator for TextSplit<'h, '_> {
    type Item = &'h str;

    #[inline]
    fn next(&mut self) -> Option<&'h str> {
        self.gaps.next(self.matches.haystack, || self.matches.next())
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.gaps.size_hint(self.matches.size_hint())
    }
}

impl FusedIterator for TextSplit<'_, '_> {}

impl fmt::Debug for TextSplit<'_, '_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.matches
            .finder
            .describe("TextSplit", formatter)
            .field("position", &self.gaps.next_start)
            .finish()
    }
}

//! The interface through which a cursor reads a set and its kind of text.
//!
//! [`FinderSet`](crate::FinderSet) implements it for slices, and [`TextSet`](crate::TextSet) for
//! `str`. It uses two units of length. An *index* is a position in the text. A *depth*, like the
//! length of a needle, counts the trie's symbols. The two differ only where case is ignored in a
//! `str`, because the trie then holds the case-folded bytes:
//!
//! ```text
//! text     S T R A ẞ E    8 bytes, as ẞ has three
//! needle   s t r a ß e    7 bytes, as ß has two
//! ```
//!
//! [`NeedleSet::depth_of`] converts indices to a depth, and [`NeedleSet::index_after`] converts
//! back.

use core::ops::Range;

use super::prefilter::{Candidates, Prefilter};
use super::rule::Rule;
use super::trie::{FOLD_ASCII, KEEP_CASE, Path, Question, Trie, Verdict, WholeWords, WordText};
use crate::finder::Input;
use crate::finder::gaps::Haystack;

/// A set of needles, together with the way in which it reads its kind of text.
pub(crate) trait NeedleSet {
    /// The kind of text: a slice or a `str`.
    type Text: Haystack + ?Sized;

    /// The state that [`index_after`](Self::index_after) keeps in the cursor.
    type OffsetMap: OffsetMap;

    /// The number of bytes in a symbol of the text.
    const WIDTH: usize;

    /// Returns the trie of the needles.
    fn trie(&self) -> &Trie;

    /// Returns the rule that chooses among the matches.
    fn rule(&self) -> &Rule;

    /// Returns the set's links for whole words, or `None` if a match need not be a whole word.
    #[inline(always)] // Inlining removes all steps for whole words from a search of slices.
    fn whole_words(&self) -> Option<&WholeWords> {
        None
    }

    /// Returns `text` as a text in which only whole words match, or `None` if a match need not be a
    /// whole word.
    #[inline(always)] // Inlining removes all steps for whole words from a search of slices.
    fn word_text<'a>(&'a self, _: &'a Self::Text, _is_partial: bool) -> Option<WordText<'a>> {
        None
    }

    /// Returns whether a match may start at index `start`, whatever its needle. In a `str`, none
    /// may start inside a character, and a whole word may not start inside a word.
    #[inline(always)] // It is part of the inner loop of a cursor.
    fn may_start_at(&self, _: &Self::Text, _start: usize) -> bool {
        true
    }

    /// Returns the first of `starts` that the prefilter does not rule out, and at which a match
    /// [may start](Self::may_start_at).
    ///
    /// If the text `is_partial`, a start is not ruled out just because the text ends inside its
    /// needle.
    ///
    /// Until `candidates` is restarted, the caller must pass the same text, and `starts.start` must
    /// not decrease from call to call.
    fn candidate(
        &self,
        candidates: &mut Candidates,
        text: &Self::Text,
        starts: Range<usize>,
        is_partial: bool,
    ) -> Option<usize>;

    /// Returns the prefilter and the bytes of `text`, if the prefilter reads those bytes as they
    /// are.
    fn prefilter_of_bytes<'a>(&'a self, text: &'a Self::Text) -> Option<(&'a Prefilter, &'a [u8])>;

    /// If the set is searched [as one needle](super::cursor::one_needle), returns that needle's
    /// place in the list, and the input for its search in `text` from index `from` on.
    fn one_needle<'a>(
        &'a self,
        text: &'a Self::Text,
        from: usize,
    ) -> Option<(usize, impl Input<'a>)>;

    /// Returns the bytes of `text`, if each of them is one symbol of a trie of bytes. Only such a
    /// text can have verdicts and a queue.
    fn bytes<'t>(&self, text: &'t Self::Text) -> Option<&'t [u8]>;

    /// Calls `if_folded` if A-Z in the [`bytes`](Self::bytes) count as a-z, and otherwise
    /// `if_kept`. Where the set's type settles the choice, the closure that is not called is not
    /// compiled either.
    fn by_case<O>(&self, if_folded: impl FnOnce() -> O, if_kept: impl FnOnce() -> O) -> O;

    /// Returns the verdict on `start`, which must lie in the text's [`bytes`](Self::bytes). The
    /// verdict knows nothing of whole words.
    #[inline(always)] // It is part of the inner loop of a cursor.
    fn verify(&self, bytes: &[u8], start: usize, question: Question) -> Verdict {
        self.by_case(
            #[inline(always)]
            || self.trie().verify(FOLD_ASCII, bytes, start, question),
            #[inline(always)]
            || self.trie().verify(KEEP_CASE, bytes, start, question),
        )
    }

    /// Extends the path `from` down the trie, for as long as `text` agrees with some needle.
    fn follow(&self, text: &Self::Text, from: Path) -> Path;

    /// Returns the length for which the text from `start` on equals the text one `period` earlier.
    /// The caller must pass a `period` of at most `start`.
    fn run_len(&self, text: &Self::Text, start: usize, period: usize) -> usize;

    /// Returns the maximum length that a match can have in the text.
    #[inline]
    fn max_match_len(&self) -> usize {
        self.trie().longest
    }

    /// Counts the trie's symbols in a range of the text.
    #[inline]
    fn depth_of(&self, _: &Self::Text, range: Range<usize>) -> usize {
        range.len()
    }

    /// Returns the index at which `len` of the trie's symbols end, counted from the index `start`.
    /// The caller must not let `start` decrease from call to call.
    #[inline]
    fn index_after(
        &self,
        _: &mut Self::OffsetMap,
        _: &Self::Text,
        start: usize,
        len: usize,
    ) -> usize {
        start + len
    }
}

/// A search's memory of where the trie's symbols end in the text. It spares
/// [`NeedleSet::index_after`] from decoding the same text again for each of many long matches.
pub(crate) trait OffsetMap: Default {
    /// Adjusts the map for another text, which starts at index `from` of the current text.
    #[inline]
    fn rebase(&mut self, _from: usize) {}
}

/// A slice needs no map, because its symbols are the trie's.
impl OffsetMap for () {}

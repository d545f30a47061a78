//! Finds the matches at one given start, as a lexer asks for them.
//!
//! There is only one path to follow, so this needs no prefilter, no Z-box and no cursor. The trie
//! gives the longest match in O(m) time. Every other match is a prefix of that one, and the trie
//! lists those without reading the text.

use super::Match;
use super::needle_set::{NeedleSet, OffsetMap};
use super::rule::{PathInText, next_at_same_start, take_at_start};
use super::trie::{Path, Question, Verdict};
use crate::finder::gaps::Haystack;
use crate::symbol::COMPLETE;

/// The matches at one start that are yet to be returned: the longest first, and then as listed.
///
/// The value holds no references, so each call must be given the same set and text.
#[derive(Clone)]
pub(crate) struct Anchored<M = ()> {
    /// The next match.
    pub(crate) next: Option<Match>,
    /// The search's memory of where the trie's symbols end in the text.
    offset_map: M,
}

impl<M: OffsetMap> Anchored<M> {
    /// Finds the longest match at `start` of a complete text. `start` may be any number.
    #[inline(always)] // Inlining keeps the result in registers.
    pub(crate) fn new<S: NeedleSet<OffsetMap = M>>(set: &S, text: &S::Text, start: usize) -> Self {
        Self { next: longest_at(set, text, start), offset_map: M::default() }
    }

    /// Returns the next match.
    #[inline]
    pub(crate) fn take<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
    ) -> Option<Match> {
        let found = self.next?;
        self.next = next_at_same_start(set, &mut self.offset_map, text, found);
        Some(found)
    }

    /// Returns the bounds on the number of matches that are left, as [`Iterator::size_hint`] does.
    #[inline]
    pub(crate) fn size_hint(&self, set: &impl NeedleSet) -> (usize, Option<usize>) {
        if self.next.is_some() { (1, Some(set.trie().count())) } else { (0, Some(0)) }
    }
}

/// Returns the match that the set's rule takes at `start` of a complete text. `start` may be any
/// number.
#[inline(always)] // The only callers are the public methods that it implements.
pub(crate) fn match_at<S: NeedleSet>(set: &S, text: &S::Text, start: usize) -> Option<Match> {
    let longest = longest_at(set, text, start)?;
    Some(take_at_start(set, &mut S::OffsetMap::default(), text, longest))
}

/// Returns the longest match at `start` of a complete text. A verdict decides most starts in bytes.
#[inline(always)] // Inlining keeps the result in registers.
pub(super) fn longest_at<S: NeedleSet>(set: &S, text: &S::Text, start: usize) -> Option<Match> {
    if start >= text.end() || set.trie().shortest == 0 || !set.may_start_at(text, start) {
        return None;
    }
    if let Some(bytes) = set.bytes(text) {
        let Verdict { may_match, needle, len } = set.verify(bytes, start, Question::Longest);
        if !may_match {
            return None;
        }
        let end = start + usize::from(len);
        if len > 0 && set.word_text(text, COMPLETE).is_none_or(|words| words.is_boundary(end)) {
            return Some(Match { needle: needle as usize, start, end });
        }
    }
    // The call returns its result in memory. Taking that result apart and building it again lets
    // the match above stay in registers.
    let Match { needle, end, .. } = longest_by_path(set, text, start)?;
    Some(Match { needle, start, end })
}

/// Follows the path of `start`, and returns its longest match. The trie must have a needle.
#[inline(never)] // A start that its verdict decides should not pay for setting up this loop.
fn longest_by_path<S: NeedleSet>(set: &S, text: &S::Text, start: usize) -> Option<Match> {
    let path = &set.follow(text, Path::root(start));
    let offset_map = &mut S::OffsetMap::default();
    PathInText { set, text, is_partial: COMPLETE, offset_map, start, path }.longest()
}

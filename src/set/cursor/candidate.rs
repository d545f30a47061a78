//! The starts at which a cursor looks for a match.

use crate::finder::gaps::Haystack;
use crate::set::matches::Match;
use crate::set::trie::Trie;

/// A start that neither the prefilter nor a verdict has ruled out.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// The index of the start in the text.
    pub(super) start: usize,
    /// The longest match at the start, if a verdict has found it, or the prefix of that match to
    /// which the verdict was [amended](super::queue::Amendment). Otherwise the candidate is
    /// *undecided*, and the cursor must follow its path.
    pub(super) longest: Option<Match>,
}

impl Candidate {
    /// Returns the candidate at `start`, given the `needle` and the `len` of its
    /// [`Verdict`](crate::set::trie::Verdict). A `len` of 0 means that the candidate is undecided.
    #[inline(always)] // It is part of an iterator's `next`.
    pub(super) fn new(start: usize, needle: u32, len: u16) -> Self {
        let longest = Match { needle: needle as usize, start, end: start + usize::from(len) };
        Self { start, longest: (len > 0).then_some(longest) }
    }
}

/// Returns the index just past the last start of `text` at which a needle may match.
#[inline]
pub(super) fn end_of_starts(trie: &Trie, text: &(impl Haystack + ?Sized), is_open: bool) -> usize {
    if trie.shortest == 0 {
        // The set has only empty needles, or none, so nothing matches.
        0
    } else if is_open {
        // A match may end in the text that follows.
        text.end()
    } else {
        text.end().saturating_sub(trie.shortest - 1)
    }
}

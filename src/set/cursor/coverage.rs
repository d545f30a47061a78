//! Turns occurrences that overlap into matches that do not, and that cover the same symbols.
//!
//! For [`Covering`](crate::MatchKind::Covering), the cursor adds the longest occurrence at every
//! start. An occurrence that starts after the last match is a match as it stands. Of those that
//! start inside the last match, only the occurrence that reaches furthest matters, and its
//! uncovered part is the next match. Here the needle is `aaa`:
//!
//! ```text
//! text      a a a a a a
//! start 0   a a a          The occurrence is the first match, 0..3.
//! start 1     a a a        It reaches furthest so far, to 4.
//! start 2       a a a      It reaches further, to 5. No start is left in 0..3, so 3..5 is a match.
//! start 3         a a a    It reaches to 6. No start is left in 3..5, so 5..6 is a match.
//! ```

use core::mem;

use crate::set::matches::Match;

/// How far the matches and the occurrences have come.
#[derive(Clone, Copy, Default)]
pub(super) struct Coverage {
    /// The end of the last match that the cursor has returned.
    pub(super) covered_end: usize,
    /// The needle of the occurrence that reaches furthest, of all that were added.
    pub(super) furthest_needle: usize,
    /// The end of the occurrence that reaches furthest.
    pub(super) furthest_end: usize,
}

impl Coverage {
    /// Notes an occurrence, and returns whether it is the next match as it stands. The caller must
    /// add occurrences in the order of their starts, so that the longer of two with one end wins.
    #[inline]
    pub(super) fn add(&mut self, found: Match) -> bool {
        if found.end > self.furthest_end {
            self.furthest_needle = found.needle;
            self.furthest_end = found.end;
        }
        let is_next_match = found.start >= self.covered_end;
        if is_next_match {
            self.covered_end = found.end;
        }
        is_next_match
    }

    /// Returns the part of the furthest occurrence that no match covers yet, and notes it as
    /// covered.
    ///
    /// Returns `None` if there is no such part. It also does so while the cursor's `place` is
    /// inside the last match, because an occurrence that starts there may reach further still.
    #[inline]
    pub(super) fn take_covering_match(&mut self, place: usize) -> Option<Match> {
        if self.covered_end < self.furthest_end && self.covered_end <= place {
            let start = mem::replace(&mut self.covered_end, self.furthest_end);
            Some(Match { needle: self.furthest_needle, start, end: self.furthest_end })
        } else {
            None
        }
    }

    /// Adjusts the indices for another text, which starts at index `from` of the current text.
    #[inline(always)] // It runs for most chunks of a stream.
    pub(super) fn rebase(&mut self, from: usize) {
        self.covered_end = self.covered_end.saturating_sub(from);
        self.furthest_end = self.furthest_end.saturating_sub(from);
    }
}

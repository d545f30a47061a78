//! Cuts occurrences that overlap into matches that do not, and that cover the same symbols.

use crate::set::matches::Match;

/// How far the matches of [`Covering`](crate::MatchKind::Covering) have come.
#[derive(Clone, Copy, Default)]
pub(super) struct Coverage {
    /// The end of the last match that was given.
    pub(super) given_end: usize,
    /// The occurrence that ends last, of those that were seen.
    pub(super) furthest_needle: usize,
    pub(super) furthest_end: usize,
}

impl Coverage {
    /// Notes an occurrence, and returns whether it is the next match as it stands.
    #[inline]
    pub(super) fn add(&mut self, found: Match) -> bool {
        if found.end > self.furthest_end {
            (self.furthest_needle, self.furthest_end) = (found.needle, found.end);
        }
        let is_next: bool = found.start >= self.given_end;
        if is_next {
            self.given_end = found.end;
        }
        is_next
    }

    /// Returns the part of the furthest occurrence that no match covers yet. It does so only once all
    /// the starts inside the last match were seen, which is when `place` has passed them.
    #[inline]
    pub(super) fn take_covering_match(&mut self, place: usize) -> Option<Match> {
        (self.given_end < self.furthest_end && self.given_end <= place).then(|| Match {
            needle: self.furthest_needle,
            start: core::mem::replace(&mut self.given_end, self.furthest_end),
            end: self.furthest_end,
        })
    }
}

//! Goes from place to place in a haystack, and asks at each candidate which needle starts there.
//!
//! A short needle is compared whole. A long one keeps what it knows of the haystack, so that it
//! compares each symbol at most twice however often others pre-empt it.

use alloc::vec::Vec;

use super::members::{Member, first_rank};
use super::{FinderSet, Match};
use crate::engine::Known;
use crate::instrument;
use crate::scan::{self, Lookahead, all_same};
use crate::symbol::Equivalence;

/// The long needles that need no allocation.
const INLINE: usize = 8;

/// What is at a place.
pub(super) enum Hit {
    Match(Match),
    /// All from here on is a proper prefix of a needle.
    Prefix(usize),
}

/// A place in a search for a set. It holds no references, so each call is given the same set.
#[derive(Clone, Default)]
pub(super) struct Walk {
    /// The next place to try, and the first rank to try there.
    pub(super) place: usize,
    rank: usize,
    lookahead: Lookahead,
    /// Where the haystack starts in the whole input.
    base: u64,
    /// By rank. The long needles have the first ranks.
    known: [Known; INLINE],
    more_known: Vec<Known>,
}

impl Walk {
    /// Turns to another haystack, which starts at index `from` of this one.
    #[inline]
    pub(super) fn rebase(&mut self, from: usize) {
        // Only zero-sized symbols come so far, and they have no use for it.
        self.base = self.base.wrapping_add(from as u64);
        (self.place, self.rank) = (self.place.saturating_sub(from), 0);
        self.lookahead = Lookahead::default();
    }

    /// Goes on from the end of a match.
    #[inline]
    pub(super) fn pass(&mut self, found: Match) {
        (self.place, self.rank) = (found.end(), 0);
    }

    /// Passes over the matches that zero-sized symbols are sure to have in the next `room` of them.
    pub(super) fn pass_repeats(&mut self, longest: usize, room: usize) {
        self.place += room - room.checked_rem(longest).unwrap_or(room);
    }

    /// The next match in a haystack that is complete.
    #[inline]
    pub(super) fn next_match<T, E: Equivalence<T>>(
        &mut self,
        set: &FinderSet<'_, T, E>,
        haystack: &[T],
    ) -> Option<Match> {
        let stop = haystack.len().checked_sub(set.members.last()?.needle.symbols().len())? + 1;
        match self.next(set, haystack, stop, false)? {
            Hit::Match(found) => Some(found),
            Hit::Prefix(_) => None,
        }
    }

    /// The next hit that starts before `stop`. There are prefixes only if the haystack `is_open`.
    pub(super) fn next<T, E: Equivalence<T>>(
        &mut self,
        set: &FinderSet<'_, T, E>,
        haystack: &[T],
        stop: usize,
        is_open: bool,
    ) -> Option<Hit> {
        let shortest = set.members.last().map_or(1, |member| member.needle.symbols().len());
        let fitting =
            if is_open { stop } else { stop.min(haystack.len().saturating_sub(shortest - 1)) };
        while let Some((start, mut buckets)) = self.next_candidate(set, haystack, fitting, is_open)
        {
            let least = if start == self.place { self.rank } else { 0 };
            let (text, count) = (&haystack[start..], set.members.len());
            while buckets != 0 {
                let bucket = buckets.trailing_zeros() as usize;
                for rank in first_rank(bucket, count).max(least)..first_rank(bucket + 1, count) {
                    let member = &set.members[rank];
                    let len = member.needle.symbols().len();
                    if (len <= text.len() || is_open)
                        && self.agrees(member, rank, &set.relation, start, text)
                    {
                        (self.place, self.rank) = (start, rank + 1);
                        return Some(match len <= text.len() {
                            true => {
                                Hit::Match(Match { needle: member.place, start, end: start + len })
                            }
                            false => Hit::Prefix(start),
                        });
                    }
                }
                buckets &= buckets - 1;
            }
            (self.place, self.rank) = (start + 1, 0);
        }
        self.place = self.place.max(stop);
        None
    }

    /// The next place that the filter lets through, and the buckets that it allows there.
    #[inline]
    fn next_candidate<T, E: Equivalence<T>>(
        &mut self,
        set: &FinderSet<'_, T, E>,
        haystack: &[T],
        stop: usize,
        is_open: bool,
    ) -> Option<(usize, u8)> {
        if let (Some(bytes), Some(filter)) = (scan::bytes::<T, E>(haystack), &set.filter) {
            let width = size_of::<T>();
            let sift = |from: usize| filter.sift(&bytes[from..], is_open);
            let index = self.lookahead.next(self.place * width, stop * width, sift)?;
            return Some((index / width, filter.buckets(&bytes[index..])));
        }
        let needles = || set.members.iter().map(|member| member.needle.symbols());
        let sift = |from: usize| scan::sift_starts(&haystack[from..], needles(), &set.relation);
        let stop = if set.members.is_empty() { 0 } else { stop };
        Some((self.lookahead.next(self.place, stop, sift)?, u8::MAX))
    }

    /// Whether `text`, which is at `start`, equals the needle as far as both go.
    #[inline]
    fn agrees<T, E: Equivalence<T>>(
        &mut self,
        member: &Member<'_, T>,
        rank: usize,
        relation: &E,
        start: usize,
        text: &[T],
    ) -> bool {
        let needle = member.needle.symbols();
        let len = needle.len().min(text.len());
        let Some(borders) = &member.borders else {
            instrument::work(1);
            return all_same(relation, &text[..len], &needle[..len]);
        };
        let known = match rank.checked_sub(INLINE) {
            None => &mut self.known[rank],
            Some(index) => {
                if index >= self.more_known.len() {
                    if !relation.same(&text[0], &needle[0]) {
                        return false;
                    }
                    self.more_known.resize(index + 1, Known::default());
                }
                &mut self.more_known[index]
            }
        };
        borders.prefix_at((needle, relation), known, self.base + start as u64, text) == len
    }
}

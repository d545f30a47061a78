//! Holds candidates that were verified ahead of the cursor, where candidates are many.
//!
//! Without the queue, each match takes a call in which the cursor loads all its state again. The
//! queue instead takes the verdicts of a batch's candidates in one tight loop, and keeps each
//! candidate that is a match or undecided. An iterator then takes a match in a few instructions.
//! Only a text of bytes has verdicts, so only such a text has a queue.
//!
//! ```text
//!            0              next                            len      CAPACITY
//! entries    | taken, or    | match | undecided | match     | unused |
//!            | passed over      |         |         |
//!                               v         v         v
//! text       |------------------+---------+---------+---------|------------
//!           base                                         verified_end
//! ```
//!
//! An entry is *wasted* if it is undecided, since the cursor must then follow its path anyway, or
//! if it lies inside a match, since the cursor then passes over it. If most entries are wasted, the
//! queue [backs off](Backoff), and the cursor takes one verdict at a time. That halves the time of
//! `samebytes-match`, in the row "set, aho-corasick's own cases".
//!
//! This file reads the queue, and [`fill`] and [`amend`] write it. The methods that read are
//! `#[inline(always)]`, because they are part of an iterator's `next` or `fold`.

mod amend;
mod fill;

pub(super) use amend::Amendment;

use super::candidate::Candidate;
use crate::set::matches::Match;
use crate::set::prefilter::Backoff;
use crate::vector::LANES;

/// The minimum number of candidates in a batch for which the queue is filled. If it were smaller,
/// the few matches would not repay setting up the queue. If it were larger, more matches would take
/// a call.
pub(super) const MIN_CANDIDATES_TO_QUEUE: usize = 10;

/// Replaces [`MIN_CANDIDATES_TO_QUEUE`] for a set of whole words. Outside the queue, each of its
/// candidates takes two more calls, so the queue pays sooner. The scoreboard's sets of one word set
/// this number.
pub(super) const MIN_WORD_CANDIDATES_TO_QUEUE: usize = 3;

/// The queue pays if the cursor takes the match of one in this many entries.
const GAIN_PER_MATCH: usize = 5;

/// The maximum number of entries. A filling stops before a block whose candidates might not fit.
///
/// Each index into the entries is taken modulo this power of two. That never changes an index, but
/// it spares a bounds check.
const CAPACITY: usize = 2 * LANES;

/// The candidates from part of one batch, in order, with their verdicts.
#[derive(Clone)]
pub(super) struct Queue {
    /// The candidates, of which those from `next` up to `len` are waiting.
    entries: [Entry; CAPACITY],
    /// The index of the first waiting entry. The queue is empty if this is `len` or more.
    next: usize,
    /// The number of entries that the last filling made.
    len: usize,
    /// The index in the text from which the entries' offsets count. It is the start of their batch.
    base: usize,
    /// Each match that the cursor may take before this index of the text has an entry. So once the
    /// queue is empty, the cursor goes on from here.
    pub(super) verified_end: usize,
    /// The number of entries of the last filling that the cursor has passed without taking a match.
    wasted: usize,
    /// Tells whether the queue rests. A rest is measured in candidates.
    backoff: Backoff,
}

/// A candidate whose [`Verdict`](crate::set::trie::Verdict) is a match or undecided, in eight
/// bytes.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// The needle of the candidate's verdict, unless that is undecided.
    needle: u32,
    /// The candidate's start, counted from [`Queue::base`]. A batch has at most 4,096 starts.
    offset: u16,
    /// The length of the needle, or 0 if the candidate is undecided.
    len: u16,
}

/// Where the cursor goes on after a start at which a needle matches. This tells the queue which
/// candidates it may leave out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resume {
    /// The cursor goes on at the end of the longest or the first listed match, and needs no start
    /// inside it.
    AtEnd,
    /// The cursor may go on anywhere after the start, so it may need the starts inside the match.
    AfterStart,
}

impl Queue {
    /// Returns an empty queue that does not rest.
    #[inline]
    fn new() -> Self {
        Self {
            entries: [Entry::default(); CAPACITY],
            next: 0,
            len: 0,
            base: 0,
            verified_end: 0,
            wasted: 0,
            backoff: Backoff::default(),
        }
    }

    /// Empties the queue for another text. It keeps `len` and `wasted`, which the next filling
    /// notes for the back-off.
    #[inline]
    pub(super) fn clear(&mut self) {
        self.next = self.len;
        self.verified_end = 0;
    }

    /// Returns the candidate of the entry at `index`, which must be less than `len`.
    #[inline(always)]
    fn candidate(&self, index: usize) -> Candidate {
        let Entry { needle, offset, len } = self.entries[index % CAPACITY];
        Candidate::new(self.base + usize::from(offset), needle, len)
    }

    /// Removes and returns the first waiting entry, if it is a match that starts at `from` or
    /// later. It has no loop, unlike [`peek`](Self::peek), and so is small enough for every
    /// iterator's `next`.
    #[inline(always)]
    pub(super) fn take(&mut self, from: usize) -> Option<Match> {
        if self.next >= self.len {
            return None;
        }
        let first = self.candidate(self.next);
        let found = first.longest.filter(|found| found.start >= from)?;
        self.next += 1;
        Some(found)
    }

    /// Returns the first candidate that starts at `from` or later, and leaves it in the queue. The
    /// entries before it are removed, and count as wasted.
    #[inline(always)]
    pub(super) fn peek(&mut self, from: usize) -> Option<Candidate> {
        while self.next < self.len {
            let candidate = self.candidate(self.next);
            if candidate.start >= from {
                return Some(candidate);
            }
            self.next += 1;
            self.wasted += 1;
        }
        None
    }

    /// Removes the match that [`peek`](Self::peek) has returned. An empty queue stays empty.
    ///
    /// The cursor does not pop an undecided candidate. A later `peek` removes that entry, and so
    /// counts it as wasted.
    #[inline(always)]
    pub(super) fn pop(&mut self) {
        self.next += 1;
    }

    /// Folds the waiting matches from `cursor_place` on, up to the first undecided candidate. After
    /// each match it goes on at that match's end, and it leaves `cursor_place` at the end of the
    /// last.
    ///
    /// This does what [`peek`](Self::peek) and [`pop`](Self::pop) would, but on local copies of the
    /// two indices, which stay in registers.
    #[inline(always)]
    pub(super) fn fold<B>(
        &mut self,
        cursor_place: &mut usize,
        mut sum: B,
        mut add: impl FnMut(B, Match) -> B,
    ) -> B {
        let mut place = *cursor_place;
        let mut next = self.next;
        while next < self.len {
            let candidate = self.candidate(next);
            if candidate.start < place {
                self.wasted += 1;
            } else if let Some(found) = candidate.longest {
                sum = add(sum, found);
                place = found.end;
            } else {
                break;
            }
            next += 1;
        }
        *cursor_place = place;
        self.next = next;
        sum
    }

    /// Returns whether the queue rests, and shortens that rest by one candidate. The cursor asks
    /// once for each candidate from which it could fill the queue.
    #[inline]
    pub(super) fn rests(&mut self) -> bool {
        self.backoff.wait(1);
        !self.backoff.is_active()
    }
}

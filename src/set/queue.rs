//! Matches that were verified ahead of the cursor, where candidates are many.
//!
//! Filling the queue [verifies in lockstep](super::trie::lockstep), which is quicker for each candidate.
//! But it also verifies those that lie inside a match, which the cursor would have passed over. So the
//! queue has an account, as the stages of the prefilter do, and rests where it does not pay.

use super::trie::{Tally, Trie, Verdict};
use crate::prefilter::{Account, Candidates, Clock, Cycles, Listing, MOST_LISTED};

/// A round with fewer candidates than this does not repay setting up the queue.
pub(super) const LEAST_QUEUED: usize = 10;

/// Estimates of the time for a candidate and for each of its steps in the trie, in lockstep and alone.
const IN_LOCKSTEP: Cost = Cost { candidate: 14, step: 5 };
const ALONE: Cost = Cost { candidate: 60, step: 12 };

struct Cost {
    candidate: usize,
    step: usize,
}

#[derive(Clone)]
pub(super) struct Queue {
    /// Those from `next` up to `tally.verdicts` are waiting. Their offsets count from `base`.
    verdicts: [Verdict; MOST_LISTED],
    next: usize,
    base: usize,
    tally: Tally,
    /// The queue has all the matches that start before this.
    pub(super) end: usize,
    /// The candidates of the last filling, and the verdicts on them that lay inside a match.
    listed: usize,
    wasted: usize,
    clock: Clock,
    account: Account,
}

/// A start that the cursor should look at.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) start: usize,
    /// The longest needle that matches there and its length, if those are known already.
    pub(super) longest: Option<(usize, usize)>,
}

impl Queue {
    #[inline]
    pub(super) fn new() -> Self {
        Self {
            verdicts: [Verdict::default(); MOST_LISTED],
            next: 0,
            base: 0,
            tally: Tally::default(),
            end: 0,
            listed: 0,
            wasted: 0,
            clock: Clock::default(),
            account: Account::default(),
        }
    }

    /// Empties the queue for another text.
    #[inline]
    pub(super) fn clear(&mut self) {
        (self.next, self.end) = (self.tally.verdicts, 0);
    }

    /// Returns the first candidate from `from` on, and drops those before it.
    #[inline(always)] // Part of an iterator's `next`.
    pub(super) fn peek(&mut self, from: usize) -> Option<Candidate> {
        while self.next < self.tally.verdicts {
            let Verdict { needle, offset, len } = self.verdicts[self.next % MOST_LISTED];
            let start: usize = self.base + usize::from(offset);
            if start >= from {
                let longest = (len > 0).then_some((needle as usize, usize::from(len)));
                return Some(Candidate { start, longest });
            }
            self.next += 1;
            self.wasted += 1;
        }
        None
    }

    /// Drops the candidate that [`peek`](Self::peek) has returned, if there was one.
    #[inline(always)] // Part of an iterator's `next`.
    pub(super) fn pop(&mut self) {
        self.next += 1;
    }

    /// Whether the queue rests. If so, the caller is taken to verify one candidate alone.
    #[inline]
    pub(super) fn rests(&mut self) -> bool {
        self.clock.advance(ALONE.candidate as Cycles);
        !self.account.is_active(self.clock)
    }

    /// Verifies the candidate at `start` and the next ones of its round. The caller must pass a trie of
    /// bytes, and a candidate that a round found. If it `FOLDS`, A-Z in the text count as a-z.
    #[inline(never)] // It runs once for many candidates, and would crowd their loop.
    pub(super) fn fill<const FOLDS: bool>(
        &mut self,
        trie: &Trie,
        candidates: &Candidates,
        text: &[u8],
        start: usize,
    ) {
        self.book_last_filling();
        let mut listing: Listing = Listing::EMPTY;
        candidates.list(start, &mut listing);
        let offsets: &[u16] = &listing.offsets[..listing.len];
        self.tally = trie.verify_all::<FOLDS>(&text[listing.base..], offsets, &mut self.verdicts);
        (self.base, self.end, self.listed) = (listing.base, listing.end, listing.len);
        (self.next, self.wasted) = (0, 0);
    }

    /// A filling saves time only on the candidates that it decided and that the cursor came to.
    #[inline]
    fn book_last_filling(&mut self) {
        let Tally { verdicts, undecided, steps } = self.tally;
        let time_of = |cost: Cost| self.listed * cost.candidate + steps * cost.step;
        let saving: usize =
            time_of(ALONE) * (self.listed - undecided) * (verdicts + 1 - self.wasted)
                / ((self.listed + 1) * (verdicts + 1));
        let cost: usize = time_of(IN_LOCKSTEP);
        self.account.book(&mut self.clock, cost as Cycles, saving as Cycles);
    }
}

//! Matches that were verified ahead of the cursor, where candidates are many.
//!
//! Verifying a list of candidates in one loop is quicker for each of them. But it also verifies those
//! that lie inside a match, which the cursor would have passed over, and it leaves some undecided. So
//! the queue has an account, as the stages of the prefilter do, and rests where it does not pay.

use super::matches::Match;
use super::trie::{Tally, Trie, Verdict, Verdicts};
use crate::prefilter::{Account, Candidates, Clock, Cycles, Listing, MOST_LISTED};

/// A round with fewer candidates than this does not repay setting up the queue.
pub(super) const LEAST_QUEUED: usize = 10;

/// Estimates of the time for a candidate and for each of its steps in the trie, in a list and alone.
const LISTED: Cost = Cost { candidate: 10, step: 8 };
const ALONE: Cost = Cost { candidate: 60, step: 12 };

struct Cost {
    candidate: usize,
    step: usize,
}

#[derive(Clone)]
pub(super) struct Queue {
    /// Those from `next` up to `tally.verdicts` are waiting. Their offsets count from `base`.
    verdicts: Verdicts,
    next: usize,
    base: usize,
    tally: Tally,
    /// The queue has all the matches that start before this.
    pub(super) end: usize,
    /// The candidates of the last filling. Of those that it kept, some lay inside a match, and the cursor
    /// had to verify some itself.
    listed: usize,
    passed_over: usize,
    undecided: usize,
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
            passed_over: 0,
            undecided: 0,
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
            let candidate = Candidate::new(self.base, self.verdicts[self.next % MOST_LISTED]);
            if candidate.start >= from {
                return Some(candidate);
            }
            self.next += 1;
            self.passed_over += 1;
        }
        None
    }

    /// Drops `candidate`, if it is the one that [`peek`](Self::peek) has returned.
    #[inline(always)] // Part of an iterator's `next`.
    pub(super) fn pop(&mut self, candidate: Candidate) {
        self.next += 1;
        if candidate.longest.is_none() {
            self.undecided += 1;
        }
    }

    /// Folds the waiting matches from `from` on, up to the first undecided candidate. Each match moves
    /// `from` to its end. This does what `peek` and `pop` would, with their state in registers.
    #[inline(always)] // Part of an iterator's `fold`.
    pub(super) fn fold<B>(
        &mut self,
        from: &mut usize,
        mut sum: B,
        mut add: impl FnMut(B, Match) -> B,
    ) -> B {
        let (base, mut place, mut next) = (self.base, *from, self.next);
        for &verdict in self.verdicts.get(next..self.tally.verdicts).unwrap_or_default() {
            let Candidate { start, longest: Some((needle, len)) } = Candidate::new(base, verdict)
            else {
                break;
            };
            next += 1;
            if start >= place {
                place = start + len;
                sum = add(sum, Match { needle, start, end: place });
            } else {
                self.passed_over += 1;
            }
        }
        (*from, self.next) = (place, next);
        sum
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
        (self.next, self.passed_over, self.undecided) = (0, 0, 0);
    }

    /// A filling saves time only on the candidates that it decided and that the cursor came to.
    #[inline]
    fn book_last_filling(&mut self) {
        let Tally { verdicts, steps } = self.tally;
        let time_of = |cost: Cost| self.listed * cost.candidate + steps * cost.step;
        // Of the candidates that were ruled out, about the same share lay inside a match.
        let reached: usize = self.listed * (verdicts + 1 - self.passed_over) / (verdicts + 1);
        let useful: usize = reached.saturating_sub(self.undecided);
        let saving: usize = time_of(ALONE) * useful / self.listed.max(1);
        self.account.book(&mut self.clock, time_of(LISTED) as Cycles, saving as Cycles);
    }
}

impl Candidate {
    /// Takes a verdict whose offset counts from `base`.
    #[inline(always)] // Part of an iterator's `next`.
    pub(super) fn new(base: usize, Verdict { needle, offset, len }: Verdict) -> Self {
        let longest = (len > 0).then_some((needle as usize, usize::from(len)));
        Self { start: base + usize::from(offset), longest }
    }
}

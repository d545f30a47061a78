//! Candidates that were verified ahead of the cursor, where they are many.
//!
//! The cursor takes a call for each match, and has to load all its state again. The queue verifies a
//! hundred candidates in one tight loop, so that an iterator then takes each match in a few instructions.
//! That is wasted on the candidates that stay undecided, and on those inside a match. So the queue has
//! an account, as the stages of the prefilter do, and rests where it does not pay.

use crate::prefilter::{Account, Batch, Clock, Cycles, MOST_LISTED, set_bits};
use crate::set::matches::Match;
use crate::set::trie::{Shortcuts, Trie, VERDICT_REACH, Verdict};
use crate::vector::{self, LANES, first_lanes};

/// A round with fewer candidates than this does not repay setting up the queue.
pub(super) const LEAST_QUEUED: usize = 10;

/// The time that an entry takes. A candidate that is ruled out gets none, and is neither charged nor
/// credited, since the cursor would take at least as long over it.
const COST: Cycles = 8;

/// The time that an entry saves if the cursor takes its match.
const SAVING: Cycles = 40;

/// Up to this many candidates in a block are listed with no branch on their number.
const LISTED_PER_BLOCK: usize = 4;

const CAPACITY: usize = MOST_LISTED;

#[derive(Clone)]
pub(super) struct Queue {
    /// Those from `next` up to `len` are waiting.
    entries: [Entry; CAPACITY],
    next: usize,
    len: usize,
    /// The index in the text from which the entries' offsets count.
    base: usize,
    /// The queue has all the matches that the cursor may take before this index.
    pub(super) end: usize,
    /// The entries since the last filling that were undecided, or lay inside a match.
    wasted: usize,
    clock: Clock,
    account: Account,
}

/// A [`Verdict`] that may be a match, with its place.
#[derive(Clone, Copy, Default)]
struct Entry {
    needle: u32,
    offset: u16,
    len: u16,
}

/// Where the cursor goes on after a start at which a needle matches.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resume {
    /// At the end of the longest match there.
    AtEnd,
    /// Anywhere after the start, so it may need the starts inside the match.
    AfterStart,
}

/// A start that the cursor should look at.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) start: usize,
    /// The longest needle that matches there, if that is known already.
    pub(super) longest: Option<Match>,
}

impl Candidate {
    /// A length of 0 leaves the candidate undecided, as in a [`Verdict`].
    #[inline(always)] // Part of an iterator's `next`.
    pub(super) fn new(start: usize, needle: u32, len: u16) -> Self {
        let longest = Match { needle: needle as usize, start, end: start + usize::from(len) };
        Self { start, longest: (len > 0).then_some(longest) }
    }
}

impl Queue {
    #[inline]
    fn new() -> Self {
        Self {
            entries: [Entry::default(); CAPACITY],
            next: 0,
            len: 0,
            base: 0,
            end: 0,
            wasted: 0,
            clock: Clock::default(),
            account: Account::default(),
        }
    }

    /// Empties the queue for another text.
    #[inline]
    pub(super) fn clear(&mut self) {
        (self.next, self.end) = (self.len, 0);
    }

    #[inline(always)] // Part of an iterator's `next`.
    fn candidate(&self, index: usize) -> Candidate {
        let Entry { needle, offset, len } = self.entries[index % CAPACITY];
        Candidate::new(self.base + usize::from(offset), needle, len)
    }

    /// Takes the next candidate, if it is a match that starts at `from` or later.
    #[inline(always)] // The whole of most steps of an iterator, where matches are many.
    pub(super) fn take(&mut self, from: usize) -> Option<Match> {
        if self.next >= self.len {
            return None;
        }
        let found: Match = self.candidate(self.next).longest.filter(|found| found.start >= from)?;
        self.next += 1;
        Some(found)
    }

    /// Returns the first candidate from `from` on, and drops those before it.
    #[inline(always)] // Part of an iterator's `next`.
    pub(super) fn peek(&mut self, from: usize) -> Option<Candidate> {
        while self.next < self.len {
            let candidate: Candidate = self.candidate(self.next);
            if candidate.start >= from {
                return Some(candidate);
            }
            self.next += 1;
            self.wasted += 1;
        }
        None
    }

    /// Drops the match that [`peek`](Self::peek) has returned. On an empty queue this does no harm. An
    /// undecided candidate is not popped, and so counts as wasted once the cursor has passed it.
    #[inline(always)] // Part of an iterator's `next`.
    pub(super) fn pop(&mut self) {
        self.next += 1;
    }

    /// Folds the waiting matches from `from` on, up to the first undecided candidate, and moves `from` to
    /// the end of the last. This does what `peek` and `pop` would, with their state in registers.
    #[inline(always)] // Part of an iterator's `fold`.
    pub(super) fn fold<B>(
        &mut self,
        from: &mut usize,
        mut sum: B,
        mut add: impl FnMut(B, Match) -> B,
    ) -> B {
        let (mut place, mut next): (usize, usize) = (*from, self.next);
        while next < self.len {
            match self.candidate(next) {
                Candidate { start, .. } if start < place => self.wasted += 1,
                Candidate { longest: Some(found), .. } => {
                    (place, sum) = (found.end, add(sum, found))
                }
                Candidate { longest: None, .. } => break,
            }
            next += 1;
        }
        (*from, self.next) = (place, next);
        sum
    }

    /// Whether the queue rests. Each call stands for one candidate, and so advances the clock.
    #[inline]
    pub(super) fn rests(&mut self) -> bool {
        self.clock.advance(SAVING);
        !self.account.is_active(self.clock)
    }

    /// Verifies the candidates of `batch` from `start` on, or as many as there is room for. The `queue`
    /// is made if there is none. The caller must pass a trie of bytes. With `FOLDS`, A-Z in the text
    /// count as a-z.
    #[inline(never)] // It runs once for many candidates, and would crowd their loop.
    pub(super) fn fill<const FOLDS: bool>(
        queue: &mut Option<Self>,
        trie: &Trie,
        text: &[u8],
        batch: &Batch,
        start: usize,
        resume: Resume,
    ) {
        let queue: &mut Self = queue.get_or_insert_with(Self::new);
        let (entries, useful) = (queue.len as Cycles, (queue.len - queue.wasted) as Cycles);
        queue.account.book(&mut queue.clock, entries * COST, useful * SAVING);
        (queue.next, queue.wasted, queue.base) = (0, 0, batch.start());
        let text: &[u8] = &text[queue.base..];
        vector::vectorize(
            #[inline(always)]
            || match &trie.shortcuts {
                Some(Shortcuts::ByByte(table)) => {
                    queue.fill_by_shortcut(
                        batch,
                        start,
                        #[inline(always)]
                        |offset: usize| table.verify(FOLDS, text[offset]),
                    );
                }
                Some(Shortcuts::ByHash(table)) => {
                    queue.fill_by_shortcut(
                        batch,
                        start,
                        #[inline(always)]
                        |offset: usize| table.verify(FOLDS, bytes_at(text, offset)),
                    );
                }
                None => queue.fill_in_order::<FOLDS>(trie, text, batch, start, resume),
            },
        );
    }

    /// Verifies every candidate by a shortcut. That takes no branch, which saves more than passing over the
    /// candidates inside a match would.
    ///
    /// A loop over the bits of a mask is mispredicted once for each block. Listing the candidates first
    /// avoids that, but pays only where a block has few.
    #[inline(always)] // So that the caller's instruction set applies.
    fn fill_by_shortcut(&mut self, batch: &Batch, start: usize, verify: impl Fn(usize) -> Verdict) {
        let (entries, mut kept): (&mut [Entry; CAPACITY], usize) = (&mut self.entries, 0);
        let mut add = {
            #[inline(always)]
            |kept: &mut usize, offset: usize| {
                let Verdict { may_match, needle, len } = verify(offset);
                entries[*kept % CAPACITY] = Entry { needle, offset: offset as u16, len };
                *kept += usize::from(may_match);
            }
        };
        if batch.candidates() <= LISTED_PER_BLOCK * batch.live_blocks() {
            let mut room: [u16; MOST_LISTED + LANES] = [0; MOST_LISTED + LANES];
            let (offsets, end): (&[u16], usize) = batch.list(start, &mut room);
            for &offset in offsets {
                add(&mut kept, offset.into());
            }
            (self.len, self.end) = (kept, end);
            return;
        }
        self.end = batch.end();
        for (block, mask) in batch.masks_from(start) {
            if kept + mask.count_ones() as usize > CAPACITY {
                self.end = self.base + block;
                break;
            }
            for lane in set_bits(mask) {
                add(&mut kept, block + lane);
            }
        }
        self.len = kept;
    }

    /// Verifies the candidates one after another in the trie, and leaves out those that the cursor will
    /// surely pass over.
    #[inline(always)] // So that the caller's instruction set applies.
    fn fill_in_order<const FOLDS: bool>(
        &mut self,
        trie: &Trie,
        text: &[u8],
        batch: &Batch,
        start: usize,
        resume: Resume,
    ) {
        let (mut kept, mut from): (usize, usize) = (0, start - self.base);
        // An undecided candidate may turn out to be a match that covers later ones. The cursor may then
        // pass over a match that starts before this offset, and so come to a candidate inside it.
        let mut doubtful_end: usize = if resume == Resume::AtEnd { 0 } else { usize::MAX };
        self.end = batch.end();
        for (block, mut mask) in batch.masks_from(start) {
            if kept + LANES > CAPACITY {
                self.end = self.base + block;
                break;
            }
            mask &= !first_lanes(from.saturating_sub(block));
            while mask != 0 {
                let offset: usize = block + mask.trailing_zeros() as usize;
                let Verdict { may_match, needle, len } =
                    trie.verify_by_nodes(FOLDS, bytes_at::<VERDICT_REACH>(text, offset));
                self.entries[kept % CAPACITY] = Entry { needle, offset: offset as u16, len };
                kept += usize::from(may_match);
                from = offset + usize::from(len).max(1);
                if may_match & (len == 0) {
                    doubtful_end = doubtful_end.max(offset + trie.longest);
                } else if offset < doubtful_end {
                    (doubtful_end, from) = (doubtful_end.max(from), offset + 1);
                }
                mask &= !first_lanes(from - block);
            }
        }
        self.len = kept;
    }
}

/// The `N` bytes from `offset` on. A round's text has 64 bytes after each candidate.
#[inline(always)] // Part of a loop over candidates.
fn bytes_at<const N: usize>(text: &[u8], offset: usize) -> &[u8; N] {
    text[offset..offset + N].first_chunk().expect("the range has that length")
}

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
//! # Filling
//!
//! There are two loops, and each stops at the first block whose candidates might not fit:
//!
//! | loop | used if | candidates inside a match |
//! | --- | --- | --- |
//! | [`VerdictQueue::fill_by_shortcut`] | the trie has shortcuts | are verified |
//! | [`VerdictQueue::fill_in_turn`] | it has none, or verdicts are amended | are skipped, if the cursor is sure to pass over them |
//!
//! An *offset* counts from the start of the batch.
//!
//! # Amending
//!
//! A verdict of the trie names the longest needle. A set of whole words, or one whose match kind is
//! [`FirstListed`](crate::MatchKind::FirstListed), may take a prefix of that needle instead, or
//! nothing. Such a set *amends* each verdict before it is queued, unless [none could
//! change](Rule::table_for_verdicts). An iterator over leftmost matches can then take them from the
//! queue as they stand, as it does for any other set. Wherever the cursor's other steps speak of
//! the longest match at a candidate, they get the amended match. Amending it again changes nothing.
//!
//! If such sets had no queue, the row "1 to 3,000 whole words" would lose an eighth.

use super::Candidate;
use crate::set::Match;
use crate::set::needle_set::NeedleSet;
use crate::set::prefilter::{Backoff, Batch, LiveBlock};
use crate::set::rule::Rule;
use crate::set::trie::{
    FOLD_ASCII, KEEP_CASE, Question, Shortcuts, Trie, VERDICT_REACH, Verdict, WordText,
};
use crate::vector::{self, LANES, U64_BYTES, first_lanes, set_bits, u64_at};

/// The minimum number of candidates in a batch for which the queue is filled. If it were smaller,
/// the few matches would not repay setting up the queue. If it were larger, more matches would take
/// a call.
const MIN_CANDIDATES: usize = 10;

/// Replaces [`MIN_CANDIDATES`] for a set of whole words. Outside the queue, each of its candidates
/// takes two more calls, so the queue pays sooner. The scoreboard's sets of one word set this
/// number.
const MIN_WORD_CANDIDATES: usize = 3;

/// The queue pays if the cursor takes the match of one in this many entries.
const GAIN_PER_MATCH: usize = 5;

/// The maximum number of entries. A filling stops before a block whose candidates might not fit.
///
/// Each index into the entries is taken modulo this power of two. That never changes an index, but
/// it spares a bounds check.
const CAPACITY: usize = 2 * LANES;

/// The candidates from part of one batch, in order, with their verdicts.
#[derive(Clone)]
pub(super) struct VerdictQueue {
    /// The candidates, of which those from `next` up to `len` are waiting.
    entries: [QueuedVerdict; CAPACITY],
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

/// A candidate whose [`Verdict`] is a match or undecided, in eight bytes.
#[derive(Clone, Copy, Default)]
struct QueuedVerdict {
    /// The needle of the candidate's verdict, unless that is undecided.
    needle: u32,
    /// The candidate's start, counted from [`VerdictQueue::base`]. A batch has at most 4,096
    /// starts.
    offset: u16,
    /// The length of the needle, or 0 if the candidate is undecided.
    len: u16,
}

/// [`VerdictQueue::fill_plain`], for a set that folds ASCII case or for one that does not.
type FillPlain = fn(&mut Option<VerdictQueue>, &Trie, &[u8], &Batch, usize, &Rule);

/// These methods read the queue. Most are `#[inline(always)]`, because they are part of an
/// iterator's `next` or `fold`.
impl VerdictQueue {
    /// Returns an empty queue that does not rest.
    #[inline]
    fn new() -> Self {
        Self {
            entries: [QueuedVerdict::default(); CAPACITY],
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
        let QueuedVerdict { needle, offset, len } = self.entries[index % CAPACITY];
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

    /// Returns whether the queue rests, and shortens that rest by one candidate.
    #[inline]
    fn rests(&mut self) -> bool {
        self.backoff.wait(1);
        !self.backoff.is_active()
    }
}

/// These methods fill the queue. All that they call for a candidate is `#[inline(always)]`, so that
/// it is compiled with the instruction set that [`vector::vectorize`] selects.
impl VerdictQueue {
    /// Returns whether filling `queue` from `batch` is likely to pay. It is if the batch has many
    /// candidates, unless the queue rests. Each call with such a batch shortens a rest.
    #[inline(always)] // It is a few tests in the cursor's loop.
    pub(super) fn should_fill(
        queue: &mut Option<Self>,
        set: &impl NeedleSet,
        batch: &Batch,
    ) -> bool {
        let min_candidates = match set.whole_words() {
            Some(_) => MIN_WORD_CANDIDATES,
            None => MIN_CANDIDATES,
        };
        batch.candidates >= min_candidates && !queue.as_mut().is_some_and(Self::rests)
    }

    /// Replaces the entries with the candidates of `batch` from the index `start` on, or with as
    /// many as fit. The `queue` is created if it is `None`.
    ///
    /// The batch must be one of `bytes`, and must contain `start`. If only whole words match,
    /// `words` must be the same text.
    #[inline(always)] // It only picks a function.
    pub(super) fn fill<S: NeedleSet>(
        queue: &mut Option<Self>,
        set: &S,
        bytes: &[u8],
        batch: &Batch,
        start: usize,
        rule: &Rule,
        words: Option<WordText<'_>>,
    ) {
        if words.is_some() || rule.table_for_verdicts(set.trie()).is_some() {
            Self::fill_amended(queue, set, bytes, batch, start, rule, words);
        } else {
            let fill_plain = set.by_case::<FillPlain>(
                || Self::fill_plain::<FOLD_ASCII>,
                || Self::fill_plain::<KEEP_CASE>,
            );
            fill_plain(queue, set.trie(), bytes, batch, start, rule);
        }
    }

    /// Does the job of [`fill`](Self::fill) with the trie's verdicts as they are. With `FOLDS`, A-Z
    /// in the text count as a-z.
    #[inline(never)] // It runs once for many candidates, and would crowd the cursor's loop.
    fn fill_plain<const FOLDS: bool>(
        queue: &mut Option<Self>,
        trie: &Trie,
        text: &[u8],
        batch: &Batch,
        start: usize,
        rule: &Rule,
    ) {
        let queue = Self::begin_filling(queue, batch);
        let batch_text = &text[queue.base..];
        vector::vectorize(
            #[inline(always)]
            || match &trie.shortcuts {
                Some(Shortcuts::ByByte(table)) => {
                    queue.fill_by_shortcut(
                        batch,
                        start,
                        #[inline(always)]
                        |offset| table.verify(FOLDS, batch_text[offset]),
                    );
                }
                Some(Shortcuts::ByHash(table)) => {
                    queue.fill_by_shortcut(
                        batch,
                        start,
                        #[inline(always)]
                        |offset| {
                            let bytes = bytes_at::<{ 2 * U64_BYTES }>(batch_text, offset);
                            table.verify(FOLDS, [u64_at(bytes, 0), u64_at(bytes, U64_BYTES)])
                        },
                    );
                }
                None => queue.fill_in_turn(
                    trie,
                    batch,
                    start,
                    rule,
                    #[inline(always)]
                    |block| block.mask,
                    #[inline(always)]
                    |offset| {
                        // No verdict reads more than these bytes, so it cannot matter what follows
                        // them.
                        let bytes = bytes_at::<VERDICT_REACH>(batch_text, offset);
                        trie.verify_by_nodes(FOLDS, bytes, 0, Question::Longest)
                    },
                ),
            },
        );
    }

    /// Does the job of [`fill`](Self::fill), and amends each verdict.
    #[inline(never)] // It runs once for many candidates, and would crowd the cursor's loop.
    fn fill_amended(
        queue: &mut Option<Self>,
        set: &impl NeedleSet,
        bytes: &[u8],
        batch: &Batch,
        start: usize,
        rule: &Rule,
        words: Option<WordText<'_>>,
    ) {
        let queue = Self::begin_filling(queue, batch);
        let trie = set.trie();
        let table = rule.table_for_verdicts(trie);
        let base = batch.start;
        vector::vectorize(
            #[inline(always)]
            || {
                queue.fill_in_turn(
                    trie,
                    batch,
                    start,
                    rule,
                    #[inline(always)]
                    |LiveBlock { offset, mask }| match words {
                        Some(words) => words.word_starts(base + offset, mask),
                        None => mask,
                    },
                    #[inline(always)]
                    |offset| {
                        let bytes = &bytes[base + offset..][..VERDICT_REACH];
                        let verdict = set.verify(bytes, 0, Question::Longest);
                        amend(trie, base + offset, verdict, words, table)
                    },
                );
            },
        );
    }

    /// Creates `queue` if it is `None`, and empties it for the entries of `batch`.
    #[inline(always)] // It is a few instructions of `fill`.
    fn begin_filling<'q>(queue: &'q mut Option<Self>, batch: &Batch) -> &'q mut Self {
        let queue = queue.get_or_insert_with(Self::new);
        debug_assert!(queue.wasted <= queue.len, "an entry can be wasted only once");
        // If the last filling has not paid, the queue rests after this one.
        queue.backoff.note_turn(queue.len, queue.len, GAIN_PER_MATCH * (queue.len - queue.wasted));
        queue.next = 0;
        queue.len = 0;
        queue.wasted = 0;
        queue.base = batch.start;
        queue
    }

    /// Fills the queue with the verdicts of a shortcut, which `verify` looks up for an offset.
    ///
    /// Even the candidates inside a match are verified. A lookup takes no branch, and keeping the
    /// loop free of branches saves more than skipping those candidates would. With only the other
    /// loop, the row "set, aho-corasick's own cases" loses a quarter.
    #[inline(always)]
    fn fill_by_shortcut(&mut self, batch: &Batch, start: usize, verify: impl Fn(usize) -> Verdict) {
        let mut kept = 0;
        self.verified_end = batch.end;
        for LiveBlock { offset: block_offset, mask } in batch.masks_from(start) {
            if kept + mask.count_ones() as usize > CAPACITY {
                self.verified_end = self.base + block_offset;
                break;
            }
            for lane in set_bits(mask) {
                let offset = block_offset + lane;
                self.keep_if_may_match(&mut kept, offset, verify(offset));
            }
        }
        self.len = kept;
    }

    /// Verifies the candidates one after another. `candidates_of` returns those of a block's
    /// candidates that need a verdict, and `verify` returns the verdict for an offset.
    ///
    /// Those verdicts are slower than a shortcut's, so the candidates inside a match are skipped if
    /// the cursor is sure to take that match and to go on at its end. It is not sure after an
    /// undecided candidate, which may turn out to be a match that overlaps later matches:
    ///
    /// ```text
    /// A  ? ? ? ? ? ?            A is undecided.
    /// B          b b b b        If A matches, the cursor passes over B,
    /// C              c c c      and takes C, although C starts inside B.
    /// ```
    ///
    /// B is thus *doubtful*, and the starts inside it must be verified. C is doubtful too, because
    /// the cursor passes over C if it takes B.
    #[inline(always)]
    fn fill_in_turn(
        &mut self,
        trie: &Trie,
        batch: &Batch,
        start: usize,
        rule: &Rule,
        candidates_of: impl Fn(LiveBlock) -> u64,
        verify: impl Fn(usize) -> Verdict,
    ) {
        let mut kept = 0;
        // The candidates before this offset are verified or skipped.
        let mut next_offset = start - self.base;
        // A match that starts before this offset is doubtful. Unless the rule is leftmost, the
        // cursor may go on inside a match, so all are treated as doubtful.
        let mut doubtful_end = if rule.is_leftmost() { 0 } else { usize::MAX };
        self.verified_end = batch.end;
        for block in batch.masks_from(start) {
            let block_offset = block.offset;
            if kept + LANES > CAPACITY {
                self.verified_end = self.base + block_offset;
                break;
            }
            // A match in an earlier block may reach into this block.
            let mut mask =
                candidates_of(block) & !first_lanes(next_offset.saturating_sub(block_offset));
            while mask != 0 {
                let offset = block_offset + mask.trailing_zeros() as usize;
                let verdict = verify(offset);
                self.keep_if_may_match(&mut kept, offset, verdict);

                debug_assert!(
                    verdict.may_match || verdict.len == 0,
                    "only a match may have a length"
                );
                next_offset = offset + usize::from(verdict.len).max(1);
                if verdict.is_undecided() {
                    doubtful_end = doubtful_end.max(offset + trie.longest);
                } else if offset < doubtful_end {
                    doubtful_end = doubtful_end.max(next_offset);
                    next_offset = offset + 1;
                }
                mask &= !first_lanes(next_offset - block_offset);
            }
        }
        self.len = kept;
    }

    /// Adds an entry for the candidate at `offset`, unless its `verdict` rules it out. `kept`
    /// counts the entries, and the caller must have left room for one more.
    ///
    /// To avoid a branch, the entry is always written. If it is not counted, the next overwrites
    /// it.
    #[inline(always)]
    fn keep_if_may_match(&mut self, kept: &mut usize, offset: usize, verdict: Verdict) {
        debug_assert!(*kept < CAPACITY, "the queue must have room for each candidate");
        let Verdict { may_match, needle, len } = verdict;
        self.entries[*kept % CAPACITY] = QueuedVerdict { needle, offset: offset as u16, len };
        *kept += usize::from(may_match);
    }
}

/// Returns the `verdict` on `start` as amended for whole `words`, and by the [`table` of a
/// rule](Rule::table_for_verdicts). With whole words, `start` must be a word boundary.
#[inline(always)] // It is part of the loop that fills the queue.
fn amend(
    trie: &Trie,
    start: usize,
    mut verdict: Verdict,
    words: Option<WordText<'_>>,
    table: Option<&[u32]>,
) -> Verdict {
    if let Some(words) = words {
        verdict = words.amend(trie, start, verdict);
    }
    match (table, verdict.longest()) {
        (Some(table), Some(longest)) => {
            trie.shorten_verdict(verdict, Some(table[longest] as usize))
        }
        _ if verdict.may_match => verdict,
        // A shortcut leaves a length in a verdict with no match, which `fill_in_turn` would skip
        // over.
        _ => Verdict::NO_MATCH,
    }
}

/// Returns the `N` bytes from `offset` on. The text of a batch goes on for at least one block after
/// each candidate, so this does not panic for an `N` of up to [`LANES`].
#[inline(always)]
fn bytes_at<const N: usize>(batch_text: &[u8], offset: usize) -> &[u8; N] {
    batch_text[offset..offset + N].first_chunk().expect("the range has that length")
}

//! Fills the queue with the verdicts on a batch's candidates.
//!
//! There are two loops, and each stops at the first block whose candidates might not fit:
//!
//! | loop | used if | candidates inside a match |
//! | --- | --- | --- |
//! | [`Queue::fill_by_shortcut`] | the trie has shortcuts | are verified |
//! | [`Queue::fill_in_turn`] | it has none, or verdicts are [amended](super::amend) | are skipped |
//!
//! An *offset* counts from the start of the batch. All that [`Queue::fill`] calls for a candidate
//! is `#[inline(always)]`, so that it is compiled with the instruction set that `fill` selects.

use super::{CAPACITY, Entry, GAIN_PER_MATCH, Queue, Resume};
use crate::set::prefilter::{Batch, LiveBlock};
use crate::set::trie::{Question, Shortcuts, Trie, VERDICT_REACH, Verdict};
use crate::vector::{self, LANES, WORD, first_lanes, set_bits, word_at};

impl Queue {
    /// Replaces the entries with the candidates of `batch` from the index `start` on, or with as
    /// many as fit. The `queue` is created if it is `None`. With `FOLDS`, A-Z in the text count as
    /// a-z.
    ///
    /// The caller must pass a trie of bytes, and a batch of `text` that contains `start`.
    #[inline(never)] // It runs once for many candidates, and would crowd the cursor's loop.
    pub(in crate::set::cursor) fn fill<const FOLDS: bool>(
        queue: &mut Option<Self>,
        trie: &Trie,
        text: &[u8],
        batch: &Batch,
        start: usize,
        resume: Resume,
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
                            let bytes = bytes_at::<{ 2 * WORD }>(batch_text, offset);
                            table.verify(FOLDS, [word_at(bytes, 0), word_at(bytes, WORD)])
                        },
                    );
                }
                None => queue.fill_in_turn(
                    trie,
                    batch,
                    start,
                    resume,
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

    /// Creates `queue` if it is `None`, and empties it for the entries of `batch`.
    #[inline(always)] // It is a few instructions of `fill`.
    pub(super) fn begin_filling<'q>(queue: &'q mut Option<Self>, batch: &Batch) -> &'q mut Self {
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
    pub(super) fn fill_in_turn(
        &mut self,
        trie: &Trie,
        batch: &Batch,
        start: usize,
        resume: Resume,
        candidates_of: impl Fn(LiveBlock) -> u64,
        verify: impl Fn(usize) -> Verdict,
    ) {
        let mut kept = 0;
        // The candidates before this offset are verified or skipped.
        let mut next_offset = start - self.base;
        // A match that starts before this offset is doubtful. If the cursor may go on inside any
        // match, all are treated as doubtful.
        let mut doubtful_end = if resume == Resume::AtEnd { 0 } else { usize::MAX };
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
        self.entries[*kept % CAPACITY] = Entry { needle, offset: offset as u16, len };
        *kept += usize::from(may_match);
    }
}

/// Returns the `N` bytes from `offset` on. The text of a batch goes on for at least one block after
/// each candidate, so this does not panic for an `N` of up to [`LANES`].
#[inline(always)]
fn bytes_at<const N: usize>(batch_text: &[u8], offset: usize) -> &[u8; N] {
    batch_text[offset..offset + N].first_chunk().expect("the range has that length")
}

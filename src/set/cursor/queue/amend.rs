//! Fills the queue for a set that does not simply take the longest needle at a start.
//!
//! A verdict of the trie names the longest needle. A set of whole words, or one whose match kind is
//! [`FirstListed`](crate::MatchKind::FirstListed), may take a prefix of that needle instead, or
//! nothing. Such a set *amends* each verdict before it is queued. An iterator over leftmost matches
//! can then take them from the queue as they stand, as it does for any other set. Wherever the
//! cursor's other steps speak of the longest match at a candidate, they get the amended match.
//! Amending it again changes nothing.
//!
//! If such sets had no queue, the row "1 to 3,000 whole words" would lose an eighth.

use super::{Queue, Resume};
use crate::set::prefilter::{Batch, LiveBlock};
use crate::set::reader::Reader;
use crate::set::rule::Rule;
use crate::set::trie::{Question, Trie, VERDICT_REACH, Verdict, WordText};
use crate::vector;

/// The changes that turn the trie's verdicts into those that a search needs.
#[derive(Clone, Copy)]
pub(in crate::set::cursor) struct Amendment<'a> {
    /// The text, if only whole words match.
    words: Option<WordText<'a>>,
    /// The table of [`Rule::FirstListed`], if the search takes the first listed needle.
    first_listed: Option<&'a [u32]>,
}

impl<'a> Amendment<'a> {
    /// Returns the amendment for a search of `text`, or `None` if the trie's verdicts need none.
    #[inline(always)] // Inlining removes the steps for whole words from a search of slices.
    pub(in crate::set::cursor) fn of<R: Reader>(
        reader: &'a R,
        text: &'a R::Text,
        is_open: bool,
        resume: Resume,
    ) -> Option<Self> {
        // An overlapping search, which resumes after each start, needs the longest needle whatever
        // the rule. A shortcut decides only where no other needle can match.
        let may_take_prefix = resume == Resume::AtEnd && reader.trie().shortcuts.is_none();
        let first_listed: Option<&[u32]> = match reader.rule() {
            Rule::FirstListed(table) if may_take_prefix => Some(table),
            _ => None,
        };
        let words = reader.word_text(text, is_open);
        (words.is_some() || first_listed.is_some()).then_some(Self { words, first_listed })
    }

    /// Returns the amended `verdict` on `start`, which must not cut a word.
    #[inline(always)] // It is part of the loop that fills the queue.
    fn apply(self, trie: &Trie, start: usize, mut verdict: Verdict) -> Verdict {
        if let Some(words) = self.words {
            verdict = words.amend(trie, start, verdict);
        }
        match (self.first_listed, verdict.longest()) {
            (Some(table), Some(longest)) => {
                trie.shorten_verdict(verdict, Some(table[longest] as usize))
            }
            _ if verdict.may_match => verdict,
            // A shortcut leaves a length in a verdict with no match, which `fill_in_turn` would
            // skip over.
            _ => Verdict::NO_MATCH,
        }
    }
}

impl Queue {
    /// Works like [`fill`](Self::fill), but applies `amendment` to each verdict. `bytes` must be
    /// the bytes of the reader's text.
    #[inline(never)] // It runs once for many candidates, and would crowd the cursor's loop.
    pub(in crate::set::cursor) fn fill_amended(
        queue: &mut Option<Self>,
        reader: &impl Reader,
        bytes: &[u8],
        batch: &Batch,
        start: usize,
        resume: Resume,
        amendment: Amendment<'_>,
    ) {
        let queue = Self::begin_filling(queue, batch);
        let trie = reader.trie();
        let base = batch.start;
        vector::vectorize(
            #[inline(always)]
            || {
                queue.fill_in_turn(
                    trie,
                    batch,
                    start,
                    resume,
                    #[inline(always)]
                    |LiveBlock { offset, mask }| match amendment.words {
                        Some(words) => words.word_starts(base + offset, mask),
                        None => mask,
                    },
                    #[inline(always)]
                    |offset| {
                        let bytes = &bytes[base + offset..][..VERDICT_REACH];
                        amendment.apply(
                            trie,
                            base + offset,
                            reader.verify(bytes, 0, Question::Longest),
                        )
                    },
                );
            },
        );
    }
}

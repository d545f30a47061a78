//! Verifies candidates in constant time, where that is enough to decide them.
//!
//! A trie of bytes has two ways to do so: its [shortcuts](super::shortcuts) if it has those, and
//! otherwise [lockstep](super::lockstep). Both read only a fixed number of bytes, which keeps a search
//! linear. A candidate that those do not decide is left to the cursor and its Z-box.

use super::Trie;
use crate::prefilter::MOST_LISTED;
use crate::vector;

/// What is known of a candidate that was not ruled out. The default knows nothing.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdict {
    /// The longest needle that matches there.
    pub(crate) needle: u32,
    pub(crate) offset: u16,
    /// The length of that needle, or 0 if the candidate is undecided.
    pub(crate) len: u16,
}

pub(crate) type Verdicts = [Verdict; MOST_LISTED];

/// How a list of candidates came out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    /// The candidates that were not ruled out.
    pub(crate) verdicts: usize,
    /// The steps down the trie, for all candidates together.
    pub(crate) steps: usize,
}

impl Tally {
    /// Appends `verdict` if it `is_kept`. It is written either way, which takes no branch.
    #[inline(always)] // Part of a loop over candidates.
    pub(super) fn keep_if(&mut self, is_kept: bool, verdict: Verdict, verdicts: &mut Verdicts) {
        verdicts[self.verdicts % MOST_LISTED] = verdict;
        self.verdicts += usize::from(is_kept);
    }
}

/// The caller of these must pass a trie of bytes. If it `FOLDS`, A-Z in the text count as a-z.
impl Trie {
    /// Returns the verdict on the start of `text`, or `None` if no needle matches there. The text must
    /// not be empty. A verdict also holds for a text that goes on after this one.
    #[inline(always)] // Part of the inner loop of a set.
    pub(crate) fn verify<const FOLDS: bool>(&self, text: &[u8]) -> Option<Verdict> {
        match &self.shortcuts {
            Some(shortcuts) => shortcuts.verify::<FOLDS>(text),
            None => Some(Verdict::default()),
        }
    }

    /// Writes a verdict for each of `offsets` at which a needle may match, in order. The text must go on
    /// for 64 bytes after each offset.
    #[inline]
    pub(crate) fn verify_all<const FOLDS: bool>(
        &self,
        text: &[u8],
        offsets: &[u16],
        verdicts: &mut Verdicts,
    ) -> Tally {
        let mut tally = Tally::default();
        vector::vectorize(
            #[inline(always)]
            || {
                tally = match &self.shortcuts {
                    Some(shortcuts) => shortcuts.verify_all::<FOLDS>(text, offsets, verdicts),
                    None => self.verify_in_lockstep::<FOLDS>(text, offsets, verdicts),
                };
            },
        );
        tally
    }
}

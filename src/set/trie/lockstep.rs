//! Verifies many candidates at once, by taking them down the trie in lockstep.
//!
//! One path at a time is slow for two reasons. The branch that ends it is mispredicted, and each step
//! waits for the load of the step before. Here a pass takes one step for every path that goes on, and
//! no branch depends on the text. So the steps of different paths overlap, and so do their cache misses.
//!
//! ```text
//! needles  he, hers, it      candidates  hers  hot  item
//! pass 1   the paths go on               h     h    i       i is a leaf
//! pass 2                                 he
//! pass 3                                 her                r is a leaf
//! then each is compared with its edge    hers  none it
//! ```
//!
//! A path is read only up to a fixed depth, which keeps the search linear. If that does not decide
//! it, the candidate is left to the cursor and its Z-box.

use core::hint::select_unpredictable;

use super::follow::{fold, fold_word};
use super::{EDGE, NONE, Trie};
use crate::instrument;
use crate::prefilter::MOST_LISTED;
use crate::vector::{self, WORD, word_at};

/// The most nodes that a path is followed through, and the most bytes of an edge that are compared.
const MOST_STEPS: usize = 20;
pub(super) const MOST_COMPARED: usize = 2 * WORD;

/// What is known of a candidate that was not ruled out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdict {
    /// The longest needle that matches there.
    pub(crate) needle: u32,
    pub(crate) offset: u16,
    /// The length of that needle, or 0 if the candidate is yet to be verified.
    pub(crate) len: u16,
}

/// How a list of candidates came out.
#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) verdicts: usize,
    pub(crate) undecided: usize,
    /// The lookups in the trie, for all candidates together.
    pub(crate) steps: usize,
}

/// A path that is being followed.
#[derive(Clone, Copy, Default)]
struct Walker {
    node: u32,
    /// The offset in the text of the next byte.
    end: u16,
    /// The place of its candidate in the list.
    place: u16,
}

impl Trie {
    /// Writes a verdict for each of `offsets` at which a needle may match, in order. The caller must
    /// pass a trie of bytes, and a text that goes on for 64 bytes after each offset. If it `FOLDS`, A-Z
    /// in the text count as a-z.
    #[inline]
    pub(crate) fn verify_all<const FOLDS: bool>(
        &self,
        text: &[u8],
        offsets: &[u16],
        verdicts: &mut [Verdict; MOST_LISTED],
    ) -> Tally {
        if let Some(needle_of_byte) = &self.needle_of_byte {
            return name_bytes::<FOLDS>(needle_of_byte, text, offsets, verdicts);
        }
        let mut tally = Tally::default();
        vector::vectorize(
            #[inline(always)]
            || {
                let mut stopped: [Walker; MOST_LISTED] = [Walker::default(); MOST_LISTED];
                let steps: usize = self.follow_all::<FOLDS>(text, offsets, &mut stopped);
                tally =
                    Tally { steps, ..self.judge_all::<FOLDS>(text, offsets, &stopped, verdicts) };
            },
        );
        tally
    }

    /// Writes where the path of each candidate stops, and returns the number of steps.
    #[inline(always)] // So that the caller's instruction set applies.
    fn follow_all<const FOLDS: bool>(
        &self,
        text: &[u8],
        offsets: &[u16],
        stopped: &mut [Walker; MOST_LISTED],
    ) -> usize {
        let nodes = &self.nodes[..];
        let mut walkers: [Walker; MOST_LISTED] = [Walker::default(); MOST_LISTED];
        for ((walker, &end), place) in walkers.iter_mut().zip(offsets).zip(0..) {
            *walker = Walker { node: 0, end, place };
        }
        let (mut walking, mut steps): (usize, usize) = (offsets.len().min(MOST_LISTED), 0);
        for _ in 0..=MOST_STEPS {
            let mut going_on: usize = 0;
            for index in 0..walking {
                let walker: Walker = walkers[index % MOST_LISTED];
                stopped[usize::from(walker.place) % MOST_LISTED] = walker;
                let byte: u8 = fold::<FOLDS>(text[usize::from(walker.end)]);
                let child: u32 = nodes[walker.node as usize].children.wrapping_add(byte.into());
                // The root is no node's child, so it stands in for an index that is out of range.
                let child: u32 = select_unpredictable((child as usize) < nodes.len(), child, 0);
                walkers[going_on % MOST_LISTED] =
                    Walker { node: child, end: walker.end + 1, ..walker };
                going_on += usize::from(nodes[child as usize].check == walker.node);
            }
            steps += core::mem::replace(&mut walking, going_on);
            if walking == 0 {
                break;
            }
        }
        instrument::work(steps);
        steps
    }

    /// Compares the text after each stopped path with the representative of its node.
    #[inline(always)] // So that the caller's instruction set applies.
    fn judge_all<const FOLDS: bool>(
        &self,
        text: &[u8],
        offsets: &[u16],
        stopped: &[Walker; MOST_LISTED],
        verdicts: &mut [Verdict; MOST_LISTED],
    ) -> Tally {
        let (mut tally, members) = (Tally::default(), &self.members[..]);
        for (&offset, walker) in offsets.iter().zip(stopped) {
            let (node, depth) =
                (&self.nodes[walker.node as usize], usize::from(walker.end - offset));
            let member = &members[node.representative as usize];
            let agreed: usize = agreement::<FOLDS>(
                &text[usize::from(walker.end)..][..MOST_COMPARED],
                &self.bytes[member.bytes as usize + depth..][..MOST_COMPARED],
            );
            // The representative is the shortest needle through the node. If it does not match, the
            // longest match is the longest of its prefixes that is a needle.
            let needle: u32 = select_unpredictable(
                depth + agreed >= member.len,
                node.representative,
                member.shorter,
            );
            let len: usize = members[(needle as usize).min(members.len() - 1)].len;

            let edge_len: usize = node.extent.saturating_sub(EDGE + depth as u32) as usize;
            let may_go_on: bool = (agreed == MOST_COMPARED) & (edge_len > MOST_COMPARED)
                | (agreed >= edge_len) & (edge_len > 0) & (node.children != NONE);
            let is_undecided: bool = may_go_on | (depth == MOST_STEPS);

            let len: u16 = select_unpredictable(is_undecided, 0, len as u16);
            verdicts[tally.verdicts % MOST_LISTED] = Verdict { needle, offset, len };
            tally.verdicts += usize::from(is_undecided | (needle != NONE));
            tally.undecided += usize::from(is_undecided);
        }
        tally
    }
}

/// Returns how many of the first [`MOST_COMPARED`] bytes of `text` equal those of `needle`.
#[inline(always)] // Part of `judge_all`.
fn agreement<const FOLDS: bool>(text: &[u8], needle: &[u8]) -> usize {
    let difference =
        |at: usize| u128::from(fold_word::<FOLDS>(word_at(text, at)) ^ word_at(needle, at));
    (difference(0) | difference(WORD) << u64::BITS).trailing_zeros() as usize / 8
}

/// Does the job of [`Trie::verify_all`] where every needle is one byte, so that one lookup decides.
#[inline]
fn name_bytes<const FOLDS: bool>(
    needle_of_byte: &[u32; 256],
    text: &[u8],
    offsets: &[u16],
    verdicts: &mut [Verdict; MOST_LISTED],
) -> Tally {
    let mut count: usize = 0;
    for &offset in offsets {
        let needle: u32 = needle_of_byte[usize::from(fold::<FOLDS>(text[usize::from(offset)]))];
        verdicts[count % MOST_LISTED] = Verdict { needle, offset, len: 1 };
        count += usize::from(needle != NONE);
    }
    instrument::work(offsets.len());
    Tally { verdicts: count, undecided: 0, steps: 0 }
}

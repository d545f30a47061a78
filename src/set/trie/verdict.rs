//! Verifies a candidate in a trie of bytes in constant time, where that is enough to decide it.
//!
//! A fixed number of bytes is read, so a search stays linear whatever the text. A candidate that those
//! bytes do not decide is left to the cursor and its [Z-box](super::z_box). Few are, as most needles
//! soon part from the others, and most then have few bytes left.

use core::hint::select_unpredictable;

use super::follow::{MOST_COMPARED, fold, fold_word};
use super::{EDGE, LEAF, Node, Trie};
use crate::instrument;
use crate::vector::{WORD, word_at};

/// A path that goes on for this many nodes is left undecided.
const MOST_STEPS: usize = 24;

/// The bytes from a start on that a verdict may depend on.
pub(crate) const VERDICT_REACH: usize = MOST_STEPS + MOST_COMPARED;

/// What is known of a candidate.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    /// If this is false, no needle matches there, and the other fields hold anything.
    pub(crate) may_match: bool,
    /// The longest needle that matches there.
    pub(crate) needle: u32,
    /// The length of that needle, or 0 if the candidate is undecided.
    pub(crate) len: u16,
}

impl Verdict {
    pub(crate) const UNDECIDED: Self = Self { may_match: true, needle: 0, len: 0 };
}

/// The caller of these must pass a trie of bytes. If it `FOLDS`, A-Z in the text count as a-z. They are
/// part of the inner loop of a set, and so `#[inline(always)]`.
impl Trie {
    /// Returns the verdict on the start of `text`, which must not be empty. It also holds for any text
    /// that goes on after this one.
    #[inline(always)]
    pub(crate) fn verify<const FOLDS: bool>(&self, text: &[u8]) -> Verdict {
        match (&self.shortcuts, text.first_chunk()) {
            (Some(shortcuts), _) => shortcuts.verify::<FOLDS>(text),
            (None, Some(text)) => self.verify_by_nodes::<FOLDS>(text),
            (None, None) => Verdict::UNDECIDED,
        }
    }

    /// Follows the text as far as nodes go, and compares the rest with the edge that it has come to.
    #[inline(always)]
    pub(crate) fn verify_by_nodes<const FOLDS: bool>(&self, text: &[u8; VERDICT_REACH]) -> Verdict {
        let (mut index, mut node, mut depth): (u32, &Node, usize) = (0, &self.nodes[0], 0);
        // The longest needle that ends above `node`.
        let mut shorter_len: u32 = 0;
        while let Some(child) = self.child_by_byte(index, node, fold::<FOLDS>(text[depth])) {
            shorter_len = node.extent;
            (index, node) = child;
            depth += 1;
            if depth == MOST_STEPS {
                instrument::work(depth);
                return Verdict::UNDECIDED;
            }
        }
        instrument::work(depth + 1);
        let len: u32 = if node.extent < EDGE {
            node.extent
        } else if node.children >= LEAF {
            let edge: usize = (node.children - LEAF) as usize + depth;
            let agreed: usize =
                agreement::<FOLDS>(&text[depth..], &self.bytes[edge..edge + MOST_COMPARED]);
            let leaf_len: u32 = node.extent - EDGE;
            if (agreed == MOST_COMPARED) & (depth + agreed < leaf_len as usize) {
                return Verdict::UNDECIDED;
            }
            select_unpredictable(depth + agreed >= leaf_len as usize, leaf_len, shorter_len)
        } else {
            return Verdict::UNDECIDED;
        };
        // The representative is the shortest needle through the node, so any other match is its prefix.
        let member = &self.members[node.representative as usize];
        let needle: u32 =
            select_unpredictable(len as usize == member.len, node.representative, member.shorter);
        Verdict { may_match: len > 0, needle, len: len as u16 }
    }
}

/// Returns how many of the first [`MOST_COMPARED`] bytes of `text` equal those of `edge`.
#[inline(always)] // Part of the inner loop of a set.
fn agreement<const FOLDS: bool>(text: &[u8], edge: &[u8]) -> usize {
    let equal_bits =
        |at: usize| (fold_word::<FOLDS>(word_at(text, at)) ^ word_at(edge, at)).trailing_zeros();
    let (low, high): (u32, u32) = (equal_bits(0), equal_bits(WORD));
    select_unpredictable(low == u64::BITS, low + high, low) as usize / 8
}

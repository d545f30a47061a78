//! Verifies a candidate in a trie of bytes in constant time, where that is enough to decide it.
//!
//! A fixed number of bytes is read, so a search stays linear whatever the text. A candidate that those
//! bytes do not decide is left to the cursor and its [Z-box](super::z_box). Few are, as most needles
//! soon part from the others, and most then have few bytes left.

use core::hint::select_unpredictable;

use super::follow::{MOST_COMPARED, fold, fold_word};
use super::{EDGE, LEAF, Node, Trie};
use crate::instrument;
use crate::vector::{LANES, WORD, word_at};

/// The bytes from a start on that a verdict may depend on.
pub(crate) const VERDICT_REACH: usize = LANES;

/// The depth up to which a path is followed. It leaves room for one more comparison.
const DEEPEST: usize = VERDICT_REACH - MOST_COMPARED;

/// A path that goes more than this past its last match is left undecided too. The next starts would read
/// those bytes again, which the Z-box avoids.
const MOST_WASTED: usize = 16;

/// What is known of a candidate.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    /// If this is false, no needle matches there. The other fields then mean nothing.
    pub(crate) may_match: bool,
    /// The longest needle that matches there.
    pub(crate) needle: u32,
    /// The length of that needle, or 0 if the candidate is undecided.
    pub(crate) len: u16,
}

impl Verdict {
    pub(crate) const UNDECIDED: Self = Self { may_match: true, needle: 0, len: 0 };
}

/// The caller of these must pass a trie of bytes. If it `folds`, A-Z in the text count as a-z. They are
/// part of the inner loop of a set, and so `#[inline(always)]`.
impl Trie {
    /// Returns the verdict on the start of `text`, which must not be empty. It also holds for any text
    /// that goes on after this one.
    #[inline(always)]
    pub(crate) fn verify(&self, folds: bool, text: &[u8]) -> Verdict {
        match (&self.shortcuts, text.first_chunk()) {
            (Some(shortcuts), _) => shortcuts.verify(folds, text),
            (None, Some(text)) => self.verify_by_nodes(folds, text),
            (None, None) => Verdict::UNDECIDED,
        }
    }

    /// Takes the text down the trie, as [`follow_bytes`](Self::follow_bytes) does. But it knows the longest
    /// match from the nodes alone, and need not look for the text's end. Where nothing matches, the
    /// length is 0.
    #[inline(always)]
    pub(crate) fn verify_by_nodes(&self, folds: bool, text: &[u8; VERDICT_REACH]) -> Verdict {
        let (mut index, mut node, mut depth): (u32, &Node, usize) = (0, &self.nodes[0], 0);
        // The longest needle along the path so far, and its length. A node's representative is the
        // shortest needle through it, so if any needle ends at the node, that one does.
        let (mut needle, mut len): (u32, usize) = (0, 0);
        loop {
            if depth > DEEPEST {
                instrument::work(DEEPEST);
                return Verdict::UNDECIDED;
            }
            if node.extent < EDGE {
                len = node.extent as usize;
                needle = select_unpredictable(len == depth, node.representative, needle);
                let Some(child) = self.child_by_byte(index, node, fold(folds, text[depth])) else {
                    break;
                };
                ((index, node), depth) = (child, depth + 1);
                continue;
            }
            let (edge_end, is_leaf) = ((node.extent - EDGE) as usize, node.children >= LEAF);
            let bytes: u32 = if is_leaf {
                node.children - LEAF
            } else {
                self.members[node.representative as usize].bytes
            };
            let agreed: usize =
                agreement(folds, &text[depth..], &self.bytes[bytes as usize + depth..]);
            depth += agreed;
            if (agreed == MOST_COMPARED) & (depth < edge_end) {
                continue;
            }
            if is_leaf || depth < edge_end {
                let whole: (u32, usize) = (node.representative, edge_end);
                (needle, len) = select_unpredictable(depth >= edge_end, whole, (needle, len));
                depth = depth.min(edge_end);
                break;
            }
            (index, depth) = (node.children, edge_end);
            node = &self.nodes[index as usize];
        }
        instrument::work(depth.min(DEEPEST) + 1);
        if depth > len + MOST_WASTED {
            return Verdict::UNDECIDED;
        }
        Verdict { may_match: len > 0, needle, len: len as u16 }
    }
}

/// Returns how many of the first [`MOST_COMPARED`] bytes of `text` equal those of `edge`.
#[inline(always)] // Part of the inner loop of a set.
fn agreement(folds: bool, text: &[u8], edge: &[u8]) -> usize {
    let (text, edge): (&[u8], &[u8]) = (&text[..MOST_COMPARED], &edge[..MOST_COMPARED]);
    let equal_bits =
        |at: usize| (fold_word(folds, word_at(text, at)) ^ word_at(edge, at)).trailing_zeros();
    let (low, high): (u32, u32) = (equal_bits(0), equal_bits(WORD));
    select_unpredictable(low == u64::BITS, low + high, low) as usize / 8
}

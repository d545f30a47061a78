//! Verifies a candidate in a trie of bytes in constant time, where that is enough to decide it.
//!
//! A verdict reads a fixed number of bytes, so a search stays linear whatever the text. A candidate
//! that those bytes do not decide is left to the cursor and its [Z-box](super::z_box). Few
//! candidates are left, as most needles soon part from the others and then have few bytes to go.
//!
//! The functions are `#[inline(always)]`, because they are part of the inner loop of a set.

use core::hint::select_unpredictable;

use super::Trie;
use super::compare::{MAX_COMPARED, equal_bytes_in_two_words, fold};
use super::node::{Node, ROOT};
use crate::instrument;
use crate::vector::{LANES, clipped_words};

/// The number of bytes from a start on that a verdict may depend on.
pub(crate) const VERDICT_REACH: usize = LANES;

/// The maximum depth at which a verdict takes another step. One more comparison from this depth
/// still stays within [`VERDICT_REACH`].
const MAX_DEPTH: usize = VERDICT_REACH - MAX_COMPARED;

/// A path that goes more than this many bytes past its longest match is left undecided too, because
/// the next starts would read those bytes again, which the Z-box avoids. A larger value lets more
/// bytes be read again, and a smaller value leaves more candidates to the slower cursor.
const MAX_WASTED: usize = 16;

/// What a fixed number of bytes say about a candidate.
///
/// | `may_match` | `len` | meaning |
/// | --- | --- | --- |
/// | false | any | no needle matches |
/// | true | 0 | undecided: the path must be followed |
/// | true | more than 0 | `needle` is the longest match |
///
/// The three outcomes are not an enum, so that a loop can compute and store them without a branch.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    /// Whether a needle may match at the candidate. If none can, the other fields mean nothing.
    pub(crate) may_match: bool,
    /// The longest needle that matches, if the candidate is decided.
    pub(crate) needle: u32,
    /// The length of that needle, or 0 if the candidate is undecided.
    pub(crate) len: u16,
}

impl Verdict {
    /// The verdict that leaves a candidate to the cursor.
    pub(crate) const UNDECIDED: Self = Self { may_match: true, needle: 0, len: 0 };

    /// The verdict that rules a candidate out.
    pub(crate) const NO_MATCH: Self = Self { may_match: false, needle: 0, len: 0 };

    #[inline(always)]
    pub(crate) fn is_undecided(self) -> bool {
        // With `&` in place of `&&`, the two tests share one branch.
        self.may_match & (self.len == 0)
    }

    /// Returns the needle that matches, or `None` if the candidate is ruled out or undecided.
    #[inline(always)]
    pub(crate) fn longest(self) -> Option<usize> {
        (self.may_match && self.len > 0).then_some(self.needle as usize)
    }
}

/// What a verdict is to tell about a start.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question {
    /// Which is the longest needle that matches, in a closed text.
    Longest,
    /// The same in an open text. The verdict must hold whatever follows, so it is undecided if the
    /// text ends too soon.
    LongestWhateverFollows,
    /// Whether any needle matches, in a closed text. The verdict may name a needle that is not the
    /// longest.
    Any,
}

/// The longest needle that ends along the part of a path that has been read.
#[derive(Clone, Copy)]
struct LongestMatch {
    /// The needle, which means nothing while `len` is 0.
    needle: u32,
    /// The length of the needle, or 0 if no needle has ended yet.
    len: usize,
}

impl Trie {
    /// Returns the verdict on index `start` of `text`. If `folds` is true, A-Z in the text count as
    /// a-z.
    ///
    /// The trie must be a trie of bytes, and `start` must lie in the text.
    #[inline(always)]
    pub(crate) fn verify(
        &self,
        folds: bool,
        text: &[u8],
        start: usize,
        question: Question,
    ) -> Verdict {
        match &self.shortcuts {
            Some(shortcuts) => shortcuts.verify(folds, text, start, question),
            None => self.verify_by_nodes(folds, text, start, question),
        }
    }

    /// Does the job of [`verify`](Self::verify) by taking the text down the trie. Where no needle
    /// matches, the verdict's `len` is 0.
    ///
    /// Unlike [`follow_bytes`](Self::follow_bytes), this loop learns the longest match from the
    /// nodes alone.
    #[inline(always)]
    pub(crate) fn verify_by_nodes(
        &self,
        folds: bool,
        text: &[u8],
        start: usize,
        question: Question,
    ) -> Verdict {
        let rest = &text[start..];
        let mut index = ROOT;
        let mut node = &self.nodes[ROOT as usize];
        let mut depth = 0;
        let mut longest = LongestMatch { needle: 0, len: 0 };
        loop {
            if depth > MAX_DEPTH {
                instrument::work(MAX_DEPTH);
                return Verdict::UNDECIDED;
            }

            if node.is_fork() {
                longest.len = node.longest_match_len();
                // If any needle ends at the fork, its representative does. The text decides whether
                // that happens, so a branch would often be mispredicted.
                let ends_here = longest.len == depth;
                longest.needle =
                    select_unpredictable(ends_here, node.representative, longest.needle);
                if question == Question::Any && longest.len > 0 {
                    break;
                }
                let Some(&byte) = rest.get(depth) else { break };
                let Some(child) = self.child_by_byte(index, node, fold(folds, byte)) else { break };
                index = child.index;
                node = child.node;
                depth += 1;
                continue;
            }

            // The comparison does not stop at the end of the edge, so `depth` may overshoot it.
            let edge_end = node.edge_end();
            let is_leaf = node.is_leaf();
            let bytes_start = self.representative_start(node) as usize;
            let words = clipped_words(text, start + depth);
            let agreed = equal_bytes_in_two_words(folds, words, &self.bytes[bytes_start + depth..]);
            // Past the end of the text the words hold anything.
            let agreed = agreed.min(rest.len() - depth);
            depth += agreed;
            // With `&` in place of `&&`, the two tests share one branch.
            if (agreed == MAX_COMPARED) & (depth < edge_end) {
                // The edge is longer than one comparison, and agrees so far.
                continue;
            }
            if is_leaf || depth < edge_end {
                // The path ends in this edge. Only the whole of a leaf is a further match.
                let whole_leaf = LongestMatch { needle: node.representative, len: edge_end };
                longest = select_unpredictable(depth >= edge_end, whole_leaf, longest);
                depth = depth.min(edge_end);
                break;
            }
            // The text has the whole of an inner edge.
            index = node.children;
            depth = edge_end;
            node = &self.nodes[index as usize];
        }

        instrument::work(depth.min(MAX_DEPTH) + 1);
        let may_go_on = question == Question::LongestWhateverFollows && depth == rest.len();
        if may_go_on || depth > longest.len + MAX_WASTED {
            return Verdict::UNDECIDED;
        }
        Verdict { may_match: longest.len > 0, needle: longest.needle, len: longest.len as u16 }
    }

    /// Returns `verdict` with its match replaced by `prefix`, a prefix of that match, or by no
    /// match. The bytes past the prefix were then read in vain, so the result is undecided if they
    /// are over [`MAX_WASTED`].
    #[inline(always)]
    pub(crate) fn shorten_verdict(&self, verdict: Verdict, prefix: Option<usize>) -> Verdict {
        let len = prefix.map_or(0, |prefix| self.len_of(prefix));
        if usize::from(verdict.len) > len + MAX_WASTED {
            return Verdict::UNDECIDED;
        }
        Verdict { may_match: prefix.is_some(), needle: prefix.unwrap_or(0) as u32, len: len as u16 }
    }

    /// Returns the index in `bytes` at which the representative of a compressed `edge` starts. A
    /// leaf stores that index itself, which saves loading the member.
    #[inline(always)]
    fn representative_start(&self, edge: &Node) -> u32 {
        if edge.is_leaf() {
            edge.leaf_bytes_start()
        } else {
            self.members[edge.representative as usize].bytes_start
        }
    }
}

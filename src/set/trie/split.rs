//! Builds one node from the needles that reach it, and divides those needles among its children.
//!
//! | the needles that reach the node | the node becomes | new branches |
//! | --- | --- | --- |
//! | are just one | a leaf, whose edge is the rest of that needle | none |
//! | share their next [`EDGE_STEP`](Needles::EDGE_STEP) symbols | an inner edge | one, at its end |
//! | all end there, and so are equal | a leaf with an empty edge | none |
//! | are any others | a fork | one for each next symbol |
//!
//! # Example
//!
//! The needles 0, 1 and 2 are the bytes `he`, `her` and `his`, so `Trie::bytes` starts with
//! `heherhis`. They give this trie, in which each node is shown by its index:
//!
//! ```text
//! [0] --h--> [1] --e--> [2] --r--> [3]
//!             |
//!             +---i---> [6] with the compressed edge "s"
//! ```
//!
//! The nodes are split in the order 0, 1, 6, 2, 3, because the branches wait on a stack.
//!
//! - Node 0 has all three needles. They share `h`, but an inner edge of bytes is a whole number of
//!   words. So the node is a fork with one child.
//! - Node 1 sorts the needles by their second byte, into `he`, `her` for `e` and `his` for `i`.
//! - Node 6 has only `his`, so it is a leaf.
//! - Node 2 has `he` and `her`. The needle `he` is *finished*: it ends at the node. It becomes the
//!   `shorter` needle of `her`, which goes on to the only child.
//! - Node 3 has only `her`, so it is a leaf. Nothing is left of the needle for its edge.
//!
//! ```text
//! index  kind  check  children       extent         representative
//! 0      fork  NONE   1 - b'h'       0              0 "he"
//! 1      fork  0      2 - b'e'       0              0 "he"
//! 2      fork  1      3 - b'r'       2              0 "he"
//! 3      leaf  2      LEAF_FLAG + 2  EDGE_FLAG + 3  1 "her"
//! 4, 5   free
//! 6      leaf  1      LEAF_FLAG + 5  EDGE_FLAG + 3  2 "his"
//! ```
//!
//! In a trie of symbols an inner edge may have any length. For the same needles as `char`s, the
//! root is the inner edge `h`, and the node after it is the fork for `e` and `i`.
//!
//! Most steps of [`Trie::split`] are `#[inline(always)]`, because they run for almost every node
//! and are separate functions only for the sake of the reader.

use alloc::vec::Vec;
use core::ops::Range;

use super::Trie;
use super::branch::Branch;
use super::entry::{Entry, sort_entries, take_first_key};
use super::member::Member;
use super::needles::Needles;
use super::node::{NONE, Node};

/// The sort key of a needle that ends at the node, which makes such needles come first.
const FINISHED: u32 = 0;

/// A needle that goes on has the key of its next symbol plus this number as its sort key. No key
/// has more than 31 bits, so the sum cannot overflow.
const KEY_OFFSET: u32 = FINISHED + 1;

impl Trie {
    /// Fills in the node of `branch`, links the needles that end there, and pushes a branch on
    /// `stack` for each node directly below. `order` holds the entries of all needles.
    ///
    /// The caller must then place the new branches. Placing the children of a fork is also what
    /// marks the node as a fork.
    pub(super) fn split<N: Needles>(
        &mut self,
        needles: &N,
        branch: Branch,
        order: &mut [Entry],
        stack: &mut Vec<Branch>,
    ) {
        let Branch { node, depth, group, shorter, .. } = branch;
        let entries: &mut [Entry] = &mut order[group.clone()];
        if let [only] = *entries {
            self.make_leaf(node, only.needle(), depth, shorter);
            return;
        }

        let representative: usize = self.representative_of(entries);
        let edge_end: usize = self.shared_prefix_end(needles, entries, representative, depth);
        self.make_edge(node, representative, edge_end);
        if edge_end > depth {
            // A path that has all of an inner edge is at the next node, so `edge_end` is left out.
            for entry in &*entries {
                self.record_node(entry.needle(), depth..edge_end, node);
            }
            stack.push(Branch { node: NONE, key: NONE, depth: edge_end, group, shorter });
            return;
        }

        self.sort_by_next_symbol(needles, entries, node, depth);
        let finished_count: usize =
            entries.iter().take_while(|entry: &&Entry| entry.sort_key() == FINISHED).count();
        let (finished, unfinished): (&mut [Entry], &mut [Entry]) =
            entries.split_at_mut(finished_count);
        let longest_match: u32 = self.link_finished_needles(finished, shorter);
        let unfinished_start: usize = group.start + finished_count;
        self.group_children(needles, unfinished, unfinished_start, depth, longest_match, stack);
    }

    /// Makes `node`, which only `needle` reaches, a leaf whose edge is the needle from `depth` on.
    /// `shorter` is the longest needle that ends above the node.
    #[inline]
    fn make_leaf(&mut self, node: u32, needle: usize, depth: usize, shorter: u32) {
        let len: usize = self.len_of(needle);
        self.make_edge(node, needle, len);
        let member: &mut Member = &mut self.members[needle];
        member.shorter = shorter;
        member.next = shorter;
        // No node follows a leaf, so the path of the whole needle is still at the leaf.
        self.record_node(needle, depth..len + 1, node);
    }

    /// Makes the node at `index` a compressed edge along `representative`, up to the depth
    /// `edge_end`. The node is a leaf unless nodes are placed below it.
    #[inline(always)]
    fn make_edge(&mut self, index: u32, representative: usize, edge_end: usize) {
        let node: &mut Node = &mut self.nodes[index as usize];
        node.representative = representative as u32;
        node.set_edge_end(edge_end);
    }

    /// Returns the shortest needle of `entries`, and the first listed of that length.
    #[inline(always)]
    fn representative_of(&self, entries: &[Entry]) -> usize {
        debug_assert!(!entries.is_empty(), "some needle reaches every node");
        // Pairs compare by their first part, and then by their second.
        let (_len, representative): (usize, usize) = entries
            .iter()
            .map(|entry: &Entry| (self.len_of(entry.needle()), entry.needle()))
            .fold((usize::MAX, 0), Ord::min);
        representative
    }

    /// Returns the depth up to which all of `entries` agree, going from `depth` in whole steps of
    /// [`Needles::EDGE_STEP`]. `representative` must be the shortest of their needles.
    #[inline(always)]
    fn shared_prefix_end<N: Needles>(
        &self,
        needles: &N,
        entries: &[Entry],
        representative: usize,
        depth: usize,
    ) -> usize {
        let shortest_len: usize = self.len_of(representative);
        let mut end: usize = depth;
        while end + N::EDGE_STEP <= shortest_len {
            let agrees = |entry: &Entry| needles.agree(self, [entry.needle(), representative], end);
            if !entries.iter().all(agrees) {
                break;
            }
            end += N::EDGE_STEP;
        }
        end
    }

    /// Sorts `entries` by the key of their symbol at `depth`, with the finished needles first. The
    /// same pass over the needles records that their paths are at `node` at that depth.
    #[inline(always)]
    fn sort_by_next_symbol(
        &mut self,
        needles: &impl Needles,
        entries: &mut [Entry],
        node: u32,
        depth: usize,
    ) {
        for entry in &mut *entries {
            let needle: usize = entry.needle();
            self.record_node(needle, depth..depth + 1, node);
            let sort_key: u32 = if self.len_of(needle) > depth {
                needles.key(self, needle, depth) + KEY_OFFSET
            } else {
                FINISHED
            };
            *entry = Entry::new(sort_key, needle);
        }
        sort_entries(entries);
    }

    /// Sets the links of the `finished` needles, which end at one node and so are equal. They must
    /// be in the order of the list. `shorter` is the longest needle that ends above the node.
    ///
    /// Returns the longest needle that ends at the node or above it: the first of `finished`, or
    /// else `shorter`.
    #[inline(always)]
    fn link_finished_needles(&mut self, finished: &[Entry], shorter: u32) -> u32 {
        let mut next: u32 = shorter;
        for entry in finished.iter().rev() {
            let member: &mut Member = &mut self.members[entry.needle()];
            member.shorter = shorter;
            member.next = next;
            next = entry.needle() as u32;
        }
        next
    }

    /// Pushes a branch on `stack` for each distinct symbol that the `unfinished` needles have at
    /// `depth`, in the order of the symbols' keys. `shorter` is the longest needle that ends above
    /// those children.
    ///
    /// The entries must be sorted, and must begin at index `unfinished_start` of all the entries.
    #[inline(always)]
    fn group_children(
        &self,
        needles: &impl Needles,
        mut unfinished: &mut [Entry],
        unfinished_start: usize,
        depth: usize,
        shorter: u32,
        stack: &mut Vec<Branch>,
    ) {
        let mut group_start: usize = unfinished_start;
        while let Some(same_key) = take_first_key(&mut unfinished) {
            let key: u32 = same_key[0].sort_key() - KEY_OFFSET;
            self.group_by_symbol(needles, depth, same_key, |count: usize| {
                let group: Range<usize> = group_start..group_start + count;
                stack.push(Branch { node: NONE, key, depth: depth + 1, group, shorter });
                group_start += count;
            });
        }
    }
}

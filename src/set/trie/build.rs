//! Builds a trie from a list of needles, in three steps.
//!
//! 1. Each needle gets a [`Member`]. A trie of bytes also copies the needles, and may get
//!    [shortcuts](super::shortcuts).
//! 2. The nodes grow from the root down. A stack holds a [`Branch`] for each node that is yet to be
//!    split. [Splitting](super::split) a node decides its kind, and pushes a branch for each child.
//!    Those children are then given their places in the array of nodes.
//! 3. Each needle is searched in the finished trie, to [find the overlaps](super::find_overlaps)
//!    that the Z-box needs.
//!
//! Zero-sized symbols need only the members and a single node. See [`Trie::of_lengths`].

use alloc::vec::Vec;

use super::Trie;
use super::branch::Branch;
use super::compare::MAX_COMPARED;
use super::double_array::TakenNodes;
use super::entry::Entry;
use super::member::Member;
use super::needles::{ByteNeedles, Needles, SymbolNeedles};
use super::node::{NONE, Node, ROOT};
use super::overlaps::Overlap;
use crate::set::limit::within_limit;
use crate::symbol::Equivalence;
use crate::vector::WORD;

/// [`Trie::max_reread`] for bytes. A larger value lets each start read more text again. A smaller
/// value needs more records in the table of overlaps, and more lookups. [`ByteNeedles`] relies on
/// the value being at least one word.
const MAX_REREAD_BYTES: usize = WORD;

/// [`Trie::max_reread`] for other symbols, which trades off the same costs.
const MAX_REREAD_SYMBOLS: usize = 2;

/// The nodes that are reserved for each needle. With too few, the array is copied as it grows. With
/// too many, memory is wasted.
const RESERVED_NODES_PER_NEEDLE: usize = 2;

/// The further nodes that are reserved for a trie of bytes. Even a small double array has gaps, as
/// two children lie as far apart as their bytes do.
const SPARE_NODES_FOR_BYTES: usize = 128;

/// The further nodes that are reserved for a trie of symbols.
const SPARE_NODES_FOR_SYMBOLS: usize = 16;

/// The branches for which the stack has room before it must grow.
const RESERVED_BRANCHES: usize = 16;

/// An array with room for more nodes than this gives its unused memory back after the build. A
/// larger value wastes more memory, and a smaller value makes more small sets reallocate.
const MAX_UNSHRUNK_NODES: usize = 1024;

impl Trie {
    /// Builds a trie of bytes. If `folds` is true, the trie stores A-Z as a-z.
    pub(crate) fn of_bytes<'n>(
        needles: impl Iterator<Item = &'n [u8]> + Clone,
        folds: bool,
    ) -> Self {
        let mut trie: Self = Self::with_members(needles.clone().map(<[u8]>::len), MAX_REREAD_BYTES);
        trie.bytes.reserve_exact(trie.total_len() + MAX_COMPARED);
        needles.for_each(|needle: &[u8]| trie.bytes.extend_from_slice(needle));
        trie.bytes.extend_from_slice(&[0; MAX_COMPARED]);
        if folds {
            trie.bytes.make_ascii_lowercase();
        }
        trie.shortcuts = trie.build_shortcuts();
        let copies: ByteNeedles = ByteNeedles::of(&trie);
        trie.with_nodes(&copies)
    }

    /// Builds a trie of symbols, which works for any type of symbol and any relation.
    pub(crate) fn of_symbols<T, E: Equivalence<T>>(needles: &SymbolNeedles<'_, T, E>) -> Self {
        // The test is a constant, so that only one of the two ways is compiled for a type.
        if const { size_of::<T>() == 0 } {
            Self::of_lengths(needles.lens())
        } else {
            Self::with_members(needles.lens(), MAX_REREAD_SYMBOLS).with_nodes(needles)
        }
    }

    /// Builds a trie of zero-sized symbols from the lengths of the needles alone.
    ///
    /// A zero-sized type has one value, so each needle is a prefix of every longer needle. Its
    /// slices can also be too long to step through. The trie is therefore a single leaf, which
    /// differs from other leaves in two ways. Its representative is the longest needle, from which
    /// the members' links lead to all others. And it does not store the depth at its end.
    fn of_lengths(lens: impl Iterator<Item = usize>) -> Self {
        // Any path takes constant time, so the Z-box is never used, and there are no overlaps.
        let mut trie: Self = Self { max_reread: usize::MAX, ..Self::default() };
        lens.for_each(|len: usize| trie.add_member(len, 0, 0));

        // Each needle links to the needle before it in this order. The sort is stable, so starting
        // from the reversed list makes equal needles link from the first listed to the last.
        let mut order: Vec<u32> = (0..within_limit(trie.count())).rev().collect();
        order.retain(|&needle: &u32| trie.len_of(needle as usize) > 0);
        order.sort_by_key(|&needle: &u32| trie.len_of(needle as usize));

        let mut shorter: u32 = NONE;
        let mut previous: u32 = NONE;
        let mut previous_len: usize = 0;
        for needle in order {
            let member: &mut Member = &mut trie.members[needle as usize];
            if member.len > previous_len {
                shorter = previous;
            }
            member.shorter = shorter;
            member.next = previous;
            previous = needle;
            previous_len = member.len;
        }
        trie.nodes.push(Node { representative: previous, ..Node::FREE });
        trie
    }

    /// Returns a trie that has a member for each of `lens` and room for their overlaps, but no
    /// nodes. Panics if the needles have more symbols in all than a set may have.
    fn with_members(lens: impl Iterator<Item = usize>, max_reread: usize) -> Self {
        let mut trie: Self = Self { max_reread, ..Self::default() };
        trie.members.reserve_exact(lens.size_hint().0);
        let mut total_len: usize = 0;
        let mut total_overlaps: usize = 0;
        for len in lens {
            trie.add_member(len, total_len as u32, total_overlaps as u32);
            total_len = within_limit(total_len.saturating_add(len)) as usize;
            total_overlaps += len.saturating_sub(max_reread);
        }
        trie.overlaps.resize(total_overlaps, Overlap::UNRECORDED);
        trie
    }

    /// Adds the member for the next needle, with no links, and updates the extreme lengths.
    #[inline]
    fn add_member(&mut self, len: usize, bytes_start: u32, overlaps_start: u32) {
        self.members.push(Member { len, bytes_start, overlaps_start, shorter: NONE, next: NONE });
        self.longest = self.longest.max(len);
        if len > 0 && (len < self.shortest || self.shortest == 0) {
            self.shortest = len;
        }
    }

    /// Returns the sum of the needles' lengths, which is the end of the last needle in `bytes`.
    #[inline]
    fn total_len(&self) -> usize {
        self.members.last().map_or(0, |last: &Member| last.bytes_start as usize + last.len)
    }

    /// Completes a trie that has its members, by adding the nodes and finding the overlaps.
    fn with_nodes(mut self, needles: &impl Needles) -> Self {
        let count: usize = within_limit(self.count()) as usize;
        let mut order: Vec<Entry> = (0..count).map(|needle: usize| Entry::new(0, needle)).collect();
        order.retain(|entry: &Entry| self.len_of(entry.needle()) > 0);
        if !order.is_empty() {
            self.grow(needles, &mut order);
            self.find_overlaps(needles, order.iter().map(|entry: &Entry| entry.needle()));
        }
        self
    }

    /// Creates all the nodes for the needles in `order`, which must not be empty. Afterwards, the
    /// needles that pass through any one node are neighbours in `order`.
    fn grow<N: Needles>(&mut self, needles: &N, order: &mut [Entry]) {
        let spare_nodes: usize =
            if N::ARE_BYTES { SPARE_NODES_FOR_BYTES } else { SPARE_NODES_FOR_SYMBOLS };
        let expected_nodes: usize = spare_nodes + RESERVED_NODES_PER_NEEDLE * order.len();
        let mut taken: TakenNodes = TakenNodes::new(expected_nodes);
        let mut stack: Vec<Branch> = Vec::with_capacity(RESERVED_BRANCHES);
        self.nodes.reserve_exact(expected_nodes);

        self.nodes.push(Node::FREE);
        stack.push(Branch { node: ROOT, key: 0, depth: 0, group: 0..order.len(), shorter: NONE });
        while let Some(branch) = stack.pop() {
            let parent: u32 = branch.node;
            let first_child: usize = stack.len();
            self.split(needles, branch, order, &mut stack);
            match &mut stack[first_child..] {
                // The parent is a leaf.
                [] if N::ARE_BYTES => self.link_leaf_to_bytes(parent),
                [] => {}
                // The parent is an inner edge.
                [next] if next.follows_edge() => self.place_after_edge(parent, next, &mut taken),
                // The parent is a fork.
                children if N::ARE_BYTES => {
                    self.place_in_double_array(parent, children, &mut taken);
                }
                children => self.place_in_table(parent, children, N::have_values()),
            }
        }

        if self.nodes.capacity() > MAX_UNSHRUNK_NODES {
            self.nodes.shrink_to_fit();
        }
    }

    /// Stores in a leaf of a trie of bytes where its representative starts, so that a verdict finds
    /// the bytes of the leaf's edge without loading a member.
    #[inline]
    fn link_leaf_to_bytes(&mut self, leaf: u32) {
        let node: &mut Node = &mut self.nodes[leaf as usize];
        node.set_leaf_bytes_start(self.members[node.representative as usize].bytes_start);
    }

    /// Places `next`, the node after the inner edge `parent`, at the end of the array. Any place
    /// would do, since the edge stores the node's index and no lookup has to find the node.
    #[inline]
    fn place_after_edge(&mut self, parent: u32, next: &mut Branch, taken: &mut TakenNodes) {
        next.node = within_limit(self.nodes.len());
        taken.take(self.nodes.len());
        self.nodes.push(Node::FREE);
        self.nodes[parent as usize].children = next.node;
    }
}

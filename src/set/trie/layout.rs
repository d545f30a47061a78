//! Where the children of a node lie.
//!
//! For bytes, the child is at `children + byte`, and its `check` is its parent. The children of
//! different nodes interleave. This is the double array of J. Aoe, *An Efficient Digital Search
//! Algorithm by Using a Double-Array Structure*.
//!
//! For other symbols a node has a small hash table, in which `check` is a symbol's digest and
//! rises. Symbols that have only `==` all have the digest 0, so their children are tried in turn.

use alloc::vec::Vec;
use core::ops::Range;

use super::{NONE, Node, STRETCH, Trie};
use crate::symbol::DIGEST_BITS;

pub(super) const FREE: Node = Node { check: NONE, children: NONE, extent: STRETCH, owner: NONE };

/// The search for room looks at this many words of the map, so it takes constant time.
const OPEN_WORDS: usize = 8;

/// For the needles of a set, their symbols in all, and its nodes. Indices then fit in 32 bits.
const LIMIT: usize = (1 << 31) - 1;

#[inline]
pub(super) fn within_limit(count: usize) -> u32 {
    assert!(count <= LIMIT, "a set is limited to 2^31 - 1 needles, symbols and trie nodes");
    count as u32
}

/// A node whose needles are yet to be sorted.
pub(super) struct Branch {
    pub(super) node: u32,
    pub(super) key: u32,
    pub(super) depth: usize,
    /// Where its needles are in the order.
    pub(super) group: Range<usize>,
    /// The longest needle that ends above it.
    pub(super) shorter: u32,
}

/// Which nodes of a double array are taken.
#[derive(Default)]
pub(super) struct Room {
    taken: Vec<u64>,
    first_open: usize,
}

impl Room {
    /// Bit `i` is for node `from + i`.
    #[inline]
    fn taken_from(&self, from: usize) -> u64 {
        let word = |index: usize| self.taken.get(index).copied().unwrap_or(0);
        word(from / 64) >> (from % 64) | word(from / 64 + 1) << 1 << (63 - from % 64)
    }

    #[inline]
    pub(super) fn take(&mut self, node: usize) {
        while self.taken.len() <= node / 64 {
            self.taken.push(0);
        }
        self.taken[node / 64] |= 1 << (node % 64);
    }

    /// A node for the first of `children` that leaves a free one for each of the others.
    #[inline]
    fn find(&mut self, children: &[Branch]) -> usize {
        self.first_open = self.first_open.max(self.taken.len().saturating_sub(OPEN_WORDS));
        while self.taken.get(self.first_open) == Some(&u64::MAX) {
            self.first_open += 1;
        }
        let mut from = 64 * self.first_open;
        loop {
            let taken =
                |child: &Branch| self.taken_from(from + (child.key - children[0].key) as usize);
            match children.iter().fold(0, |all, child| all | taken(child)) {
                u64::MAX => from += 64,
                taken => return from + taken.trailing_ones() as usize,
            }
        }
    }
}

#[inline]
fn slot(digest: u32, slots: u32) -> usize {
    ((u64::from(digest) * u64::from(slots)) >> DIGEST_BITS) as usize
}

impl Trie {
    /// Gives nodes to `children`, whose keys are rising bytes.
    #[inline]
    pub(super) fn interleave(&mut self, parent: u32, children: &mut [Branch], room: &mut Room) {
        let (first, least) = (room.find(children), children[0].key);
        let end = within_limit(first + (children[children.len() - 1].key - least) as usize + 1);
        if self.nodes.len() < end as usize {
            self.nodes.resize(end as usize, FREE);
        }
        let base = (first as u32).wrapping_sub(least);
        for child in children {
            child.node = base.wrapping_add(child.key);
            self.nodes[child.node as usize].check = parent;
            room.take(child.node as usize);
        }
        let parent = &mut self.nodes[parent as usize];
        (parent.children, parent.extent) = (base, 256);
    }

    /// Gives a node to the end of a stretch. No lookup comes to it.
    #[inline]
    pub(super) fn append(&mut self, parent: u32, end: &mut Branch, room: &mut Room) {
        end.node = within_limit(self.nodes.len());
        room.take(self.nodes.len());
        self.nodes.push(FREE);
        self.nodes[parent as usize].children = end.node;
    }

    /// Gives nodes to `children`, whose keys are rising digests.
    #[inline]
    pub(super) fn tabulate(&mut self, parent: u32, children: &mut [Branch]) {
        let (base, slots) = (self.nodes.len(), within_limit(2 * children.len() - 1));
        for child in children {
            self.nodes.resize(self.nodes.len().max(base + slot(child.key, slots)), FREE);
            child.node = within_limit(self.nodes.len());
            self.nodes.push(Node { check: child.key, ..FREE });
        }
        // A free node ends each lookup.
        self.nodes.resize(self.nodes.len().max(base + slots as usize) + 1, FREE);
        let parent = &mut self.nodes[parent as usize];
        (parent.children, parent.extent) = (base as u32, slots);
    }

    /// The child of `node`, which is `nodes[index]`, for `byte`.
    #[inline(always)] // The whole of a step.
    pub(super) fn child_by_byte(&self, index: u32, node: &Node, byte: u8) -> Option<(u32, &Node)> {
        let child = node.children.wrapping_add(byte.into());
        Some(child).zip(self.nodes.get(child as usize).filter(|child| child.check == index))
    }

    /// The child of `node` that has `digest`, and whose owner passes `is_same`.
    #[inline]
    pub(super) fn child_by_digest(
        &self,
        node: &Node,
        digest: u32,
        is_same: impl Fn(usize) -> bool,
    ) -> Option<u32> {
        let mut index = node.children as usize + slot(digest, node.extent);
        // Most lookups are settled by this step, which takes no branch.
        index += usize::from(self.nodes[index].check < digest);
        while self.nodes[index].check <= digest {
            if self.nodes[index].check == digest && is_same(self.nodes[index].owner as usize) {
                return Some(index as u32);
            }
            index += 1;
        }
        None
    }
}

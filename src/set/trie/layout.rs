//! Where the children of a node lie.
//!
//! For bytes, the child is at `children + byte`, and its `check` is its parent. The children of
//! different nodes interleave. This is the double array of J. Aoe, *An Efficient Digital Search
//! Algorithm by Using a Double-Array Structure*.
//!
//! For other symbols a node has a hash table of its own, with `2c - 1` slots for `c` children. A
//! child's `check` is the digest of its symbol, and a larger digest never has an earlier slot. Each
//! child lies at its slot or at the first free node after it, so the children are in the order of their
//! digests. Those that share a digest are in the order of their values.
//!
//! Here are four children, with toy digests whose slot is their first digit. A dot is a free node, and
//! one more of those ends the table.
//!
//! ```text
//! slot     0    1    2    3    4    5    6
//! check    .    17   19   19   .    .    64   .
//! ```
//!
//! A lookup steps on from its slot until it meets a free node or a larger digest. Needles that were
//! chosen against the hash can make that row as long as the table. So after a few steps the lookup
//! bisects the rest, and never takes more than O(log c) steps in all.
//!
//! Symbols that have only `==` have no order to bisect by. They all have the digest 0, so their
//! children form one row, and are tried in turn.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::ops::Range;

use super::{EDGE, NONE, Node, Trie};
use crate::instrument;
use crate::set::limit::within_limit;
use crate::symbol::{Equivalence, HASH_BITS, hash_of};

pub(super) const FREE: Node =
    Node { check: NONE, children: NONE, extent: EDGE, representative: NONE };

/// The search for room looks at this many words of the bitmap in [`Room`], so it takes constant time.
const OPEN_WORDS: usize = 8;

/// A lookup bisects once it is more than this many nodes past its slot, and a table is *crowded* if a
/// child lies that far from its own. Stepping that far takes about as long as starting to bisect, and a
/// random child lies further with a chance of about one in a billion.
const MOST_STEPS: usize = 16;

/// A node whose needles are yet to be sorted.
pub(super) struct Branch {
    pub(super) node: u32,
    /// The byte or digest that leads to it, or `NONE` if it follows a compressed edge.
    pub(super) key: u32,
    pub(super) depth: usize,
    /// Where its needles are in the list of entries that the build sorts.
    pub(super) group: Range<usize>,
    /// The longest needle that ends above it.
    pub(super) shorter: u32,
}

/// Which nodes of a double array are taken.
pub(super) struct Room {
    taken: Vec<u64>,
    first_open: usize,
}

impl Room {
    /// Returns room in which only the root is taken, and which need not grow for up to `nodes`.
    #[inline]
    pub(super) fn new(nodes: usize) -> Self {
        let mut room = Self { taken: Vec::with_capacity(nodes.div_ceil(64)), first_open: 0 };
        room.take(0);
        room
    }

    /// Bit `i` is for node `from + i`.
    #[inline]
    fn taken_from(&self, from: usize) -> u64 {
        let word = |index: usize| self.taken.get(index).copied().unwrap_or(0);
        word(from / 64) >> (from % 64) | word(from / 64 + 1) << 1 << (63 - from % 64)
    }

    #[inline]
    fn take(&mut self, node: usize) {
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
    ((u64::from(digest) * u64::from(slots)) >> HASH_BITS) as usize
}

/// The nodes that a crowded table takes. They are enough even if all its children have the last slot.
#[inline]
fn crowded_len(slots: u32) -> usize {
    let children = slots.div_ceil(2);
    slots as usize + children as usize
}

impl Trie {
    /// Gives nodes to `children`, whose keys are rising bytes.
    #[inline]
    pub(super) fn interleave(&mut self, parent: u32, children: &mut [Branch], room: &mut Room) {
        let (first, least) = (room.find(children), children[0].key);
        let end = within_limit(first + (children[children.len() - 1].key - least) as usize + 1);
        self.pad_to(end as usize);
        let longest_match =
            self.members.get(children[0].shorter as usize).map_or(0, |member| member.len);
        let base = (first as u32).wrapping_sub(least);
        for child in children {
            child.node = base.wrapping_add(child.key);
            self.nodes[child.node as usize].check = parent;
            room.take(child.node as usize);
        }
        let parent = &mut self.nodes[parent as usize];
        (parent.children, parent.extent) = (base, longest_match as u32);
    }

    /// Gives a node to the end of a compressed edge. No lookup comes to it.
    #[inline]
    pub(super) fn append(&mut self, parent: u32, end: &mut Branch, room: &mut Room) {
        end.node = within_limit(self.nodes.len());
        room.take(self.nodes.len());
        self.nodes.push(FREE);
        self.nodes[parent as usize].children = end.node;
    }

    /// Gives nodes to `children`, whose keys are rising digests. If their symbols `have_values`, the
    /// children that share a digest must be in the order of those.
    #[inline]
    pub(super) fn tabulate(&mut self, parent: u32, children: &mut [Branch], have_values: bool) {
        let (base, slots) = (self.nodes.len(), within_limit(2 * children.len() - 1));
        let mut is_crowded = false;
        for child in children {
            let home = base + slot(child.key, slots);
            self.pad_to(home);
            is_crowded |= self.nodes.len() - home > MOST_STEPS;
            child.node = within_limit(self.nodes.len());
            self.nodes.push(Node { check: child.key, ..FREE });
        }
        // A free node ends each lookup.
        self.pad_to(base + slots as usize);
        self.nodes.push(FREE);
        // Bisecting must know where the table ends, and the parent has no room to say it.
        if is_crowded && have_values {
            self.pad_to(base + crowded_len(slots));
        }
        let parent = &mut self.nodes[parent as usize];
        (parent.children, parent.extent) = (base as u32, slots);
    }

    /// Adds free nodes until there are `len` nodes or more.
    #[inline]
    fn pad_to(&mut self, len: usize) {
        if self.nodes.len() < len {
            self.nodes.resize(len, FREE);
        }
    }

    /// The child of `node`, which is `nodes[index]`, for `byte`.
    #[inline(always)] // The whole of a step.
    pub(super) fn child_by_byte(&self, index: u32, node: &Node, byte: u8) -> Option<(u32, &Node)> {
        let child = node.children.wrapping_add(byte.into());
        Some(child).zip(self.nodes.get(child as usize).filter(|child| child.check == index))
    }

    /// Returns the child of `node` for `symbol`. Given the representative of a child, `symbol_of` must
    /// return the symbol that leads to that child.
    #[inline]
    pub(super) fn child_by_symbol<'n, T: 'n, E: Equivalence<T>>(
        &self,
        node: &Node,
        symbol: &T,
        relation: &E,
        symbol_of: impl Fn(usize) -> &'n T,
    ) -> Option<u32> {
        let digest = hash_of(relation.value(symbol));
        let home = node.children as usize + slot(digest, node.extent);
        // A child is nearly always at its slot or the next node, so choose between those with no branch.
        let mut index = home + usize::from(self.nodes[home].check < digest);
        while self.nodes[index].check <= digest {
            instrument::work(1);
            let child = &self.nodes[index];
            if child.check == digest
                && relation.same(symbol, symbol_of(child.representative as usize))
            {
                return Some(index as u32);
            }
            // This child's slot is no later than ours. So if it is far from ours, the table is crowded.
            if E::has_values() && index - home > MOST_STEPS {
                let value_of =
                    move |representative: usize| relation.value(symbol_of(representative));
                return self.bisect(node, index + 1, relation.value(symbol), value_of);
            }
            index += 1;
        }
        None
    }

    /// Ends a lookup of `value` that has come to index `from` in the crowded table of `node`. Given the
    /// representative of a child, `value_of` must return the value of that child's symbol.
    ///
    /// The gaps do no harm. A free node compares as too large, and so does each child after it, because
    /// that child's slot is after the gap too.
    #[cold]
    #[inline(never)] // So that an ordinary lookup keeps its registers.
    fn bisect(
        &self,
        node: &Node,
        from: usize,
        value: u128,
        value_of: impl Fn(usize) -> u128,
    ) -> Option<u32> {
        let end = node.children as usize + crowded_len(node.extent);
        debug_assert!(
            self.nodes[end - 1].representative == NONE,
            "a crowded table ends in a free node"
        );
        let digest = hash_of(value);
        let compare = |child: &Node| -> Ordering {
            instrument::work(1);
            child
                .check
                .cmp(&digest)
                .then_with(|| value_of(child.representative as usize).cmp(&value))
        };
        let steps = self.nodes[from..end].binary_search_by(compare).ok()?;
        Some((from + steps) as u32)
    }
}

//! Places and finds the children of a fork in a trie of bytes.
//!
//! A fork's `children` field is its *base*: the child for a byte is at the index `base + byte`, and
//! that child's `check` is the index of the fork. A lookup is thus one addition and one comparison.
//! The children of different forks interleave, so the gaps between one fork's children are not all
//! wasted. This is the double array of J. Aoe, *An Efficient Digital Search Algorithm by Using a
//! Double-Array Structure*.
//!
//! These are the nodes for `he`, `her` and `his`. A dot is a free node.
//!
//! ```text
//! index   0     1    2    3    4    5    6
//! byte    root  h    e    r    .    .    i
//! check         0    1    2    .    .    1
//! ```
//!
//! Node 1 has the base `2 - b'e'`, so its children for `e` and `i` are at 2 and 6. The byte `f`
//! would lead from node 1 to node 3, but the `check` there says that node 3 is a child of node 2.
//! A base may be negative, as here, so all sums with a base wrap around.

use alloc::vec::Vec;

use super::Trie;
use super::branch::Branch;
use super::member::Member;
use super::node::{Node, ROOT};
use crate::set::limit::within_limit;

/// The number of nodes that one word of [`TakenNodes`] stands for.
const NODES_PER_WORD: usize = u64::BITS as usize;

/// The search for a base starts at most this many words before the end of the bitmap, so it takes
/// constant time. A larger value fills more gaps in the array, but makes the build slower.
const MAX_SEARCHED_WORDS: usize = 8;

/// A child that a lookup has found.
pub(super) struct Child<'t> {
    /// The index of the child in `Trie::nodes`.
    pub(super) index: u32,
    /// The node at that index, which spares the caller a second bounds check.
    pub(super) node: &'t Node,
}

/// A bitmap of the nodes that are in use, which lets the build test 64 bases at once.
pub(super) struct TakenNodes {
    /// Bit `i % 64` of word `i / 64` is set if node `i` is in use. All nodes past the end are free.
    words: Vec<u64>,
    /// The word at which the search for a base starts. Earlier words are full, or were given up.
    first_searched: usize,
}

impl TakenNodes {
    /// Returns a bitmap in which only the root is taken, with room for `expected_nodes`.
    #[inline]
    pub(super) fn new(expected_nodes: usize) -> Self {
        let words: Vec<u64> = Vec::with_capacity(expected_nodes.div_ceil(NODES_PER_WORD));
        let mut taken: Self = Self { words, first_searched: 0 };
        taken.take(ROOT as usize);
        taken
    }

    /// Marks `node` as being in use.
    #[inline]
    pub(super) fn take(&mut self, node: usize) {
        while self.words.len() <= node / NODES_PER_WORD {
            self.words.push(0);
        }
        self.words[node / NODES_PER_WORD] |= 1 << (node % NODES_PER_WORD);
    }

    /// Returns a word whose bit `i` is set if node `from + i` is in use.
    #[inline]
    fn bits_from(&self, from: usize) -> u64 {
        let word = |index: usize| self.words.get(index).copied().unwrap_or(0);
        let index: usize = from / NODES_PER_WORD;
        let shift: usize = from % NODES_PER_WORD;
        let low: u64 = word(index) >> shift;
        // This is a shift by `64 - shift`. It takes two steps, as a single shift by 64 overflows.
        let high: u64 = (word(index + 1) << 1) << (NODES_PER_WORD - 1 - shift);
        low | high
    }

    /// Returns a free node for the first of `children`, such that each other child also falls on a
    /// free node. The children's keys must be bytes in rising order.
    #[inline]
    fn find_room(&mut self, children: &[Branch]) -> usize {
        let earliest_word: usize = self.words.len().saturating_sub(MAX_SEARCHED_WORDS);
        self.first_searched = self.first_searched.max(earliest_word);
        while self.words.get(self.first_searched) == Some(&u64::MAX) {
            self.first_searched += 1;
        }
        let mut from: usize = NODES_PER_WORD * self.first_searched;
        loop {
            // Bit `i` is set if, with the first child at `from + i`, some child is on a taken node.
            let blocked: u64 = children.iter().fold(0, |blocked: u64, child: &Branch| {
                let distance: usize = (child.key - children[0].key) as usize;
                blocked | self.bits_from(from + distance)
            });
            if blocked != u64::MAX {
                return from + blocked.trailing_ones() as usize;
            }
            from += NODES_PER_WORD;
        }
    }
}

impl Trie {
    /// Gives a node to each of `children`, and makes `parent` their fork.
    ///
    /// There must be at least one child, and the children's keys must be bytes in rising order.
    #[inline]
    pub(super) fn place_in_double_array(
        &mut self,
        parent: u32,
        children: &mut [Branch],
        taken: &mut TakenNodes,
    ) {
        let first_node: usize = taken.find_room(children);
        let first_byte: u32 = children[0].key;
        let last_byte: u32 = children[children.len() - 1].key;
        let last_node: usize = first_node + (last_byte - first_byte) as usize;
        self.pad_to(within_limit(last_node + 1) as usize);

        // The longest needle above any child ends at the parent or above it. `get` fails on `NONE`.
        let longest_match: Option<&Member> = self.members.get(children[0].shorter as usize);
        let longest_match_len: usize = longest_match.map_or(0, |member: &Member| member.len);

        let base: u32 = (first_node as u32).wrapping_sub(first_byte);
        for child in children {
            child.node = base.wrapping_add(child.key);
            self.nodes[child.node as usize].check = parent;
            taken.take(child.node as usize);
        }
        let fork: &mut Node = &mut self.nodes[parent as usize];
        fork.children = base;
        fork.extent = longest_match_len as u32;
    }

    /// Returns the child for `byte` of `node`, which must be the node at `index`.
    ///
    /// The node need not be a fork. No `check` names a compressed edge, so an edge has no child.
    #[inline(always)] // This lookup is the whole of a step in the inner loop of a set.
    pub(super) fn child_by_byte(&self, index: u32, node: &Node, byte: u8) -> Option<Child<'_>> {
        let child_index: u32 = node.children.wrapping_add(byte.into());
        let child: Option<&Node> =
            self.nodes.get(child_index as usize).filter(|child: &&Node| child.check == index);
        child.map(|child: &Node| Child { index: child_index, node: child })
    }
}

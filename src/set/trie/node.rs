//! A node of the trie, and what its four numbers mean for each kind of node.
//!
//! - A *fork* has a child for each symbol that can come next. Needles may also end at a fork.
//! - An *inner edge* is a compressed edge that several needles share. Another node follows it.
//! - A *leaf* is a compressed edge with which all its needles end. That edge may be empty.
//! - A *free* node is an unused place in the array. See [`Node::FREE`].
//!
//! A node has no field for its kind. Indices and depths are less than 2<sup>31</sup>, so the top
//! bits of `extent` and `children` are spare, and they serve as [`EDGE_FLAG`] and [`LEAF_FLAG`].
//!
//! | kind | trie of | `extent` | `children` |
//! | --- | --- | --- | --- |
//! | fork | bytes | the length of the longest needle that ends at or above it | the base in the [double array](super::double_array) |
//! | fork | symbols | the number of slots in its [table](super::child_table) | the index of the first slot |
//! | inner edge | either | `EDGE_FLAG` + the depth at the edge's end | the index of the next node |
//! | leaf | bytes | `EDGE_FLAG` + the depth at the edge's end | `LEAF_FLAG` + the index of its representative in `Trie::bytes` |
//! | leaf | symbols | `EDGE_FLAG` + the depth at the edge's end | [`NONE`], which has `LEAF_FLAG` set |
//!
//! `EDGE_FLAG` must be tested first. The base of a fork can be negative, and then wraps around to a
//! number that has the bit of `LEAF_FLAG` set too.
//!
//! In a trie of bytes, a fork's `extent` and a leaf's `children` repeat facts from the
//! [members](super::member). A verdict can thus name a match from the nodes alone, which saves a
//! load for each match. [`split`](super::split) shows every field of a small trie.
//!
//! A node's methods are `#[inline(always)]`, because most are part of the inner loop of a set.

use super::Trie;

/// Stands for "no needle" or "no node". No real index is as large.
pub(super) const NONE: u32 = u32::MAX;

/// The index of the root in `Trie::nodes`.
pub(super) const ROOT: u32 = 0;

/// The bit of [`Node::extent`] that marks a compressed edge: an inner edge or a leaf.
const EDGE_FLAG: u32 = 1 << 31;

/// The bit of [`Node::children`] that marks a compressed edge as a leaf.
const LEAF_FLAG: u32 = 1 << 31;

/// A fork, an inner edge, a leaf or a free node. The [module's table](self) says how they differ.
#[derive(Clone, Copy)]
pub(super) struct Node {
    /// Lets a lookup reject the wrong node. In the double array for bytes, this is the parent's
    /// index. Otherwise it is the hash of the symbol that leads here. It is [`NONE`] in a node that
    /// no lookup may find: the root, the node after an inner edge, and a free node.
    pub(super) check: u32,
    /// Says where a path goes on: among the children of a fork, or at the node after an inner edge.
    /// A leaf has [`LEAF_FLAG`] here.
    pub(super) children: u32,
    /// Holds [`EDGE_FLAG`] and the depth at the end of a compressed edge. A fork has no such flag,
    /// and keeps [`longest_match_len`](Self::longest_match_len) or [`slots`](Self::slots) here.
    pub(super) extent: u32,
    /// The shortest needle that passes through the node, and the first listed of that length. If
    /// any needle ends at the node, this needle does. It is [`NONE`] only in a free node.
    pub(super) representative: u32,
}

impl Node {
    /// A node that is not in use. Every node starts as a copy of this value, whose flags are those
    /// of a leaf. So a node remains a leaf unless the build gives it children.
    pub(super) const FREE: Self =
        Self { check: NONE, children: NONE, extent: EDGE_FLAG, representative: NONE };

    /// Returns whether the node is unused. While the trie is being built, a node that has been
    /// placed but not yet split also counts as free.
    #[inline(always)]
    pub(super) fn is_free(&self) -> bool {
        self.representative == NONE
    }

    /// Returns whether the node is a fork, as opposed to a compressed edge.
    #[inline(always)]
    pub(super) fn is_fork(&self) -> bool {
        self.extent < EDGE_FLAG
    }

    /// Returns whether a compressed edge is a leaf. For a fork, the answer means nothing.
    #[inline(always)]
    pub(super) fn is_leaf(&self) -> bool {
        self.children >= LEAF_FLAG
    }

    /// Returns the depth at the end of the node's compressed edge. The node must not be a fork.
    #[inline(always)]
    pub(super) fn edge_end(&self) -> usize {
        (self.extent - EDGE_FLAG) as usize
    }

    /// Makes the node a compressed edge that ends at `depth`.
    #[inline(always)]
    pub(super) fn set_edge_end(&mut self, depth: usize) {
        self.extent = EDGE_FLAG + depth as u32;
    }

    /// Returns how many symbols of the node's compressed edge are left at `depth`. For a fork the
    /// subtraction saturates and gives 0, so the caller needs no branch on the kind of node.
    #[inline(always)]
    pub(super) fn edge_len_from(&self, depth: usize) -> usize {
        self.extent.saturating_sub(EDGE_FLAG + depth as u32) as usize
    }

    /// Returns the length of the longest needle that ends at the node or above it, or 0 if none
    /// does. The node must be a fork in a trie of bytes.
    #[inline(always)]
    pub(super) fn longest_match_len(&self) -> usize {
        self.extent as usize
    }

    /// Returns the number of slots in the table of the node's children. The node must be a fork in
    /// a trie of symbols.
    #[inline(always)]
    pub(super) fn slots(&self) -> u32 {
        self.extent
    }

    /// Returns the index in `Trie::bytes` at which the node's representative starts. The node must
    /// be a leaf in a trie of bytes.
    #[inline(always)]
    pub(super) fn leaf_bytes_start(&self) -> u32 {
        self.children - LEAF_FLAG
    }

    /// Stores the index that [`leaf_bytes_start`](Self::leaf_bytes_start) returns.
    #[inline(always)]
    pub(super) fn set_leaf_bytes_start(&mut self, bytes_start: u32) {
        self.children = LEAF_FLAG + bytes_start;
    }
}

impl Trie {
    /// Adds free nodes until the array has at least `len` nodes.
    #[inline]
    pub(super) fn pad_to(&mut self, len: usize) {
        if self.nodes.len() < len {
            self.nodes.resize(len, Node::FREE);
        }
    }
}

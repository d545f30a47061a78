//! A piece of work in building a trie.
//!
//! [Splitting](super::split) a node creates a branch for each of its children. The
//! [build](super::build) then gives each branch a place in the array of nodes, and later splits it.

use core::ops::Range;

use super::node::NONE;

/// A node that is yet to be split, with the needles that reach it.
pub(super) struct Branch {
    /// The index of the node, or [`NONE`] until the node has been placed.
    pub(super) node: u32,
    /// The byte, or the hash of the symbol, that leads from a fork to the node. It is [`NONE`] for
    /// the node after an inner edge, and means nothing for the root.
    pub(super) key: u32,
    /// The number of symbols that lead from the root to the node.
    pub(super) depth: usize,
    /// The range of the build's [entries](super::entry) that holds the needles that reach the node.
    pub(super) group: Range<usize>,
    /// The longest needle that ends above the node, or [`NONE`].
    pub(super) shorter: u32,
}

impl Branch {
    /// Returns whether the node follows an inner edge, as opposed to being the child of a fork.
    #[inline(always)] // The function is a single comparison.
    pub(super) fn follows_edge(&self) -> bool {
        self.key == NONE
    }
}

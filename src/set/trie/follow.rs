//! Extends a path down the trie for as long as the text agrees with some needle.
//!
//! At a fork, the next symbol of the text picks a child. At a compressed edge, the text is compared
//! with the node's representative. The path ends where a symbol differs, where the text ends, or at
//! the end of a leaf. A path that has the whole of an inner edge always moves on to the next node.
//!
//! The time is proportional to the symbols that are added to the path. A search stays linear
//! because the [Z-box](super::z_box) supplies the part of each path that has been read before.

use super::Trie;
use super::compare::{equal_bytes, fold};
use super::node::Node;
use super::path::Path;
use crate::finder::Needle;
use crate::instrument;
use crate::symbol::{Equivalence, Forward, agreement};

/// The result of matching the text against one node of a trie of symbols.
struct Step {
    /// The number of symbols that the node adds to the path.
    agreed: usize,
    /// The node at which the path goes on, or `None` if the path ends.
    next: Option<u32>,
}

impl Trie {
    /// Returns the longest path that extends `from` with the bytes of `text` from `from.end` on.
    /// With `FOLDS`, A-Z in the text count as a-z, and the trie must have no A-Z.
    ///
    /// The trie must be a trie of bytes, and `from` must know its node.
    #[inline(always)] // The function is the inner loop of a set.
    pub(crate) fn follow_bytes<const FOLDS: bool>(&self, text: &[u8], from: Path) -> Path {
        let mut index: u32 = from.node;
        let mut end: usize = from.end;
        // The depth is always `end - start`, so the loop has only one counter. A path that began in
        // another text can have its start before index 0, so the subtractions wrap around.
        let start: usize = from.end.wrapping_sub(from.depth);
        loop {
            let mut node: &Node = &self.nodes[index as usize];
            while let Some(&byte) = text.get(end)
                && let Some(child) = self.child_by_byte(index, node, fold(FOLDS, byte))
            {
                index = child.index;
                node = child.node;
                end += 1;
            }

            // The node is a compressed edge, or a fork with no child for the text. Treating such a
            // fork as an edge of no length saves a branch.
            let edge_depth: usize = end.wrapping_sub(start);
            let edge_len: usize = node.edge_len_from(edge_depth);
            let edge: &[u8] = self.padded_bytes_from(node.representative, edge_depth);
            let agreed: usize = equal_bytes::<FOLDS>(&text[end..], edge, edge_len);
            end += agreed;

            // Only the whole of an inner edge lets the path go on. With `|` in place of `||`, the
            // three tests share one branch.
            if (agreed < edge_len) | (edge_len == 0) | node.is_leaf() {
                instrument::work(end - from.end + 1);
                let depth: usize = end.wrapping_sub(start);
                return Path { node: index, needle: node.representative, depth, end };
            }
            index = node.children;
        }
    }

    /// Returns the bytes of `needle` from `depth` on, followed by the later needles and the
    /// padding.
    #[inline(always)] // The function is part of the inner loop of a set.
    fn padded_bytes_from(&self, needle: u32, depth: usize) -> &[u8] {
        &self.bytes[self.members[needle as usize].bytes_start as usize + depth..]
    }

    /// Returns the longest path that extends `from` with the symbols of `text` from `from.end` on.
    ///
    /// The trie must be a trie of symbols that was built from `needles` and `relation`, and `from`
    /// must know its node.
    #[inline(never)] // Otherwise the build and each kind of cursor would get a copy.
    pub(crate) fn follow_symbols<T, E: Equivalence<T>>(
        &self,
        needles: &[Needle<'_, [T]>],
        relation: &E,
        text: &[T],
        from: Path,
    ) -> Path {
        let mut index: u32 = from.node;
        let mut depth: usize = from.depth;
        let mut end: usize = from.end;
        loop {
            instrument::work(1);
            let node: &Node = &self.nodes[index as usize];
            let step: Step = if !node.is_fork() {
                let representative: &[T] = needles[node.representative as usize].symbols();
                step_along_edge(node, representative, depth, &text[end..], relation)
            } else {
                let symbol_of =
                    move |representative: usize| &needles[representative].symbols()[depth];
                let child: Option<u32> = text
                    .get(end)
                    .and_then(|symbol: &T| self.child_by_symbol(node, symbol, relation, symbol_of));
                Step { agreed: usize::from(child.is_some()), next: child }
            };
            depth += step.agreed;
            end += step.agreed;
            let Some(next) = step.next else {
                return Path { node: index, needle: node.representative, depth, end };
            };
            index = next;
        }
    }
}

/// Compares the start of `text` with the compressed edge of `node` from `depth` on. The caller must
/// pass the symbols of the node's `representative`.
#[inline(always)] // The function is part of the loop in `follow_symbols`.
fn step_along_edge<T, E: Equivalence<T>>(
    node: &Node,
    representative: &[T],
    depth: usize,
    text: &[T],
    relation: &E,
) -> Step {
    let next: Option<u32> = if node.is_leaf() { None } else { Some(node.children) };
    // A leaf ends with its representative. The node's own field is not used for that, because a
    // needle of zero-sized symbols can be too long for it.
    let edge_end: usize = if node.is_leaf() { representative.len() } else { node.edge_end() };
    let edge: &[T] = &representative[depth..edge_end];
    let comparable: &[T] = &edge[..edge.len().min(text.len())];
    let agreed: usize = agreement::<Forward, T, E>(relation, text, comparable);
    Step { agreed, next: next.filter(|_: &u32| agreed == edge.len()) }
}

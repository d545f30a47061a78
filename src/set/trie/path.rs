//! The way that a text takes down the trie from one start, and what that says about matches.
//!
//! A path spells a prefix of some needle, so that needle and a depth describe it. With the needles
//! `he`, `her` and `his`, this path has the needle `his`, the depth 2 and the end 4:
//!
//! ```text
//! index   0 1 2 3 4
//! text    a _ h i t
//! path        h i
//! ```

use super::Trie;
use super::compare::KEEP_CASE;
use super::node::{NONE, ROOT};

/// The longest prefix of a needle that has been found at some start in a text.
///
/// Some paths do not know their node: the results of [`of_match`](Self::of_match) and
/// [`truncated`](Self::truncated), and a path that the [Z-box](super::ZBox::path) finds without reading.
/// Such a path tells which needles match, but it must not be followed further.
#[derive(Clone, Copy)]
pub(crate) struct Path {
    /// The last node on the path. The path may end anywhere within that node's compressed edge.
    pub(super) node: u32,
    /// A needle that begins with the symbols of the path. After the trie has been followed, this is
    /// the representative of the last node.
    pub(crate) needle: u32,
    /// The number of the trie's symbols on the path.
    pub(crate) depth: usize,
    /// The index in the text at which the path ends. That is the start plus `depth`, unless folding
    /// the case of a `str` has changed the length of a character. A path that the Z-box finds
    /// without reading does not know its end, and has its start here.
    pub(crate) end: usize,
}

impl Path {
    /// Returns the empty path at index `start` of a text, from which the trie can be followed.
    #[inline]
    pub(crate) fn root(start: usize) -> Self {
        Self { node: ROOT, needle: NONE, depth: 0, end: start }
    }

    /// Returns the path of a match of `needle`, which has `len` symbols, at `start`. The result
    /// does not know its node, so it must not be followed further.
    #[inline]
    pub(crate) fn of_match(start: usize, needle: usize, len: usize) -> Self {
        Self { node: NONE, needle: needle as u32, depth: len, end: start + len }
    }

    /// Returns the first `depth` symbols of the path, and leaves its `end` for the caller to set.
    /// The result does not know its node, so it must not be followed further.
    #[inline]
    pub(crate) fn truncated(self, depth: usize) -> Self {
        Self { node: NONE, depth, ..self }
    }

    /// Returns the same path for another text, in which it ends at index `end`.
    #[inline]
    pub(crate) fn ending_at(self, end: usize) -> Self {
        Self { end, ..self }
    }
}

impl Trie {
    /// Returns the longest needle that ends along `path`, which is the longest match at its start.
    #[inline]
    pub(crate) fn longest_on(&self, path: Path) -> Option<usize> {
        let mut needle: usize = path.needle as usize;
        // A representative is the shortest needle through its node, so its proper prefixes end
        // above that node, and the loop takes at most one step. Only a trie of zero-sized symbols
        // can take more. When the links run out, `get` fails on `NONE`.
        while self.members.get(needle)?.len > path.depth {
            needle = self.members[needle].shorter as usize;
        }
        Some(needle)
    }

    /// Returns whether `path` is a proper prefix of a needle, so that more text could extend it.
    /// The path must know its node.
    #[inline]
    pub(crate) fn is_proper_prefix(&self, path: Path) -> bool {
        path.depth < self.len_of(path.needle as usize) || self.nodes[path.node as usize].is_fork()
    }

    /// Returns `path` without its last `count` bytes, in a form that can be followed further.
    ///
    /// The trie must be a trie of bytes, and those bytes must take `count` bytes of the text too.
    #[inline]
    pub(crate) fn shorten(&self, path: Path, count: usize) -> Path {
        if count == 0 {
            return path;
        }
        let depth: usize = path.depth - count;
        let end: usize = path.end - count;
        if depth > self.max_reread {
            let node: u32 = self.node_at(path.needle, depth);
            let needle: u32 = self.nodes[node as usize].representative;
            return Path { node, needle, depth, end };
        }
        // No node is recorded for so short a path, so it is read again. The trie's own bytes need
        // no folding.
        let prefix: &[u8] = &self.bytes_of(path.needle as usize)[..depth];
        self.follow_bytes::<KEEP_CASE>(prefix, Path::root(0)).ending_at(end)
    }
}

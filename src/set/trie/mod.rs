//! The needles of a set as a trie: those that share a start share its nodes.
//!
//! A node's *representative* is the shortest needle that passes through it, and the first listed of
//! equals. Where all the needles of a node agree for a while, they have no further nodes but a
//! *compressed edge*, which is compared with the representative. The rest of a needle that is alone is
//! such an edge, and the node is then a leaf.
//!
//! There are two ways down. A [verdict] looks at a fixed number of bytes, and decides most candidates.
//! [Following](follow) a path works for any symbols and any depth, and the [Z-box](z_box) keeps it linear.
//!
//! What is not generic here is `#[inline]`, to be compiled only for a program that has a set.

mod build;
mod children;
mod follow;
mod inner;
mod layout;
mod needles;
mod shortcuts;
mod verdict;
mod z_box;

use alloc::vec::Vec;

use crate::prefilter::Cycles;

pub(crate) use inner::Inner;
pub(crate) use needles::{ByteNeedles, Needles, SymbolNeedles};
pub(crate) use shortcuts::Shortcuts;
pub(crate) use verdict::{VERDICT_REACH, Verdict};
use z_box::Overlap;
pub(crate) use z_box::ZBox;

/// The time that a cursor takes for a short path, where it has no quicker way to a verdict.
pub(crate) const COST_OF_FOLLOWING: Cycles = 70;

/// In place of a needle, or of the parent of a free node.
const NONE: u32 = u32::MAX;

/// No depth and no index reaches these, so they mark the kinds of [`Node`].
const EDGE: u32 = 1 << 31;
const LEAF: u32 = 1 << 31;

#[derive(Default)]
pub(crate) struct Trie {
    /// By their place in the caller's list.
    members: Vec<Member>,
    /// The root is first. [`layout`] says where the children of a node are.
    nodes: Vec<Node>,
    overlaps: Vec<Overlap>,
    /// Needles of bytes, end to end and then padded, so that an edge is read a word at a time.
    bytes: Vec<u8>,
    /// Only some tries of bytes have these.
    pub(crate) shortcuts: Option<Shortcuts>,
    /// Up to this many symbols are quicker to read again than to look up in `overlaps`.
    reread: usize,
    /// Of the needles that are not empty; 0 if there are none.
    pub(crate) shortest: usize,
    pub(crate) longest: usize,
}

#[derive(Clone, Copy)]
struct Member {
    len: usize,
    /// Where it starts in `bytes` and in `overlaps`.
    bytes: u32,
    overlaps: u32,
    /// The longest needle that is a proper prefix of it.
    shorter: u32,
    /// The next listed needle that equals it, or else `shorter`.
    next: u32,
}

/// A node is of one of three kinds, which its fields tell apart.
///
/// | kind | `extent` | `children` |
/// | --- | --- | --- |
/// | a *fork*, which has a child for each next symbol | less than [`EDGE`] | where its children lie |
/// | an *inner edge*, after which its needles go on | `EDGE` plus the depth at its end | the node at its end |
/// | a *leaf*, whose needles end with its edge | the same | [`LEAF`] or more |
///
/// A trie of bytes uses the spare bits to save a load for each match. There a fork's `extent` is the length
/// of the longest needle that ends at it or above, and a leaf's `children` is `LEAF` plus the index of its
/// representative in [`Trie::bytes`]. In other tries a fork's `extent` is the slots of its hash table.
#[derive(Clone, Copy)]
struct Node {
    /// Lets a lookup reject the wrong node. In the double array for bytes, this is the parent's index.
    /// Otherwise it is the digest of the symbol that leads here.
    check: u32,
    children: u32,
    extent: u32,
    representative: u32,
}

/// The way down the trie that a text takes from some start: it has `depth` symbols of `needle`, and
/// ends at index `end` of the text.
#[derive(Clone, Copy)]
pub(crate) struct Path {
    /// The last node on it.
    node: u32,
    pub(crate) needle: u32,
    pub(crate) depth: usize,
    pub(crate) end: usize,
}

impl Path {
    #[inline]
    fn root(start: usize) -> Self {
        Self { node: 0, needle: NONE, depth: 0, end: start }
    }

    /// The part of a path that is a match of `needle`, which has `len` symbols. It cannot be followed
    /// further, as it does not know its node.
    #[inline]
    pub(crate) fn of_match(start: usize, needle: usize, len: usize) -> Self {
        Self { node: NONE, needle: needle as u32, depth: len, end: start + len }
    }

    /// The first `depth` symbols of the path. It cannot be followed further, as it does not know its node.
    #[inline]
    pub(crate) fn cut_to(self, depth: usize) -> Self {
        Self { node: NONE, depth, ..self }
    }

    /// The same path, in another text.
    #[inline]
    pub(crate) fn ending_at(self, end: usize) -> Self {
        Self { end, ..self }
    }
}

impl Trie {
    /// The number of needles, with the empty ones.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub(crate) fn len_of(&self, needle: usize) -> usize {
        self.members[needle].len
    }

    /// Estimates the time that it takes to find that a candidate is no match.
    #[inline]
    pub(crate) fn cost_of_failure(&self) -> Cycles {
        match self.shortcuts {
            Some(_) => 12,
            None if !self.bytes.is_empty() => 30,
            None => COST_OF_FOLLOWING,
        }
    }

    /// The trie's copy of a needle of bytes.
    #[inline]
    pub(crate) fn bytes_of(&self, needle: usize) -> &[u8] {
        let member = &self.members[needle];
        &self.bytes[member.bytes as usize..][..member.len]
    }

    /// The longest needle that lies along `path`.
    #[inline]
    pub(crate) fn longest_on(&self, path: Path) -> Option<usize> {
        let mut needle = path.needle as usize;
        // As representatives are the shortest, this takes one step at most, but for zero-sized symbols.
        while self.members.get(needle)?.len > path.depth {
            needle = self.members[needle].shorter as usize;
        }
        Some(needle)
    }

    /// Of the needles that match where `needle` does, the one that is given after it.
    #[inline]
    pub(crate) fn after(&self, needle: usize) -> Option<usize> {
        Some(self.members[needle].next).filter(|&next| next != NONE).map(|next| next as usize)
    }

    /// Whether `path` is a proper prefix of a needle.
    #[inline]
    pub(crate) fn goes_on(&self, path: Path) -> bool {
        path.depth < self.len_of(path.needle as usize)
            || self.nodes[path.node as usize].extent < EDGE
    }

    /// A needle for each distinct first symbol. The caller's symbols must have only `==`, since
    /// only their tables have no gaps.
    #[inline]
    pub(crate) fn first_needles(&self) -> impl Iterator<Item = usize> {
        let root = &self.nodes[0];
        let children = match root.extent {
            EDGE.. => &self.nodes[..1],
            _ => &self.nodes[root.children as usize..],
        };
        children
            .iter()
            .take_while(|node| node.representative != NONE)
            .map(|node| node.representative as usize)
    }
}

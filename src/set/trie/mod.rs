//! The needles of a set as a trie, which tells which needles match at a start in a text.
//!
//! Needles that begin alike share nodes. This is the trie of the bytes `he`, `her` and `his`:
//!
//! ```text
//! fork --h--> fork --e--> fork --r--> leaf
//!              |          "he"        "her"
//!              |
//!              +----i---> leaf, with the compressed edge "s"
//!                         "his"
//! ```
//!
//! - A needle is named by its index in the caller's list. Empty needles are in no node.
//! - The *depth* of a place in the trie is the number of symbols that lead there from the root.
//! - A node's *representative* is the shortest needle that passes through the node. Among needles
//!   of that length, it is the first listed.
//! - A *compressed edge* is a part of the trie without branches. The whole edge is one node, and
//!   its symbols are read from that node's representative.
//! - The *path* of a start is the way that the text from there takes down the trie. The needles
//!   that match at the start are the needles that end along its path.
//!
//! There are two ways down. A [verdict] reads a fixed number of bytes, and decides most candidates.
//! Following a [path] works for any symbols and to any depth, and the [Z-box](z_box) keeps the
//! total time of that linear.
//!
//! This file has the data: a [`Member`] for each needle, and the [`Node`]s. The others tell what is
//! done with it.
//!
//! | module | question |
//! | --- | --- |
//! | [`verdict`] | What do the first bytes at a start say? |
//! | [`path`] | How far does the text from a start agree with some needle? |
//! | [`z_box`] | How is a path found without reading the same text again? |
//! | [`whole_words`] | Which of the needles along a path end at a word boundary? |
//! | [`children`] | How does a fork find its child for a symbol? |
//! | [`build`], [`needles`] | How is the trie built, and how are the needles read meanwhile? |
//!
//! Every function here is generic or inlined, so it is compiled only for a program that has a set.

mod build;
mod children;
mod needles;
mod path;
mod verdict;
mod whole_words;
mod z_box;

use alloc::vec::Vec;
use core::iter;

use crate::vector::u64_at;
use z_box::Overlap;

pub(crate) use needles::{ByteNeedles, Needles, SymbolNeedles};
pub(crate) use path::{FOLD_ASCII, KEEP_CASE, Path};
pub(crate) use verdict::{Question, Shortcuts, VERDICT_REACH, Verdict};
pub(crate) use whole_words::{WholeWords, WordText};
pub(crate) use z_box::ZBox;

/// The maximum number of needles in a set, of symbols in all its needles, and of nodes in its trie.
/// The free nodes that lie between the others count too. The trie uses the top bit of an index to
/// mark the kind of a node, which leaves 31 bits.
const MAX_COUNT: usize = (1 << 31) - 1;

/// Stands for "no needle" or "no node". No real index is as large.
const NONE: u32 = u32::MAX;

/// The index of the root in `Trie::nodes`.
const ROOT: u32 = 0;

/// The bit of [`Node::extent`] that marks a compressed edge: an inner edge or a leaf.
const EDGE_FLAG: u32 = 1 << 31;

/// The bit of [`Node::children`] that marks a compressed edge as a leaf.
const LEAF_FLAG: u32 = 1 << 31;

/// Following a short path takes about as long as this many of the prefilter's fingerprints.
pub(crate) const COST_OF_PATH: usize = 8;

/// The needles of a set, arranged so that one path from the root finds all that match at a start.
///
/// A *trie of bytes* comes from [`of_bytes`](Self::of_bytes), and has its own copy of the needles.
/// A *trie of symbols* comes from [`of_symbols`](Self::of_symbols). It has no copy, so each search
/// must be given the needles again.
#[derive(Default)]
pub(crate) struct Trie {
    /// A record for each needle, in the order of the caller's list.
    members: Vec<Member>,
    /// The nodes, with the root first and with free nodes between them. If every needle is empty,
    /// the trie must not be searched, as it may not even have a root.
    nodes: Vec<Node>,
    /// The table in which the Z-box looks up paths. Each needle has a range of it.
    overlaps: Vec<Overlap>,
    /// The needles of a trie of bytes, end to end. Padding follows the last needle, so that 16
    /// bytes can be read from any offset of any needle. A trie of symbols leaves this empty.
    bytes: Vec<u8>,
    /// A table that gives verdicts in one lookup. Only some tries of bytes have such a table.
    pub(crate) shortcuts: Option<Shortcuts>,
    /// The maximum number of symbols that a search reads again from one start. So few symbols are
    /// quicker to read again than to look up in `overlaps`.
    max_reread: usize,
    /// The length of the shortest needle that is not empty, or 0 if there is no such needle.
    pub(crate) shortest: usize,
    /// The length of the longest needle, or 0 if there are no needles.
    pub(crate) longest: usize,
}

impl Trie {
    /// Returns the number of the prefilter's fingerprints that take as long as rejecting a
    /// candidate does. With one number for all sets, `teddy4-64pat-common` takes 1.6 times as long,
    /// in the row "set, aho-corasick's own cases".
    #[inline]
    pub(crate) fn failure_cost(&self) -> usize {
        match self.shortcuts {
            Some(_) => 1,
            None if !self.bytes.is_empty() => 3,
            None => COST_OF_PATH,
        }
    }

    /// Returns the number of needles, including the empty ones.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.members.len()
    }

    /// Returns the number of symbols in `needle`.
    #[inline]
    pub(crate) fn len_of(&self, needle: usize) -> usize {
        self.members[needle].len
    }

    /// Returns the trie's copy of `needle`. The trie must be a trie of bytes.
    #[inline]
    pub(crate) fn bytes_of(&self, needle: usize) -> &[u8] {
        let member = &self.members[needle];
        &self.bytes[member.bytes_start as usize..][..member.len]
    }

    /// Returns the trie's copy of `needle`. The trie must be a trie of bytes, built from `str`s.
    #[inline]
    pub(crate) fn text_of(&self, needle: usize) -> &str {
        str::from_utf8(self.bytes_of(needle)).expect("only a set of text has whole words")
    }

    /// Returns the eight bytes from `offset` on of `needle`, in a trie of bytes. Any bytes past the
    /// needle's end are those of later needles, or padding.
    #[inline]
    fn u64_of(&self, needle: usize, offset: usize) -> u64 {
        u64_at(&self.bytes, self.members[needle].bytes_start as usize + offset)
    }

    /// Returns the longest proper prefix of `needle` that matches wherever `needle` does.
    #[inline]
    fn longest_prefix(&self, needle: usize, words: Option<&WholeWords>) -> Option<usize> {
        if let Some(words) = words {
            return words.link(needle);
        }
        let shorter = self.members[needle].shorter;
        (shorter != NONE).then_some(shorter as usize)
    }

    /// Returns `needle`, and then its proper prefixes that match wherever it does, from the longest
    /// to the shortest. Of equal prefixes it returns only the first listed.
    #[inline]
    pub(crate) fn prefixes(
        &self,
        needle: usize,
        words: Option<&WholeWords>,
    ) -> impl Iterator<Item = usize> {
        iter::successors(Some(needle), move |&longer| self.longest_prefix(longer, words))
    }

    /// Returns the shortest of the [`prefixes`](Self::prefixes) of `needle`.
    #[inline]
    pub(crate) fn shortest_prefix(&self, needle: usize, words: Option<&WholeWords>) -> usize {
        self.prefixes(needle, words).last().unwrap_or(needle)
    }

    /// Returns the first listed of the [`prefixes`](Self::prefixes) of `needle`.
    #[inline]
    pub(crate) fn first_listed_prefix(&self, needle: usize, words: Option<&WholeWords>) -> usize {
        self.prefixes(needle, words).fold(needle, usize::min)
    }

    /// Returns the needle to report after `needle`, among the needles that match at the same start.
    #[inline]
    pub(crate) fn next_at_same_start(
        &self,
        needle: usize,
        words: Option<&WholeWords>,
    ) -> Option<usize> {
        let Member { shorter, next, .. } = self.members[needle];
        if words.is_some() && next == shorter {
            // No equal needle is left, and the longest prefix may be no whole word.
            return self.longest_prefix(needle, words);
        }
        (next != NONE).then_some(next as usize)
    }
}

/// What the trie knows of one needle.
///
/// Where a needle matches, every needle that equals it or is a prefix of it matches too. Two links
/// in each record lead to those needles, so a search only has to find the longest match.
///
/// ```text
/// needle      shorter  next
/// 0  "he"     none     2
/// 1  "her"    0        0
/// 2  "he"     none     none
/// ```
///
/// From `her`, the `next` links visit needles 1, 0 and 2: the longest first, and equal needles in
/// the order of the list.
///
/// If only whole words match, some prefixes do not count. The methods that list prefixes then take
/// the links of [`WholeWords`] in place of `shorter`.
#[derive(Clone, Copy)]
struct Member {
    /// The number of symbols in the needle. Only zero-sized symbols need more than 32 bits here.
    len: usize,
    /// The index at which the needle starts in `Trie::bytes`. Only a trie of bytes uses it.
    bytes_start: u32,
    /// The index of the needle's first record in `Trie::overlaps`.
    overlaps_start: u32,
    /// The longest needle that is a proper prefix of this needle, or [`NONE`]. Of several equal
    /// needles, the link names the first listed. It never names an empty needle.
    shorter: u32,
    /// The next needle in the list that equals this needle, or else the same as `shorter`.
    next: u32,
}

/// A place in the trie, which is of one of four kinds.
///
/// - A *fork* has a child for each symbol that can come next. Needles may also end at a fork.
/// - An *inner edge* is a compressed edge that several needles share. Another node follows it.
/// - A *leaf* is a compressed edge with which all its needles end. That edge may be empty.
/// - A *free* node is an unused place in the array. See [`Node::FREE`].
///
/// A node has no field for its kind. Indices and depths are less than 2<sup>31</sup>, so the top
/// bits of `extent` and `children` are spare, and they serve as [`EDGE_FLAG`] and [`LEAF_FLAG`].
///
/// | kind | trie of | `extent` | `children` |
/// | --- | --- | --- | --- |
/// | fork | bytes | the length of the longest needle that ends at or above it | the base in the [double array](children) |
/// | fork | symbols | the number of slots in its [hash table](children) | the index of the first slot |
/// | inner edge | either | `EDGE_FLAG` + the depth at the edge's end | the index of the next node |
/// | leaf | bytes | `EDGE_FLAG` + the depth at the edge's end | `LEAF_FLAG` + the index of its representative in `Trie::bytes` |
/// | leaf | symbols | `EDGE_FLAG` + the depth at the edge's end | [`NONE`], which has `LEAF_FLAG` set |
///
/// `EDGE_FLAG` must be tested first. The base of a fork can be negative, and then wraps around to a
/// number that has the bit of `LEAF_FLAG` set too.
///
/// In a trie of bytes, a fork's `extent` and a leaf's `children` repeat facts from the
/// [members](Member). A verdict can thus name a match from the nodes alone, which saves a load for
/// each match. [`build`] shows every field of a small trie.
///
/// A node's methods are `#[inline(always)]`, because most are part of the inner loop of a set.
#[derive(Clone, Copy)]
struct Node {
    /// Lets a lookup reject the wrong node. In the double array for bytes, this is the parent's
    /// index. Otherwise it is the hash of the symbol that leads here. It is [`NONE`] in a node that
    /// no lookup may find: the root, the node after an inner edge, and a free node.
    check: u32,
    /// Says where a path goes on: among the children of a fork, or at the node after an inner edge.
    /// A leaf has [`LEAF_FLAG`] here.
    children: u32,
    /// Holds [`EDGE_FLAG`] and the depth at the end of a compressed edge. A fork has no such flag,
    /// and keeps [`longest_match_len`](Self::longest_match_len) or [`slots`](Self::slots) here.
    extent: u32,
    /// The shortest needle that passes through the node, and the first listed of that length. If
    /// any needle ends at the node, this needle does. It is [`NONE`] only in a free node.
    representative: u32,
}

impl Node {
    /// A node that is not in use. Every node starts as a copy of this value, whose flags are those
    /// of a leaf. So a node remains a leaf unless the build gives it children.
    const FREE: Self =
        Self { check: NONE, children: NONE, extent: EDGE_FLAG, representative: NONE };

    /// Returns whether the node is unused. While the trie is being built, a node that has been
    /// placed but not yet split also counts as free.
    #[inline(always)]
    fn is_free(&self) -> bool {
        self.representative == NONE
    }

    /// Returns whether the node is a fork, as opposed to a compressed edge.
    #[inline(always)]
    fn is_fork(&self) -> bool {
        self.extent < EDGE_FLAG
    }

    /// Returns whether a compressed edge is a leaf. For a fork, the answer means nothing.
    #[inline(always)]
    fn is_leaf(&self) -> bool {
        self.children >= LEAF_FLAG
    }

    /// Returns the depth at the end of the node's compressed edge. The node must not be a fork.
    #[inline(always)]
    fn edge_end(&self) -> usize {
        (self.extent - EDGE_FLAG) as usize
    }

    /// Makes the node a compressed edge that ends at `depth`.
    #[inline(always)]
    fn set_edge_end(&mut self, depth: usize) {
        self.extent = EDGE_FLAG + depth as u32;
    }

    /// Returns how many symbols of the node's compressed edge are left at `depth`. For a fork the
    /// subtraction saturates and gives 0, so the caller needs no branch on the kind of node.
    #[inline(always)]
    fn edge_len_from(&self, depth: usize) -> usize {
        self.extent.saturating_sub(EDGE_FLAG + depth as u32) as usize
    }

    /// Returns the length of the longest needle that ends at the node or above it, or 0 if none
    /// does. The node must be a fork in a trie of bytes.
    #[inline(always)]
    fn longest_match_len(&self) -> usize {
        self.extent as usize
    }

    /// Returns the number of slots in the table of the node's children. The node must be a fork in
    /// a trie of symbols.
    #[inline(always)]
    fn slots(&self) -> u32 {
        self.extent
    }

    /// Returns the index in `Trie::bytes` at which the node's representative starts. The node must
    /// be a leaf in a trie of bytes.
    #[inline(always)]
    fn leaf_bytes_start(&self) -> u32 {
        self.children - LEAF_FLAG
    }

    /// Stores the index that [`leaf_bytes_start`](Self::leaf_bytes_start) returns.
    #[inline(always)]
    fn set_leaf_bytes_start(&mut self, bytes_start: u32) {
        self.children = LEAF_FLAG + bytes_start;
    }
}

/// Returns `count` as a `u32`, or panics if it is past the limit.
#[inline]
fn within_limit(count: usize) -> u32 {
    assert!(count <= MAX_COUNT, "a set is limited to 2^31 - 1 needles, symbols and trie nodes");
    count as u32
}

/// Returns an iterator over `needles` that panics as soon as their number or their symbols are
/// known to be past the limit. `symbols_of` returns the symbols of a needle. Zero-sized symbols do
/// not count.
///
/// A constructor takes all the needles from this iterator before it copies any. A list that is too
/// large is thus refused before the copies and the trie are allocated. Only the list itself, a few
/// pointers for each needle, has to be kept until then, since an iterator can be read just once.
#[expect(clippy::manual_inspect, reason = "after `map`, `collect` still allocates just once")]
pub(crate) fn checked_against_limit<N, T>(
    needles: impl IntoIterator<Item = N>,
    symbols_of: impl Fn(&N) -> &[T],
) -> impl Iterator<Item = N> {
    let needles = needles.into_iter();
    let (min_needle_count, _) = needles.size_hint();
    within_limit(min_needle_count);

    let mut needle_count = 0;
    let mut symbol_count = 0;
    needles.map(move |needle| {
        needle_count += 1;
        if size_of::<T>() > 0 {
            symbol_count += symbols_of(&needle).len();
        }
        within_limit(needle_count.max(symbol_count));
        needle
    })
}

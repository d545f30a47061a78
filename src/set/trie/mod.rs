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
//! [Following](follow) a path works for any symbols and to any depth, and the [Z-box](z_box) keeps
//! the total time of that linear.
//!
//! | job | modules |
//! | --- | --- |
//! | the data | [`node`], [`member`], [`overlaps`], [`path`] |
//! | placing and finding a node's children | [`double_array`] for bytes, else [`child_table`] |
//! | searching | [`verdict`], [`shortcuts`], [`follow`], [`z_box`], [`compare`] |
//! | building | [`build`], [`split`], [`branch`], [`entry`], [`children`], [`needles`] |
//! | tables that come from searching the needles | [`find_overlaps`], [`inner`] |
//! | matching only whole words | [`whole_words`], [`word_table`] |
//!
//! Every function here is generic or inlined, so it is compiled only for a program that has a set.

mod branch;
mod build;
mod child_table;
mod children;
mod compare;
mod double_array;
mod entry;
mod find_overlaps;
mod follow;
mod inner;
mod member;
mod needles;
mod node;
mod overlaps;
mod path;
mod shortcuts;
mod split;
mod verdict;
mod whole_words;
mod word_table;
mod z_box;

use alloc::vec::Vec;

use member::Member;
use node::Node;
use overlaps::Overlap;

pub(crate) use compare::{FOLD_ASCII, KEEP_CASE};
pub(crate) use inner::InnerMatch;
pub(crate) use needles::{ByteNeedles, Needles, SymbolNeedles};
pub(crate) use path::Path;
pub(crate) use shortcuts::Shortcuts;
pub(crate) use verdict::{Question, VERDICT_REACH, Verdict};
pub(crate) use whole_words::{WholeWords, WordText};
pub(crate) use z_box::ZBox;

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
    /// The needles of a trie of bytes, end to end. Padding follows the last needle, so that whole
    /// words can be read from any offset of any needle. A trie of symbols leaves this empty.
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
}

//! The table in which the [Z-box](super::z_box) looks up paths instead of reading the text again.
//!
//! The table answers two questions about a needle:
//!
//! 1. With the needle as the text, what is the path from a given offset? For a single needle, the
//!    depths of these paths are its Z-array.
//! 2. At which node is a path that consists of the needle's first `depth` symbols?
//!
//! Neither question is asked about [`Trie::max_reread`] symbols or fewer. So a needle of `len`
//! symbols needs `len - max_reread` answers of each kind, and one record holds an answer to each
//! question. The two answers in a record are unrelated. For `len` 5 and `max_reread` 2:
//!
//! ```text
//! record                  0  1  2
//! the path from offset    0  1  2
//! the node at depth       3  4  5
//! ```
//!
//! The nodes are recorded while the trie [grows](super::split), and the paths
//! [afterwards](super::find_overlaps).

use core::ops::Range;

use super::Trie;
use super::node::{NONE, ROOT};
use super::path::Path;

/// Record `i` of a needle.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    /// The [`Path::needle`] of the path from offset `i`, or [`NONE`] if that path is not recorded.
    pub(super) needle: u32,
    /// The [`Path::depth`] of the path from offset `i`, or 0 if that path is not recorded.
    pub(super) depth: u32,
    /// The last node on the path of the needle's own first `max_reread + 1 + i` symbols.
    node: u32,
}

impl Overlap {
    /// The initial value of every record. In a finished trie, a path remains unrecorded only if it
    /// is short enough to be read again.
    pub(super) const UNRECORDED: Self = Self { needle: NONE, depth: 0, node: ROOT };
}

impl Trie {
    /// Returns the record of `needle` that holds the path from `offset`. The needle must have more
    /// than `max_reread` symbols left at that offset.
    #[inline]
    pub(super) fn overlap(&self, needle: u32, offset: usize) -> Overlap {
        self.overlaps[self.members[needle as usize].overlaps_start as usize + offset]
    }

    /// Records `path` as the path from `offset` of `needle`. The needle must have more than
    /// `max_reread` symbols left at that offset.
    #[inline]
    pub(super) fn record_path(&mut self, needle: usize, offset: usize, path: Path) {
        let first_record: usize = self.members[needle].overlaps_start as usize;
        let record: &mut Overlap = &mut self.overlaps[first_record + offset];
        record.needle = path.needle;
        record.depth = path.depth as u32;
    }

    /// Returns the last node on the path of the first `depth` symbols of `needle`. The depth must
    /// be more than `max_reread`, and at most the needle's length.
    #[inline(always)] // The function is part of the inner loop of a set.
    pub(super) fn node_at(&self, needle: u32, depth: usize) -> u32 {
        debug_assert!(depth > self.max_reread, "the nodes of short paths are not recorded");
        self.overlap(needle, depth - self.max_reread - 1).node
    }

    /// Records that `node` is the last node on the path of `needle` at each of `depths`. Depths up
    /// to `max_reread` have no record, and are skipped.
    #[inline]
    pub(super) fn record_node(&mut self, needle: usize, depths: Range<usize>, node: u32) {
        let first_record: usize = self.members[needle].overlaps_start as usize;
        for depth in depths.start.max(self.max_reread + 1)..depths.end {
            self.overlaps[first_record + depth - self.max_reread - 1].node = node;
        }
    }
}

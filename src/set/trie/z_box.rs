//! Keeps the search for a set linear, by finding each path without reading the same text again.
//!
//! # The problem
//!
//! A search needs the path from each candidate start. Following every path from the root can take
//! the length of the text times the length of a needle. For the needle `aaa…ab` in a long run of
//! `a`, each start would read almost a whole needle's length of text before it fails.
//!
//! # The method
//!
//! This is the Z-algorithm, carried over from one needle to a trie. The search remembers the path
//! that reached furthest into the text. The text under that path is the *Z-box*, and it equals a
//! prefix of some needle. A later start inside the Z-box is therefore an offset in that needle, and
//! the build has recorded the path from that offset. There are three cases:
//!
//! 1. **The start is not inside the Z-box.** The path is followed from the root, and becomes the
//!    new Z-box.
//! 2. **The recorded path ends before the Z-box does.** The symbol that stopped the recorded path
//!    is in the Z-box, so the text has that symbol too. The recorded path is the answer, and no
//!    text is read.
//! 3. **The recorded path gets to the end of the Z-box.** The text is known to agree that far. The
//!    path is followed from there on, and becomes the new Z-box.
//!
//! Here the needles are `ababac` and `bay`. Each row shows a path. Its capitals are read from the
//! text, and its small letters are known from the records. The example ignores the rule for short
//! paths that is given below, by which a trie of bytes would simply read these needles again.
//!
//! ```text
//! index     0 1 2 3 4 5 6 7
//! text      a b a b a b a c
//! start 0   A B A B A         case 1: index 5 differs, and the Z-box becomes 0..5 of the text
//! start 1     b a             case 2: the path from offset 1 of ababac is ba, as in bay
//! start 2       a b a B A C   case 3: the path from offset 2 is aba, which gets to index 5
//! ```
//!
//! # Why the search is linear
//!
//! In all three cases, the search reads only symbols past the end of the Z-box. Each symbol that
//! agrees then becomes part of the new Z-box, so it is never read again. At most one symbol for
//! each start disagrees. A text of n symbols thus takes at most n steps down the trie that succeed,
//! and at most one step that fails and two lookups in the table for each of its n starts.
//!
//! The code departs from the method in one way, as a few symbols are quicker to read than to look
//! up. A start with at most [`Trie::max_reread`] symbols of the Z-box left is treated as case 1,
//! and a path of at most that many symbols is not remembered and need not be recorded. That adds at
//! most `max_reread` steps for each start, which is a constant.
//!
//! # The table of overlaps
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
//! The nodes are recorded while the trie [grows](super::build), and the paths afterwards, by
//! [`Trie::find_overlaps`].

use alloc::vec::Vec;
use core::ops::Range;

use super::needles::Needles;
use super::path::Path;
use super::{NONE, ROOT, Trie};
use crate::instrument;

/// A part of the text that is known to equal a part of a needle: `text[start..end]` equals
/// `needle[offset..depth]`. The default value is empty, and suits the beginning of any search.
///
/// The two ranges have the same length, except where the case of a `str` is folded. The first range
/// counts the text's own units, and the second counts the trie's symbols.
#[derive(Clone, Copy, Default)]
pub(crate) struct ZBox {
    /// The index in the text of the latest start that was looked up, or at which the Z-box was set.
    start: usize,
    /// The index in the text at which the remembered path ends.
    end: usize,
    /// The needle along which the remembered path runs.
    needle: u32,
    /// The offset in `needle` that lines up with `start`.
    offset: u32,
    /// The depth of the remembered path, which is the offset in `needle` that lines up with `end`.
    depth: usize,
}

impl ZBox {
    /// Switches to a text that begins at index `from` of the current text. A Z-box that starts
    /// before the new text is forgotten.
    #[inline]
    pub(crate) fn rebase(&mut self, from: usize) {
        *self = match self.start.checked_sub(from) {
            Some(start) => Self { start, end: self.end - from, ..*self },
            None => Self::default(),
        };
    }

    /// Returns whether so much of the Z-box lies after `start` that looking up the path is quicker
    /// than reading the text again.
    #[inline(always)] // The function is part of the inner loop of a set.
    pub(crate) fn covers(&self, trie: &Trie, start: usize) -> bool {
        self.end.saturating_sub(start) > trie.max_reread
    }

    /// Returns the whole path from `start`, and updates the Z-box. In case 2 of the [module's
    /// description](self), the path knows its needle and depth, but neither its node nor its end.
    ///
    /// The caller must not let `start` fall from call to call. `measure` must count the trie's
    /// symbols in a range of the text, and `follow` must extend a path as far as the text allows.
    #[inline(always)] // The function is the inner loop of a set.
    pub(crate) fn path(
        &mut self,
        trie: &Trie,
        start: usize,
        measure: impl FnOnce(Range<usize>) -> usize,
        follow: impl FnOnce(Path) -> Path,
    ) -> Path {
        // Case 1: the path is followed from the root, unless the Z-box covers the start.
        let mut from = Path::root(start);
        if self.covers(trie, start) {
            instrument::work(1);
            // Moving the Z-box's start along means that no part of the text is measured twice.
            self.offset += measure(self.start..start) as u32;
            self.start = start;
            // `covers` has counted the text's units, and those may be more than the trie's symbols.
            let symbols_left = self.depth - self.offset as usize;
            if symbols_left > trie.max_reread {
                let recorded = trie.overlap(self.needle, self.offset as usize);
                let needle = recorded.needle;
                let recorded_depth = recorded.depth as usize;
                if recorded_depth >= symbols_left {
                    // Case 3: the path goes on from the end of the Z-box.
                    let node = trie.node_at(needle, symbols_left);
                    from = Path { node, needle, depth: symbols_left, end: self.end };
                } else if needle != NONE {
                    // Case 2: the path ends inside the Z-box.
                    return Path { needle, depth: recorded_depth, ..from };
                }
                // Otherwise the path was too short to be recorded, and is read again from the root.
            }
        }
        let path = follow(from);
        // We remember only paths longer than `max_reread`, because the others are quicker to read
        // again. Such a path ends no earlier than the path that it replaces.
        if path.depth > trie.max_reread {
            let Path { needle, depth, end, .. } = path;
            *self = Self { start, end, needle, offset: 0, depth };
        }
        path
    }
}

/// Record `i` of a needle in the table of overlaps.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    /// The [`Path::needle`] of the path from offset `i`, or [`NONE`] if that path is not recorded.
    needle: u32,
    /// The [`Path::depth`] of the path from offset `i`, or 0 if that path is not recorded.
    depth: u32,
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
    fn overlap(&self, needle: u32, offset: usize) -> Overlap {
        self.overlaps[self.members[needle as usize].overlaps_start as usize + offset]
    }

    /// Records `path` as the path from `offset` of `needle`. The needle must have more than
    /// `max_reread` symbols left at that offset.
    #[inline]
    fn record_path(&mut self, needle: usize, offset: usize, path: Path) {
        let first_record = self.members[needle].overlaps_start as usize;
        let record = &mut self.overlaps[first_record + offset];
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
        let first_record = self.members[needle].overlaps_start as usize;
        for depth in depths.start.max(self.max_reread + 1)..depths.end {
            self.overlaps[first_record + depth - self.max_reread - 1].node = node;
        }
    }

    /// Records the paths for the needles in `order`. The trie must have all its nodes.
    ///
    /// Each needle is searched as if it were a text, with a [`ZBox`] of its own, so the work is
    /// linear in the total length of the needles. But a Z-box reads the very table that is being
    /// filled, and it may read the records of any needle.
    ///
    /// The order of the work makes that safe. The path from offset 0 is the needle itself, and is
    /// recorded first. Each search then begins at offset 1 or later, and so does its Z-box. At
    /// offset `i` a search is therefore less than `i` symbols into its Z-box, and reads only a
    /// record for an offset less than `i`. So all the searches advance together, from the lowest
    /// offset up.
    ///
    /// Any `order` gives the same table, but the work is quickest if similar needles come together.
    pub(super) fn find_overlaps(
        &mut self,
        needles: &impl Needles,
        order: impl Iterator<Item = usize>,
    ) {
        let mut searches = Vec::new();
        for needle in order {
            if self.len_of(needle) > self.max_reread {
                searches.extend(self.begin_search(needles, needle));
            }
        }
        while let Some(lowest) = searches.iter().map(|search| search.offset).min() {
            // A search that is ahead waits, and a search that has no offsets left is dropped.
            searches.retain_mut(|search| {
                search.offset > lowest || self.advance_search(needles, search)
            });
        }
    }

    /// Records the path from offset 0 of `needle`, and returns a search if any other offset needs a
    /// record. The needle must be longer than `max_reread`.
    #[inline(always)] // The function is the body of a loop over all needles.
    fn begin_search(&mut self, needles: &impl Needles, needle: usize) -> Option<OverlapSearch> {
        let len = self.len_of(needle);
        self.record_path(needle, 0, Path::of_match(0, needle, len));
        let offset = needles.next_offset_to_record(self, needle, 1..len - self.max_reread)?;
        Some(OverlapSearch { needle, offset, z_box: ZBox::default() })
    }

    /// Records the path from the offset of `search`, and moves the search to the next offset that
    /// needs a record. Returns `false` if there is no such offset.
    #[inline(always)] // The function is the body of a loop over all offsets of all needles.
    fn advance_search(&mut self, needles: &impl Needles, search: &mut OverlapSearch) -> bool {
        let OverlapSearch { needle, offset, .. } = *search;
        let follow = |from| needles.follow(self, needle, from);
        let path = search.z_box.path(self, offset, |range| range.len(), follow);
        self.record_path(needle, offset, path);

        let later_offsets = offset + 1..self.len_of(needle) - self.max_reread;
        let Some(next) = needles.next_offset_to_record(self, needle, later_offsets) else {
            return false;
        };
        search.offset = next;
        true
    }
}

/// The state of the search of one needle.
struct OverlapSearch {
    /// The needle that serves as the text.
    needle: usize,
    /// The next offset whose path is to be recorded.
    offset: usize,
    /// The part of the needle that this search has found to equal part of a needle.
    z_box: ZBox,
}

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
//! the build has [recorded](super::overlaps) the path from that offset. There are three cases:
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
//! paths at the end of this page, by which a trie of bytes would simply read these needles again.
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

use core::ops::Range;

use super::Trie;
use super::node::NONE;
use super::overlaps::Overlap;
use super::path::Path;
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
        let mut from: Path = Path::root(start);
        if self.covers(trie, start) {
            instrument::work(1);
            // Moving the Z-box's start along means that no part of the text is measured twice.
            self.offset += measure(self.start..start) as u32;
            self.start = start;
            // `covers` has counted the text's units, and those may be more than the trie's symbols.
            let symbols_left: usize = self.depth - self.offset as usize;
            if symbols_left > trie.max_reread {
                let recorded: Overlap = trie.overlap(self.needle, self.offset as usize);
                let needle: u32 = recorded.needle;
                let recorded_depth: usize = recorded.depth as usize;
                if recorded_depth >= symbols_left {
                    // Case 3: the path goes on from the end of the Z-box.
                    let node: u32 = trie.node_at(needle, symbols_left);
                    from = Path { node, needle, depth: symbols_left, end: self.end };
                } else if needle != NONE {
                    // Case 2: the path ends inside the Z-box.
                    return Path { needle, depth: recorded_depth, ..from };
                }
                // Otherwise the path was too short to be recorded, and is read again from the root.
            }
        }
        let path: Path = follow(from);
        // We remember only paths longer than `max_reread`, because the others are quicker to read
        // again. Such a path ends no earlier than the path that it replaces.
        if path.depth > trie.max_reread {
            let Path { needle, depth, end, .. } = path;
            *self = Self { start, end, needle, offset: 0, depth };
        }
        path
    }
}

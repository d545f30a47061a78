//! What keeps a set linear: the path from each start is found without reading the text again.
//!
//! This is the Z-algorithm, for a trie. The last path says that a part of the text is a prefix
//! of some needle. So a later start in that part is a place in that needle, and the path from
//! there is known from building. Only if that path reaches the part's end is more text read.
//!
//! ```text
//! text      . . a b a b a c . . .
//! known         a b a b a          five symbols of a needle
//! a start         b a              the path from the needle's offset 1 ends inside: done
//! a start           a b a c        the path from offset 2 gets to the end: go on from there
//! ```

use alloc::vec::Vec;
use core::ops::Range;

use super::needles::Needles;
use super::{NONE, Path, Trie};
use crate::instrument;

/// Entry `i` of a needle. It has one for each symbol past the first `reread`.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    /// The path from the needle's offset `i`.
    needle: u32,
    depth: u32,
    /// The last node on the path of its first `reread + 1 + i` symbols.
    node: u32,
}

impl Overlap {
    /// For a path that is short enough to be read again.
    pub(super) const UNKNOWN: Self = Self { needle: NONE, depth: 0, node: 0 };
}

/// The text from `start` to `end` is the symbols of `needle` from `offset` to `depth`.
#[derive(Clone, Copy, Default)]
pub(crate) struct ZBox {
    start: usize,
    end: usize,
    needle: u32,
    offset: u32,
    depth: usize,
}

impl ZBox {
    /// Turns to a text that starts at index `from` of this one.
    #[inline]
    pub(crate) fn rebase(&mut self, from: usize) {
        *self = match self.start.checked_sub(from) {
            Some(start) => Self { start, end: self.end - from, ..*self },
            None => Self::default(),
        };
    }

    /// Whether so much of the text from `start` on is known that looking it up beats reading it again.
    #[inline(always)] // The inner loop of a set.
    pub(crate) fn covers(&self, trie: &Trie, start: usize) -> bool {
        self.end.saturating_sub(start) > trie.reread
    }

    /// The whole path from `start`, which must not fall from call to call. `measure` counts the
    /// symbols in a range of the text, and `follow` makes a path as long as the text allows.
    #[inline(always)] // The inner loop of a set.
    pub(crate) fn path(
        &mut self,
        trie: &Trie,
        start: usize,
        measure: impl FnOnce(Range<usize>) -> usize,
        follow: impl FnOnce(Path) -> Path,
    ) -> Path {
        let mut from = Path::root(start);
        if self.covers(trie, start) {
            instrument::work(1);
            self.offset += measure(self.start..start) as u32;
            self.start = start;
            let left = self.depth - self.offset as usize;
            if left > trie.reread {
                let Overlap { needle, depth, .. } = trie.overlap(self.needle, self.offset as usize);
                if depth as usize >= left {
                    let node = trie.overlap(needle, left - trie.reread - 1).node;
                    from = Path { node, needle, depth: left, end: self.end };
                } else if needle != NONE {
                    return Path { needle, depth: depth as usize, ..from };
                }
            }
        }
        let path = follow(from);
        // Only a path longer than `reread` is remembered, as the others are quicker to read again. Such a
        // path ends no earlier than the one that it replaces.
        if path.depth > trie.reread {
            let Path { needle, depth, end, .. } = path;
            *self = Self { start, end, needle, offset: 0, depth };
        }
        path
    }
}

impl Trie {
    #[inline]
    fn overlap(&self, needle: u32, index: usize) -> Overlap {
        self.overlaps[self.members[needle as usize].overlaps as usize + index]
    }

    /// `path` without its last `count` bytes, which are as many in the text.
    #[inline]
    pub(crate) fn shorten(&self, path: Path, count: usize) -> Path {
        let (depth, end) = (path.depth - count, path.end - count);
        match depth.checked_sub(self.reread + 1) {
            _ if count == 0 => path,
            Some(index) => {
                let node = self.overlap(path.needle, index).node;
                Path { node, needle: self.nodes[node as usize].representative, depth, end }
            }
            None => self
                .follow_bytes::<false>(&self.bytes_of(path.needle as usize)[..depth], Path::root(0))
                .ending_at(end),
        }
    }

    /// Notes that `node` is the last on the path of `needle` at each of `depths`.
    #[inline]
    pub(super) fn note_node(&mut self, needle: usize, depths: Range<usize>, node: u32) {
        let first = self.members[needle].overlaps as usize;
        for depth in depths.start.max(self.reread + 1)..depths.end {
            self.overlaps[first + depth - self.reread - 1].node = node;
        }
    }

    /// Searches each needle as a text. They keep in step, as each start needs only the entries of
    /// lesser offsets. It is quickest if those that are alike come together in `order`.
    pub(super) fn find_overlaps(
        &mut self,
        needles: &impl Needles,
        order: impl Iterator<Item = usize>,
    ) {
        // Each has its needle, and the next offset that needs an entry.
        let mut searches: Vec<(usize, usize, ZBox)> = Vec::new();
        for text in order {
            if self.len_of(text) > self.reread {
                self.note_path(
                    text,
                    0,
                    Path { needle: text as u32, depth: self.len_of(text), ..Path::root(0) },
                );
                let first = needles.next_far(self, text, 1..self.len_of(text) - self.reread);
                searches.extend(first.map(|offset| (text, offset, ZBox::default())));
            }
        }
        while let Some(least) = searches.iter().map(|&(_, offset, _)| offset).min() {
            searches.retain_mut(|&mut (text, ref mut offset, ref mut z_box)| {
                if *offset > least {
                    return true;
                }
                let follow = |from: Path| needles.follow(self, text, from);
                let path = z_box.path(self, least, |range| range.len(), follow);
                self.note_path(text, least, path);
                let next = needles.next_far(self, text, least + 1..self.len_of(text) - self.reread);
                next.map(|next| *offset = next).is_some()
            });
        }
    }

    #[inline]
    fn note_path(&mut self, needle: usize, offset: usize, path: Path) {
        let entry = &mut self.overlaps[self.members[needle].overlaps as usize + offset];
        (entry.needle, entry.depth) = (path.needle, path.depth as u32);
    }
}

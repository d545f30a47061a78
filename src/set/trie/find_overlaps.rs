//! Records the path from each offset of each needle in the table of [overlaps](super::overlaps).
//!
//! Each needle is searched as if it were a text, with a [`ZBox`] of its own, so the work is linear
//! in the total length of the needles. But a Z-box reads the very table that is being filled, and
//! it may read the records of any needle.
//!
//! The order of the work makes that safe. The path from offset 0 is the needle itself, and is
//! recorded first. Each search then begins at offset 1 or later, and so does its Z-box. At offset
//! `i` a search is therefore less than `i` symbols into its Z-box, and reads only a record for an
//! offset less than `i`. So all the searches advance together, from the lowest offset up.

use alloc::vec::Vec;
use core::ops::Range;

use super::Trie;
use super::needles::Needles;
use super::path::Path;
use super::z_box::ZBox;

/// The state of the search of one needle.
struct Search {
    /// The needle that serves as the text.
    needle: usize,
    /// The next offset whose path is to be recorded.
    offset: usize,
    /// The part of the needle that this search has found to equal part of a needle.
    z_box: ZBox,
}

impl Trie {
    /// Records the paths for the needles in `order`. The trie must have all its nodes.
    ///
    /// Any order gives the same table, but the work is quickest if similar needles come together.
    pub(super) fn find_overlaps(
        &mut self,
        needles: &impl Needles,
        order: impl Iterator<Item = usize>,
    ) {
        let mut searches: Vec<Search> = Vec::new();
        for needle in order {
            if self.len_of(needle) > self.max_reread {
                searches.extend(self.begin_search(needles, needle));
            }
        }
        while let Some(lowest) = searches.iter().map(|search: &Search| search.offset).min() {
            // A search that is ahead waits, and a search that has no offsets left is dropped.
            searches.retain_mut(|search: &mut Search| {
                search.offset > lowest || self.advance_search(needles, search)
            });
        }
    }

    /// Records the path from offset 0 of `needle`, and returns a search if any other offset needs a
    /// record. The needle must be longer than `max_reread`.
    #[inline(always)] // The function is the body of a loop over all needles.
    fn begin_search(&mut self, needles: &impl Needles, needle: usize) -> Option<Search> {
        let len: usize = self.len_of(needle);
        self.record_path(needle, 0, Path::of_match(0, needle, len));
        let offset: usize =
            needles.next_offset_to_record(self, needle, 1..len - self.max_reread)?;
        Some(Search { needle, offset, z_box: ZBox::default() })
    }

    /// Records the path from the offset of `search`, and moves the search to the next offset that
    /// needs a record. Returns `false` if there is no such offset.
    #[inline(always)] // The function is the body of a loop over all offsets of all needles.
    fn advance_search(&mut self, needles: &impl Needles, search: &mut Search) -> bool {
        let Search { needle, offset, .. } = *search;
        let follow = |from: Path| needles.follow(self, needle, from);
        let path: Path = search.z_box.path(self, offset, |range: Range<usize>| range.len(), follow);
        self.record_path(needle, offset, path);

        let later_offsets: Range<usize> = offset + 1..self.len_of(needle) - self.max_reread;
        let Some(next) = needles.next_offset_to_record(self, needle, later_offsets) else {
            return false;
        };
        search.offset = next;
        true
    }
}

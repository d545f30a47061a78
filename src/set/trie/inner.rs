//! The first needle to end within each needle. A path is a prefix of one, so this tells which match
//! in it ends first.

use super::{NONE, Needles, Path, Trie, ZBox};

/// `needle` ends after `end` symbols of another, or of itself.
#[derive(Clone, Copy)]
pub(crate) struct Inner {
    pub(crate) needle: usize,
    pub(crate) end: usize,
}

impl Trie {
    pub(crate) fn first_to_end(&self, needles: &impl Needles) -> impl Iterator<Item = Inner> {
        let shortest_prefix = |mut needle: usize| {
            while self.members[needle].shorter != NONE {
                needle = self.members[needle].shorter as usize;
            }
            Inner { needle, end: self.len_of(needle) }
        };
        let prefixes: alloc::vec::Vec<Inner> = (0..self.count()).map(shortest_prefix).collect();
        (0..self.count()).map(move |text| {
            let (mut first, mut z_box, mut offset) = (prefixes[text], ZBox::default(), 1);
            while offset < first.end.saturating_sub(self.shortest) {
                let follow = |from: Path| needles.follow(self, text, from);
                let path = z_box.path(self, offset, |range| range.len(), follow);
                if let Some(inner) = self.longest_on(path).map(|needle| prefixes[needle])
                    && offset + inner.end < first.end
                {
                    first = Inner { end: offset + inner.end, ..inner };
                }
                offset += 1;
            }
            first
        })
    }
}

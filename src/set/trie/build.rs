//! Builds a trie from the top down, by sorting the needles that reach a node by their next symbol.

use alloc::vec::Vec;

use super::children::{Entry, entry_of, key_of, needle_of, take_first_key};
use super::follow::MOST_COMPARED;
use super::layout::{Branch, FREE, Room};
use super::needles::{ByteNeedles, Needles, SymbolNeedles};
use super::shortcuts::Shortcuts;
use super::z_box::Overlap;
use super::{EDGE, LEAF, Member, NONE, Node, Trie};
use crate::set::limit::within_limit;
use crate::symbol::Equivalence;
use crate::vector::WORD;

impl Trie {
    /// If it `folds`, A-Z become a-z.
    pub(crate) fn of_bytes<'n>(
        needles: impl Iterator<Item = &'n [u8]> + Clone,
        folds: bool,
    ) -> Self {
        let (mut trie, total) = Self::measured(needles.clone().map(<[u8]>::len), WORD);
        trie.bytes.reserve_exact(total + MOST_COMPARED);
        needles.for_each(|needle| trie.bytes.extend_from_slice(needle));
        trie.bytes.extend_from_slice(&[0; MOST_COMPARED]);
        if folds {
            trie.bytes.make_ascii_lowercase();
        }
        trie.shortcuts = Shortcuts::new(&trie);
        let needles = ByteNeedles::of(&trie);
        trie.grown(&needles)
    }

    pub(crate) fn of_symbols<T, E: Equivalence<T>>(needles: &SymbolNeedles<'_, T, E>) -> Self {
        let lens = needles.0.iter().map(|needle| needle.symbols().len());
        // The test is a constant, so that only one of the two ways is compiled for a type.
        if const { size_of::<T>() == 0 } {
            Self::of_lengths(lens)
        } else {
            Self::measured(lens, 2).0.grown(needles)
        }
    }

    /// A zero-sized type has one value, and its slices can be too long to walk. So all needles lie
    /// along one compressed edge.
    fn of_lengths(lens: impl Iterator<Item = usize>) -> Self {
        let mut trie = Self { reread: usize::MAX, ..Self::default() };
        lens.for_each(|len| trie.enlist(len, 0, 0));
        let mut order: Vec<u32> = (0..within_limit(trie.count())).rev().collect();
        order.retain(|&needle| trie.len_of(needle as usize) > 0);
        order.sort_by_key(|&needle| trie.len_of(needle as usize));
        let (mut shorter, mut next, mut len) = (NONE, NONE, 0);
        for needle in order {
            let member = &mut trie.members[needle as usize];
            shorter = if member.len > len { next } else { shorter };
            (member.shorter, member.next) = (shorter, next);
            (next, len) = (needle, member.len);
        }
        trie.nodes.push(Node { representative: next, ..FREE });
        trie
    }

    /// A trie that has only its members, and the sum of their lengths.
    fn measured(lens: impl Iterator<Item = usize>, reread: usize) -> (Self, usize) {
        let mut trie = Self { reread, ..Self::default() };
        trie.members.reserve_exact(lens.size_hint().0);
        let (mut total, mut overlaps) = (0_usize, 0);
        for len in lens {
            trie.enlist(len, total as u32, overlaps as u32);
            total = within_limit(total.saturating_add(len)) as usize;
            overlaps += len.saturating_sub(reread);
        }
        trie.overlaps.resize(overlaps, Overlap::UNKNOWN);
        (trie, total)
    }

    #[inline]
    fn enlist(&mut self, len: usize, bytes: u32, overlaps: u32) {
        self.members.push(Member { len, bytes, overlaps, shorter: NONE, next: NONE });
        self.longest = self.longest.max(len);
        if len > 0 && (len < self.shortest || self.shortest == 0) {
            self.shortest = len;
        }
    }

    fn grown(mut self, needles: &impl Needles) -> Self {
        let mut order: Vec<Entry> = (0..within_limit(self.count()).into()).collect();
        order.retain(|&entry| self.len_of(needle_of(entry)) > 0);
        if !order.is_empty() {
            self.grow(needles, &mut order);
            self.find_overlaps(needles, order.iter().map(|&entry| needle_of(entry)));
        }
        self
    }

    fn grow<N: Needles>(&mut self, needles: &N, order: &mut [Entry]) {
        let expected_nodes: usize = if N::ARE_BYTES { 128 } else { 16 } + 2 * order.len();
        let (mut room, mut branches) = (Room::new(expected_nodes), Vec::with_capacity(16));
        self.nodes.reserve_exact(expected_nodes);
        self.nodes.push(FREE);
        branches.push(Branch { node: 0, key: 0, depth: 0, group: 0..order.len(), shorter: NONE });
        while let Some(branch) = branches.pop() {
            let (parent, first) = (branch.node, branches.len());
            self.split(needles, branch, order, &mut branches);
            match &mut branches[first..] {
                [] if N::ARE_BYTES => self.link_leaf_to_bytes(parent),
                [] => {}
                [end] if end.key == NONE => self.append(parent, end, &mut room),
                children if N::ARE_BYTES => self.interleave(parent, children, &mut room),
                children => self.tabulate(parent, children, N::have_values()),
            }
        }
        if self.nodes.capacity() > 1024 {
            self.nodes.shrink_to_fit();
        }
    }

    /// Makes all of `needle` from `depth` on the compressed edge of `node`, which no other needle reaches.
    /// `shorter` is the longest needle that ends above the node.
    #[inline]
    fn make_leaf(&mut self, node: u32, needle: usize, depth: usize, shorter: u32) {
        let len = self.len_of(needle);
        let leaf = &mut self.nodes[node as usize];
        (leaf.representative, leaf.extent) = (needle as u32, EDGE + len as u32);
        let member = &mut self.members[needle];
        (member.shorter, member.next) = (shorter, shorter);
        self.note_node(needle, depth..len + 1, node);
    }

    /// Lets a leaf of a trie of bytes find its edge without a look at its representative.
    #[inline]
    fn link_leaf_to_bytes(&mut self, leaf: u32) {
        let leaf: &mut Node = &mut self.nodes[leaf as usize];
        leaf.children = LEAF + self.members[leaf.representative as usize].bytes;
    }

    /// Links the needles that end at a node, and adds a branch for each child, or one with no key
    /// for the end of its compressed edge.
    fn split<N: Needles>(
        &mut self,
        needles: &N,
        Branch { node, depth, group, mut shorter, .. }: Branch,
        order: &mut [Entry],
        branches: &mut Vec<Branch>,
    ) {
        let entries = &mut order[group.clone()];
        if let [entry] = *entries {
            return self.make_leaf(node, needle_of(entry), depth, shorter);
        }
        let least = |least: (usize, usize), &entry: &Entry| {
            least.min((self.len_of(needle_of(entry)), needle_of(entry)))
        };
        let (len, representative) = entries.iter().fold((usize::MAX, 0), least);
        let mut end = depth;
        while end + N::STEP <= len
            && entries
                .iter()
                .all(|&entry| needles.agree(self, [needle_of(entry), representative], end))
        {
            end += N::STEP;
        }
        (self.nodes[node as usize].representative, self.nodes[node as usize].extent) =
            (representative as u32, EDGE + end as u32);
        let goes_on = end > depth;
        for entry in &mut *entries {
            let needle = needle_of(*entry);
            self.note_node(needle, depth..end + usize::from(!goes_on), node);
            let has_key = !goes_on && self.len_of(needle) > depth;
            let key = if has_key { needles.key(self, needle, depth) + 1 } else { 0 };
            *entry = entry_of(key, needle);
        }
        if goes_on {
            return branches.push(Branch { node: NONE, key: NONE, depth: end, group, shorter });
        }
        entries.sort_unstable();

        let (ended, mut next) =
            (entries.iter().take_while(|&&entry| key_of(entry) == 0).count(), shorter);
        for &entry in entries[..ended].iter().rev() {
            let member = &mut self.members[needle_of(entry)];
            (member.shorter, member.next) = (shorter, next);
            next = entry as u32;
        }
        shorter = next;

        let (mut start, mut going_on) = (group.start + ended, &mut entries[ended..]);
        while let Some(part) = take_first_key(&mut going_on) {
            let key = key_of(part[0]) - 1;
            self.group_by_symbol(needles, depth, part, |count: usize| {
                let group = start..start + count;
                branches.push(Branch { node: NONE, key, depth: depth + 1, group, shorter });
                start += count;
            });
        }
    }
}

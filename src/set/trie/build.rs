//! Builds a trie from a list of needles, in three steps.
//!
//! 1. Each needle gets a [`Member`]. A trie of bytes also copies the needles, and may get
//!    [shortcuts](Shortcuts).
//! 2. The nodes grow from the root down. A stack holds a [`Branch`] for each node that is yet to be
//!    *split*. Splitting a node decides its kind, and pushes a branch for each child. Those
//!    [children](super::children) are then given their places in the array of nodes.
//! 3. Each needle is searched in the finished trie, to record the paths that the
//!    [Z-box](super::z_box) looks up.
//!
//! Zero-sized symbols need only the members and a single node. See [`Trie::of_lengths`].
//!
//! # Splitting a node
//!
//! | the needles that reach the node | the node becomes | new branches |
//! | --- | --- | --- |
//! | are just one | a leaf, whose edge is the rest of that needle | none |
//! | share their next [`EDGE_STEP`](Needles::EDGE_STEP) symbols | an inner edge | one, at its end |
//! | all end there, and so are equal | a leaf with an empty edge | none |
//! | are any others | a fork | one for each next symbol |
//!
//! # Example
//!
//! The needles 0, 1 and 2 are the bytes `he`, `her` and `his`, so `Trie::bytes` starts with
//! `heherhis`. They give this trie, in which each node is shown by its index:
//!
//! ```text
//! [0] --h--> [1] --e--> [2] --r--> [3]
//!             |
//!             +---i---> [6] with the compressed edge "s"
//! ```
//!
//! The nodes are split in the order 0, 1, 6, 2, 3, because the branches wait on a stack.
//!
//! - Node 0 has all three needles. They share `h`, but an inner edge of bytes has a multiple of
//!   eight bytes. So the node is a fork with one child.
//! - Node 1 sorts the needles by their second byte, into `he`, `her` for `e` and `his` for `i`.
//! - Node 6 has only `his`, so it is a leaf.
//! - Node 2 has `he` and `her`. The needle `he` is *finished*: it ends at the node. It becomes the
//!   `shorter` needle of `her`, which goes on to the only child.
//! - Node 3 has only `her`, so it is a leaf. Nothing is left of the needle for its edge.
//!
//! ```text
//! index  kind  check  children       extent         representative
//! 0      fork  NONE   1 - b'h'       0              0 "he"
//! 1      fork  0      2 - b'e'       0              0 "he"
//! 2      fork  1      3 - b'r'       2              0 "he"
//! 3      leaf  2      LEAF_FLAG + 2  EDGE_FLAG + 3  1 "her"
//! 4, 5   free
//! 6      leaf  1      LEAF_FLAG + 5  EDGE_FLAG + 3  2 "his"
//! ```
//!
//! In a trie of symbols an inner edge may have any length. For the same needles as `char`s, the
//! root is the inner edge `h`, and the node after it is the fork for `e` and `i`.

use alloc::vec::Vec;
use core::ops::Range;

use super::children::TakenNodes;
use super::needles::{ByteNeedles, Needles, SymbolNeedles};
use super::verdict::{MAX_COMPARED, Shortcuts};
use super::z_box::Overlap;
use super::{Member, NONE, Node, ROOT, Trie, within_limit};
use crate::symbol::Equivalence;
use crate::vector::U64_BYTES;

/// [`Trie::max_reread`] for bytes. A larger value lets each start read more text again. A smaller
/// value needs more records in the table of overlaps, and more lookups. [`ByteNeedles`] relies on
/// the value being at least eight.
const MAX_REREAD_BYTES: usize = U64_BYTES;

/// [`Trie::max_reread`] for other symbols, which trades off the same costs.
const MAX_REREAD_SYMBOLS: usize = 2;

/// The nodes that are reserved for each needle. With too few, the array is copied as it grows. With
/// too many, memory is wasted.
const RESERVED_NODES_PER_NEEDLE: usize = 2;

/// The further nodes that are reserved for a trie of bytes. Even a small double array has gaps, as
/// two children lie as far apart as their bytes do.
const SPARE_NODES_FOR_BYTES: usize = 128;

/// The further nodes that are reserved for a trie of symbols.
const SPARE_NODES_FOR_SYMBOLS: usize = 16;

/// The branches for which the stack has room before it must grow.
const RESERVED_BRANCHES: usize = 16;

/// An array with room for more nodes than this gives its unused memory back after the build. A
/// larger value wastes more memory, and a smaller value makes more small sets reallocate.
const MAX_UNSHRUNK_NODES: usize = 1024;

/// The sort key of a needle that ends at the node, which makes such needles come first.
const FINISHED: u32 = 0;

/// A needle that goes on has the key of its next symbol plus this number as its sort key. No key
/// has more than 31 bits, so the sum cannot overflow.
const KEY_OFFSET: u32 = FINISHED + 1;

impl Trie {
    /// Builds a trie of bytes. If `folds` is true, the trie stores A-Z as a-z.
    pub(crate) fn of_bytes<'n>(
        needles: impl Iterator<Item = &'n [u8]> + Clone,
        folds: bool,
    ) -> Self {
        let mut trie = Self::with_members(needles.clone().map(<[u8]>::len), MAX_REREAD_BYTES);
        trie.bytes.reserve_exact(trie.total_len() + MAX_COMPARED);
        needles.for_each(|needle| trie.bytes.extend_from_slice(needle));
        trie.bytes.extend_from_slice(&[0; MAX_COMPARED]);
        if folds {
            trie.bytes.make_ascii_lowercase();
        }
        trie.shortcuts = Shortcuts::of(&trie);
        let copies = ByteNeedles::of(&trie);
        trie.with_nodes(&copies)
    }

    /// Builds a trie of symbols, which works for any type of symbol and any relation.
    pub(crate) fn of_symbols<T, E: Equivalence<T>>(needles: &SymbolNeedles<'_, T, E>) -> Self {
        // The test is a constant, so that only one of the two ways is compiled for a type.
        if const { size_of::<T>() == 0 } {
            Self::of_lengths(needles.lens())
        } else {
            Self::with_members(needles.lens(), MAX_REREAD_SYMBOLS).with_nodes(needles)
        }
    }

    /// Builds a trie of zero-sized symbols from the lengths of the needles alone.
    ///
    /// A zero-sized type has one value, so each needle is a prefix of every longer needle. Its
    /// slices can also be too long to step through. The trie is therefore a single leaf, which
    /// differs from other leaves in two ways. Its representative is the longest needle, from which
    /// the members' links lead to all others. And it does not store the depth at its end.
    fn of_lengths(lens: impl Iterator<Item = usize>) -> Self {
        // Any path takes constant time, so the Z-box is never used, and there are no overlaps.
        let mut trie = Self { max_reread: usize::MAX, ..Self::default() };
        lens.for_each(|len| trie.add_member(len, 0, 0));

        // Each needle links to the needle before it in this order. The sort is stable, so starting
        // from the reversed list makes equal needles link from the first listed to the last.
        let mut order: Vec<u32> = (0..within_limit(trie.count())).rev().collect();
        order.retain(|&needle| trie.len_of(needle as usize) > 0);
        order.sort_by_key(|&needle| trie.len_of(needle as usize));

        let mut shorter = NONE;
        let mut previous = NONE;
        let mut previous_len = 0;
        for needle in order {
            let member = &mut trie.members[needle as usize];
            if member.len > previous_len {
                shorter = previous;
            }
            member.shorter = shorter;
            member.next = previous;
            previous = needle;
            previous_len = member.len;
        }
        trie.nodes.push(Node { representative: previous, ..Node::FREE });
        trie
    }

    /// Returns a trie that has a member for each of `lens` and room for their overlaps, but no
    /// nodes. Panics if the needles have more symbols in all than a set may have.
    fn with_members(lens: impl Iterator<Item = usize>, max_reread: usize) -> Self {
        let mut trie = Self { max_reread, ..Self::default() };
        trie.members.reserve_exact(lens.size_hint().0);
        let mut total_len: usize = 0;
        let mut total_overlaps = 0;
        for len in lens {
            trie.add_member(len, total_len as u32, total_overlaps as u32);
            total_len = within_limit(total_len.saturating_add(len)) as usize;
            total_overlaps += len.saturating_sub(max_reread);
        }
        trie.overlaps.resize(total_overlaps, Overlap::UNRECORDED);
        trie
    }

    /// Adds the member for the next needle, with no links, and updates the extreme lengths.
    #[inline]
    fn add_member(&mut self, len: usize, bytes_start: u32, overlaps_start: u32) {
        self.members.push(Member { len, bytes_start, overlaps_start, shorter: NONE, next: NONE });
        self.longest = self.longest.max(len);
        if len > 0 && (len < self.shortest || self.shortest == 0) {
            self.shortest = len;
        }
    }

    /// Returns the sum of the needles' lengths, which is the end of the last needle in `bytes`.
    #[inline]
    fn total_len(&self) -> usize {
        self.members.last().map_or(0, |last| last.bytes_start as usize + last.len)
    }

    /// Completes a trie that has its members, by adding the nodes and finding the overlaps.
    fn with_nodes(mut self, needles: &impl Needles) -> Self {
        let count = within_limit(self.count()) as usize;
        let mut order: Vec<SortEntry> =
            (0..count).map(|needle| SortEntry::new(0, needle)).collect();
        order.retain(|entry| self.len_of(entry.needle()) > 0);
        if !order.is_empty() {
            self.grow(needles, &mut order);
            self.find_overlaps(needles, order.iter().map(|entry| entry.needle()));
        }
        self
    }

    /// Creates all the nodes for the needles in `order`, which must not be empty. Afterwards, the
    /// needles that pass through any one node are neighbours in `order`.
    fn grow<N: Needles>(&mut self, needles: &N, order: &mut [SortEntry]) {
        let spare_nodes =
            if N::ARE_BYTES { SPARE_NODES_FOR_BYTES } else { SPARE_NODES_FOR_SYMBOLS };
        let expected_nodes = spare_nodes + RESERVED_NODES_PER_NEEDLE * order.len();
        let mut taken = TakenNodes::new(expected_nodes);
        let mut stack = Vec::with_capacity(RESERVED_BRANCHES);
        self.nodes.reserve_exact(expected_nodes);

        self.nodes.push(Node::FREE);
        stack.push(Branch { node: ROOT, key: 0, depth: 0, group: 0..order.len(), shorter: NONE });
        while let Some(branch) = stack.pop() {
            let parent = branch.node;
            let first_child = stack.len();
            self.split(needles, branch, order, &mut stack);
            match &mut stack[first_child..] {
                // The parent is a leaf.
                [] if N::ARE_BYTES => self.link_leaf_to_bytes(parent),
                [] => {}
                // The parent is an inner edge.
                [next] if next.follows_edge() => self.place_after_edge(parent, next, &mut taken),
                // The parent is a fork.
                children if N::ARE_BYTES => {
                    self.place_in_double_array(parent, children, &mut taken);
                }
                children => self.place_in_table(parent, children, N::have_values()),
            }
        }

        if self.nodes.capacity() > MAX_UNSHRUNK_NODES {
            self.nodes.shrink_to_fit();
        }
    }

    /// Stores in a leaf of a trie of bytes where its representative starts, so that a verdict finds
    /// the bytes of the leaf's edge without loading a member.
    #[inline]
    fn link_leaf_to_bytes(&mut self, leaf: u32) {
        let node = &mut self.nodes[leaf as usize];
        node.set_leaf_bytes_start(self.members[node.representative as usize].bytes_start);
    }

    /// Places `next`, the node after the inner edge `parent`, at the end of the array. Any place
    /// would do, since the edge stores the node's index and no lookup has to find the node.
    #[inline]
    fn place_after_edge(&mut self, parent: u32, next: &mut Branch, taken: &mut TakenNodes) {
        next.node = within_limit(self.nodes.len());
        taken.take(self.nodes.len());
        self.nodes.push(Node::FREE);
        self.nodes[parent as usize].children = next.node;
    }
}

/// These methods split one node. Most are `#[inline(always)]`, because they run for almost every
/// node and are separate functions only for the sake of the reader.
impl Trie {
    /// Fills in the node of `branch`, links the needles that end there, and pushes a branch on
    /// `stack` for each node directly below. `order` holds the entries of all needles.
    ///
    /// The caller must then place the new branches. Placing the children of a fork is also what
    /// marks the node as a fork.
    fn split<N: Needles>(
        &mut self,
        needles: &N,
        branch: Branch,
        order: &mut [SortEntry],
        stack: &mut Vec<Branch>,
    ) {
        let Branch { node, depth, group, shorter, .. } = branch;
        let entries = &mut order[group.clone()];
        if let [only] = *entries {
            self.make_leaf(node, only.needle(), depth, shorter);
            return;
        }

        let representative = self.representative_of(entries);
        let edge_end = self.shared_prefix_end(needles, entries, representative, depth);
        self.make_edge(node, representative, edge_end);
        if edge_end > depth {
            // A path that has all of an inner edge is at the next node, so `edge_end` is left out.
            for entry in &*entries {
                self.record_node(entry.needle(), depth..edge_end, node);
            }
            stack.push(Branch { node: NONE, key: NONE, depth: edge_end, group, shorter });
            return;
        }

        self.sort_by_next_symbol(needles, entries, node, depth);
        let finished_count =
            entries.iter().take_while(|entry| entry.sort_key() == FINISHED).count();
        let (finished, unfinished) = entries.split_at_mut(finished_count);
        let longest_match = self.link_finished_needles(finished, shorter);
        let unfinished_start = group.start + finished_count;
        self.group_children(needles, unfinished, unfinished_start, depth, longest_match, stack);
    }

    /// Makes `node`, which only `needle` reaches, a leaf whose edge is the needle from `depth` on.
    /// `shorter` is the longest needle that ends above the node.
    #[inline]
    fn make_leaf(&mut self, node: u32, needle: usize, depth: usize, shorter: u32) {
        let len = self.len_of(needle);
        self.make_edge(node, needle, len);
        let member = &mut self.members[needle];
        member.shorter = shorter;
        member.next = shorter;
        // No node follows a leaf, so the path of the whole needle is still at the leaf.
        self.record_node(needle, depth..len + 1, node);
    }

    /// Makes the node at `index` a compressed edge along `representative`, up to the depth
    /// `edge_end`. The node is a leaf unless nodes are placed below it.
    #[inline(always)]
    fn make_edge(&mut self, index: u32, representative: usize, edge_end: usize) {
        let node = &mut self.nodes[index as usize];
        node.representative = representative as u32;
        node.set_edge_end(edge_end);
    }

    /// Returns the shortest needle of `entries`, and the first listed of that length.
    #[inline(always)]
    fn representative_of(&self, entries: &[SortEntry]) -> usize {
        debug_assert!(!entries.is_empty(), "some needle reaches every node");
        // Pairs compare by their first part, and then by their second.
        let (_len, representative) = entries
            .iter()
            .map(|entry| (self.len_of(entry.needle()), entry.needle()))
            .fold((usize::MAX, 0), Ord::min);
        representative
    }

    /// Returns the depth up to which all of `entries` agree, going from `depth` in whole steps of
    /// [`Needles::EDGE_STEP`]. `representative` must be the shortest of their needles.
    #[inline(always)]
    fn shared_prefix_end<N: Needles>(
        &self,
        needles: &N,
        entries: &[SortEntry],
        representative: usize,
        depth: usize,
    ) -> usize {
        let shortest_len = self.len_of(representative);
        let mut end = depth;
        while end + N::EDGE_STEP <= shortest_len {
            let agrees =
                |entry: &SortEntry| needles.agree(self, [entry.needle(), representative], end);
            if !entries.iter().all(agrees) {
                break;
            }
            end += N::EDGE_STEP;
        }
        end
    }

    /// Sorts `entries` by the key of their symbol at `depth`, with the finished needles first. The
    /// same pass over the needles records that their paths are at `node` at that depth.
    #[inline(always)]
    fn sort_by_next_symbol(
        &mut self,
        needles: &impl Needles,
        entries: &mut [SortEntry],
        node: u32,
        depth: usize,
    ) {
        for entry in &mut *entries {
            let needle = entry.needle();
            self.record_node(needle, depth..depth + 1, node);
            let sort_key = if self.len_of(needle) > depth {
                needles.key(self, needle, depth) + KEY_OFFSET
            } else {
                FINISHED
            };
            *entry = SortEntry::new(sort_key, needle);
        }
        sort_entries(entries);
    }

    /// Sets the links of the `finished` needles, which end at one node and so are equal. They must
    /// be in the order of the list. `shorter` is the longest needle that ends above the node.
    ///
    /// Returns the longest needle that ends at the node or above it: the first of `finished`, or
    /// else `shorter`.
    #[inline(always)]
    fn link_finished_needles(&mut self, finished: &[SortEntry], shorter: u32) -> u32 {
        let mut next = shorter;
        for entry in finished.iter().rev() {
            let member = &mut self.members[entry.needle()];
            member.shorter = shorter;
            member.next = next;
            next = entry.needle() as u32;
        }
        next
    }

    /// Pushes a branch on `stack` for each distinct symbol that the `unfinished` needles have at
    /// `depth`, in the order of the symbols' keys. `shorter` is the longest needle that ends above
    /// those children.
    ///
    /// The entries must be sorted, and must begin at index `unfinished_start` of all the entries.
    #[inline(always)]
    fn group_children(
        &self,
        needles: &impl Needles,
        mut unfinished: &mut [SortEntry],
        unfinished_start: usize,
        depth: usize,
        shorter: u32,
        stack: &mut Vec<Branch>,
    ) {
        let mut group_start = unfinished_start;
        while let Some(same_key) = take_first_key(&mut unfinished) {
            let key = same_key[0].sort_key() - KEY_OFFSET;
            self.group_by_symbol(needles, depth, same_key, |count| {
                let group = group_start..group_start + count;
                stack.push(Branch { node: NONE, key, depth: depth + 1, group, shorter });
                group_start += count;
            });
        }
    }

    /// Reorders `entries` so that needles with the same symbol at `depth` are neighbours. Then
    /// calls `add_child` with the number of needles for each symbol, from left to right.
    ///
    /// A byte is its own [key](Needles::key), so sorting by key has done all the work for bytes.
    /// For other symbols the key is a hash, which several symbols may share. Symbols that have only
    /// `==` all share the hash 0.
    ///
    /// Symbols that have [values](Needles::value) come out in the order of their values, which a
    /// lookup needs in order to bisect. The entries' sort keys may be overwritten.
    ///
    /// The caller must pass at least one entry, and the symbols at `depth` must all have one key.
    #[inline]
    fn group_by_symbol<N: Needles>(
        &self,
        needles: &N,
        depth: usize,
        mut entries: &mut [SortEntry],
        mut add_child: impl FnMut(usize),
    ) {
        if N::ARE_BYTES || entries.len() == 1 {
            add_child(entries.len());
            return;
        }
        // Each pass moves the needles that have the first needle's symbol to the front.
        while let Some(&first) = entries.first() {
            let mut agreeing = 1;
            for index in 1..entries.len() {
                if needles.agree(self, [entries[index].needle(), first.needle()], depth) {
                    entries.swap(index, agreeing);
                    agreeing += 1;
                }
            }
            // A pass for each symbol takes quadratic time. So if the first pass finds a second
            // symbol, and the symbols can be sorted, they are sorted instead.
            if agreeing < entries.len() && N::have_values() {
                group_by_value(needles, depth, entries, u128::BITS, &mut add_child);
                return;
            }
            add_child(agreeing);
            entries = &mut entries[agreeing..];
        }
    }
}

/// Groups `entries` by sorting the values of their symbols at `depth`, and calls `add_child` with
/// the size of each group, in the order of the values.
///
/// A value has 128 bits and a sort key has only 32. So each call sorts by the highest 32 bits that
/// are still unsorted, and recurses on the entries that tie.
///
/// The caller must pass entries whose values differ only in their lowest `unsorted_bits`.
#[cold]
fn group_by_value(
    needles: &impl Needles,
    depth: usize,
    mut entries: &mut [SortEntry],
    unsorted_bits: u32,
    add_child: &mut dyn FnMut(usize),
) {
    if unsorted_bits == 0 || entries.len() == 1 {
        add_child(entries.len());
        return;
    }
    let lower_bits = unsorted_bits - u32::BITS;
    for entry in &mut *entries {
        let needle = entry.needle();
        let sort_key = (needles.value(needle, depth) >> lower_bits) as u32;
        *entry = SortEntry::new(sort_key, needle);
    }
    sort_entries(entries);
    while let Some(tied) = take_first_key(&mut entries) {
        group_by_value(needles, depth, tied, lower_bits, add_child);
    }
}

/// A node that is yet to be split, with the needles that reach it.
pub(super) struct Branch {
    /// The index of the node, or [`NONE`] until the node has been placed.
    pub(super) node: u32,
    /// The byte, or the hash of the symbol, that leads from a fork to the node. It is [`NONE`] for
    /// the node after an inner edge, and means nothing for the root.
    pub(super) key: u32,
    /// The number of symbols that lead from the root to the node.
    depth: usize,
    /// The range of the build's [entries](SortEntry) that holds the needles that reach the node.
    group: Range<usize>,
    /// The longest needle that ends above the node, or [`NONE`].
    pub(super) shorter: u32,
}

impl Branch {
    /// Returns whether the node follows an inner edge, as opposed to being the child of a fork.
    #[inline(always)] // The function is a single comparison.
    fn follows_edge(&self) -> bool {
        self.key == NONE
    }
}

/// A needle that is not empty, and the number by which the build sorts it.
///
/// An entry packs two numbers into one `u64`, so that sorting compares and moves plain integers:
///
/// ```text
/// bit  63            32 31             0
///     |    sort key    |     needle     |
/// ```
///
/// Entries thus sort by their sort key, and equal sort keys keep the order of the caller's list.
/// The needle of an entry never changes, but each sort sets the sort keys anew.
#[derive(Clone, Copy)]
struct SortEntry {
    /// The sort key in the high half, and the needle in the low half.
    bits: u64,
}

impl SortEntry {
    /// Returns an entry for `needle`, whose index must fit in 32 bits.
    #[inline]
    fn new(sort_key: u32, needle: usize) -> Self {
        Self { bits: (u64::from(sort_key) << u32::BITS) | needle as u64 }
    }

    /// Returns the number by which the entry is sorted first.
    #[inline]
    fn sort_key(self) -> u32 {
        (self.bits >> u32::BITS) as u32
    }

    /// Returns the index of the needle in the caller's list.
    #[inline]
    fn needle(self) -> usize {
        self.bits as u32 as usize
    }
}

/// Sorts `entries` by their sort keys, and then by their needles.
#[inline]
fn sort_entries(entries: &mut [SortEntry]) {
    entries.sort_unstable_by_key(|entry| entry.bits);
}

/// Splits off the leading entries that share one sort key, and returns them. Returns `None` if
/// `entries` is empty. The entries must be sorted.
#[inline]
fn take_first_key<'a>(entries: &mut &'a mut [SortEntry]) -> Option<&'a mut [SortEntry]> {
    let (&first, rest): (&SortEntry, &[SortEntry]) = entries.split_first()?;
    let others = rest.iter().take_while(|entry| entry.sort_key() == first.sort_key()).count();
    entries.split_off_mut(..1 + others)
}

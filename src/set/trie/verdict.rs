//! Verifies a candidate in a trie of bytes in constant time, where that is enough to decide it.
//!
//! A verdict reads a fixed number of bytes, so a search stays linear whatever the text. A candidate
//! that those bytes do not decide is left to the cursor and its [Z-box](super::z_box). Few
//! candidates are left, as most needles soon part from the others and then have few bytes to go.
//!
//! A verdict comes from the trie's [nodes](Trie::verify_by_nodes), or from a shortcut.
//!
//! # Shortcuts
//!
//! In a small set of needles whose first bytes differ, a table gives a verdict in one lookup.
//!
//! The first bytes of each needle, as many as the shortest needle has, are hashed to a slot of a
//! table. A candidate's first bytes are hashed in the same way, and only the needles of that slot
//! can match there. If the slot has a single needle of at most 16 bytes, one comparison of that
//! many decides the candidate. A candidate whose slot has different needles is left to the trie.
//!
//! For the needles `he`, `her` and `his`, two bytes are hashed. Unless hashes collide by chance:
//!
//! | the text begins with | the slot holds | verdict |
//! | --- | --- | --- |
//! | `hi` | the shortcut for `his` | a match if the text has `his`, and otherwise none |
//! | `he` | [`SHARED`], as `he` and `her` both have that slot | undecided |
//! | anything else | [`EMPTY`] | no match |
//!
//! Only one of these three needles has a slot to itself, which is too few for the table to be kept.
//! Without hashed shortcuts, the row "set, aho-corasick's own cases" loses a sixth.
//!
//! # Inlining
//!
//! The functions that verify are `#[inline(always)]`, because they are part of a loop over
//! candidates or of the search of a short text. If their `folds` is true, A-Z in the text count as
//! a-z.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::path::{BYTE_BITS, fold, fold_u64};
use super::{NONE, Node, ROOT, Trie};
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{LANES, U64_BYTES, U64Pair, clipped_u64_pair, first_lanes, u64_at};

/// The number of bytes from a start on that a verdict may depend on.
pub(crate) const VERDICT_REACH: usize = LANES;

/// The number of bytes that a verdict compares at once. `Trie::bytes` has this much padding, so
/// that a comparison may start anywhere in a needle, or at its end.
pub(super) const MAX_COMPARED: usize = 2 * U64_BYTES;

/// The maximum depth at which a verdict takes another step. One more comparison from this depth
/// still stays within [`VERDICT_REACH`].
const MAX_DEPTH: usize = VERDICT_REACH - MAX_COMPARED;

/// A path that goes more than this many bytes past its longest match is left undecided too, because
/// the next starts would read those bytes again, which the Z-box avoids. A larger value lets more
/// bytes be read again, and a smaller value leaves more candidates to the slower cursor.
const MAX_WASTED: usize = 16;

/// What a fixed number of bytes say about a candidate.
///
/// | `may_match` | `len` | meaning |
/// | --- | --- | --- |
/// | false | any | no needle matches |
/// | true | 0 | undecided: the path must be followed |
/// | true | more than 0 | `needle` is the longest match |
///
/// The three outcomes are not an enum, so that a loop can compute and store them without a branch.
#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    /// Whether a needle may match at the candidate. If none can, the other fields mean nothing.
    pub(crate) may_match: bool,
    /// The longest needle that matches, if the candidate is decided.
    pub(crate) needle: u32,
    /// The length of that needle, or 0 if the candidate is undecided.
    pub(crate) len: u16,
}

impl Verdict {
    /// The verdict that leaves a candidate to the cursor.
    pub(crate) const UNDECIDED: Self = Self { may_match: true, needle: 0, len: 0 };

    /// The verdict that rules a candidate out.
    pub(crate) const NO_MATCH: Self = Self { may_match: false, needle: 0, len: 0 };

    #[inline(always)]
    pub(crate) fn is_undecided(self) -> bool {
        // With `&` in place of `&&`, the two tests share one branch.
        self.may_match & (self.len == 0)
    }

    /// Returns the needle that matches, or `None` if the candidate is ruled out or undecided.
    #[inline(always)]
    pub(crate) fn longest(self) -> Option<usize> {
        (self.may_match && self.len > 0).then_some(self.needle as usize)
    }
}

/// What a verdict is to tell about a start.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Question {
    /// Which is the longest needle that matches, in a complete text.
    Longest,
    /// The same in a partial text. The verdict must hold whatever follows, so it is undecided if
    /// the text ends too soon.
    LongestWhateverFollows,
    /// Whether any needle matches, in a complete text. The verdict may name a needle that is not
    /// the longest.
    Any,
}

/// The longest needle that ends along the part of a path that has been read.
#[derive(Clone, Copy)]
struct LongestMatch {
    /// The needle, which means nothing while `len` is 0.
    needle: u32,
    /// The length of the needle, or 0 if no needle has ended yet.
    len: usize,
}

impl Trie {
    /// Returns the verdict on index `start` of `text`. If `folds` is true, A-Z in the text count as
    /// a-z.
    ///
    /// The trie must be a trie of bytes, and `start` must lie in the text.
    #[inline(always)]
    pub(crate) fn verify(
        &self,
        folds: bool,
        text: &[u8],
        start: usize,
        question: Question,
    ) -> Verdict {
        match &self.shortcuts {
            Some(shortcuts) => shortcuts.verify(folds, text, start, question),
            None => self.verify_by_nodes(folds, text, start, question),
        }
    }

    /// Does the job of [`verify`](Self::verify) by taking the text down the trie. Where no needle
    /// matches, the verdict's `len` is 0.
    ///
    /// Unlike [`follow_bytes`](Self::follow_bytes), this loop learns the longest match from the
    /// nodes alone.
    #[inline(always)]
    pub(crate) fn verify_by_nodes(
        &self,
        folds: bool,
        text: &[u8],
        start: usize,
        question: Question,
    ) -> Verdict {
        let rest = &text[start..];
        let mut index = ROOT;
        let mut node = &self.nodes[ROOT as usize];
        let mut depth = 0;
        let mut longest = LongestMatch { needle: 0, len: 0 };
        loop {
            if depth > MAX_DEPTH {
                instrument::work(MAX_DEPTH);
                return Verdict::UNDECIDED;
            }

            if node.is_fork() {
                longest.len = node.longest_match_len();
                // If any needle ends at the fork, its representative does. The text decides whether
                // that happens, so a branch would often be mispredicted.
                let ends_here = longest.len == depth;
                longest.needle =
                    select_unpredictable(ends_here, node.representative, longest.needle);
                if question == Question::Any && longest.len > 0 {
                    break;
                }
                let Some(&byte) = rest.get(depth) else { break };
                let Some(child) = self.child_by_byte(index, node, fold(folds, byte)) else { break };
                index = child.index;
                node = child.node;
                depth += 1;
                continue;
            }

            // The comparison does not stop at the end of the edge, so `depth` may overshoot it.
            let edge_end = node.edge_end();
            let is_leaf = node.is_leaf();
            let bytes_start = self.representative_start(node) as usize;
            let head = clipped_u64_pair(text, start + depth);
            let agreed = equal_bytes_in_pair(folds, head, &self.bytes[bytes_start + depth..]);
            // Past the end of the text the 16 bytes hold anything.
            let agreed = agreed.min(rest.len() - depth);
            depth += agreed;
            // With `&` in place of `&&`, the two tests share one branch.
            if (agreed == MAX_COMPARED) & (depth < edge_end) {
                // The edge is longer than one comparison, and agrees so far.
                continue;
            }
            if is_leaf || depth < edge_end {
                // The path ends in this edge. Only the whole of a leaf is a further match.
                let whole_leaf = LongestMatch { needle: node.representative, len: edge_end };
                longest = select_unpredictable(depth >= edge_end, whole_leaf, longest);
                depth = depth.min(edge_end);
                break;
            }
            // The text has the whole of an inner edge.
            index = node.children;
            depth = edge_end;
            node = &self.nodes[index as usize];
        }

        instrument::work(depth.min(MAX_DEPTH) + 1);
        let may_go_on = question == Question::LongestWhateverFollows && depth == rest.len();
        if may_go_on || depth > longest.len + MAX_WASTED {
            return Verdict::UNDECIDED;
        }
        Verdict { may_match: longest.len > 0, needle: longest.needle, len: longest.len as u16 }
    }

    /// Returns `verdict` with its match replaced by `prefix`, a prefix of that match, or by no
    /// match. The bytes past the prefix were then read in vain, so the result is undecided if they
    /// are over [`MAX_WASTED`].
    #[inline(always)]
    pub(crate) fn shorten_verdict(&self, verdict: Verdict, prefix: Option<usize>) -> Verdict {
        let len = prefix.map_or(0, |prefix| self.len_of(prefix));
        if usize::from(verdict.len) > len + MAX_WASTED {
            return Verdict::UNDECIDED;
        }
        Verdict { may_match: prefix.is_some(), needle: prefix.unwrap_or(0) as u32, len: len as u16 }
    }

    /// Returns the index in `bytes` at which the representative of a compressed `edge` starts. A
    /// leaf stores that index itself, which saves loading the member.
    #[inline(always)]
    fn representative_start(&self, edge: &Node) -> u32 {
        if edge.is_leaf() {
            edge.leaf_bytes_start()
        } else {
            self.members[edge.representative as usize].bytes_start
        }
    }
}

/// Returns how many leading bytes of `text` equal those of `edge`, with no branch on the bytes.
/// `edge` must have at least [`MAX_COMPARED`] bytes.
#[inline(always)]
fn equal_bytes_in_pair(folds: bool, text: U64Pair, edge: &[u8]) -> usize {
    // One bounds check spares the checks of the two loads.
    let edge = &edge[..MAX_COMPARED];
    let in_first = (fold_u64(folds, text[0]) ^ u64_at(edge, 0)).trailing_zeros();
    let in_second = (fold_u64(folds, text[1]) ^ u64_at(edge, U64_BYTES)).trailing_zeros();
    // The second eight bytes count only if all of the first eight are equal.
    let in_both = select_unpredictable(in_first == u64::BITS, in_first + in_second, in_first);
    in_both as usize / BYTE_BITS
}

/// The minimum number of slots for each needle. About one needle in this many shares its slot by
/// chance. More slots make that rarer, but take more memory and more time to set up.
const SLOTS_PER_NEEDLE: usize = 32;

/// The content of a slot that different needles share. It is the index of [`Shortcut::UNDECIDED`].
const SHARED: u8 = 0;

/// The content of a slot that has no needle. It is the index of [`Shortcut::NO_MATCH`]. A new table
/// is filled with this value, which is not 0 because a small allocation is quicker if it need not
/// be zeroed.
const EMPTY: u8 = 1;

/// The number of shortcuts that stand for no single needle: those for [`SHARED`] and [`EMPTY`].
const RESERVED_SHORTCUTS: usize = 2;

/// The maximum number of needles in a [`HashTable`], whose slots hold an index in one byte.
const MAX_NEEDLES: usize = (1 << u8::BITS) - RESERVED_SHORTCUTS;

/// The second half of 16 bytes is rotated by this many bits before the halves are combined for
/// hashing, so that equal bytes at the same place in both do not cancel out.
const SECOND_HALF_ROTATION: u32 = 29;

/// A table that gives a [`Verdict`] in one lookup.
pub(crate) enum Shortcuts {
    /// No needle has more than one byte, so a byte indexes the table directly.
    ByByte(ByteTable),
    /// Some needle is longer, so a hash of the first bytes indexes the table.
    ByHash(HashTable),
}

/// The shortcuts of a set of single bytes, which decide every candidate.
pub(crate) struct ByteTable {
    /// For each byte, the first listed needle that consists of that byte, or [`NONE`].
    needle_of_byte: Box<[u32; 256]>,
}

/// The shortcuts of any other set.
pub(crate) struct HashTable {
    /// Selects the bytes that are hashed: as many as the shortest needle has.
    hashed_mask: U64Pair,
    /// The number of bits by which a hash of 64 bits is shifted right to give an index in `slots`.
    shift: u32,
    /// For each slot, an index in `shortcuts`. The number of slots is a power of two.
    slots: Vec<u8>,
    /// The two reserved shortcuts, and then one for each needle that found its slot empty.
    shortcuts: Vec<Shortcut>,
}

/// A test of the first 16 bytes of a text, and the verdict for a text that passes the test. A text
/// that fails has no match.
#[derive(Clone, Copy)]
struct Shortcut {
    /// The value that the text's first bytes must have after they are masked.
    head: U64Pair,
    /// Selects the bytes that are compared: as many as the needle has, up to [`MAX_COMPARED`].
    mask: U64Pair,
    /// The needle that the shortcut stands for, or [`NONE`] in a reserved shortcut.
    needle: u32,
    /// The length of the needle, or 0 if passing the test leaves the candidate undecided.
    len: u16,
}

impl Shortcut {
    /// Every text passes this test, since masking gives zeros, and the candidate is undecided.
    const UNDECIDED: Self = Self { head: [0, 0], mask: [0, 0], needle: NONE, len: 0 };

    /// No text passes this test, since masking gives zeros. An empty slot thus needs no branch.
    const NO_MATCH: Self = Self { head: [1, 1], mask: [0, 0], needle: NONE, len: 0 };
}

/// Returns the mask that selects the first `len` of 16 bytes.
#[inline]
fn mask_of_len(len: usize) -> U64Pair {
    let len_in_second = len.saturating_sub(U64_BYTES);
    // `first_lanes` returns a `u64` in which the given number of low bits are set, or all 64.
    [first_lanes(BYTE_BITS * len), first_lanes(BYTE_BITS * len_in_second)]
}

impl Shortcuts {
    /// Returns shortcuts for the needles of `trie`, or `None` unless a lookup would decide for at
    /// least two thirds of them. The trie must be a trie of bytes, and needs no nodes yet.
    #[inline]
    pub(super) fn of(trie: &Trie) -> Option<Self> {
        if trie.longest == 1 {
            return Some(Self::ByByte(ByteTable::new(trie)));
        }
        if trie.count() > MAX_NEEDLES || !(1..=MAX_COMPARED).contains(&trie.shortest) {
            return None;
        }
        let table = HashTable::new(trie);
        let decided = table.shortcuts.iter().filter(|shortcut| shortcut.len > 0).count();
        let decides_two_thirds = 3 * decided >= 2 * trie.count();
        decides_two_thirds.then_some(Self::ByHash(table))
    }

    /// Does the job of [`Trie::verify`].
    #[inline(always)]
    fn verify(&self, folds: bool, text: &[u8], start: usize, question: Question) -> Verdict {
        let table = match self {
            Self::ByByte(table) => return table.verify(folds, text[start]),
            Self::ByHash(table) => table,
        };
        let len_left = text.len() - start;
        if question == Question::LongestWhateverFollows && len_left < MAX_COMPARED {
            return Verdict::UNDECIDED;
        }
        // Past the end of the text the 16 bytes hold anything. If those have decided the slot or
        // the comparison, the slot's needle does not fit, and neither does any other that agrees
        // with the text.
        let verdict = table.verify(folds, clipped_u64_pair(text, start));
        if verdict.may_match && usize::from(verdict.len) <= len_left {
            verdict
        } else {
            Verdict::NO_MATCH
        }
    }
}

impl ByteTable {
    /// Builds the table for `trie`, none of whose needles may have more than one byte.
    #[inline]
    fn new(trie: &Trie) -> Self {
        let mut needle_of_byte = Box::new([NONE; 256]);
        // Going backwards lets the first listed of equal needles win.
        for needle in (0..trie.count()).rev() {
            if let [byte] = *trie.bytes_of(needle) {
                needle_of_byte[usize::from(byte)] = needle as u32;
            }
        }
        Self { needle_of_byte }
    }

    /// Returns the verdict on a start at which the text has `byte`.
    #[inline(always)]
    pub(crate) fn verify(&self, folds: bool, byte: u8) -> Verdict {
        instrument::work(1);
        let needle = self.needle_of_byte[usize::from(fold(folds, byte))];
        Verdict { may_match: needle != NONE, needle, len: 1 }
    }
}

impl HashTable {
    /// Builds the table for `trie`. The trie must have at most [`MAX_NEEDLES`] needles, and its
    /// shortest needle must have from 1 to [`MAX_COMPARED`] bytes.
    #[inline]
    fn new(trie: &Trie) -> Self {
        let slot_count = (SLOTS_PER_NEEDLE * trie.count()).next_power_of_two();
        let mut table = Self {
            hashed_mask: mask_of_len(trie.shortest),
            shift: u64::BITS - slot_count.ilog2(),
            slots: vec![EMPTY; slot_count],
            shortcuts: Vec::with_capacity(RESERVED_SHORTCUTS + trie.count()),
        };
        // These two get the indices `SHARED` and `EMPTY`.
        table.shortcuts.extend([Shortcut::UNDECIDED, Shortcut::NO_MATCH]);
        for needle in (0..trie.count()).filter(|&needle| trie.len_of(needle) > 0) {
            table.insert(trie, needle);
        }
        table
    }

    /// Gives `needle` its slot, or marks the slot as shared if a different needle has it. Needles
    /// must be inserted in the order of the list, and must not be empty.
    #[inline]
    fn insert(&mut self, trie: &Trie, needle: usize) {
        let start = trie.members[needle].bytes_start as usize;
        let len = trie.len_of(needle);
        let mask = mask_of_len(len.min(MAX_COMPARED));
        let head = [
            u64_at(&trie.bytes, start) & mask[0],
            u64_at(&trie.bytes, start + U64_BYTES) & mask[1],
        ];
        let slot = self.slot_of(head);
        match self.slots[slot] {
            EMPTY => {
                self.slots[slot] = self.shortcuts.len() as u8;
                // Sixteen bytes can rule out a longer needle, but they cannot prove that it
                // matches.
                let len = if len <= MAX_COMPARED { len as u16 } else { 0 };
                self.shortcuts.push(Shortcut { head, mask, needle: needle as u32, len });
            }
            SHARED => {}
            index => {
                let earlier = &mut self.shortcuts[usize::from(index)];
                // Of equal needles the first listed wins, so its shortcut stays.
                if trie.bytes_of(earlier.needle as usize) != trie.bytes_of(needle) {
                    // The length 0 keeps `Shortcuts::of` from counting that needle as decided.
                    earlier.len = 0;
                    self.slots[slot] = SHARED;
                }
            }
        }
    }

    /// Returns the slot for a needle or a text that begins with these 16 bytes.
    #[inline(always)] // The function is part of a loop over candidates.
    fn slot_of(&self, [first, second]: U64Pair) -> usize {
        let hashed_first = first & self.hashed_mask[0];
        let hashed_second = second & self.hashed_mask[1];
        let combined = hashed_first ^ hashed_second.rotate_left(SECOND_HALF_ROTATION);
        (combined.wrapping_mul(MIXERS[0]) >> self.shift) as usize
    }

    /// Returns the verdict on a start at which the text has these 16 bytes, with no branch on the
    /// outcome.
    #[inline(always)]
    pub(crate) fn verify(&self, folds: bool, [first, second]: U64Pair) -> Verdict {
        instrument::work(1);
        let first = fold_u64(folds, first);
        let second = fold_u64(folds, second);
        let index = self.slots[self.slot_of([first, second])];
        let shortcut = &self.shortcuts[usize::from(index)];
        let first_difference = (first & shortcut.mask[0]) ^ shortcut.head[0];
        let second_difference = (second & shortcut.mask[1]) ^ shortcut.head[1];
        let passes = (first_difference | second_difference) == 0;
        Verdict { may_match: passes, needle: shortcut.needle, len: shortcut.len }
    }
}

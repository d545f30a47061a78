//! Verifies a candidate with one lookup, in a small set of needles whose first bytes differ.
//!
//! The first bytes of each needle, as many as the shortest needle has, are hashed to a slot of a
//! table. A candidate's first bytes are hashed in the same way, and only the needles of that slot
//! can match there. If the slot has a single needle of at most two words, comparing two words
//! decides the candidate. A candidate whose slot has different needles is left to the trie.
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
//! The functions that verify are `#[inline(always)]`, because they are part of a loop over
//! candidates or of the search of a short text. If their `folds` is true, A-Z in the text count as
//! a-z.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::Trie;
use super::compare::{BYTE_BITS, MAX_COMPARED, fold, fold_word};
use super::node::NONE;
use super::verdict::{Question, Verdict};
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{WORD, Words, clipped_words, first_lanes, word_at};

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

/// The second word is rotated by this many bits before the two words are combined for hashing, so
/// that equal bytes at the same place in both words do not cancel out.
const SECOND_WORD_ROTATION: u32 = 29;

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
    /// Selects the bytes of two words that are hashed: as many as the shortest needle has.
    hashed_mask: Words,
    /// The number of bits by which a hash of 64 bits is shifted right to give an index in `slots`.
    shift: u32,
    /// For each slot, an index in `shortcuts`. The number of slots is a power of two.
    slots: Vec<u8>,
    /// The two reserved shortcuts, and then one for each needle that found its slot empty.
    shortcuts: Vec<Shortcut>,
}

/// A test of the first two words of a text, and the verdict for a text that passes the test. A text
/// that fails has no match.
#[derive(Clone, Copy)]
struct Shortcut {
    /// The value that the text's words must have after they are masked.
    words: Words,
    /// Selects the bytes that are compared: as many as the needle has, up to [`MAX_COMPARED`].
    mask: Words,
    /// The needle that the shortcut stands for, or [`NONE`] in a reserved shortcut.
    needle: u32,
    /// The length of the needle, or 0 if passing the test leaves the candidate undecided.
    len: u16,
}

impl Shortcut {
    /// Every text passes this test, since masking gives zeros, and the candidate is undecided.
    const UNDECIDED: Self = Self { words: [0, 0], mask: [0, 0], needle: NONE, len: 0 };

    /// No text passes this test, since masking gives zeros. An empty slot thus needs no branch.
    const NO_MATCH: Self = Self { words: [1, 1], mask: [0, 0], needle: NONE, len: 0 };
}

/// Returns the mask that selects the first `len` bytes of two words.
#[inline]
fn mask_of_len(len: usize) -> Words {
    let len_in_second = len.saturating_sub(WORD);
    // `first_lanes` returns a word in which the given number of low bits are set, or all 64.
    [first_lanes(BYTE_BITS * len), first_lanes(BYTE_BITS * len_in_second)]
}

impl Trie {
    /// Returns shortcuts for the needles, or `None` unless a lookup would decide for at least two
    /// thirds of them. The trie must be a trie of bytes, and needs no nodes yet.
    #[inline]
    pub(super) fn build_shortcuts(&self) -> Option<Shortcuts> {
        if self.longest == 1 {
            return Some(Shortcuts::ByByte(ByteTable::new(self)));
        }
        if self.count() > MAX_NEEDLES || !(1..=MAX_COMPARED).contains(&self.shortest) {
            return None;
        }
        let table = HashTable::new(self);
        let decided = table.shortcuts.iter().filter(|shortcut| shortcut.len > 0).count();
        let decides_two_thirds = 3 * decided >= 2 * self.count();
        decides_two_thirds.then_some(Shortcuts::ByHash(table))
    }
}

impl Shortcuts {
    /// Does the job of [`Trie::verify`].
    #[inline(always)]
    pub(super) fn verify(
        &self,
        folds: bool,
        text: &[u8],
        start: usize,
        question: Question,
    ) -> Verdict {
        let table = match self {
            Self::ByByte(table) => return table.verify(folds, text[start]),
            Self::ByHash(table) => table,
        };
        let len_left = text.len() - start;
        if question == Question::LongestWhateverFollows && len_left < MAX_COMPARED {
            return Verdict::UNDECIDED;
        }
        // Past the end of the text the words hold anything. If those bytes have decided the slot or
        // the comparison, the slot's needle does not fit, and neither does any other that agrees
        // with the text.
        let verdict = table.verify(folds, clipped_words(text, start));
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
        let words =
            [word_at(&trie.bytes, start) & mask[0], word_at(&trie.bytes, start + WORD) & mask[1]];
        let slot = self.slot_of(words);
        match self.slots[slot] {
            EMPTY => {
                self.slots[slot] = self.shortcuts.len() as u8;
                // Two words can rule out a longer needle, but they cannot prove that it matches.
                let len = if len <= MAX_COMPARED { len as u16 } else { 0 };
                self.shortcuts.push(Shortcut { words, mask, needle: needle as u32, len });
            }
            SHARED => {}
            index => {
                let earlier = &mut self.shortcuts[usize::from(index)];
                // Of equal needles the first listed wins, so its shortcut stays.
                if trie.bytes_of(earlier.needle as usize) != trie.bytes_of(needle) {
                    // The length 0 keeps `build_shortcuts` from counting that needle as decided.
                    earlier.len = 0;
                    self.slots[slot] = SHARED;
                }
            }
        }
    }

    /// Returns the slot for a needle or a text that begins with these two words.
    #[inline(always)] // The function is part of a loop over candidates.
    fn slot_of(&self, [first, second]: Words) -> usize {
        let hashed_first = first & self.hashed_mask[0];
        let hashed_second = second & self.hashed_mask[1];
        let combined = hashed_first ^ hashed_second.rotate_left(SECOND_WORD_ROTATION);
        (combined.wrapping_mul(MIXERS[0]) >> self.shift) as usize
    }

    /// Returns the verdict on a start at which the text has these two words, with no branch on the
    /// outcome.
    #[inline(always)]
    pub(crate) fn verify(&self, folds: bool, [first, second]: Words) -> Verdict {
        instrument::work(1);
        let first = fold_word(folds, first);
        let second = fold_word(folds, second);
        let index = self.slots[self.slot_of([first, second])];
        let shortcut = &self.shortcuts[usize::from(index)];
        let first_difference = (first & shortcut.mask[0]) ^ shortcut.words[0];
        let second_difference = (second & shortcut.mask[1]) ^ shortcut.words[1];
        let passes = (first_difference | second_difference) == 0;
        Verdict { may_match: passes, needle: shortcut.needle, len: shortcut.len }
    }
}

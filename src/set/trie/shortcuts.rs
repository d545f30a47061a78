//! Verifies a candidate with one lookup, in a set of needles that differ in their first bytes.
//!
//! The *key* of a needle is as many of its bytes as the shortest needle has. If no other needle has a key
//! with the same hash, then only that needle can match where the text has that hash, and comparing two
//! words decides. Any other candidate is left to the trie.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use super::follow::{MOST_COMPARED, fold, fold_word};
use super::verdict::Verdict;
use super::{NONE, Trie};
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{WORD, Words, clipped_words, first_lanes, word_at};

/// The slots of the table for each needle. About one needle in this many shares its slot by chance.
const SLOTS_PER_NEEDLE: usize = 32;

/// The places of the two entries that stand for no single needle. A new table is all `EMPTY`, and a
/// small allocation is quicker if it need not be zeroed.
const SHARED: u8 = 0;
const EMPTY: u8 = 1;

/// A slot holds the place of an entry in one byte, which limits the needles to this many.
const MOST_NEEDLES: usize = 254;

pub(crate) enum Shortcuts {
    /// Every needle is one byte, so the key is the whole of it and needs no hash.
    ByByte(ByteTable),
    ByHash(HashTable),
}

/// For each byte its needle, or [`NONE`].
pub(crate) struct ByteTable(Box<[u32; 256]>);

pub(crate) struct HashTable {
    /// The bits of two words that are hashed.
    key_mask: Words,
    /// A hash is shifted by this to index `slots`.
    shift: u32,
    slots: Vec<u8>,
    entries: Vec<Entry>,
}

/// A text gets this entry's verdict if it has `words` in the bits of `mask`, and otherwise has no match.
#[derive(Clone, Copy)]
struct Entry {
    words: Words,
    mask: Words,
    needle: u32,
    /// As in a [`Verdict`], 0 leaves the candidate to the trie.
    len: u16,
}

#[inline]
fn mask_of_len(len: usize) -> Words {
    [first_lanes(8 * len), first_lanes(8 * len.saturating_sub(WORD))]
}

impl Shortcuts {
    /// Returns `None` unless a lookup would decide for most of the needles of `trie`.
    #[inline]
    pub(super) fn new(trie: &Trie) -> Option<Self> {
        if trie.longest == 1 {
            return Some(Self::ByByte(ByteTable::new(trie)));
        }
        if trie.count() > MOST_NEEDLES || !(1..=MOST_COMPARED).contains(&trie.shortest) {
            return None;
        }
        let table = HashTable::new(trie);
        let decided: usize = table.entries.iter().filter(|entry: &&Entry| entry.len > 0).count();
        (3 * decided >= 2 * trie.count()).then_some(Self::ByHash(table))
    }

    /// Does the job of [`Trie::verify`].
    #[inline(always)] // Part of the inner loop of a set.
    pub(crate) fn verify(&self, folds: bool, text: &[u8]) -> Verdict {
        match self {
            Self::ByByte(table) => table.verify(folds, text[0]),
            Self::ByHash(table) => {
                text.first_chunk().map_or(Verdict::UNDECIDED, |text| table.verify(folds, text))
            }
        }
    }

    /// Returns the longest needle at `start` of a closed text and its length, if a lookup finds one. The
    /// shortest needle must fit there.
    #[inline(always)] // Part of the search of a line.
    pub(crate) fn find_at(&self, folds: bool, text: &[u8], start: usize) -> Option<(usize, usize)> {
        let Verdict { may_match, needle, len } = match self {
            Self::ByByte(table) => table.verify(folds, text[start]),
            Self::ByHash(table) => table.judge(folds, clipped_words(text, start)),
        };
        // The words hold anything past the end of the text, so a needle that reaches there does not count.
        let is_match: bool = may_match && (1..=text.len() - start).contains(&len.into());
        is_match.then_some((needle as usize, len.into()))
    }
}

impl ByteTable {
    #[inline]
    fn new(trie: &Trie) -> Self {
        let mut needle_of_byte: Box<[u32; 256]> = Box::new([NONE; 256]);
        // Going backwards lets the first listed of equal needles win.
        for needle in (0..trie.count()).rev() {
            if let [byte] = *trie.bytes_of(needle) {
                needle_of_byte[usize::from(byte)] = needle as u32;
            }
        }
        Self(needle_of_byte)
    }

    #[inline(always)] // Part of a loop over candidates.
    pub(crate) fn verify(&self, folds: bool, byte: u8) -> Verdict {
        instrument::work(1);
        let needle: u32 = self.0[usize::from(fold(folds, byte))];
        Verdict { may_match: needle != NONE, needle, len: 1 }
    }
}

impl HashTable {
    #[inline]
    fn new(trie: &Trie) -> Self {
        let slots: usize = (SLOTS_PER_NEEDLE * trie.count()).next_power_of_two();
        let mut table = Self {
            key_mask: mask_of_len(trie.shortest),
            shift: u64::BITS - slots.ilog2(),
            slots: vec![EMPTY; slots],
            entries: Vec::with_capacity(2 + trie.count()),
        };
        let never = Entry { words: [1, 1], mask: [0, 0], needle: NONE, len: 0 };
        let always = Entry { words: [0, 0], ..never };
        table.entries.extend([always, never]);
        for needle in (0..trie.count()).filter(|&needle| trie.len_of(needle) > 0) {
            table.insert(trie, needle);
        }
        table
    }

    #[inline]
    fn insert(&mut self, trie: &Trie, needle: usize) {
        let (start, len) = (trie.members[needle].bytes as usize, trie.len_of(needle));
        let mask: Words = mask_of_len(len.min(MOST_COMPARED));
        let words: Words =
            [word_at(&trie.bytes, start) & mask[0], word_at(&trie.bytes, start + WORD) & mask[1]];
        let slot: usize = self.slot(words);
        match self.slots[slot] {
            EMPTY => {
                self.slots[slot] = self.entries.len() as u8;
                let len: u16 = if len <= MOST_COMPARED { len as u16 } else { 0 };
                self.entries.push(Entry { words, mask, needle: needle as u32, len });
            }
            SHARED => {}
            place => {
                let other: &mut Entry = &mut self.entries[usize::from(place)];
                // Of equal needles the first listed wins, so its entry stays.
                if trie.bytes_of(other.needle as usize) != trie.bytes_of(needle) {
                    (other.len, self.slots[slot]) = (0, SHARED);
                }
            }
        }
    }

    #[inline(always)] // Part of a loop over candidates.
    fn slot(&self, [low, high]: Words) -> usize {
        let key: u64 = (low & self.key_mask[0]) ^ (high & self.key_mask[1]).rotate_left(29);
        (key.wrapping_mul(MIXERS[0]) >> self.shift) as usize
    }

    /// Returns the verdict on the start of `text`, with no branch on what that is.
    #[inline(always)] // Part of a loop over candidates.
    pub(crate) fn verify(&self, folds: bool, text: &[u8; MOST_COMPARED]) -> Verdict {
        self.judge(folds, [word_at(text, 0), word_at(text, WORD)])
    }

    /// Returns the verdict on a start that has these two words.
    #[inline(always)] // Part of a loop over candidates.
    fn judge(&self, folds: bool, [low, high]: Words) -> Verdict {
        instrument::work(1);
        let (low, high) = (fold_word(folds, low), fold_word(folds, high));
        let entry: &Entry = &self.entries[usize::from(self.slots[self.slot([low, high])])];
        let difference: u64 =
            (low & entry.mask[0] ^ entry.words[0]) | (high & entry.mask[1] ^ entry.words[1]);
        Verdict { may_match: difference == 0, needle: entry.needle, len: entry.len }
    }
}

//! How the needles are read while their trie is built.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::{Path, Trie};
use crate::instrument;
use crate::query::Needle;
use crate::symbol::{Equivalence, MIXERS, hash_of};
use crate::vector::{WORD, word_at};

/// A needle is named by its place in the list.
pub(crate) trait Needles {
    /// Whether keys are bytes, and so decide what is the same. Otherwise they are digests.
    const ARE_BYTES: bool;
    /// A compressed edge is a multiple of this. Bytes that are fewer are quicker to step through.
    const STEP: usize;

    fn key(&self, trie: &Trie, needle: usize, depth: usize) -> u32;

    /// Whether symbols that share a digest can be sorted by their [`value`](Self::value).
    #[inline]
    fn have_values() -> bool {
        false
    }

    /// The value of the symbol of `needle` at `depth`, or 0 if the symbols have no values.
    #[inline]
    fn value(&self, _needle: usize, _depth: usize) -> u128 {
        0
    }

    /// Whether two needles have the same [`STEP`](Self::STEP) symbols from `depth` on.
    fn agree(&self, trie: &Trie, needles: [usize; 2], depth: usize) -> bool;

    /// The first of `offsets` of `needle` from which the path may be longer than `reread`.
    fn next_far(&self, _: &Trie, _needle: usize, mut offsets: Range<usize>) -> Option<usize> {
        offsets.next()
    }

    /// Follows the trie with `needle` as the text.
    fn follow(&self, trie: &Trie, needle: usize, from: Path) -> Path;
}

/// The trie's own copies, with a set of bits for the hashes of their first words.
pub(crate) struct ByteNeedles {
    first_words: Vec<u64>,
}

impl ByteNeedles {
    #[inline]
    pub(crate) fn of(trie: &Trie) -> Self {
        let long = || (0..trie.count()).filter(|&needle| trie.len_of(needle) > WORD);
        let mut needles = Self { first_words: vec![0; 4 * long().count()] };
        for needle in long() {
            let (index, bit) = needles.place(word(trie, needle, 0));
            needles.first_words[index] |= bit;
        }
        needles
    }

    #[inline]
    fn place(&self, word: u64) -> (usize, u64) {
        let hash = word.wrapping_mul(MIXERS[0]);
        ((((hash >> 32) * self.first_words.len() as u64) >> 32) as usize, 1 << (hash >> 32 & 63))
    }
}

#[inline]
fn word(trie: &Trie, needle: usize, offset: usize) -> u64 {
    word_at(&trie.bytes, trie.members[needle].bytes as usize + offset)
}

impl Needles for ByteNeedles {
    const ARE_BYTES: bool = true;
    const STEP: usize = WORD;

    #[inline]
    fn key(&self, trie: &Trie, needle: usize, depth: usize) -> u32 {
        (word(trie, needle, depth) as u8).into()
    }

    #[inline]
    fn agree(&self, trie: &Trie, [a, b]: [usize; 2], depth: usize) -> bool {
        word(trie, a, depth) == word(trie, b, depth)
    }

    #[inline]
    fn next_far(&self, trie: &Trie, needle: usize, mut offsets: Range<usize>) -> Option<usize> {
        let bytes = trie.bytes_of(needle);
        offsets.find(|&offset| {
            let (index, bit) = self.place(word_at(bytes, offset));
            self.first_words[index] & bit != 0
        })
    }

    #[inline]
    fn follow(&self, trie: &Trie, needle: usize, from: Path) -> Path {
        trie.follow_bytes::<false>(trie.bytes_of(needle), from)
    }
}

pub(crate) struct SymbolNeedles<'a, T, E>(pub(crate) &'a [Needle<'a, [T]>], pub(crate) &'a E);

impl<T, E: Equivalence<T>> Needles for SymbolNeedles<'_, T, E> {
    const ARE_BYTES: bool = false;
    const STEP: usize = 1;

    fn key(&self, _: &Trie, needle: usize, depth: usize) -> u32 {
        hash_of(self.value(needle, depth))
    }

    fn have_values() -> bool {
        E::has_values()
    }

    fn value(&self, needle: usize, depth: usize) -> u128 {
        instrument::work(1);
        self.1.value(&self.0[needle].symbols()[depth])
    }

    fn agree(&self, _: &Trie, [a, b]: [usize; 2], depth: usize) -> bool {
        instrument::work(1);
        self.1.same(&self.0[a].symbols()[depth], &self.0[b].symbols()[depth])
    }

    fn follow(&self, trie: &Trie, needle: usize, from: Path) -> Path {
        trie.follow_symbols((self.0, self.1), self.0[needle].symbols(), from)
    }
}

//! How the needles are read while their trie is built.
//!
//! The build is written once, against the trait [`Needles`]. [`ByteNeedles`] reads a trie's own
//! copy of the bytes, eight at a time. [`SymbolNeedles`] reads the caller's needles, and compares
//! their symbols with the caller's relation.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Trie;
use super::path::{KEEP_CASE, Path};
use crate::finder::Needle;
use crate::instrument;
use crate::symbol::{Equivalence, MIXERS, hash_of};
use crate::vector::{U64_BYTES, u64_at};

/// The elements of [`ByteNeedles::bitmap`] for each needle that sets a bit there. More take longer
/// to allocate and clear. Fewer let more offsets pass by chance.
const BITMAP_ELEMENTS_PER_NEEDLE: usize = 4;

/// Access to the symbols of the needles, each of which is named by its index in the caller's list.
///
/// A method that takes a `trie` must be given the trie of these needles, and a `depth` must lie
/// within the needle.
pub(crate) trait Needles {
    /// Whether the trie is a trie of bytes. Equal [keys](Self::key) then mean equal symbols.
    const ARE_BYTES: bool;

    /// The number of symbols that [`agree`](Self::agree) compares. The length of an inner edge is a
    /// multiple of this number. For bytes it is eight, because a path passes fewer bytes more
    /// quickly as a chain of forks than as an edge.
    const EDGE_STEP: usize;

    /// Returns the *key* of the symbol of `needle` at `depth`, by which a fork looks up its child:
    /// a byte itself, or the hash of any other symbol.
    fn key(&self, trie: &Trie, needle: usize, depth: usize) -> u32;

    /// Returns whether symbols that share a hash can be sorted by their [`value`](Self::value).
    #[inline]
    fn have_values() -> bool {
        false
    }

    /// Returns the *value* of the symbol of `needle` at `depth`: the bits of a primitive, or of its
    /// primitive key from `by_key`, as one number. Other symbols have no values, and give 0.
    #[inline]
    fn value(&self, _needle: usize, _depth: usize) -> u128 {
        0
    }

    /// Returns whether two needles have the same [`EDGE_STEP`](Self::EDGE_STEP) symbols from
    /// `depth` on. Both needles must have that many symbols left.
    fn agree(&self, trie: &Trie, pair: [usize; 2], depth: usize) -> bool;

    /// Returns the first of the `offsets` of `needle` from which the path may be longer than
    /// [`Trie::max_reread`]. The offsets before it need no record in the table of overlaps.
    ///
    /// The needle must have more than `max_reread` symbols left at each of the offsets.
    fn next_offset_to_record(
        &self,
        _trie: &Trie,
        _needle: usize,
        mut offsets: Range<usize>,
    ) -> Option<usize> {
        offsets.next()
    }

    /// Returns the longest path that extends `from`, with `needle` as the text.
    fn follow(&self, trie: &Trie, needle: usize, from: Path) -> Path;
}

/// The needles of a trie of bytes. The bytes themselves are in the trie.
pub(crate) struct ByteNeedles {
    /// A bitmap in which each needle that is longer than eight bytes sets one bit, chosen by the
    /// hash of its first eight. A path is longer than eight bytes only if it begins as such a
    /// needle does. So a clear bit rules out an offset without following the trie.
    bitmap: Vec<u64>,
}

/// One bit of [`ByteNeedles::bitmap`].
struct Bit {
    /// The index of the element that has the bit.
    index: usize,
    /// An element in which only that bit is set.
    mask: u64,
}

impl ByteNeedles {
    /// Prepares to read the needles of `trie`, which must have its members and its bytes.
    #[inline]
    pub(crate) fn of(trie: &Trie) -> Self {
        let long_needles = || (0..trie.count()).filter(|&needle| trie.len_of(needle) > U64_BYTES);
        let bitmap_len = BITMAP_ELEMENTS_PER_NEEDLE * long_needles().count();
        let mut needles = Self { bitmap: vec![0; bitmap_len] };
        for needle in long_needles() {
            let bit = needles.bit_for(trie.u64_of(needle, 0));
            needles.bitmap[bit.index] |= bit.mask;
        }
        needles
    }

    /// Returns the bit that stands for needles that begin with the eight bytes in `head`.
    #[inline]
    fn bit_for(&self, head: u64) -> Bit {
        let hash = head.wrapping_mul(MIXERS[0]) >> u32::BITS;
        // The hash has 32 bits. Scaling it to the bitmap's length picks an element by its high
        // bits, and its low bits pick a bit within that element.
        let index = ((hash * self.bitmap.len() as u64) >> u32::BITS) as usize;
        Bit { index, mask: 1 << (hash % u64::from(u64::BITS)) }
    }
}

impl Needles for ByteNeedles {
    const ARE_BYTES: bool = true;
    const EDGE_STEP: usize = U64_BYTES;

    #[inline]
    fn key(&self, trie: &Trie, needle: usize, depth: usize) -> u32 {
        let first_byte = trie.u64_of(needle, depth) as u8;
        first_byte.into()
    }

    #[inline]
    fn agree(&self, trie: &Trie, [first, second]: [usize; 2], depth: usize) -> bool {
        trie.u64_of(first, depth) == trie.u64_of(second, depth)
    }

    #[inline]
    fn next_offset_to_record(
        &self,
        trie: &Trie,
        needle: usize,
        mut offsets: Range<usize>,
    ) -> Option<usize> {
        let bytes = trie.bytes_of(needle);
        offsets.find(|&offset| {
            let bit = self.bit_for(u64_at(bytes, offset));
            self.bitmap[bit.index] & bit.mask != 0
        })
    }

    #[inline]
    fn follow(&self, trie: &Trie, needle: usize, from: Path) -> Path {
        // The trie's own bytes need no folding.
        trie.follow_bytes::<KEEP_CASE>(trie.bytes_of(needle), from)
    }
}

/// The needles of a trie of symbols.
pub(crate) struct SymbolNeedles<'a, T, E> {
    /// The caller's list of needles.
    pub(crate) needles: &'a [Needle<'a, [T]>],
    /// The relation that compares their symbols.
    pub(crate) relation: &'a E,
}

impl<T, E> SymbolNeedles<'_, T, E> {
    /// Returns the length of each needle, in the order of the list.
    pub(super) fn lens(&self) -> impl Iterator<Item = usize> {
        self.needles.iter().map(|needle| needle.symbols().len())
    }
}

impl<T, E: Equivalence<T>> Needles for SymbolNeedles<'_, T, E> {
    const ARE_BYTES: bool = false;
    const EDGE_STEP: usize = 1;

    fn key(&self, _: &Trie, needle: usize, depth: usize) -> u32 {
        hash_of(self.value(needle, depth))
    }

    fn have_values() -> bool {
        E::has_values()
    }

    fn value(&self, needle: usize, depth: usize) -> u128 {
        let Self { needles, relation } = *self;
        instrument::work(1);
        relation.value(&needles[needle].symbols()[depth])
    }

    fn agree(&self, _: &Trie, [first, second]: [usize; 2], depth: usize) -> bool {
        let Self { needles, relation } = *self;
        instrument::work(1);
        relation.same(&needles[first].symbols()[depth], &needles[second].symbols()[depth])
    }

    fn follow(&self, trie: &Trie, needle: usize, from: Path) -> Path {
        let Self { needles, relation } = *self;
        trie.follow_symbols(needles, relation, needles[needle].symbols(), from)
    }
}

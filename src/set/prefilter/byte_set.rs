//! An exact set of bytes, which is tested a vector at a time.
//!
//! A vector instruction can look up only half a byte, in a table of 16 entries. So think of the
//! bytes as a grid, with a row for each high half and a column for each low half. Each row that has
//! a member gets a *class*, which is one bit of a table entry. One table gives the class of a
//! byte's row. The other table gives the classes that have a member in the byte's column.
//!
//! These are the tables for `<` (0x3c), `>` (0x3e), `&` (0x26) and `"` (0x22):
//!
//! ```text
//! low half        2    6    c    e      by_high_nibble
//! high half 3     .    .    <    >      01
//! high half 2     "    &    .    .      10
//! by_low_nibble     10   10   01   01
//! ```
//!
//! A byte is a member if its two entries share a bit. `<` has `01` in both tables. A comma (0x2c)
//! has `10` for its row and `01` for its column, so it is not a member.
//!
//! An entry has eight bits, so a set with more than eight rows takes a second pair of tables.

use super::batch::Masks;
use super::block::{BlockVector, CandidateBlock, FoundBlock, bytes_of_block, set_bits};
use super::schedule::Cycles;
use crate::instrument;
use crate::vector::{self, Classes, InstructionSet, Kernel, LANES, VectorOps};

/// The number of rows that one pair of tables can hold, which is the number of bits in an entry.
const ROWS_PER_PAIR: u8 = 8;

/// A set of bytes, as tables for vector lookups.
#[derive(Clone, Copy)]
pub(super) struct ByteSet {
    /// The pair of tables for the first eight rows that were added, and the pair for the others.
    tables: [Classes; 2],
    /// The number of rows that have a member.
    rows: u8,
}

impl ByteSet {
    /// The time that it takes to find the members in one block.
    pub(super) const COST_PER_BLOCK: Cycles = 8;

    /// Builds the set of `members`, among which there may be duplicates.
    #[inline]
    pub(super) fn new(members: impl Iterator<Item = u8>) -> Self {
        let mut set: Self = Self { tables: [Classes::EMPTY; 2], rows: 0 };
        let mut class_of_row: [Option<u8>; 16] = [None; 16];
        for byte in members {
            let row: usize = usize::from(byte / 16);
            // A row that has no class yet takes the next unused class.
            let class: u8 = *class_of_row[row].get_or_insert(set.rows);
            set.rows = set.rows.max(class + 1);
            set.tables[usize::from(class / ROWS_PER_PAIR)].add(byte, 1 << (class % ROWS_PER_PAIR));
        }
        set
    }

    /// Returns a vector that is nonzero in exactly the lanes where `bytes` has a member.
    #[inline(always)] // Kernels call this function.
    pub(super) fn members<V: VectorOps>(&self, simd: V, bytes: V::Vector) -> V::Vector {
        instrument::work(V::BYTES);
        let in_first_rows: V::Vector = simd.classify(&self.tables[0], bytes);
        if self.rows <= ROWS_PER_PAIR {
            return in_first_rows;
        }
        simd.or(in_first_rows, simd.classify(&self.tables[1], bytes))
    }

    /// Returns the first block of `text` that has a member, or else the last block of `text`.
    #[inline(always)] // This function only picks a kernel.
    pub(super) fn first_block(&self, text: &[u8]) -> CandidateBlock {
        let FoundBlock { start, mask } = vector::run(FirstBlock { set: self }, text, &[]);
        CandidateBlock::new(start, mask)
    }

    /// Writes to `masks` the mask of the members in each of the `live` blocks of `text`.
    #[inline]
    pub(super) fn locate(&self, text: &[u8], live: u64, masks: &mut Masks) {
        vector::run(Locate { set: self, live, masks }, text, &[]);
    }
}

/// The kernel of [`ByteSet::first_block`].
struct FirstBlock<'a> {
    /// The bytes to look for.
    set: &'a ByteSet,
}

impl Kernel for FirstBlock<'_> {
    type Output = FoundBlock;

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], _: &[u8]) -> FoundBlock {
        let simd: I::Block = simd.block();
        let mut start: usize = 0;
        while start + LANES < text.len() {
            let members: BlockVector<I> = self.set.members(simd, simd.load(text, start));
            match simd.packed_nonzeros(members) {
                0 => start += LANES,
                mask => return FoundBlock { start, mask },
            }
        }
        // The last block may be incomplete, and its lanes past the end may hold anything.
        let members: BlockVector<I> = self.set.members(simd, simd.load_clipped(text, start));
        let mask: u64 = simd.packed_nonzeros(members) & simd.first_lanes(text.len() - start);
        FoundBlock { start, mask }
    }
}

/// The kernel of [`ByteSet::locate`].
struct Locate<'a> {
    /// The bytes to look for.
    set: &'a ByteSet,
    /// Bit `i` is set if block `i` is to be tested.
    live: u64,
    /// Receives the mask of each block that is tested.
    masks: &'a mut Masks,
}

impl Kernel for Locate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], _: &[u8]) {
        let simd: I::Block = simd.block();
        // The set is copied so that its tables can stay in registers.
        let set: ByteSet = *self.set;
        for block in set_bits(self.live) {
            let bytes: BlockVector<I> = simd.load(bytes_of_block(text, block), 0);
            self.masks[block] = simd.packed_nonzeros(set.members(simd, bytes));
        }
    }
}

//! An exact set of bytes, which vectors test.
//!
//! Write the bytes as a grid, with a row for each high half and a column for each low half. Each row
//! is given a class, so that a byte's high half picks the class and its low half says whether it is in
//! that class. A pair of tables has eight classes, so a set of more than eight rows takes two pairs.

use super::batch::Masks;
use super::block::{Block, bytes_of_block, set_bits};
use super::schedule::Cycles;
use crate::instrument;
use crate::vector::{self, Classes, InstructionSet, Kernel, LANES, VectorOps};

#[derive(Clone, Copy)]
pub(super) struct ByteSet {
    /// The first eight rows that have a member, and the others.
    tables: [Classes; 2],
    rows: u8,
}

impl ByteSet {
    pub(super) const COST_PER_BLOCK: Cycles = 8;

    #[inline]
    pub(super) fn new(members: impl Iterator<Item = u8>) -> Self {
        let mut set = Self { tables: [Classes::EMPTY; 2], rows: 0 };
        let mut class_of_row: [Option<u8>; 16] = [None; 16];
        for byte in members {
            let class: u8 = *class_of_row[usize::from(byte / 16)].get_or_insert(set.rows);
            set.rows = set.rows.max(class + 1);
            set.tables[usize::from(class / 8)].add(byte, 1 << (class % 8));
        }
        set
    }

    /// Returns a vector that is not 0 in the lanes whose byte is a member.
    #[inline(always)] // Part of kernels.
    pub(super) fn members<L: VectorOps>(&self, simd: L, bytes: L::Vector) -> L::Vector {
        instrument::work(L::BYTES);
        let members = simd.classify(&self.tables[0], bytes);
        if self.rows <= 8 {
            return members;
        }
        simd.or(members, simd.classify(&self.tables[1], bytes))
    }

    /// Returns the first block of `text` that has a member, or else its last block.
    #[inline(always)] // It only picks a kernel.
    pub(super) fn first_block(&self, text: &[u8]) -> Block {
        let (start, mask) = vector::run(FirstBlock(self), text, &[]);
        Block::new(start, mask)
    }

    /// Writes the mask of the members in each of the `live` blocks of `text`.
    #[inline]
    pub(super) fn locate(&self, text: &[u8], live: u64, masks: &mut Masks) {
        vector::run(Locate { set: self, live, masks }, text, &[]);
    }
}

struct FirstBlock<'a>(&'a ByteSet);

impl Kernel for FirstBlock<'_> {
    /// The block's start and mask, which fit in registers.
    type Output = (usize, u64);

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, text: &[u8], _: &[u8]) -> (usize, u64) {
        let (simd, mut start) = (simd.block(), 0);
        while start + LANES < text.len() {
            match simd.packed_nonzeros(self.0.members(simd, simd.load(text, start))) {
                0 => start += LANES,
                mask => return (start, mask),
            }
        }
        let members = self.0.members(simd, simd.load_clipped(text, start));
        (start, simd.packed_nonzeros(members) & simd.first_lanes(text.len() - start))
    }
}

struct Locate<'a> {
    set: &'a ByteSet,
    live: u64,
    masks: &'a mut Masks,
}

impl Kernel for Locate<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: InstructionSet>(self, simd: L, text: &[u8], _: &[u8]) {
        let (simd, set) = (simd.block(), *self.set);
        for block in set_bits(self.live) {
            let bytes = simd.load(bytes_of_block(text, block), 0);
            self.masks[block] = simd.packed_nonzeros(set.members(simd, bytes));
        }
    }
}

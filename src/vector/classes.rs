//! Sorts bytes into up to eight classes, with lookup tables that fit in registers.
//!
//! A shuffle instruction looks up every lane at once, but only in a table of 16 entries. So a byte
//! is split into its two *nibbles* of four bits, and each nibble has a table. An entry has one bit
//! for each class, and a byte is in the classes that both of its entries have:
//!
//! ```text
//! after add(0x12, 0b01) and add(0x32, 0b10):
//!
//! byte   high nibble    low nibble    classes
//! 0x12   [1] = 0b01     [2] = 0b11    0b01
//! 0x32   [3] = 0b10     [2] = 0b11    0b10
//! 0x13   [1] = 0b01     [3] = 0b00    none
//! ```

/// A table with an entry for each value of a nibble.
pub(crate) type NibbleTable = [u8; 16];

/// Maps each byte to the classes that it may be in. [`classify`](super::VectorOps::classify)
/// applies the map to a vector.
///
/// A class can have more bytes than were added, because the two nibbles are looked up separately. A
/// class to which `0x12` and `0x34` were added also has `0x14` and `0x32`. Every instruction set
/// uses the same two tables, and so gives the same answers.
#[derive(Clone, Copy)]
pub(crate) struct Classes {
    /// For each value of a byte's low nibble, the classes that allow that value.
    pub(crate) by_low_nibble: NibbleTable,
    /// For each value of a byte's high nibble, the classes that allow that value.
    pub(crate) by_high_nibble: NibbleTable,
}

impl Classes {
    /// Tables in which no byte is in any class.
    pub(crate) const EMPTY: Self = Self { by_low_nibble: [0; 16], by_high_nibble: [0; 16] };

    /// Returns tables in which each of `bytes` is in some class.
    ///
    /// The bytes with the same high nibble form a *row*. Rows with the same low nibbles share a
    /// class, so no other byte is in any class unless more than eight rows differ.
    #[inline]
    pub(crate) fn of_bytes(bytes: impl Iterator<Item = u8> + Clone) -> Self {
        let mut rows = [0_u16; 16];
        bytes.clone().for_each(|byte| rows[usize::from(byte / 16)] |= 1 << (byte % 16));
        let (mut classes, mut next_bit) = (Self::EMPTY, 1_u8);
        for (high, &row) in rows.iter().enumerate().filter(|&(_, &row)| row != 0) {
            classes.by_high_nibble[high] = match rows[..high].iter().position(|&r| r == row) {
                Some(equal_row) => classes.by_high_nibble[equal_row],
                None => {
                    next_bit = next_bit.rotate_left(1);
                    next_bit
                }
            };
        }
        bytes.for_each(|byte| classes.add(byte, classes.by_high_nibble[usize::from(byte / 16)]));
        classes
    }

    /// Puts `byte` into each class whose bit is set in `bits`.
    #[inline]
    pub(crate) fn add(&mut self, byte: u8, bits: u8) {
        self.by_low_nibble[usize::from(byte % 16)] |= bits;
        self.by_high_nibble[usize::from(byte / 16)] |= bits;
    }

    /// Puts every byte into each class whose bit is set in `bits`.
    #[inline]
    pub(crate) fn add_every_byte(&mut self, bits: u8) {
        self.by_low_nibble.iter_mut().for_each(|classes| *classes |= bits);
        self.by_high_nibble.iter_mut().for_each(|classes| *classes |= bits);
    }

    /// Gives the same classes to bytes that differ only in `bit`, such as the two cases of a
    /// letter.
    ///
    /// The caller must pass a bit of the high nibble.
    #[inline]
    pub(crate) fn ignore_bit(&mut self, bit: u8) {
        let before = self.by_high_nibble;
        self.by_high_nibble =
            core::array::from_fn(|nibble| before[nibble] | before[nibble ^ usize::from(bit / 16)]);
    }

    /// Returns the bits that have the same value in all bytes of all classes.
    #[inline]
    pub(crate) fn common_bits(&self) -> CommonBits {
        let low = CommonNibbleBits::of(&self.by_low_nibble);
        let high = CommonNibbleBits::of(&self.by_high_nibble);
        let ones = high.ones << 4 | low.ones;
        CommonBits { mask: ones | high.zeros << 4 | low.zeros, ones }
    }
}

/// The bits that a group of bytes have in common: `byte & mask == ones` for each byte of the group.
///
/// That test needs no lookup, so it is cheap on every instruction set. With the default value,
/// every byte passes.
#[derive(Clone, Copy, Default)]
pub(crate) struct CommonBits {
    /// The bits that have the same value in all bytes of the group.
    pub(crate) mask: u8,
    /// The bits that are 1 in all bytes of the group.
    pub(crate) ones: u8,
}

/// The bits that a group of nibbles have in common. Each field uses only its low four bits.
struct CommonNibbleBits {
    /// The bits that are 1 in the whole group.
    ones: u8,
    /// The bits that are 0 in the whole group.
    zeros: u8,
}

impl CommonNibbleBits {
    /// Returns the common bits of the nibbles that `table` allows for any class.
    #[inline]
    fn of(table: &NibbleTable) -> Self {
        let allowed = (0..16).filter(|&nibble| table[usize::from(nibble)] != 0);
        allowed.fold(Self { ones: 0x0f, zeros: 0x0f }, |common, nibble| Self {
            ones: common.ones & nibble,
            zeros: common.zeros & !nibble,
        })
    }
}

/// Does [`look_up`](super::VectorOps::look_up) for the eight lanes of `vector`, one lane at a time.
/// It serves the instruction sets that cannot shuffle bytes.
#[inline]
pub(super) fn look_up_in_u64(table: &NibbleTable, vector: u64) -> u64 {
    let lane = |shift| u64::from(table[(vector >> shift) as usize % 16]) << shift;
    // The calls are written out because a build for size would not unroll a loop.
    lane(0) | lane(8) | lane(16) | lane(24) | lane(32) | lane(40) | lane(48) | lane(56)
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use rand::RngExt;

    use super::Classes;
    use crate::tests::support::words;
    use crate::vector::{InstructionSet, Kernel, LANES, VectorOps, on_each_instruction_set, run};

    /// Checks that a vector lookup gives exactly the answers of its two tables.
    ///
    /// A test of a set's prefilter checks that its candidates depend on nothing but those answers.
    /// Together, the two tests also give confidence in the instruction sets that this machine
    /// lacks.
    #[test]
    fn each_instruction_set_classifies_a_byte_by_its_two_nibbles() {
        /// A kernel that returns the mask of the bytes in a block that are in any class.
        struct Classify<'a> {
            /// The tables to look the bytes up in.
            classes: &'a Classes,
        }

        impl Kernel for Classify<'_> {
            type Output = u64;

            #[inline(always)]
            fn run<I: InstructionSet>(self, simd: I, bytes: &[u8], _: &[u8]) -> u64 {
                let simd = simd.block();
                simd.packed_nonzeros(simd.classify(self.classes, simd.load(bytes, 0)))
            }
        }

        let mut rng = words::seeded(1);
        let all_bytes: Vec<_> = (0..=255).collect();
        for member_count in (1..40).cycle().take(200) {
            let mut classes = Classes::EMPTY;
            for _ in 0..member_count {
                classes.add(rng.random(), 1 << rng.random_range(0..8));
            }
            let is_in_a_class = |byte: u8| {
                let by_low_nibble = classes.by_low_nibble[usize::from(byte % 16)];
                let by_high_nibble = classes.by_high_nibble[usize::from(byte / 16)];
                by_low_nibble & by_high_nibble != 0
            };
            for block in all_bytes.chunks(LANES) {
                let mut expected = 0_u64;
                for (lane, &byte) in block.iter().enumerate() {
                    expected |= u64::from(is_in_a_class(byte)) << lane;
                }
                on_each_instruction_set(&|| {
                    assert_eq!(run(Classify { classes: &classes }, block, &[]), expected)
                });
            }
        }
    }
}

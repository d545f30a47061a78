//! Sorts bytes into up to eight classes, with tables that fit in registers.

/// A table with an entry for each value of half a byte.
pub(crate) type HalfTable = [u8; 16];

/// For each byte, a bit for each class that it may be in.
///
/// The two halves of a byte are looked up apart, and the byte is in the classes that both allow. So a
/// class to which `0x12` and `0x34` were added also has `0x14` and `0x32`. Every instruction set uses
/// the same two tables, and so gives the same answers.
#[derive(Clone, Copy)]
pub(crate) struct Classes {
    pub(crate) by_low_half: HalfTable,
    pub(crate) by_high_half: HalfTable,
}

impl Classes {
    /// Tables in which no byte is in any class.
    pub(crate) const EMPTY: Self = Self { by_low_half: [0; 16], by_high_half: [0; 16] };

    /// Puts `byte` into the classes `bits`.
    #[inline]
    pub(crate) fn add(&mut self, byte: u8, bits: u8) {
        self.by_low_half[usize::from(byte % 16)] |= bits;
        self.by_high_half[usize::from(byte / 16)] |= bits;
    }

    /// Puts every byte into the classes `bits`.
    #[inline]
    pub(crate) fn add_every_byte(&mut self, bits: u8) {
        self.by_low_half.iter_mut().for_each(|classes: &mut u8| *classes |= bits);
        self.by_high_half.iter_mut().for_each(|classes: &mut u8| *classes |= bits);
    }

    /// Gives the same classes to bytes that differ only by `bit`, which must lie in their high half.
    #[inline]
    pub(crate) fn ignore_bit(&mut self, bit: u8) {
        let before: HalfTable = self.by_high_half;
        self.by_high_half =
            core::array::from_fn(|half| before[half] | before[half ^ usize::from(bit / 16)]);
    }

    /// Returns the bits that all bytes in any class agree in, and their values there.
    #[inline]
    pub(crate) fn common_bits(&self) -> CommonBits {
        let of_half = |table: &HalfTable| {
            let members = (0..16).filter(|&half: &u8| table[usize::from(half)] != 0);
            members.fold((0x0f, 0x0f), |(ones, zeros): (u8, u8), half: u8| {
                (ones & half, zeros & !half)
            })
        };
        let ((low_ones, low_zeros), (high_ones, high_zeros)) =
            (of_half(&self.by_low_half), of_half(&self.by_high_half));
        let ones: u8 = high_ones << 4 | low_ones;
        CommonBits { mask: ones | high_zeros << 4 | low_zeros, ones }
    }
}

/// Some bytes all have `ones` in the bits of `mask`. The default says nothing of them.
#[derive(Clone, Copy, Default)]
pub(crate) struct CommonBits {
    pub(crate) mask: u8,
    pub(crate) ones: u8,
}

/// [`VectorOps::look_up`](super::VectorOps::look_up) for eight bytes, where there is no instruction for it.
#[inline]
pub(super) fn look_up_in_word(table: &HalfTable, word: u64) -> u64 {
    let one = |shift: u32| u64::from(table[(word >> shift) as usize % 16]) << shift;
    one(0) | one(8) | one(16) | one(24) | one(32) | one(40) | one(48) | one(56)
}

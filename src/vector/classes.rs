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
    /// The bits that are 1, and those that are 0, in each byte that is in a class.
    pub(crate) ones: u8,
    pub(crate) zeros: u8,
}

impl Classes {
    /// Tables in which every byte has `bits`.
    #[inline]
    pub(crate) fn all(bits: u8) -> Self {
        let fixed = if bits == 0 { !0 } else { 0 };
        Self { by_low_half: [bits; 16], by_high_half: [bits; 16], ones: fixed, zeros: fixed }
    }

    #[inline]
    pub(crate) fn add(&mut self, byte: u8, bits: u8) {
        self.by_low_half[usize::from(byte % 16)] |= bits;
        self.by_high_half[usize::from(byte / 16)] |= bits;
        if bits != 0 {
            (self.ones, self.zeros) = (self.ones & byte, self.zeros & !byte);
        }
    }

    /// Puts every byte into the classes `bits`.
    #[inline]
    pub(crate) fn add_every_byte(&mut self, bits: u8) {
        self.by_low_half = self.by_low_half.map(|classes: u8| classes | bits);
        self.by_high_half = self.by_high_half.map(|classes: u8| classes | bits);
        if bits != 0 {
            (self.ones, self.zeros) = (0, 0);
        }
    }
}

/// [`Level::look_up`](super::Level::look_up) for eight bytes, where there is no instruction for it.
#[inline]
pub(super) fn look_up_in_word(table: &HalfTable, word: u64) -> u64 {
    let one = |shift: u32| u64::from(table[(word >> shift) as usize % 16]) << shift;
    one(0) | one(8) | one(16) | one(24) | one(32) | one(40) | one(48) | one(56)
}

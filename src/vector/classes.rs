//! Sorts bytes into up to eight classes, with tables that fit in registers.

/// For each byte, a bit for each class that it may be in. A level may see more bits than were
/// added, but never fewer: it looks at a byte's low six bits, or at its two halves apart.
#[derive(Clone, Copy)]
pub(crate) struct Classes {
    pub(super) by_six_bits: [u8; 64],
    pub(super) by_low_half: [u8; 16],
    pub(super) by_high_half: [u8; 16],
    /// The bits that are 1, and those that are 0, in each byte that is in a class.
    pub(crate) ones: u8,
    pub(crate) zeros: u8,
}

impl Classes {
    /// Tables in which every byte has `bits`.
    #[inline]
    pub(crate) fn all(bits: u8) -> Self {
        let fixed = if bits == 0 { !0 } else { 0 };
        Self {
            by_six_bits: [bits; 64],
            by_low_half: [bits; 16],
            by_high_half: [bits; 16],
            ones: fixed,
            zeros: fixed,
        }
    }

    #[inline]
    pub(crate) fn add(&mut self, byte: u8, bits: u8) {
        self.by_six_bits[usize::from(byte % 64)] |= bits;
        self.by_low_half[usize::from(byte % 16)] |= bits;
        self.by_high_half[usize::from(byte / 16)] |= bits;
        if bits != 0 {
            (self.ones, self.zeros) = (self.ones & byte, self.zeros & !byte);
        }
    }

    /// The classes of each of eight bytes, for a level that has no instruction to look them up.
    #[inline]
    pub(super) fn of_word(&self, word: u64) -> u64 {
        let one = |shift: u32| u64::from(self.by_six_bits[(word >> shift) as usize % 64]) << shift;
        one(0) | one(8) | one(16) | one(24) | one(32) | one(40) | one(48) | one(56)
    }
}

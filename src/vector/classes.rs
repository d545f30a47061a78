//! Sorts bytes into up to eight classes, with tables that fit in registers.

/// For each byte, a bit for each class that it may be in. A level may see more bits than were
/// added, but never fewer: it looks at a byte's low six bits, or at its two halves apart.
#[derive(Clone, Copy)]
pub(crate) struct Classes {
    pub(super) by_six_bits: [u8; 64],
    pub(super) by_low_half: [u8; 16],
    pub(super) by_high_half: [u8; 16],
}

impl Classes {
    /// Tables in which every byte has `bits`.
    #[inline]
    pub(crate) fn all(bits: u8) -> Self {
        Self { by_six_bits: [bits; 64], by_low_half: [bits; 16], by_high_half: [bits; 16] }
    }

    #[inline]
    pub(crate) fn add(&mut self, byte: u8, bits: u8) {
        self.by_six_bits[usize::from(byte % 64)] |= bits;
        self.by_low_half[usize::from(byte % 16)] |= bits;
        self.by_high_half[usize::from(byte / 16)] |= bits;
    }

    #[inline]
    pub(crate) fn of(&self, byte: u8) -> u8 {
        self.by_six_bits[usize::from(byte % 64)] & self.by_high_half[usize::from(byte / 16)]
    }
}

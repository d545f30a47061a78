//! The facts about UTF-8 that searches of text rely on.

/// The maximum number of bytes that a character has.
pub(crate) const MAX_CHAR_LEN: usize = 4;

/// The first code point that has more than two bytes.
pub(crate) const TWO_BYTE_END: usize = 0x800;

/// A character of two bytes is `110xxxxx 10yyyyyy`. This is its first byte without the bits
/// `xxxxx`.
const TWO_BYTE_LEAD: u8 = 0xc0;

/// The number of the bits `yyyyyy`.
const CONTINUATION_BITS: u32 = 6;

/// The bits `yyyyyy` of the second byte.
const CONTINUATION_MASK: u8 = 0x3f;

/// Returns the code point of the character that consists of `first` and `second`. If `first` does
/// not begin a character of two bytes, the result is [`TWO_BYTE_END`] or more.
#[inline(always)] // It is a few instructions of an inner loop.
pub(crate) fn two_byte_code(first: u8, second: u8) -> usize {
    let high_bits = usize::from(first.wrapping_sub(TWO_BYTE_LEAD)) << CONTINUATION_BITS;
    high_bits | usize::from(second & CONTINUATION_MASK)
}

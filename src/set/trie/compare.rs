//! Compares the bytes of a text with the bytes of a needle, a word at a time.
//!
//! A word holds its first byte in its lowest bits. So the trailing zeros of the XOR of two words,
//! divided by eight, count the leading bytes that are equal.
//!
//! To *fold* is to turn A-Z into a-z. A trie that ignores case has folded needles, so only the text
//! is folded here.
//!
//! The functions are `#[inline(always)]`, because they are part of the inner loop of a set. That
//! also makes each `folds` argument a constant.

use core::hint::select_unpredictable;

use crate::symbol::CASE_BIT;
use crate::vector::{WORD, Words, word_at};

/// The value of `folds` that reads A-Z as a-z.
pub(crate) const FOLD_ASCII: bool = true;

/// The value of `folds` that reads each byte as it is.
pub(crate) const KEEP_CASE: bool = false;

/// The number of bytes that a verdict compares at once. `Trie::bytes` has this much padding, so
/// that a comparison may start anywhere in a needle, or at its end.
pub(super) const MAX_COMPARED: usize = 2 * WORD;

/// The number of bits in a byte.
pub(super) const BYTE_BITS: usize = u8::BITS as usize;

/// Returns `byte`, folded if `folds` is true.
#[inline(always)]
pub(super) fn fold(folds: bool, byte: u8) -> u8 {
    if folds { byte.to_ascii_lowercase() } else { byte }
}

/// Returns `word`, with each of its eight bytes folded if `folds` is true.
#[inline(always)]
pub(super) fn fold_word(folds: bool, word: u64) -> u64 {
    /// The bit of each byte that holds the result of a test on that byte.
    const TOP_BIT: u8 = 0x80;

    if !folds {
        return word;
    }
    let in_each_byte = |byte: u8| u64::from_ne_bytes([byte; WORD]);
    // Adding `TOP_BIT - bound` to the low seven bits of a byte sets its top bit exactly if those
    // bits are at least `bound`. The sum never carries into the next byte.
    let at_least = |bound: u8| (word & in_each_byte(!TOP_BIT)) + in_each_byte(TOP_BIT - bound);
    let in_range = at_least(b'A') & !at_least(b'Z' + 1);
    // A byte whose own top bit is set is not ASCII, whatever its other bits are.
    let capitals = in_range & !word & in_each_byte(TOP_BIT);
    let case_bits = capitals >> const { TOP_BIT.ilog2() - CASE_BIT.ilog2() };
    word | case_bits
}

/// Returns how many leading bytes of `text` equal those of `edge`, up to `max_len`.
///
/// `edge` must have at least `max_len` bytes. Any further bytes only allow whole words to be read.
#[inline(always)]
pub(super) fn equal_bytes<const FOLDS: bool>(text: &[u8], edge: &[u8], max_len: usize) -> usize {
    let mut agreed = 0;
    // Most often this loop returns in its first turn.
    while let (Some(text_chunk), Some(edge_chunk)) =
        (text[agreed..].first_chunk::<WORD>(), edge[agreed..].first_chunk::<WORD>())
    {
        let text_word = fold_word(FOLDS, u64::from_le_bytes(*text_chunk));
        let difference = text_word ^ u64::from_le_bytes(*edge_chunk);
        let equal = difference.trailing_zeros() as usize / BYTE_BITS;
        agreed = max_len.min(agreed + equal);
        // With `|` in place of `||`, the two tests share one branch.
        if (equal < WORD) | (agreed == max_len) {
            return agreed;
        }
    }
    // Less than a word is left, so the rest is compared byte by byte.
    let pairs = text[agreed..].iter().zip(&edge[agreed..max_len]);
    let is_equal = |&(&text_byte, &edge_byte): &(&u8, &u8)| fold(FOLDS, text_byte) == edge_byte;
    agreed + pairs.take_while(is_equal).count()
}

/// Returns how many leading bytes of `text` equal those of `edge`, with no branch on the bytes.
/// `edge` must have at least [`MAX_COMPARED`] bytes.
#[inline(always)]
pub(super) fn equal_bytes_in_two_words(folds: bool, text: Words, edge: &[u8]) -> usize {
    // One bounds check spares the checks of the two loads.
    let edge = &edge[..MAX_COMPARED];
    let in_first = (fold_word(folds, text[0]) ^ word_at(edge, 0)).trailing_zeros();
    let in_second = (fold_word(folds, text[1]) ^ word_at(edge, WORD)).trailing_zeros();
    // The second word counts only if the whole of the first word is equal.
    let in_both = select_unpredictable(in_first == u64::BITS, in_first + in_second, in_first);
    in_both as usize / BYTE_BITS
}

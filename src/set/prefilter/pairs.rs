//! Finds candidates by their first two bytes, with one table lookup for each start.
//!
//! This test needs no setup and no vectors, so it suits a text of a few bytes. It also replaces
//! Teddy on a processor that has no instruction to look up the bytes of a vector.
//!
//! A start's first byte selects an entry of the table, and the low five bits of its second byte
//! select a bit of that entry. These are the entries for the prefixes `cat`, `cow` and `x`:
//!
//! ```text
//! c         bit 1 for a (0x61), and bit 15 for o (0x6f)
//! x         every bit, as any byte may follow
//! others    no bit
//! ```
//!
//! The two cases of an ASCII letter have the same low five bits, and so share a bit.

use super::prefixes::Encoding;
use crate::instrument;
use crate::vector::LANES;

/// The first two bytes of each prefix.
pub(crate) struct Pairs {
    /// For each first byte, the [bits](bits_of_second) of the bytes that may follow it.
    seconds_of: [u32; 256],
}

/// Returns the bit that stands for a second byte. If a prefix or the text ends after the first
/// byte, any byte may follow, so the result has every bit.
#[inline]
fn bits_of_second(second: Option<&u8>) -> u32 {
    second.map_or(u32::MAX, |byte| 1 << (byte % 32))
}

impl Pairs {
    /// Builds the table for `prefixes`.
    #[inline]
    pub(super) fn new(prefixes: &[&[u8]], encoding: Encoding) -> Self {
        let mut seconds_of = [0; 256];
        for prefix in prefixes {
            let second_bits = bits_of_second(prefix.get(1));
            seconds_of[usize::from(prefix[0])] |= second_bits;
            seconds_of[usize::from(encoding.other_case(prefix[0]))] |= second_bits;
        }
        Self { seconds_of }
    }

    /// Returns whether a start that has these two bytes is a candidate.
    #[inline(always)] // This function is the body of a loop over starts.
    pub(crate) fn allows(&self, first: u8, second: u8) -> bool {
        instrument::work(1);
        self.seconds_of[usize::from(first)] & bits_of_second(Some(&second)) != 0
    }

    /// Returns the mask of the candidates among the first `starts` of `text`. It tests at most one
    /// block of starts.
    #[inline]
    pub(super) fn mask(&self, text: &[u8], starts: usize) -> u64 {
        let tested = starts.min(LANES);
        instrument::work(tested);
        // The loop goes backward, so each byte is read once and each result is shifted in as bit 0.
        let mut mask = 0;
        let mut second_bits = bits_of_second(text.get(tested));
        for byte in text[..tested].iter().rev() {
            mask = 2 * mask + u64::from(self.seconds_of[usize::from(*byte)] & second_bits != 0);
            second_bits = bits_of_second(Some(byte));
        }
        mask
    }
}

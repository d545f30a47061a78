//! Locates candidates by their first two bytes, with one lookup for each start.
//!
//! This needs no setting up and no vectors, so it serves a text of a few bytes. It also stands in for
//! the buckets on a processor that cannot look up the bytes of a vector.

use super::prefixes::Encoding;
use crate::instrument;
use crate::vector::LANES;

/// For each first byte of a prefix, a bit for the low five bits of each byte that may follow it.
pub(super) struct Pairs([u32; 256]);

/// The bit of a second byte, or all bits where there is none.
#[inline]
fn bits_of(second: Option<&u8>) -> u32 {
    second.map_or(u32::MAX, |byte: &u8| 1 << (byte % 32))
}

impl Pairs {
    #[inline]
    pub(super) fn new(prefixes: &[&[u8]], encoding: Encoding) -> Self {
        let mut seconds_of: [u32; 256] = [0; 256];
        for prefix in prefixes {
            let seconds: u32 = bits_of(prefix.get(1));
            seconds_of[usize::from(prefix[0])] |= seconds;
            seconds_of[usize::from(prefix[0] ^ encoding.ignored_bits())] |= seconds;
        }
        Self(seconds_of)
    }

    /// Returns the mask of the candidates among the first `starts` of `text`, or among its first block.
    #[inline]
    pub(super) fn mask(&self, text: &[u8], starts: usize) -> u64 {
        let starts: usize = starts.min(LANES);
        instrument::work(starts);
        let (mut mask, mut second): (u64, u32) = (0, bits_of(text.get(starts)));
        for byte in text[..starts].iter().rev() {
            mask = 2 * mask + u64::from(self.0[usize::from(*byte)] & second != 0);
            second = bits_of(Some(byte));
        }
        mask
    }
}

//! The filter for many heads. A *gram* is a few bytes in a row, which are hashed as one word.
//!
//! If each head has `stride` grams, one sample in every `stride` bytes meets each match. A start
//! that its sample allows is then tested by as long a prefix as all heads with its first gram have.
//! Neither step branches on what it finds.

use alloc::vec;
use alloc::vec::Vec;

use super::Candidates;
use crate::instrument;
use crate::symbol::MIXERS;
use crate::vector::{LANES, first_lanes};

const WORD: usize = 8;
const LONG_STRIDE: usize = 4;
const LONGEST_PREFIX: usize = 2 * WORD;
/// The bytes that are read for a block.
const READ: usize = LANES + LONGEST_PREFIX;

/// How the text is sampled. Lengths are in bytes.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// 1, 2, 4 or 8.
    pub(super) stride: usize,
    gram: usize,
    /// Starts are multiples of this.
    unit: usize,
    /// The bits of a word that are compared.
    significant: u64,
}

impl Shape {
    /// The longest stride that leaves grams long enough to be rare.
    #[inline]
    pub(super) fn new(heads: &[&[u8]], width: usize, folds: bool) -> Self {
        let shortest = heads.iter().fold(usize::MAX, |least, head| head.len().min(least));
        // The chance that two bytes of the heads are equal says how much each byte tells.
        let (mut counts, mut total, mut pairs) = ([0_u32; 256], 0, 0);
        for &byte in heads
            .iter()
            .step_by(heads.len() / 32 + 1)
            .flat_map(|head| head.iter().take(LONGEST_PREFIX))
        {
            (total, pairs) = (total + 1, pairs + 2 * counts[usize::from(byte)] + 1);
            counts[usize::from(byte)] += 1;
        }
        let (mut gram, mut hits) = (0, heads.len() as f32);
        while gram < WORD && hits > 1.0 / 256.0 {
            (gram, hits) = (gram + 1, hits * pairs as f32 / (total * total) as f32);
        }
        let unit = width.min(WORD);
        let stride = 1 << (shortest.saturating_sub(gram) + unit).clamp(unit, WORD).ilog2();
        let significant = u64::from_ne_bytes([if folds { !0x20 } else { !0 }; WORD]);
        Self { stride, gram: WORD.min(shortest + unit - stride), unit, significant }
    }
}

pub(super) struct Grams {
    shape: Shape,
    /// The bytes from a start on that can rule it out.
    pub(super) span: usize,
    gram_mask: u64,
    /// For each length of prefix, the bits of two words that are compared.
    masks: [[u64; 2]; LONGEST_PREFIX + 1],
    /// What a hash is shifted by to index the two tables of grams.
    shift: u32,
    /// Bit `i` is set if a head has this gram `i` bytes before its last sampled one. Long strides leave
    /// time to look in a second table, with another hash.
    offsets: [Vec<u8>; 2],
    /// The prefix to test, for the heads that start with this gram.
    lengths: Vec<u8>,
    /// A set of bits, eight for each entry of the other tables.
    prefixes: Vec<u8>,
}

#[inline(always)] // One load.
fn word<const N: usize>(bytes: &[u8; N], at: usize) -> u64 {
    u64::from_le_bytes(*bytes[at..].first_chunk().expect("the word is in the block"))
}

/// The start of `bytes`, and zeros past their end.
#[inline]
fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let (mut copy, len) = ([0; N], bytes.len().min(N));
    copy[..len].copy_from_slice(&bytes[..len]);
    copy
}

impl Grams {
    #[inline]
    pub(super) fn new(heads: &[&[u8]], shape: Shape) -> Self {
        // Small tables stay in the nearest cache, so they grow fast only while they fit there.
        let entries = (4 * heads.len()).max((64 * heads.len()).min(1 << 14)).next_power_of_two();
        let mask = |bytes: usize| first_lanes(8 * bytes) & shape.significant;
        let mut grams = Self {
            shape,
            span: heads.iter().fold(0, |span, head| head.len().max(span)).min(LONGEST_PREFIX),
            gram_mask: mask(shape.gram),
            masks: core::array::from_fn(|len| [mask(len), mask(len.saturating_sub(WORD))]),
            shift: 64 - entries.ilog2(),
            offsets: [
                vec![0; entries],
                vec![0; if shape.stride >= LONG_STRIDE { entries } else { 0 }],
            ],
            lengths: vec![LONGEST_PREFIX as u8; entries],
            prefixes: vec![0; entries],
        };
        for head in heads {
            let bytes: [u8; LONGEST_PREFIX] = padded(head);
            for bit in (0..shape.stride).step_by(shape.unit) {
                let entries = grams.entries(word(&bytes, shape.stride - shape.unit - bit));
                for (table, entry) in grams.offsets.iter_mut().zip(entries) {
                    table.get_mut(entry).into_iter().for_each(|offsets| *offsets |= 1 << bit);
                }
            }
            let [entry, _] = grams.entries(word(&bytes, 0));
            grams.lengths[entry] = head.len().min(grams.lengths[entry].into()) as u8;
        }
        for head in heads {
            let bit = grams.prefix_bit::<LONGEST_PREFIX>(&padded(head), 0);
            grams.prefixes[bit / 8] |= 1 << (bit % 8);
        }
        grams
    }

    #[inline(always)] // Part of a loop that is unrolled.
    fn entries(&self, word: u64) -> [usize; 2] {
        MIXERS.map(|mixer| ((word & self.gram_mask).wrapping_mul(mixer) >> self.shift) as usize)
    }

    #[inline(always)] // As above.
    fn prefix_bit<const N: usize>(&self, bytes: &[u8; N], start: usize) -> usize {
        let (low, high) = (word(bytes, start), word(bytes, start + WORD));
        let [low_mask, high_mask] = self.masks[usize::from(self.lengths[self.entries(low)[0]])];
        let sum = (low & low_mask)
            .wrapping_add((high & high_mask).wrapping_mul(MIXERS[0]).rotate_left(32));
        (sum.wrapping_mul(MIXERS[1]) >> (self.shift - 3)) as usize
    }

    /// A block of `text` before which there is no candidate, but for those whose match would pass
    /// its end. Only its first `starts` matter.
    #[inline(always)] // It only picks a function.
    pub(super) fn sift(&self, text: &[u8], starts: usize) -> Candidates {
        match self.shape.stride {
            1 => self.sift_by::<1>(text, starts),
            2 => self.sift_by::<2>(text, starts),
            4 => self.sift_by::<4>(text, starts),
            _ => self.sift_by::<8>(text, starts),
        }
    }

    #[inline(never)] // Each kind of set would get a copy.
    fn sift_by<const STRIDE: usize>(&self, text: &[u8], starts: usize) -> Candidates {
        let mut start = 0;
        while let Some(block) = text[start..].first_chunk::<READ>() {
            let mask = self.confirm(block, self.sample::<STRIDE>(block, LANES));
            if mask != 0 || start + LANES >= starts {
                return Candidates { start, mask };
            }
            start += LANES;
        }
        let (block, left): ([u8; READ], usize) = (padded(&text[start..]), text.len() - start);
        Candidates {
            start,
            mask: self.confirm(&block, self.sample::<STRIDE>(&block, left) & first_lanes(left)),
        }
    }

    /// The starts that their samples allow, among the first `starts` or a few more.
    #[inline(always)] // So that it is unrolled.
    fn sample<const STRIDE: usize>(&self, block: &[u8; READ], starts: usize) -> u64 {
        let (group, lead, mut mask) = (8 * STRIDE, (STRIDE - self.shape.unit) % STRIDE, 0);
        for first in (0..starts.min(LANES).div_ceil(group)).rev() {
            instrument::work(8);
            for sample in (0..8).rev() {
                let [entry, second] =
                    self.entries(word(block, first * group % LANES + sample * STRIDE + lead));
                let second = if STRIDE >= LONG_STRIDE { self.offsets[1][second] } else { u8::MAX };
                mask = (mask << STRIDE) + u64::from(self.offsets[0][entry] & second);
            }
        }
        mask
    }

    /// Those of the starts in `mask` whose prefix may be that of a head.
    #[inline(always)] // Most often there are none.
    fn confirm(&self, block: &[u8; READ], mut mask: u64) -> u64 {
        let mut left = mask;
        while left != 0 {
            instrument::work(1);
            let start = left.trailing_zeros() as usize % LANES;
            let bit = self.prefix_bit(block, start);
            mask ^= u64::from(!self.prefixes[bit / 8] >> (bit % 8) & 1) << start;
            left &= left - 1;
        }
        mask
    }
}

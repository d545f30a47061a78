//! Eight lanes in a `u64`, in safe code: the level of a target with no vectors.

use super::classes::look_up_in_word;
use super::clipped::{assert_room, clipped_word};
use super::doubled::Doubled;
use super::{HalfTable, InstructionSet, Kernel, LANES, VectorOps};

#[derive(Clone, Copy)]
struct Word;

const LOW_BITS: u64 = u64::MAX / 0xff;
const HIGH_BITS: u64 = LOW_BITS << 7;

/// Runs `kernel` on the best level.
#[inline(never)] // Each place that searches would get a copy of the kernel.
pub(crate) fn run<K: Kernel>(kernel: K, haystack: &[u8], needle: &[u8]) -> K::Output {
    kernel.run(Word, haystack, needle)
}

/// The lanes of the best level's [`InstructionSet::Line`].
#[inline(always)]
pub(crate) fn line_lanes() -> usize {
    Word::BYTES
}

/// Runs `work`. Only on x86 are there better instructions than the target's to give it.
#[inline]
pub(crate) fn vectorize(work: impl FnOnce()) {
    work();
}

/// Runs `test`. Only x86 has more than one level.
#[cfg(test)]
pub(crate) fn on_each_instruction_set(test: &dyn Fn()) {
    test();
}

#[cfg(fuzzing)]
pub(crate) fn choose_instruction_set(_: u8) {}

/// The low bits of eight lanes that are 0 or 1, which the product gathers in its top byte.
#[inline(always)]
fn packed(word: u64) -> u64 {
    word.wrapping_mul(0x0102_0408_1020_4080) >> 56
}

/// The mask of the lanes that are 1, where the others are 0.
#[inline(always)]
pub(crate) fn mask_of(hits: &[u8; LANES]) -> u64 {
    let words = hits.as_chunks().0.iter().rev();
    words.fold(0, |mask, word| mask << 8 | packed(u64::from_le_bytes(*word)))
}

impl InstructionSet for Word {
    type Block = Doubled<Doubled<Doubled<Self>>>;
    type Line = Self;

    const LOOKS_UP: bool = false;

    #[inline(always)]
    fn block(self) -> Self::Block {
        Doubled(Doubled(Doubled(self)))
    }

    #[inline(always)]
    fn line(self) -> Self {
        self
    }

    #[inline(always)]
    fn store(self, vector: u64, bytes: &mut [u8], at: usize) {
        bytes[at..at + Self::BYTES].copy_from_slice(&vector.to_le_bytes());
    }
}

impl VectorOps for Word {
    type Vector = u64;

    const BYTES: usize = 8;
    const SPACING: usize = 8;

    #[inline(always)]
    fn splat(self, byte: u8) -> u64 {
        LOW_BITS * u64::from(byte)
    }

    #[inline(always)]
    fn load(self, bytes: &[u8], at: usize) -> u64 {
        assert_room(bytes, at, Self::BYTES);
        u64::from_le_bytes(*bytes[at..].first_chunk().unwrap_or(&[0; 8]))
    }

    #[inline(always)]
    fn load_clipped(self, bytes: &[u8], at: usize) -> u64 {
        clipped_word(bytes, at)
    }

    #[inline(always)]
    fn and(self, a: u64, b: u64) -> u64 {
        a & b
    }

    #[inline(always)]
    fn or(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn xor(self, a: u64, b: u64) -> u64 {
        a ^ b
    }

    #[inline(always)]
    fn look_up(self, table: &HalfTable, vector: u64) -> u64 {
        look_up_in_word(table, vector)
    }

    #[inline(always)]
    fn high_halves(self, vector: u64) -> u64 {
        vector >> 4
    }

    #[inline(always)]
    fn zeros(self, vector: u64) -> u64 {
        // The sum carries into a lane's high bit if any other is set, and never out of the lane.
        !((((vector & !HIGH_BITS) + !HIGH_BITS) | vector) >> 7) & LOW_BITS
    }

    #[inline(always)]
    fn zeros_of_two(self, low: u64, high: u64) -> u64 {
        packed(self.zeros(low)) | packed(self.zeros(high)) << 8
    }

    #[inline(always)]
    fn mark_zeros(self, vector: u64) -> u64 {
        // A borrow may mark a lane above one that is 0, but none without such.
        vector.wrapping_sub(LOW_BITS) & !vector
    }

    #[inline(always)]
    fn either(self, a: u64, b: u64) -> u64 {
        a | b
    }

    #[inline(always)]
    fn any_marked(self, marks: u64) -> bool {
        marks & HIGH_BITS != 0
    }

    #[inline(always)]
    fn any_set(self, vector: u64) -> bool {
        vector != 0
    }
}

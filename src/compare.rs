//! How far two slices agree.

use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::instrument;

/// The steps to the first pair of symbols that differ, or the length if none do. The slices have
/// one length.
#[inline(always)]
pub(crate) fn agreement<D: Direction, T, E: Equivalence<T>>(
    relation: &E,
    text: &[T],
    needle: &[T],
) -> usize {
    let len = needle.len();
    // A zero-sized type has one value, and its slices can be too long to walk.
    if size_of::<T>() == 0 {
        return len;
    }
    #[cfg(feature = "simd")]
    let agreed = words::agreement::<D, T, E>(text, needle);
    #[cfg(not(feature = "simd"))]
    let agreed: Option<usize> = None;
    let agreed = agreed.unwrap_or_else(|| {
        let text = &text[..len];
        (0..len).find(|&i| !relation.same(D::symbol(text, i), D::symbol(needle, i))).unwrap_or(len)
    });
    instrument::work(agreed + 1);
    agreed
}

#[cfg(feature = "simd")]
mod words {
    use super::{Direction, Equivalence};
    use crate::equivalence::sealed::Kind;
    use crate::primitive::Lanes;

    /// Compares primitives a machine word at a time, if they fill one.
    #[inline(always)]
    pub(super) fn agreement<D: Direction, T, E: Equivalence<T>>(
        text: &[T],
        needle: &[T],
    ) -> Option<usize> {
        if E::KIND != Kind::Exact {
            return None;
        }
        let (text, needle) = (Lanes::of(text)?.bytes(), Lanes::of(needle)?.bytes());
        let bytes = match needle.len() {
            ..4 => return None,
            4..8 => in_words::<D, 4>(text, needle),
            8.. => in_words::<D, 8>(text, needle),
        };
        Some(bytes / size_of::<T>())
    }

    #[inline(always)]
    fn in_words<D: Direction, const WIDTH: usize>(text: &[u8], needle: &[u8]) -> usize {
        let text = &text[..needle.len()];
        let last = needle.len() - WIDTH;
        let mut at = 0;
        loop {
            let difference = word::<D, WIDTH>(text, at) ^ word::<D, WIDTH>(needle, at);
            if difference != 0 {
                return at + D::first_bit(difference) / 8;
            }
            if at == last {
                return needle.len();
            }
            at = last.min(at + WIDTH);
        }
    }

    /// Bit order follows index order on every target, as [`Direction::first_bit`] expects.
    #[inline(always)]
    fn word<D: Direction, const WIDTH: usize>(bytes: &[u8], at: usize) -> u64 {
        let mut word = [0; 8];
        word[..WIDTH].copy_from_slice(D::span(bytes, at, WIDTH));
        u64::from_le_bytes(word) << (8 * D::index(8, 0, WIDTH))
    }
}

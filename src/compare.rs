//! How far a window agrees with the needle.

use core::ops::Range;

use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::equivalence::sealed::Kind;
use crate::query::Query;
use crate::{instrument, primitive};

/// The most bytes that [`ends_equal`] covers whole.
const SHORT_BYTES: usize = 32;

/// The first step in `steps` at which `window` differs from the needle, or the end of `steps`.
#[inline(always)]
pub(crate) fn first_mismatch<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    window: usize,
    steps: Range<usize>,
) -> usize {
    let (from, width) = (steps.start, steps.end - steps.start);
    let text = D::span(query.haystack, window + from, width);
    from + agreement::<D, T, E>(query.relation, text, D::span(query.needle, from, width))
}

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
    let text = &text[..len];
    let agreed = match exact_bytes::<T, E>(text).zip(exact_bytes::<T, E>(needle)) {
        Some((text, needle)) if needle.len() >= 8 => {
            agreement_in_words::<D>(text, needle) / size_of::<T>()
        }
        _ => (0..len)
            .find(|&i| !relation.same(D::symbol(text, i), D::symbol(needle, i)))
            .unwrap_or(len),
    };
    instrument::work(agreed + 1);
    agreed
}

/// Whether [`ends_equal`] tells a match of this needle for certain.
#[inline(always)]
pub(crate) fn is_short<T, E: Equivalence<T>>(needle: &[T]) -> bool {
    exact_bytes::<T, E>(needle).is_some_and(|bytes| bytes.len() <= SHORT_BYTES)
}

/// Whether the needle is a few primitives and `window` has the same bytes. With case ignored, that
/// still settles most matches (short needles in source code).
#[inline(always)]
pub(crate) fn is_short_match<D: Direction, T, E: Equivalence<T>>(
    query: Query<'_, '_, T, E>,
    window: usize,
) -> bool {
    E::KIND != Kind::Opaque
        && size_of_val(query.needle) <= SHORT_BYTES
        && primitive::bytes(D::span(query.haystack, window, query.needle.len()))
            .zip(primitive::bytes(query.needle))
            .is_some_and(|(text, needle)| ends_equal(text, needle))
}

/// Compares up to 16 bytes at each end of two slices of one length, with no loop.
#[inline(always)]
pub(crate) fn ends_equal(text: &[u8], needle: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const WIDTH: usize>(a: &[u8], b: &[u8]) -> bool {
        a.first_chunk::<WIDTH>() == b.first_chunk() && a.last_chunk::<WIDTH>() == b.last_chunk()
    }
    instrument::work(1);
    match needle.len() {
        ..4 => ends::<1>(text, needle) && ends::<2>(text, needle),
        4..8 => ends::<4>(text, needle),
        8..16 => ends::<8>(text, needle),
        16.. => ends::<{ SHORT_BYTES / 2 }>(text, needle),
    }
}

/// The bytes of `symbols`, if comparing those is the same as comparing the symbols.
#[inline(always)]
fn exact_bytes<T, E: Equivalence<T>>(symbols: &[T]) -> Option<&[u8]> {
    primitive::bytes(symbols).filter(|_| E::KIND == Kind::Exact)
}

/// For eight bytes or more. The last word overlaps the one before it.
#[inline(always)]
fn agreement_in_words<D: Direction>(text: &[u8], needle: &[u8]) -> usize {
    // Little-endian on every target, so that bit order follows index order.
    let word =
        |bytes: &[u8], at: usize| D::span(bytes, at, 8).try_into().map_or(0, u64::from_le_bytes);
    let (text_blocks, needle_blocks) = (D::blocks::<32>(text), D::blocks::<32>(needle));
    let differs = |&block: &usize| D::symbol(text_blocks, block) != D::symbol(needle_blocks, block);
    let equal_blocks = (0..needle_blocks.len()).find(differs).unwrap_or(needle_blocks.len());
    let last = needle.len() - 8;
    let mut at = last.min(32 * equal_blocks);
    loop {
        let difference = word(text, at) ^ word(needle, at);
        if difference != 0 {
            return at + D::first_bit(difference) / 8;
        }
        if at == last {
            return needle.len();
        }
        at = last.min(at + 8);
    }
}

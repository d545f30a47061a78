//! How far two slices agree.

use core::marker::PhantomData;

use super::bytes::bytes;
use crate::instrument;
use crate::symbol::{Cost, Direction, Equivalence, Forward, Kind};
use crate::vector::{self, InstructionSet, Kernel, VectorOps};

/// The flat symbols that are tested with one branch.
pub(crate) const FLAT_GROUP: usize = 16;

/// Whether two slices of one length are the same at each place.
#[inline(always)] // For a few primitives, a call would cost as much as the comparison.
pub(crate) fn all_same<T, E: Equivalence<T>>(relation: &E, text: &[T], needle: &[T]) -> bool {
    // `==` on slices compares primitives as memory, but other symbols one by one.
    if matches!(E::KIND, Kind::Exact) && bytes::<T, E>(needle).is_some() {
        bytes::<T, E>(text) == bytes::<T, E>(needle)
    } else {
        agreement::<Forward, T, E>(relation, text, needle) == needle.len()
    }
}

/// The steps to the first pair of symbols that differ, or the length if none do. The slices have
/// one length.
#[inline]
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
    let (text, mut agreed) = (&text[..len], 0);
    let same = |steps: usize| relation.same(D::symbol(text, steps), D::symbol(needle, steps));
    if let (Some(text), Some(needle)) = (bytes::<T, E>(text), bytes::<T, E>(needle))
        && len > 2
        && same(0)
    {
        agreed = vector::run(EqualBytes::<D>(PhantomData), text, needle) / size_of::<T>();
        if matches!(E::KIND, Kind::Exact) {
            instrument::work(agreed + 1);
            return agreed;
        }
    }
    if const { matches!(E::COST, Cost::Flat) } && len >= 2 * FLAT_GROUP {
        // One by one at first, so that the block that fails costs no more than what agreed.
        while agreed < FLAT_GROUP {
            if !same(agreed) {
                instrument::work(agreed + 1);
                return agreed;
            }
            agreed += 1;
        }
        let is_block_same = |steps: usize| {
            let pairs =
                D::span(text, steps, FLAT_GROUP).iter().zip(D::span(needle, steps, FLAT_GROUP));
            pairs.fold(true, |all, (a, b)| all & relation.same(a, b))
        };
        while len - agreed >= FLAT_GROUP && is_block_same(agreed) {
            agreed += FLAT_GROUP;
        }
        instrument::work(FLAT_GROUP);
    }
    while agreed < len && same(agreed) {
        agreed += 1;
    }
    instrument::work(agreed + 1);
    agreed
}

/// [`agreement`] for bytes.
struct EqualBytes<D>(PhantomData<D>);

impl<D: Direction> Kernel for EqualBytes<D> {
    type Output = usize;

    #[inline(always)] // Part of a kernel.
    fn run<L: InstructionSet>(self, simd: L, text: &[u8], needle: &[u8]) -> usize {
        if const { L::Line::BYTES < L::Block::BYTES } && needle.len() < L::Block::BYTES {
            Self::by(simd.line(), text, needle)
        } else {
            Self::by(simd.block(), text, needle)
        }
    }
}

impl<D: Direction> EqualBytes<D> {
    #[inline(always)] // Part of a kernel.
    fn by<L: VectorOps>(simd: L, text: &[u8], needle: &[u8]) -> usize {
        let (len, mut steps) = (needle.len(), 0);
        let text = &text[..len];
        let (index, different) = loop {
            if len < L::BYTES {
                let difference = simd.xor(simd.load_clipped(text, 0), simd.load_clipped(needle, 0));
                break (0, !simd.zeros(difference) & simd.first_lanes(len));
            }
            // The last vector overlaps the one before it.
            let index = D::index(len, steps.min(len - L::BYTES), L::BYTES);
            let difference = simd.xor(simd.load(text, index), simd.load(needle, index));
            steps += L::BYTES;
            if simd.any_set(difference) || steps >= len {
                break (index, simd.zeros(difference) ^ L::ALL);
            }
        };
        if different == 0 {
            len
        } else {
            D::index(len, index + D::first_bit(different) / L::SPACING, 1)
        }
    }
}

//! Compares two slices, and tells how far they agree.
//!
//! The *agreement* of two slices is the number of symbols that are the same before the first
//! mismatch, in the direction of reading:
//!
//! ```text
//! text      a b c x e f
//! needle    a b c d e f
//!           ────►   ◄──      3 going forward, and 2 going backward
//! ```
//!
//! [`agreement`] compares in up to three ways, each of which goes on from where the last stopped. A
//! kernel compares primitives a vector at a time. Symbols whose [cost](Cost) is flat are compared
//! in groups, which the compiler can vectorize. The remaining symbols are compared one by one.

use core::marker::PhantomData;

use super::{Cost, Direction, Equivalence, Kind, bytes};
use crate::instrument;
use crate::vector::{self, InstructionSet, Kernel, VectorOps};

/// The number of symbols with a [flat](Cost::Flat) cost that are compared with one branch.
///
/// A larger group takes fewer branches, but wastes more comparisons past a mismatch, and leaves
/// more slices too short for groups. Without groups, comparing 300 symbols takes three times as
/// long in the row "one call on a few symbols".
pub(crate) const FLAT_GROUP: usize = 16;

/// The longest slice of primitives that is always compared one symbol at a time, without calling a
/// kernel.
const MAX_LEN_WITHOUT_KERNEL: usize = 2;

/// Returns the number of steps before the first pair of symbols that differ, or the length of
/// `needle` if no pair differs.
///
/// The caller must pass a `text` that is at least as long as `needle`. Only its first
/// `needle.len()` symbols are compared, in either direction.
#[inline]
pub(crate) fn agreement<D: Direction, T, E: Equivalence<T>>(
    relation: &E,
    text: &[T],
    needle: &[T],
) -> usize {
    let len = needle.len();
    // A zero-sized type has only one value, and its slices can be too long to loop over.
    if size_of::<T>() == 0 {
        return len;
    }
    let text = &text[..len];
    let is_same_at = |steps| relation.same(D::symbol(text, steps), D::symbol(needle, steps));
    let mut agreed = 0;

    // Testing the first symbol here spares the call to the kernel when the slices differ at once.
    if let (Some(text_bytes), Some(needle_bytes)) = (bytes::<T, E>(text), bytes::<T, E>(needle))
        && len > MAX_LEN_WITHOUT_KERNEL
        && is_same_at(0)
    {
        let kernel = ByteAgreement::<D> { direction: PhantomData };
        agreed = vector::run(kernel, text_bytes, needle_bytes) / size_of::<T>();
        // The kernel compares exactly. If case is ignored, the slices may agree beyond where it
        // stopped.
        if matches!(E::KIND, Kind::Exact) {
            instrument::work(agreed + 1);
            return agreed;
        }
    }

    if const { matches!(E::COST, Cost::Flat) } && len >= 2 * FLAT_GROUP {
        // The first group is compared one by one. A later group that fails then wastes no more
        // comparisons than have already succeeded.
        while agreed < FLAT_GROUP {
            if !is_same_at(agreed) {
                instrument::work(agreed + 1);
                return agreed;
            }
            agreed += 1;
        }
        agreed = skip_same_groups::<D, T, E>(relation, text, needle, agreed);
    }

    while agreed < len && is_same_at(agreed) {
        agreed += 1;
    }
    instrument::work(agreed + 1);
    agreed
}

/// Advances `agreed` by [`FLAT_GROUP`] steps at a time, and returns it at the first group that has
/// a mismatch or does not fit.
///
/// The caller must pass slices of the same length, which is at least `agreed`.
#[inline(always)] // The function is one of the inner loops of `agreement`.
fn skip_same_groups<D: Direction, T, E: Equivalence<T>>(
    relation: &E,
    text: &[T],
    needle: &[T],
    mut agreed: usize,
) -> usize {
    let is_group_same = |steps| {
        let text_group = D::span(text, steps, FLAT_GROUP);
        let needle_group = D::span(needle, steps, FLAT_GROUP);
        let pairs = text_group.iter().zip(needle_group);
        // Unlike `all`, a fold with `&` has no early exit, so the compiler can vectorize it.
        pairs.fold(true, |all_same, (a, b)| all_same & relation.same(a, b))
    };
    while needle.len() - agreed >= FLAT_GROUP && is_group_same(agreed) {
        agreed += FLAT_GROUP;
    }
    instrument::work(FLAT_GROUP);
    agreed
}

/// The kernel that computes the [`agreement`] of two slices of bytes, compared exactly.
struct ByteAgreement<D> {
    /// The direction of reading.
    direction: PhantomData<D>,
}

/// The result of comparing one vector of the text with one vector of the needle.
struct Mismatches {
    /// The index of the byte in lane 0.
    index: usize,
    /// The mask of the lanes in which the two differ.
    mask: u64,
}

impl<D: Direction> Kernel for ByteAgreement<D> {
    type Output = usize;

    #[inline(always)] // The function is part of a kernel.
    fn run<I: InstructionSet>(self, simd: I, text: &[u8], needle: &[u8]) -> usize {
        if const { I::Line::BYTES < I::Block::BYTES } && needle.len() < I::Block::BYTES {
            Self::compare(simd.line(), text, needle)
        } else {
            Self::compare(simd.block(), text, needle)
        }
    }
}

impl<D: Direction> ByteAgreement<D> {
    /// Returns the agreement of `text` and `needle`, using vectors of the width of `simd`.
    #[inline(always)] // The function is part of a kernel.
    fn compare<V: VectorOps>(simd: V, text: &[u8], needle: &[u8]) -> usize {
        let len = needle.len();
        let text = &text[..len];
        let Mismatches { index, mask } = if len < V::BYTES {
            Self::compare_clipped(simd, text, needle)
        } else {
            Self::compare_until_mismatch(simd, text, needle)
        };
        if mask == 0 {
            len
        } else {
            let mismatch_index = index + D::first_bit(mask) / V::SPACING;
            // Given an index, `D::index` returns the steps.
            D::index(len, mismatch_index, 1)
        }
    }

    /// Compares two slices of the same length, which is less than one vector.
    #[inline(always)] // The function is part of a kernel.
    fn compare_clipped<V: VectorOps>(simd: V, text: &[u8], needle: &[u8]) -> Mismatches {
        let difference = simd.xor(simd.load_clipped(text, 0), simd.load_clipped(needle, 0));
        Mismatches { index: 0, mask: !simd.zeros(difference) & simd.first_lanes(needle.len()) }
    }

    /// Compares two slices a vector at a time. Returns the result for the first vector that has a
    /// mismatch, or for the last vector if none has.
    ///
    /// The caller must pass slices of the same length, which is at least one vector.
    #[inline(always)] // The function is part of a kernel.
    fn compare_until_mismatch<V: VectorOps>(simd: V, text: &[u8], needle: &[u8]) -> Mismatches {
        let len = needle.len();
        let mut steps = 0;
        loop {
            // The last vector moves back to fit, and so overlaps the vector before it.
            let index = D::index(len, steps.min(len - V::BYTES), V::BYTES);
            let difference = simd.xor(simd.load(text, index), simd.load(needle, index));
            steps += V::BYTES;
            if simd.any_set(difference) || steps >= len {
                return Mismatches { index, mask: simd.zeros(difference) ^ V::ALL };
            }
        }
    }
}

//! A probe of primitives, which the glance and the batch share.
//!
//! Kernels see only bytes, so one serves every width. A probe is then one byte of the needle, and
//! windows that start inside a symbol are masked out.
//!
//! All here is part of a kernel, and so `#[inline(always)]`.

use core::marker::PhantomData;

use crate::instrument;
use crate::symbol::case_bit;
use crate::vector::VectorOps;

/// What a kernel is compiled for. Each form is compiled only if a caller uses it.
pub(super) trait Form {
    /// Whether A-Z equal a-z.
    const FOLDS: bool = false;
    /// Whether a symbol may have several bytes.
    const MAY_BE_WIDE: bool = true;
}

pub(super) enum Bytes {}
pub(super) enum AnyWidth {}
pub(super) enum Folded {}

impl Form for Bytes {
    const MAY_BE_WIDE: bool = false;
}

impl Form for AnyWidth {}

impl Form for Folded {
    const FOLDS: bool = true;
}

/// One byte of the needle, in every lane.
pub(super) struct Probe<L: VectorOps, F: Form> {
    simd: L,
    pub(super) index: usize,
    byte: L::Vector,
    significant_bits: L::Vector,
    form: PhantomData<F>,
}

impl<L: VectorOps, F: Form> Probe<L, F> {
    #[inline(always)]
    pub(super) fn new(simd: L, needle: &[u8], index: usize) -> Self {
        Self::of_byte(simd, index, needle[index])
    }

    #[inline(always)]
    pub(super) fn of_byte(simd: L, index: usize, byte: u8) -> Self {
        let significant_bits = simd.splat(if F::FOLDS { !case_bit(byte) } else { byte });
        Self { simd, index, byte: simd.splat(byte), significant_bits, form: PhantomData }
    }

    /// Its byte of each of `windows`.
    #[inline(always)]
    pub(super) fn column<'h>(&self, haystack: &'h [u8], windows: usize) -> &'h [u8] {
        &haystack[self.index..self.index + windows]
    }

    /// Zero in just those lanes where `text` has the probe's byte.
    ///
    /// Probes are combined as differences: combined as masks, they run slower on AVX2.
    #[inline(always)]
    pub(super) fn difference(&self, text: L::Vector) -> L::Vector {
        instrument::work(L::BYTES);
        let difference = self.simd.xor(text, self.byte);
        if F::FOLDS { self.simd.and(difference, self.significant_bits) } else { difference }
    }
}

/// Whether `needle`, of at most a block of bytes, is at `index` of the haystack.
#[inline(always)]
pub(super) fn is_match<L: VectorOps, F: Form>(
    simd: L,
    haystack: &[u8],
    index: usize,
    needle: &[u8],
) -> bool {
    instrument::work(1);
    let text = &haystack[index..index + needle.len()];
    simd.equal(text, needle) || F::FOLDS && text.eq_ignore_ascii_case(needle)
}

//! Tests a vector of windows at one probe. The quick scan and the batch scan share this code.
//!
//! Kernels see primitives only as bytes, so one kernel serves symbols of every width. A probe is then
//! one byte of the needle, and a window starts at every byte. The kernels later drop the windows that
//! start inside a symbol.
//!
//! Every function here is part of a kernel, and so is `#[inline(always)]`.

use core::marker::PhantomData;

use crate::instrument;
use crate::symbol::case_bit;
use crate::vector::VectorOps;

/// The kind of symbols that a kernel is compiled for. A program compiles only the forms that it uses.
pub(super) trait Form {
    /// Whether A-Z equal a-z.
    const IGNORES_CASE: bool = false;
    /// Whether a symbol may have several bytes.
    const MAY_BE_WIDE: bool = true;
}

/// Single bytes, compared exactly. This form saves the work of finding where symbols start.
pub(super) enum Bytes {}

impl Form for Bytes {
    const MAY_BE_WIDE: bool = false;
}

/// Primitives of any width, compared exactly.
pub(super) enum AnyWidth {}

impl Form for AnyWidth {}

/// Primitives of any width, whose bytes are compared without regard to ASCII case.
pub(super) enum AnyCase {}

impl Form for AnyCase {
    const IGNORES_CASE: bool = true;
}

/// One byte of the needle, ready to be compared with a vector of the haystack.
pub(super) struct Probe<V: VectorOps, F: Form> {
    simd: V,
    /// The byte's index in the needle.
    pub(super) index: usize,
    /// The byte, in every lane.
    byte: V::Vector,
    /// The bits that must agree, in every lane. Only a form that ignores case reads this field.
    significant_bits: V::Vector,
    form: PhantomData<F>,
}

impl<V: VectorOps, F: Form> Probe<V, F> {
    /// Makes the probe at `index` of `needle`.
    #[inline(always)]
    pub(super) fn new(simd: V, needle: &[u8], index: usize) -> Self {
        Self::of_byte(simd, index, needle[index])
    }

    /// Makes the probe at `index` of a needle that has `byte` there.
    #[inline(always)]
    pub(super) fn of_byte(simd: V, index: usize, byte: u8) -> Self {
        let significant_bits: u8 = if F::IGNORES_CASE { !case_bit(byte) } else { byte };
        let significant_bits: V::Vector = simd.splat(significant_bits);
        Self { simd, index, byte: simd.splat(byte), significant_bits, form: PhantomData }
    }

    /// Returns the probe's column: the byte that each of the haystack's `windows` has at the probe.
    #[inline(always)]
    pub(super) fn column<'h>(&self, haystack: &'h [u8], windows: usize) -> &'h [u8] {
        &haystack[self.index..self.index + windows]
    }

    /// Returns a vector that is 0 in exactly the lanes where `text` has the probe's byte.
    ///
    /// Callers combine the differences of several probes with `or`, and make a mask only of the result.
    /// Making a mask for each probe is slower on AVX2.
    #[inline(always)]
    pub(super) fn difference(&self, text: V::Vector) -> V::Vector {
        instrument::work(V::BYTES);
        let difference: V::Vector = self.simd.xor(text, self.byte);
        if F::IGNORES_CASE { self.simd.and(difference, self.significant_bits) } else { difference }
    }
}

/// Returns whether `needle` occurs at `index` of the haystack.
///
/// The caller must pass a needle of at most one block.
#[inline(always)]
pub(super) fn is_match<V: VectorOps, F: Form>(
    simd: V,
    haystack: &[u8],
    index: usize,
    needle: &[u8],
) -> bool {
    instrument::work(1);
    let text: &[u8] = &haystack[index..index + needle.len()];
    simd.equal(text, needle) || F::IGNORES_CASE && text.eq_ignore_ascii_case(needle)
}

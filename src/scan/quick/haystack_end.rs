//! Tests windows near the haystack's end, where a probe's column is too short to fill a vector.
//!
//! Nothing may be read past the end. So the vector is loaded from further left, and its mask is shifted
//! until each bit stands for the right window again. Here vectors have 8 lanes, the haystack has 10
//! bytes, and the probe at index 4 tests the windows from 0 on:
//!
//! ```text
//! index in the haystack   0 1 2 3 4 5 6 7 8 9
//! the wanted load                 4 5 6 7 8 9 ? ?     would pass the end
//! the actual load             2 3 4 5 6 7 8 9         so its mask is shifted by 2 lanes
//! window                          0 1 2 3 4 5
//! ```
//!
//! The masks have a bit for each window that is *ruled out*. The shift fills in zeros, so a byte past
//! the end rules nothing out. That is the answer that an open haystack needs.
//!
//! Every function here is part of a kernel, and so is `#[inline(always)]`.

use crate::scan::probe::{Form, Probe};
use crate::vector::{LANES, VectorOps};

/// The value of `FITS` for a haystack that fits in one vector.
pub(super) const IN_ONE_VECTOR: bool = true;

/// The value of `FITS` for a haystack that is longer.
pub(super) const IN_SEVERAL_VECTORS: bool = false;

/// The end of a haystack.
///
/// If the haystack `FITS` in one vector, it is loaded just once for all probes. Otherwise it must fill
/// at least one vector.
pub(super) struct HaystackEnd<'h, V: VectorOps, const FITS: bool, const IS_OPEN: bool> {
    simd: V,
    haystack: &'h [u8],
    /// The whole haystack, if it `FITS`.
    whole: V::Vector,
    /// The mask of the lanes that may rule a window out. An open haystack must leave out the lanes past
    /// its end, which hold anything. No window of a closed haystack reaches those lanes.
    trusted_lanes: u64,
}

impl<'h, V: VectorOps, const FITS: bool, const IS_OPEN: bool> HaystackEnd<'h, V, FITS, IS_OPEN> {
    #[inline(always)]
    pub(super) fn new(simd: V, haystack: &'h [u8]) -> Self {
        let whole: V::Vector = if FITS { simd.load_clipped(haystack, 0) } else { simd.splat(0) };
        let trusted_lanes: u64 =
            if FITS && IS_OPEN { simd.first_lanes(haystack.len()) } else { V::ALL };
        Self { simd, haystack, whole, trusted_lanes }
    }

    /// Returns the mask of the windows that `probe` rules out, of those from index `start` on.
    #[inline(always)]
    pub(super) fn ruled_out<F: Form>(&self, probe: &Probe<V, F>, start: usize) -> u64 {
        let wanted: usize = start + probe.index;
        let last_load: usize = if FITS { 0 } else { self.haystack.len() - V::BYTES };
        let loaded: usize = if wanted < last_load { wanted } else { last_load };
        let text: V::Vector = if FITS { self.whole } else { self.simd.load(self.haystack, loaded) };
        let different: u64 = !self.simd.zeros(probe.difference(text)) & self.trusted_lanes;
        let shift: usize = wanted - loaded;
        if IS_OPEN && shift >= V::BYTES {
            // The probe lies past the end for all of these windows.
            return 0;
        }
        different >> (shift * V::SPACING % LANES)
    }
}

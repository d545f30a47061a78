//! Where the quick scan of primitives gets its three probes.
//!
//! Every function here is part of a kernel, and so is `#[inline(always)]`.

use crate::scan::probe::{Form, Probe};
use crate::symbol::rarity::{self, RareBytes};
use crate::vector::VectorOps;

/// The number of probes that the quick scan tests.
pub(super) const PROBES: usize = 3;

/// A way to choose probes.
pub(super) trait ProbeSource: Copy {
    /// Returns the probes for `needle`, whose symbols have `width` bytes each.
    fn probes<V: VectorOps, F: Form>(
        self,
        simd: V,
        needle: &[u8],
        width: usize,
    ) -> [Probe<V, F>; PROBES];
}

/// A prepared needle is probed at the bytes that were ranked as rare when it was prepared.
impl ProbeSource for &RareBytes {
    #[inline(always)]
    fn probes<V: VectorOps, F: Form>(self, simd: V, _: &[u8], _: usize) -> [Probe<V, F>; PROBES] {
        let RareBytes { indices, bytes } = *self;
        [
            Probe::of_byte(simd, indices[0] as usize, bytes[0]),
            Probe::of_byte(simd, indices[1] as usize, bytes[1]),
            Probe::of_byte(simd, indices[2] as usize, bytes[2]),
        ]
    }
}

/// A needle that was not prepared is probed near its end, start and middle. Ranking its bytes would
/// take longer than searching a line.
#[derive(Clone, Copy)]
pub(super) struct Spread;

impl ProbeSource for Spread {
    #[inline(always)]
    fn probes<V: VectorOps, F: Form>(
        self,
        simd: V,
        needle: &[u8],
        width: usize,
    ) -> [Probe<V, F>; PROBES] {
        let [end, start, middle] = rarity::spread(needle.len(), width);
        [
            Probe::new(simd, needle, end),
            Probe::new(simd, needle, start),
            Probe::new(simd, needle, middle),
        ]
    }
}

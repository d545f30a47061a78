//! What lets one vector kernel serve each symbol width and case rule.

use fearless_simd::prelude::*;

use crate::equivalence::case_bit;

/// An unsigned integer that vectors are made of.
pub(super) trait Lane: SimdIntElement + bytemuck::Pod + From<u8> + TryInto<u8> {
    /// 64 bytes, in as many registers as that takes.
    type Line<S: Simd>: SimdInt<S, Element = Self>;
}

macro_rules! lanes {
    ($($lane:ty: $line:ident;)*) => {$(
        impl Lane for $lane {
            type Line<S: Simd> = fearless_simd::$line<S>;
        }
    )*};
}

lanes! {
    u8: u8x64;
    u16: u16x32;
    u32: u32x16;
    u64: u64x8;
}

/// A needle symbol in every lane of `V`. With `FOLD`, an ASCII letter stands for both its cases.
#[derive(Clone, Copy)]
pub(super) struct Splat<V, const FOLD: bool> {
    symbol: V,
    significant_bits: V,
}

impl<V, const FOLD: bool> Splat<V, FOLD> {
    #[inline(always)]
    pub(super) fn new<S: Simd, L: Lane>(simd: S, symbol: L) -> Self
    where
        V: SimdInt<S, Element = L>,
    {
        let significant_bits = V::splat(simd, !<L as From<u8>>::from(case_bit(symbol)));
        Self { symbol: V::splat(simd, symbol), significant_bits }
    }

    /// Zero in just those lanes where `text`, one vector long, has the symbol.
    ///
    /// Probes are combined as differences: combined as masks, they ran slower on AVX2.
    #[inline(always)]
    pub(super) fn difference<S: Simd>(self, text: &[V::Element]) -> V
    where
        V: SimdInt<S>,
    {
        let difference = V::from_slice(self.symbol.token(), text) ^ self.symbol;
        if FOLD { difference & self.significant_bits } else { difference }
    }

    /// The lanes in which `text`, one vector long, has the symbol.
    #[inline(always)]
    pub(super) fn hits<S: Simd>(self, text: &[V::Element]) -> V::Mask
    where
        V: SimdInt<S>,
    {
        self.difference(text).simd_eq(V::Element::default())
    }
}

/// A probe's symbol, and its column: what each window has in that place.
#[derive(Clone, Copy)]
pub(super) struct Probe<'h, L, V, const FOLD: bool> {
    pub(super) symbol: Splat<V, FOLD>,
    pub(super) column: &'h [L],
}

impl<'h, L: Lane, V, const FOLD: bool> Probe<'h, L, V, FOLD> {
    /// `None` if the needle has no such index or does not fit in the haystack.
    #[inline(always)]
    pub(super) fn new<S: Simd>(
        simd: S,
        haystack: &'h [L],
        needle: &[L],
        index: usize,
    ) -> Option<Self>
    where
        V: SimdInt<S, Element = L>,
    {
        let windows = haystack.len().checked_sub(needle.len())? + 1;
        let symbol = Splat::new(simd, *needle.get(index)?);
        Some(Self { symbol, column: haystack.get(index..)?.get(..windows)? })
    }
}

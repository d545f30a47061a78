//! What lets one vector kernel serve each symbol width, direction and case rule.

use fearless_simd::prelude::*;

use crate::equivalence::case_bit;

/// An unsigned integer that vectors are made of.
pub(super) trait Lane: SimdIntElement + From<u8> + TryInto<u8> {
    /// The widest vector of level `S`.
    type Vector<S: Simd>: SimdInt<S, Element = Self>;
}

macro_rules! lanes {
    ($($lane:ty => $vector:ident),*) => {$(
        impl Lane for $lane {
            type Vector<S: Simd> = S::$vector;
        }
    )*};
}

lanes!(u8 => u8s, u16 => u16s, u32 => u32s, u64 => u64s);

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

    /// Zero in just those lanes where `text` has the symbol.
    #[inline(always)]
    pub(super) fn difference<S: Simd>(self, text: V) -> V
    where
        V: SimdInt<S>,
    {
        if FOLD { (text ^ self.symbol) & self.significant_bits } else { text ^ self.symbol }
    }
}

/// Gives `Ok` with the result of `$kernel::<D, L, FOLD>(haystack, needle, $argument)` if the query's
/// symbols are primitives, and `Err($argument)` if not.
///
/// Each combination gets a function that is not generic. It is thus compiled once, in this crate,
/// and the linker drops those that a program does not use.
macro_rules! precompiled {
    ($kernel:ident::<$D:ty, $T:ty, $E:ty>($query:ident, $argument:ident: $Argument:ty) -> $Output:ty) => {
        precompiled!(@rows $kernel, $D, $T, $E, $query, $argument, $Argument, $Output;
            U8 u8 Exact, U16 u16 Exact, U32 u32 Exact, U64 u64 Exact,
            U8 u8 AsciiCase, U16 u16 AsciiCase, U32 u32 AsciiCase)
    };
    (@rows $kernel:ident, $D:ty, $T:ty, $E:ty, $query:ident, $argument:ident, $Argument:ty, $Output:ty;
        $($variant:ident $lane:ident $kind:ident),*) => {{
        use crate::direction::{Backward, Forward};
        use crate::equivalence::sealed::Kind;
        use crate::primitive::Lanes;

        match (Lanes::of::<$T>($query.haystack), Lanes::of::<$T>($query.needle), <$E>::KIND) {
            $((Some(Lanes::$variant(haystack)), Some(Lanes::$variant(needle)), Kind::$kind) => {
                const FOLD: bool = matches!(Kind::$kind, Kind::AsciiCase);
                #[inline(never)]
                fn forward(haystack: &[$lane], needle: &[$lane], argument: $Argument) -> $Output {
                    $kernel::<Forward, $lane, FOLD>(haystack, needle, argument)
                }
                #[inline(never)]
                fn backward(haystack: &[$lane], needle: &[$lane], argument: $Argument) -> $Output {
                    $kernel::<Backward, $lane, FOLD>(haystack, needle, argument)
                }
                Ok((if <$D>::BACKWARD { backward } else { forward })(haystack, needle, $argument))
            })*
            _ => Err($argument),
        }
    }};
}

pub(super) use precompiled;

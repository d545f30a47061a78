//! Picks the compiled form of a kernel: by symbol width, case rule, direction and vector level.

/// Gives `Ok($kernel::<D, S, L, FOLD>(simd, haystack, needle, $argument))` on the machine's best
/// level if the query's symbols are primitives, and `Err($argument)` if they are not.
///
/// Each combination gets a function that is not generic. It is thus compiled once, in this crate,
/// and the linker drops those that a program does not use.
macro_rules! run_kernel {
    ($kernel:ident::<$D:ty, $T:ty, $E:ty>($query:ident, $argument:ident: $In:ty) -> $Out:ty) => {
        run_kernel!(@rows ($kernel, $In, $Out), $D, $T, $E, $query, $argument;
            U8 u8 Exact, U16 u16 Exact, U32 u32 Exact, U64 u64 Exact,
            U8 u8 AsciiCase, U16 u16 AsciiCase, U32 u32 AsciiCase)
    };

    (@rows $signature:tt, $D:ty, $T:ty, $E:ty, $query:ident, $argument:ident;
        $($variant:ident $lane:ident $kind:ident),*) => {{
        use crate::direction::{Backward, Forward};
        use crate::equivalence::sealed::Kind;
        use crate::primitive::Lanes;

        match (Lanes::of::<$T>($query.haystack), Lanes::of::<$T>($query.needle), <$E>::KIND) {
            $((Some(Lanes::$variant(haystack)), Some(Lanes::$variant(needle)), Kind::$kind) => {
                const FOLD: bool = matches!(Kind::$kind, Kind::AsciiCase);
                run_kernel!(@levels $signature, forward, Forward, $lane);
                run_kernel!(@levels $signature, backward, Backward, $lane);
                let entry = if <$D>::BACKWARD { backward } else { forward };
                Ok(entry(haystack, needle, $argument, crate::instrument::level()))
            })*
            _ => Err($argument),
        }
    }};

    // On x86 the levels are spelled out. `dispatch!` would pass the arguments through memory, which
    // adds a third to the time for one line of text, and would compile SSE4.2 for no gain.
    (@levels ($kernel:ident, $In:ty, $Out:ty), $entry:ident, $D:ty, $lane:ty) => {
        #[inline(never)]
        fn $entry(text: &[$lane], needle: &[$lane], input: $In, level: fearless_simd::Level) -> $Out {
            #[cfg(target_feature = "sse2")]
            {
                run_kernel!(@level ($kernel, $In, $Out), avx512, Avx512, $D, $lane);
                run_kernel!(@level ($kernel, $In, $Out), avx2, Avx2, $D, $lane);
                run_kernel!(@level ($kernel, $In, $Out), #[inline(never)] sse2, Sse2, $D, $lane);
                match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
                    (Some(simd), ..) => avx512(simd, text, needle, input),
                    (_, Some(simd), _) => avx2(simd, text, needle, input),
                    (.., simd) => sse2(simd.expect("the target has SSE2"), text, needle, input),
                }
            }
            #[cfg(not(target_feature = "sse2"))]
            fearless_simd::dispatch!(level, simd => {
                $kernel::<$D, _, $lane, FOLD>(simd, text, needle, input)
            })
        }
    };

    (@level ($kernel:ident, $In:ty, $Out:ty), $(#[$inline:meta])? $name:ident, $Level:ident,
        $D:ty, $lane:ty) => {
        fearless_simd::kernel!(
            $(#[$inline])?
            fn $name(simd: $Level, text: &[$lane], needle: &[$lane], input: $In) -> $Out {
                $kernel::<$D, _, $lane, FOLD>(simd, text, needle, input)
            }
        );
    };
}

pub(super) use run_kernel;

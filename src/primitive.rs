//! Recognizes slices of primitives inside generic code. The tests on types fold away when compiled.

use bytemuck::must_cast_slice;
use castaway::cast;

/// The bytes of `slice`, if its symbols are primitives.
#[inline]
pub(crate) fn bytes<T>(slice: &[T]) -> Option<&[u8]> {
    Some(match Lanes::of(slice)? {
        Lanes::U8(lanes) => lanes,
        Lanes::U16(lanes) => must_cast_slice(lanes),
        Lanes::U32(lanes) => must_cast_slice(lanes),
        Lanes::U64(lanes) => must_cast_slice(lanes),
    })
}

/// The bits of `symbol`, if it is a primitive.
#[inline]
pub(crate) fn value<T>(symbol: &T) -> Option<u64> {
    Some(match Lanes::of(core::slice::from_ref(symbol))? {
        Lanes::U8(lanes) => lanes[0].into(),
        Lanes::U16(lanes) => lanes[0].into(),
        Lanes::U32(lanes) => lanes[0].into(),
        Lanes::U64(lanes) => lanes[0],
    })
}

/// A slice of primitives, seen as unsigned integers of the same width.
pub(crate) enum Lanes<'a> {
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    U64(&'a [u64]),
}

impl<'a> Lanes<'a> {
    #[inline]
    pub(crate) fn of<T>(slice: &'a [T]) -> Option<Self> {
        macro_rules! recognize {
            ($($variant:ident: $($primitive:ty),+;)+) => {$($(
                if const { size_of::<T>() == size_of::<$primitive>() }
                    && let Ok(primitives) = cast!(slice, &[$primitive])
                {
                    return Some(Self::$variant(must_cast_slice(primitives)));
                }
            )+)+};
        }
        recognize!(U8: u8, i8; U16: u16, i16; U32: u32, i32, char; U64: u64, i64;);
        #[cfg(target_pointer_width = "32")]
        recognize!(U32: usize, isize;);
        #[cfg(target_pointer_width = "64")]
        recognize!(U64: usize, isize;);
        None
    }
}

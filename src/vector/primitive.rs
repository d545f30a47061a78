//! Recognizes, inside generic code, the types whose `==` compares their bytes.

/// It takes unsafe code, so without it no type is a primitive.
#[cfg(not(feature = "simd"))]
#[inline(always)]
pub(crate) fn bytes<T>(_: &[T]) -> Option<&[u8]> {
    None
}

/// The bytes of `symbols`, if they are *primitives*: of a type listed here. Each is 1, 2, 4, 8 or
/// 16 bytes wide. An optimized build folds the test away.
#[cfg(feature = "simd")]
#[inline(always)] // In a debug build, a call would cost as much as the test.
pub(crate) fn bytes<T>(symbols: &[T]) -> Option<&[u8]> {
    use core::any::TypeId;
    use core::num::NonZero;

    // `TypeId::of` would ask for `T: 'static`.
    let id = typeid::of::<T>();
    macro_rules! is_any_of {
        ($($primitive:ty),*) => {
            $((const { size_of::<T>() == size_of::<$primitive>() } && id == TypeId::of::<$primitive>()))||*
        };
    }
    let is_primitive = is_any_of!(u8, u16, u32, u64, u128, usize, char, bool)
        || is_any_of!(i8, i16, i32, i64, i128, isize, [u8; 2], [u8; 4], [u8; 8], [u8; 16])
        || is_any_of!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>);
    if !is_primitive {
        return None;
    }
    // SAFETY: none of the listed types has a lifetime, so `T` is exactly one of them. None has
    // padding or interior mutability, so the slice's bytes are initialized and stay as they are.
    Some(unsafe { core::slice::from_raw_parts(symbols.as_ptr().cast(), size_of_val(symbols)) })
}

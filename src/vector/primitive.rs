//! Recognizes, inside generic code, the types whose `==` compares their bytes.
//!
//! Such a type is a *primitive*, and kernels can search a slice of primitives as plain bytes. Stable Rust
//! has no specialization, so [`bytes`] compares the type's id with a fixed list. An optimized build
//! evaluates that test at compile time.

/// Returns `None`. Viewing symbols as bytes takes unsafe code, so without the `simd` feature no type
/// counts as a primitive.
#[cfg(not(feature = "simd"))]
#[inline(always)]
pub(crate) fn bytes<T>(_: &[T]) -> Option<&[u8]> {
    None
}

/// Returns the bytes of `symbols` if `T` is one of the primitives listed here, and otherwise `None`.
///
/// Each primitive is 1, 2, 4, 8 or 16 bytes wide.
#[cfg(feature = "simd")]
#[inline(always)] // In a debug build, a call would cost as much as the test.
pub(crate) fn bytes<T>(symbols: &[T]) -> Option<&[u8]> {
    use core::any::TypeId;
    use core::num::NonZero;

    // `TypeId::of` would require `T: 'static`.
    let id: TypeId = typeid::of::<T>();
    // The sizes are compared first, and as constants, so that even a debug build compares few ids.
    macro_rules! is_any_of {
        ($($primitive:ty),*) => {
            $((const { size_of::<T>() == size_of::<$primitive>() } && id == TypeId::of::<$primitive>()))||*
        };
    }
    let is_primitive: bool = is_any_of!(u8, u16, u32, u64, u128, usize, char, bool)
        || is_any_of!(i8, i16, i32, i64, i128, isize, [u8; 2], [u8; 4], [u8; 8], [u8; 16])
        || is_any_of!(NonZero<u8>, NonZero<u16>, NonZero<u32>, NonZero<u64>, NonZero<usize>);
    if !is_primitive {
        return None;
    }
    // SAFETY: none of the listed types has a lifetime, so `T` is exactly one of them. None has
    // padding or interior mutability, so the slice's bytes are initialized and stay as they are.
    Some(unsafe { core::slice::from_raw_parts(symbols.as_ptr().cast(), size_of_val(symbols)) })
}

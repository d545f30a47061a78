//! Table entries no wider than the word needs.

/// An unsigned integer that holds any length from 0 to that of the word.
pub(super) trait Entry: Copy {
    fn new(value: usize) -> Self;
    fn get(self) -> usize;
}

macro_rules! entries {
    ($($integer:ty),*) => {$(
        impl Entry for $integer {
            #[inline]
            fn new(value: usize) -> Self {
                debug_assert!(Self::try_from(value).is_ok());
                value as Self
            }

            #[inline]
            fn get(self) -> usize {
                self as usize
            }
        }
    )*};
}

entries!(u8, u32, usize);

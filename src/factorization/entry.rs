//! The integer types of the tables. Narrow entries save memory, so a short word gets `u8`, and a
//! longer word gets `u32` if its length fits.

/// An unsigned integer that holds any length from 0 to that of the word.
pub(super) trait Entry: Copy {
    /// Converts `value` into an entry. The caller must pass at most the length of the word.
    fn new(value: usize) -> Self;

    /// Returns the value that the entry holds.
    fn get(self) -> usize;
}

/// Implements [`Entry`] for each of the given integer types.
macro_rules! entries {
    ($($integer:ty),*) => {$(
        impl Entry for $integer {
            #[inline]
            fn new(value: usize) -> Self {
                debug_assert!(Self::try_from(value).is_ok(), "the value must fit in a table entry");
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

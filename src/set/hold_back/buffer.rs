//! The container in which a splitter keeps its copies of the input.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;

use crate::finder::gaps::Haystack;

/// An owned haystack: a `Vec` for slices, or a `String` for text.
pub(crate) trait Buffer: Deref<Target: Haystack> {
    /// Copies `more` to the end of the buffer.
    fn append(&mut self, more: &Self::Target);

    /// Removes the first `len` symbols, and moves the rest to the front. For a `String`, the caller
    /// must pass a `len` that is a character boundary.
    fn drop_first(&mut self, len: usize);
}

impl<T: Clone> Buffer for Vec<T> {
    #[inline]
    fn append(&mut self, more: &[T]) {
        self.extend_from_slice(more);
    }

    #[inline]
    fn drop_first(&mut self, len: usize) {
        self.drain(..len);
    }
}

impl Buffer for String {
    #[inline]
    fn append(&mut self, more: &str) {
        self.push_str(more);
    }

    #[inline]
    fn drop_first(&mut self, len: usize) {
        self.drain(..len);
    }
}

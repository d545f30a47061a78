//! For tests: memory between two unreadable pages, so that a read outside a slice is a crash.

use std::alloc::{Layout, alloc_zeroed, dealloc};
use std::ffi::c_int;

unsafe extern "C" {
    fn mprotect(start: *mut u8, len: usize, access: c_int) -> c_int;
}

/// A multiple of each processor's page size.
const PAGE: usize = 1 << 16;
const NO_ACCESS: c_int = 0;
const READ_AND_WRITE: c_int = 3;

/// Three pages, of which the middle one can be used.
pub(crate) struct Guarded(*mut u8);

impl Guarded {
    pub(crate) fn new() -> Self {
        // SAFETY: the layout is not empty.
        let pages = Self(unsafe { alloc_zeroed(Self::layout()) });
        assert!(!pages.0.is_null());
        pages.set_guards(NO_ACCESS);
        pages
    }

    /// A copy of `symbols` that ends at the second guard if `at_end`, or else starts at the first.
    pub(crate) fn place<T: Copy>(&mut self, symbols: &[T], at_end: bool) -> &[T] {
        let room = PAGE.checked_sub(size_of_val(symbols)).expect("the symbols fit in a page");
        assert!(align_of::<T>() <= PAGE);
        // SAFETY: the copy lies in the middle page, which `self` lends to no one else. It is aligned,
        // as the page's size and the copy's are both multiples of the alignment.
        unsafe {
            let start = self.0.add(PAGE + if at_end { room } else { 0 }).cast::<T>();
            start.copy_from(symbols.as_ptr(), symbols.len());
            std::slice::from_raw_parts(start, symbols.len())
        }
    }

    fn layout() -> Layout {
        Layout::from_size_align(3 * PAGE, PAGE).expect("a page's size is a power of two")
    }

    fn set_guards(&self, access: c_int) {
        for page in [0, 2] {
            // SAFETY: the page is ours, and nothing refers to it.
            assert_eq!(unsafe { mprotect(self.0.add(page * PAGE), PAGE, access) }, 0);
        }
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.set_guards(READ_AND_WRITE);
        // SAFETY: `new` allocated this with the same layout.
        unsafe { dealloc(self.0, Self::layout()) }
    }
}

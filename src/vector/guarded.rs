//! For tests: memory between two unreadable pages, so that a read outside a slice crashes.
//!
//! [`Guarded::place`] copies a slice to either end of the usable page:
//!
//! ```text
//! |  guard page  |      usable page      |  guard page  |
//!                |copy|                                    not `at_end`
//!                                   |copy|                 `at_end`
//! ```

use std::alloc::{Layout, alloc_zeroed, dealloc};
use std::ffi::c_int;

unsafe extern "C" {
    /// Sets the access rights of whole pages, and returns 0 on success. It is part of POSIX.
    fn mprotect(start: *mut u8, len: usize, access: c_int) -> c_int;
}

/// The size of a page here. It is a multiple of each processor's real page size, and holds a
/// haystack for a needle of several thousand of the widest symbols.
const PAGE: usize = 1 << 18;

/// `PROT_NONE`, for `mprotect`.
const NO_ACCESS: c_int = 0;

/// `PROT_READ | PROT_WRITE`, for `mprotect`.
const READ_AND_WRITE: c_int = 3;

/// Three pages, of which only the middle page can be read or written.
pub(crate) struct Guarded {
    /// The start of the first page. This value owns the allocation.
    start: *mut u8,
}

impl Guarded {
    /// Allocates the pages, and makes the first and the last unreadable.
    pub(crate) fn new() -> Self {
        // SAFETY: the layout is not empty.
        let start = unsafe { alloc_zeroed(Self::layout()) };
        assert!(!start.is_null());
        let pages = Self { start };
        pages.set_guard_access(NO_ACCESS);
        pages
    }

    /// Returns a copy of `symbols` that touches a guard page. If `at_end` is set, the copy ends
    /// where the second guard page starts. Otherwise it starts where the first guard page ends.
    pub(crate) fn place<T: Copy>(&mut self, symbols: &[T], at_end: bool) -> &[T] {
        let spare_bytes =
            PAGE.checked_sub(size_of_val(symbols)).expect("the symbols fit in a page");
        assert!(align_of::<T>() <= PAGE);
        let offset_in_page = if at_end { spare_bytes } else { 0 };
        // SAFETY: the copy lies in the middle page, to which `&mut self` gives exclusive access.
        // The copy is aligned, because the page's size and the copy's size are both multiples of
        // the alignment.
        unsafe {
            let copy = self.start.add(PAGE + offset_in_page).cast::<T>();
            copy.copy_from(symbols.as_ptr(), symbols.len());
            std::slice::from_raw_parts(copy, symbols.len())
        }
    }

    /// Returns the layout of the three pages.
    fn layout() -> Layout {
        Layout::from_size_align(3 * PAGE, PAGE).expect("a page's size is a power of two")
    }

    /// Sets the access rights of the first page and the last page.
    fn set_guard_access(&self, access: c_int) {
        for page in [0, 2] {
            // SAFETY: the page is part of this value's allocation, and no reference points into it.
            assert_eq!(unsafe { mprotect(self.start.add(page * PAGE), PAGE, access) }, 0);
        }
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // The allocator may use the pages again.
        self.set_guard_access(READ_AND_WRITE);
        // SAFETY: `new` allocated the pages with the same layout.
        unsafe { dealloc(self.start, Self::layout()) }
    }
}

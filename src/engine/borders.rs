//! Follows partial matches, as Knuth, Morris and Pratt do, where the end of a window may be
//! unknown: at the edges of chunks, and where characters differ in length.
//!
//! A *border* of a sequence is a proper prefix that is also a suffix. When a partial match fails, its
//! longest border is the next partial match that may succeed. Here the needle is `ababc`:
//!
//! ```text
//! text                 a b a b a b c
//! pending = 4          a b a b c          `c` fails, and the longest border of `abab` is `ab`
//! pending = 2              a b a b c      the search goes on at the same symbol of the text
//! ```
//!
//! `pending` is the length of the partial match: the input that may still become a match. That input is
//! always a prefix of the needle, so a stream remembers only its length.

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec::Vec;

use crate::HAS_ALLOCATOR;
use crate::factorization::STACK_SYMBOLS;
use crate::instrument;
use crate::symbol::Equivalence;

/// The length of the longest border of each prefix of a needle. For `ababc`, from the empty prefix on, those
/// are 0, 0, 0, 1, 2 and 0.
///
/// With no allocator, the table covers only the prefixes of up to [`STACK_SYMBOLS`] symbols.
#[derive(Clone)]
pub(crate) struct BorderTable {
    /// The entries for the prefixes of up to [`STACK_SYMBOLS`] symbols, which need no allocation.
    short: [u8; STACK_SYMBOLS + 1],
    /// The entries for the longer prefixes.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    long: Vec<usize>,
}

impl BorderTable {
    /// Builds the table in O(m) time, by searching for the needle in its own symbols after the
    /// first.
    pub(crate) fn new<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        let max_len = if size_of::<T>() == 0 {
            // Zero-sized symbols never differ, so their table would not be read.
            0
        } else if HAS_ALLOCATOR {
            needle.len()
        } else {
            needle.len().min(STACK_SYMBOLS)
        };
        let mut table = Self {
            short: [0; STACK_SYMBOLS + 1],
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            long: Vec::with_capacity(max_len.saturating_sub(STACK_SYMBOLS)),
        };
        let mut border = 0;
        for len in 2..=max_len {
            border = table.step(needle, border, relation.same_as(&needle[len - 1]));
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            if len > STACK_SYMBOLS {
                table.long.push(border);
                continue;
            }
            table.short[len] = border as u8;
        }
        table
    }

    /// Returns the length of the longest border of the needle's first `len` symbols.
    ///
    /// The caller must pass a prefix that the table covers.
    #[inline]
    pub(crate) fn longest(&self, len: usize) -> usize {
        #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
        if len > STACK_SYMBOLS {
            return self.longest_on_heap(len);
        }
        self.short[len].into()
    }

    /// Does the job of [`longest`](Self::longest) for a long prefix. Few partial matches are that long, and
    /// marking them as cold saves a fifth of the time in the row "stream in chunks of 1 B to 8 kB", at 4 B.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    #[cold]
    #[inline]
    fn longest_on_heap(&self, len: usize) -> usize {
        self.long[len - STACK_SYMBOLS - 1]
    }

    /// Does [`step_by_borders`] with this table, which must have been built from `needle`.
    #[inline]
    pub(crate) fn step<T>(
        &self,
        needle: &[T],
        pending: usize,
        equals: impl Fn(&T) -> bool,
    ) -> usize {
        step_by_borders(needle, pending, equals, |len| self.longest(len))
    }
}

/// Returns the length of the partial match after one more symbol of the text. `equals` compares that symbol
/// with a symbol of the needle, and `longest_border` works like [`BorderTable::longest`].
///
/// The caller must pass a `pending` that is less than the needle's length.
#[inline]
pub(crate) fn step_by_borders<T>(
    needle: &[T],
    mut pending: usize,
    equals: impl Fn(&T) -> bool,
    mut longest_border: impl FnMut(usize) -> usize,
) -> usize {
    debug_assert!(pending < needle.len(), "a whole match cannot be extended");
    instrument::work(1);
    while size_of::<T>() > 0 && !equals(&needle[pending]) {
        instrument::work(1);
        if pending == 0 {
            return 0;
        }
        pending = longest_border(pending);
    }
    pending + 1
}

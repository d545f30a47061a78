//! The parts of a haystack that lie between matches. Every `split` and `replace` is built on this
//! module, for slices and for text.
//!
//! A *gap* is such a part. It may be empty, and there is always one more gap than there are
//! matches:
//!
//! ```text
//! haystack    ab,c,,d
//! matches       ^ ^^
//! gaps        "ab", "c", "", "d"
//! ```
//!
//! The matches must be given from left to right, and must not overlap.

use core::ops::{Index, Range};

/// A slice or a `str`. Its indices count symbols in a slice, and bytes in a `str`.
pub(crate) trait Haystack: Index<Range<usize>, Output = Self> {
    /// Whether the symbols are zero-sized. Such a haystack can be too long to loop over.
    const IS_ZERO_SIZED: bool = false;

    /// Returns the index just past the last symbol, which is the length.
    fn end(&self) -> usize;

    /// Returns the first index from `index` on at which the haystack may be sliced. For a `str`,
    /// that is the next character boundary.
    #[inline]
    fn boundary_from(&self, index: usize) -> usize {
        index
    }
}

impl<T> Haystack for [T] {
    const IS_ZERO_SIZED: bool = size_of::<T>() == 0;

    #[inline]
    fn end(&self) -> usize {
        self.len()
    }
}

impl Haystack for str {
    #[inline]
    fn end(&self) -> usize {
        self.len()
    }

    #[inline]
    fn boundary_from(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(self.len())
    }
}

/// Returns the last character boundary of `text` at or before `index`, which must not be past the
/// end.
#[inline]
pub(crate) fn boundary_up_to(text: &str, index: usize) -> usize {
    (0..=index).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)
}

/// Returns the part of `haystack` before the match `found`, and the part after it.
#[inline]
pub(crate) fn around<H: Haystack + ?Sized>(haystack: &H, found: Range<usize>) -> (&H, &H) {
    (&haystack[0..found.start], &haystack[found.end..haystack.end()])
}

/// The state of a split. The split's iterator keeps the haystack and the matches, and passes them
/// in.
#[derive(Clone, Copy)]
pub(crate) struct Gaps {
    /// The index at which the next gap starts, or `None` once the last gap has been returned.
    pub(crate) next_start: Option<usize>,
}

impl Gaps {
    /// The state before the first gap.
    pub(crate) const START: Self = Self { next_start: Some(0) };

    /// Returns the next gap, or `None` after the last.
    ///
    /// `find` returns the next match, at which the gap ends. If it returns `None`, the gap is the
    /// rest of the haystack, and `find` is not called again. If it panics, there are no more gaps.
    /// The rest of the haystack must not pass for a gap then, as it may contain matches.
    #[inline]
    pub(crate) fn next<'h, H: Haystack + ?Sized>(
        &mut self,
        haystack: &'h H,
        find: impl FnOnce() -> Option<Range<usize>>,
    ) -> Option<&'h H> {
        let start = self.next_start.take()?;
        let found = find();
        self.next_start = found.as_ref().map(|found| found.end);
        let end = found.map_or(haystack.end(), |found| found.start);
        Some(&haystack[start..end])
    }

    /// Folds the remaining gaps as [`Iterator::fold`] does, given the remaining `matches`.
    #[inline(always)] // A call would copy the iterator.
    pub(crate) fn fold<'h, H: Haystack + ?Sized, B>(
        self,
        haystack: &'h H,
        matches: impl Iterator<Item = Range<usize>>,
        initial: B,
        mut add: impl FnMut(B, &'h H) -> B,
    ) -> B {
        let Some(first_start) = self.next_start else { return initial };
        // Beside the caller's sum, the fold carries the start of the next gap.
        let (sum, last_start) = matches.fold((initial, first_start), |(sum, start), found| {
            (add(sum, &haystack[start..found.start]), found.end)
        });
        add(sum, &haystack[last_start..haystack.end()])
    }

    /// Returns the [`Iterator::size_hint`] of the remaining gaps, given that of the remaining
    /// matches.
    #[inline]
    pub(crate) fn size_hint(self, (min, max): (usize, Option<usize>)) -> (usize, Option<usize>) {
        match self.next_start {
            Some(_) => (min.saturating_add(1), max.and_then(|max| max.checked_add(1))),
            None => (0, Some(0)),
        }
    }
}

/// Returns a copy of `haystack` in which each match is replaced.
///
/// `matches` yields the range of each match with its replacement. The copy is a container `C`, such
/// as a `Vec` or a `String`, which `with_capacity` creates and `append` extends.
#[inline]
pub(crate) fn replace<H: Haystack + ?Sized, C>(
    haystack: &H,
    matches: impl Iterator<Item = (Range<usize>, impl AsRef<H>)>,
    with_capacity: impl FnOnce(usize) -> C,
    append: impl Fn(&mut C, &H),
) -> C {
    // Growing the container would copy everything again, so it gets room for a few longer
    // replacements.
    let spare_room = haystack.end() / 8;
    let mut copy = with_capacity(haystack.end().saturating_add(spare_room));
    let last_start = matches.fold(0, |start, (found, replacement)| {
        append(&mut copy, &haystack[start..found.start]);
        append(&mut copy, replacement.as_ref());
        found.end
    });
    append(&mut copy, &haystack[last_start..haystack.end()]);
    copy
}

//! What lies between matches, in slices and in text.

use core::ops::{Index, Range};

/// A slice or a `str`.
pub(crate) trait Haystack: Index<Range<usize>, Output = Self> {
    const IS_ZERO_SIZED: bool = false;

    fn end(&self) -> usize;

    /// The first index from `index` on at which it may be cut.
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
        (index..self.len()).find(|&index| self.is_char_boundary(index)).unwrap_or(self.len())
    }
}

/// What lies either side of a match.
#[inline]
pub(crate) fn around<H: Haystack + ?Sized>(haystack: &H, found: Range<usize>) -> (&H, &H) {
    (&haystack[0..found.start], &haystack[found.end..haystack.end()])
}

/// The state of a split: where its next piece starts, or `None` after the last.
#[derive(Clone, Copy)]
pub(crate) struct Gaps(pub(crate) Option<usize>);

impl Gaps {
    pub(crate) const START: Self = Self(Some(0));

    /// The piece up to the match that `find` gives, or else all the rest.
    #[inline]
    pub(crate) fn next<'h, H: Haystack + ?Sized>(
        &mut self,
        haystack: &'h H,
        find: impl FnOnce() -> Option<Range<usize>>,
    ) -> Option<&'h H> {
        let (start, found) = (self.0?, find());
        self.0 = found.as_ref().map(|found| found.end);
        Some(&haystack[start..found.map_or(haystack.end(), |found| found.start)])
    }

    /// Folds the pieces that are left, given the matches that are.
    #[inline(always)] // A call would copy the iterator.
    pub(crate) fn fold<'h, H: Haystack + ?Sized, B>(
        self,
        haystack: &'h H,
        matches: impl Iterator<Item = Range<usize>>,
        sum: B,
        mut add: impl FnMut(B, &'h H) -> B,
    ) -> B {
        let Some(start) = self.0 else { return sum };
        let (sum, start) = matches.fold((sum, start), |(sum, start), found| {
            (add(sum, &haystack[start..found.start]), found.end)
        });
        add(sum, &haystack[start..haystack.end()])
    }

    /// Bounds on the pieces that are left, given those on the matches.
    #[inline]
    pub(crate) fn size_hint(self, (least, most): (usize, Option<usize>)) -> (usize, Option<usize>) {
        match self.0 {
            Some(_) => (least.saturating_add(1), most.and_then(|most| most.checked_add(1))),
            None => (0, Some(0)),
        }
    }
}

/// A copy of `haystack` with each match replaced, in a container that is made by `with_capacity`.
#[inline]
pub(crate) fn replace<H: Haystack + ?Sized, C>(
    haystack: &H,
    matches: impl Iterator<Item = (Range<usize>, impl AsRef<H>)>,
    with_capacity: impl FnOnce(usize) -> C,
    append: impl Fn(&mut C, &H),
) -> C {
    // Growing would copy all again, so there is room for a few longer replacements.
    let mut copy = with_capacity(haystack.end().saturating_add(haystack.end() / 8));
    let start = matches.fold(0, |start, (found, with)| {
        append(&mut copy, &haystack[start..found.start]);
        append(&mut copy, with.as_ref());
        found.end
    });
    append(&mut copy, &haystack[start..haystack.end()]);
    copy
}

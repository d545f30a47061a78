//! The searches in a haystack of another type than the needle.
//!
//! The caller's function turns a symbol of the haystack into a *key*, which compares with the
//! symbols of the needle. [`Keyed`] offers that test as an [`Input`], and the search is then the
//! same as for any other symbols that are not primitives. [`Finder::by_key`](crate::Finder::by_key)
//! is another thing: a relation between symbols of one type.

use core::fmt;
use core::iter::FusedIterator;

use super::input::{Input, Plan};
use super::prefilter::Wanted;
use super::search::{Searcher, first_match};
use crate::instrument;
use crate::symbol::{Backward, Cost, Direction, Exact, Forward};

/// Returns the start of the first place where the keys of `haystack` equal `needle`, in O(n + m)
/// time.
///
/// As in [`slice::binary_search_by_key`], `key` turns a symbol of the haystack into something that
/// compares with the needle's. It may borrow from that symbol, and may be called more than once for
/// it. Neither the haystack's symbols nor their keys need an `==` of their own. The search
/// allocates only where [`find`](crate::find) does.
///
/// The search skips ahead by what the needle's own `==` says, so the two comparisons must agree: a
/// key that equals one symbol must equal exactly those that equal that symbol. Otherwise the
/// offsets are unspecified, but still in range.
///
/// # Examples
///
/// ```
/// let arguments = ["cc", "-o", "x"].map(String::from);
/// assert_eq!(eqfind::find_by_key(&arguments, &["-o", "x"], String::as_str), Some(1));
///
/// let (latin_1, utf_16) = (b"caf\xe9", [0x66_u16, 0xe9]);
/// assert_eq!(eqfind::find_by_key(latin_1, &utf_16, |&byte| u16::from(byte)), Some(2));
/// ```
#[inline]
#[must_use]
pub fn find_by_key<'h, H, T, K>(
    haystack: &'h [H],
    needle: &[T],
    key: impl Fn(&'h H) -> K,
) -> Option<usize>
where
    T: PartialEq,
    K: PartialEq<T>,
{
    first_match::<Forward, _>(Keyed { haystack, needle, key: &key })
}

/// Works like [`find_by_key`], but returns the start of the last match.
///
/// # Examples
///
/// ```
/// let tokens = [("x", 1), ("=", 2), ("y", 1), ("=", 2)];
/// assert_eq!(eqfind::rfind_by_key(&tokens, &[1, 2], |&(_, kind)| kind), Some(2));
/// ```
#[inline]
#[must_use]
pub fn rfind_by_key<'h, H, T, K>(
    haystack: &'h [H],
    needle: &[T],
    key: impl Fn(&'h H) -> K,
) -> Option<usize>
where
    T: PartialEq,
    K: PartialEq<T>,
{
    first_match::<Backward, _>(Keyed { haystack, needle, key: &key })
}

/// Works like [`find_by_key`], but iterates over the starts of non-overlapping matches, from the
/// left, in O(n + m) total time.
///
/// # Examples
///
/// ```
/// let lines = ["a", " b", "a ", "b"].map(String::from);
/// assert!(eqfind::find_iter_by_key(&lines, &["a", "b"], |line| line.trim()).eq([0, 2]));
/// ```
#[inline]
pub fn find_iter_by_key<'h, 'n, H, T, K, F>(
    haystack: &'h [H],
    needle: &'n [T],
    key: F,
) -> FindIterByKey<'h, 'n, H, T, F>
where
    T: PartialEq,
    K: PartialEq<T>,
    F: Fn(&'h H) -> K,
{
    FindIterByKey { haystack, needle, key, searcher: Searcher::new(Wanted::Disjoint) }
}

/// An iterator over the starts of non-overlapping matches in a haystack of another type.
///
/// It is returned by [`find_iter_by_key`]. A whole iteration takes O(n + m) time.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct FindIterByKey<'h, 'n, H, T, F> {
    haystack: &'h [H],
    needle: &'n [T],
    key: F,
    searcher: Searcher,
}

impl<'h, H, T: PartialEq, K: PartialEq<T>, F: Fn(&'h H) -> K> Iterator
    for FindIterByKey<'h, '_, H, T, F>
{
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let Self { haystack, needle, key, searcher } = self;
        searcher.next::<Forward, _>(&Keyed { haystack, needle, key })
    }

    #[inline(always)] // A call would copy the iterator.
    fn fold<B, G: FnMut(B, usize) -> B>(mut self, initial: B, combine: G) -> B {
        let Self { haystack, needle, key, searcher } = &mut self;
        searcher.fold::<Forward, _, B>(&Keyed { haystack, needle, key }, initial, combine)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let Self { haystack, needle, key, searcher } = self;
        searcher.size_hint(&Keyed { haystack, needle, key })
    }
}

impl<'h, H, T: PartialEq, K: PartialEq<T>, F: Fn(&'h H) -> K> FusedIterator
    for FindIterByKey<'h, '_, H, T, F>
{
}

impl<H, T, F: Clone> Clone for FindIterByKey<'_, '_, H, T, F> {
    fn clone(&self) -> Self {
        Self { key: self.key.clone(), searcher: self.searcher.clone(), ..*self }
    }
}

impl<H, T: fmt::Debug, F> fmt::Debug for FindIterByKey<'_, '_, H, T, F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.searcher.position::<Forward>(self.haystack.len(), self.needle.len());
        let mut output = formatter.debug_struct("FindIterByKey");
        output.field("needle", &self.needle).field("position", &position).finish()
    }
}

/// The [`Input`] of a search by key.
struct Keyed<'h, 'n, H, T, F> {
    haystack: &'h [H],
    needle: &'n [T],
    key: &'n F,
}

impl<'h, H, T: PartialEq, K: PartialEq<T>, F: Fn(&'h H) -> K> Input<'h> for Keyed<'h, '_, H, T, F> {
    type HaystackSymbol = H;
    type NeedleSymbol = T;
    type Relation = Exact;

    /// The key is taken to be cheap to compute, as a field or a conversion is, so the dearer side
    /// of the comparison decides.
    const COST: Cost = match (Cost::of::<K>(), Cost::of::<T>()) {
        (Cost::Flat, Cost::Flat) => Cost::Flat,
        (Cost::High, _) | (_, Cost::High) => Cost::High,
        // Keys are not sorted by variant, so an enum with fields is just a type that branches.
        _ => Cost::Branching,
    };
    const MAY_HAVE_BYTES: bool = false;

    #[inline]
    fn haystack(&self) -> &'h [H] {
        self.haystack
    }

    #[inline]
    fn needle(&self) -> &[T] {
        self.needle
    }

    #[inline]
    fn relation(&self) -> &Exact {
        &Exact
    }

    #[inline]
    fn plan(&self) -> Option<&Plan> {
        None
    }

    #[inline]
    fn bytes(&self) -> Option<(&[u8], &[u8])> {
        None
    }

    /// A needle of zero-sized symbols is not trivial here, because only some keys may equal them.
    #[inline]
    fn is_trivial(&self) -> bool {
        self.needle.is_empty()
    }

    #[inline(always)] // The test is the inner loop of the prefilter.
    fn test_for(&self, index: usize) -> impl Fn(&'h H) -> bool {
        let (key, expected) = (self.key, &self.needle[index]);
        #[inline(always)]
        move |symbol| key(symbol) == *expected
    }

    #[inline]
    fn agreement<D: Direction>(&self, text: &'h [H], expected: &[T]) -> usize {
        let is_same = |steps| (self.key)(D::symbol(text, steps)) == *D::symbol(expected, steps);
        let agreed = (0..expected.len()).find(|&steps| !is_same(steps)).unwrap_or(expected.len());
        instrument::work(agreed + 1);
        agreed
    }
}

// Deriving `Copy` and `Clone` would require them of the types to which the input only refers.
impl<H, T, F> Copy for Keyed<'_, '_, H, T, F> {}

impl<H, T, F> Clone for Keyed<'_, '_, H, T, F> {
    fn clone(&self) -> Self {
        *self
    }
}

//! [`Finder`] and [`FinderRev`]: a needle that is prepared once, to search many haystacks.
//!
//! Both hold a [`Prepared`] needle, and differ only in the direction for which its plan was made.
//! Nothing is reversed in memory. The constructors of each differ only in the relation by which
//! they compare symbols.
//!
//! Each search joins the prepared needle and a haystack into an input. A search for one match
//! passes that input to [`first_match`], and an iterator stores it beside a
//! [`Searcher`](super::Searcher).

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec::Vec;
use core::fmt;

use super::gaps;
use super::input::{Plan, Slices};
use super::iter::{FindIter, FindOverlappingIter, IntoFindIter, RFindIter};
use super::search::first_match;
use super::split::{self, Split, SplitN};
use crate::factorization::Factorization;
use crate::symbol::{
    Backward, By, ByKey, Direction, Equivalence, Exact, Forward, IgnoreAsciiCase, TextUnit,
};

/// A needle, prepared once to search many haystacks from left to right.
///
/// A search takes O(n) time and allocates nothing. The type `E` decides which symbols are equal.
///
/// # Examples
///
/// ```
/// let finder = eqfind::Finder::new("you");
/// assert_eq!(finder.find(b"thank you"), Some(6));
/// assert_eq!(finder.find(b"thanks"), None);
/// ```
pub struct Finder<'n, T, E = Exact> {
    /// The needle, its relation, and the plan for reading the needle forwards.
    pub(crate) prepared: Prepared<'n, T, E>,
}

impl<'n, T> Finder<'n, T> {
    /// Prepares `needle`, which may be a slice, an array, a `Vec`, or a `str` to search for its
    /// bytes.
    ///
    /// Preparing costs as much as [`factorize`](crate::factorize): O(m) time, and no allocation for
    /// up to 64 symbols. The finder then holds O(1) memory in addition to the needle.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::Finder::new(&[20_u32, 30]);
    /// assert_eq!(finder.find(&[10, 20, 30]), Some(1));
    /// ```
    #[inline]
    #[must_use]
    pub fn new(needle: &'n (impl AsRef<[T]> + ?Sized)) -> Self
    where
        T: PartialEq,
    {
        Self { prepared: Prepared::new::<Forward>(needle.as_ref(), Exact) }
    }

    /// Prepares `needle` to be compared by `same`. The cost is the same as for [`new`](Self::new).
    ///
    /// `same` should be an equivalence relation: reflexive, symmetric and transitive. Otherwise the
    /// offsets are unspecified, but still in range. A search of a slice, or a whole iteration over
    /// its matches, calls `same` at most 2n times.
    ///
    /// # Examples
    ///
    /// ```
    /// use eqfind::Finder;
    ///
    /// let finder = Finder::by(&["b", "c"], |x: &&str, y: &&str| x.trim() == y.trim());
    /// assert_eq!(finder.find(&["a", "  b", "c "]), Some(1));
    /// ```
    #[must_use]
    pub fn by<F: Fn(&T, &T) -> bool>(
        needle: &'n (impl AsRef<[T]> + ?Sized),
        same: F,
    ) -> Finder<'n, T, By<F>> {
        Finder { prepared: Prepared::new::<Forward>(needle.as_ref(), By(same)) }
    }

    /// Prepares `needle` to be compared by `key`. The cost is the same as for [`new`](Self::new).
    ///
    /// Keys are not stored, so `key` is called a few times for each symbol.
    /// For a key that borrows from its symbol, use [`by`](Self::by).
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::Finder::by_key(&[0.5, f64::NAN], |x: &f64| x.to_bits());
    /// assert_eq!(finder.find(&[0.0, 0.5, f64::NAN]), Some(1));
    /// ```
    #[must_use]
    pub fn by_key<K: Eq, F: Fn(&T) -> K>(
        needle: &'n (impl AsRef<[T]> + ?Sized),
        key: F,
    ) -> Finder<'n, T, ByKey<F>> {
        Finder { prepared: Prepared::new::<Forward>(needle.as_ref(), ByKey(key)) }
    }

    /// Prepares a needle of `u8`, `u16` or `char` in which A-Z equal a-z. All other letters are
    /// compared exactly. The cost is the same as for [`new`](Self::new).
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::Finder::ignore_ascii_case("host:");
    /// assert_eq!(finder.find(b"\r\nHost: a"), Some(2));
    /// ```
    #[must_use]
    pub fn ignore_ascii_case(
        needle: &'n (impl AsRef<[T]> + ?Sized),
    ) -> Finder<'n, T, IgnoreAsciiCase>
    where
        T: TextUnit,
    {
        Finder { prepared: Prepared::new::<Forward>(needle.as_ref(), IgnoreAsciiCase) }
    }
}

impl<T, E> Finder<'_, T, E> {
    /// Returns the needle as it was given, in O(1) time.
    #[inline]
    #[must_use]
    pub fn needle(&self) -> &[T] {
        self.prepared.needle()
    }

    /// Returns the factorization of the needle, in O(1) time. The needle is read in this finder's
    /// direction, and its symbols are compared by this finder's relation.
    #[must_use]
    pub fn factorization(&self) -> Factorization {
        self.prepared.factorization()
    }

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive the
    /// borrow.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::Finder::new(&vec![2, 3]).into_owned();
    /// assert_eq!(finder.find(&[1, 2, 3]), Some(1));
    /// ```
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    #[must_use]
    pub fn into_owned(self) -> Finder<'static, T, E>
    where
        T: Clone,
    {
        Finder { prepared: self.prepared.into_owned() }
    }
}

impl<'n, T, E: Equivalence<T>> Finder<'n, T, E> {
    /// Returns the start of the first match, in O(n) time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("an").find(b"banana"), Some(1));
    /// ```
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &[T]) -> Option<usize> {
        first_match::<Forward, _>(self.prepared.input(haystack))
    }

    /// Returns whether the needle occurs in `haystack`, in O(n) time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::Finder::new("an").is_match(b"banana"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &[T]) -> bool {
        self.find(haystack).is_some()
    }

    /// Returns the start of the first match at `start` or later, in O(n - `start`) time.
    ///
    /// The offset counts from the beginning of the haystack. The result is `None` if `start` is
    /// past the end of the haystack.
    ///
    /// To visit every match, use an iterator, which keeps its state from one match to the next.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("an").find_at(b"banana", 2), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(&self, haystack: &[T], start: usize) -> Option<usize> {
        let rest = haystack.get(start..)?;
        let offset_in_rest = self.find(rest)?;
        Some(start + offset_in_rest)
    }

    /// Iterates over the starts of non-overlapping matches, from the left, in O(n) total time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::Finder::new("aa").find_iter(b"aaaaa").eq([0, 2]));
    /// ```
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h [T]) -> FindIter<'h, '_, T, E> {
        FindIter::new(self.prepared.input(haystack))
    }

    /// Works like [`find_iter`](Self::find_iter), but the iterator owns the finder. A function can
    /// therefore build a needle and return its matches.
    ///
    /// # Examples
    ///
    /// ```
    /// fn tags<'h>(page: &'h [u8], name: &str) -> impl Iterator<Item = usize> + use<'h> {
    ///     eqfind::Finder::new(&format!("<{name}>")).into_owned().into_find_iter(page)
    /// }
    /// assert!(tags(b"<p>a<p>b", "p").eq([0, 4]));
    /// ```
    #[inline]
    pub fn into_find_iter<'h>(self, haystack: &'h [T]) -> IntoFindIter<'h, 'n, T, E> {
        IntoFindIter::new(self.prepared, haystack)
    }

    /// Iterates over the starts of all matches, including those that overlap, from the left. Takes
    /// O(n) total time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::Finder::new("aa").find_overlapping_iter(b"aaaaa").eq([0, 1, 2, 3]));
    /// ```
    #[inline]
    pub fn find_overlapping_iter<'h>(
        &self,
        haystack: &'h [T],
    ) -> FindOverlappingIter<'h, '_, T, E> {
        FindOverlappingIter::new(self.prepared.input(haystack))
    }

    /// Iterates over the pieces between matches, like [`str::split`], in O(n) total time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::Finder::new(", ").split(b"a, b, ").eq([&b"a"[..], b"b", b""]));
    /// ```
    #[inline]
    pub fn split<'h>(&self, haystack: &'h [T]) -> Split<'h, '_, T, E> {
        Split::new(self.find_iter(haystack))
    }

    /// Iterates over at most `limit` pieces between matches, in O(n) total time. The last piece is
    /// all the rest of the haystack.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::Finder::new("::").splitn(b"a::b::c", 2).eq([&b"a"[..], b"b::c"]));
    /// ```
    #[inline]
    pub fn splitn<'h>(&self, haystack: &'h [T], limit: usize) -> SplitN<'h, '_, T, E> {
        self.split(haystack).limited(limit)
    }

    /// Returns the parts of `haystack` before and after the first match, in O(n) time.
    ///
    /// # Examples
    ///
    /// ```
    /// let (name, value) = eqfind::Finder::new(": ").split_once(b"to: a: b").unwrap();
    /// assert_eq!((name, value), (&b"to"[..], &b"a: b"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn split_once<'h>(&self, haystack: &'h [T]) -> Option<(&'h [T], &'h [T])> {
        let start = self.find(haystack)?;
        Some(gaps::around(haystack, start..start + self.needle().len()))
    }

    /// Returns a copy of `haystack` in which each non-overlapping match is replaced by `with`.
    ///
    /// Takes time linear in n and in the length of the result, and allocates only the result.
    ///
    /// If an occurrence overlaps a match, the rest of that occurrence stays in the copy. So to hide
    /// a secret, use a set with [`MatchKind::Covering`](crate::MatchKind::Covering). Its page also
    /// says how to keep secrets out of logs.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("\r\n").replace(b"a\r\nb\r\n", b"\n"), b"a\nb\n");
    /// ```
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    #[must_use]
    pub fn replace(&self, haystack: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone,
    {
        split::replace(self.find_iter(haystack), with)
    }
}

impl<T, E: Clone> Clone for Finder<'_, T, E> {
    fn clone(&self) -> Self {
        Self { prepared: self.prepared.clone() }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for Finder<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only the needle and the relation are printed, so any haystack will do.
        self.prepared.input(&[]).describe("Finder", formatter).finish()
    }
}

/// A needle, prepared once to search many haystacks from right to left.
///
/// A search takes O(n) time and allocates nothing. Offsets still count from the haystack's start.
/// The [`factorization`](Self::factorization) is that of the reversed needle.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::FinderRev::new("/").rfind(b"src/text/mod.rs"), Some(8));
/// ```
pub struct FinderRev<'n, T, E = Exact> {
    /// The needle, its relation, and the plan for reading the needle backwards.
    prepared: Prepared<'n, T, E>,
}

impl<'n, T> FinderRev<'n, T> {
    /// Prepares `needle` like [`Finder::new`](crate::Finder::new), but to search from the right.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::new(&[20_u32, 30]);
    /// assert_eq!(finder.rfind(&[10, 20, 30]), Some(1));
    /// ```
    #[inline]
    #[must_use]
    pub fn new(needle: &'n (impl AsRef<[T]> + ?Sized)) -> Self
    where
        T: PartialEq,
    {
        Self { prepared: Prepared::new::<Backward>(needle.as_ref(), Exact) }
    }

    /// Prepares `needle` like [`Finder::by`](crate::Finder::by), but to search from the right.
    ///
    /// # Examples
    ///
    /// ```
    /// use eqfind::FinderRev;
    ///
    /// let finder = FinderRev::by(&["b", "c"], |x: &&str, y: &&str| x.trim() == y.trim());
    /// assert_eq!(finder.rfind(&["a", "  b", "c "]), Some(1));
    /// ```
    #[must_use]
    pub fn by<F: Fn(&T, &T) -> bool>(
        needle: &'n (impl AsRef<[T]> + ?Sized),
        same: F,
    ) -> FinderRev<'n, T, By<F>> {
        FinderRev { prepared: Prepared::new::<Backward>(needle.as_ref(), By(same)) }
    }

    /// Prepares `needle` like [`Finder::by_key`](crate::Finder::by_key), but to search from the
    /// right.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::by_key(&[0.5, f64::NAN], |x: &f64| x.to_bits());
    /// assert_eq!(finder.rfind(&[0.0, 0.5, f64::NAN]), Some(1));
    /// ```
    #[must_use]
    pub fn by_key<K: Eq, F: Fn(&T) -> K>(
        needle: &'n (impl AsRef<[T]> + ?Sized),
        key: F,
    ) -> FinderRev<'n, T, ByKey<F>> {
        FinderRev { prepared: Prepared::new::<Backward>(needle.as_ref(), ByKey(key)) }
    }

    /// Prepares `needle` like [`Finder::ignore_ascii_case`](crate::Finder::ignore_ascii_case), but
    /// to search from the right.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::ignore_ascii_case("host:");
    /// assert_eq!(finder.rfind(b"\r\nHost: a"), Some(2));
    /// ```
    #[must_use]
    pub fn ignore_ascii_case(
        needle: &'n (impl AsRef<[T]> + ?Sized),
    ) -> FinderRev<'n, T, IgnoreAsciiCase>
    where
        T: TextUnit,
    {
        FinderRev { prepared: Prepared::new::<Backward>(needle.as_ref(), IgnoreAsciiCase) }
    }
}

impl<T, E> FinderRev<'_, T, E> {
    /// Returns the needle as it was given, in O(1) time.
    #[inline]
    #[must_use]
    pub fn needle(&self) -> &[T] {
        self.prepared.needle()
    }

    /// Returns the factorization of the needle, in O(1) time. The needle is read in this finder's
    /// direction, and its symbols are compared by this finder's relation.
    #[must_use]
    pub fn factorization(&self) -> Factorization {
        self.prepared.factorization()
    }

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive the
    /// borrow.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::FinderRev::new(&vec![2, 3]).into_owned();
    /// assert_eq!(finder.rfind(&[1, 2, 3]), Some(1));
    /// ```
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    #[must_use]
    pub fn into_owned(self) -> FinderRev<'static, T, E>
    where
        T: Clone,
    {
        FinderRev { prepared: self.prepared.into_owned() }
    }
}

impl<T, E: Equivalence<T>> FinderRev<'_, T, E> {
    /// Returns the start of the last match, in O(n) time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::FinderRev::new("an").rfind(b"banana"), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn rfind(&self, haystack: &[T]) -> Option<usize> {
        first_match::<Backward, _>(self.prepared.input(haystack))
    }

    /// Iterates over the starts of non-overlapping matches, from the right, in O(n) total time.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::FinderRev::new("aa").rfind_iter(b"aaaaa").eq([3, 1]));
    /// ```
    #[inline]
    pub fn rfind_iter<'h>(&self, haystack: &'h [T]) -> RFindIter<'h, '_, T, E> {
        RFindIter::new(self.prepared.input(haystack))
    }

    /// Returns the parts of `haystack` before and after the last match, in O(n) time.
    ///
    /// # Examples
    ///
    /// ```
    /// let (path, name) = eqfind::FinderRev::new("::").rsplit_once(b"a::b::c").unwrap();
    /// assert_eq!((path, name), (&b"a::b"[..], &b"c"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn rsplit_once<'h>(&self, haystack: &'h [T]) -> Option<(&'h [T], &'h [T])> {
        let start = self.rfind(haystack)?;
        Some(gaps::around(haystack, start..start + self.needle().len()))
    }
}

impl<T, E: Clone> Clone for FinderRev<'_, T, E> {
    fn clone(&self) -> Self {
        Self { prepared: self.prepared.clone() }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for FinderRev<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Only the needle and the relation are printed, so any haystack will do.
        self.prepared.input(&[]).describe("FinderRev", formatter).finish()
    }
}

/// A needle with its relation, and the plan for reading it in one direction.
pub(crate) struct Prepared<'n, T, E> {
    needle: Needle<'n, [T]>,
    /// How symbols are compared.
    relation: E,
    /// The needle's factorization and rare bytes.
    plan: Plan,
}

impl<'n, T, E> Prepared<'n, T, E> {
    /// Prepares `needle` in O(m) time. Every search with the result must read in direction `D`.
    #[inline]
    pub(crate) fn new<D: Direction>(needle: &'n [T], relation: E) -> Self
    where
        E: Equivalence<T>,
    {
        let plan = Plan::new::<D, T, E>(needle, &relation);
        Self { needle: Needle::Borrowed(needle), relation, plan }
    }

    /// Returns the input of a search for this needle in `haystack`.
    #[inline(always)] // The input should stay in registers.
    pub(crate) fn input<'h>(&self, haystack: &'h [T]) -> Slices<'h, '_, T, E> {
        let Self { needle, relation, plan } = self;
        Slices { haystack, needle: needle.symbols(), relation, plan: Some(plan) }
    }

    #[inline]
    pub(crate) fn needle(&self) -> &[T] {
        self.needle.symbols()
    }

    /// Returns the factorization of the needle as it is read, so reversed for a backward search.
    pub(crate) fn factorization(&self) -> Factorization {
        self.plan.factorization
    }

    /// Copies the needle if it is borrowed, so that the result can outlive it.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    pub(crate) fn into_owned<'any>(self) -> Prepared<'any, T, E>
    where
        T: Clone,
    {
        Prepared { needle: self.needle.into_owned(), relation: self.relation, plan: self.plan }
    }
}

// A derived `Clone` would need `T: Clone`, though the symbols are shared and not copied.
impl<T, E: Clone> Clone for Prepared<'_, T, E> {
    fn clone(&self) -> Self {
        Self { needle: self.needle.clone(), relation: self.relation.clone(), plan: self.plan }
    }
}

/// The needle of a finder or of a set. `N` is a slice or a `str`.
///
/// An owned needle is reference-counted, so that a finder can be `Clone` even if its symbols are
/// not. [`Shared`] is `Arc`, or `Rc` on a target that has no atomics. With no allocator, a needle
/// is always borrowed.
pub(crate) enum Needle<'n, N: ?Sized> {
    /// The caller's own symbols.
    Borrowed(&'n N),
    /// Symbols on the heap, which all clones of this needle share.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    Owned(Shared<N>),
}

impl<N: ?Sized> Needle<'_, N> {
    /// Returns the needle's symbols.
    #[inline(always)] // Each search calls it, and a debug build should not pay for the call.
    pub(crate) fn symbols(&self) -> &N {
        match self {
            Self::Borrowed(symbols) => symbols,
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            Self::Owned(symbols) => symbols,
        }
    }

    /// Returns a needle that borrows nothing. It copies the symbols only if they were borrowed.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    pub(crate) fn into_owned<'any>(self) -> Needle<'any, N>
    where
        Shared<N>: for<'a> From<&'a N>,
    {
        Needle::Owned(match self {
            Self::Borrowed(symbols) => symbols.into(),
            Self::Owned(symbols) => symbols,
        })
    }
}

// Deriving `Clone` would require it of `N`.
impl<N: ?Sized> Clone for Needle<'_, N> {
    fn clone(&self) -> Self {
        match self {
            Self::Borrowed(symbols) => Self::Borrowed(symbols),
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            Self::Owned(symbols) => Self::Owned(Shared::clone(symbols)),
        }
    }
}

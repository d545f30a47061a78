//! A needle prepared for searching from left to right.

use alloc::vec::Vec;
use core::fmt;

use super::iter::{FindIter, FindOverlappingIter, IntoFindIter, Owned};
use super::split::{self, Split, SplitN};
use crate::engine::{self, Cursor, Prepared};
use crate::factorization::Factorization;
use crate::query::gaps;
use crate::stream::StreamFinder;
use crate::symbol::{By, ByKey, Equivalence, Exact, Forward, IgnoreAsciiCase, TextUnit};

/// A needle, prepared once to search many haystacks from left to right.
///
/// A search takes O(n) time and allocates nothing. `E` says how symbols compare.
///
/// # Examples
///
/// ```
/// let finder = eqfind::Finder::new("you");
/// assert_eq!(finder.find(b"thank you"), Some(6));
/// assert_eq!(finder.find(b"thanks"), None);
/// ```
pub struct Finder<'n, T, E = Exact>(pub(crate) Prepared<'n, T, E>);

impl<'n, T> Finder<'n, T> {
    /// Prepares `needle`: a slice, an array, a `Vec`, or a `str` for its bytes.
    ///
    /// Costs as much as [`factorize`](crate::factorize): O(m) time, and no allocation up to
    /// 64 symbols. The finder then holds O(1) memory beside the needle.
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
        T: Eq,
    {
        Self(Prepared::new::<Forward>(needle.as_ref(), Exact))
    }

    /// Prepares `needle` to be compared by `same`, at the cost of [`new`](Self::new).
    ///
    /// `same` should be an equivalence relation: reflexive, symmetric and transitive. If it
    /// is not, offsets are unspecified but in range. A search or a whole iteration of a
    /// slice calls it at most 2n times.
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
        Finder(Prepared::new::<Forward>(needle.as_ref(), By(same)))
    }

    /// Prepares `needle` to be compared by `key`, at the cost of [`new`](Self::new).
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
        Finder(Prepared::new::<Forward>(needle.as_ref(), ByKey(key)))
    }

    /// Prepares a needle of `u8`, `u16` or `char` in which A-Z equal a-z, at the cost of
    /// [`new`](Self::new). No other letters fold.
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
        Finder(Prepared::new::<Forward>(needle.as_ref(), IgnoreAsciiCase))
    }
}

impl<T, E> Finder<'_, T, E> {
    /// The needle, as it was given. O(1).
    #[inline]
    #[must_use]
    pub fn needle(&self) -> &[T] {
        self.0.needle()
    }

    /// The factorization of the needle, read in this finder's direction and compared as
    /// this finder compares. O(1).
    #[must_use]
    pub fn factorization(&self) -> Factorization {
        self.0.factorization()
    }

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive it.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::Finder::new(&vec![2, 3]).into_owned();
    /// assert_eq!(finder.find(&[1, 2, 3]), Some(1));
    /// ```
    #[must_use]
    pub fn into_owned(self) -> Finder<'static, T, E>
    where
        T: Clone,
    {
        Finder(self.0.into_owned())
    }
}

impl<'n, T, E: Equivalence<T>> Finder<'n, T, E> {
    /// The start of the first match. O(n).
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("an").find(b"banana"), Some(1));
    /// ```
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &[T]) -> Option<usize> {
        engine::first::<Forward, T, E>(self.0.query(haystack))
    }

    /// Whether the needle occurs. O(n).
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

    /// The first match that starts at `start` or later, as an offset from the haystack's start.
    /// `None` if `start` is past its end. O(n - `start`).
    ///
    /// To visit every match, use an iterator: it carries what it knows from match to match.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("an").find_at(b"banana", 2), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(&self, haystack: &[T], start: usize) -> Option<usize> {
        Some(start + self.find(haystack.get(start..)?)?)
    }

    /// The starts of non-overlapping matches, from the left. O(n) in all.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::Finder::new("aa").find_iter(b"aaaaa").eq([0, 2]));
    /// ```
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h [T]) -> FindIter<'h, '_, T, E> {
        FindIter { source: self.0.query(haystack), cursor: Cursor::disjoint() }
    }

    /// As [`find_iter`](Self::find_iter), but the iterator owns the finder. So a function can build
    /// a needle and return its matches.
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
        IntoFindIter { source: Owned { haystack, prepared: self.0 }, cursor: Cursor::disjoint() }
    }

    /// The start of every match, from the left, overlapping ones too. O(n) in all.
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
        FindOverlappingIter { source: self.0.query(haystack), cursor: Cursor::overlapping() }
    }

    /// The pieces between matches, as [`str::split`] gives them. O(n) in all.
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

    /// At most `limit` pieces between matches; the last holds all the rest. O(n) in all.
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

    /// What comes before and after the first match. O(n).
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

    /// A copy of `haystack` in which `with` stands for each non-overlapping match.
    ///
    /// Takes time linear in n and in the result, which is all that it allocates. The rest of an
    /// occurrence that overlaps a match stays, so to hide a secret use a set with
    /// [`MatchKind::Covering`](crate::MatchKind::Covering). Keep it out of logs, since
    /// [`Debug`](fmt::Debug) prints the needles of a finder or a set.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::Finder::new("\r\n").replace(b"a\r\nb\r\n", b"\n"), b"a\nb\n");
    /// ```
    #[must_use]
    pub fn replace(&self, haystack: &[T], with: &[T]) -> Vec<T>
    where
        T: Clone,
    {
        split::replace(self.find_iter(haystack), with)
    }

    /// Turns this into a finder for input that arrives in chunks.
    ///
    /// Takes O(m) time, and keeps a table of one `usize` per needle symbol.
    ///
    /// # Examples
    ///
    /// ```
    /// let mut stream = eqfind::Finder::new("STOP").into_stream();
    /// assert_eq!(stream.push(b"go ST").next(), None);
    /// assert_eq!(stream.push(b"OP").next(), Some(3));
    /// ```
    #[must_use]
    pub fn into_stream(self) -> StreamFinder<'n, T, E> {
        StreamFinder::new(self.0)
    }
}

impl<T, E: Clone> Clone for Finder<'_, T, E> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for Finder<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.query(&[]).describe("Finder", formatter).finish()
    }
}

//! [`Finder`], a needle that is prepared for searching from left to right.
//!
//! The constructors differ only in the relation by which they compare symbols. Each search joins
//! the prepared needle and a haystack into a query. A search for one match passes the query straight
//! to the engine, and an iterator stores the query beside a cursor.

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec::Vec;
use core::fmt;

use super::iter::{FindIter, FindOverlappingIter, IntoFindIter, OwnedSource};
use super::split::{self, Split, SplitN};
use crate::engine::{self, Cursor, Prepared};
use crate::factorization::Factorization;
use crate::query::gaps;
use crate::stream::StreamFinder;
use crate::symbol::{By, ByKey, Equivalence, Exact, Forward, IgnoreAsciiCase, TextUnit};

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
    pub(super) prepared: Prepared<'n, T, E>,
}

impl<'n, T> Finder<'n, T> {
    /// Prepares `needle`, which may be a slice, an array, a `Vec`, or a `str` to search for its bytes.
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

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive the borrow.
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
        engine::first::<Forward, T, E>(self.prepared.query(haystack))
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
    /// The offset counts from the beginning of the haystack. The result is `None` if `start` is past
    /// the end of the haystack.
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
        let rest: &[T] = haystack.get(start..)?;
        let offset_in_rest: usize = self.find(rest)?;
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
        FindIter { source: self.prepared.query(haystack), cursor: Cursor::disjoint() }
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
        IntoFindIter {
            source: OwnedSource { haystack, prepared: self.prepared },
            cursor: Cursor::disjoint(),
        }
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
        FindOverlappingIter { source: self.prepared.query(haystack), cursor: Cursor::overlapping() }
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
        let start: usize = self.find(haystack)?;
        Some(gaps::around(haystack, start..start + self.needle().len()))
    }

    /// Returns a copy of `haystack` in which each non-overlapping match is replaced by `with`.
    ///
    /// Takes time linear in n and in the length of the result, and allocates only the result.
    ///
    /// If an occurrence overlaps a match, the rest of that occurrence stays in the copy. So to hide a
    /// secret, use a set with [`MatchKind::Covering`](crate::MatchKind::Covering). Keep that set out
    /// of logs, because [`Debug`](fmt::Debug) prints the needles of a finder or a set.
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

    /// Converts this finder into a finder for input that arrives in chunks.
    ///
    /// Takes O(m) time, and allocates one `usize` for each symbol of the needle past the first 64.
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
        StreamFinder::new(self.prepared)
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
        self.prepared.query(&[]).describe("Finder", formatter).finish()
    }
}

//! Several needles at once, in slices and in streams.

mod iter;
mod members;
mod pieces;
mod splitter;
mod walk;

use alloc::vec::Vec;
use core::fmt;

pub use iter::{Match, SetMatches, SetSplit};
#[cfg(feature = "std")]
pub(crate) use pieces::HoldBack;
pub use pieces::{Piece, Pieces};
pub use splitter::Splitter;

use crate::engine::gaps::{self, Gaps};
use crate::scan::Filter;
use crate::symbol::{By, ByKey, Equivalence, Exact, IgnoreAsciiCase, TextUnit};
use members::Member;

/// A few to a few dozen needles, prepared once to be searched for together.
///
/// Of the matches that start first, the longest wins, and then the first listed. An empty needle
/// keeps its place in the list but never matches.
///
/// With k needles of M symbols in all, the set takes O(M) time and memory, and an iteration takes
/// O(k n + M) time. A search allocates only if more than eight needles are *long*: of over 64 bytes
/// of primitives, or over four other symbols. Without the feature `simd`, no symbol is a primitive.
///
/// ```
/// let set = eqfind::FinderSet::new(["\n", "\r", "\r\n"]);
/// let found = set.find(b"one\r\ntwo").unwrap();
/// assert_eq!((found.needle(), found.range()), (2, 3..5));
/// ```
pub struct FinderSet<'n, T, E = Exact> {
    members: Vec<Member<'n, T>>,
    /// The number of needles, with the empty ones.
    count: usize,
    relation: E,
    filter: Option<Filter>,
}

impl<'n, T> FinderSet<'n, T> {
    /// Prepares `needles`, each of which is a slice, an array, a `Vec`, or a `str` for its bytes.
    ///
    /// ```
    /// let stops: Vec<Vec<u32>> = vec![vec![198, 198], vec![50256]];
    /// assert_eq!(eqfind::FinderSet::new(&stops).find(&[13, 50256]).unwrap().start(), 1);
    /// ```
    #[must_use]
    pub fn new(needles: impl IntoIterator<Item = &'n (impl AsRef<[T]> + ?Sized + 'n)>) -> Self
    where
        T: Eq,
    {
        Self::prepare(needles, Exact)
    }

    /// Prepares `needles` to be compared by `same`, as in [`Finder::by`](crate::Finder::by).
    ///
    /// ```
    /// let set = eqfind::FinderSet::by(&[[1], [2]], |a: &i32, b: &i32| a.abs() == b.abs());
    /// assert_eq!(set.find(&[0, -2]).unwrap().needle(), 1);
    /// ```
    #[must_use]
    pub fn by<F: Fn(&T, &T) -> bool>(
        needles: impl IntoIterator<Item = &'n (impl AsRef<[T]> + ?Sized + 'n)>,
        same: F,
    ) -> FinderSet<'n, T, By<F>> {
        FinderSet::prepare(needles, By(same))
    }

    /// Prepares `needles` to be compared by `key`, as in [`Finder::by_key`](crate::Finder::by_key).
    ///
    /// ```
    /// let set = eqfind::FinderSet::by_key(&[[0.5], [f64::NAN]], |x: &f64| x.to_bits());
    /// assert_eq!(set.find(&[0.0, f64::NAN]).unwrap().needle(), 1);
    /// ```
    #[must_use]
    pub fn by_key<K: Eq, F: Fn(&T) -> K>(
        needles: impl IntoIterator<Item = &'n (impl AsRef<[T]> + ?Sized + 'n)>,
        key: F,
    ) -> FinderSet<'n, T, ByKey<F>> {
        FinderSet::prepare(needles, ByKey(key))
    }

    /// Prepares needles of `u8`, `u16` or `char` in which A-Z equal a-z. No other letters fold.
    ///
    /// ```
    /// let set = eqfind::FinderSet::ignore_ascii_case(["<script", "<style"]);
    /// assert_eq!(set.find(b"<p><STYLE>").unwrap().start(), 3);
    /// ```
    #[must_use]
    pub fn ignore_ascii_case(
        needles: impl IntoIterator<Item = &'n (impl AsRef<[T]> + ?Sized + 'n)>,
    ) -> FinderSet<'n, T, IgnoreAsciiCase>
    where
        T: TextUnit,
    {
        FinderSet::prepare(needles, IgnoreAsciiCase)
    }
}

impl<'n, T, E: Equivalence<T>> FinderSet<'n, T, E> {
    fn prepare(
        needles: impl IntoIterator<Item = &'n (impl AsRef<[T]> + ?Sized + 'n)>,
        relation: E,
    ) -> Self {
        let mut members = members::ranked(needles.into_iter().map(AsRef::as_ref), &relation);
        let count = members.len();
        members.retain(|member| !member.needle.symbols().is_empty());
        Self { filter: members::filter::<T, E>(&members), members, count, relation }
    }

    /// The leftmost match. It takes time in proportion to where that starts, plus the longest needle.
    /// To visit all matches, iterate.
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["bc", "ab", "abc"]);
    /// assert_eq!(set.find(b"abcd").unwrap().needle(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &[T]) -> Option<Match> {
        self.find_iter(haystack).next()
    }

    /// The match of [`find`](Self::find), and then the same from its end.
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["a", "ab"]);
    /// assert!(set.find_iter(b"aab").map(|found| found.range()).eq([0..1, 1..3]));
    /// ```
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h [T]) -> SetMatches<'h, '_, T, E> {
        SetMatches::new(self, haystack, false)
    }

    /// Every match of every needle: by start, then longest first, then as listed.
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["a", "ab", "b"]);
    /// assert!(set.find_overlapping_iter(b"ab").map(|found| found.needle()).eq([1, 0, 2]));
    /// ```
    #[inline]
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h [T]) -> SetMatches<'h, '_, T, E> {
        SetMatches::new(self, haystack, true)
    }

    /// The pieces between the matches of [`find_iter`](Self::find_iter).
    ///
    /// ```
    /// assert!(eqfind::FinderSet::new([", ", ";"]).split(b"a, b;c").eq([b"a", b"b", b"c"]));
    /// ```
    #[inline]
    pub fn split<'h>(&self, haystack: &'h [T]) -> SetSplit<'h, '_, T, E> {
        SetSplit { matches: self.find_iter(haystack), gaps: Gaps::START }
    }

    /// A copy of `haystack` in which `with[i]` stands for each match of needle `i`.
    ///
    /// # Panics
    ///
    /// Unless `with` has one replacement for each needle.
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["cat", "dog"]);
    /// assert_eq!(set.replace(b"cat and dog", &["dog", "cat"]), b"dog and cat");
    /// ```
    #[must_use]
    #[track_caller]
    pub fn replace(&self, haystack: &[T], with: &[impl AsRef<[T]>]) -> Vec<T>
    where
        T: Clone,
    {
        self.expect_one_for_each(with.len());
        let matches =
            self.find_iter(haystack).map(|found| (found.range(), with[found.needle].as_ref()));
        gaps::replace(haystack, matches, Vec::with_capacity, Vec::extend_from_slice)
    }

    /// Turns this into a [`Splitter`], for input that arrives in chunks.
    #[must_use]
    pub fn into_splitter(self) -> Splitter<'n, T, E>
    where
        T: Clone,
    {
        Splitter::new(self)
    }
}

impl<T, E> FinderSet<'_, T, E> {
    /// Copies the borrowed needles, so that the set can outlive them.
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(&[String::from("b")]).into_owned();
    /// assert!(set.find(b"ab").is_some());
    /// ```
    #[must_use]
    pub fn into_owned(self) -> FinderSet<'static, T, E>
    where
        T: Clone,
    {
        let Self { members, count, relation, filter } = self;
        FinderSet {
            members: members.into_iter().map(Member::into_owned).collect(),
            count,
            relation,
            filter,
        }
    }

    #[track_caller]
    pub(crate) fn expect_one_for_each(&self, replacements: usize) {
        assert!(
            replacements == self.count,
            "{replacements} replacements for {} needles",
            self.count
        );
    }

    /// Starts the `Debug` output of a public type with the needles and the relation.
    fn describe<'a, 'f>(
        &self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f>
    where
        T: fmt::Debug,
        E: fmt::Debug,
    {
        let mut needles: Vec<&[T]> = alloc::vec![&[]; self.count];
        for member in &self.members {
            needles[member.place] = member.needle.symbols();
        }
        let mut output = formatter.debug_struct(name);
        output.field("needles", &needles).field("equivalence", &self.relation);
        output
    }
}

impl<T, E: Clone> Clone for FinderSet<'_, T, E> {
    fn clone(&self) -> Self {
        let Self { members, count, relation, filter } = self;
        Self {
            members: members.clone(),
            count: *count,
            relation: relation.clone(),
            filter: filter.clone(),
        }
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for FinderSet<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("FinderSet", formatter).finish()
    }
}

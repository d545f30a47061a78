//! [`FinderSet`], the public set for slices: its methods, its tables, and how a search reads them.
//!
//! The constructors build [`Tables`] from the needles. Each search is then a call to [`cursor`] or
//! [`anchored`], which see the set only as a [`NeedleSet`].
//!
//! Which tables a set gets depends on its symbols and on how it compares them:
//!
//! | symbols | trie | prefilter |
//! | --- | --- | --- |
//! | primitives of one byte, compared exactly or in any ASCII case | of bytes | yes |
//! | wider primitives, compared in those ways | of symbols | yes |
//! | all others | of symbols | no |

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::Match;
use super::anchored::{self, Anchored};
use super::cursor::{self, OneNeedle, Route};
use super::hold_back::HoldBack;
use super::iter::{SetMatches, SetMatchesAt, SetSplit};
use super::needle_set::NeedleSet;
use super::prefilter::{Candidates, Encoding, Prefilter};
use super::rule::{MatchKind, Rule};
use super::splitter::{Pieces, Splitter};
use super::trie::{
    ByteNeedles, FOLD_ASCII, KEEP_CASE, Path, SymbolNeedles, Trie, checked_against_limit,
};
use crate::finder::gaps::{self, Gaps};
use crate::finder::{Input, Needle, Shared, Slices};
use crate::symbol::{
    self, By, ByKey, Equivalence, Exact, Forward, IgnoreAsciiCase, Kind, TextUnit, agreement,
};

/// Any number of needles, prepared once to be searched for together.
///
/// Of the matches that start first, the longest wins. Of equal needles, the first listed wins. To
/// stop a stream or to mask secrets, pick another [`MatchKind`]. An empty needle keeps its place in
/// the list but never matches.
///
/// Suppose that there are k needles with M [symbols](crate#symbols-and-primitives) in all. On
/// [primitives](crate#symbols-and-primitives), or with a primitive key, building takes O(M log k)
/// time. A whole iteration takes O(n), and O(n log k) even if wide symbols were chosen against the
/// crate's hash. Symbols that have only `==` take up to k times as long, and so do all symbols
/// without the feature `simd`. Listing overlapping matches also takes a step for each match. The
/// set holds O(M) memory, which its clones share, and a search allocates nothing.
///
/// [`Debug`](fmt::Debug) prints the needles, for the set and for its iterators and splitter.
///
/// # Panics
///
/// Each constructor panics if the needles, their symbols in all or the nodes of their trie would
/// number 2<sup>31</sup> or more. It counts the needles and symbols before it copies any. The
/// symbols of a zero-sized type do not count.
///
/// # Examples
///
/// ```
/// let set = eqfind::FinderSet::new(["\n", "\r", "\r\n"]);
/// let found = set.find(b"one\r\ntwo").unwrap();
/// assert_eq!((found.needle(), found.range()), (2, 3..5));
/// ```
pub struct FinderSet<'n, T, E = Exact> {
    /// The needles in the order in which they were listed, including the empty needles.
    needles: Shared<[Needle<'n, [T]>]>,
    /// The trie and the prefilter.
    tables: Shared<Tables>,
    /// The match kind, with its table.
    rule: Rule,
    /// The test of whether two symbols are equal.
    relation: E,
}

impl<'n, T> FinderSet<'n, T> {
    /// Prepares `needles`, each of which is a slice, an array, a `Vec`, or a `str` for its bytes.
    ///
    /// # Examples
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
    /// # Examples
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
    /// # Examples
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
    /// # Examples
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
    /// Builds a set that borrows `needles`. Panics if they are past the limit of size.
    fn prepare(
        needles: impl IntoIterator<Item = &'n (impl AsRef<[T]> + ?Sized + 'n)>,
        relation: E,
    ) -> Self {
        let needles = needles.into_iter().map(|needle| Needle::Borrowed(needle.as_ref()));
        Self::from_checked(checked_against_limit(needles, Needle::symbols).collect(), relation)
    }

    /// Builds a set with the default match kind. The caller must have checked `needles` against the
    /// limit of size.
    fn from_checked(needles: Shared<[Needle<'n, [T]>]>, relation: E) -> Self {
        Self {
            tables: Shared::new(Tables::new(&needles, &relation)),
            needles,
            rule: Rule::Longest,
            relation,
        }
    }

    /// Chooses which matches are reported by the splitter and by every method except
    /// [`find_overlapping_iter`](Self::find_overlapping_iter) and [`matches_at`](Self::matches_at).
    /// [`MatchKind::Earliest`] and [`MatchKind::FirstListed`] each build a table, which can take
    /// about as long as building the set. So choose them before cloning the set.
    ///
    /// # Examples
    ///
    /// ```
    /// use eqfind::{FinderSet, MatchKind};
    ///
    /// let set = FinderSet::new(["abcd", "bc"]).with_match_kind(MatchKind::Earliest);
    /// assert_eq!(set.find(b"abcd").unwrap().range(), 1..3);
    /// ```
    #[must_use]
    pub fn with_match_kind(self, kind: MatchKind) -> Self {
        if kind == self.rule.kind() {
            return self;
        }
        let rule = self.tables.rule_for(kind, &self.needles, &self.relation);
        Self { rule, ..self }
    }

    /// Adds `chunk` to the stream of `hold_back`, and returns the pieces that it completes. If the
    /// stream `is_partial`, more chunks may follow. The caller must use `hold_back` only with this
    /// set.
    #[inline(always)] // Inlining lets the iterator be built in registers.
    pub(crate) fn pieces<'a>(
        &'a self,
        hold_back: &'a mut HoldBack<Vec<T>>,
        chunk: &'a [T],
        is_partial: bool,
    ) -> Pieces<'a, T, E>
    where
        T: Clone,
    {
        Pieces { set: self, remaining: hold_back.begin_chunk(self, chunk, is_partial) }
    }

    /// Returns the first match. The time is proportional to the offset of that match plus the
    /// length of the longest needle. To visit all matches, use [`find_iter`](Self::find_iter).
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["bc", "ab", "abc"]);
    /// assert_eq!(set.find(b"abcd").unwrap().needle(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &[T]) -> Option<Match> {
        self.find_at(haystack, 0)
    }

    /// Works like [`find`](Self::find), among the occurrences that start at `start` or later. The
    /// match's offsets count from the start of the haystack. A `start` past its end gives `None`.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["ab", "b"]);
    /// assert_eq!(set.find_at(b"ab-ab", 1).unwrap().range(), 1..2);
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at(&self, haystack: &[T], start: usize) -> Option<Match> {
        cursor::find_at(self, haystack, start)
    }

    /// Works like [`find`](Self::find), among the occurrences that start exactly at `start`. So
    /// [`MatchKind::Earliest`] gives the shortest. A `start` past the haystack's end gives `None`.
    ///
    /// The time is proportional to the length of the longest needle, however long the haystack is.
    ///
    /// # Examples
    ///
    /// ```
    /// let operators = eqfind::FinderSet::new(["<", "<=", "<<="]);
    /// assert_eq!(operators.match_at(b"a <= b", 2).unwrap().len(), 2);
    /// assert_eq!(operators.match_at(b"a <= b", 0), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn match_at(&self, haystack: &[T], start: usize) -> Option<Match> {
        anchored::match_at(self, haystack, start)
    }

    /// Iterates over every match that starts exactly at `start`: the longest first, and then as
    /// listed. It takes the time of [`match_at`](Self::match_at), plus a step for each match.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["un", "under", "do"]);
    /// assert!(set.matches_at(b"underdo", 0).map(|found| found.needle()).eq([1, 0]));
    /// ```
    #[inline]
    pub fn matches_at<'h>(&self, haystack: &'h [T], start: usize) -> SetMatchesAt<'h, '_, T, E> {
        SetMatchesAt { set: self, haystack, anchored: Anchored::new(self, haystack, start) }
    }

    /// Returns whether any needle occurs.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::FinderSet::new(["TBD", "XXX"]).is_match(b"// XXX"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &[T]) -> bool {
        cursor::is_match(self, haystack)
    }

    /// Iterates over the matches. The first is that of [`find`](Self::find), and the [`MatchKind`]
    /// says which match follows each.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["a", "ab"]);
    /// assert!(set.find_iter(b"aab").map(|found| found.range()).eq([0..1, 1..3]));
    /// ```
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h [T]) -> SetMatches<'h, '_, T, E> {
        SetMatches::new(self, haystack, Route::of(self, haystack, &self.rule))
    }

    /// Iterates over every match of every needle: by start, then longest first, then as listed.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["a", "ab", "b"]);
    /// assert!(set.find_overlapping_iter(b"ab").map(|found| found.needle()).eq([1, 0, 2]));
    /// ```
    #[inline]
    pub fn find_overlapping_iter<'h>(&self, haystack: &'h [T]) -> SetMatches<'h, '_, T, E> {
        SetMatches::new(self, haystack, Route::of(self, haystack, const { &Rule::Overlapping }))
    }

    /// Iterates over the pieces between the matches of [`find_iter`](Self::find_iter).
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::FinderSet::new([", ", ";"]).split(b"a, b;c").eq([b"a", b"b", b"c"]));
    /// ```
    #[inline]
    pub fn split<'h>(&self, haystack: &'h [T]) -> SetSplit<'h, '_, T, E> {
        SetSplit { matches: self.find_iter(haystack), gaps: Gaps::START }
    }

    /// Returns a copy of `haystack` in which each match of needle `i` is replaced by `with[i]`.
    ///
    /// **To hide secrets, use [`MatchKind::Covering`].** The default kind leaves the rest of an
    /// occurrence that overlaps a match: `aaa` in `aaaa` shows the last `a`. The page of `Covering`
    /// also says how to keep secrets out of logs.
    ///
    /// # Panics
    ///
    /// Panics unless `with` has one replacement for each needle.
    ///
    /// # Examples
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
        expect_one_for_each(self.len(), with.len());
        self.replace_with(haystack, |found| &with[found.needle])
    }

    /// Works like [`replace`](Self::replace), but calls `replacement` for each match, in order.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::new(["ab", "cde"]);
    /// assert_eq!(set.replace_with(b"ab-cde", |found| vec![b'*'; found.len()]), b"**-***");
    /// ```
    #[must_use]
    pub fn replace_with<R: AsRef<[T]>>(
        &self,
        haystack: &[T],
        mut replacement: impl FnMut(Match) -> R,
    ) -> Vec<T>
    where
        T: Clone,
    {
        // The iterator is large, so it is borrowed rather than moved.
        let matches = &mut self.find_iter(haystack);
        let replacements = matches.map(|found| (found.range(), replacement(found)));
        gaps::replace(haystack, replacements, Vec::with_capacity, Vec::extend_from_slice)
    }

    /// Turns the set into a [`Splitter`], for input that arrives in chunks.
    #[must_use]
    pub fn into_splitter(self) -> Splitter<'n, T, E>
    where
        T: Clone,
    {
        Splitter::new(self)
    }
}

impl<T, E> FinderSet<'_, T, E> {
    /// Returns the number of needles, including the empty needles.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.needles.len()
    }

    /// Returns whether the set was made from no needles.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.needles.is_empty()
    }

    /// Returns the needle at `index` of the list, as it was given, or `None` if the list is
    /// shorter.
    ///
    /// # Examples
    ///
    /// ```
    /// let set = eqfind::FinderSet::ignore_ascii_case(["GET", "PUT"]);
    /// assert_eq!(set.needle(set.find(b"put /").unwrap().needle()), Some(&b"PUT"[..]));
    /// ```
    #[inline]
    #[must_use]
    pub fn needle(&self, index: usize) -> Option<&[T]> {
        self.needles.get(index).map(Needle::symbols)
    }

    /// Copies the borrowed needles, so that the set can outlive them.
    ///
    /// # Examples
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
        let needles: Shared<[Needle<'static, [T]>]> =
            self.needles.iter().cloned().map(Needle::into_owned).collect();
        FinderSet { needles, tables: self.tables, rule: self.rule, relation: self.relation }
    }

    /// Starts the `Debug` output of a public type with the needles, the relation, and the match
    /// kind unless that is the default.
    pub(super) fn describe<'a, 'f>(
        &self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f>
    where
        T: fmt::Debug,
        E: fmt::Debug,
    {
        let needles: Vec<&[T]> = self.needles.iter().map(Needle::symbols).collect();
        let mut output = formatter.debug_struct(name);
        output.field("needles", &needles).field("equivalence", &self.relation);
        if self.rule.kind() != MatchKind::Longest {
            output.field("match_kind", &self.rule.kind());
        }
        output
    }
}

// A derived `Clone` would require `T: Clone`, which sharing the needles does not need.
impl<T, E: Clone> Clone for FinderSet<'_, T, E> {
    fn clone(&self) -> Self {
        let Self { needles, tables, rule, relation } = self;
        Self {
            needles: needles.clone(),
            tables: tables.clone(),
            rule: rule.clone(),
            relation: relation.clone(),
        }
    }
}

/// Makes a set with no needles.
impl<T: Eq> Default for FinderSet<'_, T> {
    fn default() -> Self {
        Self::from_checked(Shared::from([]), Exact)
    }
}

/// Makes a set that owns copies of the needles.
///
/// # Examples
///
/// ```
/// let set: eqfind::FinderSet<u8> = (1..4).map(|level| format!("<h{level}>")).collect();
/// assert_eq!(set.find(b"<p><h2>").unwrap().needle(), 1);
/// ```
impl<T: Eq + Clone, N: AsRef<[T]>> FromIterator<N> for FinderSet<'static, T> {
    fn from_iter<I: IntoIterator<Item = N>>(needles: I) -> Self {
        let needles: Vec<N> = checked_against_limit(needles, N::as_ref).collect();
        let copies = needles.into_iter().map(|needle| Needle::Owned(needle.as_ref().into()));
        Self::from_checked(copies.collect(), Exact)
    }
}

impl<T: fmt::Debug, E: fmt::Debug> fmt::Debug for FinderSet<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("FinderSet", formatter).finish()
    }
}

/// Panics unless the number of `replacements` equals the number of `needles`.
#[inline]
#[track_caller]
pub(crate) fn expect_one_for_each(needles: usize, replacements: usize) {
    assert!(replacements == needles, "{replacements} replacements for {needles} needles");
}

/// The tables of a set, which its clones share. They do not borrow the needles.
struct Tables {
    /// The trie, which verifies candidates.
    trie: Trie,
    /// The prefilter, which proposes candidates. A set of primitives lacks it only if all the
    /// needles are empty, so that nothing can match.
    prefilter: Option<Prefilter>,
    /// The only needle that is not empty, if the set has just one.
    one_needle: Option<OneNeedle>,
}

impl Tables {
    /// Builds the tables for `needles`, whose symbols are compared by `relation`.
    fn new<T, E: Equivalence<T>>(needles: &[Needle<'_, [T]>], relation: &E) -> Self {
        let folds = E::KIND == Kind::AsciiCase;
        // The iterator has the bytes of every needle. It is empty unless the symbols are
        // primitives.
        let needle_bytes =
            needles.iter().filter_map(|needle| symbol::bytes::<T, E>(needle.symbols()));

        // The constant test keeps the trie of bytes from being compiled for wider symbols.
        let trie = if const { size_of::<T>() == 1 } && has_byte_trie::<T, E>() {
            Trie::of_bytes(needle_bytes.clone(), folds)
        } else {
            Trie::of_symbols(&SymbolNeedles { needles, relation })
        };

        let are_primitives = symbol::bytes::<T, E>(&[]).is_some();
        let prefilter = if are_primitives {
            let mut prefixes = Vec::with_capacity(needles.len());
            prefixes.extend(needle_bytes.filter(|needle| !needle.is_empty()));
            let encoding = Encoding { width: size_of::<T>(), folds };
            Prefilter::new(prefixes, encoding, trie.failure_cost())
        } else {
            None
        };
        let one_needle = OneNeedle::of(needles.iter().map(Needle::symbols), relation);
        Self { trie, prefilter, one_needle }
    }

    /// Returns the rule for `kind`. The caller must pass the needles and the relation that these
    /// tables were built from.
    fn rule_for<T, E: Equivalence<T>>(
        &self,
        kind: MatchKind,
        needles: &[Needle<'_, [T]>],
        relation: &E,
    ) -> Rule {
        if has_byte_trie::<T, E>() {
            Rule::new(kind, &self.trie, None, || ByteNeedles::of(&self.trie))
        } else {
            Rule::new(kind, &self.trie, None, || SymbolNeedles { needles, relation })
        }
    }
}

/// Returns `symbols` as bytes, if a set of such symbols has a trie of bytes.
#[inline(always)] // An optimized build reduces it to one of its two branches.
fn as_bytes<T, E: Equivalence<T>>(symbols: &[T]) -> Option<&[u8]> {
    if const { size_of::<T>() == 1 } { symbol::bytes::<T, E>(symbols) } else { None }
}

/// Returns whether a set of `T` that is compared by `E` has a trie of bytes.
#[inline(always)] // An optimized build reduces it to a constant.
fn has_byte_trie<T, E: Equivalence<T>>() -> bool {
    as_bytes::<T, E>(&[]).is_some()
}

// Each method chooses its way by the symbol type and the relation, so an optimized build keeps only
// one branch. All but `run_len` are `#[inline(always)]`, because together they are the inner loop
// of a cursor.
impl<T, E: Equivalence<T>> NeedleSet for FinderSet<'_, T, E> {
    type Text = [T];
    type OffsetMap = ();

    const WIDTH: usize = size_of::<T>();

    #[inline(always)]
    fn trie(&self) -> &Trie {
        &self.tables.trie
    }

    #[inline(always)]
    fn rule(&self) -> &Rule {
        &self.rule
    }

    #[inline(always)]
    fn candidate(
        &self,
        candidates: &mut Candidates,
        text: &[T],
        mut starts: Range<usize>,
        is_partial: bool,
    ) -> Option<usize> {
        if let Some(bytes) = symbol::bytes::<T, E>(text) {
            // Primitives have no prefilter only if all the needles are empty.
            let prefilter = self.tables.prefilter.as_ref()?;
            return candidates.next::<T>(prefilter, bytes, starts, is_partial);
        }
        if size_of::<T>() == 0 || E::has_values() {
            // Every start is a candidate. Zero-sized symbols are all equal, and with a primitive
            // key the trie needs only one lookup to reject a start.
            return starts.next();
        }
        // The symbols have only `==`, so a candidate is a start with the first symbol of a needle.
        let first_symbols =
            || self.trie().first_needles().map(|needle| &self.needles[needle].symbols()[0]);
        candidates.next_by_first_symbol(first_symbols, &self.relation, text, starts)
    }

    #[inline(always)]
    fn prefilter_of_bytes<'a>(&'a self, text: &'a [T]) -> Option<(&'a Prefilter, &'a [u8])> {
        let (bytes, prefilter) = (symbol::bytes::<T, E>(text)?, self.tables.prefilter.as_ref()?);
        (!prefilter.projects::<T>()).then_some((prefilter, bytes))
    }

    #[inline(always)]
    fn one_needle<'a>(&'a self, text: &'a [T], from: usize) -> Option<(usize, impl Input<'a>)> {
        let one = self.tables.one_needle.as_ref()?;
        let (haystack, needle) = (&text[from..], self.needles[one.needle].symbols());
        let input = Slices { haystack, needle, relation: &self.relation, plan: Some(&one.plan) };
        Some((one.needle, input))
    }

    #[inline(always)]
    fn bytes<'t>(&self, text: &'t [T]) -> Option<&'t [u8]> {
        as_bytes::<T, E>(text)
    }

    #[inline(always)]
    fn by_case<O>(&self, if_folded: impl FnOnce() -> O, if_kept: impl FnOnce() -> O) -> O {
        if const { matches!(E::KIND, Kind::AsciiCase) } { if_folded() } else { if_kept() }
    }

    #[inline(always)]
    fn follow(&self, text: &[T], from: Path) -> Path {
        match as_bytes::<T, E>(text) {
            Some(bytes) if const { matches!(E::KIND, Kind::AsciiCase) } => {
                self.trie().follow_bytes::<FOLD_ASCII>(bytes, from)
            }
            Some(bytes) => self.trie().follow_bytes::<KEEP_CASE>(bytes, from),
            None => self.trie().follow_symbols(&self.needles, &self.relation, text, from),
        }
    }

    #[inline]
    fn run_len(&self, text: &[T], start: usize, period: usize) -> usize {
        agreement::<Forward, T, E>(&self.relation, &text[start - period..], &text[start..])
    }
}

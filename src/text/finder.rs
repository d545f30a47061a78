//! The public finder for one needle in a `str`.
//!
//! The constructors choose a [`Method`], and each search only dispatches on that choice.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

use super::folded::Folded;
use super::iter::{TextMatches, TextSplit};
use crate::engine;
use crate::factorization::STACK_SYMBOLS;
use crate::prefilter::CandidateBlock;
use crate::query::gaps::{self, Gaps};
use crate::query::{Needle, Plan, Query};
use crate::symbol::{Backward, Exact, Forward};

/// A needle, prepared once to search many `str`s.
///
/// A search takes O(n) time and allocates nothing. Ranges are byte offsets into the haystack
/// itself, and lie on character boundaries.
///
/// # Examples
///
/// ```
/// let (finder, text) = (eqfind::TextFinder::ignore_case("straße"), "Die STRAẞE");
/// assert_eq!(&text[finder.find(text).unwrap()], "STRAẞE");
/// ```
#[derive(Clone)]
pub struct TextFinder<'n> {
    /// The needle, as it was given.
    needle: Needle<'n, str>,
    /// Whether [`ignore_case`](Self::ignore_case) made the finder. Only `Debug` reads this flag.
    ignores_case: bool,
    /// How the finder searches.
    pub(super) method: Method,
}

/// The way in which a finder searches, with the data that was prepared for it.
#[derive(Clone)]
pub(super) enum Method {
    /// The finder is exact or the needle has only one spelling, so the engine searches for its bytes.
    /// In UTF-8 the bytes of a needle that is not empty can match only on character boundaries.
    Bytes {
        /// The plan for searching from the left.
        forward: Plan,
        /// The plan for `rfind`, which must not allocate. It is `None` if the needle is short
        /// enough to be factorized on the stack, as `rfind` can then do that itself when it has to.
        backward: Option<Plan>,
    },
    /// Case is ignored, and some character of the needle has another case.
    Folded(Box<Folded>),
}

impl<'n> TextFinder<'n> {
    /// Prepares `needle` to match exactly, in O(m) time.
    ///
    /// Every result is the same as that of the methods of [`str`], so the empty needle matches at
    /// each character boundary.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::new("té").find("été"), Some(2..5));
    /// ```
    #[inline]
    #[must_use]
    pub fn new(needle: &'n str) -> Self {
        let bytes: &[u8] = needle.as_bytes();
        let backward: Option<Plan> =
            (bytes.len() > STACK_SYMBOLS).then(|| Plan::new::<Backward, u8, _>(bytes, &Exact));
        let forward: Plan = Plan::new::<Forward, u8, _>(bytes, &Exact);
        let method: Method = Method::Bytes { forward, backward };
        Self { needle: Needle::Borrowed(needle), ignores_case: false, method }
    }

    /// Prepares `needle` to match in any case, in O(m) time and memory.
    ///
    /// The finder uses Unicode simple case folding, like `(?i)` in the regex crate. A match may be
    /// longer or shorter than the needle: `k` matches the Kelvin sign, and `ß` matches `ẞ`. `σ`,
    /// `ς` and `Σ` are equal. But `ß` is not `ss`, `i` is neither `İ` nor `ı`, and nothing is
    /// normalized.
    ///
    /// Simple pairs of an upper and a lower case letter follow [`char::UNICODE_VERSION`]. All other
    /// groups of equal characters follow Unicode 16.0.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("1 k").find("1 \u{212a}"), Some(0..5));
    /// ```
    #[inline]
    #[must_use]
    pub fn ignore_case(needle: &'n str) -> Self {
        let method: Method = match Folded::new(needle) {
            Some(folded) => Method::Folded(Box::new(folded)),
            None => Self::new(needle).method,
        };
        Self { needle: Needle::Borrowed(needle), ignores_case: true, method }
    }

    /// Returns the needle, as it was given. O(1).
    #[inline]
    #[must_use]
    pub fn needle(&self) -> &str {
        self.needle.symbols()
    }

    /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive it.
    ///
    /// # Examples
    ///
    /// ```
    /// let finder = eqfind::TextFinder::new(&7.to_string()).into_owned();
    /// assert!(finder.is_match("007"));
    /// ```
    #[inline]
    #[must_use]
    pub fn into_owned(self) -> TextFinder<'static> {
        TextFinder {
            needle: self.needle.into_owned(),
            ignores_case: self.ignores_case,
            method: self.method,
        }
    }

    /// Returns the range of the first match.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("ДА").find("вода"), Some(4..8));
    /// ```
    #[inline]
    #[must_use]
    pub fn find(&self, haystack: &str) -> Option<Range<usize>> {
        match &self.method {
            Method::Bytes { forward, .. } => {
                let start: usize = engine::first::<Forward, u8, _>(self.query(forward, haystack))?;
                Some(start..start + self.needle().len())
            }
            Method::Folded(folded) => folded.next(haystack, 0, &mut CandidateBlock::default()),
        }
    }

    /// Returns the range of the match that starts last.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("АА").rfind("ааа!"), Some(2..6));
    /// ```
    #[inline]
    #[must_use]
    pub fn rfind(&self, haystack: &str) -> Option<Range<usize>> {
        match &self.method {
            Method::Bytes { forward, backward } => {
                let query: Query<'_, '_, u8, Exact> =
                    Query { plan: backward.as_ref(), ..self.query(forward, haystack) };
                let start: usize = engine::first::<Backward, u8, _>(query)?;
                Some(start..start + self.needle().len())
            }
            Method::Folded(folded) => folded.last(haystack),
        }
    }

    /// Returns whether there is a match.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::TextFinder::ignore_case("ΟΔΟΣ").is_match("οδος"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &str) -> bool {
        self.find(haystack).is_some()
    }

    /// Returns an iterator over the ranges of non-overlapping matches, from the left.
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::TextFinder::ignore_case("s").find_iter("Sſs").eq([0..1, 1..3, 3..4]));
    /// ```
    #[inline]
    pub fn find_iter<'h>(&self, haystack: &'h str) -> TextMatches<'h, '_> {
        TextMatches::new(self, haystack)
    }

    /// Returns an iterator over the pieces between matches, like [`str::split`].
    ///
    /// # Examples
    ///
    /// ```
    /// assert!(eqfind::TextFinder::ignore_case(" or ").split("a OR b or c").eq(["a", "b", "c"]));
    /// ```
    #[inline]
    pub fn split<'h>(&self, haystack: &'h str) -> TextSplit<'h, '_> {
        TextSplit { matches: self.find_iter(haystack), gaps: Gaps::START }
    }

    /// Returns the text before the first match and the text after it.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::new(" → ").split_once("a → b → c"), Some(("a", "b → c")));
    /// ```
    #[inline]
    #[must_use]
    pub fn split_once<'h>(&self, haystack: &'h str) -> Option<(&'h str, &'h str)> {
        Some(gaps::around(haystack, self.find(haystack)?))
    }

    /// Returns a copy of `haystack` in which each non-overlapping match is replaced by `with`.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("é").replace("Été", "e"), "ete");
    /// ```
    #[inline]
    #[must_use]
    pub fn replace(&self, haystack: &str, with: &str) -> String {
        let matches = self.find_iter(haystack).map(|found: Range<usize>| (found, with));
        gaps::replace(haystack, matches, String::with_capacity, String::push_str)
    }

    /// Returns the engine's query for the needle's bytes in those of `haystack`.
    #[inline(always)] // Inlining keeps the query in registers.
    pub(super) fn query<'h, 'f>(
        &'f self,
        plan: &'f Plan,
        haystack: &'h str,
    ) -> Query<'h, 'f, u8, Exact> {
        Query {
            haystack: haystack.as_bytes(),
            needle: self.needle().as_bytes(),
            relation: &Exact,
            plan: Some(plan),
        }
    }

    /// Starts the `Debug` output of a public type with the needle and whether case is ignored.
    #[inline]
    pub(super) fn describe<'a, 'f>(
        &self,
        name: &str,
        formatter: &'a mut fmt::Formatter<'f>,
    ) -> fmt::DebugStruct<'a, 'f> {
        let mut output = formatter.debug_struct(name);
        output.field("needle", &self.needle()).field("ignores_case", &self.ignores_case);
        output
    }
}

impl fmt::Debug for TextFinder<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.describe("TextFinder", formatter).finish()
    }
}

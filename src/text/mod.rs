//! Search in a `str`, exactly or ignoring case.
//!
//! Nothing here is generic, so each function is `#[inline]`: it is then compiled, with its kernels,
//! only for a program that calls it.

mod case;
mod folded;
mod iter;
mod set;

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;
use core::ops::Range;

pub use iter::{TextMatches, TextSplit};
pub use set::{TextPiece, TextPieces, TextSet, TextSetMatches, TextSetSplit, TextSplitter};

use crate::engine;
use crate::factorization::STACK_SYMBOLS;
use crate::prefilter::Block;
use crate::query::Needle;
use crate::query::gaps::{self, Gaps};
use crate::query::{Plan, Query};
use crate::symbol::{Backward, Exact, Forward};
use folded::Folded;

/// A needle, prepared once to search many `str`s.
///
/// A search takes O(n) time and allocates nothing. Ranges are byte offsets into the haystack itself,
/// and lie on character boundaries.
///
/// # Examples
///
/// ```
/// let (finder, text) = (eqfind::TextFinder::ignore_case("straße"), "Die STRAẞE");
/// assert_eq!(&text[finder.find(text).unwrap()], "STRAẞE");
/// ```
#[derive(Clone)]
pub struct TextFinder<'n> {
    needle: Needle<'n, str>,
    ignores_case: bool,
    method: Method,
}

#[derive(Clone)]
enum Method {
    /// The plans for each direction. A needle that can be factorized on the stack waits with the
    /// second until it is needed.
    Bytes(Plan, Option<Plan>),
    Folded(Box<Folded>),
}

impl<'n> TextFinder<'n> {
    /// Prepares `needle`, in O(m) time. Every answer is that
    /// of [`str`], so the empty needle matches at each character boundary.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::new("té").find("été"), Some(2..5));
    /// ```
    #[inline]
    #[must_use]
    pub fn new(needle: &'n str) -> Self {
        let bytes = needle.as_bytes();
        let backward =
            (bytes.len() > STACK_SYMBOLS).then(|| Plan::new::<Backward, u8, _>(bytes, &Exact));
        let method = Method::Bytes(Plan::new::<Forward, u8, _>(bytes, &Exact), backward);
        Self { needle: Needle::Borrowed(needle), ignores_case: false, method }
    }

    /// Prepares `needle` to match in any case, in O(m) time and memory.
    ///
    /// This is Unicode simple case folding, as `(?i)` is in the regex crate. A match may be longer or
    /// shorter than the needle: `k` matches the Kelvin sign, and `ß` matches `ẞ`. `σ`, `ς` and `Σ` are
    /// equal. But `ß` is not `ss`, `i` is neither `İ` nor `ı`, and nothing is normalized.
    ///
    /// Plain pairs of letters are those of [`char::UNICODE_VERSION`], and all other classes those
    /// of Unicode 16.0.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("1 k").find("1 \u{212a}"), Some(0..5));
    /// ```
    #[inline]
    #[must_use]
    pub fn ignore_case(needle: &'n str) -> Self {
        let method = match Folded::new(needle) {
            Some(folded) => Method::Folded(Box::new(folded)),
            None => Self::new(needle).method,
        };
        Self { needle: Needle::Borrowed(needle), ignores_case: true, method }
    }

    /// The needle, as it was given. O(1).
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

    /// The range of the first match.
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
            Method::Bytes(plan, _) => {
                let start = engine::first::<Forward, u8, _>(self.query(plan, haystack))?;
                Some(start..start + self.needle().len())
            }
            Method::Folded(folded) => folded.next(haystack, 0, &mut Block::default()),
        }
    }

    /// The range of the match that starts last.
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
            Method::Bytes(forward, backward) => {
                let query = Query { plan: backward.as_ref(), ..self.query(forward, haystack) };
                let start = engine::first::<Backward, u8, _>(query)?;
                Some(start..start + self.needle().len())
            }
            Method::Folded(folded) => folded.last(haystack),
        }
    }

    /// Whether there is a match.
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

    /// The ranges of non-overlapping matches, from the left.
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

    /// The pieces between matches, as [`str::split`] gives them.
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

    /// What comes before and after the first match.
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

    /// A copy of `haystack` in which `with` stands for each non-overlapping match.
    ///
    /// # Examples
    ///
    /// ```
    /// assert_eq!(eqfind::TextFinder::ignore_case("é").replace("Été", "e"), "ete");
    /// ```
    #[inline]
    #[must_use]
    pub fn replace(&self, haystack: &str, with: &str) -> String {
        let matches = self.find_iter(haystack).map(|found| (found, with));
        gaps::replace(haystack, matches, String::with_capacity, String::push_str)
    }

    #[inline(always)] // So that the query stays in registers.
    fn query<'h, 'f>(&'f self, plan: &'f Plan, haystack: &'h str) -> Query<'h, 'f, u8, Exact> {
        Query {
            haystack: haystack.as_bytes(),
            needle: self.needle().as_bytes(),
            relation: &Exact,
            plan: Some(plan),
        }
    }

    /// Starts the `Debug` output of a public type with the needle and the case rule.
    #[inline]
    fn describe<'a, 'f>(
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

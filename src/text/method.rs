//! How a [`TextFinder`] finds the occurrences of its needle, and the whole words among them.
//!
//! | the finder matches | its [`Method`] | compares |
//! | --- | --- | --- |
//! | exactly | `Exact` | bytes, in [`ByBytes`] |
//! | in any ASCII case | `AsciiCase` | bytes with A-Z as a-z, in [`ByBytes`] |
//! | in any case | `AnyCase` | characters, in [`ByChars`] |
//!
//! A search by bytes leaves the work to the [search for one needle](crate::finder). In UTF-8, the
//! bytes of a needle that is not empty can match only on character boundaries. Ignoring ASCII case
//! does not change that, as it touches no other bytes.
//!
//! Each method can search in both directions, and can go through all occurrences, including those
//! that overlap. [`WordSearch`] needs no more than that to find whole words.

use alloc::boxed::Box;
use core::iter;
use core::ops::Range;

use super::any_case::ByChars;
use super::finder::TextFinder;
use crate::factorization::STACK_SYMBOLS;
use crate::finder::{Plan, Searcher, Slices, Wanted, first_match};
use crate::set::prefilter::CandidateBlock;
use crate::symbol::{Backward, Direction, Equivalence, Exact, Forward, IgnoreAsciiCase, WordChars};

/// The way in which a finder searches, with the data that was prepared for it.
#[derive(Clone)]
pub(super) enum Method {
    /// The finder is exact, or the needle has only one spelling.
    Exact(ByBytes<Exact>),
    /// Only ASCII case is ignored.
    AsciiCase(ByBytes<IgnoreAsciiCase>),
    /// Case is ignored in every script, and some character of the needle has another case.
    AnyCase(Box<ByChars>),
}

/// What is prepared for a needle whose bytes are compared by the relation `E`.
///
/// The value does not hold the needle, so each method must be given the needle that it was built
/// from.
#[derive(Clone)]
pub(super) struct ByBytes<E> {
    /// How bytes are compared.
    relation: E,
    /// The plan for searching from the left.
    forward: Plan,
    /// The plan for searching from the right, which must not allocate. It is `None` if the needle
    /// is short enough to be factorized on the stack, as a search can then do that itself when it
    /// has to.
    backward: Option<Plan>,
}

impl<E: Equivalence<u8>> ByBytes<E> {
    /// Prepares `needle` for both directions, in O(m) time.
    #[inline]
    pub(super) fn new(needle: &str, relation: E) -> Self {
        let bytes = needle.as_bytes();
        let backward =
            (bytes.len() > STACK_SYMBOLS).then(|| Plan::new::<Backward, u8, E>(bytes, &relation));
        Self { forward: Plan::new::<Forward, u8, E>(bytes, &relation), backward, relation }
    }

    /// Returns the first occurrence in direction `D`.
    #[inline(always)] // Inlining keeps the input in registers.
    pub(super) fn first<D: Direction>(&self, needle: &str, haystack: &str) -> Option<Range<usize>> {
        let start = first_match::<D, _>(self.input::<D>(needle, haystack))?;
        Some(start..start + needle.len())
    }

    /// Advances `searcher` in direction `D`, and returns the next occurrence on character
    /// boundaries.
    #[inline(always)] // It is the whole of an iterator's `next`.
    pub(super) fn next<D: Direction>(
        &self,
        needle: &str,
        haystack: &str,
        searcher: &mut Searcher,
    ) -> Option<Range<usize>> {
        loop {
            let start = searcher.next::<D, _>(&self.input::<D>(needle, haystack))?;
            // Only the empty needle can occur inside a character.
            if !needle.is_empty() || haystack.is_char_boundary(start) {
                return Some(start..start + needle.len());
            }
        }
    }

    /// Returns all the occurrences that come after the occurrence `found` in direction `D`,
    /// including those that overlap.
    #[inline]
    pub(super) fn all_after<D: Direction>(
        &self,
        needle: &str,
        haystack: &str,
        found: &Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> {
        let window = D::index(haystack.len(), found.start, needle.len());
        let mut searcher = Searcher::new(Wanted::Overlapping);
        searcher.restart(&self.input::<D>(needle, haystack), window + 1);
        iter::from_fn(move || self.next::<D>(needle, haystack, &mut searcher))
    }

    /// Returns the input for a search in direction `D`.
    #[inline(always)] // Inlining keeps the input in registers.
    fn input<'h, 'n, D: Direction>(
        &'n self,
        needle: &'n str,
        haystack: &'h str,
    ) -> Slices<'h, 'n, u8, E> {
        let plan = if D::BACKWARD { self.backward.as_ref() } else { Some(&self.forward) };
        Slices {
            haystack: haystack.as_bytes(),
            needle: needle.as_bytes(),
            relation: &self.relation,
            plan,
        }
    }
}

/// A search for the occurrences of one needle that are whole words.
///
/// A whole word may overlap an occurrence that is not a whole word, as `la-la` does in
/// `hula-la-la`. So after a rejected occurrence, the search can neither go on at its end, which
/// would lose that match, nor start anew one character later, which would take quadratic time. It
/// goes through the overlapping occurrences instead, which each [`Method`] lists in linear time.
///
/// Its functions are `#[cold]`. That keeps them out of line, so that a finder without whole words
/// pays only for testing an `Option`.
#[derive(Clone, Copy)]
pub(super) struct WordSearch<'a> {
    /// The needle, and the method that finds its occurrences.
    pub(super) finder: &'a TextFinder<'a>,
    /// The text that is searched.
    pub(super) haystack: &'a str,
    /// The finder's word characters.
    pub(super) word_chars: WordChars,
}

impl WordSearch<'_> {
    /// Returns the first whole word in direction `D`, from the occurrence `found` on.
    #[cold]
    #[inline]
    pub(super) fn first_from<D: Direction>(self, found: Range<usize>) -> Option<Range<usize>> {
        let Self { finder, haystack, word_chars } = self;
        let is_whole = |found: &Range<usize>| word_chars.is_whole(haystack, found);
        if is_whole(&found) {
            return Some(found);
        }
        let needle = finder.needle();
        match &finder.method {
            Method::Exact(bytes) => bytes.all_after::<D>(needle, haystack, &found).find(is_whole),
            Method::AsciiCase(bytes) => {
                bytes.all_after::<D>(needle, haystack, &found).find(is_whole)
            }
            // A search in any case cannot step backwards, so it starts again from the end of
            // `found`. All occurrences have the same number of characters, so those that start
            // earlier end earlier too.
            Method::AnyCase(chars) if const { D::BACKWARD } => {
                chars.last(&haystack[..found.end], is_whole)
            }
            Method::AnyCase(chars) => {
                chars.all_from(haystack, found, &mut CandidateBlock::default()).find(is_whole)
            }
        }
    }

    /// Returns an iterator's next whole word, which starts at `from` or later. The `searcher` and
    /// the `block` are the iterator's state, and the searcher must be one for overlapping
    /// occurrences.
    #[cold]
    #[inline]
    pub(super) fn next(
        self,
        from: usize,
        searcher: &mut Searcher,
        block: &mut CandidateBlock,
    ) -> Option<Range<usize>> {
        let Self { finder, haystack, word_chars } = self;
        let needle = finder.needle();
        let is_wanted =
            |found: &Range<usize>| found.start >= from && word_chars.is_whole(haystack, found);
        match &finder.method {
            Method::Exact(bytes) => {
                iter::from_fn(|| bytes.next::<Forward>(needle, haystack, searcher)).find(is_wanted)
            }
            Method::AsciiCase(bytes) => {
                iter::from_fn(|| bytes.next::<Forward>(needle, haystack, searcher)).find(is_wanted)
            }
            Method::AnyCase(chars) => {
                let first = chars.next(haystack, from, block)?;
                chars.all_from(haystack, first, block).find(is_wanted)
            }
        }
    }
}

//! Searches in a `str`, exactly or ignoring case.
//!
//! An exact search is a search for bytes. Ignoring case is harder, because equal characters may
//! differ in length: `k` has one byte, and the Kelvin sign has three. A *spelling* of a needle is a
//! string that equals it when case is ignored. The haystack is never converted as a whole, and all
//! offsets refer to the original.
//!
//! | module | job |
//! | --- | --- |
//! | [`case`] | tells which characters are equal |
//! | [`finder`] | the public [`TextFinder`] for one needle, and its iterators |
//! | [`method`] | the ways to find one needle, the search by its bytes, and whole words |
//! | [`any_case`] | searches for one needle in any case |
//! | [`set`] | the public [`TextSet`] for several needles, its iterators and its splitter |
//!
//! Searches and constructors that are not generic are `#[inline]`. They are then compiled, with
//! their kernels, only for a program that calls them.

mod any_case;
mod case;
mod finder;
mod method;
mod set;

use core::fmt;

pub use finder::{TextFinder, TextMatches, TextSplit};
pub use set::{
    TextPiece, TextPieces, TextSet, TextSetMatches, TextSetMatchesAt, TextSetSplit, TextSplitter,
};

/// The letters whose case a search ignores.
#[derive(Clone, Copy, PartialEq)]
enum IgnoredCase {
    /// The search is exact.
    None,
    /// Only A-Z equal a-z.
    Ascii,
    /// Case is ignored in every script.
    All,
}

/// Adds the options that finders and sets share to their `Debug` output. ASCII case and whole words
/// are shown only if they were asked for.
#[inline]
fn describe_options(
    output: &mut fmt::DebugStruct<'_, '_>,
    ignored_case: IgnoredCase,
    whole_words: bool,
) {
    if ignored_case == IgnoredCase::Ascii {
        output.field("ignores_ascii_case", &true);
    } else {
        output.field("ignores_case", &(ignored_case == IgnoredCase::All));
    }
    if whole_words {
        output.field("whole_words", &true);
    }
}

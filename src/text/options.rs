//! The options that a finder and a set of text have in common, and how `Debug` shows them.

use core::fmt;

/// The letters whose case a search ignores.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum IgnoredCase {
    /// The search is exact.
    None,
    /// Only A-Z equal a-z.
    Ascii,
    /// Case is ignored in every script.
    All,
}

/// Adds the options to `output`. ASCII case and whole words are shown only if they were asked for.
#[inline]
pub(super) fn describe_options(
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

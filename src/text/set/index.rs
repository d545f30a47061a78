//! Builds the trie and the prefilter of a set of text.
//!
//! | the set matches | the trie holds | the prefilter is built from |
//! | --- | --- | --- |
//! | exactly | the needles | the needles |
//! | in any ASCII case | the needles, with A-Z as a-z | the needles |
//! | in any case | the [folded](super::folding) needles | the first bytes of each spelling |

use super::folding::{CaseClasses, Folding, Prefixes};
use super::string_list::StringList;
use crate::set::cursor::OneNeedle;
use crate::set::prefilter::{Encoding, Prefilter};
use crate::set::trie::{COST_OF_PATH, KEEP_CASE, Trie};
use crate::symbol::Exact;
use crate::text::options::IgnoredCase;

/// The needles of a set, and all that is built from them. It never changes once it is built.
pub(super) struct Index {
    /// The needles as they were given.
    pub(super) needles: StringList,
    /// Verifies the candidates.
    pub(super) trie: Trie,
    /// Finds the candidates. It is `None` if every needle is empty.
    pub(super) prefilter: Option<Prefilter>,
    /// The only needle that is not empty, if the set has just one and matches it exactly.
    pub(super) one_needle: Option<OneNeedle>,
    /// The letters whose case is ignored.
    pub(super) ignored_case: IgnoredCase,
    /// Folds the characters of a haystack, if case is ignored in every script. Folding only A-Z
    /// changes no length, so the trie does that itself as it reads the text's bytes.
    pub(super) folding: Option<Folding>,
    /// The maximum number of bytes that a match takes in a haystack. If case is ignored, this can
    /// exceed the length of the trie's longest needle.
    pub(super) max_match_len: usize,
}

impl Index {
    /// Builds the index of a set that reads the text as bytes. If `folds` is true, A-Z count as
    /// a-z.
    #[inline]
    pub(super) fn of_bytes(needles: StringList, folds: bool) -> Self {
        let needle_bytes = || needles.iter().map(str::as_bytes);
        let trie = Trie::of_bytes(needle_bytes(), folds);

        let prefixes = needle_bytes().filter(|needle| !needle.is_empty()).collect();
        let prefilter = Prefilter::new(prefixes, Encoding { width: 1, folds }, trie.failure_cost());
        let one_needle = if folds { None } else { OneNeedle::of(needle_bytes(), &Exact) };

        let max_match_len = trie.longest;
        let ignored_case = if folds { IgnoredCase::Ascii } else { IgnoredCase::None };
        Self { needles, trie, prefilter, one_needle, ignored_case, folding: None, max_match_len }
    }

    /// Builds the index of a set that ignores case in every script.
    #[inline]
    pub(super) fn in_any_case(needles: StringList) -> Self {
        let classes = CaseClasses::of(needles.joined());
        let folding = Folding::new(&classes);

        // Folding makes no character longer, so the needles' own length is enough capacity.
        let folded_needles = needles.iter().map(|needle| folding.fold_str(needle));
        let folded = StringList::join(folded_needles, needles.joined().len());
        // The needles are folded already, so the trie stores them unchanged.
        let trie = Trie::of_bytes(folded.iter().map(str::as_bytes), KEEP_CASE);

        let mut prefixes = Prefixes::default();
        needles.iter().for_each(|needle| prefixes.add(&classes, needle));
        // A verdict cannot fold characters, so each candidate costs a path through the trie.
        let prefilter =
            Prefilter::new(prefixes.list(), Encoding { width: 1, folds: true }, COST_OF_PATH);

        let max_match_len =
            needles.iter().map(|needle| classes.max_spelling_len(needle)).fold(0, usize::max);
        Self {
            needles,
            trie,
            prefilter,
            one_needle: None,
            ignored_case: IgnoredCase::All,
            folding: Some(folding),
            max_match_len,
        }
    }
}

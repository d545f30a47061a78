//! Says which match a set takes, where several needles occur.
//!
//! The trie finds the longest needle at a start. Every other needle that matches there is a prefix
//! of that one. A search's [`Rule`] chooses among them with no look at the text: by the *links*
//! with which the trie leads from a needle to its prefixes, or by a table of its own. The cursor
//! then goes on as the last column says. With the needles `ab`, `a` and `abc`, this is what each
//! makes of the path `abc`:
//!
//! | rule | takes | found by | the search goes on |
//! | --- | --- | --- | --- |
//! | `Longest` | `abc` | the needle that the path runs along, or its link if the path ends too soon | at the match's end |
//! | `FirstListed` | `ab` | a table's entry for the longest match | at the match's end |
//! | `Earliest` | `a` | a [table's](first_to_end) entry for the needle that the path runs along | at the match's end |
//! | `Covering` | `abc`, unless it starts in the last match | as for `Longest`, and [`Coverage`] | at the next start |
//! | `Overlapping` | `abc`, `ab` and `a` | as for `Longest`, and then links | at the next start |
//!
//! If only [whole words](WholeWords) match, a needle that does not end at a word boundary is passed
//! over first, and the rule chooses among the others.
//!
//! The rule is asked for its match in one of four ways, by what the search already knows:
//!
//! | the search | knows | asks |
//! | --- | --- | --- |
//! | the cursor's loop | a path | [`Rule::take_along`] |
//! | `find`, when its match is near | the longest match at the first start that has any | [`take_first`] |
//! | `match_at`, and the first call of a [leftmost](Rule::is_leftmost) iterator | the longest match at a start | [`take_at_start`] |
//! | the cursor's queue | verdicts | [`Rule::table_for_verdicts`] |

use alloc::vec::Vec;
use core::mem;

use super::Match;
use super::needle_set::NeedleSet;
use super::trie::{Needles, Path, Trie, WholeWords, WordText, ZBox};
use crate::finder::Shared;
use crate::symbol::COMPLETE;

/// Which matches a [`FinderSet`](crate::FinderSet) or a [`TextSet`](crate::TextSet) reports. The
/// matches never overlap, and of equal needles the first listed wins.
///
/// | needles | haystack | `Longest` | `Earliest` | `Covering` | `FirstListed` |
/// | --- | --- | --- | --- | --- | --- |
/// | `abcd`, `bc` | `abcd` | 0..4 | 1..3 | 0..4 | 0..4 |
/// | `abc`, `cde` | `abcde` | 0..3 | 0..3 | 0..3, 3..5 | 0..3 |
/// | `aaa` | `aaaaaa` | 0..3, 3..6 | 0..3, 3..6 | 0..3, 3..5, 5..6 | 0..3, 3..6 |
/// | `ab`, `a`, `abc` | `abc` | 0..3 | 0..1 | 0..3 | 0..2 |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchKind {
    /// After the previous match, takes the occurrence that starts first, and the longest if several
    /// do. Use it for tokens and for replacing.
    #[default]
    Longest,
    /// After the previous match, takes the occurrence that ends first, and the longest if several
    /// do. Use it for stop sequences, prompts and line ends. A splitter yields such a match from
    /// the push that brings its last symbol, unless the next character must show that it is a whole
    /// word.
    Earliest,
    /// Takes matches that together cover each symbol of each occurrence. Use it for masking
    /// secrets.
    ///
    /// If occurrences start before the end of the previous match and end after it, the next match
    /// is the occurrence that ends last, and the longest if several do. It is trimmed to start
    /// where the previous match ends. Otherwise the next match is that of `Longest`.
    ///
    /// Keep a set of secrets out of logs: [`Debug`] prints the needles of a set or a finder, and
    /// for a splitter also the pending input.
    Covering,
    /// After the previous match, takes the occurrence that starts first, and the first listed if
    /// several do. Use it for priorities, as in an alternation of a regex.
    FirstListed,
}

/// The way in which a search chooses among the needles that match. It is the private form of a
/// [`MatchKind`], and holds the table that the kind needs.
///
/// A table is built only when its kind is chosen. That of `Earliest` takes about as long as the
/// trie.
#[derive(Clone, Default)]
pub(crate) enum Rule {
    /// The rule of [`MatchKind::Longest`].
    #[default]
    Longest,
    /// The rule of [`MatchKind::Earliest`]. Entry `i` of the table is the needle that ends first
    /// inside needle `i`. With `abcd` and `bc`, the entry for `abcd` is `bc`, which ends at depth
    /// 3.
    Earliest(Shared<[InnerMatch]>),
    /// The rule of [`MatchKind::Covering`].
    Covering,
    /// The rule of [`MatchKind::FirstListed`]. Entry `i` of the table is the first listed of the
    /// needles that match where needle `i` is the longest match. With `ab` and `abc`, both entries
    /// are `ab`.
    FirstListed(Shared<[u32]>),
    /// The rule of an overlapping search, whatever its set's own rule. It takes the longest match
    /// at every start, and [`next_at_same_start`] lists the others.
    Overlapping,
}

impl Rule {
    /// Returns the rule for `kind`, for a set with `trie` and perhaps with whole `words`.
    ///
    /// `needles` is called only if the needles must be searched. It must return the needles of
    /// `trie`.
    pub(crate) fn new<N: Needles>(
        kind: MatchKind,
        trie: &Trie,
        words: Option<&WholeWords>,
        needles: impl FnOnce() -> N,
    ) -> Self {
        match kind {
            MatchKind::Longest => Self::Longest,
            MatchKind::Earliest => Self::Earliest(first_to_end(trie, &needles(), words).collect()),
            MatchKind::Covering => Self::Covering,
            MatchKind::FirstListed => {
                let first_listed = |needle| trie.first_listed_prefix(needle, words) as u32;
                Self::FirstListed((0..trie.count()).map(first_listed).collect())
            }
        }
    }

    /// Returns whether the rule takes a needle at the leftmost start, and goes on at that needle's
    /// end.
    #[inline]
    pub(crate) fn is_leftmost(&self) -> bool {
        matches!(self, Self::Longest | Self::FirstListed(_))
    }

    /// Returns the match kind that takes the same needle at a start as this rule does.
    #[inline]
    pub(crate) fn kind(&self) -> MatchKind {
        match self {
            Self::Longest | Self::Overlapping => MatchKind::Longest,
            Self::Earliest(_) => MatchKind::Earliest,
            Self::Covering => MatchKind::Covering,
            Self::FirstListed(_) => MatchKind::FirstListed,
        }
    }

    /// Returns the match that the rule takes along the path of a start.
    ///
    /// If the matches along the path `may_change` with more text, a longer needle may yet match.
    /// Only [`Earliest`](Self::Earliest) then takes a needle, because it does not prefer a needle
    /// that ends later.
    #[inline(always)] // It is part of the inner loop of a search.
    pub(super) fn take_along<S: NeedleSet>(
        &self,
        mut path: PathInText<'_, S>,
        may_change: bool,
    ) -> Option<Match> {
        if let Self::Earliest(first_to_end) = self {
            let earliest = path.earliest(first_to_end);
            // Without whole words, the table's answer is final. With them, the table knows the word
            // boundaries of the path's needle, and those differ from the text's only at the end of
            // the path. So the table can miss only a whole word that ends there. One that begins at
            // this start is the longest match, which the code below takes. One that begins later is
            // left to its own start.
            if earliest.is_some() || path.set.whole_words().is_none() {
                return earliest;
            }
        }
        if may_change {
            return None;
        }
        let longest = path.longest()?;
        match self {
            Self::FirstListed(table) => Some(path.match_of(table[longest.needle] as usize)),
            _ => Some(longest),
        }
    }

    /// Returns the table that turns the longest needle of a verdict into the needle that the rule
    /// takes, or `None` if the verdicts of `trie` need no such table.
    #[inline(always)] // It is two tests.
    pub(super) fn table_for_verdicts(&self, trie: &Trie) -> Option<&[u32]> {
        match self {
            // A verdict from the trie's shortcuts names a needle only where no other needle can
            // match.
            Self::FirstListed(table) if trie.shortcuts.is_none() => Some(table),
            _ => None,
        }
    }
}

/// A start and its path, with all that it takes to turn a needle along that path into a match.
///
/// If only whole words match, the start is known to be a word boundary. The end is tested here. The
/// methods are `#[inline(always)]`, because they are part of the inner loop of a search.
pub(super) struct PathInText<'a, S: NeedleSet> {
    /// The set.
    pub(super) set: &'a S,
    /// The text that is searched.
    pub(super) text: &'a S::Text,
    /// Whether more text may follow.
    pub(super) is_partial: bool,
    /// The search's memory of where the trie's symbols end in the text.
    pub(super) offset_map: &'a mut S::OffsetMap,
    /// The index of the start in the text.
    pub(super) start: usize,
    /// The path of the start. It is borrowed, because a copy would load two of its fields as one,
    /// and that stalls the processor just after they were stored apart.
    pub(super) path: &'a Path,
}

impl<S: NeedleSet> PathInText<'_, S> {
    /// Returns the longest match at the start.
    #[inline(always)]
    pub(super) fn longest(&mut self) -> Option<Match> {
        let longest = self.match_of(self.set.trie().longest_on(*self.path)?);
        let Some(words) = self.set.word_text(self.text, self.is_partial) else {
            return Some(longest);
        };
        let whole = words.longest_whole(longest.needle, longest.end)?;
        Some(if whole == longest.needle { longest } else { self.match_of(whole) })
    }

    /// Returns the match that the table names as the first to end inside the path. It may start
    /// later than the path does.
    #[inline(always)]
    fn earliest(&mut self, first_to_end: &[InnerMatch]) -> Option<Match> {
        // The path is a prefix of `path.needle`. So the first needle to end inside that needle is
        // also the first to end inside the path, if the path is long enough and the end is a word
        // boundary.
        let InnerMatch { needle, end: end_depth } = first_to_end[self.path.needle as usize];
        if end_depth > self.path.depth {
            return None;
        }
        let start = self.index_of(end_depth - self.set.trie().len_of(needle));
        let end = self.index_of(end_depth);
        let words = self.set.word_text(self.text, self.is_partial);
        let is_whole = words.is_none_or(|words| words.is_boundary(end));
        is_whole.then_some(Match { needle, start, end })
    }

    /// Returns the match of `needle`, which must be a prefix of the path.
    #[inline(always)]
    fn match_of(&mut self, needle: usize) -> Match {
        let end = self.index_of(self.set.trie().len_of(needle));
        Match { needle, start: self.start, end }
    }

    /// Converts a depth in the path to an index in the text.
    #[inline(always)]
    fn index_of(&mut self, depth: usize) -> usize {
        // Folding case never makes a character longer. So if the whole path is as long in the text
        // as in the trie, each part of it is too, and the set need not decode it.
        if self.path.end - self.start == self.path.depth {
            self.start + depth
        } else {
            self.set.index_after(self.offset_map, self.text, self.start, depth)
        }
    }
}

/// Returns the match that the set's rule takes among those at one start, given the `longest` of
/// them. For [`Earliest`](Rule::Earliest) that is the shortest, since later starts do not count.
#[inline(always)] // For most sets it is only a test of the rule.
pub(super) fn take_at_start<S: NeedleSet>(
    set: &S,
    offset_map: &mut S::OffsetMap,
    text: &S::Text,
    longest: Match,
) -> Match {
    let prefix = match set.rule() {
        Rule::Longest | Rule::Covering | Rule::Overlapping => return longest,
        Rule::Earliest(_) => set.trie().shortest_prefix(longest.needle, set.whole_words()),
        Rule::FirstListed(table) => table[longest.needle] as usize,
    };
    shorten(set, offset_map, text, longest, prefix)
}

/// Returns the first match of a complete text, given the `longest` at the first start that has
/// any.
#[inline(always)] // For most sets it is only a test of the rule.
pub(super) fn take_first<S: NeedleSet>(set: &S, text: &S::Text, longest: Match) -> Option<Match> {
    /// Treats the longest match as a path.
    #[inline(never)] // Most sets should not pay for its registers.
    fn take_along_match<S: NeedleSet>(set: &S, text: &S::Text, longest: Match) -> Option<Match> {
        let Match { needle, start, end } = longest;
        let path = &Path::of_match(start, needle, set.trie().len_of(needle)).ending_at(end);
        let (offset_map, may_change) = (&mut S::OffsetMap::default(), false);
        let path = PathInText { set, text, is_partial: COMPLETE, offset_map, start, path };
        set.rule().take_along(path, may_change)
    }

    match set.rule() {
        Rule::Longest | Rule::Covering | Rule::Overlapping => Some(longest),
        Rule::Earliest(_) | Rule::FirstListed(_) => take_along_match(set, text, longest),
    }
}

/// Returns the match that follows `last` among the matches at its start.
#[inline(always)] // It is the whole of most calls of an overlapping iterator.
pub(super) fn next_at_same_start<S: NeedleSet>(
    set: &S,
    offset_map: &mut S::OffsetMap,
    text: &S::Text,
    last: Match,
) -> Option<Match> {
    let needle = set.trie().next_at_same_start(last.needle, set.whole_words())?;
    Some(shorten(set, offset_map, text, last, needle))
}

/// Returns the match of `prefix` at the start of `found`.
/// The caller must pass a prefix of that match's needle.
#[inline(always)] // It is a few instructions, unless case is ignored.
fn shorten<S: NeedleSet>(
    set: &S,
    offset_map: &mut S::OffsetMap,
    text: &S::Text,
    found: Match,
    prefix: usize,
) -> Match {
    let len = set.trie().len_of(prefix);
    // If the match is as long as its needle, folding has changed the length of none of its
    // characters.
    let end = if found.len() == set.trie().len_of(found.needle) {
        found.start + len
    } else {
        set.index_after(offset_map, text, found.start, len)
    };
    Match { needle: prefix, end, ..found }
}

/// Turns occurrences that overlap into matches that do not, and that cover the same symbols.
///
/// For [`Covering`](MatchKind::Covering), the cursor adds the longest occurrence at every start. An
/// occurrence that starts after the last match is a match as it stands. Of those that start inside
/// the last match, only the occurrence that reaches furthest matters, and its uncovered part is the
/// next match. Here the needle is `aaa`:
///
/// ```text
/// text      a a a a a a
/// start 0   a a a          The occurrence is the first match, 0..3.
/// start 1     a a a        It reaches furthest so far, to 4.
/// start 2       a a a      It reaches further, to 5. No start is left in 0..3, so 3..5 is a match.
/// start 3         a a a    It reaches to 6. No start is left in 3..5, so 5..6 is a match.
/// ```
#[derive(Clone, Copy, Default)]
pub(super) struct Coverage {
    /// The end of the last match that the cursor has returned.
    pub(super) covered_end: usize,
    /// The needle of the occurrence that reaches furthest, of all that were added.
    pub(super) furthest_needle: usize,
    /// The end of the occurrence that reaches furthest.
    pub(super) furthest_end: usize,
}

impl Coverage {
    /// Notes an occurrence, and returns whether it is the next match as it stands. The caller must
    /// add occurrences in the order of their starts, so that the longer of two with one end wins.
    #[inline]
    pub(super) fn add(&mut self, found: Match) -> bool {
        if found.end > self.furthest_end {
            self.furthest_needle = found.needle;
            self.furthest_end = found.end;
        }
        let is_next_match = found.start >= self.covered_end;
        if is_next_match {
            self.covered_end = found.end;
        }
        is_next_match
    }

    /// Returns the part of the furthest occurrence that no match covers yet, and notes it as
    /// covered.
    ///
    /// Returns `None` if there is no such part. It also does so while the cursor's `place` is
    /// inside the last match, because an occurrence that starts there may reach further still.
    #[inline]
    pub(super) fn take_covering_match(&mut self, place: usize) -> Option<Match> {
        if self.covered_end < self.furthest_end && self.covered_end <= place {
            let start = mem::replace(&mut self.covered_end, self.furthest_end);
            Some(Match { needle: self.furthest_needle, start, end: self.furthest_end })
        } else {
            None
        }
    }

    /// Adjusts the indices for another text, which starts at index `from` of the current text.
    #[inline(always)] // It runs for most chunks of a stream.
    pub(super) fn rebase(&mut self, from: usize) {
        self.covered_end = self.covered_end.saturating_sub(from);
        self.furthest_end = self.furthest_end.saturating_sub(from);
    }
}

/// A match of one needle within an outer needle, which may be the same needle.
#[derive(Clone, Copy)]
pub(crate) struct InnerMatch {
    /// The needle that matches.
    pub(crate) needle: usize,
    /// The number of symbols of the outer needle up to the end of the match.
    pub(crate) end: usize,
}

/// Returns, for each needle in the order of the list, the match within it that ends first. Of
/// matches that end together, the longest is returned.
///
/// A search for the earliest match wants the match that ends first, which may start in the middle
/// of a path. A path is a prefix of a needle, so the answer for that needle serves every path along
/// it that is deep enough.
///
/// With the needles `abcd` and `bc`, the first to end within `abcd` is `bc`, after 3 symbols. So a
/// path along `abcd` contains a match exactly if its depth is at least 3.
///
/// If only whole words match, an occurrence that is no whole word of the outer needle is left out.
/// That is right for any text that agrees with the outer needle around the occurrence. The text may
/// differ where a path ends, so a search must still look there.
fn first_to_end(
    trie: &Trie,
    needles: &impl Needles,
    words: Option<&WholeWords>,
) -> impl Iterator<Item = InnerMatch> {
    let shortest_prefixes: Vec<usize> =
        (0..trie.count()).map(|needle| trie.shortest_prefix(needle, words)).collect();
    (0..trie.count()).map(move |outer| {
        let outer_words = words.map(|words| words.in_text(trie.text_of(outer), COMPLETE));
        first_to_end_within(trie, needles, outer, outer_words, &shortest_prefixes)
    })
}

/// Searches the needle `outer` as a text, and returns the match that ends first. If only whole
/// words match, `outer_words` must be that text. `shortest_prefixes` must hold the [shortest
/// prefix](Trie::shortest_prefix) of each needle.
#[inline(always)] // The function is the body of a loop over all needles.
fn first_to_end_within(
    trie: &Trie,
    needles: &impl Needles,
    outer: usize,
    outer_words: Option<WordText<'_>>,
    shortest_prefixes: &[usize],
) -> InnerMatch {
    let shortest_at = |offset, longest| {
        let needle = shortest_prefixes[longest];
        InnerMatch { needle, end: offset + trie.len_of(needle) }
    };
    let mut z_box = ZBox::default();
    let mut longest_at = |offset| {
        let follow = |from| needles.follow(trie, outer, from);
        let path = z_box.path(trie, offset, |range| range.len(), follow);
        let longest = trie.longest_on(path)?;
        match outer_words {
            Some(words) if !words.is_boundary(offset) => None,
            Some(words) => words.longest_whole(longest, offset + trie.len_of(longest)),
            None => Some(longest),
        }
    };

    let mut first = shortest_at(0, outer);
    let mut offset = 1;
    // The search stops where not even the shortest needle could end before `first` does.
    while offset < first.end.saturating_sub(trie.shortest) {
        if let Some(longest) = longest_at(offset) {
            let shortest = shortest_at(offset, longest);
            if shortest.end < first.end {
                first = shortest;
            }
        }
        offset += 1;
    }
    first
}

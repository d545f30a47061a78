//! Chooses a match among the needles that end along the path of a start.
//!
//! Each choice takes constant time, as the trie and the [`Rule`] have a link or a table for it.
//! With the needles `ab`, `a` and `abc`, the path `abc` offers these:
//!
//! | match kind | needle | found by |
//! | --- | --- | --- |
//! | `Longest`, `Covering` | `abc` | the path's own needle, or a link from it |
//! | `FirstListed` | `ab` | the table's entry for the longest match |
//! | `Earliest` | `a` | the table's entry for the path's needle |
//!
//! If only whole words match, the start is known not to cut a word. The end is tested here.
//!
//! The methods are `#[inline(always)]`, because they are part of the inner loop of a search.

use super::matches::Match;
use super::reader::Reader;
use super::rule::{InnerMatch, Rule};
use super::trie::Path;

/// A start and its path, with all that it takes to turn a needle along that path into a match.
pub(super) struct Choice<'a, R: Reader> {
    /// The set.
    pub(super) reader: &'a R,
    /// The text that is searched.
    pub(super) text: &'a R::Text,
    /// Whether more text may follow.
    pub(super) is_open: bool,
    /// The reader's memory of where the trie's symbols end in the text.
    pub(super) offset_map: &'a mut R::OffsetMap,
    /// The index of the start in the text.
    pub(super) start: usize,
    /// The path of the start. It is borrowed, because a copy would load two of its fields as one,
    /// and that stalls the processor just after they were stored apart.
    pub(super) path: &'a Path,
}

impl<R: Reader> Choice<'_, R> {
    /// Returns the match that `rule` takes.
    ///
    /// While a path `is_pending`, a longer needle may yet match. Only [`Rule::Earliest`] then takes
    /// a needle, because it does not prefer a needle that ends later.
    #[inline(always)]
    pub(super) fn by_rule(&mut self, rule: &Rule, is_pending: bool) -> Option<Match> {
        if let Rule::Earliest(first_to_end) = rule {
            let earliest = self.earliest(first_to_end);
            // The table leaves out an occurrence that cuts a word of the path's needle. That
            // occurrence can still be a whole word of the text if it ends where the path leaves the
            // needle. If it begins at this start, it is the longest match, and none ends sooner, or
            // the table would have had that one. If it begins later, its own start will find it.
            if earliest.is_some() || self.reader.whole_words().is_none() {
                return earliest;
            }
        }
        if is_pending {
            return None;
        }
        let longest = self.longest()?;
        match rule {
            Rule::FirstListed(table) => Some(self.at_start(table[longest.needle] as usize)),
            _ => Some(longest),
        }
    }

    /// Returns the longest match at the start.
    #[inline(always)]
    pub(super) fn longest(&mut self) -> Option<Match> {
        let longest = self.at_start(self.reader.trie().longest_on(*self.path)?);
        let Some(words) = self.reader.word_text(self.text, self.is_open) else {
            return Some(longest);
        };
        let whole = words.longest_whole(longest.needle, longest.end)?;
        Some(if whole == longest.needle { longest } else { self.at_start(whole) })
    }

    /// Returns the match that the table names as the first to end inside the path. It may start
    /// later than the path does.
    #[inline(always)]
    fn earliest(&mut self, first_to_end: &[InnerMatch]) -> Option<Match> {
        // The path is a prefix of `path.needle`. So the first needle to end inside that needle is
        // also the first to end inside the path, if the path is long enough and the end cuts no
        // word.
        let InnerMatch { needle, end: end_depth } = first_to_end[self.path.needle as usize];
        if end_depth > self.path.depth {
            return None;
        }
        let start = self.index_of(end_depth - self.reader.trie().len_of(needle));
        let end = self.index_of(end_depth);
        let words = self.reader.word_text(self.text, self.is_open);
        let cuts_word = words.is_some_and(|words| words.cuts(end));
        (!cuts_word).then_some(Match { needle, start, end })
    }

    /// Returns the match of `needle`, which must be a prefix of the path.
    #[inline(always)]
    fn at_start(&mut self, needle: usize) -> Match {
        let end = self.index_of(self.reader.trie().len_of(needle));
        Match { needle, start: self.start, end }
    }

    /// Converts a depth in the path to an index in the text.
    #[inline(always)]
    fn index_of(&mut self, depth: usize) -> usize {
        // Folding case never makes a character longer. So if the whole path is as long in the text
        // as in the trie, each part of it is too, and the reader need not decode it.
        if self.path.end - self.start == self.path.depth {
            self.start + depth
        } else {
            self.reader.index_after(self.offset_map, self.text, self.start, depth)
        }
    }
}

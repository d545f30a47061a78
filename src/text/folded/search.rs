//! Verifies the candidates of a needle in any case, one character at a time.
//!
//! [`Folded::next_end`] is the search loop. It takes the next candidate from the prefilter, and from
//! there it follows partial matches until one is complete or none is left. As in a stream, the
//! characters of the current partial match are *pending*.
//!
//! The steps of the loops are `#[inline(always)]`, so that their state stays in registers.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;
use core::str::Chars;

use super::spellings;
use crate::finder::gaps::Haystack;
use crate::set::prefilter::{CandidateBlock, Teddy};
use crate::stream::BorderTable;
use crate::symbol::utf8::MAX_CHAR_LEN;
use crate::symbol::{CLOSED, Exact};
use crate::text::case::{self, Class};
use crate::vector::LANES;

/// A needle that is prepared to match in any case. It is never empty.
#[derive(Clone)]
pub(crate) struct Folded {
    /// The class of each of the needle's characters, so that a search needs no table of cases.
    classes: Vec<Class>,
    /// The border table of `classes`.
    borders: BorderTable,
    /// The prefilter, which allows each spelling of the needle.
    teddy: Teddy,
    /// The length in bytes of the shortest spelling.
    min_len: usize,
}

/// A match whose start may still have to be computed.
struct MatchEnd {
    /// The offset at which the match starts. It is `None` if the match grew from a border, since
    /// borders count characters and not bytes.
    start: Option<usize>,
    /// The offset at which the match ends.
    end: usize,
}

/// The outcome of following partial matches through the front of a text.
struct Followed {
    /// The number of the needle's characters that are matched at the end: all of them, or none.
    pending: usize,
    /// The number of characters that were read.
    characters_read: usize,
    /// The number of bytes of the text that were not read.
    bytes_left: usize,
}

impl Folded {
    /// Prepares `needle`. Returns `None` if none of its characters has another case, because a
    /// search for its bytes then gives the same matches.
    #[inline]
    pub(crate) fn new(needle: &str) -> Option<Self> {
        let mut classes: Vec<Class> = Vec::with_capacity(needle.chars().count());
        classes.extend(needle.chars().map(case::class));
        if !classes.iter().any(case::has_other_case) {
            return None;
        }
        let borders = BorderTable::new(&classes, &Exact);
        let teddy = spellings::teddy(&classes);
        let min_len = classes.iter().map(case::min_len).sum();
        Some(Self { classes, borders, teddy, min_len })
    }

    /// Returns the first occurrence that starts at offset `from` or later. `block` keeps the
    /// prefilter's candidates from call to call.
    ///
    /// With one `block`, the caller must pass the same haystack, and must not let `from` decrease.
    #[inline(always)] // Inlining into `find` saves about a tenth of the time on a line.
    pub(crate) fn next(
        &self,
        haystack: &str,
        from: usize,
        block: &mut CandidateBlock,
    ) -> Option<Range<usize>> {
        let MatchEnd { start, end } = self.next_end(haystack, from, 0, block)?;
        Some(start.unwrap_or_else(|| self.start_by_counting(haystack, end))..end)
    }

    /// Returns the occurrence `first` and all later occurrences, including those that overlap. An occurrence
    /// is not searched for until it is asked for. `block` is as for [`next`](Self::next).
    #[inline(always)]
    pub(crate) fn all_from(
        &self,
        haystack: &str,
        first: Range<usize>,
        block: &mut CandidateBlock,
    ) -> impl Iterator<Item = Range<usize>> {
        let mut previous: Range<usize> = first.clone();
        iter::once(first).chain(iter::from_fn(move || {
            previous = self.after(haystack, &previous, block)?;
            Some(previous.clone())
        }))
    }

    /// Returns the wanted occurrence that starts last.
    ///
    /// The search only runs forwards. So it takes parts of the haystack from the right, each twice
    /// as long as the one before, and the time is in proportion to the match's distance from the
    /// end, plus the needle's length.
    ///
    /// ```text
    ///                            from          stop
    /// haystack   |  third part   | second part | first |
    /// searched                   |<--------------->|      a match may reach past `stop`
    /// ```
    #[inline]
    pub(crate) fn last(
        &self,
        haystack: &str,
        is_wanted: impl Fn(&Range<usize>) -> bool,
    ) -> Option<Range<usize>> {
        let max_match_len: usize = MAX_CHAR_LEN * self.classes.len();
        // No match starts at `stop` or later.
        let mut stop: usize = haystack.len();
        let mut part_len: usize = LANES + max_match_len;
        while stop > 0 {
            let from: usize = stop.saturating_sub(part_len);
            let text_end: usize = haystack.boundary_from(haystack.len().min(stop + max_match_len));
            let text: &str = &haystack[..text_end];
            let block: &mut CandidateBlock = &mut CandidateBlock::default();
            if let Some(first) = self.next(text, from, block)
                && let Some(found) = self.all_from(text, first, block).filter(&is_wanted).last()
            {
                return Some(found);
            }
            stop = from;
            part_len = part_len.saturating_mul(2);
        }
        None
    }

    /// Returns the occurrence that follows the occurrence `previous`, and may overlap it.
    #[inline]
    fn after(
        &self,
        haystack: &str,
        previous: &Range<usize>,
        block: &mut CandidateBlock,
    ) -> Option<Range<usize>> {
        let pending = self.borders.longest(self.classes.len());
        let MatchEnd { start, end } = self.next_end(haystack, previous.end, pending, block)?;
        // Counting back from each end would take quadratic time where occurrences overlap densely. But each
        // occurrence has the same number of characters, so the start moves by as many as the end does. The
        // quicker of the two ways is taken, which costs in proportion to how far the end has moved.
        let start_by_sliding = || {
            let moved_by: usize = haystack[previous.end..end].chars().count();
            let passed = haystack[previous.start..].chars().take(moved_by);
            previous.start + passed.map(char::len_utf8).sum::<usize>()
        };
        let is_near: bool = end - previous.end < self.classes.len();
        let start: usize = match start {
            Some(start) => start,
            None if is_near => start_by_sliding(),
            None => self.start_by_counting(haystack, end),
        };
        Some(start..end)
    }

    /// Returns the first match that ends after offset `from`, given that the text before `from`
    /// ends in a partial match of `pending` characters.
    ///
    /// The caller must pass a `from` on a character boundary, unless `pending` is 0.
    #[inline(always)]
    fn next_end(
        &self,
        haystack: &str,
        mut from: usize,
        mut pending: usize,
        block: &mut CandidateBlock,
    ) -> Option<MatchEnd> {
        let needle_len: usize = self.classes.len();
        loop {
            if pending == 0 {
                from = self.next_candidate(haystack.as_bytes(), from, block)?;
            }
            let Some(text) = haystack.get(from..) else {
                // The prefilter sees only bytes, and this candidate lies inside a character.
                from += 1;
                continue;
            };
            let followed: Followed = self.follow(text, pending)?;
            let end: usize = haystack.len() - followed.bytes_left;
            if followed.pending == needle_len {
                let starts_at_from: bool = followed.characters_read == needle_len;
                return Some(MatchEnd { start: starts_at_from.then_some(from), end });
            }
            from = end;
            pending = followed.pending;
        }
    }

    /// Returns the first offset from `from` on that the prefilter does not rule out, and at which
    /// the shortest spelling still fits.
    #[inline(always)]
    fn next_candidate(
        &self,
        haystack: &[u8],
        from: usize,
        block: &mut CandidateBlock,
    ) -> Option<usize> {
        let stop: usize = (haystack.len() + 1).checked_sub(self.min_len)?;
        block.next_candidate(from, stop, |start: usize| {
            self.teddy.first_block(&haystack[start..], stop - start, CLOSED).offset_by(start)
        })
    }

    /// Continues a partial match of `pending` characters through `text`. It reads at least one
    /// character, and stops once the needle is complete or nothing is pending. Returns `None` if
    /// the text ends first.
    #[inline(always)]
    fn follow(&self, text: &str, mut pending: usize) -> Option<Followed> {
        let mut characters: Chars<'_> = text.chars();
        let mut characters_read: usize = 0;
        while (characters_read == 0 || pending > 0) && pending < self.classes.len() {
            let character: char = characters.next()?;
            let is_in_class = |class: &Class| class.contains(&character);
            pending = self.borders.step(&self.classes, pending, is_in_class);
            characters_read += 1;
        }
        Some(Followed { pending, characters_read, bytes_left: characters.as_str().len() })
    }

    /// Returns the start of the occurrence that ends at `end`, by counting back the needle's characters.
    #[inline]
    fn start_by_counting(&self, haystack: &str, end: usize) -> usize {
        let first_character: Option<(usize, char)> =
            haystack[..end].char_indices().nth_back(self.classes.len() - 1);
        first_character.map_or(0, |(start, _): (usize, char)| start)
    }
}

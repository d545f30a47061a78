//! Hands a set of one needle to the search that a [`Finder`](crate::Finder) has.
//!
//! That search learns its probes from the haystack, and skips with a long needle. A set's prefilter
//! does neither, and takes a hundred times as long in the row "set of one run of dashes". The set
//! still has its trie and its prefilter. They serve the iterators and splitters of
//! [`Covering`](crate::MatchKind::Covering), whole words, the matches at one start, and the short
//! chunks of a stream. A `TextSet` that ignores case always keeps to them.
//!
//! # In a stream
//!
//! A [`Searcher`] sees only the starts at which the whole needle fits. A partial text may also end
//! in a part of the needle, which is the [`overlap`] of the two.
//!
//! Both read the text anew, where the cursor's loop knows a splitter's tail from its Z-box. A long
//! tail before each of many small chunks would make that quadratic. So they take a text only if
//! enough of it is new to them, and the cursor's loop takes the other texts.

use core::ops::ControlFlow;

use super::Cursor;
use crate::finder::gaps::Haystack;
use crate::finder::{Input, Plan, Searcher, Wanted, contains, first_match};
use crate::partial::overlap;
use crate::set::Match;
use crate::set::needle_set::{NeedleSet, OffsetMap};
use crate::set::rule::Rule;
use crate::symbol::{Equivalence, Forward};
use crate::vector::LANES;

/// The searcher takes a text of a stream if at least one in this many of its symbols is new. It
/// reads this many in about the time in which the cursor's loop verifies one start.
const MAX_READ_PER_NEW_SYMBOL: usize = 16;

/// The cursor's loop takes a text of a stream that is shorter than this, in less time than the
/// searcher and the overlap take to start.
const MIN_STREAM_TEXT_LEN: usize = 32;

/// The needle of a set in which all others are empty.
pub(crate) struct OneNeedle {
    /// The needle's place in the list.
    pub(crate) needle: usize,
    pub(crate) plan: Plan,
}

impl OneNeedle {
    /// Prepares the only one of `needles` that is not empty. Returns `None` if there is none or if
    /// there are several. Zero-sized symbols need no search, and so give `None` too.
    #[inline]
    pub(crate) fn of<'n, T: 'n, E: Equivalence<T>>(
        needles: impl Iterator<Item = &'n [T]>,
        relation: &E,
    ) -> Option<Self> {
        let mut others = needles.enumerate().filter(|(_, symbols)| size_of_val(*symbols) > 0);
        let (needle, symbols) = others.next().filter(|_| others.next().is_none())?;
        Some(Self { needle, plan: Plan::new::<Forward, T, E>(symbols, relation) })
    }
}

/// Returns the first match from index `from` on, for a set that is searched as one needle.
#[inline(always)] // As in a finder, only a test of the lengths should come before the kernel.
pub(super) fn find_one_needle<S: NeedleSet>(set: &S, text: &S::Text, from: usize) -> Option<Match> {
    let (needle, input) = set.one_needle(text, from)?;
    let start = from + first_match::<Forward, _>(input)?;
    Some(Match { needle, start, end: start + set.trie().longest })
}

/// A cursor's search for one needle.
#[derive(Clone)]
#[repr(C)] // The searcher's room must come last, so that a new cursor need not copy it.
pub(super) struct OneNeedleSearch {
    /// Whether the searcher is in the cursor's current text.
    is_in_text: bool,
    /// The text before this index has been through the searcher, and so is not new.
    searched_end: usize,
    searcher: Searcher,
}

impl OneNeedleSearch {
    /// Turns to another text, which starts at index `from` of the current text.
    #[inline]
    pub(super) fn rebase(&mut self, from: usize) {
        self.is_in_text = false;
        self.searched_end = self.searched_end.saturating_sub(from);
    }
}

impl<M: OffsetMap> Cursor<M> {
    /// Returns the search for one needle, which it brings to the cursor's place in a new text. The
    /// caller must pass the same `wanted` each time.
    #[inline(always)] // The searcher should be built in place.
    fn one_needle_search<'a>(
        &mut self,
        input: &impl Input<'a>,
        wanted: Wanted,
    ) -> &mut OneNeedleSearch {
        let search = self.one_needle.get_or_insert_with(|| OneNeedleSearch {
            is_in_text: false,
            searched_end: 0,
            searcher: Searcher::new(wanted),
        });
        if !search.is_in_text {
            search.searcher.restart(input, self.place);
            search.is_in_text = true;
        }
        search
    }

    /// Returns the next match of a set of one needle in a complete text.
    #[inline(always)] // It only prepares a call.
    pub(super) fn next_of_one_needle<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        wanted: Wanted,
    ) -> Option<Match> {
        let (_, input) = set.one_needle(text, 0)?;
        let Some(start) =
            self.one_needle_search(&input, wanted).searcher.next::<Forward, _>(&input)
        else {
            self.place = text.end();
            return None;
        };
        self.pass_match_of_one_needle(set, text, start, wanted)
    }

    /// Works like [`next_of_one_needle`](Self::next_of_one_needle), but returns `None` unless the
    /// searcher has queued the match.
    #[inline(always)] // It is part of an iterator's `next`.
    pub(super) fn take_queued_of_one_needle<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        wanted: Wanted,
    ) -> Option<Match> {
        let start = self.one_needle.as_mut()?.searcher.queued_match()?;
        self.pass_match_of_one_needle(set, text, start, wanted)
    }

    /// Returns the match of the one needle at `start`, and moves to where the next may start.
    #[inline(always)] // It is part of an iterator's `next`.
    fn pass_match_of_one_needle<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        start: usize,
        wanted: Wanted,
    ) -> Option<Match> {
        let (needle, len) = (set.one_needle(text, 0)?.0, set.trie().longest);
        self.place = start + wanted.min_distance(len);
        Some(Match { needle, start, end: start + len })
    }

    /// Does the job of [`next_in_stream`](Self::next_in_stream) for a set of one needle, or else
    /// leaves the rest of the text to the cursor's loop.
    ///
    /// The needle must fit at each start before `stop`, unless `stop` is the end of the text.
    #[inline(always)] // The only caller is out of line itself.
    pub(super) fn next_of_one_needle_in_stream<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        text: &S::Text,
        stop: usize,
        is_partial: bool,
    ) -> ControlFlow<Option<Match>> {
        let Some((needle, input)) = set.one_needle(text, 0) else {
            return ControlFlow::Continue(());
        };
        let searched_end = self.one_needle.as_ref().map_or(0, |search| search.searched_end);
        let new_len = text.end().saturating_sub(searched_end);
        if text.end() < MIN_STREAM_TEXT_LEN
            || new_len <= (text.end() - self.place) / MAX_READ_PER_NEW_SYMBOL
            || matches!(set.rule(), Rule::Covering)
        {
            return ControlFlow::Continue(());
        }

        let search = self.one_needle_search(&input, Wanted::Disjoint);
        if let Some(start) =
            search.searcher.next::<Forward, _>(&input).filter(|&start| start < stop)
        {
            let found = self.pass_match_of_one_needle(set, text, start, Wanted::Disjoint);
            return ControlFlow::Break(found);
        }
        search.searched_end = stop;
        if !is_partial || stop < text.end() {
            self.place = self.place.max(stop);
            return ControlFlow::Break(None);
        }

        self.place = self.place.max((stop + 1).saturating_sub(set.trie().longest));
        // `tail_len` compares bytes exactly. The cursor's loop finds the tail in any other text.
        let keeps_case = set.by_case(|| false, || true);
        let Some(bytes) = set.bytes(text).filter(|_| keeps_case) else {
            return ControlFlow::Continue(());
        };
        self.place = stop - tail_len(&bytes[self.place..], set.trie().bytes_of(needle));
        ControlFlow::Break(None)
    }
}

/// Returns the length of the longest suffix of `text` that is a prefix of `needle`.
#[inline]
fn tail_len(text: &[u8], needle: &[u8]) -> usize {
    // No more of the needle can matter, and reading all of it for each chunk would be quadratic.
    let needle = &needle[..needle.len().min(text.len())];
    // An overlap tries each place where a part of the needle recurs, and those may be many. But a
    // long tail ends with the text's last bytes, so one search can rule out all long tails. With
    // 8,000 dashes in lines of 20, that makes a splitter 18 times as fast.
    let last_bytes = &text[text.len().saturating_sub(LANES)..];
    let is_short = text.len() > 2 * LANES && !contains(needle, last_bytes);
    overlap(if is_short { last_bytes } else { text }, needle)
}

#[cfg(all(test, feature = "simd"))]
mod tests {
    use rand::RngExt;

    use crate::instrument::work_of;
    use crate::tests::support::sets::{self, Case};
    use crate::tests::support::symbols::spell;
    use crate::tests::support::words::{self, Rng};
    use crate::vector::on_each_instruction_set;
    use crate::{Finder, FinderSet};

    /// Lines of dashes, and a needle of dashes that is longer than most of them.
    fn dashes(rng: &mut Rng, len: usize) -> (Vec<u8>, Vec<u8>) {
        let line = |_| {
            let line_len = [3, 20, len / 2, len - 1, len, 2 * len + 1][rng.random_range(0..6)];
            [vec![0; line_len], vec![1]].concat()
        };
        ((0..12).flat_map(line).collect(), vec![0; len])
    }

    /// The chunks are so long, or so short, that the searcher and the cursor's loop take turns.
    #[test]
    fn a_set_of_one_needle_holds_back_what_it_must() {
        let mut rng = words::seeded(5);
        let mut cases = Vec::from_iter([5, 40, 200].map(|len| dashes(&mut rng, len)));
        cases.extend([7, 70, 300].map(|len| words::near_misses(&mut rng, 2000, len)));
        cases.extend(words::hard_cases(1500, 150));
        for (place, (haystack, needle)) in cases.into_iter().enumerate() {
            // The empty needle does not count, but gives the other needle the place 1.
            let needles = [Vec::new(), needle];
            let case = Case { haystack: &haystack, needles: &needles, same: u8::eq };
            let (symbols, spelled) =
                (spell(&haystack), needles.each_ref().map(|n| spell::<String>(n)));
            let strings = Case { haystack: &symbols, needles: &spelled, same: String::eq };
            let kind = sets::KINDS[place % sets::KINDS.len()];
            let set = FinderSet::new(&needles).with_match_kind(kind);
            let of_strings = FinderSet::new(&spelled).with_match_kind(kind);
            for longest_chunk in [12, 50, 200, 900] {
                let ends = words::chunk_ends(&mut rng, haystack.len(), longest_chunk);
                let pushes = case.pushes(kind, &ends);
                case.check_pushes(&mut set.clone().into_splitter(), &ends, &pushes, &mut || false);
                strings.check_pushes(
                    &mut of_strings.clone().into_splitter(),
                    &ends,
                    &pushes,
                    &mut || false,
                );
            }
        }
    }

    #[test]
    fn a_set_of_one_needle_does_the_work_of_a_finder() {
        let (needle, text) = (vec![b'-'; 500], ("-".repeat(499) + "\n").repeat(400).into_bytes());
        on_each_instruction_set(&|| {
            let (finder, set) = (Finder::new(&needle), FinderSet::new([&needle]));
            let by_finder = work_of(|| finder.find_iter(&text).count());
            assert!(by_finder.1 > 0);
            assert_eq!(work_of(|| set.find_iter(&text).count()), by_finder);
            assert_eq!(work_of(|| set.is_match(&text)), work_of(|| finder.find(&text).is_some()));

            let mut splitter = set.into_splitter();
            let ((), work) =
                work_of(|| text.chunks(16_000).for_each(|chunk| drop(splitter.push(chunk))));
            assert!((1..text.len() / 2).contains(&work), "{work} in a splitter");
        });
    }

    /// No chunk may cost as much as the whole needle, whether the splitter's tail is long or short.
    #[test]
    fn a_long_needle_in_short_chunks_takes_linear_work() {
        let needle = [vec![b'-'; 50_000], vec![b'>']].concat();
        for line_len in [30, 200_000] {
            let text = ("-".repeat(line_len) + "\n").repeat(200_000 / line_len).into_bytes();
            for chunk_len in [40, 200, 4000] {
                let mut splitter = FinderSet::new([&needle]).into_splitter();
                let push = |chunk| drop(splitter.push(chunk));
                let ((), work) = work_of(|| text.chunks(chunk_len).for_each(push));
                assert!((1..100 * text.len()).contains(&work), "{work} in chunks of {chunk_len}");
            }
        }
    }
}

//! Searches for many needles from left to right. The prefilter proposes candidate starts, and the
//! trie tells which needles match there.
//!
//! The *path* of a start is the way that the text from there takes down the trie. The cursor finds
//! the path of each candidate once, in order, and the match kinds differ only in what they make of
//! a path. Here `abc` and `cde` are sought in `abcde`:
//!
//! ```text
//! start  path  the other kinds                  Covering
//! 0      abc   return 0..3, and go on at 3      returns 0..3, and goes on at 1
//! 2      cde                                    notes that cde reaches furthest, to 5
//! none                                          returns the part that is not yet covered, 3..5
//! ```
//!
//! A text is *open* if more may follow it, as for a chunk of a stream, and otherwise *closed*.
//!
//! This file has the cursor's state, and the two ways to turn to another text. The rest is in:
//!
//! | module | job |
//! | --- | --- |
//! | [`first_match`] | finds a first match that is near, with no cursor |
//! | [`closed`] | the iterators' entry points |
//! | [`general`] | the splitters' entry point, and the loop that serves any match kind and text |
//! | [`steps`] | the steps of that loop |
//! | [`one_needle`] | hands a set of one needle to the search that a `Finder` has |
//! | [`queue`] | verifies candidates in advance where they are many |
//! | [`coverage`] | turns overlapping occurrences into the matches of `Covering` |
//! | [`candidate`] | a start, with what is already known of it |

mod candidate;
mod closed;
mod coverage;
mod first_match;
mod general;
pub(crate) mod one_needle;
mod queue;
mod steps;

pub(crate) use closed::Selection;
pub(crate) use first_match::{find_at, is_match};
pub(crate) use one_needle::OneNeedle;

use super::matches::Match;
use super::reader::{OffsetMap, Reader};
use super::trie::ZBox;
use crate::set::prefilter::{CandidateBlock, Candidates, MIN_BATCHED_LANES};
use candidate::end_of_starts;
use coverage::Coverage;
use one_needle::OneNeedleSearch;
use queue::Queue;

/// The state of a search for a set, between two matches.
///
/// A cursor holds no references. So each call must be given the same reader, and also the same text
/// until [`restart`](Self::restart) or [`rebase`](Self::rebase) is called.
///
/// Most of a cursor is room for a batch, a queue and a searcher, which a short search never writes.
/// `repr(C)` keeps that room after the other fields. The compiler then builds a new cursor in place
/// and does not copy it.
#[derive(Clone, Default)]
#[repr(C)]
pub(crate) struct Cursor<M = ()> {
    /// The first start that is yet to be verified.
    pub(crate) place: usize,
    /// The index up to which [`pass_repeats`](Self::pass_repeats) has compared the text with
    /// itself. It never compares that text again, which keeps the search linear.
    compared_end: usize,
    /// The text that is known to equal part of a needle, and so need not be read again.
    z_box: ZBox,
    /// The progress of [`Covering`](crate::MatchKind::Covering). The other match kinds leave it
    /// zero.
    coverage: Coverage,
    /// The last match of an overlapping search. Further needles may match at its start.
    last_overlapping: Option<Match>,
    /// The reader's memory of where the trie's symbols end in the text.
    offset_map: M,
    /// The state of the prefilter, which includes the room for a batch.
    candidates: Candidates,
    /// The candidates that were verified in advance. It is `None` until a batch has many
    /// candidates.
    queue: Option<Queue>,
    /// The search of a set of one needle. It is `None` until that search is needed.
    one_needle: Option<OneNeedleSearch>,
}

impl<M: OffsetMap> Cursor<M> {
    /// Starts a new search in `text`, and returns whether the text needs a search.
    ///
    /// A short text is scanned for its first candidate at once. If it has none, the result is
    /// `false` and the cursor is not reset, so the caller must restart it again before any search.
    /// The back-offs of the prefilter and the queue are always kept, so they span a stream's
    /// chunks.
    #[inline(always)] // This is all the work that most small chunks need.
    pub(crate) fn restart<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        text: &R::Text,
        is_open: bool,
    ) -> bool {
        let starts = 0..end_of_starts(reader.trie(), text, is_open);
        let is_short = starts.end < MIN_BATCHED_LANES;
        // The cursor would get the same block itself, but only through a call.
        self.candidates.restart(match reader.prefilter_of_bytes(text) {
            Some((prefilter, bytes)) if is_short => {
                prefilter.quick_scan(bytes, starts.end * R::WIDTH, is_open)
            }
            _ => CandidateBlock::default(),
        });
        let first_start = if is_short {
            reader.candidate(&mut self.candidates, text, starts, is_open)
        } else {
            Some(0)
        };
        let Some(first_start) = first_start else {
            return false;
        };
        self.place = first_start;
        self.compared_end = 0;
        self.z_box = ZBox::default();
        self.offset_map = M::default();
        self.coverage = Coverage::default();
        self.clear_queue();
        if let Some(search) = &mut self.one_needle {
            search.rebase(usize::MAX);
        }
        true
    }

    /// Continues the search in another text, which starts at index `from` of the current text. The
    /// caller must see to it that the two texts are equal where they overlap.
    #[inline]
    pub(crate) fn rebase(&mut self, from: usize) {
        self.place = self.place.saturating_sub(from);
        self.compared_end = self.compared_end.saturating_sub(from);
        self.coverage.rebase(from);
        // Most often the new text starts with a splitter's tail, which is a prefix of a needle. So
        // its first start is made a candidate without a scan.
        self.candidates.restart(CandidateBlock::FIRST_START);
        self.clear_queue();
        if let Some(search) = &mut self.one_needle {
            search.rebase(from);
        }
        self.z_box.rebase(from);
        self.offset_map.rebase(from);
    }

    /// Empties the queue, if there is a queue.
    #[inline(always)] // It runs for most chunks of a stream.
    fn clear_queue(&mut self) {
        if let Some(queue) = &mut self.queue {
            queue.clear();
        }
    }
}

//! Splits a stream into text and matches, and holds back the input that is still in doubt.
//!
//! # What a splitter holds back
//!
//! The cursor verifies the starts of the stream in order, and passes over the starts inside a
//! match. It has to stop at the first start from which all the remaining input is a proper prefix
//! of a needle, because the next chunk may complete that needle. The input from that start on is
//! the *tail*, and is never longer than the longest possible match. Everything before the tail is
//! final, and is handed out as pieces. The *pending* input is the part of the tail that has not
//! been handed out.
//!
//! | needles | match kind | input so far | handed out | tail | pending |
//! | --- | --- | --- | --- | --- | --- |
//! | `STOP` | any | `go ST` | text `go ` | `ST` | `ST` |
//! | `ab`, `abcd` | `Longest` | `abc` | nothing | `abc` | `abc` |
//! | `ab`, `abcd` | `Earliest` | `abc` | match `ab`, text `c` | none | none |
//! | `aaa` | `Covering` | `aaaa` | match `aaa` | `aa` | `a` |
//!
//! - `Longest` must wait to see whether a longer needle matches, so its pending input may contain
//!   whole matches. So may that of `Covering` and of `FirstListed`.
//! - `Earliest` does not stop at a start if a needle already ends in the input from there on. No
//!   later input can make a match that ends sooner, so the match is handed out at once.
//! - `Covering` also verifies the starts inside a match. Only its tail can therefore begin in input
//!   that was handed out, and be longer than the pending input.
//! - If only whole words match, a start that cuts a word is passed over. The cursor also stops at a
//!   whole needle that ends the input in a word character, because the next character decides
//!   whether it matches.
//!
//! # How a match crosses the edge of a chunk
//!
//! A match is handed out as one slice, so a match that starts in the tail needs a copy in which its
//! parts are adjacent. To keep the memory bounded, only the two edges of a chunk are copied to a
//! buffer. Each edge is as long as the longest possible match, if the chunk has that much.
//!
//! - The *front* is appended to the tail, if there is a tail. Together they are the *boundary
//!   text*, which has room for any match that starts in the tail, and for the character after it.
//! - The *back* makes the buffer end with the next tail, wherever that turns out to start. It has
//!   to be copied before the search, because the pieces borrow the buffer.
//!
//! The buffer's contents before the tail are *spent*, and are dropped from time to time. Here the
//! needle `STOP` arrives in two chunks:
//!
//! ```text
//! chunk 1   r e a d y - S T
//!
//! buffer    | y - S T |      There is no tail yet, so no front is copied.
//!           |  back   |
//!
//! pieces    text "ready-"    The cursor stops at the S, which leaves the tail "ST".
//!
//!
//! chunk 2   O P - a n d - w a i t
//!
//! buffer    |  y -  | S T  | O P - a | w a i t |
//!           | spent | tail |  front  |  back   |
//!                   | boundary text  |
//!
//! pieces    match "STOP"     The two starts of the tail are searched in the boundary text.
//!           text "-and-wait" The starts after the match are searched in the chunk itself.
//! ```
//!
//! [`HoldBack::begin_chunk`] fills the buffer, and the [`ChunkPieces`] that it returns do the
//! search. The steps of `begin_chunk` are all `#[inline(always)]`, so that its result is built in
//! registers. In a stream of small chunks, a call would be a large part of the work.

mod buffer;
mod chunk_pieces;
mod state;

use core::ops::{Deref, Range};

pub(crate) use chunk_pieces::{ChunkPiece, ChunkPieces};

use super::reader::{OffsetMap, Reader};
use crate::finder::gaps::Haystack;
use buffer::Buffer;
use chunk_pieces::SearchPlan;
use state::StreamState;

/// The minimum length of spent input that is dropped from before a tail. If it were smaller, a
/// stream of small chunks would move its tail more often. If it were larger, the buffer would take
/// more memory.
const MIN_DROPPED_LEN: usize = 64;

/// Everything that a splitter keeps from chunk to chunk, apart from its set.
///
/// `B` is the [`Buffer`], and `M` is the set's [`OffsetMap`].
#[derive(Clone, Default)]
pub(crate) struct HoldBack<B, M = ()> {
    /// Copies of the edges of recent chunks. If there is a tail, the buffer ends with it.
    buffer: B,
    /// The cursor and the length of the tail. The pieces of a chunk update this state while they
    /// borrow the buffer.
    state: StreamState<M>,
}

/// The place of the boundary text in the buffer.
struct Boundary {
    /// The indices of the tail and the chunk's front.
    range: Range<usize>,
    /// The length of the chunk's front, which is 0 if there is no tail.
    front_len: usize,
}

impl<H: Haystack + ?Sized, B: Deref<Target = H>, M: OffsetMap> HoldBack<B, M> {
    /// Returns the input that has been pushed but not handed out.
    #[inline]
    pub(crate) fn pending(&self) -> &H {
        &self.buffer[self.buffer.end() - self.state.pending_len..self.buffer.end()]
    }

    /// Forgets the tail, so that the next chunk begins a new stream.
    #[inline]
    pub(crate) fn reset(&mut self) {
        self.state.pending_len = 0;
        self.state.tail_len = 0;
        self.state.ends_in_word = false;
    }

    /// Takes in `chunk`, and returns the pieces that it completes. If the stream `is_open`, more
    /// chunks may follow. Otherwise nothing is held back.
    ///
    /// The caller must pass the same reader for every chunk. The new tail is known only once the
    /// pieces are used up or [discarded](ChunkPieces::discard).
    #[inline(always)]
    pub(crate) fn begin_chunk<'a>(
        &'a mut self,
        reader: &impl Reader<Text = H, OffsetMap = M>,
        chunk: &'a H,
        is_open: bool,
    ) -> ChunkPieces<'a, H, M>
    where
        B: Buffer,
    {
        let buffer = &mut self.buffer;
        let state = &mut self.state;
        let max_match_len = reader.max_match_len();

        let tail = state.take_tail();
        state.note_words(reader, chunk, is_open);
        if !state.resume(reader, tail.len, chunk, is_open) {
            // Most small chunks have no candidate, and need neither the buffer nor a search.
            return ChunkPieces::all_text(state, chunk, is_open);
        }
        compact_buffer(buffer, tail.len);
        let boundary = copy_chunk_edges(buffer, tail.len, chunk, max_match_len);
        let plan = choose_text(buffer, boundary, tail.len, chunk);
        ChunkPieces::searching(state, plan, tail.handed_out, is_open)
    }
}

/// Drops the spent input before the tail, if that is worth the time.
///
/// Dropping input moves the tail to the front of the buffer. We wait until there is at least as
/// much to drop as to move, so the total copying is linear. There is no need to wait if there is no
/// tail, or if the symbols are zero-sized, because nothing is copied then.
#[inline(always)]
fn compact_buffer<B: Buffer>(buffer: &mut B, tail_len: usize) {
    debug_assert!(tail_len <= buffer.end(), "the buffer must contain the tail");
    let spent_len = buffer.end() - tail_len;
    if tail_len == 0 || spent_len >= tail_len.max(MIN_DROPPED_LEN) || B::Target::IS_ZERO_SIZED {
        buffer.drop_first(spent_len);
    }
}

/// Appends the front and the back of `chunk` to the buffer, and returns where the boundary text is.
///
/// The two edges do not overlap, and in a `str` they consist of whole characters. Neither may take
/// the buffer's length past `usize::MAX`, which only zero-sized symbols could do.
#[inline(always)]
fn copy_chunk_edges<H: Haystack + ?Sized>(
    buffer: &mut impl Buffer<Target = H>,
    tail_len: usize,
    chunk: &H,
    max_match_len: usize,
) -> Boundary {
    let min_front_len = if tail_len > 0 {
        chunk.end().min(max_match_len).min(usize::MAX - buffer.end())
    } else {
        0
    };
    let front_len = chunk.boundary_from(min_front_len);
    let range = buffer.end() - tail_len..buffer.end() + front_len;
    if front_len > 0 {
        buffer.append(&chunk[0..front_len]);
    }
    if front_len < chunk.end() {
        let max_back_len =
            max_match_len.min(chunk.end() - front_len).min(usize::MAX - buffer.end());
        let back_start = chunk.boundary_from(chunk.end() - max_back_len);
        buffer.append(&chunk[back_start..chunk.end()]);
    }
    Boundary { range, front_len }
}

/// Decides whether to search the boundary text, the chunk, or one after the other.
#[inline(always)]
fn choose_text<'a, H: Haystack + ?Sized>(
    buffer: &'a impl Deref<Target = H>,
    boundary: Boundary,
    tail_len: usize,
    chunk: &'a H,
) -> SearchPlan<'a, H> {
    let Boundary { range, front_len } = boundary;
    if front_len == chunk.end() {
        // The boundary text contains the whole chunk.
        SearchPlan { text: &buffer[range.clone()], stop: range.len(), next_text: None }
    } else if tail_len == 0 {
        // No match can cross into the chunk.
        SearchPlan { text: chunk, stop: chunk.end(), next_text: None }
    } else {
        // The starts of the tail need the boundary text, and the others need the chunk.
        SearchPlan { text: &buffer[range], stop: tail_len, next_text: Some(chunk) }
    }
}

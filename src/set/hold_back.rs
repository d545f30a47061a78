//! Splits a stream into text and matches, and holds back the input that is still in doubt.
//!
//! # What a splitter holds back
//!
//! A splitter holds back the input from the first start that its cursor cannot decide yet. With the
//! default match kind, the cursor verifies the starts of the stream in order, and passes over the
//! starts inside a match. It has to stop at the first start from which all the remaining input is a
//! proper prefix of a needle, because the next chunk may complete that needle. The input from that
//! start on is the *tail*, and is never longer than the longest possible match. Everything before
//! the tail is final, and is handed out as pieces. The *pending* input is the part of the tail that
//! has not been handed out.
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
//! - If only whole words match, a start that is no word boundary is passed over. The cursor also
//!   stops at a whole needle that ends the input in a word character, because the next character
//!   decides whether it matches.
//!
//! # How a match crosses the edge of a chunk
//!
//! A match is handed out as one slice, so a match that starts in the tail needs a copy in which its
//! parts are adjacent. To keep the memory bounded, only the two edges of a chunk are copied to a
//! buffer. Each edge is as long as the longest possible match, if the chunk has that much.
//!
//! - The *front* is appended to the tail, if there is a tail. Together they are the *seam*, which
//!   has room for any match that starts in the tail, and for the character after it.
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
//!                   |      seam      |
//!
//! pieces    match "STOP"     The two starts of the tail are searched in the seam.
//!           text "-and-wait" The starts after the match are searched in the chunk itself.
//! ```
//!
//! # Handing out the pieces
//!
//! [`HoldBack::begin_chunk`] fills the buffer, and the [`ChunkPieces`] that it returns do the
//! search. They come from at most two texts: the seam and then the chunk. In each text, the cursor
//! finds the next match. The text before that match is handed out first, unless it is empty, and
//! then the match.
//!
//! The steps of `begin_chunk` are all `#[inline(always)]`, so that its result is built in
//! registers. In a stream of small chunks, a call would be a large part of the work.

use alloc::string::String;
use alloc::vec::Vec;
use core::mem;
use core::ops::{Deref, Range};

use super::Match;
use super::cursor::Cursor;
use super::needle_set::{NeedleSet, OffsetMap};
use super::rule::Rule;
use crate::finder::gaps::Haystack;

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

    /// Takes in `chunk`, and returns the pieces that it completes. If the stream `is_partial`, more
    /// chunks may follow. Otherwise nothing is held back.
    ///
    /// The caller must pass the same set for every chunk. The new tail is known only once the
    /// pieces are used up or [discarded](ChunkPieces::discard).
    #[inline(always)]
    pub(crate) fn begin_chunk<'a>(
        &'a mut self,
        set: &impl NeedleSet<Text = H, OffsetMap = M>,
        chunk: &'a H,
        is_partial: bool,
    ) -> ChunkPieces<'a, H, M>
    where
        B: Buffer,
    {
        let buffer = &mut self.buffer;
        let state = &mut self.state;
        let max_match_len = set.max_match_len();

        let tail = state.take_tail();
        state.note_words(set, chunk, is_partial);
        if !state.resume(set, tail.len, chunk, is_partial) {
            // Most small chunks have no candidate, and need neither the buffer nor a search.
            return ChunkPieces::all_text(state, chunk, is_partial);
        }
        compact_buffer(buffer, tail.len);
        let seam = copy_chunk_edges(buffer, tail.len, chunk, max_match_len);
        let plan = choose_text(buffer, seam, tail.len, chunk);
        ChunkPieces::searching(state, plan, tail.handed_out, is_partial)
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

/// The place of the seam in the buffer.
struct Seam {
    /// The indices of the tail and the chunk's front.
    range: Range<usize>,
    /// The length of the chunk's front, which is 0 if there is no tail.
    front_len: usize,
}

/// Appends the front and the back of `chunk` to the buffer, and returns where the seam is.
///
/// The two edges do not overlap, and in a `str` they consist of whole characters. Neither may take
/// the buffer's length past `usize::MAX`, which only zero-sized symbols could do.
#[inline(always)]
fn copy_chunk_edges<H: Haystack + ?Sized>(
    buffer: &mut impl Buffer<Target = H>,
    tail_len: usize,
    chunk: &H,
    max_match_len: usize,
) -> Seam {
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
    Seam { range, front_len }
}

/// The texts in which the pieces of one chunk are searched for.
struct SearchPlan<'a, H: ?Sized> {
    /// The first text: the seam or the chunk.
    text: &'a H,
    /// Only the starts of `text` before this index are searched.
    stop: usize,
    /// The chunk, if it is searched after the seam. It starts at index `stop` of `text`.
    next_text: Option<&'a H>,
}

/// Decides whether to search the seam, the chunk, or one after the other.
#[inline(always)]
fn choose_text<'a, H: Haystack + ?Sized>(
    buffer: &'a impl Deref<Target = H>,
    seam: Seam,
    tail_len: usize,
    chunk: &'a H,
) -> SearchPlan<'a, H> {
    let Seam { range, front_len } = seam;
    if front_len == chunk.end() {
        // The seam contains the whole chunk.
        SearchPlan { text: &buffer[range.clone()], stop: range.len(), next_text: None }
    } else if tail_len == 0 {
        // No match can cross into the chunk.
        SearchPlan { text: chunk, stop: chunk.end(), next_text: None }
    } else {
        // The starts of the tail need the seam, and the others need the chunk.
        SearchPlan { text: &buffer[range], stop: tail_len, next_text: Some(chunk) }
    }
}

/// The cursor of a stream, and the lengths that say where it stopped.
#[derive(Clone, Default)]
struct StreamState<M> {
    /// The search. Its indices count from the start of the text that it was last in, which is a
    /// seam or a chunk.
    cursor: Cursor<M>,
    /// The length of the pending input, which is at most `tail_len`.
    pending_len: usize,
    /// The length of the tail: the input whose starts are yet to be verified.
    tail_len: usize,
    /// The length of the text that the cursor was last in. That text ends with the tail.
    text_len: usize,
    /// Whether the input so far ends in a word character. Only a set of whole words notes that.
    ends_in_word: bool,
    /// Whether the start of the latest chunk is no word boundary. The cursor cannot tell, because
    /// it sees no text before the chunk.
    chunk_continues_word: bool,
}

/// The tail that earlier chunks have left.
struct Tail {
    /// The tail's length, which is 0 if there is no tail.
    len: usize,
    /// The length of the tail's first part, which was handed out in matches. Only
    /// [`Covering`](crate::MatchKind::Covering) has such a part.
    handed_out: usize,
}

impl<M: OffsetMap> StreamState<M> {
    /// Returns the tail, and leaves the state without a tail until a search finds the next. So if
    /// the caller's relation panics in that search, no match crosses into the next chunk.
    #[inline(always)] // It is a step of `begin_chunk`.
    fn take_tail(&mut self) -> Tail {
        let len = mem::take(&mut self.tail_len);
        let pending_len = mem::take(&mut self.pending_len);
        debug_assert!(pending_len <= len, "the pending input must be part of the tail");
        Tail { len, handed_out: len - pending_len }
    }

    /// Prepares the cursor for the next text, and returns whether that text needs a search.
    ///
    /// If there is a tail, the cursor goes on in the seam, which starts where the tail does. It
    /// keeps what it knows of the tail, so that a long tail is not read again for each chunk.
    /// Otherwise the cursor starts anew in `chunk`, which needs no search if it is short and has no
    /// candidate.
    #[inline(always)] // It is a step of `begin_chunk`.
    fn resume<S: NeedleSet<OffsetMap = M>>(
        &mut self,
        set: &S,
        tail_len: usize,
        chunk: &S::Text,
        is_partial: bool,
    ) -> bool {
        if tail_len > 0 {
            let tail_start = self.text_len - tail_len;
            self.cursor.rebase(tail_start);
            true
        } else {
            let needs_search = self.cursor.restart(set, chunk, is_partial);
            self.enter_chunk(set);
            needs_search
        }
    }

    /// Notes whether `chunk` continues a word, and whether the next chunk could continue its last
    /// word.
    #[inline(always)] // It is a step of `begin_chunk`.
    fn note_words<S: NeedleSet>(&mut self, set: &S, chunk: &S::Text, is_partial: bool) {
        let Some(words) = set.word_text(chunk, is_partial) else { return };
        // If the test for words panics, the chunk is taken to end in a word. That cannot cause a
        // false match.
        let follows_word = mem::replace(&mut self.ends_in_word, true);
        self.chunk_continues_word = follows_word && words.starts_with_word_char();
        // The end of a partial chunk is no word boundary if its last character is a word character.
        // The end of a complete chunk always is one, so the next stream starts afresh. An empty
        // partial chunk changes nothing.
        self.ends_in_word = if chunk.end() == 0 && is_partial {
            follows_word
        } else {
            !words.is_boundary(chunk.end())
        };
    }

    /// Moves the cursor past the first start of the chunk, if that start is no word boundary. The
    /// caller must have turned the cursor to the chunk.
    ///
    /// A seam needs no such step. It starts where the tail does, and a whole word may start there.
    #[inline(always)] // Inlining removes the step for slices.
    fn enter_chunk(&mut self, set: &impl NeedleSet) {
        if set.whole_words().is_some() && self.chunk_continues_word {
            self.cursor.place = self.cursor.place.max(1);
        }
    }
}

/// A piece of a stream, from which a splitter makes its public [`Piece`](crate::Piece) or
/// [`TextPiece`](crate::TextPiece).
pub(crate) struct ChunkPiece<'a, H: ?Sized> {
    /// The symbols as the input has them. They are never empty.
    pub(crate) text: &'a H,
    /// The needle's place in the set's list, or `None` if the piece is not a match.
    pub(crate) needle: Option<usize>,
}

/// The pieces of one chunk that are yet to be handed out.
///
/// It does not borrow the set, so each call must be given the set that began the chunk.
pub(crate) struct ChunkPieces<'a, H: ?Sized, M = ()> {
    /// The stream's cursor, and the place where the new tail is noted.
    state: &'a mut StreamState<M>,
    /// The current text: the seam or the chunk.
    text: &'a H,
    /// Only the starts of `text` before this index are searched. A match may end after it.
    stop: usize,
    /// All of `text` before this index has been handed out.
    handed_out: usize,
    /// The chunk, if it is yet to follow the seam. It starts at index `stop` of `text`.
    next_text: Option<&'a H>,
    /// Whether more chunks may follow this chunk.
    is_partial: bool,
    /// What the next call of [`next`](Self::next) does first.
    progress: Progress,
}

/// How far the pieces of the current text have come.
///
/// ```text
///                      finds a match
///          Searching -----------------> Found
///           ^  |  ^                       |
///           |  |  +-----------------------+
///  turns to |  |     hands out the match
/// the chunk |  | finds the tail, or nothing
///           |  v
///           Done <--------------------- AllText
///                  hands out the chunk
/// ```
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    /// The cursor must look for the next match.
    Searching,
    /// The cursor has found this match, and all the text before it has been handed out.
    Found(Match),
    /// The chunk has no candidate, so it is one piece of text.
    AllText,
    /// The current text is used up, or the caller's relation has panicked.
    Done,
}

impl<'a, H: Haystack + ?Sized, M: OffsetMap> ChunkPieces<'a, H, M> {
    /// Returns the pieces of a chunk that follows no tail and has no candidate.
    #[inline(always)] // It is a step of `begin_chunk`.
    fn all_text(state: &'a mut StreamState<M>, chunk: &'a H, is_partial: bool) -> Self {
        Self {
            state,
            text: chunk,
            stop: chunk.end(),
            handed_out: 0,
            next_text: None,
            is_partial,
            progress: Progress::AllText,
        }
    }

    /// Returns the pieces of the texts in `plan`, without the first `handed_out` symbols. The
    /// caller must have prepared the cursor for the first text.
    #[inline(always)] // It is a step of `begin_chunk`.
    fn searching(
        state: &'a mut StreamState<M>,
        plan: SearchPlan<'a, H>,
        handed_out: usize,
        is_partial: bool,
    ) -> Self {
        let SearchPlan { text, stop, next_text } = plan;
        state.text_len = text.end();
        Self { state, text, stop, handed_out, next_text, is_partial, progress: Progress::Searching }
    }

    /// Returns the next piece, or `None` if only pending input is left.
    #[inline(always)] // Inlining keeps the fields in registers.
    pub(crate) fn next(
        &mut self,
        set: &impl NeedleSet<Text = H, OffsetMap = M>,
    ) -> Option<ChunkPiece<'a, H>> {
        loop {
            // The progress stays `Done` unless a step sets another.
            let piece_end = match mem::replace(&mut self.progress, Progress::Done) {
                Progress::Found(found) => {
                    self.handed_out = found.end;
                    self.progress = Progress::Searching;
                    let text = &self.text[found.range()];
                    return Some(ChunkPiece { text, needle: Some(found.needle) });
                }
                Progress::Searching => self.search(set),
                Progress::AllText => self.stop,
                Progress::Done => {
                    let chunk = self.next_text.take()?;
                    self.turn_to_chunk(chunk);
                    self.state.enter_chunk(set);
                    continue;
                }
            };
            if self.handed_out < piece_end {
                let piece_start = mem::replace(&mut self.handed_out, piece_end);
                return Some(ChunkPiece { text: &self.text[piece_start..piece_end], needle: None });
            }
        }
    }

    /// Advances the cursor, and returns the index up to which the text has no further match. That
    /// is the start of the next match, the start of the new tail, or else `stop`.
    ///
    /// The caller must have set the progress to `Done`. Only a match changes it.
    #[inline(always)] // Inlining keeps the fields in registers.
    fn search(&mut self, set: &impl NeedleSet<Text = H, OffsetMap = M>) -> usize {
        // The chunk is set aside during the search. If the caller's relation panics, `discard` then
        // finds nothing left to do, and does not call the relation again while unwinding.
        let next_text = self.next_text.take();
        let found = self.state.cursor.next_in_stream(set, self.text, self.stop, self.is_partial);
        self.next_text = next_text;
        let start = self.state.cursor.place;
        match found {
            Some(found) => {
                self.progress = Progress::Found(found);
                found.start
            }
            // Only the last text ends where the input does, so only that text can have the tail.
            None if start < self.stop && next_text.is_none() => {
                self.state.tail_len = self.text.end() - start;
                // With `Covering`, a match may already have handed out the front of the tail.
                self.state.pending_len = self.text.end() - start.max(self.handed_out);
                start
            }
            None => self.stop,
        }
    }

    /// Leaves the seam for `chunk`, which starts at its index `stop`. If a match has crossed into
    /// the chunk, the chunk's first symbols have been handed out already.
    #[inline(always)] // Inlining keeps the fields in registers.
    fn turn_to_chunk(&mut self, chunk: &'a H) {
        debug_assert!(self.handed_out >= self.stop, "the old tail must have been handed out");
        self.state.cursor.rebase(self.stop);
        self.text = chunk;
        self.handed_out -= self.stop;
        self.progress = Progress::Searching;
        self.stop = chunk.end();
        self.state.text_len = chunk.end();
    }

    /// Returns an upper bound on the number of pieces that are left, or `None` if that overflows.
    /// Each piece has at least one symbol, so the bound counts the symbols.
    #[inline]
    pub(crate) fn max_pieces(&self) -> Option<usize> {
        let in_this_text =
            if self.progress == Progress::Done { 0 } else { self.text.end() - self.handed_out };
        let in_next_text = self.next_text.map_or(0, H::end);
        in_this_text.checked_add(in_next_text)
    }

    /// Discards the pieces that are left. If more chunks may follow, the rest of this chunk is
    /// still searched, because the next chunk needs its tail.
    #[inline]
    pub(crate) fn discard(&mut self, set: &impl NeedleSet<Text = H, OffsetMap = M>) {
        if self.is_partial && (self.progress != Progress::Done || self.next_text.is_some()) {
            self.search_to_end(set);
        }
    }

    /// Takes all the pieces that are left, so that the new tail is noted.
    #[inline(never)] // Most iterators are used up before they are dropped, and never call it.
    fn search_to_end(&mut self, set: &impl NeedleSet<Text = H, OffsetMap = M>) {
        while self.next(set).is_some() {
            if H::IS_ZERO_SIZED && self.progress == Progress::Searching && self.next_text.is_none()
            {
                self.shorten_zero_sized_text(set);
            }
        }
    }

    /// Shortens the last text of zero-sized symbols, which may have too many matches to visit.
    ///
    /// Such symbols are all equal, so each match ends a fixed stride after the match before it.
    /// Removing a whole number of strides therefore leaves the same tail.
    #[inline(always)] // It is a step of the loop in `search_to_end`.
    fn shorten_zero_sized_text(&mut self, set: &impl NeedleSet<Text = H, OffsetMap = M>) {
        let trie = set.trie();
        let longest = set.max_match_len();
        let stride = match set.rule() {
            Rule::Longest | Rule::Overlapping => longest,
            Rule::Earliest(_) => trie.shortest,
            // The next occurrence starts at the last symbol of the match before it.
            Rule::Covering => (longest - 1).max(1),
            // Every needle matches, unless it is empty.
            Rule::FirstListed(_) => {
                let mut lens = (0..trie.count()).map(|needle| trie.len_of(needle));
                lens.find(|&len| len > 0).unwrap_or(longest)
            }
        };
        // The text keeps room for one more match, and thus for the tail.
        let removable = (self.stop - self.handed_out).saturating_sub(longest);
        self.stop -= removable - removable % stride;
        self.text = &self.text[0..self.stop];
        self.state.text_len = self.stop;
    }
}

/// An owned haystack: a `Vec` for slices, or a `String` for text.
pub(crate) trait Buffer: Deref<Target: Haystack> {
    /// Copies `more` to the end of the buffer.
    fn append(&mut self, more: &Self::Target);

    /// Removes the first `len` symbols, and moves the rest to the front. For a `String`, the caller
    /// must pass a `len` that is a character boundary.
    fn drop_first(&mut self, len: usize);
}

impl<T: Clone> Buffer for Vec<T> {
    #[inline]
    fn append(&mut self, more: &[T]) {
        self.extend_from_slice(more);
    }

    #[inline]
    fn drop_first(&mut self, len: usize) {
        self.drain(..len);
    }
}

impl Buffer for String {
    #[inline]
    fn append(&mut self, more: &str) {
        self.push_str(more);
    }

    #[inline]
    fn drop_first(&mut self, len: usize) {
        self.drain(..len);
    }
}

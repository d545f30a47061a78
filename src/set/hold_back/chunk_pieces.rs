//! Hands out the pieces of one chunk, and notes the tail that the chunk leaves.
//!
//! The pieces come from at most two texts: the boundary text and then the chunk. The
//! [parent module](super) defines these terms. In each text, the cursor finds the next match. The
//! text before that match is handed out first, unless it is empty, and then the match.
//!
//! ```text
//!                      finds a match
//!          Searching -----------------> Found
//!           ^  |  ^                       |
//!           |  |  +-----------------------+
//!  turns to |  |     hands out the match
//! the chunk |  | finds the tail, or nothing
//!           |  v
//!           Done <--------------------- AllText
//!                  hands out the chunk
//! ```

use core::mem;

use super::state::StreamState;
use crate::finder::gaps::Haystack;
use crate::set::matches::Match;
use crate::set::reader::{OffsetMap, Reader};
use crate::set::rule::Rule;

/// A piece of a stream, from which a splitter makes its public [`Piece`](crate::Piece) or
/// [`TextPiece`](crate::TextPiece).
pub(crate) struct ChunkPiece<'a, H: ?Sized> {
    /// The symbols as the input has them. They are never empty.
    pub(crate) text: &'a H,
    /// The needle's place in the set's list, or `None` if the piece is not a match.
    pub(crate) needle: Option<usize>,
}

/// The texts in which the pieces of one chunk are searched for.
pub(super) struct SearchPlan<'a, H: ?Sized> {
    /// The first text: the boundary text or the chunk.
    pub(super) text: &'a H,
    /// Only the starts of `text` before this index are searched.
    pub(super) stop: usize,
    /// The chunk, if it is searched after the boundary text. It starts at index `stop` of `text`.
    pub(super) next_text: Option<&'a H>,
}

/// The pieces of one chunk that are yet to be handed out.
///
/// It does not borrow the set, so each call must be given the reader that began the chunk.
pub(crate) struct ChunkPieces<'a, H: ?Sized, M = ()> {
    /// The stream's cursor, and the place where the new tail is noted.
    state: &'a mut StreamState<M>,
    /// The current text: the boundary text or the chunk.
    text: &'a H,
    /// Only the starts of `text` before this index are searched. A match may end after it.
    stop: usize,
    /// All of `text` before this index has been handed out.
    handed_out: usize,
    /// The chunk, if it is yet to follow the boundary text. It starts at index `stop` of `text`.
    next_text: Option<&'a H>,
    /// Whether more chunks may follow this chunk.
    is_open: bool,
    /// What the next call of [`next`](Self::next) does first.
    phase: Phase,
}

/// How far the pieces of the current text have come.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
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
    pub(super) fn all_text(state: &'a mut StreamState<M>, chunk: &'a H, is_open: bool) -> Self {
        Self {
            state,
            text: chunk,
            stop: chunk.end(),
            handed_out: 0,
            next_text: None,
            is_open,
            phase: Phase::AllText,
        }
    }

    /// Returns the pieces of the texts in `plan`, without the first `handed_out` symbols. The
    /// caller must have prepared the cursor for the first text.
    #[inline(always)] // It is a step of `begin_chunk`.
    pub(super) fn searching(
        state: &'a mut StreamState<M>,
        plan: SearchPlan<'a, H>,
        handed_out: usize,
        is_open: bool,
    ) -> Self {
        let SearchPlan { text, stop, next_text } = plan;
        state.text_len = text.end();
        Self { state, text, stop, handed_out, next_text, is_open, phase: Phase::Searching }
    }

    /// Returns the next piece, or `None` if only pending input is left.
    #[inline(always)] // Inlining keeps the fields in registers.
    pub(crate) fn next(
        &mut self,
        reader: &impl Reader<Text = H, OffsetMap = M>,
    ) -> Option<ChunkPiece<'a, H>> {
        loop {
            // The phase stays `Done` unless a step sets another.
            let piece_end = match mem::replace(&mut self.phase, Phase::Done) {
                Phase::Found(found) => {
                    self.handed_out = found.end;
                    self.phase = Phase::Searching;
                    let text = &self.text[found.range()];
                    return Some(ChunkPiece { text, needle: Some(found.needle) });
                }
                Phase::Searching => self.search(reader),
                Phase::AllText => self.stop,
                Phase::Done => {
                    let chunk = self.next_text.take()?;
                    self.turn_to_chunk(chunk);
                    self.state.enter_chunk(reader);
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
    /// The caller must have set the phase to `Done`. Only a match changes it.
    #[inline(always)] // Inlining keeps the fields in registers.
    fn search(&mut self, reader: &impl Reader<Text = H, OffsetMap = M>) -> usize {
        // The chunk is set aside during the search. If the caller's relation panics, `discard` then
        // finds nothing left to do, and does not call the relation again while unwinding.
        let next_text = self.next_text.take();
        let found = self.state.cursor.next_in_stream(reader, self.text, self.stop, self.is_open);
        self.next_text = next_text;
        let start = self.state.cursor.place;
        match found {
            Some(found) => {
                self.phase = Phase::Found(found);
                found.start
            }
            // Only the last text ends where the input does, so only that text can have the tail.
            None if start < self.stop && next_text.is_none() => {
                self.state.tail_len = self.text.end() - start;
                self.state.pending_len = self.text.end() - start.max(self.handed_out);
                start
            }
            None => self.stop,
        }
    }

    /// Leaves the boundary text for `chunk`, which starts at its index `stop`. If a match has
    /// crossed into the chunk, the chunk's first symbols have been handed out already.
    #[inline(always)] // Inlining keeps the fields in registers.
    fn turn_to_chunk(&mut self, chunk: &'a H) {
        debug_assert!(self.handed_out >= self.stop, "the old tail must have been handed out");
        self.state.cursor.rebase(self.stop);
        self.text = chunk;
        self.handed_out -= self.stop;
        self.phase = Phase::Searching;
        self.stop = chunk.end();
        self.state.text_len = chunk.end();
    }

    /// Returns an upper bound on the number of pieces that are left, or `None` if that overflows.
    /// Each piece has at least one symbol, so the bound counts the symbols.
    #[inline]
    pub(crate) fn max_pieces(&self) -> Option<usize> {
        let in_this_text =
            if self.phase == Phase::Done { 0 } else { self.text.end() - self.handed_out };
        let in_next_text = self.next_text.map_or(0, H::end);
        in_this_text.checked_add(in_next_text)
    }

    /// Discards the pieces that are left. If more chunks may follow, the rest of this chunk is
    /// still searched, because the next chunk needs its tail.
    #[inline]
    pub(crate) fn discard(&mut self, reader: &impl Reader<Text = H, OffsetMap = M>) {
        if self.is_open && (self.phase != Phase::Done || self.next_text.is_some()) {
            self.search_to_end(reader);
        }
    }

    /// Takes all the pieces that are left, so that the new tail is noted.
    #[inline(never)] // Most iterators are used up before they are dropped, and never call it.
    fn search_to_end(&mut self, reader: &impl Reader<Text = H, OffsetMap = M>) {
        while self.next(reader).is_some() {
            if H::IS_ZERO_SIZED && self.phase == Phase::Searching && self.next_text.is_none() {
                self.shorten_zero_sized_text(reader);
            }
        }
    }

    /// Shortens the last text of zero-sized symbols, which may have too many matches to visit.
    ///
    /// Such symbols are all equal, so each match ends a fixed stride after the match before it.
    /// Removing a whole number of strides therefore leaves the same tail.
    #[inline(always)] // It is a step of the loop in `search_to_end`.
    fn shorten_zero_sized_text(&mut self, reader: &impl Reader<Text = H, OffsetMap = M>) {
        let trie = reader.trie();
        let longest = reader.max_match_len();
        let stride = match reader.rule() {
            Rule::Longest => longest,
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

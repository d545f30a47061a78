//! The state that carries a search from one chunk to the next.
//!
//! The [parent module](super) defines the tail, the pending input and the boundary text.

use core::mem;

use crate::finder::gaps::Haystack;
use crate::set::cursor::Cursor;
use crate::set::reader::{OffsetMap, Reader};

/// The cursor of a stream, and the lengths that say where it stopped.
#[derive(Clone, Default)]
pub(super) struct StreamState<M> {
    /// The search. Its indices count from the start of the text that it was last in, which is a
    /// boundary text or a chunk.
    pub(super) cursor: Cursor<M>,
    /// The length of the pending input, which is at most `tail_len`.
    pub(super) pending_len: usize,
    /// The length of the tail: the input whose starts are yet to be verified.
    pub(super) tail_len: usize,
    /// The length of the text that the cursor was last in. That text ends with the tail.
    pub(super) text_len: usize,
    /// Whether the input so far ends in a word character. Only a set of whole words notes that.
    pub(super) ends_in_word: bool,
    /// Whether the start of the latest chunk cuts a word. The cursor cannot tell, because it sees
    /// no text before the chunk.
    chunk_cuts_word: bool,
}

/// The tail that earlier chunks have left.
pub(super) struct Tail {
    /// The tail's length, which is 0 if there is no tail.
    pub(super) len: usize,
    /// The length of the tail's first part, which was handed out in matches. Only
    /// [`Covering`](crate::MatchKind::Covering) has such a part.
    pub(super) handed_out: usize,
}

impl<M: OffsetMap> StreamState<M> {
    /// Returns the tail, and leaves the state without a tail until a search finds the next. So if
    /// the caller's relation panics in that search, no match crosses into the next chunk.
    #[inline(always)] // It is a step of `begin_chunk`.
    pub(super) fn take_tail(&mut self) -> Tail {
        let len = mem::take(&mut self.tail_len);
        let pending_len = mem::take(&mut self.pending_len);
        debug_assert!(pending_len <= len, "the pending input must be part of the tail");
        Tail { len, handed_out: len - pending_len }
    }

    /// Prepares the cursor for the next text, and returns whether that text needs a search.
    ///
    /// If there is a tail, the cursor goes on in the boundary text, which starts where the tail
    /// does. It keeps what it knows of the tail, so that a long tail is not read again for each
    /// chunk. Otherwise the cursor starts anew in `chunk`, which needs no search if it is short and
    /// has no candidate.
    #[inline(always)] // It is a step of `begin_chunk`.
    pub(super) fn resume<R: Reader<OffsetMap = M>>(
        &mut self,
        reader: &R,
        tail_len: usize,
        chunk: &R::Text,
        is_open: bool,
    ) -> bool {
        if tail_len > 0 {
            let tail_start = self.text_len - tail_len;
            self.cursor.rebase(tail_start);
            true
        } else {
            let needs_search = self.cursor.restart(reader, chunk, is_open);
            self.enter_chunk(reader);
            needs_search
        }
    }

    /// Notes whether `chunk` continues a word, and whether the next chunk could continue its last
    /// word.
    #[inline(always)] // It is a step of `begin_chunk`.
    pub(super) fn note_words<R: Reader>(&mut self, reader: &R, chunk: &R::Text, is_open: bool) {
        let Some(words) = reader.word_text(chunk, is_open) else { return };
        // If the test for words panics, the chunk is taken to end in a word. That cannot cause a
        // false match.
        let follows_word = mem::replace(&mut self.ends_in_word, true);
        self.chunk_cuts_word = follows_word && words.starts_with_word_char();
        // The end of an open chunk cuts a word if its last character is a word character. The end
        // of a closed chunk never does, so the next stream starts afresh. An empty open chunk
        // changes nothing.
        self.ends_in_word =
            if chunk.end() == 0 && is_open { follows_word } else { words.cuts(chunk.end()) };
    }

    /// Moves the cursor past the first start of the chunk, if that start cuts a word. The caller
    /// must have turned the cursor to the chunk.
    ///
    /// A boundary text needs no such step. It starts where the tail does, and a whole word may
    /// start there.
    #[inline(always)] // Inlining removes the step for slices.
    pub(super) fn enter_chunk(&mut self, reader: &impl Reader) {
        if reader.whole_words().is_some() && self.chunk_cuts_word {
            self.cursor.place = self.cursor.place.max(1);
        }
    }
}

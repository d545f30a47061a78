//! Cuts one chunk into text and matches, and keeps what the next chunk may still change.
//!
//! A match that starts in the pending input must be handed out as one slice. So that input is first
//! joined with the front of the chunk, and searched as a text of its own: the *boundary text*.
//!
//! ```text
//! buffer  | spent | pending | front | back |     front and back are as long as the longest needle
//! chunk                     | front . . . . back |
//! ```

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Deref;

use super::cursor::{Cursor, Hit};
use super::matches::Match;
use super::reader::{OffsetMap, Reader};
use super::rule::Rule;
use crate::query::gaps::Haystack;

/// An owned haystack: a `Vec` or a `String`.
pub(crate) trait Buffer: Deref<Target: Haystack> {
    fn append(&mut self, more: &Self::Target);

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

/// All of a splitter that is not its set.
#[derive(Clone, Default)]
pub(crate) struct HoldBack<B, U = ()> {
    /// It ends as the input does. Pieces borrow it, so it is filled before they are made.
    buffer: B,
    state: State<U>,
}

#[derive(Clone, Default)]
struct State<U> {
    cursor: Cursor<U>,
    /// The length of the input at the buffer's end that has not been handed out.
    pending: usize,
    /// The length of the input there whose starts are yet to be verified. Where matches cover, it may
    /// begin inside those that were handed out, and is then longer than what is pending.
    unverified: usize,
    /// The length of the text that the cursor is in.
    text_len: usize,
}

/// A spent start of the buffer that is not yet worth a call to drop.
const SLACK: usize = 64;

impl<H: Haystack + ?Sized, B: Deref<Target = H>, U: OffsetMap> HoldBack<B, U> {
    #[inline]
    pub(crate) fn pending(&self) -> &H {
        &self.buffer[self.buffer.end() - self.state.pending..self.buffer.end()]
    }

    #[inline]
    pub(crate) fn reset(&mut self) {
        (self.state.pending, self.state.unverified) = (0, 0);
    }

    /// Takes `chunk`, which is the last unless the stream `is_open`.
    #[inline(always)] // So that the result is built in registers.
    pub(crate) fn cut<'a>(
        &'a mut self,
        reader: &impl Reader<Text = H, OffsetMap = U>,
        chunk: &'a H,
        is_open: bool,
    ) -> Cuts<'a, H, U>
    where
        B: Buffer,
    {
        let (buffer, state, longest) = (&mut self.buffer, &mut self.state, reader.longest());
        let unverified = core::mem::take(&mut state.unverified);
        let given = unverified - core::mem::take(&mut state.pending);
        if unverified > 0 {
            state.cursor.rebase(state.text_len - unverified);
        } else if !state.cursor.restart(reader, chunk, is_open) {
            // Most small chunks have no candidate, and need no buffer.
            let (stop, stage) = (chunk.end(), Stage::AllText);
            return Cuts { state, text: chunk, stop, given: 0, chunk: None, is_open, stage };
        }
        // Dropping old input moves the rest to the front of the buffer. That waits until there is at least
        // as much to drop as to move, so the total copying is linear.
        let spent = buffer.end() - unverified;
        if unverified == 0 || spent >= unverified.max(SLACK) || H::IS_ZERO_SIZED {
            buffer.drop_first(spent);
        }
        // Only zero-sized symbols can fill a buffer.
        let front = if unverified > 0 {
            chunk.end().min(longest).min(usize::MAX - buffer.end())
        } else {
            0
        };
        let front = chunk.boundary_from(front);
        let boundary = buffer.end() - unverified..buffer.end() + front;
        if front > 0 {
            buffer.append(&chunk[0..front]);
        }
        if front < chunk.end() {
            let back = longest.min(chunk.end() - front).min(usize::MAX - buffer.end());
            buffer.append(&chunk[chunk.boundary_from(chunk.end() - back)..chunk.end()]);
        }
        let (text, stop, chunk) = match front == chunk.end() {
            true => (&buffer[boundary.clone()], boundary.len(), None),
            false if unverified == 0 => (chunk, chunk.end(), None),
            false => (&buffer[boundary], unverified, Some(chunk)),
        };
        state.text_len = text.end();
        Cuts { state, text, stop, given, chunk, is_open, stage: Stage::Searching }
    }
}

/// The pieces of one chunk that are yet to be handed out.
pub(crate) struct Cuts<'a, H: ?Sized, U = ()> {
    state: &'a mut State<U>,
    /// The boundary text or the chunk. Its starts before `stop` are searched, and all before `given` is
    /// handed out.
    text: &'a H,
    stop: usize,
    given: usize,
    /// The chunk, if it is yet to follow the boundary text.
    chunk: Option<&'a H>,
    is_open: bool,
    stage: Stage,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Searching,
    /// This follows the text that was last handed out.
    Found(Match),
    AllText,
    /// The boundary text or the chunk is used up, or the relation has panicked.
    Done,
}

impl<'a, H: Haystack + ?Sized, U: OffsetMap> Cuts<'a, H, U> {
    /// The next piece, with its needle if it is a match.
    #[inline(always)] // So that the state stays in registers.
    pub(crate) fn next(
        &mut self,
        reader: &impl Reader<Text = H, OffsetMap = U>,
    ) -> Option<(&'a H, Option<usize>)> {
        loop {
            let end = match core::mem::replace(&mut self.stage, Stage::Done) {
                Stage::Found(found) => {
                    (self.given, self.stage) = (found.end, Stage::Searching);
                    return Some((&self.text[found.range()], Some(found.needle)));
                }
                Stage::Searching => self.search(reader),
                Stage::AllText => self.stop,
                Stage::Done => {
                    let chunk = self.chunk.take()?;
                    self.state.cursor.rebase(self.stop);
                    (self.text, self.given, self.stage) =
                        (chunk, self.given - self.stop, Stage::Searching);
                    (self.stop, self.state.text_len) = (chunk.end(), chunk.end());
                    continue;
                }
            };
            if self.given < end {
                return Some((&self.text[core::mem::replace(&mut self.given, end)..end], None));
            }
        }
    }

    /// Gives the end of the text before the next match or the hold-back.
    #[inline(always)] // As above.
    fn search(&mut self, reader: &impl Reader<Text = H, OffsetMap = U>) -> usize {
        // If the relation panics, nothing is left to do.
        let chunk = self.chunk.take();
        let hit = self.state.cursor.next_hit(reader, self.text, self.stop, self.is_open);
        self.chunk = chunk;
        match hit {
            Some(Hit::Match(found)) => {
                self.stage = Stage::Found(found);
                found.start
            }
            Some(Hit::Pending(start)) if chunk.is_none() => {
                self.state.unverified = self.text.end() - start;
                self.state.pending = self.text.end() - start.max(self.given);
                start
            }
            _ => self.stop,
        }
    }

    /// The most pieces that are left.
    #[inline]
    pub(crate) fn most(&self) -> Option<usize> {
        let here = if self.stage == Stage::Done { 0 } else { self.text.end() - self.given };
        here.checked_add(self.chunk.map_or(0, H::end))
    }

    /// Searches the rest of the chunk, for what it leaves pending.
    #[inline]
    pub(crate) fn discard(&mut self, reader: &impl Reader<Text = H, OffsetMap = U>) {
        if self.is_open && (self.stage != Stage::Done || self.chunk.is_some()) {
            self.discard_rest(reader);
        }
    }

    #[inline(never)] // Most iterators are used up.
    fn discard_rest(&mut self, reader: &impl Reader<Text = H, OffsetMap = U>) {
        while self.next(reader).is_some() {
            // There may be too many matches to visit. They are all alike, so the text can be shorter.
            if H::IS_ZERO_SIZED && self.stage == Stage::Searching && self.chunk.is_none() {
                let (shortest, longest) = (reader.trie().shortest, reader.longest());
                let stride = match reader.rule() {
                    Rule::Longest => longest,
                    Rule::Earliest(_) => shortest,
                    Rule::Covering => (longest - 1).max(1),
                };
                let spare = (self.stop - self.given).saturating_sub(longest);
                self.stop -= spare - spare % stride;
                (self.text, self.state.text_len) = (&self.text[0..self.stop], self.stop);
            }
        }
    }
}

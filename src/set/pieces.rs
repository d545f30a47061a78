//! The pieces of one chunk, and the symbols that are kept from one chunk to the next.
//!
//! A match that starts in what was held back must be handed out as one slice. So that is first
//! joined with the head of the chunk, and searched as a haystack of its own: the *seam*.
//!
//! ```text
//! buffer  | spent | held | head | tail |     head and tail are as long as the longest needle
//! chunk                  | head . . . . tail |
//! ```

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use super::walk::{Hit, Walk};
use super::{FinderSet, Match};
use crate::symbol::{Equivalence, Exact};

/// A part of a stream, as a [`Splitter`](crate::Splitter) hands it back.
#[derive(Debug, PartialEq, Eq, Hash)]
pub enum Piece<'a, T> {
    /// Symbols that are in no match. It is never empty, and another may follow it.
    Text(&'a [T]),
    /// A match.
    Match {
        /// The needle's place in the list that the set was made from.
        needle: usize,
        /// The symbols as the input has them.
        symbols: &'a [T],
    },
}

impl<T> Copy for Piece<'_, T> {}

impl<T> Clone for Piece<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

/// All of a splitter that is not its set.
#[derive(Clone)]
pub(crate) struct HoldBack<T> {
    /// It ends as the input does. Pieces borrow it, so it is filled before they are made.
    buffer: Vec<T>,
    state: State,
}

#[derive(Clone, Default)]
struct State {
    walk: Walk,
    /// The length of what is held back, and of the haystack that the walk is in.
    held: usize,
    walked: usize,
}

impl<T> HoldBack<T> {
    pub(crate) fn new() -> Self {
        Self { buffer: Vec::new(), state: State::default() }
    }

    #[inline]
    pub(super) fn pending(&self) -> &[T] {
        &self.buffer[self.buffer.len() - self.state.held..]
    }

    /// Takes `chunk`, which is the last unless the stream `is_open`.
    #[inline(always)] // So that the iterator is built in registers.
    pub(crate) fn pieces<'a, E: Equivalence<T>>(
        &'a mut self,
        set: &'a FinderSet<'a, T, E>,
        chunk: &'a [T],
        is_open: bool,
    ) -> Pieces<'a, T, E>
    where
        T: Clone,
    {
        let (buffer, state) = (&mut self.buffer, &mut self.state);
        let held = core::mem::take(&mut state.held);
        state.walk.rebase(state.walked - held);
        state.walk.place = 0;
        // Moving no more than is dropped keeps this linear.
        if held <= buffer.len() - held || size_of::<T>() == 0 {
            buffer.drain(..buffer.len() - held);
        }
        let longest = set.members.first().map_or(0, |member| member.needle.symbols().len());
        // Zero-sized symbols match wherever they fit, and more of them could overflow a length.
        let reach = if size_of::<T>() == 0 { longest - held } else { longest };
        let head = if held > 0 { reach.min(chunk.len()) } else { 0 };
        let seam = buffer.len() - held..buffer.len() + head;
        if head > 0 {
            buffer.extend_from_slice(&chunk[..head]);
        }
        let tail = longest.min(chunk.len() - head).min(usize::MAX - buffer.len());
        buffer.extend_from_slice(&chunk[chunk.len() - tail..]);
        state.walked = held.saturating_add(chunk.len());
        let (haystack, stop, chunk) = match head == chunk.len() {
            true => (&buffer[seam.clone()], seam.len(), None),
            false if held == 0 => (chunk, chunk.len(), None),
            false => (&buffer[seam], held, Some(chunk)),
        };
        Pieces { set, state, haystack, stop, chunk, is_open, given: 0, found: None }
    }
}

/// The pieces that a chunk completes. Made by [`Splitter::push`](crate::Splitter::push) and
/// [`Splitter::finish`](crate::Splitter::finish).
///
/// Dropping it searches the rest of the chunk, and discards those pieces.
#[must_use = "dropping the pieces discards them"]
pub struct Pieces<'a, T, E: Equivalence<T> = Exact> {
    set: &'a FinderSet<'a, T, E>,
    state: &'a mut State,
    /// The seam or the chunk. Pieces start before `stop`, and all before `given` is handed out.
    haystack: &'a [T],
    stop: usize,
    given: usize,
    /// The chunk, if it is yet to follow the seam.
    chunk: Option<&'a [T]>,
    is_open: bool,
    /// A match that follows the text that was last handed out.
    found: Option<Match>,
}

impl<'a, T, E: Equivalence<T>> Pieces<'a, T, E> {
    #[inline]
    fn is_done(&self) -> bool {
        self.given >= self.stop && self.chunk.is_none()
    }

    /// Searches on, and gives the end of the text before the next match or the hold-back.
    #[inline]
    fn text_end(&mut self) -> usize {
        // If the relation panics, nothing is left to do.
        let (stop, chunk) = (core::mem::take(&mut self.stop), self.chunk.take());
        let hit = self.state.walk.next(self.set, self.haystack, stop, self.is_open);
        (self.stop, self.chunk) = (stop, chunk);
        match hit {
            Some(Hit::Match(found)) => self.found = Some(found),
            Some(Hit::Prefix(start)) => {
                (self.state.held, self.stop) = (self.haystack.len() - start, start)
            }
            None => {}
        }
        self.found.map_or(self.stop, |found| found.start)
    }
}

impl<'a, T, E: Equivalence<T>> Iterator for Pieces<'a, T, E> {
    type Item = Piece<'a, T>;

    #[inline]
    fn next(&mut self) -> Option<Piece<'a, T>> {
        loop {
            if let Some(found) = self.found.take() {
                self.state.walk.pass(found);
                self.given = found.end;
                return Some(Piece::Match {
                    needle: found.needle,
                    symbols: &self.haystack[found.range()],
                });
            } else if self.given < self.stop {
                let text = self.given..self.text_end();
                self.given = text.end;
                if !text.is_empty() {
                    return Some(Piece::Text(&self.haystack[text]));
                }
            } else {
                let chunk = self.chunk.take()?;
                self.state.walk.rebase(self.stop);
                (self.haystack, self.given) = (chunk, self.given - self.stop);
                (self.stop, self.state.walked) = (chunk.len(), chunk.len());
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let symbols = self.stop.saturating_sub(self.given);
        (0, symbols.checked_add(self.chunk.map_or(0, <[T]>::len)))
    }
}

impl<T, E: Equivalence<T>> FusedIterator for Pieces<'_, T, E> {}

impl<T, E: Equivalence<T>> Drop for Pieces<'_, T, E> {
    #[inline]
    fn drop(&mut self) {
        while !self.is_done() && self.next().is_some() {
            // There may be too many matches to visit.
            if size_of::<T>() == 0 && self.chunk.is_none() && !self.is_done() {
                let longest = self.set.members[0].needle.symbols().len();
                self.state.walk.pass_repeats(longest, self.stop - self.given);
                self.given = self.state.walk.place;
            }
        }
    }
}

impl<T: fmt::Debug, E: Equivalence<T> + fmt::Debug> fmt::Debug for Pieces<'_, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.set.describe("Pieces", formatter).finish_non_exhaustive()
    }
}

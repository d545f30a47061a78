//! Reads from a [`BufRead`] up to the end of the next match of one needle.
//!
//! Each *chunk*, which is the contents of the reader's buffer, is searched in place. It is then
//! moved to the caller's buffer, up to the end of the match if there is one. A match may span
//! chunks, so a stream's [`Progress`] carries the partial match from one chunk to the next. A
//! [`StreamFinder`] keeps its progress between calls, while a [`Finder`] starts anew in each call.

use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind};

use super::StreamFinder;
use super::chunk::{Phase, Progress};
use crate::finder::{Finder, Prepared, first_match};
use crate::symbol::{Equivalence, Forward};

/// Moves bytes from `reader` to `buffer`, up to the end of the first match or of the input. Returns
/// the number of bytes that were moved.
///
/// `find_match_end` is called with each chunk in turn, and never with an empty chunk. It must
/// return the index in that chunk at which the first match ends, or `None` if no match ends in the
/// chunk. `needle` is passed only so that the empty needle can be refused.
fn read_through_match(
    needle: &[u8],
    reader: &mut (impl BufRead + ?Sized),
    buffer: &mut Vec<u8>,
    mut find_match_end: impl FnMut(&[u8]) -> Option<usize>,
) -> io::Result<usize> {
    if needle.is_empty() {
        return Err(io::Error::new(ErrorKind::InvalidInput, "the needle is empty"));
    }
    let len_before = buffer.len();
    loop {
        let chunk = match reader.fill_buf() {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            result => result?,
        };
        // An empty chunk means that the input has ended, which stops the loop as a match does.
        let end = if chunk.is_empty() { Some(0) } else { find_match_end(chunk) };
        let taken = end.unwrap_or(chunk.len());
        buffer.extend_from_slice(&chunk[..taken]);
        reader.consume(taken);
        if end.is_some() {
            return Ok(buffer.len() - len_before);
        }
    }
}

impl<E: Equivalence<u8>> Finder<'_, u8, E> {
    /// Works like [`BufRead::read_until`], with the needle as the delimiter. Appends the input to
    /// `buffer`, up to the end of the first match or of the input, and returns the number of bytes
    /// appended. Takes O(n + m) time.
    ///
    /// Needs the feature `std`, which is on by default.
    ///
    /// The call consumes nothing past the match, and does not search the earlier contents of
    /// `buffer`. To limit how much is read, use [`Read::take`](io::Read::take).
    ///
    /// # Errors
    ///
    /// Returns [`ErrorKind::InvalidInput`] if the needle is empty, and passes on every error of the
    /// reader except [`ErrorKind::Interrupted`]. `buffer` then contains all bytes that were
    /// consumed.
    ///
    /// **The call cannot be resumed.** If an error or the end of a `take` falls inside a delimiter,
    /// the next call misses that delimiter. To try again, for example after a timeout, use
    /// [`StreamFinder::read_until`].
    ///
    /// # Examples
    ///
    /// ```
    /// let mut request = &b"GET /\r\n\r\nbody"[..];
    /// let mut header = Vec::new();
    /// eqfind::Finder::new("\r\n\r\n").read_until(&mut request, &mut header)?;
    /// assert_eq!(header, b"GET /\r\n\r\n");
    /// assert_eq!(request, b"body");
    /// # std::io::Result::Ok(())
    /// ```
    pub fn read_until(
        &self,
        reader: &mut (impl BufRead + ?Sized),
        buffer: &mut Vec<u8>,
    ) -> io::Result<usize> {
        let needle_len = self.needle().len();
        // Starting a stream builds a table for the needle. Most delimiters are in the first chunk,
        // so the stream is started only after a plain search of that chunk has found nothing.
        let mut stream: Option<Progress> = None;
        let find_match_end = |chunk: &[u8]| {
            if let Some(progress) = &mut stream {
                return progress.push_until_match(&self.prepared, chunk);
            }
            if let Some(start) = self.find(chunk) {
                return Some(start + needle_len);
            }
            // A match that ends in a later chunk can only start in this tail. The tail is shorter
            // than the needle, so the stream just records the partial match and returns `None`.
            let tail = &chunk[chunk.len().saturating_sub(needle_len - 1)..];
            let progress = stream.insert(Progress::of(&self.prepared));
            progress.push_until_match(&self.prepared, tail)
        };
        read_through_match(self.needle(), reader, buffer, find_match_end)
    }
}

impl<E: Equivalence<u8>> StreamFinder<'_, u8, E> {
    /// Works like [`Finder::read_until`], but the stream remembers a partial match between calls.
    /// You can therefore call it again after a timeout, [`ErrorKind::WouldBlock`] or the end of a
    /// `take`.
    ///
    /// Needs the feature `std`, which is on by default.
    ///
    /// The bytes that are consumed count as pushed. All calls together take O(n + m) time.
    ///
    /// # Errors
    ///
    /// Returns the same errors as [`Finder::read_until`].
    ///
    /// # Examples
    ///
    /// ```
    /// let mut lines = eqfind::Finder::new("\r\n").into_stream();
    /// let mut line = Vec::new();
    /// lines.read_until(&mut &b"one\r"[..], &mut line)?;
    /// lines.read_until(&mut &b"\ntwo\r\n"[..], &mut line)?;
    /// assert_eq!(line, b"one\r\n");
    /// # std::io::Result::Ok(())
    /// ```
    pub fn read_until(
        &mut self,
        reader: &mut (impl BufRead + ?Sized),
        buffer: &mut Vec<u8>,
    ) -> io::Result<usize> {
        let Self { prepared, progress } = self;
        let find_match_end = |chunk: &[u8]| progress.push_until_match(prepared, chunk);
        read_through_match(prepared.needle(), reader, buffer, find_match_end)
    }
}

impl Progress {
    /// Pushes `chunk` up to the end of its first match, and returns the index of that end. If no
    /// match ends in the chunk, it pushes the whole chunk and returns `None`. Calling this method
    /// once for each match takes linear time in all.
    ///
    /// A reader offers the rest of its buffer again after each match. The searcher searches ahead
    /// of the match that it returns, and that work would be lost each time. So the chunk is
    /// searched in three parts, and none of them looks further than `find` does. Each edge has
    /// `needle.len() - 1` symbols.
    ///
    /// ```text
    /// chunk   | . . . . . . . . . . . . . . . |
    /// 1         ^^^^^                             a match that started in an earlier chunk
    /// 2         ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^     the first match that lies wholly in the chunk
    /// 3                                 ^^^^^     the partial match that the next chunk continues
    /// ```
    ///
    /// The caller must pass a needle that is not empty.
    fn push_until_match<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) -> Option<usize> {
        let needle_len = prepared.needle().len();
        let edge_len = chunk.len().min(needle_len - 1);
        let is_all_edge = edge_len == chunk.len();

        let mut end = None;
        if self.pending > 0 || is_all_edge {
            end = self.search_edge(prepared, &chunk[..edge_len]);
        }
        if end.is_none() && !is_all_edge {
            self.pending = 0;
            end = match first_match::<Forward, _>(prepared.input(chunk)) {
                Some(start) => Some(start + needle_len),
                // The last edge is too short for a match, so searching it only sets `pending`.
                None => self.search_edge(prepared, &chunk[chunk.len() - edge_len..]),
            };
        }

        // The position moves last, because a reader consumes nothing of a chunk in which the
        // relation panics.
        let pushed = end.unwrap_or(chunk.len());
        self.position = self.position.saturating_add(pushed as u64);
        end
    }

    /// Searches `edge` as a chunk of its own, and returns the index at which its first match ends.
    fn search_edge<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        edge: &[T],
    ) -> Option<usize> {
        self.start(prepared.input(edge), self.position);
        let has_match = self.phase != Phase::Done && self.advance(prepared, edge);
        has_match.then_some(self.end)
    }
}

//! Searches a chunk only up to its first match, for `read_until`.
//!
//! A reader offers the rest of its buffer again after each match. The cursor searches ahead of the
//! match that it returns, and that work would be lost each time. So the chunk is searched in three
//! parts, and none of them looks further than `find` does. Each edge has `needle.len() - 1`
//! symbols.
//!
//! ```text
//! chunk   | . . . . . . . . . . . . . . . |
//! 1         ^^^^^                             a match that started in an earlier chunk
//! 2         ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^     the first match that lies wholly in the chunk
//! 3                                 ^^^^^     the partial match that the next chunk continues
//! ```

use super::progress::{Phase, Progress};
use crate::engine::{self, Prepared};
use crate::symbol::{Equivalence, Forward};

impl Progress {
    /// Pushes `chunk` up to the end of its first match, and returns the index of that end. If no
    /// match ends in the chunk, it pushes the whole chunk and returns `None`. Calling this method
    /// once for each match takes linear time in all.
    ///
    /// The caller must pass a needle that is not empty.
    pub(crate) fn push_until_match<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        chunk: &[T],
    ) -> Option<usize> {
        let needle_len: usize = prepared.needle().len();
        let edge_len: usize = chunk.len().min(needle_len - 1);
        let is_all_edge: bool = edge_len == chunk.len();

        let mut end: Option<usize> = None;
        if self.pending > 0 || is_all_edge {
            end = self.search_edge(prepared, &chunk[..edge_len]);
        }
        if end.is_none() && !is_all_edge {
            self.pending = 0;
            end = match engine::first::<Forward, T, E>(prepared.query(chunk)) {
                Some(start) => Some(start + needle_len),
                // The last edge is too short for a match, so searching it only sets `pending`.
                None => self.search_edge(prepared, &chunk[chunk.len() - edge_len..]),
            };
        }

        // The position moves last, because a reader consumes nothing of a chunk in which the relation panics.
        let pushed: usize = end.unwrap_or(chunk.len());
        self.position = self.position.saturating_add(pushed as u64);
        end
    }

    /// Searches `edge` as a chunk of its own, and returns the index at which its first match ends.
    fn search_edge<T, E: Equivalence<T>>(
        &mut self,
        prepared: &Prepared<'_, T, E>,
        edge: &[T],
    ) -> Option<usize> {
        self.start(prepared.query(edge), self.position);
        let has_match: bool = self.phase != Phase::Done && self.advance(prepared, edge);
        has_match.then_some(self.end)
    }
}

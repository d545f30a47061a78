//! The state of a stream: how much input it has had, and where the search of the current chunk
//! stands.
//!
//! ```text
//!                      chunk_start                                 position
//!                           v                                         v
//! stream    earlier chunks  |              current chunk              |
//!                           |<---------- end ---------->|
//!                                       |<-- pending -->|
//! ```
//!
//! `chunk_start` and `position` count from the stream's beginning. They are `u64`s, because a
//! stream can be longer than any slice.

use super::borders::Borders;
use crate::engine::{Cursor, Prepared};
use crate::symbol::Equivalence;

/// The way in which the search of a chunk goes on. [`chunk`](super::chunk) draws the phases.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Phase {
    /// The search follows partial matches, which may cross an edge of the chunk.
    Edge,
    /// The cursor searches the windows that lie wholly inside the chunk.
    Inside,
    /// The chunk has been searched to its end, or the relation has panicked.
    Done,
}

/// The whole state of a stream, apart from its needle.
///
/// The state of the current chunk is here too. A chunk's iterator then only holds references, so it
/// is cheap to create and to move.
#[derive(Clone)]
pub(crate) struct Progress {
    /// The borders of the needle's prefixes.
    pub(super) borders: Borders,
    /// The number of symbols before the current chunk. It may be stale in [`Phase::Done`].
    pub(super) chunk_start: u64,
    /// The number of symbols pushed so far. `push` counts a whole chunk before it searches the chunk.
    pub(super) position: u64,
    /// Whether the match at offset 0 has been reported. Only the empty needle uses this flag.
    pub(super) has_reported_zero: bool,
    /// How the search of the current chunk goes on.
    pub(super) phase: Phase,
    /// The index up to which the current chunk has been searched. After a match, it is that match's
    /// end. It may be stale in [`Phase::Done`].
    pub(super) end: usize,
    /// The length of the partial match that ends at `end`. Between chunks, it ends at `position`.
    pub(super) pending: usize,
    /// Searches in [`Phase::Inside`]. It keeps the probes that it has learned from chunk to chunk.
    pub(super) cursor: Cursor,
}

impl Progress {
    /// Builds the border table of a needle, and returns the state of a stream that has had no
    /// input.
    pub(crate) fn of<T, E: Equivalence<T>>(prepared: &Prepared<'_, T, E>) -> Self {
        let relation: &E = prepared.query(&[]).relation;
        Self {
            borders: Borders::new(prepared.needle(), relation),
            chunk_start: 0,
            position: 0,
            has_reported_zero: false,
            phase: Phase::Done,
            end: 0,
            pending: 0,
            cursor: Cursor::disjoint(),
        }
    }

    /// Forgets all input. The fields that describe the current chunk are set anew for the next one.
    #[inline]
    pub(super) fn reset(&mut self) {
        self.position = 0;
        self.has_reported_zero = false;
        self.pending = 0;
        self.cursor = Cursor::disjoint();
    }

    /// Returns [`end`](Self::end) as an offset from the stream's beginning.
    #[inline(always)] // It is one addition, which each match needs.
    pub(super) fn end_in_stream(&self) -> u64 {
        self.chunk_start.saturating_add(self.end as u64)
    }
}

//! Follows partial matches, as Knuth, Morris and Pratt do, where the end of a window may be unknown:
//! at the edges of chunks, and where characters differ in length.
//!
//! A *border* of a word is a proper prefix that is also a suffix. When a partial match fails, its
//! longest border is the next one that may succeed. What is held back is thus always a prefix of
//! the needle, and its length is all that a stream needs to remember.

use alloc::vec;
use alloc::vec::Vec;

use crate::instrument;
use crate::query::{Query, agreement};
use crate::symbol::{Equivalence, Forward};

/// A partial match: the `pending` symbols before index `end` of a chunk are a prefix of the needle.
#[derive(Clone, Copy)]
pub(crate) struct Partial {
    pub(crate) end: usize,
    pub(crate) pending: usize,
}

/// For each prefix of a needle, by its length: the length of its longest border.
#[derive(Clone, Default)]
pub(crate) struct Borders(Vec<usize>);

impl Borders {
    pub(crate) fn new<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        // Zero-sized symbols never differ, so their table would not be read.
        let mut borders = Self(vec![0; if size_of::<T>() == 0 { 0 } else { needle.len() + 1 }]);
        for len in 2..borders.0.len() {
            let equals = relation.same_as(&needle[len - 1]);
            borders.0[len] = borders.step(needle, borders.0[len - 1], equals);
        }
        borders
    }

    /// The longest border of the needle itself.
    #[inline]
    pub(crate) fn of_whole(&self) -> usize {
        self.0.last().copied().unwrap_or(0)
    }

    /// What is held after one more symbol. `pending` is less than the needle's length, and `equals`
    /// tests the symbol against one of the needle's.
    #[inline]
    pub(crate) fn step<T>(
        &self,
        needle: &[T],
        mut pending: usize,
        equals: impl Fn(&T) -> bool,
    ) -> usize {
        instrument::work(1);
        while size_of::<T>() > 0 && !equals(&needle[pending]) {
            instrument::work(1);
            if pending == 0 {
                return 0;
            }
            pending = self.0[pending];
        }
        pending + 1
    }

    /// Grows `partial` as far as it matches, and on a mismatch falls back to its border.
    #[inline]
    pub(crate) fn extend<T, E: Equivalence<T>>(
        &self,
        query: &Query<'_, '_, T, E>,
        partial: Partial,
    ) -> Partial {
        let Query { haystack: chunk, needle, relation, .. } = *query;
        let agree = |a: &[T], b: &[T], room: usize| {
            agreement::<Forward, T, E>(relation, &a[..room], &b[..room])
        };
        let room = (chunk.len() - partial.end).min(needle.len() - partial.pending);
        let agreed = agree(&chunk[partial.end..], &needle[partial.pending..], room);
        let (end, pending) = (partial.end + agreed, partial.pending + agreed);
        if agreed == room {
            return Partial { end, pending };
        } else if pending == 0 {
            return Partial { end: end + 1, pending };
        }

        // Where the chunk keeps up a period that the needle breaks, the same few borders would come
        // round once per period. The length of that run tells where the cycle ends.
        let (border, period) = (self.0[pending], pending - self.0[pending]);
        if period <= border.min(end) {
            let run = agree(&chunk[end..], &chunk[end - period..], pending.min(chunk.len() - end));
            return match run {
                // The chunk breaks the period too, so each border that has it twice would fail.
                0 => Partial { end, pending: period + pending % period },
                _ => Partial { end: end + run, pending: border + (run - 1) % period + 1 },
            };
        }
        Partial { end, pending: border }
    }
}

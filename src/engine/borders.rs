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

/// A partial match: the `held` symbols before index `end` of a chunk are a prefix of the needle.
#[derive(Clone, Copy)]
pub(crate) struct Partial {
    pub(crate) end: usize,
    pub(crate) held: usize,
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

    /// What is held after one more symbol. `held` is less than the needle's length, and `equals`
    /// tests the symbol against one of the needle's.
    #[inline]
    pub(crate) fn step<T>(
        &self,
        needle: &[T],
        mut held: usize,
        equals: impl Fn(&T) -> bool,
    ) -> usize {
        instrument::work(1);
        while size_of::<T>() > 0 && !equals(&needle[held]) {
            instrument::work(1);
            if held == 0 {
                return 0;
            }
            held = self.0[held];
        }
        held + 1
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
        let room = (chunk.len() - partial.end).min(needle.len() - partial.held);
        let agreed = agree(&chunk[partial.end..], &needle[partial.held..], room);
        let (end, held) = (partial.end + agreed, partial.held + agreed);
        if agreed == room {
            return Partial { end, held };
        } else if held == 0 {
            return Partial { end: end + 1, held };
        }

        // Where the chunk keeps up a period that the needle breaks, the same few borders would come
        // round once per period. The length of that run tells where the cycle ends.
        let (border, period) = (self.0[held], held - self.0[held]);
        if period <= border.min(end) {
            let run = agree(&chunk[end..], &chunk[end - period..], held.min(chunk.len() - end));
            return match run {
                // The chunk breaks the period too, so each border that has it twice would fail.
                0 => Partial { end, held: period + held % period },
                _ => Partial { end: end + run, held: border + (run - 1) % period + 1 },
            };
        }
        Partial { end, held: border }
    }
}

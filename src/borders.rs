//! Follows partial matches across the edges of chunks, as Knuth, Morris and Pratt do.
//!
//! A *border* of a word is a proper prefix that is also a suffix. When a partial match fails, its
//! longest border is the next one that may succeed. What is held back is thus always a prefix of
//! the needle, and its length is all that a stream needs to remember.

use alloc::vec;
use alloc::vec::Vec;

use crate::compare::agreement;
use crate::direction::Forward;
use crate::equivalence::Equivalence;
use crate::query::Query;
use crate::scan;

/// A chunk's tail is scanned for this much of the needle, and its last symbols are tried one by one.
const SCANNED_PREFIX: usize = 4;

/// A partial match: the `held` symbols before index `end` of a chunk are a prefix of the needle.
#[derive(Clone, Copy)]
pub(crate) struct Partial {
    pub(crate) end: usize,
    pub(crate) held: usize,
}

/// The longest border of each proper prefix of a needle, by the length of that prefix.
#[derive(Clone, Debug)]
pub(crate) struct Borders(Vec<usize>);

impl Borders {
    pub(crate) fn new<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        // Zero-sized symbols never differ, so their table would not be read.
        let mut borders = vec![0; if size_of::<T>() == 0 { 0 } else { needle.len() }];
        let mut border = 0;
        for len in 2..borders.len() {
            border = loop {
                if relation.same(&needle[len - 1], &needle[border]) {
                    break border + 1;
                } else if border == 0 {
                    break 0;
                }
                border = borders[border];
            };
            borders[len] = border;
        }
        Self(borders)
    }

    /// Follows the `held` symbols of earlier chunks into this one, until they become a match, the
    /// chunk ends, or the partial match lies wholly inside it.
    pub(crate) fn enter<T, E: Equivalence<T>>(
        &self,
        query: Query<'_, '_, T, E>,
        held: usize,
    ) -> Partial {
        let mut partial = Partial { end: 0, held };
        while partial.end < partial.held.min(query.haystack.len())
            && partial.held < query.needle.len()
        {
            partial = self.extend(query, partial);
        }
        partial
    }

    /// The length of the longest tail of the chunk, from index `from` on, that is a proper prefix
    /// of the needle.
    pub(crate) fn leave<T, E: Equivalence<T>>(
        &self,
        query: Query<'_, '_, T, E>,
        from: usize,
    ) -> usize {
        let len = query.haystack.len();
        let longest = (len - from).min(query.needle.len().saturating_sub(1));
        let mut partial = Partial { end: len - longest, held: 0 };
        let prefix = Query { needle: &query.needle[..longest.min(SCANNED_PREFIX)], ..query };
        while partial.end < len {
            if partial.held == 0 && len - partial.end > SCANNED_PREFIX && size_of::<T>() > 0 {
                let candidate = scan::glance::<Forward, T, E>(prefix, partial.end, None);
                partial.end = candidate.unwrap_or(len - SCANNED_PREFIX + 1);
            }
            partial = self.extend(query, partial);
        }
        partial.held
    }

    /// Grows `partial` as far as it matches, and on a mismatch falls back to its border.
    #[inline(always)]
    fn extend<T, E: Equivalence<T>>(
        &self,
        query: Query<'_, '_, T, E>,
        partial: Partial,
    ) -> Partial {
        let Query { haystack: chunk, needle, relation } = query;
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
            if run > 0 {
                return Partial { end: end + run, held: border + (run - 1) % period + 1 };
            }
        }
        Partial { end, held: border }
    }
}

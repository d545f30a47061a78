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

/// A chunk's tail is scanned for the longest of these prefixes of the needle that still fits. With
/// 4 alone, indentation in source code halved the speed of needles of 1,000.
const SCANNED_PREFIXES: [usize; 2] = [32, 4];

/// A partial match: the `held` symbols before index `end` of a chunk are a prefix of the needle.
#[derive(Clone, Copy)]
pub(crate) struct Partial {
    pub(crate) end: usize,
    pub(crate) held: usize,
}

/// For each proper prefix of a needle, by its length: the longest border that the needle continues
/// with another symbol than it does the prefix, or 0. Other borders would fail as the prefix did.
#[derive(Clone, Debug)]
pub(crate) struct Borders(Vec<usize>);

impl Borders {
    pub(crate) fn new<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        // Zero-sized symbols never differ, so their table would not be read.
        let mut borders = vec![0; if size_of::<T>() == 0 { 0 } else { needle.len() }];
        let mut border = 0;
        for len in 1..borders.len() {
            let continues = |border: usize| relation.same(&needle[len], &needle[border]);
            if continues(border) {
                borders[len] = borders[border];
                border += 1;
            } else {
                borders[len] = border;
                let mut shorter = core::iter::successors(Some(border), |&border| {
                    (border > 0).then(|| borders[border])
                });
                border = shorter.find(|&border| continues(border)).map_or(0, |border| border + 1);
            }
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
        let longest = len.saturating_sub(from).min(query.needle.len().saturating_sub(1));
        let mut partial = Partial { end: len - longest, held: 0 };
        while partial.end < len {
            let prefix = SCANNED_PREFIXES.into_iter().find(|&prefix| prefix <= len - partial.end);
            if let (Some(prefix), 0, 1..) = (prefix, partial.held, size_of::<T>()) {
                let start = Query { needle: &query.needle[..prefix], ..query };
                let Some(candidate) = scan::glance::<Forward, T, E>(start, partial.end, None)
                else {
                    partial.end = len - prefix + 1;
                    continue;
                };
                partial.end = candidate;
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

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
        while partial.end < len {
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
        let (text, needle) = (&query.haystack[partial.end..], &query.needle[partial.held..]);
        let room = text.len().min(needle.len());
        let agreed = agreement::<Forward, T, E>(query.relation, &text[..room], &needle[..room]);
        let (end, held) = (partial.end + agreed, partial.held + agreed);
        if agreed == room {
            Partial { end, held }
        } else if held == 0 {
            Partial { end: end + 1, held }
        } else {
            Partial { end, held: self.0[held] }
        }
    }
}

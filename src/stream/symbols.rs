//! The iterator over the matches among symbols that come one at a time.

use core::borrow::Borrow;
use core::fmt;
use core::iter::{Fuse, FusedIterator};

use super::chunk::Progress;
use crate::engine::Prepared;
use crate::symbol::{Equivalence, Exact};

/// The starts of the matches that end among an iterator's symbols. Made by
/// [`StreamFinder::push_iter`](super::StreamFinder::push_iter).
#[must_use = "iterators are lazy, so this pushes nothing unless consumed"]
pub struct IterMatches<'s, I, T, E = Exact> {
    pub(super) symbols: Fuse<I>,
    pub(super) prepared: &'s Prepared<'s, T, E>,
    pub(super) progress: &'s mut Progress,
}

impl<I: Iterator<Item: Borrow<T>>, T, E: Equivalence<T>> Iterator for IterMatches<'_, I, T, E> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let (query, progress) = (self.prepared.query(&[]), &mut *self.progress);
        let len = query.needle.len();
        if len == 0 && !core::mem::replace(&mut progress.started, true) {
            return Some(0);
        }
        loop {
            let symbol = self.symbols.next()?;
            progress.position = progress.position.saturating_add(1);
            if len > 0 {
                let equals = query.relation.same_as(symbol.borrow());
                progress.pending = progress.borders.step(query.needle, progress.pending, equals);
            }
            if progress.pending == len {
                progress.pending = 0;
                return Some(progress.position - len as u64);
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let most = self.symbols.size_hint().1;
        (0, most.and_then(|most| (most / self.prepared.needle().len().max(1)).checked_add(1)))
    }
}

impl<I: Iterator<Item: Borrow<T>>, T, E: Equivalence<T>> FusedIterator
    for IterMatches<'_, I, T, E>
{
}

impl<I, T: fmt::Debug, E: fmt::Debug> fmt::Debug for IterMatches<'_, I, T, E> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut output = self.prepared.query(&[]).describe("IterMatches", formatter);
        output.field("position", &self.progress.position).finish()
    }
}

//! The iterator over the matches among symbols that come one at a time.
//!
//! There is no slice to scan, so each symbol takes one [step](super::borders::Borders::step) through
//! the needle's borders. The partial match is the same `pending` that chunks use, which is why
//! `push` and `push_iter` can be mixed.

use core::borrow::Borrow;
use core::fmt;
use core::iter::{Fuse, FusedIterator};

use super::progress::Progress;
use crate::engine::Prepared;
use crate::query::Query;
use crate::symbol::{Equivalence, Exact};

/// The starts of the matches that end among an iterator's symbols. Made by
/// [`StreamFinder::push_iter`](super::StreamFinder::push_iter).
#[must_use = "iterators are lazy, so this pushes nothing unless consumed"]
pub struct IterMatches<'s, I, T, E = Exact> {
    /// The symbols that have not been pushed yet.
    pub(super) symbols: Fuse<I>,
    /// The stream's needle.
    pub(super) prepared: &'s Prepared<'s, T, E>,
    /// The stream's state.
    pub(super) progress: &'s mut Progress,
}

impl<I: Iterator<Item: Borrow<T>>, T, E: Equivalence<T>> Iterator for IterMatches<'_, I, T, E> {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        let Query { needle, relation, .. } = self.prepared.query(&[]);
        let progress: &mut Progress = self.progress;
        // The empty needle matches once before any symbol, and then after each symbol in the loop.
        if needle.is_empty() && !core::mem::replace(&mut progress.has_reported_zero, true) {
            return Some(0);
        }
        // The partial match moves into a local. If the caller's code panics, a symbol is lost, and the partial
        // match must be lost with it.
        let mut pending = core::mem::take(&mut progress.pending);
        for symbol in &mut self.symbols {
            progress.position = progress.position.saturating_add(1);
            if !needle.is_empty() {
                pending = progress.borders.step(needle, relation, pending, symbol.borrow());
            }
            if pending == needle.len() {
                // Matches do not overlap, so the next one starts from nothing.
                return Some(progress.position - needle.len() as u64);
            }
        }
        progress.pending = pending;
        None
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let (_, max_symbols): (usize, Option<usize>) = self.symbols.size_hint();
        let symbols_per_match: usize = self.prepared.needle().len().max(1);
        // One more match may complete the pending symbols, or be the empty needle's match at 0.
        (0, max_symbols.and_then(|symbols: usize| (symbols / symbols_per_match).checked_add(1)))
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

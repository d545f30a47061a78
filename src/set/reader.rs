//! How a [`FinderSet`] is prepared, and how it reads a slice.

use alloc::vec::Vec;
use core::ops::Range;

use super::FinderSet;
use super::filter::{Candidates, Filter, Lookahead, first_symbols};
use super::kind::{MatchKind, Rule};
use super::trie::{ByteNeedles, Path, SymbolNeedles, Trie};
use super::walk::Reader;
use crate::engine::Needle;
use crate::query::{self, agreement};
use crate::symbol::{Equivalence, Forward, Kind};

/// All that is worked out from the needles.
pub(super) struct Index {
    pub(super) trie: Trie,
    /// `None` unless the symbols are primitives.
    filter: Option<Filter>,
}

/// `symbols`, if they are primitives of one byte.
#[inline(always)] // An optimized build folds it away.
fn as_bytes<T, E: Equivalence<T>>(symbols: &[T]) -> Option<&[u8]> {
    if const { size_of::<T>() == 1 } { query::bytes::<T, E>(symbols) } else { None }
}

impl Index {
    pub(super) fn new<T, E: Equivalence<T>>(needles: &[Needle<'_, [T]>], relation: &E) -> Self {
        let folds = E::KIND == Kind::AsciiCase;
        let bytes = needles.iter().filter_map(|needle| query::bytes::<T, E>(needle.symbols()));
        // The constant test keeps the trie for bytes from being compiled for wider symbols.
        let trie = if const { size_of::<T>() == 1 } && as_bytes::<T, E>(&[]).is_some() {
            Trie::of_bytes(bytes.clone(), folds)
        } else {
            Trie::of_symbols(&SymbolNeedles(needles, relation))
        };
        let filter = query::bytes::<T, E>(&[]).map(|_| {
            let mut heads: Vec<&[u8]> = Vec::with_capacity(needles.len());
            heads.extend(bytes.filter(|needle| !needle.is_empty()));
            Filter::new(&mut heads, size_of::<T>(), folds)
        });
        Self { trie, filter }
    }
}

impl<T, E: Equivalence<T>> FinderSet<'_, T, E> {
    pub(super) fn rule_for(&self, kind: MatchKind) -> Rule {
        match as_bytes::<T, E>(&[]) {
            Some(_) => self.rule.changed(kind, self.trie(), || ByteNeedles::of(self.trie())),
            None => self
                .rule
                .changed(kind, self.trie(), || SymbolNeedles(&self.needles, &self.relation)),
        }
    }
}

/// Its methods are `#[inline(always)]`, as together they are the inner loop of a walk.
impl<T, E: Equivalence<T>> Reader for FinderSet<'_, T, E> {
    type Text = [T];
    type Ruler = ();

    #[inline(always)]
    fn trie(&self) -> &Trie {
        &self.index.trie
    }

    #[inline(always)]
    fn rule(&self) -> &Rule {
        &self.rule
    }

    #[inline(always)]
    fn candidate(
        &self,
        lookahead: &mut Lookahead,
        text: &[T],
        starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize> {
        if let Some(bytes) = query::bytes::<T, E>(text) {
            let width = size_of::<T>();
            let stop = starts.end * width;
            let sift = {
                #[inline(always)]
                |from: usize, matched: usize| match &self.index.filter {
                    Some(filter) => filter.sift(
                        &bytes[from..],
                        stop - from,
                        matched.wrapping_mul(width),
                        is_open,
                    ),
                    None => Candidates::ALL,
                }
            };
            return Some(lookahead.next(starts.start * width, stop, sift)? / width);
        } else if size_of::<T>() == 0 || E::has_values() {
            return starts.into_iter().next();
        }
        let firsts =
            || self.trie().first_needles().map(|needle| &self.needles[needle].symbols()[0]);
        lookahead.next(starts.start, starts.end, |from, _| {
            first_symbols(&text[from..], firsts(), &self.relation)
        })
    }

    #[inline(always)]
    fn follow(&self, text: &[T], from: Path) -> Path {
        match as_bytes::<T, E>(text) {
            Some(text) if const { matches!(E::KIND, Kind::AsciiCase) } => {
                self.trie().follow_bytes::<true>(text, from)
            }
            Some(text) => self.trie().follow_bytes::<false>(text, from),
            None => self.trie().follow_symbols((&self.needles, &self.relation), text, from),
        }
    }

    #[inline]
    fn repeats(&self, text: &[T], start: usize, period: usize) -> usize {
        agreement::<Forward, T, E>(&self.relation, &text[start - period..], &text[start..])
    }
}

//! What a [`FinderSet`] works out from its needles, and how a cursor reads a slice with that.

use alloc::vec::Vec;
use core::ops::Range;

use super::FinderSet;
use crate::prefilter::{Candidates, Encoding, Prefilter};
use crate::query::{self, Needle, agreement};
use crate::set::matches::MatchKind;
use crate::set::reader::Reader;
use crate::set::rule::Rule;
use crate::set::trie::{ByteNeedles, Path, SymbolNeedles, Trie};
use crate::symbol::{Equivalence, Forward, Kind};

/// All that is worked out from the needles.
pub(super) struct Index {
    trie: Trie,
    /// `None` unless the symbols are primitives, and some needle has any.
    prefilter: Option<Prefilter>,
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
        let prefilter = query::bytes::<T, E>(&[]).and_then(|_| {
            let mut prefixes: Vec<&[u8]> = Vec::with_capacity(needles.len());
            prefixes.extend(bytes.filter(|needle| !needle.is_empty()));
            Prefilter::new(
                &mut prefixes,
                Encoding { width: size_of::<T>(), folds },
                trie.cost_of_failure(),
            )
        });
        Self { trie, prefilter }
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

/// These methods are `#[inline(always)]`, as together they are the inner loop of a cursor.
impl<T, E: Equivalence<T>> Reader for FinderSet<'_, T, E> {
    type Text = [T];
    type OffsetMap = ();

    const FOLDS_BYTES: bool = matches!(E::KIND, Kind::AsciiCase);

    #[inline(always)]
    fn trie(&self) -> &Trie {
        &self.index.trie
    }

    #[inline(always)]
    fn rule(&self) -> &Rule {
        &self.rule
    }

    #[inline(always)]
    fn candidate<const IS_SHORT: bool>(
        &self,
        candidates: &mut Candidates,
        text: &[T],
        starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize> {
        if let Some(bytes) = query::bytes::<T, E>(text) {
            return candidates.next::<T, IS_SHORT>(
                self.index.prefilter.as_ref()?,
                bytes,
                starts,
                is_open,
            );
        } else if size_of::<T>() == 0 || E::has_values() {
            return starts.into_iter().next();
        }
        let firsts =
            || self.trie().first_needles().map(|needle| &self.needles[needle].symbols()[0]);
        candidates.next_by_first_symbol(firsts, &self.relation, text, starts)
    }

    #[inline(always)]
    fn bytes<'t>(&self, text: &'t [T]) -> Option<&'t [u8]> {
        as_bytes::<T, E>(text)
    }

    #[inline(always)]
    fn follow(&self, text: &[T], from: Path) -> Path {
        match as_bytes::<T, E>(text) {
            Some(text) if const { Self::FOLDS_BYTES } => {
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

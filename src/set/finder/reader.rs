//! Lets a cursor read a slice through a [`FinderSet`].
//!
//! Each method chooses its way by the symbol type and the relation, so an optimized build keeps
//! only one branch. All but `run_len` are `#[inline(always)]`, because together they are the inner
//! loop of a cursor.

use core::ops::Range;

use super::FinderSet;
use super::index::as_bytes;
use crate::finder::{Input, Slices};
use crate::set::prefilter::{Candidates, Prefilter};
use crate::set::reader::Reader;
use crate::set::rule::Rule;
use crate::set::trie::{FOLD_ASCII, KEEP_CASE, Path, Trie};
use crate::symbol::{self, Equivalence, Forward, Kind, agreement};

impl<T, E: Equivalence<T>> Reader for FinderSet<'_, T, E> {
    type Text = [T];
    type OffsetMap = ();

    const WIDTH: usize = size_of::<T>();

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
        candidates: &mut Candidates,
        text: &[T],
        mut starts: Range<usize>,
        is_open: bool,
    ) -> Option<usize> {
        if let Some(bytes) = symbol::bytes::<T, E>(text) {
            // Primitives have no prefilter only if all the needles are empty.
            let prefilter = self.index.prefilter.as_ref()?;
            return candidates.next::<T>(prefilter, bytes, starts, is_open);
        }
        if size_of::<T>() == 0 || E::has_values() {
            // Every start is a candidate. Zero-sized symbols are all equal, and with a primitive
            // key the trie needs only one lookup to reject a start.
            return starts.next();
        }
        // The symbols have only `==`, so a candidate is a start with the first symbol of a needle.
        let first_symbols =
            || self.trie().first_needles().map(|needle| &self.needles[needle].symbols()[0]);
        candidates.next_by_first_symbol(first_symbols, &self.relation, text, starts)
    }

    #[inline(always)]
    fn prefilter_of_bytes<'a>(&'a self, text: &'a [T]) -> Option<(&'a Prefilter, &'a [u8])> {
        let (bytes, prefilter) = (symbol::bytes::<T, E>(text)?, self.index.prefilter.as_ref()?);
        (!prefilter.projects::<T>()).then_some((prefilter, bytes))
    }

    #[inline(always)]
    fn one_needle<'a>(&'a self, text: &'a [T], from: usize) -> Option<(usize, impl Input<'a>)> {
        let one = self.index.one_needle.as_ref()?;
        let (haystack, needle) = (&text[from..], self.needles[one.needle].symbols());
        let input = Slices { haystack, needle, relation: &self.relation, plan: Some(&one.plan) };
        Some((one.needle, input))
    }

    #[inline(always)]
    fn bytes<'t>(&self, text: &'t [T]) -> Option<&'t [u8]> {
        as_bytes::<T, E>(text)
    }

    #[inline(always)]
    fn by_case<O>(&self, if_folded: impl FnOnce() -> O, if_kept: impl FnOnce() -> O) -> O {
        if const { matches!(E::KIND, Kind::AsciiCase) } { if_folded() } else { if_kept() }
    }

    #[inline(always)]
    fn follow(&self, text: &[T], from: Path) -> Path {
        match as_bytes::<T, E>(text) {
            Some(bytes) if const { matches!(E::KIND, Kind::AsciiCase) } => {
                self.trie().follow_bytes::<FOLD_ASCII>(bytes, from)
            }
            Some(bytes) => self.trie().follow_bytes::<KEEP_CASE>(bytes, from),
            None => self.trie().follow_symbols(&self.needles, &self.relation, text, from),
        }
    }

    #[inline]
    fn run_len(&self, text: &[T], start: usize, period: usize) -> usize {
        agreement::<Forward, T, E>(&self.relation, &text[start - period..], &text[start..])
    }
}

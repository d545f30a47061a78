//! The tables that a [`FinderSet`](crate::FinderSet) builds from its needles.
//!
//! Which tables a set gets depends on its symbols and on how it compares them:
//!
//! | symbols | trie | prefilter |
//! | --- | --- | --- |
//! | primitives of one byte, compared exactly or in any ASCII case | of bytes | yes |
//! | wider primitives, compared in those ways | of symbols | yes |
//! | all others | of symbols | no |

use alloc::vec::Vec;

use crate::finder::Needle;
use crate::set::cursor::OneNeedle;
use crate::set::matches::MatchKind;
use crate::set::prefilter::{Encoding, Prefilter};
use crate::set::rule::Rule;
use crate::set::trie::{ByteNeedles, SymbolNeedles, Trie};
use crate::symbol::{self, Equivalence, Kind};

/// The tables of a set, which its clones share. They do not borrow the needles.
pub(super) struct Index {
    /// The trie, which verifies candidates.
    pub(super) trie: Trie,
    /// The prefilter, which proposes candidates. A set of primitives lacks it only if all the
    /// needles are empty, so that nothing can match.
    pub(super) prefilter: Option<Prefilter>,
    pub(super) one_needle: Option<OneNeedle>,
}

impl Index {
    /// Builds the tables for `needles`, whose symbols are compared by `relation`.
    pub(super) fn new<T, E: Equivalence<T>>(needles: &[Needle<'_, [T]>], relation: &E) -> Self {
        let folds = E::KIND == Kind::AsciiCase;
        // The iterator has the bytes of every needle. It is empty unless the symbols are
        // primitives.
        let needle_bytes =
            needles.iter().filter_map(|needle| symbol::bytes::<T, E>(needle.symbols()));

        // The constant test keeps the trie of bytes from being compiled for wider symbols.
        let trie = if const { size_of::<T>() == 1 } && has_byte_trie::<T, E>() {
            Trie::of_bytes(needle_bytes.clone(), folds)
        } else {
            Trie::of_symbols(&SymbolNeedles { needles, relation })
        };

        let are_primitives = symbol::bytes::<T, E>(&[]).is_some();
        let prefilter = if are_primitives {
            let mut prefixes = Vec::with_capacity(needles.len());
            prefixes.extend(needle_bytes.filter(|needle| !needle.is_empty()));
            let encoding = Encoding { width: size_of::<T>(), folds };
            Prefilter::new(prefixes, encoding, trie.failure_cost())
        } else {
            None
        };
        let one_needle = OneNeedle::of(needles.iter().map(Needle::symbols), relation);
        Self { trie, prefilter, one_needle }
    }

    /// Returns the rule for `kind`. The caller must pass the needles and the relation that this
    /// index was built from.
    pub(super) fn rule_for<T, E: Equivalence<T>>(
        &self,
        kind: MatchKind,
        needles: &[Needle<'_, [T]>],
        relation: &E,
    ) -> Rule {
        if has_byte_trie::<T, E>() {
            Rule::new(kind, &self.trie, None, || ByteNeedles::of(&self.trie))
        } else {
            Rule::new(kind, &self.trie, None, || SymbolNeedles { needles, relation })
        }
    }
}

/// Returns `symbols` as bytes, if a set of such symbols has a trie of bytes.
#[inline(always)] // An optimized build reduces it to one of its two branches.
pub(super) fn as_bytes<T, E: Equivalence<T>>(symbols: &[T]) -> Option<&[u8]> {
    if const { size_of::<T>() == 1 } { symbol::bytes::<T, E>(symbols) } else { None }
}

/// Returns whether a set of `T` that is compared by `E` has a trie of bytes.
#[inline(always)] // An optimized build reduces it to a constant.
fn has_byte_trie<T, E: Equivalence<T>>() -> bool {
    as_bytes::<T, E>(&[]).is_some()
}

//! The trait through which the crate compares symbols.
//!
//! [`Relation`] is the supertrait of the public [`Equivalence`](super::Equivalence). It is `pub`, as the
//! supertrait of a public trait must be, but the crate does not export it. So users can neither name it
//! nor implement it, and it can change freely.

use super::cost::Cost;

/// What the crate knows about a relation, which decides the optimizations that a search may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The relation is `==`, so primitives can be compared as bytes.
    Exact,
    /// The relation is `==`, except that it ignores the case of ASCII letters. Kernels can do that too.
    AsciiCase,
    /// The relation is `==` on keys that the caller's function computes.
    Key,
    /// The relation is the caller's function. A search for one needle promises a bound on the number of
    /// calls, and so may not make extra calls to save time.
    Opaque,
}

/// A test of whether two symbols count as the same.
///
/// The test may run the caller's code, which need not be lawful. The crate must not panic, whatever the
/// answers are.
pub trait Relation<T> {
    /// What the crate knows about this relation.
    const KIND: Kind;

    /// How expensive one call of [`same`](Self::same) is likely to be.
    const COST: Cost = Cost::of::<T>();

    /// Returns whether `a` and `b` count as the same symbol.
    fn same(&self, a: &T, b: &T) -> bool;

    /// Returns a function that tests whether a symbol is the same as `symbol`.
    ///
    /// Use this to compare many symbols with one. A relation with keys then computes that symbol's key
    /// only once.
    #[inline]
    fn same_as(&self, symbol: &T) -> impl Fn(&T) -> bool {
        move |other: &T| self.same(other, symbol)
    }

    /// Returns whether each symbol has a [`value`](Self::value), by which a set can hash and sort it.
    #[inline]
    fn has_values() -> bool {
        false
    }

    /// Returns a number that two symbols share if, and only if, they are the same. Returns 0 for every
    /// symbol if [`has_values`](Self::has_values) is false.
    #[inline]
    fn value(&self, _: &T) -> u128 {
        0
    }
}

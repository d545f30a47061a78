//! How symbols compare: the relations that a finder or a set can have, and what the crate knows
//! about each.
//!
//! The public trait [`Equivalence`] has no methods. They are in its supertrait [`Relation`], which
//! is `pub`, as the supertrait of a public trait must be. But the crate does not export it, so
//! users can neither name it nor implement it, and it can change freely.
//!
//! | relation | symbols are the same if | kernels can search primitives |
//! | --- | --- | --- |
//! | [`Exact`] | `==` says so | yes |
//! | [`IgnoreAsciiCase`] | they differ at most in the case of an ASCII letter | yes |
//! | [`ByKey`] | their keys are equal | no |
//! | [`By`] | the caller's function says so | no |

use core::fmt;

use super::cost::Cost;
use super::hash::value_of;
use crate::vector;

/// What the crate knows about a relation, which decides the optimizations that a search may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The relation is `==`, so primitives can be compared as bytes.
    Exact,
    /// The relation is `==`, except that it ignores the case of ASCII letters. Kernels can do that
    /// too.
    AsciiCase,
    /// The relation is `==` on keys that the caller's function computes.
    Key,
    /// The relation is the caller's function. A search for one needle promises a bound on the
    /// number of calls, and so may not make extra calls to save time.
    Opaque,
}

/// A test of whether two symbols count as the same.
///
/// The test may run the caller's code, which need not be lawful. The crate must not panic, whatever
/// the answers are.
pub trait Relation<T> {
    /// What the crate knows about this relation.
    const KIND: Kind;

    /// How expensive one call of [`same`](Self::same) is likely to be.
    const COST: Cost = Cost::of::<T>();

    /// Returns whether `a` and `b` count as the same symbol.
    fn same(&self, a: &T, b: &T) -> bool;

    /// Returns a function that tests whether a symbol is the same as `symbol`.
    ///
    /// Use this to compare many symbols with one. A relation with keys then computes that symbol's
    /// key only once.
    #[inline]
    fn same_as(&self, symbol: &T) -> impl Fn(&T) -> bool {
        move |other| self.same(other, symbol)
    }

    /// Returns whether each symbol has a [`value`](Self::value), by which a set can hash and sort
    /// it.
    #[inline]
    fn has_values() -> bool {
        false
    }

    /// Returns a number that two symbols share if, and only if, they are the same. Returns 0 for
    /// every symbol if [`has_values`](Self::has_values) is false.
    #[inline]
    fn value(&self, _: &T) -> u128 {
        0
    }
}

/// A way to compare symbols of type `T`. This is the bound on the `E` of a
/// [`Finder`](crate::Finder).
///
/// Use it to write code that accepts every kind of finder. The trait is sealed.
pub trait Equivalence<T>: Relation<T> {}

impl<T, E: Relation<T>> Equivalence<T> for E {}

/// Compares symbols with `==`. This is the `E` of [`Finder::new`](crate::Finder::new).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Exact;

impl<T: PartialEq> Relation<T> for Exact {
    const KIND: Kind = Kind::Exact;

    #[inline]
    fn same(&self, a: &T, b: &T) -> bool {
        a == b
    }

    #[inline]
    fn has_values() -> bool {
        vector::bytes::<T>(&[]).is_some()
    }

    #[inline]
    fn value(&self, symbol: &T) -> u128 {
        value_of(symbol)
    }
}

/// Compares symbols with a function. This is the `E` of [`Finder::by`](crate::Finder::by).
///
/// # Examples
///
/// With a function pointer as `F`, the finder's type can be written out:
///
/// ```
/// use eqfind::{By, Finder};
///
/// struct Matcher {
///     finder: Finder<'static, i32, By<fn(&i32, &i32) -> bool>>,
/// }
/// let matcher = Matcher { finder: Finder::by(&[1, 2], |a, b| a.abs() == b.abs()) };
/// assert_eq!(matcher.finder.find(&[0, -1, 2]), Some(1));
/// ```
#[derive(Clone, Copy)]
pub struct By<F>(
    /// The caller's function, which tells whether two symbols are the same.
    pub(crate) F,
);

impl<T, F: Fn(&T, &T) -> bool> Relation<T> for By<F> {
    const KIND: Kind = Kind::Opaque;
    const COST: Cost = Cost::High;

    #[inline]
    fn same(&self, a: &T, b: &T) -> bool {
        let Self(same) = self;
        same(a, b)
    }
}

impl<F> fmt::Debug for By<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("By").finish_non_exhaustive()
    }
}

/// Compares the keys of symbols. This is the `E` of [`Finder::by_key`](crate::Finder::by_key).
///
/// As with [`By`], a function pointer makes the type nameable: `ByKey<fn(&f64) -> u64>`.
#[derive(Clone, Copy)]
pub struct ByKey<F>(
    /// The caller's function, which returns the key of a symbol.
    pub(crate) F,
);

impl<T, K: Eq, F: Fn(&T) -> K> Relation<T> for ByKey<F> {
    const KIND: Kind = Kind::Key;
    // The cost is never flat. The function may do anything, so a scan should seldom compute the key
    // of the same symbol twice.
    const COST: Cost = match Cost::of::<K>() {
        Cost::High | Cost::Tagged => Cost::High,
        _ => Cost::Branching,
    };

    #[inline]
    fn same(&self, a: &T, b: &T) -> bool {
        let Self(key_of) = self;
        key_of(a) == key_of(b)
    }

    #[inline]
    fn same_as(&self, symbol: &T) -> impl Fn(&T) -> bool {
        let Self(key_of) = self;
        let key = key_of(symbol);
        move |other| key_of(other) == key
    }

    #[inline]
    fn has_values() -> bool {
        vector::bytes::<K>(&[]).is_some()
    }

    #[inline]
    fn value(&self, symbol: &T) -> u128 {
        let Self(key_of) = self;
        if Self::has_values() { value_of(&key_of(symbol)) } else { 0 }
    }
}

impl<F> fmt::Debug for ByKey<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("ByKey").finish_non_exhaustive()
    }
}

/// The bit by which an ASCII letter differs from its other case. It is set in lower case.
///
/// Other pairs of symbols differ in that bit too, so a relation may ignore the bit only in a
/// letter:
///
/// ```text
/// A   0100 0001        @   0100 0000
/// a   0110 0001        `   0110 0000
///     the same             not the same
/// ```
pub(crate) const CASE_BIT: u8 = 0x20;

/// Returns [`CASE_BIT`] for an ASCII letter, and 0 for any other symbol.
#[inline]
pub(crate) fn case_bit(symbol: impl TryInto<u8>) -> u8 {
    if symbol.try_into().is_ok_and(|byte| byte.is_ascii_alphabetic()) { CASE_BIT } else { 0 }
}

/// Treats A-Z as equal to a-z, and compares all other symbols exactly. This is the `E` of
/// [`Finder::ignore_ascii_case`](crate::Finder::ignore_ascii_case).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct IgnoreAsciiCase;

/// The symbol types that [`IgnoreAsciiCase`] applies to: `u8`, `u16` and `char`. The trait is
/// sealed.
pub trait TextUnit: Code {}

/// A symbol that converts to its character code. The crate does not export this trait, which seals
/// [`TextUnit`].
pub trait Code: Copy + Into<u32> {}

impl Code for u8 {}
impl Code for u16 {}
impl Code for char {}
impl TextUnit for u8 {}
impl TextUnit for u16 {}
impl TextUnit for char {}

impl<T: TextUnit> Relation<T> for IgnoreAsciiCase {
    const KIND: Kind = Kind::AsciiCase;
    const COST: Cost = Cost::Flat;

    #[inline]
    fn same(&self, &a: &T, &b: &T) -> bool {
        let a = a.into();
        let b = b.into();
        // Testing `b` alone is enough: a symbol that differs from a letter only in case is a letter
        // too.
        let significant_bits = !u32::from(case_bit(b));
        (a ^ b) & significant_bits == 0
    }

    #[inline]
    fn has_values() -> bool {
        true
    }

    /// Returns the symbol's code, with a letter in lower case.
    #[inline]
    fn value(&self, &symbol: &T) -> u128 {
        let code = symbol.into();
        (code | u32::from(case_bit(code))).into()
    }
}

/// Returns the bytes of `symbols` if kernels can search them with the relation `E`, and otherwise
/// `None`.
///
/// The symbols must be primitives, and the relation must be one that kernels implement.
#[inline(always)]
pub(crate) fn bytes<T, E: Equivalence<T>>(symbols: &[T]) -> Option<&[u8]> {
    // The test is a constant, so that no kernel is compiled for a type that cannot use it.
    if const { may_be_primitive::<T, E>() } { vector::bytes(symbols) } else { None }
}

/// Returns `false` if the relation or the layout of `T` shows that [`bytes()`] always returns
/// `None`.
///
/// The exact test compares type ids, which a constant cannot do. This weaker test works in
/// `if const`, which keeps the compiler from instantiating the kernels behind it.
pub(crate) const fn may_be_primitive<T, E: Equivalence<T>>() -> bool {
    matches!(E::KIND, Kind::Exact | Kind::AsciiCase)
        && matches!(size_of::<T>(), 1 | 2 | 4 | 8 | 16)
        && !core::mem::needs_drop::<T>()
}

/// Returns whether a match that a kernel finds in the bytes is sure to be a match of the symbols.
///
/// That is not so for wide symbols when case is ignored. Kernels ignore case byte by byte, and so
/// also equate symbols that are not ASCII letters, such as the `u16`s `0x0141` and `0x0161`.
#[inline(always)]
pub(crate) const fn byte_match_is_exact<T, E: Equivalence<T>>() -> bool {
    size_of::<T>() == 1 || matches!(E::KIND, Kind::Exact)
}

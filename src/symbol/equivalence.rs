//! The public trait for relations, and the relations that are built on `==` or on a caller's function.
//!
//! Each type here implements [`Relation`], and gets [`Equivalence`] from a blanket implementation.

use core::fmt;

use super::cost::Cost;
use super::hash::value_of;
use super::relation::{Kind, Relation};
use crate::vector;

/// A way to compare symbols of type `T`. This is the bound on the `E` of a [`Finder`](crate::Finder).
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
    // The cost is never flat. The function may do anything, so a scan should seldom compute the key of
    // the same symbol twice.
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
        let key: K = key_of(symbol);
        move |other: &T| key_of(other) == key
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

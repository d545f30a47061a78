//! How symbols compare.

use core::fmt;

use super::Cost;
use super::hash::value_of;
use crate::vector;
use sealed::{Code, Kind, Relation};

/// A way to compare symbols of type `T`: the `E` of a [`Finder`](crate::Finder).
///
/// Name it as a bound to write code for every kind of finder. It is sealed.
pub trait Equivalence<T>: Relation<T> {}

impl<T, E: Relation<T>> Equivalence<T> for E {}

pub(crate) mod sealed {
    use super::Cost;

    /// What the library knows of a relation, and so which shortcuts it may take.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Kind {
        /// It is `==`.
        Exact,
        /// It is `==` but for the case of ASCII letters.
        AsciiCase,
        /// It is `==` on the caller's keys.
        Key,
        /// It is the caller's, and each call counts.
        Opaque,
    }

    pub trait Relation<T> {
        const KIND: Kind;
        const COST: Cost = Cost::of::<T>();

        fn same(&self, a: &T, b: &T) -> bool;

        /// A test for being the same as `symbol`, to be made of many others.
        #[inline]
        fn same_as(&self, symbol: &T) -> impl Fn(&T) -> bool {
            move |other: &T| self.same(other, symbol)
        }

        /// Whether each symbol has a [`value`](Self::value), by which a set can hash and sort it.
        #[inline]
        fn has_values() -> bool {
            false
        }

        /// A number that two symbols share exactly if they are the same, or 0 if they have no values.
        #[inline]
        fn value(&self, _: &T) -> u128 {
            0
        }
    }

    pub trait Code: Copy + Into<u32> {}
}

/// Compares symbols with `==`: the `E` of [`Finder::new`](crate::Finder::new).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Exact;

impl<T: Eq> Relation<T> for Exact {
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

/// Compares symbols with a function: the `E` of [`Finder::by`](crate::Finder::by).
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
pub struct By<F>(pub(crate) F);

impl<T, F: Fn(&T, &T) -> bool> Relation<T> for By<F> {
    const KIND: Kind = Kind::Opaque;
    const COST: Cost = Cost::High;

    #[inline]
    fn same(&self, a: &T, b: &T) -> bool {
        self.0(a, b)
    }
}

impl<F> fmt::Debug for By<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("By").finish_non_exhaustive()
    }
}

/// Compares the keys of symbols: the `E` of [`Finder::by_key`](crate::Finder::by_key).
///
/// As with [`By`], a function pointer makes the type nameable: `ByKey<fn(&f64) -> u64>`.
#[derive(Clone, Copy)]
pub struct ByKey<F>(pub(crate) F);

impl<T, K: Eq, F: Fn(&T) -> K> Relation<T> for ByKey<F> {
    const KIND: Kind = Kind::Key;
    // Never flat: the function may do anything, so a scan should take few keys of each symbol.
    const COST: Cost = match Cost::of::<K>() {
        Cost::High | Cost::Tagged => Cost::High,
        _ => Cost::Branching,
    };

    #[inline]
    fn same(&self, a: &T, b: &T) -> bool {
        self.0(a) == self.0(b)
    }

    #[inline]
    fn same_as(&self, symbol: &T) -> impl Fn(&T) -> bool {
        let key = self.0(symbol);
        move |other: &T| self.0(other) == key
    }

    #[inline]
    fn has_values() -> bool {
        vector::bytes::<K>(&[]).is_some()
    }

    #[inline]
    fn value(&self, symbol: &T) -> u128 {
        if Self::has_values() { value_of(&self.0(symbol)) } else { 0 }
    }
}

impl<F> fmt::Debug for ByKey<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("ByKey").finish_non_exhaustive()
    }
}

/// Equates A-Z with a-z and nothing else: the `E` of
/// [`Finder::ignore_ascii_case`](crate::Finder::ignore_ascii_case).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct IgnoreAsciiCase;

/// The symbols that [`IgnoreAsciiCase`] applies to: `u8`, `u16` and `char`. It is sealed.
pub trait TextUnit: Code {}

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
        let (a, b): (u32, u32) = (a.into(), b.into());
        (a ^ b) & !u32::from(case_bit(b)) == 0
    }

    #[inline]
    fn has_values() -> bool {
        true
    }

    #[inline]
    fn value(&self, &symbol: &T) -> u128 {
        let code: u32 = symbol.into();
        (code | u32::from(case_bit(code))).into()
    }
}

/// The bit by which an ASCII letter differs from its other case.
pub(crate) const CASE_BIT: u8 = 0x20;

/// [`CASE_BIT`] for an ASCII letter, and 0 for any other symbol.
#[inline]
pub(crate) fn case_bit(symbol: impl TryInto<u8>) -> u8 {
    if symbol.try_into().is_ok_and(|byte: u8| byte.is_ascii_alphabetic()) { CASE_BIT } else { 0 }
}

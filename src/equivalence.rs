//! How symbols compare.

use sealed::{Kind, Relation};

/// A way to compare symbols of type `T`: the `E` of a [`Finder`](crate::Finder).
///
/// Name it as a bound to write code for every kind of finder. It is sealed.
pub trait Equivalence<T>: Relation<T> {}

impl<T, E: Relation<T>> Equivalence<T> for E {}

pub(crate) mod sealed {
    /// What the library knows of a relation, and so which shortcuts it may take.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub enum Kind {
        /// It is `==`.
        Exact,
        /// It is `==` but for the case of ASCII letters.
        AsciiCase,
        /// It is the caller's, and each call counts.
        Opaque,
    }

    pub trait Relation<T> {
        const KIND: Kind;

        fn same(&self, a: &T, b: &T) -> bool;
    }
}

/// Compares symbols with `==`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Exact;

impl<T: Eq> Relation<T> for Exact {
    const KIND: Kind = Kind::Exact;

    #[inline(always)]
    fn same(&self, a: &T, b: &T) -> bool {
        a == b
    }
}

//! What the finders of both directions have in common.

use crate::direction::Direction;
use crate::equivalence::Equivalence;
use crate::needle::Needle;
use crate::query::Query;
use crate::search::{self, Search};
use crate::two_way::Plan;

/// A needle with its relation, and the plan for reading it in one direction.
#[derive(Debug)]
pub(crate) struct Prepared<'n, T, E> {
    pub(crate) needle: Needle<'n, T>,
    pub(crate) relation: E,
    pub(crate) plan: Plan,
}

impl<'n, T, E: Equivalence<T>> Prepared<'n, T, E> {
    #[inline]
    pub(crate) fn new<D: Direction>(needle: &'n [T], relation: E) -> Self {
        let plan = Plan::new::<D, T, E>(needle, &relation);
        Self { needle: Needle::Borrowed(needle), relation, plan }
    }

    #[inline(always)]
    pub(crate) fn query<'h>(&self, haystack: &'h [T]) -> Query<'h, '_, T, E> {
        Query { haystack, needle: self.needle.symbols(), relation: &self.relation }
    }

    /// The index of the first match from `window` on.
    #[inline(always)]
    pub(crate) fn first<D: Direction>(&self, haystack: &[T], window: usize) -> Option<usize> {
        search::first::<D, T, E>(self.query(haystack), Some(&self.plan), window)
    }

    /// Starts a search of `haystack` at `window`.
    #[inline(always)]
    pub(crate) fn search<'h>(&self, haystack: &'h [T], window: usize) -> Search<'h, '_, T, E> {
        Search::new(self.query(haystack), Some(&self.plan), window)
    }
}

impl<T, E: Clone> Clone for Prepared<'_, T, E> {
    fn clone(&self) -> Self {
        Self { needle: self.needle.clone(), relation: self.relation.clone(), plan: self.plan }
    }
}

/// Gives `$finder`, a wrapper of [`Prepared`], its constructors and accessors. Their examples call
/// `$find`.
macro_rules! finder_basics {
    ($finder:ident, $direction:ty, $find:literal) => {
        impl<'n, T> $finder<'n, T> {
            /// Prepares `needle`: a slice, an array, a `Vec`, or a `str` for its bytes.
            ///
            /// Costs as much as [`factorize`](crate::factorize): O(m) time, and no allocation up to
            /// 64 symbols. The finder then holds O(1) memory beside the needle.
            ///
            /// ```
            #[doc = concat!("let finder = eqfind::", stringify!($finder), "::new(&[20_u32, 30]);")]
            #[doc = concat!("assert_eq!(finder.", $find, "(&[10, 20, 30]), Some(1));")]
            /// ```
            #[inline]
            #[must_use]
            pub fn new(needle: &'n (impl AsRef<[T]> + ?Sized)) -> Self
            where
                T: Eq,
            {
                Self(Prepared::new::<$direction>(needle.as_ref(), crate::Exact))
            }

            /// Prepares `needle` to be compared by `same`, at the cost of [`new`](Self::new).
            ///
            /// `same` should be an equivalence relation: reflexive, symmetric and transitive. If it
            /// is not, offsets are unspecified but in range. A search or a whole iteration of a
            /// slice calls it at most 2n times.
            ///
            /// ```
            #[doc = concat!("use eqfind::", stringify!($finder), ";")]
            ///
            #[doc = concat!("let finder = ", stringify!($finder), "::by(&[\"b\", \"c\"], |x: &&str, y: &&str| x.trim() == y.trim());")]
            #[doc = concat!("assert_eq!(finder.", $find, "(&[\"a\", \"  b\", \"c \"]), Some(1));")]
            /// ```
            #[must_use]
            pub fn by<F: Fn(&T, &T) -> bool>(
                needle: &'n (impl AsRef<[T]> + ?Sized),
                same: F,
            ) -> $finder<'n, T, crate::By<F>> {
                $finder(Prepared::new::<$direction>(needle.as_ref(), crate::By(same)))
            }

            /// Prepares `needle` to be compared by `key`, at the cost of [`new`](Self::new).
            ///
            /// Keys are not stored: each comparison computes two. For a key that borrows from its
            /// symbol, use [`by`](Self::by).
            ///
            /// ```
            #[doc = concat!("let finder = eqfind::", stringify!($finder), "::by_key(&[0.5, f64::NAN], |x: &f64| x.to_bits());")]
            #[doc = concat!("assert_eq!(finder.", $find, "(&[0.0, 0.5, f64::NAN]), Some(1));")]
            /// ```
            #[must_use]
            pub fn by_key<K: Eq, F: Fn(&T) -> K>(
                needle: &'n (impl AsRef<[T]> + ?Sized),
                key: F,
            ) -> $finder<'n, T, crate::ByKey<F>> {
                $finder(Prepared::new::<$direction>(needle.as_ref(), crate::ByKey(key)))
            }

            /// Prepares a needle of `u8`, `u16` or `char` in which A-Z equal a-z, at the cost of
            /// [`new`](Self::new). No other letters fold.
            ///
            /// ```
            #[doc = concat!("let finder = eqfind::", stringify!($finder), "::ignore_ascii_case(\"host:\");")]
            #[doc = concat!("assert_eq!(finder.", $find, "(b\"\\r\\nHost: a\"), Some(2));")]
            /// ```
            #[must_use]
            pub fn ignore_ascii_case(
                needle: &'n (impl AsRef<[T]> + ?Sized),
            ) -> $finder<'n, T, crate::IgnoreAsciiCase>
            where
                T: crate::TextUnit,
            {
                $finder(Prepared::new::<$direction>(needle.as_ref(), crate::IgnoreAsciiCase))
            }
        }

        impl<T, E> $finder<'_, T, E> {
            /// The needle, as it was given. O(1).
            #[inline]
            #[must_use]
            pub fn needle(&self) -> &[T] {
                self.0.needle.symbols()
            }

            /// The factorization of the needle, read in this finder's direction and compared as
            /// this finder compares. O(1).
            #[must_use]
            pub fn factorization(&self) -> crate::Factorization {
                self.0.plan.factorization
            }

            /// Copies a borrowed needle, in O(m) time and memory, so that the finder can outlive it.
            ///
            /// ```
            #[doc = concat!("let finder = eqfind::", stringify!($finder), "::new(&vec![2, 3]).into_owned();")]
            #[doc = concat!("assert_eq!(finder.", $find, "(&[1, 2, 3]), Some(1));")]
            /// ```
            #[must_use]
            pub fn into_owned(self) -> $finder<'static, T, E>
            where
                T: Clone,
            {
                let Prepared { needle, relation, plan } = self.0;
                $finder(Prepared { needle: needle.into_owned(), relation, plan })
            }
        }

        impl<T, E: Clone> Clone for $finder<'_, T, E> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }
    };
}

pub(crate) use finder_basics;

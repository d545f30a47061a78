//! What callers may rely on without naming it: auto traits, variance, and having no destructor.

use std::cell::Cell;
use std::mem::needs_drop;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::MutexGuard;

use eqfind::{By, FindIter, FindOverlappingIter, Finder, FinderRev, RFindIter, Split, SplitN};
use eqfind::{Factorization, IntoFindIter, IterMatches, StreamFinder, StreamMatches};
use eqfind::{FinderSet, Match, MatchKind, Piece, Pieces, SetMatches, SetSplit, Splitter};
use eqfind::{SetMatchesAt, TextFinder, TextMatches, TextSetMatchesAt, TextSplit};
use eqfind::{TextPiece, TextPieces, TextSet, TextSetMatches, TextSetSplit, TextSplitter};

/// Whether a type has a trait: the inherent constant wins if its bound holds.
macro_rules! has {
    ($type:ty: $bound:path) => {{
        #[allow(dead_code)]
        trait Otherwise {
            const HAS: bool = false;
        }
        struct Test<T>(T);
        impl<T> Otherwise for Test<T> {}
        #[allow(dead_code)]
        impl<T: $bound> Test<T> {
            const HAS: bool = true;
        }
        Test::<$type>::HAS
    }};
}

macro_rules! traits_of {
    ($type:ty) => {
        [
            has!($type: Send),
            has!($type: Sync),
            has!($type: Unpin),
            has!($type: UnwindSafe),
            has!($type: RefUnwindSafe),
        ]
    };
}

type OnlySync = MutexGuard<'static, u8>;

/// The traits of a type that borrows its stream mutably, and so is not `UnwindSafe`.
const AS_A_MUTABLE_REFERENCE: [bool; 5] = [true, true, true, false, true];

#[test]
fn iterators_are_as_shareable_as_a_reference_and_have_no_destructor() {
    macro_rules! check {
        ($($name:ident),*) => {$(
            assert_eq!(traits_of!($name<'static, 'static, u8>), [true; 5]);
            assert_eq!(traits_of!($name<'static, 'static, OnlySync>), traits_of!(&OnlySync));
            assert_eq!(traits_of!($name<'static, 'static, Cell<u8>>), traits_of!(&Cell<u8>));
            assert!(!needs_drop::<$name<'static, 'static, String>>());
            let _: for<'a> fn(
                $name<'static, 'static, &'static str>,
                &'a (),
            ) -> $name<'a, 'a, &'a str> = |covariant, _| covariant;
        )*};
    }
    check!(FindIter, RFindIter, FindOverlappingIter, Split, SplitN);
    assert_eq!(traits_of!(StreamMatches<'static, 'static, u8>), AS_A_MUTABLE_REFERENCE);
    let _: for<'a> fn(StreamMatches<'static, 'static, u8>, &'a ()) -> StreamMatches<'a, 'a, u8> =
        |covariant, _| covariant;
}

#[test]
fn finders_are_as_shareable_as_their_parts() {
    macro_rules! check {
        ($($name:ident),*) => {$(
            assert_eq!(traits_of!($name<'static, String>), [true; 5]);
            assert_eq!(traits_of!($name<'static, u8, By<Cell<u8>>>), traits_of!(Cell<u8>));
            let _: for<'a> fn($name<'static, &'static str>, &'a ()) -> $name<'a, &'a str> =
                |covariant, _| covariant;
        )*};
    }
    check!(Finder, FinderRev, StreamFinder, FinderSet, Splitter);
}

#[test]
fn the_iterators_of_sets_are_as_shareable_as_the_set() {
    macro_rules! check {
        ($($name:ident),*) => {$(
            assert_eq!(traits_of!($name<'static, 'static, String>), [true; 5]);
            assert_eq!(traits_of!($name<'static, 'static, Cell<u8>>), traits_of!(&Cell<u8>));
            assert!(!needs_drop::<$name<'static, 'static, String>>());
            let _: for<'a> fn(
                $name<'static, 'static, &'static str>,
                &'a (),
            ) -> $name<'a, 'a, &'a str> = |covariant, _| covariant;
        )*};
    }
    check!(SetMatches, SetMatchesAt, SetSplit);
    assert_eq!(traits_of!(Pieces<'static, u8>), AS_A_MUTABLE_REFERENCE);
    let _: for<'a> fn(Pieces<'static, u8>, &'a ()) -> Pieces<'a, u8> = |covariant, _| covariant;
}

#[test]
fn all_that_searches_text_is_shareable() {
    macro_rules! check {
        ($($name:ident),*) => {$(
            assert_eq!(traits_of!($name<'static, 'static>), [true; 5]);
            let _: for<'a> fn($name<'static, 'static>, &'a ()) -> $name<'a, 'a> =
                |covariant, _| covariant;
        )*};
    }
    check!(TextMatches, TextSplit, TextSetMatches, TextSetMatchesAt, TextSetSplit);
    assert!(!needs_drop::<TextMatches>() && !needs_drop::<TextSplit>());
    assert_eq!(traits_of!(TextFinder<'static>), [true; 5]);
    assert_eq!(traits_of!(TextSet), [true; 5]);
    assert_eq!(traits_of!(TextSplitter), [true; 5]);
    assert_eq!(traits_of!(TextPieces<'static>), AS_A_MUTABLE_REFERENCE);
    let _: for<'a> fn(TextFinder<'static>, &'a ()) -> TextFinder<'a> = |covariant, _| covariant;
    let _: for<'a> fn(TextPieces<'static>, &'a ()) -> TextPieces<'a> = |covariant, _| covariant;
}

#[test]
fn the_other_iterators_of_one_needle_are_shareable() {
    assert_eq!(traits_of!(IntoFindIter<'static, 'static, String>), [true; 5]);
    assert_eq!(traits_of!(IterMatches<'static, std::ops::Range<u8>, u8>), AS_A_MUTABLE_REFERENCE);
}

#[test]
fn results_are_plain_values() {
    macro_rules! check {
        ($($type:ty),*) => {$(
            assert_eq!(traits_of!($type), [true; 5]);
            let traits = [has!($type: Copy), has!($type: Eq), has!($type: std::hash::Hash)];
            assert_eq!(traits, [true; 3]);
        )*};
    }
    check!(Factorization, Match, MatchKind, Piece<'static, String>, TextPiece<'static>);
}

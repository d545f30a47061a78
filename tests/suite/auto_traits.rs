//! What callers may rely on without naming it: auto traits, variance, and having no destructor.

use std::cell::Cell;
use std::mem::needs_drop;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::MutexGuard;

use eqfind::{By, FindIter, FindOverlappingIter, Finder, FinderRev, RFindIter, Split, SplitN};
use eqfind::{StreamFinder, StreamMatches};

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

#[test]
fn iterators_are_as_shareable_as_a_reference_and_have_no_destructor() {
    macro_rules! check {
        ($($name:ident),*) => {$(
            assert_eq!(traits_of!($name<'static, 'static, u8>), [true; 5]);
            assert_eq!(traits_of!($name<'static, 'static, OnlySync>), traits_of!(&OnlySync));
            assert_eq!(traits_of!($name<'static, 'static, Cell<u8>>), traits_of!(&Cell<u8>));
            assert!(!needs_drop::<$name<'static, 'static, String>>());
            let _: for<'a> fn($name<'static, 'static, &'static str>, &'a ()) -> $name<'a, 'a, &'a str> =
                |covariant, _| covariant;
        )*};
    }
    check!(FindIter, RFindIter, FindOverlappingIter, Split, SplitN);
    assert_eq!(traits_of!(StreamMatches<'static, 'static, u8>), [true, true, true, false, true]);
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
    check!(Finder, FinderRev, StreamFinder);
}

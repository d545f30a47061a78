//! A list of needles that is too large for a set is refused before much is allocated for it.

use std::iter::{from_fn, repeat_n};
use std::panic::{AssertUnwindSafe, catch_unwind};

use allocation_counter::measure;
use eqfind::{FinderSet, TextSet};

type Needles<'a> = &'a mut dyn Iterator<Item = &'a str>;

/// Gives the needles to each way of making a set, and expects each to refuse them.
fn assert_refused<'a, I: Iterator<Item = &'a str>>(needles: impl Fn() -> I) {
    let constructors: [fn(Needles); _] = [
        |needles| drop(FinderSet::<u8>::new(needles)),
        |needles| drop(FinderSet::<u8>::ignore_ascii_case(needles)),
        |needles| drop(FinderSet::<u8>::from_iter(needles)),
        |needles| drop(TextSet::new(needles)),
        |needles| drop(TextSet::ignore_case(needles)),
        |needles| drop(TextSet::from_iter(needles)),
    ];
    for (place, constructor) in constructors.into_iter().enumerate() {
        let allocated = measure(|| {
            let construct = || constructor(&mut needles().map(|needle: &str| needle));
            let payload = catch_unwind(AssertUnwindSafe(construct)).unwrap_err();
            let message = payload.downcast_ref::<&str>().expect("the message is fixed");
            assert!(message.starts_with("a set is limited to 2^31 - 1"), "{message}");
        });
        // Most of this allowance is for the panic's backtrace, if one is asked for.
        assert!(allocated.bytes_max < 100_000_000, "{allocated:?} in constructor {place}");
    }
}

#[test]
fn one_symbol_too_many() {
    for letter in ["a", "я"] {
        let mebibyte = letter.repeat((1 << 20) / letter.len());
        assert_refused(|| repeat_n(mebibyte.as_str(), 1 << 11));
    }
}

#[test]
fn one_needle_too_many() {
    assert_refused(|| repeat_n("", 1 << 31));
}

#[test]
fn an_endless_list_that_gives_no_hint_of_its_length() {
    let mebibyte = "a".repeat(1 << 20);
    assert_refused(|| from_fn(|| Some(mebibyte.as_str())));
}

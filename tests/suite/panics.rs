//! A caller may catch a panic of its own function and go on. No iterator or stream may then report
//! anything false.
//!
//! Each test runs one search many times, and makes a different call of the caller's function panic
//! each time.

use std::cell::Cell;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use eqfind::{Finder, FinderRev, FinderSet, MatchKind, Piece, TextFinder, TextPiece, TextSet};

use crate::support::check::{Relation, place};
use crate::support::sets::{self, KINDS};
use crate::support::{lawless, words};

/// The payload of the panics that these tests cause.
struct Caused;

thread_local! {
    /// The number of calls that succeed before one panics. The calls after that one succeed again.
    static CALLS_LEFT: Cell<Option<usize>> = const { Cell::new(None) };
}

fn count_call() {
    match CALLS_LEFT.take() {
        // Unlike `panic!`, this prints nothing.
        Some(0) => resume_unwind(Box::new(Caused)),
        calls => CALLS_LEFT.set(calls.map(|calls| calls - 1)),
    }
}

const SAME: Relation<'static, u8> = &|a, b| {
    count_call();
    a == b
};

const KEY: fn(&u8) -> u8 = |&letter| {
    count_call();
    letter
};

fn is_word(character: char) -> bool {
    count_call();
    character.is_alphabetic()
}

/// Returns the result of `step`, or `None` if it met the panic that the test has caused. Other
/// panics go on.
fn caught<R>(step: impl FnOnce() -> R) -> Option<R> {
    match catch_unwind(AssertUnwindSafe(step)) {
        Ok(result) => Some(result),
        Err(payload) if payload.is::<Caused>() => None,
        Err(payload) => resume_unwind(payload),
    }
}

/// Runs `search` with a panic at each of its first 50 calls, and then at ever more distant ones.
#[track_caller]
fn with_a_panic_at_each_call(search: &mut dyn FnMut()) {
    let mut calls = 0;
    loop {
        CALLS_LEFT.set(Some(calls));
        search();
        if CALLS_LEFT.take().is_some() {
            return assert!(calls > 0, "the search never calls the caller's function");
        }
        calls += 1 + calls / 50;
    }
}

/// Checks that the iterators of `new` yield some of the items that they yield without a panic, and
/// no others. They may end early, but may leave nothing out before they end.
#[track_caller]
fn check_iterator<'a, Item: PartialEq + Debug>(
    new: &dyn Fn() -> Box<dyn Iterator<Item = Item> + 'a>,
) {
    let expected: Vec<Item> = new().collect();
    assert!(expected.len() > 3, "the case has too few items");
    with_a_panic_at_each_call(&mut || {
        let (mut iterator, mut items) = (new(), Vec::new());
        loop {
            match caught(|| iterator.next()) {
                Some(Some(item)) => items.push(item),
                Some(None) => break,
                None => {}
            }
        }
        assert!(expected.starts_with(&items), "{items:?} for {expected:?}");
    });
}

/// Returns a haystack that is long enough for a batch, with a short needle and a long one. Both
/// match often, and overlap themselves.
fn haystack_and_needles() -> (Vec<u8>, [Vec<u8>; 2]) {
    (words::fibonacci(700), [words::fibonacci(3), words::fibonacci(20)])
}

#[test]
fn iterators_over_one_needle() {
    lawless::set_rule(|a, b| SAME(&a, &b));
    let (haystack, needles) = &haystack_and_needles();
    for needle in needles {
        let (forward, backward) = (&Finder::by(needle, SAME), &FinderRev::by(needle, SAME));
        check_iterator(&|| Box::new(forward.find_iter(haystack)));
        check_iterator(&|| Box::new(forward.find_overlapping_iter(haystack)));
        check_iterator(&|| Box::new(backward.rfind_iter(haystack)));
        check_iterator(&|| Box::new(forward.split(haystack).map(place)));
        check_iterator(&|| Box::new(forward.splitn(haystack, 9).map(place)));
        let by_key = &Finder::by_key(needle, KEY);
        check_iterator(&|| Box::new(by_key.find_iter(haystack)));

        let [haystack, needle] =
            &[haystack, needle].map(|sequence| lawless::spell_ruled::<0>(sequence));
        check_iterator(&|| Box::new(eqfind::find_iter(haystack, needle)));
        check_iterator(&|| Box::new(eqfind::find_overlapping_iter(haystack, needle)));
        check_iterator(&|| Box::new(eqfind::rfind_iter(haystack, needle)));
    }
}

#[test]
fn iterators_over_a_set() {
    let (haystack, needles) = &haystack_and_needles();
    let set = &FinderSet::by(needles, SAME);
    check_iterator(&|| Box::new(set.find_overlapping_iter(haystack).map(sets::found)));
    for kind in KINDS {
        let set = &set.clone().with_match_kind(kind);
        check_iterator(&|| Box::new(set.find_iter(haystack).map(sets::found)));
        check_iterator(&|| Box::new(set.split(haystack).map(place)));
    }
}

/// A set asks about most characters when it is built, but about `한` only when it meets one. The
/// text has enough matches before that for the set to queue them.
#[test]
fn iterators_over_whole_words() {
    let parts =
        ["cat ".repeat(90), "cat한 ".into(), "dog ".repeat(100), "cat-cat-cat-한 ".repeat(40)];
    let text = &parts.concat();
    for needle in ["cat", "cat-cat"] {
        let finders = [
            TextFinder::new(needle),
            TextFinder::ignore_ascii_case(needle),
            TextFinder::ignore_case(needle),
        ];
        for finder in &finders.map(|finder| finder.whole_words_by(is_word)) {
            check_iterator(&|| Box::new(finder.find_iter(text)));
            check_iterator(&|| Box::new(finder.split(text)));
        }
    }
    for needles in [&["cat"][..], &["cat", "cat-cat", "cat-한"]] {
        let sets = [
            TextSet::new(needles),
            TextSet::ignore_ascii_case(needles),
            TextSet::ignore_case(needles),
        ];
        for set in &sets.map(|set| set.whole_words_by(is_word)) {
            check_iterator(&|| Box::new(set.find_overlapping_iter(text).map(sets::found)));
            for kind in KINDS {
                let set = &set.clone().with_match_kind(kind);
                check_iterator(&|| Box::new(set.find_iter(text).map(sets::found)));
                check_iterator(&|| Box::new(set.split(text)));
            }
        }
    }
}

/// A partial match must not outlive a panic. It would be completed by symbols that do not follow
/// it.
#[test]
fn a_stream_reports_only_occurrences() {
    let (haystack, needles) = haystack_and_needles();
    for (needle, chunk_len) in
        needles.iter().flat_map(|needle| [1, 2, 5, 90].map(|len| (needle, len)))
    {
        let new_stream = Finder::by(needle, SAME).into_stream();
        for is_by_iterator in [false, true] {
            with_a_panic_at_each_call(&mut || {
                let (mut stream, mut starts) = (new_stream.clone(), Vec::new());
                while let Some(chunk) =
                    haystack[stream.position() as usize..].chunks(chunk_len).next()
                {
                    caught(|| match is_by_iterator {
                        true => stream.push_iter(chunk).for_each(|start| starts.push(start)),
                        false => stream.push(chunk).for_each(|start| starts.push(start)),
                    });
                }
                assert!(starts.len() > 10, "the stream has not gone on");
                assert!(starts.iter().all(|&start| haystack[start as usize..].starts_with(needle)));
            });
        }
    }
}

#[test]
fn a_partial_match_does_not_outlive_a_symbol_that_its_iterator_lost() {
    let mut stream = Finder::new("ab").into_stream();
    let mut matches = stream.push_iter(b"axb".iter().map(KEY));
    CALLS_LEFT.set(Some(1));
    assert_eq!([(); 2].map(|()| caught(|| matches.next())), [None, Some(None)]);
}

/// A chunk that met a panic is not consumed, so it must not count as pushed either.
#[cfg(feature = "std")]
#[test]
fn a_stream_counts_what_it_has_read() {
    let (haystack, [_, needle]) = haystack_and_needles();
    let new_stream = Finder::by(&needle, SAME).into_stream();
    with_a_panic_at_each_call(&mut || {
        let (mut stream, mut read) = (new_stream.clone(), Vec::new());
        let mut reader = std::io::BufReader::with_capacity(50, &haystack[..]);
        while read.len() < haystack.len() {
            let outcome = caught(|| stream.read_until(&mut reader, &mut read).unwrap());
            assert!(outcome.is_none() || read.ends_with(&needle) || read == haystack);
            assert_eq!(stream.position(), read.len() as u64);
        }
    });
}

/// After a panic, the pieces must go on with the next chunk, and have nothing of the input before
/// it.
#[test]
fn a_splitter_reports_only_occurrences() {
    let (haystack, needles) = &haystack_and_needles();
    for (kind, chunk_len) in KINDS.into_iter().flat_map(|kind| [1, 7, 90].map(|len| (kind, len))) {
        let set = FinderSet::by(needles, SAME).with_match_kind(kind);
        with_a_panic_at_each_call(&mut || {
            let (mut splitter, mut pushed, mut given, mut matches) =
                (set.clone().into_splitter(), 0, 0, 0);
            for chunk in haystack[..200].chunks(chunk_len) {
                let check = |piece: Piece<u8>| {
                    let (Piece::Text(symbols) | Piece::Match { symbols, .. }) = piece;
                    assert!(haystack[given..].starts_with(symbols));
                    given += symbols.len();
                    if let Piece::Match { needle, .. } = piece {
                        assert!(haystack[..given].ends_with(&needles[needle]));
                        assert!(symbols == needles[needle] || kind == MatchKind::Covering);
                        matches += 1;
                    }
                };
                pushed += chunk.len();
                if caught(|| splitter.push(chunk).for_each(check)).is_none() {
                    given = pushed;
                }
                assert_eq!(given + splitter.pending().len(), pushed);
            }
            assert!(matches > 0, "the splitter has not gone on");
        });
    }
}

/// The panic comes when the splitter asks whether the second chunk ends in a word.
#[test]
fn a_splitter_does_not_start_a_word_after_a_character_that_met_a_panic() {
    let set = TextSet::new(["cat"]).whole_words_by(is_word);
    with_a_panic_at_each_call(&mut || {
        let mut splitter = set.clone().into_splitter();
        for chunk in ["- ", "한", "cat "] {
            let is_text = |piece: TextPiece| matches!(piece, TextPiece::Text(_));
            assert_ne!(caught(|| splitter.push(chunk).all(is_text)), Some(false));
        }
    });
}

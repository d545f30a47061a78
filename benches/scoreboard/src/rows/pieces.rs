//! Replacing, splitting and counting with short, common needles.

use std::hint::black_box;

use bstr::ByteSlice;
use eqfind::Finder;
use memchr::memmem;

use crate::corpus::Corpus;
use crate::race::{Outcome, contender, digest, race};

/// Returns the length of a copy of `bytes` in which the matches of `len` bytes at `starts` are
/// replaced.
fn replaced(bytes: &[u8], len: usize, starts: impl Iterator<Item = usize>) -> u64 {
    let (mut copy, mut copied) = (Vec::with_capacity(bytes.len() + bytes.len() / 8), 0);
    for start in starts {
        copy.extend_from_slice(&bytes[copied..start]);
        copy.extend_from_slice(b"<>");
        copied = start + len;
    }
    copy.extend_from_slice(&bytes[copied..]);
    black_box(copy).len() as u64
}

/// Returns a digest of the pieces of `bytes` between the matches of `len` bytes at `starts`.
fn split(bytes: &[u8], len: usize, starts: impl Iterator<Item = usize>) -> u64 {
    let mut next_start = 0;
    let piece_before = |end: usize| bytes[std::mem::replace(&mut next_start, end + len)..end].len();
    digest(starts.chain([bytes.len()]).map(piece_before))
}

pub fn of_prose(corpus: &Corpus) -> Vec<Outcome> {
    let (text, mut outcomes) = (corpus.prose[0].1.as_str(), Vec::new());
    let bytes = text.as_bytes();
    for word in ["\n", " ", "z", ", ", "the", " and ", "nothing"] {
        let (finder, memchr) = (Finder::new(word), memmem::Finder::new(word));
        let mut replacing = vec![
            contender("eqfind", || black_box(finder.replace(bytes, b"<>")).len() as u64),
            contender("bstr", || black_box(bytes.replace(word, b"<>")).len() as u64),
            contender("str", || black_box(text.replace(word, "<>")).len() as u64),
            contender("memchr", || replaced(bytes, word.len(), memchr.find_iter(bytes))),
        ];
        let mut splitting = vec![
            contender("eqfind", || digest(finder.split(black_box(bytes)).map(<[u8]>::len))),
            contender("bstr", || digest(black_box(bytes).split_str(word).map(<[u8]>::len))),
            contender("str", || digest(black_box(text).split(word).map(str::len))),
            contender("memchr", || split(bytes, word.len(), memchr.find_iter(black_box(bytes)))),
        ];
        let mut counting = vec![
            contender("eqfind", || finder.find_iter(black_box(bytes)).count() as u64),
            contender("str", || black_box(text).matches(word).count() as u64),
            contender("memchr", || memchr.find_iter(black_box(bytes)).count() as u64),
        ];
        if let &[byte] = word.as_bytes() {
            let (starts, character) =
                (move || memchr::memchr_iter(byte, black_box(bytes)), char::from(byte));
            replacing.extend([
                contender("memchr for a byte", move || replaced(bytes, 1, starts())),
                contender("str for a char", move || {
                    black_box(text.replace(character, "<>")).len() as u64
                }),
            ]);
            splitting.extend([
                contender("memchr for a byte", move || split(bytes, 1, starts())),
                contender("str for a char", move || {
                    digest(black_box(text).split(character).map(str::len))
                }),
            ]);
            counting.push(contender("memchr for a byte", move || starts().count() as u64));
        }
        outcomes.push(race(format!("replace {word:?}"), &replacing));
        outcomes.push(race(format!("split on {word:?}"), &splitting));
        outcomes.push(race(format!("count {word:?}"), &counting));
    }
    outcomes
}

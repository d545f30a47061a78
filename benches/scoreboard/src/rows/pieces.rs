//! Replacing, splitting and counting with short, common needles.

use std::hint::black_box;

use bstr::ByteSlice;
use eqfind::Finder;
use memchr::memmem;

use crate::corpus::Corpus;
use crate::race::{Outcome, contender, digest, race};

pub fn of_prose(corpus: &Corpus) -> Vec<Outcome> {
    let (text, mut outcomes) = (corpus.prose[0].1.as_str(), Vec::new());
    let bytes = text.as_bytes();
    for word in ["\n", " ", "z", ", ", "the", " and ", "nothing"] {
        let (finder, memchr) = (Finder::new(word), memmem::Finder::new(word));
        let replacing = [
            contender("eqfind", || black_box(finder.replace(bytes, b"<>")).len() as u64),
            contender("bstr", || black_box(bytes.replace(word, b"<>")).len() as u64),
            contender("str", || black_box(text.replace(word, "<>")).len() as u64),
        ];
        let splitting = [
            contender("eqfind", || digest(finder.split(black_box(bytes)).map(<[u8]>::len))),
            contender("bstr", || digest(black_box(bytes).split_str(word).map(<[u8]>::len))),
            contender("str", || digest(black_box(text).split(word).map(str::len))),
        ];
        let counting = [
            contender("eqfind", || finder.find_iter(black_box(bytes)).count() as u64),
            contender("memchr", || match *word.as_bytes() {
                [byte] => memchr::memchr_iter(byte, black_box(bytes)).count() as u64,
                _ => memchr.find_iter(black_box(bytes)).count() as u64,
            }),
            contender("str", || black_box(text).matches(word).count() as u64),
        ];
        outcomes.push(race(format!("replace {word:?}"), &replacing));
        outcomes.push(race(format!("split on {word:?}"), &splitting));
        outcomes.push(race(format!("count {word:?}"), &counting));
    }
    outcomes
}

//! Ignoring case, streams, and preparing a needle.

use std::cell::RefCell;
use std::hint::black_box;

use eqfind::Finder;
use memchr::memmem;

use super::NEEDLE_LENGTHS;
use super::contenders::{byte_regex, ours};
use crate::corpus::{Corpus, samples};
use crate::race::{Outcome, contender, digest, race};

/// Races each needle of `lengths` that is sampled from `texts`.
fn sampled(
    texts: &[(&str, &[u8])],
    lengths: &[usize],
    race_one: impl Fn(String, &[u8], &[u8]) -> Outcome,
) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (name, text) in texts {
        let needles = samples(name, text, lengths).into_iter();
        outcomes.extend(needles.map(|(case, needle)| race_one(case, text, needle)));
    }
    outcomes
}

pub fn ignoring_case(corpus: &Corpus) -> Vec<Outcome> {
    let texts =
        [("Latin", corpus.prose[0].1.as_bytes()), ("source code", corpus.source.as_bytes())];
    sampled(&texts, &NEEDLE_LENGTHS, |case, text, needle| {
        let regex = byte_regex(&[needle], true);
        let finder = Finder::ignore_ascii_case(needle);
        let ours = || digest(finder.find_iter(black_box(text)));
        let peer = || digest(regex.find_iter(black_box(text)).map(|found| found.start()));
        race(case, &[contender("eqfind", ours), contender("regex", peer)])
    })
}

pub fn stream(corpus: &Corpus) -> Vec<Outcome> {
    sampled(&corpus.byte_texts(), &NEEDLE_LENGTHS, |case, text, needle| {
        let stream = RefCell::new(Finder::new(needle).into_stream());
        let streamed = || {
            let mut stream = stream.borrow_mut();
            stream.reset();
            let push = |chunk| digest(stream.push(chunk).map(|start| start as usize));
            black_box(text).chunks(64_000).map(push).fold(0, u64::wrapping_add)
        };
        race(case, &[contender("stream", streamed), ours(text, needle)])
    })
}

pub fn preparation(corpus: &Corpus) -> Vec<Outcome> {
    sampled(&corpus.byte_texts(), &[2, 4, 8, 16, 32, 64, 256, 4096], |case, _, needle| {
        let ours = || black_box(&Finder::new(black_box(needle))).needle().len() as u64;
        let peer = || black_box(&memmem::Finder::new(black_box(needle))).needle().len() as u64;
        race(case, &[contender("eqfind", ours), contender("memchr", peer)])
    })
}

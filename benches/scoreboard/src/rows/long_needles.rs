//! Needles that are long enough to skip with.

use std::collections::HashSet;
use std::hint::black_box;

use bytemuck::NoUninit;
use memchr::memmem;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::contenders::{raw_bytes, repeated};
use crate::c_peers::c_peers;
use crate::corpus::{Corpus, samples, seeded, token_ids};
use crate::hash_chain::HashChain;
use crate::race::{Contender, Outcome, contender, digest, race};

pub const MEGABYTE: usize = 1_000_000;

/// Returns the Latin prose, and then lines of it in random order, up to this many `bytes`.
fn english(corpus: &Corpus, bytes: usize) -> String {
    let (mut rng, mut text) = (seeded(40), corpus.prose[0].1.clone());
    let lines = Vec::from_iter(corpus.prose[0].1.split_inclusive('\n'));
    while text.len() < bytes {
        text += lines.choose(&mut rng).expect("the prose has lines");
    }
    text
}

/// Returns haystacks of about this many `bytes`: English, and alphabets of random letters.
pub fn byte_haystacks(corpus: &Corpus, bytes: usize) -> Vec<(String, Vec<u8>)> {
    let mut rng = seeded(41);
    let mut haystacks = vec![("English".into(), english(corpus, bytes).into_bytes())];
    let all_bytes = Vec::from_iter(0..=u8::MAX);
    for letters in [&b"ab"[..], b"ACGT", b"ACDEFGHIKLMNPQRSTVWY", &all_bytes] {
        let text = (0..bytes).map(|_| letters[rng.random_range(0..letters.len())]);
        haystacks.push((format!("{} letters", letters.len()), text.collect()));
    }
    haystacks
}

/// Returns the ids of English words, which take this many `bytes`.
pub fn ids(corpus: &Corpus, bytes: usize) -> Vec<u32> {
    let mut ids = token_ids(&english(corpus, 2 * bytes));
    ids.truncate(bytes / size_of::<u32>());
    ids
}

/// Whether the needle is prepared before the clock starts.
#[derive(Clone, Copy, Debug)]
enum Way {
    Prepared,
    OneCall,
}

/// Returns HashChain with q-grams of `Q` bytes, if those are whole symbols. It is also left out if
/// each q-gram recurs many times in the needle, since it then takes up to seconds for a megabyte.
fn hash_chain<'a, T: NoUninit + Eq, const Q: usize>(
    name: &'static str,
    (haystack, needle): (&'a [T], &'a [T]),
    way: Way,
) -> Option<Contender<'a>> {
    let search =
        move |chain: &HashChain<T, Q>| repeated(haystack, needle.len(), 1, |rest| chain.find(rest));
    let bytes: &[u8] = bytemuck::cast_slice(needle);
    let distinct_grams = HashSet::<&[u8]>::from_iter(bytes.windows(Q)).len();
    let is_suitable = Q.is_multiple_of(size_of::<T>()) && 16 * distinct_grams >= needle.len();
    is_suitable.then(|| match way {
        Way::Prepared => {
            let chain = HashChain::new(needle);
            contender(name, move || search(&chain))
        }
        Way::OneCall => contender(name, move || search(&HashChain::new(black_box(needle)))),
    })
}

fn contenders<'a, T: NoUninit + Eq>(
    haystack: &'a [T],
    needle: &'a [T],
    way: Way,
) -> Vec<Contender<'a>> {
    let mut contenders = raw_bytes(haystack, needle);
    let (text, raw): (&[u8], &[u8]) =
        (bytemuck::cast_slice(haystack), bytemuck::cast_slice(needle));
    if let Way::OneCall = way {
        contenders[0] = contender("eqfind", move || {
            digest(eqfind::find_iter(black_box(haystack), black_box(needle)))
        });
        contenders[1] = contender("memchr", move || {
            let finder = memmem::Finder::new(black_box(raw));
            repeated(text, raw.len(), size_of::<T>(), |rest| finder.find(rest))
        });
    }
    contenders.extend(c_peers![contender("glibc", move || {
        repeated(text, raw.len(), size_of::<T>(), |rest| libc_memmem(rest, raw))
    })]);
    let slices = (haystack, needle);
    let chains = [
        hash_chain::<T, 2>("HashChain 2", slices, way),
        hash_chain::<T, 4>("HashChain 4", slices, way),
        hash_chain::<T, 6>("HashChain 6", slices, way),
        hash_chain::<T, 8>("HashChain 8", slices, way),
        hash_chain::<T, 12>("HashChain 12", slices, way),
        hash_chain::<T, 16>("HashChain 16", slices, way),
    ];
    contenders.extend(chains.into_iter().flatten());
    contenders
}

/// Races needles of these `lengths` from each haystack of this many `bytes`.
fn sampled(corpus: &Corpus, bytes: usize, lengths: &[usize], ways: &[Way]) -> Vec<Outcome> {
    fn of<T: NoUninit + Eq>(
        name: &str,
        text: &[T],
        lengths: &[usize],
        ways: &[Way],
    ) -> Vec<Outcome> {
        let mut outcomes = Vec::new();
        for (case, needle) in samples(name, text, lengths) {
            for &way in ways {
                outcomes.push(race(format!("{case}, {way:?}"), &contenders(text, needle, way)));
            }
        }
        outcomes
    }
    let haystacks = byte_haystacks(corpus, bytes);
    let of_bytes = haystacks.iter().flat_map(|(name, text)| of(name, text, lengths, ways));
    of_bytes.chain(of("ids", &ids(corpus, bytes), lengths, ways)).collect()
}

pub fn in_the_cache(corpus: &Corpus) -> Vec<Outcome> {
    let lengths = [32, 64, 128, 256, 512, 1024, 4096];
    sampled(corpus, MEGABYTE, &lengths, &[Way::Prepared, Way::OneCall])
}

pub fn out_of_the_cache(corpus: &Corpus) -> Vec<Outcome> {
    sampled(corpus, 64 * MEGABYTE, &[32, 64, 128, 256, 1024, 4096], &[Way::Prepared])
}

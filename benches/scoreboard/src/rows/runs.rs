//! Periodic needles in their own period: never quite matching, and matching everywhere.

use std::hint::black_box;

use eqfind::Finder;
use memchr::memmem;
use rand::RngExt;

use super::contenders::{by_windows, bytes_forward, repeated};
use crate::c_peers::c_peers;
use crate::corpus::{Corpus, HAYSTACK_BYTES, seeded};
use crate::race::{Contender, Outcome, contender, digest, race};

fn disjoint<'a>(haystack: &'a [u8], needle: &'a [u8]) -> Vec<Contender<'a>> {
    let mut contenders = bytes_forward(haystack, needle);
    contenders.extend(by_windows(haystack, needle));
    contenders
}

fn overlapping<'a>(haystack: &'a [u8], needle: &'a [u8]) -> Vec<Contender<'a>> {
    let (ours, memchr) = (Finder::new(needle), memmem::Finder::new(needle));
    let mut contenders = vec![
        contender("eqfind", move || digest(ours.find_overlapping_iter(black_box(haystack)))),
        contender("memchr", move || repeated(haystack, 1, 1, |rest| memchr.find(rest))),
        contender("windows()", move || {
            let windows = black_box(haystack).windows(needle.len()).enumerate();
            digest(windows.filter(|(_, window)| *window == needle).map(|(start, _)| start))
        }),
    ];
    contenders.extend(c_peers![
        contender("StringZilla", move || repeated(haystack, 1, 1, |rest| sz::find(rest, needle))),
        contender("glibc", move || repeated(haystack, 1, 1, |rest| libc_memmem(rest, needle))),
    ]);
    contenders
}

pub fn flawed_and_flawless(_: &Corpus) -> Vec<Outcome> {
    let (mut rng, mut outcomes) = (seeded(9), Vec::new());
    for unit in ["a", "ab", "abaab", "abcdefgh"] {
        for len in [12, 24, 50, 100, 300] {
            let mut haystack: Vec<u8> = unit.bytes().cycle().take(HAYSTACK_BYTES / 2).collect();
            let (needle, mut flaw) = (haystack[..len].to_vec(), 0);
            while let Some(byte) = haystack.get_mut(flaw) {
                *byte = if *byte == b'a' { b'b' } else { b'a' };
                flaw += rng.random_range(len / 3..len);
            }
            outcomes.push(race(format!("`({unit})*`, {len}"), &disjoint(&haystack, &needle)));
        }
    }
    // Written, so that the pages are distinct.
    let zeros: Vec<u8> = (0..1 << 20).map(|_| black_box(0)).collect();
    for len in [4, 16, 64, 100] {
        let needle = vec![0; len];
        outcomes.push(race(format!("{len} zeros"), &disjoint(&zeros, &needle)));
        outcomes.push(race(format!("{len} zeros, overlapping"), &overlapping(&zeros, &needle)));
    }
    outcomes
}

//! One needle in bytes that repeat, where a prefilter passes many windows.
//!
//! The haystacks are periodic with or without flaws, runs that are too short for the needle, and
//! tables whose fields are mostly padding.

use std::hint::black_box;

use eqfind::Finder;
use memchr::memmem;
use rand::RngExt;

use super::chunks::{buffered, streamed};
use super::contenders::{by_windows, bytes_backward, bytes_forward, repeated};
use super::long_needles::MEGABYTE;
use crate::c_peers::c_peers;
use crate::corpus::{Corpus, HAYSTACK_BYTES, seeded};
use crate::race::{Contender, Outcome, contender, digest, race};

/// `unit` over and over, and a prefix of that with one letter changed for another of `a` and `b`.
pub fn flawed(
    unit: &str,
    haystack_len: usize,
    needle_len: usize,
    flaw: usize,
) -> (Vec<u8>, Vec<u8>) {
    let haystack: Vec<u8> = unit.bytes().cycle().take(haystack_len).collect();
    let mut needle = haystack[..needle_len].to_vec();
    needle[flaw] = if needle[flaw] == b'a' { b'b' } else { b'a' };
    (haystack, needle)
}

/// Races both directions on each input that `inputs` makes of a repeated unit and a needle length.
fn each_unit(inputs: impl Fn(&str, usize) -> Vec<(String, (Vec<u8>, Vec<u8>))>) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for unit in ["a", "ab", "abaab", "abcdefgh"] {
        for (case, (haystack, needle)) in
            [30, 300, 3000].into_iter().flat_map(|len| inputs(unit, len))
        {
            outcomes.push(race(format!("{case}, forwards"), &bytes_forward(&haystack, &needle)));
            outcomes.push(race(format!("{case}, backwards"), &bytes_backward(&haystack, &needle)));
        }
    }
    outcomes
}

pub fn flawed_needle(_: &Corpus) -> Vec<Outcome> {
    each_unit(|unit, len| {
        let input = |flaw| {
            (
                format!("`({unit})*`, {len} flawed at {flaw}"),
                flawed(unit, HAYSTACK_BYTES / 2, len, flaw),
            )
        };
        [len / 5, len / 2, len - 2].map(input).into()
    })
}

/// Here no choice of probes helps, as each window has the flaw in another place.
pub fn flawed_haystack(_: &Corpus) -> Vec<Outcome> {
    each_unit(|unit, len| {
        let (needle, flawed_copy) = flawed(unit, len, len, len / 2);
        vec![(
            format!("`({unit})*` flawed every {len}"),
            (flawed_copy.repeat(HAYSTACK_BYTES / 2 / len), needle),
        )]
    })
}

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

/// Races both directions against memchr alone, since the other peers are quadratic here.
fn against_memchr(case: &str, unit: &str, needle: &str) -> [Outcome; 2] {
    let haystack = unit.repeat(MEGABYTE / unit.len());
    let (haystack, needle) = (haystack.as_bytes(), needle.as_bytes());
    [
        race(format!("{case}, forwards"), &bytes_forward(haystack, needle)[..2]),
        race(format!("{case}, backwards"), &bytes_backward(haystack, needle)[..2]),
    ]
}

pub fn dashes(_: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for len in [32, 100, 500, 2000, 8000] {
        let mut line_lens = vec![8, 20, 72, len / 3, len - 5, len - 1];
        line_lens.retain(|&line_len| line_len < len);
        for line_len in line_lens {
            for end in ["", "\n"] {
                let (line, needle) = ("-".repeat(line_len) + "\n", "-".repeat(len) + end);
                let case = format!("{len} and {end:?} in lines of {line_len}");
                outcomes.extend(against_memchr(&case, &line, &needle));
            }
        }
    }
    outcomes
}

/// The haystack's runs of `xy` are each one pair too short.
pub fn pairs(_: &Corpus) -> Vec<Outcome> {
    let mirror = |text: &str| String::from_iter(text.chars().rev());
    let mut outcomes = Vec::new();
    for count in [16, 32, 33, 64, 128, 129, 1000] {
        let (unit, needle) = (format!("xx{}", "xy".repeat(count - 1)), "xy".repeat(count));
        outcomes.extend(against_memchr(&format!("{count} pairs"), &unit, &needle));
        let case = format!("{count} pairs, mirrored");
        outcomes.extend(against_memchr(&case, &mirror(&unit), &mirror(&needle)));
    }
    outcomes
}

/// Returns small numbers that are padded to `width` with `padding`, each followed by `separator`.
fn table(padding: char, width: usize, separator: char) -> String {
    let mut rng = seeded(11);
    let field = |_| {
        let number = format!("{:>width$}", rng.random_range(1..1000));
        format!("{}{separator}", number.replace(' ', padding.encode_utf8(&mut [0; 4])))
    };
    (0..200_000 / width).map(field).collect()
}

pub fn tables(_: &Corpus) -> Vec<Outcome> {
    let long = format!("{0}7{0}", "0".repeat(40));
    let longer_than_a_field = format!("0,{}", "0".repeat(68));
    let comma_first = format!(",{}", "0".repeat(69));
    let cases = [
        (table('0', 12, ','), "0,0000"),
        (table('0', 12, ','), "000,00"),
        (table('0', 40, ','), "0000000 0000"),
        (table('0', 100, ','), &long),
        (table('0', 20, ','), &longer_than_a_field),
        (table('0', 20, ','), &comma_first),
        (table('\0', 32, '\n'), "\0\0\0 \0\0\0\0"),
        (table('-', 60, '|'), "-----e---"),
        (table('=', 20, '\n'), "00\n====="),
        (table('z', 20, ' '), "zzzzzzzzezzzzzzz"),
        (table(' ', 8, '|'), " |  "),
        (table(' ', 8, '|'), "     42|"),
        (table('-', 8, '|'), "-692|-----232|--"),
        (table('0', 12, ','), ",000000000000000"),
    ];
    let mut outcomes = Vec::new();
    for (text, word) in &cases {
        let (text, needle) = (text.as_bytes(), word.as_bytes());
        let (ours, memchr, len) = (Finder::new(needle), memmem::Finder::new(needle), needle.len());
        for piece_len in [100, 500, 2000, 9000, 17_000, text.len()] {
            let each_piece = |find: &dyn Fn(&[u8]) -> Option<usize>| {
                text.chunks(piece_len).map(|piece| repeated(piece, len, 1, find)).sum()
            };
            let contenders = [
                contender("eqfind", || each_piece(&|rest| ours.find(rest))),
                contender("memchr", || each_piece(&|rest| memchr.find(rest))),
            ];
            outcomes.push(race(format!("{word:?} in {piece_len}"), &contenders));
        }
    }
    // In a stream of zeros, a partial match is pending at the end of each chunk.
    let signature = [&[0; 64][..], b"PK"].concat();
    let image = [&[0; 30_000][..], b"PK"].concat().repeat(7);
    for chunk_len in [64, 1460] {
        let contenders = [
            contender("eqfind", || streamed(&image, &signature, chunk_len)),
            contender("memchr", || buffered(&image, &signature, chunk_len)),
        ];
        outcomes.push(race(format!("a signature after zeros, chunks of {chunk_len}"), &contenders));
    }
    outcomes
}

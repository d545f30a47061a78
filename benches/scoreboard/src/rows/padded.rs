//! Needles that are mostly one byte, in text that is mostly that byte too.

use eqfind::Finder;
use memchr::memmem;
use rand::RngExt;

use super::chunks::{buffered, streamed};
use super::contenders::repeated;
use crate::corpus::{Corpus, seeded};
use crate::race::{Outcome, contender, race};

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

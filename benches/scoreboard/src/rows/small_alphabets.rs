//! Sets of `u32` strings with few values, against aho-corasick, which has the same symbols as bytes.

use std::hint::black_box;

use eqfind::FinderSet;
use rand::RngExt;

use super::set_peers::{Locate, Peers, Rule};
use crate::corpus::{Corpus, seeded};
use crate::race::{Outcome, contender, digest, race};

const SYMBOLS: usize = 300_000;

/// One needle in ten is from the haystack.
fn race_one(values: u8, len: usize, count: usize) -> Outcome {
    let mut rng = seeded(33);
    let bytes: Vec<u8> = (0..SYMBOLS).map(|_| rng.random_range(0..values)).collect();
    let needle = |place: usize| match place % 10 {
        0 => bytes[rng.random_range(0..SYMBOLS - len)..][..len].to_vec(),
        _ => (0..len).map(|_| rng.random_range(0..values)).collect(),
    };
    let needles: Vec<Vec<u8>> = (0..count).map(needle).collect();
    let widen = |symbols: &Vec<u8>| Vec::from_iter(symbols.iter().map(|&byte| u32::from(byte)));
    let (wide, ours): (Vec<u32>, FinderSet<u32>) =
        (widen(&bytes), needles.iter().map(widen).collect());
    let peers = Peers::aho_corasick(&needles, Rule::Longest);
    let by_ours = || digest(ours.find_iter(black_box(&wide)).map(|found| found.end()));
    let mut contenders = vec![contender("eqfind", by_ours)];
    contenders.extend(peers.contenders(Locate, &[&bytes]));
    race(format!("{count} strings of {len}, {values} values"), &contenders)
}

pub fn all(_: &Corpus) -> Vec<Outcome> {
    let of_shape = |(values, len)| [100, 3000, 30_000].map(|count| race_one(values, len, count));
    [(4, 10), (4, 20), (10, 6), (10, 12)].into_iter().flat_map(of_shape).collect()
}

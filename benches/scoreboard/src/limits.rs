//! How near the scan comes to the machine's read speed, and how time grows with the input.

use std::hint::black_box;

use eqfind::{Finder, FinderRev};

use crate::corpus::Corpus;
use crate::race::{contender, digest, race};
use crate::rows::contenders::ours;
use crate::rows::repetitive::flawed;

/// Past the last-level cache of common processors.
const UNCACHED: usize = 100_000_000;

pub fn print(corpus: &Corpus) {
    print_read_speed(corpus.prose[0].1.as_bytes());
    print_growth();
}

fn print_read_speed(text: &[u8]) {
    println!("\n| haystack | absent needle | scan, GB/s | `memchr`, GB/s | share |");
    println!("| --- | --- | --- | --- | --- |");
    for haystack in [text.to_vec(), text.repeat(UNCACHED / text.len() + 1)] {
        for needle in ["John Watson", "sternness"] {
            // No UTF-8 text has this byte.
            let limit = contender("memchr", || digest(memchr::memchr(0xff, black_box(&haystack))));
            let outcome = race(needle, &[ours(&haystack, needle.as_bytes()), limit]);
            let [scan, read] = [0, 1].map(|i| haystack.len() as f64 / outcome.costs[i].1);
            let (size, share) = (haystack.len() as f64 / 1e6, 100.0 * scan / read);
            println!("| {size:.1} MB | `{needle}` | {scan:.0} | {read:.0} | {share:.0}% |");
        }
    }
}

fn print_growth() {
    println!("\n| periodic case | ps per byte | needle × 100 | haystack × 10 |");
    println!("| --- | --- | --- | --- |");
    for unit in ["a", "ab", "abaab"] {
        let sizes = [(UNCACHED, 30), (UNCACHED, 3000), (10 * UNCACHED, 30)];
        // One allocation for all sizes, so that they share its pages' luck.
        let (whole, _) = flawed(unit, 10 * UNCACHED, 1, 0);
        let inputs = sizes.map(|(n, m)| (&whole[..n], flawed(unit, m, m, m / 2).1));
        for way in ["forwards", "backwards"] {
            let contenders = inputs.each_ref().map(|(haystack, needle)| {
                let (forward, backward) = (Finder::new(needle), FinderRev::new(needle));
                contender(way, move || match way {
                    "forwards" => digest(forward.find(black_box(haystack))),
                    _ => digest(backward.rfind(black_box(haystack))),
                })
            });
            let times = race(unit, &contenders).costs;
            let [base, needle, haystack] =
                [0, 1, 2].map(|i| 1000.0 * times[i].1 / sizes[i].0 as f64);
            let (needle, haystack) = (needle / base, haystack / base);
            println!("| `({unit})*`, {way} | {base:.0} | × {needle:.2} | × {haystack:.2} |");
        }
    }
}

//! Needles whose first bytes are all over the haystack, so that only later bytes can rule out a
//! start.

use std::hint::black_box;

use aho_corasick::AhoCorasick;
use bytemuck::NoUninit;
use eqfind::{FinderSet, TextFinder, TextSet};
use memchr::memmem;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::contenders;
use super::lists::{self, List};
use super::set_peers::{Locate, Peers, Rule, locate, packed_searcher};
use super::splitters::{MATCH_WEIGHT, by_splitter};
use crate::corpus::{Corpus, HAYSTACK_BYTES, seeded};
use crate::race::{Outcome, contender, digest, race};

const KEYWORDS: &str = "return use while assert_eq match yield else loop let struct const static \
    continue await impl trait where type enum move";

const SIGNATURES: [&[u8]; 5] = [b"\x7fELF", b"PK\x03\x04", b"\x89PNG", b"%PDF-", b"GIF89a"];

const LOG_LINE: &str = "2026-03-14 09:26:53 INFO request has been served by worker pool default \
    in the region north, with no retries, from the cache of node ";

pub fn all(corpus: &Corpus) -> Vec<Outcome> {
    let kinds: [fn(&Corpus) -> Vec<Outcome>; _] = [indented, after_zeros, log_lines, russian, wide];
    kinds.into_iter().flat_map(|run| run(corpus)).collect()
}

/// Races a `TextSet` in any case, and for one needle also a `TextFinder`.
fn in_any_case(name: &str, needles: &[String], text: &str) -> Vec<Outcome> {
    let mut patterns = Vec::from_iter(needles.iter().map(|needle| regex::escape(needle)));
    patterns.sort_by_key(|pattern| std::cmp::Reverse(pattern.chars().count()));
    let regex = contenders::regex(&format!("(?i){}", patterns.join("|")));
    let by_regex =
        || contender("regex", || digest(regex.find_iter(black_box(text)).map(|found| found.end())));

    let set = TextSet::ignore_case(needles);
    let by_set = || digest(set.find_iter(black_box(text)).map(|found| found.end()));
    let mut outcomes =
        vec![race(format!("{name}, TextSet"), &[contender("eqfind", by_set), by_regex()])];
    if let [needle] = needles {
        let finder = TextFinder::ignore_case(needle);
        let by_finder = || digest(finder.find_iter(black_box(text)).map(|found| found.end));
        let contenders = [contender("eqfind", by_finder), by_regex()];
        outcomes.push(race(format!("{name}, TextFinder"), &contenders));
    }
    outcomes
}

/// Spaces and a keyword, in code that is indented about as deeply.
fn indented(corpus: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for (depth, step) in [(16, 0), (36, 0), (130, 0), (16, 12)] {
        let margin = " ".repeat(depth + 2 * step - 8);
        let lines = corpus.source.lines().map(|line| format!("{margin}{line}\n"));
        let text = String::from_iter(lines.take(5000));
        for count in [1, 5, 20].into_iter().filter(|&count| step == 0 || count == 5) {
            let keywords = KEYWORDS.split_whitespace().take(count).enumerate();
            let needles = Vec::from_iter(
                keywords.map(|(place, keyword)| " ".repeat(depth + place * step) + keyword),
            );
            let name = format!("after {depth} to {} spaces", depth + (count - 1) * step);
            let bytes = needles.iter().cloned().map(String::into_bytes);
            let list = lists::list(&name, count, bytes, text.as_bytes());
            outcomes.extend(in_any_case(&list.name, &needles, &text));
            outcomes.extend([in_ascii_case(&list), locate(list)]);
        }
    }
    outcomes
}

fn in_ascii_case(List { name, needles, haystack }: &List) -> Outcome {
    let ours = FinderSet::ignore_ascii_case(needles);
    let peers = Peers::aho_corasick(needles, Rule::LongestInAnyAsciiCase).and_regex();
    race(format!("{name}, ASCII case"), &peers.against(&ours, Locate, &[haystack]))
}

/// A file's signature after padding, in a disk image whose sectors are half empty.
fn after_zeros(corpus: &Corpus) -> Vec<Outcome> {
    let mut rng = seeded(34);
    let sector = |code: &[u8]| {
        let signature = SIGNATURES.choose(&mut rng).filter(|_| rng.random_bool(0.05));
        [signature.copied().unwrap_or_default(), code, &[0; 256]].concat()
    };
    let image =
        Vec::from_iter(corpus.executable[HAYSTACK_BYTES / 2..].chunks(256).flat_map(sector));
    let race_one = |(zeros, count): (usize, usize)| {
        let needles = SIGNATURES.map(|signature| [&vec![0; zeros], signature].concat());
        locate(lists::list(&format!("after {zeros} zeros"), count, needles, &image))
    };
    [(16, 5), (40, 1), (40, 5), (128, 5)].map(race_one).into()
}

/// Lines of a log that differ only in the number at their end.
fn log_lines(_: &Corpus) -> Vec<Outcome> {
    let (mut rng, mut outcomes) = (seeded(35), Vec::new());
    for len in [50, 130] {
        let mut line = || format!("{}{}\n", &LOG_LINE[..len], rng.random_range(10_000..100_000));
        let log = String::from_iter((0..HAYSTACK_BYTES / len).map(|_| line()));
        for count in [1, 5, 100] {
            let needles = log.lines().step_by(7).map(Vec::from);
            let list = lists::list(&format!("lines of {len}"), count, needles, log.as_bytes());
            outcomes.push(locate(list));
        }
    }
    outcomes
}

/// Many Cyrillic letters have a rare variant of three bytes, which moves all later letters.
fn russian(corpus: &Corpus) -> Vec<Outcome> {
    let words =
        ["официальное", "взглянуть", "достопримечательность", "соответственно", "восстановить"];
    let (words, text) = (words.map(String::from), &corpus.prose[1].1);
    let alone = words.iter().flat_map(|word| in_any_case(word, std::slice::from_ref(word), text));
    alone.chain(in_any_case("5 Russian words", &words, text)).collect()
}

/// Symbols that differ only in their high bytes. The peers search the raw bytes, which happen to
/// match only at the start of a symbol.
fn wide(_: &Corpus) -> Vec<Outcome> {
    fn race_symbols<T: Eq + NoUninit>(name: &str, haystack: &[T]) -> [Outcome; 3] {
        [2, 8, 9].map(|count| {
            let needles = Vec::from_iter(haystack.chunks(1000).take(count).map(|part| &part[..3]));
            let raw = Vec::from_iter(needles.iter().map(|needle| bytemuck::cast_slice(needle)));
            let bytes: &[u8] = bytemuck::cast_slice(haystack);
            let (ours, default) =
                (FinderSet::new(&needles), AhoCorasick::new(&raw as &[&[u8]]).expect("it fits"));
            let packed = packed_searcher(&raw, aho_corasick::packed::MatchKind::LeftmostLongest);
            let mut contenders = vec![
                contender("eqfind", || {
                    let matches = ours.find_iter(black_box(haystack));
                    digest(matches.map(|found| found.start() * size_of::<T>()))
                }),
                contender("aho-corasick", || {
                    digest(default.find_iter(black_box(bytes)).map(|found| found.start()))
                }),
            ];
            contenders.extend(packed.as_ref().map(|packed| {
                contender("packed", || {
                    digest(packed.find_iter(black_box(bytes)).map(|found| found.start()))
                })
            }));
            race(format!("{count} of {name}"), &contenders)
        })
    }
    let mut rng = seeded(36);
    let address = |_| [192, 168, rng.random_range(0..100), rng.random_range(0..100)];
    let addresses: Vec<[u8; 4]> = (0..HAYSTACK_BYTES / 4).map(address).collect();
    let float = |_| (f64::from(rng.random_range(1..400)) / 4.0).to_bits();
    let floats = Vec::from_iter((0..HAYSTACK_BYTES / 8).map(float));
    [race_symbols("addresses", &addresses), race_symbols("round floats", &floats)]
        .into_iter()
        .flatten()
        .collect()
}

/// A set of one run of dashes in lines of fewer dashes, whole and in chunks.
pub fn dashes(_: &Corpus) -> Vec<Outcome> {
    let mut outcomes = Vec::new();
    for len in [72, 500, 8000] {
        for line_len in [20, len / 2, len - 1] {
            let needle = vec![b'-'; len];
            let line = "-".repeat(line_len) + "\n";
            let text = line.repeat(HAYSTACK_BYTES / line.len()).into_bytes();
            let (ours, peer) = (FinderSet::new([&needle]), memmem::Finder::new(&needle));
            let case = format!("{len} in lines of {line_len}");
            let whole = [
                contender("eqfind", || {
                    digest(ours.find_iter(black_box(&text)).map(|found| found.start()))
                }),
                contender("memchr", || digest(peer.find_iter(black_box(&text)))),
            ];
            outcomes.push(race(&case, &whole));
            for chunk_len in [1000, 8192, 65_536] {
                let chunks = Vec::from_iter(text.chunks(chunk_len));
                let in_chunks = [
                    contender("eqfind", || by_splitter(&ours, black_box(&chunks))),
                    contender("memchr on a buffer", || on_a_buffer(&peer, black_box(&chunks))),
                ];
                outcomes.push(race(format!("{case}, chunks of {chunk_len}"), &in_chunks));
            }
        }
    }
    outcomes
}

/// Searches the last m - 1 bytes again with each chunk, so it holds back more than it must.
fn on_a_buffer(finder: &memmem::Finder, chunks: &[&[u8]]) -> u64 {
    let (mut buffer, mut sum, len) = (Vec::new(), 0, finder.needle().len());
    for chunk in chunks {
        buffer.extend_from_slice(chunk);
        let mut settled = buffer.len().saturating_sub(len - 1);
        for start in finder.find_iter(&buffer) {
            (sum, settled) = (sum + MATCH_WEIGHT, settled.max(start + len));
        }
        sum += black_box(&buffer[..settled]).len() as u64;
        buffer.drain(..settled);
    }
    sum + buffer.len() as u64
}

//! Criterion groups beside `memchr::memmem` and the naive search.
//!
//! They search the UTF-8 file named by `EQFIND_BENCH_TEXT`, or else seeded generated prose.

mod generated;

use std::hint::black_box;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use eqfind::Finder;
use memchr::memmem;

const NEEDLES: [&str; 3] = ["Sherlock Holmes", "John Watson", "the"];

fn text() -> String {
    match std::env::var("EQFIND_BENCH_TEXT") {
        Ok(path) => {
            std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
        }
        Err(_) => generated::prose(generated::LATIN, 600_000),
    }
}

fn naive_count<T: Eq>(mut haystack: &[T], needle: &[T]) -> usize {
    let mut count = 0;
    while let Some(start) = haystack.windows(needle.len()).position(|window| window == needle) {
        haystack = &haystack[start + needle.len()..];
        count += 1;
    }
    count
}

type Count<'a, T> = &'a dyn Fn(&[T]) -> usize;

/// Times eqfind, the naive search and `peer`, and checks the count of each run.
fn compare<T: Eq>(
    criterion: &mut Criterion,
    name: &str,
    (haystack, needle): (&[T], &[T]),
    peer: Option<(&str, Count<T>)>,
) {
    let (finder, expected) = (Finder::new(needle), naive_count(haystack, needle));
    let contenders: [(&str, Count<T>); 2] = [
        ("eqfind", &|haystack| finder.find_iter(haystack).count()),
        ("naive", &|haystack| naive_count(haystack, needle)),
    ];
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(size_of_val(haystack) as u64));
    for (contender, count) in contenders.into_iter().chain(peer) {
        group.bench_function(contender, |bencher| {
            bencher.iter(|| assert_eq!(count(black_box(haystack)), expected));
        });
    }
    group.finish();
}

fn compare_bytes(criterion: &mut Criterion, name: &str, haystack: &[u8], needle: &[u8]) {
    let peer = memmem::Finder::new(needle);
    let count = |haystack: &[u8]| peer.find_iter(haystack).count();
    compare(criterion, name, (haystack, needle), Some(("memchr", &count)));
}

fn prose(criterion: &mut Criterion) {
    let text = text();
    let utf16 = |text: &str| text.encode_utf16().collect::<Vec<u16>>();
    for needle in NEEDLES {
        compare_bytes(criterion, &format!("bytes/{needle}"), text.as_bytes(), needle.as_bytes());
        compare(criterion, &format!("u16/{needle}"), (&utf16(&text), &utf16(needle)), None);
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    compare(criterion, "words", (&words, &words[words.len() / 2..][..3]), None);
}

fn periodic(criterion: &mut Criterion) {
    for unit in ["a", "ab"] {
        let haystack = unit.repeat(200_000).into_bytes();
        let mut needle = haystack[..300].to_vec();
        needle[151] ^= 3;
        compare_bytes(criterion, &format!("periodic/{unit}"), &haystack, &needle);
    }
}

criterion_group!(benches, prose, periodic);
criterion_main!(benches);

//! eqfind beside `memchr::memmem` and the naive search, for comparing one commit with another.
//!
//! It searches the UTF-8 file named by `EQFIND_BENCH_TEXT`, or else seeded generated prose.

#[path = "../generated.rs"]
mod generated;

use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Duration;

use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput, criterion_group, criterion_main};
use eqfind::{Finder, FinderSet};
use memchr::memmem;

const NEEDLES: [&str; 2] = ["Sherlock Holmes", "the"];

static TEXT: LazyLock<String> = LazyLock::new(|| match std::env::var("EQFIND_BENCH_TEXT") {
    Ok(path) => std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}")),
    Err(_) => generated::prose(generated::LATIN, 600_000),
});

/// Contenders that do the same work on `bytes` of input, and must give the same count.
struct Case<'c> {
    group: BenchmarkGroup<'c, WallTime>,
    count: Option<usize>,
}

impl<'c> Case<'c> {
    fn new(criterion: &'c mut Criterion, name: &str, bytes: usize) -> Self {
        let mut group = criterion.benchmark_group(name);
        group.throughput(Throughput::Bytes(bytes as u64));
        Self { group, count: None }
    }

    fn with(mut self, name: &str, work: impl Fn() -> usize) -> Self {
        self.group.bench_function(name, |bencher| {
            assert_eq!(*self.count.get_or_insert_with(&work), work(), "{name} disagrees");
            bencher.iter(&work);
        });
        self
    }
}

fn naive<T: Eq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    haystack.windows(needle.len()).position(|window| window == needle)
}

fn all_matches<'c, T: Eq>(
    criterion: &'c mut Criterion,
    name: &str,
    haystack: &[T],
    needle: &[T],
) -> Case<'c> {
    let finder = Finder::new(needle);
    let after_next = |from: &usize| Some(from + naive(&haystack[*from..], needle)? + needle.len());
    Case::new(criterion, name, size_of_val(haystack))
        .with("eqfind", || finder.find_iter(black_box(haystack)).map(black_box).count())
        .with("naive", || std::iter::successors(Some(black_box(0)), after_next).count() - 1)
}

fn all_bytes(criterion: &mut Criterion, name: &str, haystack: &[u8], needle: &[u8]) {
    let memchr = memmem::Finder::new(needle);
    all_matches(criterion, name, haystack, needle)
        .with("memchr", || memchr.find_iter(black_box(haystack)).map(black_box).count());
}

fn bytes(criterion: &mut Criterion) {
    for needle in NEEDLES {
        all_bytes(criterion, &format!("bytes/{needle}"), TEXT.as_bytes(), needle.as_bytes());
    }
}

fn lines(criterion: &mut Criterion) {
    let lines: Vec<&[u8]> = TEXT.lines().map(str::as_bytes).collect();
    let each = || black_box(&lines).iter();
    for needle in NEEDLES {
        let (finder, memchr) = (Finder::new(needle), memmem::Finder::new(needle));
        Case::new(criterion, &format!("lines/{needle}"), TEXT.len())
            .with("eqfind", || each().filter_map(|line| finder.find(line)).count())
            .with("memchr", || each().filter_map(|line| memchr.find(line)).count())
            .with("naive", || each().filter_map(|line| naive(line, needle.as_bytes())).count());
    }
}

fn wide_symbols(criterion: &mut Criterion) {
    let utf16 = |text: &str| text.encode_utf16().collect::<Vec<u16>>();
    let chars = |text: &str| text.chars().collect::<Vec<char>>();
    all_matches(criterion, "u16", &utf16(&TEXT), &utf16(NEEDLES[0]));
    all_matches(criterion, "char", &chars(&TEXT), &chars(NEEDLES[1]));
}

fn words(criterion: &mut Criterion) {
    let words: Vec<&str> = TEXT.split_whitespace().collect();
    all_matches(criterion, "words", &words, &words[words.len() / 2..][..3]);
}

fn periodic(criterion: &mut Criterion) {
    for unit in ["a", "ab"] {
        let haystack = unit.repeat(100_000).into_bytes();
        let mut needle = haystack[..300].to_vec();
        needle[151] ^= 3;
        all_bytes(criterion, &format!("periodic/{unit}"), &haystack, &needle);
    }
}

fn factorize(criterion: &mut Criterion) {
    let fibonacci = generated::fibonacci([b'a', b'b'], 100_000);
    for (name, word) in [("factorize", TEXT.as_bytes()), ("factorize Fibonacci", &fibonacci)] {
        for len in [16, 1000, 100_000] {
            let pattern = &word[..len.min(word.len())];
            // The two ways may find different cuts, so they are compared by the period.
            Case::new(criterion, &format!("{name}/{len}"), pattern.len())
                .with("eqfind", || eqfind::factorize(black_box(pattern)).period())
                .with("in constant space", || {
                    black_box(eqfind::any_critical_point(black_box(pattern)));
                    eqfind::period(black_box(pattern))
                });
        }
    }
}

fn sets(criterion: &mut Criterion) {
    let mut words: Vec<&str> = TEXT.split_whitespace().filter(|word| word.len() > 4).collect();
    words.sort_unstable();
    words.dedup();
    for count in [4, 40, 1000] {
        let set = FinderSet::new(words.iter().step_by((words.len() / count).max(1)).take(count));
        Case::new(criterion, &format!("set/{count}"), TEXT.len())
            .with("eqfind", || set.find_iter(black_box(TEXT.as_bytes())).count());
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .sample_size(30);
    targets = bytes, lines, wide_symbols, words, periodic, factorize, sets
}
criterion_main!(benches);

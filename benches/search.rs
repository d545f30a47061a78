//! A quick race against `memchr::memmem` and the naive search. An argument picks cases by name.
//!
//! It searches the UTF-8 file named by `EQFIND_BENCH_TEXT`, or else seeded generated prose.

mod generated;
mod race;

use std::hint::black_box;

use eqfind::Finder;
use memchr::memmem;
use race::{Contender, contender, digest, race};

const NEEDLES: [&str; 3] = ["Sherlock Holmes", "John Watson", "the"];

fn text() -> String {
    match std::env::var("EQFIND_BENCH_TEXT") {
        Ok(path) => {
            std::fs::read_to_string(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
        }
        Err(_) => generated::prose(generated::LATIN, 600_000),
    }
}

fn naive<T: Eq>(haystack: &[T], needle: &[T]) -> u64 {
    let mut from = 0;
    digest(std::iter::from_fn(|| {
        from += haystack[from..].windows(needle.len()).position(|window| window == needle)?;
        from += needle.len();
        Some(from - needle.len())
    }))
}

fn compare<T: Eq>(case: &str, haystack: &[T], needle: &[T], peer: Option<Contender>) {
    let filter = std::env::args().skip(1).find(|argument| !argument.starts_with('-'));
    if filter.is_none_or(|filter| case.contains(&filter)) {
        let finder = Finder::new(needle);
        let mut contenders = vec![
            contender("eqfind", || digest(finder.find_iter(black_box(haystack)))),
            contender("naive", || naive(black_box(haystack), needle)),
        ];
        contenders.extend(peer);
        println!("{}", race(case, &contenders));
    }
}

fn compare_bytes(case: &str, haystack: &[u8], needle: &[u8]) {
    let memchr = memmem::Finder::new(needle);
    let peer = contender("memchr", || digest(memchr.find_iter(black_box(haystack))));
    compare(case, haystack, needle, Some(peer));
}

fn main() {
    println!("| case | fastest peer's time over ours | nanoseconds |\n| --- | --- | --- |");
    let text = text();
    let utf16 = |text: &str| text.encode_utf16().collect::<Vec<u16>>();
    for needle in NEEDLES {
        compare_bytes(&format!("bytes/{needle}"), text.as_bytes(), needle.as_bytes());
        compare(&format!("u16/{needle}"), &utf16(&text), &utf16(needle), None);
    }
    let words: Vec<&str> = text.split_whitespace().collect();
    compare("words", &words, &words[words.len() / 2..][..3], None);

    for unit in ["a", "ab"] {
        let haystack = unit.repeat(200_000).into_bytes();
        let mut needle = haystack[..300].to_vec();
        needle[151] ^= 3;
        compare_bytes(&format!("periodic/{unit}"), &haystack, &needle);
    }
}

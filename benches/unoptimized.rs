//! Races `windows()` in the profile that it is built with. `scripts/footprint` picks `dev`.

mod generated;
mod race;

use std::hint::black_box;

use race::{contender, digest, race};

fn compare<T: Eq>(case: &str, haystacks: &[&[T]], needle: &[T]) {
    let each = |find: &dyn Fn(&[T]) -> Option<usize>| {
        digest(black_box(haystacks).iter().filter_map(|haystack| find(haystack)))
    };
    let naive = |haystack: &[T]| haystack.windows(needle.len()).position(|window| window == needle);
    let naive_by_first = |haystack: &[T]| {
        haystack.windows(needle.len()).position(|window| window[0] == needle[0] && window == needle)
    };
    let contenders = [
        contender("eqfind", || each(&|haystack| eqfind::find(haystack, needle))),
        contender("windows()", || each(&naive)),
        contender("windows() by first", || each(&naive_by_first)),
    ];
    println!("{}", race(case, &contenders));
}

fn main() {
    println!("| haystack | speed over `windows()` | nanoseconds |\n| --- | --- | --- |");
    let (text, needle) = (generated::prose(generated::LATIN, 300_000), "Holmes");
    let wide = |text: &str| text.chars().map(u32::from).collect::<Vec<u32>>();
    let lines: Vec<&[u8]> = text.lines().map(str::as_bytes).collect();
    compare("long bytes", &[text.as_bytes()], needle.as_bytes());
    compare("lines", &lines, needle.as_bytes());
    compare("`u32`", &[&wide(&text)], &wide(needle));
}

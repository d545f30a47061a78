//! Races eqfind on the prose of its standard input, or on generated prose if that is empty.
//!
//! It prints a line for each contender: its row, case, name and nanoseconds. With `--marks` it times
//! nothing, and calls [`mark`] around each, for an emulator to count the instructions between.
#![allow(dead_code, reason = "it uses a part of the shared modules")]

#[path = "../../generated.rs"]
mod generated;
#[path = "../../race.rs"]
mod race;
mod rows;

use std::hint::black_box;
use std::io;

use race::Contender;

/// Counting is exact, and slow.
const COUNTED_BYTES: usize = 30_000;

#[inline(never)]
fn mark(answer: u64) -> u64 {
    black_box(answer) ^ 0x5eed
}

fn main() -> io::Result<()> {
    let is_counted = std::env::args().any(|argument| argument == "--marks");
    let mut text = io::read_to_string(io::stdin())?;
    if text.is_empty() {
        text = generated::prose(generated::LATIN, if is_counted { COUNTED_BYTES } else { 600_000 });
    } else if is_counted {
        let line_end = text.match_indices('\n').find(|&(at, _)| at >= COUNTED_BYTES);
        text.truncate(line_end.map_or(text.len(), |(at, _)| at));
    }
    rows::each(&text, &|row: &str, case: &str, contenders: &[Contender]| {
        if !is_counted {
            for (name, time) in race::race(case, contenders).times {
                println!("{row}\t{case}\t{name}\t{time:.0}");
            }
            return;
        }
        let expected = (contenders[0].work)(1);
        for Contender { name, work } in contenders {
            // The first run fills a peer's caches.
            assert_eq!(work(1), expected, "{name} disagrees on {case}");
            black_box(mark(work(black_box(mark(0x5eed ^ 1)) as u32)));
            println!("{row}\t{case}\t{name}");
        }
    });
    Ok(())
}

//! Checks the q-gram filter: that it misses no match, that it skips, and that it gives way.
//!
//! The filter starts only with some tens of kB left to search, so these haystacks are longer than
//! those of most other tests.

use rand::RngExt;

use super::on_each_instruction_set;
use super::support::symbols::{Symbol, spell};
use super::support::{check, oracle, words};
use crate::instrument::work_of;
use crate::{Finder, FinderRev};

/// The bytes of a haystack in which the filter takes turns on every instruction set.
const BYTES: usize = 100_000;

/// Checks each way to list the matches, and returns the most work that any of them takes.
fn most_work<T: Eq>(haystack: &[T], needle: &[T], all: &[usize]) -> usize {
    let forwards = oracle::disjoint(all.iter().copied(), needle.len());
    let backwards = oracle::disjoint(all.iter().rev().copied(), needle.len());
    let (finder, reverse) = (Finder::new(needle), FinderRev::new(needle));
    let searches = [
        work_of(|| finder.find_iter(haystack).eq(forwards.iter().copied())),
        work_of(|| finder.find_overlapping_iter(haystack).eq(all.iter().copied())),
        work_of(|| reverse.rfind_iter(haystack).eq(backwards.iter().copied())),
        work_of(|| crate::find_iter(haystack, needle).eq(forwards.iter().copied())),
        work_of(|| crate::rfind_iter(haystack, needle).eq(backwards.iter().copied())),
        work_of(|| crate::find(haystack, needle) == all.first().copied()),
        work_of(|| crate::rfind(haystack, needle) == all.last().copied()),
    ];
    let wrong = searches.iter().position(|(is_right, _)| !is_right);
    assert_eq!(wrong, None, "a search is wrong for m = {} and {all:?}", needle.len());
    searches.iter().map(|&(_, work)| work).max().unwrap()
}

/// Returns `n` random letters, into which the needle and parts of it are copied here and there.
fn sprinkled(rng: &mut words::Rng, letters: u8, n: usize, needle: &[u8]) -> Vec<u8> {
    let (mut haystack, m) = (words::random(rng, letters, n), needle.len());
    for _ in 0..rng.random_range(0..12) {
        let (start, cut) = (rng.random_range(0..=n - m), rng.random_range(0..m));
        let part = [0..m, 0..m, 0..cut, cut..m, 1..m, 0..m - 1][rng.random_range(0..6)].clone();
        haystack[start..start + m][part.clone()].copy_from_slice(&needle[part]);
    }
    haystack
}

/// Returns needles of `m` letters: a random one, one with a periodic part, and a uniform one.
fn needles(rng: &mut words::Rng, letters: u8, m: usize) -> [Vec<u8>; 3] {
    let random = words::random(rng, letters, m);
    let (mut padded, period) = (random.clone(), rng.random_range(1..18));
    let (from, to) = (rng.random_range(0..m / 3 + 1), rng.random_range(m / 2..=m));
    (from + period..to).for_each(|index| padded[index] = padded[index - period]);
    [random, padded, vec![1; m]]
}

#[test]
fn each_width_agrees_with_the_oracle() {
    fn check<T: Symbol>(seed: u64) {
        let (mut rng, width) = (words::seeded(seed), size_of::<T>());
        for (turn, bytes) in
            [22, 32, 25, 48, 100, 112, 130, 500, 3000, 9000].into_iter().enumerate()
        {
            let letters = [2, 4, 2, 3, 5][turn % 5];
            for needle in needles(&mut rng, letters, bytes / width) {
                let haystack = sprinkled(&mut rng, letters, BYTES / width, &needle);
                let all = oracle::matches(&haystack, &needle);
                let (haystack, needle) = (spell::<T>(&haystack), spell::<T>(&needle));
                on_each_instruction_set(&|| _ = most_work(&haystack, &needle, &all));
            }
        }
    }
    check::<u8>(1);
    check::<u8>(2);
    check::<u16>(3);
    check::<u32>(4);
    check::<u64>(5);
    check::<u128>(6);
}

#[test]
fn streams_splits_and_any_case_agree_with_the_oracle() {
    let mut rng = words::seeded(7);
    for (letters, m) in [(2, 40), (5, 120), (2, 700)] {
        for needle in needles(&mut rng, letters, m) {
            let haystack = sprinkled(&mut rng, letters, 2 * BYTES, &needle);
            check::exact_at(&haystack, &needle, &oracle::matches(&haystack, &needle));
            check::words_ignoring_case(&haystack[..BYTES], &needle);
        }
    }
}

/// A sample may fall on any q-gram of a match, and the table may have any size by then.
#[test]
fn a_match_is_found_at_every_distance_from_the_samples() {
    let mut rng = words::seeded(8);
    let noise = words::random(&mut rng, 4, BYTES);
    for m in [33, 111, 400] {
        for needle in needles(&mut rng, 4, m) {
            let (finder, reverse) = (Finder::new(&needle), FinderRev::new(&needle));
            let mut haystack = noise.clone();
            for start in (17_000..).step_by(m + 1).take(150).chain(40_000..40_000 + m) {
                let place = start..start + m;
                haystack[place.clone()].copy_from_slice(&needle);
                // A uniform needle may go on in the noise on either side.
                let around = oracle::matches(&haystack[start - 20..place.end + 20], &needle);
                assert_eq!(finder.find(&haystack), Some(start - 20 + around[0]));
                assert_eq!(reverse.rfind(&haystack), Some(start - 20 + around[around.len() - 1]));
                haystack[place.clone()].copy_from_slice(&noise[place]);
            }
        }
    }
}

/// Samples are aligned in memory, but must still start where a symbol starts.
#[test]
fn arrays_are_found_at_every_alignment() {
    let bytes = words::random(&mut words::seeded(15), 200, 2 * BYTES);
    for offset in 0..16 {
        let haystack = bytes[offset..].as_chunks::<8>().0;
        let start = haystack.len() / 2;
        most_work(haystack, &haystack[start..start + 100], &[start]);
    }
}

/// The last samples lie at the haystack's end, wherever that is between two of them.
#[cfg(unix)]
#[test]
fn samples_stay_inside_the_slices() {
    use crate::vector::guarded::Guarded;
    let mut rng = words::seeded(9);
    let (mut haystack_page, mut needle_page) = (Guarded::new(), Guarded::new());
    for m in [32, 130] {
        let (needle, noise) = (words::random(&mut rng, 4, m), words::random(&mut rng, 4, BYTES));
        for (n, at_end) in (BYTES - m..BYTES).zip([false, true, true].into_iter().cycle()) {
            let haystack = [&needle, &noise[..n], &needle].concat();
            let (haystack, needle) =
                (haystack_page.place(&haystack, at_end), needle_page.place(&needle, at_end));
            most_work(haystack, needle, &[0, m + n]);
        }
    }
}

/// More matches than the queue holds, and matches further apart than its offsets reach.
#[test]
fn a_turn_ends_when_the_queue_is_full() {
    let mut rng = words::seeded(10);
    for (m, distance, count) in [(3000, 59_990, 12), (3000, 70_000, 12), (32, 33, 600)] {
        let needle = words::random(&mut rng, 4, m);
        // The filter saves up its credit in the noise at either end.
        let mut haystack = words::random(&mut rng, 4, 6 * BYTES + count * distance);
        let all = Vec::from_iter((0..count).map(|number| 3 * BYTES + number * distance));
        all.iter().for_each(|&start| haystack[start..start + m].copy_from_slice(&needle));
        on_each_instruction_set(&|| _ = most_work(&haystack, &needle, &all));
    }
}

#[test]
fn a_long_needle_skips_most_of_the_haystack() {
    fn check<T: Symbol>(letters: u8) {
        let (mut rng, width) = (words::seeded(11), size_of::<T>());
        let letters = words::random(&mut rng, letters, 10 * BYTES / width);
        let haystack = spell::<T>(&letters);
        let start = haystack.len() / 2;
        let needle = &haystack[start..start + 1000 / width];
        on_each_instruction_set(&|| {
            let work = most_work(&haystack, needle, &[start]);
            assert!((1000..size_of_val(&haystack[..]) / 5).contains(&work), "{work}");
        });
    }
    check::<u8>(2);
    check::<u8>(200);
    check::<u16>(4);
    check::<u32>(200);
}

#[test]
fn any_case_and_the_chunks_of_a_stream_skip_too() {
    let letters = words::random(&mut words::seeded(12), 26, 10 * BYTES);
    let haystack = Vec::from_iter(letters.iter().map(|letter| b'a' + letter));
    let needle = &haystack[7 * BYTES..][..1000];
    let in_any_case = Finder::ignore_ascii_case(&needle.to_ascii_uppercase()).into_owned();
    let (found, work) = work_of(|| in_any_case.find(&haystack));
    assert!(found == Some(7 * BYTES) && work < haystack.len() / 5, "{found:?} after {work}");

    let mut stream = Finder::new(needle).into_stream();
    let count = |chunk| stream.push(chunk).count();
    let (count, work) = work_of(|| haystack.chunks(3 * BYTES).map(count).sum::<usize>());
    assert!(count == 1 && work < haystack.len() / 2, "{count} after {work}");
}

/// Each line is one dash too short, or the needle also has a line end.
#[test]
fn lines_of_dashes_are_skipped() {
    let (dashes, ended) = ("-".repeat(2000), "-".repeat(2000) + "\n");
    for (needle, line_len) in [(&dashes, 1999), (&dashes, 72), (&ended, 20), (&ended, 72)] {
        let haystack = ("-".repeat(line_len) + "\n").repeat(10 * BYTES / line_len);
        let work = most_work(haystack.as_bytes(), needle.as_bytes(), &[]);
        assert!((1..haystack.len() / 3).contains(&work), "{work} for lines of {line_len}");
    }
}

/// A match that is near costs what scanning to it and comparing it cost. A table would add at least
/// 64 q-grams of 16 bytes.
#[test]
fn a_near_match_fills_no_table() {
    let haystack = words::random(&mut words::seeded(13), 200, 10 * BYTES);
    for (start, m) in [(0, 200), (300, 200), (300, 5000), (3000, 200)] {
        let needle = &haystack[start..start + m];
        let finder = Finder::new(needle);
        on_each_instruction_set(&|| {
            for (found, work) in [
                work_of(|| finder.find(&haystack)),
                work_of(|| finder.find_iter(&haystack).next()),
                work_of(|| crate::find(&haystack, needle)),
            ] {
                assert_eq!(found, Some(start));
                assert!((m..3 * start + m + 500).contains(&work), "{work} for {start} and {m}");
            }
        });
    }
    // Past the quick scan, batches go on for a while, and so read every byte.
    let (found, work) = work_of(|| Finder::new(&haystack[12_000..13_000]).find(&haystack));
    assert!(found == Some(12_000) && work > 2 * 12_000, "{found:?} after {work}");
}

/// In the middle of this haystack, all q-grams are the needle's. Looking back through each window
/// there would take quadratic time.
#[test]
fn the_filter_gives_way_and_returns() {
    let mut rng = words::seeded(14);
    let noise = Vec::from_iter(words::random(&mut rng, 4, 40 * BYTES).iter().map(|at| at + 2));
    for hostile in [words::fibonacci(BYTES), words::thue_morse(BYTES), words::periodic(2, BYTES)] {
        let mut needle = hostile[..4000].to_vec();
        needle[3000] ^= 1;
        let haystack = [&noise[..], &hostile, &noise].concat();
        on_each_instruction_set(&|| {
            let work = most_work(&haystack, &needle, &[]);
            assert!((BYTES / 2..haystack.len()).contains(&work), "{work}");
        });
    }
}

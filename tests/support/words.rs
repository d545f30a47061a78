//! Generates the tests' inputs: sequences that are hard to factorize or to search, and ways to cut
//! them into chunks.
//!
//! The symbols of these sequences are small numbers, called *letters*. The module is named after
//! words in the paper's sense, such as the Fibonacci word, and has nothing to do with the words of
//! a text.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub type Rng = Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Rng {
    Rng::seed_from_u64(seed)
}

/// Every sequence of up to `longest` symbols over `letters` letters.
pub fn every_word(letters: u8, longest: u32) -> impl Iterator<Item = Vec<u8>> {
    let base = usize::from(letters);
    (0..=longest).flat_map(move |len| {
        (0..base.pow(len))
            .map(move |number| (0..len).map(|i| (number / base.pow(i) % base) as u8).collect())
    })
}

pub fn random(rng: &mut Rng, letters: u8, len: usize) -> Vec<u8> {
    (0..len).map(|_| rng.random_range(0..letters)).collect()
}

/// The ends of chunks of up to `longest` symbols that together have `len`. The first chunk is
/// empty.
pub fn chunk_ends(rng: &mut Rng, len: usize, longest: usize) -> Vec<usize> {
    let mut ends = vec![0];
    while let Some(&end) = ends.last().filter(|&&end| end < len) {
        ends.push(len.min(end + rng.random_range(0..=longest)));
    }
    ends
}

/// Yields the ends of the chunks for each way to cut `len` symbols, with and without an empty first
/// chunk.
pub fn every_way_to_cut(len: usize) -> impl Iterator<Item = Vec<usize>> {
    // Bit `end` of `cuts` says whether a chunk ends there.
    (0..1_u32 << len)
        .map(move |cuts| (0..=len).filter(|&end| end == len || cuts >> end & 1 == 1).collect())
}

pub fn fibonacci(len: usize) -> Vec<u8> {
    let (mut sequence, mut previous_len) = (vec![0, 1], 1);
    while sequence.len() < len {
        let current_len = sequence.len();
        sequence.extend_from_within(..previous_len);
        previous_len = current_len;
    }
    sequence.truncate(len);
    sequence
}

pub fn thue_morse(len: usize) -> Vec<u8> {
    (0..len).map(|i| (i.count_ones() % 2) as u8).collect()
}

/// A sequence that grows by copying its own pieces, so that it is full of nested squares.
pub fn self_copying(rng: &mut Rng, letters: u8, len: usize) -> Vec<u8> {
    let mut sequence = random(rng, letters, 1);
    while sequence.len() < len {
        let start = rng.random_range(0..sequence.len());
        match rng.random_range(0..3) {
            0 => sequence.push(rng.random_range(0..letters)),
            1 => sequence.extend_from_within(start..),
            _ => sequence.extend_from_within(start..rng.random_range(start..sequence.len())),
        }
    }
    sequence.truncate(len);
    sequence
}

/// `0, 1, …, period - 1` over and over.
pub fn periodic(period: usize, len: usize) -> Vec<u8> {
    (0..len).map(|i| (i % period) as u8).collect()
}

/// A periodic sequence with one wrong letter, such as `a…aba…a` for period 1.
pub fn flawed(period: usize, len: usize, flaw: usize) -> Vec<u8> {
    let mut sequence = periodic(period, len);
    sequence[flaw] ^= 1;
    sequence
}

/// A sequence of `len` symbols from one of the families above.
pub fn repetitive(rng: &mut Rng, len: usize) -> Vec<u8> {
    let skipped = rng.random_range(0..50);
    let letters = rng.random_range(2..5);
    match rng.random_range(0..6) {
        0 => fibonacci(skipped + len).split_off(skipped),
        1 => thue_morse(skipped + len).split_off(skipped),
        2 => random(rng, letters, len),
        3 => random(rng, letters, 1 + skipped / 8).into_iter().cycle().take(len).collect(),
        _ => self_copying(rng, letters, len),
    }
}

/// A haystack and a needle with many matches and near misses.
pub fn near_misses(rng: &mut Rng, haystack_len: usize, needle_len: usize) -> (Vec<u8>, Vec<u8>) {
    let mut needle = repetitive(rng, needle_len);
    let mut haystack = Vec::new();
    while haystack.len() < haystack_len {
        let cut = rng.random_range(0..=needle_len);
        match rng.random_range(0..12) {
            0..2 => haystack.extend(&needle),
            2..6 => haystack.extend(&needle[..cut]),
            6..9 => haystack.extend(&needle[cut..]),
            9..11 => haystack.push(rng.random_range(0..4)),
            _ => haystack.extend(vec![4; rng.random_range(0..=haystack_len / 8)]),
        }
    }
    haystack.truncate(haystack_len);
    if needle_len > 0 && rng.random_bool(0.2) {
        needle[rng.random_range(0..needle_len)] ^= 1;
    }
    (haystack, needle)
}

/// `count` pairs from [`near_misses`], of all sizes up to a few batches of the scan.
pub fn near_miss_cases(seed: u64, count: usize) -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> {
    let mut rng = seeded(seed);
    (0..count).map(move |case| {
        let haystack_len = rng.random_range(0..[10, 70, 300, 1000, 12_000][case % 5]);
        let needle_len = rng.random_range(0..[5, 20, 90][case % 3]);
        near_misses(&mut rng, haystack_len, needle_len)
    })
}

/// Returns pairs with needles of 90 to 6,000 letters, which lie on both sides of some powers of
/// two.
///
/// Each haystack is one from [`near_misses`], with these put in at random places: the needle, the
/// needle twice, and copies that are wrong in their first letter, in their last, and in one other.
pub fn long_near_miss_cases(seed: u64) -> impl Iterator<Item = (Vec<u8>, Vec<u8>)> {
    let mut rng = seeded(seed);
    let lengths = [90, 127, 128, 129, 255, 256, 257, 600, 1023, 1024, 1025, 2500, 4096, 4097, 6000];
    lengths.into_iter().map(move |len| {
        let (mut haystack, needle) = near_misses(&mut rng, 3 * len + 1000, len);
        let flawed_copies = [0, len - 1, rng.random_range(0..len)].map(|flaw| {
            let mut copy = needle.clone();
            copy[flaw] ^= 1;
            copy
        });
        let mut insertions = vec![needle.clone(), needle.repeat(2)];
        insertions.extend(flawed_copies);
        // The places count in the original haystack, and are used from the right, so no copy is
        // split.
        let mut places = [(); 5].map(|()| rng.random_range(0..=haystack.len()));
        places.sort_unstable();
        insertions.rotate_left(rng.random_range(0..places.len()));
        for (place, insertion) in places.into_iter().zip(insertions).rev() {
            haystack.splice(place..place, insertion);
        }
        (haystack, needle)
    })
}

/// The word `# a b a # a #` of the paper's section 5, with `a` and `b` grown `depth` times.
pub fn section_5(depth: u8) -> Vec<u8> {
    let (mut a, mut b) = (vec![0], vec![1]);
    for level in 0..depth {
        a = [&a[..], &[3 + level], &a].concat();
        b = [&b[..], &a, &b].concat();
    }
    [&[2][..], &a, &b, &a, &[2], &a, &[2]].concat()
}

/// Runs within runs: each level repeats the level below `repeats` times, and then adds a letter of
/// its own.
pub fn nested_runs(repeats: usize, len: usize) -> Vec<u8> {
    let (mut sequence, mut letter) = (vec![0], 1);
    while sequence.len() < len {
        sequence = sequence.repeat(repeats);
        sequence.push(letter);
        letter += 1;
    }
    sequence.truncate(len);
    sequence
}

/// Runs of `0` with a `1` after each. Each run is one longer than the last, or else one shorter.
pub fn flawed_runs(are_growing: bool, len: usize) -> Vec<u8> {
    let runs = (1..).flat_map(|run| std::iter::repeat_n(0, run).chain([1]));
    let mut sequence = Vec::from_iter(runs.take(len));
    if !are_growing {
        sequence.reverse();
    }
    sequence
}

/// One sequence of each family that is hard for the algorithms in constant space, with the family's
/// name.
pub fn hard_words(len: usize) -> [(&'static str, Vec<u8>); 9] {
    let with_last_changed = |mut sequence: Vec<u8>| {
        sequence[len - 1] ^= 1;
        sequence
    };
    [
        ("Fibonacci", fibonacci(len)),
        ("Fibonacci, flawed", with_last_changed(fibonacci(len))),
        ("Thue-Morse", thue_morse(len)),
        ("nested runs of 2", with_last_changed(nested_runs(2, len))),
        ("nested runs of 5", with_last_changed(nested_runs(5, len))),
        ("growing runs", flawed_runs(true, len)),
        ("shrinking runs", flawed_runs(false, len)),
        ("a run, flawed at its end", flawed(1, len, len - 1)),
        ("a run, flawed in the middle", flawed(3, len, len / 2)),
    ]
}

/// Haystacks and needles that make a search without good shifts quadratic.
pub fn hard_cases(n: usize, m: usize) -> Vec<(Vec<u8>, Vec<u8>)> {
    let mut cases = vec![(fibonacci(n), fibonacci(m))];
    for period in [1, 2, 3] {
        let (haystack, needle) = (periodic(period, n), periodic(period, m));
        cases.push((haystack.clone(), needle.clone()));
        for flaw in [0, m / 3, m / 2, m - 1] {
            cases.push((haystack.clone(), flawed(period, m, flaw)));
        }
        // No choice of probes helps here: the flaw is at another place in each window.
        let almost = flawed(period, m - m % period, m / 2);
        cases.push((almost.into_iter().cycle().take(n).collect(), needle));
    }
    cases
}

//! Checks a search for one long needle in a haystack that is long enough for the q-gram filter.
//!
//! The first six bytes of the input pick the instruction set, the symbol type, the operation, the
//! alphabet, and the length and the period of the needle. Each later pair of bytes appends a part
//! to the haystack. The filter skips in parts that are noise, and gives way to the batches in parts
//! that are made of the needle.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use std::sync::LazyLock;

use eqfind::{Equivalence, Finder, FinderRev};
use support::symbols::{Symbol, spell};
use support::{oracle, words};

/// The most bytes in a haystack. The filter may need 57 kB to be left for a turn.
const MAX_BYTES: usize = 160_000;

/// The needle's letters come from this index of the noise on. The haystack's come before it.
const NEEDLE_START: usize = 1 << 17;

/// Random letters of three alphabets. Making them for each input would take most of the time.
static NOISE: LazyLock<[Vec<u8>; 3]> = LazyLock::new(|| {
    [2, 4, 26].map(|letters| words::random(&mut words::seeded(1), letters, NEEDLE_START + 5000))
});

/// Returns `len` letters of `noise`. For a small `period`, most or all of them have that period.
fn needle(noise: &[u8], len: usize, period: u8) -> Vec<u8> {
    let mut needle = noise[NEEDLE_START..][..len].to_vec();
    if period < 128 {
        let (from, to) =
            [(0, len), (0, len - 1), (1, len), (len / 4, len / 2)][usize::from(period % 4)];
        let period = 1 + usize::from(period / 4).pow(2) / 32;
        (from + period..to).for_each(|index| needle[index] = needle[index - period]);
    }
    needle
}

/// Returns the haystack of at most `max_len` letters that `recipe` describes.
fn haystack(recipe: &[u8], noise: &[u8], needle: &[u8], max_len: usize) -> Vec<u8> {
    let mut haystack = Vec::with_capacity(max_len);
    for &[kind, amount] in recipe.as_chunks().0 {
        let (amount, detail) = (usize::from(amount), usize::from(kind / 8));
        let cut = amount * needle.len() / 255;
        match kind % 8 {
            _ if haystack.len() >= max_len => break,
            0 | 1 => haystack.extend_from_slice(&noise[detail * 1000..][..amount * amount]),
            2 => haystack.extend_from_slice(needle),
            3 => haystack.extend_from_slice(&needle[..cut]),
            4 => haystack.extend_from_slice(&needle[cut..]),
            5 => haystack.iter_mut().rev().skip(cut).take(1).for_each(|letter| *letter ^= 1),
            6 => haystack.extend_from_slice(&needle[..cut].repeat(detail)),
            _ => {
                let last = &haystack[haystack.len().saturating_sub(cut + 1)..];
                haystack.extend_from_slice(&last.repeat(detail * detail * 40 / (cut + 1)));
            }
        }
    }
    haystack.truncate(max_len);
    haystack
}

/// One search, with the start of `all` its matches.
struct Case<'a> {
    operation: u8,
    all: Vec<usize>,
    needle_len: usize,
    recipe: &'a [u8],
}

impl Case<'_> {
    fn forwards(&self) -> Vec<usize> {
        oracle::disjoint(self.all.iter().copied(), self.needle_len)
    }

    fn backwards(&self) -> Vec<usize> {
        oracle::disjoint(self.all.iter().rev().copied(), self.needle_len)
    }

    /// Checks one operation of `forward` or `backward`.
    fn prepared<T, E: Equivalence<T>>(
        &self,
        haystack: &[T],
        forward: Finder<T, E>,
        backward: FinderRev<T, E>,
    ) {
        match self.operation % 6 {
            0 => assert_eq!(forward.find(haystack), self.all.first().copied()),
            1 => assert_eq!(backward.rfind(haystack), self.all.last().copied()),
            2 => assert!(forward.find_iter(haystack).eq(self.forwards())),
            3 => assert!(forward.find_overlapping_iter(haystack).eq(self.all.iter().copied())),
            4 => assert!(backward.rfind_iter(haystack).eq(self.backwards())),
            _ => {
                let (mut stream, mut starts, mut from) = (forward.into_stream(), Vec::new(), 0);
                for end in recipe::chunk_ends(self.recipe, haystack.len()) {
                    starts.extend(stream.push(&haystack[from..end]).map(|start| start as usize));
                    from = end;
                }
                assert_eq!(starts, self.forwards());
            }
        }
    }

    /// Checks a free function, or a finder that compares with `==`.
    fn exact<T: Eq>(&self, haystack: &[T], needle: &[T]) {
        match self.operation % 9 {
            6 => assert!(eqfind::find_iter(haystack, needle).eq(self.forwards())),
            7 => assert!(eqfind::rfind_iter(haystack, needle).eq(self.backwards())),
            8 => assert_eq!(eqfind::find(haystack, needle), self.all.first().copied()),
            _ => self.prepared(haystack, Finder::new(needle), FinderRev::new(needle)),
        }
    }

    fn spelled<T: Symbol>(&self, haystack: &[u8], needle: &[u8]) {
        self.exact::<T>(&spell(haystack), &spell(needle));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, kind, operation, alphabet, len, period, ref recipe @ ..] = data else { return };
    recipe::prepare(choice, 0);
    let width = [2, 4, 16, 1, 1, 1][usize::from(kind % 6)];
    let noise = &NOISE[usize::from(alphabet % 3)];
    let needle = &needle(noise, (20 + usize::from(len).pow(2) / 16).div_ceil(width), period);
    let haystack = &haystack(recipe, noise, needle, MAX_BYTES / width);
    let all = oracle::matches(haystack, needle);
    let case = Case { operation, all, needle_len: needle.len(), recipe };
    match kind % 6 {
        0 => case.spelled::<u16>(haystack, needle),
        1 => case.spelled::<u32>(haystack, needle),
        2 => case.spelled::<u128>(haystack, needle),
        3 => {
            let in_case =
                |sequence: &[u8], a: u8| Vec::from_iter(sequence.iter().map(|letter| a + letter));
            let needle = &in_case(needle, b'A');
            let (forward, backward) =
                (Finder::ignore_ascii_case(needle), FinderRev::ignore_ascii_case(needle));
            case.prepared(&in_case(haystack, b'a'), forward, backward);
        }
        _ => case.exact(haystack, needle),
    }
});

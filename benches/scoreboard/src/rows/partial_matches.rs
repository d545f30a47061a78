//! Overlaps, periods and longest suffixes of token ids, against the loops that people write for
//! them.

use std::hint::black_box;

use rand::RngExt;

use crate::corpus::{Corpus, seeded, token_ids};
use crate::generated;
use crate::race::{Outcome, contender, digest, race};

/// The powers of two, and the first length that is too long for our own plain loop in each
/// function.
const LENGTHS: [usize; 14] =
    [8, 16, 32, 64, 128, 130, 256, 512, 1024, 2048, 4096, 8192, 16_384, 32_768];

/// The ids of all inputs of one case. With fewer, the processor would learn the branches of each
/// input.
const IDS_PER_CASE: usize = 65_536;

/// The arguments of one call.
type Pair = (Vec<u32>, Vec<u32>);

/// Returns the longest border of each prefix of `len` symbols, as Knuth, Morris and Pratt compute
/// it.
#[inline(always)]
fn border_table(len: usize, symbol: impl Fn(usize) -> u32) -> Vec<u32> {
    let (mut table, mut border) = (vec![0; len + 1], 0);
    for end in 1..len {
        border = step(&table, &symbol, border, symbol(end));
        table[end + 1] = border as u32;
    }
    table
}

#[inline(always)]
fn step(table: &[u32], symbol: impl Fn(usize) -> u32, mut matched: usize, next: u32) -> usize {
    while matched > 0 && symbol(matched) != next {
        matched = table[matched] as usize;
    }
    matched + usize::from(symbol(matched) == next)
}

#[inline]
fn plain_overlap(left: &[u32], right: &[u32]) -> usize {
    let tail = &left[left.len().saturating_sub(right.len())..];
    let is_overlap = |&start: &usize| tail[start] == right[0] && right.starts_with(&tail[start..]);
    (0..tail.len()).find(is_overlap).map_or(0, |start| tail.len() - start)
}

fn kmp_overlap(left: &[u32], right: &[u32]) -> usize {
    let len = left.len().min(right.len());
    let table = border_table(len, |index| right[index]);
    let tail = &left[left.len() - len..];
    tail.iter().fold(0, |matched, &next| step(&table, |index| right[index], matched, next))
}

fn kmp_period(ids: &[u32]) -> usize {
    ids.len() - border_table(ids.len(), |index| ids[index])[ids.len()] as usize
}

/// Returns the end of the longest suffix of `needle` in `haystack`, plus its length.
#[inline]
fn plain_longest_suffix(haystack: &[u32], needle: &[u32]) -> usize {
    let (last, mut best_end, mut best_len) = (needle[needle.len() - 1], haystack.len(), 0);
    for (index, _) in haystack.iter().enumerate().rev().filter(|&(_, &id)| id == last) {
        let pairs = haystack[..=index].iter().rev().zip(needle.iter().rev());
        let len = pairs.take_while(|(a, b)| a == b).count();
        if len > best_len {
            (best_end, best_len) = (index + 1, len);
            if len == needle.len() {
                break;
            }
        }
    }
    best_end + best_len
}

fn kmp_longest_suffix(haystack: &[u32], needle: &[u32]) -> usize {
    let from_end = |steps: usize| needle[needle.len() - 1 - steps];
    let table = border_table(needle.len(), from_end);
    let (mut matched, mut best_end, mut best_len) = (0, haystack.len(), 0);
    for (index, &id) in haystack.iter().enumerate().rev() {
        matched = step(&table, from_end, matched, id);
        if matched > best_len {
            (best_end, best_len) = (index + matched, matched);
            if matched == needle.len() {
                break;
            }
        }
    }
    best_end + best_len
}

/// Races eqfind and the two peers on each length. `pair` makes an input of one length, from the ids
/// that follow a seeded place in some prose.
fn race_lengths(
    (name, corpus): (&str, &Corpus),
    pair: impl Fn(&[u32], usize) -> Pair,
    ours: impl Fn(&[u32], &[u32]) -> usize,
    plain: impl Fn(&[u32], &[u32]) -> usize,
    kmp: impl Fn(&[u32], &[u32]) -> usize,
) -> Vec<Outcome> {
    fn answers(pairs: &[Pair], call: impl Fn(&[u32], &[u32]) -> usize) -> u64 {
        digest(black_box(pairs).iter().map(|(first, second)| call(first, second)))
    }
    let (ids, mut rng) = (token_ids(&corpus.prose[0].1), seeded(12));
    let race_length = |len: usize| {
        let sample = |_| pair(&ids[rng.random_range(0..ids.len() - 2 * len)..], len);
        let pairs = Vec::from_iter((0..(IDS_PER_CASE / len).max(4)).map(sample));
        let contenders = [
            contender("eqfind", || answers(&pairs, &ours)),
            contender("a plain loop", || answers(&pairs, &plain)),
            contender("KMP", || answers(&pairs, &kmp)),
        ];
        race(format!("{name}, {len}"), &contenders)
    };
    LENGTHS.map(race_length).into()
}

fn overlaps(case: (&str, &Corpus), chunks: &dyn Fn(&[u32], usize) -> Pair) -> Vec<Outcome> {
    race_lengths(case, chunks, eqfind::overlap, plain_overlap, kmp_overlap)
}

fn periods(case: (&str, &Corpus), sequence: &dyn Fn(&[u32], usize) -> Vec<u32>) -> Vec<Outcome> {
    race_lengths(
        case,
        |ids, len| (sequence(ids, len), Vec::new()),
        |ids, _| eqfind::period(ids),
        |ids, _| ids.len() - plain_overlap(&ids[1..], ids),
        |ids, _| kmp_period(ids),
    )
}

/// To draft its next tokens, a model looks for an earlier place of the last few, up to `max_len` of
/// them. `prompt` must give one id more than it is asked for, which is not part of the haystack.
fn suffixes(
    case: (&str, &Corpus),
    max_len: usize,
    prompt: &dyn Fn(&[u32], usize) -> Vec<u32>,
) -> Vec<Outcome> {
    let pair = |ids: &[u32], len: usize| {
        let prompt = prompt(ids, len);
        (prompt[..len].to_vec(), prompt[prompt.len().saturating_sub(max_len)..].to_vec())
    };
    let ours = |haystack: &[u32], needle: &[u32]| {
        let found = eqfind::rfind_longest_suffix(haystack, needle);
        found.end + found.len()
    };
    race_lengths(case, pair, ours, plain_longest_suffix, kmp_longest_suffix)
}

pub fn of_prose(corpus: &Corpus) -> Vec<Outcome> {
    let chunks = |ids: &[u32], len: usize, shared: usize| {
        (ids[..len].to_vec(), ids[len - shared..][..len].to_vec())
    };
    let stuck_in_a_loop = |ids: &[u32], len: usize| {
        ids[..len.div_ceil(3)].iter().copied().cycle().take(len).collect()
    };
    let running_on = |ids: &[u32], len: usize| ids[..=len].to_vec();
    let quoting = |ids: &[u32], len: usize| [&ids[..len - 2], &ids[len / 8..][..3]].concat();
    let cases = [
        overlaps(("overlap of a quarter", corpus), &|ids, len| chunks(ids, len, len / 4)),
        overlaps(("overlap of none", corpus), &|ids, len| chunks(ids, len, 0)),
        periods(("period of prose", corpus), &|ids, len| ids[..len].to_vec()),
        periods(("period of a loop", corpus), &stuck_in_a_loop),
        suffixes(("suffix of up to 4", corpus), 4, &running_on),
        suffixes(("suffix of any length", corpus), usize::MAX, &running_on),
        suffixes(("suffix that is a quote", corpus), 8, &quoting),
    ];
    cases.into_iter().flatten().collect()
}

pub fn of_repetitions(corpus: &Corpus) -> Vec<Outcome> {
    let after_silence =
        |ids: &[u32], len: usize| (vec![0; len], [&vec![0; len / 4], &ids[len / 4..len]].concat());
    let fibonacci = |ids: &[u32], len: usize| {
        let mut word = generated::fibonacci([ids[0], !ids[0]], len);
        word.swap(len - 2, len - 1);
        word
    };
    let cases = [
        overlaps(("silence", corpus), &after_silence),
        periods(("two letters", corpus), &|ids, len| ids[..len].iter().map(|id| id % 2).collect()),
        periods(("a run that ends in a flaw", corpus), &|_, len| {
            [vec![0; len - 1], vec![1]].concat()
        }),
        periods(("a Fibonacci word with its last two swapped", corpus), &fibonacci),
    ];
    cases.into_iter().flatten().collect()
}

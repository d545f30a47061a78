//! A first guess at the probes, before any haystack is seen.

use crate::primitive;

/// Two probes among the first 256 symbols, which differ unless the needle has only one.
#[inline]
pub(crate) fn first_probes<T>(needle: &[T]) -> [u8; 2] {
    let needle = &needle[..needle.len().min(256)];
    match primitive::bytes(needle) {
        Some(bytes @ [_, _, _, ..]) if size_of::<T>() == 1 => rarest_bytes(bytes),
        _ => [0, needle.len().saturating_sub(1) as u8],
    }
}

/// The rarest byte, and the rarest of those that say something new beside it.
fn rarest_bytes(needle: &[u8]) -> [u8; 2] {
    // The index rides in the low byte of a score, so that no branch depends on the needle.
    let score =
        |index: usize, byte: u8| u32::from(COMMONNESS[usize::from(byte)]) << 8 | index as u32;
    let mut best = [u32::MAX; 3];
    for (index, &byte) in needle.iter().enumerate() {
        let score = score(index, byte);
        best =
            [best[0].min(score), best[1].min(score.max(best[0])), best[2].min(score.max(best[1]))];
    }
    let [first, second, third] = best.map(|score| score as u8);
    let rarest = needle[usize::from(first)];
    let repeats = |index: u8| needle[usize::from(index)] == rarest;
    if repeats(second) && repeats(third) {
        let other = needle.iter().rposition(|&byte| byte != rarest);
        return [first, other.map_or(third, |index| index as u8)];
    }
    // Neighbours tend to occur together, as t and h do.
    let says_little = repeats(second)
        | (first.abs_diff(second) == 1) & (best[2] - best[1] < 12 << 8) & !repeats(third);
    [first, if says_little { third } else { second }]
}

/// A rough rank of how often each byte occurs in prose, code and binaries.
static COMMONNESS: [u8; 256] = {
    let commonest_first = b" \0etaoinsrhl\nducm.fpgwy,b\xff_v\rk\t-'\"I0T1()SAE=/:;2xCRNOPMWHDLB";
    let mut ranks = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        ranks[byte] = match byte {
            // The lead bytes of UTF-8 recur in each character of a script.
            0xc2..=0xef => 250,
            0x80..=0x83 | 0xb0..=0xbf => 220,
            0x84..=0x8f => 210,
            0x90..=0xaf => 200,
            0x20..=0x7e => 100,
            _ => 50,
        };
        byte += 1;
    }
    let mut place = 0;
    while place < commonest_first.len() {
        ranks[commonest_first[place] as usize] = 255 - place as u8;
        place += 1;
    }
    ranks
};

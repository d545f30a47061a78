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

fn rarest_bytes(needle: &[u8]) -> [u8; 2] {
    // The index rides in the low byte of the score, so that no branch depends on the needle.
    fn best(needle: &[u8], penalty: impl Fn(usize, u8) -> usize) -> u8 {
        let score = |(index, &byte): (usize, &u8)| {
            (usize::from(COMMONNESS[usize::from(byte)]) + penalty(index, byte)) << 8 | index
        };
        needle.iter().enumerate().map(score).min().unwrap_or(0) as u8
    }
    let first = best(needle, |_, _| 0);
    let rarest = needle[usize::from(first)];
    let second = best(needle, |index, byte| {
        let nearness = [1024, 12, 4, 0][index.abs_diff(first.into()).min(3)];
        nearness + 256 * usize::from(byte == rarest)
    });
    [first, second]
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

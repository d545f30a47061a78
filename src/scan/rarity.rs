//! A first guess at the probes, before any haystack is seen.

/// Two probes, which differ unless the needle has one symbol.
#[inline]
pub(crate) fn first_probes<T>(needle: &[T]) -> [usize; 2] {
    #[cfg(feature = "simd")]
    if let Some(crate::primitive::Lanes::U8(bytes @ [_, _, _, ..])) =
        crate::primitive::Lanes::of(needle)
    {
        return rarest_bytes(bytes);
    }
    [0, needle.len().saturating_sub(1)]
}

#[cfg(feature = "simd")]
fn rarest_bytes(needle: &[u8]) -> [usize; 2] {
    let needle = &needle[..needle.len().min(256)];
    let ranked =
        |(index, &byte): (usize, &u8)| usize::from(COMMONNESS[usize::from(byte)]) << 8 | index;
    let first = needle.iter().enumerate().map(ranked).min().unwrap_or(0) % 256;
    let rarest = needle[first];
    let second = needle
        .iter()
        .enumerate()
        .map(|(index, byte)| {
            ranked((index, byte))
                + (usize::from(*byte == rarest) << 16)
                + (usize::from(index == first) << 17)
        })
        .min()
        .unwrap_or(0)
        % 256;
    [first, second]
}

/// A rough rank of how often each byte occurs in prose, code and binaries.
#[cfg(feature = "simd")]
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

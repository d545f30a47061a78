//! Stretches a fuzzer's bytes into a haystack.

const LONGEST_HAYSTACK: usize = 24_000;

/// Each byte adds a letter, a piece of the needle or a long run, so near misses are common and a
/// short input can reach the paths for long haystacks.
pub fn expand(recipe: &[u8], needle: &[u8], letters: u8) -> Vec<u8> {
    let mut haystack = Vec::new();
    for &byte in recipe {
        let cut = usize::from(byte % 32) * needle.len() / 31;
        match byte / 32 {
            0..5 => haystack.push(byte % letters),
            5 => haystack.extend(&needle[..cut]),
            6 => haystack.extend(&needle[cut..]),
            _ => haystack.extend(vec![byte % letters; 2 << (byte % 32 / 3)]),
        }
    }
    haystack.truncate(LONGEST_HAYSTACK);
    haystack
}

//! Turns a fuzzer's bytes into a vector level, a haystack and its cuts.
#![allow(dead_code, reason = "each target uses a part")]

/// Takes the level from `choice`, and gives the most symbols that the haystack may have. Most are
/// short, as long ones are slow to check, and a batch also starts after a few matches or failures.
pub fn prepare(choice: u8, usual: usize) -> usize {
    #[cfg(fuzzing)]
    eqfind::choose_instruction_set(choice % 12);
    match choice / 12 {
        10 => 9 * usual,
        11..14 => usual,
        _ => usual / 4,
    }
}

/// Each byte adds a letter, a piece of the needle or a long run, so near misses are common and a
/// short input can reach the paths for long haystacks.
pub fn expand(recipe: &[u8], needle: &[u8], letters: u8, most: usize) -> Vec<u8> {
    let mut haystack = Vec::with_capacity(most);
    for &byte in recipe {
        let cut = usize::from(byte % 32) * needle.len() / 31;
        match byte / 32 {
            _ if haystack.len() >= most => break,
            0..5 => haystack.push(byte % letters),
            5 => haystack.extend(&needle[..cut]),
            6 => haystack.extend(&needle[cut..]),
            _ => haystack.resize(haystack.len() + (2 << (byte % 32 / 3)), byte % letters),
        }
    }
    haystack.truncate(most);
    haystack
}

/// The ends of a few chunks of `len` symbols, some of them tiny or empty.
pub fn cuts(recipe: &[u8], len: usize) -> Vec<usize> {
    let mut end = 0;
    let next_end = |&byte: &u8| {
        end = len.min(
            end + if byte % 2 == 0 {
                usize::from(byte / 32)
            } else {
                usize::from(byte) * len / 512
            },
        );
        end
    };
    recipe.iter().rev().take(12).map(next_end).chain([len]).collect()
}

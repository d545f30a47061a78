//! Turns a fuzzer's bytes into an instruction set, a needle, a haystack, and the ends of the
//! haystack's chunks.
//!
//! Random bytes would hardly ever contain a needle, and a fuzzer prefers short inputs. So the
//! targets read their input as a *recipe*, in which each byte says what to append to the haystack.
#![allow(dead_code, reason = "each target uses a part")]

/// Selects the instruction set that `choice` picks, and returns the maximum length of the haystack.
///
/// That length is a quarter of `usual_len` for most choices, `usual_len` for some, and nine times
/// `usual_len` for a few. Long haystacks are slow to check, and short haystacks reach batches
/// too, because it also starts after a few matches or failures.
pub fn prepare(choice: u8, usual_len: usize) -> usize {
    #[cfg(fuzzing)]
    eqfind::choose_instruction_set(choice % 12);
    match choice / 12 {
        10 => 9 * usual_len,
        11..14 => usual_len,
        _ => usual_len / 4,
    }
}

/// Returns a needle with a letter for each of `bytes`. `letters` is the size of the alphabet.
///
/// For the last few values of `growth`, the needle then grows to between 100 and 6,500 letters.
/// Each byte in turn appends one of the needle's own suffixes, so that a long needle is full of
/// repetitions.
pub fn needle(bytes: &[u8], letters: u8, growth: u8) -> Vec<u8> {
    let mut needle = Vec::from_iter(bytes.iter().map(|byte| byte % letters));
    if let Some(doublings) = growth.checked_sub(u8::MAX - 6) {
        let len = (100 << doublings) + bytes.len();
        for &byte in bytes.iter().cycle() {
            if needle.len() >= len {
                break;
            }
            needle.extend_from_within(usize::from(byte / 8) * needle.len() / 32..);
        }
        needle.truncate(len);
    }
    needle
}

/// Returns a `growth` for [`needle`] that depends on all of `data`, for a target whose oracle is
/// slow.
///
/// A fuzzer favours the inputs with long needles, as they reach more code. If one byte made a
/// needle long, most runs would soon be slow. With a checksum, most mutations of such an input have
/// a short needle again.
pub fn rare_growth(data: &[u8]) -> u8 {
    let checksum =
        data.iter().fold(0_u32, |sum, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()));
    if checksum / 256 % 4 == 0 { checksum as u8 } else { 0 }
}

/// Returns the haystack that `recipe` describes. It has at most `max_len` letters or three times as
/// many as the needle, whichever is more.
///
/// Each byte appends a letter, a prefix or a suffix of the needle, or a run of one letter, or else
/// changes a recent letter. So near misses are common, and a short input can reach the code for
/// long haystacks. `letters` is the size of the alphabet.
pub fn expand(recipe: &[u8], needle: &[u8], letters: u8, max_len: usize) -> Vec<u8> {
    let max_len = max_len.max(3 * needle.len());
    let mut haystack = Vec::with_capacity(max_len);
    for &byte in recipe {
        let split = usize::from(byte % 32) * needle.len() / 31;
        match byte / 32 {
            _ if haystack.len() >= max_len => break,
            0..4 => haystack.push(byte % letters),
            4 => {
                if let Some(letter) = haystack.iter_mut().nth_back(split) {
                    *letter = (*letter + 1) % letters;
                }
            }
            5 => haystack.extend(&needle[..split]),
            6 => haystack.extend(&needle[split..]),
            _ => haystack.resize(haystack.len() + (2 << (byte % 32 / 3)), byte % letters),
        }
    }
    haystack.truncate(max_len);
    haystack
}

/// Divides `len` symbols into at most 13 chunks, and returns the end of each chunk.
///
/// The last bytes of `recipe` give the lengths. An even byte makes a chunk of 0 to 7 symbols, and
/// an odd byte makes a chunk of up to half of `len`. The last chunk takes the rest.
pub fn chunk_ends(recipe: &[u8], len: usize) -> Vec<usize> {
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

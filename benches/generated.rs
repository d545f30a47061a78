//! Seeded stand-ins for real text, and a word that is hard to factorize.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

/// Letters, the commonest first.
pub const LATIN: &str = "etaoinshrdlcumwfgypbvkjxqz";

/// A rank below `len`, where rank `r` is about `r` times rarer than the first (Zipf's law).
pub fn zipf(rng: &mut Xoshiro256PlusPlus, len: usize) -> usize {
    (((len + 1) as f64).powf(rng.random()) as usize - 1).min(len - 1)
}

/// At least `bytes` bytes of lines of made-up words, with skewed letter and word frequencies.
pub fn prose(letters: &str, bytes: usize) -> String {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let letters: Vec<char> = letters.chars().collect();
    let vocabulary: Vec<String> = (0..8000_usize)
        .map(|rank| {
            let len = rng.random_range(2..=3 + (rank + 1).ilog2() / 2);
            (0..len).map(|_| letters[zipf(&mut rng, letters.len())]).collect()
        })
        .collect();
    let mut text = String::new();
    while text.len() < bytes {
        text += &vocabulary[zipf(&mut rng, vocabulary.len())];
        text += match rng.random_range(0..20) {
            0 | 1 => ".\n",
            2 => ", ",
            _ => " ",
        };
    }
    text
}

/// The first `len` symbols of the Fibonacci word on two `letters`. It is full of repeats, but has
/// no short period.
#[allow(dead_code, reason = "not every benchmark needs it")]
pub fn fibonacci<T: Copy>(letters: [T; 2], len: usize) -> Vec<T> {
    let (mut word, mut previous_len) = (letters.to_vec(), 1);
    while word.len() < len {
        word.extend_from_within(..previous_len);
        previous_len = word.len() - previous_len;
    }
    word.truncate(len);
    word
}

//! Checks both factorizations of a word, and its local period at one cut, against their definitions.
//!
//! The first three bytes of the input pick an alphabet of two to five letters, the cut, and the word's
//! growth. Up to 130 further bytes are the word.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use support::{algorithm_1, oracle};

/// The length of the longest word whose critical point is found by its definition, which takes cubic time.
/// For a longer word, the oracle is the paper's Algorithm 1.
const MAX_BRUTE_FORCE_LEN: usize = 130;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[letters, cut, growth, ref word @ ..] = data else { return };
    let word =
        recipe::needle(&word[..word.len().min(MAX_BRUTE_FORCE_LEN)], 2 + letters % 4, growth);
    let period = oracle::period(&word);
    let critical_point = if word.len() <= MAX_BRUTE_FORCE_LEN || period == 1 {
        oracle::factorization(&word).0
    } else {
        algorithm_1::critical_point(&word, &u8::eq)
    };
    let found = eqfind::factorize(&word);
    assert_eq!((found.critical_point(), found.period()), (critical_point, period));

    let any_cut = eqfind::any_critical_point(&word);
    assert!(any_cut < period.max(1));
    assert!(word.is_empty() || oracle::local_period(&word, any_cut) == period);
    assert_eq!(eqfind::period(&word), period);

    let cut = usize::from(cut) * (word.len() + 1) / 256;
    let expected = (cut < word.len()).then(|| oracle::local_period(&word, cut));
    assert_eq!(eqfind::local_period(&word, cut), expected);
});

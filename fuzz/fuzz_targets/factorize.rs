//! Checks the factorization of a word, and its local period at one cut, against their definitions.
//!
//! The first byte of the input picks an alphabet of two to five letters, and the second picks the cut.
//! Up to 130 further bytes are the word.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::oracle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [letters, cut, word @ ..] = data else { return };
    let word: Vec<u8> = word.iter().take(130).map(|byte| byte % (2 + letters % 4)).collect();
    let found: eqfind::Factorization = eqfind::factorize(&word);
    let cut: usize = usize::from(*cut);
    assert_eq!((found.critical_point(), found.period()), oracle::factorization(&word));
    let expected = (cut < word.len()).then(|| oracle::local_period(&word, cut));
    assert_eq!(eqfind::local_period(&word, cut), expected);
});

//! The factorization, and the local period at one cut, equal their definitions.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::oracle;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [letters, cut, word @ ..] = data else { return };
    let word: Vec<u8> = word.iter().take(130).map(|byte| byte % (2 + letters % 4)).collect();
    let (found, cut) = (eqfind::factorize(&word), usize::from(*cut));
    assert_eq!((found.critical_point(), found.period()), oracle::factorization(&word));
    let expected = (cut < word.len()).then(|| oracle::local_period(&word, cut));
    assert_eq!(eqfind::local_period(&word, cut), expected);
});

//! The factorization and the local periods equal their definitions.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [letters, word @ ..] = data else { return };
    let word: Vec<u8> = word.iter().take(200).map(|byte| byte % (2 + letters % 4)).collect();
    support::check::factorization(&word);
});

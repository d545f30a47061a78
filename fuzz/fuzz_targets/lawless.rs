//! Whatever a comparison answers, offsets stay in range and nothing panics or hangs.
#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use support::lawless;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [n, m, answers @ ..] = data else { return };
    let (answers, mut calls) = (answers.to_vec(), 0);
    lawless::set_rule(move |_, _| {
        calls += 1;
        answers
            .get(calls / 8 % answers.len().max(1))
            .is_some_and(|byte| byte >> (calls % 8) & 1 == 1)
    });
    lawless::everything(&vec![0; 12 * usize::from(*n)], &vec![0; usize::from(m % 100)]);
});

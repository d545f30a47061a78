//! Whatever a comparison answers, offsets stay in range and nothing panics or hangs.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use support::lawless::{self, PARTS, spell_ruled};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, part, n, m, ref answers @ ..] = data else { return };
    let (answers, mut calls) = (answers.to_vec(), 0);
    lawless::set_rule(move |_, _| {
        calls += 1;
        answers
            .get(calls / 8 % answers.len().max(1))
            .is_some_and(|byte| byte >> (calls % 8) & 1 == 1)
    });
    let n = usize::from(n) * recipe::prepare(choice, 600).min(3000) / 255;
    let (haystack, needle) = (&vec![0; n], &vec![0; usize::from(m % 100)]);
    match (part / PARTS % 3, part % PARTS) {
        (0, part) => lawless::exact(part, &spell_ruled::<0>(haystack), &spell_ruled::<0>(needle)),
        (1, part) => lawless::exact(part, &spell_ruled::<15>(haystack), &spell_ruled::<15>(needle)),
        (_, part) => lawless::by(part, haystack, needle),
    }
});

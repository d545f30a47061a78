//! Checks that offsets stay in range, and that nothing panics or hangs, whatever a comparison
//! answers.
//!
//! The first five bytes of the input pick the instruction set, the operation, the lengths of the
//! haystack and the needle, and the needle's growth. The bits of the other bytes are the answers to
//! the comparisons, in a cycle.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use support::lawless::{self, PARTS, spell_ruled};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, part, n, m, growth, ref answers @ ..] = data else { return };
    let answers = answers.to_vec();
    let mut calls: usize = 0;
    lawless::set_rule(move |_, _| {
        calls += 1;
        answers
            .get(calls / 8 % answers.len().max(1))
            .is_some_and(|byte| byte >> (calls % 8) & 1 == 1)
    });
    // The answers ignore the symbols, so only the lengths of the slices matter.
    let needle = &recipe::needle(&vec![0; usize::from(m % 100)], 1, growth);
    let max_len = recipe::prepare(choice, 600).min(3000).max(2 * needle.len());
    let haystack = &vec![0; usize::from(n) * max_len / 255];
    // The answers stand in for the `==` of a small symbol, the `==` of a large symbol, or a
    // relation.
    match (part / PARTS % 3, part % PARTS) {
        (0, part) => lawless::exact(part, &spell_ruled::<0>(haystack), &spell_ruled::<0>(needle)),
        (1, part) => lawless::exact(part, &spell_ruled::<15>(haystack), &spell_ruled::<15>(needle)),
        (_, part) => lawless::by(part, haystack, needle),
    }
});

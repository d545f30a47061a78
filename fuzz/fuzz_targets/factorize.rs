//! Checks both factorizations of a sequence, and its local period at one cut, against their
//! definitions.
//!
//! The first three bytes of the input pick an alphabet of two to five letters, the cut, and the
//! sequence's growth. Up to 130 further bytes are the sequence.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use support::{algorithm_1, oracle};

/// The length of the longest sequence whose critical point is found by its definition, which takes
/// cubic time. For a longer sequence, the oracle is the paper's Algorithm 1.
const MAX_BRUTE_FORCE_LEN: usize = 130;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[letters, cut, growth, ref sequence @ ..] = data else { return };
    let sequence = recipe::needle(
        &sequence[..sequence.len().min(MAX_BRUTE_FORCE_LEN)],
        2 + letters % 4,
        growth,
    );
    let period = oracle::period(&sequence);
    let critical_point = if sequence.len() <= MAX_BRUTE_FORCE_LEN || period == 1 {
        oracle::factorization(&sequence).0
    } else {
        algorithm_1::critical_point(&sequence, &u8::eq)
    };
    let found = eqfind::factorize(&sequence);
    assert_eq!((found.critical_point(), found.period()), (critical_point, period));

    let any_cut = eqfind::any_critical_point(&sequence);
    assert!(any_cut < period.max(1));
    assert!(sequence.is_empty() || oracle::local_period(&sequence, any_cut) == period);
    assert_eq!(eqfind::period(&sequence), period);

    let cut = usize::from(cut) * (sequence.len() + 1) / 256;
    let expected = (cut < sequence.len()).then(|| oracle::local_period(&sequence, cut));
    assert_eq!(eqfind::local_period(&sequence, cut), expected);
});

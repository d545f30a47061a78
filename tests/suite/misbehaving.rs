//! A lawless comparison gets offsets in range, and one that panics unwinds cleanly.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use eqfind::Finder;
use rand::RngExt;

use crate::support::check::relation;
use crate::support::{lawless, words};

fn check_rule(rule: impl FnMut(u8, u8) -> bool + 'static) {
    lawless::set_rule(rule);
    for (haystack, needle) in words::near_miss_cases(1, 90) {
        lawless::everything(&haystack, &needle);
    }
}

#[test]
fn answers_at_random() {
    for (seed, chance) in [(1, 0.1), (2, 0.5), (3, 0.9), (4, 0.99)] {
        let mut rng = words::seeded(seed);
        check_rule(move |_, _| rng.random_bool(chance));
    }
}

#[test]
fn lies_now_and_then() {
    let mut rng = words::seeded(5);
    check_rule(move |a, b| (a == b) != rng.random_bool(0.02));
}

#[test]
fn is_not_reflexive() {
    check_rule(|_, _| false);
    check_rule(|a, b| a != b);
    // Letter 1 is like NaN.
    check_rule(|a, b| a == b && a != 1);
}

#[test]
fn is_not_transitive_or_not_symmetric() {
    check_rule(|a, b| a.abs_diff(b) <= 1);
    check_rule(|a, b| a <= b);
}

#[test]
fn a_panic_at_any_call_reaches_the_caller_and_leaks_nothing() {
    struct Tired;

    let (haystack, needle) = (words::fibonacci(400), words::fibonacci(70));
    let panics_after = |mut calls: usize| {
        // Every later call panics too, so a call during unwinding would abort the test.
        lawless::set_rule(move |a, b| {
            calls = calls.checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(Tired)));
            a == b
        });
        let mut panicked = false;
        let allocated = allocation_counter::measure(|| {
            let outcome = catch_unwind(|| lawless::everything(&haystack, &needle));
            panicked = outcome.map_err(|payload| assert!(payload.is::<Tired>())).is_err();
        });
        assert_eq!(allocated.bytes_current, 0);
        panicked
    };
    let panics = (0..).map(|step| 97 * step).take_while(|&calls| panics_after(calls)).count();
    assert!(panics > 100, "only {panics} runs were cut short");
}

#[test]
fn a_stream_can_be_reset_after_a_panic() {
    let same = |a: &u8, b: &u8| if *a == b'!' { resume_unwind(Box::new(())) } else { a == b };
    let mut stream = Finder::by("ab", relation(&same)).into_stream();
    let outcomes = [
        catch_unwind(AssertUnwindSafe(|| stream.push(b"ab!!!!").for_each(drop))),
        catch_unwind(AssertUnwindSafe(|| drop(stream.push(b"ab!!!!")))),
    ];
    assert!(outcomes.iter().all(Result::is_err));
    stream.reset();
    assert!(stream.push(b"-ab").eq([1]));
}

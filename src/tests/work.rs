//! Work grows with the input's length and with nothing else, on the vector path too.

use super::on_each_level;
use super::support::symbols::{OnlyEq, Symbol, spell};
use super::support::words;
use crate::Finder;
use crate::instrument::WORK;

/// Up to eight probes test each window, and the engine compares each symbol at most twice.
const WORK_PER_SYMBOL: usize = 16;

/// Haystacks and needles that make a search without good shifts quadratic.
fn hard_cases(n: usize, m: usize) -> Vec<(Vec<u8>, Vec<u8>)> {
    let mut cases = vec![(words::fibonacci(n), words::fibonacci(m))];
    for period in [1, 2, 3] {
        let (haystack, needle) = (words::periodic(period, n), words::periodic(period, m));
        cases.push((haystack.clone(), needle.clone()));
        for flaw in [0, m / 3, m / 2, m - 1] {
            cases.push((haystack.clone(), words::flawed(period, m, flaw)));
        }
        // No choice of probes helps here: the flaw is at another place in each window.
        let almost = words::flawed(period, m - m % period, m / 2);
        cases.push((almost.into_iter().cycle().take(n).collect(), needle));
    }
    cases
}

fn check_linear<T: Symbol>() {
    for (n, m) in [(20_000, 30), (20_000, 3000), (60_000, 300)] {
        for (case, (haystack, needle)) in hard_cases(n, m).iter().enumerate() {
            let (haystack, needle) = (spell::<T>(haystack), spell::<T>(needle));
            let finder = Finder::new(&needle);
            let searches: [&dyn Fn() -> usize; _] =
                [&|| finder.find_iter(&haystack).count(), &|| {
                    crate::find_iter(&haystack, &needle).count()
                }];
            for (search, run) in searches.iter().enumerate() {
                WORK.set(0);
                run();
                let work = WORK.get();
                let linear = (n - m) / 4..=WORK_PER_SYMBOL * n;
                assert!(linear.contains(&work), "{work} in search {search}, case {case}, m = {m}");
            }
        }
    }
}

#[test]
fn primitives_take_linear_work() {
    on_each_level(|| {
        check_linear::<u8>();
        check_linear::<u64>();
    });
}

#[test]
fn other_symbols_take_linear_work() {
    check_linear::<OnlyEq>();
    check_linear::<String>();
}

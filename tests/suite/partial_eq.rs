//! `PartialEq` is enough, and the answers are those of `==` on slices.

use eqfind::{Finder, FinderRev, SliceSearch, factorize, local_period};
use rand::RngExt;

use crate::support::{check, oracle, words};

/// Spells letter 0 as either zero, and letter 2 as NaN.
fn spell_floats(sequence: &[u8], rng: &mut words::Rng) -> Vec<f32> {
    let spell = |&letter: &u8| match letter {
        0 if rng.random() => -0.0,
        2 => f32::NAN,
        _ => f32::from(letter),
    };
    sequence.iter().map(spell).collect()
}

#[test]
fn zeros_match_and_nan_does_not() {
    let samples = [1.0, -0.0, f32::NAN, 0.0, 2.0];
    assert!(eqfind::find_iter(&samples, &[0.0]).eq([1, 3]));
    // The needle is the very memory that is searched, and still does not match.
    assert_eq!((samples.find_slice(&samples), samples.find_slice(&samples[2..3])), (None, None));
    assert_eq!(check::partial_matches_of(&samples, &samples), (0, 0..2, 3..5));
    assert_eq!(eqfind::period(&[f32::NAN; 3]), 3);
}

#[test]
fn each_nan_acts_as_a_symbol_that_occurs_once() {
    let mut rng = words::seeded(1);
    let long = Vec::from_iter((60..260).map(|len| words::repetitive(&mut rng, len)));
    for sequence in words::every_word(3, 9).chain(long) {
        let sequence = spell_floats(&sequence, &mut rng);
        check::in_constant_space(&sequence);
        let found = factorize(&sequence);
        assert_eq!(
            (found.critical_point(), found.period()),
            oracle::factorization(&sequence),
            "{sequence:?}"
        );
        let cut = sequence.len() / 2;
        assert!(
            local_period(&sequence, cut)
                .is_none_or(|local| local == oracle::local_period(&sequence, cut))
        );
    }
}

#[test]
fn every_search_of_floats() {
    let mut rng = words::seeded(2);
    let hard = words::hard_cases(600, 100);
    for (haystack, needle) in words::near_miss_cases(2, 400).chain(hard) {
        let (haystack, needle) =
            (spell_floats(&haystack, &mut rng), spell_floats(&needle, &mut rng));
        check::exact(&haystack, &needle);
        check::replace(
            &haystack.iter().map(|sample| sample.max(0.0)).collect::<Vec<f32>>(),
            &needle,
        );
        let expected = (
            oracle::overlap(&haystack, &needle),
            oracle::longest_prefix(&haystack, &needle),
            oracle::longest_suffix(&haystack, &needle),
        );
        assert_eq!(check::partial_matches_of(&haystack, &needle), expected);
    }
}

#[test]
fn a_zero_sized_symbol_is_taken_to_equal_itself() {
    #[derive(Clone, Copy)]
    struct NeverEqual;

    impl PartialEq for NeverEqual {
        fn eq(&self, _: &Self) -> bool {
            false
        }
    }
    for (n, m) in [(1, 1), (2, 1), (3, 3), (15, 15), (16, 16), (200, 70)] {
        let (haystack, needle) = (&vec![NeverEqual; n], &vec![NeverEqual; m]);
        assert_eq!(
            (eqfind::find(haystack, needle), eqfind::rfind(haystack, needle)),
            (Some(0), Some(n - m))
        );
        assert_eq!(eqfind::find_iter(haystack, needle).count(), n / m);
        assert_eq!(FinderRev::new(needle).rfind(haystack), Some(n - m));
        assert_eq!(Finder::new(needle).into_stream().push(haystack).count(), n / m);
        assert_eq!(check::partial_matches_of(haystack, needle), (m, 0..m, n - m..n));
    }
}

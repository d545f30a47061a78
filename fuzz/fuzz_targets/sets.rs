//! One operation of a set, or its splitter, equals its definition.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::{Equivalence, FinderSet};
use support::check::yields;
use support::sets::{self, Case};
use support::symbols::{Symbol, spell};

fn check<T: Clone + PartialEq + 'static, E: Equivalence<T>>(
    case: &Case<T>,
    set: FinderSet<T, E>,
    data: &[u8],
) {
    let kind = sets::KINDS[usize::from(data[0] / 4 % 3)];
    let set = set.with_match_kind(kind);
    match data[0] % 4 {
        0 => yields(set.find_iter(case.haystack).map(sets::found), &case.matches(kind)),
        1 => yields(set.find_overlapping_iter(case.haystack).map(sets::found), &case.overlapping()),
        _ => {
            let ends = recipe::cuts(data, case.haystack.len());
            let mut moods = data.iter().map(|byte| byte % 8 == 0);
            case.check_cuts(kind, &mut set.into_splitter(), &ends, || moods.next() == Some(true));
        }
    }
}

fn exact<T: Symbol + Clone + 'static>(haystack: &[u8], needles: &[Vec<u8>], data: &[u8]) {
    let needles: &[Vec<T>] = &Vec::from_iter(needles.iter().map(|needle| spell(needle)));
    check(
        &Case { haystack: &spell(haystack), needles, same: T::eq },
        FinderSet::new(needles),
        data,
    );
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [_, choice, kind, count, word_len, rest @ ..] = data else { return };
    let (word, rest) = rest.split_at(rest.len().min(usize::from(word_len % 100)));
    let word: Vec<u8> = word.iter().map(|byte| byte % 3).collect();
    let (bounds, recipe) = rest.split_at(rest.len().min(2 * usize::from(count % 12)));
    let part = |&[a, b]: &[u8; 2]| {
        let [a, b] = [a, b].map(|bound| usize::from(bound) % (word.len() + 1));
        if a <= b { word[a..b].to_vec() } else { [&word[a..], &word[..b]].concat() }
    };
    let mut needles: Vec<Vec<u8>> = bounds.as_chunks().0.iter().map(part).collect();
    let mut most = recipe::prepare(*choice, 240).min(600);
    if kind / 5 % 4 == 0 {
        // A large set. How long its needles are decides its filter.
        let (count, len) =
            ([12, 40, 320][usize::from(count / 127)], 1 + usize::from(kind / 20).pow(2) / 6);
        let source = recipe::expand(data, &word, 5, 3 * count + len);
        needles.extend(source.windows(len).step_by(3).map(<[u8]>::to_vec));
        most = most.min(2000 / needles.len().max(1) + 90);
    }
    let (needles, haystack) = (&needles[..], &recipe::expand(recipe, &word, 3, most));
    match kind % 5 {
        0 | 1 => exact::<u8>(haystack, needles, data),
        2 => exact::<u32>(haystack, needles, data),
        3 => exact::<[u8; 3]>(haystack, needles, data),
        _ => {
            let case = Case { haystack, needles, same: |a, b| a % 2 == b % 2 };
            check(&case, FinderSet::by(needles, case.same), data);
        }
    }
});

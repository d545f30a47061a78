//! Checks one operation of a set, or its splitter, against its definition.
//!
//! The first five bytes of the input pick the operation, the instruction set, the symbol type and
//! relation, the number of needles and the length of a sequence. That sequence follows, then two
//! bounds for each needle, and then the recipe for the haystack. The needles are parts of the one
//! sequence, so they often overlap and contain each other.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::{Equivalence, FinderSet};
use support::check::yields;
use support::occurrences::Occurrences;
use support::sets::{self, Case};
use support::symbols::{Symbol, spell};

/// Checks the operation and the match kind that the first byte of `data` picks. The caller must
/// pass the `occurrences` of the case's needles.
fn check<T: Clone + PartialEq + 'static, E: Equivalence<T>>(
    case: &Case<T>,
    occurrences: &Occurrences,
    set: FinderSet<T, E>,
    data: &[u8],
) {
    let kind = sets::KINDS[usize::from(data[0] / 4) % sets::KINDS.len()];
    let set = set.with_match_kind(kind);
    match data[0] % 4 {
        0 if data[0] >= 128 => {
            let start = usize::from(data[data.len() - 1]) * (case.haystack.len() + 2) / 256;
            sets::check_start(&set, case.haystack, kind, occurrences, start);
        }
        0 => yields(
            set.find_iter(case.haystack).map(sets::found),
            &case.matches_among(kind, occurrences),
        ),
        1 => yields(set.find_overlapping_iter(case.haystack).map(sets::found), &occurrences.all),
        _ => {
            let ends = recipe::chunk_ends(data, case.haystack.len());
            // These choices make the check take only the first piece of a chunk.
            let mut choices = data.iter().map(|byte| byte % 8 == 0);
            let pushes = case.pushes_among(kind, occurrences, &ends);
            case.check_pushes(&mut set.into_splitter(), &ends, &pushes, &mut || {
                choices.next() == Some(true)
            });
        }
    }
}

/// Spells the haystack and the needles in `T`, and checks a set that compares with `==`.
fn exact<T: Symbol + Clone + 'static>(haystack: &[u8], needles: &[Vec<u8>], data: &[u8]) {
    let occurrences = &Occurrences::of_letters(haystack, needles);
    let needles = &Vec::from_iter(needles.iter().map(|needle| spell(needle)));
    check(
        &Case { haystack: &spell(haystack), needles, same: T::eq },
        occurrences,
        FinderSet::new(needles),
        data,
    );
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [_, choice, kind, count, sequence_len, rest @ ..] = data else { return };
    let (sequence, rest) = rest.split_at(rest.len().min(usize::from(sequence_len % 100)));
    // For a large set with a long needle, the oracle would take seconds.
    let is_large = kind / 5 % 4 == 0;
    let sequence =
        recipe::needle(sequence, 3, if is_large { 0 } else { recipe::rare_growth(data) });
    let (bounds, recipe) = rest.split_at(rest.len().min(2 * usize::from(count % 12)));
    // A part whose end comes before its start wraps around the end of the sequence.
    let part = |&[start, end]: &[u8; 2]| {
        let [start, end] =
            [start, end].map(|bound| usize::from(bound) * (sequence.len() + 1) / 256);
        if start <= end {
            sequence[start..end].to_vec()
        } else {
            [&sequence[start..], &sequence[..end]].concat()
        }
    };
    let mut needles: Vec<Vec<u8>> = bounds.as_chunks().0.iter().map(part).collect();
    let mut max_len = recipe::prepare(*choice, 240).min(600);
    if is_large {
        // The length of the added needles decides the stages of its prefilter.
        let count = [12, 40, 320][usize::from(count / 127)];
        let len = 1 + usize::from(kind / 20).pow(2) / 6;
        let source = recipe::expand(data, &sequence, 5, 3 * count + len);
        needles.extend(source.windows(len).step_by(3).take(count).map(<[u8]>::to_vec));
        max_len = max_len.min(2000 / needles.len().max(1) + 90);
    }
    let needles = &needles;
    let haystack = &recipe::expand(recipe, &sequence, 3, max_len);
    match kind % 5 {
        0 | 1 => exact::<u8>(haystack, needles, data),
        2 => exact::<u32>(haystack, needles, data),
        3 => exact::<[u8; 3]>(haystack, needles, data),
        _ => {
            let case = Case { haystack, needles, same: |a, b| a % 2 == b % 2 };
            let parity = |sequence: &[u8]| Vec::from_iter(sequence.iter().map(|letter| letter % 2));
            let parities = Vec::from_iter(needles.iter().map(|needle| parity(needle)));
            let occurrences = Occurrences::of_letters(&parity(haystack), &parities);
            check(&case, &occurrences, FinderSet::by(needles, case.same), data);
        }
    }
});

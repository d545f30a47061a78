//! A set equals its definition in a haystack that is long enough to reach each stage of the prefilter,
//! and for each stage to rest and to resume.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::{FinderSet, Match, MatchKind};
use support::check::yields;
use support::long_sets::{self, LongCase};
use support::sets::{self, Case, Found};
use support::symbols::spell;

fn check<T: Clone + Eq + 'static>(haystack: &[T], needles: &[Vec<T>], operation: u8, data: &[u8]) {
    let case = Case { haystack, needles, same: T::eq };
    let kind: MatchKind = sets::KINDS[usize::from(operation / 4 % 3)];
    let set = FinderSet::new(needles).with_match_kind(kind);
    match operation % 4 {
        0 => yields(set.find_iter(haystack).map(sets::found), &case.matches(kind)),
        1 => yields(set.find_overlapping_iter(haystack).map(sets::found), &case.overlapping()),
        2 => {
            let mut folded: Vec<Found> = Vec::new();
            set.find_iter(haystack).for_each(|found: Match| folded.push(sets::found(found)));
            assert_eq!(folded, case.matches(kind));
        }
        _ => case.check_cuts(
            kind,
            &mut set.into_splitter(),
            &recipe::cuts(data, haystack.len()),
            || false,
        ),
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[operation, level, symbols, ref rest @ ..] = data else { return };
    let most: usize = recipe::prepare(level, 1200).clamp(700, 4000);
    let Some(LongCase { haystack, needles }) = long_sets::from_recipe(rest, most) else { return };
    // The first of the wide spellings can be narrowed to a byte, and the second seldom can.
    let widen: fn(&[u8]) -> Vec<u32> = match symbols % 4 {
        0 => |word: &[u8]| word.iter().map(|&letter| u32::from(letter) << 8).collect(),
        1 => spell::<u32>,
        _ => return check(&haystack, &needles, operation, data),
    };
    check(
        &widen(&haystack),
        &Vec::from_iter(needles.iter().map(|needle| widen(needle))),
        operation,
        data,
    );
});

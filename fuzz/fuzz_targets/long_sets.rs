//! Checks one operation of a set against its definition, in a haystack that is long enough for each
//! stage of the prefilter to run, to rest and to resume.
//!
//! The first three bytes of the input pick the operation, the instruction set and the symbol type.
//! The other bytes are a recipe for the needles and the haystack, which `support::long_sets`
//! follows.
#![no_main]

mod recipe;
#[path = "../../tests/support/mod.rs"]
mod support;

use eqfind::FinderSet;
use support::check::yields;
use support::long_sets::{self, LongCase};
use support::sets::{self, Case};
use support::symbols::spell;

/// Checks the operation and the match kind that `operation` picks. `data` decides where a
/// splitter's chunks end.
fn check<T: Clone + Eq + 'static>(haystack: &[T], needles: &[Vec<T>], operation: u8, data: &[u8]) {
    let case = Case { haystack, needles, same: T::eq };
    let kind = sets::KINDS[usize::from(operation / 4) % sets::KINDS.len()];
    let set = FinderSet::new(needles).with_match_kind(kind);
    match operation % 4 {
        0 => yields(set.find_iter(haystack).map(sets::found), &case.matches(kind)),
        1 => yields(set.find_overlapping_iter(haystack).map(sets::found), &case.overlapping()),
        2 => {
            let mut folded = Vec::new();
            set.find_iter(haystack).for_each(|found| folded.push(sets::found(found)));
            assert_eq!(folded, case.matches(kind));
        }
        _ => case.check_cuts(
            kind,
            &mut set.into_splitter(),
            &recipe::chunk_ends(data, haystack.len()),
            || false,
        ),
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[operation, choice, symbols, ref rest @ ..] = data else { return };
    let max_len = recipe::prepare(choice, 1200).clamp(700, 4000);
    let Some(LongCase { haystack, needles }) = long_sets::from_recipe(rest, max_len) else {
        return;
    };
    // The prefilter can project the first wide spelling to one byte of each symbol, and can seldom
    // project the second. Half of the inputs stay bytes.
    let widen: fn(&[u8]) -> Vec<u32> = match symbols % 4 {
        0 => |sequence| sequence.iter().map(|&letter| u32::from(letter) << 8).collect(),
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

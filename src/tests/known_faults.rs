//! Tests for kinds of fault that other searchers have shipped, and that depend on the instruction
//! set. The faults that do not depend on it are in `tests/suite/known_faults.rs`.

use super::on_each_instruction_set;
use super::support::symbols::{OnlyEq, Symbol, spell};
use super::support::{check, oracle};
use crate::finder::Slices;
use crate::finder::prefilter::{Reason, Stop, quick_scan};
use crate::symbol::{Backward, Direction, Exact, Forward};
use crate::{Finder, TextFinder, TextSet, TextUnit, find, find_iter, rfind, rfind_iter};

/// A kernel sees only bytes. The needle's bytes occur all over this haystack, but only at offsets
/// that are in the middle of a symbol, so none of them is a match.
#[test]
fn wide_symbols_do_not_match_at_odd_byte_offsets() {
    let haystack = [0x0100_u16; 5000];
    on_each_instruction_set(&|| {
        assert_eq!((find(&haystack, &[1, 1]), rfind(&haystack, &[1, 1])), (None, None))
    });
}

/// Two matches that are close together usually share a mask. They must come out in the direction of
/// the search, wherever they lie in a block.
#[test]
fn masks_are_read_in_index_order() {
    for at in 0..200 {
        let mut haystack = [0_u16; 5000];
        haystack[at] = 7;
        haystack[at + 5] = 7;
        on_each_instruction_set(&|| {
            check::yields(find_iter(&haystack, &[7]), &[at, at + 5]);
            check::yields(rfind_iter(&haystack, &[7]), &[at + 5, at]);
        });
    }
}

/// The two cases of an ASCII letter differ in one bit. Other pairs of symbols that differ in that
/// bit, such as `@` and the backtick, or U+0141 and U+0161, must stay different. The haystacks are
/// long enough for both the quick scan and batches.
#[test]
fn only_ascii_letters_fold() {
    let bytes: Vec<u8> = (0..=255).cycle().take(5000).collect();
    let units: Vec<u16> = (0..0x200).cycle().take(5000).collect();
    let chars: Vec<char> = ('\0'..'\u{200}').cycle().take(5000).collect();
    let text = String::from_iter(&chars);
    for i in 0..0x200 {
        check_one_symbol(&bytes, i);
        check_one_symbol(&units, i);
        check_one_symbol(&chars, i);

        let needle = chars[i].to_string();
        let is_match = |(_, found): &(usize, char)| found.eq_ignore_ascii_case(&chars[i]);
        let starts = Vec::from_iter(text.char_indices().filter(is_match).map(|(start, _)| start));
        on_each_instruction_set(&|| {
            let (finder, set) =
                (TextFinder::ignore_ascii_case(&needle), TextSet::ignore_ascii_case([&needle]));
            check::yields(finder.find_iter(&text).map(|found| found.start), &starts);
            check::yields(set.find_iter(&text).map(|found| found.start()), &starts);
        });
    }

    /// Searches `haystack` for its own symbol at `index`.
    fn check_one_symbol<T: TextUnit + Copy + Into<u32>>(haystack: &[T], index: usize) {
        let needle = &haystack[index..=index];
        let starts = oracle::matches_by(haystack, needle, check::same_in_any_case);
        on_each_instruction_set(&|| check::ignoring_case_at(haystack, needle, &starts));
    }
}

/// A kernel folds each byte, so it takes U+0141 for U+0161. A stream must step past such a false
/// candidate, or its scan would stop at the same symbol for ever.
#[test]
fn a_stream_steps_past_a_candidate_that_fails_at_its_first_symbol() {
    let chunk = [&[0x141_u16; 20][..], &[0x161]].concat();
    on_each_instruction_set(&|| {
        let mut stream = Finder::ignore_ascii_case(&[0x161_u16]).into_stream();
        check::yields(stream.push(&chunk), &[20]);
    });
}

/// A search starts with the quick scan, which hands over to batches after a number of windows. A
/// match on either side of the hand-over must be found. The test asks the quick scan where it hands
/// over, so that the test still covers that window if the threshold changes.
#[test]
fn a_lone_match_near_the_end_of_the_quick_scan() {
    const NEEDLE: [u8; 3] = [0, 1, 2];
    const FILLER: u8 = 4;

    fn check_direction<D: Direction, T: Symbol>() {
        let len = 20_000;
        let needle: Vec<T> = spell(&NEEDLE);
        let quick_scan_of = |haystack: &[T]| {
            quick_scan::<D, _>(
                &Slices { haystack, needle: &needle, relation: &Exact, plan: None },
                0,
            )
        };
        let Some(Stop { window: hand_over, reason: Reason::GaveUp }) =
            quick_scan_of(&spell(&vec![FILLER; len]))
        else {
            panic!("the haystack is too short for the quick scan to hand over");
        };
        for window in hand_over - 6..hand_over + 6 {
            let mut sequence = vec![FILLER; len];
            sequence[D::index(len, window, NEEDLE.len())..][..NEEDLE.len()]
                .copy_from_slice(&NEEDLE);
            let haystack = spell::<T>(&sequence);
            let is_found_by_quick_scan =
                matches!(quick_scan_of(&haystack), Some(Stop { reason: Reason::Match, .. }));
            assert_eq!(
                is_found_by_quick_scan,
                window < hand_over,
                "window {window} of {hand_over}"
            );
            check::exact(&haystack, &needle);
        }
    }

    fn check_both_directions<T: Symbol>() {
        on_each_instruction_set(&check_direction::<Forward, T>);
        on_each_instruction_set(&check_direction::<Backward, T>);
    }
    check_both_directions::<u8>();
    check_both_directions::<u32>();
    check_both_directions::<OnlyEq>();
}

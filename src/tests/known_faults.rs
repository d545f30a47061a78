//! Kinds of fault that other searchers have shipped, and that depend on the level. The others are in
//! `tests/suite/known_faults.rs`.

use super::on_each_instruction_set;
use super::support::check;
use super::support::symbols::{OnlyEq, Symbol, spell};
use crate::query::Query;
use crate::scan::{Found, quick_scan};
use crate::symbol::{Backward, Direction, Exact, Forward};
use crate::{Finder, FinderRev, find, find_iter, rfind, rfind_iter};

#[test]
fn wide_symbols_do_not_match_at_odd_byte_offsets() {
    let haystack = [0x0100_u16; 5000];
    on_each_instruction_set(&|| {
        assert_eq!((find(&haystack, &[1, 1]), rfind(&haystack, &[1, 1])), (None, None))
    });
}

#[test]
fn masks_are_read_in_index_order() {
    for at in 0..200 {
        let mut haystack = [0_u16; 5000];
        (haystack[at], haystack[at + 5]) = (7, 7);
        on_each_instruction_set(&|| {
            check::yields(find_iter(&haystack, &[7]), &[at, at + 5]);
            check::yields(rfind_iter(&haystack, &[7]), &[at + 5, at]);
        });
    }
}

#[test]
fn only_ascii_letters_fold() {
    let bytes: Vec<u8> = (0..=255).cycle().take(5000).collect();
    let units: Vec<u16> = (0..0x200).cycle().take(5000).collect();
    let chars: Vec<char> = ('\0'..'\u{200}').cycle().take(5000).collect();
    for i in 0..0x200 {
        check::ignoring_case(&bytes, &bytes[i..=i]);
        check::ignoring_case(&units, &units[i..=i]);
        check::ignoring_case(&chars, &chars[i..=i]);
    }
    on_each_instruction_set(&|| {
        assert_eq!(Finder::ignore_ascii_case("@").find(b"`"), None);
        assert_eq!(FinderRev::ignore_ascii_case(&['\u{141}']).rfind(&['\u{161}']), None);
    });
}

/// A search opens with a glance, which hands over to a batch after a number of windows. The test asks
/// the glance for that number, so that it stays at the hand-over when the threshold moves.
#[test]
fn a_lone_match_at_the_edge_of_the_openings_reach() {
    const NEEDLE: [u8; 3] = [0, 1, 2];
    const FILLER: u8 = 4;

    fn check_direction<D: Direction, T: Symbol>() {
        let (len, needle) = (10_000, spell::<T>(&NEEDLE));
        let glance_at = |haystack: &[T]| {
            quick_scan::<D, T, _>(
                &Query { haystack, needle: &needle, relation: &Exact, plan: None },
                0,
            )
        };
        let Found::Candidate(hand_over) = glance_at(&spell(&vec![FILLER; len])) else {
            panic!("the haystack is too short for the quick_scan to hand over");
        };
        for window in hand_over - 6..hand_over + 6 {
            let mut word = vec![FILLER; len];
            word[D::index(len, window, NEEDLE.len())..][..NEEDLE.len()].copy_from_slice(&NEEDLE);
            let haystack = spell::<T>(&word);
            let is_glanced = matches!(glance_at(&haystack), Found::Match(_));
            assert_eq!(is_glanced, window < hand_over, "window {window} of {hand_over}");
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

//! Checks the searches in constant space directly. The public functions turn to them only on hard inputs, and
//! no short word is hard enough.

use super::support::{oracle, words};
use crate::factorization::{matcher_in_constant_space, overlap_in_constant_space};
use crate::symbol::Forward;

/// A matcher whose period was too long, or wrongly taken for exact, would miss a match or invent one.
#[test]
fn the_matcher_finds_a_needle_beside_each_shift_of_itself() {
    for needle in
        words::every_word(2, 12).chain(words::every_word(3, 8)).filter(|word| !word.is_empty())
    {
        let len = needle.len();
        let matcher = matcher_in_constant_space::<Forward, u8>(&needle, &u8::eq);
        for shift in 1..=len {
            for haystack in
                [[&needle[..shift], &needle].concat(), [&needle, &needle[len - shift..]].concat()]
            {
                let found = matcher.matches(len, 0..shift + 1, |i, k| haystack[i] == needle[k]);
                assert!(
                    found.eq(oracle::matches(&haystack, &needle)),
                    "{needle:?} in {haystack:?}"
                );
            }
        }
    }
}

#[test]
fn the_overlap_of_every_pair_of_short_words() {
    for (letters, longest) in [(2, 9), (3, 5)] {
        let all = Vec::from_iter(words::every_word(letters, longest));
        for left in &all {
            for right in &all {
                let found = overlap_in_constant_space(left, right, &u8::eq);
                assert_eq!(found, oracle::overlap(left, right), "{left:?}, {right:?}");
            }
        }
    }
}

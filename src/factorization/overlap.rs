//! The longest overlap of two sequences, and the exact period of one, in linear time and constant
//! space.
//!
//! An *overlap* is a suffix of `left` that is also a prefix of `right`. Two-way search finds only
//! whole needles, and the length of an overlap is not known in advance. But an overlap of `half` to
//! `2 * half` symbols is covered by its first `half` symbols and its last, and both of those are
//! known:
//!
//! ```text
//! left          x a b a a b
//! right           a b a a b y       an overlap of 5, with `half` at 3
//! its start       a b a             the front of `right`, found in `left` by a forward search
//! its end             a a b         the back of `left`, found in `right` by a backward search
//! ```
//!
//! Each search lists the lengths that it allows, longest first, and the first length that they
//! share is the answer. If they share none, `half` is halved. Each round is linear in `half`, so
//! all of them together are linear in the shorter sequence.
//!
//! The searches need the cuts of their needles, which take several comparisons for each symbol. So
//! the public functions first try a quicker way, in [`partial`](crate::partial).

use super::matcher_in_constant_space;
use crate::symbol::{Backward, Direction, Forward};

/// Returns the least period of `sequence`. The caller must pass a sequence that is not empty.
pub(crate) fn period_in_constant_space<T>(sequence: &[T], same: &impl Fn(&T, &T) -> bool) -> usize {
    // The sequence agrees with itself at a shift exactly if the two copies overlap in all the rest.
    sequence.len() - overlap_in_constant_space(&sequence[1..], sequence, same)
}

/// Returns the length of the longest suffix of `left` that is a prefix of `right`.
pub(crate) fn overlap_in_constant_space<T>(
    left: &[T],
    right: &[T],
    same: &impl Fn(&T, &T) -> bool,
) -> usize {
    let mut max_len = left.len().min(right.len());
    while max_len > 0 {
        let half = max_len.div_ceil(2);
        let (left, right) = (&left[left.len() - max_len..], &right[..max_len]);
        if let Some(len) = overlap_of_at_least(half, left, right, same) {
            return len;
        }
        max_len = half - 1;
    }
    0
}

/// Returns the length of the longest overlap, if it has `half` symbols or more.
///
/// The caller must pass two sequences of the same length, which is from `half` to `2 * half`.
fn overlap_of_at_least<T>(
    half: usize,
    left: &[T],
    right: &[T],
    same: &impl Fn(&T, &T) -> bool,
) -> Option<usize> {
    let mut by_start = allowed_lengths::<Forward, T>(half, left, right, same);
    // Most rounds end here, before the second search is prepared.
    let mut len = by_start.next()?;
    for other_len in allowed_lengths::<Backward, T>(half, right, left, same) {
        while len > other_len {
            len = by_start.next()?;
        }
        if len == other_len {
            return Some(len);
        }
    }
    None
}

/// Reads both sequences in direction `D`, and searches `text` for the first `half` symbols of
/// `sequence`. Yields the number of symbols from the start of each match to the end of `text`.
fn allowed_lengths<D: Direction, T>(
    half: usize,
    text: &[T],
    sequence: &[T],
    same: &impl Fn(&T, &T) -> bool,
) -> impl Iterator<Item = usize> {
    let needle = D::span(sequence, 0, half);
    let windows = 0..text.len() - half + 1;
    matcher_in_constant_space::<D, T>(needle, same)
        .matches(half, windows, move |i, k| same(D::symbol(text, i), D::symbol(needle, k)))
        .map(move |window| text.len() - window)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::{oracle, words};

    /// The public `overlap` turns to this search only on hard inputs, and no short pair is hard
    /// enough.
    #[test]
    fn the_overlap_of_every_pair_of_short_sequences() {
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
}

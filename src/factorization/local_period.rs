//! Finds the local period at one cut.
//!
//! A *square* is a word that is written twice in a row, such as `ab|ab`. The local period is half the
//! length of the shortest square that is centred on the cut. That square is *internal* if it fits
//! inside the word, and *external* if it sticks out at either end.

use super::Entry;
use super::z_array::{PrefixMatcher, z_values};

/// Returns the local period at `cut` if its square fits inside the word, in time proportional to
/// that period. `z` is scratch space.
///
/// This is the last lemma of section 3: the maximum period doubles until a square is found.
#[inline]
pub(super) fn internal<I: Entry>(
    len: usize,
    cut: usize,
    same: &impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> Option<usize> {
    let widest = cut.min(len - cut);
    let mut ruled_out = 0;
    while ruled_out < widest {
        let max_period: usize = (2 * ruled_out).clamp(1, widest);
        if let Some(period) = least_between(ruled_out, max_period, len, cut, same, z) {
            return Some(period);
        }
        ruled_out = max_period;
    }
    None
}

/// Returns the local period at `cut`, wherever its square ends, in O(`len`) time. `z` is scratch
/// space.
pub(super) fn internal_or_external<I: Entry>(
    len: usize,
    cut: usize,
    same: &impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> usize {
    least_between(0, cut, len, cut, same, z).unwrap_or_else(|| {
        // The square sticks out on the left, so the left part recurs one period later.
        z_values(len, same, z)
            .find(|&(shift, length)| shift > cut && length >= cut.min(len - shift))
            .map_or(len, |(shift, _)| shift)
    })
}

/// Returns the least period in `ruled_out + 1..=max_period` of a square that is centred on `cut`.
/// The square may stick out on the right. The caller must pass a `max_period` of at most `cut`.
#[inline]
fn least_between<I: Entry>(
    ruled_out: usize,
    max_period: usize,
    len: usize,
    cut: usize,
    same: &impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> Option<usize> {
    let right: usize = max_period.min(len - cut);
    let tried: usize = max_period - ruled_out;
    // Fill in as much of the Z-array of the `right` symbols after the cut as the matcher will read.
    z_values(right, |i, k| same(cut + i, cut + k), z).take(tried.saturating_sub(1)).for_each(drop);

    // A square begins at `start` if the symbols from there to the cut recur after the cut, as far as
    // the word goes. A later start means a shorter period, so the last square found is the answer.
    let mut matcher = PrefixMatcher::default();
    let mut least = None;
    for start in cut - max_period..cut - ruled_out {
        let needed = right.min(cut - start);
        if matcher.length_at(start, needed, z, |i, k| same(i, cut + k)) == needed {
            least = Some(cut - start);
        }
    }
    least
}

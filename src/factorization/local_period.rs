//! The local period at one cut.

use super::Entry;
use super::z_array::{PrefixMatcher, z_values};

/// The local period at `cut` if its square fits inside the word, in time proportional to it.
///
/// This is the last lemma of section 3: the window doubles until it holds a square.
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
        let window = (2 * ruled_out).clamp(1, widest);
        if let Some(period) = least_between(ruled_out, window, len, cut, same, z) {
            return Some(period);
        }
        ruled_out = window;
    }
    None
}

/// The local period at `cut`, wherever its square ends, in O(`len`) time.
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

/// The least period in `ruled_out + 1..=window` of a square centred on `cut`, which may stick out
/// on the right. `window` is at most `cut`.
#[inline]
fn least_between<I: Entry>(
    ruled_out: usize,
    window: usize,
    len: usize,
    cut: usize,
    same: &impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> Option<usize> {
    let right = window.min(len - cut);
    let tried = window - ruled_out;
    z_values(right, |i, k| same(cut + i, cut + k), z).take(tried.saturating_sub(1)).for_each(drop);

    let mut matcher = PrefixMatcher::default();
    let mut least = None;
    for start in cut - window..cut - ruled_out {
        let needed = right.min(cut - start);
        if matcher.length_at(start, needed, z, |i, k| same(i, cut + k)) == needed {
            least = Some(cut - start);
        }
    }
    least
}

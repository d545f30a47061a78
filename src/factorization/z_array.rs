//! How far a word's prefix reappears at each position of a text (the last lemma but one of
//! section 3). With the word as its own text, these lengths are its Z-array.

use super::Entry;

/// The stretch of the text, of those seen so far, that equals a prefix and ends furthest right.
#[derive(Default)]
pub(super) struct PrefixMatcher {
    start: usize,
    end: usize,
}

impl PrefixMatcher {
    /// The length, at most `limit`, of the longest prefix that occurs at text position `at`.
    ///
    /// `same(i, k)` compares text symbol `i` with prefix symbol `k`. Positions must come in rising
    /// order, and `z` must hold the word's Z-array up to the distance from the first of them.
    #[inline]
    pub(super) fn length_at<I: Entry>(
        &mut self,
        at: usize,
        limit: usize,
        z: &[I],
        same: impl Fn(usize, usize) -> bool,
    ) -> usize {
        let mut length = 0;
        if at < self.end {
            let (mirrored, covered) = (z[at - self.start].get(), self.end - at);
            if mirrored != covered {
                return mirrored.min(covered);
            }
            length = covered;
        }
        while length < limit && same(at + length, length) {
            length += 1;
        }
        (self.start, self.end) = (at, at + length);
        length
    }
}

/// Yields `(shift, z[shift])` for each shift from 1 to `len - 1`, and stores it in `z`.
#[inline]
pub(super) fn z_values<I: Entry>(
    len: usize,
    same: impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> impl Iterator<Item = (usize, usize)> {
    let mut matcher = PrefixMatcher::default();
    (1..len).map(move |shift| {
        let length = matcher.length_at(shift, len - shift, z, &same);
        z[shift] = I::new(length);
        (shift, length)
    })
}

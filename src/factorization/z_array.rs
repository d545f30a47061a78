//! How far a word's prefix reappears at each position of a text (the last lemma but one of
//! section 3). With the word as its own text, these lengths are its Z-array.

use super::Entry;

/// Matches prefixes of a word at rising positions of a text, in linear total time.
///
/// The matcher remembers the *Z-box*: of the parts of the text that were found to equal a prefix, the
/// part that ends furthest right. Inside the Z-box, the Z-array stands in for reading the text again.
#[derive(Default)]
pub(super) struct PrefixMatcher {
    /// The text position at which the Z-box starts.
    start: usize,
    /// The text position just past the Z-box.
    end: usize,
}

impl PrefixMatcher {
    /// Returns the length, at most `limit`, of the longest prefix that occurs at text position `at`.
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
            // The next `covered` symbols of the text also occur in the word, where the longest prefix
            // has length `mirrored`. Only if the two are equal can new text change the answer.
            let mirrored: usize = z[at - self.start].get();
            let covered: usize = self.end - at;
            if mirrored != covered {
                return mirrored.min(covered);
            }
            length = covered;
        }
        while length < limit && same(at + length, length) {
            length += 1;
        }
        self.start = at;
        self.end = at + length;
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

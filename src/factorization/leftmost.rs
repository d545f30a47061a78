//! Algorithm 2 of the paper. The line numbers in the comments are those of its listing.
//!
//! | paper  | here            | meaning                                              |
//! | ------ | --------------- | ---------------------------------------------------- |
//! | `i`    | `cut + 1`       | the position under test                              |
//! | `k`    | `repeated`      | the longest prefix that recurs within one period     |
//! | `m[i]` | `periods[cut]`  | the local period there, or 0 while it is unknown     |
//! | `r[i]` | `ends[cut] + 1` | where the run that has this local period breaks off  |
//!
//! The algorithm comes first, and then the two tools of section 3 that it rests on: the local
//! period at one cut, and the Z-array.
//!
//! A *square* is a sequence that is written twice in a row, such as `ab|ab`. The local period is
//! half the length of the shortest square that is centred on the cut. That square is *internal* if
//! it fits inside the sequence, and *external* if it sticks out at either end.

use super::Factorization;

/// The number of tables that the algorithm needs: the Z-array, and the paper's `m` and `r`.
pub(super) const TABLES: usize = 3;

/// Returns the leftmost critical factorization of a sequence of `len` symbols.
///
/// The caller must pass a sequence of two or more symbols. `zeros` must be filled with zeros, and
/// have room for [`TABLES`] tables of `len` entries each.
#[inline]
pub(super) fn factorize<I: TableEntry>(
    len: usize,
    same: impl Fn(usize, usize) -> bool,
    zeros: &mut [I],
) -> Factorization {
    let (z, rest) = zeros.split_at_mut(len);
    let (periods, ends) = rest.split_at_mut(len);

    let (period, repeated) = period_and_repeated_prefix(len, &same, z); // line 1
    let mut cut = repeated + 1; // line 2

    // Line 3. Some cut below the period is critical, so the last of them needs no test. The bound
    // also covers period 1, and a `same` that is no equivalence.
    while cut + 1 < period {
        // Lines 4 to 7.
        if periods[cut].get() == 0 {
            let Some(local) = internal_local_period(len, cut, &same, z) else { break };
            record_run(len, cut, local, &same, periods, ends);
        }
        cut = ends[cut].get() - periods[cut].get() + 1; // line 16
    }
    Factorization { critical_point: cut.min(period - 1), period }
}

/// Returns the minimal period `p`, and the paper's `k`: the largest Z-value at a shift below `p`.
#[inline]
fn period_and_repeated_prefix<I: TableEntry>(
    len: usize,
    same: &impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> (usize, usize) {
    let mut repeated = 0;
    for (shift, length) in z_values(len, same, z) {
        if shift + length == len {
            return (shift, repeated);
        }
        repeated = repeated.max(length);
    }
    (len, repeated)
}

/// Stores the run with period `local` around `cut`, and copies the table entries of each of the
/// run's repetitions to the next repetition. These are lines 8 to 15.
fn record_run<I: TableEntry>(
    len: usize,
    cut: usize,
    local: usize,
    same: &impl Fn(usize, usize) -> bool,
    periods: &mut [I],
    ends: &mut [I],
) {
    // Lines 8 to 11. The paper needs no bound here, but a lawless `same` does.
    let mut end = cut + local;
    while end < len && same(end - local, end) {
        end += 1;
    }
    periods[cut] = I::new(local);
    ends[cut] = I::new(end);

    // Lines 12 to 15, the copying loop. It changes no answer; it is what makes the time linear.
    let start = cut - local;
    for from in start..end - local {
        let inner = periods[from].get();
        let inner_end = ends[from].get();
        // An entry is copied only if it is known, and if its own run stays inside this run.
        if inner != 0 && from - inner >= start && inner_end + local < end {
            periods[from + local] = periods[from];
            ends[from + local] = I::new(inner_end + local);
        }
    }
}

/// Returns the local period at `cut` if its square fits inside the sequence, in time proportional
/// to that period. `z` is scratch space.
///
/// This is the last lemma of section 3: the maximum period doubles until a square is found.
#[inline]
fn internal_local_period<I: TableEntry>(
    len: usize,
    cut: usize,
    same: &impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> Option<usize> {
    let widest = cut.min(len - cut);
    let mut ruled_out = 0;
    while ruled_out < widest {
        let max_period = (2 * ruled_out).clamp(1, widest);
        if let Some(period) = least_between(ruled_out, max_period, len, cut, same, z) {
            return Some(period);
        }
        ruled_out = max_period;
    }
    None
}

/// Returns the local period at `cut`, wherever its square ends, in O(`len`) time. `z` is scratch
/// space.
pub(super) fn local_period<I: TableEntry>(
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
fn least_between<I: TableEntry>(
    ruled_out: usize,
    max_period: usize,
    len: usize,
    cut: usize,
    same: &impl Fn(usize, usize) -> bool,
    z: &mut [I],
) -> Option<usize> {
    let right = max_period.min(len - cut);
    let tried = max_period - ruled_out;
    // Fill in as much of the Z-array of the `right` symbols after the cut as the matcher will read.
    z_values(right, |i, k| same(cut + i, cut + k), z).take(tried.saturating_sub(1)).for_each(drop);

    // A square begins at `start` if the symbols from there to the cut recur after the cut, as far
    // as the sequence goes. A later start means a shorter period, so the last square found is the
    // answer.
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

/// Matches prefixes of a sequence at rising positions of a text, in linear total time. This is the
/// last lemma but one of section 3. With the sequence as its own text, the lengths of those
/// prefixes are its *Z-array*.
///
/// The matcher remembers the *Z-box*: of the parts of the text that were found to equal a prefix,
/// the part that ends furthest right. Inside the Z-box, the Z-array stands in for reading the text
/// again.
#[derive(Default)]
struct PrefixMatcher {
    /// The text position at which the Z-box starts.
    start: usize,
    /// The text position just past the Z-box.
    end: usize,
}

impl PrefixMatcher {
    /// Returns the length, at most `limit`, of the longest prefix that occurs at text position
    /// `at`.
    ///
    /// `same(i, k)` compares text symbol `i` with prefix symbol `k`. Positions must come in rising
    /// order, and `z` must hold the sequence's Z-array up to the distance from the first of them.
    #[inline]
    fn length_at<I: TableEntry>(
        &mut self,
        at: usize,
        limit: usize,
        z: &[I],
        same: impl Fn(usize, usize) -> bool,
    ) -> usize {
        let mut length = 0;
        if at < self.end {
            // The next `covered` symbols of the text also occur in the sequence, where the longest
            // prefix has length `mirrored`. Only if the two are equal can new text change the
            // answer.
            let mirrored = z[at - self.start].get();
            let covered = self.end - at;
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
fn z_values<I: TableEntry>(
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

/// An unsigned integer that holds any length from 0 to that of the sequence.
///
/// Narrow entries save memory, so a short sequence gets `u8`, and a longer sequence gets `u32` if
/// its length fits.
pub(super) trait TableEntry: Copy {
    /// Converts `value` into an entry. The caller must pass at most the length of the sequence.
    fn new(value: usize) -> Self;

    /// Returns the value that the entry holds.
    fn get(self) -> usize;
}

/// Implements [`TableEntry`] for each of the given integer types.
macro_rules! entries {
    ($($integer:ty),*) => {$(
        impl TableEntry for $integer {
            #[inline]
            fn new(value: usize) -> Self {
                debug_assert!(Self::try_from(value).is_ok(), "the value must fit in a table entry");
                value as Self
            }

            #[inline]
            fn get(self) -> usize {
                self as usize
            }
        }
    )*};
}

entries!(u8, u32, usize);

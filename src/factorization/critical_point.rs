//! Algorithm 2 of the paper. The line numbers in the comments are those of its listing.
//!
//! | paper  | here            | meaning                                              |
//! | ------ | --------------- | ---------------------------------------------------- |
//! | `i`    | `cut + 1`       | the position under test                              |
//! | `k`    | `repeated`      | the longest prefix that recurs within one period     |
//! | `m[i]` | `periods[cut]`  | the local period there, or 0 while it is unknown     |
//! | `r[i]` | `ends[cut] + 1` | where the run that has this local period breaks off  |

use super::z_array::z_values;
use super::{Entry, Factorization, local_period};

/// The number of tables that the algorithm needs: the Z-array, and the paper's `m` and `r`.
pub(super) const TABLES: usize = 3;

/// Returns the leftmost critical factorization of a word of `len` symbols.
///
/// The caller must pass a word of two or more symbols. `zeros` must be filled with zeros, and have
/// room for [`TABLES`] tables of `len` entries each.
#[inline]
pub(super) fn leftmost<I: Entry>(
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
            let Some(local) = local_period::internal(len, cut, &same, z) else { break };
            record_run(len, cut, local, &same, periods, ends);
        }
        cut = ends[cut].get() - periods[cut].get() + 1; // line 16
    }
    Factorization { critical_point: cut.min(period - 1), period }
}

/// Returns the minimal period `p`, and the paper's `k`: the largest Z-value at a shift below `p`.
#[inline]
fn period_and_repeated_prefix<I: Entry>(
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
fn record_run<I: Entry>(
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
        let inner: usize = periods[from].get();
        let inner_end: usize = ends[from].get();
        // An entry is copied only if it is known, and if its own run stays inside this run.
        if inner != 0 && from - inner >= start && inner_end + local < end {
            periods[from + local] = periods[from];
            ends[from + local] = I::new(inner_end + local);
        }
    }
}

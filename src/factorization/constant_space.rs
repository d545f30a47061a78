//! A critical cut in linear time and constant space, from equality tests alone.
//!
//! Crochemore and Perrin find a critical cut in constant space, but they need ordered symbols. Two
//! symbols are enough for an order, so we pick one position of the sequence and ask of each symbol
//! only whether it equals the symbol there. The answers are the *marks* of that position: a
//! sequence of bits, which is never stored. If the position is well chosen, the cut of the marks is
//! critical for the sequence too.
//!
//! A *shift* of the sequence against itself *agrees* for some symbols, and then either reaches the
//! end or *fails*. The shifts that reach the end are the periods. The position to mark is `K`, the
//! longest agreement of any shift that fails. Positions count from 0, so the symbol at `K` is the
//! one at which that shift fails.
//!
//! ```text
//! sequence        a b c a b a a b c
//! shift 3               a b c          fails after 2 symbols, and no shift fails later
//! marks of 2      0 0 1 0 0 0 0 0 1    where the sequence has a `c`
//! the cut               ^              `abc|abaabc` has the local period 6, which is the period
//! ```
//!
//! The functions come in the order of the argument, and each states the lemma that it rests on.
//! `docs/algorithm.md` has the same proofs at more length. With an unlawful `same` the lemmas fail,
//! but each loop still moves forward and each index stays in the sequence.

use core::cmp;
use core::ops::Range;

use crate::two_way::TwoWay;

/// Returns a matcher for a sequence of `len` symbols. Its cut is critical, and is less than the
/// sequence's period.
///
/// The caller must pass a sequence of two or more symbols.
///
/// **Theorem.** Let `q` be the period of the marks of `K`. A critical cut `c < q` of those marks is
/// a critical cut of the sequence.
///
/// 1. *The cut lies past `K`.* Take a shift that fails after `K` symbols. The first `K` marks recur
///    there, but mark `K` does not, so the shift is no multiple of `q`. Those marks then also recur
///    at the shift's remainder modulo `q`, which gives each cut up to `K` a local period of less
///    than `q`.
/// 2. *The left part recurs.* Let `d` be the sequence's local period at `c`. Equal symbols have
///    equal marks, so `d >= q > c`. The square of period `d` therefore covers the whole left part,
///    and the shift `d` agrees for at least `c` symbols, or up to the sequence's end.
/// 3. *So `d` is a period,* as no shift that fails agrees for more than `K` symbols. A local period
///    never exceeds the least period, so the two are equal.
#[inline]
pub(super) fn matcher(len: usize, same: impl Fn(usize, usize) -> bool) -> TwoWay {
    let Shifts { longest_failure, period } = survey_shifts(len, &same);
    if period == Some(1) {
        // All symbols are equal, so no shift fails, and every cut is critical.
        return TwoWay::new(0, 1);
    }
    let cut = later_maximal_suffix(len, &Marks { position: longest_failure, same: &same }).start;
    match period {
        Some(period) => TwoWay::new(cut, period),
        // Here `len - period <= K < cut`, so the period exceeds the right part as well as the left.
        None => TwoWay::with_long_period(cut, len),
    }
}

/// The marks of one position of a sequence. Each is computed when it is read.
struct Marks<'a, F> {
    position: usize,
    same: &'a F,
}

impl<F: Fn(usize, usize) -> bool> Marks<'_, F> {
    /// Returns the mark at `index`.
    #[inline]
    fn at(&self, index: usize) -> bool {
        // A symbol such as NaN is not equal to itself, but its own position must still be marked.
        index == self.position || (self.same)(index, self.position)
    }

    /// Returns whether the marks at two different indices are equal.
    #[inline]
    fn agree(&self, i: usize, j: usize) -> bool {
        // Equal symbols have equal marks. In a sequence that is full of repeats, that spares a
        // comparison.
        (self.same)(i, j) || self.at(i) == self.at(j)
    }
}

/// What the shifts of a sequence against itself show.
struct Shifts {
    /// `K`: the longest agreement of any shift that fails, or 0 if no shift fails.
    longest_failure: usize,
    /// The least period. It is known if, and only if, its agreement, `len - period`, exceeds `K`.
    period: Option<usize>,
}

/// Finds `K`, without comparing the sequence at every shift.
///
/// After a shift has failed at the sequence's symbol `k`, only a shift that agrees for longer is of
/// interest. The first `k + 1` marks of `k` recur at such a shift, and marks are ordered, so a
/// two-way search finds them.
///
/// **Lemma.** If shift `j` fails at symbol `k`, those marks recur at no more than one shift in `j +
/// 1..=j + k`.
///
/// Suppose that they recur at `j + s` and at `j + s + d`, and look at the first `k` marks. As these
/// stand at `j` too, they have the period `s`, and mark `k - s` lies over the symbol that failed,
/// so it is 0. They also have the period `d`, which makes mark `k - d` equal to mark `k`, so it is
/// mark is 1. But `s + d <= k`, so by the theorem of Fine and Wilf they have the period `gcd(s,
/// d)`, and those two marks are equal.
///
/// So the round after the next may start past `j + k`. The agreements of all rounds then add up to
/// at most `2 * len`. The time of a round is linear in its agreement plus the distance that it
/// moves.
#[inline]
fn survey_shifts(len: usize, same: &impl Fn(usize, usize) -> bool) -> Shifts {
    let mut longest_failure = 0;
    let mut shift = 1;
    // No shift between `shift` and this one agrees for longer than `longest_failure`.
    let mut floor = 0;
    loop {
        let Some(failed_at) = (0..len - shift).find(|&index| !same(shift + index, index)) else {
            // A lesser period would agree for longer still, and so would have been visited.
            // A later shift that fails does so just as its remainder modulo this period did.
            return Shifts { longest_failure, period: Some(shift) };
        };
        longest_failure = longest_failure.max(failed_at);

        // The shifts past these have no room to agree for longer.
        let later_shifts = floor.max(shift + 1)..len - longest_failure;
        // The floor rises only for the next search, as this one must find the shift that the lemma
        // allows.
        floor = floor.max(shift + failed_at + 1);
        match first_recurrence(failed_at + 1, &Marks { position: failed_at, same }, later_shifts) {
            Some(next) => shift = next,
            None => return Shifts { longest_failure, period: None },
        }
    }
}

/// Returns the first of `shifts` at which the first `len` marks recur. This is the two-way search
/// for ordered symbols, as Crochemore and Perrin gave it.
#[inline]
fn first_recurrence(
    len: usize,
    marks: &Marks<'_, impl Fn(usize, usize) -> bool>,
    shifts: Range<usize>,
) -> Option<usize> {
    if shifts.is_empty() {
        return None;
    }
    // Crochemore and Perrin show that if the left part does not keep the right part's period, the
    // whole has a period that exceeds both parts.
    let Suffix { start: cut, period } = later_maximal_suffix(len, marks);
    let matcher = if (0..cut).all(|index| marks.agree(index, index + period)) {
        TwoWay::new(cut, period)
    } else {
        TwoWay::with_long_period(cut, len)
    };
    matcher.matches(len, shifts, |i, k| marks.agree(i, k)).next()
}

/// A suffix of some marks.
struct Suffix {
    start: usize,
    /// The least period of the suffix alone.
    period: usize,
}

/// Returns the shorter of the two maximal suffixes of the first `len` marks, one for each order of
/// 0 and 1.
///
/// **Theorem** (Crochemore and Perrin). That suffix starts at a critical cut, which is less than
/// the period.
#[inline]
fn later_maximal_suffix(len: usize, marks: &Marks<'_, impl Fn(usize, usize) -> bool>) -> Suffix {
    let [if_0_is_greater, if_1_is_greater] =
        [false, true].map(|greater| maximal_suffix(len, marks, greater));
    cmp::max_by_key(if_0_is_greater, if_1_is_greater, |suffix| suffix.start)
}

/// Returns the suffix of the first `len` marks that sorts last, if the mark `greater` sorts after
/// the other.
#[inline]
fn maximal_suffix(
    len: usize,
    marks: &Marks<'_, impl Fn(usize, usize) -> bool>,
    greater: bool,
) -> Suffix {
    // The marks in `start..end` are the maximal suffix of the first `end` marks, and repeat with
    // `period`.
    let (mut start, mut end, mut period) = (0, 1, 1);
    while end < len {
        if marks.agree(end, end - period) {
            end += 1;
        } else if marks.at(end) == greater {
            // The unfinished repetition sorts after those before it, so the search starts over from
            // there. It goes back by less than a period, and `start` advances by more, so the time
            // is linear.
            start = end - (end - start) % period;
            end = start + 1;
            period = 1;
        } else {
            // The suffix is still maximal, but it no longer repeats.
            end += 1;
            period = end - start;
        }
    }
    Suffix { start, period }
}

/// The public searches turn to this matcher only on hard inputs, and no short sequence is hard
/// enough. So it is tested directly.
#[cfg(test)]
mod tests {
    use crate::factorization::matcher_in_constant_space;
    use crate::symbol::Forward;
    use crate::tests::support::{oracle, words};

    /// A matcher whose period was too long, or wrongly taken for exact, would miss a match or
    /// invent one.
    #[test]
    fn the_matcher_finds_a_needle_beside_each_shift_of_itself() {
        for needle in words::every_word(2, 12)
            .chain(words::every_word(3, 8))
            .filter(|needle| !needle.is_empty())
        {
            let len = needle.len();
            let matcher = matcher_in_constant_space::<Forward, u8>(&needle, &u8::eq);
            for shift in 1..=len {
                for haystack in [
                    [&needle[..shift], &needle].concat(),
                    [&needle, &needle[len - shift..]].concat(),
                ] {
                    let found = matcher.matches(len, 0..shift + 1, |i, k| haystack[i] == needle[k]);
                    assert!(
                        found.eq(oracle::matches(&haystack, &needle)),
                        "{needle:?} in {haystack:?}"
                    );
                }
            }
        }
    }
}

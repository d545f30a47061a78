//! Partial matches: the overlap of two slices, the period of one, and the longest part of a needle
//! that occurs in a haystack.
//!
//! Here the length of the match is what is sought, so there is no whole needle to search for.
//! Instead [`find`](crate::find) searches for a part that the answer must contain, and plain
//! comparison tells how far each place of that part goes on. In a short slice `find` would take too
//! long to start, so a plain loop first tries the places of a single symbol.
//!
//! - For an overlap or a period, that part is a *seed* of 16 symbols. If too many of its places
//!   fail, the search turns to [`overlap_in_constant_space`], which is slower but always linear.
//! - For a longest partial match, that part is a prefix that is longer than the best match so far.

use core::ops::Range;

use crate::factorization::overlap_in_constant_space;
use crate::finder::{Input, Slices, first_match};
use crate::symbol::{Backward, Cost, Direction, Exact, Forward, agreement};

/// Up to this length, [`overlap`] just tries each start. Even a call would add a third to the
/// shortest cases of the scoreboard's row "overlap, period and longest suffix".
const MAX_INLINE_LEN: usize = 16;

/// The length of the longest slice on which the plain loop is tried. Without that loop, the short
/// cases of the same row take two to three times as long.
const MAX_PLAIN_LEN: usize = 128;

/// The number of places that the plain loop tries before it leaves the slice to `find`. With no
/// such limit, the loop would be quadratic.
const MAX_PLAIN_TRIES: usize = 16;

/// The number of [flat](Cost::Flat) symbols that the plain loop passes over with one branch.
const GROUP: usize = 8;

/// The number of symbols in a seed. A shorter seed would occur by chance in a text of few letters.
/// The plain loop must be able to finish a slice that is shorter than a seed, and `find` must not
/// allocate for one.
const SEED_LEN: usize = MAX_PLAIN_TRIES;

/// The number of comparisons that a failed seed is charged beside those that it wasted. `find`
/// looks ahead of the place that it returns, and that work is lost when it starts again.
const RESTART_COST: usize = 128;

/// Failed seeds may cost as many comparisons as the slice has symbols, plus this many.
const EXTRA_ALLOWANCE: usize = 4 * RESTART_COST;

/// Failed seeds of primitives may cost this many times as much. Vectors compare them many times
/// over in the time that the way in constant space takes.
const PRIMITIVE_WASTE_FACTOR: usize = 8;

/// Returns the length of the longest suffix of `left` that is a prefix of `right`. That may be all
/// of either.
///
/// Takes time linear in the shorter slice, and allocates nothing.
///
/// # Examples
///
/// ```
/// let (heard, next) = (["so", "we", "went"], ["we", "went", "home"]);
/// assert_eq!(next[eqfind::overlap(&heard, &next)..], ["home"]);
/// ```
#[inline]
#[must_use]
pub fn overlap<T: PartialEq>(left: &[T], right: &[T]) -> usize {
    let max_len = left.len().min(right.len());
    // Zero-sized symbols are all equal, and their slices can be too long to loop over.
    if max_len == 0 || size_of::<T>() == 0 {
        return max_len;
    }
    let tail = &left[left.len() - max_len..];
    if max_len > MAX_INLINE_LEN {
        return long_overlap(tail, right);
    }
    let is_overlap = |&start: &usize| tail[start] == right[0] && right.starts_with(&tail[start..]);
    (0..max_len).find(is_overlap).map_or(0, |start| max_len - start)
}

/// Returns the least shift at which `sequence` agrees with itself, or 0 if it is empty.
///
/// This is the period that [`factorize`](crate::factorize) gives. It takes linear time, and
/// allocates nothing. The last repetition may be incomplete, so a sequence is made of whole copies
/// of one block only if the period divides its length.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::period(b"abaab"), 3);
/// assert_eq!(eqfind::period(b"abc"), 3);
/// ```
#[inline]
#[must_use]
pub fn period<T: PartialEq>(sequence: &[T]) -> usize {
    let Some((_, shifted)) = sequence.split_first() else { return 0 };
    sequence.len() - overlap(shifted, sequence)
}

/// Returns the [`overlap`] of `tail` and `right`, which must be as for [`plain_overlap`].
#[inline(never)] // Without this part, `overlap` is small enough to be inlined.
fn long_overlap<T: PartialEq>(tail: &[T], right: &[T]) -> usize {
    plain_overlap(tail, right).unwrap_or_else(|| overlap_from_seeds(tail, right))
}

/// Returns the [`overlap`] of `tail` and `right`, or `None` if that is too much work for a plain
/// loop.
///
/// The caller must pass a `right` that is not empty, and is at least as long as `tail`.
#[inline(always)] // A call would cost as much as the loop.
fn plain_overlap<T: PartialEq>(tail: &[T], right: &[T]) -> Option<usize> {
    if tail.len() > MAX_PLAIN_LEN {
        return None;
    }
    let mut from = 0;
    for _ in 0..MAX_PLAIN_TRIES {
        let Some(start) = next_place::<Forward, T>(tail, &right[0], from) else { return Some(0) };
        if right.starts_with(&tail[start..]) {
            return Some(tail.len() - start);
        }
        from = start + 1;
    }
    None
}

/// Returns the [`overlap`] of `tail` and `right`, which must be as for [`plain_overlap`].
///
/// `find` finds the next start that has the seed, which at first is the front of `right`. In a run,
/// all those starts would fail in the same way. So after a failure, the symbols up to the mismatch
/// rule out further starts, on both sides. Each side serves cases of the scoreboard's row "overlap
/// and period, repetitive". With seeds of four symbols:
///
/// ```text
/// tail      0 0 0 0 0 0 1 0 0 0 0 0      `0 0 0 1` is nowhere in the part of `right` that agreed:
///                                        shift by 4
/// right     0 0 0 0 0 0 7 8 9 5 4 3      `0 0 0 7` is the next seed, and `tail` does not have it
/// ```
///
/// That leaves the starts that are too late to reach the seed's end. They are searched with the
/// first seed again, which here finds the overlap of 5.
#[inline(never)] // Inlining would copy this long function into each caller.
fn overlap_from_seeds<T: PartialEq>(mut tail: &[T], right: &[T]) -> usize {
    let is_primitive = Slices::unprepared(tail, right).bytes().is_some();
    let waste_factor = if is_primitive { PRIMITIVE_WASTE_FACTOR } else { 1 };
    let mut allowance = (tail.len() + EXTRA_ALLOWANCE).saturating_mul(waste_factor);
    let mut seed_offset = 0;
    // The overlap is always a suffix of `tail`, which loses the starts that are ruled out.
    while tail.len() >= SEED_LEN {
        let seed = &right[seed_offset..][..SEED_LEN];
        let text = tail.get(seed_offset..).unwrap_or_default();
        let Some(start) = first::<Forward, T>(text, seed) else {
            tail = &tail[tail.len().saturating_sub(seed_offset + SEED_LEN - 1)..];
            seed_offset = 0;
            continue;
        };
        tail = &tail[start..];
        let agreed = agreement::<Forward, T, _>(&Exact, right, tail);
        if agreed == tail.len() {
            return agreed;
        }
        let Some(remaining) = allowance.checked_sub(agreed + RESTART_COST) else {
            return overlap_in_constant_space(tail, right, &T::eq);
        };
        allowance = remaining;

        seed_offset = agreed.saturating_sub(SEED_LEN - 1);
        // A shift of up to `seed_offset` must put these symbols over equal ones in `right`, and
        // their last place there gives the least such shift. That place starts before
        // `seed_offset`, so `tail` shrinks.
        let up_to_mismatch = &tail[seed_offset..=agreed];
        let shift = match first::<Backward, T>(&right[..agreed], up_to_mismatch) {
            Some(offset) => seed_offset - offset,
            None => seed_offset + 1,
        };
        tail = &tail[shift..];
    }
    // Fewer starts are left than the plain loop tries, so it does not give up.
    plain_overlap(tail, right).unwrap_or(0)
}

/// Returns where in `haystack` the longest prefix of `needle` is. Of several such places it returns
/// the first, and if not even one symbol matches it returns `0..0`.
///
/// Takes O(n) time, and allocates only where [`find`](crate::find) does.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::find_longest_prefix(b"ab abc abc", b"abcd"), 3..6);
/// ```
#[inline]
#[must_use]
pub fn find_longest_prefix<T: PartialEq>(haystack: &[T], needle: &[T]) -> Range<usize> {
    longest_partial_match::<Forward, T>(haystack, needle)
}

/// Returns where in `haystack` the longest suffix of `needle` is. Of several such places it returns
/// the last, and if not even one symbol matches it returns `n..n`.
///
/// Takes O(n) time, and allocates only where [`rfind`](crate::rfind) does.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::rfind_longest_suffix(b"abc abc c", b"xbc"), 5..7);
/// ```
#[inline]
#[must_use]
pub fn rfind_longest_suffix<T: PartialEq>(haystack: &[T], needle: &[T]) -> Range<usize> {
    longest_partial_match::<Backward, T>(haystack, needle)
}

/// A place in the haystack that has a prefix of the needle, when both are read in the same
/// direction.
#[derive(Default)]
struct PartialMatch {
    /// The number of steps that lead to the place.
    steps: usize,
    /// The length of the prefix.
    len: usize,
}

/// Reads both slices in direction `D`, and returns the first of the longest partial matches.
#[inline]
fn longest_partial_match<D: Direction, T: PartialEq>(haystack: &[T], needle: &[T]) -> Range<usize> {
    let PartialMatch { steps, len } = if needle.is_empty() || size_of::<T>() == 0 {
        PartialMatch { steps: 0, len: haystack.len().min(needle.len()) }
    } else {
        plain_longest::<D, T>(haystack, needle)
            .unwrap_or_else(|| longest_from_prefixes::<D, T>(haystack, needle))
    };
    let start = D::index(haystack.len(), steps, len);
    start..start + len
}

/// Returns the first of the longest partial matches, or `None` if that is too much work for a plain
/// loop.
///
/// The caller must pass a needle that is not empty.
#[inline(always)] // A call would cost as much as the loop.
fn plain_longest<D: Direction, T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<PartialMatch> {
    if haystack.len() > MAX_PLAIN_LEN {
        return None;
    }
    let mut best = PartialMatch::default();
    let mut from = 0;
    for _ in 0..MAX_PLAIN_TRIES {
        let Some(steps) = next_place::<D, T>(haystack, D::symbol(needle, 0), from) else {
            return Some(best);
        };
        let max_len = needle.len().min(haystack.len() - steps);
        let (text, prefix) = (D::span(haystack, steps, max_len), D::span(needle, 0, max_len));
        let len =
            (1..max_len).find(|&k| D::symbol(text, k) != D::symbol(prefix, k)).unwrap_or(max_len);
        if len > best.len {
            best = PartialMatch { steps, len };
        }
        if len == max_len {
            return Some(best);
        }
        from = steps + 1;
    }
    None
}

/// Returns the first of the longest partial matches. Each round searches for a prefix that is one
/// symbol longer than the best so far, and extends the match that it finds.
///
/// The time of a round is linear in its match plus the distance that it moves. If a match fails
/// after `k` symbols, at most one longer match starts within the next `k`, by the lemma in
/// `factorization/constant_space.rs`. So the lengths of all the matches add up to at most 2n.
#[inline(never)] // Inlining would copy this long function into each caller.
fn longest_from_prefixes<D: Direction, T: PartialEq>(haystack: &[T], needle: &[T]) -> PartialMatch {
    let input = Slices::unprepared(haystack, needle);
    let mut best = PartialMatch::default();
    let mut from = 0;
    while best.len < needle.len() {
        let rest = D::rest(haystack, from);
        let prefix = D::span(needle, 0, best.len + 1);
        let Some(index) = first::<D, T>(rest, prefix) else { break };
        let steps = from + D::index(rest.len(), index, prefix.len());
        let max_len = needle.len().min(haystack.len() - steps);
        let len = input.first_mismatch::<D>(steps, prefix.len()..max_len);
        best = PartialMatch { steps, len };
        from = steps + 1;
    }
    best
}

/// Returns the index of the first match in direction `D`, as `find` or `rfind` does.
#[inline(always)] // `first_match` is inlined too.
fn first<D: Direction, T: PartialEq>(haystack: &[T], needle: &[T]) -> Option<usize> {
    first_match::<D, _>(Slices::unprepared(haystack, needle))
}

/// Returns the number of steps to the first place of `symbol` in `text`, from step `from` on.
#[inline(always)] // This is the inner loop of the plain loops.
fn next_place<D: Direction, T: PartialEq>(text: &[T], symbol: &T, from: usize) -> Option<usize> {
    let is_place = |other: &T| other == symbol;
    let mut rest = D::rest(text, from);
    if const { matches!(Cost::of::<T>(), Cost::Flat) } {
        // Unlike `any`, a fold with `|` has no early exit, so the compiler can vectorize it.
        let has_place = |group: &[T]| group.iter().fold(false, |any, other| any | is_place(other));
        while rest.len() >= GROUP && !has_place(D::span(rest, 0, GROUP)) {
            rest = D::rest(rest, GROUP);
        }
        // The last group overlaps the one before it, so that it ends with the text.
        if rest.len() < GROUP
            && text.len() >= GROUP
            && !has_place(D::rest(text, text.len() - GROUP))
        {
            return None;
        }
    }
    let passed = text.len() - rest.len();
    let steps = if D::BACKWARD {
        rest.iter().rev().position(is_place)
    } else {
        rest.iter().position(is_place)
    };
    Some(passed + steps?)
}

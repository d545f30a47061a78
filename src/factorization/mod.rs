//! Critical factorizations from equality tests alone, in two ways.
//!
//! - [`leftmost`] finds the leftmost critical cut and the period, with few comparisons and O(m)
//!   memory. It is Algorithm 2 of D. Kosolobov, *Finding the Leftmost Critical Factorization on
//!   Unordered Alphabet*, which the comments call the paper. The paper counts positions from 1, so
//!   its position `i` is our *cut* `i - 1`: the length of the left part.
//! - [`constant_space`] finds some critical cut with no memory. [`overlap`] builds on that to find
//!   the period.
//!
//! Finders use the first way, and most searches in one call use the second. With no allocator, the
//! second also takes the place of the first for a long sequence.
//!
//! Both ways to find a cut see a sequence only as a length and a test `same(i, j)` on two of its
//! indices, so they serve every symbol type, relation and reading direction.
//!
//! Neither way tests an index against itself. So a symbol that is not equal to itself, such as NaN,
//! simply acts as a symbol that occurs once.

mod constant_space;
mod leftmost;
mod overlap;

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec;

use crate::HAS_ALLOCATOR;
use crate::symbol::{Direction, Forward};
use crate::two_way::TwoWay;
use leftmost::TABLES;
pub(crate) use overlap::{overlap_in_constant_space, period_in_constant_space};

/// The length of the longest sequence whose tables live on the stack, at one byte for each entry.
///
/// A larger value would spare more sequences an allocation, but every short sequence would have
/// more bytes to clear. The public documentation promises this number.
pub(crate) const STACK_SYMBOLS: usize = 64;

/// A pattern's leftmost critical point and its minimal period.
///
/// A cut is *critical* when the [local period](local_period()) there equals the period of the whole
/// pattern. Two-way search starts comparing at such a cut, which is what makes its shifts safe.
///
/// In a [build with no allocator](crate#with-no-allocator), the critical point of a pattern of more
/// than 64 symbols need not be the leftmost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Factorization {
    /// The leftmost critical cut, as the length of the left part.
    critical_point: usize,
    /// The minimal period of the whole pattern.
    period: usize,
}

impl Factorization {
    /// Returns the leftmost critical point, as the length of the left part, in O(1) time.
    ///
    /// The critical point is less than the period, except that both are 0 for the empty pattern.
    #[inline]
    #[must_use]
    pub fn critical_point(&self) -> usize {
        self.critical_point
    }

    /// Returns the exact minimal period, in O(1) time. That is the least shift at which the pattern
    /// agrees with itself.
    #[inline]
    #[must_use]
    pub fn period(&self) -> usize {
        self.period
    }

    /// Returns the matcher for the sequence that was factorized, which must not be empty.
    #[inline]
    pub(crate) fn matcher(self) -> TwoWay {
        TwoWay::new(self.critical_point, self.period)
    }

    /// Factorizes `sequence` as it is read in direction `D`.
    #[inline]
    pub(crate) fn of<D: Direction, T>(sequence: &[T], same: impl Fn(&T, &T) -> bool) -> Self {
        let len = sequence.len();
        if is_trivial(sequence) {
            return Self { critical_point: 0, period: len.min(1) };
        }
        if const { !HAS_ALLOCATOR } && len > STACK_SYMBOLS {
            return Self::in_constant_space::<D, T>(sequence, same);
        }

        let same = by_index::<D, T>(sequence, same);
        // A debug build makes a call for each comparison anyway. Through `dyn`, all of its types,
        // relations and directions share one copy of the algorithm, which saves compile time.
        #[cfg(debug_assertions)]
        let same = &same;
        #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
        if len > STACK_SYMBOLS {
            return Self::on_heap(len, same);
        }
        leftmost::factorize(len, same, &mut [0_u8; TABLES * STACK_SYMBOLS])
    }

    /// Factorizes a sequence of more than [`STACK_SYMBOLS`] symbols, with its tables on the heap.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    fn on_heap(len: usize, same: impl Fn(usize, usize) -> bool) -> Self {
        let entries = len.saturating_mul(TABLES);
        if u32::try_from(len).is_ok() {
            leftmost::factorize(len, same, &mut vec![0_u32; entries])
        } else {
            // Sequences this long are rare, so all types, relations and directions share one copy
            // of the algorithm through `dyn`.
            let same = &same;
            leftmost::factorize(len, same, &mut vec![0_usize; entries])
        }
    }

    /// Factorizes a sequence of more than [`STACK_SYMBOLS`] symbols, where there is no heap for its
    /// tables.
    fn in_constant_space<D: Direction, T>(sequence: &[T], same: impl Fn(&T, &T) -> bool) -> Self {
        // A sequence has the same period in both directions.
        let period = period_in_constant_space(sequence, &same);
        let cut = matcher_in_constant_space::<D, T>(sequence, &same).cut();
        // Only an unlawful `same` makes the cut reach the period.
        Self { critical_point: cut.min(period - 1), period }
    }
}

/// Returns a matcher for `sequence` as it is read in direction `D`, and takes no memory to find its
/// cut.
pub(crate) fn matcher_in_constant_space<D: Direction, T>(
    sequence: &[T],
    same: &impl Fn(&T, &T) -> bool,
) -> TwoWay {
    if is_trivial(sequence) {
        return TwoWay::new(0, 1);
    }
    let same = by_index::<D, T>(sequence, same);
    // A debug build shares one copy, as in `Factorization::of`.
    #[cfg(debug_assertions)]
    let same = &same;
    constant_space::matcher(sequence.len(), same)
}

/// Returns whether the length and the type of `sequence` show that it has no two symbols that
/// differ. A zero-sized type has one value, and its slices can be too long to loop over.
#[inline]
fn is_trivial<T>(sequence: &[T]) -> bool {
    sequence.len() <= 1 || size_of::<T>() == 0
}

/// Turns a test of two symbols into a test of two places in `sequence`, as it is read in direction
/// `D`.
#[inline]
fn by_index<D: Direction, T>(
    sequence: &[T],
    same: impl Fn(&T, &T) -> bool,
) -> impl Fn(usize, usize) -> bool {
    move |i, j| same(D::symbol(sequence, i), D::symbol(sequence, j))
}

/// Finds the leftmost critical point and the minimal period of `pattern`.
///
/// This is Algorithm 2 of D. Kosolobov, [*Finding the Leftmost Critical Factorization on Unordered
/// Alphabet*](https://arxiv.org/abs/1509.01018). It only tests
/// [symbols](crate#symbols-and-primitives) for equality, so they need no order. The [front
/// page](crate) draws an example.
///
/// Takes O(m) time for m symbols. Up to 64 symbols it allocates nothing. Above that it holds at
/// most 12 bytes per symbol while it runs (24 from 2<sup>32</sup> symbols on), and if that memory
/// cannot be allocated it fails as a `Vec` does. [`any_critical_point`] and
/// [`period`](crate::period()) take no memory. In a [build with no
/// allocator](crate#with-no-allocator), this function gives their answers for more than 64 symbols.
///
/// # Examples
///
/// ```
/// let factorization = eqfind::factorize(b"abaab");
/// assert_eq!(factorization.critical_point(), 2); // ab|aab
/// assert_eq!(factorization.period(), 3);
/// ```
#[must_use]
pub fn factorize<T: PartialEq>(pattern: &[T]) -> Factorization {
    factorize_by(pattern, T::eq)
}

/// Works like [`factorize`], at the same cost, but compares by the equivalence relation `same`.
///
/// # Examples
///
/// ```
/// let factorization = eqfind::factorize_by(b"abAB", u8::eq_ignore_ascii_case);
/// assert_eq!(factorization.period(), 2);
/// ```
#[must_use]
pub fn factorize_by<T>(pattern: &[T], same: impl Fn(&T, &T) -> bool) -> Factorization {
    Factorization::of::<Forward, T>(pattern, same)
}

/// Finds a critical point of `pattern` in O(m) time and constant space, with `==` alone.
///
/// The result is the length of the left part. It is less than the period, or 0 for the empty
/// pattern. Which critical point it is may change between releases. [`factorize`] finds the
/// leftmost one, with fewer comparisons, but takes O(m) memory.
///
/// # Examples
///
/// ```
/// // The only critical point below the period is `ab|aab`.
/// assert_eq!(eqfind::any_critical_point(b"abaab"), 2);
/// ```
#[must_use]
pub fn any_critical_point<T: PartialEq>(pattern: &[T]) -> usize {
    matcher_in_constant_space::<Forward, T>(pattern, &T::eq).cut()
}

/// Returns the length of the shortest repetition centred on `cut`, or `None` unless `cut <
/// pattern.len()`.
///
/// That is the least `p > 0` for which the `p` symbols before the cut equal the `p` symbols after
/// it, where anything beyond the pattern's ends counts as equal. Takes O(m) time and one `usize` of
/// memory per symbol.
///
/// # Examples
///
/// ```
/// assert_eq!(eqfind::local_period(b"abbaabba", 2), Some(1)); // b|b
/// assert_eq!(eqfind::local_period(b"abbaabba", 3), Some(4));
/// assert_eq!(eqfind::local_period(b"abbaabba", 8), None);
/// ```
#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
#[must_use]
pub fn local_period<T: PartialEq>(pattern: &[T], cut: usize) -> Option<usize> {
    let len = pattern.len();
    if cut >= len {
        return None;
    }
    if is_trivial(pattern) {
        return Some(1);
    }
    let same = by_index::<Forward, T>(pattern, T::eq);
    Some(leftmost::local_period(len, cut, &same, &mut vec![0_usize; len]))
}

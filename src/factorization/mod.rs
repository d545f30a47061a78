//! The leftmost critical factorization, from equality tests alone.
//!
//! This follows D. Kosolobov, *Finding the Leftmost Critical Factorization on Unordered Alphabet*.
//! The paper counts positions from 1, so its position `i` is our *cut* `i - 1`: the length of the
//! left part. The code below this module sees a word only as a length and a test `same(i, j)` on
//! two of its indices, so it serves every symbol type, relation and reading direction.

mod critical_point;
mod entry;
mod local_period;
mod z_array;

use alloc::vec;

use critical_point::TABLES;
use entry::Entry;

/// The length of the longest word whose tables live on the stack, at one byte for each entry.
///
/// A larger value would spare more words an allocation, but every short word would have more bytes
/// to clear. The public documentation promises this number.
pub(crate) const STACK_SYMBOLS: usize = 64;

/// A pattern's leftmost critical point and its minimal period.
///
/// A cut is *critical* when the [local period](local_period()) there equals the period of the whole
/// pattern. Two-way search starts comparing at such a cut, which is what makes its shifts safe.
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

    /// Factorizes a word of `len` symbols of type `T`, compared by index.
    #[inline]
    pub(crate) fn of<T>(len: usize, same: impl Fn(usize, usize) -> bool) -> Self {
        // A zero-sized type has one value, and its slices can be too long to loop over.
        if len <= 1 || size_of::<T>() == 0 {
            Self { critical_point: 0, period: len.min(1) }
        } else if len <= STACK_SYMBOLS {
            critical_point::leftmost(len, same, &mut [0_u8; TABLES * STACK_SYMBOLS])
        } else {
            Self::of_long_word(len, same)
        }
    }

    /// Factorizes a word of more than [`STACK_SYMBOLS`] symbols, with its tables on the heap.
    fn of_long_word(len: usize, same: impl Fn(usize, usize) -> bool) -> Self {
        let entries = len.saturating_mul(TABLES);
        if u32::try_from(len).is_ok() {
            critical_point::leftmost(len, same, &mut vec![0_u32; entries])
        } else {
            // Words this long are rare, so all types, relations and directions share one copy of the
            // algorithm through `dyn`.
            let same: &dyn Fn(usize, usize) -> bool = &same;
            critical_point::leftmost(len, same, &mut vec![0_usize; entries])
        }
    }
}

/// Finds the leftmost critical point and the minimal period of `pattern`.
///
/// This is Algorithm 2 of D. Kosolobov, [*Finding the Leftmost Critical Factorization on Unordered
/// Alphabet*](https://arxiv.org/abs/1509.01018). It only tests [symbols](crate#symbols-and-primitives)
/// for equality, so they need no order. The [front page](crate) draws an example.
///
/// Takes O(m) time for m symbols. Up to 64 symbols it allocates nothing. Above that it holds at
/// most 12 bytes per symbol while it runs (24 from 2<sup>32</sup> symbols on), and if that memory
/// cannot be allocated it fails as a `Vec` does.
///
/// # Examples
///
/// ```
/// let factorization = eqfind::factorize(b"abaab");
/// assert_eq!(factorization.critical_point(), 2); // ab|aab
/// assert_eq!(factorization.period(), 3);
/// ```
#[must_use]
pub fn factorize<T: Eq>(pattern: &[T]) -> Factorization {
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
    Factorization::of::<T>(pattern.len(), |i, j| same(&pattern[i], &pattern[j]))
}

/// Returns the length of the shortest repetition centred on `cut`, or `None` unless
/// `cut < pattern.len()`.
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
#[must_use]
pub fn local_period<T: Eq>(pattern: &[T], cut: usize) -> Option<usize> {
    let len = pattern.len();
    if cut >= len {
        return None;
    }
    if size_of::<T>() == 0 {
        return Some(1);
    }
    let same = |i: usize, j: usize| pattern[i] == pattern[j];
    Some(local_period::internal_or_external(len, cut, &same, &mut vec![0_usize; len]))
}

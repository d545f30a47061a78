//! Follows partial matches, as Knuth, Morris and Pratt do, where the end of a window may be
//! unknown: at the edges of chunks, and where characters differ in length.
//!
//! A *border* of a sequence is a proper prefix that is also a suffix. When a partial match fails, its
//! longest border is the next partial match that may succeed. Here the needle is `ababc`:
//!
//! ```text
//! text                 a b a b a b c
//! pending = 4          a b a b c          `c` fails, and the longest border of `abab` is `ab`
//! pending = 2              a b a b c      the search goes on at the same symbol of the text
//! ```
//!
//! `pending` is the length of the partial match: the input that may still become a match. That input is
//! always a prefix of the needle, so a stream remembers only its length.
//!
//! The private steps of [`Borders::extend`] are `#[inline(always)]`, because a call would be a
//! large part of the work on a small chunk.

use alloc::vec;
use alloc::vec::Vec;

use crate::instrument;
use crate::query::{Query, agreement};
use crate::symbol::{Equivalence, Forward};

/// A partial match: the `pending` symbols before index `end` of a chunk are a prefix of the needle.
#[derive(Clone, Copy)]
pub(crate) struct Partial {
    /// The index in the chunk of the next symbol to compare.
    pub(crate) end: usize,
    /// The number of the needle's symbols that have matched. It exceeds `end` if the partial match
    /// started in an earlier chunk.
    pub(crate) pending: usize,
}

/// The border table of a needle.
///
/// The table holds no symbols, so each method must be given the needle that it was built from.
#[derive(Clone, Default)]
pub(crate) struct Borders {
    /// `longest[len]` is the length of the longest border of `needle[..len]`. For `ababc` the table
    /// is `[0, 0, 0, 1, 2, 0]`.
    longest: Vec<usize>,
}

impl Borders {
    /// Builds the table in O(m) time, by searching for the needle in its own symbols after the
    /// first.
    pub(crate) fn new<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        // Zero-sized symbols never differ, so their table would not be read.
        let entries: usize = if size_of::<T>() == 0 { 0 } else { needle.len() + 1 };
        let mut borders: Self = Self { longest: vec![0; entries] };
        for len in 2..borders.longest.len() {
            let equals_last = relation.same_as(&needle[len - 1]);
            borders.longest[len] = borders.step(needle, borders.longest[len - 1], equals_last);
        }
        borders
    }

    /// Returns the length of the longest border of the whole needle. That many symbols are pending
    /// after a match, if matches may overlap.
    #[inline]
    pub(crate) fn of_whole(&self) -> usize {
        self.longest.last().copied().unwrap_or(0)
    }

    /// Returns the length of the partial match after one more symbol of the text. `equals` compares
    /// that symbol with a symbol of the needle.
    ///
    /// The caller must pass a `pending` that is less than the needle's length.
    #[inline]
    pub(crate) fn step<T>(
        &self,
        needle: &[T],
        mut pending: usize,
        equals: impl Fn(&T) -> bool,
    ) -> usize {
        debug_assert!(pending < needle.len(), "a whole match cannot be extended");
        instrument::work(1);
        while size_of::<T>() > 0 && !equals(&needle[pending]) {
            instrument::work(1);
            if pending == 0 {
                return 0;
            }
            pending = self.longest[pending];
        }
        pending + 1
    }

    /// Grows `partial` until the needle is complete, the chunk ends or a symbol differs. After a
    /// difference it returns the next partial match to try. The chunk is the query's haystack.
    ///
    /// Unlike [`step`](Self::step), this method compares many symbols at once.
    #[inline]
    pub(crate) fn extend<T, E: Equivalence<T>>(
        &self,
        query: &Query<'_, '_, T, E>,
        partial: Partial,
    ) -> Partial {
        let Query { haystack: chunk, needle, relation, .. } = *query;
        let max_len: usize = (chunk.len() - partial.end).min(needle.len() - partial.pending);
        let agreed: usize =
            common_prefix_len(relation, &chunk[partial.end..], &needle[partial.pending..], max_len);
        let grown: Partial =
            Partial { end: partial.end + agreed, pending: partial.pending + agreed };
        if agreed == max_len {
            grown
        } else if grown.pending == 0 {
            // The symbol differs from the needle's first, so no match starts there.
            Partial { end: grown.end + 1, pending: 0 }
        } else {
            self.fall_back(relation, chunk, grown)
        }
    }

    /// Returns the next partial match to try after `failed`, which the chunk's next symbol does not
    /// continue. That is its longest border, unless `failed` is periodic and borders can be
    /// skipped.
    ///
    /// The caller must pass a partial match that is not empty.
    #[inline(always)]
    fn fall_back<T, E: Equivalence<T>>(
        &self,
        relation: &E,
        chunk: &[T],
        failed: Partial,
    ) -> Partial {
        let border: usize = self.longest[failed.pending];
        debug_assert!(border < failed.pending, "a border is a proper prefix");
        let period: usize = failed.pending - border;
        // The partial match must contain its period twice, and its last period must lie in this
        // chunk.
        if period <= border.min(failed.end) {
            skip_periodic_borders(relation, chunk, failed, period)
        } else {
            Partial { end: failed.end, pending: border }
        }
    }
}

/// Returns the next partial match to try after `failed`, which repeats with `period`.
///
/// Trying one border at a time would be slow here. Comparing the chunk with itself, one period
/// back, tells where those tries would lead. Take the needle `abababc`, after `ababab` has matched:
///
/// | the chunk goes on with | one border at a time | result |
/// | --- | --- | --- |
/// | `x`, which breaks the period | `abab` fails at `x` just as `ababab` did | `ab`, before `x` |
/// | `abax`, which keeps it for 3 symbols | `pending` becomes 5, 6, 5 | `ababa`, before `x` |
///
/// The caller must pass a partial match of at least two periods, of which the last lies in `chunk`.
#[inline(always)]
fn skip_periodic_borders<T, E: Equivalence<T>>(
    relation: &E,
    chunk: &[T],
    failed: Partial,
    period: usize,
) -> Partial {
    let Partial { end, pending } = failed;
    let max_len: usize = pending.min(chunk.len() - end);
    let run_len: usize =
        common_prefix_len(relation, &chunk[end..], &chunk[end - period..], max_len);
    if run_len == 0 {
        // Each border that contains the period twice expects the symbol that has just differed.
        Partial { end, pending: period + pending % period }
    } else {
        // Along the run, the length of the partial match cycles through `border + 1..=pending`.
        let border: usize = pending - period;
        Partial { end: end + run_len, pending: border + (run_len - 1) % period + 1 }
    }
}

/// Returns the number of symbols, at most `max_len`, in which the fronts of two slices agree.
///
/// The caller must pass slices of at least `max_len` symbols.
#[inline(always)]
fn common_prefix_len<T, E: Equivalence<T>>(
    relation: &E,
    text: &[T],
    expected: &[T],
    max_len: usize,
) -> usize {
    agreement::<Forward, T, E>(relation, &text[..max_len], &expected[..max_len])
}

//! Follows partial matches, as Knuth, Morris and Pratt do, where the end of a window may be
//! unknown: at the edges of chunks, and where characters differ in length.
//!
//! A *border* of a sequence is a proper prefix that is also a suffix. When a partial match fails,
//! its longest border is the next partial match that may succeed. Here the needle is `ababc`:
//!
//! ```text
//! text                 a b a b a b c
//! pending = 4          a b a b c          `c` fails, and the longest border of `abab` is `ab`
//! pending = 2              a b a b c      the search goes on at the same symbol of the text
//! ```
//!
//! `pending` is the length of the partial match: the input that may still become a match. That
//! input is always a prefix of the needle, so a stream remembers only its length.
//!
//! The borders come from a [`BorderTable`]. A stream asks for them through [`Borders`], because
//! with no allocator the table is short. A longer partial match then has its border computed when
//! it fails. That is many times as slow, but the whole stream is still linear.
//!
//! The private steps of [`Borders::extend`] are `#[inline(always)]`, because a call would be a
//! large part of the work on a small chunk.

#[cfg(any(feature = "std", not(eqfind_without_alloc)))]
use alloc::vec::Vec;

use crate::factorization::{STACK_SYMBOLS, period_in_constant_space};
use crate::finder::Slices;
use crate::symbol::{Equivalence, Forward, agreement};
use crate::{HAS_ALLOCATOR, instrument};

/// The length of the longest border of each prefix of a needle. For `ababc`, from the empty prefix
/// on, those are 0, 0, 0, 1, 2 and 0.
///
/// With no allocator, the table covers only the prefixes of up to [`STACK_SYMBOLS`] symbols.
#[derive(Clone)]
pub(crate) struct BorderTable {
    /// The entries for the prefixes of up to [`STACK_SYMBOLS`] symbols, which need no allocation.
    short: [u8; STACK_SYMBOLS + 1],
    /// The entries for the longer prefixes.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    long: Vec<usize>,
}

impl BorderTable {
    /// Builds the table in O(m) time, by searching for the needle in its own symbols after the
    /// first.
    pub(crate) fn new<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        let max_len = if size_of::<T>() == 0 {
            // Zero-sized symbols never differ, so their table would not be read.
            0
        } else if HAS_ALLOCATOR {
            needle.len()
        } else {
            needle.len().min(STACK_SYMBOLS)
        };
        let mut table = Self {
            short: [0; STACK_SYMBOLS + 1],
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            long: Vec::with_capacity(max_len.saturating_sub(STACK_SYMBOLS)),
        };
        let mut border = 0;
        for len in 2..=max_len {
            border = table.step(needle, border, relation.same_as(&needle[len - 1]));
            #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
            if len > STACK_SYMBOLS {
                table.long.push(border);
                continue;
            }
            table.short[len] = border as u8;
        }
        table
    }

    /// Returns the length of the longest border of the needle's first `len` symbols.
    ///
    /// The caller must pass a prefix that the table covers.
    #[inline]
    pub(crate) fn longest(&self, len: usize) -> usize {
        #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
        if len > STACK_SYMBOLS {
            return self.longest_on_heap(len);
        }
        self.short[len].into()
    }

    /// Does the job of [`longest`](Self::longest) for a long prefix. Few partial matches are that
    /// long, and marking them as cold saves a fifth of the time in the row "stream in chunks of 1 B
    /// to 8 kB", at 4 B.
    #[cfg(any(feature = "std", not(eqfind_without_alloc)))]
    #[cold]
    #[inline]
    fn longest_on_heap(&self, len: usize) -> usize {
        self.long[len - STACK_SYMBOLS - 1]
    }

    /// Does [`step_by_borders`] with this table, which must have been built from `needle`.
    #[inline]
    pub(crate) fn step<T>(
        &self,
        needle: &[T],
        pending: usize,
        equals: impl Fn(&T) -> bool,
    ) -> usize {
        step_by_borders(needle, pending, equals, |len| self.longest(len))
    }
}

/// Returns the length of the partial match after one more symbol of the text. `equals` compares
/// that symbol with a symbol of the needle, and `longest_border` works like
/// [`BorderTable::longest`].
///
/// The caller must pass a `pending` that is less than the needle's length.
#[inline]
fn step_by_borders<T>(
    needle: &[T],
    mut pending: usize,
    equals: impl Fn(&T) -> bool,
    mut longest_border: impl FnMut(usize) -> usize,
) -> usize {
    debug_assert!(pending < needle.len(), "a whole match cannot be extended");
    instrument::work(1);
    while size_of::<T>() > 0 && !equals(&needle[pending]) {
        instrument::work(1);
        if pending == 0 {
            return 0;
        }
        pending = longest_border(pending);
    }
    pending + 1
}

/// A partial match: the `pending` symbols before index `end` of a chunk are a prefix of the needle.
#[derive(Clone, Copy)]
pub(super) struct Partial {
    /// The index in the chunk of the next symbol to compare.
    pub(super) end: usize,
    /// The number of the needle's symbols that have matched. It exceeds `end` if the partial match
    /// started in an earlier chunk.
    pub(super) pending: usize,
}

/// Tells the borders of a needle's prefixes.
///
/// It holds no symbols, so each method must be given the needle that it was built from.
#[derive(Clone)]
pub(super) struct Borders {
    table: BorderTable,
    /// Serves the prefixes that the table lacks, which it does only with no allocator.
    known_run: KnownRun,
}

impl Borders {
    /// Builds the table, in O(m) time.
    pub(super) fn new<T, E: Equivalence<T>>(needle: &[T], relation: &E) -> Self {
        Self { table: BorderTable::new(needle, relation), known_run: KnownRun::default() }
    }

    /// Returns the length of the longest border of the needle's first `len` symbols.
    #[inline(always)]
    fn longest<T, E: Equivalence<T>>(&mut self, needle: &[T], relation: &E, len: usize) -> usize {
        if const { !HAS_ALLOCATOR } && len > STACK_SYMBOLS {
            len - self.known_run.period_of(&needle[..len], relation)
        } else {
            self.table.longest(len)
        }
    }

    /// Returns the length of the partial match after one more `symbol` of the input.
    ///
    /// The caller must pass a `pending` that is less than the needle's length.
    #[inline]
    pub(super) fn step<T, E: Equivalence<T>>(
        &mut self,
        needle: &[T],
        relation: &E,
        pending: usize,
        symbol: &T,
    ) -> usize {
        let longest_border = |len| self.longest(needle, relation, len);
        step_by_borders(needle, pending, relation.same_as(symbol), longest_border)
    }

    /// Grows `partial` until the needle is complete, the chunk ends or a symbol differs. After a
    /// difference it returns the next partial match to try. The chunk is the input's haystack.
    ///
    /// Unlike [`step`](Self::step), this method compares many symbols at once.
    #[inline]
    pub(super) fn extend<T, E: Equivalence<T>>(
        &mut self,
        input: &Slices<'_, '_, T, E>,
        partial: Partial,
    ) -> Partial {
        let Slices { haystack: chunk, needle, relation, .. } = *input;
        let max_len = (chunk.len() - partial.end).min(needle.len() - partial.pending);
        let agreed =
            common_prefix_len(relation, &chunk[partial.end..], &needle[partial.pending..], max_len);
        let grown = Partial { end: partial.end + agreed, pending: partial.pending + agreed };
        if agreed == max_len {
            grown
        } else if grown.pending == 0 {
            // The symbol differs from the needle's first, so no match starts there.
            Partial { end: grown.end + 1, pending: 0 }
        } else {
            self.fall_back(input, grown)
        }
    }

    /// Returns the next partial match to try after `failed`, which the chunk's next symbol does not
    /// continue. That is its longest border, unless `failed` is periodic and borders can be
    /// skipped.
    ///
    /// The caller must pass a partial match that is not empty.
    #[inline(always)]
    fn fall_back<T, E: Equivalence<T>>(
        &mut self,
        input: &Slices<'_, '_, T, E>,
        failed: Partial,
    ) -> Partial {
        let Slices { haystack: chunk, needle, relation, .. } = *input;
        let border = self.longest(needle, relation, failed.pending);
        debug_assert!(border < failed.pending, "a border is a proper prefix");
        let period = failed.pending - border;
        // The partial match must contain its period twice, and its last period must lie in this
        // chunk.
        if period <= border.min(failed.end) {
            skip_periodic_borders(relation, chunk, failed, period)
        } else {
            Partial { end: failed.end, pending: border }
        }
    }
}

/// A prefix of the needle that has its period at least three times. It stands in for the table.
///
/// Each shorter prefix that still has this period twice has no lesser one, by the theorem of Fine
/// and Wilf. So a partial match can fall back through all of them, and none costs anything.
#[derive(Clone, Default)]
struct KnownRun {
    period: usize,
    /// The length of the prefix, or 0 if no run is known. The needle may keep the period for
    /// longer.
    end: usize,
}

impl KnownRun {
    /// Returns the least period of `prefix`, which is a partial match that has just failed.
    ///
    /// Computing a period takes O(`len`) time for a prefix of `len` symbols. The partial match pays
    /// for that by rising or falling by a third of `len`, and in all it moves by at most twice the
    /// length of the input.
    ///
    /// If the new period exceeds a third of `len`, the partial match falls by that period at once.
    /// Otherwise the partial match has already moved far since the known run was recorded, in one
    /// of three ways:
    ///
    /// - `len` is below twice the known period, so the partial match has fallen by a third.
    /// - `len` is past `end`, and the new period is another. By Fine and Wilf the new period then
    ///   exceeds two thirds of `end`, so the partial match has doubled.
    /// - `len` is past `end`, and the new period is the same. The symbol that failed at `end` then
    ///   broke that period, and so failed each border down to two periods. The partial match has
    ///   since risen from there.
    #[inline(never)] // Few partial matches are this long.
    fn period_of<T, E: Equivalence<T>>(&mut self, prefix: &[T], relation: &E) -> usize {
        if (2 * self.period..=self.end).contains(&prefix.len()) {
            return self.period;
        }
        let period = period_in_constant_space(prefix, &|a, b| relation.same(a, b));
        if period <= prefix.len() / 3 {
            *self = Self { period, end: prefix.len() };
        }
        period
    }
}

/// Returns the next partial match to try after `failed`, which repeats with `period`.
///
/// Trying one border at a time would take up to 25 times as long for the streams in the row "a
/// needle that is mostly one byte". Comparing the chunk with itself, one period back, tells where
/// those tries would lead. Take the needle `abababc`, after `ababab` has matched:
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
    let max_len = pending.min(chunk.len() - end);
    let run_len = common_prefix_len(relation, &chunk[end..], &chunk[end - period..], max_len);
    if run_len == 0 {
        // Each border that contains the period twice expects the symbol that has just differed.
        Partial { end, pending: period + pending % period }
    } else {
        // Along the run, the length of the partial match cycles through `border + 1..=pending`.
        let border = pending - period;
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

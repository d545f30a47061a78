//! The skip loop, which tests one window after another at a single probe.
//!
//! The loop stops at the first candidate and never looks ahead. That suits symbols whose comparison is
//! expensive, and haystacks with few windows.

use core::ops::Range;

use crate::instrument;
use crate::query::Query;
use crate::symbol::{Direction, Equivalence};

/// The number of windows that one turn of the loop tests. The compiler does not unroll a loop that has
/// two exits, and unrolling by hand makes the benchmark of `Finder::by` 1.5 times as fast.
const UNROLLED: usize = 4;

/// Returns the first of `windows` that has the needle's symbol at index `probe`.
#[inline]
pub(super) fn skip<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    probe: usize,
    windows: Range<usize>,
) -> Option<usize> {
    let whole_column: &[T] = &query.haystack[probe..probe + query.windows()];
    let column: &[T] = D::span(whole_column, windows.start, windows.end - windows.start);
    let is_hit = query.relation.same_as(&query.needle[probe]);
    let mut rest = column;
    let skipped: Option<usize> = 'search: {
        while rest.len() >= UNROLLED {
            let symbols: &[T] = D::span(rest, 0, UNROLLED);
            for i in 0..UNROLLED {
                if is_hit(D::symbol(symbols, i)) {
                    unlikely();
                    break 'search Some(column.len() - rest.len() + i);
                }
            }
            rest = D::rest(rest, UNROLLED);
        }
        (column.len() - rest.len()..column.len()).find(|&steps| is_hit(D::symbol(column, steps)))
    };
    instrument::work(skipped.map_or(column.len(), |skipped: usize| skipped + 1));
    Some(windows.start + skipped?)
}

/// Marks a branch as rare, so that the compiler lays out its code and registers for the other branch.
#[cold]
#[inline(always)] // The hint should remain, but not the call.
pub(super) fn unlikely() {}

//! Tests one window after another at a single probe, for symbols that cost too much to do otherwise.

use core::ops::Range;

use crate::instrument;
use crate::query::Query;
use crate::symbol::{Direction, Equivalence};

/// The first of `windows` that has the needle's symbol at `probe`.
#[inline]
pub(super) fn skip<D: Direction, T, E: Equivalence<T>>(
    query: &Query<'_, '_, T, E>,
    probe: usize,
    windows: Range<usize>,
) -> Option<usize> {
    let column = &query.haystack[probe..=probe + query.haystack.len() - query.needle.len()];
    let column = D::span(column, windows.start, windows.end - windows.start);
    let (is_hit, mut steps) = (query.relation.same_as(&query.needle[probe]), 0);
    // The compiler unrolls no loop with two exits, and four to a turn is a half faster (`by`).
    let found = 'search: {
        while steps + 4 <= column.len() {
            let four = D::span(column, steps, 4);
            for i in 0..4 {
                if is_hit(D::symbol(four, i)) {
                    unlikely();
                    break 'search Some(steps + i);
                }
            }
            steps += 4;
        }
        (steps..column.len()).find(|&steps| is_hit(D::symbol(column, steps)))
    };
    instrument::work(found.map_or(column.len(), |steps| steps + 1));
    Some(windows.start + found?)
}

/// Tells the compiler to lay out its code, and keep its registers, for the other path.
#[cold]
#[inline(always)] // Only the hint is to remain.
pub(super) fn unlikely() {}

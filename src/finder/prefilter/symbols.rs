//! The prefilter for symbols that are not primitives.
//!
//! The crate cannot look inside such symbols, so it cannot write vector code for them. It has two
//! plain loops instead:
//!
//! - [`skip`] tests one window after another at a single probe, and stops at the first candidate.
//!   It never looks ahead, which suits symbols whose comparison is expensive, and haystacks with
//!   few windows. It serves such haystacks of primitives too.
//! - [`test_group`] tests a fixed number of windows with no early exit, which lets the compiler
//!   vectorize a simple `==`. A window that passes is a *hit*.
//!
//! The quick scan uses groups for [flat](Cost::Flat) symbols, and otherwise the skip loop, if at
//! least a group of windows is left. Batches are made of groups, except where an enum's variants
//! mix: see [`test_round_by_variant`].

use core::ops::Range;

use super::batch::{Failures, Masks, Queue, RoundMasks};
use super::{MAX_SHORT_SYMBOLS, Reason, Stop, unlikely};
use crate::finder::input::Input;
use crate::instrument;
use crate::symbol::{Cost, Direction, FLAT_GROUP, Forward};
use crate::vector::{self, LANES, mask_of};

/// The number of windows that one turn of the skip loop tests. The compiler does not unroll a loop
/// that has two exits, and unrolling by hand makes the row "&str words, String lines" 1.4 times as
/// fast.
const UNROLLED: usize = 4;

/// The number of windows after which the quick scan gives up. The row "struct Token(u32)" set this.
const MAX_QUICK_WINDOWS: usize = 2048;

/// The number of failed candidates that the quick scan puts up with. Twice as many would cost the
/// row "&str words, String lines" 4%.
const MAX_QUICK_FAILURES: usize = 16;

/// The number of windows in a round. Their hits just fit in four registers of AVX2, and a shorter
/// round would branch more often. The row "enum of four bases" set this.
const ROUND: usize = 2 * LANES;

/// The number of probes that [`test_group`] tests together. With one loop for each probe, the hits
/// would go through memory twice as often.
const PROBES_PER_GROUP: usize = 2;

/// A probe's column, and the test of its symbols.
struct Column<'h, H, F> {
    /// The symbol that each window has at the probe, in the order of their starts.
    symbols: &'h [H],
    is_hit: F,
}

/// Returns the column of the probe at index `probe` of the needle.
#[inline(always)] // The compiler must see that all columns have the same length.
fn column<'h, I: Input<'h>>(
    input: &I,
    probe: usize,
) -> Column<'h, I::HaystackSymbol, impl Fn(&'h I::HaystackSymbol) -> bool> {
    Column { symbols: &input.haystack()[probe..][..input.windows()], is_hit: input.test_for(probe) }
}

/// Returns the first of `windows` that has the needle's symbol at index `probe`.
#[inline]
pub(crate) fn skip<'h, D: Direction, I: Input<'h>>(
    input: &I,
    probe: usize,
    windows: Range<usize>,
) -> Option<usize> {
    let Column { symbols, is_hit } = column(input, probe);
    let column = D::span(symbols, windows.start, windows.end - windows.start);
    let turns: &[[_; UNROLLED]] =
        if D::BACKWARD { column.as_rchunks().1 } else { column.as_chunks().0 };
    let skipped = 'search: {
        for turn in 0..turns.len() {
            for steps in 0..UNROLLED {
                if is_hit(D::symbol(D::symbol(turns, turn).as_slice(), steps)) {
                    unlikely();
                    break 'search Some(turn * UNROLLED + steps);
                }
            }
        }
        (turns.len() * UNROLLED..column.len()).find(|&steps| is_hit(D::symbol(column, steps)))
    };
    instrument::work(skipped.map_or(column.len(), |skipped| skipped + 1));
    Some(windows.start + skipped?)
}

/// Tests `LEN` windows in one or two columns. For the window that starts at `start + i`, it calls
/// `note` with `i` and whether that window is a hit.
#[inline(always)] // Only inlined code gets the instructions of `vector::vectorize`.
fn test_group<'h, const LEN: usize, H, F: Fn(&'h H) -> bool>(
    first: &Column<'h, H, F>,
    second: Option<&Column<'h, H, F>>,
    start: usize,
    mut note: impl FnMut(usize, bool),
) {
    instrument::work(LEN);
    let firsts = &first.symbols[start..start + LEN];
    if let Some(second) = second {
        instrument::work(LEN);
        let seconds = &second.symbols[start..start + LEN];
        for i in 0..LEN {
            note(i, (first.is_hit)(&firsts[i]) & (second.is_hit)(&seconds[i]));
        }
    } else {
        for (i, symbol) in firsts.iter().enumerate() {
            note(i, (first.is_hit)(symbol));
        }
    }
}

/// Does the [quick scan](super::quick_scan) from window `from` on. Its probe is the needle's
/// first symbol, and for [flat](Cost::Flat) symbols also the last.
#[inline]
pub(super) fn quick_scan<'h, D: Direction, I: Input<'h>>(input: &I, from: usize) -> Option<Stop> {
    let windows = input.windows();
    if windows - from >= FLAT_GROUP {
        // The braces make a copy, so that the other branch can keep the input in registers.
        return scan_many_windows::<D, I>(&{ *input }, from);
    }
    // For so few windows, a call and its set-up would take up to twice the time, in the row "a
    // haystack of another type".
    let (first, last) = (column(input, 0), column(input, input.needle().len() - 1));
    for window in from..windows {
        instrument::work(2);
        let mut is_hit = (first.is_hit)(D::symbol(first.symbols, window));
        if const { matches!(I::COST, Cost::Flat) } {
            is_hit &= (last.is_hit)(D::symbol(last.symbols, window));
        }
        if is_hit && let Some(stop) = check_candidate::<D, I>(input, window, &mut 0) {
            return Some(stop);
        }
    }
    None
}

/// Does the job of [`quick_scan`] if at least a group of windows is left.
#[inline(never)] // Each place that searches would get a copy.
fn scan_many_windows<'h, D: Direction, I: Input<'h>>(input: &I, mut window: usize) -> Option<Stop> {
    let windows = input.windows();
    let stop = windows.min(window.saturating_add(MAX_QUICK_WINDOWS));
    let mut failures = 0;
    if const { matches!(I::COST, Cost::Flat) } {
        // The skip loop would take more than twice as long, in the row "one call on a few symbols".
        let (first, last) = (column(input, 0), column(input, input.needle().len() - 1));
        while window < stop {
            // The last group overlaps the one before it, so that it ends at the last window.
            let group = window.min(windows - FLAT_GROUP);
            // A hit is a byte of ones, which is the form in which vector comparisons give their
            // results.
            let mut hits = [0; FLAT_GROUP];
            let note = |i: usize, is_hit| hits[i] = u8::from(is_hit).wrapping_neg();
            test_group::<FLAT_GROUP, _, _>(
                &first,
                Some(&last),
                D::index(windows, group, FLAT_GROUP),
                note,
            );
            if hits.iter().fold(false, |any, &hit| any | (hit != 0)) {
                let in_reading_order =
                    if D::BACKWARD { u128::from_be_bytes(hits) } else { u128::from_le_bytes(hits) };
                let mut unchecked = in_reading_order >> (8 * (window - group));
                while unchecked != 0 {
                    let bit = unchecked.trailing_zeros() as usize;
                    if let Some(stop) =
                        check_candidate::<D, I>(input, window + bit / 8, &mut failures)
                    {
                        return Some(stop);
                    }
                    unchecked ^= 0xff << bit;
                }
            }
            window = group + FLAT_GROUP;
        }
    } else {
        while let Some(candidate) = skip::<D, I>(input, 0, window..stop) {
            if let Some(stop) = check_candidate::<D, I>(input, candidate, &mut failures) {
                return Some(stop);
            }
            window = candidate + 1;
        }
        window = stop;
    }
    if window < windows { Reason::GaveUp.at(window) } else { None }
}

/// Compares the next few symbols of a `window` that starts with the needle's first symbol, and
/// counts it among the `failures` if they differ. Returns `None` if the quick scan should go on.
#[inline(always)] // A call would cost as much as the comparison.
fn check_candidate<'h, D: Direction, I: Input<'h>>(
    input: &I,
    window: usize,
    failures: &mut usize,
) -> Option<Stop> {
    let len = input.needle().len();
    let text = &input.haystack()[input.start::<D>(window)..][..len.min(MAX_SHORT_SYMBOLS)];
    instrument::work(text.len() - 1);
    if (1..text.len()).all(|index| input.test_for(index)(&text[index])) {
        return if text.len() == len { Reason::Match } else { Reason::Candidate }.at(window);
    }
    *failures += 1;
    if *failures > MAX_QUICK_FAILURES { Reason::GaveUp.at(window) } else { None }
}

/// Does the first pass of a [batch](super::batch).
pub(super) fn test_rounds<'h, D: Direction, I: Input<'h>>(
    input: &I,
    probes: &[usize],
    masks: &mut Masks,
) {
    let input = *input;
    let column = column(&input, probes[0]).symbols;
    let mut expects_hits = false;
    // The first round decides this for the whole batch.
    let mut sorts_by_variant = None;
    vector::vectorize(
        #[inline(always)]
        move || {
            let test = {
                #[inline(always)]
                |start| {
                    if const { matches!(I::COST, Cost::Tagged) }
                        && *sorts_by_variant
                            .get_or_insert_with(|| variants_mix(&input, probes[0], start))
                    {
                        return test_round_by_variant(&input, probes[0], start);
                    }
                    let found = test_round(&input, probes, start, expects_hits);
                    expects_hits = found.is_some();
                    found
                }
            };
            masks.record::<D, _>(column, ROUND / LANES, test);
        },
    );
}

/// Returns the masks of the round whose first window starts at `start`, if it has a candidate. The
/// caller `expects_hits` if the round before had one.
#[inline(always)] // Only inlined code gets the instructions of `vector::vectorize`.
fn test_round<'h, I: Input<'h>>(
    input: &I,
    probes: &[usize],
    start: usize,
    expects_hits: bool,
) -> Option<RoundMasks> {
    // A batch has few probes only while candidates are rare. Most rounds then have none, and asking
    // whether there is any is nearly twice as fast as storing each hit, in the row "struct
    // Token(u32)".
    if probes.len() <= PROBES_PER_GROUP && !expects_hits {
        let mut has_hit = false;
        test_probes(input, probes, start, |_, is_hit| has_hit |= is_hit);
        if !has_hit {
            return None;
        }
    }
    let mut hits = [1; ROUND];
    for probes in probes.chunks(PROBES_PER_GROUP) {
        test_probes(input, probes, start, |i, is_hit| hits[i] &= u8::from(is_hit));
    }
    if hits.iter().fold(0, |any, hit| any | hit) == 0 {
        return None;
    }
    let (blocks, _) = hits.as_chunks::<LANES>();
    Some([mask_of(&blocks[0]), mask_of(&blocks[1]), 0, 0])
}

/// Returns whether the block of windows at `start` has enough other variants than that of `probe`
/// to make the branches of `==` hard to predict. If not, sorting by variant would nearly double the
/// time, as it does for an `Option<u32>` that is seldom `None`.
#[inline]
fn variants_mix<'h, I: Input<'h>>(input: &I, probe: usize, start: usize) -> bool {
    let has_variant = input.variant_test_for(probe);
    let block = &column(input, probe).symbols[start..][..LANES];
    block.iter().filter(|&symbol| !has_variant(symbol)).count() > LANES / 8
}

/// Does the job of [`test_round`] for an enum with fields, which has a single `probe`.
///
/// Such an `==` starts with a branch on whether the variants agree, which is mispredicted where
/// variants mix. So one pass compares the symbols of other variants than the probe's, and a second
/// pass compares those that it has not ruled out. In each pass that branch nearly always goes the
/// same way. The enums of the row "other types, by_key and by" would otherwise take up to three
/// times as long.
#[inline(always)] // Only inlined code gets the instructions of `vector::vectorize`.
fn test_round_by_variant<'h, I: Input<'h>>(
    input: &I,
    probe: usize,
    start: usize,
) -> Option<RoundMasks> {
    let Column { symbols, is_hit } = column(input, probe);
    let has_variant = input.variant_test_for(probe);
    let (blocks, _) = symbols[start..][..ROUND].as_chunks::<LANES>();
    instrument::work(ROUND);
    let mut masks = RoundMasks::default();
    for (mask, block) in masks.iter_mut().zip(blocks) {
        // Different variants may be equal, as those of `Cow` are, so they must be compared too.
        let mut may_hit = [0; LANES];
        for (may_hit, symbol) in may_hit.iter_mut().zip(block) {
            *may_hit = u8::from(has_variant(symbol) || is_hit(symbol));
        }
        let mut undecided = mask_of(&may_hit);
        while undecided != 0 {
            // The remainder changes nothing, but spares a bounds check.
            let bit = undecided.trailing_zeros() as usize % LANES;
            if is_hit(&block[bit]) {
                *mask |= 1 << bit;
            }
            undecided &= undecided - 1;
        }
    }
    (masks != RoundMasks::default()).then_some(masks)
}

/// Does [`test_group`] for a round, at one or two `probes`. Only [flat](Cost::Flat) symbols have
/// more than one probe.
#[inline(always)] // This is a step of `test_round`.
fn test_probes<'h, I: Input<'h>>(
    input: &I,
    probes: &[usize],
    start: usize,
    note: impl FnMut(usize, bool),
) {
    let second = match *probes {
        [_, second] if const { matches!(I::COST, Cost::Flat) } => Some(column(input, second)),
        _ => None,
    };
    test_group::<ROUND, _, _>(&column(input, probes[0]), second.as_ref(), start, note);
}

/// Does the third pass of a [batch](super::batch).
#[inline]
pub(super) fn keep_matches<'h, D: Direction, I: Input<'h>>(
    input: &I,
    min_distance: usize,
    queue: &mut Queue,
) -> Failures {
    let needle = input.needle();
    queue.keep_matches(min_distance, |window| {
        let text = D::span(input.haystack(), window, needle.len());
        input.agreement::<Forward>(text, needle) == needle.len()
    })
}

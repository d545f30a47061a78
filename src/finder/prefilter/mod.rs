//! The prefilter for one needle: finds the windows that are worth verifying.
//!
//! A *probe* is an offset in the needle, and the prefilter compares windows with the needle only at
//! a few probes. The symbols that consecutive windows have at one probe lie side by side in the
//! haystack, so one vector tests many windows. We call those symbols the probe's *column*. A window
//! that passes every probe is a *candidate*.
//!
//! Here `that` is sought in `what is that`, and we suppose that the probes are 1 and 3:
//!
//! ```text
//! window              0 1 2 3 4 5 6 7 8
//! haystack            w h a t _ i s _ t h a t
//! column of probe 1   h a t _ i s _ t h          compared with h
//! column of probe 3   t _ i s _ t h a t          compared with t
//! candidates          x . . . . . . . x          `what` fails verification, and `that` matches
//! ```
//!
//! There are two prefilters: one for the [`bytes`] of primitives, and one for all other
//! [`symbols`]. This file chooses between them. Each can scan in two ways:
//!
//! - The [quick scan](quick_scan) has fixed probes and needs no set-up, so it is the fastest way
//!   through a line, or to a match that is near. Its probes may suit the haystack badly, so it
//!   gives up after a fixed number of windows or of failed candidates.
//! - A [batch](run_batch) tests thousands of windows, and queues what it finds. Its [`probes`]
//!   adapt to the haystack. Where the [`Strategy`] has no batches, the [skip loop](skip) takes
//!   their place.
//!
//! A needle is *short* if it has up to 64 bytes of primitives, or 8 other symbols. The quick scan
//! and the batches compare such a needle with their candidates themselves, in constant time for
//! each, and so report matches. The exception is wide symbols whose case is ignored, since their
//! bytes can match where they do not.
//!
//! Both ways read every byte. For a long needle of primitives, the q-gram [`filter`] takes the
//! place of batches wherever it is faster, and reads only a few bytes of each needle's length.
//! [`fill_queue`] chooses between the two.

mod batch;
pub(crate) mod bytes;
mod filter;
mod periodic;
mod probes;
mod symbols;

pub(super) use batch::Queue;
pub(super) use filter::Filter;
pub(super) use probes::{Failure, Probes};
pub(crate) use symbols::skip;

use super::input::Input;
use crate::symbol::{Cost, Direction, Kind, Relation, byte_match_is_exact};
use crate::vector::LANES;
use batch::{Failures, MAX_ROUND, Masks};
use probes::{FAILURE_COST, MAX_PROBES};

/// The length of the longest short needle whose symbols are not primitives. With a larger value,
/// each candidate could cost more comparisons. With a smaller value, more needles would need the
/// verifier.
const MAX_SHORT_SYMBOLS: usize = 8;

/// How a search treats its symbols. An optimized build knows all of it at compile time, apart from
/// the needle's length. The functions below this type carry out its choices:
///
/// | symbols | quick scan | long search |
/// | --- | --- | --- |
/// | primitives | vectors at three probes | batches of vectors, with up to eight probes |
/// | [flat](Cost::Flat) | groups at two probes | batches of groups, with up to eight probes |
/// | [branching](Cost::Branching), [tagged](Cost::Tagged) | skip loop | batches with one probe |
/// | [expensive](Cost::High) | skip loop | skip loop |
/// | those of `Finder::by` | none | skip loop |
///
/// A haystack that is too short for a batch always gets the skip loop in its long search.
#[derive(Clone, Copy)]
pub(super) struct Strategy {
    /// The number of [positions](batch) that a symbol takes in a mask.
    width: usize,
    /// Whether the needle is short.
    is_short: bool,
    /// The number of probes that a batch may have, or 0 if batches do not pay.
    max_probes: usize,
    /// The debt for a failed candidate, as [`FAILURE_COST`] explains it.
    failure_cost: usize,
    /// The number of symbols that naive comparison may waste before the needle is worth
    /// factorizing.
    pub(super) waste_allowance: usize,
}

impl Strategy {
    #[inline(always)] // Most of the result is constant.
    pub(super) fn of<'h, I: Input<'h>>(input: &I) -> Self {
        let len = input.needle().len();
        match input.bytes() {
            Some((_, needle)) => Self {
                width: size_of::<I::NeedleSymbol>(),
                is_short: needle.len() <= LANES
                    && byte_match_is_exact::<I::NeedleSymbol, I::Relation>(),
                max_probes: MAX_PROBES,
                failure_cost: FAILURE_COST,
                // Vectors compare a needle many times over in the time that finding its cut takes.
                waste_allowance: len.saturating_mul(16),
            },
            None => Self {
                width: 1,
                is_short: len <= MAX_SHORT_SYMBOLS,
                max_probes: match I::COST {
                    Cost::Flat => MAX_PROBES,
                    // Two probes together would be slow to compare. But batches with one still make
                    // the row "other types, by_key and by" a third faster than the skip loop.
                    Cost::Branching | Cost::Tagged => 1,
                    Cost::High => 0,
                },
                // A round that has a candidate is often tested twice. The row "struct Token(u32)"
                // set this.
                failure_cost: 3 * FAILURE_COST,
                waste_allowance: len / 2,
            },
        }
    }

    /// Returns whether a long search runs batches in a haystack that has this many `windows`.
    #[inline(always)] // Most of this test is constant.
    pub(super) fn has_batches(self, windows: usize) -> bool {
        self.max_probes > 0 && self.positions(windows) >= MAX_ROUND
    }

    /// Returns the number of positions from the first of some `windows` to the last.
    #[inline(always)] // The width is a constant.
    fn positions(self, windows: usize) -> usize {
        (windows - 1) * self.width + 1
    }
}

/// Returns the first window from `window` on that the quick scan does not rule out, or `None` if it
/// rules out all of them.
///
/// The caller must pass an input that is not trivial, and a window that fits in the haystack.
#[inline(always)] // A caller should go straight to the code for its symbols.
pub(crate) fn quick_scan<'h, D: Direction, I: Input<'h>>(input: &I, window: usize) -> Option<Stop> {
    if const { I::MAY_HAVE_BYTES }
        && let Some(bytes) = input.bytes()
    {
        bytes::quick_scan::<D, I>(input, bytes, window)
    } else if const { matches!(I::Relation::KIND, Kind::Opaque) } {
        // `Finder::by` promises at most 2n calls of its relation, which leaves none for a quick
        // scan.
        Reason::GaveUp.at(window)
    } else {
        symbols::quick_scan::<D, I>(input, window)
    }
}

/// Replaces the entries of `queue` with what the filter, or else a batch, finds from window `from`
/// on. The queue then ends past that window.
///
/// The caller must pass a window that fits in a haystack that [has batches](Strategy::has_batches).
#[inline(never)] // This is rare beside taking an entry from the queue.
pub(super) fn fill_queue<'h, D: Direction, I: Input<'h>>(
    input: &I,
    mut from: usize,
    wanted: Wanted,
    filter: &mut Filter,
    probes: &mut Probes,
    queue: &mut Queue,
) {
    if const { I::MAY_HAVE_BYTES } && input.bytes().is_some() {
        from = filter.skip_by_period::<D, I>(input, from, probes);
        if from >= input.windows() {
            queue.clear();
            return queue.rule_out_before(from);
        }
        match filter.bytes_until_turn::<D, I>(input, from, probes) {
            0 => filter.take_turn::<D, I>(input, from, wanted, queue),
            max_bytes => {
                run_batch::<D, I>(input, from, max_bytes, wanted, probes, queue);
                filter.note_batch((queue.end() - from) * size_of::<I::HaystackSymbol>(), probes);
            }
        }
    } else {
        run_batch::<D, I>(input, from, usize::MAX, wanted, probes, queue);
    }
}

/// Runs one batch of up to about `max_bytes` from window `from` on, and replaces the entries of
/// `queue` with what it finds. [`batch`] explains the three passes.
#[inline]
fn run_batch<'h, D: Direction, I: Input<'h>>(
    input: &I,
    from: usize,
    max_bytes: usize,
    wanted: Wanted,
    probes: &mut Probes,
    queue: &mut Queue,
) {
    let strategy = Strategy::of(input);
    probes.adapt::<D, I>(input);

    let mut masks = Masks::new(from * strategy.width, probes.limits(max_bytes));
    if const { I::MAY_HAVE_BYTES }
        && let Some(bytes) = input.bytes()
    {
        bytes::test_rounds::<D, I>(bytes, probes.indices(), &mut masks);
    } else if const { !matches!(I::COST, Cost::High) } {
        symbols::test_rounds::<D, I>(input, probes.indices(), &mut masks);
    }

    let candidates_per_mask =
        queue.fill::<D>(&masks, strategy.positions(input.windows()), strategy.width);
    debug_assert!(queue.end() > from, "each batch must move the search forward");

    if strategy.is_short && !queue.is_empty() {
        let failures = keep_matches::<D, I>(input, probes.indices().len(), wanted, queue);
        probes.note_batch_failures(input, failures);
    }
    probes.note_batch((queue.end() - from) * size_of::<I::HaystackSymbol>(), candidates_per_mask);
}

/// Does the third pass of a batch, whose candidates have passed this many `probes`.
#[inline(always)] // This is a step of `run_batch`.
fn keep_matches<'h, D: Direction, I: Input<'h>>(
    input: &I,
    probes: usize,
    wanted: Wanted,
    queue: &mut Queue,
) -> Failures {
    let needle = input.needle();
    let min_distance = wanted.min_distance(needle.len());
    if probes >= needle.len() * Strategy::of(input).width {
        // The probes have compared the whole needle. Comparing it again would cost the row "long
        // bytes, forwards" a tenth.
        if min_distance > 1 && may_overlap(input) {
            queue.keep_spaced(min_distance);
        } else {
            queue.mark_as_matches();
        }
        Failures::default()
    } else if const { I::MAY_HAVE_BYTES }
        && let Some(bytes) = input.bytes()
    {
        bytes::keep_matches::<D, I>(bytes, min_distance, queue)
    } else {
        symbols::keep_matches::<D, I>(input, min_distance, queue)
    }
}

/// Returns whether two matches may overlap. They can only if the needle's first symbol recurs in
/// it.
#[inline]
fn may_overlap<'h>(input: &impl Input<'h>) -> bool {
    let is_first = input.relation().same_as(&input.needle()[0]);
    // A caller's relation may be unlawful, so only the answer for primitives is trusted.
    input.bytes().is_none() || input.needle()[1..].iter().any(is_first)
}

/// Counts the matches from `window` on without listing them, as far as whole rounds go. Returns
/// their number and the first window that is left, or `None` if the needle is not one of up to
/// three bytes that cannot overlap.
///
/// Listing would take four to six times as long for a line end or a space, in the row "replace,
/// split and count".
///
/// The caller must pass a window that fits in the haystack.
#[inline]
pub(super) fn count_matches<'h, D: Direction, I: Input<'h>>(
    input: &I,
    window: usize,
) -> Option<(usize, usize)> {
    if const { I::MAY_HAVE_BYTES && size_of::<I::NeedleSymbol>() == 1 }
        && let Some((haystack, needle)) = input.bytes()
        && haystack.len() - window > MAX_ROUND
        && matches!(needle.len(), 1..=3)
        && !may_overlap(input)
    {
        let (count, tested) = bytes::count_matches::<D, I>(D::rest(haystack, window), needle);
        return Some((count, window + tested));
    }
    None
}

/// Where a scan has stopped, and why. No window between the scan's start and this one is a match.
#[derive(Clone, Copy)]
pub(crate) struct Stop {
    pub(crate) window: usize,
    pub(crate) reason: Reason,
}

#[derive(Clone, Copy)]
pub(crate) enum Reason {
    /// The window matches.
    Match,
    /// The window is a candidate, which the caller must verify.
    Candidate,
    /// The quick scan has reached one of its limits. The window may or may not match.
    GaveUp,
}

impl Reason {
    /// Returns the result of a scan that stops at `window` for this reason.
    #[inline(always)] // A debug build should not pay a call for this.
    pub(crate) fn at(self, window: usize) -> Option<Stop> {
        Some(Stop { window, reason: self })
    }

    /// Turns what a kernel has found in the bytes of `I` into what that means for the symbols.
    #[inline(always)] // The test is constant.
    pub(crate) fn for_symbols<'h, I: Input<'h>>(self) -> Self {
        match self {
            Self::Match if const { !byte_match_is_exact::<I::NeedleSymbol, I::Relation>() } => {
                Self::Candidate
            }
            reason => reason,
        }
    }
}

/// Which matches the caller wants.
#[derive(Clone, Copy)]
pub(crate) enum Wanted {
    /// Only the first match.
    First,
    /// Each match that starts at or after the end of the previous one.
    Disjoint,
    /// Every match.
    Overlapping,
}

impl Wanted {
    /// Returns the minimum distance between two wanted matches of a needle of `len` symbols.
    #[inline(always)] // A debug build should not pay a call for this.
    pub(crate) fn min_distance(self, len: usize) -> usize {
        if matches!(self, Self::Overlapping) || len == 0 { 1 } else { len }
    }
}

/// Marks a branch as rare, so that the compiler lays out its code and registers for the other
/// branch.
#[cold]
#[inline(always)] // The hint should remain, but not the call.
fn unlikely() {}
